//! Why a double PH curve could not be built.

use ph_bezier::internal::check_finite;
use ph_bezier::{Bernstein, Coefficient, MAX_DEGREE};

use crate::Family;

/// Why a double PH curve could not be built. Having no interpolant is not among the reasons.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A value is not finite, or the curve's length or degree is out of range.
    #[error(transparent)]
    Curve(#[from] ph_bezier::Error),
    /// The curve has a cusp, and so no frame.
    #[error(transparent)]
    Frame(#[from] ph_frames::Error),
    /// An argument is zero.
    #[error("the {name} must not be zero")]
    Zero {
        /// Which argument.
        name: &'static str,
    },
    /// A number lies outside its range.
    #[error("the {name} is {value}; it must be {range}")]
    OutOfRange {
        /// Which argument.
        name: &'static str,
        /// The value given.
        value: f64,
        /// The values allowed.
        range: &'static str,
    },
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
    #[error("the length {length} must be positive and at least the chord, {chord}")]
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
        "the points and frames force a helix of class 3 to have length {length}; \
         EndFrames::helices takes a middle curvature instead"
    )]
    ForcedLength {
        /// That length. Where it is below the chord, there is no such helix.
        length: f64,
    },
    /// The points and frames leave the length of a helix of class 3 undefined.
    #[error("the end frames differ by no twist, so they fix no length for a helix of class 3")]
    Untwisted,
}

/// The value, if it is finite and not zero.
pub fn nonzero<T: Coefficient>(name: &'static str, value: T) -> Result<T, Error> {
    if check_finite(name, value)? == T::ZERO { Err(Error::Zero { name }) } else { Ok(value) }
}

/// The value, if it is finite and not negative.
pub fn non_negative(name: &'static str, value: f64) -> Result<f64, Error> {
    if check_finite(name, value)? < 0.0 {
        return Err(Error::OutOfRange { name, value, range: "zero or more" });
    }
    Ok(value)
}

/// Checks that the coefficients are finite, and few enough to multiply.
pub fn check_polynomial<T: Coefficient>(
    name: &'static str,
    polynomial: &Bernstein<T>,
) -> Result<(), Error> {
    if polynomial.degree() > MAX_DEGREE {
        return Err(ph_bezier::Error::DegreeTooHigh { degree: polynomial.degree() }.into());
    }
    Ok(polynomial.coefficients().iter().try_for_each(|&c| check_finite(name, c).map(drop))?)
}
