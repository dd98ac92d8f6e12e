//! The explicit span-by-span interpolation of Albrecht, Beccari and Romani (2020, 2022).

use ph_numerics::{check_all_finite, check_length, least_squares};

use super::grid::{Grid, preimage_degree};
use super::ph::extended;
use crate::distinct::DistinctPoints;
use crate::{Closure, Coefficient, DVec3, Error, Knots, PhBSpline, Point, Preimage, Quaternion};

/// Beyond this growth, rounding alone changes the coefficients in their sixth digit.
const MAX_GROWTH: f64 = 1e10;

/// Interpolation one span after another, from starting coefficients and a free phase for each span.
///
/// It reaches every PH B-spline through the points, but it is unstable: errors grow about fourfold
/// a point for quintics, and tenfold for degree 7. It is for studying short data. For a good curve
/// through any number of points use [`SplineOptions`](crate::SplineOptions).
///
/// The knots run from 0 to 1, so the pre-image is about the square root of the length in size.
///
/// ```
/// use ph_spline::{Quaternion, Recurrence};
///
/// let points = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [2.0, 1.0, 1.0]];
/// let fit = Recurrence::new(&[Quaternion::I, Quaternion::I * 1.5], &[0.0, 0.3]).open(&points)?;
/// assert!(fit.spline.path().end().distance([2.0, 1.0, 1.0].into()) < 1e-13);
/// # Ok::<(), ph_spline::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Recurrence {
    starts: Vec<Quaternion>,
    phases: Vec<f64>,
    knots: Knots,
}

/// The result of a [`Recurrence`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RecurrenceFit {
    /// The spline through the points.
    pub spline: PhBSpline<Quaternion>,
    /// The greatest factor by which a small error in the starting coefficients has grown.
    pub growth: f64,
}

impl Recurrence {
    /// The recurrence from `n` starting coefficients, from 1 to 4, for a curve of degree `2n + 1`.
    /// There is one phase for each span, in radians.
    pub fn new(starts: &[Quaternion], phases: &[f64]) -> Self {
        Self { starts: starts.to_vec(), phases: phases.to_vec(), knots: Knots::default() }
    }

    /// Sets the spacing of the knots.
    #[must_use]
    pub fn knots(self, knots: Knots) -> Self {
        Self { knots, ..self }
    }

    /// The clamped spline through `points` (2020, eq. 36; 2022, eq. 11).
    ///
    /// # Errors
    ///
    /// If a value is not finite, a count is wrong, or errors have grown 1e10 times.
    pub fn open(&self, points: &[impl Point<Vector = DVec3>]) -> Result<RecurrenceFit, Error> {
        Problem::new(self, points, Closure::Open)?.finish(&self.starts, Closure::Open)
    }

    /// The spline on periodic knots through `points` and back to the first (2022, eq. 24). Its
    /// [`closure_gaps`](PhBSpline::closure_gaps) say how far it is from closing smoothly.
    ///
    /// # Errors
    ///
    /// As for [`open`](Self::open).
    pub fn periodic(&self, points: &[impl Point<Vector = DVec3>]) -> Result<RecurrenceFit, Error> {
        Problem::new(self, points, Closure::Closed)?.finish(&self.starts, Closure::Open)
    }

    /// The closed cubic or quintic with the given phases. The starting coefficients are only where
    /// the search for closing ones begins (2020, eq. 47; 2022, eq. 21).
    ///
    /// # Errors
    ///
    /// As for [`open`](Self::open), or if the search fails, as it does for many phases.
    pub fn closed(&self, points: &[impl Point<Vector = DVec3>]) -> Result<RecurrenceFit, Error> {
        let (problem, n) = (Problem::new(self, points, Closure::Closed)?, self.starts.len());
        if n > 2 {
            return Err(Error::InvalidDegree { degree: 2 * n + 1, lowest: 3, highest: 5 });
        }
        let unit = problem.size;
        let starts =
            |x: [f64; 8]| [0, 4].map(|first| Quaternion::from_components(|k| x[first + k] * unit));
        let misses = |x: [f64; 8]| -> [f64; 6] {
            let spline = problem.run(&starts(x)[..n]);
            let (first, last) = (&spline[..n], &spline[spline.len() - n..]);
            // Equal derivatives at the seam make the hodograph's outer coefficients repeat.
            let seam = |z: &[Quaternion]| {
                let share = problem.grid.basis(0, 0)[0];
                let value = z[0] * share + z[n - 1] * (1.0 - share);
                [value.square(), value.star(z[n - 1] - z[0])]
            };
            std::array::from_fn(|k| (seam(last)[k / 3] - seam(first)[k / 3])[k % 3] / (unit * unit))
        };
        let guess = std::array::from_fn(|k| {
            self.starts.get(k / 4).map_or(0.0, |z| z.component(k % 4) / unit)
        });
        let found = least_squares(misses, guess, 200);
        if found.value > 1e-10 {
            return Err(Error::DoesNotClose { defect: found.value });
        }
        problem.finish(&starts(found.at)[..n], Closure::Closed)
    }
}

struct Problem<'a> {
    grid: Grid,
    points: DistinctPoints<DVec3>,
    phases: &'a [f64],
    /// The size of a pre-image of even speed.
    size: f64,
}

impl<'a> Problem<'a> {
    fn new(
        recurrence: &'a Recurrence,
        points: &[impl Point<Vector = DVec3>],
        closure: Closure,
    ) -> Result<Self, Error> {
        let Recurrence { starts, phases, knots } = recurrence;
        let n = preimage_degree(2 * starts.len() + 1)?;
        let points = DistinctPoints::new(points, closure)?;
        check_length("phases", phases, points.chords.len())?;
        check_all_finite("starting coefficient", starts)?;
        check_all_finite("phase", phases)?;
        let widths = knots.widths(&points.chords);
        let total: f64 = widths.iter().sum();
        let grid = Grid::new(n, closure, widths.iter().map(|width| width / total).collect());
        Ok(Self { grid, size: points.chords.iter().sum::<f64>().sqrt(), points, phases })
    }

    /// The last coefficient of `span`, by completing the square in its chord.
    fn next(&self, span: usize, known: &[Quaternion]) -> Quaternion {
        let n = self.grid.n;
        let moments = self.grid.moments(span, &[known, &[Quaternion::ZERO]].concat());
        let weight = self.grid.products(span)[n][n];
        let reached: DVec3 = known.iter().zip(moments).map(|(&z, moment)| z.star(moment)).sum();
        let slope =
            (self.points.vertices[span + 1] - self.points.vertices[span]) / self.grid.widths[span];
        let centre = moments[n] / weight;
        Quaternion::root_with_phase((slope - reached) / weight + centre.square(), self.phases[span])
            - centre
    }

    fn run(&self, starts: &[Quaternion]) -> Vec<Quaternion> {
        let mut spline = starts.to_vec();
        for span in 0..self.phases.len() {
            spline.push(self.next(span, &spline[span..]));
        }
        spline
    }

    /// Follows a small error along the spline, rescaled at each span so that it stays linear.
    fn growth(&self, spline: &[Quaternion]) -> Result<f64, Error> {
        let n = self.grid.n;
        let mut error = vec![Quaternion::from_wxyz(0.8, 0.4, -0.4, 0.2); n];
        let (mut growth, mut greatest) = (1.0, 1.0);
        for (span, window) in spline.windows(n + 1).enumerate() {
            let step = 1e-7 * window.iter().map(|z| z.magnitude()).fold(self.size, f64::max);
            let nudged: Vec<Quaternion> =
                window.iter().zip(&error).map(|(&z, &e)| z + e * step).collect();
            error.rotate_left(1);
            error[n - 1] = (self.next(span, &nudged) - window[n]) / step;
            let factor = error.iter().map(|e| e.magnitude()).fold(1e-3, f64::max);
            error.iter_mut().for_each(|e| *e = *e / factor);
            growth *= if window[n].is_finite() { factor } else { f64::INFINITY };
            if growth > MAX_GROWTH {
                return Err(Error::Unstable { point: self.points.input_index(span), growth });
            }
            greatest = growth.max(greatest);
        }
        Ok(greatest)
    }

    fn finish(&self, starts: &[Quaternion], closure: Closure) -> Result<RecurrenceFit, Error> {
        let (spline, degree, start) =
            (self.run(starts), 2 * self.grid.n + 1, self.points.vertices[0]);
        let growth = self.growth(&spline)?;
        let mut knots = vec![0.0];
        for (span, width) in self.grid.widths.iter().enumerate() {
            knots.push(knots[span] + width);
        }
        let spline = match closure {
            Closure::Closed => PhBSpline::closed(start, degree, &knots, &spline)?,
            Closure::Open => PhBSpline::new(
                start,
                extended(degree, &knots, &spline, self.grid.closure)?,
                closure,
            )?,
        };
        Ok(RecurrenceFit { spline, growth })
    }
}
