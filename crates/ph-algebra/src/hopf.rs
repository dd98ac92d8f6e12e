//! A quaternion as two complex numbers.

use crate::{Complex64, DVec3, Preimage, Quaternion};

/// The quaternion `alpha + k beta` as two complex numbers (Giannelli 2010, eq. 3.3.1).
///
/// ```
/// use ph_algebra::{Complex64, HopfPair, Quaternion};
///
/// let pair = HopfPair::from(Quaternion::from_wxyz(1.0, 2.0, 3.0, 4.0));
/// assert_eq!(pair.alpha, Complex64::new(1.0, 2.0));
/// assert_eq!(pair.beta, Complex64::new(4.0, 3.0));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct HopfPair {
    /// `w + x i`.
    pub alpha: Complex64,
    /// `z + y i`.
    pub beta: Complex64,
}

impl HopfPair {
    /// The pair `(alpha, beta)`.
    #[inline]
    pub const fn new(alpha: Complex64, beta: Complex64) -> Self {
        Self { alpha, beta }
    }

    /// The Hopf map, `(|α|² − |β|², 2 Re αβ*, 2 Im αβ*)`, which equals `A i A*`.
    #[inline]
    pub fn hopf_map(self) -> DVec3 {
        Quaternion::from(self).square()
    }
}

impl From<Quaternion> for HopfPair {
    #[inline]
    fn from(q: Quaternion) -> Self {
        Self::new(Complex64::new(q.w, q.x), Complex64::new(q.z, q.y))
    }
}

impl From<HopfPair> for Quaternion {
    #[inline]
    fn from(HopfPair { alpha, beta }: HopfPair) -> Self {
        Self::from_wxyz(alpha.re, alpha.im, beta.im, beta.re)
    }
}
