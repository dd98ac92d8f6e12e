//! Hostile values give a valid result or an error.

use crate::*;

fn hostile() -> impl Strategy<Value = f64> {
    let special = [
        0.0,
        -0.0,
        1.0,
        -1.0,
        1.0 + 1e-15,
        1e-9,
        5e-324,
        1e300,
        f64::MAX,
        f64::NAN,
        f64::INFINITY,
        f64::NEG_INFINITY,
    ];
    prop_oneof![2 => prop::sample::select(special.to_vec()), 3 => -2.0..2.0, 1 => (-150..150).prop_map(|e| 10f64.powi(e))]
}

/// Repeated, collinear, axis-aligned and nearly degenerate points, at any size and offset.
fn points<V: Vector>() -> impl Strategy<Value = Vec<V>> {
    let coordinate = prop_oneof![40 => (-1..=1).prop_map(f64::from), 20 => -1.0..1.0, 5 => (1..17).prop_map(|e: i32| 10f64.powi(-e)), 1 => hostile()];
    let offset = prop::sample::select(vec![0.0, 0.0, 1e6, 1e15]);
    (prop::collection::vec(prop::array::uniform3(coordinate), 0..7), -150..=150, offset).prop_map(
        |(rows, exponent, offset)| {
            rows.iter()
                .map(|row| V::from_components(|axis| (row[axis] + offset) * 10f64.powi(exponent)))
                .collect()
        },
    )
}

fn assert_sound<P: Preimage>(path: &PhPath<P>, s: f64) {
    assert!(path.length() > 0.0 && path.length().is_finite());
    for sample in path.evenly(9).chain([path.sample_at(s), path.peak_curvature()]) {
        assert!(
            sample.position.is_finite()
                && (sample.tangent.magnitude() - 1.0).abs() < 1e-12
                && !sample.curvature.is_nan(),
            "{sample:?}"
        );
    }
    assert!(
        path.rotation_minimizing_frames()
            .evenly(5)
            .all(|pose| pose.frame.rotation().is_normalized())
    );
    assert!(path.bounds().min.is_finite() && path.bending_energy() >= 0.0);
    assert!(path.to_nurbs().control_points().iter().all(|point| point.is_finite()));
}

fn exercise<V: Vector>(path: &PhPath<V::Preimage>, [a, b, c]: [f64; 3]) {
    let length = path.length();
    assert_sound(path, a);
    path.between_distances(a * length, b * length)
        .iter()
        .chain([&path.reversed()])
        .for_each(|part| assert_sound(part, c));
    let query = V::from_components(|axis| [a, b, c][axis] * length);
    for nearest in
        [path.nearest(query), path.locator().nearest(query), path.nearest_around(query, a, b)]
            .into_iter()
            .flatten()
    {
        assert!(
            nearest.separation.is_finite()
                && nearest.tangent.is_finite()
                && (0.0..=length).contains(&nearest.distance)
        );
    }
    if let Ok(mesh) = Sweep::pipe(a.max(0.01) * length, 3).and_then(|sweep| sweep.mesh(path)) {
        assert!(mesh.normals.iter().all(|normal| normal.is_normalized()));
    }
    if let Ok(pipe) = path.pipe_surface(b * length) {
        assert!(
            pipe.rings()
                .flatten()
                .all(|point| point.weighted.is_finite() && point.weight.is_finite())
        );
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn planar_splines(points in points::<DVec2>(), closure in closure(), values in prop::array::uniform3(hostile()), n in 1..5usize) {
        if let Ok(Fit { path, .. }) = SplineOptions::new().closure(closure).degree(2 * n + 1).fit(&points) {
            exercise::<DVec2>(&path, values);
            if let Ok(offset) = path.offset(values[0] * path.length()) {
                prop_assert!(offset.length() >= 0.0 && offset.cusps().iter().all(|s| s.is_finite()));
                prop_assert!(offset.to_positive_nurbs().iter().flat_map(Nurbs::control_points).all(|point| point.is_finite()));
            }
        }
        if let Ok(sweep) = Sweep::profile(&points) {
            let mesh = sweep.mesh(&interpolate(&[DVec3::ZERO, DVec3::X]).unwrap());
            prop_assert!(mesh.iter().flat_map(|mesh| &mesh.normals).all(|normal| normal.is_normalized()));
        }
    }

    #[test]
    fn the_default_spline_always_answers(points in points::<DVec3>(), closure in closure(), values in prop::array::uniform3(hostile())) {
        match SplineOptions::new().closure(closure).fit(&points) {
            Ok(fit) => exercise::<DVec3>(&fit.path, values),
            Err(error) => prop_assert!(!matches!(error, Error::NotConverged { .. }), "{}", error),
        }
    }

    #[test]
    fn other_constructions(points in points::<DVec3>(), closure in closure(), values in prop::array::uniform3(hostile()), kind in 0..3usize) {
        let scheme = [Scheme::Biarc, Scheme::Quintic, Scheme::Nonic][kind];
        let fairness = [Fairness::Bending, Fairness::CurvatureVariation, Fairness::Twist][kind];
        let nodes: Vec<_> = points.windows(3).map(|p| Node::new(p[0], p[1]).with_second_derivative(p[2])).collect();
        let preimage: Vec<Quaternion> = points.iter().map(|&point| Quaternion::root(point)).collect();
        let size = points.iter().map(|point| point.magnitude()).fold(0.0, f64::max);
        let conversion = Conversion::within(1e-3 * size).scheme(scheme);
        let paths = [
            SplineOptions::new().closure(closure).fair(fairness).max_iterations(2).fit(&points).map(|fit| fit.path).ok(),
            SplineOptions::new().start_tangent(values).knots(Knots::Uniform).fit(&points).map(|fit| fit.path).ok(),
            HermiteOptions::new().scheme(scheme).closure(closure).fit(&nodes).ok(),
            Bezier::new(points.iter().copied()).ok().and_then(|curve| conversion.bezier(&curve).ok()).map(|converted| converted.path),
            conversion.arc_about(DVec3::ZERO, values, DVec3::X * size, values[1].clamp(-9.0, 9.0)).map(|converted| converted.path).ok(),
            PhBSpline::clamped(DVec3::ZERO, 2 * kind + 3, &values, &preimage).map(PhPath::from).ok(),
            Recurrence::new(&preimage[..preimage.len().min(2)], &values).open(&points).map(|fit| fit.spline.into()).ok(),
        ];
        paths.iter().flatten().for_each(|path| assert_sound(path, values[2]));
    }
}
