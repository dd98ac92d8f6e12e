//! Timing a whole path, section by section between its sharp corners.

use ph_bezier::internal::bernstein;
use ph_numerics::{minimize_scalar, root_in_bracket};

use super::cells::{Cell, Mark, Ruler};
use super::limits::{Scaled, TooFast, Units};
use super::phase::Schedule;
use super::quickest::Profile;
use super::{grid, s_curve, smooth};
use crate::{Error, PhPath, Preimage};

/// The share by which a motion without a jerk limit may exceed a time that is known to be too short.
const SLACK: f64 = 0.0099;
/// The same for the motion that only shows where a jerk-limited one needs narrow spans.
const ROUGH_SLACK: f64 = 0.04;

pub fn within_limits<P: Preimage>(
    path: &PhPath<P>,
    limits: Scaled,
    units: Units,
    explain: impl Fn(TooFast) -> Error,
) -> Result<Schedule, Error> {
    let (ruler, mut schedule) = (Ruler { path, length: units.length }, Schedule::default());
    for section in ruler.sections() {
        let at_ends = [section.start == 0, section.end == path.segment_count()];
        let limits = Scaled {
            ends: [0, 1].map(|end| if at_ends[end] { limits.ends[end] } else { 0.0 }),
            ..limits
        };
        add_section(ruler, ruler.cells(section)?, limits, &mut schedule).map_err(&explain)?;
    }
    Ok(schedule)
}

fn add_section<P: Preimage>(
    ruler: Ruler<'_, P>,
    cells: Vec<Cell>,
    limits: Scaled,
    schedule: &mut Schedule,
) -> Result<(), TooFast> {
    let Some(jerk) = limits.jerk else {
        Profile::new(ruler, cells, limits, SLACK)?.schedule(limits, schedule);
        return Ok(());
    };
    let (start, end) = (cells[0].start.distance, cells[cells.len() - 1].end.distance);
    let curvature = cells.iter().map(Cell::most_curvature).fold(0.0, f64::max);
    // A section too short to be told apart in spans is taken slowly enough for its sharpest bend.
    let speed =
        if end - start < 1e-13 { limits.speed.min(0.03 / curvature.sqrt()) } else { limits.speed };
    let sideways = curvature * speed * speed;
    if sideways < 1e-3 && limits.ends.iter().all(|&end| end <= speed) {
        return s_curve::schedule(
            start,
            end,
            Scaled { speed, ..limits },
            (1.0 - sideways * sideways).sqrt(),
            jerk,
            schedule,
        );
    }
    let spans = grid::spans(&Profile::new(ruler, cells, limits, ROUGH_SLACK)?, limits, jerk);
    if spans.len() < 3 {
        return Err(if limits.ends[0] > speed {
            TooFast::Start { highest: speed }
        } else {
            TooFast::End { highest: speed }
        });
    }
    smooth::schedule(&spans, limits, jerk, schedule)
}

/// The greatest acceleration of a path of length 1 travelled in time 1 by a rising polynomial `law`.
pub fn peak_acceleration<P: Preimage>(path: &PhPath<P>, law: &[f64]) -> Result<f64, Error> {
    let (ruler, length) = (Ruler { path, length: path.length() }, path.length());
    if let Some(after_corner) = ruler.sections().nth(1) {
        return Err(Error::Impassable { distance: path.distances()[after_corner.start] });
    }
    let time = |distance: f64| {
        root_in_bracket(|time| bernstein::evaluate(law, time) - distance, 0.0, 1.0).unwrap_or(1.0)
    };
    let peak = |cell: &Cell| {
        let curve = path.view(cell.segment);
        let size = |time: f64| {
            let [distance, speed, acceleration] =
                [0, 1, 2].map(|order| bernstein::derivative(law, order, time));
            let t = curve
                .parameter_at(distance * length - path.distances()[cell.segment])
                .clamp(cell.start.t, cell.end.t);
            acceleration.hypot(curve.curvature(t) * length * speed * speed)
        };
        let times = [cell.start, cell.end].map(|mark| time(mark.distance));
        // A peak too narrow for distances to resolve lies at an end of the cell.
        let at_end =
            |(mark, time): (Mark, f64)| mark.curvature * bernstein::slope(law, time).powi(2);
        let ends = [cell.start, cell.end].into_iter().zip(times).map(at_end);
        ends.fold(-minimize_scalar(|time| -size(time), times[0], times[1], 24).value, f64::max)
    };
    Ok(ruler.cells(0..path.segment_count())?.iter().map(peak).fold(0.0, f64::max))
}
