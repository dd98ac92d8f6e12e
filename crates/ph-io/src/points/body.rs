//! The part of a file that is no table, below any comments and titles.

use std::borrow::Cow;

use ph_motion::text::{FENCE, is_line_end, leading_comment, lines, without_comments};

use super::layout::{HEADER_SEARCH, resembles_row};
use super::{Note, PointFile, ReadOptions, json, obj, tuples, wkt};
use crate::Error;
use crate::error::excerpt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Syntax {
    /// JSON or tuples.
    Brackets,
    Wkt,
    Obj,
}

impl Syntax {
    fn at_start_of(text: &str) -> Option<Self> {
        if text.starts_with('{') || json::is_json(text) || tuples::are_at_start_of(text) {
            Some(Self::Brackets)
        } else if wkt::is_at_start_of(text) {
            Some(Self::Wkt)
        } else {
            obj::is_model(text).then_some(Self::Obj)
        }
    }
}

/// JSON, tuples, well-known text or OBJ.
pub(crate) struct Body<'a> {
    syntax: Syntax,
    /// Without comments and titles, and with each line in its place.
    text: Cow<'a, str>,
    /// The titles.
    notes: Vec<Note>,
    /// Whether its start could also be a title above a table.
    pub may_be_title: bool,
}

impl<'a> Body<'a> {
    pub fn find(text: &'a str) -> Option<Self> {
        let mut titles = Vec::new();
        let mut rest = after_comments(text);
        while titles.len() < HEADER_SEARCH {
            if let Some(syntax) = Syntax::at_start_of(rest) {
                return Some(Self::new(text, rest, syntax, titles));
            }
            let line = lines(rest).next()?;
            // As in `points = [(0, 0), …]`.
            let value = line.find('=').map(|at| after_comments(&rest[at + 1..]));
            if let Some(value) = value.filter(|value| tuples::are_at_start_of(value)) {
                return Some(Self::new(text, value, Syntax::Brackets, titles));
            }
            if resembles_row(line.trim_end()) {
                return None;
            }
            titles.push(line);
            rest = after_comments(&rest[line.len()..]);
        }
        None
    }

    /// `rest` and `titles` are parts of `file`.
    fn new(file: &'a str, rest: &'a str, syntax: Syntax, mut titles: Vec<&'a str>) -> Self {
        let (body, closing_words) = without_closing_words(rest);
        titles.extend(closing_words);
        let line_of = |part: &str| {
            let above = &file[..part.as_ptr().addr() - file.as_ptr().addr()];
            1 + lines(above).filter(|line| line.ends_with(is_line_end)).count()
        };
        let note =
            |title: &str| Note::SkippedTitle { line: line_of(title), text: excerpt(title.trim()) };
        let text = match line_of(body) - 1 {
            0 => without_comments(body),
            above => Cow::Owned("\n".repeat(above) + &without_comments(body)),
        };
        let may_be_title = syntax != Syntax::Obj && !json::is_json(file);
        Self { syntax, text, notes: titles.into_iter().map(note).collect(), may_be_title }
    }

    /// The text, if it starts as a JSON object does.
    pub fn object(&self) -> Option<&str> {
        let text = self.text.trim_start();
        (text.starts_with('{') && !tuples::are_at_start_of(text)).then_some(text)
    }

    pub(super) fn points(&self, options: &ReadOptions) -> Result<PointFile, Error> {
        let text = &self.text;
        let mut file = match self.syntax {
            // What JSON forbids, such as `1.` or a last comma, is at home in other languages.
            Syntax::Brackets if json::is_json(text) || self.object().is_some() => {
                json::parse(text, options)
                    .or_else(|error| tuples::parse(text, options).map_err(|_| error))
            }
            Syntax::Brackets => tuples::parse(text, options),
            Syntax::Wkt => wkt::parse(text, options),
            Syntax::Obj => obj::parse(text, options),
        }?;
        file.notes.splice(..0, self.notes.iter().cloned());
        Ok(file)
    }

    /// The keys of the first point.
    pub(super) fn column_names(&self) -> Vec<String> {
        json::first_keys(&self.text).unwrap_or_default()
    }
}

/// The text from the first thing on that is neither a blank nor a comment.
pub(super) fn after_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        match leading_comment(text) {
            Some(comment) => text = &text[comment.len()..],
            None => return text,
        }
    }
}

/// The text up to a closing fence, and the lines below that, provided that they are a few words.
fn without_closing_words(text: &str) -> (&str, Vec<&str>) {
    let is_fence = |at: &usize| text[..*at].trim_end_matches([' ', '\t']).ends_with(is_line_end);
    let Some(end) = memchr::memmem::find_iter(text.as_bytes(), FENCE).find(is_fence) else {
        return (text, Vec::new());
    };
    let below = lines(&text[end..]).filter(|line| !after_comments(line).is_empty());
    let below: Vec<&str> = below.take(HEADER_SEARCH).collect();
    let is_data = |line: &&str| {
        resembles_row(line.trim_end()) || Syntax::at_start_of(line.trim_start()).is_some()
    };
    if below.len() == HEADER_SEARCH || below.iter().any(is_data) {
        (text, Vec::new())
    } else {
        (&text[..end], below)
    }
}
