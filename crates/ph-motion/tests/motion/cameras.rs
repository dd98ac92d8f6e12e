//! Level horizons and rolling pieces, against spherical angles and differences.

use std::f64::consts::{FRAC_PI_2, PI};

use ph_bezier::DQuat;

use crate::poses::{roll_and_turn, vectors};
use crate::*;

fn looking(position: [f64; 3]) -> CameraPose {
    CameraPose::looking_at(position, DVec3::ZERO, DVec3::Z).unwrap()
}

#[test]
fn an_upright_camera_is_a_pan_and_tilt_head_over_many_turns() {
    let at = |k: f64| (DVec2::from_angle(0.9 * k) * (3.0 + k.sin())).extend(0.5 * k - 5.0);
    let path = ph_spline::interpolate(&(0..22).map(f64::from).map(at).collect::<Vec<_>>()).unwrap();
    let camera = CameraPath::upright(&path, DVec3::ZERO, [0.0, 0.0, 7.0]).unwrap();
    let (mut pan, mut last, mut sign) = (0.0, DVec2::X, None);
    for sample in camera.every(0.05).unwrap() {
        let point = path.point_at(sample.distance);
        (pan, last) = (pan + last.angle_to(point.truncate()), point.truncate());
        let tilt = last.length().atan2(point.z);
        let head = DQuat::from_rotation_z(pan + FRAC_PI_2) * DQuat::from_rotation_x(tilt);
        let sign = *sign.get_or_insert(head.dot(sample.pose.rotation()).signum());
        for pose in [sample.pose, camera.camera_pose_at(sample.distance)] {
            assert!(pose.rotation().abs_diff_eq(head * sign, 1e-12));
            assert!(pose.position().distance(point) < 1e-12);
        }
    }
    assert!(pan > 6.0 * PI && std::ptr::eq(camera.path(), &path));
    let coarse: Vec<_> = camera.evenly(5).map(|sample| sample.pose.rotation()).collect();
    assert!(coarse.windows(2).all(|pair| pair[0].dot(pair[1]) >= 0.0));
}

#[test]
fn an_upright_camera_may_pass_near_the_vertical_but_not_through_it() {
    let path = ph_spline::interpolate(&[[0.0, 0.0], [4.0, 0.0]]).unwrap();
    let upright = |target: [f64; 3]| CameraPath::upright(&path, target, DVec3::Z);
    for x in [0.0, 1.3, 4.0] {
        let Err(Error::NoHorizon { distance }) = upright([x, 1e-9, -2.0]) else { panic!() };
        assert!((distance - x).abs() < 1e-9);
    }
    assert!(matches!(upright([1.0, 0.0, 0.0]), Err(Error::ThroughTarget { .. })));
    let near = upright([1.3, 1e-6, -2.0]).unwrap();
    let across = (-300..300).map(|k| near.camera_pose_at(1.3 + 1e-7 * f64::from(k)));
    let across: Vec<_> = across.collect();
    assert!(across.windows(2).all(|pair| pair[0].rotation().dot(pair[1].rotation()) > 0.99));
    assert!(across[0].right().dot(across[599].right()) < -0.99);
}

#[test]
fn the_first_up_direction_can_be_chosen() {
    let path =
        ph_spline::interpolate(&[[4.0, 0.0, 0.0], [0.0, 4.0, 3.0], [-4.0, 0.0, 2.0]]).unwrap();
    let level = CameraPath::rotation_minimizing(&path, DVec3::ZERO).unwrap();
    let sideways = level.clone().with_start_up([5.0, 2.0, 0.0]).unwrap();
    assert!(sideways.camera_pose_at(0.0).up().distance(DVec3::Y) < 1e-14);
    assert!(sideways.camera_pose_at(7.0).up().distance(level.camera_pose_at(7.0).right()) < 1e-14);
    assert!(level.with_start_up(DVec3::X).is_err());
}

#[test]
fn a_dolly_along_the_line_of_sight_is_straight_and_rolls_evenly() {
    let slanted = CameraPose::looking_at([1.0, 0.0, 0.0], DVec3::ZERO, [0.0, -1.0, 1.0]).unwrap();
    let poses = [looking([3.0, 0.0, 0.0]), slanted];
    let chain = CameraChain::through(&poses, DVec3::ZERO, DVec3::NEG_X).unwrap();
    assert!(chain.fallbacks() == [0] && (chain.pieces()[0].roll() - PI / 4.0).abs() < 1e-14);
    for t in [0.0, 0.25, 0.5, 1.0] {
        let (pose, (sin, cos)) = (chain.camera_pose(t), (t * PI / 4.0).sin_cos());
        assert!(pose.position().distance(DVec3::X * 3f64.powf(1.0 - t)) < 1e-14);
        assert!(pose.up().distance(DVec3::new(0.0, -sin, cos)) < 1e-14);
    }
}

proptest! {
    #![proptest_config(seeded(2))]

    #[test]
    fn a_chain_with_no_added_pose_is_g1_and_rolls_as_it_says(points in vectors(6), ups in vectors(7)) {
        let poses: Vec<_> = points.iter().zip(&ups).map(|(&p, &up)| CameraPose::looking_at(p, DVec3::ZERO, up).unwrap()).collect();
        let chain = CameraChain::without_added_poses(&poses, DVec3::ZERO, ups[6]).unwrap();
        prop_assert!(chain.subdivided().is_empty());
        let (mut heading, mut reached) = (ups[6].normalize(), poses[0]);
        for (piece, given) in chain.pieces().iter().zip(&poses[1..]) {
            let at = |t: f64| piece.camera_pose(t);
            let direction = |t: f64| match piece.motions() {
                [motion] => motion.derivative(t).normalize(),
                _ => (at(t + 1e-8).position() - at(t - 1e-8).position()).normalize(),
            };
            prop_assert!(at(0.0).rotation().abs_diff_eq(reached.rotation(), 1e-9) && direction(0.0).distance(heading) < 1e-5);
            (heading, reached) = (direction(1.0), at(1.0));
            prop_assert!(reached.position().distance(given.position()) + reached.up().distance(given.up()) < 1e-9);
            prop_assert!(piece.roll().abs() <= PI + 1e-11);
            for t in [0.1, 0.5, 0.8] {
                let [roll, turn] = roll_and_turn(at(t - 1e-7).directed_frame(), at(t + 1e-7).directed_frame());
                prop_assert!((roll - 2e-7 * piece.roll().abs()).abs() < 1e-10 + 1e-4 * turn);
                prop_assert!(at(t).forward().distance(-at(t).position().normalize()) < 1e-12);
            }
        }
    }

    #[test]
    fn either_camera_is_continuous_at_the_joins(points in vectors(5), aim in vectors(2)) {
        let path = ph_spline::interpolate(&points).unwrap();
        let upright = CameraPath::upright(&path, aim[0], aim[1]).unwrap();
        prop_assert!(upright.evenly(40).all(|sample| sample.pose.right().dot(aim[1]).abs() < 1e-12 && sample.pose.up().dot(aim[1]) > 0.0));
        for camera in [upright, CameraPath::rotation_minimizing(&path, aim[0]).unwrap()] {
            for &s in path.distances() {
                let [before, after] = [s - 1e-11, s + 1e-11].map(|s| camera.camera_pose_at(s).rotation());
                prop_assert!(before.abs_diff_eq(after, 1e-6));
            }
        }
    }
}

#[test]
fn an_orbit_rolls_by_its_solid_angle_unless_the_camera_is_closed() {
    for height in [0.0, 2.0, 6.0, -20.0] {
        let at = |k: u32| (DVec2::from_angle(PI * f64::from(k) / 50.0) * 10.0).extend(height);
        let path = ph_spline::interpolate_closed(&(0..100).map(at).collect::<Vec<_>>()).unwrap();
        let free = CameraPath::rotation_minimizing(&path, DVec3::ZERO).unwrap();
        let roll = free.seam_roll().unwrap();
        let solid_angle = 2.0 * PI * (1.0 - height / height.hypot(10.0));
        assert!((roll.cos() - solid_angle.cos()).abs() < 1e-5);

        let closed = CameraPath::closed(&path, DVec3::ZERO).unwrap();
        let turned = closed.clone().with_start_up(DVec3::Y).unwrap();
        assert!(turned.seam_roll().unwrap().abs() < 1e-12);
        for (ours, free) in closed.evenly(9).zip(free.evenly(9)) {
            let added = DQuat::from_rotation_z(roll * ours.distance / path.length());
            assert!(ours.pose.up().distance(free.pose.rotation() * added * DVec3::Y) < 1e-10);
        }
        assert!(
            closed.camera_pose_at(path.length()).up().distance(closed.camera_pose_at(0.0).up())
                < 1e-12
        );
    }
    let open = ph_spline::interpolate(&[DVec3::X, DVec3::Y]).unwrap();
    assert!(CameraPath::closed(&open, DVec3::ZERO).is_err());
    assert_eq!(CameraPath::rotation_minimizing(&open, DVec3::ZERO).unwrap().seam_roll(), None);
}

#[test]
fn an_upright_camera_reports_each_pass_near_the_vertical() {
    let spins = |points: &[[f64; 3]]| {
        let path = PhPath::from_polyline(points, Closure::Open).unwrap();
        CameraPath::upright(&path, DVec3::ZERO, DVec3::Z).unwrap().spins()
    };
    let twice =
        spins(&[[-20.0, 0.001, 10.0], [21.0, 0.001, 10.0], [21.0, 1.0, 10.0], [-9.0, 1.0, 10.0]]);
    assert_eq!(twice.len(), 2);
    assert!((twice[0].distance - 20.0).abs() + (twice[1].distance - 62.999).abs() < 1e-9);
    assert!((twice[0].angle_from_vertical - 1e-4).abs() < 1e-12);
    assert_eq!(spins(&[[0.01, -5.0, -3.0], [0.01, 5.0, -3.0]]).len(), 1);
    // A wide pass, a crane straight up, and a move straight away from the vertical.
    assert_eq!(spins(&[[-20.0, 5.0, 10.0], [21.0, 5.0, 10.0]]), []);
    assert_eq!(spins(&[[0.1, 0.1, 5.0], [0.1, 0.1, 10.0]]), []);
    assert_eq!(spins(&[[0.001, 0.0, 10.0], [20.0, 0.1, 10.0]]), []);
}

#[test]
fn a_chain_is_sampled_at_equal_distances() {
    let poses =
        [[3.0, 0.0, 0.0], [0.0, 2.0, 1.0], [-2.0, 0.0, 2.0], [-4.0, 0.0, 4.0], [1.0, -3.0, 0.0]]
            .map(looking);
    let chains = [CameraChain::through, CameraChain::without_added_poses]
        .map(|build| build(&poses, DVec3::ZERO, DVec3::Y).unwrap());
    assert!(!chains[0].subdivided().is_empty() && !chains[1].fallbacks().is_empty());
    for chain in chains {
        let chords = |from: f64, to: f64| -> f64 {
            let at = |k: u32| chain.camera_pose(from + (to - from) * f64::from(k) / 4e3).position();
            (0..4000).map(|k| at(k).distance(at(k + 1))).sum()
        };
        let samples: Vec<_> = chain.evenly(12).collect();
        for pair in samples.windows(2) {
            let [from, to] = [0, 1].map(|k| chain.parameter_at(pair[k].distance));
            assert!((chords(from, to) * 11.0 / chain.length() - 1.0).abs() < 1e-5);
            assert_eq!(pair[1].pose.position(), chain.camera_pose(to).position());
            assert!(pair[0].pose.rotation().dot(pair[1].pose.rotation()) >= 0.0);
        }
        let last = chain.every(0.7).unwrap().last().unwrap();
        assert!(
            last.distance == chain.length()
                && last.pose.position().distance(poses[4].position()) < 1e-9
        );
        assert_eq!([f64::NAN, -1.0, f64::INFINITY].map(|s| chain.parameter_at(s)), [0.0, 0.0, 4.0]);
        assert!(chain.every(0.0).is_err());
    }
}
