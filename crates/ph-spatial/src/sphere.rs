//! Maps onto the unit sphere, and their inverses.

use ph_bezier::{Coefficient, Complex64, DVec3, HopfPair, Preimage, Quaternion};

/// The point of the complex plane under a direction, seen from the pole +x: `(y + i z) / (1 − x)`
/// (Giannelli 2010, eq. C.3.1). `None` at the pole, and for a zero or non-finite vector.
///
/// ```
/// use ph_spatial::{DVec3, inverse_stereographic, stereographic};
///
/// let direction = DVec3::new(0.6, 0.0, 0.8);
/// let point = stereographic(direction).unwrap();
/// assert!(inverse_stereographic(point).distance(direction) < 1e-15);
/// ```
pub fn stereographic(direction: impl Into<DVec3>) -> Option<Complex64> {
    // The quotient α / β of any root has no cancellation near the pole.
    let HopfPair { alpha, beta } = Quaternion::root(direction.into().unit()?).into();
    Some(alpha * beta.unit()?.conj() / beta.magnitude()).filter(|point| point.is_finite())
}

/// The unit vector over a point of the complex plane (Giannelli 2010, eq. C.3.2). A point that is
/// not finite gives the pole +x.
pub fn inverse_stereographic(point: Complex64) -> DVec3 {
    let root = Quaternion::from(HopfPair::new(point, Complex64::ONE));
    root.unit().map_or(DVec3::X, Preimage::square)
}

/// The generalized stereographic projection, from homogeneous coordinates `[p₀, p₁, p₂, p₃]` to
/// `[x₀, x₁, x₂, x₃]` with `x₁² + x₂² + x₃² = x₀²` (Farouki and Han, section 6).
///
/// It is `A i A*` in other letters: `[x₀, x₁, x₂, x₃]` is the speed, then z, y and x. It is
/// plain arithmetic, and passes a NaN through.
pub fn generalized_stereographic(point: [f64; 4]) -> [f64; 4] {
    let root = from_projective(point);
    let square = root.square();
    [root.dot(root), square.z, square.y, square.x]
}

/// The quaternion that [`generalized_stereographic`] squares: `p₂ + p₁ i + p₃ j + p₀ k`.
pub fn from_projective([p0, p1, p2, p3]: [f64; 4]) -> Quaternion {
    Quaternion::from_wxyz(p2, p1, p3, p0)
}

/// The inverse of [`from_projective`].
pub fn to_projective(quaternion: Quaternion) -> [f64; 4] {
    [quaternion.z, quaternion.x, quaternion.w, quaternion.y]
}

/// Two orthonormal quaternions whose combinations are all those with a square along `direction`:
/// a line of projective space. `None` for a zero or non-finite vector.
pub fn preimage_line(direction: impl Into<DVec3>) -> Option<[Quaternion; 2]> {
    let root = Quaternion::root(direction.into().unit()?);
    Some([root, root * Quaternion::I])
}
