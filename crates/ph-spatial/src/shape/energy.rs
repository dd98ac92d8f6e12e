//! Integrals of the squared curvature and torsion.

use ph_bezier::{Coefficient, Quaternion};
use ph_numerics::integrate;

use super::{NOISE, Shape};
use crate::{Error, Measure};

impl Shape<'_> {
    /// `∫ κ² ds`. A cubic has a closed form, unless it is nearly straight; other curves take
    /// [`SpatialCurve::bending_energy`](crate::SpatialCurve::bending_energy).
    pub fn bending_energy(&self) -> f64 {
        let closed_form = match *self.curve.preimage() {
            [first, last] => cubic_energy(first, last),
            _ => None,
        };
        closed_form.unwrap_or_else(|| self.curve.bending_energy())
    }

    /// `∫ (κ² + τ²) ds`, by adaptive quadrature to about 1e-10.
    ///
    /// # Errors
    ///
    /// If it does not converge. The torsion peaks sharply where the curvature almost vanishes.
    pub fn frenet_energy(&self) -> Result<f64, Error> {
        // The rates on a line are only rounding, which no quadrature settles where it almost stops.
        if self.line_direction(NOISE).is_some() {
            return Ok(0.0);
        }
        let rate = |t: f64| self.angular_velocity(t).magnitude();
        integrate_energy(rate, |t| self.curve.speed(t), self.curve.length())
    }

    /// The length or an energy.
    ///
    /// # Errors
    ///
    /// If the energy does not converge.
    pub fn measure(&self, measure: Measure) -> Result<f64, Error> {
        match measure {
            Measure::Length => Ok(self.curve.length()),
            Measure::BendingEnergy => {
                Some(self.bending_energy()).filter(|e| e.is_finite()).ok_or(Error::NotConverged)
            }
            Measure::FrenetEnergy => self.frenet_energy(),
        }
    }
}

/// The integral over distance of the square of `rate`, which is per unit distance.
pub fn integrate_energy(
    rate: impl Fn(f64) -> f64,
    speed: impl Fn(f64) -> f64,
    length: f64,
) -> Result<f64, Error> {
    let density = |t: f64| match speed(t) / length {
        0.0 => 0.0,
        speed => (rate(t) * length).powi(2) * speed,
    };
    let integral = integrate(density, 0.0, 1.0, 1e-18, 1e-10);
    // Rounding can spoil single pieces of an integral that is accurate as a whole.
    let accurate = integral.converged || integral.error <= 1e-8 * integral.value;
    Some(integral.value / length).filter(|e| accurate && e.is_finite()).ok_or(Error::NotConverged)
}

/// The energy of the cubic with this pre-image, or `None` where the closed form would cancel.
///
/// It is `ρ ∫ dt / σ³` with a quadratic `σ` (Bastl et al. 2014, section 6, whose `ρ` holds for pure
/// quaternions only).
fn cubic_energy(first: Quaternion, last: Quaternion) -> Option<f64> {
    let size = first.magnitude().max(last.magnitude());
    let (first, last) = (first / size, last / size);
    let (start, end, q) = (first.dot(first), last.dot(last), first.conjugate() * last);
    let (m, across) = (q.vector().magnitude(), q.y.hypot(q.z));
    if across <= NOISE * q.magnitude() {
        return Some(0.0);
    }
    let (angle, a) = (m.atan2(q.w), start + end - 2.0 * q.w);
    let part = |x: f64, s: f64| x / (4.0 * m * m * s * s) + 3.0 * a * x / (8.0 * m.powi(4) * s);
    let integral =
        part(end - q.w, end) - part(q.w - start, start) + 3.0 * a * a * angle / (8.0 * m.powi(5));
    let energy = 4.0 * across * across * integral / size / size;
    (angle >= 0.3 && energy.is_finite()).then_some(energy)
}
