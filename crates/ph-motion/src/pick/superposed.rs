//! A rise, a crossing and a descent that overlap in time (Su et al. 2018, section III).

use ph_bezier::internal::bernstein;
use ph_bezier::{Coefficient, SpatialCurve};
use ph_numerics::integrate;

use super::transfer::Kinematics;
use crate::timing::THREE_FOUR_FIVE;
use crate::{AccelerationLimit, DVec3, Error, Trajectory};

#[derive(Clone, Debug, PartialEq)]
pub struct Superposed {
    start: DVec3,
    moves: Vec<Move>,
    pub duration: f64,
}

#[derive(Clone, Debug, PartialEq)]
struct Move {
    delay: f64,
    duration: f64,
    step: DVec3,
}

impl Move {
    /// The derivative of this `order` of the displacement, at a time after the delay.
    fn derivative(&self, order: usize, time: f64) -> DVec3 {
        let share = if time < self.end() { (time - self.delay) / self.duration } else { 1.0 };
        let value = self.step * bernstein::derivative(&THREE_FOUR_FIVE, order, share);
        (0..order).fold(value, |value, _| value / self.duration)
    }

    fn end(&self) -> f64 {
        self.delay + self.duration
    }
}

impl Superposed {
    /// The crossing is centred between the middles of the rise and the descent, and lies within
    /// them. For equal heights that gives eqs. 26 and 27.
    pub fn new([pick, place]: [DVec3; 2], height: f64, acceleration: f64) -> Result<Self, Error> {
        let duration = |step: DVec3| -> Result<f64, Error> {
            if step == DVec3::ZERO {
                return Ok(0.0);
            }
            let line = SpatialCurve::line(DVec3::ZERO, step)?.into();
            let limit = AccelerationLimit::Tangential(acceleration);
            Ok(Trajectory::three_four_five(line, limit)?.duration())
        };
        let vertical = |climb: f64| DVec3::Z * (climb.max(0.0) + height);
        let step = place - pick;
        let steps = [vertical(step.z), step.with_z(0.0), -vertical(-step.z)];
        let durations @ [up, over, down] =
            [duration(steps[0])?, duration(steps[1])?, duration(steps[2])?];
        let descent = up.max(0.5 * up + over - 0.5 * down);
        let delays = [0.0, 0.5 * (0.5 * up + descent + 0.5 * down - over), descent];
        let moves =
            (0..3).map(|k| Move { delay: delays[k], duration: durations[k], step: steps[k] });
        let moves: Vec<Move> = moves.filter(|part| part.duration > 0.0).collect();
        Ok(Self { start: pick, duration: moves.iter().map(Move::end).fold(0.0, f64::max), moves })
    }

    /// The times at which the moves start and end.
    pub fn landmarks(&self) -> impl Iterator<Item = f64> {
        self.moves.iter().flat_map(|part| [part.delay, part.end()])
    }

    pub fn kinematics(&self, time: f64) -> Kinematics {
        let [step, velocity, acceleration, jerk] =
            [0, 1, 2, 3].map(|order| self.derivative(order, time));
        let (distance, position) = (self.distance(time), self.start + step);
        Kinematics { distance, position, velocity, acceleration, jerk }
    }

    fn derivative(&self, order: usize, time: f64) -> DVec3 {
        // Where one move hands over to another, the jerk is that of the later one alone.
        let counts = |part: &&Move| order == 0 || time < part.end() || part.end() == self.duration;
        let started = self.moves.iter().filter(|part| part.delay <= time);
        started.filter(counts).map(|part| part.derivative(order, time)).sum()
    }

    fn distance(&self, time: f64) -> f64 {
        let speed = |time: f64| self.derivative(1, time).magnitude();
        let tolerance = 1e-14 * self.moves.iter().map(|part| part.step.magnitude()).sum::<f64>();
        // The speed is smooth only between the times at which a move starts or ends.
        let mut breaks = [time; 6];
        breaks.iter_mut().zip(self.landmarks()).for_each(|(slot, end)| *slot = end.min(time));
        breaks.sort_unstable_by(f64::total_cmp);
        let spans = breaks.windows(2).filter(|span| span[0] < span[1]);
        spans.map(|span| integrate(speed, span[0], span[1], tolerance, 0.0).value).sum()
    }
}
