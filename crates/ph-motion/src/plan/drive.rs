//! Searching ever more closely, until a route is known to be short and its path is proved.

use super::arcs::Piece;
use super::atlas::{Atlas, RADIUS_TO_SPARE};
use super::budget::Budget;
use super::ease::Easing;
use super::options::{Blends, Plan, Trip};
use super::scene::Scene;
use super::search::{self, Detail};
use super::taut::Taut;
use super::terminus::{End, Fan};
use crate::{DVec2, Error};

/// A route within this factor of a lower bound needs no closer look.
const SHORT_ENOUGH: f64 = 1.035;
/// The first search tries one contact in this many, and nothing that is out of plain sight.
const COARSE_STRIDE: usize = 3;
/// The lengths, as factors of the taut string's, up to which stations are let into the search.
const CORRIDORS: [f64; 4] = [1.002, 1.05, 1.5, f64::INFINITY];
/// The longest window of easing, in radii. It adds 0.38% to the curvature.
const MAX_WINDOW: f64 = 0.3;
/// The share of the margin that the longest window may use. The curves get the rest.
const EASING_SHARE: f64 = 0.9;
/// The factors on the longest window, of which the first that gives a proved path is taken.
const WINDOWS: [f64; 4] = [1.0, 0.3, 0.1, 0.01];
/// Ends with room for the longest window.
const ROOMY_ENDS: EndRoom = EndRoom { radius: RADIUS_TO_SPARE, lead: 0.5 * MAX_WINDOW };
/// For where that room would cost a whole loop. The ramps are then abrupt.
const TIGHT_ENDS: EndRoom = EndRoom { radius: 1.0005, lead: 0.005 };

/// The radius of the circles at the ends, and the length of a lead, in least radii.
#[derive(Clone, Copy)]
struct EndRoom {
    radius: f64,
    lead: f64,
}

/// One query on a prepared scene.
pub struct Drive<'a> {
    pub scene: &'a Scene,
    pub atlas: &'a Atlas,
    pub trip: Trip,
    pub ends: [End; 2],
    pub blends: Blends,
}

impl Drive<'_> {
    /// `None` if every search ended without a route.
    pub fn plan(&self, budget: &mut Budget) -> Result<Option<Plan>, Error> {
        let mut best = None;
        match self.improve(&mut best, budget) {
            // A route that may not be the shortest is better than none.
            Err(Error::SearchBudget { .. }) if best.is_some() => {
                Ok(best.map(|plan| Plan { is_cut_short: true, ..plan }))
            }
            outcome => outcome.map(|()| best),
        }
    }

    fn improve(&self, best: &mut Option<Plan>, budget: &mut Budget) -> Result<(), Error> {
        let (atlas, [start, goal]) = (self.atlas, self.ends);
        let mut taut = Taut::new(atlas, start.point, goal.point, budget)?;
        let whole = taut.whole();
        let length = |best: &Option<Plan>| {
            best.as_ref().map_or(f64::INFINITY, |plan| plan.path.length() / self.scene.size)
        };
        let coarse = Detail { stride: COARSE_STRIDE, blur: 2.0 * atlas.reach, has_loops: false };
        let fine = Detail { stride: 1, blur: 2.0 * atlas.radius, has_loops: false };

        // First any route at all, from ever more stations.
        let mut known = None;
        for factor in CORRIDORS {
            taut.widen(factor * whole, budget)?;
            if known.replace(taut.count()) != Some(taut.count()) {
                *best = self.attempt(&taut, coarse, ROOMY_ENDS, f64::INFINITY, budget)?;
            }
            if best.is_some() {
                break;
            }
        }
        let has_direction = start.direction.or(goal.direction).is_some();
        let rooms = &[ROOMY_ENDS, TIGHT_ENDS][..1 + usize::from(has_direction)];
        // Every contact, but still only in plain sight: a lane needs no more, and costs far less.
        for &room in rooms {
            if best.is_none() {
                let narrow = Detail { stride: 1, ..coarse };
                *best = self.attempt(&taut, narrow, room, f64::INFINITY, budget)?;
            }
        }
        // Then a closer look, for a route that is shorter by enough to matter.
        for &room in rooms {
            let limit = length(best) / SHORT_ENOUGH;
            if limit > whole {
                taut.widen(limit, budget)?;
                let found = self.attempt(&taut, fine, room, limit, budget)?;
                if length(&found) < length(best) {
                    *best = found;
                }
            }
        }
        if best.is_none() {
            let looping =
                Detail { stride: COARSE_STRIDE, blur: 4.0 * atlas.radius, has_loops: true };
            *best = self.attempt(&taut, looping, ROOMY_ENDS, f64::INFINITY, budget)?;
        }
        Ok(())
    }

    fn attempt(
        &self,
        taut: &Taut<'_>,
        detail: Detail,
        room: EndRoom,
        limit: f64,
        budget: &mut Budget,
    ) -> Result<Option<Plan>, Error> {
        let (scene, atlas) = (self.scene, self.atlas);
        let (radius, lead) = (room.radius * scene.radius, room.lead * scene.radius);
        let fan = Fan { radius, lead, step: atlas.step * detail.stride as f64 };
        let bearing = (self.ends[1].point - self.ends[0].point).normalize();
        let [start, goal] = self.ends.map(|end| end.terminus(atlas, bearing, fan, scene.noise));
        let route = search::route(atlas, taut, [&start, &goal], detail, limit, budget)?;
        let most = if start.lead.or(goal.lead).is_some() { 2.0 * lead } else { f64::INFINITY };
        Ok(route.and_then(|pieces| self.eased(&pieces, most)))
    }

    fn eased(&self, pieces: &[Piece], most: f64) -> Option<Plan> {
        let (scene, margin, Trip { start, goal, .. }) = (self.scene, self.atlas.margin, self.trip);
        let sharpest = pieces.iter().map(|piece| piece.curvature.abs()).fold(0.0, f64::max);
        let radius = sharpest.recip().min(self.atlas.radius);
        let longest =
            (24.0 * radius * EASING_SHARE * margin).sqrt().min(MAX_WINDOW * radius).min(most);
        let path =
            WINDOWS[usize::from(self.blends == Blends::Smallest)..].iter().find_map(|factor| {
                let path = Easing::new(scene, pieces, factor * longest, margin).path(start, goal);
                path.filter(|path| scene.proves(path))
            })?;
        let mitres = pieces.iter().flat_map(|piece| piece.mitres()).map(|point| scene.world(point));
        let waypoints: Vec<DVec2> = [start].into_iter().chain(mitres).chain([goal]).collect();
        Some(Plan { path, waypoints, is_cut_short: false })
    }
}
