//! Point files and stored paths in; stored paths, samples, NURBS, DXF, OBJ and pictures out.
//!
//! ```
//! use ph_io::{AnyPath, AnyPoints, ReadOptions};
//!
//! let file = ph_io::read_points(b"x;y\n0;0\n2;1\n4;0\n", &ReadOptions::new())?;
//! let AnyPoints::Planar(points) = file.points() else { panic!("the file has no z") };
//! let path = ph_spline::interpolate(points)?;
//!
//! let mut stored = Vec::new();
//! ph_io::write_path(&mut stored, &path)?;
//! assert_eq!(ph_io::read_path(&stored)?, AnyPath::Planar(path));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! | --- | --- |
//! | Read a file of either kind | [`read`] |
//! | Read points | [`read_points`], [`ReadOptions`] |
//! | Keep a path, bit for bit | [`write_path`], [`read_path`] |
//! | Write a table of samples | [`write_samples`], [`write_framed_samples`] |
//! | Hand a path to CAD | [`write_dxf`], [`write_nurbs`] |
//! | Write a tube or a swept profile | [`write_obj`] |
//! | Draw a picture | [`Plot`] |
//!
//! Readers take a file's bytes. Writers stream in small pieces, so give them a
//! [`BufWriter`](std::io::BufWriter). Every number is written so that it reads back exactly.
//!
//! # Features
//!
//! - `mint`: the re-exported constructors accept `mint` points.

mod any;
mod csv;
mod decode;
mod dxf;
mod error;
mod input;
mod json;
mod limits;
mod nurbs;
mod obj;
mod plot;
mod points;
mod stored;

pub use any::{AnyPath, AnyPoints};
pub use csv::{write_cameras, write_framed_samples, write_samples, write_states};
pub use dxf::write_dxf;
pub use error::Error;
pub use input::{Input, read};
pub use limits::{MAX_LINE_BYTES, MAX_POINTS};
pub use nurbs::write_nurbs;
pub use obj::write_obj;
pub use ph_motion::Trajectory;
pub use ph_motion::{CameraSample, State};
pub use ph_spline::Mesh;
pub use ph_spline::{
    DVec2, DVec3, Nurbs, PhPath, PlanarPath, Pose, Preimage, Sample, SpatialPath, Vector,
};
pub use plot::Plot;
pub use points::{
    ColumnLabel, Columns, DecimalMark, Note, PointFile, ReadOptions, RowLayout, read_points,
};
pub use stored::{FORMAT_VERSION, read_path, write_path};
