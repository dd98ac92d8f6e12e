//! C1 Hermite interpolation by quintics (Farouki, Giannelli, Manni and Sestini 2008).

mod angles;
mod cubic;
mod rules;

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use ph_bezier::SpatialCurve;
use ph_numerics::{check_finite, root_in_bracket};

use crate::family::Family;
use crate::position::turn;
use crate::{BasisIntegrals, Error, PhaseAxis, SpatialHermite};
pub use angles::{CubicDistance, QuinticFamily, percent_position};
pub use cubic::CubicResiduals;

/// How to pick one of the quintics that meet Hermite data, which have two free angles.
///
/// Every rule commutes with rotation, translation and scaling, and returns a PH cubic, written as
/// a quintic, if one with distinct end tangents meets the data.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum QuinticRule {
    /// CC: follows the ordinary cubic as far as a PH curve can. It has a closed form, and keeps
    /// planar data in their plane.
    ///
    /// It is undefined for equal end tangents. Such data are planar, and get the planar curve
    /// that [`NearestCubic`](Self::NearestCubic) rates best. That rule is the steadier one when the
    /// tangents are nearly equal and the chord leaves their plane, or when the derivatives are
    /// more than 1.5 times as long as a nearly straight span.
    #[default]
    CubicCubic,
    /// BV: the least distance from a PH cubic, by a search. It is the steadiest rule on awkward
    /// data, but may leave the plane of planar data.
    NearestCubic,
    /// HC: of the longest interpolants, the one nearest to a PH cubic.
    HelicalCubic,
    /// HL: of the four helices, the one of least bending energy.
    Helical,
}

impl SpatialHermite {
    /// The PH quintic that meets the data, by the default [`QuinticRule`]. It does not allocate.
    ///
    /// # Errors
    ///
    /// Only if the curve is beyond the range of `f64`.
    pub fn quintic(&self) -> Result<SpatialCurve, Error> {
        self.quintic_by(QuinticRule::default())
    }

    /// The PH quintic that meets the data and that `rule` picks.
    ///
    /// # Errors
    ///
    /// Only if the curve is beyond the range of `f64`.
    pub fn quintic_by(&self, rule: QuinticRule) -> Result<SpatialCurve, Error> {
        let family = self.quintics(PhaseAxis::Data)?;
        let chosen = match rule {
            QuinticRule::CubicCubic => family.cubic_cubic_turn(),
            QuinticRule::NearestCubic => family.nearest_cubic_turn(),
            QuinticRule::HelicalCubic => turn(family.extreme_angles()[1]),
            QuinticRule::Helical => return self.helical_quintics().map(|[best, ..]| best),
        };
        family.curve(family.nearest_to_cubic(chosen))
    }

    /// The four general helices that meet the data, in order of bending energy. Two are the
    /// shortest interpolants and two the longest; all but the first may be wild.
    ///
    /// # Errors
    ///
    /// Only if a curve is beyond the range of `f64`.
    pub fn helical_quintics(&self) -> Result<[SpatialCurve; 4], Error> {
        let family = self.quintics(PhaseAxis::Data)?;
        let [[c, d], [a, b]] = family
            .extreme_angles()
            .map(|beta| family.helices(turn(beta)).map(|helix| family.curve(helix)));
        // Straight curves have only rounding for energy, and must keep their order.
        let noise = 1e-16 / family.data.position.size;
        let mut rated = [a?, b?, c?, d?].map(|curve| (curve.bending_energy().max(noise), curve));
        rated.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(rated.map(|(_, curve)| curve))
    }

    /// The least and the greatest length of a quintic that meets the data.
    pub fn quintic_lengths(&self) -> RangeInclusive<f64> {
        Family::new(self.standard(), BasisIntegrals::POLYNOMIAL).lengths()
    }

    /// The two quintics of the given length that are locally nearest to a PH cubic, the nearer
    /// first. They coincide at the ends of the range. Inside it, planar data give mirror images
    /// that leave the plane.
    ///
    /// # Errors
    ///
    /// If `length` is outside [`quintic_lengths`](Self::quintic_lengths) by more than rounding.
    pub fn quintics_with_length(&self, length: f64) -> Result<[SpatialCurve; 2], Error> {
        let family = self.quintics(PhaseAxis::Data)?;
        let target = check_finite("length", length)? / family.data.position.size;
        let excess = |beta: f64| family.length(turn(beta)) - target;
        let [short, long] = family.extreme_angles();
        if excess(short) > 1e-13 || excess(long) < -1e-13 {
            let (least, greatest) = family.lengths().into_inner();
            return Err(Error::InfeasibleLength { length, least, greatest });
        }
        let nearer_end = if excess(long).abs() <= 1e-13 { long } else { short };
        let above = long + (short - long).rem_euclid(TAU);
        let mut turns = [above, above - TAU].map(|short| {
            let beta = (nearer_end != long).then(|| root_in_bracket(excess, long, short));
            turn(beta.flatten().unwrap_or(nearer_end))
        });
        if family.least_cubic_distance(turns[1])
            < family.least_cubic_distance(turns[0]) * (1.0 - 1e-10)
        {
            turns.reverse();
        }
        let [better, worse] = turns.map(|turn| family.curve(family.nearest_to_cubic(turn)));
        Ok([better?, worse?])
    }

    /// All quintics that meet the data, by two angles that are measured from `axis`.
    ///
    /// # Errors
    ///
    /// If a fixed axis is zero or not finite.
    pub fn quintic_family(&self, axis: PhaseAxis) -> Result<QuinticFamily, Error> {
        self.quintics(axis).map(QuinticFamily)
    }

    #[inline]
    fn quintics(&self, axis: PhaseAxis) -> Result<Family, Error> {
        Ok(Family::new(self.local(axis)?, BasisIntegrals::POLYNOMIAL))
    }
}
