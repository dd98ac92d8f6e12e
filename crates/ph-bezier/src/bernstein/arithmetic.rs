//! Sums and products of Bernstein polynomials.

use std::ops::{Add, Mul, Neg, Sub};

use super::{Bernstein, slice};
use crate::Coefficient;

impl<T: Coefficient> Bernstein<T> {
    /// The product under any bilinear map of coefficients, such as a dot, cross or star product.
    #[inline]
    pub fn product<U: Coefficient, V: Coefficient>(
        &self,
        other: &Bernstein<U>,
        multiply: impl Fn(T, U) -> V,
    ) -> Bernstein<V> {
        let (a, b) = (self.coefficients(), other.coefficients());
        Bernstein::new(
            (0..a.len() + b.len() - 1).map(|k| slice::product_coefficient(a, b, k, &multiply)),
        )
    }

    /// Raises both polynomials to one degree and applies `f` to each pair of coefficients.
    pub fn zip_with<U: Coefficient, V: Coefficient>(
        &self,
        other: &Bernstein<U>,
        f: impl Fn(T, U) -> V,
    ) -> Bernstein<V> {
        let (a, b) = (self.elevated(other.degree()), other.elevated(self.degree()));
        Bernstein::new(a.coefficients().iter().zip(b.coefficients()).map(|(&a, &b)| f(a, b)))
    }
}

impl<T: Coefficient> Add for &Bernstein<T> {
    type Output = Bernstein<T>;

    fn add(self, other: Self) -> Bernstein<T> {
        self.zip_with(other, T::add)
    }
}

impl<T: Coefficient> Sub for &Bernstein<T> {
    type Output = Bernstein<T>;

    fn sub(self, other: Self) -> Bernstein<T> {
        self.zip_with(other, T::sub)
    }
}

impl<T: Coefficient> Neg for &Bernstein<T> {
    type Output = Bernstein<T>;

    fn neg(self) -> Bernstein<T> {
        self.map(T::neg)
    }
}

impl<T: Coefficient> Mul<f64> for &Bernstein<T> {
    type Output = Bernstein<T>;

    fn mul(self, factor: f64) -> Bernstein<T> {
        self.map(|c| c * factor)
    }
}

impl<T: Coefficient + Mul<U, Output = T>, U: Coefficient> Mul<&Bernstein<U>> for &Bernstein<T> {
    type Output = Bernstein<T>;

    fn mul(self, other: &Bernstein<U>) -> Bernstein<T> {
        self.product(other, |a, b| a * b)
    }
}
