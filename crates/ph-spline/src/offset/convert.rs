//! An offset as a PH path, which can be sampled and timed.

use ph_numerics::check_positive;
use ph_planar::Curvature;

use super::PathOffset;
use crate::{Continuity, Conversion, DVec2, Error, Node, PlanarCurve, PlanarPath};

impl PathOffset<'_> {
    /// A PH path within `tolerance` of the offset, to sample evenly, flatten or time. The exact
    /// offset is rational, so it is not such a path itself.
    ///
    /// ```
    /// let part = ph_spline::interpolate_closed(&[[20.0, 0.0], [0.0, 15.0], [-20.0, 0.0], [0.0, -15.0]])?;
    /// let toolpath = part.offset(-3.0)?.to_path(1e-4)?;
    /// for sample in toolpath.every(0.5)? {
    ///     assert!((part.nearest(sample.position)?.separation - 3.0).abs() <= 1e-4);
    /// }
    /// # Ok::<(), ph_spline::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the offset has [`cusps`](Self::cusps) or runs backwards, so that a cutter on it would
    /// gouge the path, or if `tolerance` is not positive or is lost in rounding.
    pub fn to_path(&self, tolerance: f64) -> Result<PlanarPath, Error> {
        check_positive("tolerance", tolerance)?;
        if self.distance == 0.0 {
            return Ok(self.path.clone());
        }
        let first_cusp = self.cusps().first().copied();
        if let Some(distance) = first_cusp.or_else(|| self.is_inside_out().then_some(0.0)) {
            return Err(Error::OffsetTooWide { distance });
        }

        let (count, conversion) = (self.segments.len(), Conversion::within(tolerance));
        let mut pieces = Vec::with_capacity(count);
        for index in 0..count {
            let (vertex, own_end) = (self.path.vertices()[index + 1], self.end_point(index, 1.0));
            // An arc too short to matter is left out, and the gap goes to the piece before it.
            let turn = (self.turn_after(index))
                .filter(|turn| (turn * self.distance).abs() > 0.01 * tolerance);
            let goes_on = turn.is_none() && (index + 1 < count || self.path.is_closed());
            let end = if goes_on { self.end_point((index + 1) % count, 0.0) } else { own_end };
            pieces.push(self.convert_segment(index, end, &conversion)?);
            if let Some(turn) = turn {
                pieces.push(conversion.arc(vertex, end, turn)?.path);
            }
        }
        let mut path = PlanarPath::from_paths(&pieces, self.path.closure())?;
        // Rounding can hide a smooth join from measurement, and a trajectory would stop there.
        for index in 0..path.segment_count() {
            if path.continuity(index).is_some_and(Continuity::is_corner) {
                path.declare(index, Continuity::G1).ok();
            }
        }
        Ok(path)
    }

    /// The offset's point at the start (`t` = 0) or the end (1) of a segment.
    fn end_point(&self, index: usize, t: f64) -> DVec2 {
        let vertex = self.path.vertices()[index + usize::from(t > 0.0)];
        vertex + self.path.view(index).tangent(t).perp() * self.distance
    }

    fn convert_segment(
        &self,
        index: usize,
        end: DVec2,
        conversion: &Conversion,
    ) -> Result<PlanarPath, Error> {
        let curve = self.path.view(index).to_curve();
        if curve.degree() == 1 {
            return Ok(PlanarCurve::line(self.end_point(index, 0.0), end)?.into());
        }
        let curvature = Curvature::new(&curve);
        // The offset's derivative is the curve's times 1 − dκ.
        let node = |t: f64| {
            let point = curve.point(t) + curve.tangent(t).perp() * self.distance;
            let (velocity, stretch) =
                (curve.derivative(t), 1.0 - self.distance * curve.curvature(t));
            let stretching = -self.distance * curvature.parametric_rate(t);
            Node::new(if t < 1.0 { point } else { end }, velocity * stretch).with_second_derivative(
                curve.nth_derivative(2, t) * stretch + velocity * stretching,
            )
        };
        Ok(conversion.function(0.0..=1.0, node)?.path)
    }
}
