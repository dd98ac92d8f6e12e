//! Reading a command's INPUT.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use ph_io::{Columns, DecimalMark, Error, Input, Note, ReadOptions, RowLayout};
use ph_motion::Obstacles;
use ph_spline::Closure;

use crate::failure::{Failure, note};

/// The most that is read of a point file. A stored path has no limit, so that every one opens.
const MAX_GIB: u64 = 4;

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
    /// The decimal mark, where the numbers leave it in doubt
    #[arg(long, value_name = "MARK")]
    decimal: Option<Mark>,
    /// What the rows stand for, where their shape leaves it in doubt
    #[arg(long)]
    layout: Option<Layout>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Mark {
    /// As in 1,234.5
    Point,
    /// As in 1.234,5
    Comma,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Layout {
    /// Every row is a point
    Points,
    /// An airfoil: two counts, then each side from nose to tail
    Lednicer,
}

impl InputArgs {
    pub fn closure(&self) -> Closure {
        if self.closed { Closure::Closed } else { Closure::Open }
    }

    /// The points or the stored path. The reader's notes are printed.
    pub fn read(&self) -> Result<Input, Failure> {
        let input = ph_io::read(&contents(&self.input)?, &self.options());
        let input = input.map_err(|error| self.bad_data(with_hint(&error)))?;
        match &input {
            Input::Points(file) => file.notes().iter().for_each(|guess| match guess {
                Note::CountingColumn => note(format!("{guess}; --columns 2,3 leaves it out")),
                Note::Lednicer { .. } => note(format!("{guess}; --layout points overrides that")),
                _ => note(guess),
            }),
            Input::Path(_) if self.columns.is_some() => return Err(self.needs_points("--columns")),
            Input::Path(_) if self.decimal.is_some() => return Err(self.needs_points("--decimal")),
            Input::Path(_) if self.layout.is_some() => return Err(self.needs_points("--layout")),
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
        bad_file(&self.input, message)
    }

    /// The failure for a flag that was given with a stored path, on which it would have no effect.
    pub fn needs_points(&self, flag: &str) -> Failure {
        let name = name(&self.input);
        Failure::Usage(format!(
            "{flag} applies to points, but {name} holds a path that is already fitted"
        ))
    }

    fn options(&self) -> ReadOptions {
        let mark = self.decimal.map(|mark| match mark {
            Mark::Point => DecimalMark::Point,
            Mark::Comma => DecimalMark::Comma,
        });
        let layout = self.layout.map(|layout| match layout {
            Layout::Points => RowLayout::Points,
            Layout::Lednicer => RowLayout::Lednicer,
        });
        let options = self.columns.iter().cloned().fold(ReadOptions::new(), ReadOptions::columns);
        let options = mark.into_iter().fold(options, ReadOptions::decimal_mark);
        layout.into_iter().fold(options, ReadOptions::layout)
    }
}

/// The bytes of a file, or of standard input for `-`.
pub fn contents(file: &Path) -> Result<Vec<u8>, Failure> {
    let bytes = if file == Path::new("-") {
        read_within_limit(io::stdin(), 0)
    } else {
        File::open(file).and_then(|opened| read_within_limit(&opened, opened.metadata()?.len()))
    };
    bytes.map_err(|error| bad_file(file, error))
}

/// The polygons in a file of well-known text, or on standard input.
pub fn read_obstacles(file: &Path) -> Result<Obstacles, Failure> {
    let bytes = contents(file)?;
    Obstacles::from_wkt(&String::from_utf8_lossy(&bytes)).map_err(|error| bad_file(file, error))
}

/// The failure for a fault in a file.
pub fn bad_file(file: &Path, message: impl Display) -> Failure {
    Failure::Data(format!("{}: {message}", name(file)))
}

fn name(file: &Path) -> String {
    if file == Path::new("-") { "standard input".into() } else { file.display().to_string() }
}

/// `size` is 0 where it is not known.
fn read_within_limit(mut source: impl Read, size: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.by_ref().take(64).read_to_end(&mut bytes)?;
    let limit = if bytes.trim_ascii_start().starts_with(b"{") { u64::MAX } else { MAX_GIB << 30 };
    if size <= limit {
        bytes.try_reserve(size as usize)?;
        source.take(limit).read_to_end(&mut bytes)?;
    }
    if size.max(bytes.len() as u64) > limit {
        return Err(io::Error::other(format!("it is larger than the limit of {MAX_GIB} GiB")));
    }
    Ok(bytes)
}

/// The message, with the flag that settles it.
fn with_hint(error: &Error) -> String {
    match error {
        Error::UnnamedColumns { .. } | Error::AmbiguousColumn { .. } => {
            format!("{error}; choose the coordinates with --columns, such as --columns 2,3")
        }
        Error::AmbiguousNumber { .. } => {
            format!("{error}; say which with --decimal comma or --decimal point")
        }
        Error::DoubtfulCounts { .. } => format!(
            "{error}; put # before it, or say what it is with --layout lednicer or --layout points"
        ),
        _ => error.to_string(),
    }
}
