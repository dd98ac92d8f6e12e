//! Warnings about offsets that are not trimmed.

use ph_spline::PathOffset;

use crate::failure::{list, warn};

/// Warns of the offsets that have cusps or are inside out.
pub fn warn_of_cusps(offsets: &[PathOffset<'_>]) {
    if let [only] = offsets {
        return warn_of_one(only);
    }
    let is_folded = |offset: &PathOffset<'_>| !offset.cusps().is_empty() || offset.is_inside_out();
    let folded: Vec<usize> =
        (1..=offsets.len()).filter(|number| is_folded(&offsets[number - 1])).collect();
    if !folded.is_empty() {
        warn(format!(
            "these paths have an offset with cusps or inside out, which is not trimmed: {}; `ph offset` trims them",
            list(folded.iter())
        ));
    }
}

fn warn_of_one(offset: &PathOffset<'_>) {
    let cusps = offset.cusps();
    let (count, places) = (cusps.len(), list(cusps.iter().map(|s| format!("{s:.6}"))));
    match count {
        0 if offset.is_inside_out() => warn(
            "the offset is inside out from end to end, as the path everywhere bends more tightly than that distance; use a smaller one, or the other sign",
        ),
        0 => {}
        1 => warn(format!(
            "the offset has a cusp beside distance {places}, and is not trimmed; `ph offset` trims it"
        )),
        _ => warn(format!(
            "the offset has {count} cusps, beside distances {places}, and is not trimmed; `ph offset` trims it"
        )),
    }
}
