//! The unknowns of interpolation.

use crate::bspline::grid::Grid;
use crate::{Closure, Coefficient, Frame, Preimage};

/// The B-spline coefficients of a pre-image of degree `n`: `n` more than there are spans.
///
/// Closing a curve does not make its pre-image periodic. On a closed path the last `n` coefficients
/// are the first `n` times a gauge factor.
#[derive(Clone, Debug)]
pub struct PreimageSpline<P> {
    pub coefficients: Vec<P>,
    /// That factor.
    pub lap: P,
}

impl<P: Preimage> PreimageSpline<P> {
    /// Square roots of the derivatives, each the nearest to the one before.
    pub fn from_derivatives(
        derivatives: impl IntoIterator<Item = P::Vector>,
        spans: usize,
    ) -> Self {
        let mut coefficients: Vec<P> = derivatives.into_iter().map(P::root).collect();
        let mut previous = P::ONE;
        for coefficient in coefficients.iter_mut().filter(|coefficient| **coefficient != P::ZERO) {
            *coefficient = follow(previous, *coefficient);
            previous = *coefficient;
        }
        let last = coefficients.len() - 1;
        Self { lap: coefficients[last - spans].gauge_towards(coefficients[last]), coefficients }
    }

    /// The coefficients that are not copies of others.
    pub fn free_mut(&mut self, grid: &Grid) -> &mut [P] {
        match grid.closure {
            Closure::Open => &mut self.coefficients,
            Closure::Closed => &mut self.coefficients[..grid.widths.len()],
        }
    }

    /// Brings the copies up to date.
    pub fn wrap(&mut self, grid: &Grid) {
        if grid.closure == Closure::Closed {
            for index in 0..grid.n {
                self.coefficients[index + grid.widths.len()] = self.coefficients[index] * self.lap;
            }
        }
    }

    /// The Bernstein coefficients of each segment in its own parameter, one after another.
    pub fn segments(&self, grid: &Grid) -> Vec<P> {
        let mut all = Vec::with_capacity(grid.widths.len() * (grid.n + 1));
        for (span, width) in grid.widths.iter().enumerate() {
            all.extend(
                grid.bezier(span, &self.coefficients[span..])[..=grid.n]
                    .iter()
                    .map(|&z| z * width.sqrt()),
            );
        }
        all
    }
}

/// The root with the square of `next` that is nearest to `previous`. At an exact reversal all are
/// equally near, and the one that turns left on the level is taken.
#[inline]
fn follow<P: Preimage>(previous: P, next: P) -> P {
    let aligned = next.aligned_with(previous);
    if aligned.dot(previous).powi(2) > 1e-26 * next.dot(next) * previous.dot(previous) {
        return aligned;
    }
    let left = Frame::from_unit(previous.unit().unwrap_or(P::ONE).to_spatial()).levelled().normal();
    next.aligned_with(P::root(P::Vector::from_components(|axis| left[axis])).aligned_with(previous))
}
