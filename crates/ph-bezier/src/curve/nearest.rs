//! The point of a curve nearest to a given one.
//!
//! The distance to `q` falls or rises with the sign of the polynomial `(r − q)·r′`, which changes
//! sign no more often than its Bernstein coefficients do. Nearly always they go from negative to
//! positive at most once. That proves that there is one minimum, and Newton's method finds it.
//! Otherwise every root is isolated, and the nearest wins.

use ph_numerics::check_finite;

use super::view::CurveView;
use crate::bernstein::slice::binomial;
use crate::series::{Centred, MAX_TERMS};
use crate::{Coefficient, Error, PhCurve, Point, Preimage};

/// Sums of products of two lengths that have lost no sign to overflow or underflow.
const SAFE_PRODUCTS: std::ops::Range<f64> = 1e-200..1e200;
/// A Newton step this short leaves about its square, which is rounding.
const LAST_STEP: f64 = 1e-9;
/// A minimum that takes more steps is nearly flat, and is left to root isolation.
const MAX_STEPS: usize = 12;

/// The point of a curve nearest to a query point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CurveNearest<V> {
    /// Its parameter.
    pub t: f64,
    /// The point itself.
    pub position: V,
    /// How far the query point is from it.
    pub separation: f64,
}

impl<P: Preimage> PhCurve<P> {
    /// The nearest point of the whole curve, to rounding.
    ///
    /// ```
    /// let line = ph_bezier::PlanarCurve::line([0.0, 0.0], [4.0, 0.0])?;
    /// let nearest = line.nearest([1.0, 2.0])?;
    /// assert!((nearest.t - 0.25).abs() < 1e-15 && (nearest.separation - 2.0).abs() < 1e-15);
    /// # Ok::<(), ph_bezier::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `point`, or its distance from the curve, is not finite.
    #[inline]
    pub fn nearest(
        &self,
        point: impl Point<Vector = P::Vector>,
    ) -> Result<CurveNearest<P::Vector>, Error> {
        let point = check_finite("query point", point.to_vector())?;
        let t = self.view().nearest_parameter(point, 0.0, 1.0);
        let travel = CurveView { start: P::Vector::ZERO, ..self.view() }.point(t);
        let separation = (self.start - point + travel).magnitude();
        check_finite("distance to the query point", separation)?;
        Ok(CurveNearest { t, position: self.start + travel, separation })
    }
}

impl<P: Preimage> CurveView<'_, P> {
    /// The parameter from `low` to `high` at which the curve is nearest to `point`.
    ///
    /// Unlike the other methods it may allocate, but only if it has to isolate roots.
    pub fn nearest_parameter(self, point: P::Vector, low: f64, high: f64) -> f64 {
        let start = self.start - point;
        let only = match *self.preimage {
            [a] => only_minimum(start, [a]),
            [a, b] => only_minimum(start, [a, b]),
            [a, b, c] => only_minimum(start, [a, b, c]),
            [a, b, c, d] => only_minimum(start, [a, b, c, d]),
            [a, b, c, d, e] => only_minimum(start, [a, b, c, d, e]),
            _ => None,
        };
        match only {
            Some(t) => t.max(low).min(high),
            None => Self { start, ..self }.nearest_to_origin(low, high),
        }
    }

    /// Compares the two ends with the foot of every perpendicular between them.
    #[inline(never)]
    fn nearest_to_origin(self, low: f64, high: f64) -> f64 {
        let derivative = self.to_curve().hodograph();
        let position = derivative.antiderivative().map(|travel| self.start + travel);
        let scaled = &derivative * self.length().recip();
        let feet = position.product(&scaled, Coefficient::dot).roots();
        let candidates = feet.into_iter().filter(|t| (low..high).contains(t)).chain([low, high]);
        let measured = candidates.map(|t| (t, self.point(t).magnitude()));
        measured.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(low, |(t, _)| t)
    }
}

/// The parameter nearest to the origin, if the distance provably has no other local minimum.
#[inline(always)]
fn only_minimum<P: Preimage, const N: usize>(start: P::Vector, preimage: [P; N]) -> Option<f64> {
    let degree = 4 * N - 3;
    let rates = &receding_rates(start, preimage)[..degree + 1];
    let (mut falling, mut rising, mut size) = (0_u32, 0_u32, 0.0);
    for (k, &rate) in rates.iter().enumerate() {
        falling |= u32::from(rate < 0.0) << k;
        rising |= u32::from(rate > 0.0) << k;
        size += rate.abs();
    }
    if !SAFE_PRODUCTS.contains(&size) {
        return None;
    }
    if falling == 0 || rising == 0 {
        return Some(if falling == 0 { 0.0 } else { 1.0 });
    }
    let (last_fall, first_rise) = (falling.ilog2() as usize, rising.trailing_zeros() as usize);
    if last_fall > first_rise {
        return None;
    }
    // The guess is where the control polygon crosses zero.
    let fall = rates[last_fall] * binomial(degree, first_rise);
    let rise = rates[first_rise] * binomial(degree, last_fall);
    let crossing = last_fall as f64 + (first_rise - last_fall) as f64 * fall / (fall - rise);
    let mut position = Centred::integral(&preimage, P::star)?;
    position.terms[0] = position.terms[0] + start;
    let u = foot(&position.terms[..2 * N], crossing * (2.0 / degree as f64) - 1.0)?;
    Some(0.5 * u + 0.5)
}

/// The Bernstein coefficients of `r·r′`, each times its binomial. In that form a product of
/// polynomials is a plain convolution.
#[inline(always)]
fn receding_rates<P: Preimage, const N: usize>(
    start: P::Vector,
    mut preimage: [P; N],
) -> [f64; 2 * MAX_TERMS] {
    for (k, coefficient) in preimage.iter_mut().enumerate() {
        *coefficient = *coefficient * binomial(N - 1, k);
    }
    let (degree, mut hodograph) = (2 * N - 1, [P::Vector::ZERO; MAX_TERMS]);
    for i in 0..N {
        hodograph[2 * i] = hodograph[2 * i] + preimage[i].square();
        for j in i + 1..N {
            hodograph[i + j] = hodograph[i + j] + preimage[i].star(preimage[j]) * 2.0;
        }
    }
    let (mut control_point, mut rates) = (start, [0.0; 2 * MAX_TERMS]);
    for i in 0..degree + 1 {
        let weighted = control_point * binomial(degree, i);
        for j in 0..degree {
            rates[i + j] += weighted.dot(hodograph[j]);
        }
        if i < degree {
            let share = (degree as f64 * binomial(degree - 1, i)).recip();
            control_point = control_point + hodograph[i] * share;
        }
    }
    rates
}

/// The one `u` in `[−1, 1]` at which `r·r′` turns positive, given the powers of `u` in `r`.
#[inline(always)]
fn foot<V: Coefficient>(terms: &[V], mut u: f64) -> Option<f64> {
    let (mut low, mut high) = (-1.0, 1.0);
    let (&leading, lower) = terms.split_last()?;
    for _ in 0..MAX_STEPS {
        let (mut value, mut slope, mut half_bend) = (leading, V::ZERO, V::ZERO);
        for &term in lower.iter().rev() {
            half_bend = half_bend * u + slope;
            slope = slope * u + value;
            value = value * u + term;
        }
        let (rate, growth) = (value.dot(slope), slope.dot(slope) + 2.0 * value.dot(half_bend));
        let next = u - rate / growth;
        if rate.abs() < LAST_STEP * growth {
            return Some(next);
        }
        (low, high) = if rate > 0.0 { (low, u) } else { (u, high) };
        u = if low < next && next < high { next } else { 0.5 * (low + high) };
    }
    None
}
