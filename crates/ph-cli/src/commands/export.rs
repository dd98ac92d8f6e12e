//! `ph export`.

use clap::{Args, ValueEnum};
use ph_spline::{PhPath, Preimage};

use crate::failure::Failure;
use crate::fitting::PathArgs;
use crate::output::OutputArgs;

/// Write a path in a form that other programs open
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  ph export outline.csv --format nurbs -o outline.json")]
pub struct Export {
    #[command(flatten)]
    path: PathArgs,
    /// The form to write
    #[arg(long)]
    format: Format,
    #[command(flatten)]
    output: OutputArgs,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Format {
    /// The exact curve as JSON: degree, knots, points and weights
    Nurbs,
}

impl Export {
    pub fn run(&self) -> Result<(), Failure> {
        in_either_dimension!(AnyPath(path) = self.path.load()? => self.write(&path))
    }

    fn write<P: Preimage>(&self, path: &PhPath<P>) -> Result<(), Failure> {
        match self.format {
            Format::Nurbs => self.output.write(|out| ph_io::write_nurbs(out, &path.to_nurbs())),
        }
    }
}
