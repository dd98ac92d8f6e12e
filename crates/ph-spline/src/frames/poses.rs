//! Poses at equal distances, in batches.

use std::iter::FusedIterator;

use ph_frames::internal::March;

use super::Rule;
use crate::{Frame, Location, PathFrames, Pose, Preimage, Samples, Vector};

/// The most poses computed at a time.
const BATCH: usize = 128;

/// An iterator of [`Pose`]s at equal distances, which can also fill a buffer. Neighbouring
/// quaternions never flip sign.
///
/// Rotation-minimizing, closed and minimal-twist frames are computed in vector lanes. It does not
/// allocate.
#[derive(Clone, Debug)]
pub struct Poses<'a, P: Preimage> {
    frames: &'a PathFrames<'a, P>,
    samples: Samples<'a, P>,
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
        Self {
            frames,
            samples,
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
        buffer.iter_mut().zip(self).map(|(slot, pose)| *slot = pose).count()
    }

    #[inline(never)]
    fn next_batch(&mut self) -> Option<()> {
        let (frames, path, batch) = (self.frames, self.frames.path, self.samples.batch());
        let stretch = self.samples.next_stretch(&mut self.points)?;
        let (segment, parameters) = (stretch.segment, stretch.parameters);
        (self.first, self.count, self.given) = (stretch.first, parameters.len(), 0);
        let orientations = &mut self.orientations[..self.count];
        if frames.rule == Rule::Carried {
            self.march.take_if(|(walked, _)| *walked != segment);
            let (_, march) = self.march.get_or_insert_with(|| {
                let angle = frames.angles[segment] + frames.added_turn(path.distances()[segment]);
                (segment, March::new(batch, angle, frames.twist / path.length()))
            });
            march.fill(path.view(segment), parameters, orientations);
        } else {
            for (slot, &t) in orientations.iter_mut().zip(parameters) {
                *slot = frames.by_rule(Location { segment, t }).turned(frames.start_turn);
            }
        }
        Some(())
    }
}

impl<P: Preimage> Iterator for Poses<'_, P> {
    type Item = Pose;

    #[inline]
    fn next(&mut self) -> Option<Pose> {
        if self.given == self.count {
            self.next_batch()?;
        }
        let index = self.given;
        self.given += 1;
        self.previous = self.orientations[index].with_sign_of(self.previous);
        let distance = self.samples.distance(self.first + index);
        Some(Pose { distance, position: self.points[index].to_spatial(), frame: self.previous })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = self.samples.len() + (self.count - self.given);
        (left, Some(left))
    }
}

impl<P: Preimage> ExactSizeIterator for Poses<'_, P> {}
impl<P: Preimage> FusedIterator for Poses<'_, P> {}
