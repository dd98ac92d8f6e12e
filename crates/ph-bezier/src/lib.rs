//! Single Pythagorean-hodograph (PH) curves, and the polynomial arithmetic beneath them.
//!
//! A [`PhCurve`] is a polynomial curve whose speed is a polynomial too, so its length is exact.
//! This crate defines the type; the crates above it construct one from points and tangents.
//!
//! ```
//! use ph_bezier::{Complex64, PlanarCurve};
//!
//! // The derivative is the square of (1 + i t).
//! let curve = PlanarCurve::new([0.0, 0.0], [Complex64::new(1.0, 0.0), Complex64::new(1.0, 1.0)])?;
//! assert!((curve.length() - 4.0 / 3.0).abs() < 1e-15);
//!
//! let t = curve.parameter_at(0.5); // half a unit along the curve
//! println!("{} heading {}", curve.point(t), curve.tangent(t));
//! # Ok::<(), ph_bezier::Error>(())
//! ```
//!
//! | To | Use |
//! | --- | --- |
//! | Evaluate, measure, split or move a PH curve | [`PhCurve`], [`Similarity`] |
//! | Find the parameters of many distances | [`DistanceTable`], [`PhCurve::fill_evenly`] |
//! | Find the nearest point | [`PhCurve::nearest`] |
//! | Hold an ordinary or a rational curve | [`Bezier`], [`RationalBezier`] |
//! | Compute with polynomials and find their roots | [`Bernstein`] |
//!
//! `t` is a parameter in `[0, 1]` and `s` a distance along the curve. Methods whose names end in
//! `_at` take a distance.
//!
//! # Features
//!
//! - `mint`: constructors accept `mint` points.
//! - `rayon`: [`PhCurve::fill_each_evenly`] uses all cores on a large batch, with the same results.
//! - `serde`: a [`PhCurve`] is serializable, and is checked when it is read.

mod bernstein;
mod bezier;
mod bounds;
mod curve;
mod error;
mod kernel;
mod rational;
mod series;
mod similarity;

pub use bernstein::{Bernstein, Roots, RootsIter};
pub use bezier::Bezier;
pub use bounds::Bounds;
pub use curve::{
    CurvaturePeak, CurveNearest, DistanceTable, MAX_DEGREE, PhCurve, PlanarCurve, SpatialCurve,
};
pub use error::Error;
pub use ph_algebra::{
    Coefficient, Complex64, DQuat, DVec2, DVec3, HopfPair, Number, Point, Preimage, Quaternion,
    Vector, glam,
};
pub use ph_numerics::{InvalidArgument, Requirement};
pub use rational::RationalBezier;
pub use similarity::Similarity;

/// What the higher crates of this family share. It carries no promise of stability.
#[doc(hidden)]
pub mod internal {
    pub use crate::bernstein::slice::{self as bernstein, binomial};
    pub use crate::curve::view::CurveView;
    pub use crate::error::{check_degree, check_polynomial};
    pub use crate::kernel::lanes::{LANES, load_padded};
    pub use crate::kernel::{Batch, Bends, Gathered, MAX_BENDS, MAX_RUN, Run, available_levels};
    pub use crate::series::Centred;
}
