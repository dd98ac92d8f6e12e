//! The cross-section of a swept mesh.

use ph_numerics::check_count;

use crate::distinct::DistinctPoints;
use crate::{Closure, Coefficient, DVec2, Error, Point};

/// Checking and capping a profile take quadratic time.
pub const MAX_POINTS: usize = 10_000;
/// A profile is shaded as sharp where it turns by more than this many radians.
const CREASE: f64 = 0.6;

/// A simple polygon that runs anticlockwise.
#[derive(Clone, Debug, PartialEq)]
pub struct Profile {
    pub points: Vec<DVec2>,
    /// The outward normals: one for a smooth point, and two for a sharp one.
    pub normals: Vec<ProfileNormal>,
    /// For the edge that starts at each point, the normals at its two ends.
    pub edges: Vec<[usize; 2]>,
    /// Anticlockwise triangles that fill it, and use every point.
    pub cap: Vec<[usize; 3]>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ProfileNormal {
    pub point: usize,
    pub direction: DVec2,
}

impl Profile {
    pub fn circle(radius: f64, sides: usize) -> Self {
        let direction =
            |k: usize| DVec2::from_angle(std::f64::consts::TAU * k as f64 / sides as f64);
        Self {
            points: (0..sides).map(|k| direction(k) * radius).collect(),
            normals: (0..sides)
                .map(|point| ProfileNormal { point, direction: direction(point) })
                .collect(),
            edges: (0..sides).map(|k| [k, (k + 1) % sides]).collect(),
            cap: (2..sides).map(|k| [0, k - 1, k]).collect(),
        }
    }

    pub fn polygon(points: &[impl Point<Vector = DVec2>]) -> Result<Self, Error> {
        let distinct = DistinctPoints::new(points, Closure::Closed)?;
        let count = distinct.chords.len();
        check_count("distinct profile points", count, 3, MAX_POINTS)?;
        let mut points = distinct.vertices[..count].to_vec();
        let perimeter: f64 = distinct.chords.iter().sum();
        let mut shape: Vec<DVec2> =
            points.iter().map(|&point| (point - points[0]) / perimeter).collect();
        let invalid = |vertex: usize| Error::InvalidProfile { index: distinct.input_index(vertex) };
        if let Some(vertex) = first_crossing(&shape) {
            return Err(invalid(vertex));
        }
        if shape.windows(2).map(|pair| pair[0].perp_dot(pair[1])).sum::<f64>() < 0.0 {
            points.reverse();
            shape.reverse();
        }
        let cap = clip_ears(&shape).ok_or(invalid(0))?;

        let outward = |edge: usize| {
            -(shape[(edge + 1) % count] - shape[edge]).unit().unwrap_or_default().perp()
        };
        let (mut normals, mut edges) = (Vec::new(), vec![[0; 2]; count]);
        for point in 0..count {
            let previous = (point + count - 1) % count;
            let (before, after) = (outward(previous), outward(point));
            let smooth = [(before + after).normalize_or_zero()];
            let directions: &[DVec2] =
                if before.dot(after) < CREASE.cos() { &[before, after] } else { &smooth };
            edges[previous][1] = normals.len();
            normals.extend(directions.iter().map(|&direction| ProfileNormal { point, direction }));
            edges[point][0] = normals.len() - 1;
        }
        Ok(Self { points, normals, edges, cap })
    }

    /// The distance of the farthest point from the path.
    pub fn reach(&self) -> f64 {
        self.points.iter().map(|point| point.magnitude()).fold(0.0, f64::max)
    }

    /// How far it reaches from the path along a unit `direction`.
    pub fn reach_towards(&self, direction: DVec2) -> f64 {
        self.points.iter().map(|point| point.dot(direction)).fold(f64::MIN, f64::max)
    }
}

/// Twice the area of a triangle, or zero if that is lost in rounding; positive if anticlockwise.
fn turn(a: DVec2, b: DVec2, c: DVec2) -> f64 {
    let area = (b - a).perp_dot(c - a);
    if area.abs() > 1e-14 * ((b - a).abs() + (c - a).abs()).element_sum() { area } else { 0.0 }
}

/// The start of the first edge that meets another, apart from its neighbours.
fn first_crossing(shape: &[DVec2]) -> Option<usize> {
    let count = shape.len();
    let meet = |i: usize, j: usize| {
        let [a, b, c, d] = [i, i + 1, j, j + 1].map(|k| shape[k % count]);
        let overlap = a.min(b).cmple(c.max(d)).all() && c.min(d).cmple(a.max(b)).all();
        overlap && turn(a, b, c) * turn(a, b, d) <= 0.0 && turn(c, d, a) * turn(c, d, b) <= 0.0
    };
    (0..count).find(|&i| (i + 2..count - usize::from(i == 0)).any(|j| meet(i, j)))
}

/// Ear clipping that keeps collinear points, so that the cap shares every edge of the wall.
fn clip_ears(shape: &[DVec2]) -> Option<Vec<[usize; 3]>> {
    let mut ring: Vec<usize> = (0..shape.len()).collect();
    let (mut triangles, mut at) = (Vec::new(), 0);
    while ring.len() > 2 {
        let corners = |start: usize| [0, 1, 2].map(|k| ring[(start + k) % ring.len()]);
        let is_ear = |&start: &usize| {
            let [a, b, c] = corners(start).map(|k| shape[k]);
            let covers =
                |p: DVec2| turn(a, b, p) >= 0.0 && turn(b, c, p) >= 0.0 && turn(c, a, p) >= 0.0;
            turn(a, b, c) > 0.0
                && (3..ring.len()).all(|k| !covers(shape[ring[(start + k) % ring.len()]]))
        };
        at = (at..at + ring.len()).find(is_ear)? % ring.len();
        triangles.push(corners(at));
        ring.remove((at + 1) % ring.len());
    }
    Some(triangles)
}
