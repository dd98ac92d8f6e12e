//! Straight edges, indexed for tests of clearance.

use ph_bezier::Bernstein;
use ph_numerics::clamp_parameter;
use rstar::{AABB, RTree, RTreeObject, SelectionFunction};

use crate::DVec2;

/// A straight segment, which may be a single point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Edge {
    pub start: DVec2,
    pub end: DVec2,
}

impl Edge {
    pub fn new(start: DVec2, end: DVec2) -> Self {
        Self { start, end }
    }

    pub fn vector(self) -> DVec2 {
        self.end - self.start
    }

    pub fn nearest_to(self, point: DVec2) -> DVec2 {
        let share = (point - self.start).dot(self.vector()) / self.vector().length_squared();
        self.start + self.vector() * clamp_parameter(share)
    }

    pub fn distance_to(self, point: DVec2) -> f64 {
        self.nearest_to(point).distance(point)
    }

    /// Where the two cross. An end of `self` on the line of `other` counts as lying to its right,
    /// so a chain of edges crosses once at a vertex, not twice.
    pub fn crossing(self, other: Self) -> Option<DVec2> {
        let [first, last] =
            [self.start, self.end].map(|p| other.vector().perp_dot(p - other.start));
        if (first > 0.0) == (last > 0.0) {
            return None;
        }
        let point = self.start + self.vector() * (first / (first - last));
        let along = (point - other.start).dot(other.vector());
        (0.0..=other.vector().length_squared()).contains(&along).then_some(point)
    }

    /// The shortest segment from this edge to the other.
    pub fn bridge_to(self, other: Self) -> Self {
        if let Some(point) = self.crossing(other) {
            return Self::new(point, point);
        }
        let from_ours = [self.start, self.end].map(|end| Self::new(end, other.nearest_to(end)));
        let to_theirs = [other.start, other.end].map(|end| Self::new(self.nearest_to(end), end));
        let shorter = |a: Self, b: Self| {
            if b.vector().length_squared() < a.vector().length_squared() { b } else { a }
        };
        shorter(shorter(from_ours[0], from_ours[1]), shorter(to_theirs[0], to_theirs[1]))
    }
}

impl RTreeObject for Edge {
    type Envelope = AABB<[f64; 2]>;

    fn envelope(&self) -> Self::Envelope {
        AABB::from_corners(self.start.to_array(), self.end.to_array())
    }
}

/// Edges in a tree of boxes.
#[derive(Clone, Debug)]
pub struct Edges(RTree<Edge>);

impl Edges {
    pub fn new(edges: Vec<Edge>) -> Self {
        Self(RTree::bulk_load(edges))
    }

    /// The edges whose boxes `is_wanted` accepts, given their least and greatest corners.
    pub fn select(&self, is_wanted: impl Fn(DVec2, DVec2) -> bool) -> impl Iterator<Item = &Edge> {
        self.0.locate_with_selection_function(Selection(is_wanted))
    }

    /// The distance from `point` to the nearest edge, or `limit` if that is less.
    pub fn distance_within(&self, point: DVec2, limit: f64) -> f64 {
        let near = self.select(|low, high| point.clamp(low, high).distance(point) <= limit);
        near.map(|edge| edge.distance_to(point)).fold(limit, f64::min)
    }

    /// Whether a segment stays at least a positive `gap` from every edge.
    pub fn clears(&self, segment: Edge, gap: f64) -> bool {
        // The boxes near a segment are far fewer than those that meet its own box.
        let half = 0.5 * segment.vector();
        let is_near = |low: DVec2, high: DVec2| {
            let reach = 0.5 * (high - low) + gap;
            let apart = 0.5 * (low + high) - (segment.start + half);
            apart.abs().cmple(reach + half.abs()).all()
                && half.perp_dot(apart).abs() <= reach.dot(half.perp().abs())
        };
        self.select(is_near).all(|edge| edge.bridge_to(segment).vector().length() >= gap)
    }

    /// Whether `depth` halvings prove that a Bézier curve stays a positive `gap` from every edge.
    pub fn clears_curve(&self, curve: &Bernstein<DVec2>, gap: f64, depth: u32) -> bool {
        let points = curve.coefficients();
        let chord = Edge::new(points[0], points[curve.degree()]);
        let bulge = points.iter().map(|&point| chord.distance_to(point)).fold(0.0, f64::max);
        if self.clears(chord, gap + bulge) {
            return true;
        }
        // The curve passes within `bulge` of every point of its chord.
        let is_hopeless = depth == 0 || (gap > bulge && !self.clears(chord, gap - bulge));
        !is_hopeless && curve.split(0.5).iter().all(|half| self.clears_curve(half, gap, depth - 1))
    }
}

struct Selection<F>(F);

impl<F: Fn(DVec2, DVec2) -> bool> SelectionFunction<Edge> for Selection<F> {
    fn should_unpack_parent(&self, bounds: &AABB<[f64; 2]>) -> bool {
        let (low, high) = (DVec2::from(bounds.lower()), DVec2::from(bounds.upper()));
        // The box of an empty tree is inside out.
        low.cmple(high).all() && self.0(low, high)
    }

    fn should_unpack_leaf(&self, edge: &Edge) -> bool {
        self.0(edge.start.min(edge.end), edge.start.max(edge.end))
    }
}
