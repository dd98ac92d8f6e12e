//! The list of benchmarks.

mod cameras;
mod frames;
mod given;
mod length;
mod nearest;
mod offset;
mod paths;
mod poses;
mod sampling;
mod spline;

use ph_bezier::{DVec2, DVec3};

use crate::Comparison;
use crate::baselines::{ChordTable, Kurbo, Marching};
use crate::workloads::{HARD, USUAL};
use sampling::{CROWDED, SPARSE};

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
    row("nearest", Some(1.2), nearest::segment),
    row("locator", Some(0.4), nearest::locator),
    row("points-dense", Some(260.0), paths::dense_points),
    row("points-sparse", Some(40.0), sampling::sparse::<Kurbo>),
    row("poses-dense", Some(55.0), || poses::even(CROWDED)),
    row("poses-sparse", Some(5.0), || poses::even(SPARSE)),
    row("pose-at", Some(2.5), poses::at_random),
    row("tick", Some(5.0), poses::ticks),
    row("poses-dense-vs-marching", None, || poses::even_against_marching(CROWDED)),
    row("poses-sparse-vs-marching", None, || poses::even_against_marching(SPARSE)),
    row("given-sorted", None, given::sorted),
    row("given-shuffled", None, || given::shuffled(SPARSE)),
    row("upright-poses", None, given::upright),
    row("upright-cameras", None, cameras::upright),
    row("carried-cameras", None, cameras::carried),
    row("length", Some(15.0), || length::total(&USUAL)),
    row("inverse-length", Some(30.0), || length::inverse_prepared(&USUAL)),
    row("sample-vs-kurbo", Some(280.0), || sampling::dense::<Kurbo>(&USUAL)),
    row("sample-vs-table", Some(1.5), || sampling::dense::<ChordTable>(&USUAL)),
    row("sample-vs-marching", Some(11.0), || sampling::dense::<Marching>(&USUAL)),
    row("offset", Some(27.0), || offset::single_curves(&USUAL)),
    row("frames", Some(2.7), frames::rotation_minimizing),
    row("spline-planar", Some(0.33), spline::fit::<DVec2>),
    row("spline-spatial", Some(0.25), spline::fit::<DVec3>),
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
    row("sparse-vs-table", Some(1.0), sampling::sparse::<ChordTable>),
    row("sparse-vs-marching", None, sampling::sparse::<Marching>),
];
