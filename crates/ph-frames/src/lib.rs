//! Orientations along a Pythagorean-hodograph curve.
//!
//! Every kind of frame gives a [`Frame`]: a right-handed rotation whose +X axis is the tangent.
//!
//! ```
//! use ph_frames::{DVec3, Quaternion, Rmf, SpatialCurve};
//!
//! let curve = SpatialCurve::new(DVec3::ZERO, [Quaternion::ONE, Quaternion::J, Quaternion::K])?;
//! let frame = Rmf::new(&curve, DVec3::Y)?.frame(0.5);
//! assert!(frame.tangent().distance(curve.tangent(0.5)) < 1e-14);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | Frame | Use it for |
//! | --- | --- |
//! | [`Rmf`], rotation-minimizing | Motion and sweeps with no twist about the tangent |
//! | [`RationalFrame`], Euler-Rodrigues | An exact rational frame, where twist does not matter |

mod camera;
mod erf;
mod error;
mod frame;
mod rational;
mod rmf;
mod smooth;

pub use camera::pose::CameraPose;
pub use error::Error;
pub use frame::{Frame, FrameState, MovingFrame};
pub use ph_bezier::{
    Bernstein, Bezier, Complex64, DQuat, DVec2, DVec3, PhCurve, PlanarCurve, Quaternion,
    RationalBezier, SpatialCurve,
};
pub use ph_spatial::{Measure, PCurve};
pub use rational::RationalFrame;
pub use rmf::Rmf;
pub use rmf::exact::{ExactRmf, TorsionSplit};
pub use rmf::twist::{ErfTwist, TwistPole};
pub use smooth::SmoothCurve;
pub use smooth::directed::{DirectedFrenet, Rmdf, anti_hodograph};
pub use smooth::frenet::Frenet;
pub use smooth::transport::IntegratedRmf;
pub use smooth::upright::Upright;

/// What the higher crates of this family share. It carries no promise of stability.
#[doc(hidden)]
pub mod internal {
    pub use crate::erf::{erf_twist, turned_erf};
    pub use crate::error::direction;
    pub use crate::rmf::march::March;
    pub use crate::smooth::Jet;
}
