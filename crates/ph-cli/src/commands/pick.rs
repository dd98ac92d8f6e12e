//! `ph pick`.

use clap::{Args, ValueEnum};
use ph_motion::{AccelerationLimit, DVec3, PickAndPlace, PickShape};

use crate::failure::Failure;
use crate::output::{Kind, OutputArgs, check_step};
use crate::values;

/// Write a pick-and-place move, from rest to rest, at a fixed period
#[derive(Debug, Args)]
#[command(
    after_help = "Example:\n  ph pick --from -150,0,-800 --to 150,0,-780 --height 25 --accel 10000 --dt 0.001"
)]
#[command(allow_negative_numbers = true)]
pub struct Pick {
    /// Where to pick; up is +Z
    #[arg(long, value_name = "X,Y,Z", value_parser = values::point::<DVec3>, allow_hyphen_values = true)]
    from: DVec3,
    /// Where to place
    #[arg(long, value_name = "X,Y,Z", value_parser = values::point::<DVec3>, allow_hyphen_values = true)]
    to: DVec3,
    /// How far the top is above the higher of the two
    #[arg(long, value_name = "H", value_parser = values::not_negative)]
    height: f64,
    /// The greatest length of the whole acceleration vector
    #[arg(long, value_name = "A", value_parser = values::positive)]
    accel: f64,
    /// The time between rows
    #[arg(long, value_parser = values::positive)]
    dt: f64,
    /// The shape of the path
    #[arg(long, default_value = "ph")]
    shape: Shape,
    /// Go straight up and straight down by this much, which must be less than the height
    #[arg(long, value_name = "S", value_parser = values::not_negative, default_value = "0")]
    stroke: f64,
    /// How the path is timed
    #[arg(long, value_name = "LAW", default_value = "3-4-5")]
    timing: Timing,
    #[command(flatten)]
    output: OutputArgs,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Shape {
    /// Two G2 quintic corners
    Ph,
    /// Half of a tilted ellipse
    Ellipse,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Timing {
    /// The 3-4-5 polynomial in the distance
    #[value(name = "3-4-5")]
    ThreeFourFive,
    /// The ellipse's angle changes with its radius of curvature; it needs --stroke
    Radius,
}

impl Pick {
    pub fn run(&self) -> Result<(), Failure> {
        self.output.check(Kind::Csv)?;
        let task = PickAndPlace::new(self.from, self.to, self.height).stroke(self.stroke);
        let limit = AccelerationLimit::Whole(self.accel);
        let transfer = match (self.timing, self.shape) {
            (Timing::ThreeFourFive, Shape::Ph) => task.three_four_five(limit),
            (Timing::ThreeFourFive, Shape::Ellipse) => {
                task.shape(PickShape::Ellipse).three_four_five(limit)
            }
            (Timing::Radius, Shape::Ellipse) if self.stroke > 0.0 => task.by_radius(self.accel),
            (Timing::Radius, _) => {
                return Err(Failure::Usage(
                    "--timing radius needs --shape ellipse and --stroke".into(),
                ));
            }
        }?;
        check_step(transfer.duration(), self.dt)?;
        let states = transfer.every(self.dt)?;
        self.output.write_table(states, |out, states| ph_io::write_states(out, states))
    }
}
