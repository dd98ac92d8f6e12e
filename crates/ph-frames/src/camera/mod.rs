//! Rational camera motions that never roll (Farouki, Giannelli and Sestini, "An interpolation
//! scheme for designing rational rotation-minimizing camera motions").

pub mod distance;
pub mod pose;

use std::f64::consts::FRAC_PI_2;

use ph_bezier::{Coefficient, Preimage};
use ph_numerics::{check_between, check_direction, check_finite, clamp_parameter, integrate};

use crate::frame::{PARALLEL, angular_velocity_method};
use crate::rrmf::hermite::last_coefficient;
use crate::rrmf::turning::FullDegree;
use crate::{
    Bernstein, CameraPose, DVec3, DistanceBlend, Error, Frame, FrameState, MovingFrame, PCurve,
    Quaternion, RationalFrame, SpatialCurve,
};
use distance::{Distance, Radial};
use pose::across_sight;

/// How the parameter of a [`CameraMotion`] runs along its track on the unit sphere.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pacing {
    /// The pre-image has one norm at both ends, which spreads the motion evenly.
    #[default]
    Balanced,
    /// The paper's parameter, which can crowd the motion against the start by a factor of millions.
    Published,
}

/// The choices in a [`CameraMotion`]. None of them changes its track on the unit sphere.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct CameraOptions {
    pacing: Pacing,
    blend: DistanceBlend,
    min_distance: Option<f64>,
    end_climb: Option<f64>,
}

impl CameraOptions {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// The paper's parameter and its polynomial distance of least degree.
    pub fn published() -> Self {
        let blend = DistanceBlend::Polynomial { min_degree: 2 };
        Self { pacing: Pacing::Published, blend, ..Self::default() }
    }

    /// Sets how the parameter runs.
    pub fn pacing(self, pacing: Pacing) -> Self {
        Self { pacing, ..self }
    }

    /// Sets how the distance from the target varies.
    pub fn blend(self, blend: DistanceBlend) -> Self {
        Self { blend, ..self }
    }

    /// Keeps the camera at least this far from the target; it must be less than at either end. By
    /// default it is half the nearer end's distance for a rational blend, and zero otherwise.
    pub fn min_distance(self, distance: f64) -> Self {
        Self { min_distance: Some(distance), ..self }
    }

    /// Sets the angle in radians at which the camera is leaving the target at the end. At zero it
    /// moves across the line of sight, which is the default for a rational blend.
    pub fn end_climb(self, angle: f64) -> Self {
        Self { end_climb: Some(angle), ..self }
    }
}

/// A camera's rational motion between two poses, which keeps looking at a target and never rolls.
///
/// As a [`MovingFrame`] it is a directed frame, whose +X points from the target to the camera.
///
/// ```
/// use ph_frames::{CameraMotion, CameraPose, DVec3};
///
/// let target = DVec3::ZERO;
/// let from = CameraPose::looking_at([3.0, 0.0, 0.0], target, DVec3::Z)?;
/// let to = CameraPose::looking_at([0.0, 2.0, 1.0], target, DVec3::Z)?;
/// let motions = CameraMotion::between(from, to, target, DVec3::Y)?;
/// assert!(motions[0].camera_pose(1.0).up().distance(to.up()) < 1e-12);
/// # Ok::<(), ph_frames::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct CameraMotion {
    target: DVec3,
    track: PCurve,
    frame: RationalFrame,
    distance: Distance,
}

impl CameraMotion {
    /// The motions from `start` to `end` that set off along `start_direction`, the one that turns
    /// least first.
    ///
    /// There are at most two, and for one random problem in seven **there are none**. There is
    /// always one if the camera sets off away from the end's side. Otherwise add a pose between the
    /// two, or follow any path with an [`Rmdf`](crate::Rmdf).
    ///
    /// # Errors
    ///
    /// If a value is not finite, a pose is at the target or does not look at it, both lie on one ray
    /// from it, or the direction is zero or along the line of sight.
    pub fn between(
        start: CameraPose,
        end: CameraPose,
        target: impl Into<DVec3>,
        start_direction: impl Into<DVec3>,
    ) -> Result<Vec<Self>, Error> {
        Self::between_with(start, end, target, start_direction, CameraOptions::default())
    }

    /// [`between`](Self::between), with these options.
    ///
    /// # Errors
    ///
    /// As for [`between`](Self::between), or if an option is out of range.
    pub fn between_with(
        start: CameraPose,
        end: CameraPose,
        target: impl Into<DVec3>,
        start_direction: impl Into<DVec3>,
        options: CameraOptions,
    ) -> Result<Vec<Self>, Error> {
        let target = check_finite("target", target.into())?;
        let from = Bearing::new("start pose", start, target, 0.0)?;
        let to = Bearing::new("end pose", end, target, 1.0)?;
        let sight = from.frame.tangent();
        if sight.distance(to.frame.tangent()) <= PARALLEL {
            return Err(Error::SameSight { sight });
        }
        let heading = start_direction.into();
        let side = across_sight(sight, "start direction", heading)?.normal();
        let heading = check_direction("start direction", heading)?;
        let climb = heading.dot(sight) / heading.dot(side);
        let nearer = from.distance.min(to.distance);
        let floor = options.min_distance.map(|d| check_between("least distance", d, 0.0, nearer));
        let end_climb = options.end_climb.map(|a| check_between("climb", a, -FRAC_PI_2, FRAC_PI_2));
        let (floor, end_climb) = (floor.transpose()?, end_climb.transpose()?);

        // In the paper's canonical axes the first frame is that of i.
        let axes = Quaternion::from(from.frame) * -Quaternion::I;
        let (arrival, side) =
            (axes.conjugate() * Quaternion::from(to.frame), axes.conjugate().transform(side));
        let mut motions = Vec::with_capacity(2);
        for track in [arrival, -arrival].into_iter().filter_map(|end| Track::new(end, side)) {
            let ratio = if options.pacing == Pacing::Published { track.imbalance } else { 1.0 };
            let frame = track.frame(axes, ratio);
            let swing = |t: f64| frame.angular_velocity(t).magnitude();
            let leaving = Radial { distance: from.distance, growth: Some(climb * swing(0.0)) };
            let growth = end_climb.map(|angle| angle.tan() * swing(1.0));
            let arriving = Radial { distance: to.distance, growth };
            let distance = Distance::new(options.blend, leaving, arriving, floor);
            let motion = Self { target, track: track.p_curve(axes, ratio), frame, distance };
            motions.push((track.length(), motion));
        }
        motions.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(motions.into_iter().map(|(_, motion)| motion).collect())
    }

    /// The camera at parameter `t`, which is clamped to `[0, 1]`.
    pub fn camera_pose(&self, t: f64) -> CameraPose {
        CameraPose::from_directed(self.point(t), self.frame(t))
    }

    /// The position at parameter `t`.
    pub fn point(&self, t: f64) -> DVec3 {
        self.target + self.frame(t).tangent() * self.polar_distance(t)
    }

    /// The velocity at parameter `t`. A following motion joins smoothly if it starts along that at 1.
    pub fn derivative(&self, t: f64) -> DVec3 {
        let (state, radial) = (self.state(t), self.distance.evaluate(clamp_parameter(t)));
        let sight = state.frame.tangent();
        sight * radial.slope + state.angular_velocity.cross(sight) * radial.value
    }

    /// The distance from the target at parameter `t`, which is positive.
    pub fn polar_distance(&self, t: f64) -> f64 {
        self.distance.evaluate(clamp_parameter(t)).value
    }

    /// The directed frame at parameter `t`.
    pub fn frame(&self, t: f64) -> Frame {
        self.frame.frame(t)
    }

    angular_velocity_method!();

    /// The directed frame. Its [tangent curve](RationalFrame::tangent_curve) is the camera's track
    /// on the unit sphere about the target.
    pub fn rational_frame(&self) -> &RationalFrame {
        &self.frame
    }

    /// The P quartic that points from the target to the camera, and starts at distance one.
    pub fn p_curve(&self) -> &PCurve {
        &self.track
    }

    /// The degree of a polynomial blend of the distance; `None` for a rational one.
    pub fn distance_degree(&self) -> Option<u64> {
        self.distance.degree()
    }
}

impl MovingFrame for CameraMotion {
    fn state(&self, t: f64) -> FrameState {
        self.frame.state(t)
    }
}

/// A pose as seen from the target, with its frame set exactly on the line of sight.
struct Bearing {
    frame: Frame,
    distance: f64,
}

impl Bearing {
    fn new(name: &'static str, pose: CameraPose, target: DVec3, t: f64) -> Result<Self, Error> {
        let offset = pose.position() - target;
        if offset == DVec3::ZERO {
            return Err(Error::ThroughTarget { t });
        }
        let distance = check_between("distance to the target", offset.magnitude(), 1e-200, 1e200)?;
        let (sight, back) = (offset / distance, -pose.forward());
        let angle = sight.cross(back).length().atan2(sight.dot(back));
        if angle > 1e-6 {
            return Err(Error::LooksAway { name, angle });
        }
        let frame = across_sight(sight, name, pose.right())?.with_sign_of(pose.directed_frame());
        Ok(Self { frame, distance })
    }
}

/// A motion on the unit sphere, in the canonical axes and with a balanced parameter.
struct Track {
    preimage: [Quaternion; 3],
    /// The fourth root of the paper's λ.
    imbalance: f64,
}

impl Track {
    /// The track that leaves towards `side` and ends on the quaternion `end`, if it is admissible.
    ///
    /// This is eqs. 18 to 35 and 44 to 49 in closed form.
    fn new(end: Quaternion, side: DVec3) -> Option<Self> {
        let last = last_coefficient(Quaternion::I, end)?;
        let w = last.vector();
        let (along, across) = (w.dot(side), w.dot(DVec3::X.cross(side)));
        if along <= 1e-15 + 1e-12 * across.abs() {
            return None;
        }
        // One of |w| ± w.x cancels, and their product gives it.
        let larger = w.length() + w.x.abs();
        let smaller = (along * along + across * across) / larger;
        let (sum, difference) = if w.x < 0.0 { (smaller, larger) } else { (larger, smaller) };
        let lean = across / along;
        let middle = Quaternion::from_parts(-lean, DVec3::X + side * (difference / along));
        let imbalance = (2.0 * (1.0 + lean * lean) / sum).sqrt();
        Some(Self { preimage: [Quaternion::I, middle / imbalance, last], imbalance })
    }

    /// The P quartic in the world's axes (eq. 10).
    fn p_curve(&self, axes: Quaternion, ratio: f64) -> PCurve {
        let preimage = paced(&self.preimage, ratio).map(|c| axes * c);
        PCurve::from(&SpatialCurve::new_unchecked(DVec3::ZERO, preimage.coefficients()))
    }

    /// The frame in the world's axes (eqs. 13 and 14). By proposition 1 it is regular.
    fn frame(&self, axes: Quaternion, ratio: f64) -> RationalFrame {
        let turn = FullDegree::new(&self.preimage).w.map(|c| Quaternion::from(c.conj()));
        let balanced = &Bernstein::new(self.preimage.map(|c| axes * c)) * &turn;
        RationalFrame::from_regular(&paced(balanced.coefficients(), ratio))
    }

    fn length(&self) -> f64 {
        let frame = self.frame(Quaternion::ONE, 1.0);
        integrate(|t| frame.angular_velocity(t).length(), 0.0, 1.0, 1e-9, 1e-6).value
    }
}

/// A polynomial with the same directions, which it passes `ratio` times as fast at the start.
fn paced(coefficients: &[Quaternion], ratio: f64) -> Bernstein<Quaternion> {
    Bernstein::new(coefficients.iter().zip(0..).map(|(&c, power)| c * ratio.powi(power)))
}
