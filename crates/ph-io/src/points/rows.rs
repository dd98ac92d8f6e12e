//! From the rows of a table to points.

use super::layout::Layout;
use super::number;
use super::split::{self, Line};
use crate::error::excerpt;
use crate::{Error, Vector};

/// The points in the `chosen` columns. The line of each is appended to `lines`.
pub(super) fn parse<V: Vector>(
    text: &str,
    layout: &Layout<'_>,
    chosen: &[usize],
    lines: &mut Vec<usize>,
) -> Result<Vec<V>, Error> {
    let rows = split::lines(text).skip(layout.first_row - 1).filter(|line| line.has_content());
    rows.map(|row| {
        lines.push(row.number);
        let coordinates = parse_row(row, layout, chosen)?;
        Ok(V::from_components(|axis| coordinates[axis]))
    })
    .collect()
}

/// A row must be as wide as the table: in any other, the cells may have slipped to the wrong columns.
fn parse_row(row: Line<'_>, layout: &Layout<'_>, chosen: &[usize]) -> Result<[f64; 3], Error> {
    let line = row.number;
    let missing = |index: usize| Error::MissingValue { line, column: layout.label(index) };
    let mut cells = layout.separator.split(row.text);
    let mut coordinates = [0.0; 3];
    for index in 0..layout.width {
        let cell = cells.next().ok_or_else(|| missing(index))?;
        let Some(axis) = chosen.iter().position(|&column| column == index) else { continue };
        coordinates[axis] = match number::parse(cell) {
            Some(value) if value.is_finite() => value,
            _ if cell.is_empty() => return Err(missing(index)),
            _ => {
                return Err(Error::NotANumber {
                    line,
                    column: layout.label(index),
                    text: excerpt(cell),
                });
            }
        };
    }
    match cells.position(|cell| !cell.is_empty()) {
        Some(past) => {
            Err(Error::LongRow { line, column: layout.width + past + 1, width: layout.width })
        }
        None => Ok(coordinates),
    }
}
