//! What the search needs to know of the obstacles, whatever the ends.

use geo::Simplify;

use super::arcs::{Pivot, Pose};
use super::barriers::Barriers;
use super::edges::{Edge, Edges};
use super::scene::{Corner, Scene, corners, edges, rings};
use super::sight::Sight;
use crate::DVec2;

/// Arcs are this much wider than the least radius, since easing them raises their curvature by up
/// to 0.4%.
pub const RADIUS_TO_SPARE: f64 = 1.006;
/// The share of the clearance by which a route keeps farther off, for easing to cut its corners.
const MARGIN: f64 = 0.006;
/// With no clearance, the margin is this share of the radius, or of a tenth of the scene if less.
const BARE_MARGIN: f64 = 1e-3;
/// The margin is at least this share of the radius, which a curve of degree 9 can follow an arc to.
const LEAST_MARGIN: f64 = 1e-6;
/// The share of the margin within which a ring is simplified, so that a finely divided curve
/// gives few corners.
const SIMPLIFYING: f64 = 1.0 / 3.0;
/// Circles pass a vertex this share of the margin farther off than lines must, so that rounding
/// never blocks their tangents.
const GRAZING: f64 = 0.15;
/// The least and greatest angles between the contacts at a vertex: 3° and 7°.
const CONTACT_STEPS: [f64; 2] = [0.052, 0.122];
/// A station looks out from this share of the gap away from its vertex.
const EYE_OFFSET: f64 = 0.02;

/// A vertex that a route may wrap, with one unbroken fan of clear contacts.
#[derive(Clone, Debug)]
pub struct Station {
    pub eye: DVec2,
    vertex: DVec2,
    /// Its place among all the [`Atlas::normals`].
    pub contacts: std::ops::Range<usize>,
}

#[derive(Clone, Debug)]
pub struct Atlas {
    /// The simplified edges.
    pub edges: Edges,
    pub barriers: Barriers,
    pub stations: Vec<Station>,
    /// The direction from its vertex of each contact.
    pub normals: Vec<DVec2>,
    pub sight: Sight,
    /// How far easing may move a route.
    pub margin: f64,
    /// How far a route keeps from the simplified edges.
    pub gap: f64,
    /// How far a contact is from its vertex.
    pub reach: f64,
    /// The radius of the circles at the vertices.
    pub radius: f64,
    /// The greatest angle between neighbouring contacts.
    pub step: f64,
}

impl Atlas {
    pub fn new(scene: &Scene) -> Self {
        let wanted = match scene.gap > 2.0 * scene.noise {
            true => MARGIN * scene.gap,
            false => BARE_MARGIN * scene.radius.min(0.1),
        };
        let margin = wanted.max(LEAST_MARGIN * scene.radius).max(100.0 * scene.noise);
        let outlines: Vec<_> = scene
            .polygons
            .iter()
            .flat_map(rings)
            .map(|ring| ring.simplify(SIMPLIFYING * margin))
            .collect();
        let walls: Vec<Edge> = outlines.iter().flat_map(edges).collect();
        let gap = scene.gap + (1.0 + SIMPLIFYING) * margin;
        let reach = gap + GRAZING * margin;
        let radius = reach.max(RADIUS_TO_SPARE * scene.radius);
        // Half a step then moves an arc by less than 10% to spare in radius and clearance allow.
        let step = (0.25 * (gap / radius).sqrt()).clamp(CONTACT_STEPS[0], CONTACT_STEPS[1]);

        let (barriers, edges) = (Barriers::new(&walls, gap), Edges::new(walls.clone()));
        let (mut stations, mut normals) = (Vec::new(), Vec::new());
        for corner in outlines.iter().flat_map(corners) {
            let is_clear =
                |normal: &DVec2| edges.distance_within(corner.vertex + *normal * reach, gap) >= gap;
            for fan in contacts(&corner, step)
                .split(|normal| !is_clear(normal))
                .filter(|fan| !fan.is_empty())
            {
                let eye = corner.vertex + fan[fan.len() / 2] * (EYE_OFFSET * gap);
                let contacts = normals.len()..normals.len() + fan.len();
                stations.push(Station { eye, vertex: corner.vertex, contacts });
                normals.extend(fan);
            }
        }
        // That makes at most four times as many pieces as there are walls, besides the walls' own.
        let total: f64 = walls.iter().map(|wall| wall.vector().length()).sum();
        let piece = radius.max(0.25 * total / walls.len().max(1) as f64);
        let eyes = stations.iter().map(|station| station.eye);
        let sight =
            Sight::new(walls.into_iter().chain(barriers.bridges.iter().copied()), piece, eyes);
        Self { edges, barriers, stations, normals, sight, margin, gap, reach, radius, step }
    }

    /// The circle that just holds the clearance round a vertex, touching it at one contact. `sense`
    /// is 1 for a left turn and −1 for a right one.
    pub fn pivot(&self, station: usize, contact: usize, sense: f64) -> Pivot {
        let normal = self.normals[contact];
        let point = self.stations[station].vertex + normal * self.reach;
        Pivot { mark: Pose { point, heading: normal.perp() * sense }, radius: self.radius * sense }
    }
}

fn contacts(corner: &Corner, step: f64) -> Vec<DVec2> {
    let count = (corner.turn.abs() / step).ceil();
    (0..count as usize).map(|k| corner.normal((k as f64 + 0.5) / count)).collect()
}
