//! Why a construction failed.

use ph_bezier::Coefficient;
use ph_bezier::internal::check_finite;

/// Why a construction failed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is not finite, or the result is beyond the range of `f64`.
    #[error(transparent)]
    Curve(#[from] ph_bezier::Error),
    /// A tangent, or the leg of a corner, has no direction.
    #[error("the {name} is zero; it must have a length above 0 to give a direction")]
    ZeroTangent {
        /// Which vector.
        name: &'static str,
    },
    /// A size is zero, negative or not finite.
    #[error("the {name} is {value}; it must be finite and above 0")]
    NotPositive {
        /// Which argument.
        name: &'static str,
        /// The value given.
        value: f64,
    },
    /// A number lies outside the range that can be met.
    #[error("the {name} is {value:?}; it must lie between {low:?} and {high:?}")]
    OutOfRange {
        /// Which quantity.
        name: &'static str,
        /// Its value.
        value: f64,
        /// The least that is feasible.
        low: f64,
        /// The most that is feasible.
        high: f64,
    },
    /// No curve of this length can join the end points.
    #[error(
        "the length {length:?} is too short: it must be above the chord, {chord:?}, \
         or equal to it for a straight curve"
    )]
    LengthTooShort {
        /// The length asked for.
        length: f64,
        /// The distance between the end points.
        chord: f64,
    },
    /// A corner turns back on itself.
    #[error(
        "the corner turns by {:.1}°; it must turn by less than 180° to either side",
        angle.to_degrees()
    )]
    Reversal {
        /// The turning angle in radians.
        angle: f64,
    },
    /// The parameters of a corner's shape give no curve at this turning angle.
    #[error("this shape cannot round a turn of {:.1}°: {reason}", angle.to_degrees())]
    InfeasibleShape {
        /// The turning angle in radians.
        angle: f64,
        /// What fails, and what would serve.
        reason: &'static str,
    },
    /// A curve spins round in a loop too small for `f64` to resolve.
    #[error(
        "the curve all but stops at t = {t} and spins round; \
         an offset needs a speed there above 1e-14 of the usual, or a full stop"
    )]
    NearCusp {
        /// Where its speed is least.
        t: f64,
    },
    /// A list has the wrong number of entries.
    #[error("there are {count} {name}; there must be {needed}")]
    WrongCount {
        /// What it lists.
        name: &'static str,
        /// How many were given.
        count: usize,
        /// How many are needed.
        needed: usize,
    },
    /// A curve has too few coefficients for the change that is asked.
    #[error("the curve has degree {degree}; elevate it to at least {least} for this change")]
    DegreeTooLow {
        /// The degree of the curve.
        degree: usize,
        /// The least that serves.
        least: usize,
    },
    /// The zero polynomial has no angle to another.
    #[error("the polynomial is zero, so it has no direction; its norm must be above 0")]
    ZeroPolynomial,
    /// A closed curve has no chord to align.
    #[error("the curve is closed; its ends must differ to give a chord")]
    Closed,
    /// A straight curve cannot grow between its ends by scaling its bend.
    #[error("the curve is straight and has no side to bulge to; its length must stay {length:?}")]
    Straight {
        /// Its length.
        length: f64,
    },
}

pub(crate) fn check_count(name: &'static str, count: usize, needed: usize) -> Result<(), Error> {
    if count == needed { Ok(()) } else { Err(Error::WrongCount { name, count, needed }) }
}

pub(crate) fn check_positive(name: &'static str, value: f64) -> Result<f64, Error> {
    if value > 0.0 && value.is_finite() {
        Ok(value)
    } else {
        Err(Error::NotPositive { name, value })
    }
}

#[inline]
pub(crate) fn check_range(
    name: &'static str,
    value: f64,
    low: f64,
    high: f64,
) -> Result<f64, Error> {
    if (low..=high).contains(&value) {
        Ok(value)
    } else {
        Err(Error::OutOfRange { name, value, low, high })
    }
}

/// The unit vector along `vector`.
pub(crate) fn direction<V: Coefficient>(name: &'static str, vector: V) -> Result<V, Error> {
    let vector = check_finite(name, vector)?;
    // The norm of a huge vector overflows, and that of a subnormal one has few digits.
    let largest = (0..V::DIMENSION).map(|axis| vector.component(axis).abs()).fold(0.0, f64::max);
    (vector / largest).unit().ok_or(Error::ZeroTangent { name })
}
