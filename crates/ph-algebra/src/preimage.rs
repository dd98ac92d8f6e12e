//! Numbers whose squares are vectors.

use std::fmt::Debug;

use crate::{Coefficient, Complex64, DQuat, DVec2, DVec3, Number, Point, Quaternion, Vector};

/// A number whose square is a vector: [`Complex64`] in the plane, [`Quaternion`] in space.
///
/// The length of the square is `a.dot(a)`, with no square root. Many numbers share a square. They
/// differ by a right factor, the *gauge*: ±1 in the plane and `exp(i φ)` in space.
///
/// This trait is sealed.
pub trait Preimage: Number {
    /// [`DVec2`] or [`DVec3`].
    type Vector: Vector + Point<Preimage = Self>;
    /// An anticlockwise angle in radians in the plane, a [`DQuat`] in space.
    type Rotation: Copy + Debug;

    /// The right factor that negates a square.
    const REVERSAL: Self;

    /// The star product: the symmetric bilinear map with `a.star(a) == a.square()`.
    ///
    /// It is `a b` in the plane and `(a i b* + b i a*) / 2` in space (Šír and Jüttler 2007, eq. 2.7).
    fn star(self, other: Self) -> Self::Vector;

    /// The vector `w²` in the plane, or `A i A*` in space.
    #[inline]
    fn square(self) -> Self::Vector {
        self.star(self)
    }

    /// The principal number with the given square, accurate in every direction.
    ///
    /// In space it is the pure quaternion along the bisector of `vector` and +x; along -x it is a
    /// multiple of `k`. To avoid the jump there, follow it with [`aligned_with`](Self::aligned_with).
    fn root(vector: Self::Vector) -> Self;

    /// The gauge factor `g` that brings `self * g` nearest to `target`; one in a tie.
    fn gauge_towards(self, target: Self) -> Self;

    /// Of the numbers with the same square as this, the nearest to `target`.
    #[inline]
    fn aligned_with(self, target: Self) -> Self {
        self * self.gauge_towards(target)
    }

    /// The left factor that rotates a square; `None` for a zero or non-finite rotation.
    fn from_rotation(rotation: Self::Rotation) -> Option<Self>;

    /// `vector`, rotated and scaled as this left factor rotates and scales a square.
    fn transform(self, vector: Self::Vector) -> Self::Vector;

    /// The number whose square has the opposite y coordinate.
    fn mirrored(self) -> Self;

    /// The quaternion with the same square. A planar one becomes a rotation about +z.
    fn to_spatial(self) -> Quaternion;

    /// Half the curvature times the squared speed, for a pre-image with this value and derivative.
    /// It is signed in the plane.
    #[doc(hidden)]
    fn turning(self, derivative: Self) -> f64;

    /// `vector` as a number: `x + i y`, or a pure quaternion.
    #[doc(hidden)]
    fn from_vector(vector: Self::Vector) -> Self;

    /// The `x` for which `a.star(self)` is the vector part of `a * x`, whatever `a`.
    #[doc(hidden)]
    fn to_star_factor(self) -> Self;

    /// The inverse of [`to_star_factor`](Self::to_star_factor).
    #[doc(hidden)]
    fn from_star_factor(factor: Self) -> Self;
}

/// The root of a finite vector whose length overflows.
#[cold]
fn huge_root<P: Preimage>(vector: P::Vector) -> P {
    P::root(vector / 16.0) * 4.0
}

impl Preimage for Complex64 {
    type Vector = DVec2;
    type Rotation = f64;

    const REVERSAL: Self = Self::I;

    #[inline]
    fn star(self, other: Self) -> DVec2 {
        let product = self * other;
        DVec2::new(product.re, product.im)
    }

    #[inline]
    fn root(vector: DVec2) -> Self {
        // The larger part has no cancellation, and gives the smaller by division.
        let larger = (0.5 * vector.magnitude() + 0.5 * vector.x.abs()).sqrt();
        if larger == 0.0 {
            return Self::ZERO;
        }
        if larger == f64::INFINITY && vector.is_finite() {
            return huge_root(vector);
        }
        let smaller = 0.5 * vector.y / larger;
        if vector.x >= 0.0 {
            Self::new(larger, smaller)
        } else {
            Self::new(smaller.abs(), if vector.y < 0.0 { -larger } else { larger })
        }
    }

    #[inline]
    fn gauge_towards(self, target: Self) -> Self {
        Self::new(if self.dot(target) < 0.0 { -1.0 } else { 1.0 }, 0.0)
    }

    fn from_rotation(angle: f64) -> Option<Self> {
        angle.is_finite().then(|| Self::cis(0.5 * angle))
    }

    #[inline]
    fn transform(self, vector: DVec2) -> DVec2 {
        self.square().rotate(vector)
    }

    #[inline]
    fn mirrored(self) -> Self {
        self.conj()
    }

    #[inline]
    fn to_spatial(self) -> Quaternion {
        Quaternion::from_wxyz(self.re, 0.0, 0.0, self.im)
    }

    #[inline]
    fn turning(self, derivative: Self) -> f64 {
        (self.conj() * derivative).im
    }

    #[inline]
    fn from_vector(vector: DVec2) -> Self {
        Self::new(vector.x, vector.y)
    }

    #[inline]
    fn to_star_factor(self) -> Self {
        self
    }

    #[inline]
    fn from_star_factor(factor: Self) -> Self {
        factor
    }
}

impl Preimage for Quaternion {
    type Vector = DVec3;
    type Rotation = DQuat;

    const REVERSAL: Self = Self::K;

    #[inline]
    fn star(self, other: Self) -> DVec3 {
        (self * other.to_star_factor()).vector()
    }

    #[inline]
    fn root(vector: DVec3) -> Self {
        // The bisector is the planar root, taken in the plane of the vector and the x axis.
        let across = DVec2::new(vector.y, vector.z);
        let width = across.magnitude();
        if width == f64::INFINITY && vector.is_finite() {
            return huge_root(vector);
        }
        let planar = Complex64::root(DVec2::new(vector.x, width));
        let across = across.unit().unwrap_or(DVec2::Y) * planar.im;
        Self::from_wxyz(0.0, planar.re, across.x, across.y)
    }

    #[inline]
    fn gauge_towards(self, target: Self) -> Self {
        let overlap = self.conjugate() * target;
        Complex64::new(overlap.w, overlap.x).unit().map_or(Self::ONE, Self::from)
    }

    fn from_rotation(rotation: DQuat) -> Option<Self> {
        Self::from(rotation).unit()
    }

    #[inline]
    fn transform(self, vector: DVec3) -> DVec3 {
        (self * Self::from_vector(vector) * self.conjugate()).vector()
    }

    #[inline]
    fn mirrored(self) -> Self {
        Self::from_wxyz(self.w, -self.x, self.y, -self.z)
    }

    #[inline]
    fn to_spatial(self) -> Self {
        self
    }

    #[inline]
    fn turning(self, derivative: Self) -> f64 {
        let rates = self.conjugate() * derivative;
        DVec2::new(rates.y, rates.z).magnitude()
    }

    #[inline]
    fn from_vector(vector: DVec3) -> Self {
        Self::from_parts(0.0, vector)
    }

    /// `i A*`.
    #[inline]
    fn to_star_factor(self) -> Self {
        Self::from_wxyz(self.x, self.w, self.z, -self.y)
    }

    #[inline]
    fn from_star_factor(factor: Self) -> Self {
        Self::from_wxyz(factor.x, factor.w, -factor.z, factor.y)
    }
}
