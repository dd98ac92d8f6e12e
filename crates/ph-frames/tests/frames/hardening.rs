//! Every constructor, on hostile data, gives an error or something finite and valid.

use ph_testing::{counted, finite, no_nan, ok};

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

#[track_caller]
fn assert_unit(frame: Frame) {
    assert!((frame.rotation().length() - 1.0).abs() < 1e-12, "{frame:?}");
}

fn check_smooth<C: SmoothCurve + Clone>(curve: &C, a: DVec3, b: DVec3, t: f64) {
    no_nan((curve.spatial_derivative(1, t), curve.offset_from(DVec3::ZERO, t)));
    if let Some(frenet) = ok(Frenet::new(curve)) {
        finite((frenet.frame(t), frenet.angular_velocity(t), frenet.state(t)));
        no_nan((frenet.curvature(t), frenet.torsion(t), frenet.darboux_vector(t)));
    }
    if let Some(directed) = ok(DirectedFrenet::new(curve, a)) {
        finite((directed.frame(t), directed.angular_velocity(t), directed.polar_distance(t)));
        no_nan((
            directed.polar_curvature(t),
            directed.polar_torsion(t),
            directed.polar_darboux_vector(t),
        ));
    }
    finite(ok(Upright::new(curve, b)).map(|upright| upright.state(t)));
    finite(ok(IntegratedRmf::new(curve, b)).map(|rmf| rmf.state(t)));
    finite(ok(Rmdf::with_start_up(curve, a, b)).map(|rmdf| rmdf.camera_pose(t)));
}

fn check<F: MovingFrame>(built: Result<F, Error>) {
    ok(built).iter().for_each(assert_valid);
}

fn check_rrmf<'a>(curves: impl IntoIterator<Item = &'a RrmfCurve>) {
    curves.into_iter().for_each(|rrmf| assert_valid(rrmf.rational_frame()));
}

ph_testing::hostile! {
    #![proptest_config(seeded())]

    #[test]
    fn frames_on_a_curve(preimage in coefficients(), start in point(), a in point(), b in point(), x in number()) {
        check(RationalFrame::new(&Bernstein::new(preimage.iter().copied())));
        RationalFrame::frenet(&preimage).iter().flatten().for_each(assert_valid);
        RationalFrame::rotation_minimizing(&preimage).iter().flatten().for_each(assert_valid);
        let w = Bernstein::new(preimage.iter().map(|&c| HopfPair::from(c).alpha));
        prop_assert!(TurningRate::new(&w).iter().flatten().all(|rate| rate.numerator.evaluate(0.3).is_finite()));
        let Some(curve) = counted(SpatialCurve::new(start, &preimage)) else { return Ok(()) };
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
        if let Some(directed) = counted(DirectedFrenet::new(&curve, a)) {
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
            if let Some(pipe) = counted(SweptSurface::pipe(&curve, &rmf, x)) {
                prop_assert!(pipe.point(0.5, x).is_finite() && pipe.normal(x, 0.3).is_normalized());
            }
        }
    }

    #[test]
    fn motions(a in point(), b in point(), c in point(), d in point(), size in size(), x in number()) {
        if let Some(data) = counted(RrmfHermite::new(a * size, c, b * size, d)) {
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

ph_testing::hostile! {
    #![proptest_config(seeded_few())]

    #[test]
    fn searches(preimage in coefficients(), a in point(), b in point(), x in number()) {
        let Some(curve) = counted(SpatialCurve::new(DVec3::ZERO, &preimage)) else { return Ok(()) };
        check(RationalMinimalTwist::new(&curve, a, b));
        check_rrmf(RrmfCurve::septic_near(&curve).iter().flatten());
        if let Some(data) = counted(RrmfHermite::new(DVec3::ZERO, a, curve.end(), b)) {
            check_rrmf(&data.solutions(Measure::BendingEnergy));
        }
        if let Some(exact) = counted(MinimalTwist::from_angles(&curve, 0.0, x)) {
            for piece in [exact.linear_piece(CurveEnd::Start), exact.quadratic_piece(x)].iter().flatten() {
                assert_valid(piece.rational_frame());
                prop_assert!(piece.deviation().is_finite());
            }
        }
    }
}

ph_testing::hostile! {
    #![proptest_config(seeded())]

    #[test]
    fn single_frames(a in point(), b in point(), size in size(), angle in number()) {
        if let Some(pose) = ok(CameraPose::new(a, Quaternion::from_parts(angle, b) * size)) {
            assert_unit(pose.directed_frame());
        }
        for frame in [Frame::new(a * size, b), Frame::level(a * size)].into_iter().filter_map(ok) {
            let others = [frame.turned(angle), frame.levelled()].into_iter().chain(ok(frame.with_normal(b * size)));
            for other in others {
                assert_unit(other.with_sign_of(frame));
                prop_assert!(frame.twist_to(other).abs() <= std::f64::consts::PI);
            }
            let states = [FrameState::new(frame, b), FrameState::from_rates(frame, a, b)];
            if b.is_finite() {
                finite((states.map(FrameState::twist_rate), frame.to_local(b)));
            }
        }
    }

    #[test]
    fn frames_on_other_curves(preimage in coefficients(), points in prop::collection::vec(point(), 1..5), size in size(), a in point(), b in point(), t in number()) {
        if let Some(curve) = counted(Bezier::new(points.iter().map(|&point| point * size))) {
            check_smooth(&curve, a * size, b, t);
        }
        if let Some(curve) = counted(PCurve::new(&preimage)) {
            check_smooth(&curve, a, b, t);
            check_smooth(curve.anti_hodograph(), a, b, t);
        }
        if let Some(three) = counted(preimage[..].try_into()) && let Some(curve) = counted(ph_spatial::TrigCurve::new(DVec3::ZERO, three, 2.0)) {
            check_smooth(&curve, a, b, t);
        }
    }

    #[test]
    fn twists_and_batches(preimage in coefficients(), a in point(), list in prop::collection::vec(number(), 0..12), [t, u] in [number(), number()], length in 0..12_usize) {
        let Some(curve) = counted(SpatialCurve::new(DVec3::ZERO, &preimage)) else { return Ok(()) };
        finite(ok(TorsionSplit::new(&curve)));
        let Some(exact) = ok(MinimalTwist::from_angles(&curve, t, u)) else { return Ok(()) };
        let twist = exact.erf_twist();
        finite((exact.twist(), exact.twist_rate(), exact.nominal_twist(), exact.state(t)));
        finite((twist.between(t, u), twist.rate(t), twist.polynomial(), twist.poles()));
        finite((twist.inflections(), twist.extrema()));
        finite(ok(ExactRmf::new(&curve, a)).map(|rmf| rmf.turn_from_frenet(t)));
        let Some(rmf) = ok(Rmf::new(&curve, a)) else { return Ok(()) };
        let mut frames = vec![Frame::IDENTITY; length];
        rmf.fill(&list, &mut frames);
        frames.iter().copied().for_each(assert_unit);
        prop_assert!(frames.iter().skip(list.len()).all(|&frame| frame == Frame::IDENTITY));
    }

    #[test]
    fn surfaces(preimage in coefficients(), corners in prop::collection::vec(point(), 0..4), size in size(), [t, u] in [number(), number()]) {
        let Some(curve) = counted(SpatialCurve::new(DVec3::ZERO, &preimage)) else { return Ok(()) };
        let Some(frame) = ok(RationalFrame::euler_rodrigues(&curve)) else { return Ok(()) };
        finite(frame.inflections());
        finite([frame.tangent_curve(), frame.normal_curve(), frame.binormal_curve()].map(|axis| axis.point(t)));
        let flat = corners.iter().map(|corner| corner.truncate() * size.sqrt());
        let arc = RationalBezier::new(flat.clone(), corners.iter().map(|corner| corner.z));
        let profiles = [Profile::circle(u * size), Profile::polyline(flat.clone()), Profile::new(arc)];
        for profile in profiles.into_iter().filter_map(ok).chain(Bezier::new(flat).iter().map(Profile::from)) {
            let surface = SweptSurface::new(&curve, &frame, profile);
            no_nan(surface.point(t, u));
            prop_assert!(surface.normal(t, u).is_normalized());
            surface.patches().iter().for_each(|patch| no_nan((patch.point(t, u), patch.control_net())));
        }
    }

    #[test]
    fn camera_options(
        [a, b, c, d] in [point(), point(), point(), point()], size in size(), [x, y, t] in [number(), number(), number()],
        min_degree in prop::sample::select(vec![0, 1, 3, u32::MAX]),
    ) {
        let poses = [a, b].map(|position| ok(CameraPose::looking_at(position * size, c * size, DVec3::Z)));
        let [Some(start), Some(end)] = poses else { return Ok(()) };
        let polynomial = CameraOptions::new().blend(DistanceBlend::Polynomial { min_degree });
        for options in [polynomial, polynomial.min_distance(x * size), CameraOptions::new().min_distance(x * size).end_climb(y)] {
            for motion in ok(CameraMotion::between_with(start, end, c * size, d, options)).iter().flatten() {
                finite((motion.camera_pose(t), motion.p_curve().point(t)));
                no_nan(motion.derivative(t));
                prop_assert!(motion.polar_distance(t) > 0.0);
            }
        }
    }
}

ph_testing::hostile! {
    #![proptest_config(seeded_few())]

    #[test]
    fn knots_and_tolerances(curve in regular_curve(), size in size(), knots in prop::collection::vec(number(), 0..3), x in number()) {
        let curve = curve.transformed(ph_bezier::Similarity::from_scale(size).unwrap()).unwrap();
        let exact = MinimalTwist::from_angles(&curve, 0.0, 1.0).unwrap();
        // A tolerance that is tight but allowed only takes many pieces.
        let tolerance = if (1e-10..1e-2).contains(&x) { 1e-2 } else { x };
        for found in [exact.rational_with_knots(&knots), exact.rational_within(tolerance)].into_iter().filter_map(ok) {
            assert_valid(&found);
            finite((found.inflections(), found.pieces()));
            finite(SweptSurface::pipe(&curve, &found, size).unwrap().patches()[0].point(x, x));
        }
    }
}

#[test]
fn polynomials_that_are_empty_or_too_long_are_refused() {
    let line = SpatialCurve::line(DVec3::ZERO, DVec3::X).unwrap();
    for count in [0, 129, 2000] {
        let (preimage, w) =
            (vec![Quaternion::ONE; count], Bernstein::new(vec![Complex64::ONE; count]));
        assert!(RationalFrame::frenet(&preimage).is_err() && TurningRate::new(&w).is_err());
        assert!(RationalFrame::rotation_minimizing(&preimage).is_err());
        assert!(RationalFrame::euler_rodrigues(&line).unwrap().turned_by(&w).is_err());
        assert_eq!(RrmfCurve::with_turning_polynomial(&line, &w), Ok(None));
    }
    let message = Profile::polyline([[0.0; 2]]).unwrap_err().to_string();
    assert_eq!(message, "the number of points must be at least 2, not 1");
}

#[test]
fn messages_show_extreme_vectors_briefly() {
    let message = Frame::new(DVec3::X, [1e150, 1e-150, 0.0]).unwrap_err().to_string();
    assert!(message.contains("[1e150, 1e-150, 0]"), "{message}");
}
