//! Searching ever more closely, until a route is known to be short and its path is proved.

use super::arcs::Piece;
use super::atlas::Atlas;
use super::budget::Budget;
use super::ease::Easing;
use super::options::{Blends, Plan, Trip};
use super::scene::Scene;
use super::search::{self, Detail};
use super::taut::Taut;
use super::terminus::{End, Layout};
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
/// The radius of the circles at the ends, and the length of a lead, in least radii.
const ROOMY_ENDS: [f64; 2] = [1.006, 0.5 * MAX_WINDOW];
/// The same where that room at the ends may cost a whole loop. Its ramps are abrupt.
const TIGHT_ENDS: [f64; 2] = [1.0005, 0.005];
/// A route with such ends is taken only if it saves more than this share.
const WORTH_TIGHT_ENDS: f64 = 0.02;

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
        let has_direction = start.direction.or(goal.direction).is_some();
        let coarse = Detail { stride: COARSE_STRIDE, blur: 2.0 * atlas.reach };
        let fine = Detail { stride: 1, blur: 2.0 * atlas.radius };
        for factor in CORRIDORS {
            // Any route by way of a station outside the corridor is longer than this.
            let corridor = (factor * whole).min(length(best));
            taut.widen(corridor + 2.0 * atlas.reach, budget)?;
            let mut attempts = vec![(coarse, ROOMY_ENDS, 0.0), (fine, ROOMY_ENDS, 0.0)];
            attempts.extend(has_direction.then_some((fine, TIGHT_ENDS, WORTH_TIGHT_ENDS)));
            for (detail, room, saving) in attempts {
                let limit = length(best) * (1.0 - saving);
                let found = self.attempt(&taut, detail, room, limit, budget)?;
                if length(&found) < limit {
                    *best = found;
                }
                if length(best) <= SHORT_ENOUGH * whole {
                    return Ok(());
                }
            }
            if best.is_some() && length(best) <= SHORT_ENOUGH * corridor {
                break;
            }
        }
        Ok(())
    }

    fn attempt(
        &self,
        taut: &Taut<'_>,
        detail: Detail,
        room: [f64; 2],
        limit: f64,
        budget: &mut Budget,
    ) -> Result<Option<Plan>, Error> {
        let (scene, atlas) = (self.scene, self.atlas);
        let [radius, lead] = room.map(|radii| radii * scene.radius);
        let layout = Layout { radius, lead, step: atlas.step * detail.stride as f64 };
        let bearing = (self.ends[1].point - self.ends[0].point).normalize();
        let [start, goal] = self.ends.map(|end| end.terminus(atlas, bearing, layout, scene.noise));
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
