//! Why a curve could not be built.

/// Why a curve could not be built.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No coefficient or control point was given.
    #[error("a curve needs at least one coefficient or control point")]
    Empty,
    /// A coefficient, control point or weight holds a NaN or an infinity.
    #[error("coefficient {index} holds {value}, which is not a finite number")]
    NonFiniteCoefficient {
        /// Its position, from 0.
        index: usize,
        /// The offending component.
        value: f64,
    },
    /// An argument holds a NaN or an infinity.
    #[error("the {name} holds {value}, which is not a finite number")]
    NonFinite {
        /// Which argument.
        name: &'static str,
        /// The offending component.
        value: f64,
    },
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
    #[error("the parameters {start} to {end} must increase within 0 to 1")]
    InvalidRange {
        /// The first parameter.
        start: f64,
        /// The last parameter.
        end: f64,
    },
    /// A scale factor is not positive and finite.
    #[error("the scale must be positive and finite, not {scale}")]
    InvalidScale {
        /// The factor given.
        scale: f64,
    },
    /// A rotation is not finite, or is the zero quaternion.
    #[error("the rotation must be finite, and a quaternion must not be zero")]
    InvalidRotation,
    /// A rational curve has different numbers of points and weights.
    #[error("there are {points} control points but {weights} weights")]
    WeightCount {
        /// The number of control points.
        points: usize,
        /// The number of weights.
        weights: usize,
    },
    /// The denominator of a rational curve vanishes.
    #[error("the denominator vanishes at t = {t}")]
    Pole {
        /// The first such parameter.
        t: f64,
    },
}

fn non_finite_component<T: crate::Coefficient>(value: T) -> Option<f64> {
    (0..T::DIMENSION).map(|index| value.component(index)).find(|x| !x.is_finite())
}

/// `value`, or an error with this `name` if it holds a NaN or an infinity.
#[inline]
pub fn check_finite<T: crate::Coefficient>(name: &'static str, value: T) -> Result<T, Error> {
    non_finite_component(value).map_or(Ok(value), |value| Err(Error::NonFinite { name, value }))
}

pub(crate) fn check_coefficients<T: crate::Coefficient>(values: &[T]) -> Result<(), Error> {
    if values.is_empty() {
        return Err(Error::Empty);
    }
    values.iter().enumerate().try_for_each(|(index, &value)| {
        non_finite_component(value)
            .map_or(Ok(()), |value| Err(Error::NonFiniteCoefficient { index, value }))
    })
}

pub(crate) fn check_degree(degree: usize) -> Result<(), Error> {
    if degree > crate::MAX_DEGREE { Err(Error::DegreeTooHigh { degree }) } else { Ok(()) }
}
