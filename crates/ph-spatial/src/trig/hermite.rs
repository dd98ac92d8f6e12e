//! Hermite interpolation by trigonometric curves (Romani and Montagner 2019, section 4).

use std::ops::RangeInclusive;

use ph_numerics::check_positive;

use crate::family::Family;
use crate::position::phase;
use crate::search::Choice;
use crate::{Error, Optimum, PhaseAxis, Search, SpatialHermite, TrigBasis, TrigCurve};

/// The parameter to which the derivatives of Hermite data refer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TrigParameter {
    /// `t` in `[0, 1]`, as for every other curve. As α goes to 0, the curve tends to a PH quintic.
    #[default]
    Unit,
    /// The angle `α t` in `[0, α]`, as in the paper. Then α also acts as a tangent length, and as
    /// it goes to 0 the curve tends to the chord.
    Angle,
}

/// The free parameters of a trigonometric interpolant.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TrigOptions {
    shape: f64,
    angles: [f64; 2],
    axis: PhaseAxis,
    parameter: TrigParameter,
}

impl Default for TrigOptions {
    fn default() -> Self {
        Self { shape: 1.0, angles: [0.0; 2], axis: PhaseAxis::Data, parameter: TrigParameter::Unit }
    }
}

impl TrigOptions {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the shape parameter α, in `[0, π)`. The default is 1. Data from a circular arc give
    /// that arc when α is half the angle that it turns through.
    pub fn shape(self, shape: f64) -> Self {
        Self { shape, ..self }
    }

    /// Sets the angles of the pre-image at the ends, in radians; the default is zero. They are the
    /// paper's `φ₀ − φ₁` and `φ₂ − φ₁`. The length depends only on their difference.
    pub fn angles(self, start: f64, end: f64) -> Self {
        Self { angles: [start, end], ..self }
    }

    /// Sets the axis of the angles. The paper's is [`PhaseAxis::X`].
    pub fn axis(self, axis: PhaseAxis) -> Self {
        Self { axis, ..self }
    }

    /// Sets the parameter to which the data's derivatives refer.
    pub fn parameter(self, parameter: TrigParameter) -> Self {
        Self { parameter, ..self }
    }
}

impl SpatialHermite {
    /// The trigonometric PH curve with this shape parameter that meets the data. It is planar for
    /// planar data, and does not allocate.
    ///
    /// # Errors
    ///
    /// Unless `0 <= shape < π`, or if the curve is beyond the range of `f64`.
    pub fn trig(&self, shape: f64) -> Result<TrigCurve, Error> {
        self.trig_with(TrigOptions::new().shape(shape))
    }

    /// The trigonometric PH curve with these options (Romani and Montagner 2019, proposition 3).
    ///
    /// # Errors
    ///
    /// If an option is out of range, or the curve is beyond the range of `f64`.
    pub fn trig_with(&self, options: TrigOptions) -> Result<TrigCurve, Error> {
        let basis = TrigBasis::new(options.shape)?;
        let family = self.trig_family(&basis, options)?;
        let [start, end] = options.angles;
        let preimage = family.with_phases(phase("start angle", start)?, phase("end angle", end)?);
        TrigCurve::in_basis(self.start(), family.data.position.world(preimage), basis)
    }

    /// The least and the greatest length over all angles, for the shape parameter of `options`.
    ///
    /// # Errors
    ///
    /// If an option is out of range.
    pub fn trig_lengths(&self, options: TrigOptions) -> Result<RangeInclusive<f64>, Error> {
        let basis = TrigBasis::new(options.shape)?;
        Ok(self.trig_family(&basis, options.axis(PhaseAxis::Data))?.lengths())
    }

    /// The trigonometric curves at which a measure has a local minimum, best first. What the
    /// search does not vary is taken from `options`.
    ///
    /// With [`TrigParameter::Angle`] the shortest lies at the least shape parameter allowed.
    ///
    /// # Errors
    ///
    /// If the range or an option is not valid, or no curve has a finite measure.
    pub fn best_trigs(
        &self,
        search: Search,
        options: TrigOptions,
    ) -> Result<Vec<Optimum<TrigCurve>>, Error> {
        search.run(
            Choice { parameter: options.shape, angles: options.angles },
            |Choice { parameter: shape, angles }| {
                self.trig_with(TrigOptions { shape, angles, ..options })
            },
            |curve| curve.measure(search.measure),
        )
    }

    fn trig_family(&self, basis: &TrigBasis, options: TrigOptions) -> Result<Family, Error> {
        let rate = match options.parameter {
            TrigParameter::Unit => 1.0,
            TrigParameter::Angle => check_positive("shape parameter", options.shape)?,
        };
        let [first, last] = [self.start_derivative(), self.end_derivative()].map(|d| d * rate);
        let data = Self::new(self.start(), first, self.end(), last)?;
        Ok(Family::new(data.local(options.axis)?, basis.integrals()))
    }
}
