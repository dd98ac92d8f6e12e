//! Paths among obstacles.

mod obstacles;
mod scene;
mod search;
mod waypoints;

use ph_bezier::{Coefficient, Complex64};
use ph_numerics::{check_finite, check_not_negative, check_positive};

use crate::round::polyline::{Polyline, Turn};
use crate::round::share::share_legs;
use crate::{Closure, DVec2, Endpoint, Error, PlanarPath};
pub use obstacles::Obstacles;
use scene::Scene;
use waypoints::Layout;

/// Plans G2 paths that keep a clearance from obstacles and a least turning radius (Farouki,
/// Giannelli, Mugnaini and Sestini 2018, section 7).
///
/// It takes the shortest polyline through the mitres of offset obstacles whose blends fit, and
/// then proves that the rounded path keeps both limits, to rounding. The headings at the two ends
/// are free. A blend needs more room than a circular arc: a right angle takes 3.84 radii of each
/// leg. So in tight quarters the search can fail although some curve would pass.
///
/// ```
/// use ph_motion::{Obstacles, Planner};
///
/// let wall = Obstacles::from_wkt("POLYGON ((9 -5, 11 -5, 11 3, 9 3, 9 -5))")?;
/// let plan = Planner::new(1.0).clearance(0.5).plan(&wall, [0.0, 0.0], [20.0, 0.0])?;
/// assert!(plan.path.peak_curvature().curvature <= 1.0);
/// assert!(plan.path.nearest([9.0, 3.0])?.separation >= 0.5);
/// # Ok::<(), ph_motion::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Planner {
    radius: f64,
    clearance: f64,
    blends: Blends,
}

/// How large the blends of a planned path are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Blends {
    /// As large as the legs and the clearance allow, which makes the path shorter and gentler.
    #[default]
    Largest,
    /// Each just reaches the least turning radius, which keeps the path near its polyline.
    Smallest,
}

/// A path among obstacles.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    /// Straight segments and quintic blends, from the start to the goal.
    pub path: PlanarPath,
    /// The polyline that it rounds, both ends included.
    pub waypoints: Vec<DVec2>,
}

/// The limits in a [`Scene`]'s units.
#[derive(Clone, Copy, Debug)]
struct Vehicle {
    radius: f64,
    /// The clearance, less rounding, but always positive so that a crossing breaks it.
    gap: f64,
    noise: f64,
}

impl Planner {
    /// For a vehicle that turns no more tightly than `min_radius`, and may graze an obstacle.
    pub fn new(min_radius: f64) -> Self {
        Self { radius: min_radius, clearance: 0.0, blends: Blends::default() }
    }

    /// Keeps the path at least this far from every obstacle. Include the vehicle's own size.
    #[must_use]
    pub fn clearance(self, clearance: f64) -> Self {
        Self { clearance, ..self }
    }

    /// Sets how large the blends are.
    #[must_use]
    pub fn blends(self, blends: Blends) -> Self {
        Self { blends, ..self }
    }

    /// The path from `start` to `goal`.
    ///
    /// # Errors
    ///
    /// If the radius is not positive or the clearance is negative, an end is not finite, the two
    /// coincide, one lies in an obstacle or within the clearance of one, obstacles shut the goal
    /// off, or no route was found that is wide enough for the radius.
    pub fn plan(
        &self,
        obstacles: &Obstacles,
        start: impl Into<DVec2>,
        goal: impl Into<DVec2>,
    ) -> Result<Plan, Error> {
        let radius = check_positive("radius", self.radius)?;
        let clearance = check_not_negative("clearance", self.clearance)?;
        let (start, goal) =
            (check_finite("start", start.into())?, check_finite("goal", goal.into())?);
        if start == goal {
            return Err(Error::Coincident { names: "start and the goal" });
        }
        let scene = Scene::new(obstacles, start, goal)?;
        let (noise, target) = (scene.noise, scene.local(goal));
        // Otherwise rounding could put an end in an obstacle that it is well clear of.
        if target.magnitude() < 1e3 * noise {
            return Err(Error::OutOfProportion { name: "distance from the start to the goal" });
        }
        let gap = (clearance / scene.size - noise).max(2.0 * noise);
        // Vertices any nearer together than this radius puts them would be merged.
        let vehicle = Vehicle { radius: (radius / scene.size).max(1e-7), gap, noise };
        for (endpoint, point) in [(Endpoint::Start, DVec2::ZERO), (Endpoint::Goal, target)] {
            if let Some((obstacle, distance)) = scene.nearest(point).filter(|near| near.1 < gap) {
                let is_within = distance < 2.0 * noise;
                return Err(if is_within && scene.breadth(obstacle) < 1e3 * noise {
                    Error::OutOfProportion { name: "distance from the start to the goal" }
                } else if is_within {
                    Error::InsideObstacle { endpoint, obstacle }
                } else {
                    Error::TooNearObstacle { endpoint, obstacle, distance: distance * scene.size }
                });
            }
        }
        if scene.clears_segment(DVec2::ZERO, target, gap) {
            return self.round(&scene, vehicle, vec![start, goal]);
        }
        if vehicle.radius > 1e4 {
            return Err(Error::OutOfProportion { name: "radius" });
        }
        let attempt = |layout: Layout| {
            let route = search::route(&scene, target, vehicle, layout)?;
            let inner = route[1..route.len() - 1].iter().map(|&point| scene.world(point));
            self.round(&scene, vehicle, [start].into_iter().chain(inner).chain([goal]).collect())
                .ok()
        };
        if let Some(plan) = attempt(Layout::Taut) {
            return Ok(plan);
        }
        if search::route(&scene, target, vehicle, Layout::Pivoting).is_none() {
            return Err(Error::NoRoute { clearance });
        }
        attempt(Layout::Loose).ok_or(Error::TooTight { radius })
    }

    /// Blends the corners, and checks the path itself, trusting nothing from the search.
    fn round(&self, scene: &Scene, vehicle: Vehicle, waypoints: Vec<DVec2>) -> Result<Plan, Error> {
        let polyline = Polyline::<Complex64>::new(&waypoints, Closure::Open)?;
        // The hair more keeps rounding from taking the curvature over its limit.
        let radius = vehicle.radius * scene.size * (1.0 + 1e-10);
        let least = polyline.sizes(|corner| corner.leg_for_curvature(1.0) * radius);
        polyline.check_room(&least)?;
        let sizes = match self.blends {
            Blends::Smallest => least,
            Blends::Largest => largest_blends(&polyline, &least, scene, vehicle),
        };
        let path = polyline.blend(&sizes)?;
        let gap = vehicle.gap - vehicle.noise;
        let is_sound = !polyline.vertices.iter().any(|v| matches!(v.turn, Turn::Reversal))
            && path.peak_curvature().curvature * self.radius <= 1.0
            && path.segments().all(|c| scene.clears_curve(&scene.hull(&c), gap, search::DEPTH + 6));
        if is_sound {
            Ok(Plan { path, waypoints })
        } else {
            Err(Error::TooTight { radius: self.radius })
        }
    }
}

/// Grows the blends from their `least` sizes. Legs are shared so as to minimise the peak curvature.
fn largest_blends(
    polyline: &Polyline<Complex64>,
    least: &[f64],
    scene: &Scene,
    vehicle: Vehicle,
) -> Vec<f64> {
    let shrink_until_clear = |sizes: &mut [f64]| {
        for (k, vertex) in polyline.vertices.iter().enumerate() {
            let Turn::Corner(corner) = vertex.turn else { continue };
            // The wider gap keeps a blend from being pushed into the allowance for rounding.
            let gap = vehicle.gap + 2.0 * vehicle.noise;
            let clears = |size: f64| {
                let hull = corner.curve(size).map(|curve| scene.hull(&curve));
                hull.is_ok_and(|hull| scene.clears_curve(&hull, gap, search::DEPTH))
            };
            if !clears(sizes[k]) {
                let (mut good, mut bad) = (least[k], sizes[k]);
                for _ in 0..12 {
                    let middle = good.sqrt() * bad.sqrt();
                    *(if clears(middle) { &mut good } else { &mut bad }) = middle;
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
    share_legs(polyline, &mut sizes, least);
    // A smaller blend can meet an obstacle that a larger one passed on the inside.
    shrink_until_clear(&mut sizes);
    sizes
}
