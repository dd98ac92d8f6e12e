//! Paths from separate curves.

use ph_numerics::{check_positive, check_range};

use super::continuity::{Join, Side};
use super::layout::Layout;
use crate::distinct::DistinctPoints;
use crate::{Closure, Coefficient, Continuity, Error, PhCurve, PhPath, Point, Preimage};

impl<P: Preimage> PhPath<P> {
    /// The path along `curves`, with the continuity of each join measured.
    ///
    /// # Errors
    ///
    /// If there are no curves, or one does not end where the next starts.
    pub fn from_curves(
        curves: impl IntoIterator<Item = PhCurve<P>>,
        closure: Closure,
    ) -> Result<Self, Error> {
        let mut builder = PathBuilder::new();
        for curve in curves {
            builder.push(&curve);
        }
        builder.build(closure)
    }

    /// The path of straight lines through `points`, with sharp corners. Repeated points are merged,
    /// as in [`interpolate`](crate::interpolate).
    ///
    /// # Errors
    ///
    /// If a point is not finite, or fewer than two are distinct.
    pub fn from_polyline<T>(points: &[T], closure: Closure) -> Result<Self, Error>
    where
        T: Point<Vector = P::Vector, Preimage = P>,
    {
        let mut builder = PathBuilder::new();
        for leg in DistinctPoints::new(points, closure)?.vertices.windows(2) {
            builder.push(&PhCurve::new(leg[0], [P::root(leg[1] - leg[0])])?).end(leg[1]);
        }
        builder.build(closure)
    }
}

impl<P: Preimage> From<PhCurve<P>> for PhPath<P> {
    /// The open path along one curve.
    fn from(curve: PhCurve<P>) -> Self {
        let (vertices, spans) = (vec![curve.start(), curve.end()], vec![curve.length()]);
        Self::uniform(curve.preimage().to_vec(), vertices, spans, Continuity::CORNER, Closure::Open)
    }
}

/// Assembles a path curve by curve, with control of spans and joins.
///
/// ```
/// use ph_spline::{Closure, Continuity, PathBuilder, PlanarCurve};
///
/// let path = PathBuilder::new()
///     .push(&PlanarCurve::line([0.0, 0.0], [3.0, 0.0])?)
///     .push(&PlanarCurve::line([3.0, 0.0], [3.0, 4.0])?)
///     .span(1.0)
///     .build(Closure::Open)?;
/// assert_eq!(path.continuity(1), Some(Continuity::CORNER));
/// # Ok::<(), ph_spline::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PathBuilder<P: Preimage> {
    coefficients: Vec<P>,
    offsets: Vec<usize>,
    vertices: Vec<P::Vector>,
    spans: Vec<f64>,
    declared: Vec<Option<Continuity>>,
    end: Option<P::Vector>,
}

impl<P: Preimage> Default for PathBuilder<P> {
    fn default() -> Self {
        Self::new()
    }
}

impl<P: Preimage> PathBuilder<P> {
    /// A builder with no curves.
    pub fn new() -> Self {
        Self {
            coefficients: Vec::new(),
            offsets: vec![0],
            vertices: Vec::new(),
            spans: Vec::new(),
            declared: Vec::new(),
            end: None,
        }
    }

    /// Appends a curve. Unless set next, its span is its length and its join is measured, up to C2.
    pub fn push(&mut self, curve: &PhCurve<P>) -> &mut Self {
        self.coefficients.extend_from_slice(curve.preimage());
        self.offsets.push(self.coefficients.len());
        self.vertices.push(curve.start());
        self.spans.push(curve.length());
        self.declared.push(None);
        self.end = None;
        self
    }

    /// Sets the width of the last curve in the path's overall parameter.
    pub fn span(&mut self, span: f64) -> &mut Self {
        if let Some(last) = self.spans.last_mut() {
            *last = span;
        }
        self
    }

    /// Declares the continuity at the start of the last curve. For the first curve that is the
    /// seam of a closed path, and is ignored on an open one.
    pub fn join(&mut self, continuity: Continuity) -> &mut Self {
        if let Some(last) = self.declared.last_mut() {
            *last = Some(continuity);
        }
        self
    }

    /// Gives the exact point at which the last curve ends, which it reaches only to rounding.
    pub fn end(&mut self, point: impl Point<Vector = P::Vector>) -> &mut Self {
        self.end = Some(point.to_vector());
        self
    }

    /// The finished path. The builder is left empty.
    ///
    /// # Errors
    ///
    /// If there are no curves, a span is not positive, a curve does not end where the path goes
    /// on, or a join is less smooth than declared.
    pub fn build(&mut self, closure: Closure) -> Result<PhPath<P>, Error> {
        if self.is_empty() {
            return Err(Error::NoSegments);
        }
        let total = self
            .spans
            .iter()
            .try_fold(0.0, |sum, &span| check_positive("span", span).map(|span| sum + span))?;
        // The knots of a NURBS need room above the sum, since each span must keep its own.
        check_range("sum of the spans", total, 0.0..=0.5 * f64::MAX)?;
        let declared = self.declared.clone();
        let mut path = std::mem::take(self).build_unchecked(closure);
        for (index, declared) in declared.into_iter().enumerate() {
            path.check_gap_after(index)?;
            path.joins[index] = path.settle_join(index, declared)?;
        }
        Ok(path)
    }

    /// Appends a path that starts at `join`, and frees its memory on the way.
    pub(crate) fn append(&mut self, path: PhPath<P>, join: Continuity) {
        let PhPath { coefficients, layout, mut vertices, distances, spans, mut joins, .. } = path;
        drop(distances);
        let first = self.coefficients.len();
        self.offsets.extend((0..spans.len()).map(|index| first + layout.range(index).end));
        drop(layout);
        joins[0] = join;
        self.declared.extend(joins.into_iter().map(Some));
        self.end = vertices.pop();
        pour(vertices, &mut self.vertices);
        pour(spans, &mut self.spans);
        pour(coefficients, &mut self.coefficients);
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.spans.is_empty()
    }

    /// The path from at least one curve, unchecked. A join that was not declared is a corner.
    #[doc(hidden)]
    pub fn build_unchecked(self, closure: Closure) -> PhPath<P> {
        let Self { coefficients, offsets, vertices, spans, declared, end } = self;
        let last = spans.len() - 1;
        let joins = declared.into_iter().map(|join| join.unwrap_or(Continuity::CORNER)).collect();
        let mut path = PhPath {
            coefficients,
            layout: Layout::from_offsets(offsets),
            vertices,
            distances: Vec::new(),
            spans,
            joins,
            closure,
        };
        if closure == Closure::Closed {
            path.vertices.push(path.vertices[0]);
        } else {
            path.vertices
                .push(end.unwrap_or_else(|| path.vertices[last] + path.view(last).chord()));
            path.joins[0] = Continuity::CORNER;
        }
        path.measured()
    }
}

/// Moves a list to the end of another a part at a time, so that a long one is never held twice.
fn pour<T>(mut from: Vec<T>, into: &mut Vec<T>) {
    /// What is left moves up after each part, so there are few.
    const MOST_PARTS: usize = 16;
    /// So few items take a few megabytes at most.
    const LEAST_PART: usize = 1 << 16;
    let part = from.len().div_ceil(MOST_PARTS).max(LEAST_PART);
    into.reserve(from.len());
    while from.len() > part {
        into.extend(from.drain(..part));
        from.shrink_to_fit();
    }
    into.append(&mut from);
}

impl<P: Preimage> PhPath<P> {
    /// Declares the continuity at the start of a segment, unless the curves refute it.
    pub(crate) fn declare(&mut self, segment: usize, continuity: Continuity) -> Result<(), Error> {
        self.joins[segment] = self.settle_join(segment, Some(continuity))?;
        Ok(())
    }

    fn check_gap_after(&self, segment: usize) -> Result<(), Error> {
        let (curve, target) = (self.view(segment), self.vertices[segment + 1]);
        let next = self.view((segment + 1) % self.segment_count());
        let gap = (target - curve.start - curve.chord()).magnitude();
        let rounding = 64.0 * f64::EPSILON * curve.start.magnitude();
        if gap <= 1e-9 * curve.length().max(next.length()) + rounding {
            Ok(())
        } else {
            Err(Error::Gap { segment, gap })
        }
    }

    fn settle_join(
        &self,
        segment: usize,
        declared: Option<Continuity>,
    ) -> Result<Continuity, Error> {
        if segment == 0 && !self.is_closed() {
            return Ok(Continuity::CORNER);
        }
        let side = |index: usize| Side { curve: self.view(index), span: self.spans[index] };
        let previous = segment.checked_sub(1).unwrap_or(self.segment_count() - 1);
        let join = Join { before: side(previous), after: side(segment) };
        match declared {
            None => Ok(join.measure()),
            Some(declared) if join.admits(declared) => Ok(declared),
            Some(declared) => Err(Error::RoughJoin { segment, declared }),
        }
    }
}
