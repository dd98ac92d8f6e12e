//! `ph info`.

use std::io::{self, Write};

use clap::Args;
use ph_spline::{Coefficient, PhPath, Preimage};
use serde::Serialize;

use crate::failure::Failure;
use crate::fitting::PathArgs;
use crate::output::OutputArgs;

/// Print a path's exact length, its bounds and more
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  ph info track.csv --closed --json")]
pub struct Info {
    #[command(flatten)]
    path: PathArgs,
    /// Write one JSON object in place of text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    output: OutputArgs,
}

impl Info {
    pub fn run(&self) -> Result<(), Failure> {
        let summary = in_either_dimension!(AnyPath(path) = self.path.load()? => Summary::of(&path));
        self.output
            .write(|out| if self.json { summary.write_json(out) } else { summary.write_text(out) })
    }
}

#[derive(Debug, Serialize)]
struct Summary {
    dimension: usize,
    closed: bool,
    segments: usize,
    length: f64,
    bounds: Corners,
    degree: usize,
}

#[derive(Debug, Serialize)]
struct Corners {
    min: Vec<f64>,
    max: Vec<f64>,
}

impl Summary {
    fn of<P: Preimage>(path: &PhPath<P>) -> Self {
        let (dimension, bounds) = (P::Vector::DIMENSION, path.bounds());
        let list = |corner: P::Vector| (0..dimension).map(|axis| corner.component(axis)).collect();
        Self {
            dimension,
            closed: path.is_closed(),
            segments: path.segment_count(),
            length: path.length(),
            bounds: Corners { min: list(bounds.min), max: list(bounds.max) },
            degree: path.degree(),
        }
    }

    fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        serde_json::to_writer(&mut *out, self)?;
        writeln!(out)
    }

    fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "dimension: {}", self.dimension)?;
        writeln!(out, "closed: {}", self.closed)?;
        writeln!(out, "segments: {}", self.segments)?;
        writeln!(out, "length: {:?}", self.length)?;
        writeln!(out, "bounds: {:?} to {:?}", self.bounds.min, self.bounds.max)?;
        writeln!(out, "degree: {}", self.degree)
    }
}
