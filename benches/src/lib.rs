//! The benchmarks: each row is one job, done by this library and by a baseline.
//!
//! `cargo xtask bench` and `cargo bench` both run [`ROWS`]. `docs/performance.md` has the method.

mod baselines;
mod comparison;
mod oracle;
mod rows;
mod scaling;
mod workloads;

pub use comparison::{Comparison, Measurement, Outcome, Side};
pub use rows::{ROWS, Row};
pub use scaling::Scaling;

/// Compiles and runs the README's example. It is here because this crate is not published.
#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;
