//! `ph camera`.

use clap::Args;
use ph_motion::{CameraPath, DVec3};

use crate::failure::Failure;
use crate::fitting::PathArgs;
use crate::output::OutputArgs;
use crate::values;

/// Write the poses of a camera that follows a path, faces a target and never rolls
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
    /// The top of the first picture [default: 0,0,1, or 0,1,0 when looking along that]
    #[arg(long, value_name = "X,Y,Z", value_parser = values::direction, allow_hyphen_values = true)]
    up: Option<DVec3>,
    #[command(flatten)]
    output: OutputArgs,
}

impl Camera {
    pub fn run(&self) -> Result<(), Failure> {
        in_either_dimension!(AnyPath(path) = self.path.load()? => {
            let mut camera = CameraPath::rotation_minimizing(&path, self.target)?;
            if let Some(up) = self.up {
                camera = camera.with_start_up(up)?;
            }
            let cameras = camera.evenly(self.count);
            self.output.write_table(cameras, |out, cameras| ph_io::write_cameras(out, cameras))
        })
    }
}
