//! The rotation-minimizing frame in closed form, and its angle from the Frenet frame.

use ph_bezier::internal::check_polynomial;
use ph_bezier::{Coefficient, Preimage};
use ph_numerics::clamp_parameter;
use ph_spatial::Shape;

use super::angle_of;
use crate::erf::{NOISE, turned_erf, turned_state, twist_polynomial};
use crate::frame::angular_velocity_method;
use crate::{
    Bernstein, Complex64, DVec3, ErfTwist, Error, Frame, FrameState, MovingFrame, PhCurve,
    Quaternion, SpatialCurve,
};

/// The rotation-minimizing frame of a PH curve of any degree, in closed form (Farouki 2002).
///
/// It is the Euler-Rodrigues frame turned back by its [`ErfTwist`], and agrees with
/// [`Rmf`](crate::Rmf) to 1e-12. It takes longer to build, and then needs no quadrature.
///
/// ```
/// use ph_frames::{DVec3, ExactRmf, Quaternion, Rmf, SpatialCurve};
///
/// let curve = SpatialCurve::new(DVec3::ZERO, [Quaternion::ONE, Quaternion::J, Quaternion::K])?;
/// let (exact, integrated) = (ExactRmf::new(&curve, DVec3::Y)?, Rmf::new(&curve, DVec3::Y)?);
/// assert!(exact.frame(0.7).twist_to(integrated.frame(0.7)).abs() < 1e-12);
/// # Ok::<(), ph_frames::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct ExactRmf {
    twist: ErfTwist,
    start_angle: f64,
}

impl ExactRmf {
    /// The frame whose normal at the start of `curve` is nearest to `start_normal`.
    ///
    /// # Errors
    ///
    /// If the normal is zero, not finite or along the tangent, or the curve has a cusp.
    pub fn new<P: Preimage>(
        curve: &PhCurve<P>,
        start_normal: impl Into<DVec3>,
    ) -> Result<Self, Error> {
        let twist = ErfTwist::new(curve)?;
        let start_angle = angle_of(twist.curve(), 0.0, "start normal", start_normal.into())?;
        Ok(Self { twist, start_angle })
    }

    /// The frame at parameter `t`, which is clamped to `[0, 1]`.
    pub fn frame(&self, t: f64) -> Frame {
        let t = clamp_parameter(t);
        turned_erf(self.twist.curve().view(), t, self.start_angle - self.twist.up_to(t))
    }

    angular_velocity_method!();

    /// The twist that this frame takes out of the Euler-Rodrigues frame.
    pub fn erf_twist(&self) -> &ErfTwist {
        &self.twist
    }

    /// How far this frame has turned against the Frenet frame since `t = 0`: minus the integral of
    /// the torsion, not reduced to a turn (Farouki 2002, eq. 8).
    ///
    /// `None` if the curvature vanishes on the way. Each call finds the roots of a polynomial.
    pub fn turn_from_frenet(&self, t: f64) -> Option<f64> {
        let t = clamp_parameter(t);
        let bend = bend_polynomial(&self.twist.curve().preimage_polynomial().normalized());
        let roots = bend.complex_roots();
        let nearest = roots.iter().map(|root| root.re.clamp(0.0, t));
        if nearest.chain([0.0]).any(|t| bend.evaluate(t).magnitude() <= 100.0 * NOISE) {
            return None;
        }
        // The roots count the whole turns, and the values give the digits.
        let rough: f64 = roots.iter().map(|root| (1.0 - root.finv() * t).arg()).sum();
        let rest = bend.evaluate(t) * bend.evaluate(0.0).conj() * Complex64::cis(-rough);
        Some(rough + rest.arg() - self.twist.up_to(t))
    }
}

impl MovingFrame for ExactRmf {
    fn state(&self, t: f64) -> FrameState {
        let t = clamp_parameter(t);
        turned_state(self.twist.curve().view(), t, self.start_angle - self.twist.up_to(t), 0.0)
    }
}

/// The torsion of a PH curve as two fractions: `τ σ = a / σ + b / ρ` (Farouki 2002, eq. 16).
///
/// The first is the twist of the Euler-Rodrigues frame, and the second the turn of the Frenet
/// frame against that. The split is explicit, so it holds even where `σ` and `ρ` share a root.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TorsionSplit {
    /// The speed `σ`.
    pub speed: Bernstein<f64>,
    /// The polynomial with `|r′ × r″|² = σ² ρ`.
    pub rho: Bernstein<f64>,
    /// The numerator over the speed.
    pub a: Bernstein<f64>,
    /// The numerator over `ρ`.
    pub b: Bernstein<f64>,
    /// `(r′ × r″) · r‴`, which is `a ρ + b σ`.
    pub triple_product: Bernstein<f64>,
}

impl TorsionSplit {
    /// The polynomials of `curve`.
    ///
    /// # Errors
    ///
    /// If the cube of the curve's size overflows.
    pub fn new<P: Preimage>(curve: &PhCurve<P>) -> Result<Self, Error> {
        let preimage = curve.preimage_polynomial().map(P::to_spatial);
        let (speed, bend) = (curve.speed_polynomial(), bend_polynomial(&preimage));
        let rho = Shape::new(&curve.to_spatial()).rho_polynomial();
        let a = &twist_polynomial(&preimage) * 2.0;
        let b = bend.wronskian(|left, right| -4.0 * (left.conj() * right).im);
        let triple_product = &(&a * &rho) + &(&b * &speed);
        check_polynomial("triple product", &triple_product)?;
        Ok(Self { speed, rho, a, b, triple_product })
    }
}

/// The polynomial `W = n + i m`. The Frenet normal lies `−arg W` from the Euler-Rodrigues one.
pub(crate) fn bend_polynomial(preimage: &Bernstein<Quaternion>) -> Bernstein<Complex64> {
    let curve = SpatialCurve::new_unchecked(DVec3::ZERO, preimage.coefficients());
    Shape::new(&curve).proportionality_polynomial()
}
