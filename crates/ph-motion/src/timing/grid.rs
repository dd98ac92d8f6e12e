//! The spans on which a jerk-limited motion is optimised.

use super::limits::Scaled;
use super::quickest::Profile;

/// How much wider a span may be for each unit of distance from a place that needs narrow ones.
const GRADING: f64 = 0.25;

#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub start: f64,
    pub width: f64,
    /// A bound on the curvature.
    pub curvature: f64,
}

/// At least 32 spans, as narrow as the cells of `profile` unless the jerk limit could not follow
/// such detail. Finer spans would only make the system ill-conditioned.
pub fn spans(profile: &Profile, limits: Scaled, jerk: f64) -> Vec<Span> {
    let cells = &profile.cells;
    let (start, end) = (cells[0].start.distance, cells[cells.len() - 1].end.distance);
    let highest = profile.squares.iter().fold(0.0, |highest: f64, &square| highest.max(square));
    let width = |(index, &square): (usize, &f64)| {
        let cell =
            cells[index.saturating_sub(1)].length().min(cells[index.min(cells.len() - 1)].length());
        // At full acceleration the speed changes by 5% over the first, and a ramp takes the second.
        let (change, ramp) =
            (0.05 * square, square.sqrt() * jerk.recip().min((square.sqrt() / jerk).sqrt()));
        let is_end = index == 0 || index == cells.len();
        let wanted = match (is_end, square) {
            (true, 0.0) => {
                // The span from rest has constant jerk, which wastes time beyond the first ramp.
                let run_up =
                    (2.0 * (end - start)).min(limits.speed.powi(2)).min(2.0 * (highest + cell));
                let ramp_time = jerk
                    .recip()
                    .min((run_up.sqrt() / jerk).sqrt())
                    .min(((end - start) / (2.0 * jerk)).cbrt());
                (5e-5 * run_up).max(jerk * ramp_time.powi(3) / 50.0)
            }
            (true, _) => 0.0,
            (false, _) => cell,
        };
        wanted.max(change).max(ramp / 8.0).max(1e-15)
    };
    let mut widths: Vec<f64> = profile.squares.iter().enumerate().map(width).collect();
    for (index, cell) in cells.iter().enumerate() {
        widths[index + 1] = widths[index + 1].min(widths[index] + GRADING * cell.length());
    }
    for (index, cell) in cells.iter().enumerate().rev() {
        widths[index] = widths[index].min(widths[index + 1] + GRADING * cell.length());
    }

    let (mut spans, mut from, mut index) = (Vec::new(), start, 0);
    while from < end {
        let cell = &cells[index];
        let behind = widths[index] + GRADING * (from - cell.start.distance);
        let ahead = (widths[index + 1] + GRADING * (cell.end.distance - from)) / (1.0 + GRADING);
        let width = behind.min(ahead).min((end - start) / 32.0);
        let to = if from + 1.5 * width < end { (from + width).max(from.next_up()) } else { end };
        let mut curvature = cell.most_curvature();
        while index + 1 < cells.len() && cells[index].end.distance <= to {
            index += 1;
            curvature = curvature.max(cells[index].most_curvature());
        }
        spans.push(Span { start: from, width: to - from, curvature });
        from = to;
    }
    spans
}
