//! `ph smooth`.

use clap::Args;
use ph_spline::{Preimage, Smoothed, Smoothing};

use crate::failure::{Failure, list, note};
use crate::fitting::{in_terms_of_lines, note_unfinished};
use crate::input::{InputArgs, Source};
use crate::output::{Kind, OutputArgs};
use crate::progress::Meter;
use crate::values;

/// Find the smoothest path within a tolerance of a polyline or a path, and write it as a stored path
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  ph smooth toolpath.csv --tolerance 0.01 -o toolpath.json")]
pub struct Smooth {
    #[command(flatten)]
    input: InputArgs,
    /// Stay within this distance of the input, everywhere
    #[arg(long, value_name = "D", allow_negative_numbers = true, value_parser = values::positive)]
    tolerance: f64,
    #[command(flatten)]
    output: OutputArgs,
}

impl Smooth {
    pub fn run(&self) -> Result<(), Failure> {
        self.output.check(Kind::Json)?;
        let smoothing = Smoothing::within(self.tolerance).closure(self.input.closure());
        let source = self.input.read()?;
        let mut meter = Meter::new("smoothing");
        let report = move |progress: ph_spline::Progress| meter.show(progress.share_done);
        match source {
            Source::Points(file) => in_either_dimension!(AnyPoints(points) = file.points() => {
                let smoothed = smoothing.polyline_with_progress(points, report);
                let failure = |error| self.input.bad_data(in_terms_of_lines(&error, file.lines()));
                self.write(&smoothed.map_err(failure)?)
            }),
            Source::Path(path) => in_either_dimension!(AnyPath(path) = path => {
                let smoothed = smoothing.path_with_progress(&path, report);
                self.write(&smoothed.map_err(|error| self.input.bad_data(error))?)
            }),
        }
    }

    fn write<P: Preimage>(&self, smoothed: &Smoothed<P>) -> Result<(), Failure> {
        note_unfinished(smoothed.stop);
        if !smoothed.reversals.is_empty() {
            let places = smoothed.reversals.iter().map(|distance| format!("{distance:.6}"));
            note(format!(
                "the path doubles back and keeps a sharp tip at distance {}",
                list(places)
            ));
        }
        self.output.write_path(&smoothed.path)
    }
}
