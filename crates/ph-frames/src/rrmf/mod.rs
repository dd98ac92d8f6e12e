//! Curves whose rotation-minimizing frame is rational.

pub mod hermite;
pub mod turning;

use ph_bezier::internal::check_polynomial;
use ph_bezier::{Coefficient, Preimage};
use ph_numerics::{check_finite, least_squares};

use crate::{Bernstein, Complex64, DVec3, Error, PhCurve, Quaternion, RationalFrame, SpatialCurve};
use turning::{FullDegree, Untwisted, untwist};

/// A PH curve together with its rational rotation-minimizing frame: an RRMF curve (Farouki,
/// Giannelli, Manni and Sestini 2009).
///
/// Lines and planar curves are RRMF curves. In space the least degree is five, and few quintics
/// qualify. [`RrmfHermite`](crate::RrmfHermite) and [`between_poses`](Self::between_poses) build
/// them from end data.
///
/// ```
/// use ph_frames::{DVec3, MovingFrame, Quaternion, RrmfCurve};
///
/// let last = Quaternion::from_wxyz(1.0, 0.5, 1.0, 0.0);
/// let rrmf = RrmfCurve::quintic(DVec3::ZERO, Quaternion::ONE, last, 0.3)?;
/// assert!(rrmf.rational_frame().state(0.4).twist_rate().abs() < 1e-14);
/// assert!(RrmfCurve::recognize(rrmf.curve())?.is_some());
/// # Ok::<(), ph_frames::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct RrmfCurve {
    curve: SpatialCurve,
    untwisted: Untwisted,
}

impl RrmfCurve {
    /// The curve with its rational frame, if it has one. It may have any degree.
    ///
    /// A frame is accepted if it twists by less than 1e-9 radians in all.
    ///
    /// # Errors
    ///
    /// If the curve has a cusp.
    pub fn recognize<P: Preimage>(curve: &PhCurve<P>) -> Result<Option<Self>, Error> {
        let found = untwist(&RationalFrame::euler_rodrigues(curve)?);
        Ok(found.map(|untwisted| Self { curve: curve.to_spatial(), untwisted }))
    }

    /// The curve with the frame that this [turning polynomial](Self::turning_polynomial) gives, if
    /// that is rotation-minimizing (eq. 8 of the paper).
    ///
    /// # Errors
    ///
    /// If the curve has a cusp, or `w` is not finite.
    pub fn with_turning_polynomial<P: Preimage>(
        curve: &PhCurve<P>,
        w: &Bernstein<Complex64>,
    ) -> Result<Option<Self>, Error> {
        check_polynomial("turning polynomial", w)?;
        let found = Untwisted::confirm(&RationalFrame::euler_rodrigues(curve)?, w);
        Ok(found.map(|untwisted| Self { curve: curve.to_spatial(), untwisted }))
    }

    /// The quintic from `start` whose pre-image has these end coefficients (section 5 of the paper).
    ///
    /// `angle` is the paper's θ₀, in radians, which changes the shape. If the end tangents are the
    /// same, the curve is a line or the special case of the paper's remark 6.
    ///
    /// # Errors
    ///
    /// If a value is not finite, or the curve has a cusp, as when a coefficient is zero.
    pub fn quintic(
        start: impl Into<DVec3>,
        first: impl Into<Quaternion>,
        last: impl Into<Quaternion>,
        angle: f64,
    ) -> Result<Self, Error> {
        let first = check_finite("first coefficient", first.into())?;
        let last = check_finite("last coefficient", last.into())?;
        // This solves eqs. 24 to 30 without their division by a determinant.
        let middle = Quaternion::root(first.star(last)).aligned_with(first)
            * Quaternion::from_phase(check_finite("angle", angle)?);
        Self::of_full_degree(SpatialCurve::new(start.into(), [first, middle, last])?)
    }

    /// An RRMF curve of degree 7 near `curve`, with its start point and its end derivatives, if the
    /// iteration finds one (section 6 of the paper). The end point moves.
    ///
    /// # Errors
    ///
    /// If the curve has a cusp, or a degree above 7.
    pub fn septic_near<P: Preimage>(curve: &PhCurve<P>) -> Result<Option<Self>, Error> {
        if curve.degree() > 7 {
            return Err(Error::DegreeTooHigh { degree: curve.degree(), limit: 7 });
        }
        RationalFrame::euler_rodrigues(curve)?;
        let curve = curve.to_spatial().elevated(7)?;
        let given = curve.preimage();
        let moved = |x: [f64; 8]| {
            let shift = |from: usize| given[0] * Quaternion::from_components(|k| x[from + k]);
            [given[0], given[1] + shift(0), given[2] + shift(4), given[3]]
        };
        let residuals = |x: [f64; 8]| -> [f64; 6] {
            let rest = FullDegree::new(&moved(x)).residuals;
            std::array::from_fn(|k| rest.coefficients()[k / 2].component(k % 2))
        };
        Ok((0..8).find_map(|attempt| {
            let guess = std::array::from_fn(|k| 0.2 * f64::from(attempt) * (k as f64 + 1.0).sin());
            let preimage = moved(least_squares(residuals, guess, 200).at);
            let found = SpatialCurve::new(curve.start(), preimage).ok()?;
            let w = FullDegree::new(&preimage).w;
            Self::with_turning_polynomial(&found, &w).ok()?
        }))
    }

    /// How far `curve` is from having a turning polynomial of the full degree of its pre-image, as
    /// a share of its size.
    ///
    /// It is zero on a cubic that passes eq. 10 of the paper, on a quintic with `A₁ i A₁* =
    /// vect(A₂ i A₀*)` (Giannelli 2010, eq. 6.6.1), and on a curve of degree 7 that meets the
    /// constraints of section 6. That is enough for a rational frame but not necessary for one;
    /// [`recognize`](Self::recognize) is the whole test.
    pub fn full_degree_defect<P: Preimage>(curve: &PhCurve<P>) -> f64 {
        let preimage = curve.preimage_polynomial().map(P::to_spatial).normalized();
        match *preimage.coefficients() {
            [first, middle, last] => middle.square().distance(first.star(last)),
            ref all => {
                let residuals = FullDegree::new(all).residuals;
                let sum: f64 = residuals.coefficients().iter().map(|c| c.magnitude()).sum();
                (sum * all[0].dot(all[0])).min(f64::MAX)
            }
        }
    }

    /// For a curve built to have no defect.
    fn of_full_degree(curve: SpatialCurve) -> Result<Self, Error> {
        let erf = RationalFrame::euler_rodrigues(&curve)?;
        let w = FullDegree::new(erf.polynomial().coefficients()).w;
        let frame = erf.turned_by(&w.map(|c| c.conj()))?;
        Ok(Self { curve, untwisted: Untwisted { w, frame } })
    }

    /// The curve.
    pub fn curve(&self) -> &SpatialCurve {
        &self.curve
    }

    /// The rotation-minimizing frame that starts on the Euler-Rodrigues frame. For another start,
    /// see [`RationalFrame::with_start_normal`].
    pub fn rational_frame(&self) -> &RationalFrame {
        &self.untwisted.frame
    }

    /// The complex polynomial `w`, with `w(0) = 1`, for which the frame is that of `A w̄`. It turns
    /// the Euler-Rodrigues frame by `−2 arg w`.
    pub fn turning_polynomial(&self) -> &Bernstein<Complex64> {
        &self.untwisted.w
    }
}
