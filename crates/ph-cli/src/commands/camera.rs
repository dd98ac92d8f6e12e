//! `ph camera`.

use clap::{Args, ValueEnum};
use ph_motion::{CameraPath, DVec3};

use crate::failure::Failure;
use crate::fitting::PathArgs;
use crate::output::OutputArgs;
use crate::values;

/// Write the poses of a camera that follows a path and faces a target
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  ph camera dolly.csv --target 0,0,1.5 --count 240")]
pub struct Camera {
    #[command(flatten)]
    path: PathArgs,
    /// The point to look at
    #[arg(long, value_name = "X,Y,Z", value_parser = values::point::<DVec3>, allow_hyphen_values = true)]
    target: DVec3,
    /// The number of poses, at equal distances, both ends included
    #[arg(long, value_name = "N", value_parser = values::count, allow_negative_numbers = true)]
    count: usize,
    /// How the camera turns about its line of sight
    #[arg(long, value_name = "KIND", default_value = "rmf")]
    frame: FrameKind,
    /// The top of the first picture, or of all upright ones [default: 0,0,1]
    #[arg(long, value_name = "X,Y,Z", value_parser = values::direction, allow_hyphen_values = true)]
    up: Option<DVec3>,
    #[command(flatten)]
    output: OutputArgs,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum FrameKind {
    /// It never does, so the horizon may tilt
    Rmf,
    /// It keeps the horizon level
    Upright,
}

impl Camera {
    pub fn run(&self) -> Result<(), Failure> {
        in_either_dimension!(AnyPath(path) = self.path.load()? => {
            let untwisted = || CameraPath::rotation_minimizing(&path, self.target);
            let camera = match (self.frame, self.up) {
                (FrameKind::Rmf, None) => untwisted()?,
                (FrameKind::Rmf, Some(up)) => untwisted()?.with_start_up(up)?,
                (FrameKind::Upright, up) => {
                    CameraPath::upright(&path, self.target, up.unwrap_or(DVec3::Z))?
                }
            };
            let cameras = camera.evenly(self.count);
            self.output.write_table(cameras, |out, cameras| ph_io::write_cameras(out, cameras))
        })
    }
}
