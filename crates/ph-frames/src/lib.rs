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

mod error;
mod frame;
mod rational;
mod rmf;

pub use error::Error;
pub use frame::Frame;
pub use ph_bezier::{DQuat, DVec3, PhCurve, PlanarCurve, Quaternion, SpatialCurve};
pub use rational::RationalFrame;
pub use rmf::Rmf;

/// What the higher crates of this family share. It carries no promise of stability.
#[doc(hidden)]
pub mod internal {
    pub use crate::rmf::{erf_twist, turned_erf};
}
