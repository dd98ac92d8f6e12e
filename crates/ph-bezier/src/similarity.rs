//! The maps that take PH curves to PH curves.

use ph_numerics::{check_finite, check_positive};

use crate::{Coefficient, Error, Point, Preimage};

/// A uniform scaling and a rotation about the origin, followed by a translation.
///
/// ```
/// use ph_bezier::{DVec2, Similarity};
///
/// let map = Similarity::new(2.0, std::f64::consts::FRAC_PI_2, [1.0, 0.0])?;
/// assert!(map.transform_point(DVec2::X).distance(DVec2::new(1.0, 2.0)) < 1e-15);
/// # Ok::<(), ph_bezier::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Similarity<P: Preimage> {
    factor: P,
    translation: P::Vector,
}

impl<P: Preimage> Similarity<P> {
    /// The map that changes nothing.
    pub const IDENTITY: Self = Self { factor: P::ONE, translation: P::Vector::ZERO };

    /// The map with the given parts. The rotation is an angle in radians in the plane, and a
    /// [`DQuat`](crate::DQuat) in space.
    ///
    /// # Errors
    ///
    /// If a part is not finite, the scale is not positive, or the quaternion is zero.
    pub fn new(
        scale: f64,
        rotation: P::Rotation,
        translation: impl Point<Vector = P::Vector, Preimage = P>,
    ) -> Result<Self, Error> {
        let linear = Self::from_scale(scale)?.then(Self::from_rotation(rotation)?)?;
        Ok(Self { factor: linear.factor, ..Self::from_translation(translation)? })
    }

    /// A scaling about the origin.
    ///
    /// # Errors
    ///
    /// If `scale` is not positive and finite.
    pub fn from_scale(scale: f64) -> Result<Self, Error> {
        check_positive("scale", scale)?;
        Ok(Self { factor: P::ONE * scale.sqrt(), ..Self::IDENTITY })
    }

    /// A rotation about the origin.
    ///
    /// # Errors
    ///
    /// If `rotation` is not finite, or is the zero quaternion.
    pub fn from_rotation(rotation: P::Rotation) -> Result<Self, Error> {
        let factor = P::from_rotation(rotation).ok_or(Error::InvalidRotation)?;
        Ok(Self { factor, ..Self::IDENTITY })
    }

    /// A translation.
    ///
    /// # Errors
    ///
    /// If `translation` is not finite.
    pub fn from_translation(
        translation: impl Point<Vector = P::Vector, Preimage = P>,
    ) -> Result<Self, Error> {
        Ok(Self {
            translation: check_finite("translation", translation.to_vector())?,
            ..Self::IDENTITY
        })
    }

    /// This map followed by `next`.
    ///
    /// # Errors
    ///
    /// If the combined scale or translation is beyond the range of `f64`.
    pub fn then(self, next: Self) -> Result<Self, Error> {
        let factor = next.factor * self.factor;
        check_positive("combined scale", factor.dot(factor))?;
        let translation =
            check_finite("combined translation", next.transform_point(self.translation))?;
        Ok(Self { factor, translation })
    }

    /// The factor by which lengths grow.
    pub fn scale(self) -> f64 {
        self.factor.dot(self.factor)
    }

    /// The image of a point.
    #[inline]
    pub fn transform_point(self, point: P::Vector) -> P::Vector {
        self.transform_vector(point) + self.translation
    }

    /// The image of a displacement, which the translation does not affect.
    #[inline]
    pub fn transform_vector(self, vector: P::Vector) -> P::Vector {
        self.factor.transform(vector)
    }

    /// The image of a coefficient of a pre-image.
    #[doc(hidden)]
    #[inline]
    pub fn transform_preimage(self, coefficient: P) -> P {
        self.factor * coefficient
    }
}
