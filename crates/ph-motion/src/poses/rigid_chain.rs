//! Rigid-body motions through a list of poses.

use std::fmt::Debug;
use std::iter::FusedIterator;

use ph_bezier::{Coefficient, Quaternion, SpatialCurve};
use ph_frames::{Measure, MinimalTwist, RationalFrame, Rmf, RrmfCurve, RrmfHermite};
use ph_numerics::{check_count, check_finite_item};
use ph_spline::{HermiteOptions, Location, Node, Samples};

use super::in_piece;
use crate::{Closure, DVec3, Error, Frame, Pose, SpatialPath};

/// An RRMF quintic that is this many times as long as the ordinary one is a loop, and is refused.
const DETOUR: f64 = 2.0;

/// A position and orientation for a [`RigidChain`] to meet. The body travels along its own +X.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BodyPose {
    /// The point.
    pub position: DVec3,
    /// The orientation.
    pub frame: Frame,
}

impl BodyPose {
    /// The body at `position` with this orientation.
    pub fn new(position: impl Into<DVec3>, frame: Frame) -> Self {
        Self { position: position.into(), frame }
    }
}

/// How a body turns on one piece of a [`RigidChain`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum RigidPiece {
    /// The curve is an RRMF quintic: the frame is rational, and never turns about the tangent.
    Rational(RationalFrame),
    /// No fair RRMF quintic fits. The curve is an ordinary PH quintic, and the frame twists as
    /// little and as evenly as its ends allow.
    MinimalTwist(MinimalTwist),
}

impl RigidPiece {
    /// The frame at parameter `t` of this piece's segment.
    pub fn frame(&self, t: f64) -> Frame {
        match self {
            Self::Rational(frames) => frames.frame(t),
            Self::MinimalTwist(frames) => frames.frame(t),
        }
    }
}

/// A G1 path of quintics with a continuous frame, whose +X is the tangent (Giannelli 2010, chapter 9).
///
/// Each piece is an RRMF quintic where one exists that is at most twice as long as the ordinary
/// quintic. The others fall back on a minimal-twist frame.
///
/// ```
/// use ph_motion::{BodyPose, Frame, RigidChain};
///
/// let poses = [
///     BodyPose::new([0.0, 0.0, 0.0], Frame::level([1.0, 0.0, 0.0])?),
///     BodyPose::new([2.0, 2.0, 1.0], Frame::level([0.0, 1.0, 0.2])?),
///     BodyPose::new([0.0, 4.0, 1.0], Frame::level([-1.0, 0.0, 0.0])?.turned(0.5)),
/// ];
/// let chain = RigidChain::through(&poses)?;
/// let last = chain.pose_at(chain.path().length());
/// assert!(last.frame.normal().distance(poses[2].frame.normal()) < 1e-9);
/// println!("pieces that are not rational: {:?}", chain.fallbacks());
/// # Ok::<(), ph_motion::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct RigidChain {
    path: SpatialPath,
    pieces: Vec<RigidPiece>,
    /// The sign that makes each piece's quaternions carry on from the last one's.
    signs: Vec<f64>,
}

impl RigidChain {
    /// The motion that meets every pose (section 9.4).
    ///
    /// # Errors
    ///
    /// If there are fewer than two poses, one is not finite or repeats the last position, or a piece
    /// has to double back along a straight line.
    pub fn through(poses: &[BodyPose]) -> Result<Self, Error> {
        Self::build(poses, |from, to| {
            let found = RrmfCurve::between_poses(from.position, from.frame, to.position, to.frame)?;
            Ok((found, Some(to.frame.normal())))
        })
    }

    /// The motion that meets every position and tangent but only the first normal, and never turns
    /// about the tangent, not even on a fallback piece (example 9.3).
    ///
    /// # Errors
    ///
    /// As for [`through`](Self::through).
    pub fn without_twist(poses: &[BodyPose]) -> Result<Self, Error> {
        Self::build(poses, |from, to| {
            let data = RrmfHermite::new(
                from.position,
                from.frame.tangent(),
                to.position,
                to.frame.tangent(),
            )?;
            Ok((data.solutions(Measure::BendingEnergy), None))
        })
    }

    /// `candidates` gives a piece's RRMF quintics, best first, and its end normal if that is fixed.
    fn build(
        poses: &[BodyPose],
        candidates: impl Fn(
            BodyPose,
            BodyPose,
        ) -> Result<(Vec<RrmfCurve>, Option<DVec3>), ph_frames::Error>,
    ) -> Result<Self, Error> {
        check_count("poses", poses.len(), 2, usize::MAX)?;
        for (index, pose) in poses.iter().enumerate() {
            check_finite_item("position", index, pose.position)?;
            check_finite_item("frame", index, Quaternion::from(pose.frame))?;
        }
        let (mut curves, mut pieces, mut from) = (Vec::new(), Vec::new(), poses[0]);
        for (index, &to) in poses[1..].iter().enumerate() {
            if from.position == to.position {
                return Err(Error::RepeatedPose { index: index + 1 });
            }
            let (found, end_normal) = candidates(from, to).map_err(in_piece(index))?;
            let (ordinary, normal) = (ordinary_quintic(from, to)?, from.frame.normal());
            let is_fair = |rrmf: &&RrmfCurve| rrmf.curve().length() <= DETOUR * ordinary.length();
            let rrmf = found.iter().find(is_fair);
            let piece = match rrmf {
                Some(rrmf) => {
                    rrmf.rational_frame().with_start_normal(normal).map(RigidPiece::Rational)
                }
                None => Rmf::new(&ordinary, normal).and_then(|carried| {
                    let end = end_normal.unwrap_or(carried.frame(1.0).normal());
                    MinimalTwist::new(&ordinary, normal, end).map(RigidPiece::MinimalTwist)
                }),
            };
            let piece = piece.map_err(in_piece(index))?;
            // Starting afresh from the given tangent keeps rounding from building up.
            let roll = if end_normal.is_some() { 0.0 } else { to.frame.twist_to(piece.frame(1.0)) };
            from = BodyPose { frame: to.frame.turned(roll), ..to };
            curves.push(rrmf.map_or(ordinary, |rrmf| rrmf.curve().clone()));
            pieces.push(piece);
        }
        let signs = pieces.iter().scan(Quaternion::from(poses[0].frame), |reached, piece| {
            let sign = reached.dot(piece.frame(0.0).into()).signum();
            *reached = Quaternion::from(piece.frame(1.0)) * sign;
            Some(sign)
        });
        let signs = signs.collect();
        Ok(Self { path: SpatialPath::from_curves(curves, Closure::Open)?, pieces, signs })
    }

    /// The path, with one segment for each pair of neighbouring poses.
    pub fn path(&self) -> &SpatialPath {
        &self.path
    }

    /// The frames on each segment.
    pub fn pieces(&self) -> &[RigidPiece] {
        &self.pieces
    }

    /// The indices of the pieces that fell back on a minimal-twist frame.
    pub fn fallbacks(&self) -> Vec<usize> {
        let fell_back = |&k: &usize| matches!(self.pieces[k], RigidPiece::MinimalTwist(_));
        (0..self.pieces.len()).filter(fell_back).collect()
    }

    /// The body at distance `s`, which is clamped to the path. Its quaternion changes continuously.
    pub fn pose_at(&self, s: f64) -> Pose {
        let location @ Location { segment, t } = self.path.locate(s);
        let rotation = Quaternion::from(self.pieces[segment].frame(t)) * self.signs[segment];
        let mut pose = Pose::default();
        pose.distance = if s > 0.0 { s.min(self.path.length()) } else { 0.0 };
        (pose.position, pose.frame) = (self.path.point(location), Frame::from_unit(rotation));
        pose
    }

    /// The body at the distances of [`PhPath::evenly`](crate::PhPath::evenly). Neighbouring
    /// quaternions never flip sign.
    pub fn evenly(
        &self,
        count: usize,
    ) -> impl ExactSizeIterator<Item = Pose> + FusedIterator + Clone + Debug + '_ {
        self.at_each(self.path.evenly(count))
    }

    /// The body at the distances of [`PhPath::every`](crate::PhPath::every). Neighbouring
    /// quaternions never flip sign.
    ///
    /// # Errors
    ///
    /// As for [`PhPath::every`](crate::PhPath::every).
    pub fn every(
        &self,
        step: f64,
    ) -> Result<impl ExactSizeIterator<Item = Pose> + FusedIterator + Clone + Debug + '_, Error>
    {
        Ok(self.at_each(self.path.every(step)?))
    }

    fn at_each<'a>(
        &'a self,
        samples: Samples<'a, Quaternion>,
    ) -> impl ExactSizeIterator<Item = Pose> + FusedIterator + Clone + Debug + 'a {
        let mut previous = self.pose_at(0.0).frame;
        samples.map(move |sample| {
            let mut pose = self.pose_at(sample.distance);
            previous = pose.frame.with_sign_of(previous);
            pose.frame = previous;
            pose
        })
    }
}

/// The default PH quintic between two poses, with end speeds equal to the chord.
fn ordinary_quintic(from: BodyPose, to: BodyPose) -> Result<SpatialCurve, Error> {
    let chord = (to.position - from.position).magnitude();
    let nodes = [from, to].map(|pose| Node::new(pose.position, pose.frame.tangent() * chord));
    Ok(HermiteOptions::new().spans([1.0]).fit(&nodes)?.path.view(0).to_curve())
}
