//! Small inputs that break curve software.

use std::f64::consts::{PI, TAU};

use crate::*;

fn assert_length<P: Preimage>(path: &PhPath<P>, length: f64, within: f64) {
    assert!((path.length() / length - 1.0).abs() <= within, "{} against {length}", path.length());
}

fn assert_constant_frame(path: &SpatialPath) {
    let frames = path.rotation_minimizing_frames();
    assert!(
        frames
            .evenly(20)
            .all(|pose| pose.frame.rotation().abs_diff_eq(frames.frame_at(0.0).rotation(), 1e-13))
    );
}

#[test]
fn repeated_points_are_merged_and_reported() {
    let mut points = load::<DVec2>("repeated-points");
    let fit = SplineOptions::new().fit(&points).unwrap();
    assert_eq!(fit.merged.len(), 4);
    assert!(fit.merged.iter().all(|&index| points[index] == points[index - 1]));
    points.dedup();
    assert_eq!(fit.path, interpolate(&points).unwrap());
}

#[test]
fn unusable_points_are_named() {
    assert_eq!(
        interpolate(&load::<DVec2>("one-distinct-point")),
        Err(Error::TooFewPoints { given: 3, distinct: 1 })
    );
    assert!(matches!(
        interpolate(&load::<DVec2>("not-a-number")),
        Err(Error::Argument(InvalidArgument { name: "point", index: Some(2), .. }))
    ));
}

#[test]
fn two_points_give_a_line() {
    let path = interpolate(&load::<DVec3>("two-points")).unwrap();
    assert_length(&path, 13.0, 1e-14);
    assert!(path.point_at(6.5).distance(DVec3::new(2.5, 4.0, 9.0)) < 1e-13);
    assert_constant_frame(&path);
}

#[test]
fn collinear_points_stay_on_their_line() {
    let path = interpolate(&load::<DVec2>("collinear-uneven")).unwrap();
    assert_length(&path, 100.0, 1e-14);
    for sample in path.evenly(333) {
        assert!(
            sample.position.distance(DVec2::new(0.6, 0.8) * sample.distance) < 1e-12
                && sample.curvature.abs() < 1e-12
        );
    }
}

#[test]
fn a_step_that_divides_the_length_gives_the_end_once() {
    let path = interpolate(&load::<DVec2>("step-count")).unwrap();
    let samples: Vec<_> = path.every(0.1).unwrap().collect();
    assert_eq!((samples.len(), samples[7].position), (8, DVec2::new(0.7, 0.0)));
}

#[test]
fn uneven_keyframes_do_not_overshoot() {
    let path = interpolate(&load::<DVec3>("uneven-keyframes")).unwrap();
    assert_length(&path, 134.646921, 0.03);
    for sample in path.evenly(101) {
        let location = path.locate(sample.distance);
        assert!(
            path.segment(location.segment).unwrap().point(location.t).distance(sample.position)
                < 1e-11
        );
        assert!((distance_by_quadrature(&path, location) - sample.distance).abs() < 1e-9);
    }
}

#[test]
fn straight_down_has_one_frame() {
    let path = interpolate(&load::<DVec3>("straight-down")).unwrap();
    assert_length(&path, 9.0, 1e-14);
    assert!(path.tangent_at(4.0).distance(DVec3::NEG_Y) < 1e-14);
    assert_constant_frame(&path);
    assert!(path.rotation_minimizing_frames().with_start_normal(DVec3::Y).is_err());
}

#[test]
fn a_tilted_s_bend_keeps_its_plane() {
    let (path, normal) =
        (interpolate(&load::<DVec3>("tilted-s-bend")).unwrap(), DVec3::new(-1.0, -2.0, 2.0) / 3.0);
    for pose in path.rotation_minimizing_frames().with_start_normal(normal).unwrap().evenly(200) {
        assert!((pose.position - path.start()).dot(normal).abs() < 1e-12);
        assert!(pose.frame.normal().distance(normal) < 1e-12);
    }
}

#[test]
fn the_frame_of_a_helix_turns_against_its_torsion() {
    let path = interpolate(&load::<DVec3>("helix")).unwrap();
    assert_length(&path, 30.0 * PI, 1e-3);
    let frames = path.rotation_minimizing_frames();
    let bank = |pose: Pose| {
        pose.frame.with_normal(-pose.position.with_z(0.0)).unwrap().twist_to(pose.frame)
    };
    let banks: Vec<f64> = frames.evenly(200).map(bank).collect();
    let turn: f64 =
        banks.windows(2).map(|pair| (pair[1] - pair[0] + PI).rem_euclid(TAU) - PI).sum();
    assert!((turn / (-3.6 * PI) - 1.0).abs() < 0.01, "{turn}");
}

#[test]
fn the_closed_frame_of_a_trefoil_meets_itself() {
    let path = interpolate_closed(&load::<DVec3>("closed-trefoil")).unwrap();
    assert_length(&path, 42.346, 1e-3);
    let (open, closed) = (path.rotation_minimizing_frames(), path.closed_frames().unwrap());
    let leftover = open.frame_at(0.0).twist_to(open.frame_at(path.length()));
    assert!((leftover + 1.458).abs() < 0.01);
    for (untwisted, twisted) in open.evenly(50).zip(closed.evenly(50)) {
        assert!(
            (untwisted.frame.twist_to(twisted.frame) + leftover * twisted.distance / path.length())
                .abs()
                < 1e-12
        );
    }
    assert!(
        closed.frame_at(path.length()).normal().distance(closed.frame_at(0.0).normal()) < 1e-12
    );
}

#[test]
fn a_repeated_end_leaves_no_sliver() {
    let path = interpolate_closed(&load::<DVec2>("closed-repeated-end")).unwrap();
    assert_eq!(path.segment_count(), 16);
    assert_length(&path, 10.0 * PI, 1e-3);
    let (start, end) = (path.sample_at(0.0), path.sample_at(path.length()));
    assert!(start.tangent.distance(end.tangent) + (start.curvature - end.curvature).abs() < 1e-13);
}

#[test]
fn a_figure_eight_has_no_small_loops() {
    let path = interpolate_closed(&load::<DVec2>("figure-eight")).unwrap();
    assert_length(&path, 36.583, 1e-3);
    assert!([0.25, 0.75].iter().all(|share| path.point_at(share * path.length()).length() < 1e-5));
}

#[test]
fn out_and_back_is_not_taken_for_a_loop() {
    let points = load::<DVec2>("out-and-back");
    let path = interpolate(&points).unwrap();
    assert!(!path.is_closed() && path.vertices() == points);
    assert!(path.evenly(100).all(|sample| sample.curvature.is_finite()));
    let flat = interpolate(&points).unwrap();
    let lifted = interpolate(&load::<DVec3>("out-and-back")).unwrap();
    assert!(
        flat.evenly(50).zip(lifted.evenly(50)).all(|(a, b)| a
            .position
            .extend(0.0)
            .distance(b.position)
            < 1e-12)
    );
}

#[test]
fn far_from_the_origin_the_curve_is_the_same() {
    let (points, origin) = (load::<DVec2>("far-from-origin"), DVec2::new(600_000.0, 5_300_000.0));
    let near: Vec<DVec2> = points.iter().map(|&point| point - origin).collect();
    let (far, near) = (interpolate(&points).unwrap(), interpolate(&near).unwrap());
    assert!(
        far.evenly(99)
            .zip(near.evenly(99))
            .all(|(a, b)| (a.position - origin).distance(b.position) < 1e-8)
    );
}
