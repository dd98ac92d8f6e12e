//! One type for every timed pick-and-place move.

use ph_bezier::Quaternion;
use ph_bezier::internal::{check_positive, check_range};

use super::{ByRadius, Superposed};
use crate::{DVec3, Error, State, Trajectory};

/// A timed move in space, from a [`PickAndPlace`](crate::PickAndPlace) or any spatial [`Trajectory`].
///
/// Times are clamped to the move, and NaN counts as 0. A query does not allocate.
#[derive(Clone, Debug, PartialEq)]
pub struct Transfer {
    law: Law,
    /// How many times as long as its law it takes.
    stretch: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Law {
    OnPath(Trajectory<Quaternion>),
    Superposed(Superposed),
    ByRadius(ByRadius),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Kinematics {
    pub distance: f64,
    pub position: DVec3,
    pub velocity: DVec3,
    pub acceleration: DVec3,
    pub jerk: DVec3,
}

impl From<Trajectory<Quaternion>> for Transfer {
    fn from(trajectory: Trajectory<Quaternion>) -> Self {
        Self { law: Law::OnPath(trajectory), stretch: 1.0 }
    }
}

impl Transfer {
    pub(super) fn new(law: Law) -> Result<Self, Error> {
        Self { law, stretch: 1.0 }.checked("acceleration limit")
    }

    fn checked(self, name: &'static str) -> Result<Self, Error> {
        if self.duration().is_normal() { Ok(self) } else { Err(Error::OutOfProportion { name }) }
    }

    /// The same move, taking `factor` times as long. Speeds fall by that, and accelerations by its
    /// square.
    ///
    /// # Errors
    ///
    /// If `factor` is below 1, or not finite.
    pub fn slowed(self, factor: f64) -> Result<Self, Error> {
        check_range("factor", factor, 1.0..)?;
        Self { stretch: self.stretch * factor, ..self }.checked("factor")
    }

    /// How long the move takes.
    pub fn duration(&self) -> f64 {
        self.stretch * self.own_duration()
    }

    /// How far it travels.
    pub fn length(&self) -> f64 {
        self.state(self.duration()).distance
    }

    /// The state at `time`.
    pub fn state(&self, time: f64) -> State<DVec3> {
        let (time, own) = (self.clamped(time), self.own_time(time));
        let of = |Kinematics { distance, position, velocity, acceleration, .. }| State {
            time,
            distance,
            position,
            velocity,
            acceleration,
        };
        let state = match &self.law {
            Law::OnPath(trajectory) => trajectory.state(own),
            Law::Superposed(law) => of(law.kinematics(own)),
            Law::ByRadius(law) => of(law.kinematics(own)),
        };
        let acceleration = state.acceleration / self.stretch / self.stretch;
        State { time, velocity: state.velocity / self.stretch, acceleration, ..state }
    }

    /// The third derivative of the position at `time`. It jumps where pieces of the move meet.
    pub fn jerk(&self, time: f64) -> DVec3 {
        let own = self.own_time(time);
        let jerk = match &self.law {
            Law::OnPath(trajectory) => trajectory.jerk(own),
            Law::Superposed(law) => law.kinematics(own).jerk,
            Law::ByRadius(law) => law.kinematics(own).jerk,
        };
        jerk / self.stretch.powi(3)
    }

    /// The states `period` apart from the start, and a last one at the end, which may be nearer.
    /// Their times strictly increase, and their distances never fall.
    ///
    /// # Errors
    ///
    /// If `period` is not positive and finite, or gives more than 1e15 states.
    pub fn every(
        &self,
        period: f64,
    ) -> Result<impl ExactSizeIterator<Item = State<DVec3>> + '_, Error> {
        let count =
            ph_spline::internal::step_count(self.duration(), check_positive("period", period)?)
                .ok_or(Error::OutOfProportion { name: "period" })?;
        let mut reached = 0.0;
        Ok((0..count).map(move |k| {
            let state = self.state(if k + 1 == count { f64::INFINITY } else { k as f64 * period });
            reached = state.distance.max(reached);
            State { distance: reached, ..state }
        }))
    }

    fn clamped(&self, time: f64) -> f64 {
        if time > 0.0 { time.min(self.duration()) } else { 0.0 }
    }

    fn own_time(&self, time: f64) -> f64 {
        self.clamped(time) / self.duration() * self.own_duration()
    }

    fn own_duration(&self) -> f64 {
        match &self.law {
            Law::OnPath(trajectory) => trajectory.duration(),
            Law::Superposed(law) => law.duration,
            Law::ByRadius(law) => law.duration(),
        }
    }
}
