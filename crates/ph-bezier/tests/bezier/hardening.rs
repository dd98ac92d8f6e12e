//! Awkward numbers give a valid result or an error, never a NaN, a panic or a hang.

use ph_testing::{finite, no_nan, ok};

use crate::*;

fn number() -> impl Strategy<Value = f64> {
    let special = vec![0.0, 0.0, -0.0, 1.0, 1.0, -1.0, 0.5, 1.0 + 1e-15, 1e-9, -1e-17, 1e15];
    let extreme = vec![1e150, -1e150, 1e-150, f64::MAX, -f64::MAX, 5e-324, f64::INFINITY, f64::NAN];
    prop_oneof![
        12 => prop::sample::select(special),
        4 => -2.0..2.0,
        2 => prop::sample::select(extreme),
    ]
}

fn scale() -> impl Strategy<Value = f64> {
    prop::sample::select(vec![1.0, 1.0, 1e-150, 1e150])
}

fn count() -> impl Strategy<Value = usize> {
    prop::sample::select(vec![0, 1, 2, 3, 4, 9, 128, usize::MAX - 1, usize::MAX])
}

fn awkward<T: Coefficient>(count: std::ops::Range<usize>) -> impl Strategy<Value = Vec<T>> {
    let value = prop::array::uniform4(number()).prop_map(|c| T::from_components(|k| c[k]));
    prop::collection::vec(value, count)
}

fn check_queries<P: Preimage>(curve: &PhCurve<P>, t: f64, order: usize) {
    let (s, table) = (t * curve.length(), DistanceTable::new(curve));
    finite((curve.end(), curve.point(t), curve.point_at(s), curve.length_to(t)));
    finite((curve.derivative(t), curve.speed(t), curve.curvature_vector(t)));
    finite((curve.bounds(), curve.control_points(), curve.speed_polynomial()));
    no_nan((curve.nth_derivative(order, t), curve.curvature(t)));
    no_nan((curve.bending_energy(), curve.peak_curvature()));
    assert!((curve.tangent(t).magnitude() - 1.0).abs() < 1e-14);
    let share = if t > 0.0 { t.min(1.0) } else { 0.0 };
    for found in [curve.parameter_at(s), table.parameter_at(s)] {
        assert!((0.0..=1.0).contains(&found));
        assert!((curve.length_to(found) / curve.length() - share).abs() < 1e-13);
    }
    let mut points = vec![P::Vector::ZERO; order % 70];
    curve.fill_evenly(&mut points);
    assert!(points.iter().all(|point| point.is_finite()));
}

fn check_curve<P: Preimage>(curve: &PhCurve<P>, [t, u]: [f64; 2], order: usize) {
    check_queries(curve, t, order);
    let mut edits = vec![curve.reversed(), curve.mirrored()];
    edits.extend(ok(curve.between(t, u)));
    edits.extend(ok(curve.split(t)).into_iter().flatten());
    edits.extend(ok(curve.elevated(order)));
    edits.extend(ok(Similarity::from_scale(u).and_then(|map| curve.transformed(map))));
    edits.iter().for_each(|edit| finite((edit.point(t), edit.tangent(u), edit.length())));
    finite(curve.to_spatial().point(t));
}

fn check_similarity<P: Preimage>(scale: f64, rotation: P::Rotation, shift: P::Vector) {
    let maps = [
        Similarity::<P>::new(scale, rotation, shift),
        Similarity::from_scale(scale),
        Similarity::from_rotation(rotation),
        Similarity::from_translation(shift),
    ];
    for map in maps.into_iter().filter_map(ok) {
        let powers = std::iter::successors(Some(map), |&power| ok(power.then(power)));
        for power in powers.take(4) {
            assert!(power.scale() > 0.0);
            finite((power, power.scale(), power.transform_point(P::Vector::ZERO)));
        }
    }
}

// Polynomials refuse nothing, so there are no successes to count.
proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn polynomials(all in awkward::<Complex64>(0..8), scale in scale(), [a, b] in [number(), number()]) {
        let complex = Bernstein::new(all.iter().map(|c| c * scale));
        let real = Bernstein::from_power(all.iter().map(|c| c.re));
        prop_assert!(complex.complex_roots().len() <= complex.degree());
        finite(complex.complex_roots());
        for p in [complex.map(|c| c.im), real] {
            let (inside, between) = (p.roots(), p.roots_between(a, b));
            prop_assert!(inside.is_sorted() && between.is_sorted());
            prop_assert!(inside.into_iter().all(|t| (0.0..=1.0).contains(&t)));
            prop_assert!(between.into_iter().all(|t| a.min(b) <= t && t <= a.max(b)));
            // Arithmetic passes a NaN through, and makes none from moderate numbers.
            let [before, after] = p.split(a);
            let results = [before, after, p.between(a, b), p.reversed(), p.elevated(9), &p * &p, &p - &-&p];
            let values = (p.evaluate(a), p.blossom(|_| b), p.integral(), p.to_power());
            if p.coefficients().iter().all(|c| c.abs() <= 1e150) && a.hypot(b) < 1e15 {
                finite((results, values, p.derivative(), p.antiderivative()));
            }
        }
    }
}

ph_testing::hostile! {
    #![proptest_config(seeded())]

    #[test]
    fn planar_curves(
        preimage in awkward::<Complex64>(0..7), ends in awkward::<DVec2>(2..3), scale in scale(),
        parameters in [number(), number()], order in count(),
    ) {
        let preimage: Vec<_> = preimage.iter().map(|c| c * scale.sqrt()).collect();
        let curves = [PhCurve::new(ends[0], preimage), PhCurve::line(ends[0] * scale, ends[1] * scale)];
        curves.into_iter().filter_map(ok).for_each(|curve| check_curve(&curve, parameters, order));
    }

    #[test]
    fn spatial_curves(
        preimage in awkward::<Quaternion>(0..7), ends in awkward::<DVec3>(2..3), scale in scale(),
        parameters in [number(), number()], order in count(),
    ) {
        let preimage: Vec<_> = preimage.iter().map(|&c| c * scale.sqrt()).collect();
        let curves = [PhCurve::new(ends[0], preimage), PhCurve::line(ends[0] * scale, ends[1] * scale)];
        curves.into_iter().filter_map(ok).for_each(|curve| check_curve(&curve, parameters, order));
    }

    #[test]
    fn ordinary_and_rational_curves(
        all in awkward::<DVec3>(0..6), [scale, weight] in [scale(), scale()], t in number(), order in count(),
    ) {
        let points: Vec<DVec2> = all.iter().map(|v| v.truncate() * scale).collect();
        if let Some(curve) = ok(Bezier::new(points.clone())) {
            no_nan((curve.point(t), curve.derivative(t), curve.nth_derivative(order, t)));
            no_nan((curve.bounds(), curve.bounds().distance_to(DVec2::splat(t))));
            finite((curve.split(t), curve.reversed()));
        }
        let weights: Vec<f64> = all.iter().map(|v| v.z * weight).collect();
        let curves = [
            RationalBezier::new(points.clone(), weights.iter().copied().take(order)),
            RationalBezier::from_homogeneous(Bernstein::new(points), Bernstein::new(weights.into_iter().take(order))),
        ];
        for curve in curves.into_iter().filter_map(ok) {
            no_nan((curve.point(t), curve.derivative(t), &curve));
            finite(curve.control_points().collect::<Vec<_>>());
        }
    }

    #[test]
    fn similarities(scale in number(), parts in awkward::<Quaternion>(2..3)) {
        check_similarity::<Quaternion>(scale, parts[0].into(), parts[1].vector());
        check_similarity::<Complex64>(scale, parts[0].w, parts[1].vector().truncate());
    }
}

#[test]
fn the_highest_degree_overflows_to_infinity_and_not_to_nan() {
    let wave = |k: usize| Complex64::cis((k * k) as f64);
    for scale in [1e-150, 1e150] {
        let preimage: Vec<_> = (0..64).map(|k| wave(k) * f64::sqrt(scale)).collect();
        let curve = PlanarCurve::new(DVec2::ZERO, preimage).unwrap();
        check_queries(&curve, 0.3, 120);
        no_nan(curve.to_bezier().nth_derivative(120, 0.3));
    }
    let huge = Bezier::new([DVec2::splat(1e300); 128]).unwrap();
    assert!((huge.point(1.0) / 1e300).distance(DVec2::ONE) < 1e-14);
    let rational = RationalBezier::new([DVec2::splat(1e150); 128], [1e150; 128]).unwrap();
    assert!((rational.point(1.0) / 1e150).distance(DVec2::ONE) < 1e-14);
}

#[test]
fn any_degree_can_be_asked_for() {
    let raised = Bernstein::new([1.0, 3.0]).elevated(usize::MAX);
    assert!(raised.degree() == 1000 && (raised.evaluate(0.25) - 1.5).abs() < 1e-12);
    assert_eq!(Bernstein::<f64>::new([]).elevated(0).coefficients(), [0.0]);
    assert!(matches!(Bezier::new([DVec2::X; 129]), Err(Error::DegreeTooHigh { degree: 128 })));
    assert!(RationalBezier::new([DVec2::X; 257], [1.0; 257]).is_err());
}

#[test]
fn roots_are_found_on_the_widest_spans() {
    // (t + 3)(t − ½)(t − 7), also in a basis that adds roots at infinity.
    for degree in 3..8 {
        let cubic = Bernstein::from_power([10.5, -19.0, -4.5, 1.0]).elevated(degree);
        for reach in [10.0, 1e150, f64::INFINITY] {
            let roots = cubic.roots_between(reach, -reach);
            assert_eq!(roots.len(), 3, "{roots:?}");
            assert!(roots.into_iter().zip([-3.0, 0.5, 7.0]).all(|(a, b)| (a - b).abs() < 1e-7));
        }
        assert!(cubic.roots_between(f64::NAN, 1.0).is_empty());
    }
}

#[test]
fn buffers_of_any_length_are_filled() {
    let line = PlanarCurve::line(DVec2::ZERO, DVec2::X).unwrap();
    for (curves, length) in [(0, 0), (0, 3), (2, 0), (2, 1), (2, 2), (2, 7)] {
        let mut points = vec![DVec2::NEG_ONE; length];
        PhCurve::fill_each_evenly(&vec![line.clone(); curves], &mut points);
        let filled = length.checked_div(curves).unwrap_or(0) * curves;
        assert!(points.iter().enumerate().all(|(k, point)| (point.y == 0.0) == (k < filled)));
    }
}

#[test]
fn a_nan_does_not_widen_a_box() {
    let unit = Bounds::from_point(DVec2::ZERO).including(DVec2::ONE);
    assert_eq!(unit.including(DVec2::NAN).union(Bounds::from_point(DVec2::NAN)), unit);
    assert_eq!(unit.distance_to(DVec2::new(f64::NAN, 3.0)), 2.0);
}
