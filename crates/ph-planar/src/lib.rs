//! Planar Pythagorean-hodograph (PH) curves.

mod corner;
mod curvature;
mod error;
mod heading;
mod hermite;
mod offset;

pub use corner::{Corner, CornerShape, CornerSize, QuinticCorner, RoundedCorner};
pub use curvature::{Circle, Curvature, Extremum};
pub use error::Error;
pub use hermite::{Hermite, LeastCurvature, is_ph_cubic};
pub use offset::Offset;
pub use ph_bezier::{
    Bernstein, Bezier, Complex64, CurvaturePeak, DVec2, PhCurve, PlanarCurve, Point, Preimage,
    RationalBezier, Similarity,
};
