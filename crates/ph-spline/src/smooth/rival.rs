//! The rounded polyline, and the race against it.

use super::matching::{Match, Matched};
use super::race::{Entrant, falls_behind};
use super::site::share_of_leg;
use crate::round::{Cleaned, Polyline, Turn};
use crate::{Closure, Coefficient, Error, Preimage, Vector};

/// A loop starts at a join if that is within this share of the tolerance, or of a shorter lap, from
/// its start. Blends keep little of the tolerance in hand.
const SLIVER: f64 = 1e-6;
/// A longer polyline is raced over so many legs, which bounds the cost.
const RACED_LEGS: usize = 8000;
/// The evenly spread parts that those legs are taken from. Each is long enough for its ends not to tell.
const HEATS: usize = 16;
/// A long polyline is not raced if it has more legs than this for each segment of its smoothed path.
/// Smoothing has then gained far more than a few poor corners can lose.
const MERGED_LEGS: usize = 4;

/// Whether a loop must start beside its first point.
#[derive(Clone, Copy, PartialEq)]
pub enum Start {
    Kept,
    Free,
}

/// The polyline that is to be rounded. A loop has its first point again at the end.
#[derive(Clone, Copy)]
pub struct Rival<'a, V> {
    pub points: &'a [V],
    pub closure: Closure,
    /// The caller's tolerance, which decides what counts as a stray point.
    pub tolerance: f64,
    /// The part of it that the blends use.
    pub used: f64,
}

impl<V: Vector> Rival<'_, V> {
    /// The path to return: `smoothed`, if it keeps up. It was made from about `legs` legs.
    pub fn race<P>(
        self,
        smoothed: Entrant<P>,
        legs: usize,
        start: Start,
    ) -> Result<Entrant<P>, Error>
    where
        P: Preimage<Vector = V>,
    {
        let most_legs = RACED_LEGS.max(MERGED_LEGS * smoothed.path.segment_count());
        if legs > most_legs || (legs > RACED_LEGS && !self.wins_heats(&smoothed, legs)) {
            return Ok(smoothed);
        }
        let Some(cleaned) = self.cleaned(most_legs) else { return Ok(smoothed) };
        if legs > RACED_LEGS {
            // The heats have decided, and two long paths need not be held at once.
            drop(smoothed);
            return self.rounded(cleaned);
        }
        let Ok(rounded) = self.rounded(cleaned) else { return Ok(smoothed) };
        let late = (start == Start::Free).then(|| rounded.started_after_blend()).flatten();
        let best =
            if falls_behind(&[&smoothed.path], &[&rounded.path]) { rounded } else { smoothed };
        Ok(match late {
            Some(late) => best.or_quicker_lap(late),
            None => best,
        })
    }

    fn wins_heats<P: Preimage<Vector = V>>(self, smoothed: &Entrant<P>, legs: usize) -> bool {
        let stride = self.points.len() / HEATS;
        let count = (stride as f64 * RACED_LEGS as f64 / legs as f64) as usize;
        let heat = |first: usize| {
            let (points, distances) =
                (&self.points[first..][..count], &smoothed.distances[first..]);
            let part = Self { points, closure: Closure::Open, ..self };
            let part = part.rounded(part.cleaned(RACED_LEGS)?).ok()?;
            Some((
                smoothed.path.between_distances(distances[0], distances[count - 1]).ok()?,
                part.path,
            ))
        };
        let heats: Vec<_> = (0..HEATS).filter_map(|index| heat(index * stride)).collect();
        let (ours, theirs): (Vec<_>, Vec<_>) =
            heats.iter().map(|(ours, theirs)| (ours, theirs)).unzip();
        !heats.is_empty() && falls_behind(&ours, &theirs)
    }

    /// There is none if the polyline has too many legs or cannot be rounded.
    fn cleaned<P: Preimage<Vector = V>>(self, most_legs: usize) -> Option<Cleaned<P>> {
        let polyline = Polyline::new(self.points, self.closure).ok()?;
        let cleaned = Cleaned::for_tolerance(self.points, polyline, self.tolerance).ok()?;
        (cleaned.polyline.leg_count() <= most_legs).then_some(cleaned)
    }

    /// A loop starts beside its first point.
    fn rounded<P: Preimage<Vector = V>>(self, cleaned: Cleaned<P>) -> Result<Entrant<P>, Error> {
        let sizes = cleaned.polyline.shared(&cleaned.wanted_sizes(self.used));
        let path = cleaned.polyline.blend(&sizes)?;
        let (matches, along) = match_legs(self.points, &cleaned.polyline, &sizes);
        let sliver = SLIVER * self.used.min(path.length());
        let entrant = Matched { path, matches }.visiting(self.points, &along, self.tolerance);
        Ok(entrant.started_beside_first(self.used, sliver))
    }
}

/// Where the ends of the lines and the middles of the blends went, and how far along the polyline
/// each point is.
fn match_legs<P: Preimage>(
    points: &[P::Vector],
    polyline: &Polyline<P>,
    sizes: &[f64],
) -> (Vec<Match>, Vec<f64>) {
    let (mut start, mut distance) = (0.0, 0.0);
    let mut matches = vec![Match { along: sizes[0], distance }];
    let mut along = vec![f64::INFINITY; points.len()];
    for leg in 0..polyline.leg_count() {
        let ([from, to], length) = (polyline.ends(leg), polyline.leg(leg).magnitude());
        let [first, last] = [from, to].map(|end| &polyline.vertices[end]);
        let mut reached = 0.0_f64;
        for step in 0..(last.index + points.len() - first.index) % points.len() {
            let index = (first.index + step) % points.len();
            reached = reached.max(share_of_leg(points[index], first.point, last.point));
            along[index] = start + reached * length;
        }
        start += length;
        distance += length - sizes[from] - sizes[to];
        matches.push(Match { along: start - sizes[to], distance });
        if let Turn::Corner(corner) = &last.turn {
            let half = 0.5 * corner.length(sizes[to]);
            matches.push(Match { along: start, distance: distance + half });
            distance += 2.0 * half;
            matches.push(Match { along: start + sizes[to], distance });
        }
    }
    // What is left is the end of an open polyline.
    along.iter_mut().for_each(|along| *along = along.min(start));
    (matches, along)
}
