//! Limits on each axis and along the path, against differences of the positions and a fine grid.

use std::ops::ControlFlow;

use crate::timing::path;
use crate::*;

/// The greatest first, second and third differences of the positions, less their rounding.
pub fn differences(position: impl Fn(f64) -> DVec3, duration: f64, count: u32) -> [DVec3; 3] {
    let period = duration / f64::from(count);
    let mut values: Vec<DVec3> = (0..=count).map(|k| position(f64::from(k) * period)).collect();
    let mut rounding = 1e-14 * values.iter().map(|p| p.length()).fold(0.0, f64::max);
    [(); 3].map(|()| {
        values = values.windows(2).map(|pair| (pair[1] - pair[0]) / period).collect();
        rounding *= 2.0 / period;
        values.iter().fold(DVec3::ZERO, |most, value| most.max(value.abs() - rounding))
    })
}

/// Checks each limit by differences, and again in the states.
#[track_caller]
fn check<P: Preimage>(trajectory: &Trajectory<P>, limits: [DVec3; 3]) {
    let position = |time: f64| trajectory.state(time).position.to_spatial();
    let mut most = differences(position, trajectory.duration(), 2000);
    for state in trajectory.every(trajectory.duration() / 4001.3).unwrap() {
        for (most, value) in most.iter_mut().zip([state.velocity, state.acceleration, state.jerk]) {
            *most = most.max(value.to_spatial().abs());
        }
    }
    let shares = [0, 1, 2].map(|order| (most[order] / limits[order]).max_element());
    assert!(shares.iter().all(|&share| share <= 1.0 + 1e-7), "{shares:?}");
}

/// The least time on a fine grid with the limits at its points only, by bisection on each step.
fn least_time(path: &SpatialPath, speeds: DVec3, accelerations: DVec3) -> f64 {
    let mut nodes = Vec::new();
    for curve in path.segments() {
        for t in (0..600).map(|k| f64::from(k) / 600.0) {
            let middle = t + 0.5 / 600.0;
            let (first, second) =
                (curve.nth_derivative(1, middle), curve.nth_derivative(2, middle));
            let bend = second.reject_from(first) / first.length_squared();
            nodes.push((
                curve.length_to(t + 1.0 / 600.0) - curve.length_to(t),
                first.normalize(),
                bend,
            ));
        }
    }
    // The least and greatest acceleration along the path.
    let range = |tangent: DVec3, bend: DVec3, square: f64| {
        let [a, b] = [-1.0, 1.0].map(|sign| (sign * accelerations - square * bend) / tangent);
        (a.min(b).max_element(), a.max(b).min_element())
    };
    let mut squares = vec![0.0; nodes.len() + 1];
    for (k, &(length, tangent, bend)) in nodes.iter().enumerate().skip(1).rev() {
        let (mut low, mut high) = (0.0, (speeds / tangent.abs()).min_element().powi(2));
        for _ in 0..44 {
            let square = 0.5 * (low + high);
            let (least, most) = range(tangent, bend, square);
            let is_possible = least <= most && square + 2.0 * length * least <= squares[k + 1];
            (low, high) = if is_possible { (square, high) } else { (low, square) };
        }
        squares[k] = low;
    }
    let mut time = 0.0;
    for (k, &(length, tangent, bend)) in nodes.iter().enumerate() {
        let reached = squares[k] + 2.0 * length * range(tangent, bend, squares[k]).1;
        squares[k + 1] = squares[k + 1].min(reached.max(0.5 * squares[k]));
        time += 2.0 * length / (squares[k].sqrt() + squares[k + 1].sqrt());
    }
    time
}

/// Limits that differ between the axes by up to twenty times.
fn limits() -> impl Strategy<Value = DVec3> {
    prop::array::uniform3(-0.5..0.8f64)
        .prop_map(|powers| powers.map(|power| 10f64.powf(power)).into())
}

/// A path of many windows, which wanders as a noisy log does.
fn long_path() -> SpatialPath {
    let point = |k: f64| {
        [0.1 * k + 0.01 * (k * k).sin(), 3.0 * (0.02 * k).sin(), 0.004 * (7.0 * k * k).cos()]
    };
    ph_spline::interpolate(&(0..900).map(|k| point(f64::from(k))).collect::<Vec<_>>()).unwrap()
}

proptest! {
    #![proptest_config(seeded(4))]

    #[test]
    fn each_axis_keeps_its_limits_within_two_percent(path in path(), speeds in limits(), accelerations in limits()) {
        let least = least_time(&path, speeds, accelerations);
        let trajectory = Trajectory::new(path, Limits::per_axis(speeds, accelerations)).unwrap();
        check(&trajectory, [speeds, accelerations, DVec3::INFINITY]);
        prop_assert!((0.995..1.02).contains(&(trajectory.duration() / least)), "{}", trajectory.duration() / least);
    }

    #[test]
    fn all_the_limits_hold_together(path in path(), axes in [limits(), limits(), limits()], whole in limits(), has_jerks: [bool; 2]) {
        let mut limits = Limits::per_axis(axes[0], axes[1]).speed(whole.x).acceleration(whole.y);
        limits = if has_jerks[0] { limits.jerk(5.0 * whole.z) } else { limits };
        limits = if has_jerks[1] { limits.axis_jerks(5.0 * axes[2]) } else { limits };
        let trajectory = Trajectory::new(path, limits).unwrap();
        check(&trajectory, [axes[0], axes[1], axes[2] * if has_jerks[1] { 5.0 } else { f64::INFINITY }]);
        crate::timing::check(&trajectory, whole.x, whole.y, has_jerks[0].then_some(5.0 * whole.z));
    }

    #[test]
    fn a_limit_on_each_jerk_beats_slowing_the_whole(path in path(), axes in [limits(), limits(), limits()], size in -0.5..2.5f64, is_even: bool) {
        let [speeds, accelerations, jerks] = axes.map(|limits| if is_even { DVec3::splat(limits.x) } else { limits });
        let jerks = jerks * 10f64.powf(size);
        let ours = Trajectory::new(path.clone(), Limits::per_axis(speeds, accelerations).axis_jerks(jerks)).unwrap();
        check(&ours, [speeds, accelerations, jerks]);
        let plain = Limits::new(speeds.min_element(), accelerations.min_element()).jerk(jerks.min_element());
        let plain = Trajectory::new(path, plain).unwrap();
        let shares = plain.every(plain.duration() / 2e4).unwrap().map(|state| (state.jerk.abs() / jerks).max_element());
        let slowed = plain.duration() * shares.fold(1.0, f64::max).cbrt();
        prop_assert!(ours.duration() <= slowed, "{}", ours.duration() / slowed);
    }

    #[test]
    fn each_zone_keeps_its_speed(path in path(), zones in prop::collection::vec((0.0..1.0f64, 0.1..3.0f64), 1..6), kind in 0..4) {
        let mut zones: Vec<_> = zones.iter().map(|&(share, speed)| SpeedZone::new(share * path.length(), speed)).collect();
        zones.sort_by(|a, b| a.start.total_cmp(&b.start));
        let limits = if kind % 2 == 0 { Limits::new(2.0, 3.0) } else { Limits::per_axis([1.0, 1.5, 0.5], [2.0, 2.0, 1.0]) };
        let limits = if kind < 2 { limits } else { limits.jerk(30.0) };
        let trajectory = Timing::within(limits).zones(&zones).plan(path).unwrap();
        crate::timing::check(&trajectory, 2.0, 3.0, (kind >= 2).then_some(30.0));
        for (index, zone) in zones.iter().enumerate() {
            let end = zones.get(index + 1).map_or(f64::INFINITY, |next| next.start);
            let [from, to] = [zone.start, end].map(|s| trajectory.time_at(s));
            let period = (to - from) / 200.0;
            let position = |k: u32| trajectory.state(from + f64::from(k) * period).position;
            prop_assert!((0..200).all(|k| position(k).distance(position(k + 1)) <= zone.speed * period * (1.0 + 1e-7) + 1e-13));
        }
    }

    #[test]
    fn the_peaks_and_the_jerk_agree_with_samples(path in path(), limits in limits(), kind in 0..4) {
        let trajectory = match kind {
            0 => Trajectory::new(path, Limits::per_axis(limits, limits)),
            1 => Trajectory::new(path, Limits::new(limits.x, limits.y).jerk(limits.z)),
            2 => Trajectory::new(path, Limits::per_axis(limits, limits).axis_jerks(limits)),
            _ => Trajectory::three_four_five(path, AccelerationLimit::Whole(limits.x)),
        };
        let trajectory = trajectory.unwrap().slowed(1.5).unwrap();
        let states: Vec<_> = trajectory.every(trajectory.duration() / 5e4).unwrap().collect();
        let speed = states.iter().map(|state| state.velocity.length()).fold(0.0, f64::max);
        let acceleration = states.iter().map(|state| state.acceleration.length()).fold(0.0, f64::max);
        prop_assert!((0.999_999_9..1.001).contains(&(trajectory.peak_speed() / speed)));
        let ratio = trajectory.peak_acceleration() / acceleration;
        prop_assert!((0.999_999_9..1.05).contains(&ratio), "{}", ratio);
        let time = 0.37 * trajectory.duration();
        let change = (trajectory.state(time + 1e-7).acceleration - trajectory.state(time - 1e-7).acceleration) / 2e-7;
        prop_assert!(change.distance(trajectory.state(time).jerk) < 1e-4 * (1.0 + change.length()));
    }
}

#[test]
fn a_slanting_line_is_held_to_its_weakest_axis() {
    let line = ph_spline::interpolate(&[[0.0, 0.0], [6.0, 8.0]]).unwrap();
    // The speed is that of x, 1.2 / 0.6, and the acceleration and the jerk are those of y.
    let limits = Limits::per_axis([1.2, 9.0], [9.0, 0.8]);
    let time = |limits| Trajectory::new(line.clone(), limits).unwrap().duration();
    assert!((time(limits) - 7.0).abs() < 1e-12);
    assert!((time(limits.axis_jerks([9.0, 1.6])) - 7.5).abs() < 1e-12);
    assert!((time(limits.start_speed(2.0)) - 6.0).abs() < 1e-12);
    let refused = Trajectory::new(line.to_spatial(), limits).unwrap_err().to_string();
    assert!(refused.contains("the speed limit of axis 2 must be positive"), "{refused}");
}

#[test]
fn a_long_path_is_as_quick_in_windows() {
    let (path, speeds, accelerations) =
        (long_path(), DVec3::new(3.0, 2.0, 0.5), DVec3::new(4.0, 4.0, 1.0));
    let by_axis = Trajectory::new(path.clone(), Limits::per_axis(speeds, accelerations)).unwrap();
    check(&by_axis, [speeds, accelerations, DVec3::INFINITY]);
    assert!(
        (0.995..1.02).contains(&(by_axis.duration() / least_time(&path, speeds, accelerations)))
    );
    let by_length = Trajectory::new(path.clone(), Limits::new(3.0, 4.0)).unwrap();
    crate::timing::check(&by_length, 3.0, 4.0, None);
    assert!(
        (0.999..1.01)
            .contains(&(by_length.duration() / crate::timing::least_time(&path, 3.0, 4.0)))
    );
}

#[test]
fn braking_may_take_many_windows() {
    let points: Vec<_> = (0..=3000).map(|k| [f64::from(k), 0.0]).collect();
    let line = PhPath::from_polyline(&points, Closure::Open).unwrap();
    let trajectory = Trajectory::new(line, Limits::new(1e3, 1.0)).unwrap();
    assert!((trajectory.duration() - 2.0 * 3000f64.sqrt()).abs() < 1e-9);
}

#[test]
fn a_jump_in_curvature_is_a_stop_for_a_limit_on_each_jerk() {
    let line = ph_spline::interpolate(&[[-3.0, -1.0], [0.0, -1.0]]).unwrap();
    let arc = ph_spline::Conversion::within(1e-3).arc([0.0, 0.0], [0.0, -1.0], 0.5).unwrap().path;
    let path = PhPath::from_paths([&line, &arc], Closure::Open).unwrap();
    let limits = Limits::per_axis([1.0, 1.0], [2.0, 2.0]);
    assert!(Trajectory::new(path.clone(), limits.jerk(9.0)).unwrap().curvature_stops().is_empty());
    let trajectory = Trajectory::new(path, limits.axis_jerks([9.0, 9.0])).unwrap();
    check(&trajectory, [1.0, 2.0, 9.0].map(DVec3::splat));
    assert!((trajectory.curvature_stops()[0] - 3.0).abs() < 1e-12);
}

#[test]
fn progress_rises_and_can_cancel() {
    for limits in [Limits::new(3.0, 4.0), Limits::new(3.0, 4.0).jerk(40.0)] {
        let mut shares = Vec::new();
        let watch = |share: f64| {
            shares.push(share);
            if share > 0.6 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        assert_eq!(
            Timing::within(limits).plan_with_progress(long_path(), watch),
            Err(Error::Cancelled)
        );
        assert!(shares.len() > 2 && shares.is_sorted());
    }
}

#[test]
fn a_bad_zone_is_named() {
    let line = ph_spline::interpolate(&[[0.0, 0.0], [6.0, 8.0]]).unwrap();
    let message = |second: SpeedZone| {
        let zones = [SpeedZone::new(2.0, 1.0), second];
        Timing::within(Limits::new(2.0, 1.0))
            .zones(&zones)
            .plan(line.clone())
            .unwrap_err()
            .to_string()
    };
    assert!(message(SpeedZone::new(1.0, 1.0)).contains("the start of zone 1 must be at least 2"));
    assert!(message(SpeedZone::new(3.0, 0.0)).contains("the speed of zone 1 must be positive"));
}
