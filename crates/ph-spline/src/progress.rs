//! How far a long search has come, and why it ended.

use std::ops::ControlFlow;

/// How far fairing or smoothing has come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The number of steps taken.
    pub iterations: usize,
    /// About how much of the work is done, from 0 to 1. Fairing often ends well before 1.
    pub share_done: f64,
    /// The measure of the ordinary spline, from which fairing starts. Smoothing leaves it at 0.
    pub initial: f64,
    /// Fairing's measure now. It never rises. Smoothing leaves it at 0.
    pub measure: f64,
}

impl Progress {
    /// Passes each share of the work on to `report`, as a step.
    pub(crate) fn by_share(
        report: &mut dyn FnMut(Self) -> ControlFlow<()>,
    ) -> impl FnMut(f64) -> ControlFlow<()> {
        let mut iterations = 0;
        move |share_done| {
            iterations += 1;
            report(Self { iterations, share_done, initial: 0.0, measure: 0.0 })
        }
    }
}

/// Why fairing or smoothing ended. Whatever the reason, the path is valid and is the best that was
/// found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The path no longer improves appreciably.
    Converged,
    /// The caller asked to stop.
    Cancelled,
    /// The allowed number of steps was used.
    IterationLimit,
    /// No step improved the path, though it is not the best. It is near a cusp, or the measure is
    /// not smooth there.
    Stalled,
}
