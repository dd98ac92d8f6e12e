//! Poses at equal distances, in batches.

use std::iter::FusedIterator;
use std::ops::Range;

use ph_frames::internal::carry_signs;

use super::walk::{BATCH, Walk};
use crate::stations::{SHARE, Shares, Stations};
use crate::{Frame, PathFrames, Pose, Preimage, Samples};

/// The poses that take well over 50 µs, and so repay waking other threads.
const SHARED_POSES: usize = 2 * SHARE;

/// An iterator of [`Pose`]s at equal distances, which can also fill a buffer. Neighbouring
/// quaternions never flip sign.
///
/// It works on many poses at a time in vector lanes, and does not allocate.
#[derive(Clone, Debug)]
pub struct Poses<'a, P: Preimage> {
    stations: Stations<'a, P>,
    walk: Walk<'a, P>,
    points: [P::Vector; BATCH],
    distances: [f64; BATCH],
    /// The samples that `walk`, `points` and `distances` hold.
    ready: Range<usize>,
    /// The last frame of those.
    previous: Frame,
}

impl<'a, P: Preimage> Poses<'a, P> {
    pub(super) fn new(frames: &'a PathFrames<'a, P>, samples: Samples<'a, P>) -> Self {
        Self::from_stations(frames, samples.stations)
    }

    fn from_stations(frames: &'a PathFrames<'a, P>, stations: Stations<'a, P>) -> Self {
        let (walk, points) = (Walk::new(frames), [P::Vector::default(); BATCH]);
        let distances = [0.0; BATCH];
        Self { stations, walk, points, distances, ready: 0..0, previous: Frame::IDENTITY }
    }

    /// Writes the next poses into `buffer`, and returns how many. That is less than its length
    /// only when the poses run out.
    pub fn fill(&mut self, buffer: &mut [Pose]) -> usize {
        let (count, frames) = (buffer.len().min(self.len()), self.walk.frames);
        let Shares { head, middle, tail } =
            self.stations.shares(&mut buffer[..count], SHARED_POSES);
        self.fill_here(head);
        self.stations.share_out(middle, |stations, part| {
            Self::from_stations(frames, stations).fill_unsigned(part)
        });
        self.previous = carry_sign(self.previous, middle);
        self.fill_here(tail);
        count
    }

    fn fill_here(&mut self, buffer: &mut [Pose]) {
        buffer.iter_mut().zip(self).for_each(|(slot, pose)| *slot = pose);
    }

    /// Fills whole batches, whose quaternions may have either sign.
    fn fill_unsigned(&mut self, mut buffer: &mut [Pose]) {
        while !buffer.is_empty() {
            self.evaluate_batch();
            let (part, rest) = buffer.split_at_mut(self.ready.len());
            part.iter_mut().enumerate().for_each(|(slot, pose)| *pose = self.pose(slot));
            (self.stations.next, buffer) = (self.ready.end, rest);
        }
    }

    #[inline(always)]
    fn pose(&self, slot: usize) -> Pose {
        self.walk.pose(slot, self.distances[slot % BATCH], &self.points)
    }

    fn evaluate_batch(&mut self) {
        let indices = self.stations.batch(BATCH);
        let offset = self.stations.solved.start;
        self.ready = offset + indices.start..offset + indices.end;
        // A walk starts afresh where another thread's would.
        if self.ready.start.is_multiple_of(SHARE) {
            self.walk.restart();
        }
        self.stations.fill_distances(self.ready.start, &mut self.distances[..indices.len()]);
        self.stations.places.fill_points(indices.start, &mut self.points[..indices.len()]);
        self.walk.evaluate(&self.stations.places, indices);
    }

    #[inline(never)]
    fn next_batch(&mut self) {
        self.evaluate_batch();
        let frames = &mut self.walk.orientations[..self.ready.len()];
        carry_signs(self.stations.places.batch.level, self.previous, frames);
        self.previous = frames[frames.len() - 1];
    }
}

/// Makes the quaternions of `poses` carry on from `previous`, and returns the last.
pub(super) fn carry_sign(mut previous: Frame, poses: &mut [Pose]) -> Frame {
    for pose in poses {
        previous = pose.frame.with_sign_of(previous);
        pose.frame = previous;
    }
    previous
}

impl<P: Preimage> Iterator for Poses<'_, P> {
    type Item = Pose;

    #[inline]
    fn next(&mut self) -> Option<Pose> {
        let index = self.stations.next;
        if index >= self.ready.end {
            if self.stations.left() == 0 {
                return None;
            }
            self.next_batch();
        }
        self.stations.next = index + 1;
        Some(self.pose(index - self.ready.start))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.stations.left(), Some(self.stations.left()))
    }
}

impl<P: Preimage> ExactSizeIterator for Poses<'_, P> {}
impl<P: Preimage> FusedIterator for Poses<'_, P> {}
