//! Exact curves that lie end to end.

use ph_spline::Bounds;
use ph_spline::internal::Primitive;

use crate::{Closure, DVec3};

/// At least one curve. Gaps between neighbours are closed when it is converted.
#[derive(Clone, Debug)]
pub(super) struct Contour {
    pub curves: Vec<Primitive>,
    pub closure: Closure,
    /// The place in the file's order of its first curve.
    pub order: usize,
}

impl Contour {
    pub fn start(&self) -> DVec3 {
        self.curves[0].start
    }

    pub fn end(&self) -> DVec3 {
        self.curves[self.curves.len() - 1].end
    }

    pub fn is_closed(&self) -> bool {
        self.closure == Closure::Closed
    }

    pub fn reverse(&mut self) {
        self.curves = self.curves.drain(..).rev().map(Primitive::reversed).collect();
    }

    pub fn samples(&self) -> impl Iterator<Item = DVec3> {
        self.curves.iter().flat_map(Primitive::samples)
    }

    /// An estimate of its bounds, from within.
    pub fn bounds(&self) -> Bounds<DVec3> {
        self.samples().fold(Bounds::from_point(self.start()), Bounds::including)
    }

    pub fn diagonal(&self) -> f64 {
        let bounds = self.bounds();
        bounds.min.distance(bounds.max)
    }

    /// Closes it if its ends are within `reach`, and that is because it comes back and not because
    /// it is short.
    pub fn close_within(&mut self, reach: f64) {
        let gap = self.start().distance(self.end());
        if !self.is_closed() && gap <= reach && self.diagonal() > 2.0 * gap {
            self.closure = Closure::Closed;
        }
    }

    /// The length of its widest gap as a loop, and the point before that.
    pub fn widest_gap(&self) -> (f64, DVec3) {
        let joins = self.curves.iter().zip(self.curves.iter().cycle().skip(1));
        let gaps = joins.map(|(before, after)| (before.end.distance(after.start), before.end));
        gaps.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default()
    }

    /// The contour without the curves that stay within `reach` of where it has got to, if any are left.
    /// They are rounding, and would make corners.
    pub fn without_slivers(mut self, reach: f64) -> Option<Self> {
        let mut place = self.start();
        self.curves.retain(|curve| {
            let moves = curve.end.distance(place) > reach
                || curve.samples().any(|point| point.distance(place) > reach);
            place = if moves { curve.end } else { place };
            moves
        });
        (!self.curves.is_empty()).then_some(self)
    }
}
