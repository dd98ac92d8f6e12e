//! A smooth part of a path, and how far it strays from a piece.

use crate::{Location, PhPath, Preimage};

/// A stretch is scanned in at least this many steps, and each of its segments in this many for each
/// coefficient of its pre-image. That is several for each wiggle that a segment can make.
const LEAST_STEPS: usize = 24;
const STEPS_PER_COEFFICIENT: usize = 3;

/// A place on a path.
#[derive(Clone, Copy)]
pub(super) struct Mark<V> {
    pub location: Location,
    pub distance: f64,
    pub point: V,
    pub tangent: V,
    /// Whether the path has a corner or an end here, so that a piece need not take its tangent.
    pub is_free: bool,
}

impl<V> Mark<V> {
    pub fn at<P: Preimage<Vector = V>>(path: &PhPath<P>, location: Location) -> Self {
        Self {
            location,
            distance: path.distance_to(location),
            point: path.point(location),
            tangent: path.view(location.segment).tangent(location.t),
            is_free: false,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Stretch<'a, P: Preimage> {
    pub path: &'a PhPath<P>,
    pub from: Mark<P::Vector>,
    pub to: Mark<P::Vector>,
}

impl<P: Preimage> Stretch<'_, P> {
    pub fn length(&self) -> f64 {
        self.to.distance - self.from.distance
    }

    pub fn ends(&self) -> [P::Vector; 2] {
        [self.from.point, self.to.point]
    }

    pub fn location(&self, share: f64) -> Location {
        self.path.locate(self.from.distance + share * self.length())
    }

    /// A point at about this share of the way. A vertex is preferred, since a converted curve is exact there.
    pub fn landmark(&self, share: f64) -> P::Vector {
        /// How far, as a share of the stretch, it is worth going for a vertex.
        const DETOUR: f64 = 0.15;
        let (location, goal) = (self.location(share), self.from.distance + share * self.length());
        let vertex = location.segment + usize::from(location.t > 0.5);
        if (self.path.distances()[vertex] - goal).abs() <= DETOUR * self.length() {
            self.path.vertices()[vertex]
        } else {
            self.path.point(location)
        }
    }

    /// Whether `distance` is at most `limit` all along. It is called on points in their order, and
    /// each peak is placed by the parabola through the samples around it.
    pub fn stays_within(&self, limit: f64, mut distance: impl FnMut(P::Vector) -> f64) -> bool {
        let (first, last) = (self.from.location, self.to.location);
        (first.segment..=last.segment).all(|segment| {
            let curve = self.path.view(segment);
            let low = if segment == first.segment { first.t } else { 0.0 };
            let high = if segment == last.segment { last.t } else { 1.0 };
            let length = (curve.length_to(high) - curve.length_to(low)).min(self.length());
            let for_share = (LEAST_STEPS as f64 * length / self.length()).ceil() as usize;
            let steps = for_share.max(STEPS_PER_COEFFICIENT * curve.preimage.len());
            let mut earlier = [f64::INFINITY; 2];
            (0..=steps).all(|step| {
                let here = distance(curve.point(low + (high - low) * step as f64 / steps as f64));
                let [before, peak] = earlier;
                earlier = [peak, here];
                let is_peak = step > 1 && peak > before && peak >= here;
                let rise = (here - before).powi(2) / (8.0 * (2.0 * peak - before - here));
                here <= limit && !(is_peak && peak + rise > limit)
            })
        })
    }
}
