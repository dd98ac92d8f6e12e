//! `ph info`.

use std::io::{self, Write};

use clap::Args;
use ph_io::AnyPath;
use ph_spline::{Coefficient, PhPath, Preimage};
use serde::Serialize;

use crate::failure::Failure;
use crate::fitting::PathArgs;
use crate::output::{Kind, OutputArgs};

/// Print a path's exact length, its bounds and more
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  ph info track.csv --closed --json")]
pub struct Info {
    #[command(flatten)]
    path: PathArgs,
    /// Write one JSON object in place of text, as -o with .json does
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    output: OutputArgs,
}

impl Info {
    pub fn run(&self) -> Result<(), Failure> {
        self.output.check(Kind::Json)?;
        let is_json = self.json || self.output.kind().is_some();
        let summary = match self.path.load()? {
            AnyPath::Planar(path) => {
                let area = path.area().ok();
                Summary { area, ..Summary::of(&path) }
            }
            AnyPath::Spatial(path) => Summary::of(&path),
        };
        self.output
            .write(|out| if is_json { summary.write_json(out) } else { summary.write_text(out) })
    }
}

#[derive(Debug, Serialize)]
struct Summary {
    dimension: usize,
    closed: bool,
    segments: usize,
    length: f64,
    bounds: Extent,
    degree: usize,
    peak_curvature: f64,
    peak_curvature_at: f64,
    corners: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    area: Option<f64>,
}

#[derive(Debug, Serialize)]
struct Extent {
    min: Vec<f64>,
    max: Vec<f64>,
}

impl Summary {
    fn of<P: Preimage>(path: &PhPath<P>) -> Self {
        let (dimension, bounds) = (P::Vector::DIMENSION, path.bounds());
        let list = |corner: P::Vector| (0..dimension).map(|axis| corner.component(axis)).collect();
        let peak = path.peak_curvature();
        Self {
            dimension,
            closed: path.is_closed(),
            segments: path.segment_count(),
            length: path.length(),
            bounds: Extent { min: list(bounds.min), max: list(bounds.max) },
            degree: path.degree(),
            peak_curvature: peak.curvature,
            peak_curvature_at: peak.distance,
            corners: (0..path.segment_count())
                .filter_map(|index| path.continuity(index))
                .filter(|join| join.is_corner())
                .count(),
            area: None,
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
        writeln!(out, "degree: {}", self.degree)?;
        writeln!(out, "peak_curvature: {:?}", self.peak_curvature)?;
        writeln!(out, "peak_curvature_at: {:?}", self.peak_curvature_at)?;
        writeln!(out, "corners: {}", self.corners)?;
        self.area.map_or(Ok(()), |area| writeln!(out, "area: {area:?}"))
    }
}
