//! A camera that follows a path.

use ph_bezier::{PhCurve, Vector};
use ph_frames::Rmdf;
use ph_spline::Location;

use crate::{CameraPose, DVec3, Error, Frame, PhPath, Preimage};

/// A camera that travels along a path, faces a target and never rolls about its line of sight.
///
/// This is the rotation-minimizing directed frame (Giannelli 2010, section 2.3). It passes over the
/// target without a spin, but its horizon does not stay level, and around a loop it generally comes
/// back rolled. A planar path lies in z = 0.
///
/// ```
/// use ph_motion::{CameraPath, DVec3};
///
/// let path = ph_spline::interpolate(&[[4.0, 0.0, 1.0], [0.0, 4.0, 3.0], [-4.0, 0.0, 2.0]])?;
/// for sample in CameraPath::new(&path, DVec3::ZERO)?.evenly(50) {
///     assert!(sample.pose.forward().distance(-sample.pose.position().normalize()) < 1e-12);
/// }
/// # Ok::<(), ph_motion::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct CameraPath<'a, P: Preimage> {
    path: &'a PhPath<P>,
    frames: Vec<Rmdf<PhCurve<P>>>,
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
    /// The camera that starts with +Z up in its picture, or +Y if it starts by looking along Z.
    ///
    /// # Errors
    ///
    /// If the target is not finite, or lies on the path.
    pub fn new(path: &'a PhPath<P>, target: impl Into<DVec3>) -> Result<Self, Error> {
        let target = target.into();
        let is_level = CameraPose::looking_at(path.start().to_spatial(), target, DVec3::Z).is_ok();
        Self::with_start_up(path, target, if is_level { DVec3::Z } else { DVec3::Y })
    }

    /// The camera whose up direction at the start is nearest to `up`.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new), or if `up` is zero, not finite or along the first line of sight.
    pub fn with_start_up(
        path: &'a PhPath<P>,
        target: impl Into<DVec3>,
        up: impl Into<DVec3>,
    ) -> Result<Self, Error> {
        let (target, mut up) = (target.into(), up.into());
        let mut frames = Vec::with_capacity(path.segment_count());
        for (curve, start) in path.segments().zip(path.distances()) {
            let frame = Rmdf::with_start_up(&curve, target, up).map_err(|error| match error {
                ph_frames::Error::ThroughTarget { t } => {
                    Error::ThroughTarget { distance: start + curve.length_to(t) }
                }
                error => error.into(),
            })?;
            up = frame.camera_pose(1.0).up();
            frames.push(frame);
        }
        Ok(Self { path, frames })
    }

    /// The camera at distance `s`.
    pub fn pose_at(&self, s: f64) -> CameraPose {
        let location @ Location { segment, t } = self.path.locate(s);
        CameraPose::from_directed(
            self.path.point(location).to_spatial(),
            self.frames[segment].frame(t),
        )
    }

    /// The cameras at the distances of [`PhPath::evenly`]. Neighbouring quaternions never flip sign.
    pub fn evenly(&self, count: usize) -> impl ExactSizeIterator<Item = CameraSample> + '_ {
        let mut previous: Option<Frame> = None;
        self.path.evenly(count).map(move |sample| {
            let frame = self.pose_at(sample.distance).directed_frame();
            let frame = *previous.insert(frame.with_sign_of(previous.unwrap_or(frame)));
            let pose = CameraPose::from_directed(sample.position.to_spatial(), frame);
            CameraSample { distance: sample.distance, pose }
        })
    }
}
