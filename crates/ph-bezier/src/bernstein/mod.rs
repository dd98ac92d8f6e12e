//! Polynomials in the Bernstein basis.

mod arithmetic;
mod real_roots;
pub mod slice;

use ph_numerics::complex_roots;
use smallvec::SmallVec;

use crate::{Coefficient, Complex64};
pub use real_roots::{Roots, RootsIter};
use slice::binomial;

/// Binomial coefficients overflow not far above this degree.
const MAX_ELEVATION: usize = 1000;

/// A polynomial in the Bernstein basis on `[0, 1]`, with real, complex, vector or quaternion
/// coefficients.
///
/// Up to degree 9 it does not allocate. It is plain arithmetic and checks nothing: like `f64` it
/// can overflow and passes a NaN through, but never panics. Its binomial coefficients overflow above
/// degree 1,000.
///
/// ```
/// use ph_bezier::Bernstein;
///
/// let rising = Bernstein::from_power([-0.25, 1.0]); // t − 1/4
/// let falling = Bernstein::new([0.5, -0.5]); // 1/2 − t
/// let roots = (&rising * &falling).roots();
/// assert!((roots[0] - 0.25).abs() < 1e-15 && (roots[1] - 0.5).abs() < 1e-15);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Bernstein<T> {
    coefficients: SmallVec<[T; 10]>,
}

impl<T: Coefficient> Bernstein<T> {
    /// The polynomial with these coefficients. With none, it is zero.
    #[inline]
    pub fn new(coefficients: impl IntoIterator<Item = T>) -> Self {
        let mut coefficients: SmallVec<[T; 10]> = coefficients.into_iter().collect();
        if coefficients.is_empty() {
            coefficients.push(T::ZERO);
        }
        Self { coefficients }
    }

    /// The polynomial of degree 9, which fills the inline storage and so needs no loop.
    #[doc(hidden)]
    #[inline(always)]
    pub fn from_ten(coefficients: [T; 10]) -> Self {
        Self { coefficients: SmallVec::from_buf(coefficients) }
    }

    /// The polynomial with these coefficients of `1, t, t², …`.
    pub fn from_power(coefficients: impl IntoIterator<Item = T>) -> Self {
        let power = Self::new(coefficients);
        let degree = power.degree();
        Self::new((0..=degree).map(|k| {
            (0..=k).fold(T::ZERO, |sum, j| {
                sum + power.coefficients[j] * (binomial(k, j) / binomial(degree, j))
            })
        }))
    }

    /// The coefficients of `1, t, t², …`.
    pub fn to_power(&self) -> Vec<T> {
        let mut power = self.coefficients.to_vec();
        slice::to_power(&mut power);
        power
    }

    /// The Bernstein coefficients; there is at least one.
    #[inline]
    pub fn coefficients(&self) -> &[T] {
        &self.coefficients
    }

    /// The degree of the basis. The polynomial's true degree may be lower.
    #[inline]
    pub fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// The value at `t`, which may lie outside `[0, 1]`.
    #[inline]
    pub fn evaluate(&self, t: f64) -> T {
        slice::evaluate(&self.coefficients, t)
    }

    /// The largest norm of a coefficient, which bounds the polynomial on `[0, 1]`.
    pub fn max_magnitude(&self) -> f64 {
        self.coefficients.iter().map(|c| c.magnitude()).fold(0.0, f64::max)
    }

    /// The polynomial with `f` applied to each coefficient. For a linear `f`, that is `f(p(t))`.
    #[inline]
    pub fn map<U: Coefficient>(&self, f: impl FnMut(T) -> U) -> Bernstein<U> {
        Bernstein::new(self.coefficients.iter().copied().map(f))
    }

    /// The derivative.
    pub fn derivative(&self) -> Self {
        let degree = self.degree() as f64;
        Self::new(self.coefficients.windows(2).map(|pair| (pair[1] - pair[0]) * degree))
    }

    /// The antiderivative that is zero at `t = 0`.
    pub fn antiderivative(&self) -> Self {
        let count = self.coefficients.len() as f64;
        let sums = self.coefficients.iter().scan(T::ZERO, |sum, &c| {
            *sum = *sum + c;
            Some(*sum / count)
        });
        Self::new(std::iter::once(T::ZERO).chain(sums))
    }

    /// The integral over `[0, 1]`.
    pub fn integral(&self) -> T {
        self.coefficients.iter().fold(T::ZERO, |sum, &c| sum + c) / self.coefficients.len() as f64
    }

    /// The same polynomial in the basis of `degree`, or in its own if that is higher. A `degree`
    /// above 1,000 counts as 1,000.
    pub fn elevated(&self, degree: usize) -> Self {
        self.raised_to(degree.min(MAX_ELEVATION))
    }

    fn raised_to(&self, degree: usize) -> Self {
        if degree <= self.degree() {
            return self.clone();
        }
        let one = Bernstein::new(std::iter::repeat_n(1.0, degree - self.degree() + 1));
        self.product(&one, |c, _| c)
    }

    /// The parts on `[0, t]` and `[t, 1]`, each stretched to `[0, 1]`.
    pub fn split(&self, t: f64) -> [Self; 2] {
        let [mut before, mut after] = [self.clone(), self.clone()];
        slice::keep_before(&mut before.coefficients, t);
        slice::keep_after(&mut after.coefficients, t);
        [before, after]
    }

    /// The polynomial `p(start + (end − start) t)`, for any `start` and `end`.
    pub fn between(&self, start: f64, end: f64) -> Self {
        let degree = self.degree();
        Self::new((0..=degree).map(|k| self.blossom(|level| if level < k { end } else { start })))
    }

    /// The polar form: de Casteljau's algorithm with the parameter `argument(level)` at each level
    /// from 0 to `degree − 1`. It turns a Bézier piece into B-spline coefficients.
    pub fn blossom(&self, mut argument: impl FnMut(usize) -> f64) -> T {
        let mut work = self.coefficients.clone();
        for level in 0..self.degree() {
            let t = argument(level);
            for k in 0..self.degree() - level {
                work[k] = work[k] * (1.0 - t) + work[k + 1] * t;
            }
        }
        work[0]
    }

    /// The polynomial `p(1 − t)`.
    pub fn reversed(&self) -> Self {
        Self::new(self.coefficients.iter().rev().copied())
    }
}

impl Bernstein<Complex64> {
    /// All complex roots, repeated by multiplicity, ordered by real part.
    ///
    /// Leading terms at the level of rounding are dropped, so raising the degree adds no roots.
    pub fn complex_roots(&self) -> Vec<Complex64> {
        let mut centred = self.coefficients.clone();
        slice::to_centred_power(&mut centred);
        let noise = 8.0 * f64::EPSILON * self.max_magnitude();
        let significant = (0..centred.len())
            .rfind(|&k| centred[k].magnitude() > noise * binomial(self.degree(), k))
            .unwrap_or(0);
        complex_roots(&centred[..=significant]).into_iter().map(|u| (u + 1.0) * 0.5).collect()
    }
}
