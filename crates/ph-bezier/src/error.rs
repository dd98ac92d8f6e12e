//! Why a curve could not be built.

use ph_numerics::{Short, check_all_finite, check_finite};

use crate::Bernstein;
use crate::{Coefficient, InvalidArgument};

/// Why a curve could not be built.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is not finite, or is outside its range.
    #[error(transparent)]
    Argument(#[from] InvalidArgument),
    /// No coefficient or control point was given.
    #[error("a curve needs at least one coefficient or control point")]
    Empty,
    /// The curve is a single point, or too small or too large for `f64`.
    #[error("the curve's length is {length:e}; it must lie between 1e-290 and 1e290")]
    LengthOutOfRange {
        /// The length that the curve would have.
        length: f64,
    },
    /// The degree exceeds [`MAX_DEGREE`](crate::MAX_DEGREE).
    #[error("degree {degree} is above the limit of {}", crate::MAX_DEGREE)]
    DegreeTooHigh {
        /// The degree asked for.
        degree: usize,
    },
    /// A range of parameters is empty or leaves `[0, 1]`.
    #[error("the parameters {} to {} must increase within 0 to 1", Short(*start), Short(*end))]
    InvalidRange {
        /// The first parameter.
        start: f64,
        /// The last parameter.
        end: f64,
    },
    /// A rotation is not finite, or is the zero quaternion.
    #[error("the rotation must be finite, and a quaternion must not be zero")]
    InvalidRotation,
    /// The denominator of a rational curve vanishes.
    #[error("the denominator vanishes at t = {}", Short(*t))]
    Pole {
        /// The first such parameter.
        t: f64,
    },
}

pub(crate) fn check_coefficients<T: Coefficient>(
    name: &'static str,
    values: &[T],
) -> Result<(), Error> {
    if values.is_empty() { Err(Error::Empty) } else { Ok(check_all_finite(name, values)?) }
}

/// Checks that a curve of this degree can be held.
pub fn check_degree(degree: usize) -> Result<(), Error> {
    if degree > crate::MAX_DEGREE { Err(Error::DegreeTooHigh { degree }) } else { Ok(()) }
}

/// Checks that every coefficient of a polynomial is finite.
pub fn check_polynomial<T: Coefficient>(
    name: &'static str,
    value: &Bernstein<T>,
) -> Result<(), InvalidArgument> {
    value.coefficients().iter().try_for_each(|&c| check_finite(name, c).map(drop))
}
