//! How long one path takes to travel beside another, at any ratio of speed to acceleration.
//!
//! Each path is cut into cells, and timed from rest to rest by a pass in each direction, with the
//! acceleration along and across the path together at most 1.

use crate::{Coefficient, PhPath, Preimage};

/// The cells of a curved segment. The numbers are even, since a blend bends most at its middle.
const FINE_CELLS: usize = 32;
const COARSE_CELLS: usize = 8;
/// A rival of more segments is timed coarsely, or the race would cost more than the smoothing.
const FEW_SEGMENTS: usize = 64;
/// The ratio between the squares of the speed limits that are tried.
const STEP: f64 = 3.0;
/// The most limits that are tried, down from none at all.
const MAX_STEPS: usize = 16;
/// A cell is timed as a line if its top speed takes under this share of the acceleration to turn in it.
const GENTLE: f64 = 0.3;

/// A short part of a curve, or a whole line.
#[derive(Clone, Copy)]
struct Cell {
    length: f64,
    /// The mean curvature.
    bend: f64,
    /// The curvature at its start, which is infinite at a corner.
    entry: f64,
}

struct Run {
    time: f64,
    /// The square of the top speed.
    top: f64,
}

/// A path's time over its rival's, at the speeds that suit it most and least.
pub struct Pace {
    pub best: f64,
    pub worst: f64,
}

impl Pace {
    /// A smaller loss is none.
    pub const TIE: f64 = 0.001;

    /// For paths that are travelled in turn, each from rest to rest.
    pub fn of<P: Preimage>(paths: &[&PhPath<P>], rivals: &[&PhPath<P>]) -> Self {
        let length = |paths: &[&PhPath<P>]| paths.iter().map(|path| path.length()).sum::<f64>();
        let segments: usize = rivals.iter().map(|path| path.segment_count()).sum();
        let count = if segments <= FEW_SEGMENTS { FINE_CELLS } else { COARSE_CELLS };
        let unit = length(rivals);
        let [ours, theirs] = [paths, rivals].map(|paths| {
            paths.iter().flat_map(|path| cells(path, count, unit)).collect::<Vec<Cell>>()
        });
        // At a crawl only the length counts.
        let crawl = length(paths) / unit;
        let (mut best, mut worst, mut limit, mut their_time) = (crawl, crawl, f64::INFINITY, 0.0);
        for _ in 0..MAX_STEPS {
            let Run { time, top } = run(&ours, limit);
            // A lower limit never makes the rival quicker.
            if time > their_time {
                their_time = run(&theirs, limit).time;
                (best, worst) = (best.min(time / their_time), worst.max(time / their_time));
            }
            // From here down the path cannot lose by more than a tie, or than it does at a crawl.
            if time * top.sqrt() <= crawl.max(1.0) + 0.5 * Self::TIE {
                break;
            }
            limit = top / STEP;
        }
        Self { best, worst }
    }
}

/// The cells, measured in `unit` so that no size overflows.
fn cells<P: Preimage>(path: &PhPath<P>, per_curve: usize, unit: f64) -> Vec<Cell> {
    let mut cells = Vec::new();
    for segment in 0..path.segment_count() {
        let (curve, first) = (path.view(segment), cells.len());
        let count = if curve.preimage.len() == 1 { 1 } else { per_curve };
        let at = |cell: f64| cell / count as f64;
        let velocity = |cell: f64| curve.value(at(cell)).square();
        cells.extend((0..count).map(|cell| {
            let [start, middle, end] = [0.0, 0.5, 1.0].map(|share| velocity(cell as f64 + share));
            let speeds = start.magnitude() + 4.0 * middle.magnitude() + end.magnitude();
            let length = speeds / (6 * count) as f64 / unit;
            // Unlike a sample of the curvature, the turn cannot miss a cusp.
            let turn =
                (end.unit().unwrap_or_default() - start.unit().unwrap_or_default()).magnitude();
            let entry = curve.curvature(at(cell as f64)).abs() * unit;
            Cell { length, bend: turn / length, entry }
        }));
        if segment == 0 || path.continuity(segment).is_some_and(|join| join.is_corner()) {
            cells[first].entry = f64::INFINITY;
        }
    }
    cells
}

/// The quickest run, when the square of the speed may be `limit`.
fn run(cells: &[Cell], limit: f64) -> Run {
    // The square of the speed after a cell of full acceleration, by the midpoint rule.
    let after = |square: f64, cell: &Cell| {
        let Cell { length, bend, .. } = *cell;
        let gain = |square: f64| (1.0 - (square * bend).powi(2)).max(0.0).sqrt() * length;
        let most = limit.min(bend.recip().max(square));
        (square + 2.0 * gain((square + gain(square)).min(0.5 * (square + most)))).min(limit)
    };
    let mut squares = vec![0.0; cells.len() + 1];
    for (index, cell) in cells.iter().enumerate().rev() {
        squares[index] = after(squares[index + 1], cell).min(cell.entry.recip());
    }
    let (mut square, mut time, mut top) = (0.0_f64, 0.0, 0.0_f64);
    for (cell, &allowed) in cells.iter().zip(&squares[1..]) {
        let Cell { length, bend, .. } = *cell;
        let next = after(square, cell).min(allowed);
        let (from, to) = (square.sqrt(), next.sqrt());
        let peak = limit.min(0.5 * (square + next) + length);
        if bend * peak < GENTLE {
            // Such a cell can be long, with room to speed up, cruise and brake.
            let cruise = length - peak + 0.5 * (square + next);
            time += 2.0 * peak.sqrt() - from - to + cruise / peak.sqrt();
            top = top.max(peak);
        } else {
            time += 2.0 * length / (from + to);
        }
        (square, top) = (next, top.max(next));
    }
    Run { time, top }
}
