//! Interpolation in any degree and on any knots, by Gauss-Newton steps of least norm.
//!
//! Each span's chord is a quadratic form in a few coefficients of the pre-image, so the normal
//! equations are banded and a step takes linear time.

use ph_bezier::internal::{CurveView, bernstein};
use ph_numerics::BandedSolver;
use smallvec::SmallVec;

use super::cubic::{self, Blends};
use super::preimage::align;
use super::{Ends, PreimageSpline, Stuck};
use crate::bspline::grid::{Grid, Local};
use crate::distinct::DistinctPoints;
use crate::{Closure, Coefficient, Preimage};

/// The damping of successive attempts. Too much stalls an ill-conditioned system.
const DAMPING: [f64; 3] = [0.1, 1e-3, 1e-7];

/// The steps of one attempt. The last of them is a nudge.
const ATTEMPT: usize = 25;

/// A span that misses by more than this share of its length is far from solved.
const FAR_MISS: f64 = 1e-2;

/// Once an attempt has spread the misses over more spans than this, no later one is made. In trials
/// on rough points, a solver that recovered never had more than about half as many.
const MAX_FAR_SPANS: usize = 1000;

/// The spans on each side that are fitted with one that failed, to see whether it is to blame.
const NEIGHBOURHOOD: usize = 2;

/// The longest that a segment may be, against its chord on chordal knots.
const MAX_OVERSHOOT: f64 = 5.0;

/// The steps allowed from the seed: four attempts with each damping.
const MAX_STEPS: usize = 4 * DAMPING.len() * ATTEMPT;

/// A miss below this share of a span's length is the rounding of its chord.
const ROUNDING: f64 = 2e-15;

/// An ill-conditioned system cannot reach that. It is solved at this miss, once a step fails to halve it.
const STALLED_ROUNDING: f64 = 1e-13;

/// The least damping, which keeps the pivots of a singular system above their rounding.
const LEAST_DAMPING: f64 = 1e-13;

/// The most that a coefficient moves in one step, as a share of its typical size. A longer step
/// could take it through zero, and so put a loop in the curve.
const MAX_CHANGE: f64 = 0.5;

/// A span that still misses by this share after a whole attempt is stuck, and is nudged.
const STUCK_MISS: f64 = 1e-6;

/// The largest share of its neighbour that a nudge adds to a coefficient.
const NUDGE: f64 = 0.5;

/// The entries in a row of the normal equations, for degree 9 in space.
const MAX_BAND: usize = 2 * 3 * 5 - 1;

/// The conditions that make a pre-image spline pass through given points.
pub struct Conditions<P: Preimage> {
    pub grid: Grid,
    /// The mean derivative that each span must have.
    slopes: Vec<P::Vector>,
    /// A typical speed near each span.
    speeds: Vec<f64>,
    ends: Ends<P::Vector>,
}

/// One span's equation, linearised.
struct Row<P: Preimage> {
    moments: Local<P>,
    residual: P::Vector,
    /// The residual as a share of the span's length.
    miss: f64,
}

impl<P: Preimage> Conditions<P> {
    pub fn new(points: &DistinctPoints<P::Vector>, grid: Grid, ends: Ends<P::Vector>) -> Self {
        let count = grid.widths.len();
        let speed = |span: usize| points.chords[span] / grid.widths[span];
        let slopes = (0..count).map(|span| points.direction(span) * speed(span)).collect();
        let nearby = |span: usize| match grid.closure {
            Closure::Closed => [(span + count - 1) % count, span, (span + 1) % count],
            Closure::Open => [span.saturating_sub(1), span, (span + 1).min(count - 1)],
        };
        let speeds =
            (0..count).map(|span| nearby(span).map(speed).iter().sum::<f64>() / 3.0).collect();
        let ends = match ends {
            Ends::Open { start, end } => Ends::Open {
                start: start.map(|t| t * speed(0)),
                end: end.map(|t| t * speed(count - 1)),
            },
            Ends::Closed => Ends::Closed,
        };
        Self { grid, slopes, speeds, ends }
    }

    /// The spline nearest to the square roots of the cubic spline's derivative.
    pub fn solve(&self) -> Result<PreimageSpline<P>, Stuck> {
        let blends = Blends::new(&self.grid.widths, self.ends);
        let mut derivative = vec![P::Vector::ZERO; self.slopes.len() + 2];
        cubic::derivative(blends, |span| self.slopes[span], self.ends, &mut derivative);
        let (count, n) = (self.slopes.len() as isize, self.grid.n as isize);
        // Coefficient j belongs at the mean of its knots, which start spans j − n + 1 to j.
        let at_greville_point = |j: isize| {
            let mut behind: f64 =
                (1..n).map(|k| self.grid.width(j - k) * (n - k) as f64 / n as f64).sum();
            for span in (j - n..j).rev().filter(|&span| self.grid.width(span) > 0.0) {
                let (width, span) = (self.grid.width(span), span.rem_euclid(count) as usize);
                if behind <= width {
                    return bernstein::evaluate(
                        &blends.get(span).apply(&derivative[span..]),
                        1.0 - behind / width,
                    );
                }
                behind -= width;
            }
            derivative[0]
        };
        let mut coefficients: Vec<P> = (0..count + n).map(at_greville_point).map(P::root).collect();
        let mut spline =
            PreimageSpline { lap: align(&mut coefficients, count as usize), coefficients };
        self.restore(&mut spline, MAX_STEPS)?;
        // An ill-posed problem can be solved by huge loops, which is no answer.
        let limit =
            MAX_OVERSHOOT * self.slopes.iter().map(|slope| slope.magnitude()).fold(0.0, f64::max);
        let mean_speed = |span: usize| {
            let bezier = self.grid.bezier(span, &spline.coefficients[span..]);
            CurveView { start: P::Vector::ZERO, preimage: &bezier[..=self.grid.n] }.length()
        };
        match (0..self.slopes.len()).find(|&span| mean_speed(span) > limit) {
            Some(span) => Err(Stuck { span }),
            None => Ok(spline),
        }
    }

    /// Whether the span at which the solver stuck can be fitted along with its neighbours alone.
    /// Then the fault lies in no one place.
    pub fn fits_around(&self, stuck: &Stuck) -> bool {
        let (count, reach) = (self.slopes.len(), NEIGHBOURHOOD);
        if count <= 2 * reach + 1 {
            return false;
        }
        let (spans, ends) = match self.ends {
            Ends::Closed => {
                let middle = stuck.span + count;
                (middle - reach..middle + reach + 1, Ends::Open { start: None, end: None })
            }
            Ends::Open { start, end } => {
                let spans = stuck.span.saturating_sub(reach)..(stuck.span + reach + 1).min(count);
                let start = start.filter(|_| spans.start == 0);
                let end = end.filter(|_| spans.end == count);
                (spans, Ends::Open { start, end })
            }
        };
        let spans = spans.map(|span| span % count);
        let widths = spans.clone().map(|span| self.grid.widths[span]).collect();
        let part = Self {
            grid: Grid::new(self.grid.n, Closure::Open, widths),
            slopes: spans.clone().map(|span| self.slopes[span]).collect(),
            speeds: spans.map(|span| self.speeds[span]).collect(),
            ends,
        };
        part.solve().is_ok()
    }

    /// Whether the coefficient must keep the direction of its square, for an end tangent.
    fn is_held(&self, index: usize) -> bool {
        let last = self.slopes.len() + self.grid.n - 1;
        matches!(self.ends, Ends::Open { start: Some(_), .. } if index == 0)
            || matches!(self.ends, Ends::Open { end: Some(_), .. } if index == last)
    }

    /// An orthonormal basis of the changes allowed in the coefficient at `index`, whose value is
    /// `z`. One that is held can still grow, and in space change its phase.
    pub fn changes(&self, index: usize, z: P) -> impl Iterator<Item = P> + use<P> {
        let (count, factor) = if self.is_held(index) {
            (P::DIMENSION / 2, z.unit().unwrap_or(P::ONE))
        } else {
            (P::DIMENSION, P::ONE)
        };
        (0..count).map(move |c| factor * P::from_components(|k| f64::from(k == c)))
    }

    /// The change in a coefficient for a gradient in its star factor.
    fn response(&self, index: usize, z: P, gradient: P) -> P {
        let change = P::from_star_factor(gradient);
        if self.is_held(index) {
            self.changes(index, z).fold(P::ZERO, |sum, allowed| sum + allowed * allowed.dot(change))
        } else {
            change
        }
    }

    /// The squared size of a reasonable change in a coefficient.
    fn variance(&self, index: usize) -> f64 {
        let (count, n) = (self.slopes.len(), self.grid.n);
        let speed = |back: usize| match self.ends {
            Ends::Closed => self.speeds[(index + n * count - back) % count],
            Ends::Open { .. } => self.speeds[index.saturating_sub(back).min(count - 1)],
        };
        0.5 * (speed(n / 2) + speed(n.div_ceil(2)))
    }

    /// Moves `spline` onto the points by the least change, in at most `steps` steps.
    pub fn restore(&self, spline: &mut PreimageSpline<P>, steps: usize) -> Result<(), Stuck> {
        let count = self.slopes.len();
        let (mut rows, mut solver) = (Vec::with_capacity(count), BandedSolver::default());
        let mut multipliers = vec![0.0; count * P::Vector::DIMENSION];
        let variances: Vec<f64> =
            (0..count + self.grid.n).map(|index| self.variance(index)).collect();
        let (mut previous, mut worst) = (f64::INFINITY, 0);
        let mut far_at_first = None;
        for step in 0..=steps {
            spline.wrap(&self.grid);
            rows.clear();
            rows.extend((0..count).map(|span| self.row(spline, span)));
            worst = (0..count).max_by(|&a, &b| rows[a].miss.total_cmp(&rows[b].miss)).unwrap_or(0);
            let miss = rows[worst].miss;
            if miss <= ROUNDING || (miss <= STALLED_ROUNDING && miss > 0.5 * previous) {
                return Ok(());
            }
            previous = miss;
            if step % ATTEMPT == ATTEMPT - 1 {
                let far = rows.iter().filter(|row| row.miss > FAR_MISS).count();
                if far > MAX_FAR_SPANS.max(*far_at_first.get_or_insert(far)) {
                    break;
                }
                self.nudge(spline, &rows, step);
                continue;
            }
            let damping = DAMPING[step / ATTEMPT % DAMPING.len()];
            self.solve_normal_equations(
                spline,
                &rows,
                &variances,
                damping,
                &mut solver,
                &mut multipliers,
            );
            self.apply(spline, &rows, &variances, &multipliers);
        }
        Err(Stuck { span: worst })
    }

    fn row(&self, spline: &PreimageSpline<P>, span: usize) -> Row<P> {
        let local = &spline.coefficients[span..];
        let bezier = self.grid.bezier(span, local);
        let curve = CurveView { start: P::Vector::ZERO, preimage: &bezier[..=self.grid.n] };
        let residual = self.slopes[span] - curve.chord();
        let miss = residual.magnitude() / curve.length().max(self.speeds[span]);
        Row {
            moments: self.grid.moments(span, local),
            residual,
            miss: if miss.is_nan() { f64::INFINITY } else { miss },
        }
    }

    fn solve_normal_equations(
        &self,
        spline: &PreimageSpline<P>,
        rows: &[Row<P>],
        variances: &[f64],
        damping: f64,
        solver: &mut BandedSolver<f64, f64>,
        multipliers: &mut [f64],
    ) {
        let (count, n, dimension) =
            (rows.len() as isize, self.grid.n as isize, P::Vector::DIMENSION);
        let closed = self.grid.closure == Closure::Closed;
        // How the `multiplier` of the span `shift` further on moves the chord of `span`.
        let coupling = |span: usize, shift: isize, multiplier: P| {
            let other = span as isize + shift;
            if !closed && !(0..count).contains(&other) {
                return P::Vector::ZERO;
            }
            let (theirs, turn) = (
                &rows[other.rem_euclid(count) as usize].moments,
                laps(spline.lap, other.div_euclid(count)),
            );
            (shift.max(0)..=n + shift.min(0)).fold(P::Vector::ZERO, |sum, a| {
                let index = span + a as usize;
                let gradient = (theirs[(a - shift) as usize] * turn).conjugate() * multiplier;
                sum + rows[span].moments[a as usize].star(self.response(
                    index,
                    spline.coefficients[index],
                    gradient,
                )) * variances[index]
            })
        };
        // The three rows of a span share their blocks, whose columns are kept between calls.
        let mut columns = SmallVec::<[P::Vector; MAX_BAND - 2]>::new();
        let mut known = None;
        let equation = |index: usize, row: &mut [f64]| {
            let (span, axis, centre) = (index / dimension, index % dimension, row.len() / 2);
            if known.replace(span) != Some(span) {
                let unit = |axis: usize| {
                    P::from_vector(P::Vector::from_components(|k| f64::from(k == axis)))
                };
                columns.clear();
                columns.extend((-n..=n).flat_map(|shift| {
                    (0..dimension).map(move |axis| coupling(span, shift, unit(axis)))
                }));
            }
            for (entry, column) in row[dimension - 1 - axis..].iter_mut().zip(&columns) {
                *entry = column.component(axis);
            }
            // Damping that fades with the residual keeps quadratic convergence (Fan and Yuan 2005).
            row[centre] *= 1.0 + LEAST_DAMPING + damping * rows[span].miss.powi(2);
            0.5 * rows[span].residual.component(axis)
        };
        let row = &mut [0.0; MAX_BAND][..2 * dimension * (self.grid.n + 1) - 1];
        if closed {
            let folded = &mut [0.0; 2 * MAX_BAND - 1][..2 * row.len() - 1];
            solver
                .solve_cyclic(multipliers.len(), row, folded, equation, |k, x| multipliers[k] = x);
        } else {
            multipliers.copy_from_slice(solver.solve(multipliers.len(), row, equation));
        }
    }

    fn apply(
        &self,
        spline: &mut PreimageSpline<P>,
        rows: &[Row<P>],
        variances: &[f64],
        multipliers: &[f64],
    ) {
        let (count, lap) = (rows.len() as isize, spline.lap);
        for (index, coefficient) in spline.free_mut(&self.grid).iter_mut().enumerate() {
            let spans = (0..=self.grid.n).map(|a| (a, index as isize - a as isize));
            let acting = spans.filter(|(_, span)| {
                self.grid.closure == Closure::Closed || (0..count).contains(span)
            });
            let factor = acting.fold(P::ZERO, |sum, (a, span)| {
                let (turn, span) =
                    (laps(lap, span.div_euclid(count)), span.rem_euclid(count) as usize);
                let multiplier = P::Vector::from_components(|axis| {
                    multipliers[span * P::Vector::DIMENSION + axis]
                });
                sum + (rows[span].moments[a] * turn).conjugate() * P::from_vector(multiplier)
            });
            let change = self.response(index, *coefficient, factor) * variances[index];
            let size = change.magnitude().min(MAX_CHANGE * variances[index].sqrt());
            *coefficient = *coefficient + change.unit().unwrap_or_default() * size;
        }
    }

    /// Symmetric data can hold the iteration on a set with no solution. This breaks the symmetry,
    /// by mixing neighbours so that planar data stay planar.
    fn nudge(&self, spline: &mut PreimageSpline<P>, rows: &[Row<P>], step: usize) {
        let z = &mut spline.coefficients;
        for span in (0..rows.len()).filter(|&span| rows[span].miss > STUCK_MISS) {
            for (index, other) in [(span, span + 1), (span + 1, span)] {
                if !self.is_held(index) {
                    z[index] =
                        z[index] + z[other] * (NUDGE * ((index * index + step) as f64).sin());
                }
            }
        }
    }
}

/// The gauge factor after `count` laps, forwards or back.
pub fn laps<P: Preimage>(lap: P, count: isize) -> P {
    let factor = if count < 0 { lap.conjugate() } else { lap };
    (0..count.abs()).fold(P::ONE, |product, _| product * factor)
}
