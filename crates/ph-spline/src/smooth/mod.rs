//! Paths that bend as little as a tolerance allows. `docs/methods/smoothing.md` has the method.
//!
//! The input becomes a list of balls to visit in order (`site`). A cubic spline on springs
//! (`cubic`) is reweighted until it only just visits them all (`guide`). The PH spline then passes
//! through a few of its points (`trace`), and gains `nodes` until it passes a `review` against the
//! input itself.
//!
//! `within` does that for points. `tube` does it for a polyline. Each of the `corners` of its
//! `outline` that stands alone gets a tip, a blend or a `swing`, and each long `leg` a line. That cuts
//! it into `stretches`; `assembly` smooths those that are left, and they meet at a `joint`. To bound
//! the memory, a long outline is taken in `sections`, and a long stretch in `windows`. The result must
//! then keep `pace` in a `race` with its `rival`, the rounded polyline. Both searches work in a
//! `standard` size and direction.

mod assembly;
mod corners;
mod cubic;
mod guide;
mod joint;
mod leg;
mod matching;
mod nodes;
mod outline;
mod pace;
mod race;
mod review;
mod rival;
mod sections;
mod site;
mod standard;
mod stretches;
mod swing;
mod trace;
mod tube;
mod windows;
mod within;

pub use tube::{Smoothed, Smoothing};
pub use within::Approximation;
pub(crate) use within::fit_within;
