//! New curves from old ones.

use super::{PhCurve, SpatialCurve};
use crate::error::check_degree;
use crate::{Coefficient, Error, Preimage, Similarity, Vector};

impl<P: Preimage> PhCurve<P> {
    /// The part between two parameters, as a curve on `[0, 1]`.
    ///
    /// # Errors
    ///
    /// Unless `0 <= start < end <= 1`.
    pub fn between(&self, start: f64, end: f64) -> Result<Self, Error> {
        if !(0.0 <= start && start < end && end <= 1.0) {
            return Err(Error::InvalidRange { start, end });
        }
        let part = &self.preimage_polynomial().between(start, end) * (end - start).sqrt();
        Self::new(self.point(start), part.coefficients())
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
        let preimage = self.preimage.iter().rev().map(|&c| c * P::REVERSAL).collect();
        Self { start: self.end(), preimage }
    }

    /// The mirror image with y negated.
    pub fn mirrored(&self) -> Self {
        let sign = |axis: usize| if axis == 1 { -1.0 } else { 1.0 };
        Self {
            start: P::Vector::from_components(|axis| sign(axis) * self.start.component(axis)),
            preimage: self.preimage.iter().map(|c| c.mirrored()).collect(),
        }
    }

    /// The curve scaled, rotated and moved.
    ///
    /// # Errors
    ///
    /// If the result is beyond the range of `f64`.
    pub fn transformed(&self, similarity: Similarity<P>) -> Result<Self, Error> {
        let preimage = self.preimage_polynomial().map(|c| similarity.transform_preimage(c));
        Self::new(similarity.transform_point(self.start), preimage.coefficients())
    }

    /// The same curve with the least odd degree that is at least `degree` and at least its own.
    ///
    /// # Errors
    ///
    /// If `degree` exceeds [`MAX_DEGREE`](crate::MAX_DEGREE).
    pub fn elevated(&self, degree: usize) -> Result<Self, Error> {
        check_degree(degree)?;
        Ok(Self::new_unchecked(
            self.start,
            self.preimage_polynomial().elevated(degree / 2).coefficients(),
        ))
    }

    /// The curve in space; a planar one lies in z = 0.
    pub fn to_spatial(&self) -> SpatialCurve {
        let preimage = self.preimage.iter().map(|c| c.to_spatial()).collect();
        SpatialCurve { start: self.start.to_spatial(), preimage }
    }
}
