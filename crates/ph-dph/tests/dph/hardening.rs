//! Every constructor on hostile data: the result is finite and valid, or an error.

use ph_testing::{counted, finite, no_nan, ok};

use super::*;

fn number() -> impl Strategy<Value = f64> {
    let special =
        [0.0, 0.0, 0.0, 1.0, 1.0, -1.0, 2.0, 1e-9, 1.0 + 1e-13, 1e-150, 1e150, -1e75, 1e-75];
    prop_oneof![
        30 => real(),
        20 => prop::sample::select(special.to_vec()),
        1 => prop::sample::select(vec![f64::NAN, f64::INFINITY, f64::MAX, 5e-324]),
    ]
}

fn scale() -> impl Strategy<Value = f64> {
    prop::sample::select(vec![1.0, 1.0, 1e-75, 1e75, 1e-140, 1e140])
}

fn check(result: Result<DphCurve, Error>) {
    let Some(double) = ok(result) else { return };
    let Factors { real, complex, defect, .. } = double.factors();
    assert!(real.integral().is_finite() && *defect <= 1e-6);
    assert_near(complex.max_magnitude(), 1.0, 1e-12);
    for t in [f64::NAN, 0.0, 0.5, 0.7, 2.0] {
        assert!(!double.signed_curvature(t).is_nan() && double.torsion(t).is_finite());
        if let Some(frenet) = counted(double.frenet_frame()) {
            assert_near(frenet.frame(t).tangent(), double.curve().tangent(t), 1e-3);
        }
    }
    for ratio in [double.curvature_ratio(), double.torsion_ratio()] {
        assert!(ratio.numerator.integral().is_finite() && ratio.denominator.integral() > 0.0);
    }
}

ph_testing::hostile! {
    #![proptest_config(config(1))]

    #[test]
    fn constructions(x in prop::array::uniform16(number()), scale in scale()) {
        let z = |k: usize| Complex64::new(x[k], x[k + 1]);
        let [first, last] = [0, 4].map(|k| Quaternion::from(HopfPair::new(z(k), z(k + 2))) * scale);
        let start = [x[15], 1e12, 0.0];
        for family in Family::ALL {
            let member = member(family, [x[8], x[9], x[10], x[11], x[12]]);
            check(DphCurve::septic(start, first, last, member));
            for other in [member.to_class1(), member.to_class2()].into_iter().flatten() {
                assert!(other.family() == family || other.matrix().is_ok());
            }
        }
        let (e, v) = (z(8), z(10) * scale);
        for parameters in [
            ParallelParameters::Class1 { e, v },
            ParallelParameters::Class2 { e, v },
            ParallelParameters::Class2Case2 { d: e, v, zeta: x[12] },
            ParallelParameters::Class3 { d: x[8], v, h: [x[4], x[5], x[6]] },
        ] {
            check(DphCurve::with_parallel_ends(start, first, parameters, z(13)));
        }
        for (degree, root) in (0..3).flat_map(|degree| ROOTS.map(|root| (degree, root))) {
            let h = Bernstein::new(x[..5 - 2 * degree].iter().copied());
            let w = Bernstein::new((0..=degree).map(|k| z(5 + 2 * k) * scale));
            let leading = Leading { alpha0: z(11), alpha1: z(13), beta0: z(3) };
            let plain = DphCurve::from_factors(start, &h, &w, root);
            check(plain.clone().and_then(|c| c.mapped([[z(0), z(11)], [z(13), z(2)]])));
            check(plain);
            check(DphCurve::from_factors_with(start, &h, &w, root, leading));
            assert!(septic_with_proportionality(start, &w, root).iter().all(|c| c.end().is_finite()));
            assert!(Parameters::class1_with_real_zero(root, e, x[degree]).iter().all(|p| p.matrix().is_ok()));
            if let Some(plan) = counted(PlanarCurve::new([x[0], x[1]], w.coefficients())) {
                check(DphCurve::lifted(&plan, x[14]));
            }
        }
        let circles = [TangentCircle::new(first, last), TangentCircle::from_angle_form(first, last)];
        for circle in circles.into_iter().flatten() {
            assert!(circle.axis().is_normalized() && circle.pitch_angle() > 0.0);
            assert!(match circle.projection() {
                Projection::Circle { centre, radius } => centre.is_finite() && radius.is_finite(),
                Projection::Line { point, direction } => point.is_finite() && direction.is_finite(),
            });
            let (f, g) = (Bernstein::new([x[8], x[9], x[10]]), Bernstein::new([x[11], x[12]]));
            check(circle.helix(start, &f, &g, &Bernstein::new([z(13), z(9)])));
        }
    }

    #[test]
    fn analysis(x in prop::collection::vec(prop::array::uniform4(number()), 1..6), scale in scale(), tolerance in number()) {
        let preimage: Vec<_> = x.iter().map(|&[w, x, y, z]| Quaternion::from_wxyz(w, x, y, z) * scale).collect();
        let Some(curve) = counted(SpatialCurve::new(DVec3::ZERO, preimage)) else { return Ok(()) };
        assert!(factorize(&curve, tolerance).defect.is_finite());
        check(DphCurve::recognize(&curve, 1e-10));
        for found in [tolerance, 1e-10].into_iter().flat_map(|tolerance| classify(&curve, tolerance)) {
            assert!(found.helix.defect.is_finite() && found.helix.axis.is_normalized());
        }
        for weights in outer_weights(&curve).into_iter().flatten() {
            assert!(weights.first.is_finite() && weights.last.is_finite());
        }
    }

    #[test]
    fn interpolation(x in prop::array::uniform16(number()), scale in scale()) {
        let vector = |k: usize| DVec3::from_slice(&x[k..]);
        let (Ok(first), Ok(last)) = (Frame::new(vector(0), vector(1)), Frame::new(vector(4), vector(6))) else {
            return Ok(());
        };
        let (size, chord) = (scale * scale, vector(9));
        let Some(data) = counted(EndFrames::new(DVec3::ZERO, first, chord * size, last)) else { return Ok(()) };
        let data = data.with_search(SearchOptions::new().starts(6));
        let length = (chord.magnitude() + x[12].abs()) * size;
        let ends = EndCurvatures { start: x[13].abs() / size, end: x[14].abs() / size };
        let mut results = vec![data.helices(ends, x[15] / size)];
        for family in Family::ALL {
            results.push(data.with_length(family, length));
            results.push(data.with_length_and_curvatures(family, length, ends));
        }
        for solution in results.into_iter().flatten().flatten() {
            assert_near(solution.curve.curve().end(), chord * size, 2e-9 * solution.curve.curve().length());
            assert!(solution.cost >= 0.0);
            check(Ok(solution.curve));
        }
    }
}

ph_testing::hostile! {
    #![proptest_config(config(1))]

    #[test]
    fn parameters(x in prop::array::uniform5(number())) {
        for member in Family::ALL.map(|family| member(family, x)) {
            finite((ok(member.matrix()), ok(member.divisor())));
        }
    }

    #[test]
    fn polynomials_of_any_length(lists in prop::array::uniform3(prop::collection::vec(number(), 0..7)), scale in scale()) {
        let [f, g] = [0, 1].map(|k| Bernstein::new(lists[k].iter().copied()));
        let w = Bernstein::new(lists[2].chunks_exact(2).map(|pair| Complex64::new(pair[0], pair[1]) * scale));
        let circle = TangentCircle::new(Quaternion::ONE, Quaternion::I + Quaternion::K).unwrap();
        check(circle.monotone_helix(DVec3::ZERO, &w));
        check(circle.general_helix(DVec3::ZERO, &(&f * scale), &g));
        check(DphCurve::from_factors(DVec3::ZERO, &f, &w, Root::Second));
        finite(ok(septic_with_proportionality(DVec3::ZERO, &g.map(Complex64::from), Root::First)));
    }

    #[test]
    fn double_p_curves(x in prop::collection::vec(prop::array::uniform4(number()), 1..4), scale in scale(), [t, tolerance] in [number(), number()]) {
        let preimage: Vec<_> = x.iter().map(|&[w, x, y, z]| Quaternion::from_wxyz(w, x, y, z) * scale).collect();
        let Some(curve) = counted(PCurve::new(preimage)) else { return Ok(()) };
        finite(ok(outer_polynomials(curve.anti_hodograph())));
        let Some(double) = ok(DoublePCurve::recognize(&curve, tolerance)) else { return Ok(()) };
        no_nan((double.polar_curvature(t), double.anti_hodograph().omega_polynomial()));
        finite((double.polar_torsion(t), ok(double.directed_frame()).map(|frame| frame.state(t))));
        finite(ok(double.smooth_frame()).map(|frame| frame.state(t)));
    }

    #[test]
    fn lengths_and_curvatures(x in prop::array::uniform12(number()), starts in 0..3_usize) {
        let [start, end] = [0, 3].map(|k| DVec3::from_slice(&x[k..]));
        let last = Frame::level([1.0, x[7], x[6]]).map(|frame| frame.turned(x[6]));
        let Some(data) = last.ok().and_then(|last| ok(EndFrames::new(start, Frame::IDENTITY, end, last))) else { return Ok(()) };
        let data = data.with_search(SearchOptions::new().starts(starts).ranking(Ranking::PeakCurvature));
        let ends = EndCurvatures { start: x[8], end: x[9] };
        finite((ok(data.helical_length()), ok(data.helices(ends, x[10]))));
        finite(ok(data.with_length(Family::Class2Case2B, x[11])));
        finite(ok(data.with_length_and_curvatures(Family::Class1(Root::First), x[11], ends)));
    }
}

#[test]
fn counts_beyond_their_limits() {
    assert_eq!(SearchOptions::new().starts(usize::MAX), SearchOptions::new().starts(1_000_000));
    let circle = TangentCircle::new(Quaternion::ONE, Quaternion::K).unwrap();
    for count in [65, 2000] {
        let w = Bernstein::new(vec![Complex64::ONE; count]);
        assert!(circle.monotone_helix(DVec3::ZERO, &w).is_err());
        assert!(septic_with_proportionality(DVec3::ZERO, &w, Root::First).is_err());
    }
}

#[test]
fn a_circle_of_tangents_does_not_depend_on_size() {
    let last = Quaternion::from_wxyz(0.0, 1.0, 1.0, 1.0);
    let axis = |size: f64| TangentCircle::new(Quaternion::ONE, last * size).unwrap().axis();
    for size in [f64::MAX, 5e-324] {
        assert_near(axis(size), axis(1.0), 1e-15);
    }
}
