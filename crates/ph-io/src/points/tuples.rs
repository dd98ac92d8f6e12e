//! Points as programs and people write them: `(0, 0), (1, 2)` or `{{0, 0}, {1, 2}}`.

use super::body::after_comments;
use super::number::resembles_number;
use super::records::{Record, count_line_ends, malformed, to_points, unexpected};
use super::split::{Separator, filled_width};
use super::{PointFile, ReadOptions};
use crate::Error;

const OPENING: [char; 3] = ['(', '[', '{'];
const CLOSING: [char; 3] = [')', ']', '}'];

fn is_bracket(letter: char) -> bool {
    OPENING.contains(&letter) || CLOSING.contains(&letter)
}

/// Whether brackets open on two numbers, and not on a title such as `[mm]` or `(1)`.
pub(super) fn are_at_start_of(text: &str) -> bool {
    let mut inside = text;
    while let Some(rest) = inside.strip_prefix(OPENING) {
        inside = after_comments(rest);
    }
    let mut words = inside.split_inclusive(is_bracket).take(1).flat_map(|tuple| {
        tuple.split(|letter: char| letter.is_whitespace() || matches!(letter, ',' | ';'))
    });
    let mut next = || words.find(|word| !word.is_empty()).is_some_and(resembles_number);
    inside.len() < text.len() && next() && next()
}

/// Each innermost pair of brackets is a point. All must lie in one list.
pub(super) fn parse(text: &str, options: &ReadOptions) -> Result<PointFile, Error> {
    let mut records = Vec::new();
    let mut awaited = Vec::new();
    let mut list_depth = None;
    let mut is_list_closed = false;
    let mut line = 1;
    let mut rest = text;
    while let Some(letter) = rest.chars().next() {
        let mut length = letter.len_utf8();
        if let Some(kind) = OPENING.iter().position(|&opening| opening == letter) {
            let inside = rest[1..].split(is_bracket).next().unwrap_or_default();
            if rest[1 + inside.len()..].starts_with(CLOSING[kind]) {
                if is_list_closed || *list_depth.get_or_insert(awaited.len()) != awaited.len() {
                    return Err(malformed(line, "a second list of points starts; a path has one"));
                }
                records.push(Record { line, cells: cells(inside) });
                length = inside.len() + 2;
            } else {
                awaited.push(CLOSING[kind]);
            }
        } else if awaited.pop_if(|closing| *closing == letter).is_some() {
            is_list_closed = true;
        } else if !(letter.is_whitespace() || matches!(letter, ',' | ';')) {
            return Err(unexpected(line, rest));
        }
        line += count_line_ends(&rest[..length]);
        rest = &rest[length..];
    }
    match awaited.last() {
        Some(closing) => Err(malformed(line, format!("the list breaks off without its {closing}"))),
        None => to_points(&records, &[], options),
    }
}

fn cells(inside: &str) -> Vec<&str> {
    let mut cells: Vec<&str> = match Separator::of(inside) {
        Separator::Blanks => inside.split_whitespace().collect(),
        separator => separator.split(inside).collect(),
    };
    cells.truncate(filled_width(&cells));
    cells
}
