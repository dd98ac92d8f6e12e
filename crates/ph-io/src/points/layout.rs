//! Where the table starts in a file, and how it is laid out.

use super::columns::{ColumnLabel, Columns, names_coordinates};
use super::number::{is_number, resembles_number};
use super::split::{Line, Separator, filled_width, lines};
use super::{Note, names};
use crate::Error;
use crate::error::excerpt;

/// How many lines, comments aside, are searched for a header that names the coordinates.
const HEADER_SEARCH: usize = 100;

/// The shape of a table.
#[derive(Clone, Debug)]
pub(super) struct Layout<'a> {
    /// The line of the first row.
    pub first_row: usize,
    pub separator: Separator,
    /// The number of columns.
    pub width: usize,
    pub header: Option<Header<'a>>,
}

/// A line that names the columns.
#[derive(Clone, Debug)]
pub(super) struct Header<'a> {
    pub line: Line<'a>,
    pub names: Vec<&'a str>,
}

impl<'a> Header<'a> {
    fn new(line: Line<'a>) -> Self {
        Self { line, names: names::split(line.comment().unwrap_or(line.text)) }
    }
}

impl<'a> Layout<'a> {
    pub fn find(
        text: &'a str,
        wanted: Option<&Columns>,
        notes: &mut Vec<Note>,
    ) -> Result<Self, Error> {
        let content = || lines(text).filter(|line| line.has_content());
        let is_named = |header: &Header<'_>| names_coordinates(&header.names, wanted);

        // Below a header that names the coordinates, every line is a row, however broken.
        let named = content().take(HEADER_SEARCH).take_while(|line| !is_surely_row(line.text));
        let named = named.map(Header::new).filter(is_named).last();
        let first = match &named {
            Some(header) => content().find(|line| line.number > header.line.number),
            None => content().find(|line| resembles_row(line.text)),
        };
        let first = first.ok_or(Error::NoPoints)?;
        let above = || lines(text).take(first.number - 1);

        let separator = separator_of(first, named.as_ref());
        let cells: Vec<&str> = separator.split(first.text).collect();
        let fits = |header: &Header<'_>| {
            (filled_width(&cells)..=cells.len()).contains(&header.names.len())
        };
        let titles = || above().filter(|line| line.has_content());
        let header = named.or_else(|| {
            let comments = above().filter(|line| line.comment().is_some()).map(Header::new);
            let unnamed = titles().last().filter(|line| !holds_number(line.text)).map(Header::new);
            unnamed.filter(fits).or_else(|| comments.filter(fits).filter(is_named).last())
        });

        let doubtful = titles().filter(|line| holds_number(line.text));
        notes.extend(
            doubtful.map(|line| Note::SkippedTitle { line: line.number, text: excerpt(line.text) }),
        );
        let width = header.as_ref().map_or(filled_width(&cells), |header| header.names.len());
        Ok(Self { first_row: first.number, separator, width, header })
    }

    /// The names of the columns; none if there is no header.
    pub fn names(&self) -> &[&'a str] {
        self.header.as_ref().map_or(&[], |header| &header.names)
    }

    /// How a message refers to the column at `index`.
    pub fn label(&self, index: usize) -> ColumnLabel {
        let name = self.names().get(index).filter(|name| !name.is_empty());
        ColumnLabel { number: index + 1, name: name.map(|name| excerpt(name)) }
    }
}

/// The separator of the first row, unless the header shows more: a row that was cut short may
/// show none, and tabs between numbers may be mere blanks or may leave cells empty.
fn separator_of(first: Line<'_>, header: Option<&Header<'_>>) -> Separator {
    let own = Separator::of(first.text);
    let shown = header.filter(|header| {
        let width = Separator::of(header.line.text).split(first.text).count();
        own == Separator::Blanks && width == header.names.len()
    });
    shown.map_or(own, |header| Separator::of(header.line.text))
}

fn cells(line: &str) -> impl Iterator<Item = &str> {
    Separator::of(line).split(line).filter(|cell| !cell.is_empty())
}

fn holds_number(line: &str) -> bool {
    cells(line).any(resembles_number)
}

/// Whether a line cannot be a title, even with a header below it.
fn is_surely_row(line: &str) -> bool {
    let numbers = cells(line).filter(|cell| is_number(cell)).count();
    numbers >= 2 && (Separator::of(line) != Separator::Blanks || cells(line).all(is_number))
}

/// Whether a line may be a row, perhaps a broken one. Titles such as `NACA 0012` may not.
fn resembles_row(line: &str) -> bool {
    let numbers = cells(line).filter(|cell| resembles_number(cell)).count();
    match Separator::of(line) {
        Separator::Blanks => {
            cells(line).next().is_some_and(is_number)
                || (numbers >= 2 && 2 * numbers >= cells(line).count())
        }
        _ => numbers > 0,
    }
}
