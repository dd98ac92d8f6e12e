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

    /// `multiply(p, p′)` for an antisymmetric bilinear map. The leading terms cancel, and the
    /// result has its true degree, which is two less than twice this one's.
    pub fn wronskian<U: Coefficient>(&self, multiply: impl Fn(T, T) -> U) -> Bernstein<U> {
        let all_but_last = self.coefficients()[..self.degree()].iter().copied();
        Self::new(all_but_last).product(&self.derivative(), multiply)
    }

    /// The polynomial scaled so that its largest coefficient has norm one; zero stays zero.
    pub fn normalized(&self) -> Self {
        let size = self.max_magnitude();
        self.map(|c| if size > 0.0 { c / size } else { c })
    }

    /// Raises both polynomials to one degree and applies `f` to each pair of coefficients.
    pub fn zip_with<U: Coefficient, V: Coefficient>(
        &self,
        other: &Bernstein<U>,
        f: impl Fn(T, U) -> V,
    ) -> Bernstein<V> {
        let (a, b) = (self.raised_to(other.degree()), other.raised_to(self.degree()));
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
