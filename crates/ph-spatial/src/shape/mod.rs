//! The geometry that only a curve in space has.

mod degenerate;
mod energy;
mod helix;
mod indicatrix;

use ph_bezier::internal::bernstein;
use ph_bezier::{
    Bernstein, Coefficient, Complex64, DVec2, DVec3, HopfPair, Preimage, Quaternion, SpatialCurve,
};
use ph_numerics::clamp_parameter;

pub use degenerate::CommonFactor;
pub(crate) use energy::integrate_energy;
pub use helix::{Helix, HelixKind};
pub use indicatrix::from_indicatrix;

/// Questions about a curve in space: how it turns and twists, and whether it is special.
///
/// It only borrows the curve, so it costs nothing to make. A `tolerance` is relative to the size of
/// the curve, and 1e-10 suits a curve that is exact but for rounding.
///
/// ```
/// use ph_spatial::{Quaternion, Shape, SpatialCurve};
///
/// let cubic = SpatialCurve::new([0.0; 3], [Quaternion::ONE, Quaternion::from_wxyz(1.0, 1.0, 1.0, 0.0)])?;
/// let shape = Shape::new(&cubic);
/// assert!(shape.plane_normal(1e-10).is_none());
/// // Every PH cubic is a helix, so its curvature and torsion keep one ratio.
/// let pitch = shape.helix(1e-10).unwrap().pitch_angle;
/// assert!((shape.curvature(0.3) / shape.torsion(0.3) - pitch.tan()).abs() < 1e-12);
/// # Ok::<(), ph_spatial::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shape<'a> {
    curve: &'a SpatialCurve,
}

/// The least value of a function along a curve.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Minimum {
    /// The parameter at which it is reached.
    pub t: f64,
    /// The value there.
    pub value: f64,
}

/// The rounding error of a rate of the pre-image, relative to its terms.
const NOISE: f64 = 32.0 * f64::EPSILON;

impl<'a> Shape<'a> {
    /// The shape of `curve`.
    pub fn new(curve: &'a SpatialCurve) -> Self {
        Self { curve }
    }

    /// The curvature at parameter `t`, as [`SpatialCurve::curvature`] gives it.
    pub fn curvature(&self, t: f64) -> f64 {
        self.curve.curvature(t)
    }

    /// The torsion at parameter `t`, positive for a right-handed screw. It is taken as zero where
    /// the curvature or the speed vanishes.
    pub fn torsion(&self, t: f64) -> f64 {
        self.angular_velocity(t).x
    }

    /// The length of the Darboux vector, `√(κ² + τ²)`, at parameter `t`.
    pub fn total_curvature(&self, t: f64) -> f64 {
        self.curvature(t).hypot(self.torsion(t))
    }

    /// The angular velocity of the Frenet frame per unit distance, `τ t + κ b`, at parameter `t`.
    /// It is taken as zero where the speed vanishes.
    pub fn darboux_vector(&self, t: f64) -> DVec3 {
        self.curve.view().unit_value(clamp_parameter(t)).transform(self.angular_velocity(t))
    }

    /// The Darboux vector in the axes of the Euler-Rodrigues frame.
    fn angular_velocity(&self, t: f64) -> DVec3 {
        let (t, preimage) = (clamp_parameter(t), self.curve.preimage());
        let value = bernstein::evaluate(preimage, t);
        let norm = value.magnitude();
        let rate = |order: usize| {
            value.conjugate() / norm * bernstein::derivative(preimage, order, t) / norm
        };
        let (first, second) = (rate(1), rate(2));
        let (bend, bend_rate) = (DVec2::new(first.y, first.z), DVec2::new(second.y, second.z));
        // The twist of that frame, plus the rate at which the binormal turns within it.
        let twist = 2.0 * first.x * bend.length_squared() + bend.perp_dot(bend_rate);
        let size = 1.0 + first.magnitude() + second.magnitude();
        let noise = NOISE * size * (bend.length() * size + bend_rate.length());
        // Near a stop the value has cancelled, and the bend of a line is then more than rounding.
        let cancellation = preimage.iter().map(|c| c.magnitude()).fold(0.0, f64::max) / norm;
        let is_bent = bend.length() > NOISE * cancellation * (1.0 + first.magnitude());
        let torsion =
            if is_bent && twist.abs() > noise { twist / bend.length_squared() } else { 0.0 };
        let velocity = DVec3::new(torsion, 2.0 * bend.x, 2.0 * bend.y) / norm / norm;
        if velocity.is_finite() { velocity } else { DVec3::ZERO }
    }

    /// Where the speed is least. A value near zero means a cusp or a tight turn.
    pub fn least_speed(&self) -> Minimum {
        let stationary = self.curve.speed_polynomial().derivative().roots();
        let at = |t: f64| Minimum { t, value: self.curve.speed(t) };
        let others = stationary.iter().chain(&[1.0]).map(|&t| at(t));
        others.fold(at(0.0), |least, next| if next.value < least.value { next } else { least })
    }

    /// The proportionality polynomial `W = α β′ − α′ β` of the pre-image's [`HopfPair`], which is
    /// zero for a line. The curvature is `2 |W| / σ²`, where `σ` is the speed (Giannelli 2010,
    /// section 4.3).
    pub fn proportionality_polynomial(&self) -> Bernstein<Complex64> {
        self.curve.preimage_polynomial().wronskian(wedge)
    }

    /// The polynomial `ρ = 4 |W|²`, for which `|r′ × r″|² = σ² ρ` (Farouki and Han, section 4).
    pub fn rho_polynomial(&self) -> Bernstein<f64> {
        // Terms that overflow would cancel to NaN, so the size comes last.
        let bend = self.proportionality_polynomial();
        let (size, unit) = (2.0 * bend.max_magnitude(), bend.normalized());
        unit.product(&unit, Coefficient::dot).map(|c| c * size * size)
    }

    /// The pre-image scaled to size one.
    fn unit_preimage(&self) -> Bernstein<Quaternion> {
        self.curve.preimage_polynomial().normalized()
    }
}

/// `α β̃ − α̃ β`, which is zero when the two quaternions have squares of one direction.
pub fn wedge(a: Quaternion, b: Quaternion) -> Complex64 {
    let (a, b) = (HopfPair::from(a), HopfPair::from(b));
    a.alpha * b.beta - b.alpha * a.beta
}

/// The square of a pre-image.
pub(crate) fn hodograph(preimage: &Bernstein<Quaternion>) -> Bernstein<DVec3> {
    preimage.product(preimage, Preimage::star)
}
