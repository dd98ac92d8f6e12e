use super::*;

fn complex() -> impl Strategy<Value = Complex64> {
    prop::array::uniform2(-1.0..1.0).prop_map(|[re, im]| Complex64::new(re, im))
}

pub fn factor(count: std::ops::Range<usize>) -> impl Strategy<Value = Bernstein<Complex64>> {
    prop::collection::vec(complex(), count).prop_map(Bernstein::new)
}

/// The curve whose pre-image is multiplied on the right by a complex polynomial.
pub fn times(curve: &SpatialCurve, factor: &Bernstein<Complex64>) -> SpatialCurve {
    let preimage = curve.preimage_polynomial().product(factor, |a, w| a * Quaternion::from(w));
    SpatialCurve::new(curve.start(), preimage.coefficients()).unwrap()
}

pub fn tilted_planar(preimage: &Bernstein<Complex64>, turn: DQuat) -> SpatialCurve {
    let planar = PlanarCurve::new([0.0; 2], preimage.coefficients()).unwrap();
    planar.to_spatial().transformed(Similarity::from_rotation(turn).unwrap()).unwrap()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_frenet_quantities_agree_with_the_textbook(curve in curve(2..7), t in 0.0..1.0_f64) {
        let (shape, bezier) = (Shape::new(&curve), curve.to_bezier());
        let [a, b, c] = [1, 2, 3].map(|order| bezier.nth_derivative(order, t));
        let [curvature, torsion, speed] = textbook([a, b, c]);
        let darboux = a.normalize() * torsion + a.cross(b).normalize() * curvature;
        let allowed = 1e-9 * darboux.length();
        prop_assert!((shape.torsion(t) - torsion).abs() < allowed);
        prop_assert!((shape.total_curvature(t) - darboux.length()).abs() < allowed);
        prop_assert!(shape.darboux_vector(t).distance(darboux) < allowed);
        prop_assert!((a.cross(b).length_squared() - speed * speed * shape.rho_polynomial().evaluate(t)).abs() < 1e-9);

        let preimage = curve.preimage_polynomial();
        let [value, slope] = [preimage.evaluate(t), preimage.derivative().evaluate(t)].map(HopfPair::from);
        let w = shape.proportionality_polynomial();
        prop_assert_eq!(w.degree(), curve.degree() - 3);
        prop_assert!((w.evaluate(t) - (value.alpha * slope.beta - slope.alpha * value.beta)).norm() < 1e-13);
        prop_assert!(shape.frenet_energy().unwrap() >= shape.bending_energy());
    }

    #[test]
    fn lines_and_planes_are_told_apart(generic in curve(2..6), point in curve(1..2), w in factor(2..5), v in factor(1..3), turn in rotation()) {
        let (line, planar) = (times(&point, &w), times(&tilted_planar(&w, turn), &v));
        let [generic, line, flat] = [&generic, &line, &planar].map(Shape::new);
        prop_assert!(generic.line_direction(1e-10).is_none() && generic.plane_normal(1e-10).is_none());
        prop_assert!(generic.to_planar(1e-10).is_none());
        prop_assert!(line.line_direction(1e-12).unwrap().distance(point.tangent(0.0)) < 1e-12);
        prop_assert!(line.torsion(0.3) == 0.0 && line.frenet_energy().unwrap() < 1e-12);
        prop_assert!(line.helix(1e-10).unwrap().pitch_angle < 1e-7);
        prop_assert!(flat.line_direction(1e-10).is_none());
        prop_assert!(flat.plane_normal(1e-12).unwrap().cross(turn * DVec3::Z).length() < 1e-10);
        prop_assert!(flat.torsion(0.3).abs() <= 1e-9 * flat.curvature(0.3));
        prop_assert!(flat.helix(1e-10).unwrap().pitch_angle.cos() < 1e-9);
    }

    #[test]
    fn a_common_factor_is_split_off(primitive in curve(1..5), w in factor(2..4)) {
        prop_assert!(Shape::new(&primitive.elevated(11).unwrap()).common_factor(1e-10).is_none());
        let curve = times(&primitive, &w);
        let common = Shape::new(&curve).common_factor(1e-10).unwrap();
        prop_assert_eq!(common.factor.degree(), w.degree());
        let part = SpatialCurve::new(curve.start(), common.primitive.coefficients()).unwrap();
        prop_assert!(gap(times(&part, &common.factor).control_points(), curve.control_points()) < 1e-9);
        prop_assert!((common.hodograph_factor().evaluate(0.4) * part.speed(0.4) - curve.speed(0.4)).abs() < 1e-9);
        prop_assert!(Shape::new(&curve).has_indicatrix_of(&primitive, 1e-12));
        prop_assert!(!Shape::new(&curve).has_indicatrix_of(&primitive.reversed(), 1e-6));
        for base in Shape::new(&curve).base_curves(1e-10) {
            prop_assert_eq!(base.degree(), primitive.degree() / 2);
            prop_assert!(base.evaluate(0.6).square().normalize().distance(curve.tangent(0.6)) < 1e-8);
        }
    }

    #[test]
    fn helices_are_classified(cubic in curve(2..3), w in factor(2..3), other in curve(3..5), reals in prop::array::uniform4(-1.0..1.0_f64)) {
        let kind = |curve: &SpatialCurve| Shape::new(curve).helix_kind(1e-10);
        prop_assert_eq!(kind(&cubic.elevated(9).unwrap()), Some(HelixKind::Both));
        prop_assert_eq!(kind(&times(&cubic, &w)), Some(HelixKind::Monotone));
        prop_assert!(kind(&other).is_none() && Shape::new(&other).helix(1e-8).is_none());

        // Real combinations of two quaternions give a helix about the vector part of Q₀ Q₁*.
        let [a, b]: [Quaternion; 2] = cubic.preimage().try_into().unwrap();
        let general = SpatialCurve::new(DVec3::ZERO, [a, a * reals[0] + b * reals[1], a * reals[2] + b * reals[3], b]).unwrap();
        for curve in [times(&cubic, &w), times(&general, &w), cubic] {
            let helix = Shape::new(&curve).helix(1e-10).unwrap();
            prop_assert!(helix.axis.cross((a * b.conjugate()).vector().normalize()).length() < 1e-9);
            prop_assert!((curve.length() * helix.pitch_angle.cos() - (curve.end() - curve.start()).dot(helix.axis)).abs() < 1e-10);
        }
    }

    #[test]
    fn a_short_piece_of_a_curve_is_no_helix(curve in curve(4..5)) {
        prop_assert!(Shape::new(&curve.between(0.4, 0.41).unwrap()).helix(1e-9).is_none());
    }

    #[test]
    fn a_curve_returns_from_its_indicatrix(curve in curve(1..5), t in 0.0..1.0_f64) {
        let indicatrix = Shape::new(&curve).indicatrix().unwrap();
        prop_assert!(indicatrix.point(t).distance(curve.tangent(t)) < 1e-12);
        let doubled = from_indicatrix(&indicatrix, curve.start() * 2.0, 2.0, 1e-12).unwrap();
        prop_assert!(gap(doubled.control_points(), curve.control_points().into_iter().map(|p| p * 2.0)) < 1e-11);
    }

    #[test]
    fn the_projections_follow_their_formulas(v in vector(), [a, b, c, d] in prop::array::uniform4(-1.0..1.0_f64)) {
        let (unit, point) = (v.normalize(), stereographic(v).unwrap());
        prop_assert!((point * (1.0 - unit.x) - Complex64::new(unit.y, unit.z)).norm() < 1e-13);
        prop_assert!(inverse_stereographic(point).distance(unit) < 1e-14);
        let [first, second] = preimage_line(v).unwrap();
        prop_assert!((first * a + second * b).square().distance(unit * (a * a + b * b)) < 1e-14);

        let expected = [a * a + b * b + c * c + d * d, 2.0 * (a * b - c * d), 2.0 * (b * d + a * c), b * b + c * c - a * a - d * d];
        prop_assert!(generalized_stereographic([a, b, c, d]).iter().zip(expected).all(|(x, y)| (x - y).abs() < 1e-14));
        prop_assert_eq!(to_projective(from_projective([a, b, c, d])), [a, b, c, d]);
    }
}

#[test]
fn singular_points_have_answers() {
    let cubic = SpatialCurve::new(
        DVec3::ZERO,
        [Quaternion::ONE, Quaternion::from_wxyz(1.0, 1.0, 1.0, 0.0)],
    )
    .unwrap();
    let stopping = times(&cubic, &Bernstein::new([-Complex64::ONE, Complex64::ONE]));
    let shape = Shape::new(&stopping);
    assert_eq!((shape.torsion(0.5), shape.darboux_vector(0.5)), (0.0, DVec3::ZERO));
    assert!((shape.least_speed().t - 0.5).abs() < 1e-12);
    assert!(shape.indicatrix().unwrap().point(0.5).distance(cubic.tangent(0.5)) < 1e-12);
    assert_eq!(shape.frenet_energy(), Err(Error::NotConverged));

    assert_eq!(stereographic(DVec3::X), None);
    assert!((stereographic([1.0, 1e-12, 0.0]).unwrap().re / 2e12 - 1.0).abs() < 1e-14);
    let chord = RationalBezier::new([DVec3::X, DVec3::Y], [1.0, 1.0]).unwrap();
    assert!(matches!(
        from_indicatrix(&chord, DVec3::ZERO, 1.0, 1e-9),
        Err(Error::OffSphere { .. })
    ));
}

#[test]
fn a_line_that_almost_stops_has_no_torsion_and_no_energy() {
    let along = Quaternion::from_wxyz(0.868, 0.606, -0.658, 0.866);
    let pace = [Complex64::new(0.4987, 0.2144), Complex64::new(-0.4344, -0.1891)];
    let line = SpatialCurve::new(DVec3::ZERO, pace.map(|c| along * Quaternion::from(c))).unwrap();
    assert_eq!(Shape::new(&line).frenet_energy(), Ok(0.0));
    assert!((0..1000).all(|k| Shape::new(&line).torsion(0.53 + 1e-5 * f64::from(k)) == 0.0));
}
