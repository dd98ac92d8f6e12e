//! New paths from old ones.

use super::layout::Layout;
use crate::{
    Closure, Coefficient, Continuity, Error, Location, PathBuilder, PhPath, Preimage, Similarity,
    SpatialPath, Vector,
};

impl<P: Preimage> PhPath<P> {
    /// The open path from distance `start` to distance `end`.
    ///
    /// On a closed path it runs forwards, across the seam if need be, for at most one lap.
    ///
    /// # Errors
    ///
    /// If a distance is NaN, or the part would have no length.
    pub fn between_distances(&self, start: f64, end: f64) -> Result<Self, Error> {
        let (first, last, count) = (self.locate(start), self.locate(end), self.segment_count());
        let whole_lap = self.is_closed() && end - start >= self.length();
        let last = if whole_lap { first } else { last };
        let wraps = whole_lap || (self.is_closed() && self.reduce(end) < self.reduce(start));
        let final_index = last.segment + if wraps { count } else { 0 };

        let mut builder = PathBuilder::new();
        for index in first.segment..=final_index {
            let low = if index == first.segment { first.t } else { 0.0 };
            let high = if index == final_index { last.t } else { 1.0 };
            // A sliver beside a join is the rounding of a distance, not a segment.
            if high - low > 1e-12 {
                let segment = index % count;
                let part = self.view(segment).to_curve().between(low, high)?;
                builder
                    .push(&part)
                    .span(self.spans[segment] * (high - low))
                    .join(self.joins[segment]);
            }
        }
        if start.is_nan() || end.is_nan() || builder.is_empty() {
            return Err(Error::EmptyRange { start, end });
        }
        builder.end(self.point(last));
        Ok(builder.build_unchecked(Closure::Open))
    }

    /// The same loop from distance `s`, or from a join within `slack` of it, and the distance
    /// that it took.
    pub(crate) fn starting_at(mut self, s: f64, slack: f64) -> (Self, f64) {
        let (Location { segment, t }, count) = (self.locate(s), self.segment_count());
        let (start, end) = (self.distances[segment], self.distances[segment + 1]);
        let halves = self.view(segment).to_curve().split(t).ok();
        let halves = halves.filter(|_| (s - start).min(end - s) > slack);
        let first = segment + usize::from(halves.is_some() || end - s < s - start);
        let taken = if halves.is_some() { s } else { self.distances[first] };
        // The parts are turned where they lie, since a long path has no room for a copy.
        let pivot = if halves.is_some() { segment } else { first % count };
        self.coefficients.rotate_left(self.layout.range(pivot).start);
        self.vertices.pop();
        self.vertices.rotate_left(pivot);
        self.spans.rotate_left(pivot);
        self.joins.rotate_left(pivot);
        if let Some([before, after]) = &halves {
            self.coefficients[..after.preimage().len()].copy_from_slice(after.preimage());
            self.coefficients.extend_from_slice(before.preimage());
            self.vertices.push(before.start());
            self.spans.push(self.spans[0] * t);
            self.joins.push(self.joins[0]);
            (self.vertices[0], self.joins[0]) = (after.start(), Continuity::C2);
            self.spans[0] *= 1.0 - t;
        }
        self.vertices.push(self.vertices[0]);
        let mut offsets = vec![0];
        for index in 0..self.spans.len() {
            offsets.push(offsets[index] + self.layout.range((pivot + index) % count).len());
        }
        self.layout = Layout::from_offsets(offsets);
        (self.measured(), taken)
    }

    /// The path scaled about the origin, spans too. A power of four adds no rounding.
    pub(crate) fn scaled(mut self, factor: f64) -> Self {
        let root = factor.sqrt();
        self.coefficients.iter_mut().for_each(|coefficient| *coefficient = *coefficient * root);
        self.vertices.iter_mut().for_each(|vertex| *vertex = *vertex * factor);
        self.distances.iter_mut().chain(&mut self.spans).for_each(|length| *length *= factor);
        self
    }

    /// The paths one after another. The joins between them are measured.
    ///
    /// # Errors
    ///
    /// If there are none, or one does not end where the next starts.
    pub fn from_paths<'a>(
        paths: impl IntoIterator<Item = &'a Self>,
        closure: Closure,
    ) -> Result<Self, Error> {
        let mut builder = PathBuilder::new();
        for path in paths {
            for (index, curve) in path.segments().enumerate() {
                builder.push(&curve).span(path.spans[index]);
                if index > 0 {
                    builder.join(path.joins[index]);
                }
            }
            builder.end(path.end());
        }
        builder.build(closure)
    }

    /// The same path, travelled from its end.
    pub fn reversed(&self) -> Self {
        self.clone().into_reversed()
    }

    pub(crate) fn into_reversed(mut self) -> Self {
        self.coefficients.reverse();
        self.coefficients.iter_mut().for_each(|c| *c = *c * P::REVERSAL);
        self.layout = self.layout.reversed();
        self.vertices.reverse();
        self.spans.reverse();
        self.joins[1..].reverse();
        self.measured()
    }

    /// The mirror image with y negated.
    pub fn mirrored(&self) -> Self {
        let sign = |axis: usize| if axis == 1 { -1.0 } else { 1.0 };
        let mirror =
            |v: &P::Vector| P::Vector::from_components(|axis| sign(axis) * v.component(axis));
        Self {
            coefficients: self.coefficients.iter().map(|c| c.mirrored()).collect(),
            vertices: self.vertices.iter().map(mirror).collect(),
            ..self.clone()
        }
    }

    /// The path scaled, rotated and moved.
    ///
    /// # Errors
    ///
    /// If the result is beyond the range of `f64`.
    pub fn transformed(&self, similarity: Similarity<P>) -> Result<Self, Error> {
        let mut builder = PathBuilder::new();
        for (index, curve) in self.segments().enumerate() {
            builder
                .push(&curve.transformed(similarity)?)
                .span(self.spans[index])
                .join(self.joins[index]);
        }
        builder.end(similarity.transform_point(self.end()));
        Ok(builder.build_unchecked(self.closure))
    }

    /// The path in space; a planar one lies in z = 0.
    pub fn to_spatial(&self) -> SpatialPath {
        PhPath {
            coefficients: self.coefficients.iter().map(|c| c.to_spatial()).collect(),
            layout: self.layout.clone(),
            vertices: self.vertices.iter().map(|vertex| vertex.to_spatial()).collect(),
            distances: self.distances.clone(),
            spans: self.spans.clone(),
            joins: self.joins.clone(),
            closure: self.closure,
        }
    }
}
