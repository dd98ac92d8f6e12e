//! Poses at equal distances, in batches.

use std::iter::FusedIterator;

use ph_frames::internal::March;

use crate::stations::{SHARE, Shares, Stations};
use crate::{Frame, PathFrames, Pose, Preimage, Samples, Vector};

/// The most poses computed at a time.
const BATCH: usize = 128;
/// The poses that take about 50 µs, and so repay waking other threads.
const SHARED_POSES: usize = 8192;

/// An iterator of [`Pose`]s at equal distances, which can also fill a buffer. Neighbouring
/// quaternions never flip sign.
///
/// Rotation-minimizing, closed and minimal-twist frames are computed in vector lanes, where a
/// segment has enough of them. It does not allocate.
#[derive(Clone, Debug)]
pub struct Poses<'a, P: Preimage> {
    frames: &'a PathFrames<'a, P>,
    stations: Stations<'a, P>,
    /// The walk along the segment of the last batch, and that segment's index.
    march: Option<(usize, March)>,
    points: [P::Vector; BATCH],
    orientations: [Frame; BATCH],
    /// The batch holds `count` samples from index `first`, of which `given` have been given out.
    first: usize,
    count: usize,
    given: usize,
    previous: Frame,
}

impl<'a, P: Preimage> Poses<'a, P> {
    pub(super) fn new(frames: &'a PathFrames<'a, P>, samples: Samples<'a, P>) -> Self {
        Self::from_stations(frames, samples.stations)
    }

    fn from_stations(frames: &'a PathFrames<'a, P>, stations: Stations<'a, P>) -> Self {
        Self {
            frames,
            stations,
            march: None,
            points: [P::Vector::default(); BATCH],
            orientations: [Frame::IDENTITY; BATCH],
            first: 0,
            count: 0,
            given: 0,
            previous: Frame::IDENTITY,
        }
    }

    /// Writes the next poses into `buffer`, and returns how many. That is less than its length
    /// only when the poses run out.
    pub fn fill(&mut self, buffer: &mut [Pose]) -> usize {
        let (count, frames) = (buffer.len().min(self.len()), self.frames);
        let (waiting, rest) = buffer[..count].split_at_mut(count.min(self.count - self.given));
        self.fill_here(waiting);
        let Shares { head, middle, tail } = self.stations.shares(rest, SHARED_POSES);
        self.fill_here(head);
        self.stations.share_out(middle, |stations, part| {
            Self::from_stations(frames, stations).fill_unsigned(part)
        });
        for pose in middle {
            self.previous = pose.frame.with_sign_of(self.previous);
            pose.frame = self.previous;
        }
        self.fill_here(tail);
        count
    }

    fn fill_here(&mut self, buffer: &mut [Pose]) {
        buffer.iter_mut().zip(self).for_each(|(slot, pose)| *slot = pose);
    }

    fn fill_unsigned(mut self, buffer: &mut [Pose]) {
        buffer
            .iter_mut()
            .zip(std::iter::from_fn(|| self.next_unsigned()))
            .for_each(|(slot, pose)| *slot = pose);
    }

    /// The next pose, whose quaternion may have either sign.
    #[inline]
    fn next_unsigned(&mut self) -> Option<Pose> {
        if self.given == self.count {
            self.next_batch()?;
        }
        let index = self.given;
        self.given += 1;
        let (distance, position) =
            (self.stations.distance(self.first + index), self.points[index].to_spatial());
        Some(Pose { distance, position, frame: self.orientations[index] })
    }

    #[inline(never)]
    fn next_batch(&mut self) -> Option<()> {
        let (frames, path, batch) = (self.frames, self.frames.path, self.stations.batch);
        let stretch = self.stations.next_stretch(&mut self.points)?;
        let (segment, parameters) = (stretch.segment, stretch.parameters);
        (self.first, self.count, self.given) = (stretch.first, parameters.len(), 0);
        let orientations = &mut self.orientations[..self.count];
        // A walk starts afresh where another thread's would.
        self.march.take_if(|(walked, _)| *walked != segment || stretch.first.is_multiple_of(SHARE));
        if self.march.is_none() && frames.repays_march(parameters) {
            self.march = Some((segment, frames.march(batch, segment)));
        }
        match &mut self.march {
            Some((_, march)) => march.fill(path.view(segment), parameters, orientations),
            None => frames.fill_singly(segment, parameters, orientations),
        }
        Some(())
    }
}

impl<P: Preimage> Iterator for Poses<'_, P> {
    type Item = Pose;

    #[inline]
    fn next(&mut self) -> Option<Pose> {
        let pose = self.next_unsigned()?;
        self.previous = pose.frame.with_sign_of(self.previous);
        Some(Pose { frame: self.previous, ..pose })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = self.stations.left() + (self.count - self.given);
        (left, Some(left))
    }
}

impl<P: Preimage> ExactSizeIterator for Poses<'_, P> {}
impl<P: Preimage> FusedIterator for Poses<'_, P> {}
