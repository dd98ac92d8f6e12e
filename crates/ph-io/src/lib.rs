//! Point files and stored paths in; stored paths, samples, NURBS, DXF, OBJ and pictures out.
//!
//! ```
//! use ph_io::{Closure, ReadOptions};
//!
//! # let file = "tests/data/track.csv";
//! let input = ph_io::read_file(file, &ReadOptions::new())?; // points, or a stored path
//! let path = input.into_path(Closure::Open)?.into_planar()?;
//! ph_io::write_samples(std::io::stdout().lock(), path.evenly(100))?;
//!
//! let mut stored = Vec::new();
//! ph_io::write_path(&mut stored, &path)?;
//! assert_eq!(ph_io::read_path(&stored)?.into_planar()?, path);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! | --- | --- |
//! | Read points or a stored path, by name, from a stream or from bytes | [`read_file`], [`read_from`], [`read`] |
//! | Read points, with their lines and the reader's guesses | [`read_points`], [`ReadOptions`], [`PointFile`] |
//! | Read SVG or DXF, with a tolerance or by layer | [`import()`], [`ImportOptions`], [`DrawingFile`] |
//! | Keep a path, bit for bit | [`write_path`], [`read_path`] |
//! | Keep a drawing, bit for bit | [`write_drawing`], [`read_drawing`] |
//! | Write a table | [`write_samples`], [`write_framed_samples`], [`write_states`], [`write_cameras`] |
//! | Hand a path to CAD | [`write_dxf`], [`write_nurbs`] |
//! | Write a tube or a swept profile | [`write_obj`] |
//! | Draw a picture | [`Plot`] |
//!
//! Writers stream in small pieces, so give them a
//! [`BufWriter`](std::io::BufWriter). Every number is written so that it reads back exactly.
//!
//! # Features
//!
//! - `mint`: the re-exported constructors accept `mint` points.
//! - `svg`, on by default: SVG is read.

mod any;
mod csv;
mod decode;
mod dxf;
mod error;
mod import;
mod input;
mod json;
mod limits;
mod nurbs;
mod obj;
mod plot;
mod points;
mod stored;

pub use any::{AnyDrawing, AnyPath, AnyPoints};
pub use csv::{write_cameras, write_framed_samples, write_samples, write_states};
pub use dxf::write_dxf;
pub use error::Error;
pub use import::{DrawingFile, DrawingNote, ImportOptions, import, import_with_progress};
pub use input::{Input, read, read_file, read_from};
pub use limits::{MAX_CURVES, MAX_FILE_BYTES, MAX_LINE_BYTES, MAX_NESTING, MAX_POINTS};
pub use nurbs::write_nurbs;
pub use obj::write_obj;
pub use ph_motion::{CameraPose, CameraSample, State, Trajectory};
pub use ph_spline::{
    Closure, Complex64, DQuat, DVec2, DVec3, Drawing, Error as SplineError, Frame, Mesh, Nurbs,
    PhPath, PlanarDrawing, PlanarPath, Point, Pose, Preimage, Quaternion, Sample, SpatialDrawing,
    SpatialPath, Unit, Vector, glam,
};
pub use plot::Plot;
pub use points::{
    ColumnLabel, Columns, DecimalMark, Note, PointFile, ReadOptions, RowLayout, read_points,
};
pub use stored::{
    DRAWING_VERSION, FORMAT_VERSION, read_drawing, read_path, write_drawing, write_path,
};

/// What the `ph` command shares. It carries no promise of stability.
#[doc(hidden)]
pub mod internal {
    pub use crate::decode::decode;
    pub use crate::input::{file_bytes, stream_bytes};
    pub use crate::points::column_names;
}
