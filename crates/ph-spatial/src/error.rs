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
    /// No interpolant has the length asked for.
    #[error(
        "no interpolant has length {}; it must lie between {} and {}",
        Short(*length),
        Short(*least),
        Short(*greatest)
    )]
    InfeasibleLength {
        /// The length asked for.
        length: f64,
        /// The length of the shortest interpolant.
        least: f64,
        /// The length of the longest.
        greatest: f64,
    },
    /// A curve is not a PH curve.
    #[error("the curve is not PH: its defect is {defect:e}, above the tolerance of {tolerance:e}")]
    NotPh {
        /// How far the control points of the nearest PH curve found are from those given, relative
        /// to the length of the control polygon.
        defect: f64,
        /// The defect that was allowed.
        tolerance: f64,
    },
    /// A curve reverses its direction, which the square of a polynomial cannot do.
    #[error("the curve has a cusp at t = {}, so it has no polynomial pre-image", Short(*t))]
    Cusp {
        /// The parameter of the cusp, which may lie outside `[0, 1]`.
        t: f64,
    },
    /// A rational curve does not lie on the unit sphere.
    #[error("the indicatrix leaves the unit sphere by {defect:e}; the tolerance is {tolerance:e}")]
    OffSphere {
        /// The relative size of the departure.
        defect: f64,
        /// The departure that was allowed.
        tolerance: f64,
    },
    /// An integral could not be computed, since the curve is singular or nearly so.
    #[error("the energy does not converge; the curve has a cusp, or its torsion a pole")]
    NotConverged,
    /// The result is not a valid curve, as when it is beyond the range of `f64`.
    #[error(transparent)]
    Curve(ph_bezier::Error),
}

ph_numerics::wrap_errors!(Curve(ph_bezier));
