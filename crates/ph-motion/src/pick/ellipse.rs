//! The tilted half ellipse of Choe et al. (2023).

use std::f64::consts::{FRAC_PI_2, PI, SQRT_2};
use std::ops::RangeInclusive;

use ph_bezier::Coefficient;
use ph_numerics::{check_between, check_finite, check_positive};

use super::by_radius::greatest_pace;
use crate::{DVec2, Error};

const MAX_NODES: usize = 1_000_000;

/// The upper half of an ellipse about the origin, from `(−l, −h)` to `(l, h)`, with vertical
/// tangents at both ends (Choe et al. 2023).
///
/// `l` is the `half_width`, and `h` the `half_rise`, which may have either sign. The arc is held as
/// two conjugate radii, `(l, h)` and `(0, k)`, which have no special cases. An `angle` is the
/// eccentric angle in radians, which falls by π along the arc. One that is not finite counts as the
/// start.
///
/// ```
/// use ph_motion::HalfEllipse;
///
/// let arc = HalfEllipse::with_height(0.15, 0.025, 0.02)?;
/// assert!((arc.top().y - 0.045).abs() < 1e-16);
/// assert!(arc.length_bounds().contains(&arc.length()));
/// # Ok::<(), ph_motion::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HalfEllipse {
    end: DVec2,
    k: f64,
}

/// The curve `xx x² + xy x y + yy y² = 1`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Conic {
    /// The coefficient of `x²`.
    pub xx: f64,
    /// The coefficient of `x y`.
    pub xy: f64,
    /// The coefficient of `y²`.
    pub yy: f64,
}

impl HalfEllipse {
    /// The arc whose top is `height` above its higher end.
    ///
    /// # Errors
    ///
    /// If a value is not finite, the half width or the height is not positive, or the arc is more
    /// than 1e12 times as long one way as the other.
    pub fn with_height(half_width: f64, half_rise: f64, height: f64) -> Result<Self, Error> {
        let k = check_positive("height", height)?.sqrt() * (height + 2.0 * half_rise.abs()).sqrt();
        Self::new(half_width, half_rise, k)
    }

    /// The arc with this radius of curvature at both ends.
    ///
    /// # Errors
    ///
    /// As for [`with_height`](Self::with_height).
    pub fn with_end_radius(half_width: f64, half_rise: f64, radius: f64) -> Result<Self, Error> {
        let k = check_positive("end radius", radius)?.sqrt() * half_width.sqrt();
        Self::new(half_width, half_rise, k)
    }

    /// The arc whose major axis is `tilt` radians above +X (eqs. 1 to 25).
    ///
    /// # Errors
    ///
    /// As for [`with_height`](Self::with_height), or if the tilt is not strictly between that of the
    /// chord and the vertical. With level ends no tilt fixes an arc.
    pub fn with_tilt(half_width: f64, half_rise: f64, tilt: f64) -> Result<Self, Error> {
        let slope =
            check_finite("half rise", half_rise)? / check_positive("half width", half_width)?;
        let steepest = if slope == 0.0 { 0.0 } else { FRAC_PI_2.copysign(slope) };
        let (low, high) = (slope.atan().min(steepest), slope.atan().max(steepest));
        check_between("tilt", tilt, low, high)?;
        let squared = (1.0 + slope * tilt.tan()) * (1.0 - slope / tilt.tan());
        Self::new(half_width, half_rise, half_width * squared.sqrt())
    }

    /// The paper's choice: the tilt of the chord, taken on to the next whole degree (eq. 29). It is
    /// no optimum, and the height that it gives jumps about with the data.
    ///
    /// # Errors
    ///
    /// As for [`with_tilt`](Self::with_tilt): for level ends, or a chord of 89° or more.
    pub fn with_next_whole_degree(half_width: f64, half_rise: f64) -> Result<Self, Error> {
        let degrees = (half_rise.abs().atan2(half_width).to_degrees() + 1e-9).floor() + 1.0;
        Self::with_tilt(half_width, half_rise, degrees.to_radians().copysign(half_rise))
    }

    fn new(half_width: f64, half_rise: f64, k: f64) -> Result<Self, Error> {
        let (l, h) =
            (check_positive("half width", half_width)?, check_finite("half rise", half_rise)?);
        let arc = Self { end: DVec2::new(l, h), k };
        let (major, minor) = (arc.semi_major(), arc.semi_minor());
        if minor >= 1e-12 * major && minor > 1e-153 && major < 1e153 {
            Ok(arc)
        } else {
            Err(Error::OutOfProportion { name: "height" })
        }
    }

    /// Half the major axis.
    pub fn semi_major(&self) -> f64 {
        let DVec2 { x: l, y: h } = self.end;
        f64::midpoint((l + self.k).hypot(h), (l - self.k).hypot(h))
    }

    /// Half the minor axis.
    pub fn semi_minor(&self) -> f64 {
        self.end.x * (self.k / self.semi_major())
    }

    /// The angle in radians from +X to the major axis.
    pub fn tilt(&self) -> f64 {
        let DVec2 { x: l, y: h } = self.end;
        0.5 * (2.0 * l * h).atan2(l * l - h * h - self.k * self.k)
    }

    /// The equation of the whole ellipse.
    pub fn conic(&self) -> Conic {
        let (slope, yy) = (self.end.y / self.end.x, self.k.powi(-2));
        Conic { xx: self.end.x.powi(-2) + slope * slope * yy, xy: -2.0 * slope * yy, yy }
    }

    /// The highest point (eqs. 33 to 38).
    pub fn top(&self) -> DVec2 {
        let y = self.end.y.hypot(self.k);
        DVec2::new(self.end.x * (self.end.y / y), y)
    }

    /// The exact length, by the arithmetic-geometric mean.
    pub fn length(&self) -> f64 {
        let (mut a, mut b) = (1.0, self.semi_minor() / self.semi_major());
        let (mut sum, mut weight) = (0.5 * (1.0 + b * b), 0.25);
        for _ in 0..12 {
            sum -= weight * (a - b) * (a - b);
            (a, b, weight) = (0.5 * (a + b), (a * b).sqrt(), 2.0 * weight);
        }
        PI * self.semi_major() * sum / a
    }

    /// The bounds on the length in eq. 26. The paper takes their mean, which is up to 5.2% short.
    pub fn length_bounds(&self) -> RangeInclusive<f64> {
        let (a, b) = (self.semi_major(), self.semi_minor());
        // On a circle the two are equal, and rounding must not leave the length outside them.
        let rounding = 8.0 * f64::EPSILON;
        FRAC_PI_2 * (a + b) * (1.0 - rounding)..=PI / SQRT_2 * a.hypot(b) * (1.0 + rounding)
    }

    /// The angle of the start, `(−l, −h)`.
    pub fn start_angle(&self) -> f64 {
        self.end_angle() + PI
    }

    /// The angle of the end, `(l, h)` (eq. 41).
    pub fn end_angle(&self) -> f64 {
        let local = DVec2::from_angle(-self.tilt()).rotate(self.end);
        (local.y / self.semi_minor()).atan2(local.x / self.semi_major())
    }

    /// The point at `angle`.
    pub fn point(&self, angle: f64) -> DVec2 {
        self.swept(self.sweep_to(angle))[0]
    }

    /// The derivative with respect to `angle`. The second derivative is minus the point.
    pub fn derivative(&self, angle: f64) -> DVec2 {
        -self.swept(self.sweep_to(angle))[1]
    }

    /// The radius of curvature at `angle` (eq. 53).
    pub fn radius_of_curvature(&self, angle: f64) -> f64 {
        self.radius_at_speed(self.derivative(angle).magnitude())
    }

    /// The paper's angles at equal steps of time, each less than the last by `coefficient` times
    /// the radius of curvature. The last is the end angle. The coefficient is one over a length.
    ///
    /// # Errors
    ///
    /// If the coefficient is not positive, or gives more than a million nodes.
    pub fn nodes(&self, coefficient: f64) -> Result<Vec<f64>, Error> {
        let (step, end) = (check_positive("coefficient", coefficient)?, self.end_angle());
        let next = |&angle: &f64| {
            (angle > end).then(|| (angle - step * self.radius_of_curvature(angle)).max(end))
        };
        let nodes: Vec<f64> =
            std::iter::successors(Some(self.start_angle()), next).take(MAX_NODES).collect();
        if nodes.last() == Some(&end) {
            Ok(nodes)
        } else {
            Err(Error::OutOfProportion { name: "coefficient" })
        }
    }

    /// The coefficient for [`nodes`](Self::nodes) that are `period` apart in time, at which the
    /// length of the acceleration just reaches `max_acceleration`.
    ///
    /// The paper asks for it but gives no method. It is exact for the law that the nodes tend to as
    /// the period falls, which [`PickAndPlace::by_radius`](crate::PickAndPlace::by_radius) follows.
    ///
    /// # Errors
    ///
    /// If an argument is not positive and finite, or the coefficient is beyond the range of `f64`.
    pub fn node_coefficient(&self, max_acceleration: f64, period: f64) -> Result<f64, Error> {
        let limit = check_positive("acceleration limit", max_acceleration)?;
        let (period, size) = (check_positive("period", period)?, self.semi_major());
        let pace = greatest_pace(&Self { end: self.end / size, k: self.k / size });
        let coefficient = pace * (period * (limit.sqrt() / size.sqrt())) / size;
        if coefficient.is_normal() {
            Ok(coefficient)
        } else {
            Err(Error::OutOfProportion { name: "period" })
        }
    }

    fn sweep_to(&self, angle: f64) -> f64 {
        if angle.is_finite() { self.start_angle() - angle } else { 0.0 }
    }

    /// The point and its derivative, once the angle has fallen by `sweep` from the start.
    pub(super) fn swept(&self, sweep: f64) -> [DVec2; 2] {
        let ((sin, cos), up) = (sweep.sin_cos(), DVec2::Y * self.k);
        [up * sin - self.end * cos, up * cos + self.end * sin]
    }

    /// The radius of curvature where the derivative has this length.
    pub(super) fn radius_at_speed(&self, speed: f64) -> f64 {
        speed / self.end.x * (speed / self.k) * speed
    }
}
