//! From a file's bytes to text.

use std::borrow::Cow;

use crate::Error;

/// The text of a file, without a byte-order mark.
///
/// Bytes that are not UTF-8 are replaced. That is harmless in a title, and makes a number an error.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    if memchr::memchr(0, bytes).is_some() {
        return Err(Error::NotText);
    }
    // The strict check is several times quicker than the lossy one.
    Ok(str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::Borrowed))
}
