//! Points and paths whose dimension is known only once a file is read.

use crate::{DVec2, DVec3, PlanarPath, SpatialPath};

/// A path in the plane or in space.
#[derive(Clone, Debug, PartialEq)]
pub enum AnyPath {
    /// A path in the plane.
    Planar(PlanarPath),
    /// A path in space.
    Spatial(SpatialPath),
}

impl From<PlanarPath> for AnyPath {
    fn from(path: PlanarPath) -> Self {
        Self::Planar(path)
    }
}

impl From<SpatialPath> for AnyPath {
    fn from(path: SpatialPath) -> Self {
        Self::Spatial(path)
    }
}

/// Points in the plane or in space.
#[derive(Clone, Debug, PartialEq)]
pub enum AnyPoints {
    /// Points with two coordinates.
    Planar(Vec<DVec2>),
    /// Points with three coordinates.
    Spatial(Vec<DVec3>),
}
