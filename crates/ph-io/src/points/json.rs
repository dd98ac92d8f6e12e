//! Points as a JSON array of arrays or of objects, perhaps in the field `points` of an object, or
//! as one object on each line.

use std::borrow::Cow;
use std::fmt;

use serde::de::{MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use super::columns::{self, Heading};
use super::{Note, PointFile, ReadOptions};
use crate::error::excerpt;
use crate::{AnyPoints, DVec3, Error, MAX_POINTS};

/// Whether the text starts like a JSON array or object, and not like a title such as `[mm]`.
pub(super) fn is_json(text: &str) -> bool {
    let inside = |bracket: char| text.trim_start().strip_prefix(bracket).map(str::trim_start);
    inside('[').is_some_and(|inside| inside.is_empty() || inside.starts_with(['[', '{', ']']))
        || inside('{').is_some_and(|inside| inside.starts_with(['"', '}']))
}

/// Whether the text is JSON Lines: a whole object on its first line, and then another.
pub(crate) fn is_json_lines(text: &str) -> bool {
    text.trim_start().split_once(['\n', '\r']).is_some_and(|(first, rest)| {
        rest.trim_start().starts_with('{')
            && first.starts_with('{')
            && serde_json::from_str::<&RawValue>(first).is_ok()
    })
}

/// The text's objects or array, or the one in its field `points`, with a note if it has other fields.
fn items(text: &str) -> Result<(Vec<&RawValue>, Option<Note>), Error> {
    let unreadable = |error: serde_json::Error| invalid(error.to_string());
    if is_json_lines(text) {
        let objects = serde_json::Deserializer::from_str(text).into_iter();
        return Ok((objects.collect::<Result<_, _>>().map_err(unreadable)?, None));
    }
    let top: Item<'_> = serde_json::from_str(text).map_err(unreadable)?;
    if top.keys.is_empty() {
        return Ok((top.values, None));
    }
    let mut names = top.names();
    if names.contains(&"knots") {
        return Err(invalid("they are the control points of a NURBS, and do not lie on it".into()));
    }
    let index = names.iter().position(|&name| name == "points");
    let index = index.filter(|&index| top.values[index].get().starts_with('['));
    let index = index.ok_or_else(|| invalid("the object has no array \"points\"".into()))?;
    names.remove(index);
    let names: Vec<String> = names.into_iter().map(excerpt).collect();
    let note = (!names.is_empty()).then_some(Note::UnusedFields { names });
    Ok((serde_json::from_str(top.values[index].get()).map_err(unreadable)?, note))
}

fn invalid(reason: String) -> Error {
    Error::InvalidJson { reason }
}

pub(super) fn parse(text: &str, options: &ReadOptions) -> Result<PointFile, Error> {
    let (items, unused) = items(text)?;
    if items.len() > MAX_POINTS {
        return Err(Error::TooManyPoints);
    }
    let (mut points, mut lines, mut notes) = (Vec::new(), Vec::new(), Vec::new());
    let (mut line, mut counted) = (1, 0);
    let (mut shape, mut chosen) = (Item::default(), Vec::new());
    for (index, raw) in items.into_iter().enumerate() {
        let start = raw.get().as_ptr().addr() - text.as_ptr().addr();
        line += memchr::memchr_iter(b'\n', &text.as_bytes()[counted..start]).count();
        counted = start;
        let fault = |what: String| invalid(format!("line {line}, point {}{what}", index + 1));
        let item: Item<'_> = serde_json::from_str(raw.get()).map_err(|_| {
            fault(format!(": {} is no array or object", excerpt(raw.get()).escape_debug()))
        })?;

        let (width, names) = (item.values.len(), item.names());
        let heading = Heading { names: &names, width, first_row: line };
        if index == 0 || item.keys != shape.keys || width != shape.values.len() {
            if index > 0 && item.keys.is_empty() {
                let expected = shape.values.len();
                return Err(fault(format!(
                    ": it has {width} values, but the one before has {expected}"
                )));
            }
            let found = columns::choose_or_all(&heading, options.columns.as_ref(), &mut notes)?;
            if index > 0 && found.len() != chosen.len() {
                let (has, expected) = (found.len(), chosen.len());
                return Err(fault(format!(
                    ": it has {has} coordinates, but the first has {expected}"
                )));
            }
            chosen = found;
        }
        let mut point = DVec3::ZERO;
        for (axis, &column) in chosen.iter().enumerate() {
            let cell = item.values[column].get();
            let value = cell.trim_matches('"').parse().ok().filter(|value: &f64| value.is_finite());
            point[axis] = value.ok_or_else(|| {
                fault(format!(
                    ", {}: {:?} is not a finite number",
                    heading.label(column),
                    excerpt(cell)
                ))
            })?;
        }
        points.push(point);
        lines.push(line);
        shape = item;
    }
    notes.truncate(1);
    notes.extend(unused);
    if points.is_empty() {
        return Err(Error::NoPoints);
    }
    Ok(PointFile { points: AnyPoints::with_dimension(points, chosen.len()), lines, notes })
}

/// The keys of the first point, if it is an object.
pub(super) fn first_keys(text: &str) -> Option<Vec<String>> {
    let (items, _) = items(text).ok()?;
    let first: Item<'_> = serde_json::from_str(items.first()?.get()).ok()?;
    Some(columns::quoted(&first.names()))
}

/// An array, which has no keys, or an object in the file's order.
#[derive(Default)]
struct Item<'a> {
    keys: Vec<Key<'a>>,
    values: Vec<&'a RawValue>,
}

#[derive(Deserialize, PartialEq)]
struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

impl Item<'_> {
    fn names(&self) -> Vec<&str> {
        self.keys.iter().map(|key| &*key.0).collect()
    }
}

impl<'de> Deserialize<'de> for Item<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self::default())
    }
}

impl<'de> Visitor<'de> for Item<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a point")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut array: A) -> Result<Self, A::Error> {
        while let Some(value) = array.next_element()? {
            self.values.push(value);
        }
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut object: A) -> Result<Self, A::Error> {
        while let Some((key, value)) = object.next_entry()? {
            self.keys.push(key);
            self.values.push(value);
        }
        Ok(self)
    }
}
