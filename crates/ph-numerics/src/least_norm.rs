//! Linear systems of any shape and rank, and Gauss-Newton steps that use them.

use crate::dense::{Singular, singular_values};
use crate::minimize::Minimum;

/// A step has made progress if it takes the best defect below this share.
const PROGRESS: f64 = 0.9;
/// A step from a nearly singular start overshoots. One that then takes the defect below this share
/// of the last is on its way back, and is not counted as idle.
const RECOVERY: f64 = 0.5;

/// A matrix by its singular values. Thresholds are shares of the largest.
#[derive(Clone, Debug)]
pub struct LeastNorm {
    /// Largest first.
    terms: Vec<Singular>,
}

impl LeastNorm {
    /// The matrix with these columns, of which there is at least one.
    pub fn new(columns: impl IntoIterator<Item = Vec<f64>>) -> Self {
        Self { terms: singular_values(columns) }
    }

    /// The vectors that the matrix shrinks to `threshold` or less, the most shrunk first. They are
    /// orthonormal.
    pub fn null_space(&self, threshold: f64) -> impl Iterator<Item = &[f64]> {
        let limit = threshold * self.terms[0].value;
        let null = self.terms.iter().rev().take_while(move |term| term.value <= limit);
        null.map(|term| &term.right[..])
    }

    /// The unit vector that the matrix shrinks most.
    pub fn null_vector(&self) -> &[f64] {
        &self.terms[self.terms.len() - 1].right
    }

    /// The least vector whose image is nearest to `target`. Directions that the matrix shrinks to
    /// `threshold` are left out.
    pub fn solve(&self, target: &[f64], threshold: f64) -> Vec<f64> {
        let mut solution = vec![0.0; self.terms.len()];
        for term in self.terms.iter().filter(|term| term.value > threshold * self.terms[0].value) {
            let share = term.left.iter().zip(target).map(|(a, b)| a * b).sum::<f64>() / term.value;
            solution.iter_mut().zip(&term.right).for_each(|(x, right)| *x += share * right);
        }
        solution
    }
}

/// When [`gauss_newton`] stops.
#[derive(Clone, Copy, Debug)]
pub struct Patience {
    /// The defect that is small enough.
    pub goal: f64,
    /// The most steps.
    pub max_steps: usize,
    /// The most steps that may bring no progress since the last that did.
    pub max_idle_steps: usize,
}

/// The best iterate of an undamped iteration. Each value is a defect, and `step` gives the next
/// iterate from the last, which need not be the best.
pub fn gauss_newton<X: Clone>(
    start: Minimum<X>,
    patience: Patience,
    mut step: impl FnMut(&X) -> Minimum<X>,
) -> Minimum<X> {
    let (mut best, mut last, mut idle) = (start.clone(), start, 0);
    for _ in 0..patience.max_steps {
        if best.value <= patience.goal || idle == patience.max_idle_steps || !best.value.is_finite()
        {
            break;
        }
        let next = step(&last.at);
        if next.value < PROGRESS * best.value {
            idle = 0;
        } else if next.value > RECOVERY * last.value || next.value.is_nan() {
            idle += 1;
        }
        if next.value < best.value {
            best = next.clone();
        }
        last = next;
    }
    best
}
