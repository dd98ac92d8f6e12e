//! `ph fit`.

use clap::Args;

use crate::failure::Failure;
use crate::fitting::PathArgs;
use crate::output::{Kind, OutputArgs};

/// Pass a C2 quintic spline through or near points, and write it as a stored path
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  ph fit track.csv --closed -o track.json")]
pub struct Fit {
    #[command(flatten)]
    path: PathArgs,
    #[command(flatten)]
    output: OutputArgs,
}

impl Fit {
    pub fn run(&self) -> Result<(), Failure> {
        self.output.check(Kind::Json)?;
        in_either_dimension!(AnyPath(path) = self.path.load()? => {
            self.output.write_path(&path)
        })
    }
}
