//! The ground near a path.

use ph_numerics::check_positive;
use ph_spline::PathOffset;

use crate::{DVec2, Error, PlanarPath};

/// Corridors that are apart by less than this share of their half widths count as touching.
const TOUCHING: f64 = 1e-3;
const MAX_STEPS: usize = 1_000_000;

/// All points within a half width of a path (Farouki et al. 2018, section 4). Vehicles in corridors
/// that are apart cannot meet, whatever their timing.
///
/// ```
/// use ph_motion::Corridor;
///
/// let lane = ph_spline::interpolate(&[[0.0, 0.0], [5.0, 1.0], [10.0, 0.0]])?;
/// let other = ph_spline::interpolate(&[[0.0, 3.0], [10.0, 3.0]])?;
/// assert!(Corridor::new(&lane, 0.9)?.is_apart_from(&Corridor::new(&other, 0.9)?));
/// # Ok::<(), ph_motion::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Corridor<'a> {
    path: &'a PlanarPath,
    left: PathOffset<'a>,
    right: PathOffset<'a>,
}

impl<'a> Corridor<'a> {
    /// The corridor that reaches `half_width` to each side of `path`, and as far beyond its ends.
    ///
    /// # Errors
    ///
    /// If `half_width` is not positive and finite.
    pub fn new(path: &'a PlanarPath, half_width: f64) -> Result<Self, Error> {
        let half_width = check_positive("half width", half_width)?;
        Ok(Self { path, left: path.offset(half_width)?, right: path.offset(-half_width)? })
    }

    /// The exact left side. It is not trimmed where the path turns tightly.
    pub fn left(&self) -> &PathOffset<'a> {
        &self.left
    }

    /// The exact right side, likewise.
    pub fn right(&self) -> &PathOffset<'a> {
        &self.right
    }

    /// Whether `point` lies in the corridor. One that is not finite does not.
    pub fn contains(&self, point: impl Into<DVec2>) -> bool {
        self.path.nearest(point.into()).is_ok_and(|near| near.separation <= self.left.distance())
    }

    /// Whether the two are certain to have no point in common.
    ///
    /// It errs only on the safe side: for a gap below a thousandth of the two half widths, or below
    /// a millionth of the length over which it lasts.
    pub fn is_apart_from(&self, other: &Corridor<'_>) -> bool {
        let (locator, reach) = (other.path.locator(), self.left.distance() + other.left.distance());
        let mut s = 0.0;
        for _ in 0..MAX_STEPS {
            let nearest = locator.nearest(self.path.point_at(s));
            let gap = nearest.map_or(0.0, |near| near.separation - reach);
            // A gap cannot close in less than its own width of travel.
            s += gap;
            if gap <= TOUCHING * reach || s > self.path.length() {
                return gap > TOUCHING * reach;
            }
        }
        false
    }
}
