//! Distance and time along a half ellipse, as incomplete elliptic integrals.

use std::f64::consts::PI;

use super::HalfEllipse;
use crate::DVec2;

/// The two integrals from the start of a half ellipse. They cost the same however flat it is.
#[derive(Clone, Debug, PartialEq)]
pub struct Integrals {
    major: f64,
    minor: f64,
    /// The eccentric angle of the start, less the half turn in which both integrands repeat.
    start: f64,
    pub length: f64,
}

impl Integrals {
    pub fn new(ellipse: &HalfEllipse) -> Self {
        let (major, minor) = (ellipse.semi_major(), ellipse.semi_minor());
        Self { major, minor, start: ellipse.end_angle(), length: ellipse.length() }
    }

    /// The distance travelled once the angle has fallen by `sweep`.
    pub fn distance(&self, sweep: f64) -> f64 {
        self.over(sweep, |ray| arc(self.minor, self.major, ray))
    }

    /// The integral of the curvature over that angle, which is the time at unit pace. In the angle
    /// of the normal it is an arc of the same ellipse.
    pub fn time(&self, sweep: f64) -> f64 {
        let normal = |ray: DVec2| (ray * DVec2::new(self.minor / self.major, 1.0)).normalize();
        self.over(sweep, |ray| arc(self.major, self.minor, normal(ray))) / (self.major * self.minor)
    }

    /// `from_axis` gives an integral from the major axis to a direction within a right angle of it.
    fn over(&self, sweep: f64, from_axis: impl Fn(DVec2) -> f64) -> f64 {
        let up_to = |angle: f64| {
            let half_turns = (angle / PI).round();
            half_turns * self.length + from_axis(DVec2::from_angle(angle - half_turns * PI))
        };
        up_to(self.start) - up_to(self.start - sweep)
    }
}

/// The integral of `√(p² cos² φ + q² sin² φ)` from 0 to the angle of a unit `ray`, which is at most a
/// right angle. It is Legendre's E, from Carlson's symmetric integrals by their duplication theorem.
fn arc(p: f64, q: f64, ray: DVec2) -> f64 {
    let (cos, sin, ratio) = (ray.x, ray.y, q / p);
    let mut arguments = [cos * cos, cos * cos + (ratio * sin).powi(2), 1.0];
    let (mut sum, mut weight) = (0.0, 1.0);
    // A few rounds bring the arguments to one size. Each later one divides the error by 16.
    for _ in 0..20 {
        let [x, y, z] = arguments.map(f64::sqrt);
        let shift = x * y + y * z + z * x;
        sum += weight / (z * (arguments[2] + shift));
        (arguments, weight) = (arguments.map(|value| 0.25 * (value + shift)), 0.25 * weight);
    }
    let mean = arguments.iter().sum::<f64>() / 3.0;
    let (first_kind, second_kind) =
        (mean.sqrt().recip(), 3.0 * sum + weight / (mean * mean.sqrt()));
    p * sin * (first_kind - (1.0 - ratio * ratio) * sin * sin * second_kind / 3.0)
}

#[cfg(test)]
mod tests {
    use ph_numerics::integrate;

    use super::*;

    #[test]
    fn both_integrals_agree_with_quadrature() {
        for (rise, height) in [(0.0, 1.0), (0.0, 1e-3), (0.3, 0.2), (-2.0, 1e-3), (0.1, 90.0)] {
            let ellipse = HalfEllipse::with_height(1.0, rise, height).unwrap();
            let integrals = Integrals::new(&ellipse);
            let speed = |sweep: f64| ellipse.swept(sweep)[1].length();
            let curvature = |sweep: f64| ellipse.radius_at_speed(speed(sweep)).recip();
            for sweep in [0.01, 0.9, 0.5 * PI, 2.5, PI] {
                let distance = integrate(speed, 0.0, sweep, 0.0, 1e-13).value;
                let time = integrate(curvature, 0.0, sweep, 0.0, 1e-13).value;
                assert!((integrals.distance(sweep) - distance).abs() < 1e-13 * integrals.length);
                assert!((integrals.time(sweep) - time).abs() < 1e-12 * integrals.time(PI));
            }
        }
    }
}
