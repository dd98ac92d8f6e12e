use crate::*;

/// Every query against the ordinary Bézier curve with the same control points.
fn check_queries<P: Preimage>(curve: &PhCurve<P>, t: f64) {
    let bezier = Bezier::new(curve.control_points()).unwrap();
    for order in 0..5 {
        let expected = bezier.nth_derivative(order, t);
        assert!(
            (curve.nth_derivative(order, t) - expected).magnitude()
                < 1e-13 * 30f64.powi(order as i32)
        );
    }
    let (first, second) =
        (bezier.derivative(t).to_spatial(), bezier.nth_derivative(2, t).to_spatial());
    assert!((curve.speed(t) - first.length()).abs() < 1e-13);
    if first.length() > 1e-2 {
        let turn = first.cross(second) / first.length().powi(3);
        let curvature = if P::DIMENSION == 2 { turn.z } else { turn.length() };
        let tolerance = 1e-9 * (1.0 + curvature.abs());
        assert!((curve.curvature(t) - curvature).abs() < tolerance);
        assert!(
            curve.curvature_vector(t).to_spatial().distance(turn.cross(first.normalize()))
                < tolerance
        );
        assert!(curve.tangent(t).to_spatial().distance(first.normalize()) < 1e-11);
    }
    assert!((curve.length_to(t) - simpson(|t| bezier.derivative(t).magnitude(), t)).abs() < 1e-10);
    assert!((curve.length_to(1.0) - curve.length()).abs() < 1e-14);

    let bounds = curve.bounds();
    let sampled = (0..=500).fold(Bounds::from_point(curve.start()), |all, k| {
        all.including(bezier.point(f64::from(k) / 500.0))
    });
    assert!(bounds.distance_to(sampled.min) + bounds.distance_to(sampled.max) < 1e-14);
    assert!((bounds.min - sampled.min).magnitude() + (bounds.max - sampled.max).magnitude() < 1e-4);
}

fn check_edits<P: Preimage>(curve: &PhCurve<P>, t: f64, map: Similarity<P>) {
    let close = |a: P::Vector, b: P::Vector| assert!((a - b).magnitude() < 1e-13);
    let [before, after] = curve.split(0.3).unwrap();
    close(before.point(t), curve.point(0.3 * t));
    close(after.point(t), curve.point(0.3 + 0.7 * t));
    close(curve.reversed().point(t), curve.point(1.0 - t));
    close(curve.elevated(17).unwrap().point(t), curve.point(t));
    close(curve.transformed(map).unwrap().point(t), map.transform_point(curve.point(t)));
    let point = curve.point(t).to_spatial();
    assert!(curve.to_spatial().point(t).distance(point) < 1e-13);
    assert!(curve.mirrored().point(t).to_spatial().distance(point.with_y(-point.y)) < 1e-13);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn planar_curves(curve in curve::<Complex64>(), t in 0.0..1.0, angle in -7.0..7.0) {
        check_queries(&curve, t);
        let map = Similarity::new(3.0, angle, [1.0, 2.0]).unwrap();
        prop_assert!(map.transform_point(DVec2::X).distance(DVec2::from_angle(angle) * 3.0 + DVec2::new(1.0, 2.0)) < 1e-14);
        check_edits(&curve, t, map);
    }

    #[test]
    fn spatial_curves(curve in curve::<Quaternion>(), t in 0.0..1.0, axis in values::<DVec3>(1..2)) {
        check_queries(&curve, t);
        let rotation = DQuat::from_scaled_axis(axis[0] * 3.0);
        let map = Similarity::new(0.5, rotation, DVec3::Z).unwrap();
        prop_assert!(map.transform_point(DVec3::Y).distance(rotation * DVec3::Y * 0.5 + DVec3::Z) < 1e-14);
        check_edits(&curve, t, map);
    }

    #[test]
    fn bending_agrees_with_dense_samples(planar in curve::<Complex64>(), spatial in curve::<Quaternion>()) {
        for curve in [planar.to_spatial(), spatial] {
            let peak = curve.peak_curvature();
            prop_assert_eq!(peak.curvature, curve.curvature(peak.t));
            prop_assert!((0..=999).all(|k| curve.curvature(f64::from(k) / 999.0) <= peak.curvature * (1.0 + 1e-9) + 1e-12));
            if peak.curvature * curve.length() < 100.0 {
                let energy = simpson(|t| curve.curvature(t).powi(2) * curve.speed(t), 1.0);
                prop_assert!((curve.bending_energy() - energy).abs() <= 1e-8 * energy);
            }
        }
    }

    #[test]
    fn size_does_not_matter(curve in curve::<Quaternion>(), t in 0.0..1.0, exponent in -200..200) {
        let scale = 10f64.powi(exponent);
        let scaled = curve.transformed(Similarity::from_scale(scale).unwrap()).unwrap();
        prop_assert!((scaled.point_at(t * scaled.length()) / scale).distance(curve.point_at(t * curve.length())) < 1e-13);
        prop_assert!((scaled.curvature(t) * scale - curve.curvature(t)).abs() < 1e-10 * (1.0 + curve.curvature(t)));
    }
}

#[test]
fn a_stop_has_a_tangent_and_no_nan() {
    let c = Complex64::new;
    let bent = PlanarCurve::new(DVec2::ZERO, [c(0.0, 0.0), c(0.0, 1.0), c(1.0, 1.0)]).unwrap();
    assert_eq!((bent.tangent(0.0), bent.curvature(0.0)), (DVec2::NEG_X, f64::NEG_INFINITY));
    let straight = PlanarCurve::new(DVec2::ZERO, [c(-1.0, 0.0), c(1.0, 0.0)]).unwrap();
    assert_eq!((straight.tangent(0.5), straight.curvature(0.5)), (DVec2::X, 0.0));
    assert_eq!(straight.point(f64::NAN), DVec2::ZERO);
}

#[test]
fn bad_input_is_named() {
    let one = Complex64::ONE;
    let message = |result: Result<PlanarCurve, Error>| result.unwrap_err().to_string();
    assert!(
        message(PhCurve::new(DVec2::ZERO, [one, one * f64::NAN]))
            .contains("coefficient 1 must be finite, not NaN")
    );
    assert!(
        message(PhCurve::new(DVec2::INFINITY, [one]))
            .contains("start point must be finite, not inf")
    );
    assert!(message(PhCurve::new(DVec2::ZERO, [])).contains("at least one"));
    assert!(message(PhCurve::new(DVec2::ZERO, [one * 1e200])).contains("length is inf"));
    assert!(message(PhCurve::new(DVec2::ZERO, [one; 65])).contains("degree 129"));
    assert!(message(PhCurve::line(DVec2::X, DVec2::X)).contains("length is 0"));
    assert!(
        message(PhCurve::line(DVec2::X, DVec2::Y).unwrap().between(0.5, 0.5))
            .contains("must increase")
    );
    assert_eq!(RationalBezier::new([DVec2::X; 2], [1.0, -1.0]), Err(Error::Pole { t: 0.5 }));
}

#[test]
fn a_rational_circle_has_its_derivative_across_the_radius() {
    let arc = RationalBezier::new([DVec2::X, DVec2::ONE, DVec2::Y], [1.0, 1.0, 2.0]).unwrap();
    // It is ((1 − t²), 2t) / (1 + t²), whose angle is 2 atan t.
    assert!(arc.derivative(0.5).distance(arc.point(0.5).perp() * 1.6) < 1e-15);
}

#[cfg(feature = "serde")]
#[test]
fn reading_a_curve_checks_it() {
    let curve = PlanarCurve::line([1.0, 2.0], [0.1, 0.3]).unwrap();
    assert_eq!(
        serde_json::from_str::<PlanarCurve>(&serde_json::to_string(&curve).unwrap()).unwrap(),
        curve
    );
    assert!(serde_json::from_str::<PlanarCurve>(r#"{"start":[0,0],"preimage":[[0,0]]}"#).is_err());
}
