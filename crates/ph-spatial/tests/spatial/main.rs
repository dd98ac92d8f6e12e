//! Spatial constructions, each against an independent calculation.

mod biarcs;
mod defaults;
mod hardening;
mod nonics;
mod p_curves;
mod quintics;
mod recognition;
mod shapes;
mod trigs;

use ph_spatial::*;
use proptest::prelude::*;

fn seeded() -> ProptestConfig {
    ph_testing::seeded(4)
}

fn vector() -> impl Strategy<Value = DVec3> {
    prop::array::uniform3(-1.0..1.0).prop_map(DVec3::from)
}

fn quaternion() -> impl Strategy<Value = Quaternion> {
    prop::array::uniform4(-1.0..1.0).prop_map(|[w, x, y, z]| Quaternion::from_wxyz(w, x, y, z))
}

fn rotation() -> impl Strategy<Value = DQuat> {
    quaternion().prop_map(|q| DQuat::from(q).normalize())
}

fn angle() -> impl Strategy<Value = f64> {
    -7.0..7.0
}

fn hermite() -> impl Strategy<Value = SpatialHermite> {
    prop::array::uniform4(vector())
        .prop_map(|[a, b, c, d]| SpatialHermite::new(a, c, b, d).unwrap())
}

/// Curves whose pre-image has a number of coefficients in this range.
fn curve(count: std::ops::Range<usize>) -> impl Strategy<Value = SpatialCurve> {
    (vector(), prop::collection::vec(quaternion(), count))
        .prop_map(|(start, preimage)| SpatialCurve::new(start, preimage).unwrap())
}

/// The data under a linear map.
fn mapped(data: &SpatialHermite, f: impl Fn(DVec3) -> DVec3) -> SpatialHermite {
    SpatialHermite::new(
        f(data.start()),
        f(data.start_derivative()),
        f(data.end()),
        f(data.end_derivative()),
    )
    .unwrap()
}

fn flat(vector: DVec3) -> DVec3 {
    vector.with_z(0.0)
}

fn data_of(curve: &SpatialCurve) -> SpatialHermite {
    SpatialHermite::new(curve.start(), curve.derivative(0.0), curve.end(), curve.derivative(1.0))
        .unwrap()
}

/// The greatest distance between corresponding points.
fn gap(a: impl IntoIterator<Item = DVec3>, b: impl IntoIterator<Item = DVec3>) -> f64 {
    let (a, b): (Vec<_>, Vec<_>) = (a.into_iter().collect(), b.into_iter().collect());
    assert_eq!(a.len(), b.len());
    assert!(a.iter().chain(&b).all(|point| point.is_finite()));
    a.iter().zip(b).map(|(a, b)| a.distance(b)).fold(0.0, f64::max)
}

/// How far a curve is from meeting the data.
fn miss(
    data: &SpatialHermite,
    point: impl Fn(f64) -> DVec3,
    derivative: impl Fn(f64) -> DVec3,
) -> f64 {
    gap(
        [point(0.0), point(1.0), derivative(0.0), derivative(1.0)],
        [data.start(), data.end(), data.start_derivative(), data.end_derivative()],
    )
}

/// The same, from the control points alone.
fn curve_miss(data: &SpatialHermite, curve: &SpatialCurve) -> f64 {
    let bezier = curve.to_bezier();
    miss(data, |t| bezier.point(t), |t| bezier.derivative(t))
}

fn biarc_points(biarc: &Biarc) -> Vec<DVec3> {
    biarc.arcs().iter().flat_map(SpatialCurve::control_points).collect()
}

/// Simpson's rule on `[0, 1]`, which shares nothing with the library's quadrature.
fn simpson(f: impl Fn(f64) -> f64) -> f64 {
    let h = 1.0 / 1000.0;
    (0..1000).map(|k| k as f64 * h).map(|t| f(t) + 4.0 * f(t + h / 2.0) + f(t + h)).sum::<f64>() * h
        / 6.0
}

/// Curvature, torsion and speed by the textbook formulas, from the first three derivatives.
fn textbook([a, b, c]: [DVec3; 3]) -> [f64; 3] {
    let normal = a.cross(b);
    [normal.length() / a.length().powi(3), normal.dot(c) / normal.length_squared(), a.length()]
}

/// A smooth curve of varying speed, curvature and torsion: its derivative of any order.
fn smooth(order: i32, u: f64) -> DVec3 {
    let wave = |rate: f64, shift: f64| {
        rate.powi(order) * (rate * u + shift + f64::from(order) * std::f64::consts::FRAC_PI_2).sin()
    };
    DVec3::new(1.5 * wave(1.0, 0.0), wave(1.3, 1.0), 0.7_f64.powi(order) * (0.7 * u).exp())
}

/// The order of approximation that a scheme shows on spans of `h` and `h / 2` of that curve.
fn order<C: Fn(f64) -> DVec3>(h: f64, scheme: impl Fn(SpatialHermiteC2) -> C) -> f64 {
    let [coarse, fine] = [h, h / 2.0].map(|h| {
        let at = |order: i32, t: f64| smooth(order, 0.9 + h * (t - 0.5)) * h.powi(order);
        let data = SpatialHermite::new(at(0, 0.0), at(1, 0.0), at(0, 1.0), at(1, 1.0)).unwrap();
        let fit = scheme(data.with_second_derivatives(at(2, 0.0), at(2, 1.0)).unwrap());
        parametric_distance(|t| at(0, t), fit, 32).unwrap()
    });
    (coarse / fine).log2()
}
