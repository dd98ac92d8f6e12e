//! The segment and parameter of each of many equal distances.
//!
//! Work breaks at fixed indices, so results do not depend on how the samples are consumed, or on
//! the number of threads.

use std::ops::Range;

use ph_bezier::internal::{Gathered, MAX_RUN, Run};
use ph_numerics::{for_each_chunk, is_worth_sharing};

use crate::places::{LEAST_RUN, Places};
use crate::{PhPath, Preimage};

/// The samples that a thread takes at a time.
pub const SHARE: usize = 16 * MAX_RUN;

/// Equal distances along a path, whose places are found a batch at a time.
#[derive(Clone, Debug)]
pub struct Stations<'a, P: Preimage> {
    step: f64,
    count: usize,
    /// The index of the sample at the end of the path.
    end: usize,
    /// The index of the next sample to give out.
    pub next: usize,
    /// The samples that `places` holds.
    pub solved: Range<usize>,
    /// The current batch.
    pub places: Places<'a, P>,
}

/// A buffer cut so that its middle is whole shares, or is empty if threads would not pay.
pub struct Shares<'a, T> {
    pub head: &'a mut [T],
    pub middle: &'a mut [T],
    pub tail: &'a mut [T],
}

impl<'a, P: Preimage> Stations<'a, P> {
    /// `count` samples, `step` apart but for the last, which is at the end.
    #[inline]
    pub fn new(path: &'a PhPath<P>, step: f64, count: usize) -> Self {
        // A single sample is the start.
        let end = if count > 1 { count - 1 } else { usize::MAX };
        Self { step, count, end, next: 0, solved: 0..0, places: Places::new(path) }
    }

    /// How many samples have not been given out.
    #[inline]
    pub fn left(&self) -> usize {
        self.count - self.next
    }

    /// The distance of the sample at `index`.
    #[inline]
    pub fn distance(&self, index: usize) -> f64 {
        // A signed conversion is one instruction, and no index that is reached is too large for it.
        if index == self.end { self.places.path.length() } else { index as i64 as f64 * self.step }
    }

    /// The [`distance`](Self::distance) of each sample from `first` on.
    pub fn fill_distances(&self, first: usize, distances: &mut [f64]) {
        for (k, slot) in (0..).zip(&mut *distances) {
            *slot = (first as f64 + f64::from(k)) * self.step;
        }
        if let Some(slot) = self.end.checked_sub(first).and_then(|k| distances.get_mut(k)) {
            *slot = self.places.path.length();
        }
    }

    /// Cuts a buffer for the next samples, if it has `enough` for threads.
    pub(crate) fn shares<'b, T>(&self, buffer: &'b mut [T], enough: usize) -> Shares<'b, T> {
        let alone = if is_worth_sharing(buffer.len(), enough) {
            self.next.wrapping_neg() % SHARE
        } else {
            buffer.len()
        };
        let (head, rest) = buffer.split_at_mut(alone.min(buffer.len()));
        let (middle, tail) = rest.split_at_mut(rest.len() / SHARE * SHARE);
        Shares { head, middle, tail }
    }

    /// Has each share of `middle` filled from its own stations, and moves past them all.
    pub fn share_out<T: Send>(&mut self, middle: &mut [T], fill: impl Fn(Self, &mut [T]) + Sync) {
        for_each_chunk(middle, SHARE, 2 * SHARE, |offset, part| {
            let mut stations = Self::new(self.places.path, self.step, self.count);
            stations.next = self.next + offset;
            fill(stations, part)
        });
        self.next += middle.len();
    }

    /// Writes the next points, of which there must be enough.
    pub fn fill_points(&mut self, mut buffer: &mut [P::Vector]) {
        while !buffer.is_empty() {
            self.solve();
            let (part, rest) = buffer.split_at_mut(buffer.len().min(self.solved.end - self.next));
            self.places.fill_points(self.next - self.solved.start, part);
            self.next += part.len();
            buffer = rest;
        }
    }

    /// The indices in `places` of the batch of at most `size` that holds the next sample.
    pub fn batch(&mut self, size: usize) -> Range<usize> {
        self.solve();
        let first = (self.next - self.solved.start) / size * size;
        first..self.solved.len().min(first + size)
    }

    /// Finds the place of the next sample and of some after it, unless that is known.
    fn solve(&mut self) {
        if self.next < self.solved.end {
            return;
        }
        let (first, path) = (self.next, self.places.path);
        let limit = (first + 1).next_multiple_of(MAX_RUN).min(self.count);
        let s = self.distance(first).min(path.length());
        let segment = self.places.find_segment(s);
        let past = self.first_beyond(path.distances()[segment + 1]).min(limit).min(self.count - 1);
        let mut count = past.saturating_sub(first);
        if count >= LEAST_RUN {
            let run = Run { first: s - path.distances()[segment], step: self.step };
            self.places.take_run(run, count);
        } else {
            let mut distances = [0.0; Gathered::CAPACITY];
            for (k, slot) in (0..).zip(&mut distances) {
                let s = (first as f64 + f64::from(k)) * self.step;
                *slot = if s < path.length() { s } else { path.length() };
            }
            let offered = distances.len().min(limit - first);
            distances[offered - 1] = self.distance(first + offered - 1).min(path.length());
            count = self.places.take_leading(&distances[..offered]);
        }
        self.solved = first..first + count;
    }

    /// The index of the first sample at or past distance `s`.
    #[inline]
    fn first_beyond(&self, s: f64) -> usize {
        let index = (s / self.step) as i64;
        let past = index.saturating_add(i64::from(index as f64 * self.step < s));
        usize::try_from(past).unwrap_or(usize::MAX)
    }
}
