use crate::*;

fn quaternions(count: usize) -> impl Strategy<Value = Vec<Quaternion>> {
    let one = (0.5..1.5, prop::array::uniform3(-1.0..1.0))
        .prop_map(|(w, v)| Quaternion::from_parts(w, v.into()));
    prop::collection::vec(one, count)
}

/// The recursive definition of Cox and de Boor.
fn basis(knots: &[f64], t: f64) -> f64 {
    let share = |low: f64, high: f64| if high > low { (t - low) / (high - low) } else { 0.0 };
    match knots {
        [low, high] => f64::from((*low..*high).contains(&t)),
        [first, second, ..] => {
            let n = knots.len() - 1;
            share(*first, knots[n - 1]) * basis(&knots[..n], t)
                + (1.0 - share(*second, knots[n])) * basis(&knots[1..], t)
        }
        _ => unreachable!(),
    }
}

fn by_definition<T: Coefficient>(spline: &BSpline<T>, t: f64) -> T {
    let terms = spline.knots().windows(spline.degree() + 2).zip(spline.coefficients());
    terms.fold(T::ZERO, |sum, (knots, &c)| sum + c * basis(knots, t))
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn derived_splines_agree_with_the_definition(z in quaternions(8), gaps in prop::collection::vec(0.2..1.0, 13), n in 0..5usize, double in any::<bool>(), share in 0.01..0.99) {
        let mut knots: Vec<f64> = gaps[..n + 9].iter().scan(-1.0, |sum, gap| { *sum += gap; Some(*sum) }).collect();
        if double {
            knots[6] = knots[5];
        }
        let spline = PhBSpline::new(DVec3::ONE, BSpline::new(n, knots.clone(), z).unwrap(), Closure::Open).unwrap();
        let t = knots[n] + share * (knots[8] - knots[n]);
        let value = by_definition(spline.preimage(), t);
        prop_assert!((spline.preimage().evaluate(t) - value).magnitude() < 1e-14);
        prop_assert!(by_definition(&spline.hodograph(), t).distance(value.square()) < 1e-11);
        prop_assert!(by_definition(&spline.curve().derivative(), t).distance(value.square()) < 1e-10);
        prop_assert!(spline.curve().evaluate(t).distance(spline.path().point_at(spline.arc_length().evaluate(t))) < 1e-11);
        prop_assert_eq!(spline.to_nurbs().knots().len(), spline.path().to_nurbs().knots().len());

        let (frame, speed) = (spline.frame(t).unwrap(), spline.speed().evaluate(t));
        prop_assert!((spline.frame_axis(DVec3::Y).evaluate(t) / speed).distance(frame.normal()) < 1e-11);
        if knots.iter().all(|knot| (knot - t).abs() > 1e-5) {
            let turn = spline.frame(t - 1e-6).unwrap().rotation().inverse() * spline.frame(t + 1e-6).unwrap().rotation();
            prop_assert!((spline.angular_velocity().evaluate(t) / speed).distance(turn.xyz() * 1e6) < 1e-7);
            prop_assert!((2.0 * spline.twist().evaluate(t) / speed - turn.x * 1e6).abs() < 1e-7);
        }
    }

    #[test]
    fn the_recurrence_interpolates_for_any_parameters(points in stroll::<DVec3>(2..6), z in quaternions(4), phases in prop::collection::vec(-3.0..3.0, 5), n in 1..4usize) {
        let open = Recurrence::new(&z[..n], &phases[..points.len() - 1]).knots(Knots::Centripetal).open(&points).unwrap().spline;
        let periodic = Recurrence::new(&z[..n], &phases[..points.len()]).periodic(&points).unwrap().spline;
        for path in [open.path(), periodic.path()] {
            prop_assert!(path.vertices().iter().zip(points.iter().cycle()).all(|(a, b)| a.distance(*b) < 1e-12 * path.length()));
            prop_assert_eq!(path.degree(), 2 * n + 1);
        }
        prop_assert!(periodic.closure_gaps()[0].length() < 1e-12 * periodic.path().length());
    }
}

#[test]
fn the_recurrence_reports_its_growth_and_gives_up() {
    let run = |count: usize| {
        let points: Vec<DVec3> = (0..=count).map(|k| DVec3::X * k as f64 / count as f64).collect();
        Recurrence::new(&[Quaternion::I; 2], &vec![0.0; count]).open(&points)
    };
    let rate = run(9).unwrap().growth / run(8).unwrap().growth;
    assert!((rate / (2.0 + 3f64.sqrt()) - 1.0).abs() < 0.01, "{rate}");
    assert!(matches!(run(300), Err(Error::Unstable { point: 10..30, .. })));
}

#[test]
fn the_recurrence_can_close_a_curve() {
    let points =
        [[3.0, 0.0, 0.0], [0.0, 3.0, 1.0], [-3.0, 0.0, 0.0], [0.0, -3.0, 1.0], [2.0, -2.0, 0.0]];
    for n in [1, 2] {
        let attempt = |k: u32| {
            let phases: Vec<f64> =
                (0..5).map(|j| f64::from(k * (j + 1) * (j + 2)).sin() * 3.0).collect();
            Recurrence::new(&vec![Quaternion::from_wxyz(0.0, 3.0, 3.0, 0.5); n], &phases)
                .closed(&points)
                .ok()
        };
        let spline = (0..40).find_map(attempt).unwrap().spline;
        assert_eq!(spline.path().continuity(0), Some(Continuity::new(n as u8, 0)));
        assert!(
            spline.closure_gaps().iter().all(|gap| gap.length() < 1e-8 * spline.path().length())
        );
    }
}

#[test]
fn a_closed_spline_must_close() {
    // Half a turn of the pre-image is a whole turn of the tangent.
    let preimage: Vec<Complex64> =
        (0..6).map(|k| Complex64::cis(f64::from(k) * std::f64::consts::FRAC_PI_4)).collect();
    let knots = [0.0, 1.0, 2.0, 3.0, 4.0];
    let spline = PhBSpline::closed(DVec2::ZERO, 5, &knots, &preimage).unwrap();
    assert_eq!(spline.path().continuity(0), Some(Continuity::C2));
    assert!(spline.is_rotation_minimizing(0.0));
    assert!(matches!(
        PhBSpline::closed(DVec2::ZERO, 5, &[0.0, 1.0, 2.0, 3.0, 5.0], &preimage),
        Err(Error::Gap { .. })
    ));
    let twisted =
        PhBSpline::clamped(DVec3::ZERO, 3, &[0.0, 1.0], &[Quaternion::ONE, Quaternion::I]).unwrap();
    assert!(!twisted.is_rotation_minimizing(0.1));
}

#[test]
fn bad_input_is_named() {
    let message = |degree: usize, knots: &[f64]| {
        PhBSpline::clamped(DVec2::ZERO, degree, knots, &[Complex64::I; 4]).unwrap_err().to_string()
    };
    assert!(message(4, &[0.0, 1.0, 2.0]).contains("odd"));
    assert!(message(5, &[0.0, 2.0, 1.0]).contains("knot 2 is 1, after 2"));
    assert!(message(5, &[0.0, 1.0]).contains("number of coefficients must be 3, not 4"));
    assert!(message(5, &[0.0, f64::NAN, 1.0]).contains("knot 1 must be finite"));
    assert!(message(5, &[1.0, 1.0, 1.0]).contains("no span"));
}

/// The B-spline of `path`, checked against its segments.
fn as_bspline<P: Preimage>(path: &PhPath<P>) -> PhBSpline<P> {
    let spline = PhBSpline::from_path(path).unwrap();
    assert_nurbs_matches(path, &spline.to_nurbs());
    assert!((spline.arc_length().evaluate(f64::MAX) / path.length() - 1.0).abs() < 1e-11);
    spline
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_fitted_spline_is_a_bspline_with_simple_knots(
        points in stroll::<DVec3>(3..8), flat in walk::<DVec2>(3..12), uneven in walk::<DVec3>(3..12), n in 1..5usize, closure in closure(),
    ) {
        if let Ok(Fit { path, .. }) = SplineOptions::new().degree(2 * n + 1).closure(closure).fit(&points) {
            prop_assert_eq!(as_bspline(&path).preimage().coefficients().len(), path.segment_count() + n);
        }
        let (flat, uneven) = (fit(&flat, closure), fit(&uneven, closure));
        prop_assert_eq!(as_bspline(&flat).preimage().coefficients().len(), flat.segment_count() + 2);
        prop_assert_eq!(as_bspline(&uneven).preimage().coefficients().len(), uneven.segment_count() + 2);
    }
}

#[test]
fn a_path_with_corners_and_mixed_degrees_is_a_bspline_too() {
    let curved = interpolate(&[DVec3::ZERO, DVec3::ONE, DVec3::X]).unwrap();
    let legs = PhPath::from_polyline(&[DVec3::X, DVec3::Y, DVec3::Z], Closure::Open).unwrap();
    as_bspline(&legs);
    as_bspline(&PhPath::from_paths([&curved, &legs], Closure::Open).unwrap());
}
