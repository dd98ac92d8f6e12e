use crate::*;

fn check<V: Vector>(points: &[V], closure: Closure, tolerance: f64) -> Rounded<V::Preimage> {
    let rounded = Rounding::within(tolerance).closure(closure).apply(points).unwrap();
    let (path, count) = (&rounded.path, points.len());
    // Rebuilding checks that the segments meet, with the continuity that they claim.
    assert_eq!(PhPath::from_paths([path], closure).unwrap().segment_count(), path.segment_count());
    assert_eq!(
        (0..path.segment_count())
            .filter_map(|k| path.continuity(k))
            .filter(|join| join.geometric_order() < 2)
            .count(),
        rounded.reversals.len()
    );

    let legs: Vec<[V; 2]> = (usize::from(closure == Closure::Open)..count)
        .map(|k| [points[(k + count - 1) % count], points[k]])
        .collect();
    assert!(
        path.length()
            <= legs.iter().map(|[a, b]| (*b - *a).magnitude()).sum::<f64>() * (1.0 + 1e-12)
    );
    for point in
        path.segments().flat_map(|curve| (0..=40).map(move |k| curve.point(f64::from(k) / 40.0)))
    {
        let gap = |&[a, b]: &[V; 2]| {
            (point - a - (b - a) * ((point - a).dot(b - a) / (b - a).dot(b - a)).clamp(0.0, 1.0))
                .magnitude()
        };
        assert!(legs.iter().any(|leg| gap(leg) <= tolerance));
    }
    assert!(
        points
            .iter()
            .all(|&point| path.nearest(point).unwrap().separation <= tolerance * (1.0 + 1e-9))
    );
    rounded
}

proptest! {
    #![proptest_config(seeded(1))]

    #[test]
    fn the_tolerance_is_kept_and_used(flat in walk::<DVec2>(3..10), points in walk::<DVec3>(3..10), closure in closure(), size in -3.0..0.5f64) {
        let tolerance = 10f64.powf(size);
        check(&flat, closure, tolerance);
        let rounded = check(&points, closure, tolerance);
        let segments: Vec<_> = rounded.path.segments().collect();
        let blends = segments.iter().enumerate().filter(|(_, curve)| curve.degree() == 5);
        for ((k, blend), index) in blends.zip((1..).map(|index| index % points.len())) {
            let shrunk = rounded.shrunk.iter().find(|shrunk| shrunk.index == index);
            prop_assert!((blend.point(0.5).distance(points[index]) - shrunk.map_or(tolerance, |shrunk| shrunk.deviation)).abs() < 1e-9);
            // A blend shrinks only if it has no straight piece left on one side.
            let straight = |k: usize| segments.get(if rounded.path.is_closed() { k % segments.len() } else { k - segments.len() }).is_some_and(|curve| curve.degree() == 1);
            prop_assert!(shrunk.is_none() || (k == 0 && !rounded.path.is_closed()) || !(straight(k + segments.len() - 1) && straight(k + segments.len() + 1)));
        }
    }

    #[test]
    fn the_radius_is_kept(points in walk::<DVec3>(3..6), closure in closure(), radius in 0.001..0.1) {
        match Rounding::with_min_radius(radius).closure(closure).apply(&points) {
            Ok(rounded) => prop_assert!((rounded.path.peak_curvature().curvature * radius - 1.0).abs() < 1e-9),
            Err(error) => prop_assert!(matches!(error, Error::LegTooShort { length, needed, .. } if needed > length), "{}", error),
        }
    }
}

#[test]
fn a_square_gets_four_equal_blends() {
    let rounded = check(&load("square-corners"), Closure::Closed, 0.5);
    let blends: Vec<_> = rounded.path.segments().filter(|curve| curve.degree() == 5).collect();
    assert!(blends.len() == 4 && rounded.shrunk.is_empty() && rounded.path.length() < 80.0);
    assert!(blends.iter().all(|blend| (blend.length() - blends[0].length()).abs() < 1e-13
        && blend.curvature(0.0) + blend.curvature(1.0) < 1e-14));
}

#[test]
fn a_short_leg_is_shared_or_named() {
    let points = load("short-leg");
    let shrunk = check(&points, Closure::Open, 0.5).shrunk;
    assert!(
        shrunk.iter().map(|shrunk| shrunk.index).eq([1, 2])
            && (shrunk[0].deviation - shrunk[1].deviation).abs() < 1e-15
    );
    assert!(matches!(
        Rounding::with_min_radius(2.0).apply(&points),
        Err(Error::LegTooShort { from: 1, to: 2, length: 0.5, .. })
            | Err(Error::LegTooShort { from: 0, to: 1, .. })
    ));
    assert!(matches!(
        Rounding::with_min_radius(0.1).apply(&points),
        Err(Error::LegTooShort { from: 1, to: 2, length: 0.5, .. })
    ));
}

#[test]
fn a_reversal_keeps_its_tip_and_the_motion_stops_there() {
    let rounded = check(&load("out-and-back"), Closure::Open, 0.5);
    assert!(
        rounded.reversals == [1]
            && !rounded.path.is_closed()
            && (rounded.path.length() - 10.0).abs() < 1e-14
    );
    for limits in [Limits::new(2.0, 3.0), Limits::new(2.0, 3.0).jerk(10.0)] {
        let trajectory = Trajectory::new(rounded.path.clone(), limits).unwrap();
        let tip = trajectory.state(0.5 * trajectory.duration());
        assert!(tip.velocity.length() < 1e-12 && (tip.distance - 5.0).abs() < 1e-12);
    }
}

#[test]
fn a_blend_reaches_past_straight_and_repeated_points() {
    let points = [[0.0, 0.0], [9.9, 0.0], [9.9, 0.0], [10.0, 0.0], [10.0, 0.1], [10.0, 10.0]];
    let rounded = Rounding::within(0.5).apply(&points).unwrap();
    assert!(
        rounded.path.segment_count() == 3 && rounded.shrunk.is_empty() && rounded.merged == [2]
    );
    assert!(matches!(
        Rounding::within(0.0).apply(&points),
        Err(Error::Argument(InvalidArgument { name: "tolerance", .. }))
    ));
}

fn blends<P: Preimage>(rounded: &Rounded<P>) -> usize {
    let count = rounded.path.segments().filter(|curve| curve.degree() == 5).count();
    assert_eq!(count, rounded.blend_count);
    count
}

/// The legs between `corners`, each in `parts`, written with so many `decimals`.
fn written<V: Vector>(corners: &[V], parts: u32, decimals: i32) -> Vec<V> {
    let along = |leg: &[V], k: u32| leg[0] + (leg[1] - leg[0]) * (f64::from(k) / f64::from(parts));
    let exact = corners.windows(2).flat_map(|leg| (0..parts).map(move |k| along(leg, k)));
    let scale = 10f64.powi(decimals);
    let round =
        |point: V| V::from_components(|axis| (point.component(axis) * scale).round() / scale);
    exact.chain(corners.last().copied()).map(round).collect()
}

#[test]
fn a_point_that_misses_its_neighbour_by_rounding_is_a_repeat() {
    let square = load("round-stray")[..4].to_vec();
    let clean = check(&square, Closure::Closed, 0.5).path.peak_curvature().curvature;
    let mut cases = vec![load("round-stray")];
    for (corner, bearing) in (0..5).flat_map(|corner| (0..8).map(move |k| (corner, k))) {
        let miss = (DVec2::from_angle(0.8 * f64::from(bearing) + 0.1) * 3e-4).extend(0.0);
        let mut points = square.clone();
        points.insert((corner + 1).min(4), square[corner % 4] + miss);
        cases.push(points);
    }
    let turn = DQuat::from_rotation_x(0.7) * DQuat::from_rotation_z(0.3);
    for (points, scale) in cases.iter().flat_map(|points| [(points, 1.0), (points, 1e-3)]) {
        let points: Vec<DVec3> = points.iter().map(|&point| turn * point * scale).collect();
        let rounded = check(&points, Closure::Closed, 0.5 * scale);
        assert_eq!((blends(&rounded), rounded.strays.len(), rounded.shrunk.len()), (4, 1, 0));
        assert!((rounded.path.peak_curvature().curvature * scale / clean - 1.0).abs() < 1e-3);
    }
}

#[test]
fn a_loop_may_start_on_a_leg_that_is_off_by_rounding() {
    let corners =
        [[0.0, 0.0], [31.0, 7.0], [24.0, 29.0], [-5.0, 23.0], [0.0, 0.0]].map(DVec2::from);
    for start in [1, 20, 46] {
        let mut points = written(&corners, 47, 3);
        points.pop();
        points.rotate_left(start);
        let rounded = check(&points, Closure::Closed, 0.5);
        assert!(blends(&rounded) == 4 && rounded.shrunk.is_empty());
        let reach = if start == 20 { 1e-3 } else { 4.0 };
        assert!(rounded.path.start().distance(points[0]) < reach);
    }
}

#[test]
fn a_dense_line_at_three_decimals_is_one_segment() {
    let points = load("round-dense");
    let path = check(&points, Closure::Open, 0.05).path;
    assert_eq!(path.vertices(), [points[0], points[points.len() - 1]]);
}

#[test]
fn fine_curves_small_features_and_reversals_keep_their_blends() {
    let on_circle = |k: u32| DVec2::from_angle(f64::from(k).to_radians() / 4.0) * 5.0;
    let circle: Vec<DVec2> = (0..1440).map(on_circle).collect();
    let slot = (0..=720).map(on_circle).chain((720..=1440).map(|k| on_circle(k) - DVec2::Y * 30.0));
    let wave = (0..2000).map(|k| DVec2::new(0.01 * f64::from(k), (0.01 * f64::from(k)).sin()));
    let chamfer = [[0.0, 0.0], [19.99, 0.0], [20.0, 0.01], [20.0, 20.0]].map(DVec2::from);
    let kink = [[0.0, 0.0], [50.0, 0.01], [100.0, 0.0]].map(DVec2::from);
    let back = [[0.0, 0.0], [10.0, 0.0], [5.0, 0.0], [20.0, 0.0]].map(DVec2::from);
    let closed = [circle, slot.collect()].map(|points| (points, Closure::Closed));
    let noisy = (0..500)
        .map(f64::from)
        .map(|k| DVec2::new(k, 0.1 * (k * k).sin() + 0.05 * (-1.0_f64).powf(k)));
    let open = [wave.collect(), noisy.collect(), chamfer.into(), kink.into(), back.into()];
    for (points, closure) in closed.into_iter().chain(open.map(|points| (points, Closure::Open))) {
        assert_eq!(Rounding::within(0.5).closure(closure).apply(&points).unwrap().strays, []);
    }
    assert!(check(&load("circle72"), Closure::Closed, 0.1).is_crowded());
    assert!(!check(&load("square-corners"), Closure::Closed, 0.5).is_crowded());
}

proptest! {
    #![proptest_config(seeded(2))]

    #[test]
    fn legs_written_with_few_decimals_are_straight(
        turn in prop::array::uniform3(0.0..6.0), parts in 2..150u32, decimals in 3..=9, closure in closure(),
    ) {
        let turn = DQuat::from_euler(glam::EulerRot::XYZ, turn[0], turn[1], turn[2]);
        let corners = [[0.0, 0.0, 0.0], [30.0, 0.0, 0.0], [30.0, 20.0, 0.0], [0.0, 20.0, 5.0], [0.0, 0.0, 0.0]];
        let points = written(&corners.map(|corner| turn * DVec3::from(corner)), parts, decimals);
        let expected = if closure == Closure::Closed { 4 } else { 3 };
        prop_assert_eq!(blends(&check(&points, closure, 0.05)), expected);
        let rounded = Rounding::with_min_radius(2.0).closure(closure).apply(&points).unwrap();
        prop_assert_eq!(blends(&rounded), expected);
        prop_assert!((rounded.path.peak_curvature().curvature - 0.5).abs() < 1e-9);
    }
}

proptest! {
    #![proptest_config(seeded(4))]

    #[test]
    fn smoothing_is_no_slower_than_rounding(
        legs in prop::collection::vec((-3.0..3.0, -1.0..2.0f64), 2..8), closure in closure(), speed in -1.0..2.0f64,
    ) {
        let step = |(point, heading): &mut (DVec2, f64), &(turn, size): &(f64, f64)| {
            *heading += turn;
            *point += DVec2::from_angle(*heading) * 10f64.powf(size);
            Some(*point)
        };
        let points: Vec<DVec2> = [DVec2::ZERO].into_iter().chain(legs.iter().scan((DVec2::ZERO, 0.0), step)).collect();
        assert_smoothing_keeps_up(&points, closure, 1.0, 10f64.powf(speed));
    }
}

#[track_caller]
fn assert_smoothing_keeps_up(points: &[DVec2], closure: Closure, tolerance: f64, speed: f64) {
    let time = |path| Trajectory::new(path, Limits::new(speed, 1.0)).unwrap().duration();
    let smoothing = ph_spline::Smoothing::within(tolerance).closure(closure);
    let rounded = Rounding::within(tolerance).closure(closure).apply(points).unwrap().path;
    let (smoothed, rounded) = (time(smoothing.polyline(points).unwrap().path), time(rounded));
    assert!(smoothed <= 1.01 * rounded, "{smoothed} for {rounded} within {tolerance}");
}

#[test]
fn smoothing_keeps_up_on_loops_that_are_thinner_than_the_tolerance() {
    let needle = [[0.0, 0.0], [10.0, 0.001], [20.0, 0.0]];
    let wedge = [[0.0, 0.0], [0.03, 0.01], [0.98, -0.53]];
    let small = [[0.0, 0.0], [0.32, 0.16], [0.55, 1.27]];
    let lens = (0..40).map(|k| DVec2::from_angle(f64::from(k) / 6.4) * DVec2::new(1.0, 0.1));
    let triangles = [needle, wedge, small].map(|points| points.map(DVec2::from).to_vec());
    for points in triangles.into_iter().chain([lens.collect()]) {
        for tolerance in [0.3, 1.0, 4.0] {
            for speed in [0.01, 0.3, 100.0] {
                assert_smoothing_keeps_up(&points, Closure::Closed, tolerance, speed);
            }
        }
    }
}

#[test]
fn smoothing_keeps_up_on_a_lap_that_rests_elsewhere() {
    let hairpin = [[0.0, 0.0], [2.8, 17.4], [-5.8, 7.6], [-6.0, -87.0]];
    let reversal = [[6.0, 0.0], [3.0, 0.0], [9.0, 0.0], [6.0, 9.0]];
    for points in [hairpin, reversal] {
        for speed in [0.3, 3.0, 15.0] {
            assert_smoothing_keeps_up(&points.map(DVec2::from), Closure::Closed, 1.0, speed);
        }
    }
}

#[test]
fn smoothing_keeps_up_on_a_pattern_that_is_repeated_for_long() {
    let motif = [[0.0, 0.0], [-3.45, 1.82], [-1.01, 1.68], [2.43, -12.39]].map(DVec2::from);
    let shift = DVec2::new(20.51, -28.0);
    let points: Vec<DVec2> = (0..9000).map(|k| motif[k % 4] + shift * (k / 4) as f64).collect();
    assert_smoothing_keeps_up(&points, Closure::Open, 1.0, 0.14);
}

proptest! {
    #![proptest_config(seeded(4))]

    #[test]
    fn needles_are_rounded_and_smoothed_without_gaps(
        corners in prop::collection::vec((-1.0..1.0, -1.0..1.0), 3..9), thinness in -6.0..-2.0, closure in closure(), tolerance in 0.3..3.0,
    ) {
        let points: Vec<DVec2> = corners.iter().map(|&(x, y)| DVec2::new(x, y * 10f64.powf(thinness))).collect();
        let rounded = Rounding::within(tolerance).closure(closure).apply(&points).unwrap().path;
        let smoothed = ph_spline::Smoothing::within(tolerance).closure(closure).polyline(&points).unwrap().path;
        // Rebuilding checks that the segments meet.
        for path in [rounded, smoothed] {
            prop_assert_eq!(PhPath::from_paths([&path], closure).err(), None);
        }
        assert_smoothing_keeps_up(&points, closure, tolerance, 1.0);
    }
}
