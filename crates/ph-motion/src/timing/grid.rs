//! The spans on which a jerk-limited motion is optimised.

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

/// At least 16 spans, as narrow as the cells of `profile` unless the jerk limit could not follow
/// such detail. Finer spans would only make the system ill-conditioned.
pub fn spans(profile: &Profile, jerk: f64) -> Vec<Span> {
    let cells = &profile.cells;
    let (start, end) = (cells[0].start.distance, cells[cells.len() - 1].end.distance);
    let mut widths: Vec<f64> = (profile.squares.iter().enumerate())
        .map(|(index, square)| {
            let speed = square.sqrt();
            let ramp_time = jerk.recip().min((speed / jerk).sqrt());
            let cell = cells[index.saturating_sub(1)]
                .length()
                .min(cells[index.min(cells.len() - 1)].length());
            let is_end = index == 0 || index == cells.len();
            let width = if is_end { cell.min(2e-3 * (end - start)) } else { cell };
            width
                .max(speed * ramp_time / 8.0)
                .max(1e-7 * (end - start) / cells.len() as f64)
                .max(1e-15)
        })
        .collect();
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
        let width = behind.min(ahead).min((end - start) / 16.0);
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
