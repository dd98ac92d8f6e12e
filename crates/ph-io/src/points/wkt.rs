//! A `LINESTRING` in well-known text.

use ph_motion::text::{GEOGRAPHIC_SRID, split_srid};

use super::records::{Record, count_line_ends, malformed, to_points, unexpected};
use super::{Note, PointFile, ReadOptions};
use crate::Error;

/// A line's keywords, and the text from its first bracket on.
struct Opening<'a> {
    srid: Option<i32>,
    /// The names of a point's numbers, if a tag such as `Z` gives them.
    names: Option<&'static [&'static str]>,
    is_multiple: bool,
    rest: &'a str,
}

impl<'a> Opening<'a> {
    fn of(text: &'a str) -> Option<Self> {
        // Databases export the value in quotes.
        let text = text.trim_start().trim_start_matches('"');
        let (srid, text) = split_srid(text).map_or((None, text), |(srid, rest)| (Some(srid), rest));
        let single = after_word(text, "MULTI");
        let tagged = after_word(single.unwrap_or(text), "LINESTRING")?;
        let tags: [(&str, &[&str]); 3] =
            [("ZM", &["x", "y", "z", "m"]), ("Z", &["x", "y", "z"]), ("M", &["x", "y", "m"])];
        let tag = tags.into_iter().find_map(|(tag, names)| Some((names, after_word(tagged, tag)?)));
        let rest = tag.map_or(tagged, |(_, rest)| rest).trim_start();
        let names = tag.map(|(names, _)| names);
        (rest.starts_with('(') || after_word(rest, "EMPTY").is_some()).then_some(Self {
            srid,
            names,
            is_multiple: single.is_some(),
            rest,
        })
    }
}

fn after_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    let (start, rest) = text.trim_start().split_at_checked(word.len())?;
    start.eq_ignore_ascii_case(word).then_some(rest)
}

pub(super) fn is_at_start_of(text: &str) -> bool {
    Opening::of(text).is_some()
}

pub(super) fn parse(text: &str, options: &ReadOptions) -> Result<PointFile, Error> {
    let opening = Opening::of(text).ok_or(Error::NoPoints)?;
    let line_at = |rest: &str| 1 + count_line_ends(&text[..text.len() - rest.len()]);
    let mut list = after_word(opening.rest, "(").ok_or(Error::NoPoints)?;
    if opening.is_multiple {
        list = after_word(list, "(").ok_or_else(|| unexpected(line_at(list), list))?;
    }
    let unclosed = || malformed(line_at(""), "the LINESTRING breaks off without its )");
    let (points, mut rest) = list.split_once(')').ok_or_else(unclosed)?;
    if opening.is_multiple && after_word(rest, ",").is_none() {
        rest = after_word(rest, ")").ok_or_else(unclosed)?;
    }
    let rest =
        rest.trim_start_matches(|letter: char| letter.is_whitespace() || "\",;".contains(letter));
    if !rest.is_empty() {
        return Err(malformed(
            line_at(rest),
            "more follows the first line of points; a path has one",
        ));
    }

    let records = records(points, line_at(list));
    // Without a tag, PostGIS takes a third number as the height and a fourth as the measure.
    let untagged = &["x", "y", "z", "m"][..records[0].cells.len().clamp(2, 4)];
    let mut file = to_points(&records, opening.names.unwrap_or(untagged), options)?;
    if opening.srid == Some(GEOGRAPHIC_SRID) {
        file.notes.push(Note::Geographic);
    }
    Ok(file)
}

/// At least one record, from a list that starts on `line`.
fn records(points: &str, mut line: usize) -> Vec<Record<'_>> {
    let records = points.split(',').map(|point| {
        let own_line = line + count_line_ends(point) - count_line_ends(point.trim_start());
        line += count_line_ends(point);
        Record { line: own_line, cells: point.split_whitespace().collect() }
    });
    records.collect()
}
