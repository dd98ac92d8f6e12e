//! The evaluation of a PH curve from borrowed coefficients.

use ph_numerics::clamp_parameter;

use crate::bernstein::slice;
use crate::series::{Centred, invert};
use crate::{Coefficient, PhCurve, Preimage};

/// Evaluates `$body` with the length of `$slice` known to the compiler for cubics and quintics.
macro_rules! unrolled {
    ($slice:expr, |$name:ident| $body:expr) => {
        match $slice {
            $name @ [_, _, _] => $body,
            $name @ [_, _] => $body,
            $name => $body,
        }
    };
}

/// A valid PH curve whose coefficients are stored elsewhere, as in a path.
///
/// Parameters must lie in `[0, 1]`. No method allocates, whatever the degree.
#[derive(Clone, Copy, Debug)]
pub struct CurveView<'a, P: Preimage> {
    /// The point at `t = 0`.
    pub start: P::Vector,
    /// The Bernstein coefficients of the pre-image, not all zero.
    pub preimage: &'a [P],
}

impl<P: Preimage> CurveView<'_, P> {
    /// An owned copy.
    pub fn to_curve(self) -> PhCurve<P> {
        PhCurve::new_unchecked(self.start, self.preimage)
    }

    /// The value of the pre-image.
    #[inline]
    pub fn value(self, t: f64) -> P {
        unrolled!(self.preimage, |preimage| slice::evaluate(preimage, t))
    }

    /// The derivative of the pre-image.
    #[inline]
    pub fn slope(self, t: f64) -> P {
        unrolled!(self.preimage, |preimage| slice::slope(preimage, t))
    }

    /// The pre-image scaled to norm one; where it vanishes, its limit from the right.
    #[inline]
    pub fn unit_value(self, t: f64) -> P {
        self.value(t).unit().unwrap_or_else(|| self.leading_term(t).value)
    }

    /// The point.
    #[inline]
    pub fn point(self, t: f64) -> P::Vector {
        self.start + self.integral_to(t, P::star)
    }

    /// The vector from start to end.
    #[inline]
    pub fn chord(self) -> P::Vector {
        integral(self.preimage, P::star)
    }

    /// The unit tangent.
    #[inline]
    pub fn tangent(self, t: f64) -> P::Vector {
        self.unit_value(t).square()
    }

    /// The curvature, signed in the plane.
    #[inline]
    pub fn curvature(self, t: f64) -> f64 {
        let value = self.value(t);
        let speed = value.dot(value);
        if speed > 0.0 {
            return 2.0 * value.turning(self.slope(t)) / speed / speed;
        }
        match self.leading_term(t).turning {
            0.0 => 0.0,
            turning => f64::INFINITY.copysign(turning),
        }
    }

    /// The derivative of the unit tangent with respect to distance; zero where the speed is.
    #[inline]
    pub fn curvature_vector(self, t: f64) -> P::Vector {
        let (value, slope) = (self.value(t), self.slope(t));
        let speed = value.dot(value);
        let across = value.star(slope) - value.square() * (value.dot(slope) / speed);
        Some(across * 2.0 / speed / speed).filter(|v| v.is_finite()).unwrap_or_default()
    }

    /// The derivative of any order from 1, by Leibniz's rule.
    pub fn nth_derivative(self, order: usize, t: f64) -> P::Vector {
        if order >= 2 * self.preimage.len() {
            return P::Vector::ZERO;
        }
        slice::without_overflow(self.preimage, 2, |preimage| {
            let factor = |order: usize| slice::derivative(preimage, order, t);
            (0..order).fold(P::Vector::ZERO, |sum, k| {
                sum + factor(k).star(factor(order - 1 - k)) * slice::binomial(order - 1, k)
            })
        })
    }

    /// The length.
    #[inline]
    pub fn length(self) -> f64 {
        integral(self.preimage, P::dot)
    }

    /// The length from the start to `t`.
    #[inline]
    pub fn length_to(self, t: f64) -> f64 {
        self.integral_to(t, P::dot)
    }

    /// The parameter at distance `s`, clamped to the curve.
    #[inline]
    pub fn parameter_at(self, s: f64) -> f64 {
        let length = self.length();
        let fraction = clamp_parameter(s / length);
        match Centred::fraction_of_length(self.preimage) {
            Some(polynomial) => polynomial.invert(fraction, fraction),
            None => invert(fraction, fraction, |t| {
                let value = self.value(t);
                [self.length_to(t), value.dot(value), 2.0 * value.dot(self.slope(t))]
                    .map(|x| x / length)
            }),
        }
    }

    /// The integral from 0 to `t` of the pre-image times itself.
    #[inline(always)]
    fn integral_to<T: Coefficient>(self, t: f64, multiply: impl Fn(P, P) -> T) -> T {
        match *self.preimage {
            [a] => multiply(a, a) * t,
            [a, b] => integral_of_part([a, b], t, multiply),
            [a, b, c] => integral_of_part([a, b, c], t, multiply),
            [a, b, c, d] => integral_of_long_part([a, b, c, d], t, multiply),
            [a, b, c, d, e] => integral_of_long_part([a, b, c, d, e], t, multiply),
            _ => general_integral(self.preimage, t, multiply),
        }
    }

    /// The first derivative of the pre-image that does not vanish at `t`.
    #[cold]
    fn leading_term(self, t: f64) -> LeadingTerm<P> {
        let derivative = |order: usize| slice::derivative(self.preimage, order, t);
        let term = (1..self.preimage.len()).find_map(|order| {
            let value = derivative(order).unit()?;
            Some(LeadingTerm { value, turning: value.turning(derivative(order + 1)) })
        });
        term.unwrap_or(LeadingTerm { value: P::ONE, turning: 0.0 })
    }
}

struct LeadingTerm<P> {
    value: P,
    turning: f64,
}

/// The integral over `[0, 1]` of the pre-image times itself.
///
/// Curves up to degree 9 go through their Legendre coefficients, whose cross terms integrate to
/// zero. That takes the fewest products, and a length is a sum of squares.
#[inline(always)]
fn integral<P: Preimage, T: Coefficient>(preimage: &[P], multiply: impl Fn(P, P) -> T) -> T {
    let square = |p: P| multiply(p, p);
    match *preimage {
        [a] => square(a),
        [a, b] => square(a + b) * 0.25 + square(b - a) * (1.0 / 12.0),
        [a, b, c] => {
            let ends = a + c;
            square(ends + b) * (1.0 / 9.0)
                + (square(c - a) * (1.0 / 12.0) + square(ends - b - b) * (1.0 / 180.0))
        }
        _ => long_integral(preimage, &multiply),
    }
}

/// The cases of [`integral`] that are too long to repeat in every caller.
#[inline(never)]
fn long_integral<P: Preimage, T: Coefficient>(preimage: &[P], multiply: impl Fn(P, P) -> T) -> T {
    let square = |p: P| multiply(p, p);
    match *preimage {
        [a, b, c, d] => {
            let (ends, inner, rise, inner_rise) = (a + d, b + c, d - a, c - b);
            square(ends + inner) * (1.0 / 16.0)
                + (square(rise * 3.0 + inner_rise) * (3.0 / 400.0)
                    + square(ends - inner) * (1.0 / 80.0)
                    + square(rise - inner_rise * 3.0) * (1.0 / 2800.0))
        }
        [a, b, c, d, e] => {
            let (ends, inner, rise, inner_rise) = (a + e, b + d, e - a, d - b);
            square(ends + inner + c) * (1.0 / 25.0)
                + (square(rise * 2.0 + inner_rise) * (1.0 / 75.0)
                    + square((ends - c) * 2.0 - inner) * (1.0 / 245.0)
                    + square(rise - inner_rise * 2.0) * (1.0 / 700.0)
                    + square(ends - inner * 4.0 + c * 6.0) * (1.0 / 44100.0))
        }
        _ => general_integral(preimage, 1.0, &multiply),
    }
}

#[inline(always)]
fn integral_of_part<P: Preimage, T: Coefficient, const N: usize>(
    mut preimage: [P; N],
    t: f64,
    multiply: impl Fn(P, P) -> T,
) -> T {
    slice::keep_before(&mut preimage, t);
    integral(&preimage, multiply) * t
}

#[inline(never)]
fn integral_of_long_part<P: Preimage, T: Coefficient, const N: usize>(
    preimage: [P; N],
    t: f64,
    multiply: impl Fn(P, P) -> T,
) -> T {
    integral_of_part(preimage, t, multiply)
}

/// Evaluates the antiderivative, whose coefficients are the running sums of the product's.
#[inline(never)]
fn general_integral<P: Preimage, T: Coefficient>(
    preimage: &[P],
    t: f64,
    multiply: impl Fn(P, P) -> T,
) -> T {
    let degree = 2 * preimage.len() - 1;
    let mut sum = T::ZERO;
    let running_sum = |k: usize| {
        if k > 0 {
            sum = sum + slice::product_coefficient(preimage, preimage, k - 1, &multiply);
        }
        sum
    };
    slice::evaluate_with(degree, t, running_sum) / degree as f64
}
