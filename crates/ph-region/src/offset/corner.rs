//! What goes round the outside of a corner.

use std::f64::consts::{PI, TAU};

use ph_bezier::DVec2;

use crate::span::{Cone, MAX_TURN, Span};
use crate::track::Track;
use crate::tree::Capsule;

/// Within this angle of a reversal, curvature can matter more than the tangents to which side is out.
const NEAR_REVERSAL: f64 = 0.1;
/// Spans whose headings differ by less than this retrace each other, and the offset goes round the tip.
const RETRACING: f64 = 1e-9;

/// A vertex, seen from the left.
pub(super) struct Corner {
    pub vertex: DVec2,
    /// The unit normal on arrival.
    normal: DVec2,
    /// The angle through which the offset goes round. It is positive only at a plainly concave corner.
    pub turn: f64,
    /// Whether it is nearly a reversal, whose sides open to the left as those of a notch do.
    pub is_notch: bool,
}

impl Corner {
    pub fn between(before: &Span, after: &Span) -> Self {
        let (arriving, leaving) = (before.at(1.0).tangent, after.at(0.0).tangent);
        let turn = arriving.perp_dot(leaving).atan2(arriving.dot(leaving));
        let mut corner =
            Self { vertex: after.ends[0], normal: arriving.perp(), turn, is_notch: false };
        if turn.abs() > PI - NEAR_REVERSAL {
            let length = 0.5 * before.chord().length().min(after.chord().length());
            let opening = before.reversed().heading(length).perp_dot(after.heading(length));
            corner.is_notch = opening < -RETRACING;
            if turn > 0.0 {
                corner.turn -= TAU;
            }
        }
        corner
    }

    /// A concave corner, taken round the other way as if its sides had crossed.
    pub fn the_long_way(self) -> Self {
        Self { turn: self.turn - TAU, is_notch: true, ..self }
    }

    /// The half turn round the end of an open path.
    pub fn cap(last: &Span) -> Self {
        Self {
            vertex: last.ends[1],
            normal: last.at(1.0).tangent.perp(),
            turn: -PI,
            is_notch: false,
        }
    }

    pub fn arc(&self, radius: f64, margin: f64) -> impl Iterator<Item = Span> {
        let Self { vertex: centre, normal: spoke, turn, .. } = *self;
        let count = (-turn / MAX_TURN).ceil();
        let spread = (-0.5 * turn / count).tan();
        (0..count as usize).map(move |index| {
            let range = [index as f64 / count, (index + 1) as f64 / count];
            let track = Track::Arc { centre, spoke, turn, radius };
            let ends = range.map(|t| track.at(t, margin));
            let cone = Cone { axis: (ends[0].tangent + ends[1].tangent).normalize(), spread };
            Span { track, range, margin, ends: ends.map(|end| end.point), cone }
        })
    }

    /// The two sides of the mitre, with a third between them if it is cut at `limit`.
    pub fn mitre(&self, distance: f64, margin: f64, limit: f64) -> Vec<Span> {
        let (first, last) = (self.normal, self.normal.rotate(DVec2::from_angle(self.turn)));
        let (sine, cosine) = (-0.5 * self.turn).sin_cos();
        let spokes = if cosine * limit >= 1.0 {
            vec![first, first - first.perp() * (sine / cosine), last]
        } else {
            let side = (limit - cosine) / sine;
            vec![first, first - first.perp() * side, last + last.perp() * side, last]
        };
        // The tip gets less of the margin. Two mitres along one line, across a notch, then cross at a
        // small angle where they would otherwise coincide.
        let push = |index: usize| {
            let is_tip = index > 0 && index + 1 < spokes.len();
            spokes[index] * if is_tip { 1.0 - 0.5 * sine * sine } else { 1.0 }
        };
        let side = |index: usize| {
            let start = self.vertex + spokes[index] * distance;
            let chord = (spokes[index + 1] - spokes[index]) * distance;
            Span::straight(
                Track::Line { start, chord, pushes: [push(index), push(index + 1)] },
                margin,
            )
        };
        (0..spokes.len() - 1).map(side).collect()
    }
}

/// The convex area under a mitre, which other parts of the offset must also keep out of.
pub(super) struct Tip {
    /// Clockwise.
    corners: Vec<DVec2>,
}

impl Tip {
    pub fn under(mitre: &[Span]) -> Self {
        let starts = mitre.iter().map(|side| side.ends[0]);
        Self { corners: starts.chain(mitre.last().map(|side| side.ends[1])).collect() }
    }

    pub fn capsule(&self) -> Capsule {
        let centre = self.corners.iter().sum::<DVec2>() / self.corners.len() as f64;
        let radius = self.corners.iter().map(|corner| corner.distance(centre)).fold(0.0, f64::max);
        Capsule::new([centre; 2], radius)
    }

    /// Whether `point` is inside by more than `depth`.
    pub fn holds(&self, point: DVec2, depth: f64) -> bool {
        let next = self.corners.iter().cycle().skip(1);
        (self.corners.iter().zip(next))
            .all(|(&from, &to)| (to - from).perp_dot(point - from) < -depth * from.distance(to))
    }
}
