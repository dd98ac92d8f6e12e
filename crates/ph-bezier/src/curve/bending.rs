//! How much a curve bends, in total and at most.

use ph_numerics::integrate;

use crate::{Coefficient, DVec2, PhCurve, Preimage};

/// While the speed stays above this share of its greatest, the extrema of the curvature keep
/// nearly all their digits.
const FAR_FROM_CUSP: f64 = 0.1;

/// Where a curve bends most.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CurvaturePeak {
    /// The parameter.
    pub t: f64,
    /// The magnitude of the curvature there, which is huge or infinite at a cusp.
    pub curvature: f64,
}

impl<P: Preimage> PhCurve<P> {
    /// The integral of the squared curvature over distance, by quadrature to about 1e-12.
    ///
    /// It is huge or infinite for a curve with a cusp.
    pub fn bending_energy(&self) -> f64 {
        let (curve, length) = (self.view(), self.length());
        let density = |t: f64| {
            let speed = self.speed(t) / length;
            if speed > 0.0 { (curve.curvature(t) * length).powi(2) * speed } else { 0.0 }
        };
        // Rounding gives even a straight curve some energy, which no relative tolerance can meet.
        let spread =
            self.preimage.iter().map(|&c| (c - self.preimage[0]).magnitude()).fold(0.0, f64::max);
        integrate(density, 0.0, 1.0, 1e-15 * spread / length.sqrt(), 1e-12).value / length
    }

    /// The greatest magnitude of the curvature, from the roots of its derivative.
    pub fn peak_curvature(&self) -> CurvaturePeak {
        let at = |t: f64| CurvaturePeak { t, curvature: self.curvature(t).abs() };
        let candidates = self.curvature_turns().into_iter().chain([1.0]).map(at);
        candidates.fold(
            at(0.0),
            |peak, other| if other.curvature > peak.curvature { other } else { peak },
        )
    }

    /// Parameters in increasing order, between which the magnitude of the curvature is monotone.
    #[doc(hidden)]
    pub fn curvature_turns(&self) -> Vec<f64> {
        if self.degree() == 1 {
            return Vec::new();
        }
        let preimage = self.preimage_polynomial().map(P::to_spatial).normalized();
        // The squared curvature is 4 |turning|² / speed⁴ (Giannelli 2010, section 4.3).
        let turning = preimage.wronskian(|value, slope| {
            let rates = value.conjugate() * slope;
            DVec2::new(rates.y, rates.z)
        });
        let squared = turning.product(&turning, Coefficient::dot);
        let speed = preimage.product(&preimage, Coefficient::dot);
        let stationary =
            &(&squared.derivative() * &speed) - &(&(&squared * &speed.derivative()) * 4.0);
        let mut turns = stationary.roots().to_vec();
        // Near a cusp those roots drown in rounding, but the peak is then where the speed is least.
        let fastest = speed.coefficients().iter().copied().fold(0.0, f64::max);
        if speed.coefficients().iter().any(|&c| c < FAR_FROM_CUSP * fastest) {
            turns.extend(speed.derivative().roots());
            turns.sort_by(f64::total_cmp);
        }
        turns
    }
}
