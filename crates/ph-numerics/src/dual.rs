//! Numbers that carry their own gradient, so that a formula is written once for both.

use std::ops::{Add, Mul, Neg, Sub};

/// A real number, alone as `f64` or with its gradient as [`Dual`].
pub trait Real:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Neg<Output = Self>
    + Add<f64, Output = Self>
    + Mul<f64, Output = Self>
{
    /// The number alone.
    fn value(self) -> f64;

    /// A function of this number, given its `value` and `slope` here.
    fn chain(self, value: f64, slope: f64) -> Self;

    /// The magnitude.
    #[inline(always)]
    fn abs(self) -> Self {
        self.chain(self.value().abs(), 1f64.copysign(self.value()))
    }

    /// The square root.
    #[inline(always)]
    fn sqrt(self) -> Self {
        let root = self.value().sqrt();
        self.chain(root, 0.5 / root)
    }

    /// The reciprocal.
    #[inline(always)]
    fn recip(self) -> Self {
        let inverse = self.value().recip();
        self.chain(inverse, -inverse * inverse)
    }
}

impl Real for f64 {
    #[inline(always)]
    fn value(self) -> f64 {
        self
    }

    #[inline(always)]
    fn chain(self, value: f64, _: f64) -> f64 {
        value
    }
}

/// A function of three unknowns at one point: its value and its gradient.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Dual {
    /// The value.
    pub value: f64,
    /// The derivative with respect to each unknown.
    pub gradient: [f64; 3],
}

impl Dual {
    /// The three unknowns themselves.
    #[inline(always)]
    pub fn unknowns([first, second, third]: [f64; 3]) -> [Self; 3] {
        [
            Self { value: first, gradient: [1.0, 0.0, 0.0] },
            Self { value: second, gradient: [0.0, 1.0, 0.0] },
            Self { value: third, gradient: [0.0, 0.0, 1.0] },
        ]
    }
}

impl Real for Dual {
    #[inline(always)]
    fn value(self) -> f64 {
        self.value
    }

    #[inline(always)]
    fn chain(self, value: f64, slope: f64) -> Self {
        let [x, y, z] = self.gradient;
        Self { value, gradient: [x * slope, y * slope, z * slope] }
    }
}

impl Add for Dual {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let ([x, y, z], [u, v, w]) = (self.gradient, other.gradient);
        Self { value: self.value + other.value, gradient: [x + u, y + v, z + w] }
    }
}

impl Add<f64> for Dual {
    type Output = Self;

    #[inline(always)]
    fn add(self, constant: f64) -> Self {
        Self { value: self.value + constant, ..self }
    }
}

impl Neg for Dual {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        self.chain(-self.value, -1.0)
    }
}

impl Sub for Dual {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul<f64> for Dual {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        self.chain(self.value * factor, factor)
    }
}

impl Mul for Dual {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        self * other.value + other.chain(0.0, self.value)
    }
}
