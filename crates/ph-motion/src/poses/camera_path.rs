//! A camera that follows a path.

use std::fmt::Debug;
use std::iter::FusedIterator;

use ph_bezier::internal::Batch;
use ph_bezier::{Coefficient, Quaternion, Vector};
use ph_frames::internal::{Sight, Sightline, least_twist};
use ph_numerics::{check_direction, check_finite};
use ph_spline::Location;

use super::cameras::Cameras;
use super::horizon::{Horizon, Spin};
use crate::{CameraPose, DVec3, Error, Frame, PhPath, Preimage};

/// The ends of an open path meet if they are nearer than this share of its length.
const ENDS_MEET: f64 = 1e-6;

/// A camera that travels along a path and faces a target. A planar path lies in z = 0.
///
/// **For a film, you almost always want [`upright`](Self::upright).**
///
/// | Constructor | Horizon | Straight above the target |
/// | --- | --- | --- |
/// | [`upright`](Self::upright) | Always level, as on a pan-and-tilt head | Refused; near there it [`spins`](Self::spins) |
/// | [`rotation_minimizing`](Self::rotation_minimizing) | Tilts, by tens of degrees on an ordinary rail | Passes smoothly |
/// | [`closed`](Self::closed) | Tilts, and is back as it began after a loop | Passes smoothly |
///
/// The quaternions of each change continuously with the distance, so they can be blended. Only at
/// the seam of a closed path may they jump.
///
/// ```
/// use ph_motion::{CameraPath, DVec3};
///
/// let path = ph_spline::interpolate(&[[4.0, 0.0, 1.0], [0.0, 4.0, 3.0], [-4.0, 0.0, 2.0]])?;
/// for sample in CameraPath::upright(&path, DVec3::ZERO, DVec3::Z)?.evenly(50) {
///     assert!(sample.pose.forward().distance(-sample.pose.position().normalize()) < 1e-12);
///     assert!(sample.pose.right().z.abs() < 1e-12);
/// }
/// # Ok::<(), ph_motion::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct CameraPath<'a, P: Preimage> {
    path: &'a PhPath<P>,
    target: DVec3,
    aim: Aim,
    /// A constant turn about the line of sight.
    roll: f64,
    /// A further turn, spread evenly over the length.
    twist: f64,
}

#[derive(Clone, Debug)]
enum Aim {
    Upright(Horizon),
    Carried(Vec<Carried>),
}

/// The frames on one segment.
#[derive(Clone, Debug)]
struct Carried {
    frames: Sightline,
    /// The sign that makes its quaternions carry on from the last segment's.
    sign: f64,
}

impl Carried {
    fn frame(&self, sight: &Sight, t: f64) -> Frame {
        let mut frame = [Frame::IDENTITY];
        self.frames.fill(Batch::new(), sight, &[t], &mut frame);
        Frame::from_unit(Quaternion::from(frame[0]) * self.sign)
    }
}

/// A camera at one distance along its path.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CameraSample {
    /// The distance from the start of the path.
    pub distance: f64,
    /// The camera, which looks along its -Z with its +Y up.
    pub pose: CameraPose,
}

impl<'a, P: Preimage> CameraPath<'a, P> {
    /// The camera whose horizon is always level: the top of its picture is as near as can be to `up`.
    ///
    /// # Errors
    ///
    /// If the target is not finite or lies on the path, or `up` is zero or not finite.
    /// [`Error::NoHorizon`] if the path passes straight above or below the target, to within about
    /// 1e-8 radians; use [`rotation_minimizing`](Self::rotation_minimizing) for such a shot.
    pub fn upright(
        path: &'a PhPath<P>,
        target: impl Into<DVec3>,
        up: impl Into<DVec3>,
    ) -> Result<Self, Error> {
        let target = check_finite("target", target.into())?;
        let up = check_direction("up direction", up.into())?;
        let aim = Aim::Upright(Horizon::new(path, target, up)?);
        Ok(Self { path, target, aim, roll: 0.0, twist: 0.0 })
    }

    /// The camera that turns as little as it can, and so never about its own line of sight. This is
    /// the rotation-minimizing directed frame (Giannelli 2010, section 2.3).
    ///
    /// **Its horizon does not stay level**, and around a loop it generally comes back tilted. It
    /// suits a shot that passes over its subject, and a scene with no up, such as space or the inside
    /// of a body. It starts with +Z up in its picture, or +Y if it starts by looking along Z; see
    /// [`with_start_up`](Self::with_start_up) for another start.
    ///
    /// # Errors
    ///
    /// If the target is not finite, or lies on the path.
    pub fn rotation_minimizing(
        path: &'a PhPath<P>,
        target: impl Into<DVec3>,
    ) -> Result<Self, Error> {
        let target = check_finite("target", target.into())?;
        let looking = |up: DVec3| CameraPose::looking_at(path.start().to_spatial(), target, up);
        let start = looking(DVec3::Z).or_else(|_| looking(DVec3::Y));
        let mut reached = start.map_or(Frame::IDENTITY, CameraPose::directed_frame);
        let mut segments = Vec::with_capacity(path.segment_count());
        for (curve, start) in path.segments().zip(path.distances()) {
            let frames = Sightline::new(&curve, target, reached.binormal());
            let frames = frames.map_err(|error| match error {
                ph_frames::Error::ThroughTarget { t } => {
                    Error::ThroughTarget { distance: start + curve.length_to(t) }
                }
                error => error.into(),
            })?;
            let sight = Sight::new(curve.view(), target);
            let mut carried = Carried { frames, sign: 1.0 };
            carried.sign = carried.frame(&sight, 0.0).rotation().dot(reached.rotation()).signum();
            reached = carried.frame(&sight, 1.0);
            segments.push(carried);
        }
        Ok(Self { path, target, aim: Aim::Carried(segments), roll: 0.0, twist: 0.0 })
    }

    /// The camera that meets itself at the seam of a closed path. It is the rotation-minimizing one
    /// with the least roll that closes it, spread evenly by distance.
    ///
    /// # Errors
    ///
    /// If the path is open, or as for [`rotation_minimizing`](Self::rotation_minimizing).
    pub fn closed(path: &'a PhPath<P>, target: impl Into<DVec3>) -> Result<Self, Error> {
        if !path.is_closed() {
            return Err(ph_spline::Error::NotClosed.into());
        }
        let camera = Self::rotation_minimizing(path, target)?;
        Ok(Self { twist: camera.seam_roll().unwrap_or(0.0), ..camera })
    }

    /// The turn about the camera's +Z, from -π to π radians, that takes its last picture to its
    /// first. It is `None` unless the path ends where it starts.
    pub fn seam_roll(&self) -> Option<f64> {
        let length = self.path.length();
        let [first, last] = [0.0, length].map(|s| self.camera_pose_at(s).directed_frame());
        let meets = (self.path.end() - self.path.start()).magnitude() <= ENDS_MEET * length;
        meets.then(|| least_twist(last.twist_to(first)))
    }

    /// The places, in order, where an upright camera passes so near the vertical through its target
    /// that its picture spins. Other cameras have none.
    pub fn spins(&self) -> Vec<Spin> {
        match &self.aim {
            Aim::Upright(horizon) => horizon.spins(),
            Aim::Carried(_) => Vec::new(),
        }
    }

    /// The same camera, turned by one angle about every line of sight, so that the top of its first
    /// picture is nearest to `up`. An upright camera then keeps that slant.
    ///
    /// # Errors
    ///
    /// If `up` is zero, not finite or along the first line of sight.
    pub fn with_start_up(self, up: impl Into<DVec3>) -> Result<Self, Error> {
        let start = self.camera_pose_at(0.0).directed_frame();
        let wanted = CameraPose::looking_at(start.tangent(), DVec3::ZERO, up)?;
        Ok(Self { roll: self.roll + start.twist_to(wanted.directed_frame()), ..self })
    }

    /// The path.
    pub fn path(&self) -> &'a PhPath<P> {
        self.path
    }

    /// The camera at distance `s`, which is clamped on an open path and wraps on a closed one.
    pub fn camera_pose_at(&self, s: f64) -> CameraPose {
        let location @ Location { segment, t } = self.path.locate(s);
        let curve = self.path.view(segment);
        let frame = match &self.aim {
            Aim::Upright(horizon) => horizon.frame(self.path, location),
            Aim::Carried(segments) => segments[segment].frame(&Sight::new(curve, self.target), t),
        };
        let travelled = self.path.distances()[segment] + curve.length_to(t);
        self.pose(frame, travelled, self.path.point(location))
    }

    /// The frames at parameters of one segment, before any roll and with either sign.
    pub(super) fn fill_frames(
        &self,
        batch: Batch,
        segment: usize,
        parameters: &[f64],
        frames: &mut [Frame],
    ) {
        let sight = Sight::new(self.path.view(segment), self.target);
        match &self.aim {
            Aim::Upright(horizon) => {
                let singly = |t: f64| horizon.frame(self.path, Location { segment, t });
                sight.fill_upright(batch, horizon.up, parameters, frames, &singly);
            }
            Aim::Carried(segments) => {
                segments[segment].frames.fill(batch, &sight, parameters, frames)
            }
        }
    }

    /// The camera with `frame`, and with the roll that is due at `distance`.
    #[inline]
    pub(super) fn pose(&self, frame: Frame, distance: f64, position: P::Vector) -> CameraPose {
        let roll = self.roll + self.twist * (distance / self.path.length());
        CameraPose::from_directed(position.to_spatial(), frame.turned(roll))
    }

    /// The cameras at the distances of [`PhPath::evenly`]. Neighbouring quaternions never flip sign.
    pub fn evenly(
        &self,
        count: usize,
    ) -> impl ExactSizeIterator<Item = CameraSample> + FusedIterator + Clone + Debug + '_ {
        Cameras::new(self, self.path.evenly(count))
    }

    /// The cameras at the distances of [`PhPath::every`]. Neighbouring quaternions never flip sign.
    ///
    /// # Errors
    ///
    /// As for [`PhPath::every`].
    pub fn every(
        &self,
        step: f64,
    ) -> Result<
        impl ExactSizeIterator<Item = CameraSample> + FusedIterator + Clone + Debug + '_,
        Error,
    > {
        Ok(Cameras::new(self, self.path.every(step)?))
    }
}
