//! Frames against their differential equations.

mod camera;
mod exact;
mod hardening;
mod minimal_twist;
mod rmf;
mod rrmf;
mod smooth;
mod surface;

use ph_bezier::{Coefficient, Preimage};
use ph_frames::*;
use proptest::prelude::*;
use proptest::strategy::ValueTree;

fn seeded() -> ProptestConfig {
    ph_testing::seeded(11)
}

/// Curves of degree 3 to 9 whose speed stays well above zero.
fn regular_curve() -> impl Strategy<Value = SpatialCurve> {
    let coefficient = (0.5..1.5, prop::array::uniform3(-1.0..1.0))
        .prop_map(|(w, v)| Quaternion::from_parts(w, v.into()));
    prop::collection::vec(coefficient, 2..6)
        .prop_map(|preimage| SpatialCurve::new(DVec3::ZERO, preimage).unwrap())
}

fn vector() -> impl Strategy<Value = DVec3> {
    prop::array::uniform3(-1.0..1.0).prop_map(DVec3::from)
}

fn quaternion() -> impl Strategy<Value = Quaternion> {
    (-1.0..1.0, vector()).prop_map(|(w, v)| Quaternion::from_parts(w, v))
}

fn any_frame() -> impl Strategy<Value = Frame> {
    (vector(), vector())
        .prop_filter_map("parallel", |(tangent, normal)| Frame::new(tangent, normal).ok())
}

/// Curves with any coefficients, which may loop and come near a cusp.
fn wild_curve(coefficients: std::ops::Range<usize>) -> impl Strategy<Value = SpatialCurve> {
    prop::collection::vec(quaternion(), coefficients).prop_map(|preimage| curve_of(&preimage))
}

fn curve_of(preimage: &[Quaternion]) -> SpatialCurve {
    SpatialCurve::new(DVec3::ZERO, preimage).unwrap()
}

fn grid(steps: u32) -> impl Iterator<Item = f64> {
    (0..=steps).map(move |k| f64::from(k) / f64::from(steps))
}

/// The greater miss of two axes.
fn gap(a: Frame, b: Frame) -> f64 {
    a.tangent().distance(b.tangent()).max(a.normal().distance(b.normal()))
}

/// Carries `normal` from 0 to `end` along the curve's derivative.
fn transport(curve: &SpatialCurve, normal: DVec3, end: f64) -> DVec3 {
    transport_along(&curve.hodograph(), normal, end)
}

/// Runge-Kutta steps of `n′ = −(v′·n) v / |v|²`, which shorten where `v` changes quickly.
fn transport_along(guide: &Bernstein<DVec3>, mut normal: DVec3, end: f64) -> DVec3 {
    let slope = guide.derivative();
    let rate = |t: f64, n: DVec3| {
        let v = guide.evaluate(t);
        v * (-slope.evaluate(t).dot(n) / v.length_squared())
    };
    let (bend, mut t) = (slope.derivative(), 0.0);
    while t < end {
        let [first, second] =
            [&slope, &bend].map(|p| p.evaluate(t).length() / guide.evaluate(t).length());
        let h = (1.5e-3 / (2.0 + first + second.sqrt())).min(end - t);
        let a = rate(t, normal);
        let b = rate(t + h / 2.0, normal + a * h / 2.0);
        let c = rate(t + h / 2.0, normal + b * h / 2.0);
        normal += (a + 2.0 * (b + c) + rate(t + h, normal + c * h)) * h / 6.0;
        t += h;
    }
    normal
}

/// Holds the angular velocity against central differences of the axes.
fn assert_turns_as_stated(moving: &impl MovingFrame, t: f64) {
    const H: f64 = 1e-6;
    let [before, here, after] = [t - H, t, t + H].map(|t| moving.state(t));
    let omega = here.angular_velocity;
    for axis in [Frame::tangent, Frame::normal] {
        let rate = (axis(after.frame) - axis(before.frame)) / (2.0 * H);
        let miss = rate.distance(omega.cross(axis(here.frame)));
        assert!(miss < 1e-6 * (1.0 + omega.length_squared()), "{miss:e} at {t}");
    }
}

/// A quarter of the usual number of cases, for a slow property.
fn seeded_few() -> ProptestConfig {
    ProptestConfig { cases: seeded().cases / 4, ..seeded() }
}

/// A fixed list of values from a strategy.
fn draws<S: Strategy>(strategy: S, count: usize) -> Vec<S::Value> {
    let mut runner = proptest::test_runner::TestRunner::new(seeded());
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}
