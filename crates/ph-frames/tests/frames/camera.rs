use crate::*;

const TARGET: DVec3 = DVec3::new(1.0, -2.0, 0.5);

fn pose(frame: Frame, distance: f64) -> CameraPose {
    CameraPose::looking_at(TARGET + frame.tangent() * distance, TARGET, frame.binormal()).unwrap()
}

fn options() -> impl Strategy<Value = CameraOptions> {
    let (default, published) = (CameraOptions::default(), CameraOptions::published());
    let raised = default.blend(DistanceBlend::Polynomial { min_degree: 5 });
    prop::sample::select(vec![default, published, raised])
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn motions_meet_their_data_and_never_roll(from in any_frame(), to in any_frame(), heading in vector(), options in options(), far in 1.0..9.0) {
        let (start, end) = (pose(from, 2.0), pose(to, far));
        for motion in CameraMotion::between_with(start, end, TARGET, heading, options).unwrap() {
            for (t, pose) in [(0.0, start), (1.0, end)] {
                prop_assert!(motion.point(t).distance(pose.position()) < 1e-12);
                prop_assert!(gap(motion.camera_pose(t).directed_frame(), pose.directed_frame()) < 1e-12);
            }
            prop_assert!(motion.derivative(0.0).normalize().distance(heading.normalize()) < 1e-11);
            let carried = transport_along(motion.p_curve().to_bezier().polynomial(), from.normal(), 0.6);
            prop_assert!(carried.distance(motion.frame(0.6).normal()) < 1e-9);
            prop_assert!(grid(200).all(|t| motion.polar_distance(t) > 0.0));
            let difference = (motion.point(0.3 + 1e-6) - motion.point(0.3 - 1e-6)) / 2e-6;
            prop_assert!(difference.distance(motion.derivative(0.3)) < 1e-6 * (1.0 + difference.length()));
        }
    }

    #[test]
    fn the_distance_keeps_its_floor_and_its_climb(from in any_frame(), to in any_frame(), heading in vector(), options in options(), climb in -1.5..1.5) {
        let options = options.min_distance(1.9).end_climb(climb);
        for motion in CameraMotion::between_with(pose(from, 2.0), pose(to, 3.0), TARGET, heading, options).unwrap() {
            prop_assert!(grid(200).all(|t| motion.polar_distance(t) > 1.9 - 1e-14));
            prop_assert!((motion.derivative(1.0).normalize().dot(to.tangent()) - f64::sin(climb)).abs() < 1e-8);
        }
    }

    #[test]
    fn the_count_follows_the_exact_rule(to in any_frame(), heading in vector()) {
        let start = pose(Frame::new(DVec3::X, DVec3::NEG_Y).unwrap(), 1.0);
        let (sight, side) = (to.tangent(), heading.with_x(0.0).normalize());
        let bisector = (sight + DVec3::X).normalize();
        let [j, k] = [DVec3::Y, DVec3::Z].map(|axis| -axis.reflect(bisector));
        let eta = 0.5 * f64::atan2(-j.dot(to.binormal()), k.dot(to.binormal()));
        let reach = sight.dot(side) * eta.cos() + sight.dot(DVec3::X.cross(side)) * eta.sin();
        let expected = [reach, -reach].iter().filter(|&&l| l > bisector.x * sight.dot(side)).count();
        prop_assert_eq!(CameraMotion::between(start, pose(to, 1.0), TARGET, heading).unwrap().len(), expected);
    }

    #[test]
    fn motions_turn_with_their_data(from in any_frame(), to in any_frame(), heading in vector(), turn in any_frame(), roll in 0.0..7.0) {
        let turn = Quaternion::from(turn);
        let [a, b] = [from, to].map(|frame| pose(Frame::from_unit(turn * Quaternion::from(frame)).turned(roll), 2.0));
        let turned = CameraMotion::between(a, b, TARGET, turn.transform(heading)).unwrap();
        let motions = CameraMotion::between(pose(from, 2.0), pose(to, 2.0), TARGET, heading).unwrap();
        prop_assert_eq!(turned.len(), motions.len());
        for (motion, other) in motions.iter().zip(&turned) {
            prop_assert!(turn.transform(motion.point(0.4) - TARGET).distance(other.point(0.4) - TARGET) < 1e-9);
        }
    }
}

#[test]
fn opposite_and_very_near_poses_work() {
    let start = pose(Frame::IDENTITY, 1.0);
    for angle in [std::f64::consts::PI, std::f64::consts::PI - 1e-9, 1e-3, 1e-6] {
        let end = pose(Frame::level([f64::cos(angle), f64::sin(angle), 0.0]).unwrap(), 2.0);
        let motions = CameraMotion::between(start, end, TARGET, DVec3::Y).unwrap();
        assert!(gap(motions[0].frame(1.0), end.directed_frame()) < 1e-9, "{angle}");
        let tilt =
            grid(9).map(|t| motions[0].camera_pose(t).up().distance(DVec3::Z)).fold(0.0, f64::max);
        assert!(tilt < 1e-13, "{tilt:e} at {angle}");
    }
}

#[test]
fn a_roll_between_near_poses_takes_a_detour_of_that_area() {
    let (angle, roll) = (1e-3, 1e-9);
    let end = Frame::level([f64::cos(angle), f64::sin(angle), 0.0]).unwrap().turned(roll);
    let motions =
        CameraMotion::between(pose(Frame::IDENTITY, 1.0), pose(end, 1.0), TARGET, DVec3::Y)
            .unwrap();
    // By the theorem of Gauss and Bonnet, this holds for any motion that never rolls.
    let sights: Vec<DVec3> = grid(400).map(|t| motions[0].frame(t).tangent()).collect();
    let area: f64 = sights.windows(2).map(|p| p[0].z.midpoint(p[1].z) * (p[1].y - p[0].y)).sum();
    assert!((area.abs() / roll - 1.0).abs() < 1e-3, "{area:e}");
}

#[test]
fn bad_input_is_named() {
    let (start, end) = (pose(Frame::IDENTITY, 1.0), pose(Frame::level(DVec3::Y).unwrap(), 1.0));
    let between =
        |end, target, heading| CameraMotion::between(start, end, target, heading).unwrap_err();
    assert!(matches!(between(end, TARGET, DVec3::X), Error::AlongSight { .. }));
    assert!(matches!(
        between(pose(Frame::IDENTITY, 3.0), TARGET, DVec3::Y),
        Error::SameSight { .. }
    ));
    assert!(matches!(
        between(end, DVec3::ZERO, DVec3::Y),
        Error::LooksAway { name: "start pose", .. }
    ));
    assert_eq!(between(end, start.position(), DVec3::Y), Error::ThroughTarget { t: 0.0 });
    let unturned = CameraPose::new(DVec3::Z, DQuat::IDENTITY).unwrap();
    assert_eq!([unturned.forward(), unturned.up()], [DVec3::NEG_Z, DVec3::Y]);
}

#[test]
fn a_slow_arrival_keeps_its_climb() {
    let [from, to] = [
        [-0.06941786075010659, -0.3489201802680907, 0.866649935955382, -0.3497910189228619],
        [-0.044510336102708624, 0.4537922778663796, -0.15016425610549144, -0.8772354841871998],
    ]
    .map(|[w, x, y, z]| Frame::from_unit(Quaternion::from_wxyz(w, x, y, z)));
    let heading = [0.7887872792629274, 0.8132324133962344, 0.08091609779896303];
    for blend in [DistanceBlend::Rational, DistanceBlend::Polynomial { min_degree: 2 }] {
        let options = CameraOptions::published().blend(blend).min_distance(1.9).end_climb(-0.5);
        let motions =
            CameraMotion::between_with(pose(from, 2.0), pose(to, 3.0), TARGET, heading, options)
                .unwrap();
        assert!(!motions.is_empty());
        for motion in motions {
            assert!(
                (motion.derivative(1.0).normalize().dot(to.tangent()) + 0.5f64.sin()).abs() < 1e-10
            );
        }
    }
}
