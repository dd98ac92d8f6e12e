//! The points at which a route may turn: mitres of offset obstacles (Farouki et al. 2018, section 7).

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use ph_bezier::{Coefficient, Complex64};
use ph_planar::QuinticCorner;
use rstar::RTree;

use super::Vehicle;
use super::scene::{Scene, covers, rings, vector};
use crate::DVec2;

/// The sharpest corner that gets a single mitre, which then lies 3.9 offsets from it.
const SHARPEST_MITRE: f64 = PI * 5.0 / 6.0;
/// A chain of smallest blends, of up to a right angle each, fits round a circle of this many radii.
const WHEEL: f64 = 4.0;
/// At exactly the offset of eq. 21 a blend would touch, so there is this much more.
const SPARE: f64 = 1.03;
/// The angle by which a taut leg may miss the tangents of its mitre, since offsets differ.
const PLAY: f64 = 0.15;

/// How many waypoints there are, and how they may be used.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Layout {
    /// A few at each corner, which a route only wraps round.
    Taut,
    /// Many, at which a route may also swing wide.
    Loose,
    /// Close round the clearance, for a vehicle that turns on the spot.
    Pivoting,
}

#[derive(Clone, Copy, Debug)]
pub struct Waypoint {
    pub point: DVec2,
    /// The direction away from its obstacle, or zero if a route may pass in any way.
    pub outward: DVec2,
    /// The greatest component of a leg's direction along `outward`.
    pub lean: f64,
}

impl Waypoint {
    pub fn free(point: DVec2) -> Self {
        Self { point, outward: DVec2::ZERO, lean: 1.0 }
    }
}

/// Mitres that share the turn at a vertex equally, with their sides at `offset` from it.
#[derive(Clone, Copy, PartialEq)]
struct Fan {
    count: u32,
    offset: f64,
}

pub fn around(scene: &Scene, vehicle: Vehicle, layout: Layout) -> Vec<Waypoint> {
    let mut waypoints = Vec::new();
    for polygon in &scene.polygons {
        for ring in rings(polygon) {
            let legs =
                ring.lines().filter_map(|l| Some((vector(l.end), vector(l.delta()).unit()?)));
            let legs: Vec<(DVec2, DVec2)> = legs.collect();
            for (&(vertex, incoming), &(_, outgoing)) in
                legs.iter().zip(legs.iter().cycle().skip(1))
            {
                // Only the outside of a turn matters. At a concave vertex that lies in the polygon.
                let turn = incoming.perp_dot(outgoing).atan2(incoming.dot(outgoing));
                if turn == 0.0 {
                    continue;
                }
                let normal = -incoming.perp() * turn.signum();
                for Fan { count, offset } in fans(turn.abs(), vehicle, layout) {
                    let step = turn / f64::from(count);
                    let mitres = (0..count).map(|k| {
                        let outward = DVec2::from_angle((f64::from(k) + 0.5) * step).rotate(normal);
                        let point = vertex + outward * (offset / (0.5 * step).cos());
                        let lean = (0.5 * step.abs() + PLAY).sin();
                        match layout {
                            Layout::Loose => Waypoint::free(point),
                            _ => Waypoint { point, outward, lean },
                        }
                    });
                    waypoints.extend(mitres.filter(|&Waypoint { point, .. }| {
                        scene.clears_segment(point, point, vehicle.gap) && !covers(polygon, point)
                    }));
                }
            }
        }
    }
    if layout == Layout::Loose { thinned(waypoints, scene, vehicle) } else { waypoints }
}

/// Drops each waypoint that has an earlier one far nearer than any obstacle, as many do round a
/// finely divided curve.
fn thinned(mut waypoints: Vec<Waypoint>, scene: &Scene, vehicle: Vehicle) -> Vec<Waypoint> {
    let mut kept: RTree<[f64; 2]> = RTree::new();
    waypoints.retain(|&Waypoint { point, .. }| {
        let nearest =
            kept.nearest_neighbor(&point.to_array()).map(|&other| point.distance(other.into()));
        let is_spare =
            nearest.is_some_and(|d| scene.clears_segment(point, point, vehicle.gap + 3.0 * d));
        if !is_spare {
            kept.insert(point.to_array());
        }
        !is_spare
    });
    waypoints
}

fn fans(turn: f64, Vehicle { radius, gap, noise }: Vehicle, layout: Layout) -> Vec<Fan> {
    let gap = gap + 4.0 * noise;
    let count = |step: f64| (turn / step - 0.05).ceil().max(1.0) as u32;
    let tight = |count: u32| {
        let outgoing = DVec2::from_angle(turn / f64::from(count));
        let corner = QuinticCorner::<Complex64>::from_directions(DVec2::ZERO, DVec2::X, outgoing);
        let needed = corner.map_or(0.0, |corner| corner.least_clearance(1.0));
        Fan { count, offset: gap + SPARE * needed * radius }
    };
    let wheel = |step: f64| Fan { count: count(step), offset: gap.max(WHEEL * radius) };
    let mut fans = vec![tight(count(SHARPEST_MITRE)), tight(count(FRAC_PI_4))];
    match layout {
        Layout::Pivoting => return vec![Fan { count: count(PI / 12.0), offset: gap }],
        Layout::Taut => fans.extend((count(FRAC_PI_2) > 1).then(|| wheel(FRAC_PI_2))),
        Layout::Loose => {
            fans.extend([tight(count(PI / 12.0)), wheel(FRAC_PI_2)]);
            let wide = |radii: f64| Fan { count: count(PI / 5.0), offset: gap + radii * radius };
            fans.extend([0.1, 0.25, 0.5, 1.2, 2.4, 5.0, 9.0].map(wide));
        }
    }
    fans.dedup();
    fans
}
