//! Rounded corners.

mod quintic;
mod rounded;
mod shape;
mod turn;

use ph_bezier::{Coefficient, Complex64, DVec2, PlanarCurve, Preimage};
use ph_numerics::{check_direction, check_finite, check_positive, out_of_range};

use crate::Error;
pub use quintic::QuinticCorner;
pub use rounded::RoundedCorner;
pub use shape::CornerShape;
use shape::{Branch, Pieces};
use turn::Turn;

/// How large a rounded corner is.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum CornerSize {
    /// It starts and ends at this distance from the vertex.
    Leg(f64),
    /// It is the smallest whose curvature stays within this limit.
    Curvature(f64),
    /// It is the largest that fits and passes within this distance of the vertex.
    Deviation(f64),
}

/// A sharp corner in the plane, which turns left or right by less than 180°.
///
/// A corner of 0° is rounded by a straight segment. A curvature or a deviation cannot size that,
/// so its leg is then all the room there is, or with unlimited room the given radius or distance.
///
/// ```
/// use ph_planar::{Corner, CornerShape, CornerSize};
///
/// let corner = Corner::new([0.0, 0.0], [10.0, 0.0], [10.0, 10.0])?;
/// let rounded = corner.round(CornerShape::SEPTIC, CornerSize::Curvature(0.5))?;
/// assert!((rounded.peak_curvature() - 0.5).abs() < 1e-14 && rounded.leg() < 3.0);
/// # Ok::<(), ph_planar::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Corner {
    vertex: DVec2,
    /// The unit direction of arrival.
    incoming: DVec2,
    turn: Turn,
    /// The longest legs that fit before and after the vertex.
    room: [f64; 2],
}

impl Corner {
    /// The corner of the polyline through three points. Its curves stay between the outer two.
    ///
    /// # Errors
    ///
    /// If a point is not finite or repeats the vertex, or the polyline turns by 180°.
    pub fn new(
        before: impl Into<DVec2>,
        vertex: impl Into<DVec2>,
        after: impl Into<DVec2>,
    ) -> Result<Self, Error> {
        let vertex = check_finite("vertex", vertex.into())?;
        let legs = [vertex - before.into(), after.into() - vertex];
        let incoming = check_direction("incoming leg", legs[0])?;
        let turn = Turn::signed_between(incoming, check_direction("outgoing leg", legs[1])?)?;
        Ok(Self { vertex, incoming, turn, room: legs.map(Coefficient::magnitude) })
    }

    /// The corner at `vertex` between two directions of travel, which need not be unit vectors. Its
    /// legs may have any length.
    ///
    /// # Errors
    ///
    /// If a value is not finite, a direction is zero, or the two are opposite.
    pub fn from_directions(
        vertex: impl Into<DVec2>,
        incoming: impl Into<DVec2>,
        outgoing: impl Into<DVec2>,
    ) -> Result<Self, Error> {
        let vertex = check_finite("vertex", vertex.into())?;
        let incoming = check_direction("incoming direction", incoming.into())?;
        let outgoing = check_direction("outgoing direction", outgoing.into())?;
        let turn = Turn::signed_between(incoming, outgoing)?;
        Ok(Self { vertex, incoming, turn, room: [f64::INFINITY; 2] })
    }

    /// The corner that arrives at `vertex` in the direction `incoming` and turns by `angle`
    /// radians, positive to the left. Its legs may have any length.
    ///
    /// # Errors
    ///
    /// If a value is not finite, the direction is zero, or the angle is not within (−π, π).
    pub fn from_turn(
        vertex: impl Into<DVec2>,
        incoming: impl Into<DVec2>,
        angle: f64,
    ) -> Result<Self, Error> {
        Ok(Self {
            vertex: check_finite("vertex", vertex.into())?,
            incoming: check_direction("incoming direction", incoming.into())?,
            turn: Turn::from_angle(check_finite("turning angle", angle)?)?,
            room: [f64::INFINITY; 2],
        })
    }

    /// The turning angle in radians, positive to the left.
    pub fn angle(&self) -> f64 {
        self.turn.angle()
    }

    /// The corner rounded with this shape and size.
    ///
    /// Nothing is allocated, unless a spliced or degree 7 shape is sized by its curvature.
    ///
    /// # Errors
    ///
    /// If the size is not finite and positive, the leg does not fit, or the shape's parameters
    /// give no curve at this angle.
    pub fn round(&self, shape: CornerShape, size: CornerSize) -> Result<RoundedCorner, Error> {
        self.round_on(Branch::Fair, shape, size)
    }

    /// The formal solution that Farouki (2014) discards: the other sign in his eqs. 12, 16 and 21.
    /// It meets the legs as [`round`](Self::round) does, but it loops.
    ///
    /// # Errors
    ///
    /// As for [`round`](Self::round). Sharp turns often have no such curve.
    pub fn round_looped(
        &self,
        shape: CornerShape,
        size: CornerSize,
    ) -> Result<RoundedCorner, Error> {
        self.round_on(Branch::Looped, shape, size)
    }

    /// The G2 quintic from `incoming_leg` before the vertex to `outgoing_leg` after it.
    ///
    /// This is the transition of Su et al. (2018, eq. 14), for any angle. With unequal legs, the
    /// peak curvature lies towards the shorter. Nothing is allocated.
    ///
    /// # Errors
    ///
    /// If a leg is not finite and positive, or does not fit.
    pub fn transition(&self, incoming_leg: f64, outgoing_leg: f64) -> Result<PlanarCurve, Error> {
        let incoming_leg = fitting("incoming leg", incoming_leg, self.room[0])?;
        let outgoing_leg = fitting("outgoing leg", outgoing_leg, self.room[1])?;
        // The end values a and b solve a²/5 + ab/(30 cos) = one leg, b²/5 + ab/(30 cos) = the other.
        let longer = incoming_leg.max(outgoing_leg);
        let share = incoming_leg.min(outgoing_leg) / longer;
        let root = (1.0 - share).hypot(12.0 * self.turn.cos * share.sqrt());
        let large = (5.0 * (1.0 - share + root) / (1.0 + share + root)).sqrt();
        let small = 60.0 * self.turn.cos * share / (1.0 + share + root) / large;
        let [first, last] = if incoming_leg == longer { [large, small] } else { [small, large] };
        let factor = Complex64::root(self.incoming) * longer.sqrt();
        let preimage = [factor * first, Complex64::ZERO, factor * self.turn.root() * last];
        Ok(PlanarCurve::new(self.vertex - self.incoming * incoming_leg, preimage)?)
    }

    fn round_on(
        &self,
        branch: Branch,
        shape: CornerShape,
        size: CornerSize,
    ) -> Result<RoundedCorner, Error> {
        let unit = shape.build(self.turn, branch)?;
        let (curve, middle) = (&unit.curves()[0], unit.middle());
        // The height above the leg has no cancellation, however slight the turn.
        let deviation = curve.point(middle).y.abs() / self.turn.cos;
        let room = self.room[0].min(self.room[1]);
        let straight = |fallback: f64| if room.is_finite() { room } else { fallback };
        let leg = match size {
            CornerSize::Leg(leg) => fitting("leg", leg, room)?,
            CornerSize::Curvature(limit) => {
                let limit = check_positive("curvature limit", limit)?;
                let leg = match (shape, branch) {
                    _ if self.turn.is_straight() => straight(limit.recip()),
                    (CornerShape::Cubic | CornerShape::Quintic, Branch::Fair) => {
                        curve.curvature(middle).abs() / limit
                    }
                    _ => unit.peak_curvature() / limit,
                };
                fitting("leg that the curvature limit needs", leg, room)?
            }
            CornerSize::Deviation(distance) => {
                let distance = check_positive("deviation", distance)?;
                let leg = (distance / deviation).min(room);
                if self.turn.is_straight() { straight(distance) } else { leg }
            }
        };
        let pieces = match &unit {
            Pieces::Whole(curve) => Pieces::Whole(self.place(curve, leg)?),
            Pieces::Halves([a, b]) => Pieces::Halves([self.place(a, leg)?, self.place(b, leg)?]),
        };
        Ok(RoundedCorner { pieces, turn: self.turn, leg, deviation: deviation * leg })
    }

    /// Moves a piece of the corner with unit legs and its vertex at (1, 0) to this one.
    fn place(&self, unit: &PlanarCurve, leg: f64) -> Result<PlanarCurve, Error> {
        let factor = Complex64::root(self.incoming) * leg.sqrt();
        let start = self.vertex + self.incoming.rotate(unit.start() - DVec2::X) * leg;
        Ok(PlanarCurve::new(start, unit.preimage_polynomial().map(|c| factor * c).coefficients())?)
    }
}

/// A leg that is positive, and no longer than `room` but for rounding.
fn fitting(name: &'static str, leg: f64, room: f64) -> Result<f64, Error> {
    if check_positive(name, leg)? > room * (1.0 + 1e-12) {
        return Err(out_of_range(name, leg, 0.0..=room).into());
    }
    Ok(leg)
}
