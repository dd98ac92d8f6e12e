//! Smoothing an outline stretch by stretch, and joining the results.

use std::ops::ControlFlow;

use super::blends::blend_corners;
use super::guide::{Guide, Target};
use super::outline::{Mark, Role};
use super::site::Site;
use super::trace::{Flat, Traced, foot, trace};
use crate::interpolate::Ends;
use crate::{
    Closure, Coefficient, Continuity, Error, Location, PathBuilder, PhCurve, PhPath, Preimage, Stop,
};

/// A loop starts at a join if that is within this many radii of its start, to spare it a sliver.
const SLIVER: f64 = 1e-3;

/// Where a place on the outline went.
#[derive(Clone, Copy, Debug)]
struct Match {
    along: f64,
    distance: f64,
}

/// The path so far.
pub struct Assembly<P: Preimage> {
    builder: PathBuilder<P>,
    length: f64,
    matches: Vec<Match>,
    radius: f64,
    stop: Stop,
}

/// The path for a whole outline.
pub struct Assembled<P: Preimage> {
    pub path: PhPath<P>,
    pub stop: Stop,
    matches: Vec<Match>,
}

impl<P: Preimage> Assembly<P> {
    pub fn run(
        mut marks: Vec<Mark<P::Vector>>,
        closure: Closure,
        radius: f64,
        report: &mut dyn FnMut(f64) -> ControlFlow<()>,
    ) -> Result<Assembled<P>, Error> {
        let last = marks.len() - 1;
        let is_cut = |mark: &Mark<P::Vector>| mark.role != Role::Passed;
        // A loop that is cut anywhere is smoothed from there, as open stretches.
        if let Some(first @ 1..) = marks.iter().position(is_cut) {
            let lap = marks[last].along;
            marks[last] = marks[first];
            marks[..first].iter_mut().for_each(|mark| mark.along += lap);
            marks[last].along += lap;
            marks[..last].rotate_left(first);
        }
        let mut assembly = Self {
            builder: PathBuilder::new(),
            length: 0.0,
            matches: Vec::new(),
            radius,
            stop: Stop::Converged,
        };
        let mut start = 0;
        let mut join = match marks[0].role {
            Role::Tip => Continuity::CORNER,
            _ => Continuity::C2,
        };
        for end in (1..=last).filter(|&index| index == last || is_cut(&marks[index])) {
            let stretch = &marks[start..=end];
            // A straight stretch that reaches a tip leaves an empty one beside it.
            if stretch.len() > 2 || stretch[0].point != stretch[1].point {
                let direction = |from: usize| (marks[from + 1].point - marks[from].point).unit();
                let ends = match stretch[0].role {
                    Role::Passed => Ends::Closed,
                    role => Ends::Open {
                        start: (role == Role::StraightEnd).then(|| direction(start - 1)).flatten(),
                        end: (marks[end].role == Role::StraightStart)
                            .then(|| direction(end % last))
                            .flatten(),
                    },
                };
                let done = |share: f64| (start as f64 + share * (end - start) as f64) / last as f64;
                assembly.add(stretch, ends, join, &mut |share| report(done(share)))?;
                join = Continuity::C2;
            }
            if marks[end].role == Role::Tip {
                join = Continuity::CORNER;
            }
            start = end;
        }
        assembly.builder.end(marks[last].point);
        let Self { builder, matches, stop, .. } = assembly;
        Ok(Assembled { path: builder.build_unchecked(closure), stop, matches })
    }

    fn add(
        &mut self,
        stretch: &[Mark<P::Vector>],
        ends: Ends<P::Vector>,
        join: Continuity,
        report: &mut dyn FnMut(f64) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let sites = || -> Vec<Site<P::Vector>> {
            stretch.iter().map(|mark| Site::new(mark.point, self.radius, mark.along)).collect()
        };
        let traced = if stretch[0].role == Role::StraightStart {
            let (start, end) = (stretch[0].point, stretch[1].point);
            let path = PhPath::from(PhCurve::new(start, [P::root(end - start)])?);
            Traced { distances: vec![0.0, path.length()], path, sites: sites() }
        } else {
            let found = match self.stop {
                Stop::Cancelled => Err(Stop::Cancelled),
                _ => smoothest(sites(), ends, report),
            };
            match found {
                Ok(traced) => traced,
                Err(stop) => {
                    let blended = blend_corners(sites(), ends.closure())?;
                    self.stop = stop;
                    blended
                }
            }
        };
        let Traced { path, sites, distances } = traced;
        for (index, curve) in path.segments().enumerate() {
            let own = path.continuity(index).filter(|_| index > 0);
            self.builder.push(&curve).span(path.spans()[index]).join(own.unwrap_or(join));
        }
        let matched = |(site, distance): (&Site<P::Vector>, f64)| Match {
            along: site.along,
            distance: self.length + distance,
        };
        self.matches.extend(sites.iter().zip(distances).map(matched));
        self.length += path.length();
        Ok(())
    }
}

fn smoothest<P: Preimage>(
    sites: Vec<Site<P::Vector>>,
    ends: Ends<P::Vector>,
    report: &mut dyn FnMut(f64) -> ControlFlow<()>,
) -> Result<Traced<P>, Stop> {
    let flat = match ends {
        Ends::Open { start, end } => Flat { start: start.is_some(), end: end.is_some() },
        Ends::Closed => Flat::default(),
    };
    let guide = Guide::find(sites, ends, Target::Legs, report);
    if guide.stop == Stop::Cancelled {
        return Err(Stop::Cancelled);
    }
    trace(guide, flat).ok_or(Stop::Stalled)
}

impl<P: Preimage> Assembled<P> {
    /// The distance along the path of each of `points`, which lie at `along` on the outline.
    pub fn distances_of(&self, points: &[P::Vector], along: &[f64], radius: f64) -> Vec<f64> {
        let (matches, path) = (&self.matches, &self.path);
        let (first, last) = (matches[0].along, matches[matches.len() - 1].along);
        let distance = |(&point, &along): (&P::Vector, &f64)| {
            let along = if along < first { along + (last - first) } else { along };
            let next = matches.partition_point(|other| other.along < along);
            let after = matches[next.min(matches.len() - 1)];
            if next == 0 || after.along <= along {
                return after.distance;
            }
            // A dropped vertex is within the tolerance of some point between its neighbours'.
            let before = matches[next - 1];
            let share = (along - before.along) / (after.along - before.along);
            let mut s = before.distance + share * (after.distance - before.distance);
            for _ in 0..2 {
                let Location { segment, t } = path.locate(s);
                if (path.point(Location { segment, t }) - point).magnitude() > radius {
                    let t = foot(path.view(segment), point, t);
                    s = path.distance_to(Location { segment, t }).next_down();
                }
            }
            s.max(before.distance).min(after.distance)
        };
        let mut distances: Vec<f64> = points.iter().zip(along).map(distance).collect();
        if !path.is_closed() {
            keep_rising(&mut distances);
        }
        distances
    }

    /// Starts a loop at the first of `distances`, and measures them all from there.
    pub fn start_at_first(&mut self, distances: &mut [f64], radius: f64) {
        let (start, lap) = (distances[0], self.path.length());
        self.path = self.path.starting_at(start, SLIVER * radius);
        // The distances drop once, by nearly a lap, where they pass the old start.
        let (mut laps, mut previous) = (0.0, start);
        for distance in distances.iter_mut() {
            if *distance < previous - 2.0 * radius {
                laps = lap;
            }
            previous = *distance;
            *distance = (*distance + laps - start).clamp(0.0, self.path.length());
        }
        distances[distances.len() - 1] = self.path.length();
        keep_rising(distances);
    }
}

fn keep_rising(distances: &mut [f64]) {
    for index in 1..distances.len() {
        distances[index] = distances[index].max(distances[index - 1]);
    }
}
