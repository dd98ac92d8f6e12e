//! The point reader.
//!
//! It works in stages. [`decode`] makes text, [`split`] cuts that into lines and cells, [`layout`]
//! finds the header and the first row, [`columns`] picks the coordinates, and [`rows`] parses them.

mod columns;
mod layout;
mod names;
mod number;
mod rows;
mod split;

use std::fmt;

use crate::decode::decode;
use crate::{AnyPoints, Error};
pub use columns::{ColumnLabel, Columns};
use layout::Layout;

/// How to read a point file.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ReadOptions {
    columns: Option<Columns>,
}

impl ReadOptions {
    /// Options under which the file's header, or its width, says which columns are coordinates.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the coordinates from these columns.
    #[must_use]
    pub fn columns(mut self, columns: Columns) -> Self {
        self.columns = Some(columns);
        self
    }
}

/// The points of a file, with the lines that they came from.
#[derive(Clone, Debug, PartialEq)]
pub struct PointFile {
    points: AnyPoints,
    lines: Vec<usize>,
    notes: Vec<Note>,
}

impl PointFile {
    /// The points in the file's order. There is at least one, and all are finite.
    pub fn points(&self) -> &AnyPoints {
        &self.points
    }

    /// The points, without the rest.
    pub fn into_points(self) -> AnyPoints {
        self.points
    }

    /// The line of each point, from 1.
    pub fn lines(&self) -> &[usize] {
        &self.lines
    }

    /// The guesses that the reader made, which a user should be shown.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }
}

/// A guess that the reader made.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Note {
    /// A line above the table was passed over, although it holds a number.
    SkippedTitle {
        /// The line, from 1.
        line: usize,
        /// Its text, shortened if it is long.
        text: String,
    },
    /// What may be a header names no x and y, so the columns were taken in order.
    ColumnsInOrder {
        /// The line of the header, from 1.
        line: usize,
    },
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::SkippedTitle { line, text } => {
                write!(f, "line {line} is taken as a title: {text:?}")
            }
            Self::ColumnsInOrder { line } => {
                write!(f, "line {line} names no x and y, so the columns are taken in order")
            }
        }
    }
}

/// Reads a table of points, split by commas, semicolons, tabs or spaces.
///
/// Comments, empty rows, titles and a header may surround the rows. A header's x, y and z are found
/// by name. Without one, a table of two or three columns holds just the coordinates.
///
/// # Errors
///
/// If there are no rows, it is not clear which columns are the coordinates, a coordinate is not a
/// finite number, or a row is shorter or longer than the table is wide.
pub fn read_points(bytes: &[u8], options: &ReadOptions) -> Result<PointFile, Error> {
    parse(&decode(bytes)?, options)
}

pub(crate) fn parse(text: &str, options: &ReadOptions) -> Result<PointFile, Error> {
    let wanted = options.columns.as_ref();
    let mut notes = Vec::new();
    let layout = Layout::find(text, wanted, &mut notes)?;
    let chosen = columns::choose(&layout, wanted, &mut notes)?;
    let mut lines = Vec::new();
    let points = match chosen.len() {
        2 => AnyPoints::Planar(rows::parse(text, &layout, &chosen, &mut lines)?),
        _ => AnyPoints::Spatial(rows::parse(text, &layout, &chosen, &mut lines)?),
    };
    Ok(PointFile { points, lines, notes })
}
