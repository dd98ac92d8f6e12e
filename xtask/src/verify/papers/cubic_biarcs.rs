//! Spatial cubic biarcs: their errors, and their least length and energy.

use std::f64::consts::{PI, TAU};

use ph_spatial::{
    Bernstein, Biarc, BiarcOptions, DVec3, Measure, Search, SpatialHermite, hausdorff_distance,
};

use super::quintic_selection::hermite;
use crate::Result;
use crate::verify::{Case, Given, Values};

pub fn compute(case: &Case, values: &mut Values) -> Result {
    let given = &case.given;
    let options = BiarcOptions::new()
        .joint(given.optional("tau")?.unwrap_or(0.5))
        .angles(given.optional("alpha")?.unwrap_or(0.0), given.optional("beta")?.unwrap_or(0.0));
    let data = || hermite(given, ["P0", "P2", "t0", "t2"]);
    let search = |measure: Measure| Search::new(measure).range(0.01..=0.99);
    match case.construction {
        "biarc-min-length" => {
            let best = &data()?.best_biarcs(search(Measure::Length), options)?[0];
            values.put("arc_length", best.value);
            values.put("tau", best.parameter);
        }
        "biarc-min-energy" => {
            let minima = data()?.best_biarcs(search(Measure::BendingEnergy), options)?;
            for (prefix, least) in ["", "local_minimum_"].into_iter().zip(minima) {
                values.put(format!("{prefix}energy"), least.value);
                values.put(format!("{prefix}tau"), least.parameter);
            }
        }
        "biarc-min-length-all-parameters" => {
            let best = &data()?.best_biarcs(search(Measure::Length).free_angles(), options)?[0];
            let difference = best.start_angle - best.end_angle;
            values.put("arc_length", best.value);
            values.put("alpha_minus_beta", (difference + PI).rem_euclid(TAU) - PI);
            values.put("tau", best.parameter);
        }
        "biarc-min-energy-all-parameters" => {
            let best =
                &data()?.best_biarcs(search(Measure::BendingEnergy).free_angles(), options)?[0];
            values.put("energy", best.value);
            values.put("tau", best.parameter);
            values.put("alpha", best.start_angle);
            values.put("beta", best.end_angle);
        }
        "biarc-planar" => {
            let mut height = 0.0_f64;
            for [alpha, beta] in given.get::<Vec<[f64; 2]>>("alpha_beta")? {
                let arcs = data()?.biarc_with(options.angles(alpha, beta))?.into_arcs();
                let points = arcs.iter().flat_map(|arc| arc.control_points());
                height = points.fold(height, |height, point| height.max(point.z.abs()));
            }
            values.put("max_abs_z", height);
        }
        "biarc-first-span-sampled-distance" => first_spans(given, options, values)?,
        "biarc-spline-hausdorff" => whole_splines(given, options, values)?,
        _ => {}
    }
    Ok(())
}

fn biarc_of(piece: &Bernstein<DVec3>, options: BiarcOptions) -> Result<Biarc> {
    let [start, end] = [0.0, 1.0].map(|t| piece.evaluate(t));
    let [first, last] = [0.0, 1.0].map(|t| piece.derivative().evaluate(t));
    Ok(SpatialHermite::new(start, first, end, last)?.biarc_with(options)?)
}

/// Table 1 as it was computed: between samples of the first span only.
fn first_spans(given: &Given, options: BiarcOptions, values: &mut Values) -> Result {
    let points: Vec<DVec3> = given.get("bezier")?;
    // From the origin, the shortest spans keep their digits.
    let curve = Bernstein::new(points.iter().map(|&point| point - points[0]));
    let count: usize = given.get("samples")?;
    let mut previous = None;
    for segments in given.get::<Vec<usize>>("segments")? {
        let piece = curve.between(0.0, 1.0 / segments as f64);
        let biarc = biarc_of(&piece, options)?;
        let parameters = (0..count).map(|k| k as f64 / (count - 1) as f64);
        let (exact, fitted): (Vec<DVec3>, Vec<DVec3>) =
            parameters.map(|t| (piece.evaluate(t), biarc.point(t))).unzip();
        let distance = furthest(&exact, &fitted).max(furthest(&fitted, &exact));
        values.put(format!("distance_{segments}"), distance);
        if let Some(previous) = previous.replace(distance) {
            values.put(format!("decay_{segments}"), (previous / distance).log2());
        }
    }
    Ok(())
}

/// The greatest distance from one of `points` to the nearest of `targets`.
fn furthest(points: &[DVec3], targets: &[DVec3]) -> f64 {
    let squared = points.iter().zip(targets).fold(0.0, |greatest: f64, (point, partner)| {
        let gap = |target: &DVec3| point.distance_squared(*target);
        if gap(partner) <= greatest {
            return greatest;
        }
        greatest.max(targets.iter().map(gap).fold(f64::INFINITY, f64::min))
    });
    squared.sqrt()
}

/// Table 1 as its caption defines it.
fn whole_splines(given: &Given, options: BiarcOptions, values: &mut Values) -> Result {
    let curve = Bernstein::new(given.get::<Vec<DVec3>>("bezier")?);
    let distance = |segments: usize| -> Result<f64> {
        let knot = |k: usize| k as f64 / segments as f64;
        let spans = (0..segments).map(|k| biarc_of(&curve.between(knot(k), knot(k + 1)), options));
        let biarcs: Vec<Biarc> = spans.collect::<Result<_>>()?;
        let spline = |t: f64| {
            let index = ((t * segments as f64) as usize).min(segments - 1);
            biarcs[index].point(t * segments as f64 - index as f64)
        };
        Ok(hausdorff_distance(|t| curve.evaluate(t), spline, (6 * segments).max(256))?)
    };
    let distances = given.get::<Vec<usize>>("segments")?.into_iter().map(distance);
    values.put("hausdorff", distances.collect::<Result<Vec<f64>>>()?);
    Ok(())
}
