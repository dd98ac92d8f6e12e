//! The path that a command works on: a stored one, or points fitted on the way in.

use std::fmt::Display;

use clap::Args;
use ph_io::{AnyDrawing, AnyPath, PointFile};
use ph_spline::{Error, PhPath, PlanarDrawing, PlanarPath, Point, Stop, Swerve};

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

/// What INPUT gives once any points are fitted.
pub enum Loaded {
    /// A path, and the points that it was fitted to, if it was.
    Path {
        path: AnyPath,
        file: Option<PointFile>,
    },
    Drawing(AnyDrawing),
}

impl PathArgs {
    /// The one path of INPUT.
    pub fn load(&self) -> Result<AnyPath, Failure> {
        match self.load_any()? {
            Loaded::Path { path, .. } => Ok(path),
            Loaded::Drawing(drawing) => self.input.only_path(drawing),
        }
    }

    /// INPUT as a drawing, which may be of one path.
    pub fn load_drawing(&self) -> Result<AnyDrawing, Failure> {
        self.load_drawing_within(None)
    }

    /// The same, with curves from other programs converted no more coarsely than `coarsest`.
    pub fn load_drawing_within(&self, coarsest: Option<f64>) -> Result<AnyDrawing, Failure> {
        Ok(match self.fitted(self.input.read_keeping_unit(coarsest)?)? {
            Loaded::Path { path, .. } => path.into(),
            Loaded::Drawing(drawing) => drawing,
        })
    }

    pub fn load_any(&self) -> Result<Loaded, Failure> {
        self.fitted(self.input.read()?)
    }

    /// The path of a drawing that has just one.
    pub fn only_path(&self, drawing: AnyDrawing) -> Result<AnyPath, Failure> {
        self.input.only_path(drawing)
    }

    /// The name of INPUT, without its folders.
    pub fn title(&self) -> String {
        self.input.title()
    }

    /// The bytes of INPUT, if it is a whole G-code program.
    pub fn program(&self) -> Result<Option<Vec<u8>>, Failure> {
        match (self.input.program()?, self.spline.given()) {
            (Some(_), Some(flag)) => Err(self.input.needs_points(flag)),
            (bytes, _) => Ok(bytes),
        }
    }

    /// The failure for a fault in INPUT.
    pub fn bad_data(&self, message: impl Display) -> Failure {
        self.input.bad_data(message)
    }

    fn fitted(&self, source: Source) -> Result<Loaded, Failure> {
        match (source, self.spline.given()) {
            (Source::Points(file), _) => {
                let path = in_either_dimension!(AnyPoints(points) = file.points() => {
                    AnyPath::from(self.fit(points, file.lines())?)
                });
                Ok(Loaded::Path { path, file: Some(file) })
            }
            (_, Some(flag)) => Err(self.input.needs_points(flag)),
            (Source::Path(path), None) => Ok(Loaded::Path { path, file: None }),
            (Source::Drawing(drawing), None) => Ok(Loaded::Drawing(drawing)),
        }
    }

    fn fit<T: Point>(&self, points: &[T], lines: &[usize]) -> Result<PhPath<T::Preimage>, Failure> {
        let fit = self.spline.fit(points, self.input.closure());
        let fit = fit.map_err(|error| self.input.bad_data(in_terms_of_lines(&error, lines)))?;
        note_merged(&fit.merged, lines);
        note_swerves(&fit.swerves(), lines);
        if let Some(approximation) = &fit.approximation {
            note_unfinished(approximation.stop);
            note_tight_turns(&approximation.tight_turns, lines);
        }
        Ok(fit.path)
    }
}

/// The path, if it is planar as `flag` needs.
pub fn planar<'a>(path: &'a AnyPath, flag: &str) -> Result<&'a PlanarPath, Failure> {
    match path {
        AnyPath::Planar(path) => Ok(path),
        AnyPath::Spatial(_) => Err(not_planar(flag)),
    }
}

/// The drawing, if it is planar as `flag` needs.
pub fn planar_drawing<'a>(
    drawing: &'a AnyDrawing,
    flag: &str,
) -> Result<&'a PlanarDrawing, Failure> {
    match drawing {
        AnyDrawing::Planar(drawing) => Ok(drawing),
        AnyDrawing::Spatial(_) => Err(not_planar(flag)),
    }
}

fn not_planar(flag: &str) -> Failure {
    Failure::Data(format!(
        "{flag} needs a planar path, but this one is 3D; choose two coordinates with --columns, or a flat layer with `ph import --layer`"
    ))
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

fn note_swerves(swerves: &[Swerve], lines: &[usize]) {
    if !swerves.is_empty() {
        let runs = swerves.iter().map(|run| format!("{} to {}", lines[run.first], lines[run.last]));
        note(format!(
            "the path loops or swerves at lines {}, where points are far closer together than their neighbours; if they are noisy, give their accuracy with --within",
            list(runs)
        ));
    }
}

fn note_tight_turns(points: &[usize], lines: &[usize]) {
    if !points.is_empty() {
        note(format!(
            "the path turns with a radius below the tolerance near line{} {}; the points double back there, or their noise needs a larger --within",
            if points.len() == 1 { "" } else { "s" },
            list(points.iter().map(|&index| lines[index]))
        ));
    }
}

/// Says so if smoothing did not reach its optimum.
pub fn note_unfinished(stop: Stop) {
    if stop != Stop::Converged {
        note(
            "the search stalled, so the path keeps the tolerance but is not the smoothest; a larger tolerance may help",
        );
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
