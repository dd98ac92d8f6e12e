//! Polynomial evaluation in vector lanes.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};

use crate::series::MAX_TERMS;

pub const LANES: usize = 8;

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
pub fn horner<S: Simd, const N: usize>(simd: S, terms: &[f64; N], x: f64x8<S>) -> f64x8<S> {
    let mut sum = f64x8::splat(simd, terms[N - 1]);
    for &term in terms[..N - 1].iter().rev() {
        sum = sum.mul_add(x, term);
    }
    sum
}
