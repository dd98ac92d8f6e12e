//! Every constructor, on hostile data, gives finite answers or an error.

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

fn check(result: Result<SpatialCurve, Error>) {
    let Ok(curve) = result else { return };
    assert!(curve.length().is_finite() && curve.tangent(0.5).is_finite());
    assert!(!curve.point(0.5).is_nan());
}

fn check_trig(result: Result<TrigCurve, Error>) {
    let Ok(curve) = result else { return };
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

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn hermite_constructions([a, b, c, d, e, f] in prop::array::uniform6(hostile()), [x, y, z] in prop::array::uniform3(number())) {
        let Ok(data) = SpatialHermite::new(a, c, b, d) else { return Ok(()) };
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
        if let Ok(family) = data.quintic_family(PhaseAxis::Fixed(e)) {
            check(family.curve(x, y));
            prop_assert!(!family.length(x).is_ok_and(f64::is_nan));
            prop_assert!(!family.cubic_distance(x, y).is_ok_and(|d| d.value.is_nan() || d.by_alpha.is_nan() || d.by_beta.is_nan()));
        }
        if let Ok(biarc) = data.biarc_with(BiarcOptions::new().joint(x.abs()).angles(y, z)) {
            prop_assert!(!biarc.bending_energy().is_nan() && !biarc.point(y).is_nan() && !biarc.point_at(z).is_nan());
        }
        if let Ok(found) = data.best_biarcs(Search::new(Measure::Length).range(x..=y), BiarcOptions::default()) {
            prop_assert!(found[0].value.is_finite());
        }
        if let Ok(data) = data.with_second_derivatives(e, f) {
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
        if let Ok(three) = preimage[..].try_into() {
            check_trig(TrigCurve::new(DVec3::ZERO, three, x.abs()));
        }
        let Ok(curve) = SpatialCurve::new(DVec3::ZERO, preimage) else { return Ok(()) };
        let shape = Shape::new(&curve);
        let helix = shape.nearest_helix();
        prop_assert!(helix.axis.is_normalized() && helix.pitch_angle.is_finite() && helix.defect.is_finite(), "{helix:?}");
        prop_assert!(shape.torsion(x).is_finite() && shape.darboux_vector(x).is_finite() && !shape.total_curvature(x).is_nan());
        prop_assert!(!shape.bending_energy().is_nan() && shape.frenet_energy().ok().is_none_or(f64::is_finite));
        prop_assert!(shape.line_direction(x).into_iter().chain(shape.plane_normal(x)).all(DVec3::is_normalized));
        let _ = (shape.helix_kind(x), shape.to_planar(x), shape.lowered(x));
        prop_assert!(shape.common_factor(x).is_none_or(|common| common.primitive.evaluate(0.5).square().is_finite()));
        if let Ok(indicatrix) = shape.indicatrix() {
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
