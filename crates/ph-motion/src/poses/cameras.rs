//! Cameras at equal distances, in batches.

use std::iter::FusedIterator;
use std::ops::Range;

use ph_spline::Samples;
use ph_spline::internal::Stations;

use crate::{CameraPath, CameraPose, CameraSample, Frame, Preimage};

/// The most cameras computed at a time.
const BATCH: usize = 64;

#[derive(Clone, Debug)]
pub struct Cameras<'a, P: Preimage> {
    camera: &'a CameraPath<'a, P>,
    stations: Stations<'a, P>,
    points: [P::Vector; BATCH],
    /// Before any roll, and with either sign.
    frames: [Frame; BATCH],
    /// The samples that `points` and `frames` hold.
    ready: Range<usize>,
    previous: CameraPose,
}

impl<'a, P: Preimage> Cameras<'a, P> {
    pub fn new(camera: &'a CameraPath<'a, P>, samples: Samples<'a, P>) -> Self {
        Self {
            camera,
            stations: samples.into_stations(),
            points: [P::Vector::default(); BATCH],
            frames: [Frame::IDENTITY; BATCH],
            ready: 0..0,
            previous: camera.camera_pose_at(0.0),
        }
    }

    fn evaluate_batch(&mut self) {
        let indices = self.stations.batch(BATCH);
        let (offset, places) = (self.stations.solved.start, &self.stations.places);
        self.ready = offset + indices.start..offset + indices.end;
        places.fill_points(indices.start, &mut self.points[..indices.len()]);
        let mut rest = &mut self.frames[..];
        for stretch in places.stretches(indices) {
            let frames;
            (frames, rest) = rest.split_at_mut(stretch.parameters.len());
            self.camera.fill_frames(places.batch, stretch.segment, stretch.parameters, frames);
        }
    }
}

impl<P: Preimage> Iterator for Cameras<'_, P> {
    type Item = CameraSample;

    #[inline]
    fn next(&mut self) -> Option<CameraSample> {
        let index = self.stations.next;
        if self.stations.left() == 0 {
            return None;
        }
        if index >= self.ready.end {
            self.evaluate_batch();
        }
        self.stations.next += 1;
        let (slot, distance) = (index - self.ready.start, self.stations.distance(index));
        let pose = self.camera.pose(self.frames[slot], distance, self.points[slot]);
        self.previous = pose.with_sign_of(self.previous);
        Some(CameraSample { distance, pose: self.previous })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.stations.left(), Some(self.stations.left()))
    }
}

impl<P: Preimage> ExactSizeIterator for Cameras<'_, P> {}
impl<P: Preimage> FusedIterator for Cameras<'_, P> {}
