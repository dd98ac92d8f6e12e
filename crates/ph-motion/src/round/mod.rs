//! Polylines with their corners rounded.

pub(crate) mod polyline;
pub(crate) mod share;

use ph_bezier::internal::check_positive;

use crate::{Closure, Error, PhPath, Point, Preimage};
use polyline::{Polyline, Turn};

/// Gives each corner of a polyline a G2 quintic blend (Farouki 2014), in the plane or in space.
///
/// A straight vertex gets no blend. Where the polyline doubles back, to within 1e-6 radians, its
/// tip stays as a sharp corner.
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
    /// Straight segments and blends. A closed one starts just after the first point's blend.
    pub path: PhPath<P>,
    /// The blends that are smaller than the tolerance allows, for want of room.
    pub shrunk: Vec<Shrunk>,
    /// The points at which the polyline doubles back, which stay sharp.
    pub reversals: Vec<usize>,
    /// The points that were dropped as repeats.
    pub merged: Vec<usize>,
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
        let (sizes, wanted) = match self.size {
            Size::Tolerance(tolerance) => {
                check_positive("tolerance", tolerance)?;
                let wanted = polyline.sizes(|corner| corner.leg_for_deviation(tolerance));
                let mut sizes = wanted.clone();
                // The floor keeps a sharp neighbour from squeezing a slight turn to nothing.
                share::share_legs(
                    &polyline,
                    &mut sizes,
                    &polyline.sizes(|corner| corner.leg_for_curvature(1.0).max(0.02)),
                );
                (sizes, wanted)
            }
            Size::Radius(radius) => {
                check_positive("radius", radius)?;
                let sizes = polyline.sizes(|corner| corner.leg_for_curvature(1.0) * radius);
                polyline.check_room(&sizes)?;
                (sizes.clone(), sizes)
            }
        };
        let (mut shrunk, mut reversals) = (Vec::new(), Vec::new());
        for (k, vertex) in polyline.vertices.iter().enumerate() {
            match vertex.turn {
                Turn::Corner(corner) if sizes[k] < wanted[k] * (1.0 - 1e-12) => {
                    shrunk.push(Shrunk {
                        index: vertex.index,
                        deviation: corner.deviation(sizes[k]),
                    });
                }
                Turn::Reversal => reversals.push(vertex.index),
                _ => {}
            }
        }
        Ok(Rounded { path: polyline.blend(&sizes)?, shrunk, reversals, merged: polyline.merged })
    }
}
