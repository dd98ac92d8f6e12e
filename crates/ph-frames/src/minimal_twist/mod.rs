//! Frames that join two given end normals with the least twist (Farouki and Moon 2018).

pub mod piece;
pub mod piecewise;

use std::f64::consts::{PI, TAU};

use ph_bezier::Preimage;
use ph_numerics::{check_between, clamp_parameter};

use crate::erf::turned_state;
use crate::frame::angular_velocity_method;
use crate::rmf::angle_of;
use crate::{DVec3, ErfTwist, Error, Frame, FrameState, MovingFrame, PhCurve};

/// The frame that meets given normals at both ends, and twists as little and as evenly as it can.
///
/// It is the rotation-minimizing frame plus a constant twist per unit length (eq. 27 of the paper).
/// With one normal for both ends of a closed curve, it closes. It is exact but not rational; for
/// that see [`RationalMinimalTwist`](crate::RationalMinimalTwist).
///
/// ```
/// use ph_frames::{DVec3, MinimalTwist, SpatialCurve};
///
/// let line = SpatialCurve::line([0.0; 3], [2.0, 0.0, 0.0])?;
/// let frames = MinimalTwist::new(&line, DVec3::Y, DVec3::Z)?;
/// assert!((frames.twist() - std::f64::consts::FRAC_PI_2).abs() < 1e-15);
/// assert!(frames.frame(1.0).normal().distance(DVec3::Z) < 1e-15);
/// # Ok::<(), ph_frames::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct MinimalTwist {
    erf: ErfTwist,
    start_angle: f64,
    end_angle: f64,
    twist: f64,
}

impl MinimalTwist {
    /// The frame whose normals at the ends of `curve` are nearest to those given.
    ///
    /// # Errors
    ///
    /// If a normal is zero, not finite or along its tangent, or the curve has a cusp.
    pub fn new<P: Preimage>(
        curve: &PhCurve<P>,
        start_normal: impl Into<DVec3>,
        end_normal: impl Into<DVec3>,
    ) -> Result<Self, Error> {
        let erf = ErfTwist::new(curve)?;
        let start_angle = angle_of(erf.curve(), 0.0, "start normal", start_normal.into())?;
        let end_angle = angle_of(erf.curve(), 1.0, "end normal", end_normal.into())?;
        Ok(Self::from_parts(erf, start_angle, end_angle))
    }

    /// The frame whose end normals lie at these angles from those of the Euler-Rodrigues frame, in
    /// radians. Whole turns in them do not change it.
    ///
    /// # Errors
    ///
    /// If an angle is not within a million radians, or the curve has a cusp.
    pub fn from_angles<P: Preimage>(
        curve: &PhCurve<P>,
        start_angle: f64,
        end_angle: f64,
    ) -> Result<Self, Error> {
        let start_angle = check_between("start angle", start_angle, -1e6, 1e6)?;
        let end_angle = check_between("end angle", end_angle, -1e6, 1e6)?;
        Ok(Self::from_parts(ErfTwist::new(curve)?, start_angle, end_angle))
    }

    fn from_parts(erf: ErfTwist, start_angle: f64, end_angle: f64) -> Self {
        let twist = least_twist(erf.up_to(1.0) + end_angle - start_angle);
        Self { erf, start_angle, end_angle, twist }
    }

    /// The frame at parameter `t`, which is clamped to `[0, 1]`.
    pub fn frame(&self, t: f64) -> Frame {
        self.state(t).frame
    }

    angular_velocity_method!();

    /// The whole turn about the tangent, from -π to π. A half turn, to within 1e-12, is positive.
    pub fn twist(&self) -> f64 {
        self.twist
    }

    /// The twist per unit length.
    pub fn twist_rate(&self) -> f64 {
        self.twist / self.erf.curve().length()
    }

    /// The angle from the Euler-Rodrigues frame at the start.
    pub fn start_angle(&self) -> f64 {
        self.start_angle
    }

    /// The angle from the Euler-Rodrigues frame at the end, as given or from -π to π.
    pub fn end_angle(&self) -> f64 {
        self.end_angle
    }

    /// The twist of the Euler-Rodrigues frame plus the change of angle, before whole turns are
    /// taken out (eq. 25 of the paper).
    pub fn nominal_twist(&self) -> f64 {
        self.erf.up_to(1.0) + self.end_angle - self.start_angle
    }

    /// The twist of the curve's Euler-Rodrigues frame. Its inflections and extrema are good knots.
    pub fn erf_twist(&self) -> &ErfTwist {
        &self.erf
    }

    /// The angle from the Euler-Rodrigues frame, continuous in `t`.
    fn angle(&self, t: f64) -> f64 {
        let curve = self.erf.curve();
        self.start_angle - self.erf.up_to(t) + self.twist * (curve.length_to(t) / curve.length())
    }
}

impl MovingFrame for MinimalTwist {
    fn state(&self, t: f64) -> FrameState {
        let (curve, t) = (self.erf.curve(), clamp_parameter(t));
        turned_state(curve.view(), t, self.angle(t), self.twist * (curve.speed(t) / curve.length()))
    }
}

/// `angle` less whole turns. Rounding must not choose the sense of a half turn, so that is positive.
pub fn least_twist(angle: f64) -> f64 {
    let reduced = angle - TAU * (angle / TAU).round();
    if reduced < 1e-12 - PI { reduced + TAU } else { reduced }
}
