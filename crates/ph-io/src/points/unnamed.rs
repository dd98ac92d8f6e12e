//! The coordinates of a table in which no names point to them.

use super::Note;
use super::layout::{Layout, counts_from};
use super::meaning::Meaning;
use super::number::resembles_number;
use super::split::{Line, Separator};
use crate::Error;

/// The widest table that is searched for columns of text.
const MAX_WIDTH: usize = 16;

/// The two or three columns that are left without those of text and an index from pandas.
pub(super) fn in_order(layout: &Layout<'_>, notes: &mut Vec<Note>) -> Result<Vec<usize>, Error> {
    if layout.width > MAX_WIDTH {
        return Err(layout.heading().unnamed());
    }
    let column = |index: usize| {
        layout.rows().map(move |row| layout.separator.split(row.text).nth(index).unwrap_or(""))
    };
    let is_index = |start: usize| counts_from(start, layout.rows(), layout.separator);
    let first = usize::from(layout.names().first() == Some(&"") && layout.width > 2);
    let (mut chosen, mut texts): (Vec<usize>, Vec<usize>) =
        (first..layout.width).partition(|&index| column(index).any(resembles_number));
    if chosen.len() < 2 {
        // Then the text is more likely a broken coordinate, which its row will report.
        (chosen, texts) = ((first..layout.width).collect(), Vec::new());
    }

    // Under other names, one of three columns is often a time. Three words may be just a title.
    let is_header =
        |line: Line<'_>| Separator::of(line.text) != Separator::Blanks && line.comment().is_none();
    let header = layout.header.as_ref().filter(|header| !header.is_numbered());
    let has_other_names = header.is_some_and(|header| is_header(header.line));
    let mut meanings =
        chosen.iter().filter_map(|&index| layout.names().get(index).copied()).map(Meaning::of);
    if !matches!(chosen.len(), 2 | 3)
        || (chosen.len() == 3 && has_other_names)
        || meanings.any(|name| name.axis.is_some() && name.is_other_quantity())
    {
        return Err(layout.heading().unnamed());
    }
    notes.extend(header.map(|header| Note::ColumnsInOrder { line: header.line.number }));
    notes.extend(texts.into_iter().map(|index| Note::TextColumn { column: layout.label(index) }));
    if chosen == [0, 1, 2] && layout.rows().nth(3).is_some() && (is_index(0) || is_index(1)) {
        notes.push(Note::CountingColumn);
    }
    let are_floats = |line: &str| layout.separator.split(line).all(|cell| cell.contains('.'));
    if layout.header.is_none()
        && ["0", "1", "2"].starts_with(&layout.first_cells)
        && layout.rows().skip(1).all(|row| are_floats(row.text))
    {
        notes.push(Note::CountingRow { line: layout.first_row });
    }
    Ok(chosen)
}
