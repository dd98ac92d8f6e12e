use crate::*;

/// No point of a fine walk along the control polygon's curve is nearer, and the foot is square.
fn check<P: Preimage>(curve: &PhCurve<P>, point: P::Vector) {
    let (nearest, bezier) = (curve.nearest(point).unwrap(), curve.to_bezier());
    let offset = bezier.point(nearest.t) - point;
    assert!((nearest.position - point - offset).magnitude() < 1e-13);
    assert!((nearest.separation - offset.magnitude()).abs() < 1e-13);
    for t in (0..=400).map(|k| f64::from(k) / 400.0) {
        assert!(nearest.separation <= (bezier.point(t) - point).magnitude() + 1e-13);
    }
    if 0.0 < nearest.t && nearest.t < 1.0 {
        assert!(offset.dot(bezier.derivative(nearest.t)).abs() < 1e-12);
    }
}

/// From nearly straight curves, which have one minimum, to loops, which have several.
fn check_around<P: Preimage>(wild: &PhCurve<P>, shifts: &[P::Vector]) {
    for bias in [0.0, 1.0, 3.0] {
        let preimage: Vec<P> = wild.preimage().iter().map(|&c| (c + P::ONE * bias) * 0.5).collect();
        let curve = PhCurve::new(wild.start(), preimage).unwrap();
        for (&shift, t) in shifts.iter().zip([0.0, 0.03, 0.3, 0.5, 0.8, 1.0]) {
            for reach in [0.0, 0.05, 2.0] {
                check(&curve, curve.point(t) + shift * reach);
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn planar_nearest_points_are_global(curve in curve::<Complex64>(), shifts in values(6..7)) {
        check_around(&curve, &shifts);
    }

    #[test]
    fn spatial_nearest_points_are_global(curve in curve::<Quaternion>(), shifts in values(6..7)) {
        check_around(&curve, &shifts);
    }
}

#[test]
fn nearest_points_at_stops_centres_and_extreme_sizes() {
    let (zero, one, bent) = (Complex64::ZERO, Complex64::ONE, Complex64::new(1.0, 0.7));
    for preimage in [[zero, one, bent], [bent, one, zero], [one, zero, -one], [one, one, bent]] {
        let curve = PlanarCurve::new([0.0, 0.0], preimage).unwrap();
        for t in [0.0, 0.01, 0.4, 0.99, 1.0] {
            let bend = curve.curvature_vector(t);
            check(&curve, curve.point(t) + DVec2::new(0.01, 0.02));
            check(&curve, curve.point(t) + bend / bend.length_squared().max(0.01));
        }
    }
    let point = DVec2::new(0.5, 0.3);
    let t = PlanarCurve::new([0.0, 0.0], [one, one, bent]).unwrap().nearest(point).unwrap().t;
    for root in [1e-140, 1e-60, 1e60, 1e140] {
        let curve = PlanarCurve::new([0.0, 0.0], [one, one, bent].map(|c| c * root)).unwrap();
        assert!((curve.nearest(point * root * root).unwrap().t - t).abs() < 1e-14);
        assert!(curve.nearest([f64::NAN, 0.0]).is_err());
        assert!(curve.nearest([f64::MAX, f64::MAX]).is_err());
    }
}
