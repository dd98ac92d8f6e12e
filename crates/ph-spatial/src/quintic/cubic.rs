//! Whether the ordinary cubic through Hermite data is a PH curve.

use ph_bezier::{Coefficient, Complex64, Preimage, Quaternion, SpatialCurve};
use ph_numerics::check_tolerance;

use crate::family::Family;
use crate::{BasisIntegrals, Error, SpatialHermite};

/// The two conditions for the ordinary cubic to be PH, each zero when it holds.
///
/// With `w` three times the middle leg of its control polygon, they ask that `w` lie on an ellipse
/// in the plane midway between the end tangents (Farouki et al. 2008, proposition 4).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CubicResiduals {
    /// `w` dotted with the start tangent less the end tangent (eq. 33), in units of length.
    pub off_plane: f64,
    /// The squared radius of `w` in units of the ellipse, less one (eq. 34).
    pub off_ellipse: f64,
}

impl SpatialHermite {
    /// The PH cubic that meets the data, which exists only if the ordinary cubic is PH.
    ///
    /// It has the start point and both derivatives exactly. Its end may miss by `tolerance` times
    /// the length of the ordinary cubic's control polygon.
    ///
    /// # Errors
    ///
    /// [`Error::NotPh`] with the size of that miss, or if `tolerance` is not in `[0, 1)`.
    pub fn cubic(&self, tolerance: f64) -> Result<SpatialCurve, Error> {
        check_tolerance(tolerance)?;
        let family = Family::new(self.standard(), BasisIntegrals::POLYNOMIAL);
        let Family { data, first, last, .. } = family;
        let middle = family.cubic_middle();
        // On a thin ellipse only the coordinate along its long axis can be trusted.
        let long_axis = first.star(last);
        let cosine = (middle.dot(long_axis) / long_axis.length_squared()).clamp(-1.0, 1.0);
        let sine =
            (1.0 - cosine * cosine).sqrt().copysign(middle.dot(first.star(last * Quaternion::I)));
        let turns = [Some(Complex64::new(cosine, sine)), family.cubic_coordinates()];
        let miss = |last: &Quaternion| (first.star(*last) - middle).magnitude();
        let last = (turns.into_iter().flatten().filter_map(Coefficient::unit))
            .map(|turn| last * Quaternion::from(turn))
            .min_by(|a, b| miss(a).total_cmp(&miss(b)))
            .unwrap_or(last);
        let legs = [data.start_derivative, middle, data.end_derivative];
        let defect = miss(&last) / legs.iter().map(|leg| leg.magnitude()).sum::<f64>();
        if defect > tolerance {
            return Err(Error::NotPh { defect, tolerance });
        }
        data.position.curve(data.start, [first, last])
    }

    /// How the data fail the two conditions for a PH cubic; `None` for equal end tangents, where
    /// the conditions do not apply. [`cubic`](Self::cubic) decides every case.
    pub fn cubic_residuals(&self) -> Option<CubicResiduals> {
        let family = Family::new(self.standard(), BasisIntegrals::POLYNOMIAL);
        let turn = family.data.start_derivative.unit()? - family.data.end_derivative.unit()?;
        Some(CubicResiduals {
            off_plane: family.cubic_middle().dot(turn) * family.data.position.size,
            off_ellipse: family.cubic_coordinates()?.norm_sqr() - 1.0,
        })
    }
}
