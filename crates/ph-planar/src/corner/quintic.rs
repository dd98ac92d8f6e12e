//! The G2 quintic corner in closed form (Farouki et al. 2018, section 7).

use ph_bezier::{PhCurve, Point, Preimage};
use ph_numerics::{check_direction, check_finite, check_positive};

use super::turn::Turn;
use crate::Error;

/// The G2 quintic corner, in the plane or in space, with its measures in closed form.
///
/// This is the quick way to round many vertices: each measure costs a few multiplications. The
/// `leg` is the distance from the vertex to each end of the curve. The measures are plain
/// arithmetic, meant for positive arguments, and pass a NaN through. [`Corner`](crate::Corner) has
/// the other planar shapes.
///
/// ```
/// use ph_planar::QuinticCorner;
///
/// let corner = QuinticCorner::new([0.0, 0.0, 0.0], [5.0, 0.0, 0.0], [5.0, 4.0, 4.0])?;
/// let leg = corner.leg_for_deviation(0.1);
/// let curve = corner.curve(leg)?;
/// assert!((curve.point(0.5).distance([5.0, 0.0, 0.0].into()) - 0.1).abs() < 1e-14);
/// assert!((curve.length() - corner.length(leg)).abs() < 1e-14);
/// # Ok::<(), ph_planar::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct QuinticCorner<P: Preimage> {
    vertex: P::Vector,
    incoming: P::Vector,
    outgoing: P::Vector,
    turn: Turn,
}

impl<P: Preimage> QuinticCorner<P> {
    /// The corner of the polyline through three points. Only the directions of its sides are kept,
    /// so it is for the caller to choose a leg that fits.
    ///
    /// # Errors
    ///
    /// If a point is not finite or repeats the vertex, or the polyline turns by 180°.
    #[inline]
    pub fn new<T: Point<Vector = P::Vector, Preimage = P>>(
        before: T,
        vertex: T,
        after: T,
    ) -> Result<Self, Error> {
        let vertex = check_finite("vertex", vertex.to_vector())?;
        let incoming = check_direction("incoming leg", vertex - before.to_vector())?;
        let outgoing = check_direction("outgoing leg", after.to_vector() - vertex)?;
        Ok(Self { vertex, incoming, outgoing, turn: Turn::between(incoming, outgoing)? })
    }

    /// The corner at `vertex` between two directions of travel, which need not be unit vectors.
    ///
    /// # Errors
    ///
    /// If a value is not finite, a direction is zero, or the two are opposite.
    #[inline]
    pub fn from_directions<T: Point<Vector = P::Vector, Preimage = P>>(
        vertex: T,
        incoming: T,
        outgoing: T,
    ) -> Result<Self, Error> {
        let vertex = check_finite("vertex", vertex.to_vector())?;
        let incoming = check_direction("incoming direction", incoming.to_vector())?;
        let outgoing = check_direction("outgoing direction", outgoing.to_vector())?;
        Ok(Self { vertex, incoming, outgoing, turn: Turn::between(incoming, outgoing)? })
    }

    /// The unsigned turning angle in radians, from 0 to below π.
    pub fn angle(&self) -> f64 {
        self.turn.angle()
    }

    /// The curve from `leg` before the vertex to `leg` after it. Nothing is allocated.
    ///
    /// # Errors
    ///
    /// If the leg is not finite and positive, or the curve is beyond the range of `f64`.
    #[inline]
    pub fn curve(&self, leg: f64) -> Result<PhCurve<P>, Error> {
        let (leg, cos) = (check_positive("leg", leg)?, self.turn.cos);
        let size = (30.0 * cos / (6.0 * cos + 1.0) * leg).sqrt();
        let first = P::root(self.incoming);
        // Aligned roots differ by the least rotation, which keeps the curve in the legs' plane.
        let last = P::root(self.outgoing).aligned_with(first);
        Ok(PhCurve::new(self.vertex - self.incoming * leg, [first * size, P::ZERO, last * size])?)
    }

    /// The length of the curve (eq. 17).
    #[inline]
    pub fn length(&self, leg: f64) -> f64 {
        let cos = self.turn.cos;
        2.0 * cos * (6.0 + cos) / (6.0 * cos + 1.0) * leg
    }

    /// The greatest magnitude of the curvature, which lies at the middle (eq. 17); zero with no turn.
    #[inline]
    pub fn peak_curvature(&self, leg: f64) -> f64 {
        let Turn { cos, sin } = self.turn;
        let at_unit_leg = 32.0 * (6.0 * cos + 1.0) * sin / (15.0 * cos * (1.0 + cos).powi(2));
        if sin > 0.0 { at_unit_leg / leg } else { 0.0 }
    }

    /// The distance from the vertex to the middle of the curve (eq. 18); zero with no turn.
    #[inline]
    pub fn deviation(&self, leg: f64) -> f64 {
        let Turn { cos, sin } = self.turn;
        let at_unit_leg = (3.0 * cos + 8.0) * sin / (8.0 * (6.0 * cos + 1.0));
        if at_unit_leg > 0.0 { at_unit_leg * leg } else { 0.0 }
    }

    /// The longest leg that passes within `distance` of the vertex; infinite with no turn.
    #[inline]
    pub fn leg_for_deviation(&self, distance: f64) -> f64 {
        let at_unit_leg = self.deviation(1.0);
        if at_unit_leg > 0.0 { distance / at_unit_leg } else { f64::INFINITY }
    }

    /// The shortest leg whose curvature stays within `limit` (eq. 20); zero with no turn.
    #[inline]
    pub fn leg_for_curvature(&self, limit: f64) -> f64 {
        // The curvature and the leg are in inverse proportion.
        self.peak_curvature(limit)
    }

    /// The longest leg that stays off an obstacle inside the corner, whose sides lie at `clearance`
    /// from the legs (eq. 19); infinite with no turn.
    #[inline]
    pub fn leg_for_clearance(&self, clearance: f64) -> f64 {
        self.leg_for_deviation(clearance / self.turn.cos)
    }

    /// The least clearance at which some leg both misses the obstacle and keeps the curvature
    /// within `limit` (eq. 21). It rises with the angle, towards `32 / (15 limit)`.
    #[inline]
    pub fn least_clearance(&self, limit: f64) -> f64 {
        self.deviation(self.leg_for_curvature(limit)) * self.turn.cos
    }
}
