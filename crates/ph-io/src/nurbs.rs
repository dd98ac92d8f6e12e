//! NURBS curves as JSON.

use std::io::{self, Write};

use crate::json::{Components, write_rows, write_value};
use crate::shop::refusal;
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

/// Refuses curves that a format of this name cannot hold.
pub(crate) fn check_weights<V: Vector>(format: &str, curves: &[Nurbs<V>]) -> io::Result<()> {
    match curves.iter().flat_map(Nurbs::weights).find(|&&weight| weight <= 0.0) {
        Some(weight) => {
            Err(refusal(format!("{format} needs positive weights, but one is {weight}")))
        }
        None => Ok(()),
    }
}
