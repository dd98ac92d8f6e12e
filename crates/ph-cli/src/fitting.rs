//! The path that a command works on: a stored one, or points fitted on the way in.

use clap::Args;
use ph_io::AnyPath;
use ph_spline::{Error, PhPath, PlanarPath, Point};

use crate::failure::{Failure, list, note};
use crate::input::{InputArgs, Source};
use crate::spline::SplineArgs;

/// The input and the flags of `ph fit`, which every command on a path shares.
#[derive(Debug, Args)]
pub struct PathArgs {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    spline: SplineArgs,
}

impl PathArgs {
    pub fn load(&self) -> Result<AnyPath, Failure> {
        match self.input.read()? {
            Source::Path(path) => {
                self.spline.given().map_or(Ok(path), |flag| Err(self.input.needs_points(flag)))
            }
            Source::Points(file) => in_either_dimension!(AnyPoints(points) = file.points() => {
                self.fit(points, file.lines()).map(AnyPath::from)
            }),
        }
    }

    fn fit<T: Point>(&self, points: &[T], lines: &[usize]) -> Result<PhPath<T::Preimage>, Failure> {
        let fit = self.spline.fit(points, self.input.closure());
        let fit = fit.map_err(|error| self.input.bad_data(in_terms_of_lines(&error, lines)))?;
        note_merged(&fit.merged, lines);
        Ok(fit.path)
    }
}

/// The path, if it is planar as `flag` needs.
pub fn planar<'a>(path: &'a AnyPath, flag: &str) -> Result<&'a PlanarPath, Failure> {
    match path {
        AnyPath::Planar(path) => Ok(path),
        AnyPath::Spatial(_) => Err(Failure::Data(format!(
            "{flag} needs a planar path, but this one is 3D; choose two coordinates with --columns"
        ))),
    }
}

/// The library's message, with the file's lines in place of indices.
pub fn in_terms_of_lines(error: &Error, lines: &[usize]) -> String {
    let needed = "a path needs at least two distinct points";
    match (error, lines) {
        (Error::TooFewPoints { .. }, [only]) => {
            format!("{needed}, but line {only} holds the only one")
        }
        (Error::TooFewPoints { .. }, [first, .., last]) => {
            format!("{needed}, but line {first} to line {last} all hold the same one")
        }
        (&Error::NotConverged { from, to }, _) => format!(
            "no smooth curve was found on the span from line {} to line {}; add a point there, or use the default degree and knots",
            lines[from], lines[to]
        ),
        _ => error.to_string(),
    }
}

pub fn note_merged(merged: &[usize], lines: &[usize]) {
    let listed = list(merged.iter().map(|&index| lines[index]));
    match merged.len() {
        0 => {}
        1 => note(format!("merged 1 repeated point, on line {listed}")),
        count => note(format!("merged {count} repeated points, on lines {listed}")),
    }
}
