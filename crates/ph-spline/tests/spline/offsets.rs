use std::f64::consts::{PI, TAU};

use crate::*;

fn dense(nurbs: &Nurbs<DVec2>) -> Vec<DVec2> {
    let end = nurbs.knots()[nurbs.knots().len() - 1];
    (0..=4000).map(|k| evaluate(nurbs, end * f64::from(k) / 4000.0)).collect()
}

/// The converted offset is smooth, as long as the exact one, and beside the path throughout.
fn assert_follows(offset: &PathOffset<'_>, tolerance: f64) {
    let (path, beside) = (offset.path(), offset.to_path(tolerance).unwrap());
    assert!(
        (beside.length() - offset.length()).abs() < 10.0 * tolerance * path.segment_count() as f64
    );
    assert_eq!(beside.closure(), path.closure());
    assert!(
        (0..beside.segment_count())
            .filter_map(|k| beside.continuity(k))
            .all(|join| !join.is_corner())
    );
    let locator = beside.locator();
    for sample in path.evenly(40) {
        assert!(
            locator.nearest(offset.point_beside(sample.distance)).unwrap().separation <= tolerance
        );
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn an_offset_short_of_the_tightest_bend_becomes_a_path(points in stroll::<DVec2>(3..6), closure in closure(), share in -0.95..0.95) {
        let path = fit(&points, closure);
        let distance = share / path.peak_curvature().curvature.max(1.0);
        assert_follows(&path.offset(distance).unwrap(), 1e-6);
    }

    #[test]
    fn the_offset_keeps_its_distance_and_the_parameter(points in walk::<DVec2>(2..8), closure in closure(), distance in -1.0..1.0) {
        let path = fit(&points, closure);
        let offset = path.offset(distance).unwrap();
        let (exact, positive) = (offset.to_nurbs().unwrap(), offset.to_positive_nurbs().unwrap());
        prop_assert!(positive.weights().iter().all(|&weight| weight > 0.0));
        prop_assert_eq!(exact.weights().len(), 8 * path.segment_count() + 2);
        let mut start = 0.0;
        for (curve, span) in path.segments().zip(path.spans()) {
            for (nurbs, t) in [(&exact, 0.1), (&exact, 0.6), (&positive, 0.4)] {
                let expected = curve.point(t) + curve.tangent(t).perp() * distance;
                prop_assert!(evaluate(nurbs, start + t * span).distance(expected) < 1e-10 * (1.0 + path.length()));
            }
            start += span;
        }
        prop_assert!(offset.cusps().iter().all(|&s| (path.curvature_at(s) * distance - 1.0).abs() < 1e-6));
        let slack: Vec<f64> = path.evenly(500).map(|sample| 1.0 - sample.curvature * distance).collect();
        prop_assert!(slack.windows(2).filter(|pair| pair[0] * pair[1] < 0.0).count() <= offset.cusps().len());
    }
}

#[test]
fn a_tight_parabola_has_two_cusps_on_its_inside() {
    let path = interpolate(&load::<DVec2>("tight-offset")).unwrap();
    assert!((path.length() / 9.2936 - 1.0).abs() < 1e-3);
    let turning = path.tangent_at(0.0).angle_to(path.tangent_at(path.length()));
    for distance in [0.25, -1.0, -50.0] {
        let offset = path.offset(distance).unwrap();
        assert!(
            offset.cusps().is_empty()
                && (offset.length() - (path.length() - distance * turning)).abs() < 1e-12
        );
    }
    let over: Vec<f64> =
        path.offset(1.0).unwrap().cusps().iter().map(|&s| path.point_at(s).x).collect();
    assert!(
        over.len() == 2 && (over[0] + 0.383).abs() < 0.02 && (over[1] - 0.383).abs() < 0.02,
        "{over:?}"
    );
}

#[test]
fn arcs_close_the_gaps_at_corners() {
    let square = PhPath::from_polyline(
        &[[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0], [0.0, 0.0]],
        Closure::Closed,
    )
    .unwrap();
    let hairpin =
        PhPath::from_polyline(&[[0.0, 0.0], [5.0, 0.0], [0.0, 0.0]], Closure::Open).unwrap();
    for (path, distance, arcs) in [(&square, -0.5, TAU), (&hairpin, 0.5, PI), (&hairpin, -0.5, PI)]
    {
        let offset = path.offset(distance).unwrap();
        assert_follows(&offset, 1e-7);
        let points = dense(&offset.to_nurbs().unwrap());
        assert!(
            offset.cusps().is_empty()
                && (offset.length() - path.length() - 0.5 * arcs).abs() < 1e-13
        );
        assert!(
            points
                .iter()
                .all(|&point| (path.nearest(point).unwrap().separation - 0.5).abs() < 1e-13)
        );
        assert!(
            (points.windows(2).map(|pair| pair[0].distance(pair[1])).sum::<f64>()
                - offset.length())
            .abs()
                < 1e-4
        );
    }
    assert_eq!(
        square.offset(0.5).unwrap().to_path(1e-6),
        Err(Error::OffsetTooWide { distance: 0.0 })
    );
    assert_eq!(square.offset(0.5).unwrap().cusps(), [0.0, 4.0, 8.0, 12.0]);
    assert!(square.offset(f64::NAN).is_err());
}

#[test]
fn an_offset_far_from_the_origin_stays_smooth() {
    let corners = [[0.0, 0.0], [0.3, 0.1], [0.4, 0.5], [-0.1, 0.3]].map(|c| DVec2::from(c) + 4e7);
    let outline = PhPath::from_polyline(&corners, Closure::Closed).unwrap();
    assert_follows(&outline.offset(-0.2).unwrap(), 1e-5);
}

#[test]
fn an_offset_past_the_centre_of_an_arc_is_refused() {
    let arc = Conversion::within(1e-9).arc([0.0, 0.0], [1.0, 0.0], 2.0).unwrap().path;
    let offset = arc.offset(1.5).unwrap();
    assert!(offset.cusps().is_empty());
    assert_eq!(offset.to_path(1e-6), Err(Error::OffsetTooWide { distance: 0.0 }));
}

#[test]
fn an_offset_past_every_centre_of_curvature_is_inside_out() {
    let at = |k: u32| DVec2::from_angle(std::f64::consts::TAU * f64::from(k) / 12.0) * 2.5;
    let points: Vec<_> = (0..12).map(at).collect();
    for path in [fit(&points, Closure::Closed), fit(&points[..7], Closure::Open)] {
        for (distance, expected) in [(3.5, true), (2.5, false), (2.0, false), (-3.5, false)] {
            assert_eq!(path.offset(distance).unwrap().is_inside_out(), expected);
            assert_eq!(path.reversed().offset(-distance).unwrap().is_inside_out(), expected);
        }
    }
}
