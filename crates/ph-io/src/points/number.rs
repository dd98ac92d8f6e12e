//! Numbers in cells.

/// A minus sign as word processors and typesetters write it.
const MINUSES: [char; 4] = ['\u{2212}', '\u{2013}', '\u{2011}', '\u{ff0d}'];

/// What groups thousands under either decimal mark: apostrophes, and spaces that do not break.
const GROUP_MARKS: [char; 5] = ['\'', '\u{2019}', '\u{a0}', '\u{202f}', '\u{2009}'];

/// What stands between the whole part of a number and its fraction. The other may group thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

impl DecimalMark {
    /// The value of a cell. NaN and the infinities count, so that their row is not taken for a title.
    #[inline]
    pub(super) fn parse(self, cell: &str) -> Option<f64> {
        let plain = if self == Self::Point { cell.parse().ok() } else { None };
        plain.or_else(|| self.respell(cell)?.parse().ok())
    }

    /// The cell as Rust spells numbers; `None` if its marks are out of place.
    fn respell(self, cell: &str) -> Option<String> {
        let (decimal, group) = if self == Self::Point { ('.', ',') } else { (',', '.') };
        let mut text = String::with_capacity(cell.len() + 1);
        text.extend(cell.chars().map(|character| match character {
            _ if character == decimal => '.',
            _ if character == group || GROUP_MARKS.contains(&character) => '_',
            _ if MINUSES.contains(&character) => '-',
            'D' | 'd' | 'Q' | 'q' => 'e',
            _ => character,
        }));
        if text.contains('_') {
            let whole = text.trim_start_matches(['+', '-']).split('.').next()?;
            let mut groups = whole.split('_');
            let first = groups.next()?;
            let is_grouped = matches!(first.len(), 1..=3)
                && !first.starts_with('0')
                && groups.all(|group| group.len() == 3)
                && whole.matches('_').count() == text.matches('_').count()
                && !text.contains(['e', 'E']);
            text = is_grouped.then(|| text.replace('_', ""))?;
        }
        // Fortran leaves out the letter before an exponent of three digits.
        if let [.., b'0'..=b'9', b'+' | b'-', b'1'..=b'3', _, _] = text.as_bytes()
            && text.contains('.')
        {
            text.insert(text.len() - 4, 'e');
        }
        Some(text)
    }
}

/// Whether a cell is a number under either mark.
pub(super) fn is_number(cell: &str) -> bool {
    DecimalMark::Point.parse(cell).or_else(|| DecimalMark::Comma.parse(cell)).is_some()
}

/// Whether a cell is a number, or starts like one and so may be a broken one.
pub(super) fn resembles_number(cell: &str) -> bool {
    let unsigned = cell.trim_start_matches(MINUSES).trim_start_matches(['+', '-', '.', ',']);
    unsigned.starts_with(|c: char| c.is_ascii_digit()) || is_number(cell)
}
