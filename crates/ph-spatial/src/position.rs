//! The standard position, which frees a construction from the coordinate axes and from scale.

use std::f64::consts::PI;

use ph_bezier::{Coefficient, Complex64, DVec2, DVec3, Preimage, Quaternion, SpatialCurve};
use ph_numerics::{check_finite, check_nonzero};

use crate::Error;

/// The direction from which the free angles of a construction are measured.
///
/// A vector `d` has a circle of square roots. Angle zero is the one along the bisector of `d` and
/// this axis, so an angle means something only together with its axis.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum PhaseAxis {
    /// A direction taken from the data, so that rotated data give the rotated curve.
    ///
    /// For Hermite data it is the sum of the end derivatives. If they cancel to within a
    /// millionth it is the chord, and if that is zero, the start derivative.
    #[default]
    Data,
    /// A fixed direction, which must not be zero. The curve then depends on how the data lie.
    Fixed(DVec3),
}

impl PhaseAxis {
    /// The x axis, which is the convention of most papers.
    pub const X: Self = Self::Fixed(DVec3::X);
}

/// The solution of `A u A* = vector` with this angle, where `u` is the unit vector along `axis`
/// (Farouki et al. 2008, eq. 10). All solutions have this form. Curves here use `u = i`, for which
/// it is [`Quaternion::root_with_phase`] unless `vector` lies along -x.
///
/// # Errors
///
/// If a value is not finite, or `axis` is zero.
pub fn root_about(
    axis: impl Into<DVec3>,
    vector: impl Into<DVec3>,
    angle: f64,
) -> Result<Quaternion, Error> {
    let vector = check_finite("vector", vector.into())?;
    let size = vector.abs().max_element().max(f64::MIN_POSITIVE);
    let position =
        Position { rotation: Quaternion::ONE, size }.axis(PhaseAxis::Fixed(axis.into()))?;
    let [root] = position.world([root(position.local(vector)) * phase("angle", angle)?]);
    Ok(root * position.rotation.conjugate())
}

/// A component below this share of its vector is rounding.
const ROUNDING: f64 = 1e-14;

/// A rotation and a scale that take the phase axis to +x, the data to size one, and planar data
/// exactly into z = 0 (Šír and Jüttler 2007, definition 3.7).
#[derive(Clone, Copy, Debug)]
pub struct Position {
    /// From local to world coordinates.
    rotation: Quaternion,
    pub size: f64,
}

impl Position {
    /// The position of `vectors`, not all zero. Its axis is the first of `candidates`, which are
    /// about one in size unless they have cancelled, that has not.
    #[inline]
    pub fn from_data(candidates: impl IntoIterator<Item = DVec3>, vectors: &[DVec3]) -> Self {
        let size = vectors.iter().map(|v| v.abs().max_element()).fold(0.0, f64::max);
        let axis = candidates.into_iter().find(|c| c.length_squared() > 1e-12).unwrap_or(DVec3::X);
        let upright = Self { rotation: Quaternion::root(axis.normalize()), size };
        Self { rotation: upright.rotation * upright.roll(vectors), size }
    }

    /// The position with the caller's choice of axis.
    #[inline]
    pub fn axis(self, axis: PhaseAxis) -> Result<Self, Error> {
        let PhaseAxis::Fixed(direction) = axis else { return Ok(self) };
        let direction = check_nonzero("phase axis", direction)? / direction.abs().max_element();
        Ok(Self { rotation: Quaternion::root(direction.normalize()), ..self })
    }

    /// The turn about +x that takes +y to the vector that leaves the axis most clearly.
    #[inline]
    fn roll(&self, vectors: &[DVec3]) -> Quaternion {
        let mut widest = DVec2::ZERO;
        for &vector in vectors.iter().filter(|&&vector| vector != DVec3::ZERO) {
            let local = self.rotation.conjugate().transform(vector / vector.abs().max_element());
            let across = DVec2::new(local.y, local.z) / local.length();
            // The margin keeps rounding from settling the ties of symmetric data.
            if across.length_squared() > 2.7 * widest.length_squared() + ROUNDING * ROUNDING {
                widest = across;
            }
        }
        widest.unit().map_or(Quaternion::ONE, |across| Complex64::root(across).into())
    }

    /// `vector` in local coordinates.
    #[inline]
    pub fn local(&self, vector: DVec3) -> DVec3 {
        let local = self.rotation.conjugate().transform(vector / self.size);
        let noise = ROUNDING * local.abs().max_element();
        if local.z.abs() <= noise { local.with_z(0.0) } else { local }
    }

    /// The world form of a local pre-image.
    #[inline]
    pub fn world<const N: usize>(&self, preimage: [Quaternion; N]) -> [Quaternion; N] {
        let factor = self.rotation * self.size.sqrt();
        preimage.map(|coefficient| factor * coefficient)
    }

    /// The curve from `start` with a local pre-image.
    #[inline]
    pub fn curve<const N: usize>(
        &self,
        start: DVec3,
        preimage: [Quaternion; N],
    ) -> Result<SpatialCurve, Error> {
        Ok(SpatialCurve::new(start, self.world(preimage))?)
    }
}

/// The square root of angle zero. Along -x, where the bisector is undefined, it is the one that
/// stays in the plane z = 0.
#[inline]
pub fn root(vector: DVec3) -> Quaternion {
    let root = Quaternion::root(vector);
    let backward = vector.y.abs().max(vector.z.abs()) <= -1e-10 * vector.x;
    if backward { root.aligned_with(Quaternion::J) } else { root }
}

/// `exp(i angle)`, exact at 0 and π, the angles that keep planar data planar.
#[inline]
pub fn turn(angle: f64) -> Quaternion {
    match angle.abs() {
        0.0 => Quaternion::ONE,
        PI => -Quaternion::ONE,
        _ => Quaternion::from_phase(angle),
    }
}

/// The [`turn`] of an argument that may not be finite.
#[inline]
pub fn phase(name: &'static str, angle: f64) -> Result<Quaternion, Error> {
    Ok(turn(check_finite(name, angle)?))
}

/// The solution of `X ⋆ known = vector` with the parameter `twist` (Šír and Jüttler 2007, eq. 2.10).
#[inline]
pub fn star_quotient(vector: DVec3, known: Quaternion, twist: f64) -> Quaternion {
    let norm = known.magnitude();
    Quaternion::from_parts(twist, vector) * (known / -norm) * Quaternion::I / norm
}
