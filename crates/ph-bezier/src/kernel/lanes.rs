//! Arc-length inversion and polynomial evaluation in vector lanes.
//!
//! The entry points are not generic, so each instruction set is compiled once, here. Everything
//! beneath them must be inlined to inherit that instruction set.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};

use super::centred::{Centred, MAX_TERMS};
use super::{HermiteGuess, MAX_RUN, Run};
use crate::curve::view::clamp_parameter;

const LANES: usize = 8;
const LANE_INDEX: [f64; LANES] = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];
/// The number of samples from one solved knot to the next.
const BLOCK: usize = 32;
const MAX_KNOTS: usize = (MAX_RUN / BLOCK + 1).next_multiple_of(LANES);
/// The residual allowed, as a share of the curve's length.
const TOLERANCE: f64 = 5e-15;
/// Lanes that need more Newton steps than this are near a cusp, and take the scalar route.
const MAX_STEPS: usize = 8;

/// Writes the parameters at which `fraction` takes the values of `run`.
pub fn solve(level: Level, fraction: &Centred<f64>, run: Run, parameters: &mut [f64]) {
    if fraction.count <= 6 {
        dispatch!(level, simd => Solver::<_, 6>::new(simd, fraction).solve(run, parameters));
    } else {
        dispatch!(level, simd => Solver::<_, MAX_TERMS>::new(simd, fraction).solve(run, parameters));
    }
}

struct Solver<'a, S: Simd, const N: usize> {
    simd: S,
    fraction: &'a Centred<f64>,
    /// A Newton step no longer than this leaves a residual within the tolerance.
    final_step: f64,
}

impl<'a, S: Simd, const N: usize> Solver<'a, S, N> {
    #[inline(always)]
    fn new(simd: S, fraction: &'a Centred<f64>) -> Self {
        let final_step = (2.0 * TOLERANCE / fraction.bend_bound()).sqrt().min(2.0);
        Self { simd, fraction, final_step }
    }

    /// Warm-starting each sample from the last would be a serial chain. Instead every 32nd is
    /// solved from scratch, and a cubic between those leaves one Newton step for the rest.
    #[inline(always)]
    fn solve(&self, run: Run, parameters: &mut [f64]) {
        if parameters.len() <= BLOCK {
            return self.solve_from_scratch(run, parameters);
        }
        let stride = run.step * BLOCK as f64;
        let mut knots = [0.0; MAX_KNOTS];
        let knots = &mut knots[..parameters.len().div_ceil(BLOCK) + 1];
        self.solve_from_scratch(Run { step: stride, ..run }, knots);

        let index = f64x8::load_array(self.simd, LANE_INDEX);
        let mut leaving = 2.0 / self.fraction.derivatives::<N>(knots[0])[1];
        for (block, chunk) in parameters.chunks_mut(BLOCK).enumerate() {
            let first = run.first + block as f64 * stride;
            // The last knot may have been clamped to the end of the curve.
            let width = stride.min(1.0 - first).max(f64::EPSILON);
            let arriving = 2.0 / self.fraction.derivatives::<N>(knots[block + 1])[1];
            let ends = [2.0 * knots[block] - 1.0, 2.0 * knots[block + 1] - 1.0];
            let guess = HermiteGuess::new(ends, [leaving * width, arriving * width]);
            let pace = run.step / width;
            for (vector, out) in chunk.chunks_mut(LANES).enumerate() {
                let k = index + (vector * LANES) as f64;
                let start = horner(self.simd, &guess.terms, (k * pace).min(1.0));
                store(self.refine(k.mul_add(run.step, first), start), out);
            }
            leaving = arriving;
        }
    }

    #[inline(always)]
    fn solve_from_scratch(&self, run: Run, parameters: &mut [f64]) {
        let index = f64x8::load_array(self.simd, LANE_INDEX);
        for (vector, out) in parameters.chunks_mut(LANES).enumerate() {
            // Spare lanes repeat the last sample, so that they cannot delay it.
            let k = index.min((out.len() - 1) as f64) + (vector * LANES) as f64;
            let target = k.mul_add(run.step, run.first);
            store(self.refine(target, target.mul_add(2.0, -1.0)), out);
        }
    }

    /// Newton's method from `u = 2t − 1`; returns `t`.
    #[inline(always)]
    fn refine(&self, target: f64x8<S>, u: f64x8<S>) -> f64x8<S> {
        let terms = &self.fraction.terms;
        let target = target.max(0.0).min(1.0);
        let mut u = u.max(-1.0).min(1.0);
        for _ in 0..MAX_STEPS {
            let mut slope = f64x8::splat(self.simd, terms[N - 1]);
            let mut value = slope.mul_add(u, terms[N - 2]);
            for &term in terms[..N - 2].iter().rev() {
                slope = slope.mul_add(u, value);
                value = value.mul_add(u, term);
            }
            let step = (value - target) / slope;
            u = (u - step).max(-1.0).min(1.0);
            if step.abs().simd_le(self.final_step).all_true() {
                return u.mul_add(0.5, 0.5);
            }
        }
        f64x8::load_array(self.simd, solve_singly(self.fraction, target.to_array()))
    }
}

#[cold]
#[inline(never)]
fn solve_singly(fraction: &Centred<f64>, targets: [f64; LANES]) -> [f64; LANES] {
    targets.map(clamp_parameter).map(|target| fraction.invert(target, target))
}

/// Evaluates a centred polynomial with 2D or 3D coefficients. `terms` and `points` hold their
/// coordinates one point after another.
pub fn evaluate(
    level: Level,
    dimension: usize,
    terms: &[f64],
    parameters: &[f64],
    points: &mut [f64],
) {
    match (dimension, terms.len() / dimension) {
        (2, ..=6) => {
            dispatch!(level, simd => evaluate_as::<_, 2, 6>(simd, terms, parameters, points))
        }
        (2, _) => {
            dispatch!(level, simd => evaluate_as::<_, 2, MAX_TERMS>(simd, terms, parameters, points))
        }
        (_, ..=6) => {
            dispatch!(level, simd => evaluate_as::<_, 3, 6>(simd, terms, parameters, points))
        }
        (_, _) => {
            dispatch!(level, simd => evaluate_as::<_, 3, MAX_TERMS>(simd, terms, parameters, points))
        }
    }
}

#[inline(always)]
fn evaluate_as<S: Simd, const D: usize, const N: usize>(
    simd: S,
    terms: &[f64],
    parameters: &[f64],
    points: &mut [f64],
) {
    let mut axes = [[0.0; N]; D];
    for (k, term) in terms.chunks_exact(D).enumerate() {
        for axis in 0..D {
            axes[axis][k] = term[axis];
        }
    }
    let (whole, rest) = parameters.as_chunks::<LANES>();
    let (whole_points, rest_points) = points.split_at_mut(whole.len() * LANES * D);
    for (&t, out) in whole.iter().zip(whole_points.chunks_exact_mut(LANES * D)) {
        evaluate_lanes(simd, &axes, t, out);
    }
    if !rest.is_empty() {
        let (mut t, mut out) = ([0.0; LANES], [[0.0; D]; LANES]);
        t[..rest.len()].copy_from_slice(rest);
        evaluate_lanes(simd, &axes, t, out.as_flattened_mut());
        rest_points.copy_from_slice(out[..rest.len()].as_flattened());
    }
}

#[inline(always)]
fn evaluate_lanes<S: Simd, const D: usize, const N: usize>(
    simd: S,
    axes: &[[f64; N]; D],
    t: [f64; LANES],
    out: &mut [f64],
) {
    let u = f64x8::load_array(simd, t).mul_add(2.0, -1.0);
    let (x, y) = (horner(simd, &axes[0], u), horner(simd, &axes[1], u));
    if let Some(z) = axes.get(2) {
        let coordinates = [x.to_array(), y.to_array(), horner(simd, z, u).to_array()];
        for lane in 0..LANES {
            for axis in 0..3 {
                out[3 * lane + axis] = coordinates[axis][lane];
            }
        }
    } else {
        let (low, high) = x.interleave(y);
        low.store_slice(&mut out[..LANES]);
        high.store_slice(&mut out[LANES..]);
    }
}

#[inline(always)]
fn horner<S: Simd, const N: usize>(simd: S, terms: &[f64; N], x: f64x8<S>) -> f64x8<S> {
    let mut sum = f64x8::splat(simd, terms[N - 1]);
    for &term in terms[..N - 1].iter().rev() {
        sum = sum.mul_add(x, term);
    }
    sum
}

#[inline(always)]
fn store<S: Simd>(values: f64x8<S>, out: &mut [f64]) {
    if out.len() == LANES {
        values.store_slice(out);
    } else {
        out.copy_from_slice(&values.to_array()[..out.len()]);
    }
}
