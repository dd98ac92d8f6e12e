//! A pre-image in terms of its first and last coefficients.

use ph_bezier::{Coefficient, Complex64, Quaternion, SpatialCurve};
use ph_spatial::internal::wedge;

use crate::Error;
use crate::error::nonzero;

/// The sine of half the angle between two tangents that count as parallel.
const PARALLEL: f64 = 1e-12;

/// The weights in `A = A₀ first + Aₙ last`, which multiply from the right.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct OuterWeights {
    /// The weight of the pre-image's first coefficient.
    pub first: Complex64,
    /// The weight of its last.
    pub last: Complex64,
}

/// The weights that give each inner coefficient of a pre-image from the outer two (Giannelli 2010,
/// eqs. 5.2.7, 5.2.12, 5.2.15 and 5.2.19).
///
/// They are real for a [general helix](crate::TangentCircle::general_helix). For degree 7 they are
/// the columns of [`Parameters::matrix`](crate::Parameters::matrix).
///
/// # Errors
///
/// If the end tangents are parallel, as they are for a line, or the curve stops at an end.
pub fn outer_weights(curve: &SpatialCurve) -> Result<Vec<OuterWeights>, Error> {
    let preimage = curve.preimage();
    let (first, last) = (preimage[0], preimage[preimage.len() - 1]);
    let inverse = unit_wedge(first, last)?.inv();
    let [first_size, last_size] = [first, last].map(Coefficient::magnitude);
    let weights = |&inner: &Quaternion| {
        let checked = |weight| ph_bezier::internal::check_finite("ratio of coefficients", weight);
        Ok(OuterWeights {
            first: checked(wedge(inner, last / last_size) * inverse / first_size)?,
            last: checked(wedge(first / first_size, inner) * inverse / last_size)?,
        })
    };
    preimage[1..preimage.len() - 1].iter().map(weights).collect()
}

/// The wedge of two quaternions scaled to norm one, which must be independent over the complex
/// numbers. Its norm is the sine of half the angle between their squares.
pub fn unit_wedge(first: Quaternion, last: Quaternion) -> Result<Complex64, Error> {
    let unit = |name, value: Quaternion| nonzero(name, value)?.unit().ok_or(Error::Zero { name });
    let wedge = wedge(unit("first coefficient", first)?, unit("last coefficient", last)?);
    let sine = wedge.magnitude();
    if sine > PARALLEL { Ok(wedge) } else { Err(Error::ParallelTangents { sine }) }
}

/// `1 / z`, without squaring the norm.
#[inline]
pub fn reciprocal(z: Complex64) -> Complex64 {
    let inverse_norm = z.magnitude().recip();
    z.conj() * inverse_norm * inverse_norm
}
