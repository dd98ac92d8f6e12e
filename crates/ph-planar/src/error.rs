//! Why a construction failed.

use ph_numerics::Short;

use crate::InvalidArgument;

/// Why a construction failed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is not finite, or is outside its range.
    #[error(transparent)]
    Argument(#[from] InvalidArgument),
    /// The result is not a valid curve, as when it is beyond the range of `f64`.
    #[error(transparent)]
    Curve(ph_bezier::Error),
    /// No curve of this length can join the end points.
    #[error(
        "the length {} is too short: it must be above the chord, {}, \
         or equal to it for a straight curve",
        Short(*length),
        Short(*chord)
    )]
    LengthTooShort {
        /// The length asked for.
        length: f64,
        /// The distance between the end points.
        chord: f64,
    },
    /// A corner turns back on itself.
    #[error(
        "the corner turns by {}°; it must turn by less than 180° to either side",
        degrees(*angle)
    )]
    Reversal {
        /// The turning angle in radians.
        angle: f64,
    },
    /// The parameters of a corner's shape give no curve at this turning angle.
    #[error("this shape cannot round a turn of {}°: {reason}", degrees(*angle))]
    InfeasibleShape {
        /// The turning angle in radians.
        angle: f64,
        /// What fails, and what would serve.
        reason: &'static str,
    },
    /// A curve spins round in a loop too small for `f64` to resolve.
    #[error(
        "the curve all but stops at t = {} and spins round; \
         an offset needs a speed there above 1e-14 of the usual, or a full stop",
        Short(*t)
    )]
    NearCusp {
        /// Where its speed is least.
        t: f64,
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
    #[error(
        "the curve is straight and has no side to bulge to; its length must stay {}",
        Short(*length)
    )]
    Straight {
        /// Its length.
        length: f64,
    },
}

ph_numerics::wrap_errors!(Curve(ph_bezier));

/// An angle in degrees, to a tenth.
fn degrees(angle: f64) -> Short {
    Short((10.0 * angle.to_degrees()).round() / 10.0)
}
