//! `ph import`.

use std::path::PathBuf;

use clap::Args;
use ph_io::{Error, ImportOptions};

use crate::failure::Failure;
use crate::input::{bad_file, bytes_of, tell_notes};
use crate::output::{Kind, OutputArgs};
use crate::program::{CentresFlag, with_centres_hint};
use crate::progress::Meter;
use crate::values;

/// Read an SVG, DXF or G-code file, and write it as a stored drawing
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  ph import part.dxf --layer cut --join 0.01 -o part.json")]
#[command(allow_negative_numbers = true)]
pub struct Import {
    /// The drawing, or - for standard input
    file: PathBuf,
    /// Convert curves to within this distance [default: 1e-6 of the diagonal]
    #[arg(long, value_name = "D", value_parser = values::positive)]
    tolerance: Option<f64>,
    /// Take only this layer, or this group of an SVG; may be repeated
    #[arg(long, value_name = "NAME")]
    layer: Vec<String>,
    /// Join ends that are at most this far apart [default: 1e-6 of the diagonal]
    #[arg(long, value_name = "D", value_parser = values::positive)]
    join: Option<f64>,
    /// What the I, J and K of G-code are measured from, unless it says [default: relative]
    #[arg(long, value_name = "FROM")]
    centres: Option<CentresFlag>,
    #[command(flatten)]
    output: OutputArgs,
}

impl Import {
    pub fn run(&self) -> Result<(), Failure> {
        self.output.check(Kind::Json)?;
        let failure = |error: Error| match error {
            Error::NotADrawing => bad_file(
                &self.file,
                format!("{error}; other commands take points and stored files as they are"),
            ),
            _ => bad_file(&self.file, with_centres_hint(&error)),
        };
        let bytes = bytes_of(&self.file).map_err(failure)?;
        let mut meter = Meter::new("importing");
        let report = move |share| _ = meter.show(share);
        let file = ph_io::import_with_progress(&bytes, &self.options(), report).map_err(failure)?;
        tell_notes(&file);
        in_either_dimension!(AnyDrawing(drawing) = file.drawing() => self.output.write_drawing(drawing))
    }

    fn options(&self) -> ImportOptions {
        let options = self.layer.iter().fold(ImportOptions::new(), ImportOptions::layer);
        let options = self.tolerance.into_iter().fold(options, ImportOptions::tolerance);
        let options = options.centres(self.centres.map(Into::into).unwrap_or_default());
        self.join.into_iter().fold(options, ImportOptions::join)
    }
}
