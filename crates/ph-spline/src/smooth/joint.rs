//! What the ends of a smoothed piece must match, so that it joins its neighbours.

use crate::interpolate::Ends;
use crate::{Continuity, PhPath, Preimage, Vector};

/// Pieces meet at one speed, but its rate of change may jump, as it does at a blend.
pub const SMOOTH: Continuity = Continuity::new(1, 2);

/// The derivatives in the path's own parameter, where a piece meets a leg or another piece.
#[derive(Clone, Copy, Debug)]
pub struct Joint<V> {
    pub derivative: V,
    pub second_derivative: V,
}

impl<V: Vector> Joint<V> {
    fn on_leg(tangent: V) -> Self {
        Self { derivative: tangent, second_derivative: V::ZERO }
    }

    /// The joint with the speed, direction and curvature of `path` at one of its inner vertices.
    pub fn at_vertex<P: Preimage<Vector = V>>(path: &PhPath<P>, vertex: usize) -> Self {
        let curve = path.view(vertex).to_curve();
        let derivative = curve.derivative(0.0) / path.spans()[vertex];
        let second_derivative = curve.curvature_vector(0.0) * derivative.dot(derivative);
        Self { derivative, second_derivative }
    }
}

/// The joints at the ends of a piece. An end without one is free to bend.
#[derive(Clone, Copy, Debug, Default)]
pub struct Joints<V> {
    pub start: Option<Joint<V>>,
    pub end: Option<Joint<V>>,
}

impl<V: Vector> Joints<V> {
    /// Each end that has a tangent meets a straight leg.
    pub fn on_legs(ends: Ends<V>) -> Self {
        let Ends::Open { start, end } = ends else { return Self::default() };
        Self { start: start.map(Joint::on_leg), end: end.map(Joint::on_leg) }
    }

    pub fn ends(self) -> Ends<V> {
        let tangent = |joint: Option<Joint<V>>| joint?.derivative.unit();
        Ends::Open { start: tangent(self.start), end: tangent(self.end) }
    }
}
