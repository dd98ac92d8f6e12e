//! What the reader tells of its guesses.

use std::fmt;

use super::ColumnLabel;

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
    /// The points were read as planar, although a column may hold their heights.
    UnusedHeight {
        /// The column of x.
        x: ColumnLabel,
        /// The column of y.
        y: ColumnLabel,
        /// The column that was left out.
        height: ColumnLabel,
    },
    /// The names of the columns that were taken only suggest that they are the coordinates.
    GuessedColumns {
        /// The columns of x, y and perhaps z.
        columns: Vec<ColumnLabel>,
    },
    /// The values that were taken as x rise like the Unix times of a log.
    UnixTimes,
    /// An OBJ file has vertices that are not on its polyline.
    UnusedVertices {
        /// How many.
        count: usize,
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
            Self::UnusedHeight { height, .. } => write!(f, "the points are read as 2D, without {height}"),
            Self::GuessedColumns { columns } => {
                let columns: Vec<String> = columns.iter().map(ToString::to_string).collect();
                write!(f, "the coordinates are taken from {}", columns.join(", "))
            }
            Self::UnixTimes => f.write_str("the column that is taken as x looks like Unix times"),
            Self::UnusedVertices { count } => write!(f, "the polyline leaves out {count} of the file's vertices"),
        }
    }
}
