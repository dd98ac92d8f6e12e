//! The benchmarks: each row is one job, done by this library and by a baseline.
//!
//! `cargo xtask bench` and `cargo bench` both run [`ROWS`]. `docs/performance.md` has the method.

mod baselines;
mod comparison;
mod oracle;
mod rows;
mod scaling;
mod workloads;

pub use comparison::{Comparison, LeastTimes, Measurement, Outcome, Side};
pub use rows::{ROWS, Row};
pub use scaling::Scaling;
pub use workloads::Random;
