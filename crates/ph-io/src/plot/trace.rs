//! Sampling paths and motions densely enough to draw them.

use std::f64::consts::PI;

use ph_spline::Coefficient;

use crate::{DVec2, DVec3, PhPath, PlanarPath, Preimage, State, Trajectory, Vector};

/// About how many samples a line gets when it has few segments.
const SAMPLES: usize = 4000;
/// The greatest angle, in radians, that one side of an offset's arc spans.
const ARC_STEP: f64 = 0.05;

/// A point of a path, and the curvature vector there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Tooth {
    pub root: DVec3,
    pub bend: DVec3,
}

pub(super) fn outline<P: Preimage>(path: &PhPath<P>) -> Vec<DVec3> {
    let bounds = path.bounds();
    // The tolerance is refused only where rounding hides all that lies between the vertices.
    let points = path.polyline(5e-5 * (bounds.max - bounds.min).magnitude());
    points.as_deref().unwrap_or(path.vertices()).iter().map(|point| point.to_spatial()).collect()
}

pub(super) fn curvatures<P: Preimage>(path: &PhPath<P>) -> Vec<DVec2> {
    let mut points: Vec<DVec2> =
        stations(path).map(|s| DVec2::new(s, path.curvature_at(s))).collect();
    let peak = path.peak_curvature();
    let index = points.partition_point(|point| point.x < peak.distance);
    let signed = path.view(peak.location.segment).curvature(peak.location.t);
    points.insert(index, DVec2::new(peak.distance, signed));
    points
}

pub(super) fn comb<P: Preimage>(path: &PhPath<P>) -> Vec<Tooth> {
    const COUNT: usize = 1201;
    let frames = path.frenet_frames();
    let teeth = path.evenly(COUNT).zip(frames.evenly(COUNT)).map(|(sample, pose)| Tooth {
        root: pose.position,
        bend: pose.frame.normal() * sample.curvature,
    });
    teeth.filter(|tooth| tooth.bend.is_finite()).collect()
}

pub(super) fn offset(path: &PlanarPath, distance: f64) -> Vec<DVec3> {
    let mut points = Vec::new();
    let mut before = path.tangent_at(0.0);
    for sample in stations(path).chain(path.is_closed().then_some(0.0)).map(|s| path.sample_at(s)) {
        // Where the tangent jumps, the offset swings round the corner, and round a reversal's tip.
        let turn = before.perp_dot(sample.tangent).atan2(before.dot(sample.tangent));
        let turn = if turn.abs() > PI - 1e-9 { -PI.copysign(distance) } else { turn };
        let sides = if path.segment_count() > SAMPLES { 0.0 } else { turn.abs() / ARC_STEP };
        points.extend((0..=sides as usize).rev().map(|side| {
            let back = DVec2::from_angle(-ARC_STEP.copysign(turn) * side as f64);
            (sample.position + back.rotate(sample.tangent).perp() * distance).to_spatial()
        }));
        before = sample.tangent;
    }
    points
}

pub(super) fn states<P: Preimage>(trajectory: &Trajectory<P>) -> Vec<State<P::Vector>> {
    let steps = (8 * trajectory.path().segment_count()).clamp(SAMPLES, 1 << 20);
    let time = |step: usize| trajectory.duration() * (step as f64 / steps as f64);
    (0..=steps).map(|step| trajectory.state(time(step))).collect()
}

/// Distances within every segment, however short, and just inside its ends so that jumps show.
fn stations<P: Preimage>(path: &PhPath<P>) -> impl Iterator<Item = f64> {
    let least = (8 * SAMPLES / path.segment_count()).clamp(1, 64);
    path.distances().windows(2).flat_map(move |ends| {
        let length = ends[1] - ends[0];
        let steps = least.max((length / path.length() * SAMPLES as f64) as usize);
        let share = move |step: usize| (step as f64 / steps as f64).clamp(1e-7, 1.0 - 1e-7);
        (0..=steps).map(move |step| ends[0] + length * share(step))
    })
}
