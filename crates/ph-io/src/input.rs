//! Telling the kinds of file apart.

use crate::decode::decode;
use crate::{AnyPath, Error, PointFile, ReadOptions, points, stored};

/// What a file holds.
#[derive(Clone, Debug, PartialEq)]
pub enum Input {
    /// Points, still to be fitted.
    Points(PointFile),
    /// A stored path.
    Path(AnyPath),
}

/// Reads a stored path if the file starts with `{`, and otherwise points, to which `options` apply.
///
/// # Errors
///
/// As for [`read_path`](crate::read_path) and [`read_points`](crate::read_points).
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Input, Error> {
    let text = decode(bytes)?;
    if text.trim_start().starts_with('{') {
        stored::parse(&text).map(Input::Path)
    } else {
        points::parse(&text, options).map(Input::Points)
    }
}
