use super::*;

proptest! {
    #![proptest_config(config(1))]

    #[test]
    fn a_helix_keeps_the_slope_of_its_circle(
        first in quaternion(), last in quaternion(),
        f in polynomial(real(), 1..=4), g in polynomial(real(), 0..=4), w in polynomial(complex(), 0..=3),
    ) {
        let circle = TangentCircle::new(first, last).unwrap();
        let helix = circle.helix([1.0, 0.0, 0.0], &f, &g, &w).unwrap();
        let (curve, axis, pitch) = (helix.curve(), circle.axis(), circle.pitch_angle());
        assert_double(&helix);
        let (p, q) = (HopfPair::from(first), HopfPair::from(last));
        let h = &(&f.derivative() * &g) - &(&f * &g.derivative());
        let expected = (&(&w * &w) * &h).map(|c| c * (p.alpha * q.beta - q.alpha * p.beta));
        assert_same(&wronskian(curve), &expected, 1e-11);
        assert_near((curve.end() - curve.start()).dot(axis) / curve.length(), pitch.cos(), 1e-12);
        for t in SAMPLES {
            assert_near(curve.tangent(t).dot(axis), pitch.cos(), 1e-11);
            assert_near(helix.curvature(t).atan2(helix.torsion(t).abs()), pitch, 1e-6);
        }
        let measured = Shape::new(curve).helix(1e-10).unwrap();
        assert_near(measured.axis, axis, 1e-7);
        assert_near(measured.pitch_angle, pitch, 1e-6);
    }

    #[test]
    fn the_projection_holds_the_ratios(first in quaternion(), last in quaternion(), u in real()) {
        let ratio = |q: Quaternion| HopfPair::from(q).alpha / HopfPair::from(q).beta;
        let on = |circle: Result<TangentCircle, Error>, z: Complex64| match circle.unwrap().projection() {
            Projection::Circle { centre, radius } => assert_near((z - centre).norm(), radius, 1e-9 * radius),
            Projection::Line { point, direction } => assert_near(((z - point) / direction).im, 0.0, 1e-9 * z.norm()),
        };
        on(TangentCircle::new(first, last), ratio(first * (1.0 - u) + last * u));
        on(TangentCircle::from_angle_form(first, last), ratio(first * Quaternion::from_phase(u) + last));
        let forward = Quaternion::from(HopfPair::from(last).alpha);
        let through = TangentCircle::new(first, forward);
        assert!(matches!(through.clone().unwrap().projection(), Projection::Line { .. }));
        on(through, ratio(first + forward * u));
    }

    #[test]
    fn a_lifted_curve_lies_over_its_plan(preimage in polynomial(complex(), 1..=5), pitch in 0.05..3.1_f64) {
        let plan = PlanarCurve::new([1.0, -2.0], preimage.coefficients()).unwrap();
        let helix = DphCurve::lifted(&plan, pitch).unwrap();
        assert_double(&helix);
        for t in SAMPLES {
            let expected = plan.point(t).extend(plan.length_to(t) / pitch.tan());
            assert_near(helix.curve().point(t), expected, 1e-11);
        }
    }
}

#[test]
fn degenerate_helices_are_refused_or_straight() {
    let point = TangentCircle::new(Quaternion::J, Quaternion::K);
    assert!(matches!(point, Err(Error::ParallelTangents { .. })));
    let circle = TangentCircle::new(Quaternion::ONE, Quaternion::K).unwrap();
    let f = Bernstein::new([1.0, 2.0]);
    let line = circle.general_helix(DVec3::ZERO, &f, &(&f * 3.0)).unwrap();
    assert_eq!(classify(line.curve(), 1e-10).unwrap().kind, Kind::Line);
    let plan = PlanarCurve::line([0.0, 0.0], [1.0, 0.0]).unwrap();
    assert!(matches!(
        DphCurve::lifted(&plan, 0.0),
        Err(Error::Argument(InvalidArgument { requirement: Requirement::Range { .. }, .. }))
    ));
}
