//! The orientation that every kind of frame gives.

use ph_bezier::{Coefficient, Preimage};

use crate::{DQuat, DVec3, Error, Quaternion};

/// Directions closer than this many radians are too near parallel to fix a frame.
const PARALLEL: f64 = 1e-8;

/// A right-handed orthonormal frame: a unit quaternion with named axes.
///
/// Its +X is the tangent, +Y the normal and +Z the binormal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame(Quaternion);

impl Frame {
    /// The world's own axes.
    pub const IDENTITY: Self = Self(Quaternion::ONE);

    /// The frame with this tangent whose normal is nearest to `normal`. Lengths do not matter.
    ///
    /// # Errors
    ///
    /// If a vector is zero or not finite, or the two are parallel.
    pub fn new(tangent: impl Into<DVec3>, normal: impl Into<DVec3>) -> Result<Self, Error> {
        Self::level(tangent)?.with_normal(normal)
    }

    /// The frame with this tangent whose binormal is nearest to +Z, so that its normal is level
    /// and points left. For a tangent within 1e-8 radians of vertical the normal is +Y.
    ///
    /// # Errors
    ///
    /// If `tangent` is zero or not finite.
    pub fn level(tangent: impl Into<DVec3>) -> Result<Self, Error> {
        Ok(Self(Quaternion::root(direction("tangent", tangent.into())?)).levelled())
    }

    /// For a quaternion known to have norm one.
    #[doc(hidden)]
    #[inline]
    pub fn from_unit(rotation: Quaternion) -> Self {
        Self(rotation)
    }

    /// The rotation from the world's axes to the frame's.
    #[inline]
    pub fn rotation(self) -> DQuat {
        self.0.into()
    }

    /// The +X axis.
    #[inline]
    pub fn tangent(self) -> DVec3 {
        self.0.square()
    }

    /// The +Y axis.
    #[inline]
    pub fn normal(self) -> DVec3 {
        self.rotation() * DVec3::Y
    }

    /// The +Z axis.
    #[inline]
    pub fn binormal(self) -> DVec3 {
        self.rotation() * DVec3::Z
    }

    /// The frame turned about its tangent, from the normal towards the binormal, in radians.
    #[inline]
    pub fn turned(self, angle: f64) -> Self {
        Self(self.0 * Quaternion::from_phase(0.5 * angle))
    }

    /// The turn about the tangent, from -π to π, that brings this frame nearest to `other`.
    pub fn twist_to(self, other: Self) -> f64 {
        let half = self.0.gauge_towards(other.with_sign_of(self).0);
        2.0 * half.x.atan2(half.w)
    }

    /// The frame turned about its tangent so that its normal is nearest to `normal`.
    ///
    /// # Errors
    ///
    /// If `normal` is zero, not finite, or along the tangent.
    pub fn with_normal(self, normal: impl Into<DVec3>) -> Result<Self, Error> {
        let normal = normal.into();
        self.facing(direction("normal", normal)?)
            .ok_or(Error::NormalAlongTangent { normal, tangent: self.tangent() })
    }

    /// The frame turned about its tangent to be [`level`](Self::level).
    pub fn levelled(self) -> Self {
        self.facing(DVec3::Z.cross(self.tangent()))
            .or_else(|| self.facing(DVec3::Y))
            .unwrap_or(self)
            .with_sign_of(Self::IDENTITY)
    }

    /// The same frame, with the sign of its quaternion chosen to lie nearer to that of `other`.
    #[inline]
    pub fn with_sign_of(self, other: Self) -> Self {
        if self.0.dot(other.0) < 0.0 { Self(-self.0) } else { self }
    }

    fn facing(self, normal: DVec3) -> Option<Self> {
        let (y, z) = (normal.dot(self.normal()), normal.dot(self.binormal()));
        (y.hypot(z) > PARALLEL).then(|| self.turned(z.atan2(y)))
    }
}

impl From<Frame> for DQuat {
    fn from(frame: Frame) -> Self {
        frame.rotation()
    }
}

impl From<Frame> for Quaternion {
    fn from(frame: Frame) -> Self {
        frame.0
    }
}

fn direction(name: &'static str, value: DVec3) -> Result<DVec3, Error> {
    value.unit().ok_or(Error::InvalidDirection { name, value })
}
