//! Polylines with their corners rounded. `docs/methods/rounding.md` has the method.

use ph_bezier::Coefficient;
use ph_numerics::check_positive;
use ph_spline::internal::{Cleaned, Polyline, Turn};

use crate::{Closure, Error, PhPath, Point, Preimage};

/// Sizes of blends that differ by this share are equal, to the rounding of their formulas.
const SIZE_ROUNDING: f64 = 1e-12;

/// Gives each corner of a polyline a G2 quintic blend (Farouki 2014), in the plane or in space.
///
/// A straight vertex gets no blend. Where the polyline doubles back, to within 1e-6 radians, its
/// tip stays as a sharp corner. A vertex that only the rounding of the coordinates has made counts
/// as a repeat or as straight; see [`Rounded::strays`].
///
/// ```
/// use ph_motion::{Closure, Rounding};
///
/// let square = [[0.0, 0.0], [20.0, 0.0], [20.0, 20.0], [0.0, 20.0]];
/// let rounded = Rounding::within(0.5).closure(Closure::Closed).apply(&square)?;
/// assert!((rounded.path.nearest([20.0, 0.0])?.separation - 0.5).abs() < 1e-12);
/// assert!(rounded.shrunk.is_empty());
/// # Ok::<(), ph_motion::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rounding {
    size: Size,
    closure: Closure,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Size {
    Tolerance(f64),
    Radius(f64),
}

/// A rounded polyline, and what was done to its points. Indices are positions in the input.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rounded<P: Preimage> {
    /// Straight segments and blends. A closed one starts at the first point, or just after the blend
    /// that covers it.
    pub path: PhPath<P>,
    /// The number of blends.
    pub blend_count: usize,
    /// The blends that are smaller than the tolerance allows, for want of room.
    pub shrunk: Vec<Shrunk>,
    /// The points at which the polyline doubles back, which stay sharp.
    pub reversals: Vec<usize>,
    /// The points that were dropped as repeats.
    pub merged: Vec<usize>,
    /// The points that were dropped as off by rounding. A tolerance holds for them too.
    ///
    /// Such a point misses its neighbour or a straight leg by no more than 3e-5 of the extent, or
    /// than the last digit of coordinates with three to nine decimals. It also misses by no more
    /// than half the tolerance, or a twentieth of the radius. The vertices of a finely divided curve
    /// are kept.
    pub strays: Vec<Stray>,
}

impl<P: Preimage> Rounded<P> {
    /// Whether short legs, and not the tolerance, sized most of the blends. The points then sample a
    /// curve, and smoothing gives a gentler path than rounding does.
    pub fn is_crowded(&self) -> bool {
        2 * self.shrunk.len() > self.blend_count
    }
}

/// A point that was off by rounding, and was taken as a repeat or as lying on a straight leg.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stray {
    /// Its position in the input.
    pub index: usize,
    /// How far it lies from the leg that passes it, with any step that it takes backwards.
    pub distance: f64,
}

/// A blend that had to share a short leg.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shrunk {
    /// The position of its vertex in the input.
    pub index: usize,
    /// How far it passes from that vertex.
    pub deviation: f64,
}

impl Rounding {
    /// Blends that pass at `tolerance` from their vertices, or nearer where legs are short. The
    /// path is then also within `tolerance` of the polyline.
    ///
    /// A short leg is shared so that the sharper of its two blends is as gentle as can be.
    pub fn within(tolerance: f64) -> Self {
        Self { size: Size::Tolerance(tolerance), closure: Closure::Open }
    }

    /// The smallest blends whose radius of curvature is nowhere below `radius`.
    ///
    /// This is no circular fillet. The curvature rises from zero and reaches its limit only at the
    /// middle, so a blend takes nearly four times as much of each leg as an arc of that radius. A leg
    /// must hold the blends at both of its ends.
    ///
    /// | Turn | Taken from each leg | By a circular arc |
    /// | --- | --- | --- |
    /// | 45° | 1.56 radii | 0.41 |
    /// | 90° | 3.84 radii | 1 |
    /// | 135° | 8.88 radii | 2.41 |
    pub fn with_min_radius(radius: f64) -> Self {
        Self { size: Size::Radius(radius), closure: Closure::Open }
    }

    /// Makes the polyline open or closed.
    #[must_use]
    pub fn closure(self, closure: Closure) -> Self {
        Self { closure, ..self }
    }

    /// Rounds the polyline through `points`.
    ///
    /// # Errors
    ///
    /// If the size is not positive, a coordinate is not finite, there are fewer than two distinct
    /// points, or a leg is too short for the radius.
    pub fn apply<T: Point>(&self, points: &[T]) -> Result<Rounded<T::Preimage>, Error> {
        let polyline = Polyline::<T::Preimage>::new(points, self.closure)?;
        let (cleaned, mut sizes, wanted);
        match self.size {
            Size::Tolerance(tolerance) => {
                check_positive("tolerance", tolerance)?;
                cleaned = Cleaned::for_tolerance(points, polyline, tolerance)?;
                wanted = cleaned.wanted_sizes(tolerance);
                sizes = cleaned.polyline.shared(&wanted);
            }
            Size::Radius(radius) => {
                cleaned = Cleaned::for_radius(points, polyline, check_positive("radius", radius)?)?;
                wanted = cleaned.polyline.sizes(|corner| corner.leg_for_curvature(1.0) * radius);
                check_room(&cleaned.polyline, &wanted)?;
                sizes = wanted.clone();
            }
        }
        let Cleaned { mut polyline, dropped, .. } = cleaned;
        let strays =
            dropped.iter().map(|own| Stray { index: own.index, distance: own.miss }).collect();
        let (mut shrunk, mut reversals) = (Vec::new(), Vec::new());
        for (k, vertex) in polyline.vertices.iter().enumerate() {
            match vertex.turn {
                Turn::Corner(corner) if sizes[k] < wanted[k] * (1.0 - SIZE_ROUNDING) => {
                    shrunk.push(Shrunk {
                        index: vertex.index,
                        deviation: corner.deviation(sizes[k]),
                    });
                }
                Turn::Reversal => reversals.push(vertex.index),
                _ => {}
            }
        }
        let blend_count = sizes.iter().filter(|&&size| size > 0.0).count();
        if polyline.vertices[0].index > 0 {
            polyline.start_beside(points[0].to_vector(), &mut sizes);
        }
        let path = polyline.blend(&sizes)?;
        Ok(Rounded { path, blend_count, shrunk, reversals, merged: polyline.merged, strays })
    }
}

/// Fails on the first leg that is too short for its two blends.
pub(crate) fn check_room<P: Preimage>(polyline: &Polyline<P>, sizes: &[f64]) -> Result<(), Error> {
    (0..polyline.leg_count()).try_for_each(|leg| {
        let (length, ends) = (polyline.leg(leg).magnitude(), polyline.ends(leg));
        let needed = sizes[ends[0]] + sizes[ends[1]];
        let [from, to] = ends.map(|end| polyline.vertices[end].index);
        if needed <= length * (1.0 + SIZE_ROUNDING) {
            Ok(())
        } else {
            Err(Error::LegTooShort { from, to, length, needed })
        }
    })
}
