//! A batch of places on a path, found from their distances in vector lanes.
//!
//! Many increasing distances on one segment share its polynomials. Any others are gathered, so
//! that each lane holds another curve.

use std::ops::Range;

use ph_bezier::internal::{Batch, Bends, Gathered, MAX_RUN, Run};

use crate::{Location, PhPath, Preimage};

/// Fewer samples than this on a segment are quicker gathered.
pub const LEAST_RUN: usize = 16;
/// Fewer points than this on a segment are quicker one by one.
const LEAST_POINTS: usize = 4;

#[derive(Clone, Debug)]
pub struct Places<'a, P: Preimage> {
    pub path: &'a PhPath<P>,
    pub batch: Batch,
    count: usize,
    parameters: [f64; MAX_RUN],
    spread: Spread,
    /// The segment of the last place, from which the next search starts.
    segment: usize,
    /// The curve of each place and its index, when they are gathered.
    gathered: Gathered,
    segments: [usize; Gathered::CAPACITY],
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Spread {
    /// In order along one segment.
    Run,
    Gathered,
}

/// Neighbouring places that lie on one segment.
#[derive(Debug)]
pub struct Stretch<'a> {
    pub segment: usize,
    pub parameters: &'a [f64],
}

impl<'a, P: Preimage> Places<'a, P> {
    #[inline]
    pub fn new(path: &'a PhPath<P>) -> Self {
        Self {
            path,
            batch: Batch::new(),
            count: 0,
            parameters: [0.0; MAX_RUN],
            spread: Spread::Run,
            segment: 0,
            gathered: Gathered::default(),
            segments: [0; Gathered::CAPACITY],
        }
    }

    /// The segment at a distance within the path, which is usually the last one or the next.
    #[inline]
    pub fn find_segment(&mut self, s: f64) -> usize {
        let starts = self.path.distances();
        let holds = |&segment: &usize| starts[segment] <= s && s < starts[segment + 1];
        let nearby = (self.segment..self.path.segment_count()).take(2).find(holds);
        self.segment = nearby.unwrap_or_else(|| self.path.segment_at(s));
        self.segment
    }

    /// Takes `count` even distances, measured from the start of the segment last found.
    pub fn take_run(&mut self, run: Run, count: usize) {
        (self.spread, self.count) = (Spread::Run, count);
        self.batch.parameters(self.path.view(self.segment), run, &mut self.parameters[..count]);
    }

    /// Takes as many of the leading `distances` as suit one batch, and returns how many. That is
    /// at least one, which there must be.
    pub fn take_leading(&mut self, distances: &[f64]) -> usize {
        let first = self.path.reduce(distances[0]);
        let segment = self.find_segment(first);
        let (start, end) = (self.path.distances()[segment], self.path.distances()[segment + 1]);
        let (mut count, mut last) = (1, first);
        self.parameters[0] = own_distance(self.path, segment, first);
        for (slot, &s) in self.parameters[1..].iter_mut().zip(&distances[1..]) {
            if !(last <= s && s < end) {
                break;
            }
            (*slot, count, last) = (s - start, count + 1, s);
        }
        if count >= LEAST_RUN || distances.len() == 1 || !self.gather(distances) {
            (self.spread, self.count) = (Spread::Run, count);
            self.batch.to_parameters(self.path.view(segment), &mut self.parameters[..count]);
        }
        self.count
    }

    /// Returns `false` if the first segment's degree is too high.
    fn gather(&mut self, distances: &[f64]) -> bool {
        let (path, mut segment) = (self.path, self.segment);
        if !Gathered::takes(path.view(segment)) {
            return false;
        }
        // All searches come first, so that their waits for memory overlap.
        let (starts, mut own) = (path.distances(), [0.0; Gathered::CAPACITY]);
        for ((slot, own), &s) in self.segments.iter_mut().zip(&mut own).zip(distances) {
            // Whether it is the same segment or the next cannot be predicted, so that takes no
            // branch. Distances on the path are ordered as their bits are, which compare sooner.
            let next = segment + usize::from(starts[segment + 1].to_bits() <= s.to_bits());
            (segment, *own) = match starts.get(next..next + 2) {
                Some(&[start, end]) if start <= s && s < end => (next, s - start),
                _ => search(path, s),
            };
            *slot = segment;
        }
        let found = self.segments.iter().zip(own).take(distances.len());
        self.count = self.gathered.fill(found.map(|(&segment, s)| (path.view(segment), s)));
        (self.spread, self.segment) = (Spread::Gathered, self.segments[self.count - 1]);
        self.batch.gathered_parameters::<P>(&self.gathered, &mut self.parameters);
        true
    }

    /// Whether the places are in order along one segment.
    #[inline]
    pub fn is_run(&self) -> bool {
        self.spread == Spread::Run
    }

    #[inline]
    pub fn location(&self, index: usize) -> Location {
        let segment = if self.is_run() { self.segment } else { self.segments[index] };
        Location { segment, t: self.parameters[index] }
    }

    /// The places with these indices, segment by segment.
    pub fn stretches(&self, mut indices: Range<usize>) -> impl Iterator<Item = Stretch<'_>> {
        std::iter::from_fn(move || {
            let first = indices.clone().next()?;
            let segment = self.location(first).segment;
            indices.start += match self.spread {
                Spread::Run => indices.len(),
                Spread::Gathered => {
                    self.segments[indices.clone()].iter().take_while(|&&s| s == segment).count()
                }
            };
            Some(Stretch { segment, parameters: &self.parameters[first..indices.start] })
        })
    }

    /// The points from index `first` on. A vertex is met exactly, as by a single query.
    pub fn fill_points(&self, first: usize, points: &mut [P::Vector]) {
        let parameters = &self.parameters[first..][..points.len()];
        let singly = |index: usize| self.path.point(self.location(first + index));
        match self.spread {
            Spread::Gathered => {
                self.batch.gathered_points::<P>(&self.gathered, first, parameters, points);
                let ends = (0..parameters.len()).filter(|&index| parameters[index] == 1.0);
                ends.for_each(|index| points[index] = singly(index));
            }
            Spread::Run if self.count < LEAST_POINTS => {
                (0..parameters.len()).for_each(|index| points[index] = singly(index));
            }
            Spread::Run => {
                let curve = self.path.view(self.segment);
                self.batch.points(curve, parameters, points);
                points[..parameters.iter().take_while(|&&t| t == 0.0).count()].fill(curve.start);
            }
        }
    }

    /// The tangents and curvatures of at most `MAX_BENDS` places, which are all if they are gathered.
    pub fn fill_bends(&self, indices: Range<usize>, bends: &mut Bends) {
        let parameters = &self.parameters[indices.clone()];
        if self.is_run() {
            self.batch.bends(self.path.view(self.segment), parameters, bends);
        } else if !self.batch.gathered_bends::<P>(&self.gathered, parameters, bends) {
            for index in indices {
                bends.set(index, self.path.view(self.segments[index]), self.parameters[index]);
            }
        }
    }
}

/// The segment at any distance, and the distance along it.
#[inline(never)]
fn search<P: Preimage>(path: &PhPath<P>, s: f64) -> (usize, f64) {
    let s = path.reduce(s);
    let segment = path.segment_at(s);
    (segment, own_distance(path, segment, s))
}

/// The distance from the start of `segment`. The path's end is put beyond doubt of rounding.
#[inline(always)]
fn own_distance<P: Preimage>(path: &PhPath<P>, segment: usize, s: f64) -> f64 {
    if s < path.length() { s - path.distances()[segment] } else { f64::INFINITY }
}
