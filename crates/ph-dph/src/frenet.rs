//! The true Frenet frame of a double PH curve.

use ph_bezier::{DVec3, Quaternion};
use ph_frames::{Frame, FrameState, MovingFrame, RationalFrame};
use ph_numerics::clamp_parameter;

/// A Frenet frame that is rational between inflections and makes a half turn about the tangent at
/// each, from [`DphCurve::frenet_frame`](crate::DphCurve::frenet_frame).
///
/// It takes no cross product, so it stays accurate as the curvature vanishes. At an inflection
/// itself it has its limit from before.
#[derive(Clone, Debug, PartialEq)]
pub struct RationalFrenet {
    smooth: RationalFrame,
    inflections: Vec<f64>,
}

impl RationalFrenet {
    pub(crate) fn new(smooth: RationalFrame, inflections: Vec<f64>) -> Self {
        Self { smooth, inflections }
    }

    /// The frame at parameter `t`, which is clamped to `[0, 1]`.
    pub fn frame(&self, t: f64) -> Frame {
        let t = clamp_parameter(t);
        let smooth = self.smooth.frame(t);
        let flips = self.inflections.partition_point(|&inflection| inflection < t);
        if flips % 2 == 0 {
            smooth
        } else {
            Frame::from_unit(Quaternion::from(smooth) * Quaternion::I)
        }
    }

    /// The angular velocity at parameter `t`, in the world's axes and in radians per unit of the
    /// parameter. It leaves out the half turns.
    pub fn angular_velocity(&self, t: f64) -> DVec3 {
        self.smooth.angular_velocity(t)
    }
}

impl MovingFrame for RationalFrenet {
    fn state(&self, t: f64) -> FrameState {
        FrameState::new(self.frame(t), self.angular_velocity(t))
    }
}
