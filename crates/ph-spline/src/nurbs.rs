//! Paths in the form that CAD programs exchange.

use crate::bspline::knots::{KnotVector, Piece};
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
