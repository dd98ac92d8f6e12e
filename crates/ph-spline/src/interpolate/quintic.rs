//! The C2 quintic PH spline, by Newton's method on all spans at once.
//!
//! The pre-image is a quadratic spline (Albrecht, Beccari and Romani 2022, eqs. 1 and 2), and each
//! span's chord is a quadratic form in three of its coefficients. Solving span after span, as that
//! paper does, multiplies errors by 3.7 or more at each point.
//!
//! In the plane the Newton system is complex and tridiagonal. In space a span has three equations
//! and a coefficient four unknowns. Asking that a step add no net twist to any span supplies the
//! fourth, and makes it the same tridiagonal system over the quaternions.

use ph_bezier::internal::{BandedSolver, CurveView};

use super::cubic::{self, Blends};
use super::distinct::DistinctPoints;
use super::{Ends, PreimageSpline, Stuck};
use crate::{Coefficient, Preimage};

const MAX_ITERATIONS: usize = 60;
/// Chordal spans make the pre-image about one in size, so these limits are relative.
const MAX_STEP: f64 = 0.5;
/// A full step leaves a residual of at most its square.
const FINAL_STEP: f64 = 2e-8;

/// The solved spline on chordal knots.
pub fn solve<P: Preimage>(
    points: &DistinctPoints<P::Vector>,
    ends: Ends<P::Vector>,
) -> Result<System<P>, Stuck> {
    let mut system = System::<P>::seeded(points, ends);
    let mut solver = BandedSolver::default();
    for _ in 0..MAX_ITERATIONS {
        if system.step(&mut solver) <= FINAL_STEP * FINAL_STEP {
            return Ok(system);
        }
    }
    Err(system.worst_span())
}

pub struct System<P: Preimage> {
    /// The B-spline coefficients of the pre-image.
    spline: Vec<P>,
    /// The mean derivative that each span must have.
    slopes: Vec<P::Vector>,
    blends: Blends,
    ends: Ends<P::Vector>,
    /// On a closed path, the gauge factor that the pre-image gains in one lap.
    lap: P,
    /// Scratch space for the step on a closed path.
    steps: Vec<P>,
}

impl<P: Preimage> System<P> {
    /// Starts from square roots of the cubic spline's derivative, each nearest to the last.
    fn seeded(points: &DistinctPoints<P::Vector>, ends: Ends<P::Vector>) -> Self {
        let count = points.chords.len();
        let slopes: Vec<P::Vector> = (0..count).map(|span| points.direction(span)).collect();
        let blends = Blends::new(&points.chords, ends);
        let derivative = cubic::derivative(&points.chords, &slopes, &blends, ends);
        let PreimageSpline { coefficients: spline, lap } =
            PreimageSpline::from_derivatives(derivative, count);
        Self { spline, slopes, blends, ends, lap, steps: Vec::new() }
    }

    #[inline(always)]
    fn span(&self, span: usize) -> [P; 3] {
        self.blends.get(span).apply(&self.spline[span..span + 3])
    }

    #[inline(always)]
    fn residual(&self, span: usize, preimage: &[P; 3]) -> P::Vector {
        self.slopes[span] - CurveView { start: P::Vector::ZERO, preimage }.chord()
    }

    /// The linearised equation of one span, in the star factors of the three changes.
    #[inline(always)]
    fn equation(&self, span: usize, row: &mut [P]) -> P {
        let (blend, bezier @ [a, b, c]) = (self.blends.get(span), self.span(span));
        // Twice the Gram matrix of the quadratic Bernstein basis, applied to the coefficients.
        let first = (a * 6.0 + b * 3.0 + c) * (blend.before / 15.0);
        let last = (a + b * 3.0 + c * 6.0) * (blend.after / 15.0);
        row.copy_from_slice(&[first, (a + b + c) * (2.0 / 3.0) - first - last, last]);
        P::from_vector(self.residual(span, &bezier))
    }

    /// Takes one Newton step, and returns the square of its largest part.
    fn step(&mut self, solver: &mut BandedSolver<P, P>) -> f64 {
        let count = self.slopes.len();
        let mut steps = std::mem::take(&mut self.steps);
        let factors: &[P] = match self.ends {
            Ends::Open { start, end } => solver.solve(count, &mut [P::ZERO; 3], |span, row| {
                let value = self.equation(span, row);
                // A free end moves with its neighbour, and one with a given tangent stays.
                if span == 0 && start.is_none() {
                    row[1] = row[1] + row[0];
                }
                if span + 1 == count && end.is_none() {
                    row[1] = row[1] + row[2];
                }
                value
            }),
            Ends::Closed => {
                steps.resize(count, P::ZERO);
                let equation = |span: usize, row: &mut [P]| {
                    let value = self.equation(span, row);
                    if span == 0 {
                        row[0] = row[0] * self.lap;
                    }
                    if span + 1 == count {
                        row[2] = row[2] * self.lap.conjugate();
                    }
                    value
                };
                solver.solve_cyclic(
                    count,
                    &mut [P::ZERO; 3],
                    &mut [P::ZERO; 5],
                    equation,
                    |k, x| steps[k] = x,
                );
                &steps
            }
        };

        let mut largest = 0.0;
        let neighbours = [self.spline[1], self.spline[count]];
        for (coefficient, &factor) in self.spline[1..].iter_mut().zip(factors) {
            // Each change is limited on its own, so one hard corner does not slow the rest.
            let (change, size) = (P::from_star_factor(factor), factor.dot(factor));
            if size <= MAX_STEP * MAX_STEP {
                *coefficient = *coefficient + change;
                largest = if size > largest { size } else { largest };
            } else {
                *coefficient = *coefficient + change.unit().unwrap_or_default() * MAX_STEP;
                largest = f64::INFINITY;
            }
        }
        match self.ends {
            Ends::Open { start, end } => {
                if start.is_none() {
                    self.spline[0] = self.spline[0] + (self.spline[1] - neighbours[0]);
                }
                if end.is_none() {
                    self.spline[count + 1] =
                        self.spline[count + 1] + (self.spline[count] - neighbours[1]);
                }
            }
            Ends::Closed => {
                self.spline[0] = self.spline[count] * self.lap.conjugate();
                self.spline[count + 1] = self.spline[1] * self.lap;
            }
        }
        self.steps = steps;
        largest
    }

    pub fn into_spline(self) -> PreimageSpline<P> {
        PreimageSpline { coefficients: self.spline, lap: self.lap }
    }

    /// The Bernstein coefficients of each segment in its own parameter, once it is seen to reach
    /// its point.
    pub fn segments(&self, spans: &[f64]) -> Result<Vec<P>, Stuck> {
        let mut coefficients = Vec::with_capacity(3 * spans.len());
        for (span, width) in spans.iter().enumerate() {
            let bezier = self.span(span);
            let residual = self.residual(span, &bezier);
            if residual.dot(residual) > 1e-26 {
                return Err(Stuck { span });
            }
            let scale = width.sqrt();
            coefficients.extend(bezier.map(|coefficient| coefficient * scale));
        }
        Ok(coefficients)
    }

    fn worst_span(&self) -> Stuck {
        let miss = |span: usize| self.residual(span, &self.span(span)).magnitude();
        Stuck {
            span: (0..self.slopes.len()).max_by(|&a, &b| miss(a).total_cmp(&miss(b))).unwrap_or(0),
        }
    }
}
