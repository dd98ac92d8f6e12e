//! The rounded polyline, as an entrant in the race.

use super::matching::{Match, Matched};
use super::race::Entrant;
use super::site::share_of_leg;
use crate::round::{Cleaned, Polyline, Turn};
use crate::{Closure, Coefficient, Preimage};

/// A loop starts at a join if that is within this share of the tolerance, or of a shorter lap, from
/// its start. Blends keep little of the tolerance in hand.
const SLIVER: f64 = 1e-6;

/// How the rival is rounded.
pub struct Blends {
    /// The caller's tolerance, which decides what counts as a stray point.
    pub tolerance: f64,
    /// The part of it that the blends use.
    pub used: f64,
    pub most_legs: usize,
}

impl Blends {
    /// There is no rival if the polyline has too many legs or cannot be rounded. A loop has its first
    /// point again at the end, and starts beside it.
    pub fn rival<P: Preimage>(&self, points: &[P::Vector], closure: Closure) -> Option<Entrant<P>> {
        let polyline = Polyline::new(points, closure).ok()?;
        let cleaned = Cleaned::for_tolerance(points, polyline, self.tolerance).ok()?;
        if cleaned.polyline.leg_count() > self.most_legs {
            return None;
        }
        let sizes = cleaned.polyline.shared(&cleaned.wanted_sizes(self.used));
        let path = cleaned.polyline.blend(&sizes).ok()?;
        let (matches, along) = match_legs(points, &cleaned.polyline, &sizes);
        let sliver = SLIVER * self.used.min(path.length());
        let entrant = Matched { path, matches }.visiting(points, &along, self.tolerance);
        Some(entrant.started_beside_first(self.used, sliver))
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
