use std::f64::consts::FRAC_PI_2;

use crate::*;

fn every_kind<P: Preimage>(path: &PhPath<P>) -> Vec<PathFrames<'_, P>> {
    let [first, last] = [0.0, path.length()]
        .map(|s| Frame::level(path.tangent_at(s).to_spatial()).unwrap().normal());
    let mut kinds = vec![
        path.rotation_minimizing_frames(),
        path.minimal_twist_frames(first, last).unwrap(),
        path.upright_frames(DVec3::Z).unwrap(),
        path.frenet_frames(),
        path.euler_rodrigues_frames(),
    ];
    kinds.extend(path.closed_frames().ok());
    kinds
}

proptest! {
    #![proptest_config(ProptestConfig { cases: seeded().cases / 4, ..seeded() })]

    #[test]
    fn batches_of_poses_match_single_queries(points in walk::<DVec3>(3..7), closure in closure(), count in 2..700usize, chunk in 1..300usize) {
        let path = fit(&points, closure);
        for frames in every_kind(&path) {
            let frames = frames.with_start_normal([0.3, 1.0, 0.7]).unwrap();
            let (mut filled, mut poses) = (vec![Pose::default(); count], frames.evenly(count));
            filled.chunks_mut(chunk).for_each(|part| assert_eq!(poses.fill(part), part.len()));
            prop_assert_eq!((poses.len(), poses.next()), (0, None));
            prop_assert_eq!(&filled, &frames.evenly(count).collect::<Vec<_>>());
            prop_assert!(filled.windows(2).all(|pair| pair[0].frame.rotation().dot(pair[1].frame.rotation()) >= 0.0));
            for pose in filled.iter().rev().step_by(7) {
                let single = frames.pose_at(pose.distance);
                prop_assert!(pose.position.distance(single.position) < 1e-13 * path.length());
                prop_assert!(pose.frame.normal().distance(single.frame.normal()) < 1e-8);
                prop_assert!(single.frame.tangent().distance(path.tangent_at(pose.distance)) < 1e-13);
            }
        }
    }

    #[test]
    fn each_kind_keeps_its_rule(points in walk::<DVec3>(3..7), share in 0.0..1.0f64) {
        let path = fit(&points, Closure::Open);
        let (s, last) = (share * path.length(), DVec3::new(0.2, -1.0, 0.4));
        let twisted = path.minimal_twist_frames(DVec3::ONE, last).unwrap();
        let end = twisted.frame_at(path.length());
        prop_assert!(end.normal().distance(last.reject_from(end.tangent()).normalize()) < 1e-11);
        let untwisted = path.rotation_minimizing_frames().with_start_normal(DVec3::ONE).unwrap();
        prop_assert!((untwisted.frame_at(s).twist_to(twisted.frame_at(s)) - share * twisted.twist()).abs() < 1e-12);

        let upright = path.upright_frames(last).unwrap().frame_at(s);
        prop_assert!(upright.normal().dot(last).abs() < 1e-13 && upright.binormal().dot(last) > 0.0);

        let Location { segment, t } = path.locate(s);
        let curve = path.segment(segment).unwrap();
        prop_assert!(path.frenet_frames().frame_at(s).normal().distance(curve.curvature_vector(t).normalize()) < 1e-9);

        let (erf, own) = (path.euler_rodrigues_frames(), ph_frames::RationalFrame::euler_rodrigues(&curve).unwrap());
        let arriving = erf.frame_at(path.distances()[segment].next_down());
        prop_assert!(erf.frame_at(s).normal().distance(own.with_start_normal(arriving.normal()).unwrap().frame(t).normal()) < 1e-8);
    }

    #[test]
    fn a_planar_path_keeps_its_binormal_up(points in walk::<DVec2>(3..7), closure in closure()) {
        for frames in every_kind(&fit(&points, closure)) {
            prop_assert!(frames.evenly(50).all(|pose| pose.frame.binormal().distance(DVec3::Z) < 1e-13));
        }
    }
}

#[test]
fn straight_and_vertical_segments_keep_the_frame_that_arrives() {
    let corners = [[0.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 1.0, 1.0]];
    let lines = corners.windows(2).map(|ends| SpatialCurve::line(ends[0], ends[1]).unwrap());
    let path = PhPath::from_curves(lines, Closure::Open).unwrap();
    for frames in [path.upright_frames(DVec3::Z).unwrap(), path.frenet_frames()] {
        assert!(frames.evenly(9).all(|pose| pose.frame.normal().distance(DVec3::NEG_X) < 1e-14));
    }
    let twisted = path.minimal_twist_frames(DVec3::NEG_X, DVec3::Y).unwrap();
    assert!((twisted.twist() + FRAC_PI_2).abs() < 1e-14);
    let error = path.minimal_twist_frames(DVec3::X, DVec3::Z).unwrap_err();
    assert!(error.to_string().starts_with("the end normal"), "{error}");
    assert!(path.upright_frames(DVec3::ZERO).is_err());
}

#[test]
fn cusps_and_extreme_sizes_give_unit_frames() {
    for size in [1.0, 1e-75, 1e75] {
        let preimage = [Quaternion::J, Quaternion::K, -Quaternion::J - Quaternion::K * 2.0];
        let curve = SpatialCurve::new(DVec3::ZERO, preimage.map(|c| c * size)).unwrap();
        let path = PhPath::from_curves([curve], Closure::Open).unwrap();
        for frames in every_kind(&path) {
            assert!(
                frames.evenly(300).all(|pose| (pose.frame.rotation().length() - 1.0).abs() < 1e-13)
            );
        }
    }
}
