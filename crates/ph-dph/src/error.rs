//! Why a double PH curve could not be built.

use ph_bezier::internal::{check_degree, check_polynomial};
use ph_bezier::{Bernstein, Coefficient};
use ph_numerics::Short;

use crate::{Family, InvalidArgument};

/// Why a double PH curve could not be built. Having no interpolant is not among the reasons.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is not finite, or is outside its range.
    #[error(transparent)]
    Argument(#[from] InvalidArgument),
    /// The curve's length or degree is out of range.
    #[error(transparent)]
    Curve(ph_bezier::Error),
    /// The curve has a cusp, and so no frame.
    #[error(transparent)]
    Frame(ph_frames::Error),
    /// The parameters lie on the set where their construction divides by zero.
    #[error("the parameters lie on the singular set {set}, where this construction has no curve")]
    Singular {
        /// The equation of that set.
        set: &'static str,
    },
    /// The curve is not a double PH curve.
    #[error("the curve is not double PH: its defect is {defect:e}, above {tolerance:e}")]
    NotDouble {
        /// Its [`defect`](crate::Factors::defect).
        defect: f64,
        /// The greatest defect allowed.
        tolerance: f64,
    },
    /// The two tangents from which a curve is built have one direction.
    #[error(
        "the end tangents are parallel (the sine of half their angle is {sine:e}); \
         DphCurve::with_parallel_ends builds such curves"
    )]
    ParallelTangents {
        /// The sine of half the angle between them, which must exceed 1e-12.
        sine: f64,
    },
    /// A proportionality polynomial is too high in degree for a curve of degree 7.
    #[error("the proportionality polynomial has degree {degree}; a septic's has at most 4")]
    NotQuartic {
        /// Its degree, which for factors is that of `h` plus twice that of `w`.
        degree: usize,
    },
    /// The length asked for is below the distance between the end points.
    #[error(
        "the length {} must be positive and at least the chord, {}",
        Short(*length),
        Short(*chord)
    )]
    TooShort {
        /// The length given.
        length: f64,
        /// The distance between the end points.
        chord: f64,
    },
    /// The family has too many or too few parameters for the conditions.
    #[error("the family {family:?} has {parameters} parameters, and these data need {needed}")]
    WrongFamily {
        /// The family given.
        family: Family,
        /// Its number of real parameters.
        parameters: usize,
        /// The number that the conditions use up.
        needed: usize,
    },
    /// Helices of class 3 cannot be given a length.
    #[error(
        "the points and frames force a helix of class 3 to have length {}; \
         EndFrames::helices takes a middle curvature instead",
        Short(*length)
    )]
    ForcedLength {
        /// That length. Where it is below the chord, there is no such helix.
        length: f64,
    },
    /// The points and frames leave the length of a helix of class 3 undefined.
    #[error("the end frames differ by no twist, so they fix no length for a helix of class 3")]
    Untwisted,
}

ph_numerics::wrap_errors!(Curve(ph_bezier), Frame(ph_frames));

/// Checks that the coefficients are finite, and few enough to multiply.
pub fn check_factor<T: Coefficient>(
    name: &'static str,
    factor: &Bernstein<T>,
) -> Result<(), Error> {
    check_degree(factor.degree())?;
    Ok(check_polynomial(name, factor)?)
}
