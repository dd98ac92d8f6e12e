//! The curve that the unit tangent traces on the sphere (Farouki and Han, section 5).

use ph_bezier::{Bernstein, DVec3, Quaternion, RationalBezier, SpatialCurve};
use ph_numerics::{check_finite, check_positive, check_tolerance};

use super::{Shape, hodograph};
use crate::Error;
use crate::recognize::invert_hodograph;

impl Shape<'_> {
    /// The unit tangent as a rational curve on the sphere.
    ///
    /// # Errors
    ///
    /// If the speed vanishes to rounding, other than through a common factor.
    pub fn indicatrix(&self) -> Result<RationalBezier<DVec3>, Error> {
        let quotient = |preimage: &Bernstein<Quaternion>| {
            RationalBezier::from_homogeneous(
                hodograph(preimage),
                preimage.product(preimage, Quaternion::dot),
            )
        };
        let whole = quotient(&self.curve.preimage_polynomial());
        Ok(whole.or_else(|_| quotient(&self.base_curves(1e-12)[0]))?)
    }

    /// Whether two curves have the same tangent at every parameter. Primitive ones then differ
    /// only by a translation and a positive scale (Farouki and Han, proposition 1).
    pub fn has_indicatrix_of(&self, other: &SpatialCurve, tolerance: f64) -> bool {
        let (ours, theirs) = (self.unit_preimage(), Shape::new(other).unit_preimage());
        ours.product(&theirs, super::wedge).max_magnitude() <= tolerance
    }

    /// The two polynomials of least degree whose combinations are, at each parameter, all the
    /// quaternions with a square along the tangent (Farouki and Han, section 6). They are the
    /// primitive pre-image and that times `i`.
    pub fn base_curves(&self, tolerance: f64) -> [Bernstein<Quaternion>; 2] {
        let first = match self.common_factor(tolerance) {
            Some(common) => common.primitive,
            None => crate::linear::lowered(&self.curve.preimage_polynomial(), tolerance),
        };
        let second = first.map(|c| c * Quaternion::I);
        [first, second]
    }
}

/// The PH curve from `start` whose unit tangent is `indicatrix` (Farouki and Han, corollary 1).
/// Its speed is `scale` times the magnitude of the denominator.
///
/// # Errors
///
/// If `indicatrix` leaves the unit sphere by more than `tolerance`, `scale` is not positive, or as
/// for [`recognize`](crate::recognize).
pub fn from_indicatrix(
    indicatrix: &RationalBezier<DVec3>,
    start: impl Into<DVec3>,
    scale: f64,
    tolerance: f64,
) -> Result<SpatialCurve, Error> {
    let start = check_finite("start point", start.into())?;
    check_positive("scale", scale)?;
    let denominator = indicatrix.denominator();
    let size = denominator.max_magnitude().copysign(denominator.evaluate(0.0));
    let (legs, speed) = (indicatrix.numerator().map(|c| c / size), denominator.normalized());
    let excess = &legs.product(&legs, DVec3::dot) - &(&speed * &speed);
    let overflowed = excess.coefficients().iter().any(|c| !c.is_finite());
    let defect = if overflowed { f64::INFINITY } else { 0.5 * excess.max_magnitude() };
    if defect > check_tolerance(tolerance)? {
        return Err(Error::OffSphere { defect, tolerance });
    }
    let preimage = &invert_hodograph(&legs, tolerance)? * (scale.sqrt() * size.abs().sqrt());
    Ok(SpatialCurve::new(start, preimage.coefficients())?)
}
