//! Between B-spline coefficients and Bézier pieces, in both directions.

use ph_bezier::Bernstein;
use smallvec::SmallVec;

use crate::Coefficient;

/// Replaces the `n + 1` B-spline coefficients that act on one span by its Bernstein coefficients.
///
/// `knot(i)`, for `i < 2n`, gives the knots around the span, measured from its start. So
/// `knot(n - 1)` is zero and `knot(n)` is the width.
pub fn extract<T: Coefficient>(coefficients: &mut [T], knot: impl Fn(usize) -> f64) {
    let n = coefficients.len() - 1;
    clamp_start(coefficients, &knot);
    for level in 1..n {
        for j in (level + 1..=n).rev() {
            coefficients[j] =
                mix(coefficients[j - 1], coefficients[j], knot(n) / knot(n + j - level));
        }
    }
}

/// Like [`extract`], but repeats only the knot at the span's start, so that a spline can start there.
pub fn clamp_start<T: Coefficient>(coefficients: &mut [T], knot: impl Fn(usize) -> f64) {
    let n = coefficients.len() - 1;
    for level in 1..n {
        for j in 0..n - level {
            let (low, high) = (knot(j + level - 1), knot(j + n));
            coefficients[j] = mix(coefficients[j], coefficients[j + 1], -low / (high - low));
        }
    }
}

fn mix<T: Coefficient>(a: T, b: T, share: f64) -> T {
    a + (b - a) * share
}

/// The value at `t`, clamped to the domain, of a B-spline whose coefficients are given by index.
pub fn evaluate<T: Coefficient>(
    degree: usize,
    knots: &[f64],
    t: f64,
    coefficient: impl Fn(usize) -> T,
) -> T {
    let (first, end) = (knots[degree], knots[knots.len() - degree - 1]);
    let t = if t > first { t.min(end) } else { first };
    let span = knots.partition_point(|&knot| knot <= t && knot < end) - 1;
    // De Boor's algorithm.
    let mut work: SmallVec<[T; 20]> = (span - degree..=span).map(coefficient).collect();
    for level in 1..=degree {
        for j in (level..=degree).rev() {
            let (low, high) = (knots[span + j - degree], knots[span + 1 + j - level]);
            let share = (t - low) / (high - low);
            work[j] = work[j - 1] * (1.0 - share) + work[j] * share;
        }
    }
    work[degree]
}

/// One polynomial piece, as differences from a point so that a far origin costs no digits.
pub struct Piece<T> {
    pub origin: T,
    pub offset: Bernstein<T>,
}

impl<T: Coefficient> From<Bernstein<T>> for Piece<T> {
    fn from(offset: Bernstein<T>) -> Self {
        Self { origin: T::ZERO, offset }
    }
}

/// The distinct knots, from zero, of spans with these widths.
pub fn breaks(spans: &[f64]) -> Vec<f64> {
    let ends = spans.iter().scan(0.0, |end: &mut f64, span| {
        // A span lost in rounding must still keep its own knots.
        *end = (*end + span).max(end.next_up());
        Some(*end)
    });
    std::iter::once(0.0).chain(ends).collect()
}

/// The clamped knots of a piecewise polynomial.
pub struct KnotVector {
    degree: usize,
    /// The distinct knots.
    breaks: Vec<f64>,
    /// For each knot, its index among the breaks.
    knots: Vec<usize>,
}

impl KnotVector {
    /// `smoothness(i)` is the number of derivatives that are continuous at break `i`.
    pub fn from_spans(degree: usize, spans: &[f64], smoothness: impl Fn(usize) -> usize) -> Self {
        Self::new(degree, breaks(spans), |index| degree.saturating_sub(smoothness(index)))
    }

    /// `repeats(i)` is the multiplicity of the inner break `i`.
    pub fn new(degree: usize, breaks: Vec<f64>, repeats: impl Fn(usize) -> usize) -> Self {
        let count = |index: usize| match index {
            0 => degree + 1,
            _ if index + 1 == breaks.len() => degree + 1,
            _ => repeats(index).clamp(1, degree + 1),
        };
        let knots =
            (0..breaks.len()).flat_map(|index| std::iter::repeat_n(index, count(index))).collect();
        Self { degree, breaks, knots }
    }

    pub fn values(&self) -> Vec<f64> {
        self.knots.iter().map(|&index| self.breaks[index]).collect()
    }

    /// The B-spline coefficients. Each is the blossom, at its knots, of any piece in its support;
    /// the widest is taken, because it needs the least extrapolation.
    pub fn coefficients<T: Coefficient>(&self, piece: impl Fn(usize) -> Piece<T>) -> Vec<T> {
        let width = |index: usize| self.breaks[index + 1] - self.breaks[index];
        let raised = |index: usize| {
            let Piece { origin, offset } = piece(index);
            Piece { origin, offset: offset.elevated(self.degree) }
        };
        let (mut current, mut polynomial) = (0, raised(0));
        let coefficient = |support: &[usize]| {
            let pieces = support[0]..support[self.degree + 1];
            let widest = pieces.max_by(|&a, &b| width(a).total_cmp(&width(b))).unwrap_or(current);
            if widest != current {
                (current, polynomial) = (widest, raised(widest));
            }
            let local = |level: usize| {
                (self.breaks[support[level + 1]] - self.breaks[current]) / width(current)
            };
            polynomial.origin + polynomial.offset.blossom(local)
        };
        self.knots.windows(self.degree + 2).map(coefficient).collect()
    }
}
