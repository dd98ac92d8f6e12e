//! Gauss-Legendre quadrature, fixed and adaptive.

use std::sync::OnceLock;

use ph_algebra::Coefficient;

/// A point of a quadrature rule on `[0, 1]`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Node {
    /// Where the integrand is evaluated.
    pub t: f64,
    /// Its share of the integral.
    pub weight: f64,
}

/// A Gauss-Legendre rule on `[0, 1]`. With `n` points it is exact up to degree `2n − 1`.
#[derive(Debug)]
pub struct GaussRule {
    nodes: [Node; Self::MAX_POINTS],
    count: usize,
}

impl GaussRule {
    /// The size of the largest rule.
    pub const MAX_POINTS: usize = 32;

    /// The rule with `count` points, from 1 to [`Self::MAX_POINTS`]. It is computed once.
    pub fn get(count: usize) -> &'static Self {
        static RULES: [OnceLock<GaussRule>; GaussRule::MAX_POINTS] =
            [const { OnceLock::new() }; GaussRule::MAX_POINTS];
        let count = count.clamp(1, Self::MAX_POINTS);
        RULES[count - 1].get_or_init(|| Self {
            nodes: std::array::from_fn(|k| legendre_node(count, k.min(count - 1))),
            count,
        })
    }

    /// The points in increasing order.
    #[inline]
    pub fn nodes(&self) -> &[Node] {
        &self.nodes[..self.count]
    }

    /// The rule's estimate of the integral of `f` from `start` to `end`.
    #[inline]
    pub fn integrate<T: Coefficient>(
        &self,
        mut f: impl FnMut(f64) -> T,
        start: f64,
        end: f64,
    ) -> T {
        let width = end - start;
        let term = |sum: T, node: &Node| sum + f(start + width * node.t) * node.weight;
        self.nodes().iter().fold(T::ZERO, term) * width
    }
}

/// Root `k` of the Legendre polynomial of degree `n`, by Newton's method.
fn legendre_node(n: usize, k: usize) -> Node {
    let mut x = -(std::f64::consts::PI * (k as f64 + 0.75) / (n as f64 + 0.5)).cos();
    let mut slope = 1.0;
    for _ in 0..8 {
        let (mut value, mut lower) = (x, 1.0);
        for j in (1..n).map(|j| j as f64) {
            (value, lower) = (((2.0 * j + 1.0) * x * value - j * lower) / (j + 1.0), value);
        }
        slope = n as f64 * (lower - x * value) / (1.0 - x * x);
        x -= value / slope;
    }
    Node { t: 0.5 * (1.0 + x), weight: 1.0 / ((1.0 - x * x) * slope * slope) }
}

/// The result of [`integrate`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Integral<T> {
    /// The best estimate.
    pub value: T,
    /// An estimate of its absolute error, usually far too high.
    pub error: f64,
    /// Whether the tolerance was met. If not, the integrand is singular, noisy or not finite.
    pub converged: bool,
}

/// The integral of `f` from `start` to `end`, by adaptive Gauss-Legendre quadrature.
///
/// A piece is halved until its error is below `absolute`, or below `relative` times its own
/// value. The work is bounded, and nothing is allocated.
///
/// ```
/// let pi = ph_numerics::integrate(|t: f64| 4.0 / (1.0 + t * t), 0.0, 1.0, 0.0, 1e-13);
/// assert!(pi.converged && (pi.value - std::f64::consts::PI).abs() < 1e-14);
/// ```
pub fn integrate<T: Coefficient>(
    mut f: impl FnMut(f64) -> T,
    start: f64,
    end: f64,
    absolute: f64,
    relative: f64,
) -> Integral<T> {
    let rule = GaussRule::get(10);
    let whole = rule.integrate(&mut f, start, end);
    let total = Integral { value: T::ZERO, error: 0.0, converged: true };
    let mut adaptive = Adaptive { f, rule, absolute, relative, total };
    adaptive.refine(start, end, whole, Budget { depth: 50, splits: 4000 });
    adaptive.total
}

#[derive(Clone, Copy)]
struct Budget {
    depth: usize,
    splits: usize,
}

struct Adaptive<F, T> {
    f: F,
    rule: &'static GaussRule,
    absolute: f64,
    relative: f64,
    total: Integral<T>,
}

impl<F: FnMut(f64) -> T, T: Coefficient> Adaptive<F, T> {
    /// Adds one piece to the total, and returns the number of splits that it took.
    fn refine(&mut self, start: f64, end: f64, coarse: T, budget: Budget) -> usize {
        let middle = 0.5 * (start + end);
        let left = self.rule.integrate(&mut self.f, start, middle);
        let right = self.rule.integrate(&mut self.f, middle, end);
        let error = (left + right - coarse).magnitude();
        let size = left.magnitude() + right.magnitude();
        let met = error <= self.absolute.max(self.relative.max(8.0 * f64::EPSILON) * size);
        if met || budget.depth == 0 || budget.splits == 0 || !error.is_finite() {
            self.total.value = self.total.value + left + right;
            self.total.error += error;
            self.total.converged &= met && error.is_finite();
            return 0;
        }
        // A noisy left half must leave the right half something to work with.
        let (depth, splits) = (budget.depth - 1, budget.splits - 1);
        let first =
            self.refine(start, middle, left, Budget { depth, splits: splits - splits / 16 });
        1 + first + self.refine(middle, end, right, Budget { depth, splits: splits - first })
    }
}
