//! A rise, a crossing and a descent that overlap in time (Su et al. 2018, section III).

use ph_bezier::internal::integrate;
use ph_bezier::{Coefficient, SpatialCurve};

use super::transfer::Kinematics;
use crate::{AccelerationLimit, DVec3, Error, SpatialTrajectory, Trajectory};

#[derive(Clone, Debug, PartialEq)]
pub struct Superposed {
    start: DVec3,
    moves: Vec<Move>,
    pub duration: f64,
}

#[derive(Clone, Debug, PartialEq)]
struct Move {
    delay: f64,
    trajectory: SpatialTrajectory,
}

impl Superposed {
    /// The crossing is centred between the middles of the rise and the descent, and lies within
    /// them. For equal heights that gives eqs. 26 and 27.
    pub fn new([pick, place]: [DVec3; 2], height: f64, acceleration: f64) -> Result<Self, Error> {
        let along = |step: DVec3| {
            let timed = || {
                let line = SpatialCurve::line(DVec3::ZERO, step)?;
                Trajectory::three_four_five(
                    line.into(),
                    AccelerationLimit::Tangential(acceleration),
                )
            };
            (step != DVec3::ZERO).then(timed).transpose()
        };
        let vertical = |climb: f64| DVec3::Z * (climb.max(0.0) + height);
        let step = place - pick;
        let all = [along(vertical(step.z))?, along(step.with_z(0.0))?, along(-vertical(-step.z))?];
        let [up, over, down] =
            all.each_ref().map(|part| part.as_ref().map_or(0.0, Trajectory::duration));
        let descent = up.max(0.5 * up + over - 0.5 * down);
        let delays = [0.0, 0.5 * (0.5 * up + descent + 0.5 * down - over), descent];
        let moves = delays.into_iter().zip(all);
        let moves = moves.filter_map(|(delay, part)| Some(Move { delay, trajectory: part? }));
        Ok(Self { start: pick, moves: moves.collect(), duration: descent + down })
    }

    pub fn kinematics(&self, time: f64) -> Kinematics {
        let mut sum = Kinematics { distance: self.distance(time), ..Kinematics::default() };
        for Move { delay, trajectory } in &self.moves {
            let state = trajectory.state(time - delay);
            sum.position += state.position;
            sum.velocity += state.velocity;
            sum.acceleration += state.acceleration;
            if (*delay..=delay + trajectory.duration()).contains(&time) {
                sum.jerk += trajectory.jerk(time - delay);
            }
        }
        Kinematics { position: self.start + sum.position, ..sum }
    }

    fn distance(&self, time: f64) -> f64 {
        let velocity = |part: &Move, time: f64| part.trajectory.state(time - part.delay).velocity;
        let speed =
            |time: f64| self.moves.iter().map(|m| velocity(m, time)).sum::<DVec3>().magnitude();
        // The speed is smooth only between the times at which a move starts or ends.
        let ends = self.moves.iter().flat_map(|m| [m.delay, m.delay + m.trajectory.duration()]);
        let mut breaks = [time; 6];
        breaks.iter_mut().zip(ends).for_each(|(slot, end)| *slot = end.min(time));
        breaks.sort_unstable_by(f64::total_cmp);
        breaks.windows(2).map(|span| integrate(speed, span[0], span[1], 0.0, 1e-12).value).sum()
    }
}
