//! The quickest motion under limits on speed and acceleration.
//!
//! Cells are split until the safe motion takes little longer than the relaxed one, which no motion
//! can beat. A long section is planned a window at a time, so that its cells never all exist at
//! once. Of each window only that part is kept which would be the same if the path stopped at its
//! end: nothing further on can change it.

use std::ops::Range;

use super::axes::{AxisCell, UNRESOLVED};
use super::cells::{Cell, Ruler};
use super::limits::{Fault, Scaled};
use super::phase::{PathState, Phase, Schedule, TimedPhase};
use super::sweep::{Bound, Ends, LimitedCell, last_chance_to_stop, spare};
use crate::Preimage;

/// The segments that a window gains at a time. Their cells fit in the processor's cache.
const WINDOW: usize = 256;
/// Three to eight rounds are usual, and twenty can reach rounding. This only bounds the work.
const MAX_ROUNDS: usize = 80;
/// The most pieces that a cell becomes in one round. The speeds that ask for more are still rough.
const MAX_PARTS: f64 = 8.0;
/// Splitting stops at this many more cells for each segment, which is several times what
/// the roughest paths need. More are asked for only if a limit is so low that it meets rounding.
const MAX_GROWTH: usize = 300;
/// The cells that a window may have beside those, for a few segments with much detail.
const SPARE_CELLS: usize = 4000;
/// The first share of a limit that one cell may waste. Most paths need no finer one.
const COARSEST: f64 = 0.25;
/// The last. An end speed at the very edge of what is possible would take cells without end.
const FINEST: f64 = 1e-3;
/// The excess time is about in proportion to that share. Aiming at this part of what is allowed
/// nearly always saves a round.
const AIM: f64 = 0.85;
/// The share changes by no more than this factor at a time, since a far miss is a poor guide.
const STEEPEST: f64 = 0.3;
/// While a round multiplies the cells by more than this, they have not yet caught up with the share.
const SETTLED_GROWTH: f64 = 2.5;

/// A search for the quickest motion along one section.
pub struct Search<'a, P: Preimage> {
    ruler: Ruler<'a, P>,
    limits: Scaled,
    /// The share by which the time may exceed its lower bound.
    excess: f64,
    /// The share of a limit that one cell may waste. Each window starts from that of the last.
    coarseness: f64,
    /// The excess time that earlier windows were allowed and did not use, once there is one.
    credit: Option<f64>,
}

/// Cells, with the squared speeds at their boundaries.
struct Profile {
    cells: Vec<LimitedCell>,
    safe: Vec<f64>,
    relaxed: Vec<f64>,
    times: Times,
}

/// The time of the safe motion, and its lower bound.
#[derive(Clone, Copy)]
struct Times {
    safe: f64,
    relaxed: f64,
}

impl Times {
    fn of(cells: &[LimitedCell], safe: &[f64], relaxed: &[f64]) -> Self {
        let total = |bound: Bound, squares: &[f64]| {
            cells
                .iter()
                .zip(squares.array_windows())
                .map(|(cell, &ends)| bound.time(cell, ends))
                .sum()
        };
        Self { safe: total(Bound::Safe, safe), relaxed: total(Bound::Relaxed, relaxed) }
    }

    /// How much of the time that this `excess` allows is not used.
    fn unused(self, excess: f64) -> f64 {
        (1.0 + excess) * self.relaxed - self.safe
    }
}

impl<'a, P: Preimage> Search<'a, P> {
    pub fn new(ruler: Ruler<'a, P>, limits: Scaled, excess: f64) -> Self {
        Self { ruler, limits, excess, coarseness: COARSEST, credit: None }
    }

    /// Gives `keep` the cells of the `segments` in order, a window at a time, with the squared speeds
    /// at their boundaries.
    pub fn run(
        mut self,
        mut segments: Range<usize>,
        mut keep: impl FnMut(&[LimitedCell], &[f64]) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let [mut start, end] = self.limits.ends.map(|speed| speed * speed);
        let mut held: Vec<LimitedCell> = Vec::new();
        loop {
            // A window at least doubles what is held over, so a long braking distance costs no more.
            let held_segments = held.first().map_or(0, |first| segments.start - first.cell.segment);
            let mut added = Vec::new();
            for segment in segments.by_ref().take(WINDOW.max(held_segments)) {
                self.ruler.cells(segment, |cell| added.push(self.limited(cell)))?;
            }
            let ends = Ends { start, end: segments.is_empty().then_some(end) };
            let profile = match self.refine([&held[..], &added].concat(), 0, ends) {
                // The margins of a part can exceed those of its whole. As they were, the held cells
                // are known to allow a stop.
                Err(Fault::StartTooFast { .. }) if !held.is_empty() => {
                    self.coarseness = COARSEST;
                    self.refine([&held[..], &added].concat(), held.len(), ends)?
                }
                outcome => outcome?,
            };
            let Profile { mut cells, safe, relaxed, times } = profile;
            if segments.is_empty() {
                return keep(&cells, &safe);
            }
            let kept = last_chance_to_stop(&cells, &safe);
            keep(&cells[..kept], &safe[..=kept])?;
            start = safe[kept];
            held = cells.split_off(kept);
            let of_held = Times::of(&held, &safe[kept..], &relaxed[kept..]);
            let unused = times.unused(self.excess) - of_held.unused(self.excess);
            self.credit = Some((self.credit.unwrap_or(0.0) + unused).max(0.0));
        }
    }

    #[inline]
    fn limited(&self, cell: Cell) -> LimitedCell {
        let axes = self.limits.axes.map(|axes| Box::new(AxisCell::new(self.ruler, &cell, axes)));
        LimitedCell { cell, axes }
    }

    /// Splits `cells`, but not the first `frozen`, until the safe motion is quick enough.
    fn refine(
        &mut self,
        mut cells: Vec<LimitedCell>,
        frozen: usize,
        ends: Ends,
    ) -> Result<Profile, Fault> {
        let segments = cells[cells.len() - 1].cell.segment + 1 - cells[0].cell.segment;
        let most_cells = cells.len() + SPARE_CELLS + MAX_GROWTH * segments;
        let mut has_settled = false;
        let mut rounds = 0;
        loop {
            rounds += 1;
            let is_last =
                rounds == MAX_ROUNDS || cells.len() > most_cells || self.coarseness < FINEST;
            let relaxed = Bound::Relaxed.sweep(&cells, ends)?;
            // A later window knows its coarseness, and need not test cells that are far from it.
            let is_tested = is_last || has_settled || self.credit.is_none();
            let safe = match is_tested.then(|| Bound::Safe.sweep(&cells, ends)) {
                Some(Err(fault)) if is_last => return Err(fault),
                outcome => outcome.and_then(Result::ok),
            };
            let times = safe.as_ref().map(|safe| Times::of(&cells, safe, &relaxed));
            if has_settled {
                let excess = times.map_or(f64::INFINITY, |times| times.safe / times.relaxed - 1.0);
                let factor = (AIM * self.excess / excess.abs()).clamp(STEEPEST, STEEPEST.recip());
                self.coarseness = (self.coarseness * factor).min(COARSEST);
            }
            let is_too_slow =
                |times: Times| times.unused(self.excess) + self.credit.unwrap_or(0.0) < 0.0;
            match (safe, times) {
                (Some(safe), Some(times)) if is_last || !is_too_slow(times) => {
                    self.coarseness = self.coarseness.max(FINEST);
                    return Ok(Profile { cells, safe, relaxed, times });
                }
                (safe, _) => {
                    let count = cells.len();
                    cells = self.split(cells, frozen, &relaxed, safe.as_ref().unwrap_or(&relaxed));
                    has_settled = cells.len() as f64 <= SETTLED_GROWTH * count as f64;
                }
            }
        }
    }

    fn split(
        &self,
        cells: Vec<LimitedCell>,
        frozen: usize,
        relaxed: &[f64],
        safe: &[f64],
    ) -> Vec<LimitedCell> {
        let mut finer = Vec::with_capacity(4 * cells.len());
        let squares = relaxed.array_windows().zip(safe.array_windows());
        for (limited, (&relaxed, &safe)) in cells.into_iter().zip(squares) {
            let parts = waste(&limited, relaxed, safe) / self.coarseness;
            if parts > 1.0 && finer.len() >= frozen && limited.cell.length() > UNRESOLVED {
                let parts = parts.min(MAX_PARTS).ceil() as usize;
                self.ruler.split(limited.cell, parts, |cell| finer.push(self.limited(cell)));
            } else {
                finer.push(limited);
            }
        }
        finer
    }
}

/// About what share of a limit is lost to the width of a cell, from the relaxed squared speeds at
/// its `ends` and the `safe` ones.
#[inline]
fn waste(limited: &LimitedCell, ends: [f64; 2], safe: [f64; 2]) -> f64 {
    let cell = &limited.cell;
    let Some(axes) = &limited.axes else {
        // How much of the acceleration the bend may take, at most and at least.
        let top = Bound::Relaxed.trapezoid(limited, ends).squares[1].max(ends[0]);
        let most = cell.most_curvature() * top;
        let least = cell.least_curvature() * ends[0].min(ends[1]);
        return most * most - least * least;
    };
    let along = (ends[1] - ends[0]) / (2.0 * cell.length());
    let across = cell.most_curvature() * ends[0].max(ends[1]);
    let overshoot = axes.overshoot(ends).max((along * along + across * across).sqrt() - 1.0);
    let within = Bound::Safe.time(limited, safe) / Bound::Relaxed.time(limited, safe);
    // A share of the time is worth twice that share of a squared speed.
    overshoot.max(0.0) + 2.0 * (within - 1.0)
}

/// Appends the safe motion over `cells`, with these `squares` at their boundaries.
pub fn add_phases(cells: &[LimitedCell], squares: &[f64], schedule: &mut Schedule) {
    for (limited, &ends) in cells.iter().zip(squares.array_windows()) {
        let mut distance = limited.cell.start.distance;
        for leg in Bound::Safe.trapezoid(limited, ends).legs().iter().filter(|leg| leg.length > 0.0)
        {
            let [from, to] = leg.squares;
            // On a very short leg the quotient is mostly rounding.
            let most = spare(from.max(to), limited.cell.most_curvature());
            let acceleration = ((to - from) / (2.0 * leg.length)).clamp(-most, most);
            let start = PathState { distance, speed: from.sqrt(), acceleration, jerk: 0.0 };
            schedule.push(TimedPhase {
                phase: Phase { start, stiffness: 0.0 },
                duration: leg.duration(),
            });
            distance += leg.length;
        }
    }
}
