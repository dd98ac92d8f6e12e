//! The stored forms of a path and a drawing, which every later release must open.
//!
//! Each version has a module with structs of its own, so that no change to the library's types can
//! alter the format. A released version's reader is never removed.

mod drawing_v1;
mod v1;

use std::io::{self, Write};

use ph_motion::text::without_comments;
use serde::Deserialize;
use serde_json::Value;

use crate::decode::decode;
use crate::error::printable;
use crate::{AnyDrawing, AnyPath, Closure, Drawing, DrawingFile, Error, Input, PhPath, Preimage};

const FORMAT_NAME: &str = "ph-path";
const DRAWING_NAME: &str = "ph-drawing";
const BAD_VERSION: &str = "\"version\" must be a whole number from 1";

/// The newest version of the stored format that this release reads and writes.
pub const FORMAT_VERSION: u64 = v1::VERSION;

/// The newest version of the stored drawing that this release reads and writes.
pub const DRAWING_VERSION: u64 = drawing_v1::VERSION;

/// Writes a path as JSON from which [`read_path`] rebuilds it bit for bit.
///
/// # Errors
///
/// If `out` fails.
pub fn write_path<P: Preimage>(mut out: impl Write, path: &PhPath<P>) -> io::Result<()> {
    v1::write(&mut out, path)?;
    writeln!(out)
}

/// Writes a drawing as JSON from which [`read_drawing`] rebuilds it bit for bit.
///
/// # Errors
///
/// If `out` fails.
pub fn write_drawing<P: Preimage>(mut out: impl Write, drawing: &Drawing<P>) -> io::Result<()> {
    drawing_v1::write(&mut out, drawing)
}

/// Reads a stored drawing, or a stored path as a drawing of one. A drawing of no paths is planar.
///
/// # Errors
///
/// As for [`read_path`], or if the version is above [`DRAWING_VERSION`], the unit is unknown, or the
/// paths differ in dimension.
pub fn read_drawing(bytes: &[u8]) -> Result<AnyDrawing, Error> {
    parse(&decode(bytes)?)?.into_drawing(Closure::Open)
}

/// Reads a stored path, or the only path of a stored drawing, and checks it as a constructor would.
///
/// # Errors
///
/// If the file is not a stored path, has a version above [`FORMAT_VERSION`], is truncated or
/// malformed, or holds segments that do not meet as it declares.
pub fn read_path(bytes: &[u8]) -> Result<AnyPath, Error> {
    parse(&decode(bytes)?)?.into_path(Closure::Open)
}

/// The fields that choose a reader. They take any value, since another version may differ in all else.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Envelope {
    format: Value,
    version: Value,
    dimension: Value,
}

/// Whether a JSON object says that it is a stored path or drawing, and does not merely mention one.
pub(crate) fn is_declared(object: &str) -> bool {
    [FORMAT_NAME, DRAWING_NAME].into_iter().any(|name| {
        object.contains(name)
            && from_json::<Envelope>(object).is_ok_and(|envelope| envelope.format == name)
    })
}

pub(crate) fn parse(text: &str) -> Result<Input, Error> {
    let text = &without_comments(text);
    // A pass of its own, because tools that rewrite JSON may move these fields to the end.
    match from_json::<Envelope>(text) {
        Ok(envelope) if envelope.format == DRAWING_NAME => parse_drawing(text, &envelope)
            .map(|drawing| Input::Drawing(DrawingFile::stored(drawing)))
            .map_err(of_drawing),
        Ok(envelope) => parse_path(text, &envelope).map(Input::Path),
        Err(error) if text.contains(DRAWING_NAME) => Err(of_drawing(error)),
        Err(error) => Err(error),
    }
}

fn parse_path(text: &str, envelope: &Envelope) -> Result<AnyPath, Error> {
    if envelope.format != FORMAT_NAME {
        return Err(Error::NotAPath);
    }
    match envelope.version.as_u64() {
        Some(v1::VERSION) => v1::parse(text, envelope.dimension.as_u64()),
        Some(version) if version > FORMAT_VERSION => Err(Error::NewerVersion { version }),
        _ => Err(malformed(BAD_VERSION)),
    }
}

fn parse_drawing(text: &str, envelope: &Envelope) -> Result<AnyDrawing, Error> {
    match envelope.version.as_u64() {
        Some(drawing_v1::VERSION) => drawing_v1::parse(text),
        Some(version) if version > DRAWING_VERSION => Err(Error::NewerDrawing { version }),
        _ => Err(malformed(BAD_VERSION)),
    }
}

/// The same fault in the JSON, told of a drawing.
fn of_drawing(error: Error) -> Error {
    match error {
        Error::Truncated { line } => Error::TruncatedDrawing { line },
        Error::Malformed { reason } => Error::MalformedDrawing { reason },
        other => other,
    }
}

fn from_json<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, Error> {
    // A file cut off at `1.` or `1e-` is truncated, which a complaint about that number would hide.
    let cut = text.trim_end_matches(['.', 'e', 'E', '+', '-']);
    let text = if cut.trim_end().ends_with('}') { text } else { cut };
    serde_json::from_str(text).map_err(|error| {
        if error.is_eof() { Error::Truncated { line: error.line() } } else { malformed(error) }
    })
}

fn malformed(reason: impl ToString) -> Error {
    // The parser quotes an unknown field as it stands, with any line ends or terminal codes.
    Error::Malformed { reason: printable(&reason.to_string()) }
}
