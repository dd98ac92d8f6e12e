//! Hostile values give a valid result or an error, from every public constructor.

use std::ops::Range;

use ph_testing::counted;

use crate::*;

/// A size, a limit or an option, as a multiple of a sensible one.
pub fn factor() -> impl Strategy<Value = f64> {
    let special = [0.0, -1.0, 5e-324, 1e300, f64::MAX, f64::NAN, f64::INFINITY, f64::NEG_INFINITY];
    prop_oneof![
        1 => prop::sample::select(special.to_vec()),
        1 => (-150..=150).prop_map(|e| 10f64.powi(e)),
        3 => (-18..18).prop_map(|e| 10f64.powi(e)),
        2 => Just(1.0),
        12 => 0.01..3.0,
    ]
}

/// Points of a small lattice, which are often zero, repeated, collinear, opposite or along an axis.
/// Some miss it by a hair, and some hold any value.
fn vector() -> impl Strategy<Value = DVec3> {
    let lattice = || prop::array::uniform3((-1..=1).prop_map(f64::from)).prop_map(DVec3::from);
    prop_oneof![
        6 => lattice(),
        3 => (-2..=2).prop_map(|k| DVec3::X * f64::from(k)),
        4 => (lattice(), lattice(), -17..-3).prop_map(|(at, off, e)| at + off * 10f64.powi(e)),
        2 => (-2..=2, lattice(), -17..-3).prop_map(|(k, off, e)| DVec3::X * f64::from(k) + off * 10f64.powi(e)),
        2 => prop::array::uniform3(factor()).prop_map(DVec3::from),
    ]
}

/// Such points at any size, and perhaps far from the origin.
#[derive(Clone, Debug)]
struct Scene {
    size: f64,
    offset: f64,
    points: Vec<DVec3>,
}

fn scene(count: Range<usize>) -> impl Strategy<Value = Scene> {
    let exponent = prop_oneof![Just(0), Just(-150), Just(150), -150..=150];
    let offset = prop::sample::select(vec![0.0, 0.0, 0.0, 1e7, -1e12, 1e15]);
    (exponent, offset, prop::collection::vec(vector(), count)).prop_map(|(e, offset, rows)| {
        let scene = Scene { size: 10f64.powi(e), offset, points: Vec::new() };
        Scene { points: rows.into_iter().map(|row| scene.place(row)).collect(), ..scene }
    })
}

impl Scene {
    fn place(&self, point: DVec3) -> DVec3 {
        (point + self.offset) * self.size
    }

    fn flat(&self) -> Vec<DVec2> {
        self.points.iter().map(|point| point.truncate()).collect()
    }

    /// A length that covers the rounding of the coordinates, and a share of the extent.
    fn slack(&self, share: f64) -> f64 {
        let reach =
            |from: DVec3| self.points.iter().map(|&p| (p - from).magnitude()).fold(0.0, f64::max);
        share * reach(self.points[0]) + 64.0 * f64::EPSILON * reach(DVec3::ZERO)
    }
}

/// The result, if there is one. An error must be fit to show.
#[track_caller]
fn valid<T>(result: Result<T, Error>) -> Option<T> {
    if let Err(error) = &result {
        let message = error.to_string();
        let is_echo = matches!(error, Error::Argument(_));
        assert!(is_echo || !message.contains("NaN"), "{message}");
    }
    counted(result)
}

/// A spline and a rounded polyline.
fn paths<V: Vector>(points: &[V], size: f64) -> Vec<PhPath<V::Preimage>> {
    let rounded = valid(Rounding::within(0.2 * size).apply(points)).map(|rounded| rounded.path);
    rounded.into_iter().chain(ph_spline::interpolate(points)).collect()
}

const QUERIES: [f64; 5] = [f64::NAN, f64::NEG_INFINITY, -1.0, 5e-324, f64::INFINITY];

#[track_caller]
fn check_state<V: Vector>(state: State<V>, limit: f64) {
    let vectors = [state.position, state.velocity, state.acceleration];
    assert!(vectors.iter().all(|v| v.is_finite()) && state.distance.is_finite(), "{state:?}");
    assert!(
        state.acceleration.magnitude() <= limit * (1.0 + 1e-6) + f64::MIN_POSITIVE,
        "{state:?}"
    );
}

fn check_trajectory<P: Preimage>(trajectory: &Trajectory<P>, limit: f64) {
    let ticks = trajectory.every(trajectory.duration() / 31.0).unwrap();
    for state in ticks.chain(QUERIES.map(|time| trajectory.state(time))) {
        check_state(state, limit);
        assert!(!trajectory.jerk(state.time).to_spatial().is_nan(), "{state:?}");
    }
    for s in QUERIES.into_iter().chain([0.5 * trajectory.path().length()]) {
        assert!((0.0..=trajectory.duration()).contains(&trajectory.time_at(s)));
    }
}

fn round_and_time<V: Vector>(points: &[V], size: f64, closure: Closure, factors: [f64; 7]) {
    let [reach, speed, acceleration, jerk, start, ..] = factors.map(|factor| factor * size);
    let rounded = [Rounding::within(reach), Rounding::with_min_radius(reach)]
        .map(|rounding| valid(rounding.closure(closure).apply(points)));
    for path in rounded.into_iter().flatten().map(|r| r.path).chain(ph_spline::interpolate(points))
    {
        assert!(path.length() > 0.0 && path.evenly(9).all(|sample| sample.position.is_finite()));
        let (plain, end) = (Limits::new(speed, acceleration), 0.1 * start);
        let all = [
            plain,
            plain.end_speed(end),
            plain.jerk(jerk),
            plain.jerk(jerk).start_speed(start).end_speed(end),
            plain.axis_speeds([speed, 0.5 * speed, start]).axis_accelerations([
                0.5 * acceleration,
                acceleration,
                reach,
            ]),
            plain
                .axis_accelerations([0.5 * acceleration; 3])
                .axis_jerks([jerk, reach, jerk])
                .end_speed(end),
        ];
        let by_law = |limit| Trajectory::three_four_five(path.clone(), limit);
        let limited = all.into_iter().map(|limits| Trajectory::new(path.clone(), limits));
        let limited = limited.chain([by_law(AccelerationLimit::Whole(acceleration))]);
        let free = [
            by_law(AccelerationLimit::Tangential(acceleration)),
            Trajectory::constant_speed(path.clone(), speed),
        ];
        let limited = limited.map(|timed| (timed, acceleration));
        for (timed, limit) in limited.chain(free.map(|timed| (timed, f64::INFINITY))) {
            let Some(trajectory) = valid(timed) else { continue };
            check_trajectory(&trajectory, limit);
            let slowed = [
                trajectory.clone().slowed(factors[5]),
                trajectory.clone().with_duration(factors[5]),
            ];
            slowed
                .into_iter()
                .filter_map(valid)
                .for_each(|slowed| check_trajectory(&slowed, limit));
            let ticks = valid(trajectory.every(factors[6])).into_iter().flatten();
            ticks.take(3).for_each(|state| check_state(state, limit));
        }
    }
}

fn check_transfer(transfer: &Transfer, limit: f64) {
    let ticks = transfer.every(transfer.duration() / 7.0).unwrap();
    for state in ticks.chain(QUERIES.map(|time| transfer.state(time))) {
        check_state(state, limit);
        assert!(!transfer.jerk(state.time).is_nan(), "{state:?}");
    }
}

#[track_caller]
fn check_camera(pose: CameraPose, target: DVec3, slack: f64) {
    let offset = target - pose.position();
    assert!((pose.rotation().length() - 1.0).abs() < 1e-9, "{pose:?}");
    let miss = offset.unit().map_or(0.0, |sight| sight.distance(pose.forward()));
    assert!(offset.is_finite() && (miss - 1e-9) * offset.magnitude() <= slack, "{pose:?}");
}

fn check_separation(found: Result<Separation, Error>, tolerance: f64) {
    if let Some(Separation { least, bound, when, .. }) = valid(found) {
        assert!(least.is_finite() && when.is_finite() && (0.0..=least).contains(&bound));
        assert!(least - bound <= tolerance + 4.0 * f64::EPSILON * least);
    }
}

ph_testing::hostile! {
    #![proptest_config(seeded(1))]

    #[test]
    fn rounding_and_timing(scene in scene(0..6), closure in closure(), is_flat: bool, factors in prop::array::uniform7(factor())) {
        if is_flat {
            round_and_time(&scene.flat(), scene.size, closure, factors);
        } else {
            round_and_time(&scene.points, scene.size, closure, factors);
        }
    }

    #[test]
    fn half_ellipses(factors in prop::array::uniform5(factor()), scene in scene(0..1), sign in -1..=1) {
        let [l, h, k, limit, _] = factors.map(|factor| factor * scene.size);
        let h = h * f64::from(sign);
        let all = [HalfEllipse::with_height(l, h, k), HalfEllipse::with_end_radius(l, h, k), HalfEllipse::with_tilt(l, h, factors[2]), HalfEllipse::with_next_whole_degree(l, h)];
        for arc in all.into_iter().filter_map(valid) {
            let Conic { xx, xy, yy, .. } = arc.conic();
            prop_assert!([xx, xy, yy, arc.tilt(), arc.top().x, arc.top().y].iter().all(|x| x.is_finite()));
            prop_assert!(arc.length_bounds().contains(&arc.length()) && arc.semi_minor() > 0.0);
            for angle in QUERIES.into_iter().chain([arc.end_angle(), factors[4]]) {
                prop_assert!((arc.point(angle) + arc.derivative(angle) + arc.radius_of_curvature(angle)).is_finite());
            }
            prop_assert!(valid(arc.node_coefficient(limit, factors[4])).is_none_or(f64::is_normal));
        }
    }

    #[test]
    fn cameras_on_paths(scene in scene(2..5), target in vector(), up in vector(), step in factor()) {
        let target = scene.place(target);
        for path in paths(&scene.points, scene.size) {
            let carried = CameraPath::rotation_minimizing(&path, target);
            let turned = carried.clone().and_then(|camera| camera.with_start_up(up));
            for camera in [CameraPath::upright(&path, target, up), carried, turned].into_iter().filter_map(valid) {
                let stepped = valid(camera.every(step * scene.size)).into_iter().flatten().take(3);
                let sampled = camera.evenly(13).chain(stepped).map(|sample| sample.pose);
                for pose in sampled.chain(QUERIES.map(|s| camera.camera_pose_at(s))) {
                    check_camera(pose, target, scene.slack(1e-12));
                }
            }
        }
    }

    #[test]
    fn camera_chains(scene in scene(0..4), target in prop_oneof![Just(DVec3::ZERO), vector()], axes in prop::array::uniform5(vector())) {
        let target = scene.place(target);
        let poses: Vec<_> = scene.points.iter().zip(axes).flat_map(|(&at, up)| CameraPose::looking_at(at, target, up).or_else(|_| CameraPose::looking_at(at, target, DVec3::Z))).collect();
        for chain in [CameraChain::through(&poses, target, axes[4]), CameraChain::without_added_poses(&poses, target, axes[4])].into_iter().filter_map(valid) {
            let slack = 64.0 * f64::EPSILON * target.magnitude();
            for (piece, ends) in chain.pieces().iter().zip(poses.windows(2)) {
                for (t, given) in [(0.0, ends[0]), (1.0, ends[1])] {
                    let (pose, reach) = (piece.camera_pose(t), (given.position() - target).magnitude());
                    prop_assert!((pose.position() - given.position()).magnitude() <= slack + 1e-7 * reach, "{:?} {:?}", pose, given);
                    prop_assert!(pose.up().distance(given.up()) < 1e-7, "{:?} {:?}", pose, given);
                }
            }
            for t in QUERIES.into_iter().chain((0..24).map(|k| f64::from(k) / 8.0)) {
                check_camera(chain.camera_pose(t), target, slack);
            }
        }
    }

    #[test]
    fn rigid_chains(scene in scene(0..4), tangents in prop::array::uniform4(vector()), rolls in prop::array::uniform4(prop_oneof![Just(0.0), Just(std::f64::consts::PI), factor()]), step in factor()) {
        let pose = |k: usize| BodyPose::new(scene.points[k], Frame::level(tangents[k]).unwrap_or_default().turned(rolls[k]));
        let poses: Vec<_> = (0..scene.points.len()).map(pose).collect();
        for chain in [RigidChain::through(&poses), RigidChain::without_twist(&poses)].into_iter().filter_map(valid) {
            for (k, piece) in chain.pieces().iter().enumerate() {
                let curve = chain.path().segment(k).unwrap();
                for (t, given) in [(0.0, poses[k]), (1.0, poses[k + 1])] {
                    prop_assert!((curve.point(t) - given.position).magnitude() <= scene.slack(1e-8));
                    prop_assert!(piece.frame(t).tangent().distance(given.frame.tangent()) < 1e-7);
                }
            }
            let stepped = valid(chain.every(step * scene.size)).into_iter().flatten().take(3);
            for pose in chain.evenly(13).chain(stepped).chain(QUERIES.map(|s| chain.pose_at(s))) {
                prop_assert!(pose.position.is_finite() && pose.distance.is_finite() && (pose.frame.rotation().length() - 1.0).abs() < 1e-9);
            }
        }
    }

    #[test]
    fn arrivals(scene in scene(0..5), directions in prop::array::uniform4(vector()), length in factor()) {
        let (points, length) = (scene.flat(), 2.0 * length * scene.size);
        let ends = points.chunks_exact(2).zip(directions.chunks(2)).flat_map(|(p, d)| PlanarHermite::new(p[0], d[0].truncate(), p[1], d[1].truncate()));
        let ends: Vec<_> = ends.collect();
        for arrival in [Arrival::with_length(&ends, length), Arrival::gentlest(&ends, length)].into_iter().filter_map(valid) {
            prop_assert!(arrival.length <= length && arrival.peak_curvature >= 0.0);
            prop_assert!(arrival.paths.iter().all(|path| (path.length() / arrival.length - 1.0).abs() < 1e-9));
        }
    }
}

ph_testing::hostile! {
    #![proptest_config(seeded(4))]

    #[test]
    fn pick_and_place(
        scene in scene(2..3), factors in prop::array::uniform5(factor()), has_stroke: bool, has_reach: bool,
        shape in prop_oneof![6 => Just(PickShape::Ph), 1 => Just(PickShape::Ellipse), 1 => Just(PickShape::LevelEllipse), 1 => prop::sample::select(vec![0, 1, 2, 3, 9, 255]).prop_map(|exponent| PickShape::Lame { exponent })],
    ) {
        let [height, stroke, reach, limit, _] = factors.map(|factor| factor * scene.size);
        let task = PickAndPlace::new(scene.points[0], scene.points[1], height).shape(shape);
        let task = if has_stroke { task.stroke(0.1 * stroke) } else { task };
        let task = if has_reach { task.max_reach(reach) } else { task };
        for transfer in [task.three_four_five(AccelerationLimit::Whole(limit)), task.by_radius(limit), task.superposed(limit)].into_iter().filter_map(valid) {
            let miss = (transfer.state(f64::INFINITY).position - task.place()).magnitude();
            prop_assert!(miss <= scene.slack(1e-8) + 1e-8 * height, "{}", miss);
            let slowed = [transfer.clone().slowed(factors[4]), transfer.clone().with_duration(factors[4])];
            for transfer in slowed.into_iter().filter_map(valid).chain([transfer]) {
                check_transfer(&transfer, 2.0 * limit);
            }
        }
    }

    #[test]
    fn delta_robots(
        scene in scene(0..1), ends in prop::array::uniform2(vector()), options in prop::array::uniform8(factor()),
        arms in prop::array::uniform4(prop_oneof![6 => Just(1.0), 1 => factor()]),
    ) {
        let size = scene.size;
        let Some(robot) = valid(DeltaRobot::new(1.5 * arms[0] * size, 0.5 * arms[1] * size, 3.0 * arms[2] * size, 8.0 * arms[3] * size)) else { return Ok(()) };
        let [pick, place] = ends.map(|end| (2.5 * end - 8.0 * DVec3::Z) * size);
        prop_assert!(!robot.margin(pick).is_nan());
        prop_assert!(valid(robot.angles(pick)).is_none_or(|angles| DVec3::from(angles).is_finite()));
        let mut state = State::default();
        (state.position, state.velocity, state.acceleration) = (pick, place * options[0], place * options[1]);
        prop_assert!(valid(robot.joints(&state)).is_none_or(|j| DVec3::from(j.rates).is_finite() && DVec3::from(j.accelerations).is_finite()));

        let wanted = PickAndPlace::new(pick, place, options[2] * size);
        let plain = Replanning::within(options[3] * size);
        let tuned = plain.standoff(0.1 * options[4] * size).lowering(0.3 * options[5]).min_height(0.1 * options[6] * size);
        for task in [plain, tuned].into_iter().filter_map(|replanning| valid(replanning.apply(&robot, wanted))) {
            prop_assert!(task.path().unwrap().evenly(50).all(|sample| robot.margin(sample.position) > 0.0));
        }
        if let Some(transfer) = valid(wanted.three_four_five(AccelerationLimit::Tangential(size))) {
            let limits = JointLimits::new().angles(-options[4]..=2.0 * options[5]).rate(options[6]).acceleration(options[7]);
            valid(robot.check_torque(&transfer, options[0], |_, joints| joints.rates.map(|rate| rate * options[1])));
            if let Some(slowed) = valid(robot.slowed(transfer, limits)) {
                prop_assert_eq!(robot.check(&slowed, limits), Ok(()));
            }
        }
    }
}

ph_testing::hostile! {
    #![proptest_config(seeded(8))]

    #[test]
    fn separations_and_corridors(scene in scene(4..7), factors in prop::array::uniform4(factor()), probe in vector()) {
        let (points, [tolerance, step, width, speed]) = (scene.flat(), factors.map(|factor| factor * scene.size));
        let [first, second] = [&points[..2], &points[2..]].map(|points| paths(points, scene.size));
        let all: Vec<_> = first.into_iter().take(1).chain(second).collect();
        check_separation(Separation::of_swarm(&all, tolerance), tolerance);
        let timed: Vec<_> = all.iter().filter_map(|path| valid(Trajectory::constant_speed(path.clone(), speed))).collect();
        check_separation(Separation::of_trajectories(&timed, tolerance), tolerance);
        if let [a, b, ..] = &all[..] {
            check_separation(Separation::of_paths(a, b, tolerance), tolerance);
            prop_assert!(valid(Separation::profile(a, b, step)).into_iter().flatten().take(9).all(f64::is_finite));
            if let [Some(ours), Some(theirs)] = [a, b].map(|path| valid(Corridor::new(path, 0.2 * width))) {
                let point = scene.place(probe).truncate();
                prop_assert!(!(ours.is_apart_from(&theirs) && ours.contains(point) && theirs.contains(point)));
                prop_assert!(ours.contains(a.start()) || 0.2 * width < scene.slack(1e-9));
            }
        }
    }
}

#[cfg(feature = "planning")]
ph_testing::hostile! {
    #![proptest_config(seeded(1))]

    #[test]
    fn plans(scene in scene(0..9), ends in prop::array::uniform2(vector()), radius in factor(), clearance in prop_oneof![Just(0.0), factor()], is_smallest: bool) {
        let points = scene.flat();
        let text = points.chunks(4).map(|ring| format!("POLYGON (({}))\n", ring.iter().map(|p| format!("{:e} {:e}", p.x, p.y)).collect::<Vec<_>>().join(",")));
        let obstacles = valid(Obstacles::from_rings(points.chunks(4).map(<[_]>::to_vec)));
        prop_assert_eq!(valid(Obstacles::from_wkt(&text.collect::<String>())), obstacles.clone());
        let [start, goal] = [ends[0] - 2.0 * DVec3::X, ends[1] + 2.0 * DVec3::X].map(|end| scene.place(end).truncate());
        let (radius, clearance) = (0.2 * radius * scene.size, 0.2 * clearance * scene.size);
        let planner = Planner::new(radius).clearance(clearance).blends(if is_smallest { Blends::Smallest } else { Blends::Largest });
        let obstacles = obstacles.unwrap_or_default();
        if let Some(Plan { path, .. }) = valid(planner.plan(&obstacles, start, goal)) {
            let slack = 1e-11 * path.length() + 64.0 * f64::EPSILON * start.magnitude();
            prop_assert!((path.start() - start).magnitude() <= slack && path.end() == goal);
            prop_assert!(path.evenly(99).all(|sample| sample.curvature.abs() * radius <= 1.0 + 1e-9));
            for &corner in obstacles.rings().flatten() {
                prop_assert!(path.nearest(corner).unwrap().separation >= clearance - slack - scene.slack(1e-11));
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(4))]

    #[test]
    fn ordinary_inputs_are_never_refused(
        steps in prop::collection::vec((1.0..3.0, -1.0..1.0, -1.0..1.0), 2..6), factors in prop::array::uniform3(0.2..3.0),
    ) {
        let onward = |at: &mut DVec3, &step: &(f64, f64, f64)| { *at += DVec3::from(step); Some(*at) };
        let points: Vec<DVec3> = steps.iter().scan(DVec3::ZERO, onward).collect();
        let ([speed, acceleration, jerk], target) = (factors, DVec3::new(0.0, 20.0, 0.0));
        let rounded = Rounding::within(0.1).apply(&points).unwrap().path;
        for path in [rounded, ph_spline::interpolate(&points).unwrap()] {
            let limits = Limits::new(speed, acceleration);
            for limits in [limits, limits.jerk(jerk)] {
                check_trajectory(&Trajectory::new(path.clone(), limits).unwrap(), acceleration);
            }
            let law = Trajectory::three_four_five(path.clone(), AccelerationLimit::Whole(acceleration));
            check_trajectory(&law.unwrap(), acceleration);
            check_camera(CameraPath::upright(&path, target, DVec3::Z).unwrap().camera_pose_at(1.0), target, 1e-9);
        }
        let cameras: Vec<_> = points.iter().map(|&at| CameraPose::looking_at(at, target, DVec3::Z).unwrap()).collect();
        check_camera(CameraChain::through(&cameras, target, DVec3::X).unwrap().camera_pose(0.5), target, 1e-9);
        let bodies: Vec<_> = points.iter().map(|&at| BodyPose::new(at, Frame::IDENTITY)).collect();
        prop_assert_eq!(RigidChain::through(&bodies).unwrap().path().start(), points[0]);
        let task = PickAndPlace::new(points[0], points[1], 2.0);
        check_transfer(&task.three_four_five(AccelerationLimit::Whole(acceleration)).unwrap(), 2.0 * acceleration);
    }
}
