//! Paths in the form that CAD programs exchange.

use crate::bspline::knots::{KnotVector, Piece, clamp_start};
use crate::{PhPath, Preimage, Vector};

/// A clamped NURBS curve.
#[derive(Clone, Debug, PartialEq)]
pub struct Nurbs<V> {
    pub(crate) degree: usize,
    pub(crate) knots: Vec<f64>,
    pub(crate) points: Vec<V>,
    pub(crate) weights: Vec<f64>,
}

impl<V: Vector> Nurbs<V> {
    /// The degree.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The knots, with repeats; there are `degree + 1` more than control points.
    pub fn knots(&self) -> &[f64] {
        &self.knots
    }

    /// The control points, not multiplied by their weights.
    pub fn control_points(&self) -> &[V] {
        &self.points
    }

    /// The weights, which are all 1 for a polynomial curve.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// The same curve in parts that each have at most `max_knots` knots, or else a single span. The
    /// weights must be positive.
    pub fn split(&self, max_knots: usize) -> Vec<Self> {
        if self.knots.len() <= max_knots {
            return vec![self.clone()];
        }
        let is_span = |&index: &usize| self.knots[index] < self.knots[index + 1];
        let mut spans = (self.degree..self.points.len()).filter(is_span).peekable();
        let mut parts = Vec::new();
        while let Some(first) = spans.next() {
            let fits = |&last: &usize| last - first + 2 * self.degree + 2 <= max_knots;
            let last = std::iter::from_fn(|| spans.next_if(fits)).last().unwrap_or(first);
            parts.push(self.part(first, last));
        }
        parts
    }

    /// The clamped curve over the spans that start at these two knots, and those between.
    fn part(&self, first: usize, last: usize) -> Self {
        let (degree, origin) = (self.degree, self.points[first]);
        let mut knots = self.knots[first - degree..=last + degree + 1].to_vec();
        let mut weights = self.weights[first - degree..=last].to_vec();
        let net = self.points[first - degree..=last].iter().zip(&weights);
        let mut net: Vec<V> = net.map(|(&point, &weight)| (point - origin) * weight).collect();
        for _ in 0..2 {
            let start = knots[degree];
            clamp_start(&mut net[..=degree], |index| knots[index + 1] - start);
            clamp_start(&mut weights[..=degree], |index| knots[index + 1] - start);
            knots[..degree].fill(start);
            // The other end is the start of the reversed curve.
            net.reverse();
            weights.reverse();
            knots = knots.iter().rev().map(|knot| -knot).collect();
        }
        let points = net.iter().zip(&weights).map(|(&point, &weight)| origin + point / weight);
        Self { degree, knots, points: points.collect(), weights }
    }
}

impl<P: Preimage> PhPath<P> {
    /// The path as an exact B-spline, in its own parameter, from 0.
    ///
    /// The distinct knots are the joins. Each is repeated only as often as its parametric
    /// continuity needs, so a C2 quintic has triple knots. A closed path is cut at its seam.
    pub fn to_nurbs(&self) -> Nurbs<P::Vector> {
        let degree = self.degree();
        let smoothness =
            |index: usize| self.continuity(index).map_or(0, |join| join.parametric_order().into());
        let knots = KnotVector::from_spans(degree, self.spans(), smoothness);
        let points = knots.coefficients(|segment| {
            let curve = self.view(segment).to_curve();
            Piece { origin: curve.start(), offset: curve.hodograph().antiderivative() }
        });
        Nurbs { degree, weights: vec![1.0; points.len()], points, knots: knots.values() }
    }
}
