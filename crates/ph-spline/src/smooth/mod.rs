//! Paths that bend as little as a tolerance allows. `docs/methods/smoothing.md` has the method.
//!
//! The input becomes a list of balls to visit in order (`site`). A cubic spline on springs
//! (`cubic`) is reweighted until it only just visits them all (`guide`). The PH spline then passes
//! through a few of its points, and is checked against the input itself (`trace`).
//!
//! `within` does that for points. `tube` does it for a polyline, which `outline` first cuts at its
//! tips and long legs; `assembly` joins the stretches, with `blends` for any that fails. Both work
//! in a `standard` size and direction.

mod assembly;
mod blends;
mod cubic;
mod guide;
mod outline;
mod site;
mod standard;
mod trace;
mod tube;
mod within;

pub use tube::{Smoothed, Smoothing};
pub use within::Approximation;
pub(crate) use within::fit_within;
