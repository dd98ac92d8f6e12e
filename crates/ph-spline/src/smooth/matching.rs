//! Where along a path each point of its polyline went.

use std::iter::once;
use std::ops::RangeInclusive;

use super::race::Entrant;
use super::review::foot;
use crate::{Coefficient, Location, PhPath, Preimage};

/// Steps towards a point's foot are cheap, and all but a few points need no more than these.
const LOCAL_TRIES: usize = 3;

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

/// The matches at the ends, and those beside a point. The points lie at `along` on the polyline,
/// and the matches of a loop may run into a second lap.
pub fn beside_points(matches: &[Match], along: &[f64]) -> impl Iterator<Item = Match> {
    let lap = along[along.len() - 1];
    let has_point = |low: f64, high: f64| {
        along.get(along.partition_point(|&at| at < low)).is_some_and(|&at| at <= high)
    };
    let needed = matches.windows(3).filter_map(move |three| {
        let (low, high) = (three[0].along, three[2].along);
        (has_point(low, high) || (high > lap && has_point(low - lap, high - lap)))
            .then_some(three[1])
    });
    once(matches[0]).chain(needed).chain(once(matches[matches.len() - 1]))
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
            let guess = before.distance + share * (after.distance - before.distance);
            pass_near(&path, point, radius, guess, before.distance..=after.distance)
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

/// A distance in `range` at which `path` is within `radius` of `point`, near `guess` if it can be.
fn pass_near<P: Preimage>(
    path: &PhPath<P>,
    point: P::Vector,
    radius: f64,
    guess: f64,
    range: RangeInclusive<f64>,
) -> f64 {
    let ((low, high), mut s) = (range.into_inner(), guess);
    for _ in 0..LOCAL_TRIES {
        let Location { segment, t } = path.locate(s);
        if (path.point(Location { segment, t }) - point).magnitude() <= radius {
            return s;
        }
        let t = foot(path.view(segment), point, t);
        s = path.distance_to(Location { segment, t }).next_down().max(low).min(high);
    }
    let part = path.between_distances(low, high).ok();
    part.and_then(|part| part.nearest(point).ok())
        .map_or(s, |near| (low + near.distance_along).min(high))
}

pub fn keep_rising(distances: &mut [f64]) {
    for index in 1..distances.len() {
        distances[index] = distances[index].max(distances[index - 1]);
    }
}

#[cfg(test)]
mod tests {
    use crate::{Closure, DVec2, PlanarPath};

    #[test]
    fn a_point_is_found_from_a_guess_that_is_many_segments_away() {
        let stairs: Vec<[f64; 2]> = (0..12).map(|k| [(k + 1) / 2, k / 2].map(f64::from)).collect();
        let path = PlanarPath::from_polyline(&stairs, Closure::Open).unwrap();
        let distance = super::pass_near(&path, DVec2::new(4.5, 4.1), 0.2, 1.5, 1.0..=10.0);
        assert!((distance - 8.5).abs() < 1e-12);
    }
}
