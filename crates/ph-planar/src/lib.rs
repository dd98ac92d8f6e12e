//! Planar Pythagorean-hodograph (PH) curves: build one, offset it, measure it, change it.
//!
//! Every construction returns a [`PlanarCurve`], which has an exact length and can be travelled at
//! constant speed. For a path through many points, use `ph-spline`.
//!
//! Angles are in radians. Curvature and offsets are positive to the left. `t` is a parameter in
//! `[0, 1]`, and `s` a distance.
//!
//! # Join two points
//!
//! [`PlanarHermite`] holds two points and their derivatives. A [quintic](PlanarHermite::quintic) always meets
//! them, and a [cubic](PlanarHermite::cubics) may meet their directions.
//!
//! ```
//! use ph_planar::PlanarHermite;
//!
//! let ends = PlanarHermite::new([0.0, 0.0], [3.0, 0.0], [2.0, 2.0], [0.0, 3.0])?;
//! let curve = ends.quintic()?;
//! println!("halfway is {}", curve.point_at(curve.length() / 2.0));
//! assert_eq!(ends.cubics()?[0].degree(), 3);
//! # Ok::<(), ph_planar::Error>(())
//! ```
//!
//! # Join them with a given length, or close a loop
//!
//! [`PlanarHermite::quintic_with_length`] is in closed form (Farouki 2016).
//!
//! ```
//! use ph_planar::PlanarHermite;
//!
//! let teardrop = PlanarHermite::new([0.0, 0.0], [1.0, 0.0], [0.0, 0.0], [0.0, -1.0])?;
//! let curve = teardrop.quintic_with_length(10.0)?;
//! assert!((curve.length() - 10.0).abs() < 1e-13 && curve.end().length() < 1e-13);
//! # Ok::<(), ph_planar::Error>(())
//! ```
//!
//! # Bend as little as possible
//!
//! Search over the [length](PlanarHermite::least_curvature_by_length) or the
//! [end speeds](PlanarHermite::least_curvature_by_speed) (Farouki et al. 2018).
//!
//! ```
//! use ph_planar::PlanarHermite;
//!
//! let lane_change = PlanarHermite::new([0.0, 0.0], [1.0, 0.0], [40.0, 4.0], [1.0, 0.0])?;
//! let gentlest = lane_change.least_curvature_by_speed(10.0..=100.0)?;
//! assert!(gentlest.peak.curvature < 0.015 && !gentlest.on_boundary);
//! # Ok::<(), ph_planar::Error>(())
//! ```
//!
//! # Round a corner
//!
//! A [`Corner`] takes a [`CornerShape`] and a [`CornerSize`] (Farouki 2014), or
//! [two unequal legs](Corner::transition) (Su et al. 2018). For many vertices, in the plane or in
//! space, [`QuinticCorner`] has the closed forms.
//!
//! ```
//! use ph_planar::{Corner, CornerShape, CornerSize};
//!
//! let corner = Corner::new([0.0, 0.0], [10.0, 0.0], [14.0, -8.0])?;
//! let rounded = corner.round(CornerShape::Quintic, CornerSize::Deviation(0.2))?;
//! assert!((rounded.curves()[0].point(0.5).distance([10.0, 0.0].into()) - 0.2).abs() < 1e-14);
//! assert!(corner.transition(1.0, 5.0)?.length() < 6.0);
//! # Ok::<(), ph_planar::Error>(())
//! ```
//!
//! # Offset a curve exactly
//!
//! An [`Offset`] is a rational curve, with an exact length and known cusps.
//!
//! ```
//! use ph_planar::{PlanarHermite, Offset};
//!
//! let curve = PlanarHermite::new([0.0, 0.0], [3.0, 0.0], [2.0, 2.0], [0.0, 3.0])?.quintic()?;
//! assert!(Offset::cusp_free_range(&curve).contains(&0.5));
//! let tool_path = Offset::new(&curve, 0.5)?.to_rational();
//! assert!((tool_path.point(0.3).distance(curve.point(0.3)) - 0.5).abs() < 1e-14);
//! # Ok::<(), ph_planar::Error>(())
//! ```
//!
//! # Study the curvature
//!
//! [`Curvature`] has the inflections, extrema, evolute, rotation index and bending energy.
//!
//! ```
//! use ph_planar::{Curvature, PlanarHermite};
//!
//! let curve = PlanarHermite::new([0.0, 0.0], [6.0, 0.0], [3.0, 1.0], [6.0, 0.0])?.quintic()?;
//! let curvature = Curvature::new(&curve);
//! assert_eq!((curvature.inflections().len(), curvature.extrema().len()), (1, 2));
//! println!("the bending energy is {}", curvature.bending_energy());
//! # Ok::<(), ph_planar::Error>(())
//! ```
//!
//! # Compare curves
//!
//! [`ComplexPolynomial`] gives curves a distance and an angle, with the [`LegendreBasis`] and an
//! [`OrthogonalBasis`] (Farouki et al. 2024).
//!
//! ```
//! use ph_planar::{ComplexPolynomial, PlanarHermite};
//!
//! let ends = PlanarHermite::new([0.0, 0.0], [3.0, 0.0], [2.0, 2.0], [0.0, 3.0])?;
//! let ours = ComplexPolynomial::of_bezier(&ends.quintic()?.to_bezier())?;
//! let ordinary = ComplexPolynomial::of_bezier(&ends.ordinary_cubic()?)?;
//! assert!(ours.distance(&ordinary) < 0.05);
//! # Ok::<(), ph_planar::Error>(())
//! ```
//!
//! # Change a curve within a bound
//!
//! A [`Modifier`] keeps the end points, the end tangents or both, or sets a new length
//! (Farouki et al. 2024).
//!
//! ```
//! use ph_planar::{EndSteps, PlanarHermite, Modifier};
//!
//! let curve = PlanarHermite::new([0.0, 0.0], [3.0, 0.0], [2.0, 2.0], [0.0, 3.0])?.quintic()?;
//! let modifier = Modifier::new(&curve);
//! let steps = modifier.step_range(modifier.norm_for_tolerance(0.1)?, EndSteps::Alike)?;
//! let [fuller, _looped] = modifier.keeping_ends_and_tangents(*steps.end(), EndSteps::Alike)?;
//! assert!(fuller.curve().point(0.5).distance(curve.point(0.5)) <= 0.1);
//! # Ok::<(), ph_planar::Error>(())
//! ```
//!
//! # Sources
//!
//! - R. T. Farouki, *Construction of G² rounded corners with Pythagorean-hodograph curves*,
//!   Computer Aided Geometric Design 31(2), 2014.
//! - R. T. Farouki, *Construction of G¹ planar Hermite interpolants with prescribed arc lengths*,
//!   Computer Aided Geometric Design 46, 2016.
//! - R. T. Farouki, C. Giannelli, D. Mugnaini and A. Sestini, *Path planning with
//!   Pythagorean-hodograph curves for unmanned or autonomous vehicles*, Journal of Aerospace
//!   Engineering 232(7), 2018.
//! - T. Su, L. Cheng, Y. Wang, X. Liang, J. Zheng and H. Zhang, *Time-optimal trajectory planning
//!   for Delta robot based on quintic Pythagorean-hodograph curves*, IEEE Access, 2018.
//! - R. T. Farouki, M. Knez, V. Vitrih and E. Žagar, *Application of a metric for complex
//!   polynomials to bounded modification of planar Pythagorean-hodograph curves*, Journal of
//!   Computational and Applied Mathematics, article 116235, 2024.
//!
//! # Features
//!
//! - `mint`: constructors accept `mint` points and vectors.

mod corner;
mod curvature;
mod error;
mod heading;
mod hermite;
mod metric;
mod modify;
mod offset;

pub use corner::{Corner, CornerShape, CornerSize, QuinticCorner, RoundedCorner};
pub use curvature::{Circle, Curvature, CurvatureExtremum};
pub use error::Error;
pub use hermite::{LeastCurvature, PlanarHermite, is_ph_cubic};
pub use metric::{Basis, ComplexPolynomial, LegendreBasis, OrthogonalBasis};
pub use modify::{CanonicalForm, DisplacementBounds, EndSteps, Modified, Modifier};
pub use offset::Offset;
pub use ph_bezier::{
    Bernstein, Bezier, Bounds, Complex64, CurvaturePeak, DVec2, Error as CurveError,
    InvalidArgument, PhCurve, PlanarCurve, Point, Preimage, RationalBezier, Requirement,
    Similarity, glam,
};
