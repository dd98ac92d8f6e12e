//! Points in; out comes a smooth path with exact length, constant-speed samples and twist-free
//! frames.
//!
//! A [`PhPath`] is a chain of Pythagorean-hodograph (PH) curves. Their speed is a polynomial, so
//! their length is one too, and a path can be addressed by distance.
//!
//! ```
//! let points = [[0.0, 0.0, 0.0], [4.0, 1.0, 0.0], [6.0, 5.0, 2.0], [3.0, 8.0, 3.0]];
//! let path = ph_spline::interpolate(&points)?; // 2D or 3D, by the type of the points
//! let halfway = path.point_at(path.length() / 2.0);
//! for pose in path.rotation_minimizing_frames().evenly(100) {
//!     println!("{} {} {}", pose.distance, pose.position, pose.frame.rotation());
//! }
//! # Ok::<(), ph_spline::Error>(())
//! ```
//!
//! | To | Use |
//! | --- | --- |
//! | Pass through points | [`interpolate`], [`interpolate_closed`] |
//! | Pass near noisy points | [`SplineOptions::within`] |
//! | Smooth a polyline or a toolpath within a tolerance | [`Smoothing`] |
//! | Set end tangents or the degree, or make a spline fairer | [`SplineOptions`], [`Fairness`] |
//! | Pass through points with derivatives | [`HermiteOptions`] |
//! | Join points by straight lines | [`PhPath::from_polyline`] |
//! | Bring in Bézier curves, arcs or a formula | [`Conversion`] |
//! | Join, cut, reverse or move paths | [`PhPath::from_curves`], [`PhPath::from_paths`], [`PhPath::between_distances`], [`PhPath::reversed`], [`PhPath::transformed`] |
//! | Query by distance | [`PhPath::point_at`], [`PhPath::sample_at`] |
//! | Query many distances at once | [`PhPath::fill_points_at`], [`PhPath::fill_samples_at`], [`PathFrames::fill_poses_at`] |
//! | Travel at constant speed | [`PhPath::evenly`], [`PhPath::every`] |
//! | Orient a body or a camera | [`PhPath::rotation_minimizing_frames`], [`PhPath::closed_frames`], [`PhPath::minimal_twist_frames`], [`PhPath::upright_frames`], [`PhPath::frenet_frames`] |
//! | Follow a path | [`PhPath::nearest_around`], [`PhPath::nearest`], [`Locator`] |
//! | Measure it | [`PhPath::length`], [`PhPath::bounds`], [`PhPath::peak_curvature`], [`PhPath::bending_energy`], [`PhPath::area`] |
//! | Offset it exactly; `ph-region` also trims offsets | [`PhPath::offset`], [`PathOffset::to_path`] |
//! | Draw it | [`PhPath::polyline`], [`Sweep`] |
//! | Turn it into lines, arcs or cubics | [`PhPath::outline`], [`Drawing::traced`] |
//! | Hand it to CAD | [`PhPath::to_nurbs`], [`PipeSurface`] |
//! | Work with the pre-image as a B-spline | [`PhBSpline::from_path`], [`PhBSpline`], [`BSpline`], [`Recurrence`] |
//!
//! # Conventions
//!
//! Angles are in radians. Planar curvature is positive when turning left. A frame's +X is the
//! tangent. Methods whose names end in `_at` take a distance, which is clamped on an open path and
//! wraps on a closed one.
//!
//! # Features
//!
//! - `mint`: constructors accept `mint` points.
//! - `rayon`: long splines, and large batches of samples, poses and nearest points, use all cores, with the same results.
//! - `serde`: a [`PhPath`] is serializable, and is checked when it is read.

mod boxes;
mod bspline;
mod convert;
mod distinct;
mod drawing;
mod error;
mod fair;
mod fit;
mod frames;
mod given;
mod hermite;
mod interpolate;
mod level;
mod nearest;
mod nurbs;
mod offset;
mod path;
mod places;
mod progress;
mod round;
mod samples;
mod smooth;
mod stations;
mod surface;
mod swerve;
mod tracing;

pub use bspline::grid::Knots;
pub use bspline::{BSpline, PhBSpline, Recurrence, RecurrenceFit};
pub use convert::{Conversion, Converted};
pub use drawing::{Drawing, PlanarDrawing, SpatialDrawing, Unit};
pub use error::Error;
pub use fair::{Fairing, Fairness};
pub use fit::{Fit, SplineOptions, interpolate, interpolate_closed};
pub use frames::{PathFrames, Pose, Poses};
pub use hermite::{HermiteOptions, Node, Scheme};
pub use nearest::{Locator, Nearest};
pub use nurbs::Nurbs;
pub use offset::PathOffset;
pub use path::{
    Closure, Continuity, Location, PathBuilder, PathPeak, PhPath, PlanarPath, SpatialPath,
};
pub use ph_bezier::{
    Bezier, Bounds, Coefficient, Complex64, CurvaturePeak, DQuat, DVec2, DVec3,
    Error as CurveError, InvalidArgument, PhCurve, PlanarCurve, Point, Preimage, Quaternion,
    Requirement, Similarity, SpatialCurve, Vector, glam,
};
pub use ph_frames::{Error as FrameError, Frame, WeightedPoint};
pub use ph_planar::Error as PlanarError;
pub use ph_spatial::Error as SpatialError;
pub use progress::{Progress, Stop};
pub use samples::{Sample, Samples};
pub use smooth::{Approximation, Smoothed, Smoothing};
pub use surface::{Mesh, PipeSurface, Sweep, SweepOverlap};
pub use swerve::Swerve;
pub use tracing::{CircularArc, Outline, OutlineForm, OutlinePiece, Tracing};

/// What the higher crates of this family share. It carries no promise of stability.
#[doc(hidden)]
pub mod internal {
    pub use crate::convert::{Primitive, convert_contour};
    pub use crate::distinct::DistinctPoints;
    pub use crate::given::locate_each;
    pub use crate::offset::nurbs::join_rational;
    pub use crate::round::{Cleaned, Polyline, Turn, share_legs};
    pub use crate::samples::step_count;
    pub use crate::stations::Stations;
}
