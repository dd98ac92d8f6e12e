//! The circles on which a route may leave its start or reach its goal.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::arcs::{Piece, Pivot, Pose};
use super::atlas::Atlas;
use super::edges::Edge;
use super::scene::Scene;
use crate::{DVec2, Endpoint};

/// The curvatures tried to each side of a direction. Neighbouring arcs end 4% of a radius apart.
const STEERINGS: u32 = 32;

/// One end of a route.
#[derive(Clone, Debug)]
pub struct Terminus {
    /// Where the search starts or ends, past the lead.
    pub point: DVec2,
    /// The straight piece at an end with a direction. Easing keeps that direction only on a line.
    pub lead: Option<Piece>,
    /// The circles through the end.
    pub direct: Vec<Pivot>,
    /// The circles that touch those and turn the other way, for a swerve with no obstacle to wrap.
    /// Each has the length of the arc that joins it to the end.
    pub swerves: Vec<(Pivot, f64)>,
    /// How far the route keeps from the edges near this end, which may itself have no margin.
    pub gap: f64,
}

/// How the circles at the ends are laid out.
#[derive(Clone, Copy, Debug)]
pub struct Fan {
    pub radius: f64,
    /// The length of a lead.
    pub lead: f64,
    /// The angle between neighbouring circles.
    pub step: f64,
}

/// An end as the user gave it, in the scene's units.
#[derive(Clone, Copy, Debug)]
pub struct End {
    pub which: Endpoint,
    pub point: DVec2,
    pub direction: Option<DVec2>,
}

impl End {
    /// 1 at the start, where the rest of the route lies ahead, and −1 at the goal.
    fn inwards(&self) -> f64 {
        if self.which == Endpoint::Start { 1.0 } else { -1.0 }
    }

    /// Whether every steady turn from its direction meets an obstacle within the length of a
    /// quarter turn, as they do before a wall.
    pub fn is_blocked(&self, scene: &Scene) -> bool {
        self.direction.is_some_and(|direction| {
            let mark = Pose { point: self.point, heading: direction * self.inwards() };
            let (gap, length) = (scene.gap - scene.noise, FRAC_PI_2 * scene.radius);
            let is_stopped = |radius: f64| {
                Pivot { mark, radius }.room(&scene.edges, gap).ahead * radius.abs() < length
            };
            let radius = |k: u32| scene.radius * f64::from(STEERINGS) / f64::from(k);
            !scene.edges.clears(Edge::new(self.point, self.point + mark.heading * length), gap)
                && (1..=STEERINGS)
                    .map(radius)
                    .all(|radius| is_stopped(radius) && is_stopped(-radius))
        })
    }

    /// A free end takes circles in every direction, counted from `bearing` so that none is special.
    pub fn terminus(&self, atlas: &Atlas, bearing: DVec2, fan: Fan, noise: f64) -> Terminus {
        let count = (TAU / fan.step).ceil();
        let angles = (0..count as usize).map(|k| TAU * k as f64 / count);
        let both = |mark: Pose| [fan.radius, -fan.radius].map(|radius| Pivot { mark, radius });
        let gap_at = |point: DVec2| atlas.edges.distance_within(point, atlas.gap + noise) - noise;
        let Some(heading) = self.direction else {
            let mark = |angle| Pose {
                point: self.point,
                heading: DVec2::from_angle(angle).rotate(bearing),
            };
            let on_the_spot = Pivot { mark: mark(0.0), radius: 0.0 };
            let direct = angles.map(mark).flat_map(both).chain([on_the_spot]).collect();
            let gap = gap_at(self.point).max(noise);
            return Terminus { point: self.point, lead: None, direct, swerves: Vec::new(), gap };
        };
        let point = self.point + heading * (fan.lead * self.inwards());
        let (direct, gap) =
            (both(Pose { point, heading }), gap_at(self.point).min(gap_at(point)).max(noise));
        let mut swerves = Vec::new();
        for pivot in direct {
            let room = pivot.room(&atlas.edges, gap);
            let room = if self.which == Endpoint::Start { room.ahead } else { room.behind };
            swerves.extend(
                angles
                    .clone()
                    .skip(1)
                    .take_while(|&angle| angle < room)
                    .map(|angle| (pivot.swerve(angle * self.inwards()), angle * fan.radius)),
            );
        }
        let first = if self.which == Endpoint::Start { self.point } else { point };
        let lead = Some(Piece::line(first, heading, fan.lead));
        Terminus { point, lead, direct: direct.to_vec(), swerves, gap }
    }
}
