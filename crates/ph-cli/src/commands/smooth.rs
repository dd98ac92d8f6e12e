//! `ph smooth`.

use clap::Args;
use ph_spline::{Drawing, Preimage, Smoothed, Smoothing, Stop};

use crate::failure::{Failure, list, note};
use crate::fitting::{in_terms_of_lines, note_unfinished};
use crate::input::{InputArgs, Source};
use crate::output::{Kind, OutputArgs};
use crate::progress::Meter;
use crate::values;

/// Find the smoothest path within a tolerance of a polyline, a path or each path of a drawing, and store it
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
            Source::Drawing(drawing) => {
                in_either_dimension!(AnyDrawing(drawing) = drawing => self.smooth_each(&drawing))
            }
        }
    }

    fn smooth_each<P: Preimage>(&self, drawing: &Drawing<P>) -> Result<(), Failure> {
        let mut meter = Meter::new("smoothing");
        let (total, mut done) = (drawing.length(), 0.0);
        let mut results = Vec::new();
        for (number, path) in (1..).zip(drawing.paths()) {
            let report = |progress: ph_spline::Progress| {
                meter.show((done + progress.share_done * path.length()) / total)
            };
            let smoothed = Smoothing::within(self.tolerance).path_with_progress(path, report);
            results.push(
                smoothed.map_err(|error| self.input.bad_data(format!("path {number}: {error}")))?,
            );
            done += path.length();
        }
        drop(meter);
        let mut stops = results.iter().map(|smoothed| smoothed.stop);
        note_unfinished(stops.find(|&stop| stop != Stop::Converged).unwrap_or(Stop::Converged));
        let tipped = (1..).zip(&results).filter(|(_, smoothed)| !smoothed.reversals.is_empty());
        let tipped: Vec<usize> = tipped.map(|(number, _)| number).collect();
        if !tipped.is_empty() {
            note(format!("these paths double back and keep a sharp tip: {}", list(tipped.iter())));
        }
        let paths = results.into_iter().map(|smoothed| smoothed.path);
        self.output.write_drawing(&Drawing::new(paths, drawing.unit()))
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
