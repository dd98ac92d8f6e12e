//! Frames whose axes are rational functions of the parameter.

use ph_bezier::internal::{CurveView, check_polynomial};
use ph_bezier::{Coefficient, MAX_DEGREE, Preimage};
use ph_numerics::clamp_parameter;

use crate::erf::{erf_state, sign_changes, turned_erf, twist_polynomial};
use crate::frame::angular_velocity_method;
use crate::{
    Bernstein, Complex64, DVec3, Error, Frame, FrameState, MovingFrame, PhCurve, Quaternion,
    RationalBezier,
};

/// A pre-image this far below its largest coefficient is zero to rounding.
const CUSP: f64 = 1e-12;

/// The frame of a quaternion polynomial `B`, with axes `B i B*`, `B j B*` and `B k B*` over `|B|²`.
///
/// Every rational frame has this form. On a curve with pre-image `A` it is `B = A w` for a complex
/// polynomial `w`.
///
/// ```
/// use ph_frames::{DVec3, Quaternion, RationalFrame, SpatialCurve};
///
/// let curve = SpatialCurve::new(DVec3::ZERO, [Quaternion::ONE, Quaternion::J, Quaternion::K])?;
/// let erf = RationalFrame::euler_rodrigues(&curve)?;
/// assert!(erf.normal_curve().point(0.3).distance(erf.frame(0.3).normal()) < 1e-14);
/// # Ok::<(), ph_frames::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct RationalFrame {
    polynomial: Bernstein<Quaternion>,
}

impl RationalFrame {
    /// The frame of any quaternion polynomial. Its size does not matter.
    ///
    /// # Errors
    ///
    /// If a coefficient is not finite, the degree exceeds 127, or the polynomial vanishes in
    /// `[0, 1]`, which is reported as a cusp.
    pub fn new(polynomial: &Bernstein<Quaternion>) -> Result<Self, Error> {
        if polynomial.degree() > MAX_DEGREE {
            return Err(Error::DegreeTooHigh { degree: polynomial.degree(), limit: MAX_DEGREE });
        }
        check_polynomial("polynomial", polynomial)?;
        let frame = Self::from_regular(polynomial);
        check_regular(frame.polynomial.coefficients())?;
        Ok(frame)
    }

    /// For a finite polynomial known not to vanish.
    pub(crate) fn from_regular(polynomial: &Bernstein<Quaternion>) -> Self {
        Self { polynomial: polynomial.normalized() }
    }

    /// The Euler-Rodrigues frame, which is that of the curve's own pre-image (Farouki 2002, eqs.
    /// 10 to 12). On a planar curve its binormal is +Z.
    ///
    /// # Errors
    ///
    /// If the curve has a cusp.
    pub fn euler_rodrigues<P: Preimage>(curve: &PhCurve<P>) -> Result<Self, Error> {
        Self::new(&curve.preimage_polynomial().map(P::to_spatial))
    }

    /// The frame turned about its tangent by twice the argument of `w(t)`, from the normal towards
    /// the binormal (Farouki and Moon 2018, eq. 28).
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new), of the product with `w`.
    pub fn turned_by(&self, w: &Bernstein<Complex64>) -> Result<Self, Error> {
        check_polynomial("turning polynomial", w)?;
        Self::new(&(&self.polynomial * &w.normalized().map(Quaternion::from)))
    }

    /// The frame turned by a constant angle, so that its first normal is nearest to `normal`.
    ///
    /// # Errors
    ///
    /// If `normal` is zero, not finite, or along the first tangent.
    pub fn with_start_normal(&self, normal: impl Into<DVec3>) -> Result<Self, Error> {
        let start = self.frame(0.0);
        let angle = start.twist_to(start.with_named_normal("start normal", normal.into())?);
        let phase = Quaternion::from_phase(0.5 * angle);
        Ok(Self { polynomial: self.polynomial.map(|c| c * phase) })
    }

    /// The polynomial `B`, scaled so that its largest coefficient has norm one.
    pub fn polynomial(&self) -> &Bernstein<Quaternion> {
        &self.polynomial
    }

    /// The frame at parameter `t`, which is clamped to `[0, 1]`.
    pub fn frame(&self, t: f64) -> Frame {
        turned_erf(self.view(), clamp_parameter(t), 0.0)
    }

    angular_velocity_method!();

    /// The tangent as a rational curve on the unit sphere, of twice the degree of `B`.
    pub fn tangent_curve(&self) -> RationalBezier<DVec3> {
        self.axis_curve(Quaternion::I)
    }

    /// The normal as a rational curve, with the denominator of the tangent.
    pub fn normal_curve(&self) -> RationalBezier<DVec3> {
        self.axis_curve(Quaternion::J)
    }

    /// The binormal as a rational curve, with the denominator of the tangent.
    pub fn binormal_curve(&self) -> RationalBezier<DVec3> {
        self.axis_curve(Quaternion::K)
    }

    /// The parameters at which the twist about the tangent changes its sense, in increasing order
    /// (Farouki and Moon 2018, eqs. 17 and 31). With none, the frame is monotone.
    pub fn inflections(&self) -> Vec<f64> {
        sign_changes(&twist_polynomial(&self.polynomial))
    }

    pub(crate) fn view(&self) -> CurveView<'_, Quaternion> {
        CurveView { start: DVec3::ZERO, preimage: self.polynomial.coefficients() }
    }

    fn axis_curve(&self, axis: Quaternion) -> RationalBezier<DVec3> {
        let b = &self.polynomial;
        RationalBezier::from_homogeneous_unchecked(
            b.product(b, |left, right| (left * axis * right.conjugate()).vector()),
            b.product(b, Quaternion::dot),
        )
    }
}

impl MovingFrame for RationalFrame {
    fn state(&self, t: f64) -> FrameState {
        erf_state(self.view(), clamp_parameter(t))
    }
}

/// Looks for a zero of the pre-image among the zeros of its components.
pub(crate) fn check_regular(coefficients: &[Quaternion]) -> Result<(), Error> {
    let preimage = Bernstein::new(coefficients.iter().copied());
    let tiny = CUSP * preimage.max_magnitude();
    // Most pre-images lie well to one side of a plane through zero.
    let middle = preimage.evaluate(0.5).unit().unwrap_or_default();
    if coefficients.iter().all(|c| c.dot(middle) > tiny) {
        return Ok(());
    }
    let zeros = (0..4).flat_map(|axis| preimage.map(|c| c.component(axis)).roots());
    let cusps = zeros.chain([0.0, 1.0]).filter(|&t| preimage.evaluate(t).magnitude() <= tiny);
    cusps.min_by(f64::total_cmp).map_or(Ok(()), |t| Err(Error::Cusp { t }))
}
