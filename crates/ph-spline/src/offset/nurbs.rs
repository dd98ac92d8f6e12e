//! An offset's exact NURBS form.

use ph_bezier::{Bernstein, RationalBezier};

use super::PathOffset;
use crate::bspline::knots::KnotVector;
use crate::{Coefficient, Complex64, DVec2, DVec3, Error, Nurbs, Preimage};

/// How often a piece may be halved to make its weights positive.
const MAX_HALVINGS: usize = 40;

/// A rational piece in homogeneous coordinates `(w x, w y, w)`.
struct Part {
    polynomial: Bernstein<DVec3>,
    span: f64,
    /// The number of derivatives that it shares with the part before.
    smoothness: usize,
}

impl PathOffset<'_> {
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
        assemble(&self.parts(), self.path.start())
    }

    /// Like [`to_nurbs`](Self::to_nurbs), with knots added if that is needed to make every weight positive.
    ///
    /// # Errors
    ///
    /// If the weights are beyond the range of `f64`.
    pub fn to_positive_nurbs(&self) -> Result<Nurbs<DVec2>, Error> {
        let parts = self.parts();
        if let Some(nurbs) = assemble(&parts, self.path.start())
            .ok()
            .filter(|nurbs| nurbs.weights.iter().all(|&weight| weight > 0.0))
        {
            return Ok(nurbs);
        }
        let mut halves = Vec::new();
        for part in parts {
            halve_until_positive(part.polynomial, part.span, MAX_HALVINGS, &mut halves)?;
        }
        assemble(&halves, self.path.start())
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
}

/// Rational curves that lie end to end, relative to `origin`, as one NURBS with positive weights.
/// Each takes a span of 1.
///
/// # Errors
///
/// If there are none, or the weights are beyond the range of `f64`.
pub fn join_rational(
    curves: &[RationalBezier<DVec2>],
    origin: DVec2,
) -> Result<Nurbs<DVec2>, Error> {
    let mut parts = Vec::new();
    for curve in curves {
        halve_until_positive(homogeneous(curve), 1.0, MAX_HALVINGS, &mut parts)?;
    }
    if parts.is_empty() { Err(Error::NoSegments) } else { assemble(&parts, origin) }
}

fn assemble(parts: &[Part], origin: DVec2) -> Result<Nurbs<DVec2>, Error> {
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
        .map(|(point, weight)| origin + point.truncate() / *weight)
        .collect();
    if !(scales.iter().all(|scale| (1e-100..1e100).contains(scale))
        && points.iter().all(|point| point.is_finite()))
    {
        return Err(Error::WeightsOutOfRange);
    }
    Ok(Nurbs { degree, knots: knots.values(), points, weights })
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
