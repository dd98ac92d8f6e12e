//! New trigonometric curves from old ones.

use ph_bezier::{DVec3, Preimage, Quaternion, Similarity, SpatialCurve};
use ph_numerics::check_finite;

use crate::{Error, TrigBasis, TrigCurve};

impl TrigCurve {
    /// The part between two parameters, as a curve on `[0, 1]` with a smaller shape parameter.
    ///
    /// # Errors
    ///
    /// Unless `0 <= start < end <= 1`.
    pub fn between(&self, start: f64, end: f64) -> Result<Self, Error> {
        if !(0.0 <= start && start < end && end <= 1.0) {
            return Err(ph_bezier::Error::InvalidRange { start, end }.into());
        }
        let width = end - start;
        let basis = TrigBasis::new(self.basis().shape() * width)?;
        let [first, last] = [start, end].map(|t| self.preimage_derivative(0, t));
        let reach = width / basis.quadratic_derivative(1, 0.0)[1];
        let middle = first + self.preimage_derivative(1, start) * reach;
        Self::in_basis(self.point(start), [first, middle, last].map(|c| c * width.sqrt()), basis)
    }

    /// The parts before and after parameter `t`.
    ///
    /// # Errors
    ///
    /// Unless `0 < t < 1`.
    pub fn split(&self, t: f64) -> Result<[Self; 2], Error> {
        Ok([self.between(0.0, t)?, self.between(t, 1.0)?])
    }

    /// The same curve, travelled from its end.
    pub fn reversed(&self) -> Self {
        let [first, middle, last] = self.preimage().map(|c| c * Quaternion::REVERSAL);
        self.rearranged(self.end(), [last, middle, first])
    }

    /// The mirror image with y negated.
    pub fn mirrored(&self) -> Self {
        self.rearranged(self.companion.mirrored().start(), self.preimage().map(Preimage::mirrored))
    }

    /// The curve scaled, rotated and moved.
    ///
    /// # Errors
    ///
    /// If the result is beyond the range of `f64`.
    pub fn transformed(&self, similarity: Similarity<Quaternion>) -> Result<Self, Error> {
        let preimage = self.preimage().map(|c| similarity.transform_preimage(c));
        Self::in_basis(similarity.transform_point(self.start()), preimage, *self.basis())
    }

    /// The same curve with its first coefficient at this angle from
    /// [`PhaseAxis::X`](crate::PhaseAxis::X). The angle φ₀ is what reverse engineering leaves open.
    ///
    /// # Errors
    ///
    /// If `angle` is not finite.
    pub fn with_start_angle(&self, angle: f64) -> Result<Self, Error> {
        let first = self.preimage()[0];
        let gauge = first.gauge_towards(Quaternion::root_with_phase(
            first.square(),
            check_finite("angle", angle)?,
        ));
        Ok(self.rearranged(self.start(), self.preimage().map(|c| c * gauge)))
    }

    /// A congruent curve, which needs no check.
    fn rearranged(&self, start: DVec3, preimage: [Quaternion; 3]) -> Self {
        let basis = *self.basis();
        let companion = SpatialCurve::new_unchecked(start, &basis.to_bernstein(preimage));
        Self { preimage, basis, companion }
    }
}
