//! The Euler-Rodrigues frame, from which the other frames of a PH curve are turned.
//!
//! All of it comes from `A* A′ = σ′/2 + h i + m j + n k`, where `σ = |A|²` is the speed.

use ph_bezier::internal::CurveView;
use ph_bezier::{Coefficient, Preimage};
use ph_numerics::integrate;

use crate::rmf::gauss;
use crate::{Bernstein, DVec3, Frame, FrameState, Quaternion};

/// Below this, a product of polynomials with coefficients up to one is rounding.
pub(crate) const NOISE: f64 = 1e-14;
/// The error allowed in the twist of one segment, in radians: a tenth of what a frame promises.
const TWIST_TOLERANCE: f64 = 1e-13;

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
    if P::Vector::DIMENSION == 2 {
        return 0.0;
    }
    twist_within(curve, start, end, TWIST_TOLERANCE)
}

/// The same angle by a fixed rule, or where that is not exact by adaptive quadrature to `tolerance`.
pub(crate) fn twist_within<P: Preimage>(
    curve: CurveView<'_, P>,
    start: f64,
    end: f64,
    tolerance: f64,
) -> f64 {
    gauss::twist(curve.preimage, start, end)
        .unwrap_or_else(|| integrate(|t| erf_spin(curve, t).x, start, end, tolerance, 0.0).value)
}

/// The angular velocity in the frame's own axes, `2 (h, m, n) / σ`; zero at a cusp.
#[inline]
pub(crate) fn erf_spin<P: Preimage>(curve: CurveView<'_, P>, t: f64) -> DVec3 {
    let value: Quaternion = curve.value(t).to_spatial();
    let speed = value.dot(value);
    if speed > 0.0 {
        2.0 * (value.conjugate() * curve.slope(t).to_spatial()).vector() / speed
    } else {
        DVec3::ZERO
    }
}

pub(crate) fn erf_state(curve: CurveView<'_, Quaternion>, t: f64) -> FrameState {
    let frame = turned_erf(curve, t, 0.0);
    FrameState::new(frame, frame.rotation() * erf_spin(curve, t))
}

/// The frame `angle` away from the Euler-Rodrigues frame, whose own twist has the given rate.
pub(crate) fn turned_state(
    curve: CurveView<'_, Quaternion>,
    t: f64,
    angle: f64,
    twist_rate: f64,
) -> FrameState {
    let erf = turned_erf(curve, t, 0.0);
    FrameState::new(erf.turned(angle), erf.rotation() * erf_spin(curve, t).with_x(twist_rate))
}

/// The polynomial `h` (Farouki and Moon 2018, eqs. 9 and 16).
pub(crate) fn twist_polynomial(preimage: &Bernstein<Quaternion>) -> Bernstein<f64> {
    preimage.wronskian(|a, b| (a.conjugate() * b).x)
}

/// Where a polynomial changes sign inside `(0, 1)`, leaving out values below 1e-14.
pub fn sign_changes(polynomial: &Bernstein<f64>) -> Vec<f64> {
    let bounds: Vec<f64> = [&[0.0], &polynomial.roots()[..], &[1.0]].concat();
    let (mut changes, mut last) = (Vec::new(), 0.0);
    for span in bounds.windows(2).filter(|span| span[0] < span[1]) {
        let value = polynomial.evaluate(0.5 * (span[0] + span[1]));
        if value.abs() > NOISE {
            changes.extend((value * last < 0.0).then_some(span[0]));
            last = value;
        }
    }
    changes
}
