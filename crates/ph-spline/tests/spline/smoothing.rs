//! Fitting and smoothing within a tolerance, against dense samples.

use std::ops::ControlFlow;

use crate::*;

fn config() -> ProptestConfig {
    ProptestConfig { cases: seeded().cases / 4, ..seeded() }
}

/// A drive with uneven steps, turns, stops and reversals, and noise of up to 0.03 on each axis.
fn log<V: Vector>() -> impl Strategy<Value = Vec<V>> {
    let vector = || prop::array::uniform3(-1.0..1.0).prop_map(|c| V::from_components(|k| c[k]));
    let leg = (0..8usize, vector(), -2.0..0.5f64, prop::collection::vec(vector(), 1..20));
    (prop::collection::vec(leg, 2..8), prop_oneof![Just(0.0), Just(0.03)]).prop_map(
        |(legs, noise)| {
            let (mut place, mut heading) = (V::ZERO, V::from_components(|k| f64::from(k == 0)));
            let mut points = vec![place - heading];
            for (kind, steer, size, jitters) in legs {
                let step = if kind == 0 { 0.0 } else { 10f64.powf(size) };
                heading = *[heading, -heading, steer].get(kind).unwrap_or(&heading);
                for jitter in jitters {
                    let bend = if kind > 4 { steer * 0.3 } else { V::ZERO };
                    heading = (heading + bend).unit().unwrap_or(heading);
                    place = place + heading * step;
                    points.push(place + jitter * noise);
                }
            }
            points
        },
    )
}

#[track_caller]
fn assert_g2<P: Preimage>(path: &PhPath<P>, tips: &[f64]) {
    let curves: Vec<_> = path.segments().collect();
    for index in usize::from(!path.is_closed())..curves.len() {
        let (before, after) = (&curves[(index + curves.len() - 1) % curves.len()], &curves[index]);
        assert!((before.end() - after.start()).magnitude() < 1e-10 * path.length());
        if tips.contains(&path.distances()[index]) {
            assert!(before.tangent(1.0).dot(after.tangent(0.0)) < 0.0);
            continue;
        }
        assert!((before.tangent(1.0) - after.tangent(0.0)).magnitude() < 1e-7);
        let bends = [before.curvature_vector(1.0), after.curvature_vector(0.0)];
        let scale = before.length().min(after.length()).recip() + bends[1].magnitude();
        assert!((bends[0] - bends[1]).magnitude() < 1e-6 * scale);
    }
}

#[track_caller]
fn assert_visits<P: Preimage>(path: &PhPath<P>, points: &[P::Vector], at: &[f64], within: f64) {
    assert!(at.len() == points.len() && at.is_sorted());
    for (index, (&point, &s)) in points.iter().zip(at).enumerate() {
        let miss = (path.point_at(s) - point).magnitude();
        assert!(miss <= within, "point {index} is missed by {miss}");
    }
}

/// Whether two dense lists of points can be walked together within `leash`: their discrete Fréchet
/// distance, by following the pairs that can be reached.
fn walk_together<V: Vector>(ours: &[V], theirs: &[V], leash: f64) -> bool {
    let mut reached = vec![0];
    for &point in ours {
        let mut next: Vec<usize> = Vec::new();
        for &from in &reached {
            let mut index = from.max(next.last().map_or(0, |last| last + 1));
            let is_near = |index: usize| (theirs[index] - point).magnitude() <= leash;
            while index < theirs.len()
                && (index <= from + 1 || (next.last() == Some(&(index - 1)) && is_near(index)))
            {
                next.extend(is_near(index).then_some(index));
                index += 1;
            }
        }
        reached = next;
    }
    reached.last() == Some(&(theirs.len() - 1))
}

#[track_caller]
fn assert_in_tube<P: Preimage>(input: &PhPath<P>, smoothed: &Smoothed<P>, tolerance: f64) {
    let step = tolerance / 25.0;
    let dense = |path: &PhPath<P>| -> Vec<P::Vector> {
        path.evenly((path.length() / step) as usize + 2).map(|sample| sample.position).collect()
    };
    // A loop may start elsewhere, so its walk starts where it passes the first point.
    let (first, lap) = (smoothed.distances[0], smoothed.path.length());
    let walked = smoothed.path.between_distances(first, first + lap).unwrap();
    let (ours, theirs) = (dense(&walked), dense(input));
    assert!(walk_together(&ours, &theirs, tolerance + step));
    let (near_ours, near_theirs) = (smoothed.path.locator(), input.locator());
    for &point in ours.iter().step_by(11) {
        assert!(near_theirs.nearest(point).unwrap().separation <= tolerance);
    }
    for &point in input.vertices() {
        assert!(near_ours.nearest(point).unwrap().separation <= tolerance);
    }
    assert_g2(&smoothed.path, &smoothed.reversals);
}

fn check_fit<V: Vector>(points: &[V], closure: Closure, tolerance: f64) {
    let fit = SplineOptions::new().closure(closure).within(tolerance).fit(points).unwrap();
    assert_visits(&fit.path, points, &fit.approximation.unwrap().distances, tolerance);
    assert_g2(&fit.path, &[]);
    if closure == Closure::Open {
        assert_eq!([fit.path.start(), fit.path.end()], [points[0], points[points.len() - 1]]);
    }
}

fn check_smooth<V: Vector>(points: &[V], closure: Closure, tolerance: f64) {
    let smoothed = Smoothing::within(tolerance).closure(closure).polyline(points).unwrap();
    assert_in_tube(&PhPath::from_polyline(points, closure).unwrap(), &smoothed, tolerance);
    assert_visits(&smoothed.path, points, &smoothed.distances, 1.001 * tolerance);
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn fits_visit_every_point_in_order(flat in log::<DVec2>(), spatial in log::<DVec3>(), closure in closure(), tolerance in 0.02..0.3) {
        check_fit(&flat, closure, tolerance);
        check_fit(&spatial, closure, tolerance);
    }

    #[test]
    fn smoothed_paths_keep_to_the_tube_in_order(flat in log::<DVec2>(), spatial in log::<DVec3>(), closure in closure(), tolerance in 0.04..0.3) {
        check_smooth(&flat, closure, tolerance);
        check_smooth(&spatial, closure, tolerance);
    }

    #[test]
    fn gentle_corners_keep_to_the_tube(legs in prop::collection::vec((-1.0..1.0, -0.3..0.3, 0.5..4.0), 2..8), closure in closure(), tolerance in 0.02..0.04) {
        let step = |(point, heading): &mut (DVec3, f64), &(turn, climb, length): &(f64, f64, f64)| {
            *heading += turn;
            *point += DVec2::from_angle(*heading).extend(climb) * length;
            Some(*point)
        };
        let mut points = vec![DVec3::ZERO];
        points.extend(legs.iter().scan((DVec3::ZERO, 0.0), step));
        check_smooth(&points, closure, tolerance);
        check_smooth(&points.iter().map(|point| point.truncate()).collect::<Vec<_>>(), closure, tolerance);
    }

    #[test]
    fn thin_loops_keep_to_the_tube_in_order(corners in prop::collection::vec((-1.0..1.0, -1.0..1.0), 3..7), thinness in -5.0..0.0, tolerance in 0.1..3.0) {
        let points: Vec<DVec2> = corners.iter().map(|&(x, y)| DVec2::new(x, y * 10f64.powf(thinness))).collect();
        check_smooth(&points, Closure::Closed, tolerance);
    }

    #[test]
    fn curved_paths_are_smoothed_too(points in stroll::<DVec3>(3..8), closure in closure(), tolerance in 0.005..0.1) {
        let path = fit(&points, closure);
        let smoothed = Smoothing::within(tolerance).path(&path).unwrap();
        assert_in_tube(&path, &smoothed, tolerance);
        assert_visits(&smoothed.path, path.vertices(), &smoothed.distances, 1.001 * tolerance);
    }

    #[test]
    fn results_commute_with_similarities_and_reversal(points in stroll::<DVec2>(3..9), exponent in -100..100, angle in 0.0..6.0) {
        let size = 10f64.powi(exponent);
        let map = |point: DVec2| (DVec2::from_angle(angle).rotate(point) + 30.0) * size;
        let moved: Vec<DVec2> = points.iter().rev().map(|&point| map(point)).collect();
        let both = |points: &[DVec2], tolerance: f64| [
            SplineOptions::new().within(tolerance).fit(points).unwrap().path,
            Smoothing::within(tolerance).polyline(points).unwrap().path,
        ];
        for (plain, moved) in both(&points, 0.1).iter().zip(both(&moved, 0.1 * size)) {
            for (ours, theirs) in plain.evenly(20).zip(moved.reversed().evenly(20)) {
                prop_assert!((map(ours.position) - theirs.position).magnitude() < 1e-6 * size);
            }
        }
    }

    #[test]
    fn planar_data_stay_planar(points in log::<DVec2>(), closure in closure()) {
        // Points on one line lie in many planes.
        let points = [points, vec![DVec2::new(3.0, 4.0)]].concat();
        let (u, v) = (DVec3::new(2.0, 1.0, 2.0) / 3.0, DVec3::new(1.0, 2.0, -2.0) / 3.0);
        let tilted: Vec<DVec3> = points.iter().map(|point| u * point.x + v * point.y).collect();
        let fit = SplineOptions::new().closure(closure).within(0.1).fit(&tilted).unwrap();
        let smoothed = Smoothing::within(0.1).closure(closure).polyline(&tilted).unwrap();
        for sample in fit.path.evenly(200).chain(smoothed.path.evenly(200)) {
            prop_assert!(sample.position.dot(u.cross(v)).abs() < 1e-8);
        }
    }
}

#[test]
fn a_loop_starts_beside_its_first_point_unless_that_loses_a_lap_from_rest() {
    let smoothing = Smoothing::within(1.0).closure(Closure::Closed);
    let square = [[0.0, 0.0], [20.0, 0.0], [20.0, 20.0], [0.0, 20.0]].map(DVec2::from);
    let straight_on = [[2.0, 1.0], [3.0, 0.0], [1.0, 1.0], [0.0, 3.0]].map(DVec2::from);
    // The blend at the first point runs up to a hairpin, where a lap must nearly rest anyway.
    let hairpin = [[0.0, 0.0], [2.8, 17.4], [-5.8, 7.6], [-6.0, -87.0]].map(DVec2::from);
    for points in [square, straight_on, hairpin] {
        check_smooth(&points, Closure::Closed, 1.0);
        let polyline = PhPath::from_polyline(&points, Closure::Closed).unwrap();
        assert!(smoothing.path(&polyline).unwrap().path.start().distance(points[0]) <= 1.001);
    }
    assert_eq!(smoothing.polyline(&square).unwrap().distances[0], 0.0);
    assert!(smoothing.polyline(&hairpin).unwrap().path.start().distance(hairpin[0]) > 2.0);
}

#[test]
fn the_walk_refuses_a_jump_between_passes() {
    let line = |ends: &[[f64; 2]]| -> Vec<DVec2> {
        let path = PlanarPath::from_polyline(ends, Closure::Open).unwrap();
        path.evenly(500).map(|sample| sample.position).collect()
    };
    let once = line(&[[0.0, 0.0], [5.0, 0.1]]);
    assert!(walk_together(&once, &line(&[[0.0, 0.0], [5.0, 0.0]]), 0.2));
    assert!(!walk_together(&once, &line(&[[0.0, 0.0], [5.0, 0.0], [0.0, 0.1], [5.0, 0.1]]), 0.2));
}

#[test]
fn a_standstill_is_named_and_then_ignored() {
    for (name, tolerance) in [("fit-standstill", 0.05), ("frame-standstill", 0.02)] {
        let points = load::<DVec3>(name);
        let swerves = SplineOptions::new().fit(&points).unwrap().swerves();
        assert_eq!(swerves.len(), 1);
        assert!(points[swerves[0].first].distance(points[swerves[0].last]) < 0.01);
        let path = SplineOptions::new().within(tolerance).fit(&points).unwrap().path;
        assert!(path.length() < 1.0001 * points[0].distance(points[points.len() - 1]));
        let mut poses =
            path.rotation_minimizing_frames().evenly(50).collect::<Vec<_>>().into_iter();
        assert!(poses.all(|pose| (pose.frame.rotation() * DVec3::Z).z > 2f64.to_radians().cos()));
    }
    for name in ["helix", "uneven-keyframes", "collinear-uneven", "tight-offset"] {
        assert_eq!(SplineOptions::new().fit(&load::<DVec3>(name)).unwrap().swerves(), [], "{name}");
    }
}

#[test]
fn a_noisy_road_takes_few_segments() {
    let fit = SplineOptions::new().within(0.2).fit(&load::<DVec2>("noisy-road")).unwrap();
    let approximation = fit.approximation.unwrap();
    assert!(fit.path.segment_count() <= 40);
    assert_eq!((approximation.stop, approximation.tight_turns), (Stop::Converged, vec![]));
}

#[test]
fn evenly_spaced_points_on_a_long_helix_are_fitted() {
    // Equal spans pass there, but each beside a shorter one fails.
    for (step, tolerance) in [(0.3, 0.01), (0.1, 0.03)] {
        let point = |k: f64| (DVec2::from_angle(step * k) / step).extend(0.02 * k);
        let points: Vec<DVec3> = (0..1000).map(|k| point(f64::from(k))).collect();
        let fit = SplineOptions::new().within(tolerance).fit(&points).unwrap();
        let approximation = fit.approximation.unwrap();
        assert_visits(&fit.path, &points, &approximation.distances, tolerance);
        assert_eq!(approximation.stop, Stop::Converged);
        assert!(
            fit.path
                .evenly(3000)
                .skip(300)
                .take(2400)
                .all(|s| (s.curvature / step - 1.0).abs() < 0.05)
        );
    }
}

#[test]
fn a_polygon_becomes_its_circle_and_steps_become_their_line() {
    let circle = Smoothing::within(0.02).closure(Closure::Closed);
    let path = circle.polyline(&load::<DVec2>("circle72")).unwrap().path;
    assert!(path.evenly(500).all(|sample| (sample.curvature.abs() - 0.1).abs() < 0.005));
    for (name, tolerance) in [("stairs", 0.1), ("round-dense", 0.05)] {
        let path = Smoothing::within(tolerance).polyline(&load::<DVec2>(name)).unwrap().path;
        assert!(path.peak_curvature().curvature * path.length() < 1e-3, "{name}");
    }
}

#[test]
fn long_legs_stay_put_and_a_reversal_keeps_its_tip() {
    let points =
        [[0.0, 0.0], [50.0, 0.0], [100.0, 0.0], [200.0, 30.0], [200.0, 90.0], [200.0, 60.0]];
    let smoothed = Smoothing::within(0.1).polyline(&points).unwrap();
    for middle in [[50.0, 0.0], [150.0, 15.0], [200.0, 45.0]] {
        let nearest = smoothed.path.nearest(middle).unwrap();
        assert!(nearest.separation < 1e-12 && nearest.curvature == 0.0);
    }
    assert_eq!(smoothed.reversals.len(), 1);
    assert_eq!(smoothed.path.point_at(smoothed.reversals[0]), DVec2::new(200.0, 90.0));
    // A step back that fits in the tube is no reversal.
    let hiccup = [[0.0, 0.0], [5.0, 0.0], [4.9, 0.0], [9.0, 0.0]];
    assert!((Smoothing::within(0.1).polyline(&hiccup).unwrap().path.length() - 9.0).abs() < 1e-9);
}

#[test]
fn a_lone_gentle_corner_is_two_curves_in_its_plane() {
    let (u, v) = (DVec3::new(2.0, 1.0, 2.0) / 3.0, DVec3::new(1.0, 2.0, -2.0) / 3.0);
    for angle in [0.02_f64, 0.3, 0.9] {
        let points = [u * -200.0, DVec3::ZERO, (u * angle.cos() + v * angle.sin()) * 300.0];
        check_smooth(&points, Closure::Open, 0.05);
        let path = Smoothing::within(0.05).polyline(&points).unwrap().path;
        let degrees: Vec<_> = path.segments().map(|curve| curve.degree()).collect();
        assert_eq!(degrees, [1, 9, 9, 1]);
        assert!(path.evenly(5000).all(|sample| sample.position.dot(u.cross(v)).abs() < 1e-12));
        // The cubic spline that bends least in the tube peaks at θ² / 12 D.
        assert!(path.peak_curvature().curvature < angle * angle / (12.0 * 0.05));
        // The joins that it declares are checked when they are built again.
        let mut builder = PathBuilder::new();
        for (index, curve) in path.segments().enumerate() {
            let join = path.continuity(index).unwrap_or(Continuity::CORNER);
            builder.push(&curve).span(path.spans()[index]).join(join);
        }
        builder.build(Closure::Open).unwrap();
    }
}

#[test]
fn end_tangents_and_a_tolerance_for_each_point_are_kept() {
    let points = [[0.0, 0.0], [4.0, 1.0], [8.0, -1.0], [12.0, 1.0], [17.0, 0.0]].map(DVec2::from);
    let options = SplineOptions::new().start_tangent([1.0, 1.0]).end_tangent([2.0, 0.0]);
    let path = options.fit_within_each(&points, &[1.0, 2.0, 1e-6, 2.0, 1.0]).unwrap().path;
    assert!(path.tangent_at(0.0).distance(DVec2::ONE.normalize()) < 1e-12);
    assert!(path.tangent_at(path.length()).distance(DVec2::X) < 1e-12);
    assert!(path.nearest(points[2]).unwrap().separation <= 1e-6);
    assert!(path.nearest(points[3]).unwrap().separation > 1.0);
}

#[test]
fn a_cancelled_search_still_keeps_the_tolerance() {
    let points = load::<DVec2>("noisy-road");
    let stop = |_| ControlFlow::Break(());
    let fit = SplineOptions::new().within(0.2).fit_with_progress(&points, stop).unwrap();
    let approximation = fit.approximation.unwrap();
    assert_visits(&fit.path, &points, &approximation.distances, 0.2);
    let smoothed = Smoothing::within(0.2).polyline_with_progress(&points, stop).unwrap();
    assert_in_tube(&PhPath::from_polyline(&points, Closure::Open).unwrap(), &smoothed, 0.2);
    assert_eq!([approximation.stop, smoothed.stop], [Stop::Cancelled; 2]);
}

#[test]
fn bad_tolerances_are_refused_and_extreme_ones_work() {
    let points = [[5e6, 0.0], [5e6 + 3.0, 1.0], [5e6 + 1.0, 4.0]].map(DVec2::from);
    let both = |tolerance: f64, closure: Closure| {
        let fit = SplineOptions::new().closure(closure).within(tolerance).fit(&points);
        let smoothed = Smoothing::within(tolerance).closure(closure).polyline(&points);
        [fit.map(|fit| fit.path), smoothed.map(|smoothed| smoothed.path)]
    };
    for closure in [Closure::Open, Closure::Closed] {
        for tolerance in [0.0, -1.0, f64::NAN, f64::INFINITY] {
            assert!(both(tolerance, closure).iter().all(|r| matches!(r, Err(Error::Argument(_)))));
        }
        let lost = both(1e-9, closure);
        assert!(lost.iter().all(|r| matches!(r, Err(Error::ToleranceTooSmall { .. }))));
        for (tolerance, path) in
            [1e-5, 1e300].into_iter().flat_map(|d| both(d, closure).map(|p| (d, p)))
        {
            let path = path.unwrap();
            assert!(
                points.iter().all(|&point| path.nearest(point).unwrap().separation <= tolerance)
            );
        }
    }
    let options = SplineOptions::new().within(0.1);
    assert_eq!(options.degree(7).fit(&points), Err(Error::OptionsWithTolerance));
    let bad = options.fit_within_each(&points, &[1.0, 0.0, 1.0]).unwrap_err();
    assert_eq!(bad.to_string(), "tolerance 1 must be positive and finite, not 0");
}

/// A noisy track round a wavy ring, long enough for several windows or sections. Where `has_gaps`,
/// it cuts across a wave now and then, in one long leg.
fn wavy_ring(has_gaps: bool) -> Vec<DVec2> {
    let count = 14_000;
    let point = |k: i32| {
        let angle = std::f64::consts::TAU * f64::from(k) / f64::from(count);
        let noise = DVec2::from_angle(f64::from(k).powi(2)) * 0.2;
        DVec2::from_angle(angle) * (4000.0 + 12.0 * (200.0 * angle).sin()) + noise
    };
    (0..count).filter(|k| !has_gaps || k % 1400 < 1190).map(point).collect()
}

#[test]
fn long_polylines_keep_to_the_tube_across_seams_and_cuts() {
    for closure in [Closure::Open, Closure::Closed] {
        for has_gaps in [false, true] {
            let points = wavy_ring(has_gaps);
            let smoothed = Smoothing::within(0.5).closure(closure).polyline(&points).unwrap();
            assert_in_tube(&PhPath::from_polyline(&points, closure).unwrap(), &smoothed, 0.5);
            assert_visits(&smoothed.path, &points, &smoothed.distances, 0.5005);
            assert_eq!((smoothed.stop, smoothed.distances[0]), (Stop::Converged, 0.0));
            assert!(smoothed.reversals.is_empty() && smoothed.path.segment_count() < 2000);
            // Only a cut leaves two lines in a row. Without lines, only a seam has degree 9.
            let degrees: Vec<_> = smoothed.path.segments().map(|curve| curve.degree()).collect();
            let mark: &[usize] = if has_gaps { &[1, 1] } else { &[5, 9] };
            assert!(degrees.windows(2).any(|pair| pair == mark));
            assert_eq!(degrees.contains(&1), has_gaps);
        }
    }
}

#[test]
fn a_long_polyline_with_no_line_keeps_to_the_tube_across_a_cut_at_a_corner() {
    // Blended corners alternate with smoothed ones, on legs too short for a line.
    let step = |point: &mut DVec2, k: usize| {
        *point += DVec2::from_angle([0.0, 1.5, 1.2, -0.3][k % 4]);
        Some(*point)
    };
    let points: Vec<DVec2> = (0..8400).scan(DVec2::ZERO, step).collect();
    let smoothed = Smoothing::within(0.07).polyline(&points).unwrap();
    assert_visits(&smoothed.path, &points, &smoothed.distances, 0.07);
    assert_g2(&smoothed.path, &[]);
    // The cut leaves the only line that is not at an end.
    let inner = smoothed.path.segments().take(smoothed.path.segment_count() - 1).skip(1);
    let lines: Vec<_> = inner.filter(|curve| curve.degree() == 1).collect();
    assert_eq!(lines.len(), 1);
    let near = points.partition_point(|point| point.x < lines[0].start().x);
    let (first, last) = (near - 20, near + 20);
    let part = smoothed.path.between_distances(smoothed.distances[first], smoothed.distances[last]);
    let polyline = PhPath::from_polyline(&points[first..=last], Closure::Open).unwrap();
    let dense =
        |path: &PlanarPath| path.every(0.002).unwrap().map(|s| s.position).collect::<Vec<_>>();
    assert!(walk_together(&dense(&part.unwrap()), &dense(&polyline), 0.072));
}

#[test]
fn a_seam_bends_no_more_than_the_track_does() {
    let (crest, ring) = (12.0 * (200.0_f64 / 4000.0).powi(2), 1.0 / 4000.0);
    let smoothed = Smoothing::within(0.5).closure(Closure::Closed).polyline(&wavy_ring(false));
    let peak = smoothed.unwrap().path.peak_curvature().curvature;
    assert!(peak < 1.2 * (crest + ring), "{peak}");
}
