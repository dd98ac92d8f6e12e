//! Numbers in cells.

/// The value of a cell. NaN and the infinities count, so that their row is not taken for a title.
#[inline]
pub(super) fn parse(cell: &str) -> Option<f64> {
    cell.parse().ok()
}

pub(super) fn is_number(cell: &str) -> bool {
    parse(cell).is_some()
}

/// Whether a cell is a number, or starts like one and so may be a broken one.
pub(super) fn resembles_number(cell: &str) -> bool {
    let unsigned = cell.trim_start_matches(['+', '-', '\u{2212}', '.', ',']);
    unsigned.starts_with(|c: char| c.is_ascii_digit()) || is_number(cell)
}
