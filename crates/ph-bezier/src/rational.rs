//! Quotients of polynomials.

use ph_numerics::{check_length, check_range, clamp_parameter};

use crate::bernstein::slice;
use crate::error::{check_coefficients, check_degree};
use crate::{Bernstein, Coefficient, Error, Point, Vector};

/// A rational Bézier curve, in the plane or in space. Its parameter is clamped to `[0, 1]`.
///
/// It is held in homogeneous form, since the weights that PH curves give can be zero or negative
/// although the denominator is positive.
///
/// ```
/// use ph_bezier::RationalBezier;
///
/// let quarter = RationalBezier::new([[1.0, 0.0], [1.0, 1.0], [0.0, 1.0]], [1.0, 1.0, 2.0])?;
/// assert!((quarter.point(0.3).length() - 1.0).abs() < 1e-15);
/// # Ok::<(), ph_bezier::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct RationalBezier<V> {
    numerator: Bernstein<V>,
    denominator: Bernstein<f64>,
}

impl<V: Vector> RationalBezier<V> {
    /// The curve with these control points and weights.
    ///
    /// # Errors
    ///
    /// If the counts differ or are zero, or as for [`from_homogeneous`](Self::from_homogeneous).
    pub fn new(
        control_points: impl IntoIterator<Item: Point<Vector = V>>,
        weights: impl IntoIterator<Item = f64>,
    ) -> Result<Self, Error> {
        let points: Vec<V> = control_points.into_iter().map(Point::to_vector).collect();
        let weights: Vec<f64> = weights.into_iter().collect();
        check_length("weights", &weights, points.len())?;
        check_coefficients("control point", &points)?;
        let numerator = Bernstein::new(points.iter().zip(&weights).map(|(&p, &w)| p * w));
        Self::from_homogeneous(numerator, Bernstein::new(weights))
    }

    /// The curve `numerator / denominator`.
    ///
    /// # Errors
    ///
    /// If a coefficient is not finite, the degree is too high, the denominator vanishes on `[0, 1]`,
    /// an end weight is below 1e-300 in size, or any weight is above 1e300.
    pub fn from_homogeneous(
        numerator: Bernstein<V>,
        denominator: Bernstein<f64>,
    ) -> Result<Self, Error> {
        check_coefficients("weight", denominator.coefficients())?;
        check_coefficients("weighted control point", numerator.coefficients())?;
        let degree = numerator.degree().max(denominator.degree());
        // An offset has about twice the degree of its curve.
        check_degree(degree / 2).map_err(|_| Error::DegreeTooHigh { degree })?;
        if denominator.evaluate(0.0) == 0.0 {
            return Err(Error::Pole { t: 0.0 });
        }
        if let Some(&t) = denominator.roots().first() {
            return Err(Error::Pole { t });
        }
        for t in [0.0, 1.0] {
            check_range("size of an end weight", value(&denominator, t).abs(), 1e-300..)?;
        }
        check_range("size of the largest weight", denominator.max_magnitude(), ..=1e300)?;
        Ok(Self::from_homogeneous_unchecked(
            numerator.elevated(degree),
            denominator.elevated(degree),
        ))
    }

    /// For finite polynomials of one degree, with a denominator known not to vanish.
    #[doc(hidden)]
    #[inline]
    pub fn from_homogeneous_unchecked(
        numerator: Bernstein<V>,
        denominator: Bernstein<f64>,
    ) -> Self {
        Self { numerator, denominator }
    }

    /// The degree of the numerator and the denominator.
    pub fn degree(&self) -> usize {
        self.denominator.degree()
    }

    /// The numerator, whose coefficients are the control points times their weights.
    pub fn numerator(&self) -> &Bernstein<V> {
        &self.numerator
    }

    /// The denominator, whose coefficients are the weights.
    pub fn denominator(&self) -> &Bernstein<f64> {
        &self.denominator
    }

    /// The control points; `None` stands for one of weight zero, which lies at infinity.
    pub fn control_points(&self) -> impl ExactSizeIterator<Item = Option<V>> + '_ {
        let pairs = self.numerator.coefficients().iter().zip(self.denominator.coefficients());
        pairs.map(|(&point, &weight)| Some(point / weight).filter(|point| point.is_finite()))
    }

    /// The point at parameter `t`.
    pub fn point(&self, t: f64) -> V {
        let t = clamp_parameter(t);
        value(&self.numerator, t) / value(&self.denominator, t)
    }

    /// The first derivative at parameter `t`.
    pub fn derivative(&self, t: f64) -> V {
        let t = clamp_parameter(t);
        let weights = self.denominator.coefficients();
        let (weight, rate) = (
            value(&self.denominator, t),
            slice::without_overflow(weights, 1, |all| slice::slope(all, t)),
        );
        let change = |all: &[V]| slice::slope(all, t) - slice::evaluate(all, t) / weight * rate;
        slice::without_overflow(self.numerator.coefficients(), 1, change) / weight
    }
}

fn value<T: Coefficient>(polynomial: &Bernstein<T>, t: f64) -> T {
    slice::without_overflow(polynomial.coefficients(), 1, |all| slice::evaluate(all, t))
}
