//! Pick-and-place moves, and the Delta robot that makes them.

mod by_radius;
mod delta;
mod ellipse;
mod elliptic;
mod outline;
mod replan;
mod superposed;
mod transfer;

use std::f64::consts::FRAC_PI_2;

use ph_bezier::{DQuat, Similarity};
use ph_numerics::{check_finite, check_not_negative, check_positive, check_range};

use crate::{AccelerationLimit, DVec2, DVec3, Error, SpatialPath, Trajectory};
use by_radius::ByRadius;
pub use delta::{DeltaRobot, JointLimits, Joints};
pub use ellipse::{Conic, HalfEllipse};
use outline::Outline;
pub use outline::PickShape;
pub use replan::Replanning;
use superposed::Superposed;
use transfer::Law;
pub use transfer::Transfer;

/// A move that rises from one point, crosses over and comes down on another. Up is +Z.
///
/// The height, stroke and reach are lengths, in the unit of the points.
///
/// ```
/// use ph_motion::{AccelerationLimit, PickAndPlace};
///
/// let cycle = PickAndPlace::new([-152.5, 0.0, -800.0], [152.5, 0.0, -800.0], 25.0);
/// let transfer = cycle.three_four_five(AccelerationLimit::Tangential(10_000.0))?;
/// assert!(transfer.duration() < cycle.superposed(10_000.0)?.duration());
/// for state in transfer.every(0.001)? {
///     assert!(state.position.z <= -775.0 + 1e-9);
/// }
/// # Ok::<(), ph_motion::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PickAndPlace {
    ends: [DVec3; 2],
    height: f64,
    stroke: f64,
    reach: Option<f64>,
    shape: PickShape,
}

impl PickAndPlace {
    /// The move whose top is `height` above the higher of the two points.
    pub fn new(pick: impl Into<DVec3>, place: impl Into<DVec3>, height: f64) -> Self {
        let ends = [pick.into(), place.into()];
        Self { ends, height, stroke: 0.0, reach: None, shape: PickShape::default() }
    }

    /// Goes straight up and straight down by at least this much, which must be less than the height.
    /// With none, the path is shortest but starts to bend at once.
    #[must_use]
    pub fn stroke(self, stroke: f64) -> Self {
        Self { stroke, ..self }
    }

    /// Limits the horizontal leg of each PH or Lamé corner. It is otherwise half the width, which
    /// gives the shortest path.
    #[must_use]
    pub fn max_reach(self, reach: f64) -> Self {
        Self { reach: Some(reach), ..self }
    }

    /// Sets the shape of the path.
    #[must_use]
    pub fn shape(self, shape: PickShape) -> Self {
        Self { shape, ..self }
    }

    /// Where the move starts.
    pub fn pick(&self) -> DVec3 {
        self.ends[0]
    }

    /// Where it ends.
    pub fn place(&self) -> DVec3 {
        self.ends[1]
    }

    /// How far its top is above the higher end.
    pub fn height(&self) -> f64 {
        self.height
    }

    /// The path, to be timed in any way.
    ///
    /// # Errors
    ///
    /// If a value is not finite, one point is straight above the other, the height is negative, the
    /// stroke is not below it, or the reach is not positive. Only the PH shape may have no height.
    pub fn path(&self) -> Result<SpatialPath, Error> {
        let (outline, plane) = self.outline()?;
        let reach = self.reach.map_or(Ok(f64::INFINITY), |reach| check_positive("reach", reach))?;
        let path = outline.path(self.shape, (reach / plane.scale()).min(0.5))?;
        Ok(path.to_spatial().transformed(plane)?)
    }

    /// The path timed from rest to rest by the 3-4-5 law (Su et al. 2018, section II).
    ///
    /// The paper limits the tangential acceleration, and the whole is then 2.7 times as much on the
    /// Adept cycle. On the PH shape the acceleration is continuous, but the jerk is not.
    ///
    /// # Errors
    ///
    /// As for [`path`](Self::path), or if the limit is not positive.
    pub fn three_four_five(&self, limit: AccelerationLimit) -> Result<Transfer, Error> {
        Ok(Trajectory::three_four_five(self.path()?, limit)?.into())
    }

    /// The usual baseline: a rise, a crossing and a descent by the 3-4-5 law, overlapped in time
    /// (Su et al. 2018, section III). `acceleration` limits each of them, not their sum. The shape,
    /// stroke and reach play no part.
    ///
    /// # Errors
    ///
    /// As for [`three_four_five`](Self::three_four_five).
    pub fn superposed(&self, acceleration: f64) -> Result<Transfer, Error> {
        self.outline()?;
        Transfer::new(Law::Superposed(Superposed::new(self.ends, self.height, acceleration)?))
    }

    /// The exact tilted half ellipse, whose eccentric angle changes in proportion to its radius of
    /// curvature (Choe et al. 2023, eqs. 52 to 55, integrated). The shape plays no part.
    ///
    /// `acceleration` limits the whole vector. The arc starts and ends in motion, so a stroke is
    /// needed, on which the limit is used in full. On a flat ellipse this law crawls at the ends,
    /// and takes many times as long as [`three_four_five`](Self::three_four_five).
    ///
    /// # Errors
    ///
    /// As for [`three_four_five`](Self::three_four_five), or if there is no stroke.
    pub fn by_radius(&self, acceleration: f64) -> Result<Transfer, Error> {
        let (outline, plane) = self.outline()?;
        check_positive("stroke", self.stroke)?;
        let limit = check_positive("acceleration limit", acceleration)?;
        Transfer::new(Law::ByRadius(ByRadius::new(outline, plane, limit)?))
    }

    /// The move in its own plane, and where that lies. This replaces eq. 24 of Su et al.
    fn outline(&self) -> Result<(Outline, Plane), Error> {
        let pick = check_finite("pick point", self.pick())?;
        let across = check_finite("place point", self.place())? - pick;
        let (width, height) =
            (across.x.hypot(across.y), check_not_negative("height", self.height)?);
        if width == 0.0 {
            return Err(Error::Coincident { names: "pick and place points, seen from above," });
        }
        if check_not_negative("stroke", self.stroke)? > 0.0 {
            check_range("stroke", self.stroke, 0.0..height)?;
        }
        let rises = [across.z, -across.z].map(|climb| (climb.max(0.0) + height) / width);
        if !DVec2::from(rises).cmplt(DVec2::splat(1e9)).all() {
            return Err(Error::OutOfProportion { name: "height" });
        }
        let turn =
            DQuat::from_rotation_z(across.y.atan2(across.x)) * DQuat::from_rotation_x(FRAC_PI_2);
        Ok((Outline { rises, stroke: self.stroke / width }, Plane::new(width, turn, pick)?))
    }
}

/// Takes an [`Outline`] into space.
type Plane = Similarity<ph_bezier::Quaternion>;
