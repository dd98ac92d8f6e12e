//! `ph time`.

use clap::Args;

use crate::failure::Failure;
use crate::fitting::PathArgs;
use crate::limits::LimitArgs;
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
    #[command(flatten)]
    limits: LimitArgs,
    /// The time between rows
    #[arg(long, value_parser = values::positive)]
    dt: f64,
    #[command(flatten)]
    output: OutputArgs,
}

impl Time {
    pub fn run(&self) -> Result<(), Failure> {
        self.output.check(Kind::Csv)?;
        self.limits.limits()?;
        in_either_dimension!(AnyPath(path) = self.path.load()? => {
            let trajectory = self.limits.plan(path)?;
            check_step(trajectory.duration(), self.dt)?;
            let ticks = trajectory.every(self.dt)?;
            self.output.write_table(ticks, |out, ticks| ph_io::write_states(out, ticks))
        })
    }
}
