//! Bernstein algorithms on borrowed, non-empty coefficients.
//!
//! Nothing here allocates, short of an overflow. All is inlined, so a caller that knows the degree
//! gets unrolled code.

use crate::Coefficient;

const TABULATED: usize = 32;

const PASCAL: [[f64; TABULATED]; TABULATED] = {
    let mut rows = [[0.0; TABULATED]; TABULATED];
    let mut n = 0;
    while n < TABULATED {
        rows[n][0] = 1.0;
        let mut k = 1;
        while k <= n {
            rows[n][k] = rows[n - 1][k - 1] + rows[n - 1][k];
            k += 1;
        }
        n += 1;
    }
    rows
};

/// `n` choose `k`, for `k <= n`.
#[inline(always)]
pub fn binomial(n: usize, k: usize) -> f64 {
    if n < TABULATED {
        PASCAL[n][k]
    } else {
        (0..k.min(n - k)).fold(1.0, |value, i| value * (n - i) as f64 / (i + 1) as f64)
    }
}

/// The value at `t` of a polynomial whose coefficients are produced once each, in order.
///
/// This nested form takes linear time and, on `[0, 1]`, is as stable as de Casteljau's.
#[inline(always)]
pub fn evaluate_with<T: Coefficient>(
    degree: usize,
    t: f64,
    mut coefficient: impl FnMut(usize) -> T,
) -> T {
    let mut sum = coefficient(0);
    let mut power = 1.0;
    for k in 1..degree + 1 {
        power *= t;
        sum = sum * (1.0 - t) + coefficient(k) * (power * binomial(degree, k));
    }
    sum
}

/// The value at `t`.
#[inline(always)]
pub fn evaluate<T: Coefficient>(coefficients: &[T], t: f64) -> T {
    evaluate_with(coefficients.len() - 1, t, |k| coefficients[k])
}

/// The first derivative at `t`.
#[inline(always)]
pub fn slope<T: Coefficient>(coefficients: &[T], t: f64) -> T {
    match coefficients.len() - 1 {
        0 => T::ZERO,
        degree => {
            evaluate_with(degree - 1, t, |k| coefficients[k + 1] - coefficients[k]) * degree as f64
        }
    }
}

/// The derivative of any order at `t`.
#[inline(always)]
pub fn derivative<T: Coefficient>(coefficients: &[T], order: usize, t: f64) -> T {
    let degree = coefficients.len() - 1;
    if order > degree {
        return T::ZERO;
    }
    let difference = |k: usize| {
        (0..order + 1).fold(T::ZERO, |sum, j| coefficients[k + j] * binomial(order, j) - sum)
    };
    let factor: f64 = (0..order).map(|i| (degree - i) as f64).product();
    evaluate_with(degree - order, t, difference) * factor
}

/// Coefficient `k` of the product of two polynomials under the bilinear map `multiply`.
#[inline(always)]
pub fn product_coefficient<A: Copy, B: Copy, C: Coefficient>(
    a: &[A],
    b: &[B],
    k: usize,
    multiply: impl Fn(A, B) -> C,
) -> C {
    let (m, n) = (a.len() - 1, b.len() - 1);
    let term = |i: usize| {
        multiply(a[i], b[k - i]) * (binomial(m, i) * binomial(n, k - i) / binomial(m + n, k))
    };
    let first = k.saturating_sub(n);
    (first + 1..k.min(m) + 1).fold(term(first), |sum, i| sum + term(i))
}

/// Replaces a polynomial by its part on `[0, t]`, by de Casteljau's algorithm.
#[inline(always)]
pub fn keep_before<T: Coefficient>(coefficients: &mut [T], t: f64) {
    for level in 1..coefficients.len() {
        for k in (level..coefficients.len()).rev() {
            coefficients[k] = coefficients[k - 1] * (1.0 - t) + coefficients[k] * t;
        }
    }
}

/// Replaces a polynomial by its part on `[t, 1]`.
#[inline(always)]
pub fn keep_after<T: Coefficient>(coefficients: &mut [T], t: f64) {
    for level in (1..coefficients.len()).rev() {
        for k in 0..level {
            coefficients[k] = coefficients[k] * (1.0 - t) + coefficients[k + 1] * t;
        }
    }
}

/// Replaces Bernstein coefficients by those of `1, t, t², …`.
#[inline(always)]
pub fn to_power<T: Coefficient>(coefficients: &mut [T]) {
    let degree = coefficients.len() - 1;
    for level in 1..degree + 1 {
        for k in (level..degree + 1).rev() {
            coefficients[k] = coefficients[k] - coefficients[k - 1];
        }
    }
    for (k, coefficient) in coefficients.iter_mut().enumerate() {
        *coefficient = *coefficient * binomial(degree, k);
    }
}

/// Replaces Bernstein coefficients by those of `1, u, u², …`, where `u = 2t − 1`.
///
/// This basis loses at most half a bit a degree, where powers of `t` lose three times as much.
#[inline(always)]
pub fn to_centred_power<T: Coefficient>(coefficients: &mut [T]) {
    // The nested form of `evaluate_with`, with t = (1 + u) / 2 and 1 − t = (1 − u) / 2.
    let degree = coefficients.len() - 1;
    let mut halves = 1.0;
    for k in 1..degree + 1 {
        halves *= 0.5;
        let term = coefficients[k] * (halves * binomial(degree, k));
        coefficients[k] = term - coefficients[k - 1] * 0.5;
        for j in (1..k).rev() {
            coefficients[j] = (coefficients[j] - coefficients[j - 1]) * 0.5 + term * binomial(k, j);
        }
        coefficients[0] = coefficients[0] * 0.5 + term;
    }
}

/// `query(coefficients)` for a query that is homogeneous of this `power`. Where its terms overflow
/// it is asked again at unit size, so that the result is at worst infinite, and never NaN.
#[inline(always)]
pub fn without_overflow<T: Coefficient, U: Coefficient>(
    coefficients: &[T],
    power: usize,
    query: impl Fn(&[T]) -> U,
) -> U {
    let value = query(coefficients);
    if value.is_finite() { value } else { at_unit_size(coefficients, power, &query) }
}

#[cold]
fn at_unit_size<T: Coefficient, U: Coefficient>(
    coefficients: &[T],
    power: usize,
    query: &dyn Fn(&[T]) -> U,
) -> U {
    // A power of two changes no digit.
    let largest = coefficients.iter().map(|c| c.magnitude()).fold(1.0, f64::max);
    let size = largest.log2().floor().min(1023.0).exp2();
    let unit: Vec<T> = coefficients.iter().map(|&c| c / size).collect();
    (0..power).fold(query(&unit), |value, _| value * size)
}
