use super::*;

/// The samples clear of inflections and cusps, near which the textbook torsion is mostly rounding.
fn samples(double: &DphCurve) -> impl Iterator<Item = f64> {
    let is_moving = |&t: &f64| double.curve().speed(t) > 1e-3 * double.curve().length();
    let is_bent = |t: &f64| double.inflections().iter().all(|zero| (zero - t).abs() > 2e-3);
    SAMPLES.into_iter().filter(is_moving).filter(is_bent)
}

proptest! {
    #![proptest_config(config(2))]

    #[test]
    fn curvature_torsion_and_frames_match_their_definitions(septics in septics()) {
        for (_, double) in septics {
            let (frenet, smooth) = (double.frenet_frame().unwrap(), double.smooth_frame().unwrap());
            // Multiplied out, since the denominator is mostly rounding near a cusp.
            let assert_ratio = |ratio: Ratio, t, value: f64, tolerance: f64| {
                let (above, below) = (ratio.numerator, ratio.denominator);
                let rounding = 1e-14 * (above.max_magnitude() + value.abs() * below.max_magnitude());
                assert_near(above.evaluate(t), value * below.evaluate(t), tolerance * below.evaluate(t) + rounding);
            };
            for t in samples(&double) {
                let [first, second, third] = derivatives(double.curve(), t);
                let cross = first.cross(second);
                if cross.length() < 1e-3 * first.length() * second.length() {
                    continue;
                }
                let curvature = cross.length() / first.length().powi(3);
                let torsion = cross.dot(third) / cross.length_squared();
                let tolerance = 1e-7 * curvature.hypot(torsion);
                let sign = double.factors().real.evaluate(t).signum();
                assert_near(double.curvature(t), curvature, tolerance);
                assert_near(double.signed_curvature(t), sign * curvature, tolerance);
                assert_ratio(double.curvature_ratio(), t, sign * curvature, tolerance);
                assert_near(double.torsion(t), torsion, tolerance);
                assert_ratio(double.torsion_ratio(), t, torsion, tolerance);
                assert_near(frenet.frame(t).tangent(), first.normalize(), 1e-9);
                assert_near(frenet.frame(t).binormal(), cross.normalize(), 1e-8);
                assert_near(smooth.frame(t).binormal(), sign * cross.normalize(), 1e-8);
                let darboux = torsion * first.normalize() + curvature * cross.normalize();
                assert_near(frenet.state(t).angular_velocity / first.length(), darboux, tolerance);
            }
        }
    }

    #[test]
    fn a_double_p_curve_has_the_directed_frenet_frame(septics in septics()) {
        let orbit = PCurve::from(septics[4].1.curve());
        let double = DoublePCurve::recognize(&orbit, 1e-10).unwrap();
        for t in samples(double.anti_hodograph()) {
            let [r, first, second] = [0, 1, 2].map(|k| orbit.to_bezier().nth_derivative(k, t));
            let cross = r.cross(first);
            let curvature = cross.length() / r.length().powi(3);
            let torsion = cross.dot(second) / cross.length_squared();
            assert_near(double.polar_curvature(t), curvature, 1e-7 * curvature);
            assert_near(double.polar_torsion(t), torsion, 1e-6 * torsion.hypot(curvature));
            let frame = double.directed_frame().unwrap().frame(t);
            assert_near(frame.tangent(), r.normalize(), 1e-9);
            assert_near(frame.binormal(), cross.normalize(), 1e-7);
        }
    }
}

/// Giannelli 2010, example 4.5, whose discriminant is exactly zero.
#[test]
fn the_true_frame_flips_at_inflections_and_the_smooth_one_does_not() {
    let h = Bernstein::new([-1.0, 2.0, 3.0, 4.0, -5.0]);
    let w = Bernstein::new([Complex64::new(0.3, 0.7)]);
    let double = DphCurve::from_factors(DVec3::ZERO, &h, &w, Root::First).unwrap();
    assert!(Shape::new(double.curve()).helix(1e-13).is_some());
    let (frenet, smooth) = (double.frenet_frame().unwrap(), double.smooth_frame().unwrap());
    assert_eq!(double.inflections().len(), 2);
    assert_eq!(frenet.frame(0.0), smooth.frame(0.0));
    for (&t, expected) in double.inflections().iter().zip([0.0912, 0.8061]) {
        assert_near(t, expected, 5e-5);
        let (before, after) = (t - 1e-12, t + 1e-12);
        assert_near(frenet.frame(before).normal(), -frenet.frame(after).normal(), 1e-9);
        assert_near(smooth.frame(before).normal(), smooth.frame(after).normal(), 1e-9);
        assert!(double.signed_curvature(before) * double.signed_curvature(after) < 0.0);
        // On a helix the torsion vanishes with the curvature.
        assert_near(double.torsion(t) * double.curve().speed(t), 0.0, 1e-12);
    }
}

proptest! {
    #![proptest_config(config(1))]

    #[test]
    fn a_real_root_of_w_is_neither_a_flip_nor_a_cusp(v0 in complex(), zero in 0.1..0.9) {
        let member = Parameters::class1_with_real_zero(Root::First, v0, zero).unwrap();
        let double = DphCurve::septic(DVec3::ZERO, Quaternion::ONE, Quaternion::K, member).unwrap();
        assert_eq!(double.factors().complex.degree(), 1);
        assert!(double.inflections().is_empty());
        let frenet = double.frenet_frame().unwrap();
        assert_near(frenet.frame(zero - 1e-9).normal(), frenet.frame(zero).normal(), 1e-5);
    }

    #[test]
    fn a_flat_start_takes_the_frame_of_what_follows(v in complex(), zeta2 in real()) {
        let member = Parameters::Class2 { root: Root::First, v, zeta0: 0.0, zeta2 };
        let double = DphCurve::septic(DVec3::ZERO, Quaternion::ONE, Quaternion::K, member).unwrap();
        let [first, second, _] = derivatives(double.curve(), 1e-6);
        let binormal = double.frenet_frame().unwrap().frame(0.0).binormal();
        assert_near(binormal, first.cross(second).normalize(), 1e-3);
    }
}

#[test]
fn a_line_has_a_constant_frame_and_a_cusp_has_none() {
    let twisting = Bernstein::new([Complex64::ONE, Complex64::I, Complex64::new(2.0, -1.0)]);
    let preimage =
        twisting.map(|c| Quaternion::from_wxyz(1.0, 2.0, 3.0, 4.0) * Quaternion::from(c));
    let line = SpatialCurve::new(DVec3::ZERO, preimage.coefficients()).unwrap();
    let line = DphCurve::recognize(&line, 0.0).unwrap();
    assert_eq!(line.curvature(0.3), 0.0);
    assert_near(line.torsion(0.3), 0.0, 1e-14);
    assert_near(line.frenet_frame().unwrap().angular_velocity(0.3), DVec3::ZERO, 1e-14);

    let circle = TangentCircle::new(Quaternion::ONE, Quaternion::K).unwrap();
    let stopping = Bernstein::new([Complex64::I, -Complex64::I]);
    let frame = circle.monotone_helix(DVec3::ZERO, &stopping).unwrap().frenet_frame();
    assert!(matches!(frame, Err(Error::Frame(ph_frames::Error::Cusp { .. }))));
}
