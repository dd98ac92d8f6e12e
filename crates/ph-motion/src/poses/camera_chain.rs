//! Camera motions through a list of poses.

use std::fmt::Debug;
use std::iter::FusedIterator;

use ph_bezier::Coefficient;
use ph_frames::CameraMotion;
use ph_numerics::{check_count, check_direction, check_finite, check_positive};
use ph_spline::internal::step_count;

use super::in_piece;
use super::odometer::Odometer;
use super::rolling::Rolling;
use super::trials::{swings, turns};
use crate::{CameraPose, CameraSample, DVec3, Error, Frame};

/// A G1 camera motion through given poses, which always faces a target (Farouki, Giannelli and
/// Sestini, section 9 of their paper on rational camera motions).
///
/// Each piece sets off in the direction in which the last arrived. Where it can, it is one rational
/// motion that never rolls, that is, never turns about its line of sight. Often there is none, and
/// the two constructors differ in what they do then. In the parameter, the speed jumps where
/// motions meet; [`evenly`](Self::evenly) and [`every`](Self::every) travel at constant speed.
///
/// The horizon is level only at poses that are. To keep it level all the way, fit a path through
/// the positions and use [`CameraPath::upright`](crate::CameraPath::upright).
///
/// ```
/// use ph_motion::{CameraChain, CameraPose, DVec3};
///
/// let at = |position: [f64; 3]| CameraPose::looking_at(position, DVec3::ZERO, DVec3::Z);
/// let poses = [at([3.0, 0.0, 0.0])?, at([0.0, 2.0, 1.0])?, at([-2.0, 0.0, 2.0])?];
/// let chain = CameraChain::through(&poses, DVec3::ZERO, DVec3::Y)?;
/// assert!(chain.camera_pose(1.0).up().distance(poses[1].up()) < 1e-9);
/// println!("pieces with an added pose: {:?}", chain.subdivided());
/// # Ok::<(), ph_motion::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct CameraChain {
    pieces: Vec<CameraPiece>,
    odometer: Odometer,
}

/// The motion from one given pose to the next.
#[derive(Clone, Debug, PartialEq)]
pub struct CameraPiece {
    kind: Kind,
}

#[derive(Clone, Debug, PartialEq)]
enum Kind {
    Rational(Vec<CameraMotion>),
    Rolling(Box<Rolling>),
}

/// A search for two rational motions that join two poses, given the target and the first heading.
type Detour = fn(CameraPose, CameraPose, DVec3, DVec3) -> Option<Vec<CameraMotion>>;

impl CameraChain {
    /// The chain through `poses` that sets off along `start_direction`, and avoids rolling.
    ///
    /// A piece with no single rational motion makes a detour through an added pose; see
    /// [`subdivided`](Self::subdivided). Only if that fails too, as when it sets off along its line
    /// of sight, does it roll; see [`fallbacks`](Self::fallbacks).
    ///
    /// # Errors
    ///
    /// If there are fewer than two poses, one repeats the position of the last, is at the target or
    /// does not look at it, the target is not finite, or the direction is zero or not finite.
    pub fn through(
        poses: &[CameraPose],
        target: impl Into<DVec3>,
        start_direction: impl Into<DVec3>,
    ) -> Result<Self, Error> {
        Self::build(poses, target.into(), start_direction.into(), subdivide)
    }

    /// The chain that adds no pose. A piece with no single rational motion takes a short way, and
    /// rolls as little and as evenly as its ends allow; see [`fallbacks`](Self::fallbacks).
    ///
    /// # Errors
    ///
    /// As for [`through`](Self::through).
    pub fn without_added_poses(
        poses: &[CameraPose],
        target: impl Into<DVec3>,
        start_direction: impl Into<DVec3>,
    ) -> Result<Self, Error> {
        Self::build(poses, target.into(), start_direction.into(), |_, _, _, _| None)
    }

    fn build(
        poses: &[CameraPose],
        target: DVec3,
        start_direction: DVec3,
        detour: Detour,
    ) -> Result<Self, Error> {
        check_count("poses", poses.len(), 2, usize::MAX)?;
        let target = check_finite("target", target)?;
        let mut heading = check_direction("start direction", start_direction)?;
        let (mut pieces, mut reached) = (Vec::with_capacity(poses.len() - 1), poses[0]);
        for (index, pair) in poses.windows(2).enumerate() {
            // The sign of the pose that arrives is carried on, so that quaternions never flip.
            let (from, to) = (pair[0].with_sign_of(reached), pair[1]);
            if from.position() == to.position() {
                return Err(Error::RepeatedPose { index: index + 1 });
            }
            let direct = match CameraMotion::between(from, to, target, heading) {
                Err(ph_frames::Error::SameSight { .. } | ph_frames::Error::AlongSight { .. }) => {
                    None
                }
                found => found.map_err(in_piece(index))?.into_iter().next(),
            };
            let motions = direct.map(|one| vec![one]).or_else(|| detour(from, to, target, heading));
            let (leaving, kind) = match motions {
                Some(motions) => {
                    (motions[motions.len() - 1].derivative(1.0), Kind::Rational(motions))
                }
                None => {
                    let motion =
                        Rolling::new(from, to, target, heading).map_err(in_piece(index))?;
                    (motion.heading(1.0), Kind::Rolling(Box::new(motion)))
                }
            };
            let piece = CameraPiece { kind };
            (heading, reached) = (leaving.unit().unwrap_or(heading), piece.camera_pose(1.0));
            pieces.push(piece);
        }
        let odometer = Odometer::new(pieces.len(), |t| speed(&pieces, t));
        Ok(Self { pieces, odometer })
    }

    /// One piece for each pair of neighbouring poses.
    pub fn pieces(&self) -> &[CameraPiece] {
        &self.pieces
    }

    /// The indices of the pieces that pass through an added pose.
    pub fn subdivided(&self) -> Vec<usize> {
        (0..self.pieces.len()).filter(|&k| self.pieces[k].motions().len() > 1).collect()
    }

    /// The indices of the pieces that fell back on a minimal twist, and so may roll.
    pub fn fallbacks(&self) -> Vec<usize> {
        (0..self.pieces.len()).filter(|&k| self.pieces[k].motions().is_empty()).collect()
    }

    /// The camera at parameter `t`, which is `k` at pose `k` and is clamped to the chain. Its
    /// quaternion changes continuously.
    pub fn camera_pose(&self, t: f64) -> CameraPose {
        let (piece, t) = select(&self.pieces, t);
        piece.camera_pose(t)
    }

    /// The length of the camera's track. It is found by quadrature, to about twelve digits.
    pub fn length(&self) -> f64 {
        self.odometer.length()
    }

    /// The parameter at distance `s` along the track, which is clamped to it.
    pub fn parameter_at(&self, s: f64) -> f64 {
        self.odometer.parameter_at(s, |t| speed(&self.pieces, t))
    }

    /// The camera at distance `s` along the track, which is clamped to it.
    pub fn camera_pose_at(&self, s: f64) -> CameraPose {
        self.camera_pose(self.parameter_at(s))
    }

    /// `count` cameras at equal distances, both ends included. A single one is the start.
    /// Neighbouring quaternions never flip sign.
    pub fn evenly(
        &self,
        count: usize,
    ) -> impl ExactSizeIterator<Item = CameraSample> + FusedIterator + Clone + Debug + '_ {
        self.samples(self.length() / (count.max(2) - 1) as f64, count)
    }

    /// Cameras `step` apart from the start, and a last one at the end, which may be nearer.
    /// Neighbouring quaternions never flip sign.
    ///
    /// # Errors
    ///
    /// If `step` is not positive and finite, or gives more than 1e15 samples.
    pub fn every(
        &self,
        step: f64,
    ) -> Result<
        impl ExactSizeIterator<Item = CameraSample> + FusedIterator + Clone + Debug + '_,
        Error,
    > {
        let length = self.length();
        let count = step_count(length, check_positive("step", step)?);
        Ok(self.samples(step, count.ok_or(ph_spline::Error::TooManySamples { step, length })?))
    }

    fn samples(
        &self,
        step: f64,
        count: usize,
    ) -> impl ExactSizeIterator<Item = CameraSample> + FusedIterator + Clone + Debug + '_ {
        let mut pose = self.camera_pose(0.0);
        (0..count).map(move |index| {
            let is_end = index > 0 && index + 1 == count;
            let distance = if is_end { self.length() } else { index as f64 * step };
            pose = self.camera_pose_at(distance).with_sign_of(pose);
            CameraSample { distance, pose }
        })
    }
}

impl CameraPiece {
    /// The camera at parameter `t`, which is clamped to `[0, 1]`.
    pub fn camera_pose(&self, t: f64) -> CameraPose {
        match &self.kind {
            Kind::Rational(motions) => {
                let (motion, t) = select(motions, t * motions.len() as f64);
                motion.camera_pose(t)
            }
            Kind::Rolling(motion) => motion.camera_pose(t),
        }
    }

    /// Its rational motions: one, two that meet at an added pose, or none on a fallback piece.
    pub fn motions(&self) -> &[CameraMotion] {
        match &self.kind {
            Kind::Rational(motions) => motions,
            Kind::Rolling(_) => &[],
        }
    }

    /// How far the camera turns about its own +Z, from -π to π radians. That is zero except on a
    /// fallback piece, where it grows evenly with the parameter.
    pub fn roll(&self) -> f64 {
        match &self.kind {
            Kind::Rational(_) => 0.0,
            Kind::Rolling(motion) => motion.roll,
        }
    }
}

/// The distance that the camera covers per unit of the chain's parameter.
fn speed(pieces: &[CameraPiece], t: f64) -> f64 {
    let (piece, t) = select(pieces, t);
    match &piece.kind {
        Kind::Rational(motions) => {
            let count = motions.len() as f64;
            let (motion, t) = select(motions, t * count);
            motion.derivative(t).magnitude() * count
        }
        Kind::Rolling(motion) => motion.speed(t),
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
    let sights = [0.2, 0.7]
        .into_iter()
        .flat_map(|ring| turns().map(move |b| middle + axes(b) * ring * size));
    let candidates = sights.flat_map(|sight| turns().filter_map(move |roll| through(sight, roll)));
    let track_length = |motion: &CameraMotion| swings(|t| motion.frame(t).tangent()).sum::<f64>();
    let scored = candidates.map(|motions| (motions.iter().map(track_length).sum::<f64>(), motions));
    scored.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, motions)| motions)
}
