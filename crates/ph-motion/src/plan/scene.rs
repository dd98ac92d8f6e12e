//! The obstacles and the vehicle at unit size, and the proof that a path suits both.

use geo::{BoundingRect, Coord, Intersects, LineString, Polygon, Rect};
use ph_bezier::{Bernstein, Coefficient, PlanarCurve};

use super::edges::{Edge, Edges};
use super::obstacles::Obstacles;
use crate::{DVec2, Endpoint, Error, PlanarPath};

/// The rounding of a few operations on coordinates of about one in size.
const ROUNDING: f64 = 1e-13;
/// A feature under this many roundings in size is lost.
const LEAST_FEATURE: f64 = 1e3;
/// A smaller radius is raised to this, so that the path's shortest curves keep their digits.
const LEAST_RADIUS: f64 = 1e-6;
/// The halvings spent on proving a curve clear. Each brings its hull four times as near.
const PROOF_DEPTH: u32 = 16;

/// The obstacles, moved and scaled to lie within a distance of 1 from the origin.
#[derive(Clone, Debug)]
pub struct Scene {
    origin: DVec2,
    /// The length that is 1 here.
    pub size: f64,
    /// A distance that covers the rounding of the user's coordinates.
    pub noise: f64,
    /// The least turning radius here.
    pub radius: f64,
    /// The clearance here, less rounding, but always positive so that a crossing breaks it.
    pub gap: f64,
    pub polygons: Vec<Polygon>,
    boxes: Vec<Option<Rect>>,
    pub edges: Edges,
}

impl Scene {
    /// The scene that also holds `ends`, the first of which becomes its origin.
    pub fn new(
        obstacles: &Obstacles,
        ends: &[DVec2],
        radius: f64,
        clearance: f64,
    ) -> Result<Self, Error> {
        let points = || ends.iter().chain(obstacles.rings().flatten());
        let origin = points().next().copied().unwrap_or_default();
        let size =
            points().map(|&point| (point - origin).magnitude()).reduce(f64::max).unwrap_or(1.0);
        if !size.is_normal() {
            return Err(Error::OutOfProportion { name: "size of the scene" });
        }
        let ring = |ring: &Vec<DVec2>| -> LineString {
            ring.iter().map(|&point| coord((point - origin) / size)).collect()
        };
        let polygons: Vec<Polygon> = obstacles
            .polygons()
            .map(|rings| Polygon::new(ring(&rings[0]), rings[1..].iter().map(ring).collect()))
            .collect();
        let noise = ROUNDING + 8.0 * f64::EPSILON * (origin.magnitude() / size);
        Ok(Self {
            origin,
            size,
            noise,
            radius: (radius / size).max(LEAST_RADIUS),
            gap: ((clearance + obstacles.margin()) / size - noise).max(2.0 * noise),
            boxes: polygons.iter().map(BoundingRect::bounding_rect).collect(),
            edges: Edges::new(polygons.iter().flat_map(rings).flat_map(edges).collect()),
            polygons,
        })
    }

    pub fn local(&self, point: DVec2) -> DVec2 {
        (point - self.origin) / self.size
    }

    pub fn world(&self, point: DVec2) -> DVec2 {
        self.origin + point * self.size
    }

    /// Checks that the two ends can be told apart, and that each keeps the clearance.
    pub fn check_ends(&self, start: DVec2, goal: DVec2) -> Result<(), Error> {
        let lost = Error::OutOfProportion { name: "distance from the start to the goal" };
        if start.distance(goal) < LEAST_FEATURE * self.noise {
            return Err(lost);
        }
        for (endpoint, point) in [(Endpoint::Start, start), (Endpoint::Goal, goal)] {
            let near = self.boxes.iter().enumerate().filter_map(|(obstacle, bounds)| {
                let (low, high) = bounds.map(|rect| (vector(rect.min()), vector(rect.max())))?;
                let is_near = point.clamp(low, high).distance(point) < self.gap;
                is_near
                    .then(|| (obstacle, self.distance(obstacle, point), (high - low).min_element()))
            });
            let nearest = near.min_by(|a, b| a.1.total_cmp(&b.1)).filter(|near| near.1 < self.gap);
            if let Some((obstacle, distance, breadth)) = nearest {
                return Err(if distance >= 2.0 * self.noise {
                    Error::TooNearObstacle { endpoint, obstacle, distance: distance * self.size }
                } else if breadth < LEAST_FEATURE * self.noise {
                    // Rounding may have put the end in an obstacle that it is well clear of.
                    lost
                } else {
                    Error::InsideObstacle { endpoint, obstacle }
                });
            }
        }
        Ok(())
    }

    /// The distance to a polygon, which is zero inside it.
    fn distance(&self, polygon: usize, point: DVec2) -> f64 {
        let polygon = &self.polygons[polygon];
        if polygon.intersects(&coord(point)) {
            return 0.0;
        }
        let distances = rings(polygon).flat_map(edges).map(|edge| edge.distance_to(point));
        distances.fold(f64::INFINITY, f64::min)
    }

    /// The control points of a curve in the user's coordinates, as they lie here.
    pub fn hull(&self, curve: &PlanarCurve) -> Bernstein<DVec2> {
        let start = self.local(curve.start());
        curve.hodograph().antiderivative().map(|offset| start + offset / self.size)
    }

    /// Whether a path in the user's coordinates is G2 and keeps both limits, to rounding. This
    /// looks at the path alone, and trusts nothing from the search that found it.
    pub fn proves(&self, path: &PlanarPath) -> bool {
        let is_g2 = |index| path.continuity(index).is_none_or(|join| join.geometric_order() >= 2);
        let gap = self.gap - self.noise;
        (0..path.segment_count()).all(is_g2)
            && path.segments().all(|c| self.edges.clears_curve(&self.hull(&c), gap, PROOF_DEPTH))
            && path.peak_curvature().curvature * self.size * self.radius <= 1.0 - 4.0 * f64::EPSILON
    }
}

pub fn rings(polygon: &Polygon) -> impl Iterator<Item = &LineString> {
    [polygon.exterior()].into_iter().chain(polygon.interiors())
}

pub fn edges(ring: &LineString) -> impl Iterator<Item = Edge> {
    ring.lines().map(|line| Edge::new(vector(line.start), vector(line.end)))
}

/// A vertex of a ring, seen from the outside of its turn. A route can wrap it only there.
#[derive(Clone, Copy, Debug)]
pub struct Corner {
    pub vertex: DVec2,
    /// The normal of the edge that arrives.
    first_normal: DVec2,
    /// The signed angle from that normal to the next edge's.
    pub turn: f64,
}

impl Corner {
    /// The direction that lies `share` of the way between the two normals.
    pub fn normal(&self, share: f64) -> DVec2 {
        DVec2::from_angle(share * self.turn).rotate(self.first_normal)
    }
}

pub fn corners(ring: &LineString) -> Vec<Corner> {
    let legs: Vec<(DVec2, DVec2)> =
        edges(ring).filter_map(|edge| Some((edge.end, edge.vector().unit()?))).collect();
    let corner = |(&(vertex, incoming), &(_, outgoing)): (&(DVec2, DVec2), &(DVec2, DVec2))| {
        let turn = incoming.perp_dot(outgoing).atan2(incoming.dot(outgoing));
        (turn != 0.0).then(|| Corner {
            vertex,
            first_normal: -incoming.perp() * turn.signum(),
            turn,
        })
    };
    legs.iter().zip(legs.iter().cycle().skip(1)).filter_map(corner).collect()
}

fn vector(point: Coord) -> DVec2 {
    DVec2::new(point.x, point.y)
}

fn coord(point: DVec2) -> Coord {
    Coord { x: point.x, y: point.y }
}
