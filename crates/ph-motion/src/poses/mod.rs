//! Cameras and rigid bodies in motion.

mod camera_chain;
mod camera_path;
mod cameras;
mod horizon;
mod odometer;
mod rigid_chain;
mod rolling;
mod trials;

pub use camera_chain::{CameraChain, CameraPiece};
pub use camera_path::{CameraPath, CameraSample};
pub use horizon::Spin;
pub use rigid_chain::{BodyPose, RigidChain, RigidPiece};

use crate::Error;

/// Names the piece in which a frame's error arose.
fn in_piece(index: usize) -> impl Fn(ph_frames::Error) -> Error {
    move |source| match source {
        ph_frames::Error::Argument(argument) => Error::Argument(argument),
        source => Error::Piece { index, source },
    }
}
