//! Frames whose +X axis points from a target to the curve.

use ph_bezier::{Coefficient, Vector};
use ph_numerics::check_finite;

use super::transport::Transport;
use super::{Guide, SmoothCurve};
use crate::camera::pose::across_sight;
use crate::frame::angular_velocity_method;
use crate::{Bezier, CameraPose, DVec3, Error, Frame, FrameState, MovingFrame};

/// The rotation-minimizing directed frame: it follows a target, and never rolls about the line of
/// sight (Giannelli 2010, section 2.3).
///
/// Its +X points from the target to the curve. It is accurate to about 1e-12, and regular where
/// the curve heads straight for the target. Around a loop it generally comes back rolled. On a P
/// curve it may be rational; see [`RationalFrame`](crate::RationalFrame).
///
/// ```
/// use ph_frames::{Bezier, DVec3, Rmdf};
///
/// let dolly = Bezier::new([[4.0, 0.0, 1.0], [4.0, 4.0, 3.0], [0.0, 4.0, 2.0]])?;
/// let camera = Rmdf::with_start_up(&dolly, DVec3::ZERO, DVec3::Z)?.camera_pose(0.5);
/// assert!(camera.forward().distance(-camera.position().normalize()) < 1e-14);
/// # Ok::<(), ph_frames::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Rmdf<C> {
    pub(super) transport: Transport<C>,
}

impl<C: SmoothCurve + Clone> Rmdf<C> {
    /// The frame about `target` whose normal at the start of `curve` is nearest to `start_normal`.
    ///
    /// To carry on along another curve, give that the last normal of this one.
    ///
    /// # Errors
    ///
    /// If the curve meets the target or is not smooth, a value is not finite, or the normal is zero
    /// or along the line of sight.
    pub fn new(
        curve: &C,
        target: impl Into<DVec3>,
        start_normal: impl Into<DVec3>,
    ) -> Result<Self, Error> {
        let guide = Guide::new(curve.clone(), Some(target.into()))?;
        let start = across_sight(guide.jet(0.0).axis, "start normal", start_normal.into())?;
        Ok(Self { transport: Transport::new(guide, start)? })
    }

    /// The frame whose first binormal, which is a camera's up direction, is nearest to `up`.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn with_start_up(
        curve: &C,
        target: impl Into<DVec3>,
        up: impl Into<DVec3>,
    ) -> Result<Self, Error> {
        let guide = Guide::new(curve.clone(), Some(target.into()))?;
        let start = CameraPose::upright_frame(guide.jet(0.0).axis, up.into())?;
        Ok(Self { transport: Transport::new(guide, start)? })
    }

    /// The frame at parameter `t`, which is clamped to `[0, 1]`.
    pub fn frame(&self, t: f64) -> Frame {
        self.transport.frame(t)
    }

    angular_velocity_method!();

    /// The camera at parameter `t`, which looks at the target.
    pub fn camera_pose(&self, t: f64) -> CameraPose {
        let curve = &self.transport.guide.curve;
        let position = curve.spatial_derivative(0, ph_numerics::clamp_parameter(t));
        CameraPose::from_directed(position, self.frame(t))
    }
}

impl<C: SmoothCurve> MovingFrame for Rmdf<C> {
    fn state(&self, t: f64) -> FrameState {
        self.transport.state(t)
    }
}

/// The directed Frenet frame: +X points from a target to the curve, and the normal points the way
/// that this axis moves (Giannelli 2010, eqs. 2.1.3 to 2.1.6).
///
/// It is the [`Frenet`](crate::Frenet) frame of the [`anti_hodograph`], and like that it takes
/// limits as a [`MovingFrame`]. There is none where the curve heads straight to or from the target.
#[derive(Clone, Debug, PartialEq)]
pub struct DirectedFrenet<C> {
    guide: Guide<C>,
}

impl<C: SmoothCurve + Clone> DirectedFrenet<C> {
    /// The frame of `curve` about `target`.
    ///
    /// # Errors
    ///
    /// If the curve meets the target, or a value is not finite.
    pub fn new(curve: &C, target: impl Into<DVec3>) -> Result<Self, Error> {
        Ok(Self { guide: Guide::new(curve.clone(), Some(target.into()))? })
    }

    /// The frame at parameter `t`; `None` where the motion is radial.
    pub fn frame(&self, t: f64) -> Option<Frame> {
        self.guide.jet(t).frenet().map(|state| state.frame)
    }

    /// The angular velocity at parameter `t`, in the world's axes and in radians per unit of the
    /// parameter; `None` where the motion is radial.
    pub fn angular_velocity(&self, t: f64) -> Option<DVec3> {
        self.guide.jet(t).frenet().map(|state| state.angular_velocity)
    }

    /// The distance from the target at parameter `t`.
    pub fn polar_distance(&self, t: f64) -> f64 {
        self.guide.value(t).magnitude()
    }

    /// `|r × r′| / |r|³` at parameter `t`, where `r` is measured from the target. Like the polar
    /// torsion, it grows with the pace of the parameter.
    pub fn polar_curvature(&self, t: f64) -> f64 {
        self.guide.jet(t).curvature()
    }

    /// `(r × r′) · r″ / |r × r′|²` at parameter `t`; `None` where the motion is radial.
    pub fn polar_torsion(&self, t: f64) -> Option<f64> {
        self.guide.jet(t).torsion()
    }

    /// The angular velocity per unit length of the curve; `None` where the motion is radial.
    pub fn polar_darboux_vector(&self, t: f64) -> Option<DVec3> {
        Some(self.angular_velocity(t)? / self.guide.derivative(1, t).magnitude())
    }
}

impl<C: SmoothCurve> MovingFrame for DirectedFrenet<C> {
    fn state(&self, t: f64) -> FrameState {
        self.guide.jet(t).frenet_or_limit()
    }
}

/// The curve from the origin whose derivative is the vector from `target` to `curve` (Giannelli
/// 2010, section 2.2). Its adapted frames are the directed frames of `curve`.
///
/// # Errors
///
/// If the target is not finite, or the result's degree or size is too great.
pub fn anti_hodograph<V: Vector>(
    curve: &Bezier<V>,
    target: impl Into<DVec3>,
) -> Result<Bezier<DVec3>, Error> {
    let target = check_finite("target", target.into())?;
    let integral = curve.polynomial().map(|point| point.to_spatial() - target).antiderivative();
    Ok(Bezier::new(integral.coefficients().iter().copied())?)
}
