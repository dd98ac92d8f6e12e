//! The smooth path through given points.

mod cubic;
pub mod distinct;
mod quintic;

use crate::{Closure, Continuity, Error, PhPath, Point, Preimage, Vector};
use distinct::DistinctPoints;

/// The open C2 quintic spline through `points`, with one segment between each pair.
///
/// It takes linear time. Repeated points are merged; [`SplineOptions::fit`] also says which.
///
/// # Errors
///
/// If a coordinate is not finite, or there are fewer than two distinct points.
pub fn interpolate<T: Point>(points: &[T]) -> Result<PhPath<T::Preimage>, Error> {
    Ok(SplineOptions::new().fit(points)?.path)
}

/// Like [`interpolate`], for a loop. The first point need not be repeated at the end.
///
/// # Errors
///
/// As for [`interpolate`].
pub fn interpolate_closed<T: Point>(points: &[T]) -> Result<PhPath<T::Preimage>, Error> {
    Ok(SplineOptions::new().closure(Closure::Closed).fit(points)?.path)
}

/// How to pass a spline through points.
///
/// ```
/// use ph_spline::{DVec2, SplineOptions};
///
/// let points = [[0.0, 0.0], [2.0, 1.0], [2.0, 1.0], [4.0, 0.0]];
/// let fit = SplineOptions::new().start_tangent([0.0, 1.0]).fit(&points)?;
/// assert!(fit.path.tangent_at(0.0).distance(DVec2::Y) < 1e-14);
/// assert_eq!(fit.merged, [2]);
/// # Ok::<(), ph_spline::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SplineOptions<V> {
    closure: Closure,
    start_tangent: Option<V>,
    end_tangent: Option<V>,
}

/// A spline, and what was done to its points.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fit<P: Preimage> {
    /// The spline.
    pub path: PhPath<P>,
    /// The positions in the input of the points that were dropped as repeats: those within 1e-9
    /// of the data's extent of the point before, or, at the end of a loop, of the first.
    pub merged: Vec<usize>,
}

/// How a spline ends. Tangents are unit vectors.
#[derive(Clone, Copy, Debug)]
enum Ends<V> {
    Open { start: Option<V>, end: Option<V> },
    Closed,
}

impl<V: Vector> SplineOptions<V> {
    /// An open C2 quintic spline with free ends.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes the path open or closed.
    #[must_use]
    pub fn closure(self, closure: Closure) -> Self {
        Self { closure, ..self }
    }

    /// Sets the direction in which an open path starts. Its length does not matter.
    #[must_use]
    pub fn start_tangent(self, direction: impl Point<Vector = V>) -> Self {
        Self { start_tangent: Some(direction.to_vector()), ..self }
    }

    /// Sets the direction in which an open path ends. Its length does not matter.
    #[must_use]
    pub fn end_tangent(self, direction: impl Point<Vector = V>) -> Self {
        Self { end_tangent: Some(direction.to_vector()), ..self }
    }

    /// The spline through `points`.
    ///
    /// # Errors
    ///
    /// If a coordinate is not finite, there are fewer than two distinct points, a tangent is zero
    /// or is given for a closed path, or the solver does not converge.
    pub fn fit<T: Point<Vector = V>>(&self, points: &[T]) -> Result<Fit<T::Preimage>, Error> {
        let ends = self.ends()?;
        let points = DistinctPoints::new(points, self.closure)?;
        let coefficients = quintic::solve(&points, ends).map_err(|stuck| {
            let next = stuck.span + 1;
            let wraps = self.closure == Closure::Closed && next == points.chords.len();
            let to = if wraps { 0 } else { points.input_index(next) };
            Error::NotConverged { from: points.input_index(stuck.span), to }
        })?;
        let DistinctPoints { vertices, chords, merged } = points;
        Ok(Fit {
            path: PhPath::uniform(coefficients, vertices, chords, Continuity::C2, self.closure),
            merged,
        })
    }

    fn ends(&self) -> Result<Ends<V>, Error> {
        let unit = |name: &'static str, tangent: Option<V>| {
            tangent
                .map(|tangent| tangent.unit().ok_or(Error::InvalidDirection { name }))
                .transpose()
        };
        let (start, end) =
            (unit("start tangent", self.start_tangent)?, unit("end tangent", self.end_tangent)?);
        match self.closure {
            Closure::Open => Ok(Ends::Open { start, end }),
            Closure::Closed if start.or(end).is_some() => Err(Error::TangentsOnClosedPath),
            Closure::Closed => Ok(Ends::Closed),
        }
    }
}
