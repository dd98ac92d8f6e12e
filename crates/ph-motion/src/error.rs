//! Why a motion could not be made.

/// Why a motion could not be made. Indices count from 0.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A value that must be positive and finite is not.
    #[error("the {name} must be positive and finite, not {value}")]
    NotPositive {
        /// Which argument.
        name: &'static str,
        /// The value given.
        value: f64,
    },
    /// A value lies outside the range in which there is an answer.
    #[error("the {name} is {value}, but must lie between {low} and {high}")]
    OutOfRange {
        /// Which argument.
        name: &'static str,
        /// The value given.
        value: f64,
        /// The least feasible value.
        low: f64,
        /// The greatest feasible value.
        high: f64,
    },
    /// The blends that a least radius needs do not fit on a leg.
    #[error(
        "the leg from point {from} to point {to} is {length} long, but that radius needs {needed}"
    )]
    LegTooShort {
        /// The position in the input of the point that starts the leg.
        from: usize,
        /// The position of the point that ends it.
        to: usize,
        /// Its length.
        length: f64,
        /// The length that its blends need.
        needed: f64,
    },
    /// The path is too short or too bent to slow down from the start speed.
    #[error("the start speed {speed} cannot be shed in time; the limits allow about {highest}")]
    StartTooFast {
        /// The speed asked for.
        speed: f64,
        /// The highest start speed that was found to work.
        highest: f64,
    },
    /// The path is too short or too bent to reach the end speed.
    #[error("the end speed {speed} cannot be reached; the limits allow about {highest}")]
    EndTooFast {
        /// The speed asked for.
        speed: f64,
        /// The highest end speed that was found to work.
        highest: f64,
    },
    /// The curvature is unbounded, so no speed keeps the acceleration within a limit.
    #[error(
        "the path has a cusp or a sharp corner at distance {distance}, which this motion cannot pass"
    )]
    Impassable {
        /// Where it lies.
        distance: f64,
    },
    /// The limits and the path are so far apart in size that the timing is beyond `f64`.
    #[error("the {name} is out of all proportion to the path and the other limits")]
    OutOfProportion {
        /// Which argument.
        name: &'static str,
    },
    /// A path could not be built.
    #[error(transparent)]
    Path(#[from] ph_spline::Error),
    /// A planar construction failed.
    #[error(transparent)]
    Planar(#[from] ph_planar::Error),
    /// A curve could not be built.
    #[error(transparent)]
    Curve(#[from] ph_bezier::Error),
}

pub(crate) fn check_positive(name: &'static str, value: f64) -> Result<f64, Error> {
    if value > 0.0 && value.is_finite() {
        Ok(value)
    } else {
        Err(Error::NotPositive { name, value })
    }
}
