//! Frames along a whole path.

use std::iter::FusedIterator;

use ph_frames::internal::{erf_twist, turned_erf};

use crate::samples::Station;
use crate::{DVec3, Error, Frame, Location, PhPath, Preimage, Samples, Vector};

/// A position and an orientation along a path. A planar path lies in z = 0.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pose {
    /// The distance from the start of the path.
    pub distance: f64,
    /// The point.
    pub position: DVec3,
    /// The orientation, with +X along the tangent.
    pub frame: Frame,
}

impl<P: Preimage> PhPath<P> {
    /// Frames that never turn about the tangent. They start [level](Frame::level), so on a planar
    /// path the binormal stays +Z; see [`PathFrames::with_start_normal`] for another start.
    ///
    /// They are continuous across smooth joins, and make the least rotation at a corner. On a
    /// closed path they come back turned; [`closed_frames`](Self::closed_frames) do not.
    pub fn rotation_minimizing_frames(&self) -> PathFrames<'_, P> {
        let mut arriving = turned_erf(self.view(0), 0.0, 0.0).levelled();
        let angles = (0..self.segment_count()).map(|index| {
            let curve = self.view(index);
            let angle = turned_erf(curve, 0.0, 0.0).twist_to(arriving);
            arriving = turned_erf(curve, 1.0, angle - erf_twist(curve, 0.0, 1.0));
            angle
        });
        PathFrames { path: self, angles: angles.collect(), start_turn: 0.0, twist: 0.0 }
    }

    /// Frames that meet themselves at the seam of a closed path. They are the rotation-minimizing
    /// frames with the least twist that closes them, spread evenly by distance.
    ///
    /// # Errors
    ///
    /// If the path is open.
    pub fn closed_frames(&self) -> Result<PathFrames<'_, P>, Error> {
        if !self.is_closed() {
            return Err(Error::NotClosed);
        }
        let frames = self.rotation_minimizing_frames();
        let twist = frames.frame_at(self.length()).twist_to(frames.frame_at(0.0));
        Ok(PathFrames { twist, ..frames })
    }
}

/// A frame at every distance along a path.
#[derive(Clone, Debug)]
pub struct PathFrames<'a, P: Preimage> {
    pub(crate) path: &'a PhPath<P>,
    /// The angle from the Euler-Rodrigues frame to the untwisted one, at each segment's start.
    angles: Vec<f64>,
    start_turn: f64,
    twist: f64,
}

impl<P: Preimage> PathFrames<'_, P> {
    /// The same frames, all turned about the tangent so that the first normal is nearest to `normal`.
    ///
    /// # Errors
    ///
    /// If `normal` is zero, not finite, or along the first tangent.
    pub fn with_start_normal(self, normal: impl Into<DVec3>) -> Result<Self, Error> {
        let start = self.frame_at(0.0);
        Ok(Self {
            start_turn: self.start_turn + start.twist_to(start.with_normal(normal)?),
            ..self
        })
    }

    /// The whole turn about the tangent from start to end, in radians.
    pub fn twist(&self) -> f64 {
        self.twist
    }

    /// The frame at distance `s`.
    pub fn frame_at(&self, s: f64) -> Frame {
        self.pose_at(s).frame
    }

    /// The position and frame at distance `s`.
    pub fn pose_at(&self, s: f64) -> Pose {
        let station = Station { distance: self.path.reduce(s), location: self.path.locate(s) };
        self.pose(station, self.advance(self.anchor(station.location.segment), station.location))
    }

    /// Poses at the distances of [`PhPath::evenly`].
    pub fn evenly(&self, count: usize) -> Poses<'_, P> {
        self.along(self.path.evenly(count))
    }

    /// Poses at the distances of [`PhPath::every`].
    ///
    /// # Errors
    ///
    /// As for [`PhPath::every`].
    pub fn every(&self, step: f64) -> Result<Poses<'_, P>, Error> {
        Ok(self.along(self.path.every(step)?))
    }

    fn along<'a>(&'a self, samples: Samples<'a, P>) -> Poses<'a, P> {
        Poses { frames: self, samples, anchor: self.anchor(0), previous: None }
    }

    fn anchor(&self, segment: usize) -> Anchor {
        Anchor { location: Location { segment, t: 0.0 }, angle: self.angles[segment] }
    }

    fn advance(&self, from: Anchor, location: Location) -> Anchor {
        let from = if from.location.segment == location.segment {
            from
        } else {
            self.anchor(location.segment)
        };
        let twist = erf_twist(self.path.view(location.segment), from.location.t, location.t);
        Anchor { location, angle: from.angle - twist }
    }

    fn pose(&self, Station { distance, location }: Station, anchor: Anchor) -> Pose {
        let angle = anchor.angle + self.start_turn + self.twist * (distance / self.path.length());
        let frame = turned_erf(self.path.view(location.segment), location.t, angle);
        Pose { distance, position: self.path.point(location).to_spatial(), frame }
    }
}

/// A place where the angle from the Euler-Rodrigues frame to the untwisted one is known.
#[derive(Clone, Copy, Debug)]
struct Anchor {
    location: Location,
    angle: f64,
}

/// An iterator of [`Pose`]s at equal distances. Neighbouring quaternions never flip sign.
#[derive(Clone, Debug)]
pub struct Poses<'a, P: Preimage> {
    frames: &'a PathFrames<'a, P>,
    samples: Samples<'a, P>,
    anchor: Anchor,
    previous: Option<Frame>,
}

impl<P: Preimage> Iterator for Poses<'_, P> {
    type Item = Pose;

    fn next(&mut self) -> Option<Pose> {
        let station = self.samples.next_station()?;
        self.anchor = self.frames.advance(self.anchor, station.location);
        let pose = self.frames.pose(station, self.anchor);
        let frame = pose.frame.with_sign_of(self.previous.unwrap_or(Frame::IDENTITY));
        self.previous = Some(frame);
        Some(Pose { frame, ..pose })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.samples.size_hint()
    }
}

impl<P: Preimage> ExactSizeIterator for Poses<'_, P> {}
impl<P: Preimage> FusedIterator for Poses<'_, P> {}
