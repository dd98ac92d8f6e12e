//! Obstacles at unit size, indexed for tests of clearance.

use geo::{BoundingRect, Coord, Distance, Euclidean, Intersects, Line, LineString, Polygon};
use ph_bezier::{Bernstein, Coefficient, PlanarCurve};
use rstar::{AABB, RTree, SelectionFunction};

use super::Obstacles;
use crate::{DVec2, Error};

/// The obstacles, with the start at the origin and everything within a distance of 1.
pub struct Scene {
    origin: DVec2,
    /// The length that is 1 here.
    pub size: f64,
    /// A distance that covers the rounding of the user's coordinates.
    pub noise: f64,
    pub polygons: Vec<Polygon>,
    edges: RTree<Line>,
}

impl Scene {
    pub fn new(obstacles: &Obstacles, start: DVec2, goal: DVec2) -> Result<Self, Error> {
        let points = obstacles.rings().flatten().chain([&goal]);
        let size = points.map(|&point| (point - start).magnitude()).fold(0.0, f64::max);
        if !size.is_normal() {
            return Err(Error::OutOfProportion { name: "size of the scene" });
        }
        let ring = |ring: &Vec<DVec2>| -> LineString {
            ring.iter().map(|&point| coord((point - start) / size)).collect()
        };
        let polygons: Vec<Polygon> = obstacles
            .polygons()
            .map(|rings| Polygon::new(ring(&rings[0]), rings[1..].iter().map(ring).collect()))
            .collect();
        let edges = polygons.iter().flat_map(rings).flat_map(LineString::lines).collect();
        let noise = 1e-13 + 8.0 * f64::EPSILON * (start.magnitude() / size);
        Ok(Self { origin: start, size, noise, polygons, edges: RTree::bulk_load(edges) })
    }

    pub fn local(&self, point: DVec2) -> DVec2 {
        (point - self.origin) / self.size
    }

    pub fn world(&self, point: DVec2) -> DVec2 {
        self.origin + point * self.size
    }

    /// The index of the polygon nearest to `point`, and its distance, which is zero inside it.
    pub fn nearest(&self, point: DVec2) -> Option<(usize, f64)> {
        let point = geo::Point(coord(point));
        let distances = self.polygons.iter().map(|polygon| Euclidean.distance(&point, polygon));
        distances.enumerate().min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// The shorter side of the box round a polygon.
    pub fn breadth(&self, polygon: usize) -> f64 {
        self.polygons[polygon].bounding_rect().map_or(0.0, |rect| rect.width().min(rect.height()))
    }

    /// Whether a segment stays at least a positive `gap` from every edge.
    pub fn clears_segment(&self, from: DVec2, to: DVec2, gap: f64) -> bool {
        let segment = Line::new(coord(from), coord(to));
        self.edges
            .locate_with_selection_function(Along { from, to, gap })
            .all(|edge| Euclidean.distance(&segment, edge) >= gap)
    }

    /// The control points of a curve in the user's coordinates, as they lie here.
    pub fn hull(&self, curve: &PlanarCurve) -> Bernstein<DVec2> {
        let start = self.local(curve.start());
        curve.hodograph().antiderivative().map(|offset| start + offset / self.size)
    }

    /// Whether `depth` halvings prove that a Bézier curve stays a positive `gap` from every edge.
    pub fn clears_curve(&self, curve: &Bernstein<DVec2>, gap: f64, depth: u32) -> bool {
        let (points, degree) = (curve.coefficients(), curve.degree());
        let (from, to) = (points[0], points[degree]);
        let chord = Line::new(coord(from), coord(to));
        let stray = |&point: &DVec2| Euclidean.distance(&geo::Point(coord(point)), &chord);
        let bulge = points.iter().map(stray).fold(0.0, f64::max);
        if self.clears_segment(from, to, gap + bulge) {
            return true;
        }
        // The curve passes within `bulge` of every point of its chord.
        let is_hopeless =
            depth == 0 || (gap > bulge && !self.clears_segment(from, to, gap - bulge));
        !is_hopeless && curve.split(0.5).iter().all(|half| self.clears_curve(half, gap, depth - 1))
    }
}

pub fn rings(polygon: &Polygon) -> impl Iterator<Item = &LineString> {
    [polygon.exterior()].into_iter().chain(polygon.interiors())
}

pub fn covers(polygon: &Polygon, point: DVec2) -> bool {
    polygon.intersects(&coord(point))
}

pub fn vector(point: Coord) -> DVec2 {
    DVec2::new(point.x, point.y)
}

fn coord(point: DVec2) -> Coord {
    Coord { x: point.x, y: point.y }
}

/// Selects the boxes near a segment, which are far fewer than those that meet its own box.
struct Along {
    from: DVec2,
    to: DVec2,
    gap: f64,
}

impl Along {
    fn nears(&self, a: DVec2, b: DVec2) -> bool {
        let (reach, half) = (0.5 * (b - a).abs() + self.gap, 0.5 * (self.to - self.from));
        let apart = 0.5 * (a + b) - (self.from + half);
        apart.abs().cmple(reach + half.abs()).all()
            && half.perp_dot(apart).abs() <= reach.dot(half.perp().abs())
    }
}

impl SelectionFunction<Line> for Along {
    fn should_unpack_parent(&self, bounds: &AABB<geo::Point>) -> bool {
        self.nears(vector(bounds.lower().0), vector(bounds.upper().0))
    }

    fn should_unpack_leaf(&self, edge: &Line) -> bool {
        self.nears(vector(edge.start), vector(edge.end))
    }
}
