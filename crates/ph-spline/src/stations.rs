//! The segment and parameter of each of many equal distances.
//!
//! Work breaks at fixed indices, so results do not depend on how the samples are consumed, or on
//! the number of threads.

use std::ops::Range;

use ph_bezier::internal::{Batch, Bends, Gathered, MAX_BENDS, MAX_RUN, Run};
use ph_numerics::{for_each_chunk, is_worth_sharing};

use crate::{Location, PhPath, Preimage};

/// The samples that a thread takes at a time.
pub const SHARE: usize = 8 * MAX_RUN;

#[derive(Clone, Debug)]
pub struct Stations<'a, P: Preimage> {
    path: &'a PhPath<P>,
    pub batch: Batch,
    step: f64,
    count: usize,
    /// The index of the next sample to give out.
    pub next: usize,
    /// The samples that lie on `segment` with the next one.
    run: Range<usize>,
    segment: usize,
    /// The samples whose parameters are known, which may cover several short runs.
    solved: Range<usize>,
    parameters: [f64; MAX_RUN],
}

/// Consecutive samples on one segment.
pub struct Stretch<'a> {
    pub segment: usize,
    /// The index of the first.
    pub first: usize,
    pub parameters: &'a [f64],
}

/// A buffer cut so that its middle is whole shares, or is empty if threads would not pay.
pub struct Shares<'a, T> {
    pub head: &'a mut [T],
    pub middle: &'a mut [T],
    pub tail: &'a mut [T],
}

impl<'a, P: Preimage> Stations<'a, P> {
    pub fn new(path: &'a PhPath<P>, step: f64, count: usize) -> Self {
        let (batch, parameters) = (Batch::new(), [0.0; MAX_RUN]);
        Self { path, batch, step, count, next: 0, run: 0..0, segment: 0, solved: 0..0, parameters }
    }

    #[inline]
    pub fn left(&self) -> usize {
        self.count - self.next
    }

    /// The distance of the sample at `index`.
    #[inline]
    pub fn distance(&self, index: usize) -> f64 {
        // A signed conversion is one instruction, and no index that is reached is too large for it.
        if self.is_end(index) { self.path.length() } else { index as i64 as f64 * self.step }
    }

    /// Cuts a buffer for the next samples, if it has `enough` for threads.
    pub fn shares<'b, T>(&self, buffer: &'b mut [T], enough: usize) -> Shares<'b, T> {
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
        let from = |offset: usize| Self {
            next: self.next + offset,
            ..Self::new(self.path, self.step, self.count)
        };
        for_each_chunk(middle, SHARE, 2 * SHARE, |offset, part| fill(from(offset), part));
        self.next += middle.len();
    }

    pub fn fill_points(&mut self, buffer: &mut [P::Vector]) {
        let mut filled = 0;
        while let Some(stretch) = self.next_stretch(&mut buffer[filled..]) {
            filled += stretch.parameters.len();
        }
    }

    /// Writes the next points that lie in one run, as many as fit; `None` if that is none.
    #[inline]
    pub fn next_stretch(&mut self, points: &mut [P::Vector]) -> Option<Stretch<'_>> {
        if points.is_empty() || self.next == self.count {
            return None;
        }
        self.find_run();
        let (first, count) = (self.next, points.len().min(self.run.end - self.next));
        self.next += count;
        self.evaluate_points(first, &mut points[..count]);
        Some(Stretch {
            segment: self.segment,
            first,
            parameters: &self.parameters[first - self.solved.start..][..count],
        })
    }

    /// Evaluates everything for a batch of samples that holds the next, and returns their indices.
    pub fn evaluate_batch(
        &mut self,
        points: &mut [P::Vector; MAX_BENDS],
        bends: &mut Bends,
    ) -> Range<usize> {
        self.find_run();
        let first = self.next - (self.next - self.run.start) % MAX_BENDS;
        let count = MAX_BENDS.min(self.run.end - first);
        self.evaluate_points(first, &mut points[..count]);
        self.batch.bends(
            self.path.view(self.segment),
            &self.parameters[first - self.solved.start..][..count],
            bends,
        );
        first..first + count
    }

    #[inline]
    fn evaluate_points(&self, first: usize, points: &mut [P::Vector]) {
        let parameters = &self.parameters[first - self.solved.start..][..points.len()];
        if self.run.len() <= Gathered::MAX_RUN {
            for (point, &t) in points.iter_mut().zip(parameters) {
                *point = self.path.point(Location { segment: self.segment, t });
            }
        } else {
            self.batch.points(self.path.view(self.segment), parameters, points);
        }
        if first == 0 {
            points[0] = self.path.start();
        }
    }

    #[inline]
    fn is_end(&self, index: usize) -> bool {
        index > 0 && index + 1 == self.count
    }

    /// Moves to the run that starts at the next sample and solves it, unless that is done already.
    #[inline]
    fn find_run(&mut self) {
        if self.next < self.run.end {
            return;
        }
        if self.is_end(self.next) {
            (self.run, self.solved) = (self.next..self.count, self.next..self.count);
            (self.segment, self.parameters[0]) = (self.path.segment_count() - 1, 1.0);
            return;
        }
        self.segment = self.segment_of(self.next, self.segment);
        self.run = self.next..self.run_end(self.next, self.segment);
        if self.next >= self.solved.end {
            self.solve();
        }
        if self.distances(self.next, self.segment).first == 0.0 {
            self.parameters[self.next - self.solved.start] = 0.0;
        }
    }

    /// Solves the current run, and if it is short, as many short ones after it as fill the lanes.
    fn solve(&mut self) {
        let (mut segment, mut end) = (self.segment, self.next);
        if self.run.len() <= Gathered::MAX_RUN {
            let (mut gathered, limit) = (Gathered::default(), self.limit(self.next));
            while end < limit {
                segment = self.segment_of(end, segment);
                let run_end = self.run_end(end, segment);
                if !gathered.push(
                    self.path.view(segment),
                    self.distances(end, segment),
                    run_end - end,
                ) {
                    break;
                }
                end = run_end;
            }
            self.batch.gathered_parameters(&gathered, &mut self.parameters);
        }
        if end == self.next {
            end = self.run.end;
            let run = self.distances(self.next, self.segment);
            self.batch.parameters(
                self.path.view(self.segment),
                run,
                &mut self.parameters[..self.run.len()],
            );
        }
        self.solved = self.next..end;
    }

    #[inline]
    fn distances(&self, first: usize, segment: usize) -> Run {
        Run {
            first: first as i64 as f64 * self.step - self.path.distances()[segment],
            step: self.step,
        }
    }

    /// The segment of a sample, which is nearly always `earlier` or the one after.
    #[inline]
    fn segment_of(&self, index: usize, earlier: usize) -> usize {
        let (s, ends) = (index as i64 as f64 * self.step, &self.path.distances()[1..]);
        let nearby = (earlier..ends.len()).take(3).find(|&segment| s < ends[segment]);
        nearby.unwrap_or_else(|| self.path.segment_at(s))
    }

    /// The next fixed break.
    #[inline]
    fn limit(&self, index: usize) -> usize {
        (index + 1).next_multiple_of(MAX_RUN).min(self.count - 1).max(index + 1)
    }

    #[inline]
    fn run_end(&self, first: usize, segment: usize) -> usize {
        let end = self.path.distances()[segment + 1];
        let index = (end / self.step) as i64;
        let past = index.saturating_add(i64::from(index as f64 * self.step < end));
        usize::try_from(past).unwrap_or(usize::MAX).min(self.limit(first)).max(first + 1)
    }
}
