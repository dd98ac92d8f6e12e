//! Where the table starts in a file, and how it is laid out.

use super::columns::{ColumnLabel, Columns, Heading, names_coordinates};
use super::number::{is_number, resembles_number};
use super::split::{Line, Separator, filled_width, lines};
use super::{Note, names};
use crate::error::excerpt;
use crate::{Error, MAX_LINE_BYTES};

/// How many lines, comments aside, are searched for a header that names the coordinates.
const HEADER_SEARCH: usize = 100;

/// The shape of a table.
#[derive(Clone, Debug)]
pub(super) struct Layout<'a> {
    text: &'a str,
    /// The line of the first row.
    pub first_row: usize,
    pub first_cells: Vec<&'a str>,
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

    /// Whether this is what pandas writes above an index and columns without names.
    pub fn is_numbered(&self) -> bool {
        self.names.len() > 2 && ["", "0", "1", "2"].starts_with(&self.names)
    }
}

impl<'a> Layout<'a> {
    pub fn find(
        text: &'a str,
        wanted: Option<&Columns>,
        notes: &mut Vec<Note>,
    ) -> Result<Self, Error> {
        lines(text).try_for_each(check)?;
        let content = || lines(text).filter(|line| line.has_content());
        let is_named = |header: &Header<'_>| {
            names_coordinates(&header.names, wanted) || names::are_geographic(&header.names)
        };

        // Below a header that names the coordinates, every line is a row, however broken.
        let named = content().take(HEADER_SEARCH).take_while(|line| !is_surely_row(line.text));
        let named = named.map(Header::new).filter(is_named).last();
        // `,0,1` is also a row that lacks its x, so an index must run below it.
        let has_index = |header: &Header<'_>| {
            let separator = Separator::of(header.line.text);
            header.is_numbered() && counts_from(0, content().skip(1), separator)
        };
        let named = named.or_else(|| content().next().map(Header::new).filter(has_index));
        let first = match &named {
            Some(header) => {
                let mut below =
                    content().skip_while(|line| line.number <= header.line.number).peekable();
                below.next_if(|line| names::are_units(line.text));
                below.next()
            }
            None => {
                let mut top = content();
                let has_title = top
                    .next()
                    .zip(top.next())
                    .is_some_and(|(line, next)| is_title(line.text, next.text));
                content().skip(has_title.into()).find(|line| resembles_row(line.text))
            }
        };
        let first = first.ok_or(Error::NoPoints)?;
        let above = || lines(text).take_while(|line| line.number < first.number);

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
        Ok(Self { text, first_row: first.number, first_cells: cells, separator, width, header })
    }

    /// The names of the columns; none if there is no header.
    pub fn names(&self) -> &[&'a str] {
        self.header.as_ref().map_or(&[], |header| &header.names)
    }

    pub fn heading(&self) -> Heading<'_> {
        Heading { names: self.names(), width: self.width, first_row: self.first_row }
    }

    pub fn label(&self, index: usize) -> ColumnLabel {
        self.heading().label(index)
    }

    /// Every line from the first row on, but for comments and empty rows.
    pub fn rows(&self) -> impl Iterator<Item = Line<'a>> {
        lines(self.text).filter(|line| line.number >= self.first_row && line.has_content())
    }
}

/// Refuses a line past the limit, and one whose quotes would hide rows.
fn check(line: Line<'_>) -> Result<(), Error> {
    let parts = || line.text.split(['\n', '\r']);
    let is_joined = memchr::memchr2(b'\n', b'\r', line.text.as_bytes()).is_some();
    if line.text.len() > MAX_LINE_BYTES {
        Err(Error::LongLine { line: line.number })
    } else if is_joined && parts().filter(|part| is_surely_row(&part.replace('"', ""))).count() > 1
    {
        Err(Error::UnclosedQuote { line: line.number })
    } else {
        Ok(())
    }
}

/// Whether a first line with numbers in it, such as `Eppler 387, 9.06%`, is unlike the row below.
fn is_title(line: &str, below: &str) -> bool {
    let (own, theirs) = (Separator::of(line), Separator::of(below));
    let has_words = line
        .split([' ', ',', ';', '\t'])
        .any(|word| word.len() > 2 && word.chars().all(char::is_alphabetic) && !is_number(word));
    has_words
        && theirs == Separator::Blanks
        && cells(below).all(is_number)
        && cells(line).filter(|cell| is_number(cell)).count() < 2
        && (matches!(own, Separator::Comma | Separator::Semicolon)
            || cells(line).count() > cells(below).count())
}

/// The separator of the first row, unless the header shows more: a row that was cut short may
/// show none, tabs between numbers may be mere blanks or may leave cells empty, and a label may
/// hold another separator.
fn separator_of(first: Line<'_>, header: Option<&Header<'_>>) -> Separator {
    let own = Separator::of(first.text);
    let Some(header) = header else { return own };
    let shown = Separator::of(header.line.text);
    let fits = |separator: Separator| separator.split(first.text).count() == header.names.len();
    let is_doubtful = own == Separator::Blanks || (shown != Separator::Blanks && !fits(own));
    if is_doubtful && fits(shown) { shown } else { own }
}

/// Whether the first cells of `rows` count up from `start`.
pub(super) fn counts_from<'a>(
    start: usize,
    rows: impl Iterator<Item = Line<'a>>,
    separator: Separator,
) -> bool {
    let first_cells = rows.map(|row| separator.split(row.text).next().unwrap_or_default());
    first_cells.zip(start..).all(|(cell, count)| cell.parse() == Ok(count))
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
