//! `ph sample`.

use clap::{Args, ValueEnum};
use ph_spline::{DVec3, Error, Frame, PathFrames, PhPath, Preimage, Vector};

use crate::failure::Failure;
use crate::fitting::PathArgs;
use crate::output::{Kind, OutputArgs, check_step};
use crate::values;

/// Write points, tangents and curvatures at equal distances along a path, as CSV
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  ph sample flight.csv --step 0.05 --frame rmf -o poses.csv")]
pub struct Sample {
    #[command(flatten)]
    path: PathArgs,
    #[command(flatten)]
    spacing: Spacing,
    #[command(flatten)]
    frames: FrameArgs,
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

#[derive(Debug, Args)]
struct FrameArgs {
    /// Add the columns qx,qy,qz,qw: a rotation that takes +X to the tangent
    #[arg(long, value_name = "KIND")]
    frame: Option<FrameKind>,
    /// Where the frame's +Y points at the start [default: level, to the left]
    #[arg(long, value_name = "X,Y,Z", value_parser = values::direction, allow_hyphen_values = true)]
    start_normal: Option<DVec3>,
    /// Where the +Y of a minimal-twist frame points at the end [default: level, to the left]
    #[arg(long, value_name = "X,Y,Z", value_parser = values::direction, allow_hyphen_values = true)]
    end_normal: Option<DVec3>,
    /// The direction that an upright frame keeps [default: 0,0,1]
    #[arg(long, value_name = "X,Y,Z", value_parser = values::direction, allow_hyphen_values = true)]
    up: Option<DVec3>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum FrameKind {
    /// Rotation-minimizing: it never turns about the tangent
    Rmf,
    /// The least even twist with which the frame meets itself on a closed path
    Closed,
    /// The least even twist from the start normal to the end normal
    MinimalTwist,
    /// It does not bank: +Z stays as near to up as it can
    Upright,
    /// +Y points to the centre of curvature
    Frenet,
    /// Euler-Rodrigues: rational on each segment, and it twists freely
    Erf,
}

impl Sample {
    pub fn run(&self) -> Result<(), Failure> {
        self.frames.check()?;
        self.output.check(Kind::Csv)?;
        check_step(self.spacing.count.unwrap_or_default() as f64, 1.0)?;
        in_either_dimension!(AnyPath(path) = self.path.load()? => self.write(&path))
    }

    fn write<P: Preimage>(&self, path: &PhPath<P>) -> Result<(), Failure> {
        let (step, count) = (self.spacing.step, self.spacing.count.unwrap_or_default());
        step.map_or(Ok(()), |step| check_step(path.length(), step))?;
        let samples = step.map_or_else(|| Ok(path.evenly(count)), |step| path.every(step))?;
        let Some(frames) = self.frames.along(path)? else {
            return self
                .output
                .write_table(samples, |out, samples| ph_io::write_samples(out, samples));
        };
        let poses = step.map_or_else(|| Ok(frames.evenly(count)), |step| frames.every(step))?;
        self.output
            .write_table(samples, |out, samples| ph_io::write_framed_samples(out, samples, poses))
    }
}

impl FrameArgs {
    /// Refuses a direction that the kind of frame would ignore.
    fn check(&self) -> Result<(), Failure> {
        use FrameKind::{Closed, Erf, MinimalTwist, Rmf, Upright};
        let has_free_start = matches!(self.frame, Some(Rmf | Closed | MinimalTwist | Erf));
        let message = if self.start_normal.is_some() && !has_free_start {
            "--start-normal needs --frame rmf, closed, minimal-twist or erf"
        } else if self.end_normal.is_some() && !matches!(self.frame, Some(MinimalTwist)) {
            "--end-normal needs --frame minimal-twist"
        } else if self.up.is_some() && !matches!(self.frame, Some(Upright)) {
            "--up needs --frame upright"
        } else {
            return Ok(());
        };
        Err(Failure::Usage(message.into()))
    }

    fn along<'a, P: Preimage>(
        &self,
        path: &'a PhPath<P>,
    ) -> Result<Option<PathFrames<'a, P>>, Failure> {
        let Some(kind) = self.frame else { return Ok(None) };
        let normal = |given: Option<DVec3>, s: f64| -> Result<DVec3, Error> {
            Ok(given.unwrap_or(Frame::level(path.tangent_at(s).to_spatial())?.normal()))
        };
        let frames = match kind {
            FrameKind::Rmf => path.rotation_minimizing_frames(),
            FrameKind::Closed => {
                check_closed(path)?;
                path.closed_frames()?
            }
            FrameKind::MinimalTwist => path.minimal_twist_frames(
                normal(self.start_normal, 0.0)?,
                normal(self.end_normal, path.length())?,
            )?,
            FrameKind::Upright => path.upright_frames(self.up.unwrap_or(DVec3::Z))?,
            FrameKind::Frenet => path.frenet_frames(),
            FrameKind::Erf => path.euler_rodrigues_frames(),
        };
        Ok(Some(match self.start_normal {
            Some(normal) => frames.with_start_normal(normal)?,
            None => frames,
        }))
    }
}

/// Refuses `--frame closed` on an open path.
pub fn check_closed<P: Preimage>(path: &PhPath<P>) -> Result<(), Failure> {
    let message = "--frame closed needs a closed path; fit the points with --closed";
    if path.is_closed() { Ok(()) } else { Err(Failure::Data(message.into())) }
}
