//! Why a region or an offset could not be made.

use ph_numerics::Short;

use crate::{DVec2, InvalidArgument, PathError};

/// Why a region or an offset could not be made. Indices count from 0.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is not finite, or is outside its range.
    #[error(transparent)]
    Argument(#[from] InvalidArgument),
    /// A path that should bound a region is open.
    #[error(
        "path {index} is open, so it bounds no region: it starts at ({}, {}) and ends {} away, at ({}, {})",
        start.x, start.y, Short(start.distance(*end)), end.x, end.y
    )]
    OpenPath {
        /// Its position among the paths.
        index: usize,
        /// Where it starts.
        start: DVec2,
        /// Where it ends.
        end: DVec2,
    },
    /// So many curves nearly coincide that they could not be joined into loops.
    #[error(
        "the curves near ({}, {}) are too close to tell apart; try another tolerance",
        near.x, near.y
    )]
    Tangled {
        /// A point at which a loop stayed open.
        near: DVec2,
    },
    /// A path or its NURBS could not be built.
    #[error(transparent)]
    Path(#[from] PathError),
}
