//! Cameras and rigid bodies, against their poses and against differences.

use crate::*;

pub fn vectors(count: usize) -> impl Strategy<Value = Vec<DVec3>> {
    prop::collection::vec(prop::array::uniform3(-3.0..3.0).prop_map(DVec3::from), count)
}

/// The turn about +X between two near frames, and the whole turn.
pub fn roll_and_turn(from: Frame, to: Frame) -> [f64; 2] {
    let turn = from.rotation().inverse() * to.rotation();
    assert!(turn.w > 0.0, "the quaternion flipped");
    [2.0 * turn.x.abs(), 2.0 * turn.xyz().length()]
}

#[test]
fn a_camera_on_a_level_circle_rolls_by_the_area_it_goes_round() {
    let circle: Vec<DVec3> = (0..90)
        .map(|k| (DVec2::from_angle(f64::from(4 * k).to_radians()) * 3.0).extend(4.0))
        .collect();
    let path = ph_spline::interpolate_closed(&circle).unwrap();
    let all: Vec<_> =
        CameraPath::rotation_minimizing(&path, DVec3::ZERO).unwrap().evenly(50).collect();
    let roll = all[0].pose.directed_frame().twist_to(all[49].pose.directed_frame());
    assert!((roll.abs() - std::f64::consts::TAU * 0.2).abs() < 1e-5, "{roll}");
}

#[test]
fn a_camera_may_start_overhead_but_not_meet_its_target() {
    let path = ph_spline::interpolate(&[[0.0, 0.0], [4.0, 0.0]]).unwrap();
    let overhead = CameraPath::rotation_minimizing(&path, DVec3::NEG_Z).unwrap();
    assert!(overhead.camera_pose_at(3.0).up().distance(DVec3::Y) < 1e-12);
    let Err(Error::ThroughTarget { distance }) = CameraPath::rotation_minimizing(&path, DVec3::X)
    else {
        panic!()
    };
    assert!((distance - 1.0).abs() < 1e-6);
    assert!(CameraPath::rotation_minimizing(&path, DVec3::NAN).is_err());
}

#[test]
fn awkward_poses_are_joined_or_named() {
    let at = |position: [f64; 3]| CameraPose::looking_at(position, DVec3::ZERO, DVec3::Z).unwrap();
    let poses = [[3.0, 0.0, 0.0], [1.0, 0.0, 0.0], [-2.0, 0.0, 0.0], [-2.0, 1e-4, 1e-4]].map(at);
    let chain = CameraChain::through(&poses, DVec3::ZERO, DVec3::Y).unwrap();
    assert_eq!(chain.subdivided()[0], 0);
    assert!(chain.camera_pose(9.0).position().distance(poses[3].position()) < 1e-9);
    let twice = CameraChain::through(&[poses[0]; 2], DVec3::ZERO, DVec3::Y);
    assert_eq!(twice, Err(Error::RepeatedPose { index: 1 }));
    assert!(matches!(
        CameraChain::through(&poses, DVec3::Z, DVec3::Y),
        Err(Error::Piece { index: 0, .. })
    ));

    let screw = [0.0, 1.0, 2.0]
        .map(|x: f64| BodyPose::new(DVec3::X * x, Frame::IDENTITY.turned(x.min(1.0))));
    assert_eq!(RigidChain::through(&screw).unwrap().fallbacks(), [0]);
    assert!(matches!(
        RigidChain::through(&screw[..1]),
        Err(Error::Argument(InvalidArgument { requirement: Requirement::Count { .. }, .. }))
    ));
}

proptest! {
    #![proptest_config(seeded(2))]

    #[test]
    fn every_camera_chain_completes(points in vectors(6), ups in vectors(7)) {
        let poses: Vec<_> = points.iter().zip(&ups).map(|(&p, &up)| CameraPose::looking_at(p, DVec3::ZERO, up).unwrap()).collect();
        let chain = CameraChain::through(&poses, DVec3::ZERO, ups[6]).unwrap();
        let mut heading = ups[6];
        for (k, piece) in chain.pieces().iter().enumerate() {
            prop_assert_eq!(chain.subdivided().contains(&k), piece.motions().len() == 2);
            let arrived = piece.motions().last().unwrap().camera_pose(1.0);
            prop_assert!(arrived.position().distance(points[k + 1]) + arrived.up().distance(poses[k + 1].up()) < 1e-9);
            for motion in piece.motions() {
                prop_assert!(motion.derivative(0.0).normalize().distance(heading.normalize()) < 1e-8);
                heading = motion.derivative(1.0);
            }
        }
        for t in (1..50).map(|k| 0.1 * f64::from(k)) {
            let [roll, turn] = roll_and_turn(chain.camera_pose(t - 1e-7).directed_frame(), chain.camera_pose(t + 1e-7).directed_frame());
            prop_assert!(roll < 1e-10 + 1e-4 * turn && turn < 1e-2, "{} {}", roll, turn);
        }
    }
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn a_camera_on_a_path_faces_its_target_without_rolling(points in vectors(5), target in vectors(1)) {
        let path = Rounding::within(0.3).apply(&points).unwrap().path;
        let camera = CameraPath::rotation_minimizing(&path, target[0]).unwrap();
        let all: Vec<_> = camera.evenly(20_000).map(|sample| sample.pose).collect();
        let mut up = all[0].up();
        for pair in all.windows(2) {
            let sight = (target[0] - pair[1].position()).normalize();
            up -= (pair[0].forward() + sight) * (up.dot(sight) / (1.0 + pair[0].forward().dot(sight)));
            prop_assert!(pair[1].forward().distance(sight) < 1e-11 && pair[1].up().distance(up) < 1e-4);
            prop_assert!(pair[0].rotation().dot(pair[1].rotation()) > 0.0);
        }
    }

    #[test]
    fn a_camera_on_a_path_agrees_with_the_scalar_frames(points in vectors(5), target in vectors(1), exponent in -100..100, far in 0.0..1e7) {
        let place = |point: DVec3| (point + far) * 10f64.powi(exponent);
        let (points, target): (Vec<DVec3>, _) = (points.into_iter().map(place).collect(), place(target[0]));
        let rounded = Rounding::within(0.3 * 10f64.powi(exponent)).apply(&points).unwrap().path;
        let nonic = ph_spline::Smoothing::within(0.3 * 10f64.powi(exponent)).polyline(&points).unwrap().path;
        for path in [rounded, nonic, ph_spline::interpolate(&points).unwrap()] {
            let camera = CameraPath::rotation_minimizing(&path, target).unwrap();
            let (mut up, mut scalar) = (camera.camera_pose_at(0.0).up(), Vec::new());
            for curve in path.segments() {
                scalar.push(ph_frames::Rmdf::with_start_up(&curve, target, up).unwrap());
                up = scalar[scalar.len() - 1].camera_pose(1.0).up();
            }
            for sample in camera.evenly(50) {
                let location = path.locate(sample.distance);
                let miss = scalar[location.segment].camera_pose(location.t).up().distance(sample.pose.up());
                prop_assert!(miss < 1e-11, "{miss}");
            }
        }
    }

    #[test]
    fn batches_of_cameras_agree_with_single_ones(points in vectors(5), aim in vectors(2), exponent in -100..100, nearness in -6.0..0.0f64, count in 2..400usize) {
        let size = 10f64.powi(exponent);
        let points: Vec<DVec3> = points.into_iter().map(|point| point * size).collect();
        let path = ph_spline::interpolate(&points).unwrap();
        // Near the target, a batch gives way to the scalar route.
        let target = points[2] + aim[0] * size * 10f64.powf(nearness);
        for camera in [CameraPath::upright(&path, target, aim[1]), CameraPath::rotation_minimizing(&path, target)] {
            prop_assume!(!matches!(camera, Err(Error::NoHorizon { .. })));
            let camera = camera.unwrap().with_start_up(aim[1] + DVec3::Y).unwrap();
            let mut previous = camera.camera_pose_at(0.0).rotation();
            for sample in camera.evenly(count) {
                let (single, rotation) = (camera.camera_pose_at(sample.distance), sample.pose.rotation());
                let sight = (single.position() - target) / size;
                let from_vertical = sight.cross(aim[1].normalize()).length();
                let miss = sample.pose.up().distance(single.up()) + sample.pose.right().distance(single.right());
                prop_assert!(miss < 1e-13 * (1.0 + path.length() / size / from_vertical), "{miss}");
                prop_assert!(rotation.dot(previous) >= 0.0);
                previous = rotation;
            }
        }
    }

    #[test]
    fn rigid_chains_meet_their_poses(points in vectors(4), axes in vectors(8), exponent in -100..100) {
        let size = 10f64.powi(exponent);
        let poses: Vec<_> = (0..4).map(|k| BodyPose::new(points[k] * size, Frame::new(axes[k], axes[k + 4]).unwrap())).collect();
        for (chain, is_free) in [(RigidChain::through(&poses).unwrap(), false), (RigidChain::without_twist(&poses).unwrap(), true)] {
            let path = chain.path();
            for (k, (&s, given)) in path.distances().iter().zip(&poses).enumerate() {
                let Pose { position, frame, .. } = chain.pose_at(s);
                prop_assert!(((position - given.position) / size).length() + frame.tangent().distance(given.frame.tangent()) < 1e-9);
                prop_assert!((is_free && k > 0) || frame.normal().distance(given.frame.normal()) < 1e-9);
                prop_assert!(roll_and_turn(chain.pose_at(s - 1e-12 * size).frame, frame)[1] < 1e-6);
            }
            let poses: Vec<Pose> = chain.evenly(9).collect();
            prop_assert_eq!(chain.every(path.length() / 8.0).unwrap().len(), 9);
            for (pair, k) in poses.windows(2).zip(1..) {
                let s = path.length() * f64::from(k) / 8.0;
                prop_assert!((pair[1].distance - s).abs() + (pair[1].position - path.point_at(s)).magnitude() < 1e-12 * size);
                prop_assert!(pair[0].frame.rotation().dot(pair[1].frame.rotation()) >= 0.0);
            }
            for s in (1..40).map(|k| path.length() * f64::from(k) / 40.0) {
                let [here, next] = [s, s + 1e-6 * size].map(|s| chain.pose_at(s).frame);
                let [roll, turn] = roll_and_turn(here, next);
                prop_assert!(here.tangent().distance(path.tangent_at(s)) < 1e-9);
                let may_twist = !is_free && chain.fallbacks().contains(&path.locate(s).segment);
                prop_assert!(may_twist || roll < 1e-11 + 1e-4 * turn);
            }
        }
    }
}
