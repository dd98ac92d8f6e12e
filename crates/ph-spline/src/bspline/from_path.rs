//! The pre-image of a whole path as one B-spline.

use ph_bezier::Bernstein;
use ph_bezier::internal::bernstein;

use super::knots::{KnotVector, breaks};
use crate::{BSpline, Error, PhPath, Preimage};

/// Derivatives agree if they differ by less than this share of the pre-image. Rounding alone leaves
/// about 1e-13 in the third.
const AGREEMENT: f64 = 1e-11;

pub fn preimage_of<P: Preimage>(path: &PhPath<P>) -> Result<BSpline<P>, Error> {
    let (degree, spans) = (path.degree() / 2, path.spans());
    let mut pieces: Vec<Bernstein<P>> = Vec::with_capacity(spans.len());
    for (curve, span) in path.segments().zip(spans) {
        let piece = curve.preimage_polynomial().map(|z| z / span.sqrt());
        // Each segment has a gauge of its own, which must go on from the last.
        let arriving = pieces.last().map(|last| last.evaluate(1.0));
        let gauge = arriving.map_or(P::ONE, |z| piece.coefficients()[0].gauge_towards(z));
        pieces.push(piece.map(|z| z * gauge).elevated(degree));
    }

    // A smooth curve can still have a rough pre-image, where its twist jumps.
    let repeats = |join: usize| {
        let unit = spans[join - 1].min(spans[join]);
        let derivative = |segment: usize, order: usize, t: f64| {
            bernstein::derivative(pieces[segment].coefficients(), order, t)
                * (unit / spans[segment]).powi(order as i32)
        };
        let size = pieces[join - 1].max_magnitude().max(pieces[join].max_magnitude());
        let agrees = |&order: &usize| {
            let jump = derivative(join - 1, order, 1.0) - derivative(join, order, 0.0);
            jump.magnitude() <= AGREEMENT * size
        };
        let declared = path.continuity(join).map_or(0, |join| join.parametric_order().into());
        degree + 1 - (0..degree.min(declared)).take_while(agrees).count()
    };
    let knots = KnotVector::new(degree, breaks(spans), repeats);
    BSpline::new(degree, knots.values(), knots.coefficients(|span| pieces[span].clone().into()))
}
