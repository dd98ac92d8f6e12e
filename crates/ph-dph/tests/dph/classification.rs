use super::*;

const TOLERANCE: f64 = 1e-10;

fn curve(preimage: &Bernstein<Quaternion>) -> SpatialCurve {
    SpatialCurve::new(DVec3::ZERO, preimage.coefficients()).unwrap()
}

fn kind(curve: &SpatialCurve) -> Kind {
    classify(curve, TOLERANCE).unwrap().kind
}

proptest! {
    #![proptest_config(config(4))]

    #[test]
    fn a_septic_gives_back_its_family(septics in septics()) {
        for (member, septic) in septics {
            let found = classify(septic.curve(), TOLERANCE).unwrap();
            let (kind, classes): (_, &[Class]) = match member.family() {
                Family::Class1(Root::Second) | Family::Class1Case2(Root::Second) => (Kind::MonotoneHelix, &[Class::One]),
                Family::Class1(_) | Family::Class1Case2(_) => (Kind::NonHelical, &[Class::One]),
                Family::Class2(Root::Second) => (Kind::GeneralHelix, &[Class::Two]),
                Family::Class2(_) | Family::Class2Case2A => (Kind::NonHelical, &[Class::Two]),
                Family::Class2Case2B => (Kind::NonHelical, &[Class::Two, Class::One]),
                Family::Class3(Root::Second) => (Kind::GeneralHelix, &[Class::Three]),
                Family::Class3(_) => (Kind::NonHelical, &[Class::Three]),
            };
            assert_eq!((found.kind, &found.classes[..]), (kind, classes), "{member:?}");
            assert_eq!(found.parameters.unwrap().family(), member.family());
        }
    }

    #[test]
    fn the_test_passes_in_any_degree(
        septics in septics(), index in 0..10_usize, factor in polynomial(complex(), 0..=4), raise in 0..3_usize,
    ) {
        // A complex factor multiplies W by its square.
        let preimage = &septics[index].1.curve().preimage_polynomial() * &factor.map(Quaternion::from);
        let curve = curve(&preimage.elevated(preimage.degree() + raise));
        assert_double(&DphCurve::recognize(&curve, TOLERANCE).unwrap());
    }

    #[test]
    fn the_defect_follows_a_disturbance(septics in septics(), index in 0..10_usize, push in quaternion()) {
        let preimage = septics[index].1.curve().preimage_polynomial();
        let defect = |size: f64| {
            let push = Bernstein::new([Quaternion::ZERO, push, Quaternion::ZERO, Quaternion::ZERO]);
            factorize(&curve(&(&preimage + &(&push * (size * preimage.max_magnitude())))), 0.0).defect
        };
        let (small, large) = (defect(1e-8), defect(1e-6));
        assert!(small > 1e-13 && large < 1e-3 && large > 20.0 * small, "{small:e} {large:e}");
    }

    #[test]
    fn cubics_pass_and_random_curves_fail(
        cubic in polynomial(quaternion(), 1..=1), other in polynomial(quaternion(), 2..=5),
    ) {
        assert_eq!(kind(&curve(&cubic)), Kind::MonotoneHelix);
        assert_eq!(kind(&curve(&cubic.elevated(4))), Kind::MonotoneHelix);
        let found = classify(&curve(&other), TOLERANCE).unwrap();
        assert_eq!((found.kind, found.classes, found.parameters), (Kind::NotDouble, vec![], None));
        assert!(matches!(DphCurve::recognize(&curve(&other), TOLERANCE), Err(Error::NotDouble { .. })));
    }

    #[test]
    fn lines_planes_and_helices_of_any_degree(
        first in quaternion(), last in quaternion(), w in polynomial(complex(), 1..=4),
    ) {
        assert_eq!(kind(&curve(&w.map(|c| first * Quaternion::from(c)))), Kind::Line);
        let planar = curve(&w.map(|c| first * c.to_spatial()));
        assert_eq!(kind(&planar), Kind::Planar);
        let double = DphCurve::recognize(&planar, TOLERANCE).unwrap();
        assert_near(double.torsion(0.4) * planar.speed(0.4), 0.0, 1e-9);
        let circle = TangentCircle::new(first, last).unwrap();
        assert_eq!(kind(circle.monotone_helix(DVec3::ZERO, &w).unwrap().curve()), Kind::MonotoneHelix);
        let general = circle.general_helix(DVec3::ZERO, &(&w * &w).map(|c| c.re), &w.map(|c| c.im));
        assert_eq!(kind(general.unwrap().curve()), Kind::GeneralHelix);
    }
}

#[test]
fn special_parameters_are_judged_by_their_curve() {
    let last = Quaternion::from_wxyz(1.0, -1.0, 0.5, 1.0);
    let septic = |member| DphCurve::septic(DVec3::ZERO, Quaternion::ONE, last, member).unwrap();
    let v = Complex64::new(1.0, 2.0);
    let meeting = septic(Parameters::Class1 { root: Root::First, v0: v, v2: v.inv() });
    assert_eq!(kind(meeting.curve()), Kind::MonotoneHelix);
    let meeting = septic(Parameters::Class2 { root: Root::First, v, zeta0: 1.0, zeta2: 5.0 });
    assert_eq!(kind(meeting.curve()), Kind::GeneralHelix);
    let quintic = septic(Parameters::Class2 { root: Root::Second, v, zeta0: 1.0, zeta2: 1.0 });
    assert_eq!(Shape::new(quintic.curve()).lowered(TOLERANCE).unwrap().degree(), 5);
}

/// Proposition 5.3 of Giannelli 2010 would call this curve non-helical.
#[test]
fn a_real_w_joins_h_before_the_class_is_read() {
    let (h, w) = (Bernstein::new([1.0, 2.0, 1.0]), Bernstein::new([1.0, 3.0]).map(Complex64::from));
    let leading =
        Leading { alpha0: Complex64::ONE, alpha1: Complex64::I, beta0: Complex64::new(-1.0, 0.5) };
    let double = DphCurve::from_factors_with(DVec3::ZERO, &h, &w, Root::First, leading).unwrap();
    let found = classify(double.curve(), TOLERANCE).unwrap();
    assert_eq!((found.kind, found.classes), (Kind::GeneralHelix, vec![Class::Three, Class::Two]));
    assert_near(found.helix.pitch_angle.tan(), 0.16, 1e-12);

    let square = &w * &Bernstein::new([2.0, -1.0]);
    let double = DphCurve::from_factors(DVec3::ZERO, &Bernstein::new([1.0]), &square, Root::First);
    let found = classify(double.unwrap().curve(), TOLERANCE).unwrap();
    assert_eq!(found.classes, [Class::Three, Class::Two, Class::One]);
}

#[test]
fn a_nearly_straight_curve_is_tested_as_strictly_as_rounding_allows() {
    let preimage = [[1.0, 0.0, 0.0, 0.0], [1.0, 1.0, 1.0, 0.0], [2.0, -1.0, 1.0, 3.0]];
    let flattened = preimage.map(|[w, x, y, z]| Quaternion::from_wxyz(w, x, 1e-9 * y, 1e-9 * z));
    assert!(factorize(&curve(&Bernstein::new(flattened)), TOLERANCE).defect > 1e-3);
}
