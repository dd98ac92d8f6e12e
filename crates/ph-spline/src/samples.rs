//! Samples at equal distances along a path.

use std::iter::FusedIterator;
use std::ops::Range;

use ph_bezier::internal::{Bends, MAX_BENDS};
use ph_numerics::check_positive;

use crate::stations::{Shares, Stations};
use crate::{Coefficient, Error, PhPath, Preimage};

/// A length within this share of a whole number of steps has that many, and no sliver at its end.
const WHOLE_STEPS: f64 = 1e-12;
/// On a very long path that allowance stays under this share of one step.
const MAX_SHORTFALL: f64 = 0.25;
/// With more steps, neighbouring distances could not be told apart.
const MAX_STEPS: f64 = 1e15;
/// The samples, and the bare points, that take about 50 µs and so repay waking other threads.
const SHARED_SAMPLES: usize = 16_384;
const SHARED_POINTS: usize = 32_768;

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
    let steps = (ratio - (WHOLE_STEPS * ratio).min(MAX_SHORTFALL)).ceil().max(1.0);
    (steps <= MAX_STEPS.min(usize::MAX as f64 - 1.0)).then(|| steps as usize + 1)
}

/// An iterator of [`Sample`]s at equal distances, which can also fill a buffer.
///
/// It works on many samples at a time in vector lanes, and does not allocate.
#[derive(Clone, Debug)]
pub struct Samples<'a, P: Preimage> {
    pub(crate) stations: Stations<'a, P>,
    /// Points, tangents and curvatures of the samples in `ready`.
    points: [P::Vector; MAX_BENDS],
    bends: Bends,
    ready: Range<usize>,
}

impl<'a, P: Preimage> Samples<'a, P> {
    fn new(path: &'a PhPath<P>, step: f64, count: usize) -> Self {
        Self::from_stations(Stations::new(path, step, count))
    }

    fn from_stations(stations: Stations<'a, P>) -> Self {
        Self {
            stations,
            points: [P::Vector::ZERO; MAX_BENDS],
            bends: Bends::default(),
            ready: 0..0,
        }
    }

    /// Writes the next samples into `buffer`, and returns how many. That is less than its length
    /// only when the samples run out.
    pub fn fill(&mut self, buffer: &mut [Sample<P::Vector>]) -> usize {
        let count = buffer.len().min(self.len());
        let Shares { head, middle, tail } =
            self.stations.shares(&mut buffer[..count], SHARED_SAMPLES);
        self.fill_here(head);
        self.stations
            .share_out(middle, |stations, part| Self::from_stations(stations).fill_here(part));
        self.fill_here(tail);
        count
    }

    /// Like [`fill`](Self::fill) with the positions alone, which is a few times quicker.
    pub fn fill_points(&mut self, buffer: &mut [P::Vector]) -> usize {
        let count = buffer.len().min(self.len());
        let Shares { head, middle, tail } =
            self.stations.shares(&mut buffer[..count], SHARED_POINTS);
        self.stations.fill_points(head);
        self.stations.share_out(middle, |mut stations, part| stations.fill_points(part));
        self.stations.fill_points(tail);
        count
    }

    fn fill_here(&mut self, mut buffer: &mut [Sample<P::Vector>]) {
        while !buffer.is_empty() {
            self.prepare();
            let (part, rest) =
                buffer.split_at_mut(buffer.len().min(self.ready.end - self.stations.next));
            for (slot, index) in part.iter_mut().zip(self.stations.next..) {
                *slot = self.sample(index);
            }
            self.stations.next += part.len();
            buffer = rest;
        }
    }

    /// Evaluates the batch that holds the next sample, unless that is ready.
    #[inline]
    fn prepare(&mut self) {
        if self.stations.next >= self.ready.end {
            self.evaluate_batch();
        }
    }

    #[inline(never)]
    fn evaluate_batch(&mut self) {
        let indices = self.stations.batch(MAX_BENDS);
        let (places, offset) = (&self.stations.places, self.stations.solved.start);
        self.ready = offset + indices.start..offset + indices.end;
        places.fill_points(indices.start, &mut self.points[..indices.len()]);
        places.fill_bends(indices, &mut self.bends);
    }

    /// The distances and places of the samples that are left.
    #[doc(hidden)]
    pub fn into_stations(self) -> Stations<'a, P> {
        self.stations
    }

    #[inline(always)]
    fn sample(&self, index: usize) -> Sample<P::Vector> {
        let slot = (index - self.ready.start) % MAX_BENDS;
        Sample {
            distance: self.stations.distance(index),
            position: self.points[slot],
            tangent: P::Vector::from_components(|axis| self.bends.tangents[axis][slot]),
            curvature: self.bends.curvatures[slot],
        }
    }
}

impl<P: Preimage> Iterator for Samples<'_, P> {
    type Item = Sample<P::Vector>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if self.stations.left() == 0 {
            return None;
        }
        self.prepare();
        self.stations.next += 1;
        Some(self.sample(self.stations.next - 1))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.stations.left(), Some(self.stations.left()))
    }
}

impl<P: Preimage> ExactSizeIterator for Samples<'_, P> {}
impl<P: Preimage> FusedIterator for Samples<'_, P> {}
