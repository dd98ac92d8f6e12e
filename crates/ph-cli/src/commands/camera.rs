//! `ph camera`.

use clap::{Args, ValueEnum};
use ph_motion::{CameraPath, DVec3, PhPath, Preimage};

use super::sample::check_closed;
use crate::failure::{Failure, list, note, warn};
use crate::fitting::PathArgs;
use crate::output::{Kind, OutputArgs, check_step};
use crate::values;

/// The least jump at the seam of a loop that gets a note: about two pixels at the edge of a picture.
const VISIBLE_ROLL_DEGREES: f64 = 0.1;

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
    /// The least even roll with which it meets itself on a closed path
    Closed,
}

impl Camera {
    pub fn run(&self) -> Result<(), Failure> {
        self.output.check(Kind::Csv)?;
        check_step(self.count as f64, 1.0)?;
        in_either_dimension!(AnyPath(path) = self.path.load()? => {
            let camera = self.along(&path)?;
            note_seam(&camera);
            warn_of_spins(&camera);
            let cameras = camera.evenly(self.count);
            self.output.write_table(cameras, |out, cameras| ph_io::write_cameras(out, cameras))
        })
    }

    fn along<'a, P: Preimage>(&self, path: &'a PhPath<P>) -> Result<CameraPath<'a, P>, Failure> {
        let camera = match self.frame {
            FrameKind::Upright => {
                return Ok(CameraPath::upright(path, self.target, self.up.unwrap_or(DVec3::Z))?);
            }
            FrameKind::Rmf => CameraPath::rotation_minimizing(path, self.target)?,
            FrameKind::Closed => {
                check_closed(path)?;
                CameraPath::closed(path, self.target)?
            }
        };
        Ok(match self.up {
            Some(up) => camera.with_start_up(up)?,
            None => camera,
        })
    }
}

fn note_seam<P: Preimage>(camera: &CameraPath<'_, P>) {
    let roll = camera.seam_roll().unwrap_or(0.0).to_degrees().abs();
    if roll >= VISIBLE_ROLL_DEGREES {
        let closing = if camera.path().is_closed() { "" } else { "--closed " };
        note(format!(
            "the camera ends the loop rolled by {roll:.1}° from how it began; --frame upright keeps the horizon level, and {closing}--frame closed spreads that roll so that the ends meet"
        ));
    }
}

fn warn_of_spins<P: Preimage>(camera: &CameraPath<'_, P>) {
    let spins = camera.spins();
    let Some(angle) = spins.iter().map(|spin| spin.angle_from_vertical).reduce(f64::min) else {
        return;
    };
    warn(format!(
        "the picture spins near distance {}, where the camera looks as little as {:.3}° from the vertical; move the path aside, or use --frame rmf",
        list(spins.iter().map(|spin| format!("{:.6}", spin.distance))),
        angle.to_degrees()
    ));
}
