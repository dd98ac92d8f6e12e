//! Paths among obstacles. `docs/methods/planning.md` has the method.
//!
//! The shortest route of a given radius is made of arcs and their tangents, and each arc wraps a
//! corner or leaves an end. So the planner lays circles at the corners (`atlas`) and the ends
//! (`terminus`), and searches their tangents (`arcs`, `search`). Before that, `barriers` tells whether
//! the goal can be reached, and a `taut` string over the lines of `sight` bounds the distance to it.
//! `ease` makes the route a G2 PH path, which the `scene` proves against the obstacles' own `edges`.
//! `drive` orders those steps within a `budget`, and `mitre` is the construction of the paper.

mod arcs;
mod atlas;
mod barriers;
mod budget;
mod drive;
mod ease;
mod edges;
mod mitre;
mod obstacles;
mod options;
mod queue;
mod scene;
mod search;
mod sight;
mod taut;
mod terminus;

use std::ops::ControlFlow;
use std::sync::OnceLock;

use ph_numerics::{check_direction, check_finite, check_not_negative, check_positive};

use crate::{Closure, DVec2, Endpoint, Error, PlanarPath};
use atlas::Atlas;
use budget::Budget;
use drive::Drive;
use edges::Edge;
pub use obstacles::Obstacles;
pub use options::{Blends, Construction, Plan, Trip};
use scene::Scene;
use terminus::End;

/// A radius above this many times the scene's size leaves its arcs too few digits.
const MAX_RADIUS: f64 = 1e4;
/// A prepared scene serves ends within this many times its size, for which its rounding allows.
const MAX_REACH: f64 = 16.0;

/// Plans short G2 paths that keep a clearance from obstacles and a least turning radius.
///
/// It searches for a route of arcs and tangents, eases each change of curvature into a ramp, and
/// then proves that the path keeps both limits, to rounding. The vehicle only drives forwards.
/// For given directions at the ends, or many queries on one map, [`prepare`](Self::prepare) it.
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
    construction: Construction,
}

/// Obstacles that have been prepared for one vehicle, to answer any number of queries.
///
/// ```
/// use ph_motion::{DVec2, Obstacles, Planner, Trip};
///
/// let shed = Obstacles::from_rings([[[4.0, -1.0], [6.0, -1.0], [6.0, 1.0], [4.0, 1.0]]])?;
/// let roadmap = Planner::new(2.0).clearance(0.5).prepare(&shed)?;
/// let plan = roadmap.plan(Trip::new([0.0, 0.0], [12.0, 0.0]).start_direction([0.0, 1.0]))?;
/// assert!(plan.path.tangent_at(0.0).distance(DVec2::Y) < 1e-12);
/// # Ok::<(), ph_motion::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Roadmap {
    planner: Planner,
    obstacles: Obstacles,
    scene: Scene,
    atlas: OnceLock<Atlas>,
}

impl Planner {
    /// For a vehicle that turns no more tightly than `min_radius`, and may graze an obstacle.
    pub fn new(min_radius: f64) -> Self {
        let (blends, construction) = (Blends::default(), Construction::default());
        Self { radius: min_radius, clearance: 0.0, blends, construction }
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

    /// Sets how the path is found.
    #[must_use]
    pub fn construction(self, construction: Construction) -> Self {
        Self { construction, ..self }
    }

    /// The path from `start` to `goal`, with free headings at both.
    ///
    /// # Errors
    ///
    /// As for [`prepare`](Self::prepare) and [`Roadmap::plan`].
    pub fn plan(
        &self,
        obstacles: &Obstacles,
        start: impl Into<DVec2>,
        goal: impl Into<DVec2>,
    ) -> Result<Plan, Error> {
        self.prepare(obstacles)?.plan(Trip::new(start, goal))
    }

    /// Indexes the obstacles for this vehicle. The first query that needs a search completes the
    /// work, and later ones reuse it, from any thread.
    ///
    /// # Errors
    ///
    /// If the radius is not positive, the clearance is negative, or the scene's size is beyond `f64`.
    pub fn prepare(&self, obstacles: &Obstacles) -> Result<Roadmap, Error> {
        self.prepare_with(obstacles, &[])
    }

    fn prepare_with(&self, obstacles: &Obstacles, ends: &[DVec2]) -> Result<Roadmap, Error> {
        let radius = check_positive("radius", self.radius)?;
        let scene =
            Scene::new(obstacles, ends, radius, check_not_negative("clearance", self.clearance)?)?;
        Ok(Roadmap { planner: *self, obstacles: obstacles.clone(), scene, atlas: OnceLock::new() })
    }
}

impl Roadmap {
    /// The path for one trip.
    ///
    /// # Errors
    ///
    /// If an end is not finite, the two coincide, or one lies in an obstacle or within the clearance
    /// of one. If obstacles shut the goal off, a direction is zero or leads straight into one, no
    /// route was found that is wide enough for the radius, or the search used up its budget first.
    pub fn plan(&self, trip: Trip) -> Result<Plan, Error> {
        self.plan_with_progress(trip, |_| ControlFlow::Continue(()))
    }

    /// Like [`plan`](Self::plan), and tells `report` about what share of a long search is done.
    ///
    /// # Errors
    ///
    /// As for [`plan`](Self::plan), or [`Error::Cancelled`] if `report` breaks.
    pub fn plan_with_progress(
        &self,
        trip: Trip,
        mut report: impl FnMut(f64) -> ControlFlow<()>,
    ) -> Result<Plan, Error> {
        let ends = [check_finite("start", trip.start)?, check_finite("goal", trip.goal)?];
        if trip.start == trip.goal {
            return Err(Error::Coincident { names: "start and the goal" });
        }
        let is_in_reach = |&end: &DVec2| self.scene.local(end).abs().max_element() <= MAX_REACH;
        if ends.iter().all(is_in_reach) && !self.scene.polygons.is_empty() {
            self.search(trip, &mut report)
        } else {
            self.planner.prepare_with(&self.obstacles, &ends)?.search(trip, &mut report)
        }
    }

    fn search(
        &self,
        trip: Trip,
        report: &mut dyn FnMut(f64) -> ControlFlow<()>,
    ) -> Result<Plan, Error> {
        let (scene, Planner { radius, clearance, blends, construction }) =
            (&self.scene, self.planner);
        let end = |which: Endpoint, point: DVec2, name: &'static str, direction: Option<DVec2>| {
            let direction = direction.map(|direction| check_direction(name, direction)).transpose();
            direction.map(|direction| End { which, point: scene.local(point), direction })
        };
        let start = end(Endpoint::Start, trip.start, "start direction", trip.start_direction)?;
        let goal = end(Endpoint::Goal, trip.goal, "end direction", trip.end_direction)?;
        let has_direction = start.direction.or(goal.direction).is_some();
        if has_direction && construction == Construction::UniformMitre {
            return Err(Error::MitresTakeNoDirections);
        }
        scene.check_ends(start.point, goal.point)?;
        if !has_direction && scene.edges.clears(Edge::new(start.point, goal.point), scene.gap) {
            let waypoints = vec![trip.start, trip.goal];
            let path = PlanarPath::from_polyline(&waypoints, Closure::Open)?;
            return Ok(Plan { path, waypoints, is_cut_short: false });
        }
        if scene.radius > MAX_RADIUS {
            return Err(Error::OutOfProportion { name: "radius" });
        }
        let atlas = self.atlas.get_or_init(|| Atlas::new(scene));
        if atlas.barriers.separate(start.point, goal.point) {
            return Err(Error::NoRoute { clearance });
        }
        let budget = &mut Budget::new(atlas.stations.len(), report);
        let found = match construction {
            Construction::Arcs => {
                Drive { scene, atlas, trip, ends: [start, goal], blends }.plan(budget)
            }
            Construction::UniformMitre => mitre::plan(scene, trip, blends, budget),
        };
        match (found, [start, goal].iter().find(|end| end.is_blocked(scene))) {
            (Ok(None) | Err(Error::SearchBudget { .. }), Some(end)) => {
                Err(Error::DirectionBlocked { endpoint: end.which })
            }
            (found, _) => found?.ok_or(Error::TooTight { radius }),
        }
    }
}
