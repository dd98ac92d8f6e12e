//! The ordinary C2 cubic spline, whose derivative seeds the PH one.
//!
//! A quadratic spline on `n` spans has `n + 2` coefficients, and coefficient `k + 1` belongs to the
//! middle of span `k`. On a closed path the two outer ones repeat those at the other end.

use ph_bezier::internal::BandedSolver;

use super::Ends;
use crate::{Coefficient, Vector};

/// How one span's Bernstein coefficients come from three B-spline coefficients of a quadratic.
#[derive(Clone, Copy, Debug)]
pub struct Blend {
    /// The share of the first B-spline coefficient in the first Bernstein one.
    pub before: f64,
    /// The share of the last in the last.
    pub after: f64,
}

impl Blend {
    #[inline(always)]
    pub fn apply<T: Coefficient>(self, spline: &[T]) -> [T; 3] {
        let middle = spline[1];
        [
            middle + (spline[0] - middle) * self.before,
            middle,
            middle + (spline[2] - middle) * self.after,
        ]
    }
}

/// The blends of all spans, kept as one number for each knot.
pub struct Blends(Vec<f64>);

impl Blends {
    pub fn new<V>(spans: &[f64], ends: Ends<V>) -> Self {
        let (first, last) = match ends {
            Ends::Open { .. } => (1.0, 0.0),
            Ends::Closed => {
                let seam = spans[0] / (spans[0] + spans[spans.len() - 1]);
                (seam, seam)
            }
        };
        let mut shares = Vec::with_capacity(spans.len() + 1);
        shares.push(first);
        shares.extend(spans.windows(2).map(|pair| pair[1] / (pair[0] + pair[1])));
        shares.push(last);
        Self(shares)
    }

    #[inline(always)]
    pub fn get(&self, span: usize) -> Blend {
        Blend { before: self.0[span], after: 1.0 - self.0[span + 1] }
    }
}

/// The outer coefficient at an open end, in terms of the two next to it.
#[derive(Clone, Copy)]
struct EndRule<V> {
    nearest: f64,
    second: f64,
    constant: V,
}

impl<V: Vector> EndRule<V> {
    fn clamped(derivative: V) -> Self {
        Self { nearest: 0.0, second: 0.0, constant: derivative }
    }

    /// Not-a-knot, fading to a natural end where a long end span would overshoot.
    ///
    /// With `r` the ratio of the end span to the next and `M` the second derivatives, this is
    /// `M₀ = w (M₁ + r (M₁ − M₂))` with `w = min(1, (2/r)³)`. The equation of the second span,
    /// whose mean derivative is `inner_slope`, eliminates `M₂`. Without one, `M₀ = w M₁`.
    fn free(ratio: f64, inner_slope: Option<V>) -> Self {
        let weight = (2.0 / ratio).powi(3).min(1.0);
        let bend = weight * ratio / (1.0 + ratio);
        let jerk = inner_slope.map_or(0.0, |_| 3.0 * weight * ratio * ratio);
        Self {
            nearest: 1.0 + bend,
            second: -bend - jerk,
            constant: inner_slope.unwrap_or_default() * jerk,
        }
    }

    /// The outer coefficient. Not-a-knot can slow the end almost to a stop, and so bend it into a
    /// hook; a free end slower than 85% of its span's mean `slope` is eased towards a natural one.
    fn apply(self, nearest: V, second: V, slope: V) -> V {
        let outer = nearest * self.nearest + second * self.second + self.constant;
        let slowness = (0.85 - outer.magnitude() / slope.magnitude()) / 0.35;
        if self.nearest == 0.0 {
            outer
        } else {
            outer + (nearest - outer) * slowness.clamp(0.0, 1.0)
        }
    }
}

/// The B-spline coefficients of the derivative of the cubic spline whose mean derivative on span
/// `k` is `slopes[k]`.
pub fn derivative<V: Vector>(
    spans: &[f64],
    slopes: &[V],
    blends: &Blends,
    ends: Ends<V>,
) -> Vec<V> {
    let count = spans.len();
    let equation = |span: usize, row: &mut [f64]| {
        let Blend { before, after } = blends.get(span);
        row.copy_from_slice(&[before, 3.0 - before - after, after]);
        slopes[span] * 3.0
    };
    let mut solver = BandedSolver::<f64, V>::default();
    let Ends::Open { start, end } = ends else {
        let mut spline = vec![V::ZERO; count + 2];
        solver
            .solve_cyclic(count, &mut [0.0; 3], &mut [0.0; 5], equation, |k, x| spline[k + 1] = x);
        (spline[0], spline[count + 1]) = (spline[count], spline[1]);
        return spline;
    };
    if let [slope] = *slopes {
        // A free end makes the single span a parabola, and two make it straight.
        let start = start.or(end.map(|end| slope * 2.0 - end)).unwrap_or(slope);
        let end = end.unwrap_or(slope * 2.0 - start);
        return vec![start, slope * 3.0 - start - end, end];
    }

    let rule = |tangent: Option<V>, outer: usize, inner: usize| {
        let free =
            || EndRule::free(spans[outer] / spans[inner], (count > 2).then(|| slopes[inner]));
        tangent.map_or_else(free, EndRule::clamped)
    };
    let (start, end) = (rule(start, 0, 1), rule(end, count - 1, count - 2));
    let inner = solver.solve(count, &mut [0.0; 3], |span, row| {
        let value = equation(span, row);
        let (rule, inward) = match span {
            0 => (start, 2),
            _ if span + 1 == count => (end, 0),
            _ => return value,
        };
        row[1] += rule.nearest;
        row[inward] += rule.second;
        value - rule.constant
    });
    let mut spline = Vec::with_capacity(count + 2);
    spline.push(start.apply(inner[0], inner[1], slopes[0]));
    spline.extend_from_slice(inner);
    spline.push(end.apply(inner[count - 1], inner[count - 2], slopes[count - 1]));
    spline
}
