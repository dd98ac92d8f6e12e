//! Polynomials and curves, each against an independent calculation.

mod curves;
mod hardening;
mod kernels;
mod nearest;
mod polynomials;

use ph_bezier::*;
use proptest::prelude::*;

fn seeded() -> ProptestConfig {
    ph_testing::seeded(7)
}

fn values<T: Coefficient>(count: std::ops::Range<usize>) -> impl Strategy<Value = Vec<T>> {
    let value = prop::array::uniform4(-1.0..1.0).prop_map(|c| T::from_components(|k| c[k]));
    prop::collection::vec(value, count)
}

/// Curves of degree 1 to 15.
fn curve<P: Preimage>() -> impl Strategy<Value = PhCurve<P>> {
    (values::<P::Vector>(1..2), values::<P>(1..9))
        .prop_map(|(start, preimage)| PhCurve::new(start[0], preimage).unwrap())
}

/// Simpson's rule, which shares nothing with the crate's quadrature.
fn simpson(f: impl Fn(f64) -> f64, end: f64) -> f64 {
    let h = end / 2000.0;
    (0..2000).map(|k| k as f64 * h).map(|t| f(t) + 4.0 * f(t + h / 2.0) + f(t + h)).sum::<f64>() * h
        / 6.0
}
