//! The planner of Farouki, Giannelli, Mugnaini and Sestini (2018, section 7).
//!
//! Every obstacle is offset by one distance, with mitred corners. The shortest polyline among them
//! gets a quintic blend at each vertex. The offset must be large enough for the sharpest of those
//! (eq. 21), which depends on the polyline in turn, so it is raised until it is.

use ph_bezier::{Coefficient, Complex64};
use ph_spline::internal::{Polyline, Turn, share_legs};

use super::budget::Budget;
use super::edges::Edge;
use super::options::{Blends, Plan, Trip};
use super::queue::Queue;
use super::scene::{Scene, corners, rings};
use crate::round::check_room;
use crate::{Closure, DVec2, Error};

/// At exactly the offset of eq. 21 a blend would touch, so there is this much more.
const SPARE: f64 = 1.001;
/// The offset converges by a steady factor, and a change of route seldom restarts it.
const MAX_OFFSETS: usize = 40;
/// The share of the offset that a leg may lose to rounding, where it runs along an offset edge.
const GRAZING: f64 = 1e-6;
/// The halvings spent on proving a blend clear before it is made smaller.
const BLEND_DEPTH: u32 = 10;
/// The bisections that size a blend, to about a thousandth.
const BISECTIONS: usize = 12;
/// The steps of the budget that a test of a leg counts for.
const TEST_STEPS: usize = 4;

/// `None` if the offset closes every passage, or the blends do not fit.
pub fn plan(
    scene: &Scene,
    trip: Trip,
    blends: Blends,
    budget: &mut Budget,
) -> Result<Option<Plan>, Error> {
    let mut offset = scene.gap + 1e3 * scene.noise;
    for _ in 0..MAX_OFFSETS {
        let Some(route) = shortest_polyline(scene, trip, offset, budget)? else { break };
        let inner = route.into_iter().map(|point| scene.world(point));
        let waypoints: Vec<DVec2> =
            [trip.start].into_iter().chain(inner).chain([trip.goal]).collect();
        let polyline = Polyline::<Complex64>::new(&waypoints, Closure::Open)?;
        let sharpest =
            polyline.sizes(|corner| corner.least_clearance(1.0)).into_iter().fold(0.0, f64::max);
        let needed = |spare: f64| scene.gap + spare * sharpest * scene.radius;
        if offset < needed(SPARE.sqrt()) {
            offset = needed(SPARE);
            continue;
        }
        // The hair more keeps rounding from taking the curvature over its limit.
        let radius = scene.radius * scene.size * (1.0 + 1e-10);
        let least = polyline.sizes(|corner| corner.leg_for_curvature(1.0) * radius);
        if check_room(&polyline, &least).is_err() {
            break;
        }
        let path = match blends {
            Blends::Smallest => polyline.blend(&least)?,
            Blends::Largest => polyline.blend(&largest_blends(&polyline, &least, scene))?,
        };
        return Ok(scene.proves(&path).then_some(Plan { path, waypoints, is_cut_short: false }));
    }
    Ok(None)
}

/// The mitres that the shortest polyline passes, by A* over the graph of all sight lines.
fn shortest_polyline(
    scene: &Scene,
    trip: Trip,
    offset: f64,
    budget: &mut Budget,
) -> Result<Option<Vec<DVec2>>, Error> {
    let (start, goal, gap) =
        (scene.local(trip.start), scene.local(trip.goal), offset * (1.0 - GRAZING) - scene.noise);
    let mitres =
        scene.polygons.iter().flat_map(rings).flat_map(corners).map(|corner| {
            corner.vertex + corner.normal(0.5) * (offset / (0.5 * corner.turn).cos())
        });
    let clear = mitres.filter(|&point| scene.edges.clears(Edge::new(point, point), gap));
    let points: Vec<DVec2> = [start, goal].into_iter().chain(clear).collect();
    // An end may lie inside the offset, and a leg from it then comes no nearer than it is.
    let gap_at =
        |index: usize| scene.edges.distance_within(points[index], gap + scene.noise) - scene.noise;
    let (mut before, mut queue) = (vec![None; points.len()], Queue::new());
    queue.push(0.0, (0, 0, 0.0));
    while let Some((from, to, length)) = queue.pop_within(f64::INFINITY) {
        budget.spend(TEST_STEPS)?;
        let is_clear = || {
            scene.edges.clears(Edge::new(points[from], points[to]), gap_at(from).min(gap_at(to)))
        };
        if before[to].is_some() || !is_clear() {
            continue;
        }
        before[to] = Some(from);
        if to == 1 {
            let chain = std::iter::successors(before[1], |&index| before[index]);
            let mut route: Vec<DVec2> =
                chain.take_while(|&index| index > 0).map(|index| points[index]).collect();
            route.reverse();
            return Ok(Some(route));
        }
        budget.spend(TEST_STEPS * points.len())?;
        for next in (0..points.len()).filter(|&next| before[next].is_none()) {
            let length = length + points[to].distance(points[next]);
            queue.push(length + points[next].distance(goal), (to, next, length));
        }
    }
    Ok(None)
}

/// Grows the blends from their `least` sizes. Legs are shared so as to minimise the peak curvature.
fn largest_blends(polyline: &Polyline<Complex64>, least: &[f64], scene: &Scene) -> Vec<f64> {
    let shrink_until_clear = |sizes: &mut [f64]| {
        for (k, vertex) in polyline.vertices.iter().enumerate() {
            let Turn::Corner(corner) = vertex.turn else { continue };
            // The wider gap keeps a blend from being pushed into the allowance for rounding.
            let gap = scene.gap + 2.0 * scene.noise;
            let clears = |size: f64| {
                let hull = corner.curve(size).map(|curve| scene.hull(&curve));
                hull.is_ok_and(|hull| scene.edges.clears_curve(&hull, gap, BLEND_DEPTH))
            };
            if !clears(sizes[k]) {
                let (mut good, mut bad) = (least[k], sizes[k]);
                for _ in 0..BISECTIONS {
                    let middle = good.sqrt() * bad.sqrt();
                    (good, bad) = if clears(middle) { (middle, bad) } else { (good, middle) };
                }
                sizes[k] = good;
            }
        }
    };
    let mut sizes = least.to_vec();
    for k in 1..polyline.leg_count() {
        // A little of the first leg is left straight, so that the path starts exactly at the start.
        let room = 0.99 * polyline.leg(k - 1).magnitude().min(polyline.leg(k).magnitude());
        sizes[k] = if least[k] > 0.0 { room.max(least[k]) } else { 0.0 };
    }
    shrink_until_clear(&mut sizes);
    share_legs(&polyline.lengths(), &mut sizes, least);
    // A smaller blend can meet an obstacle that a larger one passed on the inside.
    shrink_until_clear(&mut sizes);
    sizes
}
