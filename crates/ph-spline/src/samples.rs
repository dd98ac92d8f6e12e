//! Samples at equal distances along a path.

use std::iter::FusedIterator;

use ph_bezier::internal::{Batch, MAX_RUN, Run};

use crate::error::check_positive;
use crate::{Error, Location, PhPath, Preimage};

/// What a path has at one distance.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Sample<V> {
    /// The distance from the start of the path.
    pub distance: f64,
    /// The point.
    pub position: V,
    /// The unit tangent.
    pub tangent: V,
    /// The curvature: positive for a left turn in the plane, never negative in space.
    pub curvature: f64,
}

impl<P: Preimage> PhPath<P> {
    /// `count` samples at equal distances, both ends included. A single sample is the start.
    ///
    /// ```
    /// let path = ph_spline::interpolate(&[[0.0, 0.0], [2.0, 1.0], [4.0, 0.0]])?;
    /// for sample in path.evenly(5) {
    ///     println!("{} heading {}", sample.position, sample.tangent);
    /// }
    /// // Points alone, into a buffer, is the quickest way.
    /// let mut points = vec![ph_spline::DVec2::ZERO; 1000];
    /// path.evenly(1000).fill_points(&mut points);
    /// assert_eq!(points[999], path.end());
    /// # Ok::<(), ph_spline::Error>(())
    /// ```
    pub fn evenly(&self, count: usize) -> Samples<'_, P> {
        Samples::new(self, self.length() / (count.max(2) - 1) as f64, count)
    }

    /// Samples `step` apart from the start, and a last one at the end, which may be nearer.
    ///
    /// A step that divides the length to within rounding does not give the end twice.
    ///
    /// # Errors
    ///
    /// If `step` is not positive and finite, or gives more than 1e15 samples.
    pub fn every(&self, step: f64) -> Result<Samples<'_, P>, Error> {
        let length = self.length();
        let count = step_count(length, check_positive("step", step)?);
        Ok(Samples::new(self, step, count.ok_or(Error::TooManySamples { step, length })?))
    }
}

/// The number of marks `step` apart that cover `length`, with one at each end; `None` above 1e15.
pub fn step_count(length: f64, step: f64) -> Option<usize> {
    let ratio = length / step;
    let steps = (ratio - (1e-12 * ratio).min(0.25)).ceil().max(1.0);
    (steps <= 1e15_f64.min(usize::MAX as f64 - 1.0)).then(|| steps as usize + 1)
}

/// An iterator of [`Sample`]s at equal distances, which can also fill a buffer.
///
/// It solves for many samples at a time in vector lanes, and does not allocate.
#[derive(Clone, Debug)]
pub struct Samples<'a, P: Preimage> {
    path: &'a PhPath<P>,
    batch: Batch,
    step: f64,
    count: usize,
    /// The index of the next sample to give out.
    next: usize,
    /// The solved run: samples `run_start..run_end`, all on `segment`.
    run_start: usize,
    run_end: usize,
    segment: usize,
    parameters: [f64; MAX_RUN],
}

/// Consecutive samples on one segment.
pub(crate) struct Stretch<'a> {
    pub segment: usize,
    /// The index of the first.
    pub first: usize,
    pub parameters: &'a [f64],
}

impl<'a, P: Preimage> Samples<'a, P> {
    fn new(path: &'a PhPath<P>, step: f64, count: usize) -> Self {
        let (batch, parameters) = (Batch::new(), [0.0; MAX_RUN]);
        Self { path, batch, step, count, next: 0, run_start: 0, run_end: 0, segment: 0, parameters }
    }

    /// Writes the next samples into `buffer`, and returns how many. That is less than its length
    /// only when the samples run out.
    pub fn fill(&mut self, buffer: &mut [Sample<P::Vector>]) -> usize {
        buffer.iter_mut().zip(self).map(|(slot, sample)| *slot = sample).count()
    }

    /// Like [`fill`](Self::fill) with the positions alone, which is several times quicker.
    pub fn fill_points(&mut self, buffer: &mut [P::Vector]) -> usize {
        let mut filled = 0;
        while let Some(stretch) = self.next_stretch(&mut buffer[filled..]) {
            filled += stretch.parameters.len();
        }
        filled
    }

    /// Writes the next points that lie in one run, as many as fit; `None` if that is none.
    #[inline]
    pub(crate) fn next_stretch(&mut self, points: &mut [P::Vector]) -> Option<Stretch<'_>> {
        if points.is_empty() || self.next == self.count {
            return None;
        }
        self.solve_next_run();
        let (first, count) = (self.next, points.len().min(self.run_end - self.next));
        self.next += count;
        let parameters = &self.parameters[first - self.run_start..][..count];
        if self.is_end(first) {
            points[0] = self.path.end();
        } else {
            self.batch.points(self.path.view(self.segment), parameters, &mut points[..count]);
        }
        if first == 0 {
            points[0] = self.path.start();
        }
        Some(Stretch { segment: self.segment, first, parameters })
    }

    /// The distance of the sample at `index`.
    #[inline]
    pub(crate) fn distance(&self, index: usize) -> f64 {
        if self.is_end(index) { self.path.length() } else { index as f64 * self.step }
    }

    pub(crate) fn batch(&self) -> Batch {
        self.batch
    }

    fn is_end(&self, index: usize) -> bool {
        index > 0 && index + 1 == self.count
    }

    /// Solves the run that starts at the next sample, unless that is solved already.
    ///
    /// Runs break at fixed indices, so results do not depend on how the samples are consumed.
    #[inline]
    fn solve_next_run(&mut self) {
        if self.next < self.run_end {
            return;
        }
        self.run_start = self.next;
        if self.is_end(self.next) {
            (self.segment, self.run_end, self.parameters[0]) =
                (self.path.segment_count() - 1, self.count, 1.0);
            return;
        }
        let first = self.next as f64 * self.step;
        self.advance_to(first);
        let limit = (self.next + 1).next_multiple_of(MAX_RUN).min(self.count - 1);
        self.run_end = self.first_index_past_segment().min(limit).max(self.next + 1);
        let run = Run { first: first - self.path.distances()[self.segment], step: self.step };
        let parameters = &mut self.parameters[..self.run_end - self.next];
        self.batch.parameters(self.path.view(self.segment), run, parameters);
        if run.first == 0.0 {
            parameters[0] = 0.0;
        }
    }

    /// Moves to the segment that holds distance `s`, which is nearly always this one or the next.
    fn advance_to(&mut self, s: f64) {
        let ends = &self.path.distances()[1..];
        let nearby = (self.segment..ends.len()).take(2).find(|&segment| s < ends[segment]);
        self.segment = nearby.unwrap_or_else(|| self.path.segment_at(s));
    }

    fn first_index_past_segment(&self) -> usize {
        let end = self.path.distances()[self.segment + 1];
        let index = (end / self.step) as usize;
        if index as f64 * self.step < end { index.saturating_add(1) } else { index }
    }
}

impl<P: Preimage> Iterator for Samples<'_, P> {
    type Item = Sample<P::Vector>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if self.next == self.count {
            return None;
        }
        self.solve_next_run();
        let (index, segment) = (self.next, self.segment);
        self.next += 1;
        let location = Location { segment, t: self.parameters[index - self.run_start] };
        Some(self.path.sample(self.distance(index), location))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.count - self.next, Some(self.count - self.next))
    }
}

impl<P: Preimage> ExactSizeIterator for Samples<'_, P> {}
impl<P: Preimage> FusedIterator for Samples<'_, P> {}
