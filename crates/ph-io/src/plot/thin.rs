//! Leaving out what a picture is too coarse to show. Lengths are in pixels.

use std::collections::{BinaryHeap, HashSet};

use crate::DVec2;

const TOLERANCE: f64 = 0.05;
const MAX_VERTICES: usize = 6000;
const MAX_MARKS: usize = 1000;

/// A run of a line that is drawn as one chord. Runs are ordered by their error.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Run {
    /// The square of the error, in units of the tolerance.
    error: u64,
    farthest: usize,
    start: usize,
    end: usize,
}

impl Run {
    fn new(points: &[DVec2], start: usize, end: usize) -> Self {
        let chord = points[end] - points[start];
        let scale = chord.length_squared().max(1e-12).recip();
        let error = |index: usize| {
            let offset = points[index] - points[start];
            let nearest = chord * (offset.dot(chord) * scale).clamp(0.0, 1.0);
            (offset.distance_squared(nearest) / (TOLERANCE * TOLERANCE)) as u64
        };
        let worst = (start + 1..end).map(|index| (error(index), index)).max();
        let (error, farthest) = worst.unwrap_or((0, start));
        Self { error, farthest, start, end }
    }
}

/// The vertices that matter most (Douglas and Peucker 1973), worst first so that spikes survive.
pub(super) fn line(points: &[DVec2]) -> Vec<DVec2> {
    let Some(last) = points.len().checked_sub(1) else { return Vec::new() };
    // Starting from short runs bounds the work on a line that winds.
    let stride = (last / 500).max(1000);
    let first_runs = (0..last).step_by(stride);
    let mut runs: BinaryHeap<Run> =
        first_runs.map(|start| Run::new(points, start, last.min(start + stride))).collect();
    while runs.len() < MAX_VERTICES && runs.peek().is_some_and(|run| run.error > 0) {
        let Some(Run { start, farthest, end, .. }) = runs.pop() else { break };
        runs.extend([Run::new(points, start, farthest), Run::new(points, farthest, end)]);
    }
    let mut kept: Vec<usize> = runs.iter().map(|run| run.start).chain([last]).collect();
    kept.sort_unstable();
    kept.into_iter().map(|index| points[index]).collect()
}

/// One mark in each cell of a grid that is just coarse enough.
pub(super) fn marks(mut points: Vec<DVec2>) -> Vec<DVec2> {
    let mut cell = 2.0;
    while points.len() > MAX_MARKS {
        let mut taken = HashSet::new();
        points.retain(|&point| taken.insert((point / cell).to_array().map(|place| place as i32)));
        cell *= 1.5;
    }
    points
}
