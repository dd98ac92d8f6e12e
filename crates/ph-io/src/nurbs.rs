//! NURBS curves as JSON.

use std::io::{self, Write};

use crate::json::{Components, write_rows, write_value};
use crate::{Nurbs, Vector};

/// Writes a curve as the JSON object `{degree, knots, points, weights}`.
///
/// The points are not multiplied by their weights.
///
/// # Errors
///
/// If `out` fails.
pub fn write_nurbs<V: Vector>(mut out: impl Write, curve: &Nurbs<V>) -> io::Result<()> {
    write!(out, "{{\"degree\":{},\n\"knots\":", curve.degree())?;
    write_value(&mut out, &curve.knots())?;
    out.write_all(b",\n\"points\":")?;
    write_rows(&mut out, curve.control_points().iter().copied().map(Components))?;
    out.write_all(b",\n\"weights\":")?;
    write_value(&mut out, &curve.weights())?;
    out.write_all(b"}\n")
}
