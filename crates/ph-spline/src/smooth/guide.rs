//! The guide: the cubic spline that bends least while it visits every site.
//!
//! At that optimum the spline is held by a spring at each site, and only springs at the rim of
//! their balls pull. The weights are found as in Lawson's iteration: solve, then multiply
//! each weight by its distance over its radius. Between solves each visit slides to the nearest
//! point that keeps the order, and the parameter becomes the distance travelled again.

use std::ops::{ControlFlow, Range};

use super::cubic::{Cubic, Cursor};
use super::site::{Site, put_in_order, seed_parameters, share_of_leg};
use crate::interpolate::Ends;
use crate::{Stop, Vector};

/// The share of each radius that the weights aim at. The rest is room for the PH spline.
const AIM: f64 = 0.95;
/// The share of each radius within which the guide counts as visiting.
pub const REACHED: f64 = 0.98;
/// A guide that misses by no more than this share of a radius is pulled in at no cost to its shape.
const NEARLY: f64 = 1.1;
/// The solves in which weights rise and fall. More gain under 1% in travel time.
const RELAXING_STEPS: usize = 28;
/// The most solves after those, in which weights only rise until every site is reached.
const SETTLING_STEPS: usize = 40;
/// While settling, the parameters are measured again only once in this many solves.
const SETTLING_ROUND: usize = 4;
/// The largest factor on a weight in one step, which keeps the guide near enough to the last one
/// for the visits to slide.
const MAX_GROWTH: f64 = 6.0;
/// The first solve averages over this many radii, which removes noise but no corner.
const FIRST_WINDOW: f64 = 2.0;
/// No weight falls below this share of the spline's stiffness, so that it can return in time.
const SLACK_WEIGHT: f64 = 1e-3;
/// The greatest weight, times the radius cubed. It outweighs the narrowest span several times, and
/// more would only swamp the bending in rounding.
const MAX_WEIGHT: f64 = 1e6;
/// A leg gets no new site in a gap narrower than this many radii.
pub const MIN_GAP: f64 = 0.1;

/// What the path must stay near.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// The sites alone.
    Points,
    /// The straight legs between them too. Sites are added where the guide strays from a leg.
    Legs,
}

/// A spline, and the sites with their visits to it.
pub struct Guide<V> {
    pub cubic: Cubic<V>,
    pub sites: Vec<Site<V>>,
    pub ends: Ends<V>,
    pub target: Target,
    pub stop: Stop,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Relaxing,
    Settling,
}

impl<V: Vector> Guide<V> {
    /// Finds the guide. A closed one has its first site again at the end. `report` hears the share
    /// of the work that is done.
    pub fn find(
        mut sites: Vec<Site<V>>,
        ends: Ends<V>,
        target: Target,
        report: &mut dyn FnMut(f64) -> ControlFlow<()>,
    ) -> Self {
        seed_parameters(&mut sites);
        seed_weights(&mut sites);
        let mut guide = Self { cubic: Cubic::default(), sites, ends, target, stop: Stop::Stalled };
        for step in 1.. {
            let phase = if step < RELAXING_STEPS { Phase::Relaxing } else { Phase::Settling };
            guide.cubic.solve(&guide.sites, ends);
            guide.slide_visits();
            if target == Target::Legs {
                guide.add_sites_on_legs();
            }
            let worst = guide.reweight(phase);
            // On a long log some site always just misses, so ever less is asked of the worst.
            let settled = step.saturating_sub(RELAXING_STEPS) as f64 / SETTLING_STEPS as f64;
            if phase == Phase::Settling && worst <= REACHED + (NEARLY - REACHED) * settled {
                guide.stop = Stop::Converged;
                break;
            }
            if report(step as f64 / (step + 2).max(RELAXING_STEPS + 8) as f64).is_break() {
                guide.stop = Stop::Cancelled;
                break;
            }
            if step == RELAXING_STEPS + SETTLING_STEPS || !worst.is_finite() {
                break;
            }
            // With the parameters held, the problem is convex and a rising weight soon tells.
            if phase == Phase::Relaxing || step % SETTLING_ROUND == 0 {
                guide.measure_parameters();
            }
        }
        guide
    }

    /// One Newton step towards the nearest point, for each site but the two at the ends.
    fn slide_visits(&mut self) {
        let (mut cursor, last) = (self.cubic.cursor(), self.sites.len() - 1);
        for site in &mut self.sites[1..last] {
            let jet = cursor.jet(site.t);
            let offset = site.centre - jet.point;
            // The speed is about 1. The floors keep the step short at a cusp and inside a bend.
            let flat = jet.derivative.dot(jet.derivative).max(0.25);
            let curvature = (flat - offset.dot(jet.second_derivative)).max(flat);
            site.t += offset.dot(jet.derivative) / curvature;
        }
        put_in_order(&mut self.sites, |site| site.weight);
        let (mut cursor, free) = (self.cubic.cursor(), self.free_sites());
        self.sites[free].iter_mut().for_each(|site| site.visit = cursor.jet(site.t).point);
    }

    /// The sites whose visits may move. The ends of an open guide keep theirs.
    pub fn free_sites(&self) -> Range<usize> {
        let pinned = usize::from(matches!(self.ends, Ends::Open { .. }));
        pinned..self.sites.len() - pinned
    }

    /// Adds a site wherever the guide leaves a leg. A cubic that does so between two sites shows it
    /// at one of the thirds.
    fn add_sites_on_legs(&mut self) {
        let mut cursor = self.cubic.cursor();
        let strays = self.sites.windows(2).enumerate().filter_map(|(index, pair)| {
            let gap = pair[1].t - pair[0].t;
            // Where the guide is that straight, the sites show any fault.
            let unseen = (REACHED - AIM) * pair[0].radius;
            if gap < MIN_GAP * pair[0].radius || cursor.follows_chord(pair[0].t, pair[1].t, unseen)
            {
                return None;
            }
            let [first, second] = [1.0, 2.0].map(|thirds: f64| {
                let t = pair[0].t + gap * thirds / 3.0;
                site_beside(&pair[0], &pair[1], t, &mut cursor)
            });
            let [early, late] = [first.miss(first.visit), second.miss(second.visit)];
            // Sites that miss by nearly as much already show the fault.
            let shown = || pair.iter().map(|site| site.miss(site.visit)).fold(0.0, f64::max);
            (early.max(late) > REACHED && early.max(late) > shown() + (REACHED - AIM))
                .then(|| (index + 1, if early >= late { first } else { second }))
        });
        let added: Vec<(usize, Site<V>)> = strays.collect();
        insert_all(&mut self.sites, &added);
    }

    /// Changes each weight. Returns the largest miss, in radii.
    fn reweight(&mut self, phase: Phase) -> f64 {
        let (mut cursor, mut worst) = (self.cubic.cursor(), 0.0);
        for site in &mut self.sites {
            let miss = site.miss(site.visit);
            worst = if miss <= worst {
                worst
            } else if miss.is_nan() {
                f64::INFINITY
            } else {
                miss
            };
            // A weight that keeps moving one way gathers pace, since one far below the spline's
            // stiffness has little effect on its miss.
            let ratio = miss / AIM;
            let pace = if (ratio > 1.0) == (site.growth > 1.0) { site.growth } else { 1.0 };
            site.growth = match phase {
                // The full pace would make weights that can fall again oscillate.
                Phase::Relaxing => (ratio * pace.sqrt()).clamp(MAX_GROWTH.recip(), MAX_GROWTH),
                Phase::Settling => (ratio * pace).clamp(1.0, MAX_GROWTH),
            };
            let floor = cursor.stiffness(site.t) * (ratio - 1.0).clamp(SLACK_WEIGHT, 1.0);
            let ceiling = MAX_WEIGHT / site.radius.powi(3);
            site.weight = (site.weight * site.growth).max(floor).min(ceiling);
        }
        worst
    }

    /// Makes the parameter the length of the polyline through the visits. Pulling each into its
    /// ball gives room for a detour to sites that cannot be reached together.
    fn measure_parameters(&mut self) {
        let (mut previous, mut t) = (self.sites[0].visit_within(REACHED), 0.0);
        for site in &mut self.sites {
            let visit = site.visit_within(REACHED);
            t += (visit - previous).magnitude();
            (previous, site.t) = (visit, t);
        }
    }
}

fn seed_weights<V: Vector>(sites: &mut [Site<V>]) {
    let last = sites.len() - 1;
    for index in 0..=last {
        let radius = sites[index].radius;
        let spacing = 0.5 * (sites[(index + 1).min(last)].t - sites[index.saturating_sub(1)].t);
        let spacing = spacing.max(1e-3 * radius);
        // The second is the pull that bends sparse sites through a right angle.
        sites[index].weight =
            (spacing / (FIRST_WINDOW * radius).powi(4)).min(4.0 / (spacing * spacing * radius));
    }
}

/// The site on the leg between two others that is nearest to the guide at `t`.
pub fn site_beside<V: Vector>(
    before: &Site<V>,
    after: &Site<V>,
    t: f64,
    cursor: &mut Cursor<'_, V>,
) -> Site<V> {
    let visit = cursor.jet(t).point;
    Site { t, visit, ..before.towards(after, share_of_leg(visit, before.centre, after.centre)) }
}

/// Puts each item before the one that had its index. The indices must rise.
pub fn insert_all<T: Copy>(list: &mut Vec<T>, added: &[(usize, T)]) {
    let mut end = list.len();
    list.extend(added.iter().map(|&(_, item)| item));
    for (shift, &(index, item)) in added.iter().enumerate().rev() {
        list.copy_within(index..end, index + shift + 1);
        (list[index + shift], end) = (item, index);
    }
}
