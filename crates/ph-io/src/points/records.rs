//! From the cells of tuples, well-known text or OBJ to points.

use super::columns::{self, Heading};
use super::{DecimalMark, PointFile, ReadOptions};
use crate::error::excerpt;
use crate::{AnyPoints, DVec3, Error, MAX_POINTS};

/// The cells of one point.
#[derive(Clone, Debug)]
pub(super) struct Record<'a> {
    pub line: usize,
    pub cells: Vec<&'a str>,
}

/// The points of records whose cells have these `names`, or none.
pub(super) fn to_points(
    records: &[Record<'_>],
    names: &[&str],
    options: &ReadOptions,
) -> Result<PointFile, Error> {
    let first = records.first().ok_or(Error::NoPoints)?;
    if records.len() > MAX_POINTS {
        return Err(Error::TooManyPoints);
    }
    let width = if names.is_empty() { first.cells.len() } else { names.len() };
    let heading = Heading { names, width, first_row: first.line };
    let mut notes = Vec::new();
    let chosen = columns::choose_or_all(&heading, options.columns.as_ref(), &mut notes)?;
    let points = records.iter().map(|record| record.point(&heading, &chosen, options.decimal_mark));
    let points = AnyPoints::with_dimension(points.collect::<Result<_, _>>()?, chosen.len());
    Ok(PointFile { points, lines: records.iter().map(|record| record.line).collect(), notes })
}

impl Record<'_> {
    fn point(
        &self,
        heading: &Heading<'_>,
        chosen: &[usize],
        mark: Option<DecimalMark>,
    ) -> Result<DVec3, Error> {
        let (line, width) = (self.line, heading.width);
        if self.cells.len() < width {
            return Err(Error::MissingValue { line, column: heading.label(self.cells.len()) });
        }
        if self.cells.len() > width {
            return Err(Error::LongRow { line, column: width + 1, width });
        }
        let mut point = DVec3::ZERO;
        for (axis, &index) in chosen.iter().enumerate() {
            let cell = self.cells[index];
            if mark.is_none() && cell.contains(',') {
                let column = heading.label(index);
                return Err(Error::AmbiguousNumber { line, column, text: excerpt(cell) });
            }
            let value = mark.unwrap_or(DecimalMark::Point).parse(cell);
            point[axis] = value.filter(|value| value.is_finite()).ok_or_else(|| {
                Error::NotANumber { line, column: heading.label(index), text: excerpt(cell) }
            })?;
        }
        Ok(point)
    }
}

/// The error for text that breaks its syntax.
pub(super) fn malformed(line: usize, reason: impl Into<String>) -> Error {
    Error::InvalidSyntax { line, reason: reason.into() }
}

/// The error for text that should not be where it is.
pub(super) fn unexpected(line: usize, text: &str) -> Error {
    let start = text.lines().next().unwrap_or_default();
    malformed(line, format!("{:?} is not part of a list of points", excerpt(start)))
}

pub(super) fn count_line_ends(text: &str) -> usize {
    memchr::memchr_iter(b'\n', text.as_bytes()).count()
}
