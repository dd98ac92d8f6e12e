//! The rotation-minimizing frame of any smooth curve, by quadrature.

use ph_bezier::Coefficient;
use ph_numerics::{GaussRule, clamp_parameter};

use super::{Guide, SmoothCurve};
use crate::frame::angular_velocity_method;
use crate::{DVec3, Error, Frame, FrameState, MovingFrame, Quaternion};

/// The cosine of the angle that the axis may swing through from one anchor.
const MIN_COSINE: f64 = 0.7;
const MIN_WIDTH: f64 = 1e-14;
const MAX_TRIALS: usize = 50_000;

/// The rotation-minimizing frame of any smooth curve, to about 1e-12 (Giannelli 2010, eq. 1.3.6).
///
/// It is regular on straight lines and at inflections. On a PH curve, [`Rmf`](crate::Rmf) is
/// quicker.
#[derive(Clone, Debug, PartialEq)]
pub struct IntegratedRmf<C> {
    transport: Transport<C>,
}

impl<C: SmoothCurve + Clone> IntegratedRmf<C> {
    /// The frame whose normal at the start of `curve` is nearest to `start_normal`.
    ///
    /// # Errors
    ///
    /// If the normal is zero, not finite or along the tangent, or the curve has a cusp or is not
    /// smooth.
    pub fn new(curve: &C, start_normal: impl Into<DVec3>) -> Result<Self, Error> {
        let guide = Guide::new(curve.clone(), None)?;
        let start = Frame::along(guide.jet(0.0).axis);
        let start = start.with_named_normal("start normal", start_normal.into())?;
        Ok(Self { transport: Transport::new(guide, start)? })
    }

    /// The frame at parameter `t`, which is clamped to `[0, 1]`.
    pub fn frame(&self, t: f64) -> Frame {
        self.transport.frame(t)
    }

    angular_velocity_method!();
}

impl<C: SmoothCurve> MovingFrame for IntegratedRmf<C> {
    fn state(&self, t: f64) -> FrameState {
        self.transport.state(t)
    }
}

/// A frame carried along a guiding vector with no twist about it.
///
/// From an anchor it makes the least rotation to the new axis, and then turns by the area that the
/// axis has swept on the unit sphere. That area is a smooth integral, even where the axis stops.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Transport<C> {
    pub guide: Guide<C>,
    anchors: Vec<Anchor>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Anchor {
    pub t: f64,
    pub frame: Frame,
}

impl Anchor {
    /// Its frame where the unit `axis` has swept this `area`.
    #[inline]
    pub fn carried(self, axis: DVec3, area: f64) -> Frame {
        // The least rotation from +X, to scale. Anchors keep the axis far from −X, where it vanishes.
        let DVec3 { x, y, z } = self.frame.to_local(axis);
        let moved = Quaternion::from(self.frame) * Quaternion::from_wxyz(1.0 + x, 0.0, -z, y);
        moved.unit().map_or(self.frame, Frame::from_unit).turned(area)
    }
}

/// One rule's estimate over a span.
struct Sweep {
    area: f64,
    least_cosine: f64,
    /// How much rounding in the guiding vector may have changed the area.
    noise: f64,
}

impl<C: SmoothCurve> Transport<C> {
    /// Places anchors so that one Gauss rule is accurate from each to the next.
    pub fn new(guide: Guide<C>, start: Frame) -> Result<Self, Error> {
        let mut last = Anchor { t: 0.0, frame: start };
        let mut transport = Self { guide, anchors: vec![last] };
        let mut width: f64 = 0.25;
        for _ in 0..MAX_TRIALS {
            let end = (last.t + width).min(1.0);
            let [rough, fine] = [9, 12].map(|points| transport.sweep(last, end, points));
            let cosine = transport.axis(end).dot(last.frame.tangent()).min(fine.least_cosine);
            if cosine > MIN_COSINE && (rough.area - fine.area).abs() <= 1e-14 + fine.noise {
                if end == 1.0 {
                    return Ok(transport);
                }
                last = Anchor { t: end, frame: transport.carry(last, end, fine.area) };
                transport.anchors.push(last);
                width = (1.5 * width).min(0.25);
            } else if width < MIN_WIDTH {
                return Err(transport.guide.vanishes_at(end));
            } else {
                width *= 0.5;
            }
        }
        Err(Error::NotConverged { t: last.t })
    }

    pub fn frame(&self, t: f64) -> Frame {
        let t = clamp_parameter(t);
        let anchor = self.anchor(t);
        self.carry(anchor, t, self.sweep(anchor, t, 12).area)
    }

    /// The last anchor at or before `t`.
    pub fn anchor(&self, t: f64) -> Anchor {
        self.anchors[self.anchors[1..].partition_point(|anchor| anchor.t <= t)]
    }

    pub fn state(&self, t: f64) -> FrameState {
        FrameState::new(self.frame(t), self.guide.jet(t).swing())
    }

    fn axis(&self, t: f64) -> DVec3 {
        self.guide.value(t).unit().unwrap_or(DVec3::X)
    }

    fn carry(&self, from: Anchor, t: f64, area: f64) -> Frame {
        from.carried(self.axis(t), area)
    }

    fn sweep(&self, from: Anchor, end: f64, points: usize) -> Sweep {
        let (pole, width) = (from.frame.tangent(), end - from.t);
        let mut sweep = Sweep { area: 0.0, least_cosine: 1.0, noise: 0.0 };
        for node in GaussRule::get(points).nodes() {
            let t = from.t + width * node.t;
            let value = self.guide.value(t);
            let length = value.magnitude();
            let (axis, rate) = (value / length, self.guide.derivative(1, t) / length);
            let step = rate * (node.weight * width);
            sweep.area += pole.dot(axis.cross(step)) / (1.0 + pole.dot(axis));
            sweep.least_cosine = sweep.least_cosine.min(pole.dot(axis));
            sweep.noise += 8.0 * f64::EPSILON * step.length() * self.guide.size / length;
        }
        sweep
    }
}
