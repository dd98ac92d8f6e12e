//! Version 1 of the stored format.

use std::fmt;
use std::io::{self, Write};

use ph_spline::{Closure, Coefficient, Complex64, Continuity, PathBuilder, PhCurve, Quaternion};
use serde::de::{self, IgnoredAny, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{FORMAT_NAME, from_json, malformed};
use crate::json::{Components, write_rows, write_value};
use crate::{AnyPath, Error, PhPath, Preimage};

pub(super) const VERSION: u64 = 1;

#[derive(Deserialize)]
#[serde(bound = "", deny_unknown_fields, expecting = "a stored path")]
struct Document<P: Preimage> {
    #[serde(rename = "format")]
    _format: IgnoredAny,
    #[serde(rename = "version")]
    _version: IgnoredAny,
    #[serde(rename = "dimension")]
    _dimension: IgnoredAny,
    closed: bool,
    segments: Segments<P>,
    end: Numbers<P::Vector>,
}

#[derive(Deserialize, Serialize)]
#[serde(bound = "", deny_unknown_fields, expecting = "a segment")]
struct Segment<P: Preimage> {
    start: Numbers<P::Vector>,
    span: f64,
    join: Option<Join>,
    preimage: Vec<Numbers<P>>,
}

#[derive(Clone, Copy, Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "a join")]
struct Join {
    parametric: u8,
    geometric: u8,
}

pub(super) fn write<P: Preimage>(out: &mut impl Write, path: &PhPath<P>) -> io::Result<()> {
    let (dimension, closed) = (P::Vector::DIMENSION, path.is_closed());
    write!(out, r#"{{"format":"{FORMAT_NAME}","version":{VERSION},"#)?;
    write!(out, r#""dimension":{dimension},"closed":{closed},"segments":"#)?;
    let segments = path.segments().enumerate().map(|(index, curve)| Segment {
        start: Numbers(curve.start()),
        span: path.spans()[index],
        join: path.continuity(index).map(|join| Join {
            parametric: join.parametric_order(),
            geometric: join.geometric_order(),
        }),
        preimage: curve.preimage().iter().copied().map(Numbers).collect(),
    });
    write_rows(out, segments)?;
    out.write_all(br#","end":"#)?;
    write_value(out, &Numbers(path.end()))?;
    out.write_all(b"}")
}

pub(super) fn parse(text: &str, dimension: Option<u64>) -> Result<AnyPath, Error> {
    match dimension {
        Some(2) => from_json::<Document<Complex64>>(text)?.build().map(AnyPath::Planar),
        Some(3) => from_json::<Document<Quaternion>>(text)?.build().map(AnyPath::Spatial),
        _ => Err(malformed("\"dimension\" must be 2 or 3")),
    }
}

impl<P: Preimage> Document<P> {
    fn build(self) -> Result<PhPath<P>, Error> {
        let Segments { mut builder, seam } = self.segments;
        builder.end(self.end.0);
        let closure = if self.closed { Closure::Closed } else { Closure::Open };
        let path = builder.build(closure).map_err(Error::Inconsistent)?;
        if seam.is_some() != self.closed {
            return Err(malformed("segment 0 must have a \"join\" exactly if the path is closed"));
        }
        if path.end() != self.end.0 {
            return Err(malformed("the \"end\" of a closed path must be its first \"start\""));
        }
        Ok(path)
    }
}

/// The array of segments, each handed to the builder as it is read, so that none is held twice.
struct Segments<P: Preimage> {
    builder: PathBuilder<P>,
    /// The join of the first segment.
    seam: Option<Join>,
}

impl<P: Preimage> Segments<P> {
    fn push(&mut self, index: usize, segment: Segment<P>) -> Result<(), String> {
        let preimage: Vec<P> = segment.preimage.into_iter().map(|numbers| numbers.0).collect();
        let curve = PhCurve::new(segment.start.0, preimage).map_err(|error| error.to_string())?;
        self.builder.push(&curve).span(segment.span);
        if index == 0 {
            self.seam = segment.join;
        }
        match segment.join {
            Some(Join { parametric, geometric }) if parametric <= geometric => {
                self.builder.join(Continuity::new(parametric, geometric));
                Ok(())
            }
            Some(_) => Err("the parametric order of its join is above the geometric one".into()),
            None if index == 0 => Ok(()),
            None => Err("its \"join\" is missing".into()),
        }
    }
}

impl<'de, P: Preimage> Deserialize<'de> for Segments<P> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self { builder: PathBuilder::new(), seam: None })
    }
}

impl<'de, P: Preimage> Visitor<'de> for Segments<P> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an array of segments")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut segments: A) -> Result<Self, A::Error> {
        let mut index = 0;
        while let Some(segment) = segments.next_element()? {
            self.push(index, segment)
                .map_err(|reason| de::Error::custom(format!("segment {index}: {reason}")))?;
            index += 1;
        }
        Ok(self)
    }
}

/// A point or a pre-image coefficient as an array: `[x, y]`, `[x, y, z]`, `[re, im]` or `[x, y, z, w]`.
struct Numbers<T>(T);

impl<T: Coefficient> Numbers<T> {
    /// How many places the components move: a quaternion's scalar part is first in memory, and
    /// last in the file.
    const SHIFT: usize = if T::DIMENSION == Quaternion::DIMENSION { 1 } else { 0 };

    fn cycled(&self, places: usize) -> T {
        T::from_components(|index| self.0.component((index + places) % T::DIMENSION))
    }
}

impl<T: Coefficient> Serialize for Numbers<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Components(self.cycled(Self::SHIFT)).serialize(serializer)
    }
}

impl<'de, T: Coefficient> Deserialize<'de> for Numbers<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let values = Vec::<f64>::deserialize(deserializer)?;
        if values.len() != T::DIMENSION {
            let expected = format!("{} numbers", T::DIMENSION);
            return Err(de::Error::invalid_length(values.len(), &expected.as_str()));
        }
        let as_written = Self(T::from_components(|index| values[index]));
        Ok(Self(as_written.cycled(T::DIMENSION - Self::SHIFT)))
    }
}
