//! The bases of trigonometric curves, in a form that does not cancel for a small shape parameter.
//!
//! All are built from `a = sin(α (1 − t) / 2) / sin(α / 2)` and `b = sin(α t / 2) / sin(α / 2)`,
//! which tend to `1 − t` and `t`.

use std::f64::consts::PI;

use ph_bezier::Coefficient;
use ph_numerics::{GaussRule, check_range, clamp_parameter};

use crate::Error;

/// The normalised B-bases of the spaces of `sin θ` and `cos θ`, where `θ = α t` and `t` is clamped
/// to `[0, 1]` (Romani and Montagner 2019, section 2).
///
/// Each is non-negative and sums to one. At a shape parameter α of 0 they are the Bernstein bases.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TrigBasis {
    shape: f64,
    /// `cos(α / 2)`.
    pub(super) cosine: f64,
    /// `sin(α / 2) / (α / 2)`.
    pub(super) sinc: f64,
    /// The integrals of the quartic basis over `[0, 1]`.
    pub(super) totals: [f64; 5],
}

/// The integrals over `t` of products of the quadratic basis `B₀, B₁, B₂`. Times α, they are the
/// `I₀` to `I₃` of Romani and Montagner (2019, eq. 5).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BasisIntegrals {
    /// Of `B₀²`.
    pub end: f64,
    /// Of `B₀ B₁`.
    pub neighbours: f64,
    /// Of `B₀ B₂`.
    pub opposite: f64,
    /// Of `B₁²`.
    pub middle: f64,
}

impl BasisIntegrals {
    pub(crate) const POLYNOMIAL: Self =
        Self { end: 0.2, neighbours: 0.1, opposite: 1.0 / 30.0, middle: 2.0 / 15.0 };
}

/// `sin x / x`.
fn sinc(x: f64) -> f64 {
    if x < 1e-8 { 1.0 } else { x.sin() / x }
}

impl TrigBasis {
    /// The bases with this shape parameter α, in radians.
    ///
    /// # Errors
    ///
    /// Unless `0 <= shape < π`.
    pub fn new(shape: f64) -> Result<Self, Error> {
        check_range("shape parameter", shape, 0.0..PI)?;
        let (cosine, sinc) = ((0.5 * shape).cos(), sinc(0.5 * shape));
        let basis = Self { shape, cosine, sinc, totals: [0.0; 5] };
        Ok(Self { totals: basis.quartic_integrals(1.0), ..basis })
    }

    /// The shape parameter α.
    pub fn shape(&self) -> f64 {
        self.shape
    }

    /// The basis of `1, sin θ, cos θ` at `t`, which holds a pre-image.
    pub fn quadratic(&self, t: f64) -> [f64; 3] {
        let [a, b] = self.linear(clamp_parameter(t));
        [a * a, 2.0 * self.cosine * a * b, b * b]
    }

    /// The basis that adds `sin 2θ` and `cos 2θ`, at `t`, which holds a hodograph or a speed.
    pub fn quartic(&self, t: f64) -> [f64; 5] {
        let [first, middle, last] = self.quadratic(t);
        let centre = middle * middle + 2.0 * first * last;
        [first * first, 2.0 * first * middle, centre, 2.0 * middle * last, last * last]
    }

    /// The basis that adds `θ` as well, at `t`, which holds a curve (eq. 1).
    pub fn mixed(&self, t: f64) -> [f64; 6] {
        let integrals = self.quartic_integrals(t);
        let risen = |k: usize| integrals.get(k).map_or(0.0, |integral| integral / self.totals[k]);
        std::array::from_fn(|k| (k.checked_sub(1).map_or(1.0, risen) - risen(k)).max(0.0))
    }

    /// The integrals of the quartic basis from 0 to `t` (eq. 7).
    ///
    /// Their closed forms lose all digits by α = 1e-4. A fixed Gauss rule is exact to rounding,
    /// since the integrand has less than one period.
    pub fn quartic_integrals(&self, t: f64) -> [f64; 5] {
        let t = clamp_parameter(t);
        GaussRule::get(12).nodes().iter().fold([0.0; 5], |sums, node| {
            let values = self.quartic(t * node.t);
            std::array::from_fn(|k| sums[k] + values[k] * (t * node.weight))
        })
    }

    /// The integrals of products of the quadratic basis.
    pub fn integrals(&self) -> BasisIntegrals {
        let opposite = self.totals[2] / (2.0 + self.middle_weight());
        BasisIntegrals {
            end: self.totals[0],
            neighbours: 0.5 * self.totals[1],
            opposite,
            middle: self.middle_weight() * opposite,
        }
    }

    /// The product of two functions in the quadratic basis, in the quartic basis, under any
    /// bilinear map of coefficients (eq. 6).
    pub fn product<A: Copy, B: Copy, C: Coefficient>(
        &self,
        a: [A; 3],
        b: [B; 3],
        multiply: impl Fn(A, B) -> C,
    ) -> [C; 5] {
        let term = |i: usize, j: usize| multiply(a[i], b[j]);
        let both = |i: usize, j: usize| term(i, j) + term(j, i);
        let centre =
            (both(0, 2) + term(1, 1) * self.middle_weight()) / (2.0 + self.middle_weight());
        [term(0, 0), both(0, 1) * 0.5, centre, both(1, 2) * 0.5, term(2, 2)]
    }

    /// The ratio of `B₁²` to `B₀ B₂`.
    pub(super) fn middle_weight(&self) -> f64 {
        4.0 * self.cosine * self.cosine
    }

    /// The Bernstein coefficients of the same quadratic form, with `(1 − t, t)` for `(a, b)`.
    pub(super) fn to_bernstein<T: Coefficient>(self, [first, middle, last]: [T; 3]) -> [T; 3] {
        [first, middle * self.cosine, last]
    }

    /// `[a, b]`.
    pub(super) fn linear(&self, t: f64) -> [f64; 2] {
        [1.0 - t, t].map(|x| x * sinc(0.5 * self.shape * x) / self.sinc)
    }

    /// The derivative of any order of the quadratic basis.
    pub(super) fn quadratic_derivative(&self, order: usize, t: f64) -> [f64; 3] {
        if order == 0 {
            return self.quadratic(t);
        }
        let ([a, b], half) = (self.linear(t), 0.5 * self.shape);
        let [da, db] = [-(half * (1.0 - t)).cos(), (half * t).cos()].map(|x| x / self.sinc);
        let products = if order % 2 == 1 {
            [a * da, self.cosine * (da * b + a * db), b * db]
        } else {
            let product = |x: f64, dx: f64, y: f64, dy: f64| dx * dy - half * half * x * y;
            [
                product(a, da, a, da),
                2.0 * self.cosine * product(a, da, b, db),
                product(b, db, b, db),
            ]
        };
        // Every two further orders multiply a sinusoid by −α².
        let factor = 2.0 * (-self.shape * self.shape).powi(((order - 1) / 2) as i32);
        products.map(|x| x * factor)
    }
}

/// The function with these coefficients, from the values of its basis.
pub fn combine<T: Coefficient, const N: usize>(coefficients: [T; N], values: [f64; N]) -> T {
    coefficients.into_iter().zip(values).fold(T::ZERO, |sum, (c, value)| sum + c * value)
}
