//! Hostile values give a valid result or an error.

use ph_testing::counted;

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

fn count() -> impl Strategy<Value = usize> {
    prop_oneof![8 => 0..8usize, 1 => prop::sample::select(vec![usize::MAX, usize::MAX / 2 + 1, 1 << 40])]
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
    for sample in
        path.evenly(9).chain([path.sample_at(s), path.sample_at(path.peak_curvature().distance)])
    {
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
    assert_sound(&path.mirrored(), b);
    let direction = DVec3::new(a, b, c);
    let all_frames = [
        path.closed_frames(),
        path.minimal_twist_frames(direction, [c, a, b]),
        path.upright_frames(direction),
        path.frenet_frames().with_start_normal(direction),
        Ok(path.frenet_frames()),
        Ok(path.euler_rodrigues_frames()),
    ];
    for frames in all_frames.iter().flatten() {
        let stepped = frames.every(b * length).into_iter().flat_map(|poses| poses.take(3));
        let mut poses = frames.evenly(4).chain(stepped).chain([frames.pose_at(c)]);
        assert!(
            poses.all(|pose| pose.position.is_finite() && pose.frame.rotation().is_normalized())
        );
        assert!(frames.twist().is_finite());
    }
    assert!(
        path.every(a)
            .into_iter()
            .flat_map(|all| all.take(3))
            .all(|sample| sample.position.is_finite())
    );
    // A tolerance far below the length is valid, but asks for millions of points.
    let tolerance = if b > 0.0 { b.max(1e-4) } else { b };
    assert!(path.polyline(tolerance * length).iter().flatten().all(|point| point.is_finite()));
    let moved = Similarity::from_scale(c).and_then(|scale| scale.then(Similarity::from_scale(b)?));
    moved.into_iter().flat_map(|by| path.transformed(by)).for_each(|path| assert_sound(&path, a));
    PhPath::from_paths([path, &path.reversed()], Closure::Closed)
        .iter()
        .for_each(|both| assert_sound(both, a));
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
                && (0.0..=length).contains(&nearest.distance_along)
        );
    }
    if let Some(mesh) =
        counted(Sweep::pipe(a.max(0.01) * length, 3).and_then(|sweep| sweep.mesh(path)))
    {
        assert!(mesh.normals.iter().all(|normal| normal.is_normalized()));
    }
    if let Some(pipe) = counted(path.pipe_surface(b * length)) {
        assert!(
            pipe.rings()
                .flatten()
                .all(|point| point.weighted.is_finite() && point.weight.is_finite())
        );
    }
}

ph_testing::hostile! {
    #![proptest_config(seeded())]

    #[test]
    fn planar_splines(points in points::<DVec2>(), closure in closure(), values in prop::array::uniform3(hostile()), n in 1..5usize) {
        if let Some(Fit { path, .. }) = counted(SplineOptions::new().closure(closure).degree(2 * n + 1).fit(&points)) {
            exercise::<DVec2>(&path, values);
            if let Some(offset) = counted(path.offset(values[0] * path.length())) {
                prop_assert!(offset.length() >= 0.0 && offset.cusps().iter().all(|s| s.is_finite()));
                prop_assert!(offset.to_positive_nurbs().iter().flat_map(Nurbs::control_points).all(|point| point.is_finite()));
                offset.to_path(1e-4 * path.length()).iter().for_each(|beside| assert_sound(beside, values[1]));
                prop_assert!(offset.point_beside(values[2]).is_finite());
            }
            prop_assert!(path.area().iter().all(|area| area.is_finite()));
        }
        if let Some(sweep) = counted(Sweep::profile(&points)) {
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
    fn polylines(points in points::<DVec2>(), closure in closure(), values in prop::array::uniform3(hostile())) {
        match PhPath::from_polyline(&points, closure) {
            Ok(path) => {
                exercise::<DVec2>(&path, values);
                let beside = path.offset(values[0] * path.length()).and_then(|offset| offset.to_path(1e-4 * path.length()));
                beside.iter().for_each(|beside| assert_sound(beside, values[1]));
            }
            Err(error) => prop_assert!(matches!(error, Error::Argument(_) | Error::TooFewPoints { .. } | Error::ExtentOutOfRange { .. }), "{}", error),
        }
    }

    #[test]
    fn builders(points in points::<DVec3>(), closure in closure(), values in prop::array::uniform3(hostile()), orders in any::<[u8; 2]>(), arcs in count()) {
        let mut builder = PathBuilder::new();
        builder.span(values[0]).join(Continuity::C1);
        let mut start = DVec3::ZERO;
        for pair in points.windows(2) {
            let Some(curve) = counted(SpatialCurve::new(start, [pair[0], pair[1]].map(Quaternion::root))) else { continue };
            builder.push(&curve).span(values[1]);
            start = curve.end();
        }
        let mut declared = builder.clone();
        declared.join(Continuity::new(orders[0], orders[1]));
        let ended = builder.clone().end(values).build(Closure::Open);
        for path in &[builder.build(closure), declared.build(closure), ended].into_iter().filter_map(counted).collect::<Vec<_>>() {
            exercise::<DVec3>(path, values);
            let pipe = PipeSurface::new(path, values[2], arcs);
            prop_assert!(pipe.iter().all(|pipe| pipe.point(values[0], values[1]).is_finite()));
            for fairness in [Fairness::BendingAndTorsion, Fairness::BendingAndTwist { weight: values[0] }, Fairness::Twist] {
                prop_assert!([fairness.measure(path), fairness.energy(path)].iter().flatten().all(|&value| value >= 0.0));
            }
        }
    }

    #[test]
    fn b_splines(points in points::<DVec3>(), closure in closure(), mut knots in prop::collection::vec(hostile(), 0..9), degree in count(), t in hostile()) {
        knots.sort_by(f64::total_cmp);
        let preimage: Vec<Quaternion> = points.iter().map(|&point| Quaternion::root(point)).collect();
        let fitting = knots.len().saturating_sub(preimage.len() + 1);
        let mut splines = vec![PhBSpline::closed(DVec3::ZERO, degree, &knots, &preimage), PhBSpline::clamped(DVec3::ZERO, degree, &knots, &preimage)];
        // Knots in order and of the right number, so that more cases get past the checks.
        let even: Vec<f64> = (0..preimage.len().saturating_sub(1)).map(|k| k as f64).collect();
        splines.push(PhBSpline::clamped(DVec3::ZERO, 5, &even, &preimage));
        for spline in [degree, fitting].into_iter().flat_map(|degree| BSpline::new(degree, knots.clone(), preimage.clone())) {
            prop_assert!(spline.evaluate(t).is_finite());
            prop_assert!(spline.product(&spline, Quaternion::dot).iter().all(|square| square.degree() == 2 * spline.degree()));
            splines.push(PhBSpline::new(DVec3::ZERO, spline, closure));
        }
        let recurrence = Recurrence::new(&preimage[..preimage.len().min(2)], &knots);
        splines.extend([recurrence.periodic(&points), recurrence.closed(&points)].map(|fit| fit.map(|fit| fit.spline)));
        for spline in splines.iter().map(Result::as_ref).filter_map(counted) {
            assert_sound(spline.path(), t);
            prop_assert!(spline.to_nurbs().control_points().iter().all(|point| point.is_finite()));
            prop_assert!(spline.arc_length().evaluate(t).is_finite() && spline.frame(t).is_none_or(|frame| frame.rotation().is_normalized()));
        }
    }

    #[test]
    fn conversions(points in points::<DVec2>(), values in prop::array::uniform3(hostile()), spans in count()) {
        let [a, b, c] = values;
        let size = points.iter().map(|point| point.magnitude()).fold(0.0, f64::max);
        let halves: Vec<_> = [0..points.len() / 2 + 1, points.len() / 2..points.len()].into_iter().filter_map(|part| Bezier::new(points.get(part)?.iter().copied()).ok()).collect();
        let parabola = |t: f64| Node::new([a * t, b * t * t], [a, 2.0 * b * t]);
        for conversion in [Conversion::uniform(spans), Conversion::within(1e-3 * size), Conversion::within(-c.abs())] {
            let all = [conversion.beziers(&halves), conversion.arc([a * size, 0.0], [0.0, b * size], c.clamp(-9.0, 9.0))];
            for converted in all.into_iter().chain([Conversion::uniform(spans).function(b..=c, parabola)]).filter_map(counted) {
                assert_sound(&converted.path, a);
                prop_assert!(converted.error.is_finite());
            }
        }
    }

    #[test]
    fn options(points in points::<DVec3>(), values in prop::array::uniform3(hostile()), degree in count(), sides in count()) {
        let nodes: Vec<_> = points.windows(2).map(|pair| Node::new(pair[0], pair[1])).collect();
        let fits = [
            SplineOptions::new().degree(degree).end_tangent(values).knots(Knots::Centripetal).fit(&points),
            HermiteOptions::new().spans(&values[..nodes.len().saturating_sub(1).min(3)]).fit(&nodes),
        ];
        for Fit { path, .. } in fits.iter().map(Result::as_ref).filter_map(counted) {
            assert_sound(path, values[1]);
            let tolerance = if values[2] > 0.0 { values[2].max(1e-2) } else { values[2] };
            let mesh = Sweep::pipe(values[1].min(1.0) * path.length(), sides).and_then(|sweep| sweep.tolerance(tolerance * path.length()).mesh(path));
            prop_assert!(mesh.iter().flat_map(|mesh| &mesh.normals).all(|normal| normal.is_normalized()));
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
            HermiteOptions::new().scheme(scheme).closure(closure).fit(&nodes).map(|fit| fit.path).ok(),
            Bezier::new(points.iter().copied()).ok().and_then(|curve| conversion.bezier(&curve).ok()).map(|converted| converted.path),
            conversion.arc_about(DVec3::ZERO, values, DVec3::X * size, values[1].clamp(-9.0, 9.0)).map(|converted| converted.path).ok(),
            PhBSpline::clamped(DVec3::ZERO, 2 * kind + 3, &values, &preimage).map(PhPath::from).ok(),
            Recurrence::new(&preimage[..preimage.len().min(2)], &values).open(&points).map(|fit| fit.spline.into()).ok(),
        ];
        paths.iter().filter_map(|path| counted(path.as_ref().ok_or(()))).for_each(|path| assert_sound(path, values[2]));
    }
}

ph_testing::hostile! {
    // The quadrature works to its limit beside a cusp, so these are slower.
    #![proptest_config(ProptestConfig { cases: seeded().cases / 8, ..seeded() })]

    #[test]
    fn weights_of_twist(points in points::<DVec3>(), weight in hostile()) {
        let fairness = Fairness::BendingAndTwist { weight };
        if let Some(fit) = counted(SplineOptions::new().fair(fairness).max_iterations(1).fit(&points)) {
            assert_sound(&fit.path, weight);
            prop_assert!(fit.fairing.is_some_and(|fairing| fairing.progress.measure >= 0.0));
        }
    }
}
