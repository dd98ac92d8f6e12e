//! The list of benchmarks.

mod frames;
mod length;
mod offset;
mod paths;
mod sampling;
mod spline;

use ph_bezier::{DVec2, DVec3};

use crate::Comparison;
use crate::baselines::{ChordTable, Kurbo, Marching};
use crate::workloads::{HARD, USUAL};

/// A named comparison.
#[derive(Clone, Copy, Debug)]
pub struct Row {
    /// Its name on the command line.
    pub id: &'static str,
    /// The ratio that we aim for, if any. Missing it is reported, and is no failure.
    pub target: Option<f64>,
    /// Prepares the inputs, untimed.
    pub build: fn() -> Comparison,
}

const fn row(id: &'static str, target: Option<f64>, build: fn() -> Comparison) -> Row {
    Row { id, target, build }
}

/// Every row, in the order in which they are printed.
pub const ROWS: &[Row] = &[
    row("length", Some(12.0), || length::total(&USUAL)),
    row("inverse-length", Some(30.0), || length::inverse_prepared(&USUAL)),
    row("sample-vs-kurbo", Some(250.0), || sampling::dense::<Kurbo>(&USUAL)),
    row("sample-vs-table", Some(1.5), || sampling::dense::<ChordTable>(&USUAL)),
    row("sample-vs-marching", Some(8.0), || sampling::dense::<Marching>(&USUAL)),
    row("offset", Some(25.0), || offset::single_curves(&USUAL)),
    row("frames", Some(2.5), frames::rotation_minimizing),
    row("spline-planar", Some(0.25), spline::fit::<DVec2>),
    row("spline-spatial", Some(0.08), spline::fit::<DVec3>),
    row("threads", Some(1.6), paths::threads),
    row("sample-vs-floor", None, paths::floor),
    row("tangents-planar", None, paths::full_samples::<DVec2>),
    row("tangents-spatial", None, paths::full_samples::<DVec3>),
    row("random-queries", None, paths::random_queries),
    row("inverse-length-unprepared", None, || length::inverse_unprepared(&USUAL)),
    row("hard-length", None, || length::total(&HARD)),
    row("hard-inverse-length", None, || length::inverse_prepared(&HARD)),
    row("hard-vs-kurbo", None, || sampling::dense::<Kurbo>(&HARD)),
    row("hard-vs-table", None, || sampling::dense::<ChordTable>(&HARD)),
    row("hard-vs-marching", None, || sampling::dense::<Marching>(&HARD)),
    row("sparse-vs-kurbo", None, sampling::sparse::<Kurbo>),
    row("sparse-vs-table", None, sampling::sparse::<ChordTable>),
    row("sparse-vs-marching", None, sampling::sparse::<Marching>),
];
