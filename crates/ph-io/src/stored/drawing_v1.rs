//! Version 1 of the stored drawing: a unit, and whole stored paths.

use std::io::{self, Write};

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;

use super::{DRAWING_NAME, from_json, malformed, parse_path, v1};
use crate::json::write_value;
use crate::{AnyDrawing, AnyPath, Drawing, Error, Preimage, Unit};

pub(super) const VERSION: u64 = 1;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a stored drawing")]
struct Document<'a> {
    #[serde(rename = "format")]
    _format: IgnoredAny,
    #[serde(rename = "version")]
    _version: IgnoredAny,
    unit: Option<String>,
    #[serde(borrow)]
    paths: Vec<&'a RawValue>,
}

pub(super) fn write<P: Preimage>(out: &mut impl Write, drawing: &Drawing<P>) -> io::Result<()> {
    write!(out, r#"{{"format":"{DRAWING_NAME}","version":{VERSION},"unit":"#)?;
    write_value(out, &drawing.unit().map(Unit::symbol))?;
    out.write_all(br#","paths":["#)?;
    for (index, path) in drawing.paths().iter().enumerate() {
        out.write_all(if index == 0 { b"\n" } else { b",\n" })?;
        v1::write(out, path)?;
    }
    out.write_all(b"\n]}\n")
}

pub(super) fn parse(text: &str) -> Result<AnyDrawing, Error> {
    let document: Document<'_> = from_json(text)?;
    let unit = document.unit.map(|symbol| {
        Unit::from_symbol(&symbol).ok_or_else(|| malformed(format!("unknown unit {symbol:?}")))
    });
    let unit = unit.transpose()?;
    let (mut planar, mut spatial) = (Vec::new(), Vec::new());
    for (index, path) in document.paths.iter().enumerate() {
        let fault = |cause| Error::InPath { path: index + 1, cause: Box::new(cause) };
        match parse_in_place(text, path.get()).map_err(fault)? {
            AnyPath::Planar(path) => planar.push(path),
            AnyPath::Spatial(path) => spatial.push(path),
        }
        if !planar.is_empty() && !spatial.is_empty() {
            return Err(fault(malformed("its \"dimension\" is not that of the paths before it")));
        }
    }
    Ok(if spatial.is_empty() {
        Drawing::new(planar, unit).into()
    } else {
        Drawing::new(spatial, unit).into()
    })
}

/// Reads the `path` that is a part of `file`. A fault is found again with the file's line numbers.
fn parse_in_place(file: &str, path: &str) -> Result<AnyPath, Error> {
    let parse = |text: &str| match parse_path(text, &from_json(text)?) {
        Err(Error::NotAPath) => Err(malformed("it lacks \"format\": \"ph-path\"")),
        other => other,
    };
    parse(path).or_else(|_| {
        let above = &file[..path.as_ptr().addr() - file.as_ptr().addr()];
        parse(&("\n".repeat(above.matches('\n').count()) + path))
    })
}
