//! The `ph` binary, from outside.

mod failures;
mod output;
mod results;
mod run;
mod splines;
