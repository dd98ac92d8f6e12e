//! What the reader of a drawing tells of what it left out or doubts.

use std::fmt;

use crate::DVec3;

/// The most kinds of skipped things that a message lists.
const LISTED: usize = 12;

/// Something that the reader of a drawing left out or doubts.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum DrawingNote {
    /// These things gave no path.
    Skipped {
        /// Each kind, such as `TEXT` or `<image>`, and how many there were.
        counts: Vec<(String, usize)>,
    },
    /// An effect was not applied, so its shapes are there in full.
    IgnoredEffect {
        /// The property, such as `clip-path`.
        name: &'static str,
        /// The number of elements that have it.
        count: usize,
    },
    /// Open paths would form a closed contour if wider gaps were joined.
    NearlyClosed {
        /// The widest gap in the contour.
        gap: f64,
        /// One side of that gap.
        place: DVec3,
    },
    /// Every curve is level, but not all at z = 0, and their heights were left out.
    Flattened {
        /// The least z.
        lowest: f64,
        /// The greatest z.
        highest: f64,
    },
    /// The file states a unit that is not known, so the drawing has none.
    UnknownUnit {
        /// The value of `$INSUNITS`.
        code: i64,
    },
    /// The reader of G-code has this to say.
    Gcode(crate::GcodeNote),
    /// The file has no curve to take.
    Empty,
}

impl fmt::Display for DrawingNote {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Skipped { counts } => {
                let listed = counts.iter().take(LISTED).map(|(kind, n)| format!("{n} {kind}"));
                write!(f, "skipped {}", listed.collect::<Vec<_>>().join(", "))?;
                match counts.iter().skip(LISTED).map(|(_, count)| count).sum() {
                    0usize => Ok(()),
                    more => write!(f, " and {more} more"),
                }
            }
            Self::IgnoredEffect { name, count } => {
                let plural = if *count == 1 { "" } else { "s" };
                write!(f, "{name} is not applied, on {count} element{plural}")
            }
            Self::NearlyClosed { gap, place } => write!(
                f,
                "a contour nearly closes, with a gap of {} at ({}, {})",
                rounded(*gap, 3),
                rounded(place.x, 9),
                rounded(place.y, 9)
            ),
            Self::Flattened { lowest, highest } if lowest == highest => {
                write!(f, "the drawing lies at z = {lowest}, and is taken as planar")
            }
            Self::Flattened { lowest, highest } => write!(
                f,
                "the curves lie level at heights from {lowest} to {highest}, and are taken as planar"
            ),
            Self::UnknownUnit { code } => {
                write!(f, "$INSUNITS is {code}, which is no known unit, so the drawing has none")
            }
            Self::Gcode(note) => note.fmt(f),
            Self::Empty => f.write_str("the drawing has no curves"),
        }
    }
}

/// The number to this many significant digits.
fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value) + 0.0
}
