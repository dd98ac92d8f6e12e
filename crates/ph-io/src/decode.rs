//! From a file's bytes to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Error;

/// The text of a file, without a byte-order mark or the end-of-file mark of DOS.
///
/// What is neither UTF-8 nor UTF-16 is read as Windows-1252. Digits and separators are the same in
/// every Windows code page, so a wrong guess can only garble words.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    let marked = Encoding::for_bom(bytes);
    let bytes = &bytes[marked.map_or(0, |(_, length)| length)..];
    let encoding = marked.map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(bytes));
    let text = match encoding {
        Some(encoding) => encoding.decode_without_bom_handling(bytes).0,
        None => UTF_8
            .decode_without_bom_handling_and_without_replacement(bytes)
            .unwrap_or_else(|| WINDOWS_1252.decode_without_bom_handling(bytes).0),
    };
    if memchr::memchr(0, text.as_bytes()).is_some() {
        return Err(Error::NotText);
    }
    if text.is_ascii() && !text.trim_ascii_end().ends_with('\x1a') {
        return Ok(text);
    }
    // Files that were joined or saved twice have further marks.
    let text = text.replace('\u{feff}', "");
    Ok(Cow::Owned(text.trim_ascii_end().strip_suffix('\x1a').unwrap_or(&text).into()))
}

/// In UTF-16, every other byte of a digit or a Latin letter is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes.chunks_exact(2).take(2048);
    let mostly = |low: usize| {
        let is_latin = |pair: &&[u8]| pair[1 - low] == 0 && pair[low] >= b'\t';
        2 * pairs.clone().filter(is_latin).count() > pairs.len()
    };
    mostly(0).then_some(UTF_16LE).or(mostly(1).then_some(UTF_16BE))
}
