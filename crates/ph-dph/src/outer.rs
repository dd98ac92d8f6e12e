//! A pre-image in terms of its first and last coefficients.

use ph_bezier::{Coefficient, Complex64, Quaternion, SpatialCurve};
use ph_numerics::check_direction;
use ph_spatial::internal::wedge;

use crate::Bernstein;
use crate::Error;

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
        let checked = |weight| ph_numerics::check_finite("ratio of coefficients", weight);
        Ok(OuterWeights {
            first: checked(wedge(inner, last / last_size) * inverse / first_size)?,
            last: checked(wedge(first / first_size, inner) * inverse / last_size)?,
        })
    };
    preimage[1..preimage.len() - 1].iter().map(weights).collect()
}

/// The polynomials `r₀` and `r₃` with `A = A₀ (1 − t) r₀ + Aₙ t r₃` (Knez and Praprotnik 2026, eqs. 45
/// and 46). For a curve of degree 7 they are quadratics.
///
/// ```
/// use ph_dph::{Quaternion as Q, SpatialCurve, outer_polynomials};
///
/// let curve = SpatialCurve::new([0.0; 3], [Q::ONE, Q::I + Q::K, Q::J * 2.0 - Q::ONE, Q::J + Q::I])?;
/// let [first, last] = outer_polynomials(&curve)?.map(|r| Q::from(r.evaluate(0.3)));
/// let miss = Q::ONE * first * 0.7 + (Q::J + Q::I) * last * 0.3 - curve.preimage_polynomial().evaluate(0.3);
/// assert!(miss.dot(miss) < 1e-28);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// As for [`outer_weights`].
pub fn outer_polynomials(curve: &SpatialCurve) -> Result<[Bernstein<Complex64>; 2], Error> {
    let weights = outer_weights(curve)?;
    let degree = weights.len() + 1;
    let raised = |weight: Complex64, share: usize| weight * (degree as f64 / share as f64);
    let first = weights.iter().zip((1..degree).rev()).map(|(w, share)| raised(w.first, share));
    let last = weights.iter().zip(1..).map(|(w, share)| raised(w.last, share));
    Ok([
        Bernstein::new([Complex64::ONE].into_iter().chain(first)),
        Bernstein::new(last.chain([Complex64::ONE])),
    ])
}

/// The wedge of two quaternions scaled to norm one, which must be independent over the complex
/// numbers. Its norm is the sine of half the angle between their squares.
pub fn unit_wedge(first: Quaternion, last: Quaternion) -> Result<Complex64, Error> {
    let wedge = wedge(
        check_direction("first coefficient", first)?,
        check_direction("last coefficient", last)?,
    );
    let sine = wedge.magnitude();
    if sine > PARALLEL { Ok(wedge) } else { Err(Error::ParallelTangents { sine }) }
}

/// `1 / z`, without squaring the norm.
#[inline]
pub fn reciprocal(z: Complex64) -> Complex64 {
    let inverse_norm = z.magnitude().recip();
    z.conj() * inverse_norm * inverse_norm
}
