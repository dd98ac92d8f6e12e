//! Finding where a spline through points is thrown aside by a cluster of them.

use crate::{Coefficient, PhPath, Preimage};

/// A chord is short if it is under this share of the typical one, or of its neighbour.
const SHORT: f64 = 0.1;
/// A spline that leaves a long chord this much more steeply than the chords turn has swerved: 15°
/// throws it about 4% of the chord aside.
const EXCESS_ANGLE: f64 = 15.0 * std::f64::consts::PI / 180.0;

/// A run of points, far closer together than their neighbours, at which a spline loops, reverses or
/// swerves. Fitting [`within`](crate::SplineOptions::within) a tolerance mends it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Swerve {
    /// The position in the input of the first point of the run.
    pub first: usize,
    /// The position of the last.
    pub last: usize,
    /// The distance along the path of the first.
    pub distance: f64,
}

/// The swerves of a spline through its vertices, with the indices of those vertices.
pub fn swerves<P: Preimage>(path: &PhPath<P>) -> Vec<Swerve> {
    let (vertices, count) = (path.vertices(), path.segment_count());
    let chord = |index: usize| vertices[index + 1] - vertices[index];
    let lengths: Vec<f64> = (0..count).map(|index| chord(index).magnitude()).collect();
    // The mean by distance, which no number of points at a stop can lower.
    let total: f64 = lengths.iter().sum();
    let typical: f64 = lengths.iter().map(|length| length * (length / total)).sum();
    let neighbour = |index: usize| match path.is_closed() {
        true => Some(index.wrapping_add(count) % count),
        false => Some(index).filter(|&index| index < count),
    };
    let is_short = |index: usize| {
        let beside = [index.wrapping_sub(1), index + 1].into_iter().filter_map(neighbour);
        lengths[index] < SHORT * beside.map(|other| lengths[other]).fold(typical, f64::max)
    };
    let angle = |a: P::Vector, b: P::Vector| {
        let [a, b] = [a, b].map(|vector| vector.unit().unwrap_or_default());
        a.dot(b).clamp(-1.0, 1.0).acos()
    };

    let (mut found, mut next) = (Vec::new(), 0);
    while let Some(first) = (next..count).find(|&index| is_short(index)) {
        next = (first..count).find(|&index| !is_short(index)).unwrap_or(count);
        let (before, after) = (neighbour(first.wrapping_sub(1)), neighbour(next));
        // A run that is not small beside a long chord is a feature of its own, such as a tight bend.
        let size: f64 = lengths[first..next].iter().sum();
        let turn = before.zip(after).map_or(0.0, |(a, b)| angle(chord(a), chord(b)));
        let is_thrown = |long: Option<usize>, t: f64| {
            long.filter(|&long| size < SHORT * lengths[long]).is_some_and(|long| {
                angle(path.view(long).tangent(t), chord(long)) > turn + EXCESS_ANGLE
            })
        };
        let turns_back = |index: usize| chord(index - 1).dot(chord(index)) < 0.0;
        let jitters = (first + 1..next).filter(|&index| turns_back(index)).count() > 1;
        if is_thrown(before, 1.0) || is_thrown(after, 0.0) || jitters {
            found.push(Swerve { first, last: next, distance: path.distances()[first] });
        }
    }
    found
}
