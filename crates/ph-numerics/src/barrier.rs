//! The logarithmic barrier method for a chain of unknowns, in linear time.
//!
//! The problem is to minimise a sum of positive costs under inequalities, where link `i` of the
//! chain involves only unknowns `i − 1`, `i` and `i + 1`. Each inequality adds `−w ln(slack)` to the
//! cost, and Newton's method finds the least of the sum, its *centre*. The caller then lowers `w`
//! and centres again (Boyd and Vandenberghe 2004, section 11.3). The Hessian is pentadiagonal.
//!
//! - Every iterate keeps every inequality strictly, so stopping early loses only optimality.
//! - Each link's `w` is in proportion to its own cost. So the barrier's price is a share of the
//!   total, however finely the chain is divided.
//! - The Hessian leaves out the curvature of each slack, as Gauss and Newton do. It stays positive
//!   definite where an inequality is not convex, and the result is then a local minimum.

use crate::BandedSolver;
use crate::dual::{Dual, Real};

/// A centring takes 5 to 30 steps. This only bounds the work.
const MAX_STEPS: usize = 100;
/// A step that has been halved this often is lost in rounding.
const MAX_HALVINGS: usize = 50;
/// The least weight of a link, as a share of the mean. A link with almost none would be pressed
/// against its limits, and would block every step.
const WEIGHT_FLOOR: f64 = 0.1;
/// Centring ends when a step promises less than this share of the weights' sum, which is the scale
/// of what the barrier itself costs.
const CENTRED: f64 = 0.1;
/// The share of its promised gain that a step must bring (Armijo's rule).
const SUFFICIENT_GAIN: f64 = 0.1;

/// A problem for [`centre`].
pub trait Chain {
    /// Gives `terms` the cost and the inequalities of link `index`. The `unknowns` are those before,
    /// at and after it, with 0 for any beyond the chain's ends.
    fn link<T: Terms>(&self, index: usize, unknowns: [T::Number; 3], terms: &mut T);

    /// Whether an unknown keeps the value that it has.
    fn is_fixed(&self, _index: usize) -> bool {
        false
    }

    /// What each unit of an unknown takes off the cost, in units of its link's weight. That draws it
    /// towards an upper bound, until its slack is about the reciprocal of this.
    fn reward(&self, _index: usize) -> f64 {
        0.0
    }
}

/// Collects the terms of one link, as values or as derivatives.
pub trait Terms {
    /// What the link computes with.
    type Number: Real;

    /// Adds a convex function of `x` to the cost, given its value and first two derivatives.
    /// A value that is not finite puts the point out of bounds.
    fn add_cost(&mut self, x: Self::Number, derivatives: [f64; 3]);

    /// Requires `slack > 0`. It should be at most about 1.
    fn keep_positive(&mut self, slack: Self::Number);

    /// Requires `−1 < x < 1`.
    fn keep_within_one(&mut self, x: Self::Number);

    /// Requires `x² + y² < 1`.
    fn keep_in_disc(&mut self, x: Self::Number, y: Self::Number);
}

/// How a centring ended. Unless it is `Infeasible`, the unknowns keep every inequality.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Centring {
    /// The centre was reached.
    Centred,
    /// No step along Newton's direction was an improvement.
    Stalled,
    /// The allowed number of steps was used.
    StepLimit,
    /// The start broke an inequality, and is unchanged.
    Infeasible,
}

/// Whether `unknowns` keep every inequality of `chain` strictly.
pub fn is_strictly_feasible(chain: &impl Chain, unknowns: &[f64]) -> bool {
    (0..unknowns.len()).all(|index| Value::of(chain, unknowns, index).is_some())
}

/// Moves strictly feasible `unknowns` to the centre for a weight of `barrier` times each link's
/// cost. The total is then above its least by about that share for each inequality that binds a link.
pub fn centre(chain: &impl Chain, unknowns: &mut [f64], barrier: f64) -> Centring {
    let count = unknowns.len();
    let values = (0..count).map(|index| Value::of(chain, unknowns, index));
    let Some(mut values) = values.collect::<Option<Vec<Value>>>() else {
        return Centring::Infeasible;
    };
    let mut solver = BandedSolver::<f64, f64>::default();
    let mut trial = unknowns.to_vec();
    let mut weights = vec![0.0; count];
    let mut gradient = vec![0.0; count];
    let mut length = 1.0_f64;
    for _ in 0..MAX_STEPS {
        let floor = WEIGHT_FLOOR * values.iter().map(|v| v.cost).sum::<f64>() / count as f64;
        for (weight, value) in weights.iter_mut().zip(&values) {
            *weight = barrier * value.cost.max(floor);
        }
        let merit = |index: usize, value: Value, unknown: f64| {
            value.cost - weights[index] * (value.slack.ln() + chain.reward(index) * unknown)
        };
        let before: f64 = (0..count).map(|k| merit(k, values[k], unknowns[k])).sum();

        let step = newton_step(chain, unknowns, &weights, &mut gradient, &mut solver);
        let gain: f64 = step.iter().zip(&gradient).map(|(step, slope)| -step * slope).sum();
        let is_drawn = |index: usize| step[index].abs() * chain.reward(index) > CENTRED;
        if gain.is_nan() {
            return Centring::Stalled;
        }
        if gain < CENTRED * weights.iter().sum::<f64>() && !(0..count).any(is_drawn) {
            return Centring::Centred;
        }

        // The first length tried is twice the last that worked, or a whole step.
        length = (4.0 * length).min(2.0);
        let has_improved = (0..MAX_HALVINGS).any(|_| {
            length *= 0.5;
            for (trial, (unknown, step)) in trial.iter_mut().zip(unknowns.iter().zip(&*step)) {
                *trial = unknown + length * step;
            }
            let term = |index: usize| {
                values[index] = Value::of(chain, &trial, index)?;
                Some(merit(index, values[index], trial[index]))
            };
            let after: Option<f64> = (0..count).map(term).sum();
            after.is_some_and(|after| after <= before - SUFFICIENT_GAIN * length * gain)
        });
        if !has_improved {
            return Centring::Stalled;
        }
        unknowns.copy_from_slice(&trial);
    }
    Centring::StepLimit
}

/// Solves for the step, and leaves the `gradient`. Each row sums the three links that touch it.
fn newton_step<'a>(
    chain: &impl Chain,
    unknowns: &[f64],
    weights: &[f64],
    gradient: &mut [f64],
    solver: &'a mut BandedSolver<f64, f64>,
) -> &'a mut [f64] {
    let link = |index: usize| {
        let mut sum = Derivatives::default();
        if let Some(&weight) = weights.get(index) {
            sum.weight = weight;
            sum.gradient[1] = -weight * chain.reward(index);
            chain.link(index, Dual::unknowns(around(unknowns, index)), &mut sum);
        }
        sum
    };
    let mut links = [Derivatives::default(), Derivatives::default(), link(0)];
    solver.solve(unknowns.len(), &mut [0.0; 5], |index, row| {
        links = [links[1], links[2], link(index + 1)];
        gradient[index] = 0.0;
        if chain.is_fixed(index) {
            row[2] = 1.0;
            return 0.0;
        }
        for (k, link) in links.iter().enumerate() {
            gradient[index] += link.gradient[2 - k];
            for (entry, part) in row[k..].iter_mut().zip(link.hessian[2 - k]) {
                *entry += part;
            }
        }
        -gradient[index]
    })
}

#[inline(always)]
fn around(unknowns: &[f64], index: usize) -> [f64; 3] {
    let at = |k: usize| unknowns.get(k).copied().unwrap_or(0.0);
    [at(index.wrapping_sub(1)), at(index), at(index + 1)]
}

/// One link's cost, and the product of its slacks, which takes one logarithm for all of them.
#[derive(Clone, Copy)]
struct Value {
    cost: f64,
    slack: f64,
}

impl Value {
    /// `None` out of bounds.
    #[inline]
    fn of(chain: &impl Chain, unknowns: &[f64], index: usize) -> Option<Self> {
        let mut value = Self { cost: 0.0, slack: 1.0 };
        chain.link(index, around(unknowns, index), &mut value);
        (value.cost.is_finite() && value.slack > 0.0).then_some(value)
    }
}

impl Terms for Value {
    type Number = f64;

    #[inline(always)]
    fn add_cost(&mut self, _: f64, [value, ..]: [f64; 3]) {
        self.cost += value;
    }

    #[inline(always)]
    fn keep_positive(&mut self, slack: f64) {
        self.slack *= if slack > 0.0 { slack } else { 0.0 };
    }

    #[inline(always)]
    fn keep_within_one(&mut self, x: f64) {
        self.keep_positive(1.0 - x * x);
    }

    #[inline(always)]
    fn keep_in_disc(&mut self, x: f64, y: f64) {
        self.keep_positive(1.0 - x * x - y * y);
    }
}

/// The derivatives of one link's `cost − weight · ln(slack)`.
#[derive(Clone, Copy, Default)]
struct Derivatives {
    weight: f64,
    gradient: [f64; 3],
    hessian: [[f64; 3]; 3],
}

impl Derivatives {
    /// Adds a function of `x` that has these `first` and `second` derivatives.
    #[inline(always)]
    fn add(&mut self, Dual { gradient: along, .. }: Dual, first: f64, second: f64) {
        for (i, row) in self.hessian.iter_mut().enumerate() {
            self.gradient[i] += first * along[i];
            let factor = second * along[i];
            *row = [
                row[0] + factor * along[0],
                row[1] + factor * along[1],
                row[2] + factor * along[2],
            ];
        }
    }
}

impl Terms for Derivatives {
    type Number = Dual;

    #[inline(always)]
    fn add_cost(&mut self, x: Dual, [_, first, second]: [f64; 3]) {
        self.add(x, first, second);
    }

    #[inline(always)]
    fn keep_positive(&mut self, slack: Dual) {
        let inverse = slack.value.recip();
        self.add(slack, -self.weight * inverse, self.weight * inverse * inverse);
    }

    #[inline(always)]
    fn keep_within_one(&mut self, x: Dual) {
        let scale = 2.0 / (1.0 - x.value * x.value);
        let slope = scale * x.value;
        self.add(x, self.weight * slope, self.weight * (scale + slope * slope));
    }

    #[inline(always)]
    fn keep_in_disc(&mut self, x: Dual, y: Dual) {
        let slack = -(x * x + y * y) + 1.0;
        self.keep_positive(slack);
        // This slack's own curvature is convex, so it is kept.
        let curvature = 2.0 * self.weight / slack.value;
        self.add(x, 0.0, curvature);
        self.add(y, 0.0, curvature);
    }
}
