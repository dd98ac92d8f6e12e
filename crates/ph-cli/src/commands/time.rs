//! `ph time`.

use clap::Args;
use ph_motion::{Limits, Trajectory};

use crate::failure::Failure;
use crate::fitting::PathArgs;
use crate::output::{Kind, OutputArgs, check_step};
use crate::values;

/// Write the quickest motion along a path, from rest to rest, at a fixed period
#[derive(Debug, Args)]
#[command(
    after_help = "Example:\n  ph time pocket.json --speed 50 --accel 400 --jerk 8000 --dt 0.001"
)]
#[command(allow_negative_numbers = true)]
pub struct Time {
    #[command(flatten)]
    path: PathArgs,
    /// The highest speed
    #[arg(long, value_name = "V", value_parser = values::positive)]
    speed: f64,
    /// The greatest length of the whole acceleration vector
    #[arg(long, value_name = "A", value_parser = values::positive)]
    accel: f64,
    /// The greatest third derivative of the distance
    #[arg(long, value_name = "J", value_parser = values::positive)]
    jerk: Option<f64>,
    /// The time between rows
    #[arg(long, value_parser = values::positive)]
    dt: f64,
    #[command(flatten)]
    output: OutputArgs,
}

impl Time {
    pub fn run(&self) -> Result<(), Failure> {
        self.output.check(Kind::Csv)?;
        let limits = self.jerk.into_iter().fold(Limits::new(self.speed, self.accel), Limits::jerk);
        in_either_dimension!(AnyPath(path) = self.path.load()? => {
            let trajectory = Trajectory::new(path, limits)?;
            check_step(trajectory.duration(), self.dt)?;
            let ticks = trajectory.every(self.dt)?;
            self.output.write_table(ticks, |out, ticks| ph_io::write_states(out, ticks))
        })
    }
}
