use crate::*;

fn assert_is_rotation_minimizing(rrmf: &RrmfCurve) {
    let frame = rrmf.rational_frame();
    let carried = transport(rrmf.curve(), frame.frame(0.0).normal(), 0.7);
    assert!(frame.frame(0.7).normal().distance(carried) < 1e-9);
    assert!(frame.frame(0.7).tangent().distance(rrmf.curve().tangent(0.7)) < 1e-10);
}

fn assert_meets(rrmf: &RrmfCurve, end: DVec3, tangents: [DVec3; 2]) {
    let curve = rrmf.curve();
    assert!(curve.end().distance(end) < 1e-11 * curve.length());
    assert!(curve.tangent(0.0).distance(tangents[0].normalize()) < 1e-13);
    assert!(curve.tangent(1.0).distance(tangents[1].normalize()) < 1e-13);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn quintics_have_a_rational_frame(first in quaternion(), last in quaternion(), angle in 0.0..7.0, t in 0.2..0.8) {
        let rrmf = RrmfCurve::quintic(DVec3::ZERO, first, last, angle).unwrap();
        let curve = rrmf.curve();
        prop_assert_eq!([curve.preimage()[0], curve.preimage()[2]], [first, last]);
        prop_assert!(RrmfCurve::full_degree_defect(curve) < 1e-14);
        assert_is_rotation_minimizing(&rrmf);
        let erf = RationalFrame::euler_rodrigues(curve).unwrap();
        prop_assert!(rrmf.rational_frame().angular_velocity(t).length() <= erf.angular_velocity(t).length() + 1e-12);
        let part = curve.between(t, 1.0).unwrap().reversed().elevated(7).unwrap();
        assert_is_rotation_minimizing(&RrmfCurve::recognize(&part).unwrap().unwrap());
        let w = rrmf.turning_polynomial();
        prop_assert!(RrmfCurve::with_turning_polynomial(curve, w).unwrap().is_some());
        prop_assert!(RrmfCurve::with_turning_polynomial(curve, &w.map(|c| c.conj())).unwrap().is_none());
    }

    #[test]
    fn random_curves_have_none(curve in wild_curve(2..5)) {
        prop_assert_eq!(RrmfCurve::recognize(&curve).unwrap(), None);
        prop_assert!(RrmfCurve::full_degree_defect(&curve) > 1e-6);
    }

    #[test]
    fn a_motion_is_found_again_from_its_poses(first in quaternion(), last in quaternion(), angle in 0.0..7.0, roll in 0.0..7.0) {
        let known = RrmfCurve::quintic(DVec3::ONE, first, last, angle).unwrap();
        let [from, to] = [0.0, 1.0].map(|t| known.rational_frame().frame(t).turned(roll));
        let end = known.curve().end();
        let motions = RrmfCurve::between_poses(DVec3::ONE, from, end, to).unwrap();
        let has = |motions: &[RrmfCurve], point: DVec3| motions.iter().any(|m| m.curve().point(0.5).distance(point) < 1e-8);
        prop_assert!(has(&motions, known.curve().point(0.5)));
        for motion in &motions {
            assert_meets(motion, end, [from.tangent(), to.tangent()]);
            prop_assert!(gap(motion.rational_frame().frame(0.0), from) < 1e-13);
            // Where the curve all but stops its hodograph has few digits, so integrate from the pre-image.
            let curve = motion.curve();
            let carried = if ph_spatial::Shape::new(curve).least_speed().value > 1e-5 * curve.length() {
                transport(curve, from.normal(), 1.0)
            } else {
                Rmf::new(curve, from.normal()).unwrap().frame(1.0).normal()
            };
            prop_assert!(carried.distance(to.normal()) < 1e-8);
        }
        prop_assert!(motions.is_sorted_by_key(|motion| motion.curve().bending_energy() * motion.curve().length()));
        let [back, home] = [to, from].map(|f| Frame::new(-f.tangent(), f.normal()).unwrap());
        let returns = RrmfCurve::between_poses(end, back, DVec3::ONE, home).unwrap();
        prop_assert_eq!(returns.len(), motions.len());
        prop_assert!(motions.iter().all(|motion| has(&returns, motion.curve().point(0.5))));
    }

    #[test]
    fn hermite_interpolants_rotate_with_their_data(end in vector(), leaving in vector(), arriving in vector(), angle in 0.0..7.0, turn in quaternion()) {
        let found = RrmfHermite::new(DVec3::ZERO, leaving, end, arriving).unwrap().solutions_with_angle(angle).unwrap();
        let [a, b, c] = [end, leaving, arriving].map(|v| turn.transform(v));
        let turned = RrmfHermite::new(DVec3::ZERO, b, a, c).unwrap().solutions_with_angle(angle).unwrap();
        prop_assert_eq!(found.len(), turned.len());
        for (rrmf, other) in found.iter().zip(&turned) {
            assert_meets(rrmf, end, [leaving, arriving]);
            assert_is_rotation_minimizing(rrmf);
            prop_assert!(turn.transform(rrmf.curve().point(0.4)).distance(other.curve().point(0.4)) < 1e-8);
        }
    }

    #[test]
    fn a_p_quartic_can_have_a_rational_directed_frame(first in quaternion(), last in quaternion(), angle in 0.0..7.0) {
        let orbit = PCurve::from(RrmfCurve::quintic(DVec3::ZERO, first, last, angle).unwrap().curve());
        let frame = RationalFrame::rotation_minimizing(orbit.preimage()).unwrap().unwrap();
        let rmdf = Rmdf::new(&orbit, DVec3::ZERO, frame.frame(0.0).normal()).unwrap();
        prop_assert!(gap(frame.frame(0.9), rmdf.frame(0.9)) < 1e-10);
    }

    #[test]
    fn double_p_curves_have_a_rational_frenet_frame(a in quaternion(), b in quaternion(), c in quaternion(), [x, y] in prop::array::uniform2(-2.0..2.0)) {
        let factor = Bernstein::new([Complex64::ONE, Complex64::new(x, y)]).map(Quaternion::from);
        for preimage in [Bernstein::new([a, b]), Bernstein::new([a, a * x + b * y, b]), &Bernstein::new([a, b]) * &factor] {
            let orbit = PCurve::new(preimage.coefficients()).unwrap();
            let frame = RationalFrame::frenet(orbit.preimage()).unwrap().unwrap();
            let directed = DirectedFrenet::new(&orbit, DVec3::ZERO).unwrap();
            prop_assert!(gap(frame.frame(0.0), directed.frame(0.0).unwrap()) < 1e-8);
            prop_assert!(frame.frame(0.6).normal().cross(directed.frame(0.6).unwrap().normal()).length() < 1e-8);
        }
        prop_assert_eq!(RationalFrame::frenet([a, b, c]).unwrap(), None);
    }
}

proptest! {
    #![proptest_config(seeded_few())]

    #[test]
    fn septics_are_found_near_a_curve(curve in regular_curve().prop_filter("degree", |c| c.degree() <= 7)) {
        let rrmf = RrmfCurve::septic_near(&curve).unwrap().unwrap();
        assert_is_rotation_minimizing(&rrmf);
        prop_assert_eq!(rrmf.curve().degree(), 7);
        prop_assert!([0.0, 1.0].iter().all(|&t| rrmf.curve().derivative(t).distance(curve.derivative(t)) < 1e-14));
    }
}

#[test]
fn a_turning_polynomial_may_have_a_lower_degree() {
    let q = Quaternion::from_wxyz;
    for power in [
        [q(-2.0, 0.0, 0.0, -1.0), q(0.0, 1.0, 3.0, 0.0), Quaternion::ONE],
        [q(-142.0, -63.0, -34.0, 94.0), q(21.0, -21.0, 42.0, -42.0), Quaternion::ONE * 21.0],
    ] {
        let curve = curve_of(Bernstein::from_power(power).coefficients());
        assert!(RrmfCurve::full_degree_defect(&curve) > 1e-3);
        let rrmf = RrmfCurve::recognize(&curve).unwrap().unwrap();
        assert_eq!(rrmf.turning_polynomial().degree(), 1);
        assert_is_rotation_minimizing(&rrmf);
    }
}

#[test]
fn the_angle_changes_the_published_quintic() {
    let q = Quaternion::from_wxyz;
    for (angle, length) in [(0.0, 7.329408), (1.0, 5.337215), (2.0, 3.096281)] {
        let ends = [q(1.0, 2.0, 1.0, -2.0), q(2.0, -1.0, 2.0, -1.0)];
        let rrmf = RrmfCurve::quintic(DVec3::ZERO, ends[0], ends[1], angle).unwrap();
        assert!((rrmf.curve().length() - length).abs() < 1e-6);
    }
    for phase in [0.5, 2.5] {
        let last = Quaternion::from_phase(phase);
        assert_is_rotation_minimizing(
            &RrmfCurve::quintic([0.0; 3], Quaternion::ONE, last, 1.0).unwrap(),
        );
    }
}

#[test]
fn about_two_thirds_of_random_poses_have_no_motion() {
    let counts = draws((any_frame(), vector(), any_frame()), 400)
        .into_iter()
        .map(|(from, end, to)| RrmfCurve::between_poses(DVec3::ZERO, from, end, to).unwrap().len());
    let counts: Vec<usize> = counts.collect();
    assert!(counts.iter().all(|count| count % 2 == 0), "{counts:?}");
    assert!((240..300).contains(&counts.iter().filter(|&&count| count == 0).count()));
}

#[test]
fn dense_data_give_fair_curves() {
    let tangent = |t: f64| DVec3::new(t.cos(), -t.sin(), 1.0);
    for (step, energy) in [(std::f64::consts::FRAC_PI_2, 0.799), (0.4, 0.240), (0.1, 0.125)] {
        let end = DVec3::new(f64::sin(step), f64::cos(step), step);
        let data = RrmfHermite::new(DVec3::Y, tangent(0.0), end, tangent(step)).unwrap();
        let fairest = &data.solutions(Measure::BendingEnergy)[0];
        assert_meets(fairest, end, [tangent(0.0), tangent(step)]);
        assert!(fairest.curve().bending_energy() < energy + 5e-4);
        assert!(data.solutions(Measure::Length).is_sorted_by_key(|rrmf| rrmf.curve().length()));
    }
    let mild = RrmfHermite::new(DVec3::ZERO, [1.0, 1.0, 0.0], DVec3::X, [1.0, 1.0, 0.2]).unwrap();
    assert!(mild.solutions(Measure::Length).is_empty());
}

#[test]
fn planar_and_collinear_data_work() {
    let turn = Quaternion::from_wxyz(0.3, -0.5, 0.7, 0.4).unit().unwrap();
    for [first, last] in [[0.0, 0.0], [0.5, -0.5], [0.5, 0.5], [0.0, 1.0], [1.5, -0.2], [1e-9, 0.0]]
    {
        let [from, to] = [first, last]
            .map(|angle| Frame::from_unit(turn * Complex64::cis(0.5 * angle).to_spatial()));
        let end = turn.transform(DVec3::X);
        let motions = RrmfCurve::between_poses(DVec3::ZERO, from, end, to).unwrap();
        let data = RrmfHermite::new(DVec3::ZERO, from.tangent(), end, to.tangent()).unwrap();
        for best in [&motions[0], &data.solutions(Measure::BendingEnergy)[0]] {
            assert_meets(best, end, [from.tangent(), to.tangent()]);
            assert_is_rotation_minimizing(best);
            assert!(
                best.curve().length() < if first == 0.0 && last == 0.0 { 1.0 + 1e-12 } else { 2.0 }
            );
        }
        assert!(gap(motions[0].rational_frame().frame(0.0), from) < 1e-13);
    }
}

#[test]
fn a_turning_rate_cancels_repeated_and_real_factors() {
    let c = Complex64::new;
    let roots = [c(0.3, 0.5), c(0.3, 0.5), c(0.3, 0.5), c(1.0, -1.0), c(2.0, 0.0)];
    let w = roots
        .iter()
        .fold(Bernstein::new([c(1.0, 2.0)]), |w, z| &w * &Bernstein::new([-z, 1.0 - z]));
    let rate = TurningRate::new(&w).unwrap().unwrap();
    assert_eq!([rate.numerator.degree(), rate.denominator.degree()], [2, 4]);
    for t in grid(4) {
        let expected = 2.0 * (w.derivative().evaluate(t) / w.evaluate(t)).im;
        assert!(
            (rate.numerator.evaluate(t) / rate.denominator.evaluate(t) - expected).abs() < 1e-9
        );
    }
}

#[test]
fn a_nearly_real_factor_keeps_its_frenet_frame() {
    let cubic = Bernstein::new([Quaternion::ONE, Quaternion::I + Quaternion::K]);
    for digits in 2..9 {
        let last = Complex64::new(0.84, 10f64.powi(-digits));
        let preimage = &cubic * &Bernstein::new([Quaternion::ONE, last.into()]);
        let frame = RationalFrame::frenet(preimage.coefficients()).unwrap().unwrap();
        let expected = Frenet::new(&curve_of(preimage.coefficients())).unwrap().frame(0.6);
        assert!(gap(frame.frame(0.6), expected.unwrap()) < 1e-8, "{digits}");
    }
}

#[test]
fn rounding_does_not_decide_whether_a_huge_loop_is_listed() {
    let end = DVec3::new(-0.07069968455407286, 0.7422515986115065, -0.9113202161389901);
    let leaving = DVec3::new(0.07659364548355628, 0.4804961371465348, -0.6265653940922293);
    let arriving = DVec3::new(-0.31559990377259156, -0.9572781649080411, 0.5938265964959942);
    for step in 0..8 {
        let turn = DQuat::from_scaled_axis(DVec3::new(0.3, 0.5, -0.2) * f64::from(step));
        let data = RrmfHermite::new(DVec3::ZERO, turn * leaving, turn * end, turn * arriving);
        assert_eq!(data.unwrap().solutions_with_angle(2.3750288106982063).unwrap().len(), 1);
    }
}

#[test]
fn a_frenet_frame_starts_true_just_before_an_inflection() {
    let (first, last) = (Quaternion::ONE, Quaternion::I + Quaternion::K);
    let preimage = [first, first * -0.4 + last * -2e-5, last];
    let frame = RationalFrame::frenet(preimage).unwrap().unwrap().frame(0.0);
    assert!(gap(frame, Frenet::new(&curve_of(&preimage)).unwrap().frame(0.0).unwrap()) < 1e-8);
}

#[test]
fn a_motion_and_its_return_have_as_many_solutions() {
    let [first, last] = [
        [0.14768379818329427, -0.3225746385145921, -0.6528844121475872, -0.9959539539011595],
        [0.43246606745713784, 0.43284672125586715, -0.49877497686421657, -0.7926605002849031],
    ]
    .map(|[w, x, y, z]| Quaternion::from_wxyz(w, x, y, z));
    let known = RrmfCurve::quintic(DVec3::ONE, first, last, 6.945785653403658).unwrap();
    let [from, to] = [0.0, 1.0].map(|t| known.rational_frame().frame(t).turned(3.540461641275056));
    let [back, home] = [to, from].map(|f| Frame::new(-f.tangent(), f.normal()).unwrap());
    let end = known.curve().end();
    let motions = RrmfCurve::between_poses(DVec3::ONE, from, end, to).unwrap();
    let returns = RrmfCurve::between_poses(end, back, DVec3::ONE, home).unwrap();
    assert_eq!((motions.len(), returns.len()), (2, 2));
}
