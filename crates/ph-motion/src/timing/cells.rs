//! Stretches of a path with one speed limit and a monotone curvature, so that their ends bound it.

use std::ops::Range;

use super::limits::{Fault, SpeedZone};
use crate::{PhPath, Preimage};

/// A scaled curvature above this is a cusp: its radius is far below what rounding can place.
const CUSP_CURVATURE: f64 = 1e30;
/// An extremum this near another or an end, in the parameter, makes no cell of its own. The curvature
/// is flat there, so the two differ by the square of this, which is rounding.
const SAME_PLACE: f64 = 1e-9;

/// A place on a segment, in scaled units.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub t: f64,
    pub distance: f64,
    /// The magnitude of the curvature.
    pub curvature: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub segment: usize,
    pub start: Mark,
    pub end: Mark,
    /// The square of the speed limit.
    pub ceiling: f64,
}

impl Cell {
    pub fn length(&self) -> f64 {
        self.end.distance - self.start.distance
    }

    pub fn most_curvature(&self) -> f64 {
        self.start.curvature.max(self.end.curvature)
    }

    pub fn least_curvature(&self) -> f64 {
        self.start.curvature.min(self.end.curvature)
    }
}

/// A path measured in units of `length`.
#[derive(Clone, Copy)]
pub struct Ruler<'a, P: Preimage> {
    pub path: &'a PhPath<P>,
    pub length: f64,
    /// The speed limits in scaled units, the first from distance 0.
    pub zones: &'a [SpeedZone],
}

impl<'a, P: Preimage> Ruler<'a, P> {
    /// Measures a path that has no speed limit.
    pub fn unlimited(path: &'a PhPath<P>, length: f64) -> Self {
        Self { path, length, zones: &[SpeedZone { start: 0.0, speed: f64::INFINITY }] }
    }

    /// The distance at which a segment starts, or the last one ends.
    pub fn distance(&self, segment: usize) -> f64 {
        self.path.distances()[segment] / self.length
    }

    /// The parameter on `segment` at a `distance` along the whole path.
    pub fn parameter(&self, segment: usize, distance: f64) -> f64 {
        if distance >= self.distance(segment + 1) {
            return 1.0;
        }
        self.path
            .view(segment)
            .parameter_at(distance * self.length - self.path.distances()[segment])
    }

    /// The runs of segments whose joins have at least this geometric `order` of continuity.
    pub fn sections(&self, order: u8) -> impl Iterator<Item = Range<usize>> + 'a {
        let path = self.path;
        let is_stop = move |&index: &usize| {
            index == path.segment_count()
                || path.continuity(index).is_none_or(|join| join.geometric_order() < order)
        };
        let ends = (1..=path.segment_count()).filter(is_stop);
        ends.scan(0, |start, end| Some(std::mem::replace(start, end)..end))
    }

    /// Gives `add` the cells of `segment`, cut at the extrema of its curvature and where zones start.
    pub fn cells(&self, segment: usize, mut add: impl FnMut(Cell)) -> Result<(), Fault> {
        let mut start = self.mark(segment, 0.0, 0.0);
        let mut zone = self.zones.partition_point(|zone| zone.start <= start.distance) - 1;
        let turns = self.path.view(segment).to_curve().curvature_turns();
        for t in turns.into_iter().filter(|&t| SAME_PLACE < t && t < 1.0 - SAME_PLACE).chain([1.0])
        {
            let end = self.mark(segment, t, start.distance);
            if let Some(cusp) = [start, end].iter().find(|mark| mark.curvature > CUSP_CURVATURE) {
                return Err(Fault::Impassable { distance: cusp.distance });
            }
            let is_level = (end.curvature - start.curvature).abs() <= SAME_PLACE * end.curvature;
            if t < 1.0 && t - start.t < SAME_PLACE && is_level {
                continue;
            }
            while let Some(next) = self.zones.get(zone + 1).filter(|next| next.start < end.distance)
            {
                if next.start > start.distance {
                    let t = self.parameter(segment, next.start).clamp(start.t, end.t);
                    let cut = Mark { distance: next.start, ..self.mark(segment, t, 0.0) };
                    add(Cell { segment, start, end: cut, ceiling: self.zones[zone].speed.powi(2) });
                    start = cut;
                }
                zone += 1;
            }
            add(Cell { segment, start, end, ceiling: self.zones[zone].speed.powi(2) });
            start = end;
        }
        Ok(())
    }

    /// Gives `add` the `cell` in `parts` pieces.
    #[inline]
    pub fn split(&self, cell: Cell, parts: usize, mut add: impl FnMut(Cell)) {
        let mut start = cell.start;
        for part in 1..parts {
            let t = cell.start.t + (cell.end.t - cell.start.t) * part as f64 / parts as f64;
            let mut end = self.mark(cell.segment, t, start.distance);
            end.distance = end.distance.min(cell.end.distance);
            add(Cell { start, end, ..cell });
            start = end;
        }
        add(Cell { start, ..cell });
    }

    /// The place at parameter `t`, with its distance raised to `not_before` against rounding.
    #[inline(always)]
    pub fn mark(&self, segment: usize, t: f64, not_before: f64) -> Mark {
        let curve = self.path.view(segment);
        let ends = &self.path.distances()[segment..];
        let distance = if t < 1.0 { (ends[0] + curve.length_to(t)).min(ends[1]) } else { ends[1] };
        Mark {
            t,
            distance: (distance / self.length).max(not_before),
            curvature: curve.curvature(t).abs() * self.length,
        }
    }
}
