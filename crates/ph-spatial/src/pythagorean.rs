//! Curves whose distance from the origin is a polynomial (Giannelli 2010, chapter 7).

use ph_bezier::{Bernstein, Bezier, Coefficient, DVec3, Quaternion, SpatialCurve};
use ph_numerics::{check_finite, check_nonzero};

use crate::position::{Position, phase, root, star_quotient};
use crate::{Error, Minimum, PhaseAxis, Shape, SpatialHermite};

/// A Pythagorean curve, or P curve: `r = A i A*` for a quaternion polynomial `A`, so that its
/// distance from the origin is the polynomial `|A|²`.
///
/// A camera on such a path has a rational frame that looks at the origin. For another target,
/// subtract it from the points first. The parameter is clamped to `[0, 1]`.
///
/// ```
/// use ph_spatial::{DVec3, PCurve};
///
/// let orbit = PCurve::quartic([2.0, 0.0, 0.0], [0.0, 2.0, 1.0], [-2.0, 0.0, 0.0])?;
/// assert!(orbit.point(0.5).distance(DVec3::new(0.0, 2.0, 1.0)) < 1e-14);
/// assert!(orbit.least_polar_distance().value > 1.5);
/// # Ok::<(), ph_spatial::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct PCurve {
    anti_hodograph: SpatialCurve,
}

/// The two free angles of a quartic [`PCurve`], zero by default.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct QuarticOptions {
    middle_angle: f64,
    end_angle: f64,
    axis: PhaseAxis,
}

impl QuarticOptions {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the angles of the pre-image at the middle and at the end, in radians. At the start it
    /// is zero.
    pub fn angles(self, middle: f64, end: f64) -> Self {
        Self { middle_angle: middle, end_angle: end, ..self }
    }

    /// Sets the axis of the angles. The data's own is the direction of the middle point.
    pub fn axis(self, axis: PhaseAxis) -> Self {
        Self { axis, ..self }
    }
}

/// The three free parameters of a sextic [`PCurve`], zero by default.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct SexticOptions {
    angle: f64,
    twists: [f64; 2],
    axis: PhaseAxis,
}

impl SexticOptions {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the angle Δφ of the pre-image at the end, in radians. At the start it is zero.
    pub fn angle(self, angle: f64) -> Self {
        Self { angle, ..self }
    }

    /// Sets the μ at each end, a length. At zero, the Euler-Rodrigues frame does not twist there.
    pub fn twists(self, start: f64, end: f64) -> Self {
        Self { twists: [start, end], ..self }
    }

    /// Sets the axis of the angle. The data's own bisects the directions of the end points; if
    /// those are opposite, it is the start derivative less the end derivative.
    pub fn axis(self, axis: PhaseAxis) -> Self {
        Self { axis, ..self }
    }
}

impl PCurve {
    /// The curve whose pre-image has these Bernstein coefficients.
    ///
    /// # Errors
    ///
    /// If a value is not finite, there are none or too many, or all are zero.
    pub fn new(preimage: impl AsRef<[Quaternion]>) -> Result<Self, Error> {
        Ok(Self { anti_hodograph: SpatialCurve::new(DVec3::ZERO, preimage)? })
    }

    /// The quartic through three points, at `t` = 0, ½ and 1. It lies in their plane if the origin
    /// does.
    ///
    /// # Errors
    ///
    /// If a point is not finite, or an end is the origin.
    pub fn quartic(
        start: impl Into<DVec3>,
        middle: impl Into<DVec3>,
        end: impl Into<DVec3>,
    ) -> Result<Self, Error> {
        Self::quartic_with(start, middle, end, QuarticOptions::default())
    }

    /// The quartic through three points with these options (Giannelli 2010, section 7.3).
    ///
    /// # Errors
    ///
    /// If a value is not finite, an end is the origin, or a fixed axis is zero.
    pub fn quartic_with(
        start: impl Into<DVec3>,
        middle: impl Into<DVec3>,
        end: impl Into<DVec3>,
        options: QuarticOptions,
    ) -> Result<Self, Error> {
        let (start, end) =
            (check_nonzero("start point", start.into())?, check_nonzero("end point", end.into())?);
        let middle = check_finite("middle point", middle.into())?;
        let candidates = [middle, start].into_iter().filter_map(Coefficient::unit);
        let position = Position::from_data(candidates, &[start, middle, end]).axis(options.axis)?;
        let first = root(position.local(start));
        let half_way = root(position.local(middle)) * phase("middle angle", options.middle_angle)?;
        let last = root(position.local(end)) * phase("end angle", options.end_angle)?;
        Self::new(position.world([first, half_way * 2.0 - (first + last) * 0.5, last]))
    }

    /// The sextic that meets Hermite data. It lies in their plane if the origin does.
    ///
    /// # Errors
    ///
    /// If an end is the origin, or the curve is beyond the range of `f64`.
    pub fn sextic(data: &SpatialHermite) -> Result<Self, Error> {
        Self::sextic_with(data, SexticOptions::default())
    }

    /// The sextic that meets Hermite data with these options (Giannelli 2010, section 7.2).
    ///
    /// # Errors
    ///
    /// If an end is the origin, an option is not finite, a fixed axis is zero, or the curve is
    /// beyond the range of `f64`.
    pub fn sextic_with(data: &SpatialHermite, options: SexticOptions) -> Result<Self, Error> {
        let (start, end) =
            (check_nonzero("start point", data.start())?, check_nonzero("end point", data.end())?);
        let (leaving, arriving) = (data.start_derivative(), data.end_derivative());
        let unit = |vector: DVec3| vector.unit().unwrap_or_default();
        let larger = leaving.abs().max(arriving.abs()).max_element();
        let candidates =
            [unit(start) + unit(end), leaving / larger - arriving / larger, unit(start)];
        let position =
            Position::from_data(candidates, &[start, end, leaving, arriving]).axis(options.axis)?;
        let first = root(position.local(start));
        let last = root(position.local(end)) * phase("angle", options.angle)?;
        let inner = |outer: Quaternion, derivative: DVec3, twist: f64| {
            outer + star_quotient(position.local(derivative) / 6.0, outer, twist / position.size)
        };
        let second = inner(first, leaving, check_finite("start twist", options.twists[0])?);
        let third = inner(last, -arriving, check_finite("end twist", options.twists[1])?);
        Self::new(position.world([first, second, third, last]))
    }

    /// The PH curve from the origin whose derivative is this curve. Its adapted frames are this
    /// curve's directed frames.
    pub fn anti_hodograph(&self) -> &SpatialCurve {
        &self.anti_hodograph
    }

    /// The degree of the curve, which is even.
    pub fn degree(&self) -> usize {
        self.anti_hodograph.degree() - 1
    }

    /// The Bernstein coefficients of the pre-image.
    pub fn preimage(&self) -> &[Quaternion] {
        self.anti_hodograph.preimage()
    }

    /// The point at `t = 0`.
    pub fn start(&self) -> DVec3 {
        self.point(0.0)
    }

    /// The point at `t = 1`.
    pub fn end(&self) -> DVec3 {
        self.point(1.0)
    }

    /// The point at parameter `t`.
    pub fn point(&self, t: f64) -> DVec3 {
        self.anti_hodograph.derivative(t)
    }

    /// The first derivative at parameter `t`.
    pub fn derivative(&self, t: f64) -> DVec3 {
        self.nth_derivative(1, t)
    }

    /// The derivative of any order at parameter `t`; order 0 is the point.
    pub fn nth_derivative(&self, order: usize, t: f64) -> DVec3 {
        self.anti_hodograph.nth_derivative(order.saturating_add(1), t)
    }

    /// The distance from the origin at parameter `t`.
    pub fn polar_distance(&self, t: f64) -> f64 {
        self.anti_hodograph.speed(t)
    }

    /// The distance from the origin as a polynomial.
    pub fn polar_distance_polynomial(&self) -> Bernstein<f64> {
        self.anti_hodograph.speed_polynomial()
    }

    /// Where the curve comes nearest to the origin. Interpolation does nothing to keep it away.
    pub fn least_polar_distance(&self) -> Minimum {
        Shape::new(&self.anti_hodograph).least_speed()
    }

    /// The same curve in Bézier form.
    pub fn to_bezier(&self) -> Bezier<DVec3> {
        Bezier::from_polynomial_unchecked(self.anti_hodograph.hodograph())
    }

    /// The Bézier control points.
    pub fn control_points(&self) -> Vec<DVec3> {
        self.anti_hodograph.hodograph().coefficients().to_vec()
    }
}

/// The hodograph of a PH curve, which is a P curve.
impl From<&SpatialCurve> for PCurve {
    fn from(curve: &SpatialCurve) -> Self {
        Self { anti_hodograph: SpatialCurve::new_unchecked(DVec3::ZERO, curve.preimage()) }
    }
}
