//! Arc length and position as power series about the middle of a curve.

use super::inverse::invert;
use crate::bernstein::slice;
use crate::{Coefficient, Preimage};

/// The number of terms of a curve of degree 9, the highest that has tuned kernels.
pub const MAX_TERMS: usize = 10;
/// The number of terms of a quintic, which has kernels of its own.
pub const QUINTIC_TERMS: usize = 6;

/// A polynomial in `u = 2t − 1`, for Horner's rule. Unused terms are zero.
#[derive(Clone, Copy, Debug)]
pub struct Centred<T> {
    /// The coefficients, from the constant one up.
    pub terms: [T; MAX_TERMS],
    /// How many of them are used.
    pub count: usize,
}

impl<T: Coefficient> Centred<T> {
    /// The integral from `t = 0` of the pre-image times itself; `None` above degree 9.
    #[inline(always)]
    pub fn integral<P: Preimage>(preimage: &[P], multiply: impl Fn(P, P) -> T) -> Option<Self> {
        Some(match *preimage {
            [a] => Self::integral_of([a], multiply),
            [a, b] => Self::integral_of([a, b], multiply),
            [a, b, c] => Self::integral_of([a, b, c], multiply),
            [a, b, c, d] => Self::integral_of([a, b, c, d], multiply),
            [a, b, c, d, e] => Self::integral_of([a, b, c, d, e], multiply),
            _ => return None,
        })
    }

    #[inline(always)]
    fn integral_of<P: Preimage, const N: usize>(
        mut power: [P; N],
        multiply: impl Fn(P, P) -> T,
    ) -> Self {
        slice::to_centred_power(&mut power);
        let mut terms = [T::ZERO; MAX_TERMS];
        for i in 0..N {
            for j in i..N {
                // dt = du / 2, and a mixed product occurs twice.
                let weight = if i == j { 0.5 } else { 1.0 } / (i + j + 1) as f64;
                terms[i + j + 1] = terms[i + j + 1] + multiply(power[i], power[j]) * weight;
            }
        }
        terms[0] = terms[1..2 * N].iter().rev().fold(T::ZERO, |sum, &term| term - sum);
        Self { terms, count: 2 * N }
    }
}

impl Centred<f64> {
    /// The share of the curve's length that lies before a parameter; `None` above degree 9.
    #[inline(always)]
    pub fn fraction_of_length<P: Preimage>(preimage: &[P]) -> Option<Self> {
        let Self { terms, count } = Self::integral(preimage, P::dot)?;
        let scale = 0.5 / terms.iter().skip(1).step_by(2).sum::<f64>();
        Some(Self { terms: terms.map(|term| term * scale), count })
    }

    /// The `t` at which this share of the length is `fraction`, starting from `guess`.
    #[inline(always)]
    pub fn invert(&self, fraction: f64, guess: f64) -> f64 {
        if self.count <= QUINTIC_TERMS {
            invert(fraction, guess, |t| self.derivatives::<QUINTIC_TERMS>(t))
        } else {
            invert(fraction, guess, |t| self.derivatives::<MAX_TERMS>(t))
        }
    }

    /// The value and two derivatives with respect to `t`, from the first `N` terms.
    #[inline(always)]
    pub fn derivatives<const N: usize>(&self, t: f64) -> [f64; 3] {
        let u = 2.0 * t - 1.0;
        let mut half_bend = self.terms[N - 1];
        let linear = half_bend * u + self.terms[N - 2];
        let (mut value, mut slope) = (linear * u + self.terms[N - 3], half_bend * u + linear);
        for &term in self.terms[..N - 3].iter().rev() {
            half_bend = half_bend * u + slope;
            slope = slope * u + value;
            value = value * u + term;
        }
        [value, 2.0 * slope, 8.0 * half_bend]
    }
}
