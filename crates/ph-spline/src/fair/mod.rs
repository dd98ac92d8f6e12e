//! Fair interpolation: damped Newton steps on a measure, each followed by a return to the points.
//!
//! Every accepted spline interpolates and is fairer than the last, so the search can stop anywhere.
//! `measure` defines what is lowered, `expansion` differentiates it on a span, and `model` solves for
//! a step. `docs/methods/fairing.md` has the method.

mod expansion;
mod measure;
mod model;

use std::ops::ControlFlow;

use crate::interpolate::PreimageSpline;
use crate::interpolate::general::Conditions;
use crate::{Coefficient, Preimage, Progress, Stop};
pub use measure::Fairness;
use model::Model;

/// The most spans that can be faired. A span takes up to 12 kB.
pub(crate) const MAX_SPANS: usize = 100_000;
/// The search has converged when a nearly undamped step gains less than this share.
const TOLERANCE: f64 = 1e-7;
/// It has also converged when this many steps together gain less than the share below.
const CREEP_STEPS: usize = 10;
const CREEP: f64 = 5e-5;
/// A measure below this is that of a straight or twist-free curve, to rounding.
const NEGLIGIBLE: f64 = 1e-16;
/// The first damping, as a share of the Hessian's diagonal. The ordinary spline is a near start.
const FIRST_DAMPING: f64 = 1e-2;
/// The least damping stays above the rounding of a pivot. At the greatest, a step is too short to gain.
const DAMPINGS: std::ops::Range<f64> = 1e-14..1e6;
/// Below this damping a step is Newton's own, so a flat one shows a minimum.
const UNDAMPED: f64 = 1e-7;
/// A slope this far below zero is the rounding of a flat step.
const SLOPE_NOISE: f64 = 1e-12;
/// An exact quadratic model gains half its slope. One that gains this share is trusted.
const TRUSTED_GAIN: f64 = 0.3;
/// The factors on the damping after a step that is trusted, that is not, and that fails.
const AFTER_TRUSTED: f64 = 0.2;
const AFTER_DOUBTFUL: f64 = 2.0;
const AFTER_FAILED: f64 = 4.0;
/// The steps allowed for the return to the points. One that needs more has gone too far.
const RESTORING_STEPS: usize = 12;

/// What fairing achieved.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fairing {
    /// The state at the end.
    pub progress: Progress,
    /// Why it ended.
    pub stop: Stop,
}

/// Makes `spline` fairer, keeping it on its points.
pub(crate) fn improve<P: Preimage>(
    conditions: &Conditions<P>,
    spline: &mut PreimageSpline<P>,
    fairness: Fairness,
    max_iterations: usize,
    report: &mut dyn FnMut(Progress) -> ControlFlow<()>,
) -> Fairing {
    let widths = &conditions.grid.widths;
    let (total, multipliers) = (widths.iter().sum(), vec![P::Vector::ZERO; widths.len()]);
    let mut search = Search {
        conditions,
        fairness,
        total,
        spline,
        integrals: Vec::new(),
        multipliers,
        damping: FIRST_DAMPING,
    };
    search.integrals = search.integrate(search.spline);
    search.run(max_iterations, report)
}

struct Search<'a, P: Preimage> {
    conditions: &'a Conditions<P>,
    fairness: Fairness,
    /// The sum of the spans' widths, by which they are divided so that size does not matter.
    total: f64,
    spline: &'a mut PreimageSpline<P>,
    /// The value of each of the measure's integrals.
    integrals: Vec<f64>,
    multipliers: Vec<P::Vector>,
    damping: f64,
}

impl<P: Preimage> Search<'_, P> {
    fn run(
        &mut self,
        max_iterations: usize,
        report: &mut dyn FnMut(Progress) -> ControlFlow<()>,
    ) -> Fairing {
        let unit = if self.fairness == Fairness::Length { self.total } else { 1.0 };
        let initial = self.measure(&self.integrals) * unit;
        let (mut history, mut ended) = (Vec::new(), None);
        loop {
            let progress = Progress {
                iterations: history.len(),
                share_done: history.len() as f64 / max_iterations.max(1) as f64,
                initial,
                measure: self.measure(&self.integrals) * unit,
            };
            // Twisting the pre-image barely changes the curve, and a search can creep that way for ever.
            let creeps = history
                .iter()
                .nth_back(CREEP_STEPS)
                .is_some_and(|old| progress.measure > old * (1.0 - CREEP));
            let stop = ended
                .or(report(progress).is_break().then_some(Stop::Cancelled))
                .or((creeps || progress.measure <= NEGLIGIBLE * unit).then_some(Stop::Converged))
                .or((history.len() >= max_iterations).then_some(Stop::IterationLimit));
            if let Some(stop) = stop {
                return Fairing { progress, stop };
            }
            history.push(progress.measure);
            ended = self.step().break_value();
        }
    }

    /// Takes one step, with the least damping that lowers the measure.
    fn step(&mut self) -> ControlFlow<Stop> {
        let (before, mut model) = (self.measure(&self.integrals), self.model());
        while self.damping < DAMPINGS.end {
            let mut step = model.step(self.conditions, self.spline, self.damping);
            let flat = (-SLOPE_NOISE..TOLERANCE).contains(&step.slope)
                && step.drag < TOLERANCE
                && self.damping <= 1.0;
            if step.slope > 0.0
                && self.conditions.restore(&mut step.spline, RESTORING_STEPS).is_ok()
            {
                let integrals = self.integrate(&step.spline);
                let gain = 1.0 - self.measure(&integrals) / before;
                if gain > 0.0 {
                    let trusted = gain > TRUSTED_GAIN * step.slope;
                    let factor = if trusted { AFTER_TRUSTED } else { AFTER_DOUBTFUL };
                    self.damping = (self.damping * factor).max(DAMPINGS.start);
                    (*self.spline, self.multipliers, self.integrals) =
                        (step.spline, step.multipliers, integrals);
                    let converged = flat && (!trusted || self.damping < UNDAMPED);
                    return if converged {
                        ControlFlow::Break(Stop::Converged)
                    } else {
                        ControlFlow::Continue(())
                    };
                }
            }
            if flat {
                return ControlFlow::Break(Stop::Converged);
            }
            self.damping *= AFTER_FAILED;
        }
        ControlFlow::Break(Stop::Stalled)
    }

    /// The logarithm of the measure is concave in its integrals. So it falls at least as much as
    /// their weighted sum, which has a banded Hessian.
    fn model(&self) -> Model {
        let grid = &self.conditions.grid;
        Model::new(self.conditions, self.spline, &self.multipliers, |span| {
            let mut terms = [(Fairness::Length, 0.0); 2];
            for ((term, factor), integral) in
                terms.iter_mut().zip(self.fairness.factors()).zip(&self.integrals)
            {
                *term = (
                    factor.density,
                    f64::from(factor.power) * self.scale(span, factor.density) / integral,
                );
            }
            let density =
                |jet: [P; 3]| terms.iter().map(|(kind, weight)| weight * kind.density(jet)).sum();
            expansion::expand(
                grid,
                span,
                &self.spline.coefficients[span..],
                self.fairness.arguments(),
                density,
            )
        })
    }

    fn scale(&self, span: usize, density: Fairness) -> f64 {
        (self.conditions.grid.widths[span] / self.total).powi(density.width_power())
    }

    fn integrate(&self, spline: &PreimageSpline<P>) -> Vec<f64> {
        let grid = &self.conditions.grid;
        let part = |span: usize, density: Fairness| {
            let bezier = grid.bezier(span, &spline.coefficients[span..]);
            density.integral(&bezier[..=grid.n]).value * self.scale(span, density)
        };
        self.fairness
            .factors()
            .map(|factor| (0..grid.widths.len()).map(|span| part(span, factor.density)).sum())
            .collect()
    }

    fn measure(&self, integrals: &[f64]) -> f64 {
        self.fairness
            .factors()
            .zip(integrals)
            .map(|(factor, integral)| integral.powi(factor.power))
            .product()
    }
}
