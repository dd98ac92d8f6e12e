//! Repeated inversion of one curve's arc length.

use ph_numerics::clamp_parameter;

use crate::series::{Centred, HermiteGuess};
use crate::{PhCurve, Preimage};

const PIECES: usize = 32;

/// A curve prepared for many queries of the parameter at a distance.
///
/// The table only gives the solver a close start, so the answers are as accurate as those of
/// [`PhCurve::parameter_at`]. Above degree 9 it is no quicker.
///
/// ```
/// use ph_bezier::{Complex64, DistanceTable, PlanarCurve};
///
/// let curve = PlanarCurve::new([0.0, 0.0], [Complex64::new(1.0, 0.0), Complex64::new(1.0, 1.0)])?;
/// let table = DistanceTable::new(&curve);
/// assert!((curve.length_to(table.parameter_at(0.9)) - 0.9).abs() < 1e-14);
/// # Ok::<(), ph_bezier::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct DistanceTable<P: Preimage> {
    curve: PhCurve<P>,
    inverse_length: f64,
    fraction: Option<Centred<f64>>,
    guesses: [HermiteGuess; PIECES],
}

impl<P: Preimage> DistanceTable<P> {
    /// Prepares `curve`, for the cost of about 33 plain queries.
    pub fn new(curve: &PhCurve<P>) -> Self {
        let length = curve.length();
        let step = length / PIECES as f64;
        let knots: [f64; PIECES + 1] = std::array::from_fn(|k| curve.parameter_at(k as f64 * step));
        let guesses = std::array::from_fn(|k| {
            let ends = [knots[k], knots[k + 1]];
            HermiteGuess::new(ends, ends.map(|t| step / curve.speed(t)))
        });
        let fraction = Centred::fraction_of_length(curve.preimage());
        Self { curve: curve.clone(), inverse_length: length.recip(), fraction, guesses }
    }

    /// The curve.
    pub fn curve(&self) -> &PhCurve<P> {
        &self.curve
    }

    /// The parameter at distance `s` from the start, which is clamped to the curve.
    #[inline]
    pub fn parameter_at(&self, s: f64) -> f64 {
        let Some(polynomial) = &self.fraction else { return self.curve.parameter_at(s) };
        let fraction = clamp_parameter(s * self.inverse_length);
        let position = fraction * PIECES as f64;
        let piece = (position as u32).min(PIECES as u32 - 1);
        let guess = self.guesses[piece as usize].evaluate(position - f64::from(piece));
        polynomial.invert(fraction, clamp_parameter(guess))
    }
}
