//! The exact offset of a planar path.

mod convert;
pub(crate) mod nurbs;

use std::f64::consts::PI;

use ph_planar::Offset;

use crate::{DVec2, Error, PlanarCurve, PlanarPath};

/// The curve at a constant distance from a planar path, as a cutter's centre follows it.
///
/// It is exact, and it is not trimmed. Where the distance exceeds the radius of curvature it runs
/// backwards between two [`cusps`](Self::cusps). At a sharp corner an arc about the vertex closes
/// the gap; on the inside of the corner that arc runs backwards too.
///
/// Cusps show only that a bend is too tight. An offset without any can still cut across another
/// part of the path, as in a neck narrower than a cutter; test its points with
/// [`PhPath::nearest`](crate::PhPath::nearest) to find that.
///
/// ```
/// let outline = ph_spline::interpolate_closed(&[[2.0, 0.0], [0.0, 1.5], [-2.0, 0.0], [0.0, -1.5]])?;
/// let outside = outline.offset(-0.25)?;
/// assert!(outside.cusps().is_empty());
/// assert!((outside.length() - outline.length() - 0.25 * std::f64::consts::TAU).abs() < 1e-13);
/// let for_cad = outside.to_nurbs()?;
/// # Ok::<(), ph_spline::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PathOffset<'a> {
    path: &'a PlanarPath,
    distance: f64,
    /// The offset of each segment, moved so that the path starts at the origin.
    segments: Vec<Offset>,
}

impl PlanarPath {
    /// The offset at `distance` to the left of the direction of travel; negative is to the right.
    ///
    /// # Errors
    ///
    /// If `distance` is not finite, or a segment has a loop so small that it is lost in rounding.
    pub fn offset(&self, distance: f64) -> Result<PathOffset<'_>, Error> {
        let offset = |curve: PlanarCurve| {
            Offset::new(
                &PlanarCurve::new_unchecked(curve.start() - self.start(), curve.preimage()),
                distance,
            )
        };
        Ok(PathOffset {
            path: self,
            distance,
            segments: self.segments().map(offset).collect::<Result<_, _>>()?,
        })
    }
}

impl<'a> PathOffset<'a> {
    /// The path from which this is offset.
    pub fn path(&self) -> &'a PlanarPath {
        self.path
    }

    /// The signed distance from the path, positive to the left.
    pub fn distance(&self) -> f64 {
        self.distance
    }

    /// The point beside distance `s` along the path. Equal steps in `s` are not equal along the
    /// offset; for those, sample [`to_path`](Self::to_path).
    pub fn point_beside(&self, s: f64) -> DVec2 {
        let sample = self.path.sample_at(s);
        sample.position + sample.tangent.perp() * self.distance
    }

    /// The exact length, in which parts that run backwards count as positive too.
    pub fn length(&self) -> f64 {
        let arcs = (0..self.segments.len())
            .filter_map(|index| self.turn_after(index))
            .map(|turn| (turn * self.distance).abs());
        self.segments.iter().map(Offset::length).chain(arcs).sum()
    }

    /// The distances along the path, in order, beside which the offset turns back on itself. The
    /// inside of a sharp corner is listed once. A regular offset has none, and nor has one that
    /// [`is_inside_out`](Self::is_inside_out).
    pub fn cusps(&self) -> Vec<f64> {
        let (path, mut cusps) = (self.path, Vec::new());
        let forwards = |index: usize, t: f64| self.distance * path.view(index).curvature(t) < 1.0;
        for (index, offset) in self.segments.iter().enumerate() {
            cusps.extend(
                offset
                    .cusps()
                    .into_iter()
                    .map(|t| path.distance_to(crate::Location { segment: index, t })),
            );
            let next = (index + 1) % self.segments.len();
            if path.continuity(next).is_some() {
                let arc = self.turn_after(index).map(|turn| turn * self.distance < 0.0);
                if forwards(index, 1.0) != forwards(next, 0.0)
                    || arc.is_some_and(|arc| arc != forwards(next, 0.0))
                {
                    cusps.push(path.distances()[next]);
                }
            }
        }
        cusps.sort_by(f64::total_cmp);
        cusps.dedup_by(|a, b| *a - *b <= 1e-12 * path.length());
        cusps
    }

    /// Whether the offset runs backwards from end to end, as inside a round hole that is smaller than
    /// the cutter. It then has no [`cusps`](Self::cusps), and yet all of it is too near the path.
    pub fn is_inside_out(&self) -> bool {
        self.distance * self.path.view(0).curvature(0.5) >= 1.0 && self.cusps().is_empty()
    }

    /// The angle of the sharp corner at the end of a segment. A reversal is taken to turn away from
    /// the offset, so that the arc goes round its tip.
    fn turn_after(&self, index: usize) -> Option<f64> {
        let next = (index + 1) % self.segments.len();
        self.path.continuity(next).filter(|join| join.is_corner() && self.distance != 0.0)?;
        let (before, after) =
            (self.path.view(index).tangent(1.0), self.path.view(next).tangent(0.0));
        let turn = before.perp_dot(after).atan2(before.dot(after));
        (turn.abs() > 1e-12).then_some(if turn.abs() > PI - 1e-12 {
            -PI.copysign(self.distance)
        } else {
            turn
        })
    }
}
