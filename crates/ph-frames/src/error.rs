//! Why a frame could not be built.

use crate::DVec3;

/// Why a frame could not be built.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A direction is zero or not finite.
    #[error("the {name} {value} must be finite and not zero")]
    InvalidDirection {
        /// Which argument.
        name: &'static str,
        /// The vector given.
        value: DVec3,
    },
    /// A normal has no part across the tangent.
    #[error("the normal {normal} lies along the tangent {tangent}; it must point across the curve")]
    NormalAlongTangent {
        /// The normal given.
        normal: DVec3,
        /// The unit tangent there.
        tangent: DVec3,
    },
    /// The curve stops, so it has no frame there.
    #[error("the curve has a cusp at t = {t}, where its speed is zero")]
    Cusp {
        /// The parameter of the first cusp.
        t: f64,
    },
}
