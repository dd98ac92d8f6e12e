//! Points, samples and poses at distances that the caller gives, in any order.
//!
//! The distances are taken in blocks. Neighbours on one segment share its polynomials, and the
//! rest are gathered so that each lane holds another curve. Blocks start at fixed indices, so the
//! results do not depend on the number of threads.

use std::ops::Range;

use ph_bezier::internal::{Batch, Bends, CurveView, Gathered, MAX_BENDS};
use ph_numerics::for_each_chunk;

use crate::{Coefficient, Location, PhPath, Preimage, Sample};

/// The distances that are solved at a time.
pub const BLOCK: usize = 256;
/// The distances that take 50 µs or more, and so repay waking other threads.
const SHARED: usize = 8192;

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
        for_each_block(self, distances, buffer, |block, points| block.fill_points(points))
    }

    /// Like [`fill_points_at`](Self::fill_points_at), with the [`sample_at`](Self::sample_at) each
    /// distance.
    pub fn fill_samples_at(&self, distances: &[f64], buffer: &mut [Sample<P::Vector>]) -> usize {
        for_each_block(self, distances, buffer, |block, samples| {
            let (mut points, mut bends) = ([P::Vector::ZERO; BLOCK], Bends::default());
            block.fill_points(&mut points);
            for run in block.runs(MAX_BENDS) {
                let parameters = &block.parameters[run.indices.clone()];
                block.batch.bends(self.view(run.segment), parameters, &mut bends);
                for (slot, index) in run.indices.enumerate() {
                    samples[index] = Sample {
                        distance: block.distances[index],
                        position: points[index],
                        tangent: P::Vector::from_components(|axis| bends.tangents[axis][slot]),
                        curvature: bends.curvatures[slot],
                    };
                }
            }
        })
    }
}

/// Calls `fill` with each block and its part of `buffer`, and returns the number of items filled.
pub fn for_each_block<P: Preimage, T: Send>(
    path: &PhPath<P>,
    distances: &[f64],
    buffer: &mut [T],
    fill: impl Fn(&Block<'_, P>, &mut [T]) + Sync,
) -> usize {
    let count = distances.len().min(buffer.len());
    for_each_chunk(&mut buffer[..count], BLOCK, SHARED, |offset, part| {
        let mut block = Block::new(path, &distances[offset..][..part.len()]);
        block.solve();
        fill(&block, part);
    });
    count
}

/// Up to [`BLOCK`] places on a path.
pub struct Block<'a, P: Preimage> {
    path: &'a PhPath<P>,
    pub batch: Batch,
    count: usize,
    /// Clamped or wrapped onto the path.
    pub distances: [f64; BLOCK],
    segments: [usize; BLOCK],
    pub parameters: [f64; BLOCK],
}

/// Neighbours in a block that lie on one segment.
pub struct Neighbours {
    pub segment: usize,
    pub indices: Range<usize>,
}

impl<'a, P: Preimage> Block<'a, P> {
    /// Finds the segments, and leaves the parameters to [`solve`](Self::solve).
    #[inline]
    fn new(path: &'a PhPath<P>, given: &[f64]) -> Self {
        let (mut distances, mut segments) = ([0.0; BLOCK], [0; BLOCK]);
        let (mut segment, starts) = (0, path.distances());
        for (index, &s) in given.iter().enumerate() {
            let s = path.reduce(s);
            if !(starts[segment] <= s && s < starts[segment + 1]) {
                let is_next = starts.get(segment + 2).is_some_and(|&end| s < end);
                let is_next = is_next && starts[segment + 1] <= s;
                segment = if is_next { segment + 1 } else { path.segment_at(s) };
            }
            (distances[index], segments[index]) = (s, segment);
        }
        let (batch, parameters) = (Batch::new(), [0.0; BLOCK]);
        Self { path, batch, count: given.len(), distances, segments, parameters }
    }

    fn solve(&mut self) {
        let (starts, length) = (self.path.distances(), self.path.length());
        let mut waiting = Waiting::new(self.batch);
        for Neighbours { segment, indices } in runs(&self.segments[..self.count], BLOCK) {
            let (curve, own) = (self.path.view(segment), &mut self.parameters[indices.clone()]);
            for (slot, s) in own.iter_mut().zip(&self.distances[indices.clone()]) {
                *slot = s - starts[segment];
            }
            if !waiting.push(curve, own, indices.start) {
                self.batch.to_parameters(curve, own);
            }
            if waiting.is_nearly_full() {
                waiting.solve(&mut self.parameters);
            }
        }
        waiting.solve(&mut self.parameters);
        // A vertex is met exactly, as by a single query.
        for index in 0..self.count {
            if self.distances[index] == length {
                self.parameters[index] = 1.0;
            } else if self.distances[index] == starts[self.segments[index]] {
                self.parameters[index] = 0.0;
            }
        }
    }

    /// The neighbours on each segment in turn, at most `longest` at a time.
    pub fn runs(&self, longest: usize) -> impl Iterator<Item = Neighbours> {
        runs(&self.segments[..self.count], longest)
    }

    pub fn fill_points(&self, points: &mut [P::Vector]) {
        for Neighbours { segment, indices } in self.runs(BLOCK) {
            let (parameters, points) = (&self.parameters[indices.clone()], &mut points[indices]);
            let in_lanes = parameters.len() > Gathered::MAX_RUN;
            if in_lanes {
                self.batch.points(self.path.view(segment), parameters, points);
            }
            for (point, &t) in points.iter_mut().zip(parameters) {
                if !in_lanes || t == 0.0 || t == 1.0 {
                    *point = self.path.point(Location { segment, t });
                }
            }
        }
    }
}

fn runs(segments: &[usize], longest: usize) -> impl Iterator<Item = Neighbours> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let (start, &segment) = (end, segments.get(end)?);
        end += segments[start..].iter().take(longest).take_while(|&&s| s == segment).count();
        Some(Neighbours { segment, indices: start..end })
    })
}

/// Short runs that wait until they fill the lanes, and the index in the block of each sample.
struct Waiting {
    batch: Batch,
    gathered: Gathered,
    indices: [usize; Gathered::CAPACITY],
    count: usize,
}

impl Waiting {
    fn new(batch: Batch) -> Self {
        Self { batch, gathered: Gathered::default(), indices: [0; Gathered::CAPACITY], count: 0 }
    }

    /// Takes distances along `curve` from index `first` on, unless they cannot be gathered.
    #[inline]
    fn push<P: Preimage>(&mut self, curve: CurveView<'_, P>, own: &[f64], first: usize) -> bool {
        let lanes = std::array::from_fn(|lane| own[lane.min(own.len() - 1)]);
        let is_taken = self.gathered.push_distances(curve, lanes, own.len());
        if is_taken {
            for index in first..first + own.len() {
                self.indices[self.count] = index;
                self.count += 1;
            }
        }
        is_taken
    }

    fn is_nearly_full(&self) -> bool {
        self.count + Gathered::MAX_RUN > Gathered::CAPACITY
    }

    fn solve(&mut self, parameters: &mut [f64]) {
        if self.count > 0 {
            let mut solved = [0.0; Gathered::CAPACITY];
            self.batch.gathered_parameters(&self.gathered, &mut solved);
            for (&index, t) in self.indices[..self.count].iter().zip(solved) {
                parameters[index] = t;
            }
            (self.gathered, self.count) = (Gathered::default(), 0);
        }
    }
}
