//! Cutting an outline into straight lines, curves at lone corners, and stretches to be smoothed.
//!
//! Stretches and their places are made as they are asked for, since all those of a long outline
//! would take more memory than its path.

use std::collections::VecDeque;
use std::iter::{once, successors};
use std::ops::RangeInclusive;

use super::corners::{Corner, blend, corners, swing};
use super::leg::Leg;
use super::outline::Outline;
use super::site::Place;
use crate::interpolate::Ends;
use crate::{Error, PhCurve, Preimage, Vector};

/// A part of the path.
pub enum Stretch<P: Preimage> {
    Exact(Exact<P>),
    Free(Free<P::Vector>),
    /// The path doubles back before the next stretch.
    Tip,
}

/// A stretch that is known in closed form.
pub struct Exact<P: Preimage> {
    pub shape: Shape<P>,
    /// The leg on which it starts.
    pub leg: usize,
    /// The distances along the outline of its start, middle and end.
    pub along: [f64; 3],
}

pub enum Shape<P: Preimage> {
    Line(PhCurve<P>),
    Blend(PhCurve<P>),
    Swing([PhCurve<P>; 2]),
}

impl<P: Preimage> Shape<P> {
    pub fn curves(&self) -> &[PhCurve<P>] {
        match self {
            Self::Line(curve) | Self::Blend(curve) => std::slice::from_ref(curve),
            Self::Swing(halves) => halves,
        }
    }
}

/// Two legs or more that are to be smoothed.
pub struct Free<V> {
    first: Leg<V>,
    last: Leg<V>,
    /// An end with a tangent meets an exact stretch or a tip.
    pub ends: Ends<V>,
}

impl<V: Vector> Free<V> {
    /// Its distances along the outline.
    pub fn extent(&self) -> RangeInclusive<f64> {
        self.first.opening().along..=self.last.closing().along
    }
}

/// An outline, with what the path does at each vertex.
pub struct Division<'a, P: Preimage> {
    outline: &'a Outline<P::Vector>,
    corners: Vec<Corner>,
}

impl<'a, P: Preimage> Division<'a, P> {
    /// A vertex for whose distance along the outline `must_blend` holds is blended.
    pub fn new(
        outline: &'a Outline<P::Vector>,
        must_blend: &dyn Fn(f64) -> bool,
    ) -> Result<Self, Error> {
        Ok(Self { outline, corners: corners::<P>(outline, must_blend)? })
    }

    pub fn starts_at_tip(&self) -> bool {
        matches!(self.corners[0], Corner::Tip) && !self.outline.cuts.start
    }

    /// The stretches in order. If a loop starts inside a free one, that comes last.
    pub fn stretches(&self) -> Stretches<'_, P> {
        Stretches {
            division: self,
            next: Some(self.first_leg()),
            done: VecDeque::new(),
            open: None,
        }
    }

    /// The places that a free stretch must follow, with straight legs between them.
    pub fn places(&self, free: &Free<P::Vector>) -> impl Iterator<Item = Place<P::Vector>> {
        let Free { first, last, .. } = *free;
        let inner = self.legs_from(first).take(last.index - first.index).skip(1);
        let closing = last.straight_part().is_none().then(|| last.arriving());
        (once(first.opening()).chain(first.arriving()))
            .chain(inner.flat_map(|leg| leg.leaving().chain(leg.arriving())))
            .chain(last.leaving().chain(closing.into_iter().flatten()))
            .chain(once(last.closing()))
    }

    fn first_leg(&self) -> Leg<P::Vector> {
        Leg::new(self.outline, &self.corners, 0, self.outline.start)
    }

    fn leg_after(&self, leg: &Leg<P::Vector>) -> Leg<P::Vector> {
        Leg::new(self.outline, &self.corners, leg.index + 1, leg.along + leg.length)
    }

    /// They never end, but go round again.
    fn legs_from(&self, first: Leg<P::Vector>) -> impl Iterator<Item = Leg<P::Vector>> {
        successors(Some(first), |leg| Some(self.leg_after(leg)))
    }

    fn free(&self, first: Leg<P::Vector>, last: Leg<P::Vector>) -> Stretch<P> {
        let tangent = |leg: &Leg<P::Vector>, vertex: usize| {
            let is_held = leg.straight_part().is_some() || !self.outline.is_end(vertex);
            is_held.then_some(leg.direction)
        };
        let (start, end) = (tangent(&first, first.index), tangent(&last, last.index + 1));
        Stretch::Free(Free { first, last, ends: Ends::Open { start, end } })
    }

    /// The free stretch that is still under way on the `last` leg of a loop. It has no `first` leg
    /// if nothing has ended it.
    fn free_over_seam(&self, first: Option<Leg<P::Vector>>, last: Leg<P::Vector>) -> Stretch<P> {
        let Some(first) = first else {
            return Stretch::Free(Free { first: self.first_leg(), last, ends: Ends::Closed });
        };
        let mut last = self.leg_after(&last);
        while last.straight_part().is_none() && matches!(last.corners[1], Corner::Smoothed) {
            last = self.leg_after(&last);
        }
        self.free(first, last)
    }
}

pub struct Stretches<'a, P: Preimage> {
    division: &'a Division<'a, P>,
    next: Option<Leg<P::Vector>>,
    done: VecDeque<Stretch<P>>,
    /// The first leg of the free stretch under way, unless that is the one in which a loop starts.
    open: Option<Leg<P::Vector>>,
}

impl<P: Preimage> Iterator for Stretches<'_, P> {
    type Item = Result<Stretch<P>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.done.is_empty() {
            let leg = self.next.take()?;
            if let Err(error) = self.add(leg) {
                return Some(Err(error));
            }
            if leg.index + 1 < self.division.outline.leg_count() {
                self.next = Some(self.division.leg_after(&leg));
            } else if matches!(leg.corners[1], Corner::Smoothed) {
                self.done.push_back(self.division.free_over_seam(self.open, leg));
            }
        }
        self.done.pop_front().map(Ok)
    }
}

impl<P: Preimage> Stretches<'_, P> {
    fn add(&mut self, leg: Leg<P::Vector>) -> Result<(), Error> {
        let exact = |shape: Shape<P>, distances: [f64; 3]| {
            let along = distances.map(|distance| leg.along + distance);
            Stretch::Exact(Exact { shape, leg: leg.index, along })
        };
        let straight_part = leg.straight_part();
        if let Some([start, end]) = straight_part {
            self.close(leg);
            let distances = [start, start.midpoint(end), end];
            let line = leg.line([start, end])?;
            self.done.extend(line.map(|line| exact(Shape::Line(line), distances)));
        }
        let (outline, vertex) = (self.division.outline, leg.index + 1);
        let around = |size: f64| [leg.length - size, leg.length, leg.length + size];
        let corner = match leg.corners[1] {
            Corner::Smoothed => {
                if straight_part.is_some() || !matches!(leg.corners[0], Corner::Smoothed) {
                    self.open = Some(leg);
                }
                return Ok(());
            }
            Corner::Tip => Stretch::Tip,
            Corner::Blended { size, .. } => {
                exact(Shape::Blend(blend::<P>(outline, vertex)?.curve(size)?), around(size))
            }
            Corner::Swung { size } => {
                exact(Shape::Swing(swing::<P>(outline, vertex).halves()?), around(size))
            }
        };
        self.close(leg);
        self.done.push_back(corner);
        Ok(())
    }

    /// Ends the free stretch, if one is under way.
    fn close(&mut self, last: Leg<P::Vector>) {
        if let Some(first) = self.open.take() {
            self.done.push_back(self.division.free(first, last));
        }
    }
}
