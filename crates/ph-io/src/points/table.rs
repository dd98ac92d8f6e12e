//! Points in a table.
//!
//! [`split`](super::split) cuts the text into lines and cells, [`layout`](super::layout) finds the
//! header and the first row, [`columns`] picks the coordinates, and [`rows`](super::rows) parses
//! them. Then [`airfoil`] puts a Lednicer file in order.

use std::borrow::Cow;

use ph_motion::text::RARE_LINE_ENDS;

use super::columns::{self, Columns};
use super::layout::Layout;
use super::meaning::Meaning;
use super::rows::Rows;
use super::{Note, PointFile, ReadOptions, airfoil, unnamed};
use crate::{AnyPoints, Error};

pub(super) fn parse(text: &str, options: &ReadOptions) -> Result<PointFile, Error> {
    let text = with_common_line_ends(text);
    let wanted = options.columns.as_ref();
    let mut notes = Vec::new();
    let layout = Layout::find(&text, wanted, &mut notes)?;
    let chosen = coordinates(&layout, wanted, &mut notes)?;
    let rows = Rows { layout: &layout, chosen: &chosen };
    let mark = options.decimal_mark.map_or_else(|| rows.decimal_mark(), Ok)?;
    let mut lines = Vec::new();
    let points = match chosen.len() {
        2 => AnyPoints::Planar(rows.parse(mark, &mut lines)?),
        _ => AnyPoints::Spatial(rows.parse(mark, &mut lines)?),
    };
    let mut file = PointFile { points, lines, notes };
    if layout.width == 2 || options.layout.is_some() {
        airfoil::arrange(&mut file, usize::from(chosen[0] > chosen[1]), options.layout)?;
    }
    Ok(file)
}

/// The names in the header, or in a comment that may be one.
pub(super) fn column_names(text: &str) -> Vec<String> {
    let text = with_common_line_ends(text);
    let layout = Layout::find(&text, None, &mut Vec::new());
    layout.map_or(Vec::new(), |layout| columns::quoted(&layout.likely_names()))
}

fn with_common_line_ends(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { text.into() } else { text.replace(RARE_LINE_ENDS, "\n").into() }
}

fn coordinates(
    layout: &Layout<'_>,
    wanted: Option<&Columns>,
    notes: &mut Vec<Note>,
) -> Result<Vec<usize>, Error> {
    let Some(named) = columns::choose(&layout.heading(), wanted, notes)? else {
        return unnamed::in_order(layout, notes);
    };
    // Surveyors and pilots do take north as x, so a table of just `north,east` keeps its order.
    let is_compass = Meaning::of(layout.names().get(named[0]).unwrap_or(&"")).axis.is_none();
    let mut guesses = Vec::new();
    if wanted.is_none()
        && is_compass
        && !named.is_sorted()
        && let Ok(in_order) = unnamed::in_order(layout, &mut guesses)
        && in_order.len() == named.len()
    {
        notes.retain(|note| !matches!(note, Note::GuessedColumns { .. }));
        notes.append(&mut guesses);
        return Ok(in_order);
    }
    Ok(named)
}
