//! Double P curves, the hodographs of double PH curves (Giannelli 2010, section 7.4).

use ph_frames::RationalFrame;
use ph_spatial::PCurve;

use crate::{DphCurve, Error, RationalFrenet};

/// A curve for which `|r|` and `|r × r′|` are both polynomials.
///
/// Its directed Frenet frame is rational: +X points from the origin to the curve, and +Z is normal
/// to the plane that this line sweeps. Every construction of a [`DphCurve`] gives one, by [`From`].
///
/// ```
/// use ph_dph::{DoublePCurve, PCurve, Quaternion};
///
/// let orbit = PCurve::new([Quaternion::ONE, Quaternion::from_wxyz(1.0, 1.0, 0.0, 1.0)])?;
/// let frame = DoublePCurve::recognize(&orbit, 1e-10)?.directed_frame()?.frame(0.5);
/// let swept = orbit.point(0.5).cross(orbit.derivative(0.5)).normalize();
/// assert!(frame.binormal().distance(swept) < 1e-14);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct DoublePCurve {
    curve: PCurve,
    anti_hodograph: DphCurve,
}

impl DoublePCurve {
    /// Proves that a P curve of any degree is double.
    ///
    /// # Errors
    ///
    /// As for [`DphCurve::recognize`].
    pub fn recognize(curve: &PCurve, tolerance: f64) -> Result<Self, Error> {
        DphCurve::recognize(curve.anti_hodograph(), tolerance).map(Self::from)
    }

    /// The P curve itself.
    pub fn curve(&self) -> &PCurve {
        &self.curve
    }

    /// The curve whose derivative this is. It has the factors, and the rational functions for the
    /// polar curvature and torsion.
    pub fn anti_hodograph(&self) -> &DphCurve {
        &self.anti_hodograph
    }

    /// The polar curvature `|r × r′| / |r|³` at parameter `t`.
    pub fn polar_curvature(&self, t: f64) -> f64 {
        self.anti_hodograph.curvature(t)
    }

    /// The polar torsion `(r × r′) · r″ / |r × r′|²` at parameter `t`.
    pub fn polar_torsion(&self, t: f64) -> f64 {
        self.anti_hodograph.torsion(t)
    }

    /// The directed Frenet frame, which flips where the motion is radial and turns back.
    ///
    /// # Errors
    ///
    /// If the curve meets the origin, which is reported as a cusp.
    pub fn directed_frame(&self) -> Result<RationalFrenet, Error> {
        self.anti_hodograph.frenet_frame()
    }

    /// The directed Frenet frame without its flips.
    ///
    /// # Errors
    ///
    /// If the curve meets the origin, which is reported as a cusp.
    pub fn smooth_frame(&self) -> Result<RationalFrame, Error> {
        self.anti_hodograph.smooth_frame()
    }
}

/// Takes the hodograph.
impl From<DphCurve> for DoublePCurve {
    fn from(anti_hodograph: DphCurve) -> Self {
        Self { curve: anti_hodograph.curve().into(), anti_hodograph }
    }
}
