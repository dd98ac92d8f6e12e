//! The smoothest path within a tube round a polyline or another path.

use std::ops::ControlFlow;

use ph_numerics::check_positive;

use super::assembly::{Assembled, assemble};
use super::outline::Outlined;
use super::race::Entrant;
use super::rival::{Rival, Start};
use super::standard::{Standard, vectors};
use crate::distinct::extent;
use crate::{Closure, Coefficient, Error, PhPath, Point, Preimage, Progress, Stop};

/// The share of the tolerance that is spent on replacing a curved input by a polyline.
const FLATTENING: f64 = 1.0 / 64.0;
/// The most vertices that a curved input may become, which take about 2 GB to smooth.
const MAX_VERTICES: usize = 10_000_000;
/// A loop starts at a join if that is within this many radii of its start, to spare it a sliver.
const SLIVER: f64 = 1e-3;

/// Finds the smoothest path within a tolerance of a polyline or of another path.
///
/// The two can be travelled together, forwards only and never farther apart than the tolerance, so
/// the result cannot jump between neighbouring passes. It is G2, except that it keeps the tip where
/// the input doubles back. An open path keeps its ends, and the middle of a long leg stays as it is.
/// A sharp corner between long legs gets one quintic blend, since swinging wide would gain no time.
/// A gentle one does swing wide, and so bends less than half as tightly as a blend.
/// Where rounding every corner is quicker to travel, as on a loop that is thinner than the tolerance,
/// that is the result.
///
/// ```
/// use ph_spline::Smoothing;
///
/// // Pixel steps along a diagonal.
/// let stairs: Vec<[f64; 2]> = (0..=40).map(|k| [f64::from((k + 1) / 2), f64::from(k / 2)]).collect();
/// let smoothed = Smoothing::within(1.0).polyline(&stairs)?;
/// assert!((smoothed.path.length() - 800f64.sqrt()).abs() < 1e-3);
/// # Ok::<(), ph_spline::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Smoothing {
    tolerance: f64,
    closure: Closure,
}

/// The result of a [`Smoothing`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Smoothed<P: Preimage> {
    /// The path. A closed one starts beside the input's start. The exception is a polyline whose lap
    /// from rest would then be slower than with rounded corners; it starts where the lap is quicker.
    pub path: PhPath<P>,
    /// For each point of the polyline, or each of the input path's [`vertices`](PhPath::vertices),
    /// the distance along the result at which it is passed. They never fall, so on a loop that starts
    /// elsewhere they run on into a second lap.
    pub distances: Vec<f64>,
    /// The distances along the result of the tips, where it doubles back.
    pub reversals: Vec<f64>,
    /// Why the search ended. The tolerance holds whatever the reason, but unless that is
    /// [`Stop::Converged`] some corners are only rounded one by one.
    pub stop: Stop,
}

impl Smoothing {
    /// Smooths within this distance of the input.
    pub fn within(tolerance: f64) -> Self {
        Self { tolerance, closure: Closure::Open }
    }

    /// Makes a polyline open or closed. A path keeps its own closure.
    #[must_use]
    pub fn closure(self, closure: Closure) -> Self {
        Self { closure, ..self }
    }

    /// Smooths the polyline through `points`, in linear time.
    ///
    /// # Errors
    ///
    /// If the tolerance is not positive or is lost in rounding, a coordinate is not finite, or there
    /// are fewer than two distinct points.
    pub fn polyline<T: Point>(&self, points: &[T]) -> Result<Smoothed<T::Preimage>, Error> {
        self.polyline_with_progress(points, |_| ControlFlow::Continue(()))
    }

    /// Like [`polyline`](Self::polyline), and calls `report` as it goes. If that breaks, what is
    /// not yet finished only has its corners rounded.
    ///
    /// # Errors
    ///
    /// As for [`polyline`](Self::polyline).
    pub fn polyline_with_progress<T: Point>(
        &self,
        points: &[T],
        mut report: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Smoothed<T::Preimage>, Error> {
        extent(points)?;
        let report = &mut Progress::by_share(&mut report);
        let mut smoothed = smooth(
            &vectors(points, self.closure),
            self.closure,
            Start::Free,
            self.tolerance,
            report,
        )?;
        smoothed.distances.truncate(points.len());
        Ok(smoothed)
    }

    /// Smooths a path, such as a toolpath of lines and arcs.
    ///
    /// # Errors
    ///
    /// If the tolerance is not positive, or is too fine for the path's size.
    pub fn path<P: Preimage>(&self, path: &PhPath<P>) -> Result<Smoothed<P>, Error> {
        self.path_with_progress(path, |_| ControlFlow::Continue(()))
    }

    /// Like [`path`](Self::path), with progress as for
    /// [`polyline_with_progress`](Self::polyline_with_progress).
    ///
    /// # Errors
    ///
    /// As for [`path`](Self::path).
    pub fn path_with_progress<P: Preimage>(
        &self,
        path: &PhPath<P>,
        mut report: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Smoothed<P>, Error> {
        let tolerance = check_positive("tolerance", self.tolerance)?;
        // A coarser polyline could miss a small loop altogether.
        let sag = FLATTENING * tolerance.min(0.02 * path.length());
        let locations = path.flatten_at_most(sag, MAX_VERTICES).map_err(|error| match error {
            Error::ToleranceTooSmall { least, .. } => {
                Error::ToleranceTooSmall { tolerance, least: least / FLATTENING }
            }
            other => other,
        })?;
        let points: Vec<_> = locations.iter().map(|&location| path.point(location)).collect();
        let tolerance = if path.degree() == 1 { tolerance } else { tolerance - sag };
        let report = &mut Progress::by_share(&mut report);
        let mut smoothed = smooth::<P>(&points, path.closure(), Start::Kept, tolerance, report)?;
        let mut is_vertex = locations.iter().map(|location| location.t == 0.0 || location.t == 1.0);
        smoothed.distances.retain(|_| is_vertex.next() == Some(true));
        Ok(smoothed)
    }
}

/// Smooths a polyline that, if it is closed, has its first point again at the end.
fn smooth<P: Preimage>(
    points: &[P::Vector],
    closure: Closure,
    start: Start,
    tolerance: f64,
    report: &mut dyn FnMut(f64) -> ControlFlow<()>,
) -> Result<Smoothed<P>, Error> {
    extent(points)?;
    let standard = Standard::new(points);
    let Searched { mut best, stop, leg_count } =
        search::<P>(points, closure, standard, standard.radius(tolerance)?, report)?;
    if stop != Stop::Cancelled {
        let rival = Rival { points, closure, tolerance, used: standard.blend_tolerance(tolerance) };
        best = rival.race(best, leg_count, start)?;
    }
    let reversals = best.tips().collect();
    Ok(Smoothed { path: best.path, distances: best.distances, reversals, stop })
}

struct Searched<P: Preimage> {
    best: Entrant<P>,
    stop: Stop,
    /// The legs that are not in line with their neighbours.
    leg_count: usize,
}

/// The path that bends least.
fn search<P: Preimage>(
    points: &[P::Vector],
    closure: Closure,
    standard: Standard,
    radius: f64,
    report: &mut dyn FnMut(f64) -> ControlFlow<()>,
) -> Result<Searched<P>, Error> {
    let mut points: Vec<P::Vector> = points.iter().map(|&point| standard.point(point)).collect();
    standard.order(&mut points);

    // A loop is cut open at a true corner, in case it starts in the middle of a leg.
    let last = points.len() - 1;
    let reach = |index: usize| (points[index] - points[0]).magnitude();
    let corner = match closure {
        Closure::Closed => (0..last).max_by(|&a, &b| reach(a).total_cmp(&reach(b))).unwrap_or(0),
        Closure::Open => 0,
    };
    if corner > 0 {
        points[..last].rotate_left(corner);
        points[last] = points[0];
    }
    let outlined = Outlined::new(&points, closure, radius);
    let Assembled { matched, stop } = assemble::<P>(&outlined, report)?;
    let Outlined { outline, along } = outlined;
    let mut entrant = matched.visiting(&points, &along, radius);
    entrant.distances[..last].rotate_right(corner);
    let Entrant { path, mut distances } =
        entrant.started_beside_first(radius, SLIVER * outline.radius);
    let path = standard.restore(path, &mut distances);
    Ok(Searched { best: Entrant { path, distances }, stop, leg_count: outline.leg_count() })
}
