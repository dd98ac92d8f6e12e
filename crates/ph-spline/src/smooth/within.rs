//! The smoothest path that passes near each of some points.

use std::ops::ControlFlow;

use super::guide::{Guide, Target};
use super::joint::Joints;
use super::site::Site;
use super::standard::{Standard, vectors};
use super::trace::{Traced, trace};
use crate::distinct::extent;
use crate::interpolate::Ends;
use crate::{Error, PhPath, Point, Stop};

/// How a path that was fitted within a tolerance relates to its points.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Approximation {
    /// For each point, a distance along the path at which it is within its tolerance. They never fall.
    pub distances: Vec<f64>,
    /// Why the search ended. The tolerance holds whatever the reason, but unless that is
    /// [`Stop::Converged`] the path is not the smoothest.
    pub stop: Stop,
    /// The positions in the input of points at which the path turns with a radius below their
    /// tolerance. The points double back there, or their noise exceeds the tolerance.
    pub tight_turns: Vec<usize>,
}

pub(crate) fn fit_within<T: Point>(
    points: &[T],
    tolerance: &dyn Fn(usize) -> f64,
    ends: Ends<T::Vector>,
    report: &mut dyn FnMut(f64) -> ControlFlow<()>,
) -> Result<(PhPath<T::Preimage>, Approximation), Error> {
    extent(points)?;
    let vectors = vectors(points, ends.closure());
    let standard = Standard::new(&vectors);
    let site = |(index, point): (usize, T::Vector)| {
        let radius = standard.radius(tolerance(index % points.len()))?;
        Ok(Site::new(standard.point(point), radius, 0.0))
    };
    let mut sites = vectors.into_iter().enumerate().map(site).collect::<Result<Vec<_>, Error>>()?;
    standard.order(&mut sites);
    let ends = if standard.is_reversed { ends.reversed() } else { ends };

    let guide = Guide::find(sites, ends, Target::Points, report);
    let Traced { path, mut distances, stop, .. } = trace(guide, Joints::default())
        .map_err(|_| Error::NotConverged { from: 0, to: points.len() - 1 })?;
    let path: PhPath<T::Preimage> = standard.restore(path, &mut distances);
    distances.truncate(points.len());

    let mut tight_turns = Vec::new();
    for (segment, ends) in path.distances().windows(2).enumerate() {
        let index = distances.partition_point(|&distance| distance < ends[0]).min(points.len() - 1);
        let limit = tolerance(index).min(0.1 * path.length()).recip();
        if path.bends_more_than(segment, limit) && tight_turns.last() != Some(&index) {
            tight_turns.push(index);
        }
    }
    Ok((path, Approximation { distances, stop, tight_turns }))
}
