//! The Frenet frame, whose normal points to the centre of curvature.

use super::{Guide, Jet, SmoothCurve};
use crate::{DVec3, Error, Frame, FrameState, MovingFrame};

/// The Frenet frame of any smooth curve (Giannelli 2010, eqs. 1.2.1 to 1.2.5).
///
/// There is none where the curvature vanishes, and it flips there. On a planar curve its binormal
/// is +Z in a left turn and -Z in a right one. Each frame is found on its own, so use
/// [`Frame::with_sign_of`] to keep a run of quaternions from changing sign.
///
/// As a [`MovingFrame`] it always answers: with its limit at an inflection, and with the
/// [level](Frame::level) frame on a straight line.
///
/// ```
/// use ph_frames::{Bezier, DVec3, Frenet};
///
/// let s_bend = Bezier::new([[0.0, 0.0], [1.0, -1.0], [2.0, 1.0], [3.0, 0.0]])?;
/// let frenet = Frenet::new(&s_bend)?;
/// assert!(frenet.frame(0.2).is_some_and(|frame| frame.binormal().distance(DVec3::Z) < 1e-14));
/// assert_eq!(frenet.frame(0.5), None);
/// # Ok::<(), ph_frames::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Frenet<C> {
    guide: Guide<C>,
}

impl<C: SmoothCurve + Clone> Frenet<C> {
    /// The frame of `curve`.
    ///
    /// # Errors
    ///
    /// If the curve has a cusp, or is not finite.
    pub fn new(curve: &C) -> Result<Self, Error> {
        Ok(Self { guide: Guide::new(curve.clone(), None)? })
    }

    /// The frame at parameter `t`; `None` where the curvature vanishes.
    pub fn frame(&self, t: f64) -> Option<Frame> {
        self.guide.jet(t).frenet().map(|state| state.frame)
    }

    /// The angular velocity at parameter `t`, in the world's axes and in radians per unit of the
    /// parameter; `None` where the curvature vanishes.
    pub fn angular_velocity(&self, t: f64) -> Option<DVec3> {
        self.guide.jet(t).frenet().map(|state| state.angular_velocity)
    }

    /// The curvature at parameter `t`, which is never negative.
    pub fn curvature(&self, t: f64) -> f64 {
        self.guide.jet(t).curvature()
    }

    /// The torsion at parameter `t`; `None` where the curvature vanishes.
    pub fn torsion(&self, t: f64) -> Option<f64> {
        self.guide.jet(t).torsion()
    }

    /// The angular velocity per unit length at parameter `t`, whose length is the total curvature;
    /// `None` where the curvature vanishes.
    pub fn darboux_vector(&self, t: f64) -> Option<DVec3> {
        let jet = self.guide.jet(t);
        jet.frenet().map(|state| state.angular_velocity / jet.length)
    }
}

impl<C: SmoothCurve> MovingFrame for Frenet<C> {
    fn state(&self, t: f64) -> FrameState {
        self.guide.jet(t).frenet_or_limit()
    }
}

impl Jet {
    /// The Frenet normal, or its limit at an inflection; `None` on a straight stretch.
    pub fn frenet_normal(&self) -> Option<DVec3> {
        self.departure().map(|direction| direction * self.side)
    }

    pub(super) fn curvature(&self) -> f64 {
        self.swing().length() / self.length
    }

    pub(super) fn torsion(&self) -> Option<f64> {
        self.frenet().map(|state| state.twist_rate() / self.length)
    }

    pub(super) fn frenet(&self) -> Option<FrameState> {
        let frame = Frame::along(self.axis).facing(self.across(self.first)?)?;
        let swing = self.swing();
        let twist_rate = frame.binormal().dot(self.second) / swing.length();
        Some(FrameState::new(frame, swing + self.axis * twist_rate))
    }

    pub(super) fn frenet_or_limit(&self) -> FrameState {
        self.frenet().unwrap_or_else(|| self.still(self.frenet_normal()))
    }

    /// The frame with this normal, or else the level one, which is taken not to twist.
    pub(super) fn still(&self, normal: Option<DVec3>) -> FrameState {
        let any = Frame::along(self.axis);
        let frame = normal.and_then(|normal| any.facing(normal)).unwrap_or_else(|| any.levelled());
        FrameState::new(frame, self.swing())
    }
}
