//! The twist of the Euler-Rodrigues frame by one fixed Gauss rule, where that is provably exact.
//!
//! The rate `2h / σ` is rational, so the rule's error depends only on how far the complex roots of
//! the speed lie from the curve. If the rate is at most `M` on the ellipse with foci ±1 whose
//! half-axes add up to `ρ`, then `n` points err by at most `64 M / (15 ρ²ⁿ⁻² (ρ² − 1))` (Trefethen
//! 2013, theorem 19.3). The sizes of the coefficients of `h` and `σ` give such an `M`.

use std::sync::LazyLock;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x4};
use ph_bezier::Preimage;
use ph_bezier::internal::bernstein;
use ph_numerics::GaussRule;

use super::MAX_COEFFICIENTS;
use crate::Quaternion;
use crate::lanes::horner;

const LANES: usize = 4;
const POINTS: usize = 3 * LANES;
/// The longer half-axis of the ellipse with `ρ = 4`, on which the error is at most `1.62e-14 M`.
const REACH: f64 = 2.125;
/// The `M` that keeps that error under 1e-14 radians.
const MAX_RATE: f64 = 0.6;
/// A speed below this may have lost digits to underflow.
const LEAST_SPEED: f64 = 1e-280;
/// A span that needs more halving is near a cusp, where adaptive quadrature does better.
const MAX_HALVINGS: usize = 4;
/// The terms of the speed of a curve of degree 9, and of a quintic. `h` has two fewer.
const MAX_TERMS: usize = 2 * MAX_COEFFICIENTS - 1;
const QUINTIC_TERMS: usize = 5;

/// The rule on `[0, 1]`, laid out for vector lanes.
pub struct Rule {
    pub places: [f64; POINTS],
    pub weights: [f64; POINTS],
}

pub static RULE: LazyLock<Rule> = LazyLock::new(|| {
    let nodes = GaussRule::get(POINTS).nodes();
    Rule {
        places: std::array::from_fn(|k| nodes[k].t),
        weights: std::array::from_fn(|k| nodes[k].weight),
    }
});

/// The rate of twist of a curve on which the rule is exact, as `2h` and `σ` in powers of
/// `u = 2t − 1`.
#[derive(Clone, Copy, Debug)]
pub struct TwistRate {
    turning: [f64; MAX_TERMS],
    speed: [f64; MAX_TERMS],
    count: usize,
}

impl TwistRate {
    /// The rate on the part from `start` to a greater `end`, taken as a curve of its own. It is
    /// `None` above degree 9, or if the rule cannot be trusted there.
    pub fn new<P: Preimage>(preimage: &[P], start: f64, end: f64) -> Option<Self> {
        match *preimage {
            [a] => Self::of([a], start, end),
            [a, b] => Self::of([a, b], start, end),
            [a, b, c] => Self::of([a, b, c], start, end),
            [a, b, c, d] => Self::of([a, b, c, d], start, end),
            [a, b, c, d, e] => Self::of([a, b, c, d, e], start, end),
            _ => None,
        }
    }

    #[inline(always)]
    fn of<P: Preimage, const N: usize>(preimage: [P; N], start: f64, end: f64) -> Option<Self> {
        let mut power = [Quaternion::ZERO; N];
        power.iter_mut().zip(preimage).for_each(|(term, c)| *term = c.to_spatial());
        if end < 1.0 {
            bernstein::keep_before(&mut power, end);
        }
        if start > 0.0 {
            bernstein::keep_after(&mut power, start / end);
        }
        bernstein::to_centred_power(&mut power);
        let (mut turning, mut speed) = ([0.0; MAX_TERMS], [0.0; MAX_TERMS]);
        for i in 0..N {
            speed[2 * i] += power[i].dot(power[i]);
            for j in i + 1..N {
                let product = power[i].conjugate() * power[j];
                speed[i + j] += 2.0 * product.w;
                turning[i + j - 1] += (2 * (j - i)) as f64 * product.x;
            }
        }
        let count = 2 * N - 1;
        let bound = |terms: &[f64]| terms.iter().rev().fold(0.0, |sum, c| sum * REACH + c.abs());
        let slowest = speed[0] - REACH * bound(&speed[1..count]);
        (slowest > LEAST_SPEED && bound(&turning[..count]) <= MAX_RATE * slowest).then_some(Self {
            turning,
            speed,
            count,
        })
    }

    /// The twist from the start to `t`. The ellipse of a part lies inside that of the whole.
    pub fn up_to(&self, level: Level, t: f64) -> f64 {
        if self.count <= QUINTIC_TERMS {
            dispatch!(level, simd => self.integral::<_, QUINTIC_TERMS>(simd, 2.0 * t))
        } else {
            dispatch!(level, simd => self.integral::<_, MAX_TERMS>(simd, 2.0 * t))
        }
    }

    #[inline(always)]
    fn integral<S: Simd, const N: usize>(&self, simd: S, width: f64) -> f64 {
        let (rule, mut sum) = (&*RULE, f64x4::splat(simd, 0.0));
        for first in [0, LANES, 2 * LANES] {
            let u = f64x4::from_slice(simd, &rule.places[first..][..LANES]).mul_add(width, -1.0);
            let [turning] = horner(simd, &self.turning[..N - 2], u);
            let [speed] = horner(simd, &self.speed[..N], u);
            sum = (turning / speed)
                .mul_add(f64x4::from_slice(simd, &rule.weights[first..][..LANES]), sum);
        }
        let [a, b, c, d] = sum.to_array();
        width * ((a + c) + (b + d))
    }
}

/// The twist from `start` to `end`, in as many parts as the rule needs; `None` near a cusp.
pub fn twist<P: Preimage>(preimage: &[P], start: f64, end: f64) -> Option<f64> {
    if end < start {
        in_parts(preimage, end, start, MAX_HALVINGS).map(|angle| -angle)
    } else {
        in_parts(preimage, start, end, MAX_HALVINGS)
    }
}

fn in_parts<P: Preimage>(preimage: &[P], start: f64, end: f64, halvings: usize) -> Option<f64> {
    if let Some(rate) = TwistRate::new(preimage, start, end) {
        return Some(rate.up_to(Level::new(), 1.0));
    }
    let (middle, left) = (0.5 * (start + end), halvings.checked_sub(1)?);
    Some(in_parts(preimage, start, middle, left)? + in_parts(preimage, middle, end, left)?)
}

#[cfg(test)]
mod tests {
    use ph_bezier::Coefficient;
    use ph_bezier::internal::available_levels;
    use ph_numerics::integrate;

    use super::*;
    use crate::erf::erf_spin;
    use crate::{DVec3, SpatialCurve};

    #[test]
    fn the_rule_is_exact_wherever_it_is_trusted() {
        let (mut whole, mut halved, mut refused) = (0, 0, 0);
        for case in 0..3000_u32 {
            let (count, spread) = (2 + case % 4, 0.01 * 1.5_f64.powi((case % 17) as i32));
            let scatter =
                |k: u32, axis: usize| (f64::from(case * 31 + k * 7) + axis as f64).powi(2);
            let preimage: Vec<Quaternion> = (0..count)
                .map(|k| Quaternion::from_components(|axis| scatter(k, axis).sin()))
                .map(|shake| Quaternion::ONE + shake * spread)
                .collect();
            let curve = SpatialCurve::new(DVec3::ZERO, &preimage).unwrap();
            let [start, end] = [[0.0, 1.0], [0.0, 0.6], [0.9, 0.2]][case as usize % 3];
            let exact = |start, end| {
                integrate(|t| erf_spin(curve.view(), t).x, start, end, 1e-16, 0.0).value
            };
            let Some(angle) = twist(&preimage, start, end) else {
                refused += 1;
                continue;
            };
            assert!((angle - exact(start, end)).abs() < 1e-14, "{preimage:?}");
            match TwistRate::new(&preimage, 0.0, 1.0) {
                Some(rate) => {
                    for batch in available_levels() {
                        let error = rate.up_to(batch.level, end) - exact(0.0, end);
                        assert!(error.abs() < 1e-14, "{preimage:?}");
                    }
                    whole += 1;
                }
                None => halved += 1,
            }
        }
        assert!(whole > 300 && halved > 300 && refused > 30, "{whole} {halved} {refused}");
    }
}
