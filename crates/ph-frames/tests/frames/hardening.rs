//! Every constructor, on hostile data, gives an error or something finite and valid.

use crate::*;

fn number() -> impl Strategy<Value = f64> {
    let extreme = vec![f64::NAN, f64::INFINITY, 1e150, -1e150, 1e-150, 5e-324];
    prop_oneof![
        30 => prop::sample::select(vec![0.0, 0.0, 1.0, -1.0, 1.0 + 1e-15, 1e-9]),
        10 => -2.0..2.0,
        1 => prop::sample::select(extreme),
    ]
}

fn size() -> impl Strategy<Value = f64> {
    prop::sample::select(vec![1.0, 1.0, 1e-150, 1e150])
}

fn point() -> impl Strategy<Value = DVec3> {
    prop::array::uniform3(number()).prop_map(DVec3::from)
}

fn coefficients() -> impl Strategy<Value = Vec<Quaternion>> {
    let coefficient = (number(), point()).prop_map(|(w, v)| Quaternion::from_parts(w, v));
    (prop::collection::vec(coefficient, 1..5), size())
        .prop_map(|(all, size)| all.iter().map(|&c| c * size.sqrt()).collect())
}

fn assert_valid(moving: &impl MovingFrame) {
    for t in grid(6).chain([f64::NAN, -1.0, f64::INFINITY]) {
        let state = moving.state(t);
        assert!((state.frame.rotation().length() - 1.0).abs() < 1e-12, "{state:?} at {t}");
        assert!(state.angular_velocity.is_finite(), "{state:?} at {t}");
    }
}

fn check<F: MovingFrame>(built: Result<F, Error>) {
    built.iter().for_each(assert_valid);
}

fn check_rrmf<'a>(curves: impl IntoIterator<Item = &'a RrmfCurve>) {
    curves.into_iter().for_each(|rrmf| assert_valid(rrmf.rational_frame()));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn frames_on_a_curve(preimage in coefficients(), start in point(), a in point(), b in point(), x in number()) {
        check(RationalFrame::new(&Bernstein::new(preimage.iter().copied())));
        RationalFrame::frenet(&preimage).iter().flatten().for_each(assert_valid);
        RationalFrame::rotation_minimizing(&preimage).iter().flatten().for_each(assert_valid);
        let w = Bernstein::new(preimage.iter().map(|&c| HopfPair::from(c).alpha));
        prop_assert!(TurningRate::new(&w).iter().flatten().all(|rate| rate.numerator.evaluate(0.3).is_finite()));
        let Ok(curve) = SpatialCurve::new(start, &preimage) else { return Ok(()) };
        check(RationalFrame::euler_rodrigues(&curve).and_then(|erf| erf.turned_by(&w)?.with_start_normal(a)));
        check(IntegratedRmf::new(&curve, a));
        check(Upright::new(&curve, a));
        check(Frenet::new(&curve));
        check(Rmdf::new(&curve, a, b));
        check(DirectedFrenet::new(&curve.to_bezier(), a));
        check(MinimalTwist::new(&curve, a, b));
        check_rrmf(RrmfCurve::recognize(&curve).iter().flatten());
        check_rrmf(RrmfCurve::with_turning_polynomial(&curve, &w).iter().flatten());
        prop_assert!(RrmfCurve::full_degree_defect(&curve).is_finite());
        prop_assert!(anti_hodograph(&curve.to_bezier(), a).iter().all(|c| c.point(0.5).is_finite()));
        prop_assert!(TorsionSplit::new(&curve).iter().all(|split| split.rho.evaluate(0.5).is_finite()));
        if let Ok(directed) = DirectedFrenet::new(&curve, a) {
            prop_assert!(grid(4).all(|t| directed.polar_darboux_vector(t).is_none_or(DVec3::is_finite)));
        }
        if let (Ok(rmf), Ok(exact)) = (Rmf::new(&curve, a), ExactRmf::new(&curve, a)) {
            assert_valid(&rmf);
            assert_valid(&exact);
            prop_assert!(exact.turn_from_frenet(1.0).is_none_or(f64::is_finite));
            prop_assert!(exact.erf_twist().rate(0.5).is_finite());
            let mut frames = [Frame::IDENTITY; 3];
            rmf.fill(&[0.1, 0.55, 1.0], &mut frames);
            prop_assert!(gap(frames[2], exact.frame(1.0)) < 1e-4);
            if let Ok(pipe) = SweptSurface::pipe(&curve, &rmf, x) {
                prop_assert!(pipe.point(0.5, x).is_finite() && pipe.normal(x, 0.3).is_normalized());
            }
        }
    }

    #[test]
    fn motions(a in point(), b in point(), c in point(), d in point(), size in size(), x in number()) {
        if let Ok(data) = RrmfHermite::new(a * size, c, b * size, d) {
            check_rrmf(data.solutions_with_angle(x).iter().flatten());
        }
        if let (Ok(from), Ok(to)) = (Frame::level(c), Frame::level(d)) {
            for motion in RrmfCurve::between_poses(a * size, from, b * size, to).iter().flatten() {
                assert_valid(motion.rational_frame());
                prop_assert!(gap(motion.rational_frame().frame(1.0), to) < 1e-9);
            }
        }
        let [first, last] = [c, d].map(|v| Quaternion::from_parts(x, v) * size.sqrt());
        check_rrmf(&RrmfCurve::quintic(a, first, last, x));
        let poses = [a, b].map(|position| CameraPose::looking_at(position * size, DVec3::ZERO, c));
        let [Ok(start), Ok(end)] = poses else { return Ok(()) };
        for options in [CameraOptions::default(), CameraOptions::published().end_climb(x)] {
            for motion in CameraMotion::between_with(start, end, DVec3::ZERO, d, options).iter().flatten() {
                assert_valid(motion);
                prop_assert!(gap(motion.frame(1.0), end.directed_frame()) < 1e-6);
                prop_assert!(grid(4).all(|t| motion.polar_distance(t) > 0.0 && motion.derivative(t).is_finite()));
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded_few())]

    #[test]
    fn searches(preimage in coefficients(), a in point(), b in point(), x in number()) {
        let Ok(curve) = SpatialCurve::new(DVec3::ZERO, &preimage) else { return Ok(()) };
        check(RationalMinimalTwist::new(&curve, a, b));
        check_rrmf(RrmfCurve::septic_near(&curve).iter().flatten());
        if let Ok(data) = RrmfHermite::new(DVec3::ZERO, a, curve.end(), b) {
            check_rrmf(&data.solutions(Measure::BendingEnergy));
        }
        if let Ok(exact) = MinimalTwist::from_angles(&curve, 0.0, x) {
            for piece in [exact.linear_piece(CurveEnd::Start), exact.quadratic_piece(x)].iter().flatten() {
                assert_valid(piece.rational_frame());
                prop_assert!(piece.deviation().is_finite());
            }
        }
    }
}
