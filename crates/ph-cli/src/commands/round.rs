//! `ph round`.

use clap::{ArgGroup, Args};
use ph_motion::{Error, Rounding};
use ph_spline::Point;

use crate::failure::{Failure, list, note};
use crate::fitting::{in_terms_of_lines, note_merged};
use crate::input::{InputArgs, Source};
use crate::output::{Kind, OutputArgs};
use crate::values;

/// Give a polyline G2 corners, and write it as a stored path
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  ph round pocket.csv --closed --tolerance 0.05 -o pocket.json")]
#[command(group = ArgGroup::new("size").required(true))]
pub struct Round {
    #[command(flatten)]
    input: InputArgs,
    /// Pass this far from each vertex, or nearer where legs are short
    #[arg(long, value_name = "D", group = "size", allow_negative_numbers = true, value_parser = values::positive)]
    tolerance: Option<f64>,
    /// Turn with this least radius
    #[arg(long, value_name = "R", group = "size", allow_negative_numbers = true, value_parser = values::positive)]
    radius: Option<f64>,
    #[command(flatten)]
    output: OutputArgs,
}

impl Round {
    pub fn run(&self) -> Result<(), Failure> {
        self.output.check(Kind::Json)?;
        let Source::Points(file) = self.input.read()? else {
            return Err(self.input.needs_points("round"));
        };
        in_either_dimension!(AnyPoints(points) = file.points() => self.round(points, file.lines()))
    }

    fn round<T: Point>(&self, points: &[T], lines: &[usize]) -> Result<(), Failure> {
        let rounding = self.radius.map_or(
            Rounding::within(self.tolerance.unwrap_or_default()),
            Rounding::with_min_radius,
        );
        let rounded = rounding.closure(self.input.closure()).apply(points).map_err(|error| {
            self.input.bad_data(match error {
                Error::Spline(error) => in_terms_of_lines(&error, lines),
                Error::LegTooShort { from, to, length, needed } => format!(
                    "the leg from line {} to line {} is {length:?} long, but that radius needs {needed:?}; if the points sample a curve, use `ph smooth --tolerance D`",
                    lines[from], lines[to]
                ),
                error => error.to_string(),
            })
        })?;
        note_merged(&rounded.merged, lines);
        let farthest = rounded.strays.iter().map(|stray| stray.distance).fold(0.0, f64::max);
        note_lines(
            &format!(
                "took points that are off by rounding, by up to {farthest:.1e}, as repeats or as straight"
            ),
            rounded.strays.iter().map(|stray| lines[stray.index]),
        );
        note_lines(
            "blends shrank to fit short legs",
            rounded.shrunk.iter().map(|shrunk| lines[shrunk.index]),
        );
        if rounded.is_crowded() {
            note(format!(
                "short legs, and not the tolerance, sized {} of the {} blends; `ph smooth` gives a gentler path within the same tolerance",
                rounded.shrunk.len(),
                rounded.blend_count
            ));
        }
        note_lines(
            "the polyline doubles back and keeps a sharp corner",
            rounded.reversals.iter().map(|&index| lines[index]),
        );
        self.output.write_path(&rounded.path)
    }
}

fn note_lines(what: &str, lines: impl ExactSizeIterator<Item = usize>) {
    match lines.len() {
        0 => {}
        1 => note(format!("{what}, on line {}", list(lines))),
        _ => note(format!("{what}, on lines {}", list(lines))),
    }
}
