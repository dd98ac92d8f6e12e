//! A polyline, cut into the stretches that stay straight and those that are smoothed.

use super::site::{distance_from_leg, share_of_leg};
use crate::{Closure, Vector};

/// Vertices within this many radii of a longer leg are dropped, at that cost to the tolerance.
const STRAIGHT: f64 = 1.0 / 64.0;
/// A bend's size is how far the polyline runs on before it is this many radii from a leg's line,
/// which is the width of the tube.
const DEPARTURE: f64 = 2.0;
/// A bend may reshape this many times its size of each leg. The rest of a leg stays straight.
const REACH: f64 = 12.0;
/// A shorter step backwards, in radii, fits inside the tube and needs no tip.
const LEAST_REVERSAL: f64 = 1.8;
/// Unit directions whose sum is shorter than this are opposite, however long their legs.
pub const OPPOSITE: f64 = 1e-6;

/// A point of the outline, and what begins there.
#[derive(Clone, Copy, Debug)]
pub struct Mark<V> {
    pub point: V,
    /// Its distance along the outline.
    pub along: f64,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The path passes near it.
    Passed,
    /// The path starts, ends or doubles back exactly here.
    Tip,
    /// The path runs straight from here to the next mark.
    StraightStart,
    /// The path leaves a straight stretch here.
    StraightEnd,
}

/// A polyline without needless vertices. A loop has its first vertex again at the end.
pub struct Outline<V> {
    vertices: Vec<V>,
    closure: Closure,
    /// What is left of the tolerance.
    pub radius: f64,
    /// The distance along the outline of each of the original points.
    pub along: Vec<f64>,
}

#[derive(Clone, Copy)]
enum Way {
    Forwards,
    Backwards,
}

impl<V: Vector> Outline<V> {
    /// Each leg spans as many of `points` as it can, found by doubling and then halving.
    pub fn new(points: &[V], closure: Closure, radius: f64) -> Self {
        let (mut vertices, mut along) = (vec![points[0]], vec![0.0]);
        let (mut rest, mut worst) = (points, 0.0_f64);
        while rest.len() > 1 {
            let fits =
                |last: usize| last < rest.len() && error(&rest[..=last]) <= STRAIGHT * radius;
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
        Self { vertices, closure, radius: radius - worst, along }
    }

    /// The vertices and the ends of the straight stretches, in order. Long legs also get marks at
    /// distances that double away from each bend, which hold the first guides near them.
    pub fn marks(&self) -> Vec<Mark<V>> {
        let count = self.vertices.len() - 1;
        let is_tip: Vec<bool> = (0..=count).map(|vertex| self.is_tip(vertex)).collect();
        let role = |vertex: usize| if is_tip[vertex] { Role::Tip } else { Role::Passed };
        let (mut marks, mut along) = (Vec::with_capacity(count + 1), 0.0);
        for (leg, ends) in self.vertices.windows(2).enumerate() {
            let length = (ends[1] - ends[0]).magnitude();
            let direction = (ends[1] - ends[0]) / length;
            let mut mark = |distance: f64, role: Role| {
                let point = ends[0] + direction * distance;
                marks.push(Mark { point, along: along + distance, role });
            };
            mark(0.0, role(leg));
            let size = |vertex: usize, way: Way, direction: V| match is_tip[vertex] {
                true => 0.0,
                false => self.bend_size(vertex, way, direction, 0.25 * length),
            };
            let before = size(leg, Way::Backwards, -direction);
            let after = size(leg + 1, Way::Forwards, direction);
            let is_straight = REACH * (before + after) < 0.9 * length;
            let graded = |size: f64| {
                let limit = if is_straight { 0.8 * REACH * size } else { 0.4 * length };
                std::iter::successors(Some(size), |distance| Some(2.0 * distance))
                    .take_while(move |&distance| 0.0 < distance && distance < limit)
            };
            graded(before).for_each(|distance| mark(distance, Role::Passed));
            if is_straight {
                mark(REACH * before, Role::StraightStart);
                mark(length - REACH * after, Role::StraightEnd);
            }
            let closing: smallvec::SmallVec<[f64; 8]> = graded(after).collect();
            closing.iter().rev().for_each(|distance| mark(length - distance, Role::Passed));
            if is_straight && after == 0.0 {
                let last = marks.len() - 1;
                marks[last].point = ends[1];
            }
            along += length;
        }
        marks.push(Mark { point: self.vertices[count], along, role: role(count) });
        marks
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
    /// is. The separation is taken as linear along each leg.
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
            let (length, near, far) = ((to - from).magnitude(), separation(from), separation(to));
            if far >= goal {
                let share = (goal - near) / (far - near);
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
    fn bend_size(&self, vertex: usize, way: Way, direction: V, limit: f64) -> f64 {
        let from_ray = |point: V| {
            let offset = point - self.vertices[vertex];
            (offset - direction * offset.dot(direction).max(0.0)).magnitude()
        };
        let run = self.run_until(vertex, way, from_ray, DEPARTURE * self.radius, limit);
        run.map_or(f64::INFINITY, |(run, _)| run)
    }

    /// Whether the outline ends at `vertex`, or goes back the way that it came.
    fn is_tip(&self, vertex: usize) -> bool {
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
            reached.map(|(_, point)| point).or(end).map(|point| point - tip)
        };
        away(Way::Backwards).zip(away(Way::Forwards)).is_some_and(|(back, on)| back.dot(on) > 0.0)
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
