//! Polylines with their corners rounded. `docs/methods/rounding.md` has the method.
//!
//! `strays` drops the vertices that only rounding has made. Each corner of the `polyline` then gets
//! a quintic blend in closed form, and blends that would overlap `share` their leg. Smoothing races
//! against the result, and `ph-motion` offers it as `Rounding`.

mod polyline;
mod share;
mod strays;

pub use polyline::{Polyline, Turn, is_line};
pub use share::share_legs;
pub use strays::Cleaned;
