//! Ordinary polynomial curves.

use ph_numerics::clamp_parameter;

use crate::bernstein::slice;
use crate::error::{check_coefficients, check_degree};
use crate::{Bernstein, Bounds, Error, Point, Vector};

/// A Bézier curve of any degree, in the plane or in space. Its parameter is clamped to `[0, 1]`.
///
/// ```
/// use ph_bezier::{Bezier, DVec2};
///
/// let arch = Bezier::new([[0.0, 0.0], [1.0, 2.0], [2.0, 0.0]])?;
/// assert_eq!(arch.point(0.5), DVec2::new(1.0, 1.0));
/// # Ok::<(), ph_bezier::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Bezier<V> {
    pub(crate) polynomial: Bernstein<V>,
}

impl<V: Vector> Bezier<V> {
    /// The curve with these control points.
    ///
    /// # Errors
    ///
    /// If there are none or too many, or one is not finite.
    pub fn new(control_points: impl IntoIterator<Item: Point<Vector = V>>) -> Result<Self, Error> {
        let mut points = control_points.into_iter().map(Point::to_vector).peekable();
        points.peek().ok_or(Error::Empty)?;
        let polynomial = Bernstein::new(points);
        check_coefficients("control point", polynomial.coefficients())?;
        check_degree(polynomial.degree())?;
        Ok(Self { polynomial })
    }

    /// For a polynomial known to pass the checks of [`new`](Self::new).
    #[doc(hidden)]
    pub fn from_polynomial_unchecked(polynomial: Bernstein<V>) -> Self {
        Self { polynomial }
    }

    /// The control points.
    pub fn control_points(&self) -> &[V] {
        self.polynomial.coefficients()
    }

    /// The curve as a polynomial, for arithmetic.
    pub fn polynomial(&self) -> &Bernstein<V> {
        &self.polynomial
    }

    /// One less than the number of control points.
    pub fn degree(&self) -> usize {
        self.polynomial.degree()
    }

    /// The point at parameter `t`.
    pub fn point(&self, t: f64) -> V {
        slice::without_overflow(self.control_points(), 1, |all| {
            slice::evaluate(all, clamp_parameter(t))
        })
    }

    /// The first derivative at parameter `t`.
    pub fn derivative(&self, t: f64) -> V {
        slice::without_overflow(self.control_points(), 1, |all| {
            slice::slope(all, clamp_parameter(t))
        })
    }

    /// The derivative of any order at parameter `t`; order 0 is the point.
    pub fn nth_derivative(&self, order: usize, t: f64) -> V {
        let t = clamp_parameter(t);
        slice::without_overflow(self.control_points(), 1, |all| slice::derivative(all, order, t))
    }

    /// The parts before and after parameter `t`.
    pub fn split(&self, t: f64) -> [Self; 2] {
        self.polynomial.split(clamp_parameter(t)).map(|polynomial| Self { polynomial })
    }

    /// The same curve, travelled from its end.
    pub fn reversed(&self) -> Self {
        Self { polynomial: self.polynomial.reversed() }
    }

    /// The least axis-aligned box that holds the curve.
    pub fn bounds(&self) -> Bounds<V> {
        // The legs of a huge polygon, times the degree, would overflow.
        let shrink = if self.polynomial.max_magnitude() > 1e300 { 1.0 / 1024.0 } else { 1.0 };
        Bounds::of_curve(|t| self.point(t), &(&self.polynomial * shrink).derivative())
    }
}
