//! Circles with a sense of travel, their tangents, and routes of arcs and lines.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::edges::{Edge, Edges};
use crate::DVec2;

/// Circles that should touch are this share farther apart, so that a tangent joins them.
const TOUCHING: f64 = 1e-9;

/// A point with a unit direction of travel.
#[derive(Clone, Copy, Debug)]
pub struct Pose {
    pub point: DVec2,
    pub heading: DVec2,
}

/// A circle with one marked pose on it, from which angles are counted in the sense of travel.
#[derive(Clone, Copy, Debug)]
pub struct Pivot {
    pub mark: Pose,
    /// Positive for a left turn. With zero it is a point that may be left in any direction.
    pub radius: f64,
}

/// The angles through which a circle is clear on each side of its mark.
#[derive(Clone, Copy, Debug)]
pub struct Room {
    pub ahead: f64,
    pub behind: f64,
}

/// The line that leads from one circle to another.
#[derive(Clone, Copy, Debug)]
pub struct Tangent {
    pub line: Edge,
    pub heading: DVec2,
    pub length: f64,
}

impl Pivot {
    pub fn centre(&self) -> DVec2 {
        self.mark.point + self.mark.heading.perp() * self.radius
    }

    /// The pose at an angle past the mark.
    pub fn pose(&self, angle: f64) -> Pose {
        let heading = DVec2::from_angle(angle * self.radius.signum()).rotate(self.mark.heading);
        Pose { point: self.point_with(heading), heading }
    }

    /// The circle that touches this one at an angle past the mark, and turns the other way.
    pub fn swerve(&self, angle: f64) -> Self {
        let mut mark = self.pose(angle);
        mark.point += (mark.point - self.centre()) * TOUCHING;
        Self { mark, radius: -self.radius }
    }

    fn point_with(&self, heading: DVec2) -> DVec2 {
        self.mark.point + (self.mark.heading - heading).perp() * self.radius
    }

    /// The angle of travel from one heading to another, from `-slack` up to a turn more.
    pub fn turn(&self, from: DVec2, to: DVec2, slack: f64) -> f64 {
        if self.radius == 0.0 {
            return 0.0;
        }
        let angle = (from.perp_dot(to) * self.radius.signum()).atan2(from.dot(to));
        if angle < -slack { angle + TAU } else { angle }
    }

    /// `None` if the circles overlap so that no line leads from this one to the other.
    pub fn tangent_to(&self, other: &Self) -> Option<Tangent> {
        let (apart, shift) = (other.centre() - self.centre(), other.radius - self.radius);
        let length = (apart.length_squared() - shift * shift).sqrt();
        let heading = (apart * length - apart.perp() * shift).try_normalize()?;
        let line = Edge::new(self.point_with(heading), other.point_with(heading));
        Some(Tangent { line, heading, length })
    }

    /// How far the circle stays `gap` from every edge, if its mark does. It first fails where it
    /// meets a side or an end of the strip round an edge.
    pub fn room(&self, edges: &Edges, gap: f64) -> Room {
        let (centre, radius) = (self.centre(), self.radius.abs());
        let mut room = Room { ahead: TAU, behind: TAU };
        let mut meets = |spoke: DVec2| {
            let angle = self.turn(self.mark.point - centre, spoke, 0.0);
            room = Room { ahead: room.ahead.min(angle), behind: room.behind.min(TAU - angle) };
        };
        // The two points of the circle that lie `along` a unit `axis` from its centre.
        let crossings = |axis: DVec2, along: f64| {
            let aside = ((radius - along) * (radius + along)).sqrt();
            [aside, -aside]
                .into_iter()
                .filter(|x| x.is_finite())
                .map(move |x| axis * along + axis.perp() * x)
        };
        let near_rim = |low: DVec2, high: DVec2| {
            let farthest = (centre - low).abs().max((high - centre).abs()).length();
            centre.clamp(low, high).distance(centre) <= radius + gap && farthest >= radius - gap
        };
        for edge in edges.select(|low, high| radius > 0.0 && near_rim(low, high)) {
            // Each vertex starts one edge of its ring.
            let offset = edge.start - centre;
            let distance = offset.length();
            let along = radius - 0.5 * (gap * gap - (distance - radius).powi(2)) / distance;
            crossings(offset / distance, along).for_each(&mut meets);
            let (normal, length) =
                (edge.vector().perp().normalize_or_zero(), edge.vector().length_squared());
            for side in [gap, -gap] {
                let is_beside =
                    |spoke: &DVec2| (0.0..length).contains(&(*spoke - offset).dot(edge.vector()));
                crossings(normal, offset.dot(normal) + side).filter(is_beside).for_each(&mut meets);
            }
        }
        room
    }
}

/// An arc, or with no curvature a line.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub start: Pose,
    pub curvature: f64,
    pub length: f64,
}

impl Piece {
    pub fn line(point: DVec2, heading: DVec2, length: f64) -> Self {
        Self { start: Pose { point, heading }, curvature: 0.0, length }
    }

    pub fn pose_at(&self, s: f64) -> Pose {
        let half = DVec2::from_angle(0.5 * self.curvature * s);
        let chord = if self.curvature == 0.0 { s } else { 2.0 * half.y / self.curvature };
        let direction = half.rotate(self.start.heading);
        Pose { point: self.start.point + direction * chord, heading: half.rotate(direction) }
    }

    /// The corners of the polyline that touches an arc at its ends and every right angle or less.
    pub fn mitres(self) -> impl Iterator<Item = DVec2> {
        let angle = (self.curvature * self.length).abs();
        let count = (angle / FRAC_PI_2).ceil();
        (0..count as usize).map(move |k| {
            let Pose { point, heading } = self.pose_at(self.length * k as f64 / count);
            point + heading * ((0.5 * angle / count).tan() / self.curvature.abs())
        })
    }
}
