//! Where along a path each point of its polyline went.

use super::race::Entrant;
use super::trace::foot;
use crate::{Coefficient, Location, PhPath, Preimage};

/// Where a place on the polyline went.
#[derive(Clone, Copy, Debug)]
pub struct Match {
    pub along: f64,
    pub distance: f64,
}

/// A path, with matches from its start to its end.
pub struct Matched<P: Preimage> {
    pub path: PhPath<P>,
    pub matches: Vec<Match>,
}

impl<P: Preimage> Matched<P> {
    /// The path with the distance along it of each of `points`, which lie at `along` on the polyline.
    pub fn visiting(self, points: &[P::Vector], along: &[f64], radius: f64) -> Entrant<P> {
        let Self { path, matches } = self;
        let (first, last) = (matches[0].along, matches[matches.len() - 1].along);
        let distance = |(&point, &along): (&P::Vector, &f64)| {
            let along = if along < first { along + (last - first) } else { along };
            let next = matches.partition_point(|other| other.along < along);
            let after = matches[next.min(matches.len() - 1)];
            if next == 0 || after.along <= along {
                return after.distance;
            }
            // A dropped vertex is within the tolerance of some point between its neighbours'.
            let before = matches[next - 1];
            let share = (along - before.along) / (after.along - before.along);
            let mut s = before.distance + share * (after.distance - before.distance);
            for _ in 0..2 {
                let Location { segment, t } = path.locate(s);
                if (path.point(Location { segment, t }) - point).magnitude() > radius {
                    let t = foot(path.view(segment), point, t);
                    s = path.distance_to(Location { segment, t }).next_down();
                }
            }
            s.max(before.distance).min(after.distance)
        };
        let mut distances: Vec<f64> = points.iter().zip(along).map(distance).collect();
        // The matches sum the lengths in their own order.
        distances.iter_mut().for_each(|distance| *distance = distance.clamp(0.0, path.length()));
        if !path.is_closed() {
            (distances[0], distances[points.len() - 1]) = (0.0, path.length());
            keep_rising(&mut distances);
        }
        Entrant { path, distances }
    }
}

pub fn keep_rising(distances: &mut [f64]) {
    for index in 1..distances.len() {
        distances[index] = distances[index].max(distances[index - 1]);
    }
}
