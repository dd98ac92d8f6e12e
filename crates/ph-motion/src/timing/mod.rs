//! Paths with a time law.

mod cells;
mod grid;
mod limits;
mod phase;
mod plan;
mod quickest;
mod s_curve;
mod smooth;

use std::iter::FusedIterator;

use ph_bezier::internal::{bernstein, check_positive};
use ph_bezier::{Bernstein, Coefficient};
use ph_spline::Location;

use crate::{Error, PhPath, Preimage};
use limits::Units;
pub use limits::{AccelerationLimit, Limits};
use phase::{Along, Schedule};

/// The 3-4-5 law, `10τ³ − 15τ⁴ + 6τ⁵`, in the Bernstein basis (Su et al. 2018, eq. 19).
const THREE_FOUR_FIVE: [f64; 6] = [0.0, 0.0, 0.0, 1.0, 1.0, 1.0];

/// Where a motion is at one time, and how it moves there.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct State<V> {
    /// The time since the start.
    pub time: f64,
    /// The distance along the path.
    pub distance: f64,
    /// The point.
    pub position: V,
    /// Its first derivative in time.
    pub velocity: V,
    /// Its second derivative in time.
    pub acceleration: V,
}

/// A path, and when each point of it is reached.
///
/// Times are clamped to the motion, and NaN counts as 0. A query costs two binary searches and a
/// bounded solve, and does not allocate, so it suits a servo loop.
#[derive(Clone, Debug, PartialEq)]
pub struct Trajectory<P: Preimage> {
    path: PhPath<P>,
    law: Law,
    units: Units,
}

#[derive(Clone, Debug, PartialEq)]
enum Law {
    /// A schedule, and the speed at its end.
    Phases(Schedule, f64),
    /// One polynomial from 0 to 1.
    Polynomial(Bernstein<f64>),
}

impl<P: Preimage> Trajectory<P> {
    /// The quickest motion along `path` within `limits`, which hold at every instant.
    ///
    /// It slows for bends and stops only at sharp corners. Planning takes linear time. The motion
    /// takes at most 1% longer than the least possible time. With a jerk limit it is the optimal
    /// S-curve on a straight path, and otherwise a few percent slower than the best.
    ///
    /// # Errors
    ///
    /// If a limit is not positive, an end speed is negative or cannot be met, or the path has a cusp.
    pub fn new(path: PhPath<P>, limits: Limits) -> Result<Self, Error> {
        let (scaled, units) = limits.scaled(path.length())?;
        let schedule =
            plan::within_limits(&path, scaled, units, |fault| fault.into_error(limits, units))?;
        Self { path, law: Law::Phases(schedule, scaled.ends[1]), units }
            .checked("acceleration limit")
    }

    /// The motion at one `speed` from end to end, corners included.
    ///
    /// # Errors
    ///
    /// If `speed` is not positive and finite.
    pub fn constant_speed(path: PhPath<P>, speed: f64) -> Result<Self, Error> {
        let units =
            Units { length: path.length(), time: path.length() / check_positive("speed", speed)? };
        Self { path, law: Law::Polynomial(Bernstein::new([0.0, 1.0])), units }.checked("speed")
    }

    /// The quickest motion from rest to rest by the 3-4-5 polynomial law (Su et al. 2018, eqs. 19
    /// to 22). It is very smooth, but does not slow down for a bend in particular.
    ///
    /// # Errors
    ///
    /// If the limit is not positive and finite, or bounds the whole acceleration on a path with a
    /// sharp corner or a cusp.
    pub fn three_four_five(path: PhPath<P>, limit: AccelerationLimit) -> Result<Self, Error> {
        let (peak, limit) = match limit {
            AccelerationLimit::Tangential(limit) => (10.0 / 3f64.sqrt(), limit),
            AccelerationLimit::Whole(limit) => {
                (plan::peak_acceleration(&path, &THREE_FOUR_FIVE)?, limit)
            }
        };
        let time =
            (peak * path.length()).sqrt() / check_positive("acceleration limit", limit)?.sqrt();
        let units = Units { length: path.length(), time };
        Self { path, law: Law::Polynomial(Bernstein::new(THREE_FOUR_FIVE)), units }
            .checked("acceleration limit")
    }

    fn checked(self, name: &'static str) -> Result<Self, Error> {
        let acceleration = self.units.speed() / self.units.time;
        if self.duration().is_normal() && acceleration < 1e300 {
            Ok(self)
        } else {
            Err(Error::OutOfProportion { name })
        }
    }

    /// The path.
    pub fn path(&self) -> &PhPath<P> {
        &self.path
    }

    /// How long the motion takes.
    pub fn duration(&self) -> f64 {
        match &self.law {
            Law::Phases(schedule, _) => schedule.duration * self.units.time,
            Law::Polynomial(_) => self.units.time,
        }
    }

    /// The state at `time`.
    #[inline]
    pub fn state(&self, time: f64) -> State<P::Vector> {
        let time = if time > 0.0 { time.min(self.duration()) } else { 0.0 };
        let along = self.along(time);
        let location @ Location { segment, t } = self.path.locate(along.distance);
        let (curve, speed) = (self.path.view(segment), along.speed);
        let tangent = curve.tangent(t);
        State {
            time,
            distance: along.distance,
            position: self.path.point(location),
            velocity: tangent * speed,
            acceleration: tangent * along.acceleration + curve.curvature_vector(t) * speed * speed,
        }
    }

    /// The third derivative of the position at `time`. In a bend it is more than the jerk along
    /// the path, which is what [`Limits::jerk`] bounds.
    pub fn jerk(&self, time: f64) -> P::Vector {
        let Along { distance, speed, acceleration, jerk } =
            self.along(if time > 0.0 { time } else { 0.0 });
        let Location { segment, t } = self.path.locate(distance);
        let curve = self.path.view(segment);
        let [first, second, third] = [1, 2, 3].map(|order| curve.nth_derivative(order, t));
        let (rate, tangent, bend) =
            (first.magnitude(), curve.tangent(t), curve.curvature_vector(t));
        // The derivative of the curvature vector with respect to distance, times the speed squared.
        let across =
            (third - tangent * third.dot(tangent)) / rate - bend * (3.0 * second.dot(tangent));
        let change = across * (speed / rate).powi(2) - tangent * (bend * speed).dot(bend * speed);
        tangent * jerk
            + (bend * (3.0 * acceleration)
                + if change.is_finite() { change } else { P::Vector::ZERO })
                * speed
    }

    /// The states `period` apart from the start, and a last one at the end, which may be nearer.
    /// Their times strictly increase, and their distances never fall.
    ///
    /// # Errors
    ///
    /// If `period` is not positive and finite, or gives more than 1e15 states.
    pub fn every(&self, period: f64) -> Result<Ticks<'_, P>, Error> {
        let count =
            ph_spline::internal::step_count(self.duration(), check_positive("period", period)?);
        Ok(Ticks {
            trajectory: self,
            period,
            next: 0,
            count: count.ok_or(Error::OutOfProportion { name: "period" })?,
            reached: 0.0,
        })
    }

    #[inline]
    fn along(&self, time: f64) -> Along {
        let Units { length, time: unit } = self.units;
        let along = match &self.law {
            Law::Phases(schedule, _) if time < self.duration() => schedule.at(time / unit),
            &Law::Phases(_, speed) => Along { distance: f64::INFINITY, speed, ..Along::default() },
            Law::Polynomial(law) => {
                let [distance, speed, acceleration, jerk] = [0, 1, 2, 3].map(|order| {
                    bernstein::derivative(law.coefficients(), order, (time / unit).min(1.0))
                });
                Along { distance, speed, acceleration, jerk }
            }
        };
        let speed = length / unit;
        Along {
            distance: (along.distance * length).min(self.path.length()),
            speed: along.speed * speed,
            acceleration: along.acceleration * speed / unit,
            jerk: along.jerk * speed / unit / unit,
        }
    }
}

/// An iterator of a [`Trajectory`]'s states at a fixed period.
#[derive(Clone, Debug)]
pub struct Ticks<'a, P: Preimage> {
    trajectory: &'a Trajectory<P>,
    period: f64,
    next: usize,
    count: usize,
    reached: f64,
}

impl<P: Preimage> Iterator for Ticks<'_, P> {
    type Item = State<P::Vector>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let time = match self.count - self.next {
            0 => return None,
            1 => self.trajectory.duration(),
            _ => self.next as f64 * self.period,
        };
        let state = self.trajectory.state(time);
        // Near a stop, rounding could take a distance back by its last digit.
        (self.next, self.reached) = (self.next + 1, state.distance.max(self.reached));
        Some(State { distance: self.reached, ..state })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.count - self.next, Some(self.count - self.next))
    }
}

impl<P: Preimage> ExactSizeIterator for Ticks<'_, P> {}
impl<P: Preimage> FusedIterator for Ticks<'_, P> {}
