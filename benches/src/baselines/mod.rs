//! What people do with ordinary cubics.

mod samplers;
mod spline;

use kurbo::CubicBez;
use ph_bezier::DVec2;

pub use samplers::{ChordTable, Kurbo, Marching, Sampler};
pub use spline::CubicSpline;

/// The accuracy asked of both sides, on curves with a chord near 1.
pub const ACCURACY: f64 = 1e-9;

/// A baseline's error limit as a multiple of its nominal accuracy. Missing that accuracy only
/// saves it time, so the limit need only show that it does the same job.
pub const SLACK: f64 = 100.0;

pub fn to_kurbo(control_points: [DVec2; 4]) -> CubicBez {
    let [p0, p1, p2, p3] = control_points.map(|point| kurbo::Point::new(point.x, point.y));
    CubicBez { p0, p1, p2, p3 }
}
