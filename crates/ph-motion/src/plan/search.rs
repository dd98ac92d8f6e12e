//! The shortest polyline through waypoints whose smallest blends fit and keep clear.

use std::collections::HashMap;

use pathfinding::prelude::astar;
use ph_bezier::Complex64;
use ph_planar::QuinticCorner;

use super::Vehicle;
use super::scene::Scene;
use super::waypoints::{Layout, Waypoint, around};
use crate::DVec2;

const START: u32 = 0;
const GOAL: u32 = 1;
/// The halvings spent on proving a blend clear before it is passed over.
pub const DEPTH: u32 = 10;
/// A loose search gives up after this many steps and sight lines, which bounds time and memory.
const BUDGET: usize = 6_000_000;

/// The last three waypoints of a route, with the start repeated before it and the goal after it.
/// They fix the last blend, and so the room that is left on the last leg.
type Step = [u32; 3];

pub fn route(scene: &Scene, goal: DVec2, vehicle: Vehicle, layout: Layout) -> Option<Vec<DVec2>> {
    let mut waypoints = vec![Waypoint::free(DVec2::ZERO), Waypoint::free(goal)];
    waypoints.extend(around(scene, vehicle, layout));
    let graph = Graph { scene, vehicle, waypoints };
    let indices = match layout {
        Layout::Pivoting => graph.any_route(),
        Layout::Taut => graph.smooth_route(usize::MAX),
        Layout::Loose => graph.smooth_route(BUDGET),
    };
    Some(indices?.into_iter().map(|index| graph.point(index)).collect())
}

struct Graph<'a> {
    scene: &'a Scene,
    vehicle: Vehicle,
    waypoints: Vec<Waypoint>,
}

impl Graph<'_> {
    fn any_route(&self) -> Option<Vec<u32>> {
        let onward = |&from: &u32| self.seen_from(from).map(move |to| (to, self.cost(from, to)));
        Some(astar(&START, onward, |&at| self.cost(at, GOAL), |&at| at == GOAL)?.0)
    }

    fn smooth_route(&self, mut budget: usize) -> Option<Vec<u32>> {
        let mut seen: Vec<Option<Vec<u32>>> = vec![None; self.waypoints.len()];
        let mut least_used: HashMap<[u32; 2], f64> = HashMap::new();
        let onward = |&step @ [_, from, to]: &Step| -> Vec<(Step, u64)> {
            let used = self.blend_size(step);
            // An earlier way onto this leg was shorter, so a later one must leave more room.
            let is_beaten = least_used.get(&[from, to]).is_some_and(|&least| used >= 0.9 * least);
            if budget == 0 || is_beaten || !self.blend_clears(step, used) {
                return Vec::new();
            }
            if to == GOAL {
                return vec![([from, GOAL, GOAL], 0)];
            }
            let seen = seen[to as usize].get_or_insert_with(|| {
                budget = budget.saturating_sub(self.waypoints.len() / 4);
                self.seen_from(to).collect()
            });
            let (mut steps, mut is_crowded) = (Vec::new(), false);
            let length = self.leg(from, to).length();
            for &next in seen.iter().filter(|&&next| self.wraps([from, to, next])) {
                let size = self.blend_size([from, to, next]);
                if size <= length.min(self.leg(to, next).length()) {
                    if used + size <= length {
                        steps.push(([from, to, next], self.cost(to, next)));
                    } else {
                        is_crowded = true;
                    }
                }
            }
            budget = budget.saturating_sub(seen.len());
            least_used.insert([from, to], if is_crowded { used } else { 0.0 });
            steps
        };
        let has_arrived = |step: &Step| step[1] == GOAL;
        let (steps, _) = astar(&[START; 3], onward, |step| self.cost(step[2], GOAL), has_arrived)?;
        Some(steps[1..].iter().map(|step| step[1]).collect())
    }

    /// The waypoints that a leg from `from` can reach.
    fn seen_from(&self, from: u32) -> impl Iterator<Item = u32> + '_ {
        (GOAL..self.waypoints.len() as u32).filter(move |&to| {
            let (leg, length) = (self.leg(from, to), self.leg(from, to).length());
            let grazes = |end: u32| {
                let Waypoint { outward, lean, .. } = self.waypoints[end as usize];
                leg.dot(outward).abs() <= lean * length
            };
            // The ends may lie inside an offset, from where no tangent leads to it.
            length > 0.0
                && (from == START || to == GOAL || (grazes(from) && grazes(to)))
                && self.scene.clears_segment(self.point(from), self.point(to), self.vehicle.gap)
        })
    }

    /// Whether the route turns towards the obstacle of the middle waypoint.
    fn wraps(&self, [before, at, after]: Step) -> bool {
        let (incoming, outward) = (self.leg(before, at), self.waypoints[at as usize].outward);
        incoming.perp_dot(self.leg(at, after)) * incoming.perp_dot(outward) <= 0.0
    }

    fn corner(&self, [before, at, after]: Step) -> Option<QuinticCorner<Complex64>> {
        QuinticCorner::from_directions(self.point(at), self.leg(before, at), self.leg(at, after))
            .ok()
    }

    /// The leg of the smallest blend (Farouki et al. 2018, eq. 20).
    fn blend_size(&self, step: Step) -> f64 {
        if step[1] == START {
            return 0.0;
        }
        // A little extra survives the rounding of the waypoints into the user's coordinates.
        let radius = self.vehicle.radius * (1.0 + 1e-6);
        self.corner(step).map_or(f64::INFINITY, |corner| corner.leg_for_curvature(1.0) * radius)
    }

    fn blend_clears(&self, step: Step, size: f64) -> bool {
        let curve = self.corner(step).and_then(|corner| corner.curve(size).ok());
        curve.is_none_or(|curve| {
            self.scene.clears_curve(curve.to_bezier().polynomial(), self.vehicle.gap, DEPTH)
        })
    }

    fn point(&self, index: u32) -> DVec2 {
        self.waypoints[index as usize].point
    }

    fn leg(&self, from: u32, to: u32) -> DVec2 {
        self.point(to) - self.point(from)
    }

    /// Rounded up with one to spare, so that no route gains by a waypoint on a straight run.
    fn cost(&self, from: u32, to: u32) -> u64 {
        if from == to { 0 } else { (self.leg(from, to).length() * 1e10) as u64 + 2 }
    }
}
