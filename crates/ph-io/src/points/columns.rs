//! Which columns hold the coordinates.

use std::fmt;
use std::str::FromStr;

use super::meaning::Meaning;
use super::names::{Likeness, are_geographic, likeness};
use super::split::Separator;
use super::{Note, axes};
use crate::Error;
use crate::error::excerpt;

/// About the most of a name that a list quotes. The names in the logs of ROS fit.
const MAX_NAME_LETTERS: usize = 80;

/// The columns that hold x, y and perhaps z, each by name or by number from 1.
///
/// ```
/// let by_number: ph_io::Columns = "2,3,4".parse()?;
/// let by_name: ph_io::Columns = "east,north".parse()?;
/// assert!("0,1".parse::<ph_io::Columns>().is_err());
/// # Ok::<(), ph_io::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Columns(Vec<Column>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Column {
    Number(usize),
    Name(String),
}

impl FromStr for Columns {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let column = |item: &str| match item.parse::<isize>() {
            Ok(number) => (number > 0).then(|| Column::Number(number.unsigned_abs())),
            Err(_) => (!item.is_empty()).then(|| Column::Name(item.into())),
        };
        let columns: Option<Vec<Column>> = Separator::Comma.split(text).map(column).collect();
        columns
            .filter(|columns| matches!(columns.len(), 2 | 3) && repeated(columns).is_none())
            .map(Self)
            .ok_or_else(|| Error::InvalidColumns { text: text.into() })
    }
}

/// A column of a file, as a message refers to it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ColumnLabel {
    /// Its position, from 1.
    pub number: usize,
    /// Its name in the header.
    pub name: Option<String>,
}

impl fmt::Display for ColumnLabel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.name {
            Some(name) => write!(f, "column {} ({})", self.number, name.escape_debug()),
            None => write!(f, "column {}", self.number),
        }
    }
}

/// Whether `names` include x and y, or all the names that are wanted.
pub(super) fn names_coordinates(names: &[&str], wanted: Option<&Columns>) -> bool {
    let has = |sought: &str| names.iter().any(|name| likeness(name, sought).is_some());
    let mut sought = wanted.iter().flat_map(|wanted| &wanted.0).filter_map(|column| match column {
        Column::Name(name) => Some(name.as_str()),
        Column::Number(_) => None,
    });
    (has("x") && has("y")) || (sought.next().is_some_and(has) && sought.all(has))
}

/// What is known of the columns before the rows are read.
pub(super) struct Heading<'a> {
    /// Empty if there is no header.
    pub names: &'a [&'a str],
    pub width: usize,
    /// The line of the first row.
    pub first_row: usize,
}

impl Heading<'_> {
    /// How a message refers to the column at `index`.
    pub fn label(&self, index: usize) -> ColumnLabel {
        let name = self.names.get(index).filter(|name| !name.is_empty());
        ColumnLabel { number: index + 1, name: name.map(|name| excerpt(name)) }
    }

    /// The error for columns that cannot be taken in order.
    pub fn unnamed(&self) -> Error {
        let (line, width) = (self.first_row, self.width);
        if width < 2 { Error::OneColumn { line } } else { Error::UnnamedColumns { line, width } }
    }
}

/// The indices of the two or three columns that hold the coordinates, if they are wanted or named.
pub(super) fn choose(
    heading: &Heading<'_>,
    wanted: Option<&Columns>,
    notes: &mut Vec<Note>,
) -> Result<Option<Vec<usize>>, Error> {
    let chosen = match wanted {
        Some(wanted) => wanted.0.iter().map(|column| locate(heading, column)).collect(),
        None if names_coordinates(heading.names, None) => by_axis_name(heading, notes),
        None => match by_other_names(heading, notes)? {
            Some(chosen) => Ok(chosen),
            None if are_geographic(heading.names) => Err(Error::Geographic),
            None => return Ok(None),
        },
    }?;
    let names: Vec<&str> =
        chosen.iter().filter_map(|&index| heading.names.get(index).copied()).collect();
    if are_geographic(&names) {
        notes.push(wanted.map(|_| Note::Geographic).ok_or(Error::Geographic)?);
    }
    match repeated(&chosen) {
        Some(&index) => Err(Error::RepeatedColumn { column: heading.label(index) }),
        None => Ok(Some(chosen)),
    }
}

/// Like [`choose`], where two or three values without names are the coordinates.
pub(super) fn choose_or_all(
    heading: &Heading<'_>,
    wanted: Option<&Columns>,
    notes: &mut Vec<Note>,
) -> Result<Vec<usize>, Error> {
    match choose(heading, wanted, notes)? {
        Some(chosen) => Ok(chosen),
        None if heading.names.is_empty() && matches!(heading.width, 2 | 3) => {
            Ok((0..heading.width).collect())
        }
        None => Err(heading.unnamed()),
    }
}

fn locate(heading: &Heading<'_>, column: &Column) -> Result<usize, Error> {
    let Heading { names, width, first_row } = *heading;
    match column {
        &Column::Number(column) if column > width => {
            Err(Error::ColumnOutOfRange { column, line: first_row, width })
        }
        Column::Number(number) => Ok(number - 1),
        Column::Name(name) => {
            let exact: Vec<usize> =
                (0..names.len()).filter(|&index| names[index] == name).collect();
            if let [index] = exact[..] {
                return Ok(index);
            }
            let unknown = || Error::UnknownColumn { name: name.clone(), header: quoted(names) };
            Ok(best_match(names, name)?.ok_or_else(unknown)?.index)
        }
    }
}

fn by_axis_name(heading: &Heading<'_>, notes: &mut Vec<Note>) -> Result<Vec<usize>, Error> {
    let names = heading.names;
    let mut found: Vec<Match> = Vec::new();
    for axis in ["x", "y", "z"] {
        let Some(next) = best_match(names, axis)? else { break };
        // Beside `x` and `y`, a `z_score` may or may not be a coordinate.
        if found.first().is_some_and(|x| x.likeness != next.likeness) {
            return Err(ambiguous(names, axis));
        }
        found.push(next);
    }
    let chosen: Vec<usize> = found.iter().map(|axis| axis.index).collect();
    let is_height =
        |index: &usize| !chosen.contains(index) && Meaning::of(names[*index]).is_height();
    if let [x, y] = chosen[..]
        && let Some(height) = (0..names.len()).find(is_height)
    {
        let [x, y, height] = [x, y, height].map(|index| heading.label(index));
        notes.push(Note::UnusedHeight { x, y, height });
    }
    Ok(chosen)
}

fn by_other_names(
    heading: &Heading<'_>,
    notes: &mut Vec<Note>,
) -> Result<Option<Vec<usize>>, Error> {
    let found = axes::find(heading.names);
    let found = found.map_err(|axes::Rivals(axis)| ambiguous(heading.names, axis.letter()))?;
    let Some(axes::Axes { columns, is_guess }) = found else { return Ok(None) };
    if is_guess {
        let columns = columns.iter().map(|&index| heading.label(index)).collect();
        notes.push(Note::GuessedColumns { columns });
    }
    Ok(Some(columns))
}

/// A column whose name fits the one sought.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Match {
    likeness: Likeness,
    index: usize,
}

fn best_match(names: &[&str], sought: &str) -> Result<Option<Match>, Error> {
    let matching = |index: usize| Some(Match { likeness: likeness(names[index], sought)?, index });
    let mut matches: Vec<Match> = (0..names.len()).filter_map(matching).collect();
    matches.sort();
    match matches[..] {
        [best, next, ..] if best.likeness == next.likeness => Err(ambiguous(names, sought)),
        _ => Ok(matches.first().copied()),
    }
}

fn ambiguous(names: &[&str], sought: &str) -> Error {
    Error::AmbiguousColumn { name: sought.into(), header: quoted(names) }
}

/// The names for a message. A long one keeps its end, where a robot's log has the axis.
pub(super) fn quoted(names: &[&str]) -> Vec<String> {
    let shortened = |name: &&str| match name.char_indices().nth_back(MAX_NAME_LETTERS) {
        Some((start, _)) => format!("...{}", &name[start..]),
        None => (*name).to_owned(),
    };
    names.iter().map(shortened).collect()
}

fn repeated<T: PartialEq>(items: &[T]) -> Option<&T> {
    (1..items.len()).find(|&at| items[..at].contains(&items[at])).map(|at| &items[at])
}
