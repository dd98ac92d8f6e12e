//! The text of a DXF file as records of tags.
//!
//! A tag is two lines, a code and a value. Each tag of code 0 starts a record, and names its kind.

use crate::error::excerpt;
use crate::import::sketch::Fault;
use crate::{DVec3, Error};

const COMMENT: i32 = 999;

#[derive(Clone, Copy)]
pub(super) struct Tag<'a> {
    pub code: i32,
    pub value: &'a str,
}

pub(super) struct Record<'a> {
    pub kind: &'a str,
    /// The line of its kind.
    pub line: usize,
    pub tags: Vec<Tag<'a>>,
}

impl Tag<'_> {
    pub fn number(self) -> Result<f64, Fault> {
        let number = self.value.parse::<f64>().ok().filter(|number| number.is_finite());
        number.ok_or_else(|| {
            let (value, code) = (excerpt(self.value), self.code);
            format!("{value:?}, of group code {code}, is not a finite number").into()
        })
    }
}

impl<'a> Record<'a> {
    fn tag(&self, code: i32) -> Option<Tag<'a>> {
        self.tags.iter().copied().find(|tag| tag.code == code)
    }

    pub fn text(&self, code: i32) -> Option<&'a str> {
        self.tag(code).map(|tag| tag.value)
    }

    pub fn number_or(&self, code: i32, default: f64) -> Result<f64, Fault> {
        self.tag(code).map_or(Ok(default), Tag::number)
    }

    pub fn number(&self, code: i32) -> Result<f64, Fault> {
        self.tag(code).ok_or_else(|| format!("group code {code} is missing"))?.number()
    }

    /// A count or a set of flags, which is 0 if it is missing.
    pub fn whole(&self, code: i32) -> Result<i64, Fault> {
        Ok(self.number_or(code, 0.0)? as i64)
    }

    pub fn numbers(&self, code: i32) -> Result<Vec<f64>, Fault> {
        self.tags.iter().filter(|tag| tag.code == code).map(|tag| tag.number()).collect()
    }

    /// The point whose x has this code. Its z may be missing.
    pub fn point(&self, code: i32) -> Result<DVec3, Fault> {
        Ok(DVec3::new(self.number(code)?, self.number(code + 10)?, self.number_or(code + 20, 0.0)?))
    }

    pub fn point_or(&self, code: i32, default: DVec3) -> Result<DVec3, Fault> {
        let along = |axis: usize| self.number_or(code + 10 * axis as i32, default[axis]);
        Ok(DVec3::new(along(0)?, along(1)?, along(2)?))
    }

    /// All the points whose x has this code.
    pub fn points(&self, code: i32) -> Result<Vec<DVec3>, Fault> {
        let (xs, ys, zs) =
            (self.numbers(code)?, self.numbers(code + 10)?, self.numbers(code + 20)?);
        if xs.len() != ys.len() || !(zs.is_empty() || zs.len() == xs.len()) {
            return Err(format!("a point of group code {code} lacks a coordinate").into());
        }
        let point = |k: usize| DVec3::new(xs[k], ys[k], zs.get(k).copied().unwrap_or(0.0));
        Ok((0..xs.len()).map(point).collect())
    }

    /// The error for a fault in this record.
    pub fn error(&self, fault: impl Into<Fault>) -> Error {
        match fault.into() {
            Fault::Invalid(reason) => format!("{}: {reason}", excerpt(self.kind)).into(),
            other => other,
        }
        .on_line(self.line)
    }
}

/// The tags other than comments, each with the line of its value.
fn tags(text: &str) -> impl Iterator<Item = Result<(usize, Tag<'_>), Error>> {
    // Only one kind of line end counts, since a value may hold any other character.
    let end = if text.contains('\n') { '\n' } else { '\r' };
    let lines = (1..).zip(text.trim_end().split(end).map(str::trim));
    let mut lines = lines.skip_while(|(_, text)| text.is_empty());
    let pairs = std::iter::from_fn(move || {
        let (line, code) = lines.next()?;
        Some(match (code.parse(), lines.next()) {
            (_, None) => Err(Error::TruncatedDrawing { line }),
            (Ok(code), Some((line, value))) => Ok((line, Tag { code, value })),
            (Err(_), _) => {
                Err(Fault::from(format!("{:?} is no DXF group code", excerpt(code))).on_line(line))
            }
        })
    });
    pairs.filter(|pair| !matches!(pair, Ok((_, Tag { code: COMMENT, .. }))))
}

pub(in crate::import) fn is_at_start_of(text: &str) -> bool {
    matches!(tags(text).next(), Some(Ok((_, Tag { code: 0, value: "SECTION" }))))
}

/// The records up to the end mark, which may be missing only after the entities' section has ended.
pub(super) fn records(text: &str) -> Result<Vec<Record<'_>>, Error> {
    let (mut records, mut last_line) = (Vec::<Record<'_>>::new(), 1);
    for tag in tags(text) {
        let (line, tag) = tag?;
        match (tag.code, records.last_mut()) {
            (0, _) if tag.value == "EOF" => return Ok(records),
            (0, _) => records.push(Record { kind: tag.value, line, tags: Vec::new() }),
            (_, Some(record)) => record.tags.push(tag),
            (_, None) => {}
        }
        last_line = line;
    }
    let is_entities =
        |record: &Record<'_>| record.kind == "SECTION" && record.text(2) == Some("ENTITIES");
    if records.last().is_some_and(|last| last.kind == "ENDSEC") && records.iter().any(is_entities) {
        return Ok(records);
    }
    Err(Error::TruncatedDrawing { line: last_line })
}
