//! Stretches of a path on which the curvature is monotone, so that its ends bound it.

use std::ops::Range;

use crate::{Error, PhPath, Preimage};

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
}

impl<P: Preimage> Ruler<'_, P> {
    /// The runs of segments between sharp corners.
    pub fn sections(&self) -> impl Iterator<Item = Range<usize>> + '_ {
        let count = self.path.segment_count();
        let ends = (1..=count)
            .filter(|&index| self.path.continuity(index).is_none_or(|join| join.is_corner()));
        ends.scan(0, |start, end| Some(std::mem::replace(start, end)..end))
    }

    /// The segments, cut at the extrema of their curvature.
    pub fn cells(&self, segments: Range<usize>) -> Result<Vec<Cell>, Error> {
        let mut cells = Vec::with_capacity(2 * segments.len());
        for segment in segments {
            let mut start = self.mark(segment, 0.0, 0.0);
            let turns = self.path.view(segment).to_curve().curvature_turns();
            for t in turns.into_iter().filter(|&t| 1e-9 < t && t < 1.0 - 1e-9).chain([1.0]) {
                let cell = Cell { segment, start, end: self.mark(segment, t, start.distance) };
                if let Some(cusp) = [cell.start, cell.end].iter().find(|mark| mark.curvature > 1e30)
                {
                    return Err(Error::Impassable { distance: cusp.distance * self.length });
                }
                cells.push(cell);
                start = cell.end;
            }
        }
        Ok(cells)
    }

    /// Appends `cell` in `parts` pieces.
    pub fn split(&self, cell: Cell, parts: usize, cells: &mut Vec<Cell>) {
        let mut start = cell.start;
        for part in 1..parts {
            let t = cell.start.t + (cell.end.t - cell.start.t) * part as f64 / parts as f64;
            let mut end = self.mark(cell.segment, t, start.distance);
            end.distance = end.distance.min(cell.end.distance);
            cells.push(Cell { start, end, ..cell });
            start = end;
        }
        cells.push(Cell { start, ..cell });
    }

    fn mark(&self, segment: usize, t: f64, not_before: f64) -> Mark {
        let (curve, ends) = (self.path.view(segment), &self.path.distances()[segment..]);
        let distance = if t < 1.0 { (ends[0] + curve.length_to(t)).min(ends[1]) } else { ends[1] };
        Mark {
            t,
            distance: (distance / self.length).max(not_before),
            curvature: curve.curvature(t).abs() * self.length,
        }
    }
}
