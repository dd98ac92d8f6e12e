//! The point reader.
//!
//! It works in stages. [`decode`] makes text, [`split`] cuts that into lines and cells, [`layout`]
//! finds the header and the first row, [`columns`] picks the coordinates, and [`rows`] parses them.
//! Then [`airfoil`] puts a Lednicer file in order. [`json`] reads arrays, and shares the columns.

mod airfoil;
mod columns;
pub(crate) mod json;
mod layout;
mod names;
mod number;
mod rows;
mod split;
mod unnamed;

use std::fmt;

use crate::decode::decode;
use crate::{AnyPoints, Error};
pub use airfoil::RowLayout;
pub use columns::{ColumnLabel, Columns};
use layout::Layout;
pub use number::DecimalMark;
use rows::Rows;

/// How to read a point file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ReadOptions {
    columns: Option<Columns>,
    decimal_mark: Option<DecimalMark>,
    layout: Option<RowLayout>,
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

    /// Reads a table's numbers with this mark, in place of the one that they show.
    #[must_use]
    pub fn decimal_mark(mut self, mark: DecimalMark) -> Self {
        self.decimal_mark = Some(mark);
        self
    }

    /// Takes a table's rows in this way, in place of the one that their shape suggests.
    #[must_use]
    pub fn layout(mut self, layout: RowLayout) -> Self {
        self.layout = Some(layout);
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
    /// The points in the file's order, or around a Lednicer airfoil. There is at least one, and all are finite.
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
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Note {
    /// A line above the table was passed over, although it may be a row or a geographic header.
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
    /// No header names the coordinates, and this column holds no number, so it was left out.
    TextColumn {
        /// The column.
        column: ColumnLabel,
    },
    /// The first of three unnamed columns counts the rows, and was taken as x all the same.
    CountingColumn,
    /// The first row may be the column numbers that pandas writes, and was taken as a point.
    CountingRow {
        /// The line, from 1.
        line: usize,
    },
    /// Latitude and longitude were asked for, and were taken as plane coordinates.
    Geographic,
    /// A JSON object has other fields beside `points`, which were not read.
    UnusedFields {
        /// Their names, shortened if they are long.
        names: Vec<String>,
    },
    /// The file was read as a Lednicer airfoil.
    Lednicer {
        /// The line of the counts, from 1.
        line: usize,
    },
    /// The counts of a Lednicer airfoil are not those of its sides. All the points were kept.
    WrongCounts {
        /// The line of the counts, from 1.
        line: usize,
        /// The number of points on the upper side.
        upper: usize,
        /// The number on the lower side.
        lower: usize,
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
            Self::TextColumn { column } => write!(f, "{column} holds no numbers, and is left out"),
            Self::CountingColumn => f.write_str("column 1 counts up like a row index, but is taken as x"),
            Self::CountingRow { line } => write!(f, "line {line} counts up like a header of column numbers, but is taken as a point; put # before it if it is none"),
            Self::Geographic => f.write_str("latitude and longitude should be projected first; lengths and curvatures in degrees are distorted"),
            Self::UnusedFields { names } => write!(f, "only \"points\" is read, and not {names:?}"),
            Self::Lednicer { line } => write!(f, "line {line} is taken as the counts of a Lednicer airfoil; the points run from the tail over the upper side and back"),
            Self::WrongCounts { line, upper, lower } => write!(f, "the counts on line {line} are wrong: the sides have {upper} and {lower} points, and all are kept"),
        }
    }
}

/// Reads a table of points, split by commas, semicolons, tabs, bars or spaces, or a JSON array of them.
///
/// Comments, empty rows, titles and a header may surround the rows. A header's x, y and z are found
/// by name. Without one, a table of two or three columns holds just the coordinates. The encoding,
/// decimal commas and Lednicer airfoils are detected.
///
/// # Errors
///
/// If there are no rows, it is not clear which columns are the coordinates, a coordinate is not a
/// finite number, or a row is shorter or longer than the table is wide. Also if the file is
/// ambiguous in a way that `options` can settle, holds latitudes and longitudes, or is past
/// [`MAX_POINTS`](crate::MAX_POINTS) or [`MAX_LINE_BYTES`](crate::MAX_LINE_BYTES).
pub fn read_points(bytes: &[u8], options: &ReadOptions) -> Result<PointFile, Error> {
    parse(&decode(bytes)?, options)
}

pub(crate) fn parse(text: &str, options: &ReadOptions) -> Result<PointFile, Error> {
    if json::is_json(text) {
        return json::parse(text, options);
    }
    let wanted = options.columns.as_ref();
    let mut notes = Vec::new();
    let layout = Layout::find(text, wanted, &mut notes)?;
    let chosen = match columns::choose(&layout.heading(), wanted, &mut notes)? {
        Some(chosen) => chosen,
        None => unnamed::in_order(&layout, &mut notes)?,
    };
    let rows = Rows { layout: &layout, chosen: &chosen };
    let mark = options.decimal_mark.map_or_else(|| rows.decimal_mark(), Ok)?;
    let mut lines = Vec::new();
    let points = match chosen.len() {
        2 => AnyPoints::Planar(rows.parse(mark, &mut lines)?),
        _ => AnyPoints::Spatial(rows.parse(mark, &mut lines)?),
    };
    let mut file = PointFile { points, lines, notes };
    if layout.width == 2 || options.layout.is_some() {
        airfoil::arrange(&mut file, usize::from(chosen[0] > chosen[1]), options.layout)?;
    }
    Ok(file)
}
