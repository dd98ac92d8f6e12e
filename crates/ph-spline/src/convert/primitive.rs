//! The curves that drawings are made of, before they are converted.

use std::f64::consts::FRAC_PI_4;

use ph_bezier::Bernstein;

use crate::bspline::knots::extract;
use crate::glam::DAffine3;
use crate::{Coefficient, DVec3, Node};

/// Control points this near each other or a chord, as a share of the curve's size, lie on it.
const COINCIDENT: f64 = 1e-10;

/// The steps in which a curve is sampled to estimate its size.
const SIZING_STEPS: u32 = 16;

/// A line, an elliptical arc or a rational Bézier curve.
///
/// Either end may be moved, and the curve then takes up the shift evenly along its way. That closes
/// a gap, and makes a helix of an arc.
#[derive(Clone, Debug, PartialEq)]
pub struct Primitive {
    /// Its first point.
    pub start: DVec3,
    /// Its last point.
    pub end: DVec3,
    shape: Shape,
}

/// A curve from the origin.
#[derive(Clone, Debug, PartialEq)]
enum Shape {
    Line,
    /// The radius vector is `spoke cos a + ahead sin a`, for `a` from 0 to `sweep`.
    Arc {
        spoke: DVec3,
        ahead: DVec3,
        sweep: f64,
    },
    Bezier {
        offsets: Vec<DVec3>,
        weights: Vec<f64>,
    },
}

impl Primitive {
    /// The straight line between two points.
    pub fn line(start: DVec3, end: DVec3) -> Self {
        Self { start, end, shape: Shape::Line }
    }

    /// The arc from `start`, whose radius vector turns from `spoke` towards the conjugate radius
    /// `ahead` by `sweep` radians, or away from it if that is negative.
    pub fn arc(start: DVec3, spoke: DVec3, ahead: DVec3, sweep: f64) -> Self {
        let (ahead, sweep) = (ahead * sweep.signum(), sweep.abs());
        let end = start + arc_node(spoke, ahead, sweep).point;
        Self { start, end, shape: Shape::Arc { spoke, ahead, sweep } }
    }

    /// The Bézier curve with these control points, of which there are at least two.
    pub fn bezier(points: &[DVec3]) -> Self {
        let offsets = points.iter().map(|&point| point - points[0]).collect();
        Self::rational(points[0], offsets, vec![1.0; points.len()])
            .ending_at(points[points.len() - 1])
    }

    /// The spans of a NURBS curve, clamped or not. The weights are positive, the knots do not
    /// decrease, and there are `degree + 1` more of them than points.
    pub fn nurbs(degree: usize, knots: &[f64], points: &[DVec3], weights: &[f64]) -> Vec<Self> {
        let spans = (degree..points.len()).filter(|&span| knots[span] < knots[span + 1]);
        let piece = |span: usize| {
            let (origin, acting) = (points[span - degree], span - degree..=span);
            let knot = |index: usize| knots[span + 1 + index - degree] - knots[span];
            let mut net: Vec<DVec3> =
                acting.clone().map(|index| (points[index] - origin) * weights[index]).collect();
            let mut weights = weights[acting].to_vec();
            extract(&mut net, knot);
            extract(&mut weights, knot);
            let first = net[0] / weights[0];
            let offsets = net.iter().zip(&weights).map(|(point, weight)| *point / *weight - first);
            Self::rational(origin + first, offsets.collect(), weights)
        };
        spans.map(piece).collect()
    }

    /// A curve whose control points run straight from one end to the other is a line.
    fn rational(start: DVec3, offsets: Vec<DVec3>, weights: Vec<f64>) -> Self {
        let chord = offsets[offsets.len() - 1];
        let slack = COINCIDENT * chord.length() + 4.0 * f64::EPSILON * start.length();
        let is_on_chord = |point: &DVec3| {
            let share = (point.dot(chord) / chord.length_squared()).clamp(0.0, 1.0);
            point.distance(chord * share) <= slack
        };
        // Up to a cubic, control points between the ends cannot make the curve turn back.
        let advances = offsets.len() <= 4 || offsets.is_sorted_by_key(|point| point.dot(chord));
        let is_line = advances && offsets.iter().all(is_on_chord);
        let shape = if is_line { Shape::Line } else { Shape::Bezier { offsets, weights } };
        Self { start, end: start + chord, shape }
    }

    /// The curve with its end moved.
    #[must_use]
    pub fn ending_at(self, end: DVec3) -> Self {
        Self { end, ..self }
    }

    /// Whether it is straight.
    pub fn is_line(&self) -> bool {
        self.shape == Shape::Line
    }

    /// Whether all its numbers are finite, and no coordinate of it is much beyond `limit`.
    pub fn is_within(&self, limit: f64) -> bool {
        let is_near = |vector: &DVec3| vector.abs().cmple(DVec3::splat(limit)).all();
        [self.start, self.end].iter().all(is_near)
            && match &self.shape {
                Shape::Line => true,
                Shape::Arc { spoke, ahead, sweep } => {
                    is_near(spoke) && is_near(ahead) && sweep.is_finite()
                }
                Shape::Bezier { offsets, weights } => {
                    offsets.iter().all(is_near)
                        && weights.iter().all(|w| (limit.recip()..limit).contains(w))
                }
            }
    }

    /// The same curve from its other end.
    #[must_use]
    pub fn reversed(mut self) -> Self {
        match &mut self.shape {
            Shape::Line => {}
            Shape::Arc { spoke, ahead, sweep } => {
                let (sin, cos) = sweep.sin_cos();
                (*spoke, *ahead) = (*spoke * cos + *ahead * sin, *spoke * sin - *ahead * cos);
            }
            Shape::Bezier { offsets, weights } => {
                offsets.reverse();
                weights.reverse();
                let first = offsets[0];
                offsets.iter_mut().for_each(|offset| *offset -= first);
            }
        }
        Self { start: self.end, end: self.start, shape: self.shape }
    }

    /// The exact image under an affine map.
    #[must_use]
    pub fn transformed(mut self, map: &DAffine3) -> Self {
        let turn = |vector: &mut DVec3| *vector = map.transform_vector3(*vector);
        match &mut self.shape {
            Shape::Line => {}
            Shape::Arc { spoke, ahead, .. } => [spoke, ahead].into_iter().for_each(turn),
            Shape::Bezier { offsets, .. } => offsets.iter_mut().for_each(turn),
        }
        let [start, end] = [self.start, self.end].map(|point| map.transform_point3(point));
        Self { start, end, shape: self.shape }
    }

    /// Enough of its points to estimate its size, evenly spaced in its parameter, with both ends.
    pub fn samples(&self) -> impl Iterator<Item = DVec3> + use<> {
        self.divided(if self.is_line() { 1 } else { SIZING_STEPS })
    }

    /// Its points at the ends of equal `steps` in its parameter, from its start.
    pub fn divided(&self, steps: u32) -> impl Iterator<Item = DVec3> + use<> {
        let trace = self.trace();
        (0..=steps).map(move |step| trace.node(f64::from(step) / f64::from(steps)).point)
    }

    /// An estimate of its length, from below.
    pub fn rough_length(&self) -> f64 {
        let step = |(sum, last): (f64, DVec3), point: DVec3| (sum + last.distance(point), point);
        self.samples().fold((0.0, self.start), step).0
    }

    /// The unit tangents at its two ends, also where it stops there.
    pub(super) fn headings(&self) -> [DVec3; 2] {
        let trace = self.trace();
        let mut headings = [0.0, 1.0].map(|t| trace.node(t).derivative);
        if let Shape::Bezier { offsets, .. } = &self.shape {
            let size = offsets.iter().map(|offset| offset.length()).fold(0.0, f64::max);
            let slack = COINCIDENT * size + 16.0 * f64::EPSILON * self.start.length();
            let last = offsets.len() - 1;
            let leaving = offsets[1..].iter().copied();
            let arriving = offsets[..last].iter().rev().map(|&offset| offsets[last] - offset);
            let legs: [Vec<DVec3>; 2] = [leaving.collect(), arriving.collect()];
            for (heading, legs) in headings.iter_mut().zip(legs) {
                if legs[0].length() <= slack {
                    *heading =
                        legs.into_iter().find(|leg| leg.length() > slack).unwrap_or(*heading);
                }
            }
        }
        headings.map(|heading| heading.unit().unwrap_or_default())
    }

    /// The spans to start a conversion with.
    pub(super) fn least_spans(&self) -> usize {
        match self.shape {
            // An eighth of a turn keeps even a small hole round enough to be known again as a circle.
            // Rounding must not add a span to a whole number of them.
            Shape::Arc { sweep, .. } => ((sweep / FRAC_PI_4 - 1e-6).ceil() as usize).max(1),
            _ => 1,
        }
    }

    pub(super) fn trace(&self) -> Trace {
        let (form, chord) = match &self.shape {
            Shape::Line => (Form::Line, DVec3::ZERO),
            &Shape::Arc { spoke, ahead, sweep } => {
                (Form::Arc { spoke, ahead, sweep }, arc_node(spoke, ahead, sweep).point)
            }
            Shape::Bezier { offsets, weights } => {
                let net = offsets.iter().zip(weights).map(|(offset, weight)| *offset * *weight);
                let parts = Quotient {
                    numerator: with_derivatives(Bernstein::new(net)),
                    denominator: with_derivatives(Bernstein::new(weights.iter().copied())),
                };
                (Form::Rational(Box::new(parts)), offsets[offsets.len() - 1])
            }
        };
        Trace { start: self.start, end: self.end, drift: self.end - self.start - chord, form }
    }
}

/// A primitive, ready to be evaluated.
pub(super) struct Trace {
    start: DVec3,
    end: DVec3,
    /// How far the end lies from where the shape alone leads.
    drift: DVec3,
    form: Form,
}

enum Form {
    Line,
    Arc { spoke: DVec3, ahead: DVec3, sweep: f64 },
    Rational(Box<Quotient>),
}

/// Two polynomials, each with two derivatives.
struct Quotient {
    numerator: [Bernstein<DVec3>; 3],
    denominator: [Bernstein<f64>; 3],
}

impl Trace {
    /// The point and two derivatives, for `t` from 0 to 1.
    pub fn node(&self, t: f64) -> Node<DVec3> {
        let [offset, first, second] = match &self.form {
            Form::Line => [DVec3::ZERO; 3],
            &Form::Arc { spoke, ahead, sweep } => {
                let node = arc_node(spoke, ahead, sweep * t);
                let second = node.second_derivative.unwrap_or_default();
                [node.point, node.derivative * sweep, second * (sweep * sweep)]
            }
            Form::Rational(parts) => {
                let top = parts.numerator.each_ref().map(|polynomial| polynomial.evaluate(t));
                let bottom = parts.denominator.each_ref().map(|polynomial| polynomial.evaluate(t));
                let offset = top[0] / bottom[0];
                let first = (top[1] - offset * bottom[1]) / bottom[0];
                [
                    offset,
                    first,
                    (top[2] - first * (2.0 * bottom[1]) - offset * bottom[2]) / bottom[0],
                ]
            }
        };
        let point = if t < 1.0 { self.start + (offset + self.drift * t) } else { self.end };
        Node::new(point, first + self.drift).with_second_derivative(second)
    }
}

fn with_derivatives<T: Coefficient>(polynomial: Bernstein<T>) -> [Bernstein<T>; 3] {
    let first = polynomial.derivative();
    let second = first.derivative();
    [polynomial, first, second]
}

/// The arc from the origin whose radius vector turns from `spoke` towards `ahead`, at an angle.
pub(super) fn arc_node<V: crate::Vector>(spoke: V, ahead: V, angle: f64) -> Node<V> {
    // This form of cos − 1 keeps the digits of a short arc of a large circle.
    let ((sin, cos), versine) = (angle.sin_cos(), 2.0 * (0.5 * angle).sin().powi(2));
    Node::new(ahead * sin - spoke * versine, ahead * cos - spoke * sin)
        .with_second_derivative(-(spoke * cos + ahead * sin))
}
