//! Paths of one length.

use ph_bezier::Coefficient;
use ph_numerics::{check_count, check_positive, minimize_scalar};

use crate::{Error, PlanarHermite, PlanarPath};

/// Quintics of exactly one length, so that vehicles of one speed arrive together (Farouki et al.
/// 2018, section 5). Only the directions of the end derivatives count.
///
/// ```
/// use ph_motion::{Arrival, PlanarHermite, Separation};
///
/// let ends = [
///     PlanarHermite::new([0.0, 0.0], [1.0, -1.0], [10.0, 0.0], [1.0, 1.0])?,
///     PlanarHermite::new([1.0, 2.0], [1.0, 1.0], [10.0, 2.0], [1.0, -1.0])?,
/// ];
/// let arrival = Arrival::with_length(&ends, 11.0)?;
/// assert!(Separation::of_swarm(&arrival.paths, 1e-6)?.bound > 1.9);
/// # Ok::<(), ph_motion::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Arrival {
    /// The path of each vehicle.
    pub paths: Vec<PlanarPath>,
    /// Their length.
    pub length: f64,
    /// The greatest magnitude of the curvature on any of them.
    pub peak_curvature: f64,
}

impl Arrival {
    /// The paths of this `length`.
    ///
    /// # Errors
    ///
    /// If there is no vehicle, or the length is not positive or is too short for one, which is named.
    pub fn with_length(ends: &[PlanarHermite], length: f64) -> Result<Self, Error> {
        check_count("vehicles", ends.len(), 1, usize::MAX)?;
        check_positive("length", length)?;
        let path = |(index, ends): (usize, &PlanarHermite)| {
            let curve = ends.quintic_with_length(length);
            curve.map(PlanarPath::from).map_err(|source| Error::Vehicle { index, source })
        };
        let paths: Vec<PlanarPath> = ends.iter().enumerate().map(path).collect::<Result<_, _>>()?;
        let peaks = paths.iter().map(|path| path.peak_curvature().curvature);
        Ok(Self { peak_curvature: peaks.fold(0.0, f64::max), paths, length })
    }

    /// The paths whose length, up to `max_length`, gives the least peak curvature (section 6).
    /// That is often `max_length` itself.
    ///
    /// # Errors
    ///
    /// As for [`with_length`](Self::with_length).
    pub fn gentlest(ends: &[PlanarHermite], max_length: f64) -> Result<Self, Error> {
        let longest = Self::with_length(ends, max_length)?;
        let chords = longest.paths.iter().map(|path| (path.end() - path.start()).magnitude());
        let peak = |length: f64| {
            Self::with_length(ends, length).map_or(f64::NAN, |all| all.peak_curvature)
        };
        let best = minimize_scalar(peak, chords.fold(0.0, f64::max), max_length, 48);
        if best.value < longest.peak_curvature {
            Self::with_length(ends, best.at)
        } else {
            Ok(longest)
        }
    }
}
