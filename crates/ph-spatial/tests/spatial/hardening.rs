//! Every constructor, on hostile data, gives finite answers or an error.

use ph_testing::{counted, finite, no_nan, ok};

use super::*;

fn number() -> impl Strategy<Value = f64> {
    let special = vec![0.0, 0.0, 1.0, -1.0, 0.5, 1e-17, -1e-9, 1e-150, 1e150, -1e150, 1e15];
    let broken = vec![f64::NAN, f64::INFINITY, f64::MAX, -f64::MAX, 5e-324, 1e-300, 1e300];
    prop_oneof![30 => prop::sample::select(special), 10 => -2.0..2.0, 1 => prop::sample::select(broken)]
}

fn hostile() -> impl Strategy<Value = DVec3> {
    prop::array::uniform3(number()).prop_map(DVec3::from)
}

fn hostile_quaternion() -> impl Strategy<Value = Quaternion> {
    (number(), hostile()).prop_map(|(w, vector)| Quaternion::from_parts(w, vector))
}

fn count() -> impl Strategy<Value = usize> {
    prop::sample::select(vec![0, 1, 2, 3, 4, 9, 128, usize::MAX - 1, usize::MAX])
}

fn check(result: Result<SpatialCurve, Error>) {
    let Some(curve) = ok(result) else { return };
    assert!(curve.length().is_finite() && curve.tangent(0.5).is_finite());
    assert!(!curve.point(0.5).is_nan());
}

fn check_trig(result: Result<TrigCurve, Error>) {
    let Some(curve) = ok(result) else { return };
    assert!(
        curve.length().is_finite()
            && !curve.bending_energy().is_nan()
            && !curve.bounds().min.is_nan()
    );
    for t in [0.0, 0.5, f64::NAN] {
        assert!(
            curve.tangent(t).is_finite()
                && !curve.point_at(t).is_nan()
                && !curve.curvature(t).is_nan()
        );
        assert!(!curve.darboux_vector(t).is_nan());
    }
}

ph_testing::hostile! {
    #![proptest_config(seeded())]

    #[test]
    fn hermite_constructions([a, b, c, d, e, f] in prop::array::uniform6(hostile()), [x, y, z] in prop::array::uniform3(number())) {
        let Some(data) = counted(SpatialHermite::new(a, c, b, d)) else { return Ok(()) };
        let size = [b - a, c, d].map(|v| v.abs().max_element()).into_iter().fold(0.0, f64::max);
        if (1e-200..1e200).contains(&size) {
            prop_assert!(data.quintic().is_ok() && data.biarc().is_ok() && data.trig(1.0).is_ok());
        }
        for rule in [QuinticRule::CubicCubic, QuinticRule::NearestCubic, QuinticRule::HelicalCubic, QuinticRule::Helical] {
            check(data.quintic_by(rule));
        }
        let lengths = data.quintic_lengths();
        prop_assert!(*lengths.start() <= *lengths.end());
        check(data.quintics_with_length(x).map(|[best, _]| best));
        check(data.quintics_with_length(*lengths.start()).map(|[best, _]| best));
        check(data.cubic(x));
        prop_assert!(data.cubic_residuals().is_none_or(|r| !r.off_plane.is_nan() && !r.off_ellipse.is_nan()));
        if let Some(family) = counted(data.quintic_family(PhaseAxis::Fixed(e))) {
            check(family.curve(x, y));
            prop_assert!(!family.length(x).is_ok_and(f64::is_nan));
            prop_assert!(!family.cubic_distance(x, y).is_ok_and(|d| d.value.is_nan() || d.by_alpha.is_nan() || d.by_beta.is_nan()));
        }
        if let Some(biarc) = counted(data.biarc_with(BiarcOptions::new().joint(x.abs()).angles(y, z))) {
            prop_assert!(!biarc.bending_energy().is_nan() && !biarc.point(y).is_nan() && !biarc.point_at(z).is_nan());
        }
        if let Some(found) = counted(data.best_biarcs(Search::new(Measure::Length).range(x..=y), BiarcOptions::default())) {
            prop_assert!(found[0].value.is_finite());
        }
        if let Some(data) = counted(data.with_second_derivatives(e, f)) {
            check(data.nonic());
            check(data.nonic_with(NonicOptions::new().angles(x, y).twists(y, z)));
            prop_assert!(!data.degree_seven_ends().is_ok_and(|ends| ends.iter().any(|end| end.is_nan())));
        }
        let options = TrigOptions::new().shape(x.abs()).angles(y, z);
        check_trig(data.trig_with(options));
        check_trig(data.trig_with(options.parameter(TrigParameter::Angle).axis(PhaseAxis::Fixed(f))));
        prop_assert!(data.trig_lengths(options).ok().is_none_or(|range| *range.start() <= *range.end()));
        let sextic = PCurve::sextic_with(&data, SexticOptions::new().angle(x).twists(y, z));
        let quartic = PCurve::quartic_with(a, e, b, QuarticOptions::new().angles(x, y));
        for curve in [sextic, quartic].into_iter().flatten() {
            prop_assert!(curve.point(z).is_finite() && curve.least_polar_distance().value.is_finite());
        }
    }

    #[test]
    fn shapes(preimage in prop::collection::vec(hostile_quaternion(), 1..5), x in number()) {
        if let Some(three) = counted(preimage[..].try_into()) {
            check_trig(TrigCurve::new(DVec3::ZERO, three, x.abs()));
        }
        let Some(curve) = counted(SpatialCurve::new(DVec3::ZERO, preimage)) else { return Ok(()) };
        let shape = Shape::new(&curve);
        let helix = shape.nearest_helix();
        prop_assert!(helix.axis.is_normalized() && helix.pitch_angle.is_finite() && helix.defect.is_finite(), "{helix:?}");
        prop_assert!(shape.torsion(x).is_finite() && shape.darboux_vector(x).is_finite() && !shape.total_curvature(x).is_nan());
        prop_assert!(!shape.bending_energy().is_nan() && shape.frenet_energy().ok().is_none_or(f64::is_finite));
        prop_assert!(shape.line_direction(x).into_iter().chain(shape.plane_normal(x)).all(DVec3::is_normalized));
        let _ = (shape.helix_kind(x), shape.to_planar(x), shape.lowered(x));
        prop_assert!(shape.common_factor(x).is_none_or(|common| common.primitive.evaluate(0.5).square().is_finite()));
        if let Some(indicatrix) = counted(shape.indicatrix()) {
            check(from_indicatrix(&indicatrix, DVec3::ZERO, x, 1e-9));
        }
    }

    #[test]
    fn recognition_and_projections(points in prop::array::uniform6(hostile()), count in 0..=6_usize, x in number(), y in number()) {
        for tolerance in [x, 1e-9] {
            let result = recognize(points[..count].iter().copied(), tolerance);
            prop_assert!(!result.as_ref().is_err_and(|error| matches!(error, Error::NotPh { defect, .. } if !defect.is_finite())), "finite defect");
            check(result);
            check_trig(TrigBezier::new(points, y.abs()).and_then(|bezier| bezier.recognize(tolerance)));
        }
        prop_assert!(stereographic(points[0]).is_none_or(|point| point.is_finite()));
        prop_assert!(root_about(points[0], points[1], x).ok().is_none_or(|root| root.w.is_finite() && root.vector().is_finite()));
        prop_assert!(inverse_stereographic(Complex64::new(x, y)).is_normalized());
        prop_assert!(biarc_error_coefficient(0.5, x, y, points[0].x).ok().is_none_or(f64::is_finite));
        let [first, second] = [0, 2].map(|k| move |t: f64| points[k] + points[k + 1] * t);
        for distance in [hausdorff_distance(first, second, count), parametric_distance(first, second, count)] {
            prop_assert!(!distance.is_ok_and(f64::is_nan));
        }
    }
}

ph_testing::hostile! {
    #![proptest_config(seeded())]

    #[test]
    fn lists_of_interpolants([a, b, c, d, e, f] in prop::array::uniform6(hostile()), [x, t] in [number(), number()]) {
        let Some(data) = ok(SpatialHermite::new(a, c, b, d)) else { return Ok(()) };
        prop_assert_eq!(data.reversed().reversed(), data);
        for biarc in ok(data.planar_biarcs(x.abs())).iter().flatten() {
            finite((biarc.point(t), biarc.point_at(t), biarc.length()));
            no_nan(biarc.derivative(t));
        }
        if let Some(data) = ok(data.with_second_derivatives(e, f)) {
            ok(data.reversed().planar_nonics()).into_iter().flatten().map(Ok).for_each(check);
        }
        let axis = PhaseAxis::Fixed(f);
        finite(ok(PCurve::sextic_with(&data, SexticOptions::new().axis(axis))));
        finite(ok(PCurve::quartic_with(a, e, b, QuarticOptions::new().axis(axis))));
    }

    #[test]
    fn trigonometric_queries(
        preimage in prop::array::uniform3(hostile_quaternion()), points in prop::array::uniform6(hostile()),
        shape in prop::sample::select(vec![0.0, 5e-324, 1e-9, 1.0, 3.0, std::f64::consts::PI.next_down()]),
        [t, u] in [number(), number()], order in count(),
    ) {
        for basis in [shape, u].map(TrigBasis::new).into_iter().filter_map(ok) {
            finite((basis.quadratic(t), basis.quartic(t), basis.mixed(t), basis.integrals()));
            finite(basis.product(basis.quadratic(t), basis.quadratic(u), |a, b| a * b));
        }
        if let Some(bezier) = ok(TrigBezier::new(points, shape)) {
            no_nan((bezier.point(t), bezier.derivative(t)));
        }
        let Some(curve) = ok(TrigCurve::new(points[0], preimage, shape)) else { return Ok(()) };
        finite((curve.end(), curve.point(t), curve.derivative(t), curve.speed(t), curve.length_to(t), &curve));
        finite((curve.control_points(), curve.hodograph(), curve.speed_coefficients()));
        no_nan((curve.nth_derivative(order, t), curve.curvature_vector(t), curve.total_curvature(t)));
        no_nan((curve.peak_curvature(), curve.to_bezier().point(t)));
        prop_assert!((0.0..=1.0).contains(&curve.parameter_at(t * curve.length())));
        let mut samples = vec![DVec3::NAN; order % 3];
        curve.fill_evenly(&mut samples);
        finite(samples);
        let mut edits = vec![curve.reversed(), curve.mirrored()];
        edits.extend(ok(curve.split(t)).into_iter().flatten());
        edits.extend([curve.between(t, u), curve.with_start_angle(u)].into_iter().filter_map(ok));
        edits.extend(Similarity::from_scale(u).ok().and_then(|map| ok(curve.transformed(map))));
        edits.iter().for_each(|edit| finite((edit.point(t), edit.tangent(u), edit.length())));
    }

    #[test]
    fn p_curves_and_tangents(
        preimage in prop::collection::vec(hostile_quaternion(), 0..5), other in curve(1..4),
        [t, x] in [number(), number()], order in count(),
    ) {
        let Some(curve) = ok(PCurve::new(preimage)) else { return Ok(()) };
        finite((curve.point(t), curve.derivative(t), curve.polar_distance(t), curve.to_bezier()));
        no_nan((curve.nth_derivative(order, t), curve.polar_distance_polynomial()));
        let shape = Shape::new(curve.anti_hodograph());
        finite((shape.helix(x), shape.least_speed(), shape.proportionality_polynomial()));
        finite((shape.base_curves(x), shape.to_planar(x), shape.lowered(x)));
        no_nan(shape.rho_polynomial());
        prop_assert!(x >= 0.0 || !shape.has_indicatrix_of(&other, x));
    }

    #[test]
    fn the_sphere(points in prop::collection::vec((hostile(), number()), 1..4), [x, y] in [number(), number()]) {
        let (direction, weight) = points[0];
        let line = preimage_line(direction);
        prop_assert_eq!(line.is_some(), direction.is_finite() && direction != DVec3::ZERO);
        prop_assert!(line.iter().flatten().all(|root| root.square().is_normalized()));
        let projective = [weight, direction.x, direction.y, direction.z];
        let image = generalized_stereographic(projective);
        if projective.iter().all(|x| x.abs() <= 1e150) {
            finite(image);
        }
        let on_sphere = points.iter().map(|point| point.0.normalize_or(point.0));
        if let Some(indicatrix) = counted(RationalBezier::new(on_sphere, points.iter().map(|point| point.1))) {
            check(from_indicatrix(&indicatrix, direction, x, y.abs()));
        }
        finite(ok(biarc_error_coefficient(x, y, weight, 1.0)));
    }
}

ph_testing::hostile! {
    #![proptest_config(ProptestConfig { cases: seeded().cases / 8, ..seeded() })]

    #[test]
    fn searches([a, b, c, d] in prop::array::uniform4(hostile()), [x, y] in [number(), number()], count in count()) {
        let Some(data) = counted(SpatialHermite::new(a, c, b, d)) else { return Ok(()) };
        let search = Search::new(Measure::Length);
        finite(ok(data.best_trigs(search.range(x.abs()..=y.abs()), TrigOptions::new())));
        finite(ok(data.best_biarcs(search.free_angles(), BiarcOptions::new().joint(x.abs()))));
        finite(ok(data.biarc().and_then(|biarc| biarc.measure(Measure::FrenetEnergy))));
        let family = data.quintic_family(PhaseAxis::Data).unwrap();
        finite(ok(family.survey(Measure::Length, if count == 128 { 1001 } else { count })));
    }
}

#[test]
fn counts_beyond_their_limits_are_refused() {
    let line = |t: f64| DVec3::X * t;
    for steps in [0, 10_000_001, usize::MAX] {
        assert!(hausdorff_distance(line, line, steps).is_err());
        assert!(parametric_distance(line, line, steps).is_err());
    }
    for count in [0, 1, 33, 200] {
        assert!(recognize((0..count).map(f64::from).map(line), 1e-9).is_err());
    }
    assert!(PCurve::new([Quaternion::ONE; 65]).is_err());
}
