//! Why a frame could not be built.

use ph_numerics::Short;

use crate::{DVec3, InvalidArgument};

/// Why a frame could not be built.
///
/// Sound data that merely has no solution gives an empty list or `None` instead.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is not finite, or is outside its range.
    #[error(transparent)]
    Argument(#[from] InvalidArgument),
    /// A normal has no part across the tangent.
    #[error(
        "the {name} {} lies along the tangent {}; it must point across the curve",
        short(*normal),
        short(*tangent)
    )]
    NormalAlongTangent {
        /// Which argument.
        name: &'static str,
        /// The normal given.
        normal: DVec3,
        /// The unit tangent there.
        tangent: DVec3,
    },
    /// A direction has no part across the line from the target to the camera.
    #[error(
        "the {name} {} lies along the line of sight {}; it must point across it",
        short(*value),
        short(*sight)
    )]
    AlongSight {
        /// Which argument.
        name: &'static str,
        /// The direction given.
        value: DVec3,
        /// The unit vector from the target to the camera.
        sight: DVec3,
    },
    /// The curve stops, so it has no frame there.
    #[error("the curve has a cusp at t = {}, where its speed is zero", Short(*t))]
    Cusp {
        /// The parameter of the cusp.
        t: f64,
    },
    /// The camera meets its target, so there is no direction to look in.
    #[error("the path meets the target at t = {}", Short(*t))]
    ThroughTarget {
        /// The parameter there.
        t: f64,
    },
    /// A camera pose looks past its target.
    #[error("the {name} looks {angle:e} radians away from the target; the limit is 1e-6")]
    LooksAway {
        /// Which argument.
        name: &'static str,
        /// The angle between its -Z axis and the direction of the target.
        angle: f64,
    },
    /// Both poses of a camera motion lie on one ray from the target.
    #[error(
        "both poses lie in the direction {} from the target; add a pose to one side",
        short(*sight)
    )]
    SameSight {
        /// The unit vector from the target to both.
        sight: DVec3,
    },
    /// The two ends of an interpolant are one point.
    #[error("the start and the end are both at {}; they must differ", short(*point))]
    CoincidentEnds {
        /// That point.
        point: DVec3,
    },
    /// A construction got a curve of too high a degree.
    #[error("the curve has degree {degree}, but this takes at most {limit}")]
    DegreeTooHigh {
        /// The degree given.
        degree: usize,
        /// The highest that is allowed.
        limit: usize,
    },
    /// No rational frame of the degree asked for has the right twist on a span.
    #[error(
        "no rational frame of this degree has the least twist from t = {} to {}; \
         add a knot between them",
        Short(*start),
        Short(*end)
    )]
    NoRationalTwist {
        /// The parameter at the start of the span.
        start: f64,
        /// The parameter at its end.
        end: f64,
    },
    /// Subdivision did not reach the accuracy asked for.
    #[error(
        "the tolerance cannot be met near t = {}, where the curve is too near a singularity",
        Short(*t)
    )]
    NotConverged {
        /// The parameter there.
        t: f64,
    },
    /// A curve could not be built.
    #[error(transparent)]
    Curve(ph_bezier::Error),
}

ph_numerics::wrap_errors!(Curve(ph_bezier));

/// A vector without long runs of zeros.
fn short(vector: DVec3) -> String {
    format!("[{}, {}, {}]", Short(vector.x), Short(vector.y), Short(vector.z))
}
