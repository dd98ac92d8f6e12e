//! The commands, one to a file.

mod demo;
mod export;
mod fit;
mod info;
mod sample;

use clap::Subcommand;

use crate::failure::Failure;

#[derive(Debug, Subcommand)]
pub enum Command {
    Fit(fit::Fit),
    Info(info::Info),
    Sample(sample::Sample),
    Export(export::Export),
    Demo(demo::Demo),
}

impl Command {
    pub fn run(&self) -> Result<(), Failure> {
        match self {
            Self::Fit(command) => command.run(),
            Self::Info(command) => command.run(),
            Self::Sample(command) => command.run(),
            Self::Export(command) => command.run(),
            Self::Demo(command) => command.run(),
        }
    }
}
