//! Reading a command's INPUT.

use std::fmt::Display;
use std::io::{self, Read};
use std::path::PathBuf;

use clap::Args;
use ph_io::{Columns, Error, Input, ReadOptions};
use ph_spline::Closure;

use crate::failure::{Failure, note};

/// A file, and how to understand it.
#[derive(Debug, Args)]
pub struct InputArgs {
    /// A point file, a stored path, or - for standard input
    input: PathBuf,
    /// Join the last point to the first
    #[arg(long)]
    closed: bool,
    /// The columns of x, y and perhaps z, by name or by number from 1, such as 2,3,4
    #[arg(long, value_name = "X,Y[,Z]")]
    columns: Option<Columns>,
}

impl InputArgs {
    pub fn closure(&self) -> Closure {
        if self.closed { Closure::Closed } else { Closure::Open }
    }

    /// The points or the stored path. The reader's notes are printed.
    pub fn read(&self) -> Result<Input, Failure> {
        let bytes = self.bytes().map_err(|error| self.bad_data(error))?;
        let options = self.columns.iter().cloned().fold(ReadOptions::new(), ReadOptions::columns);
        let input =
            ph_io::read(&bytes, &options).map_err(|error| self.bad_data(with_hint(&error)))?;
        match &input {
            Input::Points(file) => file.notes().iter().for_each(note),
            Input::Path(_) if self.columns.is_some() => return Err(self.needs_points("--columns")),
            Input::Path(path) => {
                if self.closed && !in_either_dimension!(AnyPath(path) = path => path.is_closed()) {
                    return Err(self.needs_points("--closed"));
                }
            }
        }
        Ok(input)
    }

    /// The failure for a fault in this file.
    pub fn bad_data(&self, message: impl Display) -> Failure {
        Failure::Data(format!("{}: {message}", self.name()))
    }

    /// The failure for a flag that was given with a stored path, on which it would have no effect.
    pub fn needs_points(&self, flag: &str) -> Failure {
        let name = self.name();
        Failure::Usage(format!(
            "{flag} applies to points, but {name} holds a path that is already fitted"
        ))
    }

    fn is_stdin(&self) -> bool {
        self.input.as_os_str() == "-"
    }

    fn name(&self) -> String {
        if self.is_stdin() { "standard input".into() } else { self.input.display().to_string() }
    }

    fn bytes(&self) -> io::Result<Vec<u8>> {
        if !self.is_stdin() {
            return std::fs::read(&self.input);
        }
        let mut bytes = Vec::new();
        io::stdin().read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}

/// The message, with the flag that settles it.
fn with_hint(error: &Error) -> String {
    match error {
        Error::UnnamedColumns { .. } | Error::AmbiguousColumn { .. } => {
            format!("{error}; choose the coordinates with --columns, such as --columns 2,3")
        }
        _ => error.to_string(),
    }
}
