//! The rotation-minimizing frame, as the Euler-Rodrigues frame with its twist taken out.

use ph_bezier::internal::{CurveView, clamp_parameter};
use ph_bezier::{Preimage, Vector, integrate};

use crate::rational::check_regular;
use crate::{DVec3, Error, Frame, PhCurve, Quaternion, SpatialCurve};

/// The rotation-minimizing frame of a curve: the one that never turns about the tangent.
///
/// It is accurate to 1e-12, and regular on straight lines and at inflections.
#[derive(Clone, Debug, PartialEq)]
pub struct Rmf {
    curve: SpatialCurve,
    /// The angle from the Euler-Rodrigues frame at `t = 0`.
    start_angle: f64,
}

impl Rmf {
    /// The frame whose normal at the start of `curve` is nearest to `start_normal`.
    ///
    /// # Errors
    ///
    /// If the normal is zero, not finite or along the tangent, or the curve has a cusp.
    pub fn new<P: Preimage>(
        curve: &PhCurve<P>,
        start_normal: impl Into<DVec3>,
    ) -> Result<Self, Error> {
        let curve = curve.to_spatial();
        check_regular(&curve)?;
        let erf = turned_erf(curve.view(), 0.0, 0.0);
        Ok(Self { start_angle: erf.twist_to(erf.with_normal(start_normal)?), curve })
    }

    /// The frame at parameter `t`, which is clamped to `[0, 1]`.
    pub fn frame(&self, t: f64) -> Frame {
        let (curve, t) = (self.curve.view(), clamp_parameter(t));
        turned_erf(curve, t, self.start_angle - erf_twist(curve, 0.0, t))
    }
}

/// The Euler-Rodrigues frame at `t`, turned about the tangent by `angle`.
#[inline]
pub fn turned_erf<P: Preimage>(curve: CurveView<'_, P>, t: f64, angle: f64) -> Frame {
    Frame::from_unit(curve.unit_value(t).to_spatial()).turned(angle)
}

/// The angle through which the Euler-Rodrigues frame turns about the tangent between two
/// parameters: the integral of `2h / σ` (Farouki and Moon 2018, eq. 12).
///
/// The integrand has only the speed in its denominator, so inflections do not affect it.
pub fn erf_twist<P: Preimage>(curve: CurveView<'_, P>, start: f64, end: f64) -> f64 {
    if is_planar::<P::Vector>() {
        return 0.0;
    }
    let rate = |t: f64| {
        let value: Quaternion = curve.value(t).to_spatial();
        let speed = value.dot(value);
        if speed > 0.0 {
            2.0 * (value.conjugate() * curve.slope(t).to_spatial()).x / speed
        } else {
            0.0
        }
    };
    integrate(rate, start, end, 1e-13, 0.0).value
}

fn is_planar<V: Vector>() -> bool {
    V::DIMENSION == 2
}
