//! A line as words, each a letter and a number.

use std::fmt;

use super::{Fault, invalid, unmodelled};
use crate::error::excerpt;

/// No machine has a number this large, and the square of one would lose a micrometre.
const LARGEST: f64 = 1e9;

#[derive(Clone, Copy, Debug)]
pub struct Word {
    /// In upper case.
    pub letter: u8,
    /// A printer names an axis by its letter alone.
    pub value: Option<f64>,
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", char::from(self.letter))?;
        self.value.map_or(Ok(()), |value| write!(f, "{value}"))
    }
}

/// Replaces `words` by those of `line`, as far as any fault. Spaces mean nothing, even in a number.
pub fn cut(line: &str, words: &mut Vec<Word>) -> Result<(), Fault> {
    words.clear();
    // A block that may be deleted is run, as it is with the switch off.
    let mut rest =
        line.strip_prefix('/').map_or(line, |block| block.trim_start_matches(char::is_numeric));
    loop {
        rest = rest.trim_start();
        match rest.bytes().next() {
            // After `*` comes a printer's checksum.
            None | Some(b';' | b'*') => return Ok(()),
            Some(b'(') => rest = after_comment(rest)?,
            Some(b'#' | b'[') => return unmodelled("a parameter or an expression"),
            Some(letter) if letter.is_ascii_alphabetic() => {
                let is_numeric =
                    |c: char| c.is_ascii_digit() || c.is_whitespace() || "+-.".contains(c);
                let tail = &rest[1..];
                let (digits, after) =
                    tail.split_at(tail.find(|c| !is_numeric(c)).unwrap_or(tail.len()));
                if digits.contains(['+', '-']) && after.starts_with(['#', '[']) {
                    return unmodelled("a parameter or an expression");
                }
                words.push(Word {
                    letter: letter.to_ascii_uppercase(),
                    value: number(digits.trim())?,
                });
                rest = after;
            }
            Some(_) => return invalid(format!("{:?} is not G-code", excerpt(rest))),
        }
    }
}

fn number(digits: &str) -> Result<Option<f64>, Fault> {
    if digits.is_empty() {
        return Ok(None);
    }
    match digits.parse::<f64>().or_else(|_| digits.replace(char::is_whitespace, "").parse()) {
        Ok(value) if value.abs() < LARGEST => Ok(Some(value)),
        Ok(_) => invalid(format!("{} is too large for a machine", excerpt(digits))),
        Err(_) => invalid(format!("{:?} is not a number", excerpt(digits))),
    }
}

/// What follows the comment that opens `text`. Tool names often hold brackets of their own.
fn after_comment(text: &str) -> Result<&str, Fault> {
    let mut depth = 0_usize;
    let closes_it = |letter: char| {
        depth = depth + usize::from(letter == '(') - usize::from(letter == ')');
        depth == 0
    };
    match text.find(closes_it).or_else(|| text.find(')')) {
        Some(end) => Ok(&text[end + 1..]),
        None => invalid("the comment is not closed"),
    }
}
