//! The exact rational form of a swept surface.

use ph_bezier::internal::bernstein::evaluate_with;
use ph_bezier::{Preimage, Vector};
use ph_numerics::clamp_parameter;

use super::{Profile, SweptSurface};
use crate::{Bernstein, DVec2, DVec3, PhCurve, Quaternion, RationalFrame, RationalMinimalTwist};

/// A rational Bézier patch on the unit square, with `t` along a curve and `u` around a profile.
///
/// It is held in homogeneous form, since a weight can be zero or negative although the denominator
/// never vanishes.
#[derive(Clone, Debug, PartialEq)]
pub struct RationalPatch {
    /// For each control point of the profile, a polynomial in `t`: the weight, then the point times it.
    rails: Vec<Bernstein<Quaternion>>,
}

/// A control point of a [`RationalPatch`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct WeightedPoint {
    /// The point times its weight.
    pub weighted: DVec3,
    /// The weight.
    pub weight: f64,
}

/// The control point with these parts.
pub fn weighted_point(weighted: DVec3, weight: f64) -> WeightedPoint {
    WeightedPoint { weighted, weight }
}

impl RationalPatch {
    /// The degree in `t`.
    pub fn degree_along(&self) -> usize {
        self.rails[0].degree()
    }

    /// The degree in `u`.
    pub fn degree_around(&self) -> usize {
        self.rails.len() - 1
    }

    /// The control points: a row for each index in `t`, with an entry for each index in `u`.
    pub fn control_net(&self) -> Vec<Vec<WeightedPoint>> {
        let row = |index: usize| {
            let entries = self.rails.iter().map(|rail| rail.coefficients()[index]);
            entries.map(|c| WeightedPoint { weighted: c.vector(), weight: c.w }).collect()
        };
        (0..=self.degree_along()).map(row).collect()
    }

    /// The point at `(t, u)`, which are clamped to `[0, 1]`.
    pub fn point(&self, t: f64, u: f64) -> DVec3 {
        let (t, u) = (clamp_parameter(t), clamp_parameter(u));
        let sum = evaluate_with(self.degree_around(), u, |k| self.rails[k].evaluate(t));
        sum.vector() / sum.w
    }
}

impl<P: Preimage> SweptSurface<'_, PhCurve<P>, RationalFrame> {
    /// The exact surface, as one patch for each arc of the profile.
    pub fn patches(&self) -> Vec<RationalPatch> {
        patches(&positions(self.spine), self.frame, &self.profile)
    }
}

impl<P: Preimage> SweptSurface<'_, PhCurve<P>, RationalMinimalTwist> {
    /// The exact surface: for each piece of the frame in turn, one patch for each arc of the profile.
    pub fn patches(&self) -> Vec<RationalPatch> {
        let spine = positions(self.spine);
        let strips = self.frame.pieces().iter().map(|piece| {
            let part = spine.between(piece.start(), piece.end());
            patches(&part, piece.rational_frame(), &self.profile)
        });
        strips.flatten().collect()
    }
}

fn positions<P: Preimage>(curve: &PhCurve<P>) -> Bernstein<DVec3> {
    curve.to_bezier().polynomial().map(Vector::to_spatial)
}

fn patches(
    spine: &Bernstein<DVec3>,
    frame: &RationalFrame,
    profile: &Profile,
) -> Vec<RationalPatch> {
    let (normal, binormal) = (frame.normal_curve(), frame.binormal_curve());
    let centre =
        spine.product(normal.denominator(), |point, w| Quaternion::from_parts(w, point * w));
    let rail = |(&weighted, &weight): (&DVec2, &f64)| {
        let offset = &(normal.numerator() * weighted.x) + &(binormal.numerator() * weighted.y);
        centre.zip_with(&offset, |centre, offset| {
            centre * weight + Quaternion::from_parts(0.0, offset)
        })
    };
    let arcs = profile.arcs().iter().map(|arc| {
        let corners = arc.numerator().coefficients().iter().zip(arc.denominator().coefficients());
        RationalPatch { rails: corners.map(rail).collect() }
    });
    arcs.collect()
}
