//! How one leg of an outline is shared between its corners and a straight line.

use std::iter::{once, successors};

use super::corners::Corner;
use super::outline::{Outline, Way};
use super::site::Place;
use crate::{Error, PhCurve, Preimage, Vector, round};

/// A bend may reshape this many times its size of each leg. The rest of a leg stays straight.
const REACH: f64 = 12.0;
/// A leg has a line if its bends reach over less than this share of what its corners leave.
const MOST_BENT: f64 = 0.9;
/// A bend that needs over this share of a leg to get clear of the leg's line leaves no line anyway.
const LARGEST_BEND: f64 = 0.25;
/// Sites that lead away from a bend stop at this share of its reach, short of the line's own site.
const GRADED_REACH: f64 = 0.8;
/// With no line they stop at this share of the leg, short of those from the other end.
const GRADED_LEG: f64 = 0.4;

/// Distances within a leg are measured from its start.
#[derive(Clone, Copy)]
pub struct Leg<V> {
    /// In a loop's second lap it runs on past the number of legs.
    pub index: usize,
    /// The distance along the outline of its start.
    pub along: f64,
    pub length: f64,
    pub direction: V,
    pub corners: [Corner; 2],
    vertices: [V; 2],
    /// The size of the bend at each end that is smoothed, and zero at any other.
    bends: [f64; 2],
}

impl<V: Vector> Leg<V> {
    pub fn new(outline: &Outline<V>, corners: &[Corner], index: usize, along: f64) -> Self {
        let own = index % outline.leg_count();
        let length = outline.leg(own).magnitude();
        let direction = outline.leg(own) / length;
        let bend = |vertex: usize, way: Way, direction: V| match corners[vertex] {
            Corner::Smoothed => outline.bend_size(vertex, way, direction, LARGEST_BEND * length),
            _ => 0.0,
        };
        Self {
            index,
            along,
            length,
            direction,
            corners: [corners[own], corners[own + 1]],
            vertices: [outline.vertices[own], outline.vertices[own + 1]],
            bends: [bend(own, Way::Backwards, -direction), bend(own + 1, Way::Forwards, direction)],
        }
    }

    /// What the curves of its corners leave of it.
    fn room(&self) -> [f64; 2] {
        [self.corners[0].size(), self.length - self.corners[1].size()]
    }

    /// The ends of the part that stays straight, which may have no length.
    pub fn straight_part(&self) -> Option<[f64; 2]> {
        let [first, last] = self.room();
        let [before, after] = self.bends.map(|bend| REACH * bend);
        let is_straight = before + after == 0.0 || before + after < MOST_BENT * (last - first);
        is_straight.then_some([first + before, last - after])
    }

    /// The line between two distances, unless it would be no more than rounding.
    pub fn line<P>(&self, [start, end]: [f64; 2]) -> Result<Option<PhCurve<P>>, Error>
    where
        P: Preimage<Vector = V>,
    {
        let blends = self.corners.iter().filter_map(Corner::blend_length);
        if !round::is_line(end - start, self.length, blends) {
            return Ok(None);
        }
        Ok(Some(PhCurve::new(self.place(start).point, [P::root(self.direction * (end - start))])?))
    }

    /// The first place of a free stretch that starts on this leg.
    pub fn opening(&self) -> Place<V> {
        self.place(self.straight_part().map_or(self.room()[0], |[_, end]| end))
    }

    /// The last place of a free stretch that ends on this leg.
    pub fn closing(&self) -> Place<V> {
        self.place(self.straight_part().map_or(self.room()[1], |[start, _]| start))
    }

    /// The vertex at its start, and the places that lead away from the bend there.
    pub fn leaving(self) -> impl Iterator<Item = Place<V>> {
        once(0.0).chain(self.graded(self.bends[0])).map(move |distance| self.place(distance))
    }

    /// The places that lead up to the bend at its end.
    pub fn arriving(self) -> impl Iterator<Item = Place<V>> {
        let (size, count) = (self.bends[1], self.graded(self.bends[1]).count() as i32);
        (0..count).rev().map(move |doublings| self.place(self.length - size * 2f64.powi(doublings)))
    }

    /// Sites at distances that double away from a bend hold the first guides near a long leg.
    fn graded(&self, size: f64) -> impl Iterator<Item = f64> + use<V> {
        let limit = match self.straight_part() {
            Some(_) => GRADED_REACH * REACH * size,
            None => GRADED_LEG * self.length,
        };
        let distances = successors(Some(size), |distance| Some(2.0 * distance));
        distances.take_while(move |&distance| 0.0 < distance && distance < limit)
    }

    fn place(&self, distance: f64) -> Place<V> {
        let [start, end] = self.vertices;
        let point = if distance == self.length { end } else { start + self.direction * distance };
        Place { point, along: self.along + distance }
    }
}
