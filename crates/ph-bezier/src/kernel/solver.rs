//! Arc-length inversion in vector lanes.
//!
//! The entry points are not generic, so each instruction set is compiled once, here. Everything
//! beneath them must be inlined to inherit that instruction set.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};
use ph_numerics::clamp_parameter;

use super::lanes::{LANES, horner};
use super::{MAX_RUN, Run};
use crate::Preimage;
use crate::curve::view::CurveView;
use crate::series::{Centred, HermiteGuess, MAX_TERMS, QUINTIC_TERMS};

const LANE_INDEX: [f64; LANES] = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];
/// The number of samples from one solved knot to the next.
const BLOCK: usize = 64;
const MAX_KNOTS: usize = (MAX_RUN / BLOCK + 1).next_multiple_of(LANES);
/// The vectors refined side by side, since one alone would wait on its own results.
const GROUP: usize = 4;
/// The residual allowed, as a share of the curve's length.
const TOLERANCE: f64 = 4e-15;
/// Lanes that need more steps than this are near a cusp, and take the scalar route.
const MAX_STEPS: usize = 7;
/// Below this share of the length per unit of `u`, a small step does not show a small residual.
const LEAST_SLOPE: f64 = 1e-6;
/// The third-order term may change a Newton step by at most this share, so a poor guess cannot
/// send it backwards.
const MAX_CORRECTION: f64 = 0.5;

/// Writes the parameters at which `fraction` takes the values of `run`.
pub fn solve(level: Level, fraction: &Centred<f64>, run: Run, parameters: &mut [f64]) {
    if fraction.count <= QUINTIC_TERMS {
        dispatch!(level, simd => solve_run::<_, QUINTIC_TERMS>(simd, fraction, run, parameters));
    } else {
        dispatch!(level, simd => solve_run::<_, MAX_TERMS>(simd, fraction, run, parameters));
    }
}

/// Warm-starting each sample from the last would be a serial chain. Instead every 64th is solved
/// from scratch, and a cubic between those leaves one step for the rest.
#[inline(always)]
fn solve_run<S: Simd, const N: usize>(
    simd: S,
    fraction: &Centred<f64>,
    run: Run,
    parameters: &mut [f64],
) {
    let solver = Solver::<S, N>::of_one_curve(simd, fraction);
    if parameters.len() <= BLOCK {
        return solver.solve_from_scratch(run, parameters);
    }
    let stride = run.step * BLOCK as f64;
    let mut knots = [0.0; MAX_KNOTS];
    let knots = &mut knots[..parameters.len().div_ceil(BLOCK) + 1];
    solver.solve_from_scratch(Run { step: stride, ..run }, knots);

    let index = f64x8::load_array(simd, LANE_INDEX);
    // All guesses come first, so that their divisions do not hold up the lanes.
    let (mut guesses, mut leaving) = ([HermiteGuess { terms: [0.0; 4] }; MAX_KNOTS], 0.0);
    for (knot, &t) in knots.iter().enumerate() {
        let arriving = 2.0 / fraction.derivatives::<N>(t)[1];
        if let Some(block) = knot.checked_sub(1) {
            // The last knot may have been clamped to the end of the curve.
            let width = stride.min(1.0 - run.first - block as f64 * stride).max(f64::EPSILON);
            let ends = [2.0 * knots[block] - 1.0, 2.0 * t - 1.0];
            guesses[block] = HermiteGuess::new(ends, [leaving * width, arriving * width])
                .scaled(run.step / width);
        }
        leaving = arriving;
    }
    for (block, (chunk, guess)) in parameters.chunks_mut(BLOCK).zip(&guesses).enumerate() {
        let (first, last) = (run.first + block as f64 * stride, (chunk.len() - 1) as f64);
        for (group, out) in chunk.chunks_mut(GROUP * LANES).enumerate() {
            let (mut targets, mut starts) = ([index; GROUP], [index; GROUP]);
            for v in 0..GROUP {
                let k =
                    (index + (group * GROUP * LANES) as i32 as f64 + (v * LANES) as f64).min(last);
                (targets[v], starts[v]) =
                    (k.mul_add(run.step, first), horner(simd, &guess.terms, k));
            }
            store_all(solver.refine(targets, starts), out);
        }
    }
}

/// Replaces each of `values` by the parameter at which `fraction` is `scale` times that value.
pub fn solve_given(level: Level, fraction: &Centred<f64>, scale: f64, values: &mut [f64]) {
    if fraction.count <= QUINTIC_TERMS {
        dispatch!(level, simd => solve_each::<_, QUINTIC_TERMS>(simd, fraction, scale, values));
    } else {
        dispatch!(level, simd => solve_each::<_, MAX_TERMS>(simd, fraction, scale, values));
    }
}

#[inline(always)]
fn solve_each<S: Simd, const N: usize>(
    simd: S,
    fraction: &Centred<f64>,
    scale: f64,
    values: &mut [f64],
) {
    let solver = Solver::<S, N>::of_one_curve(simd, fraction);
    for pair in values.chunks_mut(2 * LANES) {
        // Spare lanes repeat a sample, so that they cannot delay the others.
        let mut given = [pair[0]; 2 * LANES];
        given[..pair.len()].copy_from_slice(pair);
        let low = f64x8::from_slice(simd, &given[..LANES]) * scale;
        let high = f64x8::from_slice(simd, &given[LANES..]) * scale;
        let starts = [low.mul_add(2.0, -1.0), high.mul_add(2.0, -1.0)];
        store_all(solver.refine([low, high], starts), pair);
    }
}

/// Samples from several short runs on curves up to degree 5, gathered so that they fill the lanes.
#[derive(Clone, Debug)]
pub struct Gathered {
    terms: [[f64; Self::PLACES]; QUINTIC_TERMS],
    targets: [f64; Self::PLACES],
    count: usize,
}

impl Default for Gathered {
    #[inline]
    fn default() -> Self {
        Self { terms: [[0.0; Self::PLACES]; QUINTIC_TERMS], targets: [0.0; Self::PLACES], count: 0 }
    }
}

impl Gathered {
    /// The longest run that is gathered.
    pub const MAX_RUN: usize = LANES;
    /// The most samples that are gathered.
    pub const CAPACITY: usize = 64;
    /// Each run is written at full width, whatever its length, which needs no loop.
    const PLACES: usize = Self::CAPACITY + LANES;

    /// Adds `count` samples, or returns `false` if they do not fit or the degree is too high.
    #[inline(always)]
    pub fn push<P: Preimage>(&mut self, curve: CurveView<'_, P>, run: Run, count: usize) -> bool {
        self.push_distances(curve, LANE_INDEX.map(|k| run.first + k * run.step), count)
    }

    /// Like [`push`](Self::push), for the first `count` of `distances`.
    #[inline(always)]
    pub fn push_distances<P: Preimage>(
        &mut self,
        curve: CurveView<'_, P>,
        distances: [f64; Self::MAX_RUN],
        count: usize,
    ) -> bool {
        if count > Self::MAX_RUN
            || self.count + count > Self::CAPACITY
            || curve.preimage.len() > QUINTIC_TERMS / 2
        {
            return false;
        }
        let Some(length) = Centred::integral(curve.preimage, P::dot) else { return false };
        let scale = 0.5 / (length.terms[1] + length.terms[3] + length.terms[5]);
        for (column, term) in self.terms.iter_mut().zip(length.terms) {
            column[self.count..][..LANES].fill(term * scale);
        }
        self.targets[self.count..][..LANES].copy_from_slice(&distances.map(|s| s * scale));
        self.count += count;
        true
    }
}

/// Writes the parameter of each gathered sample.
pub fn solve_gathered(level: Level, gathered: &Gathered, parameters: &mut [f64]) {
    dispatch!(level, simd => solve_columns(simd, gathered, parameters));
}

#[inline(always)]
fn solve_columns<S: Simd>(simd: S, gathered: &Gathered, parameters: &mut [f64]) {
    for (vector, out) in parameters[..gathered.count].chunks_mut(LANES).enumerate() {
        let target = f64x8::from_slice(simd, &gathered.targets[vector * LANES..][..LANES]);
        let mut terms = [target; QUINTIC_TERMS];
        for (lanes, column) in terms.iter_mut().zip(&gathered.terms) {
            *lanes = f64x8::from_slice(simd, &column[vector * LANES..][..LANES]);
        }
        store_all(Solver::new(simd, terms).refine([target], [target.mul_add(2.0, -1.0)]), out);
    }
}

/// For each lane, the share of a curve's length as a polynomial in `u = 2t − 1`.
struct Solver<S: Simd, const N: usize> {
    simd: S,
    terms: [f64x8<S>; N],
    /// A bound on a sixth of the third derivative.
    cubic: f64x8<S>,
}

impl<S: Simd, const N: usize> Solver<S, N> {
    #[inline(always)]
    fn new(simd: S, terms: [f64x8<S>; N]) -> Self {
        let mut cubic = terms[3].abs();
        for (k, term) in terms.iter().enumerate().skip(4) {
            cubic = term.abs().mul_add((k * (k - 1) * (k - 2) / 6) as f64, cubic);
        }
        Self { simd, terms, cubic }
    }

    #[inline(always)]
    fn of_one_curve(simd: S, fraction: &Centred<f64>) -> Self {
        let mut terms = [f64x8::splat(simd, 0.0); N];
        for (lanes, &term) in terms.iter_mut().zip(&fraction.terms) {
            *lanes = f64x8::splat(simd, term);
        }
        Self::new(simd, terms)
    }

    #[inline(always)]
    fn solve_from_scratch(&self, run: Run, parameters: &mut [f64]) {
        let index = f64x8::load_array(self.simd, LANE_INDEX);
        for (pair, out) in parameters.chunks_mut(2 * LANES).enumerate() {
            let (mut targets, mut starts) = ([index; 2], [index; 2]);
            for v in 0..2 {
                // Spare lanes repeat the last sample, so that they cannot delay it.
                let k = (index + (v * LANES) as f64).min((out.len() - 1) as f64)
                    + (2 * pair * LANES) as f64;
                targets[v] = k.mul_add(run.step, run.first);
                starts[v] = targets[v].mul_add(2.0, -1.0);
            }
            store_all(self.refine(targets, starts), out);
        }
    }

    /// Chebyshev's third-order iteration from `u`, which takes one division a step; returns `t`.
    #[inline(always)]
    fn refine<const K: usize>(
        &self,
        mut targets: [f64x8<S>; K],
        mut u: [f64x8<S>; K],
    ) -> [f64x8<S>; K] {
        for v in 0..K {
            (targets[v], u[v]) = (targets[v].max(0.0).min(1.0), u[v].max(-1.0).min(1.0));
        }
        for _ in 0..MAX_STEPS {
            let (mut half_bend, mut slope, mut value) = ([self.terms[N - 1]; K], u, u);
            for v in 0..K {
                let linear = half_bend[v].mul_add(u[v], self.terms[N - 2]);
                (value[v], slope[v]) =
                    (linear.mul_add(u[v], self.terms[N - 3]), half_bend[v].mul_add(u[v], linear));
            }
            for &term in self.terms[..N - 3].iter().rev() {
                for v in 0..K {
                    half_bend[v] = half_bend[v].mul_add(u[v], slope[v]);
                    slope[v] = slope[v].mul_add(u[v], value[v]);
                    value[v] = value[v].mul_add(u[v], term);
                }
            }
            let (mut worst, mut slowest) = (f64x8::splat(self.simd, 0.0), slope[0]);
            for v in 0..K {
                let inverse = slope[v].recip();
                let (newton, bend) = ((value[v] - targets[v]) * inverse, half_bend[v] * inverse);
                u[v] = (u[v]
                    - newton
                        * newton
                            .mul_add(bend, 1.0)
                            .max(1.0 - MAX_CORRECTION)
                            .min(1.0 + MAX_CORRECTION))
                .max(-1.0)
                .min(1.0);
                // The residual that the step leaves. A sum, unlike a maximum, keeps a NaN.
                worst = (newton * newton * newton.abs())
                    .mul_add((bend + bend).mul_add(half_bend[v], self.cubic), worst);
                slowest = slowest.min(slope[v]);
            }
            if (worst.simd_le(TOLERANCE) & slowest.simd_gt(LEAST_SLOPE)).all_true() {
                for t in &mut u {
                    *t = t.mul_add(0.5, 0.5);
                }
                return u;
            }
        }
        let mut terms = [[0.0; LANES]; MAX_TERMS];
        for (lanes, term) in terms.iter_mut().zip(self.terms) {
            *lanes = term.to_array();
        }
        for target in &mut targets {
            *target = f64x8::load_array(self.simd, solve_singly(&terms, N, target.to_array()));
        }
        targets
    }
}

#[inline(always)]
fn store_all<S: Simd, const K: usize>(vectors: [f64x8<S>; K], out: &mut [f64]) {
    if out.len() == K * LANES {
        for v in 0..K {
            vectors[v].store_slice(&mut out[v * LANES..][..LANES]);
        }
    } else {
        let mut all = [[0.0; LANES]; K];
        for (lanes, vector) in all.iter_mut().zip(vectors) {
            *lanes = vector.to_array();
        }
        out.copy_from_slice(&all.as_flattened()[..out.len()]);
    }
}

#[cold]
#[inline(never)]
fn solve_singly(
    terms: &[[f64; LANES]; MAX_TERMS],
    count: usize,
    targets: [f64; LANES],
) -> [f64; LANES] {
    std::array::from_fn(|lane| {
        let target = clamp_parameter(targets[lane]);
        Centred { terms: terms.map(|lanes| lanes[lane]), count }.invert(target, target)
    })
}
