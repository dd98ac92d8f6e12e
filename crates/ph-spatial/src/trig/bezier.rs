//! Trigonometric curves by their control points.

use ph_bezier::{Bernstein, Bezier, Coefficient, DVec3};
use ph_numerics::{check_finite, check_tolerance};

use super::basis::combine;
use crate::recognize::invert_hodograph;
use crate::{Error, TrigBasis, TrigCurve};

/// An algebraic-trigonometric Bézier curve: six control points in the
/// [mixed basis](TrigBasis::mixed). It need not be PH. Its parameter is clamped to `[0, 1]`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TrigBezier {
    pub(super) points: [DVec3; 6],
    pub(super) basis: TrigBasis,
}

impl TrigBezier {
    /// The curve with these control points. Each shape parameter gives another curve.
    ///
    /// # Errors
    ///
    /// If a point is not finite, or unless `0 <= shape < π`.
    pub fn new(control_points: [impl Into<DVec3>; 6], shape: f64) -> Result<Self, Error> {
        let points = control_points.map(Into::into);
        // The polynomial curve's check names the offending point.
        Bezier::new(points)?;
        let curve = Self { points, basis: TrigBasis::new(shape)? };
        curve
            .hodograph()
            .into_iter()
            .try_for_each(|leg| check_finite("control polygon", leg).map(drop))?;
        Ok(curve)
    }

    /// The control points.
    pub fn control_points(&self) -> &[DVec3; 6] {
        &self.points
    }

    /// The bases, which hold the shape parameter.
    pub fn basis(&self) -> &TrigBasis {
        &self.basis
    }

    /// The point at parameter `t`.
    pub fn point(&self, t: f64) -> DVec3 {
        self.points[0] + combine(self.hodograph(), self.basis.quartic_integrals(t))
    }

    /// The first derivative at parameter `t`.
    pub fn derivative(&self, t: f64) -> DVec3 {
        combine(self.hodograph(), self.basis.quartic(t))
    }

    /// The PH curve with these control points, each to within `tolerance` times the length of the
    /// control polygon. This is the reverse engineering of Romani and Montagner (2019, section 5),
    /// by the method of [`recognize`](crate::recognize), which has no special cases.
    ///
    /// # Errors
    ///
    /// [`Error::NotPh`] with the least defect found, if all points coincide, or if `tolerance` is
    /// not in `[0, 1)`.
    pub fn recognize(&self, tolerance: f64) -> Result<TrigCurve, Error> {
        check_tolerance(tolerance)?;
        // The hodograph is a form of degree 4 in (a, b), as a quintic's is in (1 − t, t).
        let (cosine, centre) = (self.basis.cosine, (2.0 + self.basis.middle_weight()) / 6.0);
        let weighted = self.hodograph().into_iter().zip([1.0, cosine, centre, cosine, 1.0]);
        let legs = Bernstein::new(weighted.map(|(leg, weight)| leg * weight));
        // The two polygons measure a defect differently, so the nearest fit is rated again.
        let nearest = invert_hodograph(&legs, tolerance * cosine).or_else(|error| match error {
            Error::NotPh { defect, .. } if defect < 1.0 => invert_hodograph(&legs, defect),
            Error::Cusp { .. } => invert_hodograph(&legs, 1.0 - f64::EPSILON),
            other => Err(other),
        })?;
        let preimage = nearest.elevated(2);
        let [first, middle, last] = std::array::from_fn(|k| preimage.coefficients()[k]);
        let curve = TrigCurve::in_basis(DVec3::ZERO, [first, middle / cosine, last], self.basis)?;
        let polygon: f64 = self.points.windows(2).map(|leg| (leg[1] - leg[0]).magnitude()).sum();
        let pairs = curve.control_points().into_iter().zip(self.points);
        let misses = pairs.map(|(found, given)| (found - (given - self.points[0])).magnitude());
        let defect = misses.fold(0.0, f64::max) / polygon;
        if defect > tolerance {
            return Err(Error::NotPh { defect, tolerance });
        }
        TrigCurve::in_basis(self.points[0], *curve.preimage(), self.basis)
    }

    /// The derivative in the quartic basis.
    fn hodograph(&self) -> [DVec3; 5] {
        std::array::from_fn(|k| (self.points[k + 1] - self.points[k]) / self.basis.totals[k])
    }
}
