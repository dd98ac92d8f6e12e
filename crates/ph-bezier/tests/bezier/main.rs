//! Polynomials, solvers and curves, each against an independent calculation.

mod curves;
mod hardening;
mod kernels;
mod polynomials;
mod solvers;

use ph_bezier::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// A fixed seed. `PH_CASES_FACTOR=100` runs a hundred times the cases.
fn seeded() -> ProptestConfig {
    let factor: u32 = std::env::var("PH_CASES_FACTOR").map_or(1, |text| text.parse().unwrap());
    let default = ProptestConfig::default();
    ProptestConfig {
        cases: default.cases * factor,
        max_global_rejects: default.max_global_rejects * factor,
        max_local_rejects: default.max_local_rejects.saturating_mul(factor),
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..default
    }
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
