//! The exact offset of a planar path.

use std::f64::consts::PI;

use ph_bezier::{Bernstein, RationalBezier};
use ph_planar::Offset;

use crate::bspline::knots::KnotVector;
use crate::{
    Coefficient, Complex64, DVec2, DVec3, Error, Nurbs, PlanarCurve, PlanarPath, Preimage,
};

/// How often a piece may be halved to make its weights positive.
const MAX_HALVINGS: usize = 40;

/// The curve at a constant distance from a planar path, as a cutter's centre follows it.
///
/// It is exact, and it is not trimmed. Where the distance exceeds the radius of curvature it runs
/// backwards between two [`cusps`](Self::cusps). At a sharp corner an arc about the vertex closes
/// the gap; on the inside of the corner that arc runs backwards too.
///
/// ```
/// let outline = ph_spline::interpolate_closed(&[[2.0, 0.0], [0.0, 1.5], [-2.0, 0.0], [0.0, -1.5]])?;
/// let outside = outline.offset(-0.25)?;
/// assert!(outside.cusps().is_empty());
/// assert!((outside.length() - outline.length() - 0.25 * std::f64::consts::TAU).abs() < 1e-13);
/// let for_cad = outside.to_nurbs()?;
/// # Ok::<(), ph_spline::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PathOffset<'a> {
    path: &'a PlanarPath,
    distance: f64,
    /// The offset of each segment, moved so that the path starts at the origin.
    segments: Vec<Offset>,
}

impl PlanarPath {
    /// The offset at `distance` to the left of the direction of travel; negative is to the right.
    ///
    /// # Errors
    ///
    /// If `distance` is not finite, or a segment has a loop so small that it is lost in rounding.
    pub fn offset(&self, distance: f64) -> Result<PathOffset<'_>, Error> {
        let offset = |curve: PlanarCurve| {
            Offset::new(
                &PlanarCurve::new_unchecked(curve.start() - self.start(), curve.preimage()),
                distance,
            )
        };
        Ok(PathOffset {
            path: self,
            distance,
            segments: self.segments().map(offset).collect::<Result<_, _>>()?,
        })
    }
}

/// A rational piece in homogeneous coordinates `(w x, w y, w)`.
struct Part {
    polynomial: Bernstein<DVec3>,
    span: f64,
    /// The number of derivatives that it shares with the part before.
    smoothness: usize,
}

impl PathOffset<'_> {
    /// The signed distance from the path, positive to the left.
    pub fn distance(&self) -> f64 {
        self.distance
    }

    /// The point beside distance `s` along the path.
    pub fn point_at(&self, s: f64) -> DVec2 {
        let sample = self.path.sample_at(s);
        sample.position + sample.tangent.perp() * self.distance
    }

    /// The exact length, in which parts that run backwards count as positive too.
    pub fn length(&self) -> f64 {
        let arcs = (0..self.segments.len())
            .filter_map(|index| self.turn_after(index))
            .map(|turn| (turn * self.distance).abs());
        self.segments.iter().map(Offset::length).chain(arcs).sum()
    }

    /// The distances along the path, in order, beside which the offset turns back on itself. The
    /// inside of a sharp corner is listed once. A regular offset has none.
    pub fn cusps(&self) -> Vec<f64> {
        let (path, mut cusps) = (self.path, Vec::new());
        let forwards = |index: usize, t: f64| self.distance * path.view(index).curvature(t) < 1.0;
        for (index, offset) in self.segments.iter().enumerate() {
            cusps.extend(
                offset
                    .cusps()
                    .into_iter()
                    .map(|t| path.distance_to(crate::Location { segment: index, t })),
            );
            let next = (index + 1) % self.segments.len();
            if path.continuity(next).is_some() {
                let arc = self.turn_after(index).map(|turn| turn * self.distance < 0.0);
                if forwards(index, 1.0) != forwards(next, 0.0)
                    || arc.is_some_and(|arc| arc != forwards(next, 0.0))
                {
                    cusps.push(path.distances()[next]);
                }
            }
        }
        cusps.sort_by(f64::total_cmp);
        cusps.dedup_by(|a, b| *a - *b <= 1e-12 * path.length());
        cusps
    }

    /// The offset as NURBS in the path's own parameter, of twice its degree less one.
    ///
    /// The arc at a sharp corner takes a span of its own, and later parameters move up by that
    /// much. Where the path's speed varies widely a weight can be negative; for a program that
    /// refuses that, see [`to_positive_nurbs`](Self::to_positive_nurbs).
    ///
    /// # Errors
    ///
    /// If the weights are beyond the range of `f64`.
    pub fn to_nurbs(&self) -> Result<Nurbs<DVec2>, Error> {
        self.assemble(&self.parts())
    }

    /// Like [`to_nurbs`](Self::to_nurbs), with knots added if that is needed to make every weight positive.
    ///
    /// # Errors
    ///
    /// If the weights are beyond the range of `f64`.
    pub fn to_positive_nurbs(&self) -> Result<Nurbs<DVec2>, Error> {
        let parts = self.parts();
        if let Some(nurbs) = self
            .assemble(&parts)
            .ok()
            .filter(|nurbs| nurbs.weights.iter().all(|&weight| weight > 0.0))
        {
            return Ok(nurbs);
        }
        let mut halves = Vec::new();
        for part in parts {
            halve_until_positive(part.polynomial, part.span, MAX_HALVINGS, &mut halves)?;
        }
        self.assemble(&halves)
    }

    /// The angle of the sharp corner at the end of a segment. A reversal is taken to turn away from
    /// the offset, so that the arc goes round its tip.
    fn turn_after(&self, index: usize) -> Option<f64> {
        let next = (index + 1) % self.segments.len();
        self.path.continuity(next).filter(|join| join.is_corner() && self.distance != 0.0)?;
        let (before, after) =
            (self.path.view(index).tangent(1.0), self.path.view(next).tangent(0.0));
        let turn = before.perp_dot(after).atan2(before.dot(after));
        (turn.abs() > 1e-12).then_some(if turn.abs() > PI - 1e-12 {
            -PI.copysign(self.distance)
        } else {
            turn
        })
    }

    fn parts(&self) -> Vec<Part> {
        let (mut parts, mut previous_is_whole) = (Vec::new(), false);
        for (index, offset) in self.segments.iter().enumerate() {
            let (rational, curve, span) =
                (offset.to_rational(), offset.curve(), self.path.spans()[index]);
            // A factor cancelled from one side breaks the continuity of the weights' derivatives.
            let is_whole = rational.degree() == 2 * curve.degree() - 1;
            let order = self
                .path
                .continuity(index)
                .filter(|_| is_whole && previous_is_whole)
                .map_or(0, |join| join.parametric_order());
            parts.push(Part {
                polynomial: homogeneous(&rational),
                span,
                smoothness: order.saturating_sub(1).into(),
            });
            previous_is_whole = is_whole;

            if let Some(turn) = self.turn_after(index) {
                let first = Complex64::root(curve.tangent(1.0));
                let (root, vertex) =
                    (Bernstein::new([first, first * Complex64::cis(0.5 * turn)]), curve.end());
                let point = |a: Complex64, b: Complex64| {
                    (vertex * a.dot(b) + a.star(b).perp() * self.distance).extend(a.dot(b))
                };
                let span = span * ((turn * self.distance).abs() / curve.length()).clamp(1e-3, 1e3);
                parts.push(Part {
                    polynomial: root.product(&root, point).elevated(3),
                    span,
                    smoothness: 0,
                });
            }
        }
        parts
    }

    fn assemble(&self, parts: &[Part]) -> Result<Nurbs<DVec2>, Error> {
        // Scaling a part changes nothing, and lets neighbours share the weight at their join.
        let scales: Vec<f64> = (parts.iter())
            .scan(1.0, |weight, part| {
                let scale = *weight / part.polynomial.evaluate(0.0).z;
                *weight = scale * part.polynomial.evaluate(1.0).z;
                Some(scale)
            })
            .collect();
        let degree = parts.iter().map(|part| part.polynomial.degree()).fold(1, usize::max);
        let spans: Vec<f64> = parts.iter().map(|part| part.span).collect();
        let knots = KnotVector::from_spans(degree, &spans, |index| parts[index].smoothness);
        let net = knots.coefficients(|index| (&parts[index].polynomial * scales[index]).into());

        // A weight of zero puts its point at infinity; one that is zero to rounding serves as well.
        let floor = 1e-20 * scales.iter().fold(1.0, |least: f64, scale| least.min(scale.abs()));
        let weights: Vec<f64> =
            net.iter().map(|point| if point.z == 0.0 { floor } else { point.z }).collect();
        let points: Vec<DVec2> = net
            .iter()
            .zip(&weights)
            .map(|(point, weight)| self.path.start() + point.truncate() / *weight)
            .collect();
        if !(scales.iter().all(|scale| (1e-100..1e100).contains(scale))
            && points.iter().all(|point| point.is_finite()))
        {
            return Err(Error::WeightsOutOfRange);
        }
        Ok(Nurbs { degree, knots: knots.values(), points, weights })
    }
}

/// The curve's coefficients, scaled so that its first weight is 1.
fn homogeneous(curve: &RationalBezier<DVec2>) -> Bernstein<DVec3> {
    let first = curve.denominator().evaluate(0.0);
    curve.numerator().zip_with(curve.denominator(), |point, weight| point.extend(weight) / first)
}

fn halve_until_positive(
    polynomial: Bernstein<DVec3>,
    span: f64,
    depth: usize,
    parts: &mut Vec<Part>,
) -> Result<(), Error> {
    if polynomial.coefficients().iter().all(|point| point.z > 0.0) {
        parts.push(Part { polynomial, span, smoothness: 0 });
        return Ok(());
    }
    let depth = depth.checked_sub(1).ok_or(Error::WeightsOutOfRange)?;
    polynomial
        .split(0.5)
        .into_iter()
        .try_for_each(|half| halve_until_positive(half, 0.5 * span, depth, parts))
}
