//! The commands, one to a file.

mod camera;
mod demo;
mod export;
mod fit;
mod import;
mod info;
mod offset;
mod pick;
mod plan;
mod plot;
mod round;
mod sample;
mod smooth;
mod time;

use clap::Subcommand;

use crate::failure::Failure;

#[derive(Debug, Subcommand)]
pub enum Command {
    Fit(fit::Fit),
    Import(import::Import),
    Info(info::Info),
    Sample(sample::Sample),
    Export(export::Export),
    Round(round::Round),
    Smooth(smooth::Smooth),
    Offset(offset::Offset),
    Time(time::Time),
    Plot(plot::Draw),
    Plan(plan::Plan),
    Pick(pick::Pick),
    Camera(camera::Camera),
    Demo(demo::Demo),
}

impl Command {
    pub fn run(&self) -> Result<(), Failure> {
        match self {
            Self::Fit(command) => command.run(),
            Self::Import(command) => command.run(),
            Self::Info(command) => command.run(),
            Self::Sample(command) => command.run(),
            Self::Export(command) => command.run(),
            Self::Round(command) => command.run(),
            Self::Smooth(command) => command.run(),
            Self::Offset(command) => command.run(),
            Self::Time(command) => command.run(),
            Self::Plot(command) => command.run(),
            Self::Plan(command) => command.run(),
            Self::Pick(command) => command.run(),
            Self::Camera(command) => command.run(),
            Self::Demo(command) => command.run(),
        }
    }
}
