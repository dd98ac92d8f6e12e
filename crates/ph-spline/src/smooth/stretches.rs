//! Cutting an outline into straight lines, blends at sharp corners, and stretches to be smoothed.

use std::collections::VecDeque;

use ph_planar::QuinticCorner;

use super::outline::{OPPOSITE, Outline, Way};
use super::site::Place;
use crate::interpolate::Ends;
use crate::round::is_line;
use crate::{Closure, Coefficient, Error, PhCurve, Preimage};

/// A bend may reshape this many times its size of each leg. The rest of a leg stays straight.
const REACH: f64 = 12.0;
/// A corner that turns by more than the angle of this cosine, 55°, gets the plain quintic blend. A
/// gentler path must swing wide of both legs, and that detour can cost over 1% of the time.
const SHARP: f64 = 0.573;
/// A blend that its legs shrink below this share of its size is slower than a path that is smoothed
/// across them.
const LEAST_BLEND: f64 = 0.7;
/// The share of the radius at which a blend passes its vertex. The rest covers rounding.
const DEVIATION: f64 = 0.998;

/// A part of the path.
pub enum Stretch<P: Preimage> {
    /// A line or a blend, with the distances along the outline of its start, middle and end.
    /// A line also has its leg.
    Exact { curve: PhCurve<P>, along: [f64; 3], leg: Option<usize> },
    /// Legs to be smoothed. An end with a tangent meets an exact stretch or a tip.
    Free { places: Vec<Place<P::Vector>>, ends: Ends<P::Vector> },
    /// The path doubles back before the next stretch.
    Tip,
}

/// What the path does at a vertex.
#[derive(Clone, Copy)]
enum Vertex {
    Smoothed,
    Tip,
    Blended { size: f64, length: f64 },
}

impl Vertex {
    fn blend_length(&self) -> Option<f64> {
        match self {
            Self::Blended { length, .. } => Some(*length),
            _ => None,
        }
    }

    /// How much of each leg its blend takes.
    fn size(&self) -> f64 {
        match self {
            Self::Blended { size, .. } => *size,
            _ => 0.0,
        }
    }
}

/// The stretches in order. A vertex for whose distance along the outline `must_blend` holds is
/// blended, however little room it has.
pub fn stretches<'a, P: Preimage>(
    outline: &'a Outline<P::Vector>,
    must_blend: &dyn Fn(f64) -> bool,
) -> Result<Stretches<'a, P>, Error> {
    Ok(Stretches::new(outline, classify::<P>(outline, must_blend)?))
}

fn corner<P: Preimage>(
    outline: &Outline<P::Vector>,
    vertex: usize,
) -> Result<QuinticCorner<P>, Error> {
    let legs = [vertex + outline.leg_count() - 1, vertex];
    let [incoming, outgoing] = legs.map(|leg| outline.leg(leg).unit().unwrap_or_default());
    Ok(QuinticCorner::from_directions(outline.vertices[vertex], incoming, outgoing)?)
}

fn classify<P: Preimage>(
    outline: &Outline<P::Vector>,
    must_blend: &dyn Fn(f64) -> bool,
) -> Result<Vec<Vertex>, Error> {
    let count = outline.leg_count();
    let is_tip: Vec<bool> = (0..=count).map(|vertex| outline.is_tip(vertex)).collect();
    let (mut vertices, mut along) = (Vec::with_capacity(count + 1), outline.start);
    for index in 0..count {
        let before = (index + count - 1) % count;
        let legs = [outline.leg(before), outline.leg(index)];
        let [incoming, outgoing] = legs.map(|leg| leg.unit().unwrap_or_default());
        let (is_forced, mut vertex) = (must_blend(along), Vertex::Smoothed);
        let is_opposite = (incoming + outgoing).magnitude() <= OPPOSITE;
        if is_tip[index] || (is_forced && is_opposite) {
            vertex = Vertex::Tip;
        } else if is_forced || (incoming.dot(outgoing) < SHARP && !is_opposite) {
            let corner = corner::<P>(outline, index)?;
            // A tip needs only enough of its leg to keep its direction.
            let room = |leg: P::Vector, other: usize| {
                leg.magnitude() * if is_tip[other] { 0.99 } else { 0.5 }
            };
            let wanted = corner.leg_for_deviation(DEVIATION * outline.radius);
            let size = wanted.min(room(legs[0], before)).min(room(legs[1], index + 1));
            if is_forced || size >= LEAST_BLEND * wanted {
                vertex = Vertex::Blended { size, length: corner.length(size) };
            }
        }
        vertices.push(vertex);
        along += legs[1].magnitude();
    }
    vertices.push(if outline.closure == Closure::Closed { vertices[0] } else { Vertex::Tip });
    Ok(vertices)
}

/// Cuts leg by leg, since all the curves of a long outline would take more memory than its path.
pub struct Stretches<'a, P: Preimage> {
    outline: &'a Outline<P::Vector>,
    vertices: Vec<Vertex>,
    /// The next leg, and the distance along the outline of its start.
    leg: usize,
    along: f64,
    done: VecDeque<Stretch<P>>,
    /// The free stretch under way, and the tangent at its start.
    open: Vec<Place<P::Vector>>,
    tangent: Option<P::Vector>,
    /// The first stretch of a loop that starts inside it. The last one runs on into it.
    held: Option<Stretch<P>>,
}

impl<P: Preimage> Iterator for Stretches<'_, P> {
    type Item = Result<Stretch<P>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let starts_inside = matches!(self.vertices[0], Vertex::Smoothed);
        while self.done.is_empty() && self.leg < self.outline.leg_count() {
            if let Err(error) = self.add_leg() {
                return Some(Err(error));
            }
            self.along += self.outline.leg(self.leg).magnitude();
            self.leg += 1;
            if starts_inside && self.held.is_none() {
                self.held = self.done.pop_front();
            }
            if starts_inside && self.leg == self.outline.leg_count() {
                self.close_loop();
            }
        }
        self.done.pop_front().map(Ok)
    }
}

impl<'a, P: Preimage> Stretches<'a, P> {
    fn new(outline: &'a Outline<P::Vector>, vertices: Vec<Vertex>) -> Self {
        let (done, open, along) = (VecDeque::new(), Vec::new(), outline.start);
        Self { outline, vertices, leg: 0, along, done, open, tangent: None, held: None }
    }

    pub fn starts_at_tip(&self) -> bool {
        matches!(self.vertices[0], Vertex::Tip) && !self.outline.cuts.start
    }

    fn close_loop(&mut self) {
        let (mut places, along) = (std::mem::take(&mut self.open), self.along);
        let ends = match self.held.take() {
            Some(Stretch::Free { places: first, ends: Ends::Open { end, .. } }) => {
                places.extend(first.iter().map(|place| place.after(along)));
                Ends::Open { start: self.tangent, end }
            }
            _ => {
                places.push(Place { along, ..places[0] });
                Ends::Closed
            }
        };
        self.done.push_back(Stretch::Free { places, ends });
    }

    fn add_leg(&mut self) -> Result<(), Error> {
        let (leg, along) = (self.leg, self.along);
        let ends = [self.vertices[leg], self.vertices[leg + 1]];
        let outline = self.outline;
        let length = outline.leg(leg).magnitude();
        let direction = outline.leg(leg) / length;
        let place = |distance: f64| {
            let start = outline.vertices[leg] + direction * distance;
            let point = if distance == length { outline.vertices[leg + 1] } else { start };
            Place { point, along: along + distance }
        };
        let bend = |side: usize, way: Way, direction: P::Vector| match ends[side] {
            Vertex::Smoothed => outline.bend_size(leg + side, way, direction, 0.25 * length),
            _ => 0.0,
        };
        let (before, after) =
            (bend(0, Way::Backwards, -direction), bend(1, Way::Forwards, direction));
        let (first, last) = (ends[0].size(), length - ends[1].size());
        let is_straight = before + after == 0.0 || REACH * (before + after) < 0.9 * (last - first);
        // Sites at distances that double away from a bend hold the first guides near a long leg.
        let graded = |size: f64| {
            let limit = if is_straight { 0.8 * REACH * size } else { 0.4 * length };
            let distances = std::iter::successors(Some(size), |distance| Some(2.0 * distance));
            distances.take_while(move |&distance| 0.0 < distance && distance < limit)
        };

        if before > 0.0 || !is_straight {
            if !matches!(ends[0], Vertex::Smoothed) {
                self.tangent = Some(direction).filter(|_| !outline.is_end(leg));
            }
            self.open.extend(std::iter::once(first).chain(graded(before)).map(place));
        }
        if is_straight {
            let (start, end) = (first + REACH * before, last - REACH * after);
            self.close(place(start), Some(direction));
            if is_line(end - start, length, ends.iter().filter_map(Vertex::blend_length)) {
                let curve = PhCurve::new(place(start).point, [P::root(direction * (end - start))])?;
                let along = [start, 0.5 * (start + end), end].map(|distance| along + distance);
                self.done.push_back(Stretch::Exact { curve, along, leg: Some(leg) });
            }
            if after > 0.0 {
                self.tangent = Some(direction);
                self.open.push(place(end));
            }
        }
        let count = self.open.len();
        self.open.extend(graded(after).map(|distance| place(length - distance)));
        self.open[count..].reverse();
        match ends[1] {
            Vertex::Smoothed => {}
            Vertex::Tip => {
                self.close(place(length), Some(direction).filter(|_| !outline.is_end(leg + 1)));
                self.done.push_back(Stretch::Tip);
            }
            Vertex::Blended { size, .. } => {
                self.close(place(last), Some(direction));
                let along = [-size, 0.0, size].map(|offset| along + length + offset);
                let curve = corner::<P>(outline, leg + 1)?.curve(size)?;
                self.done.push_back(Stretch::Exact { curve, along, leg: None });
            }
        }
        Ok(())
    }

    /// Ends the free stretch, if one is under way.
    fn close(&mut self, last: Place<P::Vector>, end: Option<P::Vector>) {
        if !self.open.is_empty() {
            self.open.push(last);
            let ends = Ends::Open { start: self.tangent.take(), end };
            self.done.push_back(Stretch::Free { places: std::mem::take(&mut self.open), ends });
        }
    }
}
