//! A polyline without needless vertices, with its tips and the sizes of its bends.

use ph_numerics::root_in_bracket;

use super::site::{distance_from_leg, share_of_leg};
use crate::{Closure, Vector};

/// Vertices within this many radii of a longer leg are dropped, at that cost to the tolerance.
const STRAIGHT: f64 = 1.0 / 64.0;
/// A bend's size is how far the polyline runs on before it is this many radii from a leg's line,
/// which is the width of the tube.
const DEPARTURE: f64 = 2.0;
/// A shorter step backwards, in radii, fits inside the tube and needs no tip.
const LEAST_REVERSAL: f64 = 1.8;
/// The two sides of a tip leave it within this angle of each other.
const RETRACED: f64 = 0.05;
/// Unit directions whose sum is shorter than this are opposite, however long their legs.
pub const OPPOSITE: f64 = 1e-6;

/// A polyline without needless vertices. A loop has its first vertex again at the end.
pub struct Outline<V> {
    pub vertices: Vec<V>,
    pub closure: Closure,
    /// What is left of the tolerance.
    pub radius: f64,
    /// The distance along the whole outline at which this one starts, if it is a section.
    pub start: f64,
    pub cuts: Cuts,
}

/// Whether each end of a section lies inside a leg of the whole outline, whose direction it must keep.
#[derive(Clone, Copy, Default)]
pub struct Cuts {
    pub start: bool,
    pub end: bool,
}

/// The outline of some points.
pub struct Outlined<V> {
    pub outline: Outline<V>,
    /// The distance along the outline of each point.
    pub along: Vec<f64>,
}

#[derive(Clone, Copy)]
pub enum Way {
    Forwards,
    Backwards,
}

impl<V: Vector> Outlined<V> {
    /// Each leg spans as many of `points` as stay in line with it, found by doubling and then halving.
    pub fn new(points: &[V], closure: Closure, radius: f64) -> Self {
        let slack = STRAIGHT * radius;
        let (mut vertices, mut along) = (vec![points[0]], vec![0.0]);
        let (mut rest, mut worst) = (points, 0.0_f64);
        while rest.len() > 1 {
            let fits = |last: usize| last < rest.len() && error(&rest[..=last]) <= slack;
            let mut last = 1;
            while fits(2 * last) {
                last *= 2;
            }
            let mut step = last / 2;
            while step > 0 {
                last += if fits(last + step) { step } else { 0 };
                step /= 2;
            }
            let (leg, start) = (&rest[..=last], along[along.len() - 1]);
            let length = (leg[last] - leg[0]).magnitude();
            along.extend(shares(leg).skip(1).map(|share| start + share * length));
            worst = worst.max(error(leg));
            if length > 0.0 {
                vertices.push(leg[last]);
            }
            rest = &rest[last..];
        }
        let (radius, cuts) = (radius - worst, Cuts::default());
        Self { outline: Outline { vertices, closure, radius, start: 0.0, cuts }, along }
    }
}

impl<V: Vector> Outline<V> {
    pub fn leg_count(&self) -> usize {
        self.vertices.len() - 1
    }

    /// Whether the whole outline ends at `vertex`.
    pub fn is_end(&self, vertex: usize) -> bool {
        let is_first = vertex == 0 && !self.cuts.start;
        let is_last = vertex == self.leg_count() && !self.cuts.end;
        self.closure == Closure::Open && (is_first || is_last)
    }

    /// The leg with this index, counted round a loop.
    pub fn leg(&self, index: usize) -> V {
        let index = index % self.leg_count();
        self.vertices[index + 1] - self.vertices[index]
    }

    /// The directions in which the outline reaches and leaves a vertex, counted round a loop.
    pub fn directions(&self, vertex: usize) -> [V; 2] {
        [vertex + self.leg_count() - 1, vertex].map(|leg| self.leg(leg).unit().unwrap_or_default())
    }

    /// The legs that lead away from a vertex, to the end or for one lap.
    fn walk(&self, vertex: usize, way: Way) -> impl Iterator<Item = [V; 2]> + '_ {
        let count = self.vertices.len() - 1;
        let steps = match (self.closure, way) {
            (Closure::Closed, _) => count,
            (Closure::Open, Way::Forwards) => count - vertex,
            (Closure::Open, Way::Backwards) => vertex,
        };
        (0..steps).map(move |step| match way {
            Way::Forwards => [0, 1].map(|end| self.vertices[(vertex + step) % count + end]),
            Way::Backwards => {
                [1, 0].map(|end| self.vertices[(vertex + 2 * count - step - 1) % count + end])
            }
        })
    }

    /// How far the outline runs from `vertex` before `separation` reaches `goal`, and where it then
    /// is.
    fn run_until(
        &self,
        vertex: usize,
        way: Way,
        separation: impl Fn(V) -> f64,
        goal: f64,
        limit: f64,
    ) -> Option<(f64, V)> {
        let mut run = 0.0;
        for [from, to] in self.walk(vertex, way) {
            let length = (to - from).magnitude();
            if separation(to) >= goal {
                let excess = |share: f64| separation(from + (to - from) * share) - goal;
                let share = root_in_bracket(excess, 0.0, 1.0).unwrap_or(1.0);
                return Some((run + length * share, from + (to - from) * share));
            }
            run += length;
            if run > limit {
                break;
            }
        }
        None
    }

    /// The size of the bend that a leg meets on arriving at `vertex` along `direction`. It is
    /// infinite if there is none within `limit`.
    pub fn bend_size(&self, vertex: usize, way: Way, direction: V, limit: f64) -> f64 {
        let from_ray = |point: V| {
            let offset = point - self.vertices[vertex];
            (offset - direction * offset.dot(direction).max(0.0)).magnitude()
        };
        let run = self.run_until(vertex, way, from_ray, DEPARTURE * self.radius, limit);
        run.map_or(f64::INFINITY, |(run, _)| run)
    }

    /// Whether the outline ends at `vertex`, or goes back the way that it came.
    pub fn is_tip(&self, vertex: usize) -> bool {
        let (tip, near) = (self.vertices[vertex], STRAIGHT * self.radius);
        let (Some([_, before]), Some([_, after])) =
            (self.walk(vertex, Way::Backwards).next(), self.walk(vertex, Way::Forwards).next())
        else {
            return true;
        };
        let [back, on] = [before, after].map(|end| (end - tip).unit().unwrap_or_default());
        let retraces = (back - on).magnitude() <= OPPOSITE
            || distance_from_leg(before, tip, after).min(distance_from_leg(after, tip, before))
                <= near;
        if back.dot(on) <= 0.0 || !retraces {
            return false;
        }
        let least = LEAST_REVERSAL * self.radius;
        let away = |way: Way| {
            let from_tip = |point: V| (point - tip).magnitude();
            // The end of an open path cannot move, so half the step is enough there.
            let mut legs = self.walk(vertex, way);
            let end = legs.next().filter(|_| legs.next().is_none()).map(|[_, end]| end);
            let reached = self.run_until(vertex, way, from_tip, least, 2.0 * least);
            let end = end.filter(|&end| from_tip(end) > 0.5 * least);
            (reached.map(|(_, point)| point).or(end)? - tip).unit()
        };
        away(Way::Backwards)
            .zip(away(Way::Forwards))
            .is_some_and(|(back, on)| (back - on).magnitude() < RETRACED)
    }
}

/// The share of the leg from the first point to the last that is reached at each, never falling.
fn shares<V: Vector>(points: &[V]) -> impl Iterator<Item = f64> + '_ {
    points.iter().scan(0.0_f64, |reached, &point| {
        *reached = reached.max(share_of_leg(point, points[0], points[points.len() - 1]));
        Some(*reached)
    })
}

/// How far the points are from that leg, when both are walked forwards.
fn error<V: Vector>(points: &[V]) -> f64 {
    let (start, leg) = (points[0], points[points.len() - 1] - points[0]);
    let gap = |(&point, share): (&V, f64)| (point - start - leg * share).magnitude();
    points.iter().zip(shares(points)).take(points.len() - 1).map(gap).fold(0.0, f64::max)
}
