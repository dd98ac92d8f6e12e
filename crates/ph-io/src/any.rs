//! Points and paths whose dimension is known only once a file is read.

use crate::{DVec2, DVec3, Error, PlanarPath, SpatialPath};

/// A path in the plane or in space.
#[derive(Clone, Debug, PartialEq)]
pub enum AnyPath {
    /// A path in the plane.
    Planar(PlanarPath),
    /// A path in space.
    Spatial(SpatialPath),
}

impl AnyPath {
    /// The path, which must be planar.
    ///
    /// # Errors
    ///
    /// If it has three coordinates, even if it lies in a plane.
    pub fn into_planar(self) -> Result<PlanarPath, Error> {
        match self {
            Self::Planar(path) => Ok(path),
            Self::Spatial(_) => Err(Error::NotPlanar),
        }
    }

    /// The path in space. A planar one lies in z = 0.
    pub fn into_spatial(self) -> SpatialPath {
        match self {
            Self::Planar(path) => path.to_spatial(),
            Self::Spatial(path) => path,
        }
    }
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

impl AnyPoints {
    /// The first two coordinates of each point, or all three.
    pub(crate) fn with_dimension(points: Vec<DVec3>, dimension: usize) -> Self {
        match dimension {
            2 => Self::Planar(points.into_iter().map(DVec3::truncate).collect()),
            _ => Self::Spatial(points),
        }
    }

    /// The points, which must be planar.
    ///
    /// # Errors
    ///
    /// If they have three coordinates, even if they lie in a plane.
    pub fn into_planar(self) -> Result<Vec<DVec2>, Error> {
        match self {
            Self::Planar(points) => Ok(points),
            Self::Spatial(_) => Err(Error::NotPlanar),
        }
    }

    /// The points in space. Planar ones lie in z = 0.
    pub fn into_spatial(self) -> Vec<DVec3> {
        match self {
            Self::Planar(points) => points.into_iter().map(|point| point.extend(0.0)).collect(),
            Self::Spatial(points) => points,
        }
    }
}
