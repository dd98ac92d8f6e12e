//! The length of a taut string from each station to the goal, which no route can beat.
//!
//! It is found by A* from the goal over lines of sight, and only as far as it is asked for: for the
//! stations that some route of a given length could pass.

use super::atlas::Atlas;
use super::budget::Budget;
use super::edges::Edge;
use super::queue::Queue;
use crate::{DVec2, Error};

pub struct Taut<'a> {
    atlas: &'a Atlas,
    start: DVec2,
    goal: DVec2,
    /// The shortest string so far from each station.
    lengths: Vec<f64>,
    is_final: Vec<bool>,
    sees_start: Vec<bool>,
    queue: Queue<usize>,
    /// The shortest string so far from the start.
    whole: f64,
}

impl<'a> Taut<'a> {
    /// Searches until the string from the start is known.
    pub fn new(
        atlas: &'a Atlas,
        start: DVec2,
        goal: DVec2,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let count = atlas.stations.len();
        let line = Edge::new(start, goal);
        let is_open = atlas.edges.clears(line, f64::MIN_POSITIVE)
            && atlas.barriers.bridges.iter().all(|bridge| bridge.crossing(line).is_none());
        let mut taut = Self {
            atlas,
            start,
            goal,
            lengths: vec![f64::INFINITY; count],
            is_final: vec![false; count],
            sees_start: vec![false; count],
            queue: Queue::new(),
            whole: if is_open { start.distance(goal) } else { f64::INFINITY },
        };
        atlas.sight.look(start, 0.0, |station| taut.sees_start[station] = true);
        taut.relax(goal, 0.0);
        while taut.settle_next(taut.whole, budget)? {}
        if taut.whole.is_infinite() {
            // The ends are joined only past corners too cramped for a station. Straight distances
            // are still lower bounds.
            taut.lengths =
                atlas.stations.iter().map(|station| station.eye.distance(goal)).collect();
            taut.is_final.fill(true);
            taut.whole = start.distance(goal);
        }
        Ok(taut)
    }

    pub fn whole(&self) -> f64 {
        self.whole
    }

    /// Goes on until every station that a route of this length could pass is known.
    pub fn widen(&mut self, length: f64, budget: &mut Budget) -> Result<(), Error> {
        // A route passes a station at a distance, which may save that much on each side.
        while self.settle_next(length + 2.0 * self.atlas.reach, budget)? {}
        Ok(())
    }

    /// The number of stations that are known.
    pub fn count(&self) -> usize {
        self.is_final.iter().filter(|&&is_final| is_final).count()
    }

    /// The length from a station, if it is known.
    pub fn from(&self, station: usize) -> Option<f64> {
        self.is_final[station].then(|| self.lengths[station])
    }

    fn settle_next(&mut self, limit: f64, budget: &mut Budget) -> Result<bool, Error> {
        let Some(station) = self.queue.pop_within(limit) else { return Ok(false) };
        if !std::mem::replace(&mut self.is_final[station], true) {
            let (eye, length) = (self.atlas.stations[station].eye, self.lengths[station]);
            if self.sees_start[station] {
                self.whole = self.whole.min(length + eye.distance(self.start));
            }
            budget.spend(self.relax(eye, length))?;
            budget.advance(0.5 - 0.5 * eye.distance(self.start) / self.goal.distance(self.start));
        }
        Ok(true)
    }

    fn relax(&mut self, eye: DVec2, length: f64) -> usize {
        self.atlas.sight.look(eye, 0.0, |station| {
            let there = self.atlas.stations[station].eye;
            let length = length + eye.distance(there);
            if length < self.lengths[station] {
                self.lengths[station] = length;
                self.queue.push(length + there.distance(self.start), station);
            }
        })
    }
}
