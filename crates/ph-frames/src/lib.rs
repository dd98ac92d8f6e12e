//! Orientations along one Pythagorean-hodograph (PH) curve, and the surfaces that they sweep.
//!
//! Every kind of frame gives a [`Frame`]: a right-handed rotation whose +X axis is the tangent, or
//! for a camera the line from its target. For frames along a whole path, use `ph-spline`.
//!
//! ```
//! use ph_frames::{DVec3, Quaternion, Rmf, SpatialCurve};
//!
//! let curve = SpatialCurve::new(DVec3::ZERO, [Quaternion::ONE, Quaternion::J, Quaternion::K])?;
//! let frame = Rmf::new(&curve, DVec3::Y)?.frame(0.5);
//! assert!(frame.tangent().distance(curve.tangent(0.5)) < 1e-14);
//! # Ok::<(), ph_frames::Error>(())
//! ```
//!
//! # Which frame
//!
//! | You want | Use | Curve | Mind that |
//! | --- | --- | --- | --- |
//! | No twist about the tangent; the usual choice | [`Rmf`] | PH | The end normal is not yours to choose |
//! | The same in closed form | [`ExactRmf`] | PH | It is slower to build |
//! | The same on another kind of curve | [`IntegratedRmf`] | Any | |
//! | Given normals at both ends, or a loop that closes | [`MinimalTwist`] | PH | It twists, evenly |
//! | The same, rational, for CAD | [`RationalMinimalTwist`] | PH | It comes in pieces |
//! | No twist, and rational | [`RrmfCurve`], [`RrmfHermite`] | Its own | Often there is no solution |
//! | Any rational frame, as for a round pipe | [`RationalFrame::euler_rodrigues`] | PH | It twists freely |
//! | A vehicle that stays level | [`Upright`] | Any | It spins at a vertical tangent |
//! | The normal towards the centre of curvature | [`Frenet`] | Any | It flips at an inflection; a line has none |
//! | A camera on a given path that never rolls | [`Rmdf`] | Any | The horizon drifts |
//! | A camera between two poses that never rolls | [`CameraMotion`] | Its own | Sometimes there is no solution |
//! | Polar curvature and torsion about a target | [`DirectedFrenet`] | Any | Radial motion has none |
//!
//! "Its own" means that the construction makes the curve as well as the frame.
//! "Any" is a [`SmoothCurve`]: a PH, P, trigonometric or Bézier curve, or one of your own. Planar
//! curves lie in z = 0. Each frame is a [`MovingFrame`], which has an angular velocity and can carry
//! a [`Profile`] to make a [`SweptSurface`].
//!
//! # When there is no solution
//!
//! A construction that has no solution returns an empty list or `None`, not an error. Then split
//! the span, or keep the end frames and accept some twist:
//!
//! ```
//! use ph_frames::{DVec3, Frame, SpatialHermite, RationalMinimalTwist, RrmfCurve};
//!
//! let (start, end) = (DVec3::ZERO, DVec3::X);
//! let (from, to) = (Frame::level([1.0, 1.0, 0.0])?, Frame::level([1.0, 1.0, 0.2])?);
//! assert!(RrmfCurve::between_poses(start, from, end, to)?.is_empty());
//!
//! let curve = SpatialHermite::new(start, from.tangent(), end, to.tangent())?.quintic()?;
//! let frames = RationalMinimalTwist::new(&curve, from.normal(), to.normal())?;
//! assert!(frames.frame(1.0).twist_to(to).abs() < 1e-12);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Conventions
//!
//! `t` is a parameter, clamped to `[0, 1]`. Angles are in radians, and a twist is positive from the
//! normal towards the binormal. Angular velocities are in the world's axes, per unit of `t`. A
//! [`CameraPose`] looks along its -Z with +Y up.
//!
//! # Features
//!
//! - `mint`: constructors accept `mint` points and vectors.

mod camera;
mod erf;
mod error;
mod facing;
mod frame;
mod lanes;
mod minimal_twist;
mod rational;
mod rmf;
mod rrmf;
mod signs;
mod smooth;
mod surface;

pub use camera::distance::DistanceBlend;
pub use camera::pose::CameraPose;
pub use camera::{CameraMotion, CameraOptions, Pacing};
pub use error::Error;
pub use frame::{Frame, FrameState, MovingFrame};
pub use minimal_twist::MinimalTwist;
pub use minimal_twist::piece::{CurveEnd, TwistPiece};
pub use minimal_twist::piecewise::RationalMinimalTwist;
pub use ph_bezier::{
    Bernstein, Bezier, Complex64, DQuat, DVec2, DVec3, Error as CurveError, HopfPair,
    InvalidArgument, PhCurve, PlanarCurve, Preimage, Quaternion, RationalBezier, Requirement,
    SpatialCurve, Vector, glam,
};
pub use ph_spatial::{Measure, PCurve, SpatialHermite, TrigCurve};
pub use rational::RationalFrame;
pub use rmf::Rmf;
pub use rmf::exact::{ExactRmf, TorsionSplit};
pub use rmf::twist::{ErfTwist, TwistPole};
pub use rrmf::RrmfCurve;
pub use rrmf::hermite::RrmfHermite;
pub use rrmf::turning::TurningRate;
pub use smooth::SmoothCurve;
pub use smooth::directed::{DirectedFrenet, Rmdf, anti_hodograph};
pub use smooth::frenet::Frenet;
pub use smooth::transport::IntegratedRmf;
pub use smooth::upright::Upright;
pub use surface::patch::{RationalPatch, WeightedPoint};
pub use surface::{Profile, SweptSurface};

/// What the higher crates of this family share. It carries no promise of stability.
#[doc(hidden)]
pub mod internal {
    pub use crate::erf::{erf_twist, sign_changes, turned_erf};
    pub use crate::facing::Facing;
    pub use crate::minimal_twist::least_twist;
    pub use crate::rmf::march::March;
    pub use crate::signs::carry_signs;
    pub use crate::smooth::Jet;
    pub use crate::smooth::sightline::{Sight, Sightline};
    pub use crate::surface::patch::weighted_point;
}
