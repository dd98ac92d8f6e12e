//! Paths in the form that CAD programs exchange.

use ph_bezier::Bernstein;

use crate::{Coefficient, PhPath, Preimage, Vector};

/// A clamped NURBS curve.
#[derive(Clone, Debug, PartialEq)]
pub struct Nurbs<V> {
    degree: usize,
    knots: Vec<f64>,
    points: Vec<V>,
    weights: Vec<f64>,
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
            |index: usize| self.join(index).map_or(0, |join| join.parametric_order().into());
        let knots = KnotVector::new(degree, self.spans(), smoothness);
        let points = knots.coefficients(|segment| {
            let curve = self.view(segment).to_curve();
            Piece { origin: curve.start(), offset: curve.hodograph().antiderivative() }
        });
        Nurbs { degree, weights: vec![1.0; points.len()], points, knots: knots.values() }
    }
}

/// One polynomial piece, as differences from a point so that a far origin costs no digits.
pub(crate) struct Piece<T> {
    pub origin: T,
    pub offset: Bernstein<T>,
}

/// The clamped knots of a piecewise polynomial.
pub(crate) struct KnotVector {
    degree: usize,
    /// The distinct knots.
    breaks: Vec<f64>,
    /// For each knot, its index among the breaks.
    knots: Vec<usize>,
}

impl KnotVector {
    /// `smoothness(i)` is the number of derivatives that are continuous at the start of piece `i`.
    pub fn new(degree: usize, spans: &[f64], smoothness: impl Fn(usize) -> usize) -> Self {
        let mut breaks = vec![0.0];
        let mut knots = vec![0; degree + 1];
        for (piece, span) in spans.iter().enumerate() {
            let start: f64 = breaks[piece];
            // A span lost in rounding must still keep its own knots.
            breaks.push((start + span).max(start.next_up()));
            let repeats = if piece + 1 < spans.len() {
                degree.saturating_sub(smoothness(piece + 1)).max(1)
            } else {
                degree + 1
            };
            knots.extend(std::iter::repeat_n(piece + 1, repeats));
        }
        Self { degree, breaks, knots }
    }

    pub fn values(&self) -> Vec<f64> {
        self.knots.iter().map(|&index| self.breaks[index]).collect()
    }

    /// The B-spline coefficients. Each is the blossom, at its knots, of any piece in its support;
    /// the widest is taken, because it needs the least extrapolation.
    pub fn coefficients<T: Coefficient>(&self, piece: impl Fn(usize) -> Piece<T>) -> Vec<T> {
        let width = |index: usize| self.breaks[index + 1] - self.breaks[index];
        let raised = |index: usize| {
            let Piece { origin, offset } = piece(index);
            Piece { origin, offset: offset.elevated(self.degree) }
        };
        let (mut current, mut polynomial) = (0, raised(0));
        let coefficient = |support: &[usize]| {
            let pieces = support[0]..support[self.degree + 1];
            let widest = pieces.max_by(|&a, &b| width(a).total_cmp(&width(b))).unwrap_or(current);
            if widest != current {
                (current, polynomial) = (widest, raised(widest));
            }
            let local = |level: usize| {
                (self.breaks[support[level + 1]] - self.breaks[current]) / width(current)
            };
            polynomial.origin + polynomial.offset.blossom(local)
        };
        self.knots.windows(self.degree + 2).map(coefficient).collect()
    }
}
