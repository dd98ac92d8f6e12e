//! What a polynomial's coefficients can be.

use std::fmt::Debug;
use std::ops::{Add, Div, Mul, Neg, Range, Sub};

use crate::sealed::Sealed;
use crate::{Complex64, DVec2, DVec3, Quaternion};

/// Squared norms that have lost no digits to overflow or underflow.
const SAFE_SQUARES: Range<f64> = 1e-280..1e280;

/// An element of a Euclidean vector space: a real, complex or quaternion number, or a vector.
///
/// This trait is sealed.
pub trait Coefficient:
    Sealed
    + Copy
    + Debug
    + Default
    + PartialEq
    + Send
    + Sync
    + 'static
    + Add<Output = Self>
    + Sub<Output = Self>
    + Neg<Output = Self>
    + Mul<f64, Output = Self>
    + Div<f64, Output = Self>
{
    /// The additive identity.
    const ZERO: Self;
    /// The number of real components.
    const DIMENSION: usize;

    /// The real component at `index`, or zero past the last. A scalar part comes first.
    fn component(self, index: usize) -> f64;

    /// The value with the given real components, which are asked for in order.
    fn from_components(component: impl FnMut(usize) -> f64) -> Self;

    /// The Euclidean inner product.
    fn dot(self, other: Self) -> f64;

    /// The Euclidean norm, accurate even where its square would overflow or underflow.
    #[inline]
    fn magnitude(self) -> f64 {
        let squared = self.dot(self);
        if SAFE_SQUARES.contains(&squared) {
            squared.sqrt()
        } else {
            (0..Self::DIMENSION).fold(0.0, |norm, index| self.component(index).hypot(norm))
        }
    }

    /// The value scaled to norm one, unless it is zero or not finite.
    #[inline]
    fn unit(self) -> Option<Self> {
        let squared = self.dot(self);
        if SAFE_SQUARES.contains(&squared) {
            Some(self / squared.sqrt())
        } else {
            extreme_unit(self)
        }
    }

    /// Whether no component is infinite or NaN.
    #[inline]
    fn is_finite(self) -> bool {
        (0..Self::DIMENSION).all(|index| self.component(index).is_finite())
    }
}

/// The norm of a huge value overflows, and that of a subnormal one has few digits.
#[cold]
fn extreme_unit<T: Coefficient>(value: T) -> Option<T> {
    let largest = (0..T::DIMENSION).map(|index| value.component(index).abs()).fold(0.0, f64::max);
    let scaled = T::from_components(|index| value.component(index) / largest);
    scaled.is_finite().then(|| scaled / scaled.magnitude())
}

/// A [`Coefficient`] that can be multiplied and divided: a real, complex or quaternion number.
pub trait Number: Coefficient + Mul<Self, Output = Self> {
    /// The multiplicative identity.
    const ONE: Self;

    /// The value with its imaginary parts negated.
    fn conjugate(self) -> Self;

    /// The multiplicative inverse, which is not finite for zero. The norm must lie between 1e-153
    /// and 1e153, since it is squared.
    #[inline]
    fn inverse(self) -> Self {
        self.conjugate() * self.dot(self).recip()
    }
}

macro_rules! impl_coefficient {
    ($type:ty, $dimension:literal, $first:ident $(, $field:ident)*) => {
        impl Sealed for $type {}

        impl Coefficient for $type {
            const ZERO: Self = Self { $first: 0.0, $($field: 0.0),* };
            const DIMENSION: usize = $dimension;

            #[inline]
            fn component(self, index: usize) -> f64 {
                [self.$first, $(self.$field),*].get(index).copied().unwrap_or(0.0)
            }

            #[inline]
            fn from_components(component: impl FnMut(usize) -> f64) -> Self {
                let [$first, $($field),*] = std::array::from_fn(component);
                Self { $first, $($field),* }
            }

            #[inline]
            fn dot(self, other: Self) -> f64 {
                self.$first * other.$first $(+ self.$field * other.$field)*
            }
        }
    };
}

impl_coefficient!(Complex64, 2, re, im);
impl_coefficient!(DVec2, 2, x, y);
impl_coefficient!(DVec3, 3, x, y, z);
impl_coefficient!(Quaternion, 4, w, x, y, z);

impl Sealed for f64 {}

impl Coefficient for f64 {
    const ZERO: Self = 0.0;
    const DIMENSION: usize = 1;

    #[inline]
    fn component(self, index: usize) -> f64 {
        if index == 0 { self } else { 0.0 }
    }

    #[inline]
    fn from_components(mut component: impl FnMut(usize) -> f64) -> Self {
        component(0)
    }

    #[inline]
    fn dot(self, other: Self) -> f64 {
        self * other
    }

    #[inline]
    fn magnitude(self) -> f64 {
        self.abs()
    }
}

impl Number for f64 {
    const ONE: Self = 1.0;

    #[inline]
    fn conjugate(self) -> Self {
        self
    }

    #[inline]
    fn inverse(self) -> Self {
        self.recip()
    }
}

impl Number for Complex64 {
    const ONE: Self = Self::new(1.0, 0.0);

    #[inline]
    fn conjugate(self) -> Self {
        self.conj()
    }
}

impl Number for Quaternion {
    const ONE: Self = Self::ONE;

    #[inline]
    fn conjugate(self) -> Self {
        self.conjugate()
    }
}
