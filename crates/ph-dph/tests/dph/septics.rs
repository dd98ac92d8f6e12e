use super::*;

const ORIGIN: DVec3 = DVec3::ZERO;

fn c(re: f64, im: f64) -> Complex64 {
    Complex64::new(re, im)
}

fn helical(curve: &DphCurve) -> bool {
    Shape::new(curve.curve()).helix(1e-9).is_some()
}

fn assert_same_matrix(a: Parameters, b: Parameters) {
    let [a, b] = [a, b].map(|member| Bernstein::new(member.matrix().unwrap().concat()));
    assert_same(&a, &b, 1e-10);
}

proptest! {
    #![proptest_config(config(2))]

    #[test]
    fn every_family_is_double_and_only_type_2_is_helical(septics in septics()) {
        for (member, septic) in septics {
            assert_double(&septic);
            assert_eq!(helical(&septic), is_helical(member.family()), "{member:?}");
            let weights = outer_weights(septic.curve()).unwrap();
            let found = [weights[0].first, weights[1].first, weights[0].last, weights[1].last];
            let matrix = Bernstein::new(member.matrix().unwrap().concat());
            assert_same(&Bernstein::new(found), &matrix, 1e-11);
        }
    }

    #[test]
    fn a_right_phase_changes_nothing_and_a_left_factor_rotates(
        septics in septics(), phase in real(), turn in quaternion(),
    ) {
        let phase = Quaternion::from_phase(phase);
        for (member, septic) in septics {
            let [first, last] = [0, 3].map(|k| turn * septic.curve().preimage()[k] * phase);
            let moved = DphCurve::septic(ORIGIN, first, last, member).unwrap();
            let expected = septic.curve().hodograph().map(|leg| turn.transform(leg));
            assert_same(&moved.curve().hodograph(), &expected, 1e-13);
        }
    }

    #[test]
    fn the_classes_overlap(v in complex(), zeta in real(), zero in -1.0..2.0) {
        let mut members = vec![Parameters::Class2Case2A { v, zeta: 0.0 }, Parameters::Class2Case2B { v }];
        members.extend(ROOTS.map(|root| Parameters::Class2 { root, v, zeta0: zeta, zeta2: 1.0 / zeta }));
        for member in members {
            let other = member.to_class1().unwrap();
            assert!(matches!(other.family(), Family::Class1(_)));
            assert_same_matrix(other, member);
            assert_eq!(other.to_class2().unwrap().family(), member.family());
        }
        for root in ROOTS {
            let member = Parameters::class1_with_real_zero(root, v, zero).unwrap();
            let Parameters::Class1 { v0, v2, .. } = member else { panic!() };
            assert_near(Bernstein::new([v0, Complex64::ONE, v2]).evaluate(zero), Complex64::ZERO, 1e-12);
            assert_same_matrix(member.to_class2().unwrap(), member);
            assert_eq!(Parameters::Class1 { root, v0, v2: v2 * c(0.5, 0.5) }.to_class2(), None);
            assert_eq!(Parameters::Class2 { root, v, zeta0: zeta, zeta2: 2.0 / zeta }.to_class1(), None);
        }
    }

    #[test]
    fn parallel_ends(
        first in quaternion(), [e, v, free] in prop::array::uniform3(complex()),
        [d, h0, h1] in prop::array::uniform3(real()),
    ) {
        let cube = e * e * e;
        for (parameters, d, helix) in [
            (ParallelParameters::Class1 { e, v }, cube, false),
            (ParallelParameters::Class2 { e, v }, cube, false),
            (ParallelParameters::Class2Case2 { d: e, v, zeta: d }, e, true),
            (ParallelParameters::Class3 { d, v, h: [h0, h1, 1.0] }, d.into(), true),
            (ParallelParameters::Class3 { d, v, h: [0.0, h1, 0.0] }, d.into(), true),
        ] {
            let double = DphCurve::with_parallel_ends(ORIGIN, first, parameters, free).unwrap();
            assert_double(&double);
            assert_eq!(helical(&double), helix, "{parameters:?}");
            assert_near(double.curve().derivative(1.0), first.square() * d.norm_sqr(), 1e-10);
            assert!(matches!(outer_weights(double.curve()), Err(Error::ParallelTangents { .. })));
        }
        let double = DphCurve::with_parallel_ends(ORIGIN, first, ParallelParameters::Class1 { e, v }, free);
        let w = Bernstein::new([-2.0 * v / e, v, -2.0 * e * v]);
        assert_same(&wronskian(double.unwrap().curve()), &(&w * &w), 1e-10);
    }

    #[test]
    fn factors_are_reproduced_and_the_root_settles_the_helix(
        h in prop::array::uniform5(real()), w in prop::array::uniform3(complex()),
        [alpha0, alpha1, beta0] in prop::array::uniform3(complex()),
    ) {
        let discriminant = 9.0 * h[2] * h[2] + 3.0 * h[0] * h[4] - 12.0 * h[1] * h[3];
        for (degree, root) in (0..3).flat_map(|degree| ROOTS.map(|root| (degree, root))) {
            let h = Bernstein::new(h[..5 - 2 * degree].iter().copied());
            let w = Bernstein::new(w[..=degree].iter().copied());
            let plain = DphCurve::from_factors(ORIGIN, &h, &w, root).unwrap();
            let leading = Leading { alpha0, alpha1, beta0 };
            let chosen = DphCurve::from_factors_with(ORIGIN, &h, &w, root, leading).unwrap();
            assert_near(chosen.curve().preimage()[0], HopfPair::new(alpha0, beta0).into(), 1e-13);
            assert_near(HopfPair::from(chosen.curve().preimage()[1]).alpha, alpha1, 1e-13);
            let mapped = plain.mapped([[alpha0, alpha1], [beta0, (1.0 + alpha1 * beta0) / alpha0]]);
            for double in [plain, chosen, mapped.unwrap()] {
                assert_same(&wronskian(double.curve()), &(&(&w * &w) * &h), 1e-9);
                assert_double(&double);
                let expected = if degree == 0 { discriminant >= 0.0 } else { root == Root::Second };
                assert_eq!(helical(&double), expected);
            }
        }
    }

    #[test]
    fn any_quartic_is_a_proportionality_polynomial(quartic in polynomial(complex(), 0..=4)) {
        for root in ROOTS {
            let curve = septic_with_proportionality(ORIGIN, &quartic, root).unwrap();
            assert_same(&wronskian(&curve), &quartic, 1e-13);
        }
    }
}

#[test]
fn a_real_root_near_the_start_keeps_its_digits_in_class_2() {
    for root in ROOTS {
        let member = Parameters::class1_with_real_zero(root, c(-1.79, 1.76), 1.6e-4).unwrap();
        assert_same_matrix(member.to_class2().unwrap(), member);
    }
}

#[test]
fn an_error_names_each_singular_set() {
    let (zero, two, root) = (Complex64::ZERO, c(2.0, 0.0), Root::First);
    for (member, set) in [
        (Parameters::Class1 { root, v0: c(0.3, 0.7), v2: 4.0 / c(0.3, 0.7) }, "v0 v2 = 4"),
        (Parameters::Class1 { root: Root::Second, v0: zero, v2: two }, "v0 v2 = 0"),
        (Parameters::Class1Case2 { root, v: zero }, "v = 0"),
        (Parameters::Class2 { root: Root::Second, v: zero, zeta0: 1.0, zeta2: 2.0 }, "v = 0"),
        (
            Parameters::Class2 { root, v: c(-1.0, 1.0), zeta0: 0.5, zeta2: 1.0 },
            "ζ0 v + 1 + ζ2 / v = 0",
        ),
        (Parameters::Class2Case2A { v: c(0.0, 2.0), zeta: 4.0 }, "v + ζ / v = 0"),
        (Parameters::Class2Case2B { v: zero }, "v = 0"),
        (Parameters::Class3Type1 { theta: 1.0, zeta: [[1.0; 2]; 2] }, "ζ1 ζ4 − ζ2 ζ3 ≤ 0"),
    ] {
        let error = DphCurve::septic(ORIGIN, Quaternion::ONE, Quaternion::K, member).unwrap_err();
        assert_eq!(error, Error::Singular { set });
        assert!(error.to_string().contains(set));
    }
    let sideways = ParallelParameters::Class2 { e: Complex64::I, v: two };
    let error = DphCurve::with_parallel_ends(ORIGIN, Quaternion::ONE, sideways, zero);
    assert_eq!(error, Err(Error::Singular { set: "Re e = 0" }));
}

#[test]
fn outer_coefficients_must_be_independent() {
    let member = Parameters::Class2Case2B { v: Complex64::I };
    let build = |last| DphCurve::septic(ORIGIN, Quaternion::ONE, last, member);
    assert!(matches!(
        build(Quaternion::ZERO),
        Err(Error::Argument(InvalidArgument { name: "last coefficient", .. }))
    ));
    assert_eq!(build(Quaternion::I), Err(Error::ParallelTangents { sine: 0.0 }));
}

#[test]
fn factors_may_vanish_at_the_start_unless_the_leading_coefficients_are_given() {
    let (h, w) = (Bernstein::new([0.0, 1.0, 0.0]), Bernstein::new([c(1.0, 0.0), c(1.0, 1.0)]));
    let double = DphCurve::from_factors(ORIGIN, &h, &w, Root::First).unwrap();
    assert_same(&wronskian(double.curve()), &(&(&w * &w) * &h), 1e-14);
    let leading = Leading { alpha0: c(1.0, 0.0), alpha1: c(1.0, 0.0), beta0: c(0.0, 1.0) };
    let chosen = DphCurve::from_factors_with(ORIGIN, &h, &w, Root::First, leading);
    assert_eq!(chosen, Err(Error::Singular { set: "h(0) w(0) = 0" }));
    let high = DphCurve::from_factors(ORIGIN, &h, &(&w * &w), Root::First);
    assert_eq!(high, Err(Error::NotQuartic { degree: 6 }));
}
