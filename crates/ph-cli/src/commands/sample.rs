//! `ph sample`.

use clap::{Args, ValueEnum};
use ph_spline::{Error, PathFrames, PhPath, Preimage};

use crate::failure::Failure;
use crate::fitting::PathArgs;
use crate::output::OutputArgs;
use crate::values;

/// Write points, tangents and curvatures at equal distances along a path, as CSV
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  ph sample flight.csv --step 0.05 --frame rmf -o poses.csv")]
pub struct Sample {
    #[command(flatten)]
    path: PathArgs,
    #[command(flatten)]
    spacing: Spacing,
    /// Add the columns qx,qy,qz,qw: a rotation that takes +X to the tangent
    #[arg(long, value_name = "KIND")]
    frame: Option<FrameKind>,
    #[command(flatten)]
    output: OutputArgs,
}

/// Exactly one of the two is given.
#[derive(Debug, Args)]
#[group(required = true, multiple = false)]
struct Spacing {
    /// The number of samples, both ends included
    #[arg(long, value_name = "N", value_parser = values::count, allow_negative_numbers = true)]
    count: Option<usize>,
    /// The distance between samples; the last is at the end, and may be nearer
    #[arg(long, value_name = "D", value_parser = values::positive, allow_negative_numbers = true)]
    step: Option<f64>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum FrameKind {
    /// Rotation-minimizing: it never turns about the tangent
    Rmf,
    /// The least even twist with which the frame meets itself on a closed path
    Closed,
}

impl Sample {
    pub fn run(&self) -> Result<(), Failure> {
        in_either_dimension!(AnyPath(path) = self.path.load()? => self.write(&path))
    }

    fn write<P: Preimage>(&self, path: &PhPath<P>) -> Result<(), Failure> {
        let (step, count) = (self.spacing.step, self.spacing.count.unwrap_or_default());
        let samples = step.map_or_else(|| Ok(path.evenly(count)), |step| path.every(step))?;
        let Some(kind) = self.frame else {
            return self.output.write(|out| ph_io::write_samples(out, samples));
        };
        let frames = kind.along(path)?;
        let poses = step.map_or_else(|| Ok(frames.evenly(count)), |step| frames.every(step))?;
        self.output.write(|out| ph_io::write_framed_samples(out, samples, poses))
    }
}

impl FrameKind {
    fn along<P: Preimage>(self, path: &PhPath<P>) -> Result<PathFrames<'_, P>, Failure> {
        match self {
            Self::Rmf => Ok(path.rotation_minimizing_frames()),
            Self::Closed => path.closed_frames().map_err(|error| match error {
                Error::NotClosed => Failure::Data(
                    "--frame closed needs a closed path; fit the points with --closed".into(),
                ),
                other => other.into(),
            }),
        }
    }
}
