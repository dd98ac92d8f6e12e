//! Points, paths and drawings whose dimension is known only once a file is read.

use crate::{
    DVec2, DVec3, Drawing, Error, PlanarDrawing, PlanarPath, SpatialDrawing, SpatialPath, Unit,
};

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

/// A drawing in the plane or in space.
#[derive(Clone, Debug, PartialEq)]
pub enum AnyDrawing {
    /// A drawing in the plane.
    Planar(PlanarDrawing),
    /// A drawing in space.
    Spatial(SpatialDrawing),
}

impl AnyDrawing {
    /// The drawing, which must be planar.
    ///
    /// # Errors
    ///
    /// If it has three coordinates, even if it lies in a plane.
    pub fn into_planar(self) -> Result<PlanarDrawing, Error> {
        match self {
            Self::Planar(drawing) => Ok(drawing),
            Self::Spatial(_) => Err(Error::NotPlanar),
        }
    }

    /// The drawing in space. A planar one lies in z = 0.
    pub fn into_spatial(self) -> SpatialDrawing {
        match self {
            Self::Planar(drawing) => {
                Drawing::new(drawing.paths().iter().map(PlanarPath::to_spatial), drawing.unit())
            }
            Self::Spatial(drawing) => drawing,
        }
    }

    /// The paths, in order.
    pub fn into_paths(self) -> Vec<AnyPath> {
        match self {
            Self::Planar(drawing) => drawing.into_paths().into_iter().map(AnyPath::from).collect(),
            Self::Spatial(drawing) => drawing.into_paths().into_iter().map(AnyPath::from).collect(),
        }
    }

    /// The only path.
    ///
    /// # Errors
    ///
    /// If there are several, or none.
    pub fn into_only_path(self) -> Result<AnyPath, Error> {
        let paths = <[AnyPath; 1]>::try_from(self.into_paths());
        paths.map(|[path]| path).map_err(|paths| Error::NotOnePath { paths: paths.len() })
    }

    /// The unit of the coordinates, if it is known.
    pub fn unit(&self) -> Option<Unit> {
        match self {
            Self::Planar(drawing) => drawing.unit(),
            Self::Spatial(drawing) => drawing.unit(),
        }
    }
}

impl From<PlanarDrawing> for AnyDrawing {
    fn from(drawing: PlanarDrawing) -> Self {
        Self::Planar(drawing)
    }
}

impl From<SpatialDrawing> for AnyDrawing {
    fn from(drawing: SpatialDrawing) -> Self {
        Self::Spatial(drawing)
    }
}

impl From<AnyPath> for AnyDrawing {
    /// The drawing of one path, with no unit.
    fn from(path: AnyPath) -> Self {
        match path {
            AnyPath::Planar(path) => Self::Planar(path.into()),
            AnyPath::Spatial(path) => Self::Spatial(path.into()),
        }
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
