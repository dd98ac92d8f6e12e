//! Rational camera motions through a list of poses.

use std::f64::consts::TAU;

use ph_bezier::Coefficient;
use ph_bezier::internal::check_count;
use ph_frames::CameraMotion;

use super::in_piece;
use crate::{CameraPose, DVec3, Error, Frame};

/// The number of bearings, and of rolls, that are tried for an added pose.
const TRIALS: u32 = 8;

/// A G1 camera motion through given poses, which always faces a target and never rolls (Farouki,
/// Giannelli and Sestini, section 9 of their paper on rational camera motions).
///
/// Each piece sets off in the direction in which the last arrived. Often no single motion can, and
/// the piece then passes through an added pose. The speed jumps where motions meet.
///
/// ```
/// use ph_motion::{CameraChain, CameraPose, DVec3};
///
/// let at = |position: [f64; 3]| CameraPose::looking_at(position, DVec3::ZERO, DVec3::Z);
/// let poses = [at([3.0, 0.0, 0.0])?, at([0.0, 2.0, 1.0])?, at([-2.0, 0.0, 2.0])?];
/// let chain = CameraChain::through(&poses, DVec3::ZERO, DVec3::Y)?;
/// assert!(chain.pose(1.0).up().distance(poses[1].up()) < 1e-9);
/// println!("pieces with an added pose: {:?}", chain.subdivided());
/// # Ok::<(), ph_motion::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct CameraChain {
    pieces: Vec<CameraPiece>,
}

/// The motion from one given pose to the next.
#[derive(Clone, Debug, PartialEq)]
pub struct CameraPiece {
    motions: Vec<CameraMotion>,
}

impl CameraChain {
    /// The chain through `poses` that sets off along `start_direction`.
    ///
    /// # Errors
    ///
    /// If there are fewer than two poses, one repeats the position of the last, is at the target or
    /// does not look at it, or the direction is zero or along the line of sight.
    pub fn through(
        poses: &[CameraPose],
        target: impl Into<DVec3>,
        start_direction: impl Into<DVec3>,
    ) -> Result<Self, Error> {
        check_count("poses", poses.len(), 2, usize::MAX)?;
        let (target, mut heading) = (target.into(), start_direction.into());
        let mut pieces = Vec::with_capacity(poses.len() - 1);
        let mut reached = poses[0].directed_frame();
        for (index, pair) in poses.windows(2).enumerate() {
            // The sign of the frame that arrives is carried on, so that quaternions never flip.
            let frame = pair[0].directed_frame().with_sign_of(reached);
            let (from, to) = (CameraPose::from_directed(pair[0].position(), frame), pair[1]);
            if from.position() == to.position() {
                return Err(Error::RepeatedPose { index: index + 1 });
            }
            let direct = match CameraMotion::between(from, to, target, heading) {
                Err(ph_frames::Error::SameSight { .. }) => None,
                found => found.map_err(in_piece(index))?.into_iter().next(),
            };
            let motions = direct
                .map(|motion| vec![motion])
                .or_else(|| subdivide(from, to, target, heading))
                .ok_or(Error::NoMotion { index })?;
            let last = &motions[motions.len() - 1];
            (heading, reached) = (last.derivative(1.0), last.frame(1.0));
            pieces.push(CameraPiece { motions });
        }
        Ok(Self { pieces })
    }

    /// One piece for each pair of neighbouring poses.
    pub fn pieces(&self) -> &[CameraPiece] {
        &self.pieces
    }

    /// The indices of the pieces that pass through an added pose.
    pub fn subdivided(&self) -> Vec<usize> {
        (0..self.pieces.len()).filter(|&k| self.pieces[k].motions.len() > 1).collect()
    }

    /// The camera at parameter `t`, which is `k` at pose `k` and is clamped to the chain.
    pub fn pose(&self, t: f64) -> CameraPose {
        let (piece, t) = select(&self.pieces, t);
        let (motion, t) = select(&piece.motions, t * piece.motions.len() as f64);
        motion.camera_pose(t)
    }
}

impl CameraPiece {
    /// One motion, or two that meet at an added pose.
    pub fn motions(&self) -> &[CameraMotion] {
        &self.motions
    }
}

/// The item that covers `t`, and the parameter within it.
fn select<T>(items: &[T], t: f64) -> (&T, f64) {
    let index = (t as usize).min(items.len() - 1);
    (&items[index], t - index as f64)
}

/// The two motions with the shortest track, among those through poses on rings about the middle.
fn subdivide(
    from: CameraPose,
    to: CameraPose,
    target: DVec3,
    heading: DVec3,
) -> Option<Vec<CameraMotion>> {
    let (first, last) = (from.directed_frame(), to.directed_frame());
    let middle = (first.tangent() + last.tangent()).try_normalize().unwrap_or(first.normal());
    let axes = Frame::level(middle).ok()?;
    let axes = axes.with_normal(heading).unwrap_or(axes);
    let axes = |bearing: f64| axes.turned(bearing).normal();
    let [near, far] = [from, to].map(|pose| (pose.position() - target).magnitude());
    // A camera that never rolls turns its picture by the area that it goes round.
    let gap = first.tangent().distance(last.tangent());
    let size = gap.max(first.twist_to(last).abs().sqrt()).max(1e-3);
    let through = |sight: DVec3, roll: f64| {
        let position = target + sight.normalize() * (near.sqrt() * far.sqrt());
        let level = CameraPose::looking_at(position, target, from.up()).ok()?.directed_frame();
        let added = CameraPose::from_directed(position, level.turned(roll));
        let lead = CameraMotion::between(from, added, target, heading).ok()?.into_iter().next()?;
        let added = CameraPose::from_directed(position, lead.frame(1.0));
        let rest = CameraMotion::between(added, to, target, lead.derivative(1.0)).ok()?;
        Some(vec![lead, rest.into_iter().next()?])
    };
    let turns = || (0..TRIALS).map(|k| TAU * f64::from(k) / f64::from(TRIALS));
    let sights = [0.2, 0.7]
        .into_iter()
        .flat_map(|ring| turns().map(move |b| middle + axes(b) * ring * size));
    let candidates = sights.flat_map(|sight| turns().filter_map(move |roll| through(sight, roll)));
    let scored = candidates.map(|motions| (motions.iter().map(track_length).sum::<f64>(), motions));
    scored.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, motions)| motions)
}

/// About how far the line of sight swings.
fn track_length(motion: &CameraMotion) -> f64 {
    let sight = |k: u32| motion.frame(f64::from(k) / 16.0).tangent();
    (0..16).map(|k| sight(k).distance(sight(k + 1))).sum()
}
