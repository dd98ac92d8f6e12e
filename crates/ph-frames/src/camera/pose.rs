//! Where a camera is, and where it looks.

use std::f64::consts::FRAC_PI_2;

use ph_bezier::{Coefficient, Preimage};
use ph_numerics::{check_direction, check_finite};

use crate::{DQuat, DVec3, Error, Frame, Quaternion};

/// Takes +X to +Y, +Y to +Z and +Z to +X.
const CYCLE: Quaternion = Quaternion::from_wxyz(0.5, 0.5, 0.5, 0.5);

/// The position and rotation of a camera, which looks along its -Z with its +Y up.
///
/// Its +Z, +X and +Y are the +X, normal and binormal of a directed [`Frame`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CameraPose {
    position: DVec3,
    directed: Frame,
}

impl CameraPose {
    /// The camera at `position` whose axes are the world's, turned by `rotation`.
    ///
    /// # Errors
    ///
    /// If a value is not finite, or the rotation is zero.
    pub fn new(position: impl Into<DVec3>, rotation: impl Into<DQuat>) -> Result<Self, Error> {
        let position = check_finite("camera position", position.into())?;
        let rotation = Quaternion::from_rotation(rotation.into()).and_then(Coefficient::unit);
        let rotation = rotation.ok_or(ph_bezier::Error::InvalidRotation)?;
        Ok(Self::from_directed(position, Frame::from_unit(rotation * CYCLE.conjugate())))
    }

    /// The camera at `position` that looks at `target`, with its up direction nearest to `up`.
    ///
    /// # Errors
    ///
    /// If a value is not finite, the two points coincide, or `up` is zero or along the line of
    /// sight.
    pub fn looking_at(
        position: impl Into<DVec3>,
        target: impl Into<DVec3>,
        up: impl Into<DVec3>,
    ) -> Result<Self, Error> {
        let position = check_finite("camera position", position.into())?;
        let target = check_finite("target", target.into())?;
        let sight = check_direction("line of sight", position - target)?;
        Ok(Self::from_directed(position, Self::upright_frame(sight, up.into())?))
    }

    /// For a finite position.
    #[doc(hidden)]
    pub fn from_directed(position: DVec3, directed: Frame) -> Self {
        Self { position, directed }
    }

    /// The directed frame along a unit `sight` whose binormal is nearest to `up`.
    pub(crate) fn upright_frame(sight: DVec3, up: DVec3) -> Result<Frame, Error> {
        Ok(across_sight(sight, "up direction", up)?.turned(-FRAC_PI_2))
    }

    /// The position.
    pub fn position(self) -> DVec3 {
        self.position
    }

    /// The rotation from the world's axes to the camera's.
    pub fn rotation(self) -> DQuat {
        (Quaternion::from(self.directed) * CYCLE).into()
    }

    /// The direction of view, which is the camera's -Z.
    pub fn forward(self) -> DVec3 {
        -self.directed.tangent()
    }

    /// The top of the picture, which is the camera's +Y.
    pub fn up(self) -> DVec3 {
        self.directed.binormal()
    }

    /// The right of the picture, which is the camera's +X.
    pub fn right(self) -> DVec3 {
        self.directed.normal()
    }

    /// The same pose, with the sign of its quaternion chosen to lie nearer to that of `other`.
    ///
    /// `q` and `-q` are one rotation, but a player that blends neighbouring poses needs the nearer.
    ///
    /// ```
    /// use ph_frames::{CameraPose, DQuat};
    ///
    /// let before = CameraPose::new([0.0; 3], DQuat::IDENTITY)?;
    /// let after = CameraPose::new([1.0, 0.0, 0.0], -DQuat::from_rotation_y(0.1))?;
    /// assert!(after.rotation().w < -0.99 && after.with_sign_of(before).rotation().w > 0.99);
    /// # Ok::<(), ph_frames::Error>(())
    /// ```
    #[must_use]
    pub fn with_sign_of(self, other: Self) -> Self {
        Self { directed: self.directed.with_sign_of(other.directed), ..self }
    }

    /// The same orientation as a directed frame, whose +X points from the target to the camera.
    pub fn directed_frame(self) -> Frame {
        self.directed
    }
}

/// The directed frame along a unit `sight` whose normal is nearest to the argument `name`.
pub(crate) fn across_sight(sight: DVec3, name: &'static str, value: DVec3) -> Result<Frame, Error> {
    let frame = Frame::along(sight).facing(check_direction(name, value)?);
    frame.ok_or(Error::AlongSight { name, value, sight })
}
