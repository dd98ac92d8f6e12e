//! From text to lines and cells.

use super::number::is_number;

const COMMENT_MARKS: [&str; 3] = ["#", "%", "//"];

/// What a spreadsheet leaves in a cell whose formula failed. Such a row is no comment.
const FAILED_FORMULAS: [&str; 7] =
    ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"];

/// A line, without its ending.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line<'a> {
    /// From 1.
    pub number: usize,
    pub text: &'a str,
}

impl<'a> Line<'a> {
    /// The text after the mark, if this is a comment.
    pub fn comment(self) -> Option<&'a str> {
        let text = self.text.trim_ascii_start();
        let mark = COMMENT_MARKS.into_iter().find(|&mark| text.starts_with(mark))?;
        let is_cell = FAILED_FORMULAS.into_iter().any(|cell| text.starts_with(cell));
        (!is_cell).then(|| text.trim_start_matches(mark))
    }

    /// Whether the line is neither a comment nor an empty row.
    pub fn has_content(self) -> bool {
        self.text.chars().any(|c| !c.is_whitespace() && c != ',' && c != ';')
            && self.comment().is_none()
    }
}

/// The lines of `text`, which may end in LF, CRLF or CR.
pub(super) fn lines(mut text: &str) -> impl Iterator<Item = Line<'_>> {
    (1..).map_while(move |number| {
        if text.is_empty() {
            return None;
        }
        let end = memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len());
        let (line, rest) = text.split_at(end);
        text = rest.strip_prefix("\r\n").or(rest.get(1..)).unwrap_or_default();
        Some(Line { number, text: line })
    })
}

/// What stands between cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    Semicolon,
    Tab,
    Comma,
    /// Any run of spaces and tabs.
    Blanks,
}

impl Separator {
    /// The separator that a line shows. The comma is tried late, since it may lie inside a cell.
    pub fn of(line: &str) -> Self {
        let unquoted = line.trim().split('"').step_by(2).collect::<Vec<_>>().join("_");
        if unquoted.contains(';') {
            Self::Semicolon
        } else if unquoted.replace(",\t", ",").contains('\t') {
            // Between bare numbers, tabs are often mixed with spaces to align the columns.
            if Self::Blanks.split(line).all(is_number) { Self::Blanks } else { Self::Tab }
        } else if unquoted.contains(',') {
            Self::Comma
        } else {
            Self::Blanks
        }
    }

    /// The cells of a line, without the blanks and quotes around them.
    #[inline]
    pub fn split(self, line: &str) -> impl Iterator<Item = &str> {
        let mut remaining = Some(line);
        std::iter::from_fn(move || {
            let mut rest = remaining?;
            if self == Self::Blanks {
                rest = Some(rest.trim_ascii_start()).filter(|rest| !rest.is_empty())?;
            }
            let quoted = quoted_length(rest);
            let end = self.find(&rest.as_bytes()[quoted..]).map_or(rest.len(), |at| quoted + at);
            remaining = rest.get(end + 1..);
            let cell = rest[..end].trim();
            let inner = cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"'));
            Some(inner.map_or(cell, str::trim))
        })
    }

    #[inline]
    fn find(self, bytes: &[u8]) -> Option<usize> {
        match self {
            Self::Semicolon => memchr::memchr(b';', bytes),
            Self::Tab => memchr::memchr(b'\t', bytes),
            Self::Comma => memchr::memchr(b',', bytes),
            Self::Blanks => memchr::memchr2(b' ', b'\t', bytes),
        }
    }
}

/// The length of the quoted text that starts a cell, within which no separator counts.
#[inline]
fn quoted_length(cell: &str) -> usize {
    let mut rest = cell.trim_start_matches(' ');
    // A doubled quote closes the text and opens it again.
    while let Some((_, after)) = rest.strip_prefix('"').and_then(|open| open.split_once('"')) {
        rest = after;
    }
    cell.len() - rest.len()
}

/// The number of cells up to the last that is filled.
pub(super) fn filled_width(cells: &[&str]) -> usize {
    cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
}
