//! Positions and directions in two or three dimensions.

use crate::{Coefficient, Complex64, DVec2, DVec3, Preimage, Quaternion};

/// [`DVec2`] or [`DVec3`], for code that serves both. This trait is sealed.
pub trait Vector: Coefficient + bytemuck::Pod + Point<Vector = Self> {
    /// The vector in space; a planar one gets z = 0.
    #[inline]
    fn to_spatial(self) -> DVec3 {
        DVec3::from_components(|axis| self.component(axis))
    }
}

impl Vector for DVec2 {}
impl Vector for DVec3 {}

/// What a constructor accepts as a point: a glam vector, an array, a tuple, or a `mint` type.
pub trait Point: Copy {
    /// [`DVec2`] or [`DVec3`].
    type Vector: Vector;
    /// The pre-image of a curve through such points.
    type Preimage: Preimage<Vector = Self::Vector>;

    /// The point's coordinates.
    fn to_vector(self) -> Self::Vector;
}

macro_rules! impl_point {
    ($vector:ty, $preimage:ty: $($point:ty),+) => {$(
        impl Point for $point {
            type Vector = $vector;
            type Preimage = $preimage;

            #[inline]
            fn to_vector(self) -> $vector {
                self.into()
            }
        }
    )+};
}

impl_point!(DVec2, Complex64: DVec2, [f64; 2], (f64, f64));
impl_point!(DVec3, Quaternion: DVec3, [f64; 3], (f64, f64, f64));
#[cfg(feature = "mint")]
impl_point!(DVec2, Complex64: mint::Point2<f64>, mint::Vector2<f64>);
#[cfg(feature = "mint")]
impl_point!(DVec3, Quaternion: mint::Point3<f64>, mint::Vector3<f64>);
