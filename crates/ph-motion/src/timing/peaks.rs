//! The highest speed and acceleration of a motion, in the units of its law.

use ph_bezier::internal::bernstein;
use ph_numerics::{minimize_scalar, root_in_bracket};

use super::cells::{Cell, Mark, Ruler};
use super::limits::Fault;
use super::phase::{PathState, Phase, Schedule};
use crate::{Error, PhPath, Preimage};

/// The steps of the scan that finds which hump to refine. On one cell a law has at most a few.
const SCAN: usize = 24;
/// A stretch is not searched if its bound is within this share of the highest peak so far.
const NO_HIGHER: f64 = 1e-9;

/// The greatest slope of a polynomial `law`.
pub fn polynomial_speed(law: &[f64]) -> f64 {
    -minimize_scalar(|time| -bernstein::slope(law, time), 0.0, 1.0, SCAN).value
}

/// The greatest acceleration of a path of length 1 travelled in time 1 by a rising polynomial `law`.
pub fn polynomial_acceleration<P: Preimage>(path: &PhPath<P>, law: &[f64]) -> Result<f64, Error> {
    let ruler = Ruler::unlimited(path, path.length());
    if let Some(after_corner) = ruler.sections(1).nth(1) {
        return Err(Error::Impassable { distance: path.distances()[after_corner.start] });
    }
    let state = |time: f64| {
        let [distance, speed, acceleration] =
            [0, 1, 2].map(|order| bernstein::derivative(law, order, time));
        PathState { distance, speed, acceleration, jerk: 0.0 }
    };
    let mut peak = 0.0_f64;
    for segment in 0..path.segment_count() {
        let search = |cell: Cell| peak = peak.max(peak_on(ruler, &cell, 1.0, state));
        if let Err(Fault::Impassable { distance }) = ruler.cells(segment, search) {
            return Err(Error::Impassable { distance: distance * ruler.length });
        }
    }
    Ok(peak)
}

pub fn planned_speed(schedule: &Schedule) -> f64 {
    let top = |index: usize| top_speed(schedule.phase(index), duration(schedule, index));
    (0..schedule.len()).map(top).fold(0.0, f64::max)
}

/// `None` if the path has a cusp.
pub fn planned_acceleration<P: Preimage>(
    path: &PhPath<P>,
    unit: f64,
    schedule: &Schedule,
) -> Option<f64> {
    let ruler = Ruler::unlimited(path, unit);
    let mut peak = 0.0_f64;
    let mut search = |cell: Cell| {
        let last = schedule.index_at(cell.end.distance.next_down());
        for index in schedule.index_at(cell.start.distance)..=last {
            let (phase, duration) = (schedule.phase(index), duration(schedule, index));
            // Within a phase the acceleration along the path is monotone.
            let along =
                phase.start.acceleration.abs().max(phase.after(duration).acceleration.abs());
            let across = cell.most_curvature() * top_speed(phase, duration).powi(2);
            if along.hypot(across) > peak * (1.0 + NO_HIGHER) {
                peak = peak.max(peak_on(ruler, &cell, duration, |time| phase.after(time)));
            }
        }
    };
    (0..path.segment_count()).try_for_each(|segment| ruler.cells(segment, &mut search)).ok()?;
    Some(peak)
}

fn duration(schedule: &Schedule, index: usize) -> f64 {
    let [start, end] = schedule.times(index);
    end - start
}

fn top_speed(phase: Phase, duration: f64) -> f64 {
    let (start, end) = (phase.start, phase.after(duration));
    if start.acceleration > 0.0 && end.acceleration < 0.0 {
        let summit = root_in_bracket(|time| phase.after(time).acceleration, 0.0, duration);
        return summit.map_or(start.speed, |time| phase.after(time).speed);
    }
    start.speed.max(end.speed)
}

/// The greatest acceleration while a motion that lasts `duration` is on `cell`.
fn peak_on<P: Preimage>(
    ruler: Ruler<'_, P>,
    cell: &Cell,
    duration: f64,
    state: impl Fn(f64) -> PathState,
) -> f64 {
    let curve = ruler.path.view(cell.segment);
    let size = |time: f64| {
        let PathState { distance, speed, acceleration, .. } = state(time);
        let t = ruler.parameter(cell.segment, distance).clamp(cell.start.t, cell.end.t);
        acceleration.hypot(curve.curvature(t) * ruler.length * speed * speed)
    };
    let time =
        |mark: Mark| root_in_bracket(|time| state(time).distance - mark.distance, 0.0, duration);
    let [start, end] = [cell.start, cell.end].map(time);
    // A peak too narrow for distances to resolve lies at an end of the cell.
    let at_end = |mark: Mark, time: Option<f64>| {
        time.map_or(0.0, |time| mark.curvature * state(time).speed.powi(2))
    };
    let start_time =
        start.unwrap_or(if state(0.0).distance > cell.start.distance { 0.0 } else { duration });
    let within =
        -minimize_scalar(|time| -size(time), start_time, end.unwrap_or(duration), SCAN).value;
    within.max(at_end(cell.start, start)).max(at_end(cell.end, end))
}
