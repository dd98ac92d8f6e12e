//! What the JSON writers share.

use std::io::{self, Write};

use ph_spline::Coefficient;
use serde::{Serialize, Serializer};

/// A vector, which is written as an array.
pub(crate) struct Components<V>(pub V);

impl<V: Coefficient> Serialize for Components<V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq((0..V::DIMENSION).map(|axis| self.0.component(axis)))
    }
}

pub(crate) fn write_value(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    Ok(serde_json::to_writer(out, value)?)
}

/// Writes an array with one item on each line, so that a large file still suits line-based tools.
pub(crate) fn write_rows(
    out: &mut impl Write,
    rows: impl IntoIterator<Item: Serialize>,
) -> io::Result<()> {
    out.write_all(b"[")?;
    for (index, row) in rows.into_iter().enumerate() {
        out.write_all(if index == 0 { b"\n" } else { b",\n" })?;
        write_value(out, &row)?;
    }
    out.write_all(b"\n]")
}
