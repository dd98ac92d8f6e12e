//! What a machine can do.

use ph_numerics::{check_positive, check_range};

use crate::Error;

/// The limits of a motion, and its speeds at the two ends.
///
/// They are in the path's unit of length, and in any one unit of time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limits {
    speed: f64,
    acceleration: f64,
    jerk: Option<f64>,
    end_speeds: [f64; 2],
}

/// Which part of the acceleration a limit bounds.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum AccelerationLimit {
    /// The length of the whole vector.
    Whole(f64),
    /// Only the rate of change of the speed. In a bend the whole can be several times as much.
    Tangential(f64),
}

impl Limits {
    /// Limits on the speed and on the length of the whole acceleration vector, from rest to rest.
    pub fn new(speed: f64, acceleration: f64) -> Self {
        Self { speed, acceleration, jerk: None, end_speeds: [0.0; 2] }
    }

    /// Also limits the third derivative of the distance along the path. The motion then starts,
    /// ends and stops at corners with no acceleration along the path.
    #[must_use]
    pub fn jerk(self, jerk: f64) -> Self {
        Self { jerk: Some(jerk), ..self }
    }

    /// Sets the speed at the start.
    #[must_use]
    pub fn start_speed(self, speed: f64) -> Self {
        Self { end_speeds: [speed, self.end_speeds[1]], ..self }
    }

    /// Sets the speed at the end.
    #[must_use]
    pub fn end_speed(self, speed: f64) -> Self {
        Self { end_speeds: [self.end_speeds[0], speed], ..self }
    }

    /// The limits in units that make the acceleration limit 1, and `length` about 1.
    pub(super) fn scaled(self, length: f64) -> Result<(Scaled, Units), Error> {
        check_positive("speed limit", self.speed)?;
        check_positive("acceleration limit", self.acceleration)?;
        self.jerk.map(|jerk| check_positive("jerk limit", jerk)).transpose()?;
        for (name, value) in ["start speed", "end speed"].into_iter().zip(self.end_speeds) {
            check_range(name, value, 0.0..=self.speed)?;
        }
        // A power of two scales distances exactly, so joins stay where they are.
        let length = length.log2().ceil().exp2();
        let units = Units { length, time: length.sqrt() / self.acceleration.sqrt() };
        let ends = self.end_speeds.map(|speed| speed / units.speed());
        // No higher speed can be gained in a length of 1, and a higher jerk is as good as none.
        let speed = (self.speed / units.speed()).min(ends[0].max(ends[1]) + 2.0);
        let jerk = self.jerk.map(|jerk| (jerk / self.acceleration * units.time).min(1e12));
        if !(1e-30..1e30).contains(&speed) {
            return Err(Error::OutOfProportion { name: "speed limit" });
        }
        if jerk.is_some_and(|jerk| jerk < 1e-30) {
            return Err(Error::OutOfProportion { name: "jerk limit" });
        }
        Ok((Scaled { speed, jerk, ends }, units))
    }
}

/// Limits in units where that on acceleration is 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scaled {
    pub speed: f64,
    pub jerk: Option<f64>,
    /// The speeds at the start and the end.
    pub ends: [f64; 2],
}

/// The units in which a law of motion is held.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Units {
    pub length: f64,
    pub time: f64,
}

impl Units {
    pub fn speed(self) -> f64 {
        self.length / self.time
    }
}

/// An end speed that the limits do not allow.
#[derive(Clone, Copy, Debug)]
pub(super) enum TooFast {
    Start { highest: f64 },
    End { highest: f64 },
}

impl TooFast {
    pub fn into_error(self, limits: Limits, units: Units) -> Error {
        match self {
            Self::Start { highest } => Error::StartTooFast {
                speed: limits.end_speeds[0],
                highest: highest * units.speed(),
            },
            Self::End { highest } => {
                Error::EndTooFast { speed: limits.end_speeds[1], highest: highest * units.speed() }
            }
        }
    }
}
