//! Quintics by their two angles.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use ph_bezier::{Quaternion, SpatialCurve};
use ph_numerics::{check_count, check_finite};

use super::rules::LINEAR;
use crate::family::Family;
use crate::position::{phase, root};
use crate::{Error, Measure, Shape};

/// All PH quintics that meet some Hermite data, from [`SpatialHermite::quintic_family`](crate::SpatialHermite::quintic_family).
///
/// The first coefficient of the pre-image has the angle `alpha − beta / 2` and the last
/// `alpha + beta / 2`, in radians (Farouki et al. 2008, eq. 55). So adding 2π to `beta` is the
/// same as adding π to `alpha`.
///
/// ```
/// use ph_spatial::{SpatialHermite, PhaseAxis};
///
/// let data = SpatialHermite::new([0.0; 3], [1.0, 0.0, 1.0], [1.0, 1.0, 1.0], [0.0, 1.0, 1.0])?;
/// let family = data.quintic_family(PhaseAxis::Data)?;
/// let (one, other) = (family.curve(0.0, 0.5)?, family.curve(2.0, 0.5)?);
/// assert!((one.length() - other.length()).abs() < 1e-14);
/// # Ok::<(), ph_spatial::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct QuinticFamily(pub(super) Family);

/// How far a quintic is from a PH cubic, with the gradient, in units of length.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CubicDistance {
    /// `F = |A₁ − (A₀ + A₂) / 2|²` (Farouki et al. 2008, eq. 85).
    pub value: f64,
    /// Its derivative by `alpha`.
    pub by_alpha: f64,
    /// Its derivative by `beta`.
    pub by_beta: f64,
}

impl QuinticFamily {
    /// The quintic with these angles.
    ///
    /// # Errors
    ///
    /// If an angle is not finite, or the curve is beyond the range of `f64`.
    pub fn curve(&self, alpha: f64, beta: f64) -> Result<SpatialCurve, Error> {
        let [start, end] = phases(alpha, beta)?;
        self.0.curve(self.0.with_phases(start, end))
    }

    /// The length of the quintics with this `beta`, whatever their `alpha`.
    ///
    /// # Errors
    ///
    /// If `beta` is not finite.
    pub fn length(&self, beta: f64) -> Result<f64, Error> {
        Ok(self.0.length(phase("angle beta", beta)?) * self.0.data.position.size)
    }

    /// The distance from a PH cubic of the quintic with these angles.
    ///
    /// # Errors
    ///
    /// If an angle is not finite.
    pub fn cubic_distance(&self, alpha: f64, beta: f64) -> Result<CubicDistance, Error> {
        let (family, i) = (&self.0, Quaternion::I);
        let [start, end] = phases(alpha, beta)?;
        let (first, last) = (family.first * start, family.last * end);
        let turned = last * start.conjugate();
        let inner = root(family.inner_square(turned));
        // B keeps angle zero, so its rate is the one with no scalar part.
        let rate = family.inner_rate(inner, turned);
        let regauge = Some(rate.w / inner.x).filter(|share| share.is_finite()).unwrap_or(0.0);
        let rate = rate + inner * i * regauge;
        let miss = inner - (first + last) * LINEAR;
        let scaled = |other: Quaternion| miss.dot(other) * family.data.position.size;
        Ok(CubicDistance {
            value: scaled(miss),
            by_alpha: scaled((first + last) * i * (-2.0 * LINEAR)),
            by_beta: scaled(rate * 2.0 - (last - first) * i * LINEAR),
        })
    }

    /// The range of a measure on a grid of `count` by `count` angles from 0 to 2π, ends included.
    /// [`percent_position`] then places one curve within the family.
    ///
    /// Curves whose energy does not converge are left out. The greatest energy comes from nearly
    /// singular curves, so it depends strongly on the grid.
    ///
    /// # Errors
    ///
    /// Unless `count` is from 2 to 1,000, or if no curve has a finite measure.
    pub fn survey(&self, measure: Measure, count: usize) -> Result<RangeInclusive<f64>, Error> {
        check_count("angles in the grid", count, 2, 1000)?;
        let angle = |k: usize| TAU * k as f64 / (count - 1) as f64;
        let value = |index: usize| {
            let curve = self.curve(angle(index / count), angle(index % count)).ok()?;
            Shape::new(&curve).measure(measure).ok()
        };
        let mut values = (0..count * count).filter_map(value);
        let first = values.next().ok_or(Error::NotConverged)?;
        Ok(values.fold(first..=first, |range, x| range.start().min(x)..=range.end().max(x)))
    }
}

fn phases(alpha: f64, beta: f64) -> Result<[Quaternion; 2], Error> {
    let mean = phase("angle alpha", alpha)?;
    let half = Quaternion::from_phase(0.5 * check_finite("angle beta", beta)?);
    Ok([mean * half.conjugate(), mean * half])
}

/// Where `value` lies in `range`, from 0 at its start to 100 at its end; 0 if the ends coincide
/// (Farouki et al. 2008, eq. 90).
pub fn percent_position(value: f64, range: RangeInclusive<f64>) -> f64 {
    let width = range.end() - range.start();
    if width > 0.0 { 100.0 * ((value - range.start()) / width) } else { 0.0 }
}
