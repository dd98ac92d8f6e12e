//! Line ends and comments, as every reader of text understands them.
//!
//! They are here since obstacles are the lowest thing that is read from text. `ph-io` shares them.

use std::borrow::Cow;

/// The line ends of Unicode, beside LF and CR.
pub const RARE_LINE_ENDS: [char; 3] = ['\u{85}', '\u{2028}', '\u{2029}'];

/// What stands above and below text that was copied from Markdown.
pub const FENCE: &str = "```";

/// What starts a comment that runs to the end of its line.
pub const COMMENT_MARKS: [&str; 4] = ["#", "%", "//", FENCE];

/// Whether a line ends here.
pub fn is_line_end(letter: char) -> bool {
    matches!(letter, '\n' | '\r') || RARE_LINE_ENDS.contains(&letter)
}

/// The lines of `text`, each with its ending.
pub fn lines(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let length = match text.char_indices().find(|&(_, letter)| is_line_end(letter)) {
            Some((at, _)) if text[at..].starts_with("\r\n") => at + 2,
            Some((at, end)) => at + end.len_utf8(),
            None => text.len(),
        };
        (!text.is_empty()).then(|| {
            let (line, rest) = text.split_at(length);
            text = rest;
            line
        })
    })
}

/// The comment with which `text` starts: the rest of a line after a mark, or a closed `/* */`.
pub fn leading_comment(text: &str) -> Option<&str> {
    if let Some(inside) = text.strip_prefix("/*") {
        return inside.find("*/").map(|at| &text[..at + "/**/".len()]);
    }
    let is_marked = COMMENT_MARKS.iter().any(|mark| text.starts_with(mark));
    is_marked.then(|| text.split(is_line_end).next())?
}

/// The text without its comments, with every line in its place and ended by LF.
///
/// Strings in double quotes stay as they are.
pub fn without_comments(text: &str) -> Cow<'_, str> {
    if text.is_ascii() && !['\r', '#', '%', '/', '`'].iter().any(|&mark| text.contains(mark)) {
        return Cow::Borrowed(text);
    }
    let mut bare = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(letter) = rest.chars().next() {
        // As in `1//2` or `50%`.
        let is_in_word = matches!(letter, '/' | '%') && bare.ends_with(char::is_alphanumeric);
        let length = if letter == '"' {
            let length = string_length(rest);
            bare.push_str(&rest[..length]);
            length
        } else if is_line_end(letter) {
            bare.push('\n');
            lines(rest).next().map_or(rest.len(), str::len)
        } else if !is_in_word && let Some(comment) = leading_comment(rest) {
            bare.push(' ');
            bare.extend(lines(comment).skip(1).map(|_| '\n'));
            comment.len()
        } else if !is_in_word && rest.starts_with("/*") {
            // It is never closed, which the parser will report.
            bare.push_str(rest);
            rest.len()
        } else {
            bare.push(letter);
            letter.len_utf8()
        };
        rest = &rest[length..];
    }
    Cow::Owned(bare)
}

/// The length of the string that `text` opens: up to its closing quote, or else to LF or CR.
fn string_length(text: &str) -> usize {
    let mut is_escaped = false;
    for (at, byte) in text.bytes().enumerate().skip(1) {
        match byte {
            b'\n' | b'\r' => return at,
            b'"' if !is_escaped => return at + 1,
            _ => is_escaped = byte == b'\\' && !is_escaped,
        }
    }
    text.len()
}

/// Splits the `SRID=3857;` of PostGIS, which names a reference system, from the geometry after it.
pub fn split_srid(text: &str) -> Option<(i32, &str)> {
    let (keyword, rest) = text.split_at_checked("SRID".len())?;
    let rest = keyword.eq_ignore_ascii_case("SRID").then_some(rest)?;
    let (number, geometry) = rest.trim_start().strip_prefix('=')?.split_once(';')?;
    Some((number.trim().parse().ok()?, geometry))
}

/// The reference system of GPS, whose coordinates are longitudes and latitudes.
pub const GEOGRAPHIC_SRID: i32 = 4326;
