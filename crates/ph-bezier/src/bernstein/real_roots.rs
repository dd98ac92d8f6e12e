//! Real roots: isolated by subdivision, then refined in their brackets.

use std::ops::Deref;

use ph_numerics::root_in_bracket;
use smallvec::SmallVec;

use super::Bernstein;

/// Real roots in increasing order, each listed once. It iterates, and dereferences to a slice.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Roots(SmallVec<[f64; 10]>);

impl Deref for Roots {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        &self.0
    }
}

impl IntoIterator for Roots {
    type Item = f64;
    type IntoIter = RootsIter;

    fn into_iter(self) -> RootsIter {
        RootsIter(self.0.into_iter())
    }
}

impl<'a> IntoIterator for &'a Roots {
    type Item = &'a f64;
    type IntoIter = std::slice::Iter<'a, f64>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// The iterator that takes [`Roots`] by value.
#[derive(Clone, Debug)]
pub struct RootsIter(smallvec::IntoIter<[f64; 10]>);

impl Iterator for RootsIter {
    type Item = f64;

    fn next(&mut self) -> Option<f64> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl DoubleEndedIterator for RootsIter {
    fn next_back(&mut self) -> Option<f64> {
        self.0.next_back()
    }
}

impl ExactSizeIterator for RootsIter {}

impl Bernstein<f64> {
    /// The real roots in `[0, 1]`, those that only touch zero included.
    ///
    /// Roots that rounding cannot tell apart count as one. The zero polynomial has none.
    pub fn roots(&self) -> Roots {
        let scale = self.max_magnitude();
        if scale == 0.0 || !self.coefficients().iter().all(|c| c.is_finite()) {
            return Roots::default();
        }
        let polynomial = self.map(|c| c / scale);
        let rounding = (self.degree() + 1) as f64 * f64::EPSILON;
        let noise = polynomial.map(|c| c.abs() * rounding);
        let mut search =
            Search { polynomial: &polynomial, noise: &noise, clusters: SmallVec::new() };
        search.isolate(&polynomial, &noise, Interval { low: 0.0, high: 1.0 });
        Roots(search.clusters.iter().map(Interval::representative).collect())
    }

    /// The real roots between `start` and `end`, which may lie outside `[0, 1]` or be infinite.
    /// With a NaN for either, there are none.
    pub fn roots_between(&self, start: f64, end: f64) -> Roots {
        let (low, high) = if start > end { (end, start) } else { (start, end) };
        // On a wide span the coefficients would overflow, or drown the roots in their rounding.
        if !(-1.0 <= low && high <= 2.0) {
            return Roots(self.all_real_roots().filter(|t| (low..=high).contains(t)).collect());
        }
        let roots = self.between(low, high).roots();
        Roots(roots.iter().map(|t| low * (1.0 - t) + high * t).collect())
    }

    /// The roots on the whole line, in increasing order.
    fn all_real_roots(&self) -> impl Iterator<Item = f64> {
        // With alternating signs, `u` in (0, 1) stands for `t = u / (2u − 1)` outside [0, 1].
        let signs = [1.0, -1.0].into_iter().cycle();
        let outside =
            Self::new(self.coefficients().iter().zip(signs).map(|(c, sign)| c * sign)).normalized();
        let mut far = outside.roots().0;
        // A degree below that of the basis is a root at infinity, which rounding moves off u = ½.
        let rounding = 2.0 * (self.degree() + 1) as f64 * f64::EPSILON;
        if outside.evaluate(0.5).abs() <= rounding * outside.map(f64::abs).evaluate(0.5) {
            let nearest = far.iter().map(|u| (u - 0.5).abs()).fold(0.5, f64::min);
            far.retain(|u| (*u - 0.5).abs() > nearest);
        }
        let mut all = self.roots().0;
        all.extend(
            far.iter()
                .map(|u| u / (2.0 * u - 1.0))
                .filter(|t| t.is_finite() && !(0.0..=1.0).contains(t)),
        );
        all.sort_by(f64::total_cmp);
        all.into_iter()
    }
}

#[derive(Clone, Copy)]
struct Interval {
    low: f64,
    high: f64,
}

impl Interval {
    fn middle(&self) -> f64 {
        0.5 * (self.low + self.high)
    }

    /// The root that a cluster stands for. One at an end of the domain stays exactly there.
    fn representative(&self) -> f64 {
        match (self.low, self.high) {
            (0.0, _) => 0.0,
            (_, 1.0) => 1.0,
            _ => self.middle(),
        }
    }
}

struct Search<'a> {
    polynomial: &'a Bernstein<f64>,
    /// A bound on the rounding error of evaluation.
    noise: &'a Bernstein<f64>,
    /// Stretches on which the polynomial cannot be told from zero, from left to right.
    clusters: SmallVec<[Interval; 10]>,
}

impl Search<'_> {
    /// Records the roots in `span`, of which `part` and `noise` are the restrictions.
    fn isolate(&mut self, part: &Bernstein<f64>, noise: &Bernstein<f64>, span: Interval) {
        let (values, errors) = (part.coefficients(), noise.coefficients());
        let all = |test: fn(f64, f64) -> bool| values.iter().zip(errors).all(|(&v, &e)| test(v, e));
        if all(|value, error| value > error) || all(|value, error| value < -error) {
            return;
        }
        if values.is_sorted() || values.iter().rev().is_sorted() {
            return self.refine(span);
        }
        if all(|value, error| value.abs() <= 2.0 * error) || span.high - span.low <= f64::EPSILON {
            return self.record(span);
        }
        let ([left, right], [left_noise, right_noise]) = (part.split(0.5), noise.split(0.5));
        self.isolate(&left, &left_noise, Interval { high: span.middle(), ..span });
        self.isolate(&right, &right_noise, Interval { low: span.middle(), ..span });
    }

    /// Records the root, if any, in a span on which the polynomial is monotone.
    fn refine(&mut self, span: Interval) {
        let root = root_in_bracket(|t| self.polynomial.evaluate(t), span.low, span.high)
            .or_else(|| [span.low, span.high].into_iter().find(|&t| self.vanishes(t)));
        if let Some(root) = root {
            self.record(Interval { low: root, high: root });
        }
    }

    fn vanishes(&self, t: f64) -> bool {
        self.polynomial.evaluate(t).abs() <= 2.0 * self.noise.evaluate(t)
    }

    fn record(&mut self, found: Interval) {
        // Two probes, since one could fall on a root that is still to be found.
        let joins = |last: &Interval| {
            let gap = found.low - last.high;
            gap <= 0.0 || [0.382, 0.618].iter().all(|share| self.vanishes(last.high + share * gap))
        };
        match self.clusters.last().is_some_and(joins).then(|| self.clusters.pop()).flatten() {
            Some(last) => self.clusters.push(Interval { low: last.low, ..found }),
            None => self.clusters.push(found),
        }
    }
}
