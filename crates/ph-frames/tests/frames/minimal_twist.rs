use std::f64::consts::{PI, TAU};

use ph_numerics::integrate;

use crate::*;

fn assert_follows(exact: &MinimalTwist, rational: &RationalMinimalTwist, tolerance: f64) {
    assert!(grid(50).all(|t| gap(exact.frame(t), rational.frame(t)) <= tolerance));
    for piece in rational.pieces() {
        for (local, t) in [(0.0, piece.start()), (1.0, piece.end())] {
            let (state, expected) = (piece.rational_frame().state(local), exact.state(t));
            assert!(gap(state.frame, expected.frame) < 1e-11);
            let rate = state.angular_velocity / (piece.end() - piece.start());
            assert!(rate.distance(expected.angular_velocity) < 1e-8);
        }
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_exact_frame_twists_evenly_and_least(curve in regular_curve(), first in vector(), last in vector(), t in 0.01..0.99) {
        let frames = MinimalTwist::new(&curve, first, last).unwrap();
        let [from, to] = [(0.0, first), (1.0, last)].map(|(t, normal)| Frame::new(curve.tangent(t), normal).unwrap());
        prop_assert!(gap(frames.frame(0.0), from) < 1e-12 && gap(frames.frame(1.0), to) < 1e-12);
        let carried = Frame::new(to.tangent(), transport(&curve, from.normal(), 1.0)).unwrap();
        prop_assert!((carried.twist_to(to) - frames.twist()).abs() < 1e-12);
        prop_assert!((frames.state(t).twist_rate() / curve.speed(t) - frames.twist_rate()).abs() < 1e-12);
        assert_turns_as_stated(&frames, t);
        let wound = MinimalTwist::from_angles(&curve, frames.start_angle(), frames.end_angle() + TAU).unwrap();
        prop_assert!(gap(wound.frame(t), frames.frame(t)) < 1e-13);
    }

    #[test]
    fn a_linear_piece_has_the_rate_at_one_end(curve in regular_curve(), angle in -PI..PI) {
        let exact = MinimalTwist::from_angles(&curve, 0.0, angle).unwrap();
        for (end, t) in [(CurveEnd::Start, 0.0), (CurveEnd::End, 1.0)] {
            if let Ok(piece) = exact.linear_piece(end) {
                let frame = piece.rational_frame();
                prop_assert!((frame.state(t).twist_rate() - exact.state(t).twist_rate()).abs() < 1e-9);
                let twist = integrate(|t| frame.state(t).twist_rate(), 0.0, 1.0, 1e-12, 0.0).value;
                prop_assert!((twist - exact.twist()).abs() < 1e-9);
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded_few())]

    #[test]
    fn subdivision_meets_its_tolerance(curve in wild_curve(1..5), angle in prop_oneof![Just(0.0), -PI..PI], t in 0.01..0.99) {
        let exact = MinimalTwist::from_angles(&curve, 0.0, angle).unwrap();
        let rational = exact.rational_within(1e-3).unwrap();
        assert_follows(&exact, &rational, 1e-3);
        prop_assert!(grid(500).all(|t| rational.state(t).twist_rate() * exact.twist() >= -1e-20));
        assert_turns_as_stated(&rational, t);
    }

    #[test]
    fn no_gamma_beats_the_best(curve in wild_curve(3..4), angle in -PI..PI) {
        assert_no_gamma_is_better(&curve, angle);
    }
}

#[test]
fn no_twist_and_a_half_turn_are_ordinary() {
    let q = Quaternion::from_wxyz;
    let curve = curve_of(&[q(2.0, 1.0, 0.0, 1.0), q(0.0, 1.0, -2.0, 2.0), q(2.0, 0.0, 0.0, 1.0)]);
    let arrival = Rmf::new(&curve, DVec3::Z).unwrap().frame(1.0);
    for (turn, twist) in [(0.0, 0.0), (1e-5, 1e-5), (PI, PI), (-PI, PI)] {
        let exact = MinimalTwist::new(&curve, DVec3::Z, arrival.turned(turn).normal()).unwrap();
        assert!((exact.twist() - twist).abs() < 1e-12);
        assert_follows(&exact, &exact.rational_within(1e-6).unwrap(), 1e-6);
    }
    let arc = PlanarCurve::new([0.0; 2], [Complex64::ONE, Complex64::new(1.0, 1.0)]).unwrap();
    let flat = MinimalTwist::new(&arc, DVec3::Z, DVec3::Z).unwrap();
    let rational = flat.rational_within(1e-9).unwrap();
    assert_eq!(rational.pieces().len(), 1);
    assert_eq!(rational.pieces()[0].relative_deviation(), None);
    assert!(flat.linear_piece(CurveEnd::Start).is_ok() && flat.quadratic_piece(1.0).is_err());
}

#[test]
fn bad_input_is_named() {
    let line = SpatialCurve::line(DVec3::ZERO, DVec3::X).unwrap();
    let error = MinimalTwist::new(&line, DVec3::Y, DVec3::X).unwrap_err();
    assert!(error.to_string().starts_with("the end normal"));
    let exact = MinimalTwist::new(&line, DVec3::Y, DVec3::Z).unwrap();
    assert!(exact.linear_piece(CurveEnd::End).is_ok());
    for knots in [[0.5, 0.5], [0.0, 0.5], [0.5, 1.0], [0.5, f64::NAN]] {
        assert!(matches!(
            exact.rational_with_knots(&knots),
            Err(Error::Argument(InvalidArgument { requirement: Requirement::Range { .. }, .. }))
        ));
    }
    assert!(matches!(
        exact.rational_within(0.0),
        Err(Error::Argument(InvalidArgument { requirement: Requirement::Range { .. }, .. }))
    ));
}

fn assert_no_gamma_is_better(curve: &SpatialCurve, angle: f64) {
    let exact = MinimalTwist::from_angles(curve, 0.0, angle).unwrap();
    let Ok(best) = exact.rational_with_knots(&[]) else { return };
    let best = &best.pieces()[0];
    let twist = integrate(|t| best.rational_frame().state(t).twist_rate(), 0.0, 1.0, 1e-12, 0.0);
    assert!((twist.value - exact.twist()).abs() < 1e-9);
    for gamma in grid(130).map(|x| (10.0 * x - 5.0).exp()).flat_map(|size| [size, -size]) {
        // A γ whose polynomial has a real root gives no frame, and so no rival.
        let other = match exact.quadratic_piece(gamma) {
            Err(Error::NoRationalTwist { .. }) => continue,
            other => other.unwrap(),
        };
        let is_valid = (other.twist() - exact.twist()).abs() < 1.0;
        assert!(
            !is_valid || other.deviation() >= best.deviation() * (1.0 - 1e-6),
            "{gamma} gives {} against {} at {}",
            other.deviation(),
            best.deviation(),
            best.gamma()
        );
    }
}

/// This curve nearly stops, so that γ moves the deviation only in its fourth digit.
#[test]
fn a_shallow_best_gamma_is_found() {
    let preimage = [
        [-0.46813959785616693, -0.512395249731344, -0.8651015765614942, -0.34249208511407636],
        [-0.6845666181430116, -0.7284838396403142, 0.09113948873060698, 0.8543461523599716],
        [0.5535499820213592, 0.805783392084281, -0.27652334497004327, -0.4818995561200024],
    ];
    let curve = curve_of(&preimage.map(|[w, x, y, z]| Quaternion::from_wxyz(w, x, y, z)));
    assert_no_gamma_is_better(&curve, -0.09222247356317725);
}
