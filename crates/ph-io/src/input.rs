//! Reading a file of either kind.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use ph_spline::SplineOptions;

use crate::decode::decode;
use crate::import::{Format, ImportOptions, binary_drawing};
use crate::points::Body;
use crate::{
    AnyDrawing, AnyPath, AnyPoints, Closure, DrawingFile, Error, MAX_FILE_BYTES, PointFile,
    ReadOptions, points, stored,
};

/// What a file holds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Input {
    /// Points, still to be fitted.
    Points(PointFile),
    /// A stored path.
    Path(AnyPath),
    /// A stored drawing, or one from another program.
    Drawing(DrawingFile),
}

impl Input {
    /// The C2 quintic spline through the points, with this closure; or the stored path, or a
    /// drawing's only path, as it is.
    ///
    /// For another spline, pass [`into_points`](Self::into_points) to [`SplineOptions::fit`].
    ///
    /// # Errors
    ///
    /// If no spline can be fitted, as when all the points coincide, or a drawing has several paths
    /// or none.
    pub fn into_path(self, closure: Closure) -> Result<AnyPath, Error> {
        let path = match self {
            Self::Path(path) => Ok(path),
            Self::Drawing(file) => return file.into_drawing().into_only_path(),
            Self::Points(file) => match file.points() {
                AnyPoints::Planar(points) => {
                    SplineOptions::new().closure(closure).fit(points).map(|fit| fit.path.into())
                }
                AnyPoints::Spatial(points) => {
                    SplineOptions::new().closure(closure).fit(points).map(|fit| fit.path.into())
                }
            },
        };
        path.map_err(Error::Fit)
    }

    /// The drawing; or else that of the one path which [`into_path`](Self::into_path) gives.
    ///
    /// # Errors
    ///
    /// If no spline can be fitted.
    pub fn into_drawing(self, closure: Closure) -> Result<AnyDrawing, Error> {
        match self {
            Self::Drawing(file) => Ok(file.into_drawing()),
            other => other.into_path(closure).map(AnyDrawing::from),
        }
    }

    /// The points, without their lines and the reader's notes.
    ///
    /// # Errors
    ///
    /// If the file is a stored path or a drawing.
    pub fn into_points(self) -> Result<AnyPoints, Error> {
        match self {
            Self::Points(file) => Ok(file.into_points()),
            Self::Path(_) | Self::Drawing(_) => Err(Error::NotPoints),
        }
    }
}

/// Reads the bytes of a stored path, of a drawing, or of a point file, to which `options` apply.
///
/// # Errors
///
/// As for [`read_path`](crate::read_path), [`import`](crate::import()) and [`read_points`](crate::read_points).
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Input, Error> {
    read_with(bytes, options, None, &mut |_| {})
}

/// Like [`read`]. A drawing is converted to within `coarsest` if that is finer than usual, and its
/// progress is told to `report`.
pub fn read_with(
    bytes: &[u8],
    options: &ReadOptions,
    coarsest: Option<f64>,
    report: &mut dyn FnMut(f64),
) -> Result<Input, Error> {
    let text = decode(bytes).map_err(|error| binary_drawing(bytes).unwrap_or(error))?;
    if let Some(format) = Format::of(&text) {
        return format
            .read(&text, &ImportOptions::new().no_coarser_than(coarsest), report)
            .map(Input::Drawing);
    }
    let body = Body::find(&text);
    let as_points = || points::parse(&text, body.as_ref(), options).map(Input::Points);
    match body.as_ref().filter(|body| body.object().is_some_and(is_stored)) {
        None => as_points(),
        Some(body) => match stored::parse(&text) {
            Err(error) if body.may_be_title => as_points().map_err(|_| error),
            read => read,
        },
    }
}

/// A stored path may be cut off before its format's name, and must still be reported as one.
fn is_stored(object: &str) -> bool {
    let has_points = object.contains("\"points\"") || points::json::is_json_lines(object);
    !has_points || stored::is_declared(object)
}

/// Like [`read`], for the file of this name.
///
/// # Errors
///
/// As for [`read_from`], or if the file cannot be opened.
pub fn read_file(file: impl AsRef<Path>, options: &ReadOptions) -> Result<Input, Error> {
    read(&file_bytes(file.as_ref())?, options)
}

/// Like [`read`], for all that `source` yields, such as standard input.
///
/// # Errors
///
/// As for [`read`], or if `source` fails or yields more than [`MAX_FILE_BYTES`].
pub fn read_from(source: impl Read, options: &ReadOptions) -> Result<Input, Error> {
    read(&stream_bytes(source)?, options)
}

/// The bytes of a file, or an error if it is unreadable or too long.
pub fn file_bytes(file: &Path) -> Result<Vec<u8>, Error> {
    let file = File::open(file).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    contents(file, size, MAX_FILE_BYTES)
}

/// Like [`file_bytes`], for a stream.
pub fn stream_bytes(source: impl Read) -> Result<Vec<u8>, Error> {
    contents(source, 0, MAX_FILE_BYTES)
}

/// `size` is 0 where it is not known. What may be a stored path has no limit, so that every one opens.
fn contents(mut source: impl Read, size: u64, limit: u64) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    source.by_ref().take(64).read_to_end(&mut bytes).map_err(unreadable)?;
    let limit = if bytes.trim_ascii_start().starts_with(b"{") { u64::MAX } else { limit };
    if size <= limit {
        bytes.try_reserve(size as usize).map_err(|error| unreadable(error.into()))?;
        source.take(limit).read_to_end(&mut bytes).map_err(unreadable)?;
    }
    if size.max(bytes.len() as u64) > limit { Err(Error::TooLarge) } else { Ok(bytes) }
}

fn unreadable(error: io::Error) -> Error {
    Error::Io { kind: error.kind(), reason: error.to_string() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stream_is_read_up_to_the_limit_unless_it_may_be_a_stored_path() {
        let length = |byte, count| contents(io::repeat(byte).take(count), 0, 100).map(|b| b.len());
        assert_eq!(length(b'1', 100), Ok(100));
        assert_eq!(length(b'1', 101), Err(Error::TooLarge));
        assert_eq!(length(b'1', u64::MAX), Err(Error::TooLarge));
        assert_eq!(length(b'{', 500), Ok(500));
    }
}
