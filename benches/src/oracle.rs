//! The right answers, by adaptive quadrature of a curve's Bézier form.
//!
//! Nothing here knows that a curve is PH, so both sides are judged by the same code.

use kurbo::CubicBez;
use ph_bezier::{Bernstein, Bezier, DVec2, PhCurve, Preimage, Vector};
use ph_numerics::integrate;

pub struct Oracle<V> {
    curve: Bezier<V>,
    hodograph: Bernstein<V>,
}

impl Oracle<DVec2> {
    pub fn of_cubic(cubic: &CubicBez) -> Self {
        let points = [cubic.p0, cubic.p1, cubic.p2, cubic.p3].map(|point| [point.x, point.y]);
        Self::new(Bezier::new(points).expect("the control points are finite"))
    }
}

impl<V: Vector> Oracle<V> {
    pub fn of_ph<P: Preimage<Vector = V>>(curve: &PhCurve<P>) -> Self {
        Self::new(curve.to_bezier())
    }

    fn new(curve: Bezier<V>) -> Self {
        Self { hodograph: curve.polynomial().derivative(), curve }
    }

    fn speed(&self, t: f64) -> f64 {
        self.hodograph.evaluate(t).magnitude()
    }

    pub fn length_between(&self, start: f64, end: f64) -> f64 {
        integrate(|t| self.speed(t), start, end, 1e-16, 1e-14).value
    }

    pub fn length(&self) -> f64 {
        self.length_between(0.0, 1.0)
    }

    /// The parameter at `distance` past `from`, by Newton's method inside a shrinking bracket.
    fn advance(&self, from: f64, distance: f64) -> f64 {
        let (mut low, mut high, mut t) = (from, 1.0, from);
        for _ in 0..100 {
            let excess = self.length_between(from, t) - distance;
            if excess.abs() < 1e-15 {
                break;
            }
            *(if excess < 0.0 { &mut low } else { &mut high }) = t;
            let newton = t - excess / self.speed(t);
            t = if (low..=high).contains(&newton) { newton } else { 0.5 * (low + high) };
        }
        t
    }
}

/// The greatest distance from `points` to their true places, evenly along a chain of curves.
pub fn spacing_error<V: Vector>(chain: &[Oracle<V>], points: &[V]) -> f64 {
    let lengths: Vec<f64> = chain.iter().map(Oracle::length).collect();
    let step = lengths.iter().sum::<f64>() / (points.len() - 1) as f64;
    // The last point found, and the distances to it and to the start of its segment.
    let (mut segment, mut t, mut reached, mut start) = (0, 0.0, 0.0, 0.0);
    greatest(points.iter().enumerate().map(|(index, &point)| {
        let s = index as f64 * step;
        while segment + 1 < chain.len() && s > start + lengths[segment] {
            start += lengths[segment];
            (segment, t, reached) = (segment + 1, 0.0, start);
        }
        (t, reached) = (chain[segment].advance(t, s - reached), s);
        (point - chain[segment].curve.point(t)).magnitude()
    }))
}

/// The greatest absolute value. Unlike `f64::max` it keeps a NaN, and no values at all give NaN.
pub fn greatest(errors: impl IntoIterator<Item = f64>) -> f64 {
    errors.into_iter().map(f64::abs).max_by(f64::total_cmp).unwrap_or(f64::NAN)
}
