//! `ph export`.

use clap::{Args, ValueEnum};
use ph_io::AnyPath;
use ph_spline::{Nurbs, PathOffset, Vector};

use crate::failure::{Failure, list, warn};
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
    /// Export the curve this far to the left of a planar path; negative is to the right
    #[arg(long, value_name = "D", allow_negative_numbers = true, value_parser = crate::values::finite)]
    offset: Option<f64>,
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
        match (self.path.load()?, self.offset) {
            (path, None) => in_either_dimension!(AnyPath(path) = path => self.write(&path.to_nurbs())),
            (AnyPath::Planar(path), Some(distance)) => {
                let offset = path.offset(distance)?;
                warn_of_cusps(&offset);
                self.write(&offset.to_nurbs()?)
            }
            (AnyPath::Spatial(_), Some(_)) => Err(Failure::Data(
                "--offset needs a planar path, but this one is 3D; choose two coordinates with --columns".into(),
            )),
        }
    }

    fn write<V: Vector>(&self, curve: &Nurbs<V>) -> Result<(), Failure> {
        match self.format {
            Format::Nurbs => self.output.write(|out| ph_io::write_nurbs(out, curve)),
        }
    }
}

fn warn_of_cusps(offset: &PathOffset<'_>) {
    let cusps = offset.cusps();
    let (count, places) = (cusps.len(), list(cusps.iter().map(|s| format!("{s:.6}"))));
    match count {
        0 => {}
        1 => warn(format!("the offset has a cusp beside distance {places}, and is not trimmed")),
        _ => warn(format!(
            "the offset has {count} cusps, beside distances {places}, and is not trimmed"
        )),
    }
}
