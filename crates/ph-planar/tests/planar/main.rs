//! The planar constructions, against quadrature, dense sampling and their own symmetries.

mod corners;
mod curvature;
mod hardening;
mod hermite;
mod metric;
mod modification;
mod offsets;

use std::ops::Range;

use ph_numerics::{integrate, root_in_bracket};
use ph_planar::{Complex64, DVec2, PlanarCurve};
use proptest::prelude::*;

fn seeded() -> ProptestConfig {
    ph_testing::seeded(3)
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
