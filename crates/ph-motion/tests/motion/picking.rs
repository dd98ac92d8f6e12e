//! Pick-and-place moves against differences, quadrature and the papers' closed forms.

use std::f64::consts::TAU;

use ph_numerics::integrate;

use crate::*;

const SHAPES: [PickShape; 4] =
    [PickShape::Ph, PickShape::Ellipse, PickShape::LevelEllipse, PickShape::Lame { exponent: 3 }];

fn adept() -> PickAndPlace {
    PickAndPlace::new([-152.5, 0.0, -800.0], [152.5, 0.0, -800.0], 25.0)
}

fn robot() -> DeltaRobot {
    DeltaRobot::new(150.0, 51.0, 325.0, 800.0).unwrap()
}

fn states(transfer: &Transfer, count: f64) -> impl Iterator<Item = State<DVec3>> {
    transfer.every(transfer.duration() / count).unwrap()
}

fn peak_acceleration(transfer: &Transfer) -> f64 {
    states(transfer, 2000.0).map(|state| state.acceleration.length()).fold(0.0, f64::max)
}

#[test]
fn the_adept_cycle_has_its_known_times() {
    let transfer = adept().three_four_five(AccelerationLimit::Tangential(1e4)).unwrap();
    assert!((transfer.duration() - 0.438947323).abs() < 1e-9);
    assert!((peak_acceleration(&transfer) - 26_750.0).abs() < 10.0);
    assert!((adept().superposed(1e4).unwrap().duration() - 0.539773544).abs() < 1e-9);
    let small =
        adept().stroke(15.0).max_reach(10.0).three_four_five(AccelerationLimit::Tangential(1.0));
    assert!((peak_acceleration(&small.unwrap()) - 16.7).abs() < 0.05);
    let tall = PickAndPlace::new([0.0; 3], [1.0, 0.0, 0.0], 3.0).superposed(1.0).unwrap();
    assert!((tall.duration() - 2.0 * (30.0 / 3f64.sqrt()).sqrt()).abs() < 1e-12);
}

#[test]
fn with_no_height_the_move_is_straight_or_has_one_corner() {
    let flat = |z: f64| PickAndPlace::new([0.0; 3], [-3.0, 4.0, z], 0.0);
    assert!((flat(0.0).path().unwrap().length() - 5.0).abs() < 1e-14);
    for z in [-2.0, 2.0] {
        let transfer = flat(z).three_four_five(AccelerationLimit::Whole(1.0)).unwrap();
        assert!(states(&transfer, 99.0).all(|state| state.position.z <= z.max(0.0) + 1e-14));
    }
    assert!(flat(0.0).shape(PickShape::Ellipse).path().is_err());
    let above = PickAndPlace::new([0.0; 3], [0.0, 0.0, 1.0], 1.0);
    assert!(matches!(above.path(), Err(Error::Coincident { .. })));
}

#[test]
fn a_lame_corner_meets_its_equation() {
    for exponent in [2, 3, 6] {
        let path = adept().max_reach(50.0).shape(PickShape::Lame { exponent }).path().unwrap();
        for point in path.evenly(300).map(|sample| sample.position) {
            let parts = [(point.x.abs() - 102.5).max(0.0) / 50.0, (point.z + 800.0) / 25.0];
            assert!(
                (parts.map(|part| part.powi(exponent.into())).iter().sum::<f64>() - 1.0).abs()
                    < 1e-7
            );
        }
    }
}

#[test]
fn the_papers_nodes_tend_to_the_timing_by_radius() {
    let arc = HalfEllipse::with_next_whole_degree(0.15, 0.025).unwrap();
    assert_eq!(arc.nodes(0.77).unwrap().len(), 80);
    assert!(arc.nodes(1e-9).is_err() && HalfEllipse::with_next_whole_degree(1.0, 0.0).is_err());
    let diagonal = HalfEllipse::with_next_whole_degree(1.0, -1.0).unwrap();
    assert!((diagonal.tilt().to_degrees() + 46.0).abs() < 1e-9);

    let task = PickAndPlace::new([-0.15, 0.0, -0.035], [0.15, 0.0, 0.015], arc.top().y - 0.015);
    let transfer = task.stroke(0.01).by_radius(10.0).unwrap();
    let is_below = |time: f64| transfer.state(time).distance - 0.01;
    let start = ph_numerics::root_in_bracket(is_below, 0.0, transfer.duration()).unwrap();
    let nodes = arc.nodes(1e-4).unwrap();
    let step = (transfer.duration() - 2.0 * start) / (nodes.len() - 1) as f64;
    for (k, &angle) in nodes.iter().enumerate().step_by(997) {
        let position = transfer.state(start + step * k as f64).position;
        assert!(arc.point(angle).distance([position.x, position.z].into()) < 1e-4);
    }
}

#[test]
fn the_timing_by_radius_holds_on_a_very_flat_ellipse() {
    // In the limit the arc is its chord, and nearly all the time is spent at its two ends.
    let task = PickAndPlace::new([0.0; 3], [3.0, 0.0, 0.0], 2e-5).stroke(1e-5);
    let transfer = task.by_radius(1.0).unwrap();
    assert!((transfer.length() - 3.00002).abs() < 1e-8);
    for state in states(&transfer, 999.0) {
        let mirrored = transfer.state(transfer.duration() - state.time);
        assert!((state.distance + mirrored.distance - transfer.length()).abs() < 1e-9);
        assert!(state.position.x.min(3.0 - state.position.x) < 1e-4);
    }
}

#[test]
fn nodes_with_the_coefficient_for_a_limit_just_reach_it() {
    let (arc, period) = (HalfEllipse::with_height(150.0, 25.0, 60.0).unwrap(), 1e-4);
    let nodes = arc.nodes(arc.node_coefficient(5000.0, period).unwrap()).unwrap();
    let points: Vec<DVec2> = nodes[..nodes.len() - 1].iter().map(|&at| arc.point(at)).collect();
    let second = points.windows(3).map(|p| (p[0] - 2.0 * p[1] + p[2]).length() / period.powi(2));
    assert!((second.fold(0.0, f64::max) / 5000.0 - 1.0).abs() < 1e-3);
}

#[test]
fn a_transfer_can_last_a_chosen_time() {
    let quickest = adept().superposed(1e4).unwrap();
    let slow = quickest.clone().with_duration(2.0).unwrap();
    let ticks: Ticks<'_, DVec3> = slow.every(0.5).unwrap();
    assert!(ticks.clone().map(|state| state.time).eq([0.0, 0.5, 1.0, 1.5, 2.0]));
    for state in ticks {
        let same = quickest.state(state.time / 2.0 * quickest.duration());
        assert!(state.position.distance(same.position) < 1e-12);
        assert!(state.velocity.distance(same.velocity * quickest.duration() / 2.0) < 1e-11);
    }
    assert!(quickest.with_duration(0.5).is_err());
}

#[test]
fn joints_keep_the_rods_whole_and_match_differences() {
    let task = PickAndPlace::new([-200.0, 90.0, -850.0], [250.0, -60.0, -700.0], 40.0);
    let transfer = task.three_four_five(AccelerationLimit::Whole(1e4)).unwrap();
    let at = |time: f64| robot().joints(&transfer.state(time)).unwrap();
    for state in states(&transfer, 37.0) {
        let [before, now, after] = [-1e-7, 0.0, 1e-7].map(|step| at(state.time + step));
        for arm in 0..3 {
            let out = DVec2::from_angle(TAU / 3.0 * arm as f64).extend(0.0);
            let (sin, cos) = now.angles[arm].sin_cos();
            let elbow = out * (150.0 + 325.0 * cos) - DVec3::Z * 325.0 * sin;
            assert!(
                (elbow.distance(state.position + out * 51.0) - 800.0).abs() < 1e-10 && cos > 0.0
            );
            assert!(
                ((after.angles[arm] - before.angles[arm]) / 2e-7 - now.rates[arm]).abs() < 1e-6
            );
            assert!(
                ((after.rates[arm] - before.rates[arm]) / 2e-7 - now.accelerations[arm]).abs()
                    < 1e-3
            );
        }
    }
}

#[test]
fn a_broken_joint_limit_is_named_and_slowing_mends_it() {
    let (robot, none) = (robot(), JointLimits::new());
    let transfer = adept().three_four_five(AccelerationLimit::Whole(5e4)).unwrap();
    let broken = |result: Result<(), Error>| match result {
        Err(Error::JointLimit { quantity, .. }) => quantity,
        other => panic!("{other:?}"),
    };
    assert_eq!(broken(robot.check(&transfer, none.angles(0.4..=1.5))), JointQuantity::Angle);
    assert_eq!(broken(robot.check(&transfer, none.angles(-1.0..=0.4))), JointQuantity::Angle);
    assert_eq!(broken(robot.check(&transfer, none.rate(1.0))), JointQuantity::Rate);
    assert_eq!(
        broken(robot.check(&transfer, none.acceleration(20.0))),
        JointQuantity::Acceleration
    );
    let slowed = robot.slowed(transfer, none.acceleration(20.0)).unwrap();
    let all = states(&slowed, 9999.0).flat_map(|state| robot.joints(&state).unwrap().accelerations);
    assert!((19.99..=20.0).contains(&all.map(f64::abs).fold(0.0, f64::max)));
    let inertia = |_: &State<DVec3>, joints: &Joints| joints.accelerations.map(|a| 2.0 * a);
    robot.check_torque(&slowed, 40.0, inertia).unwrap();
    assert_eq!(broken(robot.check_torque(&slowed, 39.9, inertia)), JointQuantity::Torque);
    assert_eq!(
        broken(robot.check_torque(&slowed, 1.0, |_, _| [f64::NAN; 3])),
        JointQuantity::Torque
    );
}

#[test]
fn a_bend_briefer_than_a_step_of_the_scan_is_not_missed() {
    let (robot, limits) = (robot(), JointLimits::new().acceleration(200.0));
    let timed =
        |task: PickAndPlace| task.three_four_five(AccelerationLimit::Tangential(1e4)).unwrap();
    let transfer = timed(adept().stroke(24.999).max_reach(0.001));
    // The first corner is 0.002 long, and is sampled here by distance.
    let path = adept().stroke(24.999).max_reach(0.001).path().unwrap();
    let same = Trajectory::three_four_five(path, AccelerationLimit::Tangential(1e4)).unwrap();
    let corner = (0..200).map(|k| same.state(same.time_at(24.999 + 1e-5 * f64::from(k))));
    let peak = corner.flat_map(|state| robot.joints(&state).unwrap().accelerations).map(f64::abs);
    let Err(Error::JointLimit { value, .. }) = robot.check(&transfer, limits) else { panic!() };
    assert!(value >= peak.fold(0.0, f64::max) && value > 1e5, "{value}");

    let hairpin = timed(PickAndPlace::new([0.0, 0.0, -1050.0], [0.0, -2.5e-4, -800.0], 100.0));
    for transfer in [transfer, hairpin] {
        robot.check(&robot.slowed(transfer, limits).unwrap(), limits).unwrap();
    }
}

#[test]
fn replanning_moves_and_lowers_only_what_it_must() {
    let (robot, replanning) = (robot(), Replanning::within(30.0));
    assert_eq!(replanning.apply(&robot, adept()), Ok(adept()));
    let deep = |z: f64| PickAndPlace::new([0.0, 0.0, z], [200.0, 0.0, -800.0], 25.0);
    let lowest = -(1125f64.powi(2) - 99f64.powi(2)).sqrt();
    let pick = replanning.apply(&robot, deep(lowest - 1e-9)).unwrap().pick();
    assert!(pick.distance(DVec3::Z * (lowest + 3.0)) < 0.05, "{pick}");
    let far = replanning.apply(&robot, deep(-1200.0));
    assert_eq!(far, Err(Error::Unreachable { point: DVec3::Z * -1200.0 }));

    let tall = PickAndPlace::new(adept().pick(), adept().place(), 500.0);
    let timed = |task: PickAndPlace| task.three_four_five(AccelerationLimit::Whole(1e4)).unwrap();
    assert!(matches!(
        robot.check(&timed(tall), JointLimits::new()),
        Err(Error::Unreachable { .. })
    ));
    let lowered = replanning.apply(&robot, tall).unwrap();
    assert!(
        lowered.height() > 200.0
            && states(&timed(lowered), 999.0).all(|s| robot.margin(s.position) > 0.0)
    );
    for share in [1e-6, 0.999_999] {
        assert!(replanning.lowering(share).apply(&robot, tall).is_ok());
    }
    assert!(replanning.min_height(450.0).apply(&robot, tall).is_err());
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn moves_keep_their_limit_and_match_differences(
        place in prop::array::uniform3(-2.0..2.0f64), height in 0.1..2.0, stroke in 0.02..0.8,
    ) {
        let pick = DVec3::new(3.0, 1.0, 0.0);
        let task = PickAndPlace::new(pick, place, height).stroke(stroke * height);
        let by_law = SHAPES.map(|shape| task.shape(shape).three_four_five(AccelerationLimit::Whole(5.0)));
        for (k, transfer) in by_law.into_iter().chain([task.by_radius(5.0), task.superposed(5.0)]).enumerate() {
            let transfer = transfer.unwrap().slowed(1.5).unwrap();
            let all: Vec<_> = states(&transfer, 301.0).collect();
            let (last, step) = (all[all.len() - 1], 1e-7 * transfer.duration());
            prop_assert!(all[0].position.distance(pick) + last.position.distance(place.into()) < 1e-9);
            prop_assert!(all[0].velocity.length() + last.velocity.length() < 1e-12);
            let lowest = |time: f64| -transfer.state(time).position.z;
            let top = -ph_numerics::minimize_scalar(lowest, 0.0, last.time, 50).value;
            prop_assert!((top - height - place[2].max(0.0)).abs() < 1e-8, "{}", k);
            for state in &all[1..all.len() - 1] {
                let [a, b] = [-step, step].map(|step| transfer.state(state.time + step));
                let jerk = transfer.jerk(state.time);
                prop_assert!(k == 5 || state.acceleration.length() * 2.25 <= 5.0 + 1e-8, "{}", k);
                prop_assert!(((b.position - a.position) / (2.0 * step)).distance(state.velocity) < 1e-6, "{}", k);
                prop_assert!(((b.distance - a.distance) / (2.0 * step) - state.velocity.length()).abs() < 1e-5, "{}", k);
                // Acceleration and jerk jump where pieces meet, which can spoil one side of a difference.
                let miss = |of: fn(&State<DVec3>) -> DVec3, rate: DVec3| {
                    let slopes = [(of(&b) - of(&a)) / 2.0, of(&b) - of(state), of(state) - of(&a)];
                    slopes.iter().map(|&change| (change / step).distance(rate)).fold(f64::INFINITY, f64::min)
                };
                prop_assert!(miss(|state| state.velocity, state.acceleration) < 1e-5, "{}", k);
                prop_assert!(miss(|state| state.acceleration, jerk) < 1e-4 * (1.0 + jerk.length()), "{}", k);
                let aside = |end: DVec3| (state.position - end).truncate().length();
                prop_assert!(k == 5 || state.distance > stroke * height || aside(pick) < 1e-12);
            }
        }
    }

    #[test]
    fn a_half_ellipse_agrees_with_itself(l in 0.1..3.0, h in -3.0..3.0f64, height in 0.001..3.0) {
        let arc = HalfEllipse::with_height(l, h, height).unwrap();
        let (start, end, Conic { xx, xy, yy, .. }) = (arc.start_angle(), arc.end_angle(), arc.conic());
        prop_assert!(arc.point(end).distance([l, h].into()) + arc.derivative(start).x.abs() < 1e-12);
        let length = integrate(|angle| arc.derivative(angle).length(), end, start, 0.0, 1e-13).value;
        prop_assert!((arc.length() / length - 1.0).abs() < 1e-11 && arc.length_bounds().contains(&length));
        for angle in (0..50).map(|k| end + 0.063 * f64::from(k)) {
            let point @ DVec2 { x, y } = arc.point(angle);
            let on_axes = DVec2::from_angle(angle) * DVec2::new(arc.semi_major(), arc.semi_minor());
            prop_assert!(DVec2::from_angle(arc.tilt()).rotate(on_axes).distance(point) < 1e-10);
            prop_assert!((xx * x * x + xy * x * y + yy * y * y - 1.0).abs() < 1e-9 && y <= arc.top().y);
        }
        for same in [HalfEllipse::with_tilt(l, h, arc.tilt()), HalfEllipse::with_end_radius(l, h, arc.radius_of_curvature(end))] {
            prop_assert!(same.unwrap().top().distance(arc.top()) < 1e-8);
        }
    }
}
