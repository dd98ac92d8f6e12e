//! The planar constructions, against quadrature, dense sampling and their own symmetries.

mod corners;
mod curvature;
mod hardening;
mod hermite;
mod metric;
mod modification;
mod offsets;

use std::ops::Range;

use ph_bezier::internal::{integrate, root_in_bracket};
use ph_planar::{Complex64, DVec2, PlanarCurve};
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
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..default
    }
}

fn point() -> impl Strategy<Value = DVec2> {
    [-3.0..3.0, -3.0..3.0].prop_map(DVec2::from)
}

fn complex_numbers(count: Range<usize>) -> impl Strategy<Value = Vec<Complex64>> {
    prop::collection::vec(point().prop_map(|p| Complex64::new(p.x, p.y)), count)
}

/// A curve with this many coefficients, which may loop but never comes near to stopping.
fn curve(count: Range<usize>) -> impl Strategy<Value = PlanarCurve> {
    (point(), complex_numbers(count))
        .prop_map(|(start, preimage)| PlanarCurve::new(start, preimage).unwrap())
        .prop_filter("regular", |curve| grid(200).all(|t| curve.speed(t) > 0.02 * curve.length()))
}

fn from_preimage<const N: usize>(preimage: [[f64; 2]; N]) -> PlanarCurve {
    PlanarCurve::new(DVec2::ZERO, preimage.map(|[re, im]| Complex64::new(re, im))).unwrap()
}

fn grid(steps: usize) -> impl Iterator<Item = f64> {
    (0..=steps).map(move |k| k as f64 / steps as f64)
}

/// In pieces, so that no narrow peak or kink slips between the first nodes.
fn quadrature(f: impl Fn(f64) -> f64) -> f64 {
    let piece = |t: f64| integrate(&f, t, t + 1.0 / 64.0, 1e-14, 1e-12).value;
    grid(64).take(64).map(piece).sum()
}

/// The length of the Bézier form, which knows nothing of the pre-image.
fn measured_length(curve: &PlanarCurve) -> f64 {
    let bezier = curve.to_bezier();
    quadrature(|t| bezier.derivative(t).length())
}

fn gap(a: &PlanarCurve, b: &PlanarCurve) -> f64 {
    grid(8).map(|t| a.point(t).distance(b.point(t))).fold(0.0, f64::max)
}

#[track_caller]
fn close(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{found} is not within {tolerance} of {expected}"
    );
}

#[track_caller]
fn near(found: DVec2, expected: DVec2, tolerance: f64) {
    assert!(
        found.distance(expected) <= tolerance,
        "{found} is not within {tolerance} of {expected}"
    );
}
