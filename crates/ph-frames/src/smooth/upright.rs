//! The frame that keeps an up direction.

use ph_numerics::check_direction;

use super::{Guide, Jet, SmoothCurve};
use crate::frame::{PARALLEL, angular_velocity_method};
use crate::{DVec3, Error, Frame, FrameState, MovingFrame};

/// The frame whose binormal is as near as can be to an up direction, so that its normal is level
/// and points left. It suits vehicles, roads and rails, which do not bank.
///
/// Where the tangent is within 1e-8 radians of vertical, the frame is the one that the curve has
/// just after, or at its end just before. So it spins by half a turn as a loop passes the
/// vertical. A straight vertical curve has the [level](Frame::level) frame. Use
/// [`Frame::with_sign_of`] to keep a run of quaternions from changing sign.
#[derive(Clone, Debug, PartialEq)]
pub struct Upright<C> {
    guide: Guide<C>,
    up: DVec3,
}

impl<C: SmoothCurve + Clone> Upright<C> {
    /// The frame of `curve` that keeps `up`, of any length.
    ///
    /// # Errors
    ///
    /// If `up` is zero or not finite, or the curve has a cusp or is not finite.
    pub fn new(curve: &C, up: impl Into<DVec3>) -> Result<Self, Error> {
        let up = check_direction("up direction", up.into())?;
        Ok(Self { guide: Guide::new(curve.clone(), None)?, up })
    }

    /// The frame at parameter `t`, which is clamped to `[0, 1]`.
    pub fn frame(&self, t: f64) -> Frame {
        self.state(t).frame
    }

    angular_velocity_method!();
}

impl<C: SmoothCurve> MovingFrame for Upright<C> {
    fn state(&self, t: f64) -> FrameState {
        let jet = self.guide.jet(t);
        let still = jet.still(jet.upright_normal(self.up));
        let left = self.up.cross(jet.axis).length();
        if left <= PARALLEL {
            return still;
        }
        let tangent_rate = jet.swing().cross(jet.axis);
        FrameState::from_rates(still.frame, tangent_rate, self.up.cross(tangent_rate) / left)
    }
}

impl Jet {
    /// The level unit normal for a unit `up`, or its limit; `None` on a straight vertical stretch.
    pub fn upright_normal(&self, up: DVec3) -> Option<DVec3> {
        let left = up.cross(self.axis);
        if left.length() > PARALLEL { Some(left) } else { self.departure().map(|v| up.cross(v)) }
            .map(DVec3::normalize)
    }
}
