//! The candidates that are tried for a camera's motion, and how they are rated.

use std::f64::consts::TAU;

use crate::DVec3;

/// The number of bearings, and of rolls, that are tried for an added pose.
const TRIALS: u32 = 8;
/// The steps in which a line of sight is followed. They only rank the candidates.
const STEPS: u32 = 16;

/// Angles spread evenly round a whole turn, from zero.
pub(super) fn turns() -> impl Iterator<Item = f64> {
    (0..TRIALS).map(|k| TAU * f64::from(k) / f64::from(TRIALS))
}

/// About how far a unit line of `sight` swings in each of a few equal steps of its parameter.
pub(super) fn swings(sight: impl Fn(f64) -> DVec3) -> impl Iterator<Item = f64> {
    let at = move |k: u32| sight(f64::from(k) / f64::from(STEPS));
    (0..STEPS).map(move |k| at(k).distance(at(k + 1)))
}
