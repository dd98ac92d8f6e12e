use crate::*;

fn check_samples<P: Preimage>(path: &PhPath<P>, count: usize, chunk: usize) {
    let (mut whole, mut pieces) = (vec![P::Vector::ZERO; count + 1], vec![P::Vector::ZERO; count]);
    assert_eq!(path.evenly(count).fill_points(&mut whole), count);
    let mut samples = path.evenly(count);
    pieces.chunks_mut(chunk).for_each(|piece| assert_eq!(samples.fill_points(piece), piece.len()));
    assert_eq!(whole[..count], pieces);
    assert_eq!((whole[0], whole[count - 1]), (path.start(), path.end()));

    let mut buffer = vec![Sample::default(); count];
    assert_eq!(path.evenly(count).fill(&mut buffer), count);
    for (k, sample) in buffer.iter().enumerate() {
        let single = path.sample_at(sample.distance);
        let rounding = 4.0 * f64::EPSILON * single.position.magnitude();
        assert!(
            (sample.distance - path.length() * k as f64 / (count - 1) as f64).abs()
                < 1e-15 * path.length()
        );
        assert!((sample.position - whole[k]).magnitude() < 1e-13 * path.length() + rounding);
        assert!((sample.position - single.position).magnitude() < 1e-13 * path.length() + rounding);
        assert!(
            (sample.tangent - single.tangent).magnitude()
                < 1e-12 * (1.0 + path.length() * single.curvature.abs())
        );
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn batches_match_single_queries(flat in walk::<DVec2>(2..9), points in walk::<DVec3>(2..9), closure in closure(), count in 2..1500usize, chunk in 1..700usize) {
        check_samples(&fit(&flat, closure), count, chunk);
        check_samples(&fit(&points, closure), count, chunk);
    }

    #[test]
    fn frames_agree_with_double_reflection(points in walk::<DVec3>(3..6), closure in closure()) {
        let path = fit(&points, closure);
        let frames = path.rotation_minimizing_frames().with_start_normal(DVec3::ONE).unwrap();
        let mut normal = frames.frame_at(0.0).normal();
        prop_assert!(normal.distance(DVec3::ONE.reject_from(path.tangent_at(0.0)).normalize()) < 1e-12);
        for curve in path.segments() {
            let curve = PhCurve::new(DVec3::ZERO, curve.preimage()).unwrap();
            for t in (0..600).map(|k| [k, k + 1].map(|k| f64::from(k) / 600.0)) {
                let chord = (curve.point(t[1]) - curve.point(t[0])).normalize();
                let second = (curve.tangent(t[1]) - curve.tangent(t[0]).reflect(chord)).normalize();
                normal = normal.reflect(chord).reflect(second);
            }
        }
        let poses: Vec<Pose> = frames.evenly(40).collect();
        prop_assert!(poses[39].frame.normal().distance(normal) < 1e-8);
        prop_assert!(poses.windows(2).all(|pair| pair[0].frame.rotation().dot(pair[1].frame.rotation()) >= 0.0));
        prop_assert!(poses.iter().all(|pose| pose.frame.normal().distance(frames.frame_at(pose.distance).normal()) < 1e-8));
    }

    #[test]
    fn bounds_are_tight(points in walk::<DVec3>(2..9), closure in closure()) {
        let path = fit(&points, closure);
        let each = path.segments().map(|curve| curve.bounds()).reduce(Bounds::union).unwrap();
        prop_assert!(path.bounds().min.distance(each.min) + path.bounds().max.distance(each.max) < 1e-13 * path.length());
    }
}

#[test]
fn distances_clamp_or_wrap() {
    let points = [[0.0, 0.0], [2.0, 0.0], [1.0, 2.0]];
    let (open, closed) = (interpolate(&points).unwrap(), interpolate_closed(&points).unwrap());
    assert_eq!(
        [-1.0, f64::NAN, f64::INFINITY].map(|s| open.point_at(s)),
        [open.start(), open.start(), open.end()]
    );
    assert!(closed.point_at(-1.0).distance(closed.point_at(3.0 * closed.length() - 1.0)) < 1e-13);
    assert_eq!(closed.point_at(f64::INFINITY), closed.start());
    assert!(closed.curvature_at(1.0) > 0.0);
    assert!(
        closed.closed_frames().unwrap().evenly(9).all(|pose| pose
            .frame
            .binormal()
            .distance(DVec3::Z)
            < 1e-14)
    );
    assert_eq!(open.closed_frames().unwrap_err(), Error::NotClosed);
}

#[test]
fn few_samples_and_bad_steps() {
    let path = interpolate(&[[0.0, 0.0], [1.0, 0.0]]).unwrap();
    let distances = |samples: Samples<_>| samples.map(|sample| sample.distance).collect::<Vec<_>>();
    assert!(distances(path.evenly(0)).is_empty());
    assert_eq!(distances(path.evenly(1)), [0.0]);
    assert_eq!(distances(path.every(0.75).unwrap()), [0.0, 0.75, 1.0]);
    assert_eq!(distances(path.every(1e300).unwrap()), [0.0, 1.0]);
    assert_eq!(path.evenly(usize::MAX).take(600).count(), 600);
    assert!(matches!(path.every(1e-300), Err(Error::TooManySamples { .. })));
    assert!([0.0, -1.0, f64::NAN].iter().all(|&step| matches!(
        path.every(step),
        Err(Error::Argument(InvalidArgument { requirement: Requirement::Positive, .. }))
    )));
}

/// Without the `rayon` feature this shows that filling a buffer agrees with iterating.
#[test]
fn any_number_of_threads_gives_the_same_bits() {
    let sparse: Vec<DVec3> = (0..20_000)
        .map(|k| DVec2::from_angle(0.4 * f64::from(k)).extend(f64::from(k % 7)))
        .collect();
    // The second path nearly has a cusp, so that some frames take the scalar route.
    let nearly_stopping =
        [Quaternion::ONE, Quaternion::from_wxyz(0.0, 1e-4, 1e-4, 0.0), -Quaternion::ONE];
    for path in
        [interpolate(&sparse).unwrap(), PhCurve::new(DVec3::ZERO, nearly_stopping).unwrap().into()]
    {
        let (count, frames, locator) = (50_000, path.rotation_minimizing_frames(), path.locator());
        let (samples, poses): (Vec<_>, Vec<_>) =
            (path.evenly(count).collect(), frames.evenly(count).collect());
        let curves: Vec<_> = path.segments().take(50).collect();
        let mut last_curve = vec![DVec3::ZERO; count / curves.len()];
        curves[curves.len() - 1].fill_evenly(&mut last_curve);
        for threads in [1, 3] {
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
                let (mut points, mut filled, mut posed) = (
                    vec![DVec3::ZERO; count - 5],
                    vec![samples[0]; count - 5],
                    vec![poses[0]; count - 5],
                );
                let (mut started, mut started_poses) = (path.evenly(count), frames.evenly(count));
                started.nth(4);
                started_poses.nth(4);
                started.clone().fill_points(&mut points);
                started.fill(&mut filled);
                started_poses.fill(&mut posed);
                assert!(
                    filled == samples[5..]
                        && posed == poses[5..]
                        && points.iter().eq(filled.iter().map(|sample| &sample.position))
                );
                let nearest = locator.nearest_to_each(&sparse[..200]).unwrap();
                assert!(
                    nearest
                        .iter()
                        .zip(&sparse)
                        .all(|(found, &point)| *found == locator.nearest(point).unwrap())
                );
                points.resize(count, DVec3::ZERO);
                PhCurve::fill_each_evenly(&curves, &mut points);
                assert!(points.ends_with(&last_curve));
            });
        }
    }
}
