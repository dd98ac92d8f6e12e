//! Leaving out the vertices of a polyline that only the rounding of its coordinates has made.
//!
//! Such a stray vertex lies a hair from its neighbour or from a straight leg, and the short legs
//! beside it would squeeze a real corner's blend to nothing. Nearness alone does not mark it, since
//! every vertex of a finely divided curve is near the chord of its neighbours. So a repeat must also
//! stand between much longer legs, and a straight run must end in much sharper turns than its own.

use ph_bezier::{Bounds, Coefficient};

use super::polyline::{Polyline, Turn, Vertex};
use crate::{Closure, Error, Point, Preimage, Vector};

/// The share of a tolerance that stray points may use up. The blends beside them get the rest.
const SHARE_OF_TOLERANCE: f64 = 0.5;
/// The farthest that a stray point may lie from its leg, as a share of the least radius.
const SHARE_OF_RADIUS: f64 = 0.05;
/// Coordinates with six significant digits are off by less than this share of the extent.
const RELATIVE_ROUNDING: f64 = 3e-5;
/// The numbers of decimals that count as rounded. Fewer are taken to be exact, and more are covered
/// by [`RELATIVE_ROUNDING`].
const DECIMALS: std::ops::RangeInclusive<i32> = 3..=9;
/// A feature above this share of the extent is meant, however few decimals it has.
const LEAST_FEATURE: f64 = 2e-3;
/// Unless the last decimal explains it, a kink above this share of its leg is meant. So a noisy log
/// keeps the points that chance puts nearly in line.
const LEAST_KINK: f64 = 1e-4;
/// Real legs and turns are at least this many times those that rounding makes.
const CONTRAST: f64 = 10.0;
/// A vertex continues its neighbour's bend if it turns the same way by this share as much. Where an
/// arc leaves its tangent the share is a half.
const SAME_BEND: f64 = 0.25;

/// A stray vertex.
#[derive(Clone, Copy, Debug)]
pub struct Dropped {
    /// Its position in the input.
    pub index: usize,
    /// Its distance from the leg that passes it.
    pub miss: f64,
}

/// A polyline without its stray vertices.
#[derive(Debug)]
pub struct Cleaned<P: Preimage> {
    /// What is left.
    pub polyline: Polyline<P>,
    /// The strays.
    pub dropped: Vec<Dropped>,
    /// For each vertex, the distance of the farthest stray from its two legs.
    margins: Vec<f64>,
}

impl<P: Preimage> Cleaned<P> {
    /// For blends within `tolerance`.
    pub fn for_tolerance<T: Point<Vector = P::Vector>>(
        points: &[T],
        polyline: Polyline<P>,
        tolerance: f64,
    ) -> Result<Self, Error> {
        clean(polyline, Slack::new(points, SHARE_OF_TOLERANCE * tolerance))
    }

    /// For blends of this least radius.
    pub fn for_radius<T: Point<Vector = P::Vector>>(
        points: &[T],
        polyline: Polyline<P>,
        radius: f64,
    ) -> Result<Self, Error> {
        clean(polyline, Slack::new(points, SHARE_OF_RADIUS * radius))
    }

    /// The size of the blend at each vertex that uses what the strays leave of `tolerance`.
    pub fn wanted_sizes(&self, tolerance: f64) -> Vec<f64> {
        let size = |(vertex, margin): (&Vertex<P>, &f64)| match vertex.turn {
            Turn::Corner(corner) => corner.leg_for_deviation(tolerance - margin),
            _ => 0.0,
        };
        self.polyline.vertices.iter().zip(&self.margins).map(size).collect()
    }
}

/// How far rounding may have put a point from its neighbour, or from the line through two others.
#[derive(Clone, Copy)]
struct Slack {
    /// What the last decimal of the coordinates explains, if they have one.
    written: f64,
    /// The most for any stray.
    most: f64,
}

impl Slack {
    /// The slack of finite `points`, but no more than `allowed`.
    fn new<T: Point>(points: &[T], allowed: f64) -> Self {
        let vectors = || points.iter().map(|point| point.to_vector());
        let bounds = vectors().map(Bounds::from_point).reduce(Bounds::union);
        let extent = bounds.map_or(0.0, |bounds| (bounds.max - bounds.min).magnitude());
        let dimension = T::Vector::DIMENSION;
        let is_written_with = |&decimals: &i32| {
            let scale = 10f64.powi(decimals);
            let is_whole = |x: f64| (x - x.round()).abs() <= 4.0 * f64::EPSILON * x.abs();
            vectors()
                .all(|point| (0..dimension).all(|axis| is_whole(point.component(axis) * scale)))
        };
        let last_digit = DECIMALS.into_iter().find(is_written_with).map_or(0.0, |n| 10f64.powi(-n));
        // The point and the line can each be off by half a digit on every axis. A tenth more keeps
        // that very case clear of the limit.
        let written = 1.1 * last_digit * (dimension as f64).sqrt();
        let most = written.clamp(RELATIVE_ROUNDING * extent, LEAST_FEATURE * extent).min(allowed);
        Self { written, most }
    }

    /// The slack along a leg of this length.
    fn along(self, length: f64) -> f64 {
        self.written.max(LEAST_KINK * length).min(self.most)
    }
}

/// Drops the strays that lie within `slack` of what is left. The ends of an open polyline stay.
fn clean<P: Preimage>(polyline: Polyline<P>, slack: Slack) -> Result<Cleaned<P>, Error> {
    let is_stray = find_strays(&polyline, slack);
    if !is_stray.contains(&true) {
        let margins = vec![0.0; is_stray.len()];
        return Ok(Cleaned { polyline, dropped: Vec::new(), margins });
    }
    let Polyline { vertices, closure, merged } = polyline;
    let kept: Vec<&Vertex<P>> =
        vertices.iter().zip(&is_stray).filter(|(_, stray)| !**stray).map(|(v, _)| v).collect();
    let points: Vec<P::Vector> = kept.iter().map(|vertex| vertex.point).collect();
    let mut polyline = Polyline { merged, ..Polyline::<P>::new(&points, closure)? };
    polyline.vertices.iter_mut().for_each(|vertex| vertex.index = kept[vertex.index].index);

    let count = polyline.vertices.len();
    let (mut strays, mut margins) = (Vec::new(), vec![0.0_f64; count]);
    let dropped: Vec<&Vertex<P>> =
        vertices.iter().zip(&is_stray).filter(|(_, stray)| **stray).map(|(v, _)| v).collect();
    let next = |vertex: &Vertex<P>| polyline.vertices.partition_point(|v| v.index < vertex.index);
    for on_leg in dropped.chunk_by(|a, b| next(a) == next(b)) {
        let ends = polyline.ends((next(on_leg[0]) + count - 1) % count);
        let leg = ends.map(|end| polyline.vertices[end].point);
        for (vertex, distance) in on_leg.iter().zip(misses(leg, on_leg.iter().map(|v| v.point))) {
            ends.into_iter().for_each(|end| margins[end] = margins[end].max(distance));
            strays.push(Dropped { index: vertex.index, miss: distance });
        }
    }
    Ok(Cleaned { polyline, dropped: strays, margins })
}

/// Whether each vertex is a stray.
fn find_strays<P: Preimage>(polyline: &Polyline<P>, slack: Slack) -> Vec<bool> {
    let (vertices, is_closed) = (&polyline.vertices, polyline.closure == Closure::Closed);
    let count = vertices.len();
    // A walk round a loop ends where it began.
    let walk_from = |start: usize| -> Vec<P::Vector> {
        (0..=polyline.leg_count()).map(|k| vertices[(start + k) % count].point).collect()
    };
    let mut is_stray = vec![false; count];
    repeats(&walk_from(0), slack.most).into_iter().for_each(|k| is_stray[k] = true);

    // A loop's first point may lie on a leg, but the point farthest from it does not.
    let remoteness = |k: usize| (vertices[k].point - vertices[0].point).magnitude();
    let candidates = (0..count).filter(|&k| is_closed && !is_stray[k]);
    let start = candidates.max_by(|&a, &b| remoteness(a).total_cmp(&remoteness(b))).unwrap_or(0);
    let points = walk_from(start);
    let stops = (0..points.len()).filter(|k| !is_stray[(start + k) % count]).collect();
    let walk = Walk { points, stops, is_closed, slack };
    for run in walk.straight_runs() {
        let inner = (walk.stops[run.first] + 1..walk.stops[run.last]).map(|k| (start + k) % count);
        // The first point of a loop is a vertex even if it is exactly straight.
        if inner.clone().any(|k| !matches!(vertices[k].turn, Turn::None)) {
            inner.for_each(|k| is_stray[k] = true);
        }
    }
    is_stray
}

/// The positions of all but one point of each tight cluster between long legs.
fn repeats<V: Vector>(points: &[V], slack: f64) -> Vec<usize> {
    let gap = |a: usize, b: usize| (points[a] - points[b]).magnitude();
    let (mut found, mut first, end) = (Vec::new(), 0, points.len() - 1);
    while first < end {
        let last = (first..end).find(|&k| gap(k, k + 1) > slack).unwrap_or(end);
        let kept = if last == end { end } else { first };
        let radius = (first..=last).map(|k| gap(k, kept)).fold(0.0, f64::max);
        let is_apart = (first == 0 || gap(first - 1, first) >= CONTRAST * radius)
            && (last == end || gap(last, last + 1) >= CONTRAST * radius);
        if radius <= slack && is_apart {
            found.extend((first..=last).filter(|&k| k != kept));
        }
        first = last + 1;
    }
    found
}

/// How far each point is from a leg that is travelled in step with them, and never backwards.
fn misses<V: Vector>(
    [from, to]: [V; 2],
    points: impl Iterator<Item = V>,
) -> impl Iterator<Item = f64> {
    let (direction, length) = ((to - from).unit().unwrap_or_default(), (to - from).magnitude());
    let mut reached = 0.0_f64;
    points.map(move |point| {
        reached = reached.max((point - from).dot(direction)).min(length);
        (point - from - direction * reached).magnitude()
    })
}

/// The points of a polyline from one end to the other.
struct Walk<V> {
    points: Vec<V>,
    /// The positions of the points that are not repeats.
    stops: Vec<usize>,
    is_closed: bool,
    slack: Slack,
}

/// The part of a walk between two of its stops.
#[derive(Clone, Copy)]
struct Run {
    first: usize,
    last: usize,
}

impl<V: Vector> Walk<V> {
    /// The runs that are straight but for rounding.
    fn straight_runs(&self) -> Vec<Run> {
        let first = self.longest_run(0);
        let next =
            |run: &Run| (run.last + 1 < self.stops.len()).then(|| self.longest_run(run.last));
        let runs: Vec<Run> = std::iter::successors(Some(first), next).collect();
        let neighbours = |k: usize| self.neighbours(k, runs.len());
        let is_straight = |k: usize| {
            // An arc with this sagitta would turn by so much, and by as much again to the next chord.
            let own_turn = 8.0 * self.deviation(runs[k]) / self.chord(runs[k]).magnitude();
            let turn_to = |other: usize| self.direction(runs[other]) - self.direction(runs[k]);
            let is_corner = |other: usize| turn_to(other).magnitude() >= CONTRAST * own_turn;
            runs[k].last > runs[k].first + 1 && neighbours(k).into_iter().flatten().all(is_corner)
        };
        let straight: Vec<bool> = (0..runs.len()).map(is_straight).collect();

        let trimmed = (0..runs.len()).filter(|&k| straight[k]).map(|k| {
            // A run reaches into a curve that leaves along it, and must give those vertices back.
            let [before, after] = neighbours(k).map(|other| other.is_some_and(|k| !straight[k]));
            let Run { mut first, mut last } = runs[k];
            while before && first + 1 < last && self.continues_bend(first, first + 1) {
                first += 1;
            }
            while after && first + 1 < last && self.continues_bend(last, last - 1) {
                last -= 1;
            }
            Run { first, last }
        });
        let fits =
            |&run: &Run| self.deviation(run) <= self.slack.along(self.chord(run).magnitude());
        trimmed.filter(fits).collect()
    }

    /// A run from stop `first` that is within the slack and cannot grow, by doubling and halving.
    fn longest_run(&self, first: usize) -> Run {
        let fits = |last: usize| {
            last < self.stops.len() && self.deviation(Run { first, last }) <= self.slack.most
        };
        let (mut last, mut step) = (first + 1, 1);
        while fits(last + step) {
            last += step;
            step *= 2;
        }
        while step > 1 {
            step /= 2;
            if fits(last + step) {
                last += step;
            }
        }
        Run { first, last }
    }

    /// The items before and after item `k`, of `count` that cover the walk.
    fn neighbours(&self, k: usize, count: usize) -> [Option<usize>; 2] {
        [
            (k > 0 || self.is_closed).then_some((k + count - 1) % count),
            (k + 1 < count || self.is_closed).then_some((k + 1) % count),
        ]
    }

    fn continues_bend(&self, stop: usize, neighbour: usize) -> bool {
        let turn = self.turn(stop);
        self.turn(neighbour).dot(turn) > SAME_BEND * turn.dot(turn)
    }

    /// The change of direction at a stop that has a leg on each side.
    fn turn(&self, stop: usize) -> V {
        let legs = self.stops.len() - 1;
        let direction = |leg: usize| self.direction(Run { first: leg, last: leg + 1 });
        direction(stop % legs) - direction((stop + legs - 1) % legs)
    }

    fn chord(&self, run: Run) -> V {
        self.points[self.stops[run.last]] - self.points[self.stops[run.first]]
    }

    fn direction(&self, run: Run) -> V {
        self.chord(run).unit().unwrap_or_default()
    }

    fn deviation(&self, run: Run) -> f64 {
        let points = &self.points[self.stops[run.first]..=self.stops[run.last]];
        misses([points[0], points[points.len() - 1]], points.iter().copied()).fold(0.0, f64::max)
    }
}
