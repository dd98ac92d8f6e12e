//! The limit on a search's work, and the reports of its progress.

use std::ops::ControlFlow;

use crate::Error;

/// The steps that any search may take. A step is a box opened or a tangent tried, about 0.1 µs.
const BASE_STEPS: usize = 30_000_000;
/// The further steps for each corner, enough to look round from every one of a cluttered map.
const STEPS_A_CORNER: usize = 10_000;
/// Progress is reported once in this many steps.
const REPORT_EVERY: usize = 100_000;

pub struct Budget<'a> {
    allowed: usize,
    spent: usize,
    /// The share of the way that has been covered.
    covered: f64,
    report: &'a mut dyn FnMut(f64) -> ControlFlow<()>,
}

impl<'a> Budget<'a> {
    pub fn new(corners: usize, report: &'a mut dyn FnMut(f64) -> ControlFlow<()>) -> Self {
        Self { allowed: BASE_STEPS + STEPS_A_CORNER * corners, spent: 0, covered: 0.0, report }
    }

    pub fn advance(&mut self, share: f64) {
        self.covered = self.covered.max(share);
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Error> {
        let is_due = (self.spent + steps) / REPORT_EVERY > self.spent / REPORT_EVERY;
        self.spent += steps;
        if self.spent > self.allowed {
            return Err(Error::SearchBudget { steps: self.allowed });
        }
        // Whichever runs out first, the way or the budget, ends the search.
        let share = self.covered.max(self.spent as f64 / self.allowed as f64).min(1.0);
        if is_due && (self.report)(share).is_break() { Err(Error::Cancelled) } else { Ok(()) }
    }
}
