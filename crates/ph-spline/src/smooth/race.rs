//! Holding a smoothed path to the pace of the rounded one.
//!
//! A lap from rest also depends on where it rests, and a rounded loop starts after the blend of its
//! first point. So a loop that keeps up from the same place may still have to start elsewhere.

use super::matching::keep_rising;
use super::pace::Pace;
use crate::{PhPath, Preimage};

/// A path may take at most this share longer. The promise is 1%, and the rest covers how far a
/// planned motion is from the quickest.
const MAX_LOSS: f64 = 0.004;
/// A loss at one speed must be under this share of the gain at another.
const LOSS_PER_GAIN: f64 = 0.1;
/// A curve bends at a point if it would turn by this angle at the curvature there.
const LEAST_TURN: f64 = 1e-9;
/// A loop's new start snaps to a join within this share of the segment, to spare it a sliver.
const SLIVER: f64 = 1e-3;

/// A path that could be the result, with the distance at which it passes each point.
pub struct Entrant<P: Preimage> {
    pub path: PhPath<P>,
    pub distances: Vec<f64>,
}

/// Whether `paths` should give way to `rivals`, each being travelled from rest to rest.
pub fn falls_behind<P: Preimage>(paths: &[&PhPath<P>], rivals: &[&PhPath<P>]) -> bool {
    let Pace { best, worst } = Pace::of(paths, rivals);
    worst - 1.0 > (LOSS_PER_GAIN * (1.0 - best)).clamp(Pace::TIE, MAX_LOSS)
}

impl<P: Preimage> Entrant<P> {
    /// This loop if it keeps up with `rival`, from its start or else from its tightest turn.
    pub fn or_quicker_lap(self, rival: Self) -> Self {
        let keeps_up = |lap: &Self| Pace::of(&[&lap.path], &[&rival.path]).worst - 1.0 <= MAX_LOSS;
        if keeps_up(&self) {
            return self;
        }
        let tip = self.tips().next();
        let moved = self.started_at(tip.unwrap_or_else(|| self.path.peak_curvature().distance));
        if keeps_up(&moved) { moved } else { rival }
    }

    /// This rounded loop from the end of the blend in which it starts, if it starts in one.
    pub fn started_after_blend(&self) -> Option<Self> {
        let first = self.path.view(0);
        let is_inside =
            self.path.is_closed() && first.curvature(0.0).abs() * first.length() > LEAST_TURN;
        is_inside.then(|| self.started_at(self.path.distances()[1]))
    }

    /// Starts a loop where it passes its first point, or at a join within `sliver` of there. The
    /// last point is the first again.
    pub fn started_beside_first(mut self, tolerance: f64, sliver: f64) -> Self {
        if !self.path.is_closed() {
            return self;
        }
        let (start, lap) = (self.distances[0], self.path.length());
        (self.path, _) = self.path.starting_at(start, sliver);
        // The distances drop once, by nearly a lap, where they pass the old start.
        let (mut laps, mut previous) = (0.0, start);
        for distance in &mut self.distances {
            if *distance < previous - (2.0 * tolerance).min(0.25 * lap) {
                laps = lap;
            }
            previous = *distance;
            *distance = (*distance + laps - start).clamp(0.0, self.path.length());
        }
        self.distances.pop();
        self.distances.push(self.path.length());
        keep_rising(&mut self.distances);
        self
    }

    fn started_at(&self, start: f64) -> Self {
        let segment = self.path.view(self.path.segment_at(start));
        let (path, start) = self.path.clone().starting_at(start, SLIVER * segment.length());
        let shift = if start > self.distances[0] { path.length() - start } else { -start };
        Self { path, distances: self.distances.iter().map(|distance| distance + shift).collect() }
    }

    /// The distances at which the path doubles back.
    pub fn tips(&self) -> impl Iterator<Item = f64> + '_ {
        let is_tip = |&index: &usize| self.path.continuity(index).is_some_and(|j| j.is_corner());
        (0..self.path.segment_count()).filter(is_tip).map(|index| self.path.distances()[index])
    }
}
