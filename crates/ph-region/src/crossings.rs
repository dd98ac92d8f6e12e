//! Where two paths meet.

use crate::meet::meet;
use crate::outline::{Extent, Outline};
use crate::{DVec2, Error, PlanarPath};

/// Reports that are within this many times the noise of each other are of one point.
const SAME_POINT: f64 = 64.0;

/// A point that two paths share.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Crossing {
    /// The point.
    pub position: DVec2,
    /// Its distance along the first path.
    pub along_first: f64,
    /// Its distance along the second path.
    pub along_second: f64,
}

/// The points at which two paths cross or touch, to rounding, in order along the first. Of a stretch
/// on which they run together, the two ends are given.
///
/// ```
/// let arch = ph_spline::interpolate(&[[0.0, 0.0], [2.0, 2.0], [4.0, 0.0]])?;
/// let level = ph_spline::interpolate(&[[0.0, 1.0], [4.0, 1.0]])?;
/// let found = ph_region::crossings(&arch, &level)?;
/// assert_eq!(found.len(), 2);
/// assert!((found[0].along_second + found[1].along_second - 4.0).abs() < 1e-12);
/// # Ok::<(), ph_region::Error>(())
/// ```
///
/// # Errors
///
/// If the size of the paths is beyond 1e±60.
pub fn crossings(first: &PlanarPath, second: &PlanarPath) -> Result<Vec<Crossing>, Error> {
    let paths = [first, second];
    let extent = Extent::of(paths)?;
    let (outline, noise) = (Outline::new(paths, extent), extent.noise(0.0) + extent.rounding());
    let same = SAME_POINT * noise;
    let along = |span: usize, share: f64| {
        let (source, t) = (outline.sources[span], outline.spans[span].parameter(share));
        let path = paths[source.path];
        let distance = path.distances()[source.segment] + path.view(source.segment).length_to(t);
        if path.is_closed() && distance >= path.length() - same { 0.0 } else { distance }
    };
    let mut found = Vec::new();
    outline.tree.for_each_pair(noise, |a, b| {
        if outline.sources[a].path != outline.sources[b].path {
            meet(&outline.spans[a], &outline.spans[b], noise, |meeting| {
                found.push(Crossing {
                    position: outline.spans[a].at(meeting.shares[0]).point + extent.origin,
                    along_first: along(a, meeting.shares[0]),
                    along_second: along(b, meeting.shares[1]),
                });
            });
        }
    });
    found.sort_by(|a, b| a.along_first.total_cmp(&b.along_first));
    Ok(without_shared_stretches(
        &without_repeats(found, same),
        first,
        &Outline::new([second], extent),
        same,
    ))
}

fn without_repeats(sorted: Vec<Crossing>, same: f64) -> Vec<Crossing> {
    let mut kept: Vec<Crossing> = Vec::new();
    for crossing in sorted {
        let is_repeat = (kept.iter().rev())
            .take_while(|earlier| crossing.along_first - earlier.along_first <= same)
            .any(|earlier| (crossing.along_second - earlier.along_second).abs() <= same);
        if !is_repeat {
            kept.push(crossing);
        }
    }
    kept
}

/// Drops the points that have a shared stretch both before and after them.
fn without_shared_stretches(
    found: &[Crossing],
    first: &PlanarPath,
    second: &Outline,
    same: f64,
) -> Vec<Crossing> {
    let is_shared = |from: &Crossing, to: &Crossing| {
        let middle = first.point_at(from.along_first.midpoint(to.along_first));
        to.along_first - from.along_first > same
            && second.is_within(same, middle - second.extent.origin)
    };
    let is_inner = |index: usize| {
        (1..found.len() - 1).contains(&index)
            && is_shared(&found[index - 1], &found[index])
            && is_shared(&found[index], &found[index + 1])
    };
    (0..found.len()).filter(|&index| !is_inner(index)).map(|index| found[index]).collect()
}
