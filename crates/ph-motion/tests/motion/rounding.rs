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
