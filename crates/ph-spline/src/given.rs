//! Points, samples and poses at distances that the caller gives, in any order.
//!
//! Threads take them in shares that start at fixed indices, so the results do not depend on the
//! number of threads.

use ph_bezier::internal::{Bends, MAX_BENDS};
use ph_numerics::for_each_chunk;

use crate::places::Places;
use crate::{Coefficient, Location, PhPath, Preimage, Sample};

/// The distances that a thread takes at a time.
const SHARE: usize = 4096;
/// The distances that take 50 µs or more, and so repay waking other threads.
const SHARED: usize = 2 * SHARE;

impl<P: Preimage> PhPath<P> {
    /// Writes the [`point_at`](Self::point_at) each distance until either slice ends, and returns
    /// how many. It works in vector lanes, does not allocate, and is quickest on sorted distances.
    ///
    /// ```
    /// let path = ph_spline::interpolate(&[[0.0, 0.0], [2.0, 1.0], [4.0, 0.0]])?;
    /// let mut points = [ph_spline::DVec2::ZERO; 3];
    /// path.fill_points_at(&[2.5, 0.0, 1.0], &mut points);
    /// assert!(points[0].distance(path.point_at(2.5)) < 1e-12);
    /// # Ok::<(), ph_spline::Error>(())
    /// ```
    pub fn fill_points_at(&self, distances: &[f64], buffer: &mut [P::Vector]) -> usize {
        in_shares(distances, buffer, |distances, points| {
            for_each_batch(self, distances, points, |places, _, points| {
                places.fill_points(0, points)
            })
        })
    }

    /// Like [`fill_points_at`](Self::fill_points_at), with the [`sample_at`](Self::sample_at) each
    /// distance.
    pub fn fill_samples_at(&self, distances: &[f64], buffer: &mut [Sample<P::Vector>]) -> usize {
        in_shares(distances, buffer, |distances, samples| {
            let (mut points, mut bends) = ([P::Vector::ZERO; MAX_BENDS], Bends::default());
            for_each_batch(self, distances, samples, |places, distances, samples| {
                for (batch, samples) in samples.chunks_mut(MAX_BENDS).enumerate() {
                    let first = batch * MAX_BENDS;
                    places.fill_points(first, &mut points[..samples.len()]);
                    places.fill_bends(first..first + samples.len(), &mut bends);
                    for (slot, (sample, &s)) in
                        samples.iter_mut().zip(&distances[first..]).enumerate()
                    {
                        *sample = Sample {
                            distance: self.reduce(s),
                            position: points[slot],
                            tangent: P::Vector::from_components(|axis| bends.tangents[axis][slot]),
                            curvature: bends.curvatures[slot],
                        };
                    }
                }
            })
        })
    }
}

/// Writes the location and the point of each distance, on this thread. Both buffers must have room.
pub fn locate_each<P: Preimage>(
    path: &PhPath<P>,
    distances: &[f64],
    locations: &mut [Location],
    points: &mut [P::Vector],
) {
    let mut locations = locations.iter_mut();
    for_each_batch(path, distances, points, |places, _, points| {
        places.fill_points(0, points);
        (0..points.len()).zip(&mut locations).for_each(|(k, slot)| *slot = places.location(k));
    });
}

/// Calls `fill` with each share of both slices, and returns the number of items filled.
pub fn in_shares<T: Send>(
    distances: &[f64],
    buffer: &mut [T],
    fill: impl Fn(&[f64], &mut [T]) + Sync,
) -> usize {
    let count = distances.len().min(buffer.len());
    for_each_chunk(&mut buffer[..count], SHARE, SHARED, |offset, part| {
        fill(&distances[offset..][..part.len()], part)
    });
    count
}

/// Calls `fill` with each batch of places in turn, and its part of two slices of one length.
pub fn for_each_batch<P: Preimage, T>(
    path: &PhPath<P>,
    distances: &[f64],
    buffer: &mut [T],
    mut fill: impl FnMut(&Places<'_, P>, &[f64], &mut [T]),
) {
    let (mut places, mut first) = (Places::new(path), 0);
    while first < distances.len() {
        let end = first + places.take_leading(&distances[first..]);
        fill(&places, &distances[first..end], &mut buffer[first..end]);
        first = end;
    }
}
