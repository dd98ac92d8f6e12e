//! The Taylor series of a rotation-minimizing frame, over one step along a curve.
//!
//! The frame's unit quaternion is `A g`, where the complex factor `g` both scales the pre-image
//! and takes out its twist. It solves the linear equation `σ g′ = −(σ′/2 + i h) g`, so its series
//! follows from a short recurrence. A frame then costs no root, quotient or sine, and does not
//! depend on the frames before it.

use ph_bezier::Coefficient;
use ph_bezier::internal::bernstein;

use crate::{Complex64, Quaternion};

/// The terms of each series, with which a step goes a fifth of the way to a root of the speed.
pub const TERMS: usize = 20;
/// The pre-image of a curve of degree 9 has this many coefficients.
pub const MAX_COEFFICIENTS: usize = 5;
/// The length of the recurrence at that degree, with a twist.
const MAX_ORDER: usize = 4 * MAX_COEFFICIENTS - 3;
/// The truncation error of a step.
const TOLERANCE: f64 = 2e-15;
/// Where the speed is under this share of a coefficient's, the series loses digits to cancellation.
const LEAST_SPEED: f64 = 1e-6;
/// The factor by which a step is narrowed until it is accurate. Each gains two digits.
const NARROWING: f64 = 0.8;
/// How often, which reaches a width of 2e-5.
const MAX_NARROWINGS: usize = 50;

/// The pre-image and the factor `g` in powers of `t − start`. Both have norm one at `start`.
#[derive(Clone, Debug)]
pub struct Step {
    pub start: f64,
    pub end: f64,
    pub preimage: [Quaternion; MAX_COEFFICIENTS],
    pub factor: [Complex64; TERMS],
}

impl Step {
    /// The longest accurate step from `start`; `None` near a cusp.
    pub fn new(
        curve: &[Quaternion],
        start: f64,
        phase: Complex64,
        twist_rate: f64,
    ) -> Option<Self> {
        let size = bernstein::evaluate(curve, start).magnitude();
        if curve.iter().any(|c| LEAST_SPEED * c.dot(*c) >= size * size) {
            return None;
        }
        let (mut preimage, mut scale) = ([Quaternion::ZERO; MAX_COEFFICIENTS], size.recip());
        for (order, term) in preimage[..curve.len()].iter_mut().enumerate() {
            *term = bernstein::derivative(curve, order, start) * scale;
            scale /= (order + 1) as f64;
        }
        let recurrence = Recurrence::new(&preimage[..curve.len()], 0.5 * twist_rate * size * size);
        let mut factor = [phase; TERMS];
        for k in 1..TERMS {
            factor[k] = recurrence.term(k, &factor[..k]);
        }
        // These are all the terms that the cut series leaves over in its equation.
        let mut excess = [0.0; MAX_ORDER];
        let excess = &mut excess[..recurrence.order];
        for (k, size) in excess.iter_mut().enumerate() {
            *size = recurrence.term(TERMS + k, &factor).l1_norm();
        }
        let error = |width: f64| {
            excess.iter().rev().fold(0.0, |sum, size| sum * width + size) * width.powi(TERMS as i32)
        };
        let mut widths =
            std::iter::successors(Some(1.0), |width| Some(NARROWING * width)).take(MAX_NARROWINGS);
        let width = widths.find(|&width| error(width) <= TOLERANCE)?;
        Some(Self { start, end: start + width, preimage, factor })
    }

    pub fn last_phase(&self) -> Complex64 {
        let width = self.end - self.start;
        let last = self.factor.iter().rev().fold(Complex64::ZERO, |sum, term| sum * width + term);
        last / last.magnitude()
    }
}

/// The equation `σ g′ + c g = 0` in the power basis, with `σ(0) = 1`.
struct Recurrence {
    speed: [f64; MAX_ORDER + 1],
    c: [Complex64; MAX_ORDER],
    order: usize,
}

impl Recurrence {
    /// With `c = σ′/2 + i h − i spin σ²`, the phase of `g` gains `spin` per unit length.
    fn new(preimage: &[Quaternion], spin: f64) -> Self {
        let (mut speed, mut c) = ([0.0; MAX_ORDER + 1], [Complex64::ZERO; MAX_ORDER]);
        for (i, a) in preimage.iter().enumerate() {
            for (j, &b) in preimage.iter().enumerate() {
                let product = a.conjugate() * b;
                speed[i + j] += product.w;
                if j > 0 {
                    c[i + j - 1] += Complex64::new(product.w, product.x) * j as f64;
                }
            }
        }
        let degree = 2 * preimage.len() - 2;
        if spin == 0.0 {
            return Self { speed, c, order: degree };
        }
        for i in 0..=degree {
            (0..=degree).for_each(|j| c[i + j].im -= spin * speed[i] * speed[j]);
        }
        Self { speed, c, order: 2 * degree + 1 }
    }

    /// Term `k` of `g`, if the terms before it are `earlier` and then zeros.
    #[inline(always)]
    fn term(&self, k: usize, earlier: &[Complex64]) -> Complex64 {
        let mut sum = Complex64::ZERO;
        for (i, term) in earlier.iter().enumerate().skip(k.saturating_sub(self.order)) {
            sum -= (self.c[k - 1 - i] + self.speed[k - i] * i as f64) * term;
        }
        sum * (k as f64).recip()
    }
}
