//! A corner that has been rounded.

use ph_bezier::{DVec2, PlanarCurve};

use super::shape::Pieces;
use super::turn::Turn;
use crate::{Circle, Curvature};

/// The curve that replaces a corner, from [`Corner::round`](crate::Corner::round).
#[derive(Clone, Debug, PartialEq)]
pub struct RoundedCorner {
    pub(super) pieces: Pieces,
    pub(super) turn: Turn,
    pub(super) leg: f64,
    pub(super) deviation: f64,
}

impl RoundedCorner {
    /// The curves in the order of travel: two for a spliced shape, and otherwise one.
    pub fn curves(&self) -> &[PlanarCurve] {
        self.pieces.curves()
    }

    /// The distance from the vertex to each end.
    pub fn leg(&self) -> f64 {
        self.leg
    }

    /// The distance from the vertex to the middle.
    pub fn deviation(&self) -> f64 {
        self.deviation
    }

    /// The exact length.
    pub fn length(&self) -> f64 {
        self.curves().iter().map(PlanarCurve::length).sum()
    }

    /// The greatest magnitude of the curvature. It lies at the middle only if there is one peak.
    pub fn peak_curvature(&self) -> f64 {
        self.pieces.peak_curvature()
    }

    /// The point at distance `s` from the start, clamped to the ends.
    pub fn point_at(&self, s: f64) -> DVec2 {
        self.at(s, PlanarCurve::point)
    }

    /// The signed curvature at distance `s` from the start, clamped to the ends.
    pub fn curvature_at(&self, s: f64) -> f64 {
        self.at(s, PlanarCurve::curvature)
    }

    /// The circle of curvature at the middle; `None` if the corner is straight.
    pub fn middle_circle(&self) -> Option<Circle> {
        Curvature::new(&self.curves()[0]).circle(self.pieces.middle())
    }

    /// The greatest distance from the circle that touches the legs at the same two points.
    pub fn distance_from_arc(&self) -> f64 {
        // The circle is κ |p|² − 2 n·p = 0, a form that stays accurate as it becomes a line.
        let curve = &self.curves()[0];
        let (normal, curvature) = (curve.tangent(0.0).perp(), self.turn.sin / self.turn.cos);
        let offsets = curve.hodograph().antiderivative().map(|p| p / self.leg);
        let power = &offsets.product(&offsets, |p, q| curvature * p.dot(q))
            - &offsets.map(|p| 2.0 * normal.dot(p));
        let distance = |&t: &f64| {
            let power = power.evaluate(t);
            power.abs() / (1.0 + (1.0 + curvature * power).max(0.0).sqrt())
        };
        let farthest = power.derivative().roots();
        farthest.iter().chain(&[self.pieces.middle()]).map(distance).fold(0.0, f64::max) * self.leg
    }

    fn at<T>(&self, s: f64, query: impl Fn(&PlanarCurve, f64) -> T) -> T {
        match self.curves() {
            [first, second] if s > first.length() => {
                query(second, second.parameter_at(s - first.length()))
            }
            curves => query(&curves[0], curves[0].parameter_at(s)),
        }
    }
}
