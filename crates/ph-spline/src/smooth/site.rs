//! The balls that a path must visit, and the parameter at which it visits each.

use crate::Vector;

/// Points nearer than this many radii may be two readings of one place, so the step between them
/// says nothing of the direction of travel. Two readings can be a whole diameter apart.
const DISTINCT_RADII: f64 = 2.5;

/// A point of an outline, with its distance along it.
#[derive(Clone, Copy, Debug)]
pub struct Place<V> {
    pub point: V,
    pub along: f64,
}

impl<V> Place<V> {
    /// The same place of a loop, `lap` later.
    pub fn after(self, lap: f64) -> Self {
        Self { along: self.along + lap, ..self }
    }
}

/// A ball that the path must visit, with the state of the search for that visit.
#[derive(Clone, Copy, Debug)]
pub struct Site<V> {
    pub centre: V,
    pub radius: f64,
    /// The parameter of the visit. It never falls from one site to the next.
    pub t: f64,
    /// Where the guide is at that parameter.
    pub visit: V,
    /// The stiffness of the spring that pulls the guide to the centre.
    pub weight: f64,
    /// The factor by which the weight last changed.
    pub growth: f64,
    /// The distance along the input, for a site on a polyline.
    pub along: f64,
}

impl<V: Vector> Site<V> {
    pub fn new(centre: V, radius: f64, along: f64) -> Self {
        Self { centre, radius, t: 0.0, visit: centre, weight: 0.0, growth: 1.0, along }
    }

    /// The distance of `point` from the centre, in radii.
    #[inline]
    pub fn miss(&self, point: V) -> f64 {
        (point - self.centre).magnitude() / self.radius
    }

    /// The visit, pulled towards the centre if it is more than `share` of the radius away.
    #[inline]
    pub fn visit_within(&self, share: f64) -> V {
        match self.miss(self.visit) {
            miss if miss <= share => self.visit,
            miss => self.centre + (self.visit - self.centre) * (share / miss),
        }
    }

    /// The site that lies `share` of the way along the straight leg to `next`.
    pub fn towards(&self, next: &Self, share: f64) -> Self {
        let centre = self.centre + (next.centre - self.centre) * share;
        Self::new(centre, self.radius, self.along + (next.along - self.along) * share)
    }
}

/// The share of the way from `start` to `end` at which `point` is nearest to that leg.
#[inline]
pub fn share_of_leg<V: Vector>(point: V, start: V, end: V) -> f64 {
    let leg = end - start;
    ph_numerics::clamp_parameter((point - start).dot(leg) / leg.dot(leg))
}

/// The distance of `point` from the leg from `start` to `end`.
#[inline]
pub fn distance_from_leg<V: Vector>(point: V, start: V, end: V) -> f64 {
    (point - start - (end - start) * share_of_leg(point, start, end)).magnitude()
}

/// Gives each site its distance along the polyline of those that are clearly distinct. Jitter at
/// a stop then takes up no parameter.
pub fn seed_parameters<V: Vector>(sites: &mut [Site<V>]) {
    // However wide the balls are, the farthest site is distinct from the first.
    let reaches = sites.iter().map(|site| (site.centre - sites[0].centre).magnitude());
    let (mut anchor, most) = (0, 0.5 * reaches.fold(0.0, f64::max));
    for next in 1..sites.len() {
        let (from, to) = (sites[anchor], sites[next]);
        let chord = (to.centre - from.centre).magnitude();
        if chord > most.min(DISTINCT_RADII * from.radius.midpoint(to.radius))
            || next + 1 == sites.len()
        {
            for site in &mut sites[anchor + 1..=next] {
                site.t = from.t + chord * share_of_leg(site.centre, from.centre, to.centre);
            }
            anchor = next;
        }
    }
    put_in_order(sites, |_| 1.0);
}

/// Moves the inner parameters as little as it can, by weight, to put them all in order. This is
/// isotonic regression by pooling adjacent violators.
pub fn put_in_order<V: Vector>(sites: &mut [Site<V>], weight: impl Fn(&Site<V>) -> f64) {
    struct Pool {
        first: usize,
        weight: f64,
        t: f64,
    }
    let [first, inner @ .., last] = sites else { return };
    let mut pools: Vec<Pool> = Vec::new();
    if !inner.is_sorted_by(|a, b| a.t <= b.t) {
        for (index, site) in inner.iter().enumerate() {
            let mut pool = Pool { first: index, weight: weight(site), t: site.t };
            while let Some(before) = pools.pop_if(|before| before.t > pool.t) {
                let weight = before.weight + pool.weight;
                let t = before.t + (pool.t - before.t) * (pool.weight / weight);
                pool = Pool { first: before.first, weight, t };
            }
            pools.push(pool);
        }
    }
    let mut end = inner.len();
    for pool in pools.iter().rev() {
        inner[pool.first..end].iter_mut().for_each(|site| site.t = pool.t);
        end = pool.first;
    }
    inner.iter_mut().for_each(|site| site.t = site.t.max(first.t).min(last.t));
}
