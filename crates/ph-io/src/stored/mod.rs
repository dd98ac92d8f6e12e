//! The stored form of a path, which every later release must open.
//!
//! Each version has a module with structs of its own, so that no change to the library's types can
//! alter the format. A released version's reader is never removed.

mod v1;

use std::io::{self, Write};

use ph_motion::text::without_comments;
use serde::Deserialize;
use serde_json::Value;

use crate::decode::decode;
use crate::{AnyPath, Error, PhPath, Preimage};

const FORMAT_NAME: &str = "ph-path";

/// The newest version of the stored format that this release reads and writes.
pub const FORMAT_VERSION: u64 = v1::VERSION;

/// Writes a path as JSON from which [`read_path`] rebuilds it bit for bit.
///
/// # Errors
///
/// If `out` fails.
pub fn write_path<P: Preimage>(mut out: impl Write, path: &PhPath<P>) -> io::Result<()> {
    v1::write(&mut out, path)
}

/// Reads a stored path, and checks it as a constructor would.
///
/// # Errors
///
/// If the file is not a stored path, has a version above [`FORMAT_VERSION`], is truncated or
/// malformed, or holds segments that do not meet as it declares.
pub fn read_path(bytes: &[u8]) -> Result<AnyPath, Error> {
    parse(&decode(bytes)?)
}

/// The fields that choose a reader. They take any value, since another version may differ in all else.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Envelope {
    format: Value,
    version: Value,
    dimension: Value,
}

/// Whether a JSON object says that it is a stored path, and does not merely mention one.
pub(crate) fn is_declared(object: &str) -> bool {
    object.contains(FORMAT_NAME)
        && from_json::<Envelope>(object).is_ok_and(|envelope| envelope.format == FORMAT_NAME)
}

pub(crate) fn parse(text: &str) -> Result<AnyPath, Error> {
    let text = &without_comments(text);
    // A pass of its own, because tools that rewrite JSON may move these fields to the end.
    let envelope: Envelope = from_json(text)?;
    if envelope.format != FORMAT_NAME {
        return Err(Error::NotAPath);
    }
    match envelope.version.as_u64() {
        Some(v1::VERSION) => v1::parse(text, envelope.dimension.as_u64()),
        Some(version) if version > FORMAT_VERSION => Err(Error::NewerVersion { version }),
        _ => Err(malformed("\"version\" must be a whole number from 1")),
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
    Error::Malformed { reason: reason.to_string().replace(char::is_control, "\u{fffd}") }
}
