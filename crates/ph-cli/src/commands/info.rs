//! `ph info`.

use std::fmt::{self, Display};
use std::io::Write;

use clap::Args;
use ph_io::AnyPath;
use ph_spline::{Bounds, Coefficient, Drawing, PhPath, Preimage, Unit, Vector};
use serde::Serialize;

use crate::failure::Failure;
use crate::fitting::{Loaded, PathArgs};
use crate::output::{Kind, OutputArgs};

/// Print the exact length, the bounds and more of a path or a drawing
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
        match self.path.load_any()? {
            Loaded::Path { path: AnyPath::Planar(path), .. } => {
                self.write(&Summary { area: path.area().ok(), ..Summary::of(&path) })
            }
            Loaded::Path { path: AnyPath::Spatial(path), .. } => self.write(&Summary::of(&path)),
            Loaded::Drawing(drawing) => {
                in_either_dimension!(AnyDrawing(drawing) = drawing => self.write(&Totals::of(&drawing)))
            }
        }
    }

    fn write(&self, facts: &(impl Serialize + Display)) -> Result<(), Failure> {
        self.output.write(|out| {
            if !self.json && self.output.kind().is_none() {
                return write!(out, "{facts}");
            }
            serde_json::to_writer(&mut *out, facts)?;
            writeln!(out)
        })
    }
}

/// The facts of a drawing.
#[derive(Debug, Serialize)]
struct Totals {
    dimension: usize,
    paths: usize,
    closed_paths: usize,
    segments: usize,
    length: f64,
    bounds: Option<Extent>,
    unit: Option<&'static str>,
}

impl Totals {
    fn of<P: Preimage>(drawing: &Drawing<P>) -> Self {
        let paths = drawing.paths();
        Self {
            dimension: P::Vector::DIMENSION,
            paths: paths.len(),
            closed_paths: paths.iter().filter(|path| path.is_closed()).count(),
            segments: paths.iter().map(PhPath::segment_count).sum(),
            length: drawing.length(),
            bounds: drawing.bounds().map(Extent::of),
            unit: drawing.unit().map(Unit::symbol),
        }
    }
}

impl Display for Totals {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "dimension: {}", self.dimension)?;
        writeln!(out, "paths: {}", self.paths)?;
        writeln!(out, "closed_paths: {}", self.closed_paths)?;
        writeln!(out, "segments: {}", self.segments)?;
        writeln!(out, "length: {:?}", self.length)?;
        self.bounds.iter().try_for_each(|bounds| writeln!(out, "bounds: {bounds}"))?;
        writeln!(out, "unit: {}", self.unit.unwrap_or("not stated"))
    }
}

/// The facts of a path.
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

impl Extent {
    fn of<V: Vector>(bounds: Bounds<V>) -> Self {
        let list = |corner: V| (0..V::DIMENSION).map(|axis| corner.component(axis)).collect();
        Self { min: list(bounds.min), max: list(bounds.max) }
    }
}

impl Display for Extent {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:?} to {:?}", self.min, self.max)
    }
}

impl Summary {
    fn of<P: Preimage>(path: &PhPath<P>) -> Self {
        let peak = path.peak_curvature();
        Self {
            dimension: P::Vector::DIMENSION,
            closed: path.is_closed(),
            segments: path.segment_count(),
            length: path.length(),
            bounds: Extent::of(path.bounds()),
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
}

impl Display for Summary {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "dimension: {}", self.dimension)?;
        writeln!(out, "closed: {}", self.closed)?;
        writeln!(out, "segments: {}", self.segments)?;
        writeln!(out, "length: {:?}", self.length)?;
        writeln!(out, "bounds: {}", self.bounds)?;
        writeln!(out, "degree: {}", self.degree)?;
        writeln!(out, "peak_curvature: {:?}", self.peak_curvature)?;
        writeln!(out, "peak_curvature_at: {:?}", self.peak_curvature_at)?;
        writeln!(out, "corners: {}", self.corners)?;
        self.area.map_or(Ok(()), |area| writeln!(out, "area: {area:?}"))
    }
}
