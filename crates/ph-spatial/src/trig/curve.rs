//! The trigonometric PH curve and its queries.

use ph_bezier::internal::{bernstein, binomial};
use ph_bezier::{Bounds, CurvaturePeak, DVec3, Preimage, Quaternion, SpatialCurve};
use ph_numerics::{check_finite, clamp_parameter, minimize_scalar, root_in_bracket};

use super::basis::combine;
use crate::shape::integrate_energy;
use crate::{Error, Measure, Shape, TrigBasis, TrigBezier};

/// An algebraic-trigonometric PH curve, whose pre-image is a combination of `1`, `sin αt` and
/// `cos αt` (Romani and Montagner 2019).
///
/// It can be a circular arc or a circular helix exactly, which no polynomial curve can. The shape
/// parameter α lies in `[0, π)`, and at 0 the curve is the PH quintic with the same coefficients.
///
/// Its methods are those of [`SpatialCurve`], and `t` is likewise clamped to `[0, 1]`. The paper's
/// parameter is `α t`, so its derivatives are these over α, and its pre-image this one over `√α`.
///
/// ```
/// use ph_spatial::{Quaternion, TrigCurve};
///
/// // The pre-image cos t + k sin t turns the tangent at a steady rate: an arc of radius ½.
/// let turned = |angle: f64| Quaternion::from_wxyz(angle.cos(), 0.0, 0.0, angle.sin());
/// let arc = TrigCurve::new([0.0; 3], [turned(0.0), turned(0.5) / 0.5_f64.cos(), turned(1.0)], 1.0)?;
/// assert!((arc.curvature(0.3) - 2.0).abs() < 1e-14 && (arc.length() - 1.0).abs() < 1e-14);
/// # Ok::<(), ph_spatial::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct TrigCurve {
    pub(super) preimage: [Quaternion; 3],
    pub(super) basis: TrigBasis,
    /// The quintic from the same start whose pre-image at `b / (a + b)` is this one's over
    /// `(a + b)²`. It has the same tangents, so it answers for how the curve turns.
    pub(super) companion: SpatialCurve,
}

impl TrigCurve {
    /// The curve from `start` whose pre-image has these coefficients in the
    /// [quadratic basis](TrigBasis::quadratic).
    ///
    /// # Errors
    ///
    /// If a value is not finite, the length is zero or beyond the range of `f64`, or unless
    /// `0 <= shape < π`.
    pub fn new(
        start: impl Into<DVec3>,
        preimage: [Quaternion; 3],
        shape: f64,
    ) -> Result<Self, Error> {
        Self::in_basis(start.into(), preimage, TrigBasis::new(shape)?)
    }

    pub(super) fn in_basis(
        start: DVec3,
        preimage: [Quaternion; 3],
        basis: TrigBasis,
    ) -> Result<Self, Error> {
        let companion = SpatialCurve::new(start, basis.to_bernstein(preimage))?;
        let curve = Self { preimage, basis, companion };
        check_finite("length", curve.length())?;
        Ok(curve)
    }

    /// The bases, which hold the shape parameter.
    pub fn basis(&self) -> &TrigBasis {
        &self.basis
    }

    /// The coefficients of the pre-image in the quadratic basis.
    pub fn preimage(&self) -> &[Quaternion; 3] {
        &self.preimage
    }

    /// The coefficients of the first derivative in the quartic basis.
    pub fn hodograph(&self) -> [DVec3; 5] {
        self.basis.product(self.preimage, self.preimage, Preimage::star)
    }

    /// The coefficients of the speed in the quartic basis (eq. 14).
    pub fn speed_coefficients(&self) -> [f64; 5] {
        self.basis.product(self.preimage, self.preimage, Quaternion::dot)
    }

    /// The point at `t = 0`.
    pub fn start(&self) -> DVec3 {
        self.companion.start()
    }

    /// The point at `t = 1`.
    pub fn end(&self) -> DVec3 {
        self.start() + combine(self.hodograph(), self.basis.totals)
    }

    /// The point at parameter `t`.
    pub fn point(&self, t: f64) -> DVec3 {
        self.start() + combine(self.hodograph(), self.basis.quartic_integrals(t))
    }

    /// The point at distance `s` from the start.
    pub fn point_at(&self, s: f64) -> DVec3 {
        self.point(self.parameter_at(s))
    }

    /// The first derivative at parameter `t`.
    pub fn derivative(&self, t: f64) -> DVec3 {
        self.preimage_derivative(0, t).square()
    }

    /// The derivative of any order up to 100 at parameter `t`; order 0 is the point, and a higher
    /// order counts as 100.
    pub fn nth_derivative(&self, order: usize, t: f64) -> DVec3 {
        let Some(rest) = order.min(100).checked_sub(1) else { return self.point(t) };
        bernstein::without_overflow(&self.preimage, 2, |all| {
            let values = |order: usize| self.basis.quadratic_derivative(order, clamp_parameter(t));
            let factor = |order: usize| combine([all[0], all[1], all[2]], values(order));
            (0..=rest).map(|k| factor(k).star(factor(rest - k)) * binomial(rest, k)).sum()
        })
    }

    /// The length of the derivative at parameter `t`.
    pub fn speed(&self, t: f64) -> f64 {
        let value = self.preimage_derivative(0, t);
        value.dot(value)
    }

    /// The unit tangent at parameter `t`. Where the speed vanishes, it is the limit.
    pub fn tangent(&self, t: f64) -> DVec3 {
        self.companion.tangent(self.companion_parameter(t))
    }

    /// The curvature at parameter `t`. Where the speed vanishes in a bend, it is infinite.
    pub fn curvature(&self, t: f64) -> f64 {
        self.companion.curvature(self.companion_parameter(t)) / self.stretch(t)
    }

    /// The rate of change of the unit tangent with distance, at parameter `t`.
    pub fn curvature_vector(&self, t: f64) -> DVec3 {
        self.companion.curvature_vector(self.companion_parameter(t)) / self.stretch(t)
    }

    /// The torsion at parameter `t`, as [`Shape::torsion`] defines it.
    pub fn torsion(&self, t: f64) -> f64 {
        Shape::new(&self.companion).torsion(self.companion_parameter(t)) / self.stretch(t)
    }

    /// `√(κ² + τ²)` at parameter `t`.
    pub fn total_curvature(&self, t: f64) -> f64 {
        self.curvature(t).hypot(self.torsion(t))
    }

    /// The angular velocity of the Frenet frame per unit distance, at parameter `t`.
    pub fn darboux_vector(&self, t: f64) -> DVec3 {
        Shape::new(&self.companion).darboux_vector(self.companion_parameter(t)) / self.stretch(t)
    }

    /// The exact length (eq. 15).
    pub fn length(&self) -> f64 {
        combine(self.speed_coefficients(), self.basis.totals)
    }

    /// The exact length from the start to parameter `t`.
    pub fn length_to(&self, t: f64) -> f64 {
        combine(self.speed_coefficients(), self.basis.quartic_integrals(t))
    }

    /// The parameter at distance `s` from the start, to rounding.
    pub fn parameter_at(&self, s: f64) -> f64 {
        let length = self.length();
        let fraction = clamp_parameter(s / length);
        root_in_bracket(|t| self.length_to(t) / length - fraction, 0.0, 1.0).unwrap_or(fraction)
    }

    /// Fills `points` with points at equal distances along the curve, both ends included.
    pub fn fill_evenly(&self, points: &mut [DVec3]) {
        let (length, steps) = (self.length(), (points.len().max(2) - 1) as f64);
        for (index, point) in points.iter_mut().enumerate() {
            *point = self.point_at(length * (index as f64 / steps));
        }
    }

    /// `∫ κ² ds`, by quadrature to about 1e-10. It is huge or infinite for a curve with a cusp.
    pub fn bending_energy(&self) -> f64 {
        self.measure(Measure::BendingEnergy).unwrap_or(f64::INFINITY)
    }

    /// The greatest curvature, by a search that starts from each turn of a polynomial curve with the
    /// same tangents, so that it meets the narrow peaks too.
    pub fn peak_curvature(&self) -> CurvaturePeak {
        let turns = self.companion.curvature_turns().into_iter();
        let (mut peak, mut start) = (self.companion.peak_curvature(), 0.0);
        (peak.t, peak.curvature) = (start, self.curvature(start));
        for end in turns.filter_map(|u| self.own_parameter(u)).chain([1.0]) {
            let best = minimize_scalar(|t| -self.curvature(t), start, end.max(start), 32);
            if -best.value > peak.curvature {
                (peak.t, peak.curvature) = (best.at, -best.value);
            }
            start = end;
        }
        peak
    }

    /// The length or an energy.
    ///
    /// # Errors
    ///
    /// If the energy does not converge.
    pub fn measure(&self, measure: Measure) -> Result<f64, Error> {
        let (speed, length) = (|t: f64| self.speed(t), self.length());
        match measure {
            Measure::Length => Ok(length),
            Measure::BendingEnergy => integrate_energy(|t| self.curvature(t), speed, length),
            Measure::FrenetEnergy => integrate_energy(|t| self.total_curvature(t), speed, length),
        }
    }

    /// The control points in the mixed basis (eq. 10).
    pub fn control_points(&self) -> [DVec3; 6] {
        let (legs, totals) = (self.hodograph(), self.basis.totals);
        std::array::from_fn(|k| self.start() + (0..k).map(|j| legs[j] * totals[j]).sum::<DVec3>())
    }

    /// The same curve by its control points.
    pub fn to_bezier(&self) -> TrigBezier {
        TrigBezier { points: self.control_points(), basis: self.basis }
    }

    /// The least axis-aligned box that holds the curve.
    pub fn bounds(&self) -> Bounds<DVec3> {
        let legs = self.companion.hodograph();
        let turning = (0..3).flat_map(|axis| legs.map(|leg| leg[axis]).roots());
        let ends = Bounds::from_point(self.start()).including(self.end());
        turning
            .filter_map(|u| self.own_parameter(u))
            .fold(ends, |bounds, t| bounds.including(self.point(t)))
    }

    pub(super) fn preimage_derivative(&self, order: usize, t: f64) -> Quaternion {
        combine(self.preimage, self.basis.quadratic_derivative(order, clamp_parameter(t)))
    }

    fn companion_parameter(&self, t: f64) -> f64 {
        let [a, b] = self.basis.linear(clamp_parameter(t));
        b / (a + b)
    }

    /// The inverse of [`companion_parameter`](Self::companion_parameter).
    fn own_parameter(&self, u: f64) -> Option<f64> {
        root_in_bracket(|t| self.companion_parameter(t) - u, 0.0, 1.0)
    }

    /// The distance along this curve for each unit along the companion.
    fn stretch(&self, t: f64) -> f64 {
        let [a, b] = self.basis.linear(clamp_parameter(t));
        self.basis.sinc * (a + b).powi(6)
    }
}
