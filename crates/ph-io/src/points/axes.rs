//! The coordinates of a header that has no plain x and y, as robots and surveyors write them.

use std::collections::BTreeMap;

use super::meaning::{Axis, Meaning};
use super::names::are_geographic;

/// Columns whose names point to the coordinates.
pub(super) struct Axes {
    /// The indices of x, y and perhaps z.
    pub columns: Vec<usize>,
    /// Whether a name leaves room for doubt, as `cam_x` or `height` does.
    pub is_guess: bool,
}

/// Several columns could be this coordinate.
pub(super) struct Rivals(pub Axis);

/// Names that are marked as a position, or else points of the compass, or else any that differ
/// only in their x and y.
pub(super) fn find(names: &[&str]) -> Result<Option<Axes>, Rivals> {
    let meanings = meanings(names);
    // Beside `Fx`, `Tx` is a torque.
    let has_force = meanings.iter().any(|name| name.axis.is_some() && name.stem == ["f"]);
    let is_possible =
        |name: &Meaning| !(name.is_other_quantity() || has_force && name.stem == ["t"]);

    let is_geographic = are_geographic(names);
    let mut found = family(&meanings, |name| is_possible(name) && name.is_position())?;
    if found.is_none() {
        found = compass(&meanings, ["east", "easting"], ["north", "northing"])?;
    }
    // Beside a latitude, `N` is its hemisphere.
    if found.is_none() && !is_geographic {
        found = compass(&meanings, ["e"], ["n"])?;
    }
    let mut is_guess = false;
    if found.is_none() && !is_geographic {
        found = family(&meanings, is_possible)?;
        is_guess = true;
    }
    let Some(mut columns) = found else { return Ok(None) };
    // Beside a width, a height is a size.
    let is_sized = meanings.iter().any(|name| name.is_one_of(&["width", "w"]));
    if columns.len() == 2
        && !is_sized
        && let Ok(Some(height)) = only(&meanings, Axis::Z, |name| name.is_height())
        && !columns.contains(&height)
    {
        columns.push(height);
        is_guess = true;
    }
    Ok(Some(Axes { columns, is_guess }))
}

/// Whether the names hold an x and a y of any quantity, or an east and a north.
pub(super) fn are_mentioned(names: &[&str]) -> bool {
    let meanings = meanings(names);
    let has = |axis: Axis| meanings.iter().any(|name| name.axis == Some(axis));
    (has(Axis::X) && has(Axis::Y)) || !matches!(find(names), Ok(None))
}

fn meanings(names: &[&str]) -> Vec<Meaning> {
    names.iter().map(|name| Meaning::of(name)).collect()
}

/// The x, y and perhaps z whose names are otherwise the same.
fn family(
    names: &[Meaning],
    is_eligible: impl Fn(&Meaning) -> bool,
) -> Result<Option<Vec<usize>>, Rivals> {
    let mut families: BTreeMap<&[String], Vec<Axis>> = BTreeMap::new();
    for name in names.iter().filter(|name| is_eligible(name)) {
        families.entry(&name.stem).or_default().extend(name.axis);
    }
    families.retain(|_, axes| axes.contains(&Axis::X) && axes.contains(&Axis::Y));
    let Some((stem, _)) = families.pop_first() else { return Ok(None) };
    if !families.is_empty() {
        return Err(Rivals(Axis::X));
    }
    let member = |axis: Axis| {
        only(names, axis, |name| name.axis == Some(axis) && name.stem == stem && is_eligible(name))
    };
    Axis::ALL
        .into_iter()
        .filter_map(|axis| member(axis).transpose())
        .collect::<Result<_, _>>()
        .map(Some)
}

/// East, north and up; or north, east and down. Both are right-handed.
fn compass<const N: usize>(
    names: &[Meaning],
    east: [&str; N],
    north: [&str; N],
) -> Result<Option<Vec<usize>>, Rivals> {
    let column = |axis: Axis, words: &[&str]| only(names, axis, |name| name.is_one_of(words));
    let (Some(east), Some(north)) = (column(Axis::X, &east)?, column(Axis::Y, &north)?) else {
        return Ok(None);
    };
    Ok(Some(match (column(Axis::Z, &["up", "u"])?, column(Axis::Z, &["down"])?) {
        (Some(up), _) => vec![east, north, up],
        (None, Some(down)) => vec![north, east, down],
        (None, None) => vec![east, north],
    }))
}

/// The one column that `fits` this axis, if any does.
fn only(
    names: &[Meaning],
    axis: Axis,
    fits: impl Fn(&Meaning) -> bool,
) -> Result<Option<usize>, Rivals> {
    let mut fitting = (0..names.len()).filter(|&index| fits(&names[index]));
    let first = fitting.next();
    if fitting.next().is_some() { Err(Rivals(axis)) } else { Ok(first) }
}
