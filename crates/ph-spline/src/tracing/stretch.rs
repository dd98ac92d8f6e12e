//! A smooth part of a path, and how far it strays from a piece.

use crate::{Location, PhPath, Preimage};

/// A stretch is scanned in at least this many steps, and each of its segments in this many for each
/// coefficient of its pre-image. That is several for each wiggle that a segment can make.
const LEAST_STEPS: usize = 24;
const STEPS_PER_COEFFICIENT: usize = 3;

/// The most that a piece's parameter may advance in a step, and how often steps are halved for that.
const LONGEST_STRIDE: f64 = 1.0 / 16.0;
const REFINEMENTS: usize = 4;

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

    /// Whether the stretch and some pieces are within `limit` of each other. `foot` is given a point of
    /// the path and the progress so far. The foot must travel the whole of the pieces without a jump, so
    /// that all of them is near the path too.
    pub fn stays_within(&self, limit: f64, foot: impl Fn(P::Vector, f64) -> Foot) -> bool {
        let (first, last) = (self.from.location, self.to.location);
        let reached = (first.segment..=last.segment).try_fold(0.0, |progress, segment| {
            let curve = self.path.view(segment);
            let low = if segment == first.segment { first.t } else { 0.0 };
            let high = if segment == last.segment { last.t } else { 1.0 };
            let length = (curve.length_to(high) - curve.length_to(low)).min(self.length());
            let for_share = (LEAST_STEPS as f64 * length / self.length()).ceil() as usize;
            let steps = for_share.max(STEPS_PER_COEFFICIENT * curve.preimage.len());
            let foot =
                |share: f64, progress: f64| foot(curve.point(low + (high - low) * share), progress);
            let mut scans =
                (0..=REFINEMENTS).map(|level| scan(steps << level, limit, progress, foot));
            scans.find(|scan| *scan != Err(Miss::Jump))?.ok()
        });
        reached.is_some_and(|progress| progress >= 1.0 - LONGEST_STRIDE)
    }
}

/// The point of some pieces that is nearest to a point of the path.
#[derive(Clone, Copy)]
pub(super) struct Foot {
    pub distance: f64,
    /// The pieces' parameter there, from 0 to 1.
    pub progress: f64,
}

#[derive(PartialEq)]
enum Miss {
    TooFar,
    Jump,
}

/// The progress after a scan in equal steps. Each peak is placed by the parabola through its samples.
fn scan(
    steps: usize,
    limit: f64,
    mut progress: f64,
    foot: impl Fn(f64, f64) -> Foot,
) -> Result<f64, Miss> {
    let (mut before, mut peak) = (f64::INFINITY, f64::INFINITY);
    for step in 0..=steps {
        let here = foot(step as f64 / steps as f64, progress);
        let is_peak = peak > before && peak >= here.distance;
        let rise = (here.distance - before).powi(2) / (8.0 * (2.0 * peak - before - here.distance));
        if here.distance.is_nan() || here.distance > limit || (is_peak && peak + rise > limit) {
            return Err(Miss::TooFar);
        }
        if (here.progress - progress).abs() > LONGEST_STRIDE {
            return Err(Miss::Jump);
        }
        (before, peak, progress) = (peak, here.distance, here.progress);
    }
    Ok(progress)
}
