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

mod argument;
mod bernstein;
mod bezier;
mod bounds;
mod curve;
mod error;
mod kernel;
mod numerics;
mod parallel;
mod rational;
mod similarity;

pub use argument::{InvalidArgument, Requirement};
pub use bernstein::{Bernstein, Roots, RootsIter};
pub use bezier::Bezier;
pub use bounds::Bounds;
pub use curve::{CurvaturePeak, DistanceTable, MAX_DEGREE, PhCurve, PlanarCurve, SpatialCurve};
pub use error::Error;
pub use ph_algebra::{
    Coefficient, Complex64, DQuat, DVec2, DVec3, HopfPair, Number, Point, Preimage, Quaternion,
    Vector, glam,
};
pub use rational::RationalBezier;
pub use similarity::Similarity;

/// What the higher crates of this family share. It carries no promise of stability.
#[doc(hidden)]
pub mod internal {
    pub use crate::argument::{
        Short, check_all_finite, check_between, check_count, check_direction, check_finite,
        check_finite_item, check_length, check_nonzero, check_not_negative, check_polynomial,
        check_positive, check_range, check_tolerance, invalid, out_of_range,
    };
    pub use crate::bernstein::slice::{self as bernstein, binomial};
    pub use crate::curve::view::{CurveView, clamp_parameter};
    pub use crate::error::check_degree;
    pub use crate::kernel::{Batch, Bends, Gathered, MAX_BENDS, MAX_RUN, Run, available_levels};
    pub use crate::numerics::banded::{BandedSolver, solve_banded};
    pub use crate::numerics::bracket::root_in_bracket;
    pub use crate::numerics::complex_roots::complex_roots;
    pub use crate::numerics::dense::{Singular, singular_values, solve_dense};
    pub use crate::numerics::least_squares::least_squares;
    pub use crate::numerics::minimize::{Minimum, minimize, minimize_scalar};
    pub use crate::numerics::partial_fractions::{PartialFractions, Pole};
    pub use crate::numerics::quadrature::{GaussRule, Integral, Node, integrate};
    pub use crate::parallel::{for_each_chunk, is_worth_sharing};
}
