//! Pick and place: Su et al. 2018 and Choe et al. 2023.

use ph_motion::{AccelerationLimit, DVec3, HalfEllipse, PickAndPlace};
use ph_numerics::{minimize, minimize_scalar};

use crate::Result;
use crate::verify::{Case, Given, Values};

pub fn compute(case: &Case, values: &mut Values) -> Result {
    let given = &case.given;
    match case.construction {
        "pick-and-place-ph" => adept_cycle(given, values)?,
        "345-motion-law" => {
            let (length, duration): (f64, f64) = (given.get("length")?, given.get("duration")?);
            let task = PickAndPlace::new(DVec3::ZERO, DVec3::X * length, 0.0);
            let quick = task.three_four_five(AccelerationLimit::Tangential(1e3))?;
            let factor = duration / quick.duration();
            let transfer = quick.slowed(factor)?;
            let braking = minimize_scalar(|t| transfer.state(t).acceleration.x, 0.0, duration, 50);
            values.put("peak_acceleration", -braking.value);
        }
        "cycle-time-comparison" => cycle_times(given, values)?,
        "tilted-half-ellipse" => {
            let arc = HalfEllipse::with_next_whole_degree(given.get("l")?, given.get("h")?)?;
            let [start, end] = [arc.start_angle(), arc.end_angle()].map(f64::to_degrees);
            values.put("tilt_degrees", arc.tilt().to_degrees());
            values.put("semi_major", arc.semi_major());
            values.put("semi_minor", arc.semi_minor());
            values.put("theta_T1_degrees", start);
            values.put("theta_T2_degrees", end);
            values.put("end_angles_sorted_degrees", [start.min(end), start.max(end)]);
            values.put("length_by_eq_27", estimate(&arc));
            values.put("top_point", arc.top());
            values.put("top_height_above_T1", arc.top().y - arc.point(arc.start_angle()).y);
        }
        "length-versus-tilt" => {
            let (l, h, tilts): (f64, f64, Vec<f64>) =
                (given.get("l")?, given.get("h")?, given.get("tilts")?);
            let lengths =
                tilts.iter().map(|&tilt| Ok(HalfEllipse::with_tilt(l, h, tilt)?.length()));
            let lengths = lengths.collect::<Result<Vec<f64>>>()?;
            let best = (0..tilts.len()).min_by(|&a, &b| lengths[a].total_cmp(&lengths[b]));
            values.put("best_tilt_degrees", tilts[best.ok_or("no tilts")?].to_degrees().round());
            values.put("length_is_increasing", lengths.is_sorted_by(|a, b| a < b));
        }
        "half-ellipse-length-approximation" => {
            let (mut absolute, mut relative, mut count) = (0.0, 0.0, 0.0);
            for a in steps(given.get("a_range")?, given.get("step")?) {
                for b in steps(given.get("b_range")?, given.get("step")?) {
                    let arc = HalfEllipse::with_height(a, 0.0, b)?;
                    let error = (estimate(&arc) - arc.length()).abs();
                    (absolute, relative, count) =
                        (absolute + error, relative + error / arc.length(), count + 1.0);
                }
            }
            values.put("mean_absolute_error", absolute / count);
            values.put("mean_relative_error_percent", 100.0 * relative / count);
        }
        _ => {}
    }
    Ok(())
}

fn estimate(arc: &HalfEllipse) -> f64 {
    f64::midpoint(*arc.length_bounds().start(), *arc.length_bounds().end())
}

fn steps([low, high]: [f64; 2], step: f64) -> impl Iterator<Item = f64> {
    (0..=((high - low) / step).round() as u32).map(move |k| low + step * f64::from(k))
}

fn adept_cycle(given: &Given, values: &mut Values) -> Result {
    let (pick, place, height): (DVec3, DVec3, f64) =
        (given.get("pick")?, given.get("place")?, given.get("h")?);
    let task = PickAndPlace::new(pick, place, height);
    // The library takes the largest corners unasked, so the optimum is searched for here.
    let length = |[rise, across]: [f64; 2]| {
        let sized = task.stroke(rise.abs()).max_reach(0.5 * (pick.distance(place) - across.abs()));
        sized.path().map_or(f64::NAN, |path| path.length())
    };
    values.put(
        "optimal_straight_lengths_AB_CE",
        minimize(length, [10.0, 50.0], 5.0).at.map(f64::abs),
    );

    let path = task.path()?;
    let transition = path.segment(0).ok_or("no transition")?;
    values.put("u0_u2", [transition.speed(0.0).sqrt(), (0.5 * transition.speed(1.0)).sqrt()]);
    values.put("transition_length", transition.length());
    values.put("path_length", path.length());
    let transfer = task.three_four_five(AccelerationLimit::Tangential(1.0))?;
    let [before, after] =
        [-1e-9, 1e-9].map(|side| transfer.jerk((0.5 + side) * transfer.duration()));
    values.put(
        "jerk_is_continuous_at_apex",
        before.distance(after) < 1e-5 * transfer.jerk(0.0).length(),
    );
    Ok(())
}

/// The paper gives no grid. This one has 1 mm steps in height and 100 mm steps in width.
fn cycle_times(given: &Given, values: &mut Values) -> Result {
    let (mut faster, mut count) = (0.0, 0.0);
    for height in steps(given.get("h_range")?, 1e-3) {
        for width in steps(given.get("w_range")?, 0.1).filter(|&width| width > 0.0) {
            let task = PickAndPlace::new(DVec3::ZERO, DVec3::X * width, height);
            let ours = task.three_four_five(AccelerationLimit::Tangential(1.0))?.duration();
            faster += f64::from(ours < task.superposed(1.0)?.duration() * (1.0 - 1e-12));
            count += 1.0;
        }
    }
    values.put("percent_faster_than_superposition", 100.0 * faster / count);
    Ok(())
}
