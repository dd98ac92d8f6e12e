//! Parsing the XML, within limits that the parser does not set itself.

use roxmltree::{Document, ParsingOptions};

use crate::import::sketch::Fault;
use crate::{Error, MAX_NESTING};

/// The most text that a DOCTYPE's entities may expand to.
const MAX_EXPANSION: usize = 256 << 20;
/// The most references that the parser follows from one reference.
const NESTED_REFERENCES: usize = 256;

/// The line of a byte of `text`, from 1.
pub(super) fn line_at(text: &str, offset: usize) -> usize {
    let end = if text.contains('\n') { b'\n' } else { b'\r' };
    1 + memchr::memchr_iter(end, &text.as_bytes()[..offset.min(text.len())]).count()
}

/// Parses `file` from its first tag, which is `start` bytes in.
pub(super) fn parse(file: &str, start: usize) -> Result<Document<'_>, Error> {
    check_nesting(file)?;
    check_entities(file)?;
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    Document::parse_with_options(&file[start..], options).map_err(|error| {
        let is_cut = matches!(
            error,
            roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream
        );
        if is_cut || !(file.trim_end().ends_with('>') || file.contains("svg>")) {
            return Error::TruncatedDrawing { line: line_at(file, file.trim_end().len()) };
        }
        let (place, reason) = (error.pos(), error.to_string());
        let reason = reason.replace(&format!(" at {place}"), "");
        let line = line_at(file, start) + place.row as usize - 1;
        Fault::from(format!("the XML is malformed at column {}: {reason}", place.col)).on_line(line)
    })
}

/// The parser calls itself for each level, so a deep file would overflow the stack.
fn check_nesting(text: &str) -> Result<(), Error> {
    let (mut depth, mut rest) = (0usize, text);
    while let Some(open) = rest.find('<') {
        let tag = &rest[open..];
        let sections = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
        if let Some((start, end)) = sections.into_iter().find(|(start, _)| tag.starts_with(start)) {
            rest = tag[start.len()..].split_once(end).map_or("", |(_, after)| after);
            continue;
        }
        let length = tag_length(tag);
        if tag.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with("<!") && !tag[..length].ends_with('/') {
            depth += 1;
        }
        if depth > MAX_NESTING {
            return Err(Error::TooDeep { line: line_at(text, text.len() - tag.len()) });
        }
        rest = &tag[length..];
    }
    Ok(())
}

/// The bytes before a tag's `>`, or before the next `<`, which no attribute may hold.
fn tag_length(tag: &str) -> usize {
    let mut quote = None;
    let is_end = |&(_, byte): &(usize, u8)| {
        match (quote, byte) {
            (None, b'"' | b'\'') => quote = Some(byte),
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
        byte == b'<' || (byte == b'>' && quote.is_none())
    };
    tag.bytes().enumerate().skip(1).find(is_end).map_or(tag.len(), |(index, _)| index)
}

/// Bounds the expansion by the longest entity and the number of references.
fn check_entities(text: &str) -> Result<(), Error> {
    let references = memchr::memchr_iter(b'&', text.as_bytes()).count();
    let (mut longest, mut copies) = (0, 1);
    for (count, (offset, _)) in text.match_indices("<!ENTITY").enumerate() {
        let rest = text[offset..].trim_start_matches(|letter| !matches!(letter, '"' | '\''));
        let value = rest.chars().next().and_then(|quote| rest[1..].split(quote).next());
        let value = value.unwrap_or_default();
        longest = value.len().max(longest);
        copies = if value.contains('&') { NESTED_REFERENCES } else { copies };
        let fault = if value.contains('<') {
            "an entity of the DOCTYPE holds elements, which is not supported"
        } else if rest.is_empty() {
            "an entity of the DOCTYPE has no value"
        } else if (longest + count).saturating_mul(references * copies) > MAX_EXPANSION {
            "the entities of the DOCTYPE could expand past the limit of 256 MiB"
        } else {
            continue;
        };
        return Err(Fault::from(fault).on_line(line_at(text, offset)));
    }
    Ok(())
}
