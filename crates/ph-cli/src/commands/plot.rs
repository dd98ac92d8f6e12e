//! `ph plot`.

use std::path::PathBuf;

use clap::Args;
use ph_io::{AnyDrawing, AnyPath, Input, Plot, PointFile, ReadOptions};
use ph_motion::Cycle;
use ph_region::{Fill, OffsetOptions, Region, TrimmedOffset};
use ph_spline::{Drawing, PhPath, PlanarPath, Preimage};

use crate::failure::{Failure, note};
use crate::fitting::{Loaded, PathArgs, planar, planar_drawing};
use crate::input::{bad_file, read_input, read_obstacles};
use crate::limits::LimitArgs;
use crate::output::{Kind, OutputArgs};
use crate::program::ProgramArgs;
use crate::untrimmed::warn_of_cusps;
use crate::values;

const SPATIAL_FRAMES: u16 = 30;

/// Draw a path with its points, and chart its curvature, or draw a drawing, as SVG
#[derive(Debug, Args)]
#[command(
    after_help = "Example:\n  ph plot track.csv --closed --comb --offset 0.5 --speed 8 --accel 5 -o track.svg"
)]
#[command(allow_negative_numbers = true)]
pub struct Draw {
    #[command(flatten)]
    path: PathArgs,
    /// A heading for the picture
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// Mark the points of this file, such as those that a stored path was smoothed from
    #[arg(long, value_name = "FILE")]
    points: Option<PathBuf>,
    /// Draw a curvature comb
    #[arg(long)]
    comb: bool,
    /// Draw the offset this far to the left of a planar path, or trimmed of each path of a drawing; may be repeated
    #[arg(long, value_name = "D", value_delimiter = ',', allow_hyphen_values = true, value_parser = values::finite)]
    offset: Vec<f64>,
    /// Draw the region of the closed paths grown by this much, or shrunk if negative; may be repeated
    #[arg(long, value_name = "D", value_delimiter = ',', allow_hyphen_values = true, value_parser = values::finite)]
    grow: Vec<f64>,
    /// Draw N twist-free frames [default: 30 in space, 0 in the plane]
    #[arg(long, value_name = "N", num_args = 0..=1, default_missing_value = "30", value_parser = clap::value_parser!(u16).range(..=500))]
    frames: Option<u16>,
    /// Draw the polygons in this file of well-known text
    #[arg(long, value_name = "FILE")]
    obstacles: Option<PathBuf>,
    #[command(flatten)]
    program: ProgramArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(
        flatten,
        next_help_heading = "Limits, to colour the path by its speed and chart the motion"
    )]
    limits: LimitArgs,
}

impl Draw {
    pub fn run(&self) -> Result<(), Failure> {
        self.output.check(Kind::Svg)?;
        if self.limits.is_given() || self.program.is_given() {
            self.limits.limits(false)?;
            if let Some(cycle) =
                self.program.plan(&self.path, |moves_z| self.limits.limits(moves_z))?
            {
                return self.draw_cycle(&cycle);
            }
        }
        let needs_one_path = self.comb || self.frames.is_some() || self.limits.is_given();
        let plot = match self.path.load_any()? {
            Loaded::Path { path, file } => self.of_path(path, file)?,
            Loaded::Drawing(drawing) if needs_one_path => {
                self.of_path(self.path.only_path(drawing)?, None)?
            }
            Loaded::Drawing(drawing) => self.of_drawing(&drawing)?,
        };
        self.output.write(|out| plot.write(out))
    }

    fn draw_cycle(&self, cycle: &Cycle) -> Result<(), Failure> {
        if self.comb || self.frames.is_some() || !self.offset.is_empty() || !self.grow.is_empty() {
            return Err(Failure::Usage(
                "a whole program is drawn with no comb, frames or offsets; pick one run with --path N".into(),
            ));
        }
        let plot = self.background()?.cycle(cycle);
        self.output.write(|out| plot.write(out))
    }

    /// What does not depend on INPUT.
    fn background(&self) -> Result<Plot, Failure> {
        let mut plot = self.title.iter().fold(Plot::new(), Plot::title);
        if let Some(file) = &self.obstacles {
            plot = read_obstacles(file)?.polygons().fold(plot, Plot::obstacle);
        }
        let Some(name) = &self.points else { return Ok(plot) };
        match read_input(name, &ReadOptions::new()).map_err(|error| bad_file(name, error))? {
            Input::Points(file) => Ok(with_points(plot, &file)),
            _ => Err(Failure::Usage("--points needs a file of points".into())),
        }
    }

    fn of_drawing(&self, drawing: &AnyDrawing) -> Result<Plot, Failure> {
        let mut plot = self.background()?;
        for &distance in &self.offset {
            for path in planar_drawing(drawing, "--offset")?.paths() {
                plot = self.with_trimmed(plot, OffsetOptions::new().left(path, distance))?;
            }
        }
        if !self.grow.is_empty() {
            plot = self.with_grown(plot, planar_drawing(drawing, "--grow")?.paths())?;
        }
        Ok(in_either_dimension!(AnyDrawing(drawing) = drawing => plot.drawing(drawing)))
    }

    fn of_path(&self, path: AnyPath, file: Option<PointFile>) -> Result<Plot, Failure> {
        let mut plot = self.background()?;
        for &distance in &self.offset {
            let path = planar(&path, "--offset")?;
            warn_of_cusps(path.offset(distance).ok().as_slice());
            plot = plot.offset(path, distance);
        }
        if !self.grow.is_empty() {
            plot = self.with_grown(plot, std::slice::from_ref(planar(&path, "--grow")?))?;
        }
        plot = match file {
            _ if self.points.is_some() => plot,
            Some(file) => with_points(plot, &file),
            None => in_either_dimension!(AnyPath(path) = &path => plot.points(path.vertices())),
        };
        let is_spatial = matches!(path, AnyPath::Spatial(_));
        let frames = self.frames.unwrap_or(if is_spatial { SPATIAL_FRAMES } else { 0 });
        in_either_dimension!(AnyPath(path) = path => self.draw(plot, path, frames.into()))
    }

    fn with_grown(&self, plot: Plot, paths: &[PlanarPath]) -> Result<Plot, Failure> {
        let region = Region::new(paths, Fill::EvenOdd).map_err(|error| match error {
            ph_region::Error::OpenPath { index, start, .. } => self.path.bad_data(format!(
                "path {}, from ({:.6}, {:.6}), is open, and --grow needs closed ones; use --offset",
                index + 1,
                start.x,
                start.y
            )),
            other => self.path.bad_data(other),
        })?;
        self.grow.iter().try_fold(plot, |plot, &distance| {
            let grown = OffsetOptions::new().grow(&region, distance);
            if grown.as_ref().is_ok_and(TrimmedOffset::is_empty) {
                note(format!("nothing is left of the region at --grow {distance}"));
            }
            self.with_trimmed(plot, grown)
        })
    }

    fn with_trimmed(
        &self,
        plot: Plot,
        offset: Result<TrimmedOffset, ph_region::Error>,
    ) -> Result<Plot, Failure> {
        let paths = offset.map_err(|error| self.path.bad_data(error))?.to_paths();
        Ok(plot.offset_drawing(&Drawing::new(paths, None)))
    }

    fn draw<P: Preimage>(
        &self,
        plot: Plot,
        path: PhPath<P>,
        frames: usize,
    ) -> Result<Plot, Failure> {
        let mut plot = plot.path(&path).curvature(&path);
        if self.comb {
            plot = plot.comb(&path);
        }
        if frames > 0 {
            let all = path.closed_frames().unwrap_or_else(|_| path.rotation_minimizing_frames());
            // On a loop the last would hide the first.
            plot = plot.frames(all.evenly(frames + usize::from(path.is_closed())).take(frames));
        }
        if self.limits.is_given() {
            let trajectory = self.limits.plan(path)?;
            plot = plot.speed_colours(&trajectory).motion(&trajectory);
        }
        Ok(plot)
    }
}

fn with_points(plot: Plot, file: &PointFile) -> Plot {
    in_either_dimension!(AnyPoints(points) = file.points() => plot.points(points))
}
