//! The point reader.
//!
//! [`decode`] makes text. If [`body`] finds JSON, tuples, well-known text or OBJ in it, their module
//! reads that. Anything else is a [`table`]. All choose their coordinates with [`columns`].

mod airfoil;
mod axes;
mod body;
mod columns;
pub(crate) mod json;
mod layout;
mod meaning;
mod names;
mod note;
mod number;
mod obj;
mod records;
mod rows;
mod split;
mod table;
mod tuples;
mod unnamed;
mod wkt;

use crate::decode::decode;
use crate::{AnyPoints, DVec2, Error};
pub use airfoil::RowLayout;
pub(crate) use body::Body;
pub use columns::{ColumnLabel, Columns};
pub use note::Note;
pub use number::DecimalMark;

/// The seconds from 1970 to 2000 and to 2100.
const UNIX_TIMES: std::ops::Range<f64> = 9.46e8..4.11e9;

/// The ticks in a second of the clocks that loggers use.
const TICKS: [f64; 4] = [1.0, 1e3, 1e6, 1e9];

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

/// Reads a table of points, split by commas, semicolons, tabs, bars or spaces, or a JSON array of them.
///
/// Tuples in brackets, a `LINESTRING` in well-known text and an OBJ polyline are read too.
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
    let text = decode(bytes)?;
    parse(&text, Body::find(&text).as_ref(), options)
}

/// The points in `body`, which was found in `text`, or else in the table that `text` is.
pub(crate) fn parse(
    text: &str,
    body: Option<&Body<'_>>,
    options: &ReadOptions,
) -> Result<PointFile, Error> {
    let mut file = match body {
        None => table::parse(text, options)?,
        Some(body) => match body.points(options) {
            Err(error) if body.may_be_title => table::parse(text, options).map_err(|_| error)?,
            read => read?,
        },
    };
    let has_times = match &file.points {
        AnyPoints::Planar(points) => are_unix_times(points.iter().copied()),
        AnyPoints::Spatial(points) => are_unix_times(points.iter().map(|point| point.truncate())),
    };
    if has_times && options.columns.is_none() {
        file.notes.push(Note::UnixTimes);
    }
    Ok(file)
}

/// Whether x stays within this century and ends later than it starts. Far from the origin, y would be large too.
fn are_unix_times(points: impl Iterator<Item = DVec2> + Clone) -> bool {
    let is_time = |point: DVec2, ticks: f64| {
        UNIX_TIMES.contains(&(point.x / ticks)) && point.y.abs() < 0.1 * point.x
    };
    let times = || points.clone().map(|point| point.x);
    TICKS.into_iter().any(|ticks| points.clone().all(|point| is_time(point, ticks)))
        && times().next() < times().last()
}

/// The names of the columns in a point file, to choose from; none if it has none.
pub fn column_names(bytes: &[u8]) -> Vec<String> {
    let Ok(text) = decode(bytes) else { return Vec::new() };
    Body::find(&text).map_or_else(|| table::column_names(&text), |body| body.column_names())
}
