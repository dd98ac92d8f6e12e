//! A camera motion between any two poses, with the least roll that its track allows.

use ph_bezier::internal::bernstein;
use ph_bezier::{Bezier, Coefficient};
use ph_frames::Rmdf;
use ph_frames::internal::least_twist;
use ph_numerics::clamp_parameter;

use super::trials::{swings, turns};
use crate::{CameraPose, DVec3, Frame};

/// The rotation-minimizing directed frame of a cubic, plus an even roll. This is to a line of sight
/// what the minimal-twist frame (Farouki and Moon 2018) is to a tangent.
#[derive(Clone, Debug, PartialEq)]
pub struct Rolling {
    target: DVec3,
    /// The line of sight passes through this cubic, which lies about the origin.
    track: Bezier<DVec3>,
    frames: Rmdf<Bezier<DVec3>>,
    /// Zero, or a whole turn where that gives the first quaternion the sign of the first pose.
    start_roll: f64,
    pub roll: f64,
    start_distance: f64,
    /// The logarithm of the distance over the first one, which keeps the camera off the target.
    growth: [f64; 4],
}

impl Rolling {
    /// For poses that look at the target, and a unit `heading`.
    pub fn new(
        from: CameraPose,
        to: CameraPose,
        target: DVec3,
        heading: DVec3,
    ) -> Result<Self, ph_frames::Error> {
        let offsets = [from, to].map(|pose| pose.position() - target);
        let [near, far] = offsets.map(Coefficient::magnitude);
        let (first, last, gain) = (offsets[0] / near, offsets[1] / far, far.ln() - near.ln());
        let (gap, climb) = (first.distance(last), heading.dot(first));
        let pace = gap.hypot(gain).clamp(1e-4, 2.0);
        let lead = (heading - first * climb) * (pace / 3.0);
        let axes = Frame::level(last)?;
        let candidate = |bearing: f64| {
            let trail = axes.turned(bearing).normal() * (gap / 3.0).max(lead.length());
            Bezier::new([first, first + lead, last + trail, last])
        };
        // The sum of squares is least for a short and even swing, which keeps clear of the origin.
        let effort = |track: &Bezier<DVec3>| -> f64 {
            swings(|t| track.point(t).normalize_or(-first)).map(|swing| swing * swing).sum()
        };
        // The first bearing is that of the great circle, where there is one.
        let back = axes.with_normal(first + lead).map_or(0.0, |back| axes.twist_to(back));
        let mut track = candidate(back)?;
        for bearing in turns().skip(1) {
            let other = candidate(back + bearing)?;
            if effort(&other) < effort(&track) {
                track = other;
            }
        }
        let frames = Rmdf::with_start_up(&track, DVec3::ZERO, from.up())?;
        let is_flipped = frames.frame(0.0).rotation().dot(from.directed_frame().rotation()) < 0.0;
        Ok(Self {
            target,
            start_roll: if is_flipped { std::f64::consts::TAU } else { 0.0 },
            roll: least_twist(frames.frame(1.0).twist_to(to.directed_frame())),
            track,
            frames,
            start_distance: near,
            growth: [0.0, climb * pace / 3.0, gain - gain.clamp(-2.0, 2.0) / 3.0, gain],
        })
    }

    pub fn camera_pose(&self, t: f64) -> CameraPose {
        let t = clamp_parameter(t);
        let frame = self.frames.frame(t).turned(self.start_roll + self.roll * t);
        CameraPose::from_directed(self.target + frame.tangent() * self.distance(t), frame)
    }

    /// The velocity at `t`, over the distance from the target.
    pub fn heading(&self, t: f64) -> DVec3 {
        let point = self.track.point(t);
        let swing = self.track.derivative(t).reject_from(point) / point.length();
        swing + point.normalize() * bernstein::slope(&self.growth, t)
    }

    pub fn speed(&self, t: f64) -> f64 {
        self.heading(t).magnitude() * self.distance(t)
    }

    fn distance(&self, t: f64) -> f64 {
        // The whole ratio of two distances can be beyond the range of `f64`.
        let root = (0.5 * bernstein::evaluate(&self.growth, t)).exp();
        self.start_distance * root * root
    }
}
