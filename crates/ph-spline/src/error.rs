//! Why a path could not be built.

use crate::Continuity;

/// Why a path, or something along it, could not be built. Indices count from 0.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A point holds a NaN or an infinity.
    #[error("coordinate {axis} of point {index} is {value}, which is not a finite number")]
    NonFinitePoint {
        /// The position of the point in the input.
        index: usize,
        /// 0 for x, 1 for y and 2 for z.
        axis: usize,
        /// The coordinate.
        value: f64,
    },
    /// All the points lie in one place, or there are none.
    #[error(
        "a path needs at least two distinct points, but there are {distinct} among the {given} given"
    )]
    TooFewPoints {
        /// The number of points in the input.
        given: usize,
        /// The number left after merging repeats.
        distinct: usize,
    },
    /// The points are spread too little or too much for `f64`.
    #[error("the points span {extent:e}; that must lie between 1e-250 and 1e250")]
    ExtentOutOfRange {
        /// The diagonal of their bounding box.
        extent: f64,
    },
    /// A direction is zero or not finite.
    #[error("the {name} must be finite and not zero")]
    InvalidDirection {
        /// Which argument.
        name: &'static str,
    },
    /// A value that must be positive and finite is not.
    #[error("the {name} must be positive and finite, not {value}")]
    NotPositive {
        /// Which argument.
        name: &'static str,
        /// The value given.
        value: f64,
    },
    /// End tangents were given for a closed path.
    #[error("a closed path has no ends, so it takes no end tangents")]
    TangentsOnClosedPath,
    /// The spline solver failed.
    #[error(
        "no smooth curve was found on the span from point {from} to point {to}; add a point between them"
    )]
    NotConverged {
        /// The position in the input of the point that starts the worst span.
        from: usize,
        /// The position of the point that ends it.
        to: usize,
    },
    /// A step is so small that distances could not be told apart.
    #[error("a step of {step:e} along a length of {length} gives more than 1e15 samples")]
    TooManySamples {
        /// The step given.
        step: f64,
        /// The length of the path.
        length: f64,
    },
    /// A path was built from no curves.
    #[error("a path needs at least one segment")]
    NoSegments,
    /// A segment does not end where the path goes on.
    #[error("segment {segment} ends {gap:e} away from where the path continues")]
    Gap {
        /// The segment before the gap.
        segment: usize,
        /// The size of the gap.
        gap: f64,
    },
    /// A join is less smooth than it was declared to be.
    #[error("segment {segment} is declared to start with {declared} continuity, but does not")]
    RoughJoin {
        /// The segment that starts at the join.
        segment: usize,
        /// The continuity declared.
        declared: Continuity,
    },
    /// The request makes sense only on a closed path.
    #[error("the path is open, but this needs a closed one")]
    NotClosed,
    /// A segment could not be built.
    #[error(transparent)]
    Curve(#[from] ph_bezier::Error),
    /// A frame could not be built.
    #[error(transparent)]
    Frame(#[from] ph_frames::Error),
}

pub(crate) fn check_positive(name: &'static str, value: f64) -> Result<f64, Error> {
    if value > 0.0 && value.is_finite() {
        Ok(value)
    } else {
        Err(Error::NotPositive { name, value })
    }
}
