//! The quintic that bends least at its worst point (Farouki et al. 2018, section 6).
//!
//! The peak moves between extrema and the good solution can switch, so the objective has kinks.
//! It is scanned, and then refined without derivatives.

use std::ops::RangeInclusive;

use ph_bezier::{CurvaturePeak, PlanarCurve};
use ph_numerics::{check_positive, check_range, minimize, minimize_scalar};

use super::PlanarHermite;
use crate::Error;

const SCAN_STEPS: usize = 64;

/// The result of a search for the least peak curvature.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LeastCurvature {
    /// The best curve found.
    pub curve: PlanarCurve,
    /// Its peak curvature.
    pub peak: CurvaturePeak,
    /// Whether it lies on a limit of the search, so that a wider one may do better.
    pub on_boundary: bool,
}

impl LeastCurvature {
    fn new(curve: PlanarCurve, on_boundary: bool) -> Self {
        Self { peak: curve.peak_curvature(), curve, on_boundary }
    }
}

impl PlanarHermite {
    /// Of the [quintics of a given length](Self::quintic_with_length) up to `max_length`, the one
    /// with the least peak curvature.
    ///
    /// # Errors
    ///
    /// If there is no quintic of length `max_length`.
    pub fn least_curvature_by_length(&self, max_length: f64) -> Result<LeastCurvature, Error> {
        let longest = self.quintic_with_length(max_length)?;
        // The fair lengths of nearly straight data lie just above the chord, so the excess is
        // scanned on a logarithmic scale.
        let excess = (max_length - self.chord).max(0.0);
        let build = |exponent: f64| self.quintic_with_length(self.chord + excess * exponent.exp());
        let best = minimize_scalar(|x| peak(build(x)), -40.0, 0.0, 4 * SCAN_STEPS);
        if best.at < 0.0 && best.value < longest.peak_curvature().curvature * (1.0 - 1e-12) {
            return Ok(LeastCurvature::new(build(best.at)?, false));
        }
        Ok(LeastCurvature::new(longest, true))
    }

    /// Of the [good quintics](Self::quintic) with these tangent directions and one speed at both
    /// ends, within `speeds`, the one with the least peak curvature.
    ///
    /// # Errors
    ///
    /// If the range is empty, or its limits are not finite and positive.
    pub fn least_curvature_by_speed(
        &self,
        speeds: RangeInclusive<f64>,
    ) -> Result<LeastCurvature, Error> {
        let search = SpeedSearch::new(self, speeds)?;
        search.result([search.best_common_share(); 2])
    }

    /// As [`least_curvature_by_speed`](Self::least_curvature_by_speed), and from there a local
    /// search in which the two end speeds may differ.
    ///
    /// # Errors
    ///
    /// If the range is empty, or its limits are not finite and positive.
    pub fn least_curvature_by_both_speeds(
        &self,
        speeds: RangeInclusive<f64>,
    ) -> Result<LeastCurvature, Error> {
        let search = SpeedSearch::new(self, speeds)?;
        let start = search.best_common_share();
        let inwards = if start < 0.5 { 0.1 } else { -0.1 };
        search.result(minimize(|shares| peak(search.build(shares)), [start; 2], inwards).at)
    }
}

/// End speeds as shares of the way from `low` to `high`, on a logarithmic scale.
struct SpeedSearch<'a> {
    ends: &'a PlanarHermite,
    low: f64,
    high: f64,
}

impl<'a> SpeedSearch<'a> {
    fn new(ends: &'a PlanarHermite, speeds: RangeInclusive<f64>) -> Result<Self, Error> {
        let low = check_positive("least end speed", *speeds.start())?;
        let high = check_range("greatest end speed", *speeds.end(), low..)?;
        Ok(Self { ends, low, high })
    }

    fn build(&self, shares: [f64; 2]) -> Result<PlanarCurve, Error> {
        let speed = |share: f64| self.low.powf(1.0 - share) * self.high.powf(share);
        PlanarHermite { speeds: shares.map(|share| speed(share.clamp(0.0, 1.0))), ..*self.ends }
            .quintic()
    }

    fn best_common_share(&self) -> f64 {
        minimize_scalar(|share| peak(self.build([share; 2])), 0.0, 1.0, SCAN_STEPS).at
    }

    fn result(&self, shares: [f64; 2]) -> Result<LeastCurvature, Error> {
        let on_boundary = shares.iter().any(|share| !(1e-8..1.0 - 1e-8).contains(share));
        Ok(LeastCurvature::new(self.build(shares)?, on_boundary))
    }
}

fn peak(curve: Result<PlanarCurve, Error>) -> f64 {
    curve.map_or(f64::INFINITY, |curve| curve.peak_curvature().curvature)
}
