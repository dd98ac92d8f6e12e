//! The names in a header, and what they stand for.

use super::meaning::Meaning;
use super::number::resembles_number;
use super::split::{Separator, cells, filled_width};

pub(super) const UNITS: [&str; 9] = ["m", "mm", "cm", "km", "um", "nm", "in", "ft", "px"];

/// What may stand before an axis, as in `pos_x`, and still mean a coordinate.
const POSITION_PREFIXES: [&str; 5] = ["position", "point", "coord", "pos", "p"];

/// Words which show that a line such as `x and y` is a sentence.
const PROSE: [&str; 7] = ["and", "against", "of", "the", "then", "versus", "vs"];

/// Labels of rows that sum a table up.
const SUMMARIES: [&str; 14] = [
    "total",
    "totals",
    "subtotal",
    "grand total",
    "sum",
    "mean",
    "average",
    "avg",
    "median",
    "summe",
    "gesamt",
    "mittelwert",
    "somme",
    "totale",
];

/// How well a column's name fits the one sought, best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    /// The same but for case and a unit: `X (mm)` or `x_m` for `x`.
    Plain,
    /// Marked as a position: `pos_x`.
    Position,
    /// Followed by some other word: `x_left`.
    Qualified,
}

/// How well a name fits. `x_vel` does not fit `x`, since it marks another quantity.
pub(super) fn likeness(name: &str, sought: &str) -> Option<Likeness> {
    let is_other = |name: &str| Meaning::of(name).is_other_quantity();
    spelled_like(name, sought).filter(|_| !is_other(name) || is_other(sought))
}

fn spelled_like(name: &str, sought: &str) -> Option<Likeness> {
    let (name, sought) = (name.to_lowercase(), sought.to_lowercase());
    let is_mark = |c: char| !c.is_alphanumeric();
    let is_plain = |name: &str| {
        name.strip_prefix(&sought).is_some_and(|rest| {
            let is_unit = rest.starts_with(is_mark) && UNITS.contains(&rest.trim_matches(is_mark));
            rest.is_empty() || is_unit || is_bracketed(rest.trim_start())
        })
    };
    let mut unprefixed = POSITION_PREFIXES.iter().filter_map(|prefix| name.strip_prefix(prefix));
    if is_plain(&name) {
        Some(Likeness::Plain)
    } else if unprefixed.any(|rest| is_plain(rest.trim_start_matches(is_mark))) {
        Some(Likeness::Position)
    } else {
        name.strip_prefix(&sought)?.starts_with(is_mark).then_some(Likeness::Qualified)
    }
}

/// The names that a line would give as a header; none if it reads as a sentence.
pub(super) fn split(line: &str) -> Vec<&str> {
    let separator = Separator::of(line);
    let mut names: Vec<&str> = separator.split(line).collect();
    if separator == Separator::Blanks {
        if names.iter().any(|name| PROSE.contains(name)) {
            return Vec::new();
        }
        // Neither a unit nor a label, as in `columns: x (m) y (m)`, is a column of its own.
        names.retain(|name| !is_bracketed(name) && !name.ends_with(':'));
    }
    names.truncate(filled_width(&names));
    names
}

/// Whether the names include a latitude and a longitude.
pub(super) fn are_geographic(names: &[&str]) -> bool {
    let words = || names.iter().flat_map(|name| name.split(|c: char| !c.is_alphabetic()));
    let has = |short: &[&str], full: &str| {
        words().map(str::to_lowercase).any(|word| short.contains(&&*word) || word.contains(full))
    };
    has(&["lat"], "latitud") && has(&["lon", "lng", "long"], "longitud")
}

#[inline]
pub(super) fn is_summary(cell: &str) -> bool {
    let label = cell.trim_end_matches([':', ' ']);
    label.starts_with(char::is_alphabetic)
        && SUMMARIES.iter().any(|word| word.eq_ignore_ascii_case(label))
}

/// Whether a line holds only units, as some loggers write below the names. A dash stands for none.
pub(super) fn are_units(line: &str) -> bool {
    let bare = || cells(line).map(|cell| cell.trim_matches(['(', ')', '[', ']']));
    let has_lengths = bare().filter(|cell| UNITS.contains(cell)).count() >= 2;
    (has_lengths || bare().all(|cell| cell == "-")) && !cells(line).any(resembles_number)
}

fn is_bracketed(text: &str) -> bool {
    text.starts_with(['(', '['])
}
