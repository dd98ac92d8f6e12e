//! `ph time`.

use std::io::{self, Write};

use clap::Args;
use ph_motion::{Cycle, Trajectory};
use ph_spline::Preimage;

use crate::failure::Failure;
use crate::fitting::PathArgs;
use crate::limits::LimitArgs;
use crate::output::{Kind, OutputArgs, check_step};
use crate::program::ProgramArgs;
use crate::values;

/// Write the quickest motion along a path or through a G-code program, at a fixed period
#[derive(Debug, Args)]
#[command(after_help = "Example:
  ph time pocket.json --speed 50 --accel 400 --jerk 8000 --dt 0.001
  ph time flight.csv --axis-speed 3,3,0.75 --axis-accel 5,5,1.25 --dt 0.01
  ph time job.nc --speed 100 --accel 500 --tolerance 0.01 --summary")]
#[command(allow_negative_numbers = true)]
pub struct Time {
    #[command(flatten)]
    path: PathArgs,
    #[command(flatten)]
    limits: LimitArgs,
    #[command(flatten)]
    program: ProgramArgs,
    /// The time between rows
    #[arg(long, required_unless_present = "summary", value_parser = values::positive)]
    dt: Option<f64>,
    /// Give the totals in place of the table
    #[arg(long)]
    summary: bool,
    #[command(flatten)]
    output: OutputArgs,
}

impl Time {
    pub fn run(&self) -> Result<(), Failure> {
        let period = self.dt.filter(|_| !self.summary);
        if period.is_some() {
            self.output.check(Kind::Csv)?;
        } else if self.output.kind().is_some() {
            return Err(Failure::Usage(
                "the summary is plain text, but -o names another kind".into(),
            ));
        }
        self.limits.limits(false)?;
        if let Some(cycle) = self.program.plan(&self.path, |moves_z| self.limits.limits(moves_z))? {
            let Some(period) = period else {
                return self.output.write(|out| summarise_cycle(out, &cycle));
            };
            check_step(cycle.duration(), period)?;
            return self
                .output
                .write_table(cycle.every(period)?, |out, rows| ph_io::write_setpoints(out, rows));
        }
        in_either_dimension!(AnyPath(path) = self.path.load()? => {
            let trajectory = self.limits.plan(path)?;
            let Some(period) = period else {
                return self.output.write(|out| summarise(out, &trajectory));
            };
            check_step(trajectory.duration(), period)?;
            let ticks = trajectory.every(period)?;
            self.output.write_table(ticks, |out, ticks| ph_io::write_states(out, ticks))
        })
    }
}

fn summarise<P: Preimage>(out: &mut impl Write, trajectory: &Trajectory<P>) -> io::Result<()> {
    writeln!(out, "time: {}", trajectory.duration())?;
    writeln!(out, "length: {}", trajectory.path().length())?;
    writeln!(out, "peak speed: {}", trajectory.peak_speed())?;
    writeln!(out, "peak acceleration: {}", trajectory.peak_acceleration())
}

fn summarise_cycle(out: &mut impl Write, cycle: &Cycle) -> io::Result<()> {
    let (ours, programmed) = (cycle.times(), cycle.programmed_times());
    let rows = [
        ("cycle time", ours.total(), programmed.total()),
        ("cutting", ours.cutting, programmed.cutting),
        ("rapids", ours.rapids, programmed.rapids),
    ];
    for (name, ours, programmed) in rows {
        writeln!(out, "{name}: {ours:.3} s ({programmed:.3} s at the programmed feeds)")?;
    }
    writeln!(out, "dwells: {:.3} s", ours.dwells)
}
