//! `ph plot`.

use std::path::PathBuf;

use clap::Args;
use ph_io::{AnyPath, Input, Plot, ReadOptions};
use ph_motion::{Limits, Trajectory};
use ph_spline::{PhPath, Preimage};

use crate::failure::Failure;
use crate::fitting::{Loaded, PathArgs, planar};
use crate::input::{bad_file, read_input, read_obstacles};
use crate::output::{Kind, OutputArgs};
use crate::values;

const SPATIAL_FRAMES: u16 = 30;

/// Draw a path with its points, and chart its curvature, as SVG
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
    /// Draw the offset this far to the left of a planar path; may be repeated
    #[arg(long, value_name = "D", value_delimiter = ',', allow_hyphen_values = true, value_parser = values::finite)]
    offset: Vec<f64>,
    /// Draw N twist-free frames [default: 30 in space, 0 in the plane]
    #[arg(long, value_name = "N", num_args = 0..=1, default_missing_value = "30", value_parser = clap::value_parser!(u16).range(..=500))]
    frames: Option<u16>,
    /// Draw the polygons in this file of well-known text
    #[arg(long, value_name = "FILE")]
    obstacles: Option<PathBuf>,
    /// Chart the quickest motion with this highest speed
    #[arg(long, value_name = "V", requires = "accel", value_parser = values::positive)]
    speed: Option<f64>,
    /// That motion's greatest acceleration
    #[arg(long, value_name = "A", requires = "speed", value_parser = values::positive)]
    accel: Option<f64>,
    /// That motion's greatest third derivative of the distance
    #[arg(long, value_name = "J", requires = "speed", value_parser = values::positive)]
    jerk: Option<f64>,
    #[command(flatten)]
    output: OutputArgs,
}

impl Draw {
    pub fn run(&self) -> Result<(), Failure> {
        self.output.check(Kind::Svg)?;
        let (path, file) = match self.path.load_any()? {
            Loaded::Path { path, file } => (path, file),
            Loaded::Drawing(drawing) => {
                (drawing.into_only_path().map_err(|error| self.path.bad_data(error))?, None)
            }
        };
        let mut plot = self.title.iter().fold(Plot::new(), Plot::title);
        for &distance in &self.offset {
            plot = plot.offset(planar(&path, "--offset")?, distance);
        }
        if let Some(file) = &self.obstacles {
            plot = read_obstacles(file)?.polygons().fold(plot, Plot::obstacle);
        }
        let beside = self.points.as_ref().map(|name| {
            read_input(name, &ReadOptions::new()).map_err(|error| bad_file(name, error))
        });
        plot = match beside.transpose()?.or(file.map(Input::Points)) {
            Some(Input::Points(file)) => {
                in_either_dimension!(AnyPoints(points) = file.points() => plot.points(points))
            }
            Some(_) => return Err(Failure::Usage("--points needs a file of points".into())),
            None => in_either_dimension!(AnyPath(path) = &path => plot.points(path.vertices())),
        };
        let is_spatial = matches!(path, AnyPath::Spatial(_));
        let frames = self.frames.unwrap_or(if is_spatial { SPATIAL_FRAMES } else { 0 });
        let plot =
            in_either_dimension!(AnyPath(path) = path => self.draw(plot, path, frames.into()))?;
        self.output.write(|out| plot.write(out))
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
        if let Some((speed, accel)) = self.speed.zip(self.accel) {
            let limits = self.jerk.into_iter().fold(Limits::new(speed, accel), Limits::jerk);
            plot = plot.motion(&Trajectory::new(path, limits)?);
        }
        Ok(plot)
    }
}
