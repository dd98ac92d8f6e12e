//! Frames whose axes are rational functions of the parameter.

use ph_bezier::{Coefficient, Preimage};

use crate::{Error, Frame, PhCurve, SpatialCurve};

/// A pre-image this far below its largest coefficient is zero to rounding.
const CUSP: f64 = 1e-12;

/// The frame of a quaternion polynomial `A`, with axes `A i A*`, `A j A*` and `A k A*` over `|A|²`.
#[derive(Clone, Debug, PartialEq)]
pub struct RationalFrame {
    curve: SpatialCurve,
}

impl RationalFrame {
    /// The Euler-Rodrigues frame, which is that of the curve's own pre-image (Farouki 2002, eqs.
    /// 10 to 12). On a planar curve its binormal is +Z.
    ///
    /// # Errors
    ///
    /// If the curve has a cusp.
    pub fn euler_rodrigues<P: Preimage>(curve: &PhCurve<P>) -> Result<Self, Error> {
        let curve = curve.to_spatial();
        check_regular(&curve)?;
        Ok(Self { curve })
    }

    /// The frame at parameter `t`, which is clamped to `[0, 1]`.
    pub fn frame(&self, t: f64) -> Frame {
        Frame::from_unit(self.curve.view().unit_value(ph_bezier::internal::clamp_parameter(t)))
    }
}

/// Looks for a zero of the pre-image among the zeros of its components.
pub(crate) fn check_regular(curve: &SpatialCurve) -> Result<(), Error> {
    let preimage = curve.preimage_polynomial();
    let tiny = CUSP * preimage.max_magnitude();
    let zeros = (0..4).flat_map(|axis| preimage.map(|c| c.component(axis)).roots().to_vec());
    let cusps = zeros.chain([0.0, 1.0]).filter(|&t| preimage.evaluate(t).magnitude() <= tiny);
    cusps.min_by(f64::total_cmp).map_or(Ok(()), |t| Err(Error::Cusp { t }))
}
