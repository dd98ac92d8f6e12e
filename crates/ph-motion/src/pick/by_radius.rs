//! The timing of Choe et al. (2023): the paper's nodes are Euler's method for this law.

use std::f64::consts::PI;

use ph_numerics::{minimize_scalar, root_in_bracket};

use super::elliptic::Integrals;
use super::transfer::Kinematics;
use super::{HalfEllipse, Outline, Plane};
use crate::{DVec2, Error};

/// A stroke, an arc and a stroke, in units that make the width and the acceleration limit 1.
#[derive(Clone, Debug, PartialEq)]
pub struct ByRadius {
    outline: Outline,
    plane: Plane,
    ellipse: HalfEllipse,
    integrals: Integrals,
    centre: DVec2,
    time_unit: f64,
    /// The rate of the angle over the radius of curvature.
    pace: f64,
    /// The highest speed of a stroke, which speeds up at the limit and then slows to the arc's speed.
    top_speed: f64,
    stroke_time: f64,
    arc_time: f64,
}

impl ByRadius {
    pub fn new(outline: Outline, plane: Plane, limit: f64) -> Result<Self, Error> {
        let (ellipse, centre) = outline.ellipse()?;
        let integrals = Integrals::new(&ellipse);
        let end_speed = rates(&ellipse, 0.0)[0].length();
        let pace = greatest_pace(&ellipse).min((2.0 * outline.stroke).sqrt() / end_speed);
        let top_speed = (outline.stroke + 0.5 * (pace * end_speed).powi(2)).sqrt();
        Ok(Self {
            outline,
            plane,
            ellipse,
            centre,
            time_unit: plane.scale().sqrt() / limit.sqrt(),
            pace,
            top_speed,
            stroke_time: 2.0 * top_speed - pace * end_speed,
            arc_time: integrals.time(PI) / pace,
            integrals,
        })
    }

    pub fn duration(&self) -> f64 {
        (2.0 * self.stroke_time + self.arc_time) * self.time_unit
    }

    /// The times of equal steps of the angle. On a flat ellipse they crowd into an instant.
    pub fn landmarks(&self) -> impl Iterator<Item = f64> {
        let on_arc = (0..=8).map(|k| self.integrals.time(PI * f64::from(k) / 8.0) / self.pace);
        on_arc.map(|time| (self.stroke_time + time) * self.time_unit)
    }

    pub fn kinematics(&self, time: f64) -> Kinematics {
        let (since, until) = (time / self.time_unit, (self.duration() - time) / self.time_unit);
        let (distance, point, [velocity, acceleration, jerk]) = if since <= self.stroke_time {
            let [rise, velocity, acceleration] = self.stroke(since);
            (rise.y, rise, [velocity, acceleration, DVec2::ZERO])
        } else if until <= self.stroke_time {
            let [rise, velocity, acceleration] = self.stroke(until);
            let distance = 2.0 * self.outline.stroke + self.integrals.length - rise.y;
            (distance, self.outline.end() + rise, [-velocity, acceleration, DVec2::ZERO])
        } else {
            let elapsed = (since - self.stroke_time) * self.pace;
            let sweep = root_in_bracket(|sweep| self.integrals.time(sweep) - elapsed, 0.0, PI);
            let sweep = sweep.unwrap_or(PI);
            let distance = self.outline.stroke + self.integrals.distance(sweep);
            let ([first, second, third], pace) = (rates(&self.ellipse, sweep), self.pace);
            let paced = [first * pace, second * pace.powi(2), third * pace.powi(3)];
            (distance, self.centre + self.ellipse.swept(sweep)[0], paced)
        };
        let placed = |vector: DVec2| self.plane.transform_vector(vector.extend(0.0));
        let unit = self.time_unit;
        Kinematics {
            distance: distance * self.plane.scale(),
            position: self.plane.transform_point(point.extend(0.0)),
            velocity: placed(velocity) / unit,
            acceleration: placed(acceleration) / unit / unit,
            jerk: placed(jerk) / unit / unit / unit,
        }
    }

    /// The rise, velocity and acceleration at `time` after leaving rest.
    fn stroke(&self, time: f64) -> [DVec2; 3] {
        let slowing = (time - self.top_speed).max(0.0);
        let acceleration = if slowing > 0.0 { -1.0 } else { 1.0 };
        [0.5 * time * time - slowing * slowing, time - 2.0 * slowing, acceleration]
            .map(|y| DVec2::Y * y)
    }
}

/// The pace at which the acceleration, which grows as its square, just reaches 1.
pub fn greatest_pace(ellipse: &HalfEllipse) -> f64 {
    let peak = -minimize_scalar(|sweep| -rates(ellipse, sweep)[1].length(), 0.0, PI, 256).value;
    peak.sqrt().recip()
}

/// The velocity, acceleration and jerk at unit pace.
fn rates(ellipse: &HalfEllipse, sweep: f64) -> [DVec2; 3] {
    let [point, tangent] = ellipse.swept(sweep);
    let (squared, radius) = (tangent.length_squared(), ellipse.radius_at_speed(tangent.length()));
    // The first two derivatives of the radius, over the radius.
    let growth = -3.0 * point.dot(tangent) / squared;
    let bend = growth * growth / 3.0 + 3.0 * (point.length_squared() / squared - 1.0);
    [
        tangent * radius,
        (tangent * growth - point) * radius.powi(2),
        (tangent * (growth * growth + bend - 1.0) - point * (3.0 * growth)) * radius.powi(3),
    ]
}
