//! Poses and ticks along a path in space.

use std::rc::Rc;

use ph_bezier::{Bezier, DVec2, DVec3};
use ph_motion::{Limits, Trajectory};
use ph_spline::{Pose, SpatialPath};

use super::frames::Axes;
use super::sampling::{Density, SPARSE, along_cubics};
use crate::baselines::{ACCURACY, CubicSpline, Kurbo, Marching, SLACK};
use crate::oracle::{Oracle, Placed, even_distances, greatest, places, pose_errors};
use crate::workloads::{Random, track};
use crate::{Comparison, Side};

/// The error allowed in a normal that is reflected from sample to sample, in radians. At four
/// samples a segment the method is no better, so this only shows that it does the same job.
const REFLECTION_LIMIT: f64 = 0.05;

/// The planar track, raised by a wave.
fn raised_track(segments: usize) -> Vec<DVec3> {
    let points = track::<DVec2>(segments + 1).into_iter().enumerate();
    points.map(|(k, point)| point.extend((0.7 * k as f64).sin())).collect()
}

fn raised_path(segments: usize) -> SpatialPath {
    ph_spline::interpolate(&raised_track(segments)).expect("the track has a spline")
}

fn oracles(path: &SpatialPath) -> Vec<Oracle<DVec3>> {
    path.segments().map(|curve| Oracle::of_ph(&curve)).collect()
}

/// The greatest error in a position or a normal, for poses at increasing distances from 0.
fn error(chain: &[Oracle<DVec3>], distances: &[f64], poses: &[Pose]) -> f64 {
    let placed = |pose: &Pose| Placed { position: pose.position, normal: pose.frame.normal() };
    let errors = pose_errors(chain, distances, &poses.iter().map(placed).collect::<Vec<_>>());
    greatest([errors.position, errors.normal])
}

/// Even poses from the iterator, which keeps to one thread. Setting up the frames is timed too.
fn even_poses(density: Density) -> Side {
    let path = raised_path(density.segments);
    let chain = oracles(&path);
    Side::new(
        vec![Pose::default(); density.items()],
        move |poses| {
            let frames = path.rotation_minimizing_frames();
            let even = frames.evenly(poses.len());
            poses.iter_mut().zip(even).for_each(|(slot, pose)| *slot = pose);
        },
        move |poses| error(&chain, &even_distances(&chain, poses.len()), poses),
        ACCURACY,
    )
}

/// Even poses, with kurbo's even points as a yardstick.
pub fn even(density: Density) -> Comparison {
    let baseline = along_cubics::<Kurbo>(density);
    Comparison { items: density.items(), ours: even_poses(density), baseline }
}

/// Even poses, against a cubic spline that is marched along, with frames by double reflection.
pub fn even_against_marching(density: Density) -> Comparison {
    let spline = CubicSpline::new(&raised_track(density.segments));
    let cubics = (0..density.segments).map(|index| spline.segment(index));
    let oracle = |cubic| Oracle::new(Bezier::new(cubic).expect("the control points are finite"));
    let chain: Vec<Oracle<DVec3>> = cubics.clone().map(oracle).collect();
    let marchers: Vec<Marching<DVec3>> =
        cubics.zip(&chain).map(|(cubic, oracle)| Marching::of(cubic, oracle.length())).collect();
    let length = chain.iter().map(Oracle::length).sum();
    let baseline = Side::new(
        vec![Placed::default(); density.items()],
        move |poses| march_and_reflect(&marchers, length, poses),
        move |poses| {
            let errors = pose_errors(&chain, &even_distances(&chain, poses.len()), poses);
            // The column shows the normals' error. Points that are out of place fail the row.
            if errors.position <= SLACK * ACCURACY { errors.normal } else { f64::INFINITY }
        },
        REFLECTION_LIMIT,
    );
    Comparison { items: density.items(), ours: even_poses(density), baseline }
}

fn march_and_reflect(marchers: &[Marching<DVec3>], length: f64, poses: &mut [Placed]) {
    let step = length / (poses.len() - 1) as f64;
    let (mut next, mut start, mut last) = (0, 0.0, None::<(DVec3, Axes)>);
    for (index, marcher) in marchers.iter().enumerate() {
        let end = start + marcher.length;
        let stop =
            if index + 1 == marchers.len() { poses.len() } else { (end / step) as usize + 1 };
        marcher.walk(next as f64 * step - start, step, &mut poses[next..stop], |t| {
            let (position, tangent) = (marcher.point(t), marcher.velocity(t).normalize());
            let axes = match last {
                Some((point, axes)) => axes.reflected(position - point, tangent),
                None => Axes { tangent, normal: tangent.any_orthonormal_vector() },
            };
            last = Some((position, axes));
            Placed { position, normal: axes.normal }
        });
        (next, start) = (stop, end);
    }
}

/// Single poses at random distances, with the frames set up beforehand.
pub fn at_random() -> Comparison {
    // The frames borrow their path, and a side must own all that it uses.
    let path = &*Box::leak(Box::new(raised_path(SPARSE.segments)));
    let (frames, mut random) = (path.rotation_minimizing_frames(), Random::new(5));
    let others = (1..SPARSE.items()).map(|_| random.uniform(0.0..path.length()));
    let distances: Rc<[f64]> = [0.0].into_iter().chain(others).collect();
    let asked = distances.clone();
    let ours = Side::new(
        vec![Pose::default(); SPARSE.items()],
        move |poses| poses.iter_mut().zip(&*asked).for_each(|(slot, &s)| *slot = frames.pose_at(s)),
        move |poses| {
            let mut pairs: Vec<(f64, Pose)> =
                distances.iter().copied().zip(poses.clone()).collect();
            pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
            let (distances, poses): (Vec<f64>, Vec<Pose>) = pairs.into_iter().unzip();
            error(&oracles(path), &distances, &poses)
        },
        ACCURACY,
    );
    Comparison { items: SPARSE.items(), ours, baseline: along_cubics::<Kurbo>(SPARSE) }
}

/// The states of a planned trajectory at a fixed period, about four a segment.
pub fn ticks() -> Comparison {
    let path = raised_path(SPARSE.segments);
    let chain = oracles(&path);
    let trajectory = Trajectory::new(path, Limits::new(2.0, 4.0)).expect("the limits are valid");
    let period = trajectory.duration() / (SPARSE.items() - 1) as f64;
    let ours = Side::new(
        Vec::with_capacity(SPARSE.items()),
        move |states| {
            states.clear();
            states.extend(trajectory.every(period).expect("the period is valid"));
        },
        move |states| {
            let distances: Vec<f64> = states.iter().map(|state| state.distance).collect();
            let errors = places(&chain, &distances)
                .zip(states)
                .map(|(place, state)| chain[place.segment].point(place.t).distance(state.position));
            // Rounding of the period may add one tick.
            let miscount = states.len().abs_diff(SPARSE.items()).saturating_sub(1);
            greatest(errors.chain([miscount as f64]))
        },
        ACCURACY,
    );
    Comparison { items: SPARSE.items(), ours, baseline: along_cubics::<Kurbo>(SPARSE) }
}
