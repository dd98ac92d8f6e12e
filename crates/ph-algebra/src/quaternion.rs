//! Quaternions of any norm.

use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::{Coefficient, Complex64, DQuat, DVec3, Preimage};

/// The quaternion `w + x i + y j + z k`, of any norm.
///
/// glam's [`DQuat`] is for rotations and assumes norm one; the two convert with [`From`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Quaternion {
    /// The scalar part.
    pub w: f64,
    /// The coefficient of `i`.
    pub x: f64,
    /// The coefficient of `j`.
    pub y: f64,
    /// The coefficient of `k`.
    pub z: f64,
}

impl Quaternion {
    /// Zero.
    pub const ZERO: Self = Self::from_wxyz(0.0, 0.0, 0.0, 0.0);
    /// One.
    pub const ONE: Self = Self::from_wxyz(1.0, 0.0, 0.0, 0.0);
    /// The imaginary unit along x.
    pub const I: Self = Self::from_wxyz(0.0, 1.0, 0.0, 0.0);
    /// The imaginary unit along y.
    pub const J: Self = Self::from_wxyz(0.0, 0.0, 1.0, 0.0);
    /// The imaginary unit along z.
    pub const K: Self = Self::from_wxyz(0.0, 0.0, 0.0, 1.0);

    /// The quaternion `w + x i + y j + z k`.
    #[inline]
    pub const fn from_wxyz(w: f64, x: f64, y: f64, z: f64) -> Self {
        Self { w, x, y, z }
    }

    /// The quaternion with the given scalar and vector parts.
    #[inline]
    pub const fn from_parts(scalar: f64, vector: DVec3) -> Self {
        Self::from_wxyz(scalar, vector.x, vector.y, vector.z)
    }

    /// `exp(i phase)`. As a right factor it leaves [`square`](Preimage::square) unchanged.
    #[inline]
    pub fn from_phase(phase: f64) -> Self {
        Complex64::cis(phase).into()
    }

    /// The solution of `A i A* = vector` with the given phase; all solutions have this form.
    ///
    /// It is [`root`](Preimage::root) times `exp(i phase)` (Farouki and Han, eq. 4).
    #[inline]
    pub fn root_with_phase(vector: DVec3, phase: f64) -> Self {
        Self::root(vector) * Self::from_phase(phase)
    }

    /// The vector part.
    #[inline]
    pub const fn vector(self) -> DVec3 {
        DVec3::new(self.x, self.y, self.z)
    }

    /// The quaternion with its vector part negated.
    #[inline]
    pub const fn conjugate(self) -> Self {
        Self::from_wxyz(self.w, -self.x, -self.y, -self.z)
    }

    /// The inner product of the four components.
    #[inline]
    pub fn dot(self, other: Self) -> f64 {
        Coefficient::dot(self, other)
    }
}

impl From<DQuat> for Quaternion {
    #[inline]
    fn from(q: DQuat) -> Self {
        Self::from_wxyz(q.w, q.x, q.y, q.z)
    }
}

/// Copies the components, without normalising them.
impl From<Quaternion> for DQuat {
    #[inline]
    fn from(q: Quaternion) -> Self {
        Self::from_xyzw(q.x, q.y, q.z, q.w)
    }
}

/// Takes the imaginary unit to `i`. To lift a planar pre-image see [`Preimage::to_spatial`].
impl From<Complex64> for Quaternion {
    #[inline]
    fn from(c: Complex64) -> Self {
        Self::from_wxyz(c.re, c.im, 0.0, 0.0)
    }
}

impl Add for Quaternion {
    type Output = Self;

    #[inline]
    fn add(self, q: Self) -> Self {
        Self::from_wxyz(self.w + q.w, self.x + q.x, self.y + q.y, self.z + q.z)
    }
}

impl Sub for Quaternion {
    type Output = Self;

    #[inline]
    fn sub(self, q: Self) -> Self {
        Self::from_wxyz(self.w - q.w, self.x - q.x, self.y - q.y, self.z - q.z)
    }
}

impl Neg for Quaternion {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::from_wxyz(-self.w, -self.x, -self.y, -self.z)
    }
}

impl Mul for Quaternion {
    type Output = Self;

    #[inline]
    fn mul(self, q: Self) -> Self {
        let Self { w, x, y, z } = self;
        Self::from_wxyz(
            (w * q.w - x * q.x) - (y * q.y + z * q.z),
            (w * q.x + x * q.w) + (y * q.z - z * q.y),
            (w * q.y + y * q.w) + (z * q.x - x * q.z),
            (w * q.z + z * q.w) + (x * q.y - y * q.x),
        )
    }
}

impl Mul<f64> for Quaternion {
    type Output = Self;

    #[inline]
    fn mul(self, k: f64) -> Self {
        Self::from_wxyz(self.w * k, self.x * k, self.y * k, self.z * k)
    }
}

impl Mul<Quaternion> for f64 {
    type Output = Quaternion;

    #[inline]
    fn mul(self, q: Quaternion) -> Quaternion {
        q * self
    }
}

impl Div<f64> for Quaternion {
    type Output = Self;

    #[inline]
    fn div(self, k: f64) -> Self {
        Self::from_wxyz(self.w / k, self.x / k, self.y / k, self.z / k)
    }
}
