//! Frames that need only a curve's derivatives, and no PH structure.
//!
//! Each takes its +X axis from a vector that moves with the parameter. That is the derivative for
//! an adapted frame, and the offset from a target for a directed one (Giannelli 2010, chapter 2).

pub mod directed;
pub mod frenet;
pub mod sightline;
pub mod transport;
pub mod upright;

use ph_bezier::internal::CurveView;
use ph_bezier::{Coefficient, Preimage, Vector};
use ph_numerics::{check_finite, clamp_parameter, minimize_scalar};
use ph_spatial::TrigCurve;

use crate::{Bezier, DVec3, Error, PCurve, PhCurve};

/// Any smooth curve on `[0, 1]`, seen in space. A planar one lies in z = 0.
///
/// Implement it to put frames on a curve of your own.
pub trait SmoothCurve {
    /// The derivative at a parameter `t` in `[0, 1]`, of an order from 0, the point, to 3.
    fn spatial_derivative(&self, order: usize, t: f64) -> DVec3;

    /// The vector from `origin` to the point at `t`. Override it if that can keep more digits.
    fn offset_from(&self, origin: DVec3, t: f64) -> DVec3 {
        self.spatial_derivative(0, t) - origin
    }
}

impl<P: Preimage> SmoothCurve for CurveView<'_, P> {
    fn spatial_derivative(&self, order: usize, t: f64) -> DVec3 {
        match order {
            0 => self.point(t),
            1 => self.value(t).square(),
            _ => self.nth_derivative(order, t),
        }
        .to_spatial()
    }

    fn offset_from(&self, origin: DVec3, t: f64) -> DVec3 {
        let from_start = CurveView { start: P::Vector::ZERO, ..*self }.point(t);
        (self.start.to_spatial() - origin) + from_start.to_spatial()
    }
}

impl<P: Preimage> SmoothCurve for PhCurve<P> {
    fn spatial_derivative(&self, order: usize, t: f64) -> DVec3 {
        self.view().spatial_derivative(order, clamp_parameter(t))
    }

    fn offset_from(&self, origin: DVec3, t: f64) -> DVec3 {
        self.view().offset_from(origin, clamp_parameter(t))
    }
}

impl<V: Vector> SmoothCurve for Bezier<V> {
    fn spatial_derivative(&self, order: usize, t: f64) -> DVec3 {
        self.nth_derivative(order, t).to_spatial()
    }

    fn offset_from(&self, origin: DVec3, t: f64) -> DVec3 {
        let offset = |k: usize| self.control_points()[k].to_spatial() - origin;
        ph_bezier::internal::bernstein::evaluate_with(self.degree(), clamp_parameter(t), offset)
    }
}

impl SmoothCurve for PCurve {
    fn spatial_derivative(&self, order: usize, t: f64) -> DVec3 {
        self.nth_derivative(order, t)
    }
}

impl SmoothCurve for TrigCurve {
    fn spatial_derivative(&self, order: usize, t: f64) -> DVec3 {
        self.nth_derivative(order, t)
    }
}

/// A guiding vector this far below its greatest length counts as zero.
const VANISHING: f64 = 1e-10;
const SCAN_STEPS: usize = 32;

/// The vector that a frame's +X axis follows, known not to vanish.
#[derive(Clone, Debug, PartialEq)]
struct Guide<C> {
    curve: C,
    /// The point from which the vector is measured; with none, it is the curve's derivative.
    target: Option<DVec3>,
    /// About its greatest length.
    size: f64,
}

impl<C: SmoothCurve> Guide<C> {
    fn new(curve: C, target: Option<DVec3>) -> Result<Self, Error> {
        let reach = target.map_or(Ok(DVec3::ZERO), |target| check_finite("target", target))?;
        let mut guide = Self { curve, target, size: 0.0 };
        for t in (0..=SCAN_STEPS).map(|k| k as f64 / SCAN_STEPS as f64) {
            check_finite("curve", guide.derivative(1, t))?;
            guide.size = guide.size.max(check_finite("curve", guide.value(t).magnitude())?);
        }
        let least = minimize_scalar(|t| guide.value(t).magnitude(), 0.0, 1.0, SCAN_STEPS);
        if least.value <= VANISHING * guide.size + 2.0 * f64::EPSILON * reach.magnitude() {
            return Err(guide.vanishes_at(least.at));
        }
        Ok(guide)
    }

    fn vanishes_at(&self, t: f64) -> Error {
        // The search leaves stray digits, which would only confuse a message.
        let t = (t * 1e9).round() / 1e9;
        if self.target.is_some() { Error::ThroughTarget { t } } else { Error::Cusp { t } }
    }

    fn value(&self, t: f64) -> DVec3 {
        self.derivative(0, t)
    }

    fn derivative(&self, order: usize, t: f64) -> DVec3 {
        let t = clamp_parameter(t);
        match self.target {
            Some(target) if order == 0 => self.curve.offset_from(target, t),
            Some(_) => self.curve.spatial_derivative(order, t),
            None => self.curve.spatial_derivative(order + 1, t),
        }
    }

    fn jet(&self, t: f64) -> Jet {
        Jet::new([0, 1, 2].map(|order| self.derivative(order, t)), t)
    }
}

/// A guiding vector and its first two derivatives, all over its length.
#[derive(Clone, Copy, Debug)]
pub struct Jet {
    axis: DVec3,
    first: DVec3,
    second: DVec3,
    length: f64,
    /// The side from which a limit is taken: 1 from later parameters, and -1 at the end.
    side: f64,
}

impl Jet {
    /// The tangent of `curve` at `t`. At a cusp it is +X, and does not turn.
    pub fn of_tangent(curve: &impl SmoothCurve, t: f64) -> Self {
        Self::new([1, 2, 3].map(|order| curve.spatial_derivative(order, t)), t)
    }

    fn new(derivatives: [DVec3; 3], t: f64) -> Self {
        let length = derivatives[0].magnitude();
        let scaled = Some(derivatives.map(|v| v / length))
            .filter(|all| all.iter().all(|v| v.length_squared().is_finite()));
        let [axis, first, second] = scaled.unwrap_or([DVec3::X, DVec3::ZERO, DVec3::ZERO]);
        Self { axis, first, second, length, side: if t >= 1.0 { -1.0 } else { 1.0 } }
    }

    /// The angular velocity of the axis alone.
    fn swing(&self) -> DVec3 {
        self.axis.cross(self.first)
    }

    /// The unit vector along the part of `derivative` across the axis, unless that is rounding.
    fn across(&self, derivative: DVec3) -> Option<DVec3> {
        let across = derivative.reject_from_normalized(self.axis);
        let noise = 1e-12 * (1.0 + self.first.length() + self.second.length());
        (across.length() > noise).then(|| across.normalize())
    }

    /// The direction in which the axis is leaving, or at the end has just come from, if either of
    /// the derivatives shows it.
    fn departure(&self) -> Option<DVec3> {
        self.across(self.first * self.side).or_else(|| self.across(self.second))
    }
}
