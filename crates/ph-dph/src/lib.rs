//! Double Pythagorean-hodograph (DPH) curves and polynomial helices.
//!
//! A PH curve has an exact length, but its curvature and Frenet frame still need a square root.
//! On a double PH curve they are rational too. So a tool, a rail or a ribbon that follows the
//! osculating plane moves by an exact rational motion that CAD systems can store, its curvature
//! is a ratio of polynomials that can be bounded and solved, and its frame can be carried through
//! an inflection without a flip. Every polynomial helix, a curve of constant slope such as a ramp
//! or a thread, is double PH. Up to degree 5 there are no others; degree 7 has enough freedom to
//! meet two frames, two curvatures and a length.
//!
//! | To | Use |
//! | --- | --- |
//! | Join two points and frames | [`EndFrames`] |
//! | Get curvature, torsion and frames | [`DphCurve`] |
//! | Build a helix of any odd degree | [`DphCurve::lifted`], [`TangentCircle`] |
//! | Build a curve of degree 7 | [`DphCurve::septic`], [`DphCurve::with_parallel_ends`], [`DphCurve::from_factors`] |
//! | Test or classify a curve | [`factorize`], [`Shape::nearest_helix`], [`classify`], [`outer_weights`] |
//! | Aim a camera with a rational frame | [`DoublePCurve`] |
//!
//! # Join two points and frames
//!
//! There may be several solutions or none. The search is repeatable and thorough, but it is not
//! proved to find them all.
//!
//! ```
//! use ph_dph::{EndCurvatures, EndFrames, Family, Frame, Root};
//!
//! let first = Frame::new([23.0, 24.0, 36.0], [24.0, -41.0, 12.0])?;
//! let last = Frame::new([3.0, 0.0, -4.0], [16.0, -15.0, 12.0])?;
//! let data = EndFrames::new([0.0; 3], first, [2.0, 0.0, 0.0], last)?;
//!
//! // A length,
//! assert_eq!(data.with_length(Family::Class2Case2B, 2.5)?.len(), 4);
//! // or a length and both curvatures,
//! let ends = EndCurvatures { start: 0.5, end: 0.5 };
//! let found = data.with_length_and_curvatures(Family::Class1(Root::First), 2.5, ends)?;
//! assert!((found[0].curve.curvature(1.0) - 0.5).abs() < 1e-9);
//! // or a helix with three curvatures, whose length follows from the data.
//! let helices = data.helices(ends, 1.0)?;
//! assert!((helices[0].curve.curve().length() - 7.6).abs() < 1e-9);
//! # Ok::<(), ph_dph::Error>(())
//! ```
//!
//! # Build a helix, and follow its frame
//!
//! ```
//! use ph_dph::{Complex64, DphCurve, PlanarCurve};
//!
//! // An S on the ground, lifted to climb at a steady 30°.
//! let bend = [Complex64::ONE, Complex64::new(1.0, 1.0), Complex64::ONE];
//! let ramp = DphCurve::lifted(&PlanarCurve::new([0.0, 0.0], bend)?, 60_f64.to_radians())?;
//! assert!((ramp.curve().end().z - 0.5 * ramp.curve().length()).abs() < 1e-14);
//!
//! // The true normal flips at the inflection, and the smooth one does not.
//! assert!((ramp.inflections()[0] - 0.5).abs() < 1e-14);
//! let (frenet, smooth) = (ramp.frenet_frame()?, ramp.smooth_frame()?);
//! assert!(frenet.frame(0.49).normal().dot(frenet.frame(0.51).normal()) < -0.99);
//! assert!(smooth.frame(0.49).normal().dot(smooth.frame(0.51).normal()) > 0.99);
//! # Ok::<(), ph_dph::Error>(())
//! ```
//!
//! # Build a curve of degree 7
//!
//! A curve is double PH when the proportionality polynomial `W = α β′ − α′ β` of its pre-image's
//! [`HopfPair`] is `h w²`, with a real `h` and a complex `w`. Start from those factors, or from the
//! end derivatives and a member of a [`Family`].
//!
//! ```
//! use ph_dph::{Bernstein, Complex64, DVec3, DphCurve, Parameters, Preimage, Quaternion, Root};
//!
//! let (h, w) = (Bernstein::new([1.0, 2.0, 1.0]), Bernstein::new([Complex64::I, Complex64::ONE]));
//! assert_eq!(DphCurve::from_factors([0.0; 3], &h, &w, Root::First)?.curve().degree(), 7);
//!
//! let [first, last] = [DVec3::X, DVec3::Y].map(Quaternion::root);
//! let member = Parameters::Class2Case2A { v: Complex64::new(1.0, 1.0), zeta: 4.0 };
//! let septic = DphCurve::septic([0.0; 3], first, last, member)?;
//! assert!(septic.curve().derivative(1.0).distance(DVec3::Y) < 1e-14);
//! # Ok::<(), ph_dph::Error>(())
//! ```
//!
//! # Test and classify a curve
//!
//! ```
//! use ph_dph::{DphCurve, Kind, Quaternion, SpatialCurve, classify};
//!
//! let cubic = SpatialCurve::new([0.0; 3], [Quaternion::ONE, Quaternion::from_wxyz(1.0, 1.0, 1.0, 0.0)])?;
//! let found = classify(&cubic, 1e-10)?;
//! assert_eq!(found.kind, Kind::MonotoneHelix);
//!
//! let proved = DphCurve::recognize(&cubic, 1e-10)?;
//! assert!((proved.curvature(0.3) / proved.torsion(0.3) - found.helix.pitch_angle.tan()).abs() < 1e-12);
//! # Ok::<(), ph_dph::Error>(())
//! ```
//!
//! # Aim from a point
//!
//! The hodograph of a double PH curve is a [`DoublePCurve`], whose frame about the origin is rational.
//!
//! ```
//! use ph_dph::{DoublePCurve, PCurve, Quaternion};
//!
//! let orbit = PCurve::new([Quaternion::ONE, Quaternion::J + Quaternion::I])?;
//! let frame = DoublePCurve::recognize(&orbit, 1e-10)?.directed_frame()?.frame(0.5);
//! assert!(frame.tangent().distance(orbit.point(0.5).normalize()) < 1e-14);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! `t` is a parameter in `[0, 1]`. Angles are in radians.
//!
//! # Features
//!
//! - `mint`: constructors accept `mint` points.

mod classify;
mod curve;
mod double_p;
mod error;
mod factors;
mod frenet;
mod helix;
mod interpolation;
mod outer;
mod septic;

pub use classify::{Class, Classification, Kind, classify};
pub use curve::{DphCurve, Ratio};
pub use double_p::DoublePCurve;
pub use error::Error;
pub use factors::{Factors, factorize};
pub use frenet::RationalFrenet;
pub use helix::{Projection, TangentCircle};
pub use interpolation::{EndCurvatures, EndFrames, Interpolant, Ranking, SearchOptions};
pub use outer::{OuterWeights, outer_polynomials, outer_weights};
pub use ph_bezier::{
    Bernstein, Complex64, DQuat, DVec3, Error as CurveError, HopfPair, InvalidArgument, PhCurve,
    PlanarCurve, Preimage, Quaternion, Requirement, SpatialCurve, glam,
};
pub use ph_frames::{Error as FrameError, Frame, FrameState, MovingFrame, RationalFrame};
pub use ph_spatial::{Helix, PCurve, Shape};
pub use septic::{
    Family, Leading, ParallelParameters, Parameters, Root, septic_with_proportionality,
};
