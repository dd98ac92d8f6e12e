//! C2 Hermite interpolation of degree 9.

use ph_spatial::{DVec3, NonicOptions, SpatialHermite, SpatialHermiteC2, parametric_distance};

use crate::Result;
use crate::verify::{Case, Given, Values};

pub fn compute(case: &Case, values: &mut Values) -> Result {
    let given = &case.given;
    match case.construction {
        "c2-nonic" => {
            let data = data(given)?;
            let (curve, first_order) = (data.nonic_with(options(given)?)?, data.first_order());
            let wanted = [
                [first_order.start(), first_order.end()],
                [first_order.start_derivative(), first_order.end_derivative()],
                [data.start_second_derivative(), data.end_second_derivative()],
            ];
            let misses = wanted.into_iter().enumerate().map(|(order, [start, end])| {
                curve
                    .nth_derivative(order, 0.0)
                    .distance(start)
                    .max(curve.nth_derivative(order, 1.0).distance(end))
            });
            values.put("interpolation_residual", misses.fold(0.0, f64::max));
        }
        "c2-planar-degree-seven-end-points" => {
            // The paper lists four points: two near each true one, starting with the further pair.
            let mut ends = data(given)?.degree_seven_ends()?;
            ends.sort_by(|a, b| b.length().total_cmp(&a.length()));
            (0..4).for_each(|k| values.put(format!("end_point_{}", k + 1), ends[k / 2].truncate()));
        }
        "c2-nonic-conversion" => conversion(given, values)?,
        _ => {}
    }
    Ok(())
}

fn data(given: &Given) -> Result<SpatialHermiteC2> {
    let [start, first, last, a, b] =
        ["p_b", "v_b", "v_e", "a_b", "a_e"].map(|key| given.get::<DVec3>(key));
    let start = start?;
    let end = given.optional("p_e")?.unwrap_or(start);
    Ok(SpatialHermite::new(start, first?, end, last?)?.with_second_derivatives(a?, b?)?)
}

fn options(given: &Given) -> Result<NonicOptions> {
    let [start_angle, start_twist, end_twist, end_angle] = given.get("phi")?;
    Ok(NonicOptions::new().angles(start_angle, end_angle).twists(start_twist, end_twist))
}

const CURVE: &str = "(1.5 sin(7.2 t), cos(9 t), exp(cos(1.8 t)))";

/// That curve at `t + step` less its value at `t`, without cancellation.
fn displacement(t: f64, step: f64) -> DVec3 {
    let middle = t + 0.5 * step;
    let cosine_change = |rate: f64| -2.0 * (rate * middle).sin() * (0.5 * rate * step).sin();
    DVec3::new(
        3.0 * (7.2 * middle).cos() * (3.6 * step).sin(),
        cosine_change(9.0),
        (1.8 * t).cos().exp() * cosine_change(1.8).exp_m1(),
    )
}

fn velocity(t: f64) -> DVec3 {
    let (sin, cos) = (1.8 * t).sin_cos();
    DVec3::new(10.8 * (7.2 * t).cos(), -9.0 * (9.0 * t).sin(), -1.8 * sin * cos.exp())
}

fn acceleration(t: f64) -> DVec3 {
    let (sin, cos) = (1.8 * t).sin_cos();
    DVec3::new(
        -77.76 * (7.2 * t).sin(),
        -81.0 * (9.0 * t).cos(),
        3.24 * (sin * sin - cos) * cos.exp(),
    )
}

fn conversion(given: &Given, values: &mut Values) -> Result {
    if given.get::<String>("curve")? != CURVE {
        return Err(format!("the only curve known is {CURVE}").into());
    }
    let ([low, high], options) = (given.get::<[f64; 2]>("interval")?, options(given)?);
    let mut previous = None;
    for segments in given.get::<Vec<usize>>("segments")? {
        let (h, mut error) = ((high - low) / segments as f64, 0.0_f64);
        for start in (0..segments).map(|k| low + k as f64 * h) {
            let [first, last] = [start, start + h].map(|t| velocity(t) * h);
            let [a, b] = [start, start + h].map(|t| acceleration(t) * h * h);
            let data = SpatialHermite::new(DVec3::ZERO, first, displacement(start, h), last)?;
            let curve = data.with_second_derivatives(a, b)?.nonic_with(options)?;
            error = error.max(parametric_distance(
                |t| displacement(start, t * h),
                |t| curve.point(t),
                32,
            )?);
        }
        values.put(format!("error_{segments}"), error);
        if let Some(previous) = previous.replace(error) {
            values.put(format!("ratio_{segments}"), previous / error);
        }
    }
    Ok(())
}
