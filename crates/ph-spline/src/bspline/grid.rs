//! The spans of an interpolating spline, and how its pre-image acts on each.

use ph_bezier::internal::binomial;

use super::knots::extract;
use crate::{Closure, Coefficient, Error};

/// The most pre-image coefficients that act on one span, for a curve of degree 9.
pub const MAX_ORDER: usize = 5;

/// One value for each coefficient that acts on a span; those past the order are zero.
pub type Local<T> = [T; MAX_ORDER];

/// How wide each span of an interpolating spline is in its parameter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Knots {
    /// As wide as its chord. This keeps the speed even, and suits nearly all data.
    #[default]
    Chordal,
    /// As the square root of its chord. This turns more tightly at sharp vertices.
    Centripetal,
    /// All equal. On unevenly spaced points this gives loops.
    Uniform,
}

impl Knots {
    /// The widths for these chords, in units of length.
    pub(crate) fn widths(self, chords: &[f64]) -> Vec<f64> {
        let mean = chords.iter().sum::<f64>() / chords.len() as f64;
        let width = |&chord: &f64| match self {
            Self::Chordal => chord,
            Self::Centripetal => chord.sqrt() * mean.sqrt(),
            Self::Uniform => mean,
        };
        chords.iter().map(width).collect()
    }
}

/// The degree of the pre-image of an interpolating spline of `degree`.
pub fn preimage_degree(degree: usize) -> Result<usize, Error> {
    match degree {
        3 | 5 | 7 | 9 => Ok(degree / 2),
        _ => Err(Error::InvalidDegree { degree, lowest: 3, highest: 9 }),
    }
}

/// Simple knots, clamped or periodic, for a pre-image of degree `n`. Span `k` depends on the
/// coefficients `k..=k + n`.
///
/// Widths are the primary data, because differences of knots lose digits on long inputs.
#[derive(Clone, Debug)]
pub struct Grid {
    pub n: usize,
    pub closure: Closure,
    pub widths: Vec<f64>,
    /// For each span, the Bernstein coefficients of its B-splines, one after another.
    bases: Vec<f64>,
    /// The integrals of products of Bernstein polynomials.
    gram: Local<Local<f64>>,
}

impl Grid {
    pub fn new(n: usize, closure: Closure, widths: Vec<f64>) -> Self {
        let product = |i: usize, j: usize| {
            binomial(n, i) * binomial(n, j) / binomial(2 * n, i + j) / (2 * n + 1) as f64
        };
        let gram = std::array::from_fn(|i| {
            std::array::from_fn(|j| if i.max(j) <= n { product(i, j) } else { 0.0 })
        });
        let mut grid = Self { n, closure, widths, bases: Vec::new(), gram };
        let mut bases = vec![0.0; grid.widths.len() * (n + 1) * (n + 1)];
        for (span, bases) in (0..).zip(bases.chunks_exact_mut((n + 1) * (n + 1))) {
            let mut knots = [0.0; 2 * MAX_ORDER];
            for i in 0..n {
                knots[n + i] = knots[n + i - 1] + grid.width(span + i as isize);
            }
            for i in (0..n - 1).rev() {
                knots[i] = knots[i + 1] - grid.width(span - (n - 1 - i) as isize);
            }
            for (index, basis) in bases.chunks_exact_mut(n + 1).enumerate() {
                basis[index] = 1.0;
                extract(basis, |i| knots[i]);
            }
        }
        grid.bases = bases;
        grid
    }

    /// The width of any span: periodic on a closed grid, and zero beyond the ends of an open one.
    pub fn width(&self, span: isize) -> f64 {
        match self.closure {
            Closure::Closed => self.widths[span.rem_euclid(self.widths.len() as isize) as usize],
            Closure::Open => self.widths.get(span as usize).copied().unwrap_or(0.0),
        }
    }

    /// The Bernstein coefficients on `span` of the B-spline with this local index.
    #[inline]
    pub fn basis(&self, span: usize, index: usize) -> &[f64] {
        let order = self.n + 1;
        &self.bases[(span * order + index) * order..][..order]
    }

    /// The Bernstein coefficients on `span`, from the B-spline coefficients that act on it.
    pub fn bezier<T: Coefficient>(&self, span: usize, local: &[T]) -> Local<T> {
        // Differences keep a constant exactly constant.
        let mut bezier = [T::ZERO; MAX_ORDER];
        bezier[..=self.n].fill(local[0]);
        for index in 1..=self.n {
            for (coefficient, &share) in bezier.iter_mut().zip(self.basis(span, index)) {
                *coefficient = *coefficient + (local[index] - local[0]) * share;
            }
        }
        bezier
    }

    /// The mean over `span` of the spline times each B-spline. The mean of the spline's square is
    /// the sum of these moments times their coefficients.
    pub fn moments<T: Coefficient>(&self, span: usize, local: &[T]) -> Local<T> {
        let combine = |weights: &[f64], values: &Local<T>| {
            weights[..=self.n]
                .iter()
                .zip(values)
                .fold(T::ZERO, |sum, (&weight, &value)| sum + value * weight)
        };
        let bezier = self.bezier(span, local);
        let smoothed = self.gram.map(|row| combine(&row, &bezier));
        std::array::from_fn(|index| {
            if index <= self.n { combine(self.basis(span, index), &smoothed) } else { T::ZERO }
        })
    }

    /// The mean over `span` of the product of each two B-splines.
    pub fn products(&self, span: usize) -> Local<Local<f64>> {
        std::array::from_fn(|index| {
            self.moments(span, &std::array::from_fn::<_, MAX_ORDER, _>(|k| f64::from(k == index)))
        })
    }
}
