//! Frames against their differential equations.

mod rmf;

use ph_frames::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn seeded() -> ProptestConfig {
    ProptestConfig { rng_seed: RngSeed::Fixed(11), failure_persistence: None, ..Default::default() }
}

/// Curves of degree 3 to 9 whose speed stays well above zero.
fn regular_curve() -> impl Strategy<Value = SpatialCurve> {
    let coefficient = (0.5..1.5, prop::array::uniform3(-1.0..1.0))
        .prop_map(|(w, v)| Quaternion::from_parts(w, v.into()));
    prop::collection::vec(coefficient, 2..6)
        .prop_map(|preimage| SpatialCurve::new(DVec3::ZERO, preimage).unwrap())
}

/// Carries `normal` from 0 to `end` by Runge-Kutta steps of `n′ = −(r″·n) r′ / |r′|²`.
fn transport(curve: &SpatialCurve, mut normal: DVec3, end: f64) -> DVec3 {
    const STEPS: u32 = 4000;
    let first = curve.to_bezier().polynomial().derivative();
    let second = first.derivative();
    let rate = |t: f64, n: DVec3| {
        let velocity = first.evaluate(t);
        velocity * (-second.evaluate(t).dot(n) / velocity.length_squared())
    };
    let h = end / f64::from(STEPS);
    for t in (0..STEPS).map(|k| f64::from(k) * h) {
        let a = rate(t, normal);
        let b = rate(t + h / 2.0, normal + a * h / 2.0);
        let c = rate(t + h / 2.0, normal + b * h / 2.0);
        normal += (a + 2.0 * (b + c) + rate(t + h, normal + c * h)) * h / 6.0;
    }
    normal
}
