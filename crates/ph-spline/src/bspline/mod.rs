//! B-splines: ordinary ones as a tool, and PH ones as curves.

mod from_path;
pub(crate) mod grid;
pub(crate) mod knots;
mod ph;
mod recurrence;
mod spline;

pub use ph::PhBSpline;
pub use recurrence::{Recurrence, RecurrenceFit};
pub use spline::BSpline;
