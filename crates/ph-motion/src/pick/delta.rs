//! The joints of a Delta robot, and their limits (Su et al. 2018, eq. 23).

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use ph_numerics::{check_finite, check_not_negative, check_positive, check_range, minimize_scalar};

use crate::{DVec2, DVec3, Error, JointQuantity, State, Transfer};

/// A move is scanned in this many stretches of `STEPS` steps, and each refines its own peak.
const STRETCHES: u32 = 16;
const STEPS: usize = 64;
/// The steps of a further scan from each of its landmarks to the next.
const LANDMARK_STEPS: usize = 8;

/// A Delta robot with three rotary arms.
///
/// The base is centred on the origin in z = 0, and the platform hangs below it. Arm 0 points along
/// +X, and arms 1 and 2 follow at 120° and 240° towards +Y. A joint's angle is zero with its upper
/// arm level, and positive downwards. Elbows point outwards. Collisions, the travel of the ball
/// joints and poses in which the rods lose their hold on the platform are not modelled.
///
/// ```
/// use ph_motion::{AccelerationLimit, DeltaRobot, JointLimits, PickAndPlace};
///
/// let robot = DeltaRobot::new(150.0, 51.0, 325.0, 800.0)?;
/// let cycle = PickAndPlace::new([-152.5, 0.0, -800.0], [152.5, 0.0, -800.0], 25.0);
/// let transfer = cycle.three_four_five(AccelerationLimit::Whole(50_000.0))?;
/// let limits = JointLimits::new().angles(-0.5..=1.5).rate(3.0);
/// assert!(robot.check(&transfer, limits).is_err());
/// robot.check(&robot.slowed(transfer, limits)?, limits)?;
/// # Ok::<(), ph_motion::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DeltaRobot {
    /// The base radius less the platform radius, and the upper arm, both over the lower arm.
    inset: f64,
    upper: f64,
    pub(super) lower_arm: f64,
}

/// The three joints at one time, in radians and the move's unit of time.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Joints {
    /// The angles.
    pub angles: [f64; 3],
    /// Their first derivatives.
    pub rates: [f64; 3],
    /// Their second derivatives.
    pub accelerations: [f64; 3],
}

/// Limits that hold for each of the three joints. By default there are none.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct JointLimits {
    angles: Option<[f64; 2]>,
    rate: Option<f64>,
    acceleration: Option<f64>,
}

impl JointLimits {
    /// No limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Keeps the angles in this range, in radians.
    #[must_use]
    pub fn angles(self, range: RangeInclusive<f64>) -> Self {
        Self { angles: Some([*range.start(), *range.end()]), ..self }
    }

    /// Limits the magnitude of their first derivatives, in radians per unit of time.
    #[must_use]
    pub fn rate(self, rate: f64) -> Self {
        Self { rate: Some(rate), ..self }
    }

    /// Limits the magnitude of their second derivatives, in radians per unit of time squared.
    #[must_use]
    pub fn acceleration(self, acceleration: f64) -> Self {
        Self { acceleration: Some(acceleration), ..self }
    }
}

impl DeltaRobot {
    /// The robot with these radii, out to the joints, and these lengths of arm.
    ///
    /// # Errors
    ///
    /// If a radius is negative or an arm is not positive, or one is out of all proportion.
    pub fn new(
        base_radius: f64,
        platform_radius: f64,
        upper_arm: f64,
        lower_arm: f64,
    ) -> Result<Self, Error> {
        let lower_arm = check_positive("lower arm", lower_arm)?;
        let inset = check_not_negative("base radius", base_radius)?
            - check_not_negative("platform radius", platform_radius)?;
        let (inset, upper) =
            (inset / lower_arm, check_positive("upper arm", upper_arm)? / lower_arm);
        if inset.abs() > 1e6 || !(1e-6..1e6).contains(&upper) {
            return Err(Error::OutOfProportion { name: "lower arm" });
        }
        Ok(Self { inset, upper, lower_arm })
    }

    /// How far the platform is from the edge of the workspace, at least. It is not positive at a
    /// point that is out of reach.
    pub fn margin(&self, position: impl Into<DVec3>) -> f64 {
        let position = position.into();
        if !(position / self.lower_arm).is_finite() {
            return f64::NEG_INFINITY;
        }
        // A lower arm must be between the nearest and farthest points of its elbow's circle.
        let slack = |arm: usize| {
            let wrist = self.wrist(arm, position);
            let to_circle = |side: f64| (wrist.x.hypot(wrist.z) + side * self.upper).hypot(wrist.y);
            (1.0 - to_circle(-1.0)).min(to_circle(1.0) - 1.0) * self.lower_arm
        };
        (0..3).map(slack).fold(-position.z, f64::min)
    }

    /// The joint angles, in radians, that put the platform at `position`.
    ///
    /// # Errors
    ///
    /// If it is not finite, or is out of reach.
    pub fn angles(&self, position: impl Into<DVec3>) -> Result<[f64; 3], Error> {
        Ok(self.joints(&State { position: position.into(), ..State::default() })?.angles)
    }

    /// The joints that give the platform this state.
    ///
    /// # Errors
    ///
    /// If the state is not finite, its position is out of reach, or a joint's motion overflows.
    pub fn joints(&self, state: &State<DVec3>) -> Result<Joints, Error> {
        check_finite("position", state.position)?;
        check_finite("velocity", state.velocity)?;
        check_finite("acceleration", state.acceleration)?;
        if self.margin(state.position) <= 1e-12 * self.lower_arm {
            return Err(Error::Unreachable { point: state.position });
        }
        let mut joints = Joints::default();
        for arm in 0..3 {
            let wrist = self.wrist(arm, state.position);
            let along = (wrist.length_squared() + self.upper.powi(2) - 1.0) / (2.0 * self.upper);
            let angle = (-wrist.z).atan2(wrist.x)
                - (along / wrist.x.hypot(wrist.z)).clamp(-1.0, 1.0).acos();
            let elbow = DVec3::new(angle.cos(), 0.0, -angle.sin()) * self.upper;
            let (rod, swing) = (wrist - elbow, DVec3::Y.cross(elbow));
            // The rod keeps its length, so both derivatives of its square vanish.
            let [velocity, acceleration] =
                [state.velocity, state.acceleration].map(|v| self.seen_by(arm, v));
            let rate = rod.dot(velocity) / rod.dot(swing);
            let drive = (velocity - swing * rate).length_squared()
                + rod.dot(acceleration + elbow * rate * rate);
            joints.angles[arm] = angle;
            joints.rates[arm] = rate;
            joints.accelerations[arm] = drive / rod.dot(swing);
        }
        if joints.rates.iter().chain(&joints.accelerations).all(|value| value.is_finite()) {
            Ok(joints)
        } else {
            Err(Error::OutOfProportion { name: "motion of the platform" })
        }
    }

    /// Checks that a move stays in reach and within `limits`. It is scanned at a thousand times and
    /// through each bend, however brief, and the peaks are refined. That is not a proof.
    ///
    /// # Errors
    ///
    /// If a limit is not valid, or is broken. The error gives the joint, the time and the value.
    pub fn check(&self, transfer: &Transfer, limits: JointLimits) -> Result<(), Error> {
        self.check_reach(transfer)?;
        if let Some([low, high]) = limits.angles {
            check_range("least angle", low, ..=check_finite("greatest angle", high)?)?;
            self.peak(transfer, |_, joints| joints.angles).within(JointQuantity::Angle, high)?;
            let lowest = self.peak(transfer, |_, joints| joints.angles.map(|angle| -angle));
            if -lowest.value < low {
                return Err(
                    Peak { value: -lowest.value, ..lowest }.breach(JointQuantity::Angle, low)
                );
            }
        }
        if let Some(limit) = limits.rate {
            self.peak_rate(transfer)
                .within(JointQuantity::Rate, check_positive("rate limit", limit)?)?;
        }
        if let Some(limit) = limits.acceleration {
            let limit = check_positive("acceleration limit", limit)?;
            self.peak_acceleration(transfer).within(JointQuantity::Acceleration, limit)?;
        }
        Ok(())
    }

    /// Checks in the same way that the three torques of your own `model` stay within `limit` in
    /// magnitude. A torque that is NaN counts as infinite.
    ///
    /// # Errors
    ///
    /// If the limit is not positive or is broken, or the move leaves the workspace.
    pub fn check_torque(
        &self,
        transfer: &Transfer,
        limit: f64,
        model: impl Fn(&State<DVec3>, &Joints) -> [f64; 3],
    ) -> Result<(), Error> {
        let limit = check_positive("torque limit", limit)?;
        self.check_reach(transfer)?;
        self.peak(transfer, |state, joints| model(state, joints).map(f64::abs))
            .within(JointQuantity::Torque, limit)
    }

    /// The move, slowed just enough for the limits on rate and acceleration.
    ///
    /// # Errors
    ///
    /// If a limit is not valid or is too low for any pace, or the move leaves the workspace or the
    /// range of angles.
    pub fn slowed(&self, transfer: Transfer, limits: JointLimits) -> Result<Transfer, Error> {
        self.check(&transfer, JointLimits { angles: limits.angles, ..JointLimits::new() })?;
        let rate = limits.rate.map(|limit| check_positive("rate limit", limit)).transpose()?;
        let acceleration = limits
            .acceleration
            .map(|limit| check_positive("acceleration limit", limit))
            .transpose()?;
        let mut slowed = Ok(transfer);
        // A bend too brief for times to resolve shows a slightly different peak at each pace.
        for spare in [1e-9, 1e-6, 1e-3, 0.1, 1.0, 10.0] {
            let Ok(transfer) = slowed else { break };
            let by_rate = rate.map_or(0.0, |limit| self.peak_rate(&transfer).value / limit);
            let squared =
                acceleration.map_or(0.0, |limit| self.peak_acceleration(&transfer).value / limit);
            if by_rate.max(squared) <= 1.0 {
                return Ok(transfer);
            }
            slowed = transfer.slowed(by_rate.max(squared.sqrt()) * (1.0 + spare));
        }
        Err(Error::OutOfProportion { name: "joint limit" })
    }

    fn check_reach(&self, transfer: &Transfer) -> Result<(), Error> {
        let worst =
            greatest(transfer.duration(), |time| -self.margin(transfer.state(time).position));
        self.angles(transfer.state(worst).position).map(drop)
    }

    fn peak_rate(&self, transfer: &Transfer) -> Peak {
        self.peak(transfer, |_, joints| joints.rates.map(f64::abs))
    }

    fn peak_acceleration(&self, transfer: &Transfer) -> Peak {
        self.peak(transfer, |_, joints| joints.accelerations.map(f64::abs))
    }

    fn peak(&self, transfer: &Transfer, of: impl Fn(&State<DVec3>, &Joints) -> [f64; 3]) -> Peak {
        let at = |time: f64| {
            let state = transfer.state(time);
            let values = self.joints(&state).map_or([f64::NAN; 3], |joints| of(&state, &joints));
            let values = values.map(|value| if value.is_nan() { f64::INFINITY } else { value });
            let joint = (1..3).fold(0, |best, k| if values[k] > values[best] { k } else { best });
            Peak { joint, time, value: values[joint] }
        };
        let lowest = |time: f64| -at(time).value;
        let landmarks = transfer.landmarks();
        let brief = landmarks
            .windows(2)
            .map(|span| minimize_scalar(lowest, span[0], span[1], LANDMARK_STEPS));
        let broad = at(greatest(transfer.duration(), |time| at(time).value));
        brief.fold(broad, |best, found| if -found.value > best.value { at(found.at) } else { best })
    }

    /// A vector in the axes of an arm, with the lower arm as its unit.
    fn seen_by(&self, arm: usize, vector: DVec3) -> DVec3 {
        let (turn, scaled) = (DVec2::from_angle(-TAU / 3.0 * arm as f64), vector / self.lower_arm);
        turn.rotate(scaled.truncate()).extend(scaled.z)
    }

    /// Where an arm meets the platform, from its motor.
    fn wrist(&self, arm: usize, position: DVec3) -> DVec3 {
        self.seen_by(arm, position) - DVec3::X * self.inset
    }
}

/// Where `value` is greatest from 0 to `end`.
pub(super) fn greatest(end: f64, value: impl Fn(f64) -> f64) -> f64 {
    let edge = |k: u32| end * (f64::from(k) / f64::from(STRETCHES));
    let peaks = (0..STRETCHES).map(|k| minimize_scalar(|x| -value(x), edge(k), edge(k + 1), STEPS));
    peaks.min_by(|a, b| a.value.total_cmp(&b.value)).map_or(0.0, |peak| peak.at)
}

#[derive(Clone, Copy)]
struct Peak {
    joint: usize,
    time: f64,
    value: f64,
}

impl Peak {
    fn within(self, quantity: JointQuantity, limit: f64) -> Result<(), Error> {
        if self.value <= limit { Ok(()) } else { Err(self.breach(quantity, limit)) }
    }

    fn breach(self, quantity: JointQuantity, limit: f64) -> Error {
        Error::JointLimit { quantity, joint: self.joint, time: self.time, value: self.value, limit }
    }
}
