//! Ordinary B-splines with coefficients of any kind.

use ph_bezier::{Bernstein, MAX_DEGREE};
use ph_numerics::{check_all_finite, check_finite, check_length};

use super::knots::{KnotVector, Piece, evaluate, extract};
use crate::{Coefficient, Error};

/// A B-spline with real, complex, vector or quaternion coefficients.
///
/// Its domain runs from knot `degree` to knot `coefficients.len()`, and parameters are clamped to
/// it. Operations work span by span on Bézier pieces, so they take linear time.
#[derive(Clone, Debug, PartialEq)]
pub struct BSpline<T> {
    degree: usize,
    knots: Vec<f64>,
    coefficients: Vec<T>,
    /// For each span of the domain that is not empty, the index of the knot that starts it.
    spans: Vec<usize>,
}

impl<T: Coefficient> BSpline<T> {
    /// The spline with these knots, of which there are `degree + 1` more than coefficients.
    ///
    /// # Errors
    ///
    /// If a value is not finite, the knots decrease or leave no domain, or the counts do not match.
    pub fn new(degree: usize, knots: Vec<f64>, coefficients: Vec<T>) -> Result<Self, Error> {
        if degree > MAX_DEGREE {
            return Err(ph_bezier::Error::DegreeTooHigh { degree }.into());
        }
        check_knots(&knots)?;
        let expected = knots.len().saturating_sub(degree + 1);
        if knots.len() < 2 * degree + 2 || knots[degree] == knots[expected] {
            return Err(Error::EmptyDomain);
        }
        check_length("coefficients", &coefficients, expected)?;
        check_all_finite("coefficient", &coefficients)?;
        Ok(Self::trusted(degree, knots, coefficients))
    }

    fn trusted(degree: usize, knots: Vec<f64>, coefficients: Vec<T>) -> Self {
        let spans = (degree..coefficients.len()).filter(|&k| knots[k] < knots[k + 1]).collect();
        Self { degree, knots, coefficients, spans }
    }

    /// The degree.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The knots, with repeats.
    pub fn knots(&self) -> &[f64] {
        &self.knots
    }

    /// The coefficients, which for a curve are its control points.
    pub fn coefficients(&self) -> &[T] {
        &self.coefficients
    }

    /// The first and last parameters.
    pub fn domain(&self) -> std::ops::RangeInclusive<f64> {
        self.knots[self.degree]..=self.knots[self.coefficients.len()]
    }

    /// The value at parameter `t`.
    pub fn evaluate(&self, t: f64) -> T {
        evaluate(self.degree, &self.knots, t, |index| self.coefficients[index])
    }

    /// The derivative, clamped to the domain.
    pub fn derivative(&self) -> Self {
        let piece =
            |span: usize| (&self.piece(span).derivative() * self.width(span).recip()).into();
        self.derived(self.degree.saturating_sub(1), piece)
    }

    /// The antiderivative that has the value `start` where the domain begins.
    pub fn antiderivative(&self, start: T) -> Self {
        let offset = |span: usize| &self.piece(span).antiderivative() * self.width(span);
        let mut origins = vec![start];
        for span in 0..self.span_count() {
            origins.push(origins[span] + offset(span).evaluate(1.0));
        }
        self.derived(self.degree + 1, |span| Piece { origin: origins[span], offset: offset(span) })
    }

    /// The product under any bilinear map of coefficients, with the fewest knots that it needs
    /// (Albrecht, Beccari and Romani 2020, eqs. 9 to 11).
    ///
    /// # Errors
    ///
    /// If the two have different distinct knots on their domains.
    pub fn product<U: Coefficient, V: Coefficient>(
        &self,
        other: &BSpline<U>,
        multiply: impl Fn(T, U) -> V,
    ) -> Result<BSpline<V>, Error> {
        if self.breaks() != other.breaks() {
            return Err(Error::DifferentKnots);
        }
        Ok(self.multiplied(other, multiply))
    }

    /// The product with a spline that has the same breaks.
    pub(super) fn multiplied<U: Coefficient, V: Coefficient>(
        &self,
        other: &BSpline<U>,
        multiply: impl Fn(T, U) -> V,
    ) -> BSpline<V> {
        let repeats = |span: usize| {
            (self.repeats(span) + other.degree).max(other.repeats(span) + self.degree)
        };
        let knots = KnotVector::new(self.degree + other.degree, self.breaks(), repeats);
        let coefficients = knots
            .coefficients(|span| self.piece(span).product(&other.piece(span), &multiply).into());
        BSpline::trusted(self.degree + other.degree, knots.values(), coefficients)
    }

    /// The same function, with its outer knots clamped to the domain.
    pub(crate) fn clamped(&self) -> Self {
        self.derived(self.degree, |span| self.piece(span).into())
    }

    fn derived(&self, degree: usize, piece: impl Fn(usize) -> Piece<T>) -> Self {
        let knots = KnotVector::new(degree, self.breaks(), |span| self.repeats(span));
        Self::trusted(degree, knots.values(), knots.coefficients(piece))
    }

    fn breaks(&self) -> Vec<f64> {
        self.spans.iter().map(|&k| self.knots[k]).chain([*self.domain().end()]).collect()
    }

    pub(super) fn span_count(&self) -> usize {
        self.spans.len()
    }

    pub(super) fn width(&self, span: usize) -> f64 {
        self.knots[self.spans[span] + 1] - self.knots[self.spans[span]]
    }

    /// The multiplicity of the knot that starts `span`, which is not the first.
    pub(super) fn repeats(&self, span: usize) -> usize {
        self.spans[span] - self.spans[span - 1]
    }

    pub(super) fn piece(&self, span: usize) -> Bernstein<T> {
        let (k, n) = (self.spans[span], self.degree);
        let mut coefficients = self.coefficients[k - n..=k].to_vec();
        extract(&mut coefficients, |i| self.knots[k + 1 + i - n] - self.knots[k]);
        Bernstein::new(coefficients)
    }
}

pub(super) fn check_knots(knots: &[f64]) -> Result<(), Error> {
    check_all_finite("knot", knots)?;
    if let [first, .., last] = knots {
        check_finite("range of the knots", last - first)?;
    }
    match knots.windows(2).position(|pair| pair[1] < pair[0]) {
        Some(before) => Err(Error::DecreasingKnot {
            index: before + 1,
            value: knots[before + 1],
            previous: knots[before],
        }),
        None => Ok(()),
    }
}
