//! Polynomial evaluation in vector lanes.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};

use crate::series::MAX_TERMS;

/// The samples in a vector, which is two registers under AVX2.
pub const LANES: usize = 8;
pub const LANE_INDEX: [f64; LANES] = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];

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
    // The lanes hold the coordinates in the order in which they are stored. Spreading the
    // parameters to match takes fewer shuffles than interleaving the results would.
    let mut spread = [[f64x8::splat(simd, 0.0); N]; D];
    for (k, term) in terms.chunks_exact(D).enumerate() {
        for (vector, series) in spread.iter_mut().enumerate() {
            series[k] = f64x8::from_fn(simd, |lane| term[(vector * LANES + lane) % D]);
        }
    }
    let (whole, rest) = parameters.as_chunks::<LANES>();
    let (whole_points, rest_points) = points.split_at_mut(whole.len() * LANES * D);
    for (&t, out) in whole.iter().zip(whole_points.chunks_exact_mut(LANES * D)) {
        evaluate_lanes(simd, &spread, f64x8::load_array(simd, t), out);
    }
    if !rest.is_empty() {
        let mut out = [[0.0; D]; LANES];
        evaluate_lanes(simd, &spread, load_padded(simd, rest), out.as_flattened_mut());
        copy_leading(out.as_flattened(), rest_points);
    }
}

#[inline(always)]
fn evaluate_lanes<S: Simd, const D: usize, const N: usize>(
    simd: S,
    spread: &[[f64x8<S>; N]; D],
    t: f64x8<S>,
    out: &mut [f64],
) {
    let u = t.mul_add(2.0, -1.0).to_array();
    for (vector, series) in spread.iter().enumerate() {
        let u = f64x8::from_fn(simd, |lane| u[(vector * LANES + lane) / D]);
        let mut sum = series[N - 1];
        for &term in series[..N - 1].iter().rev() {
            sum = sum.mul_add(u, term);
        }
        sum.store_slice(&mut out[vector * LANES..][..LANES]);
    }
}

/// One to eight values. Spare lanes repeat the last, so that they cannot delay or spoil a result.
#[inline(always)]
pub fn load_padded<S: Simd>(simd: S, values: &[f64]) -> f64x8<S> {
    match values.first_chunk() {
        Some(&whole) => f64x8::load_array(simd, whole),
        None => f64x8::load_array(simd, padded(values)),
    }
}

/// Kept apart, or its indices would be worked out for whole vectors too.
#[cold]
#[inline(never)]
fn padded(values: &[f64]) -> [f64; LANES] {
    std::array::from_fn(|lane| values[lane.min(values.len() - 1)])
}

/// Stores as many lanes as `out` has room for.
#[inline(always)]
pub fn store_leading<S: Simd>(lanes: f64x8<S>, out: &mut [f64]) {
    match out.first_chunk_mut() {
        Some(whole) => lanes.store_array(whole),
        None => copy_leading(&lanes.to_array(), out),
    }
}

/// A call would make its caller's loop save its registers, so it is kept out of the way.
#[cold]
#[inline(never)]
fn copy_leading(values: &[f64], out: &mut [f64]) {
    out.copy_from_slice(&values[..out.len()]);
}

/// Stores up to eight points of `D` coordinates, one after another.
#[inline(always)]
pub fn store_points<S: Simd, const D: usize>([x, y, z]: [f64x8<S>; 3], out: &mut [f64]) {
    let mut points = [[0.0; D]; LANES];
    let flat = points.as_flattened_mut();
    if D == 2 {
        let (low, high) = x.interleave(y);
        low.store_slice(&mut flat[..LANES]);
        high.store_slice(&mut flat[LANES..]);
    } else {
        let coordinates = [x.to_array(), y.to_array(), z.to_array()];
        for lane in 0..LANES {
            for axis in 0..3 {
                flat[3 * lane + axis] = coordinates[axis][lane];
            }
        }
    }
    if out.len() == LANES * D {
        out.copy_from_slice(flat);
    } else {
        let spare = points;
        copy_leading(spare.as_flattened(), out);
    }
}

/// The hodograph of a pre-image whose parts are w, z, x and y. A planar one has the first two.
#[inline(always)]
pub fn square<S: Simd, const D: usize>([w, z, x, y]: [f64x8<S>; 4]) -> [f64x8<S>; 3] {
    if D == 2 {
        [w.mul_sub(w, z * z), (w + w) * z, x]
    } else {
        let along = w.mul_add(w, x * x) - y.mul_add(y, z * z);
        [along, x.mul_add(y, w * z) * 2.0, x.mul_sub(z, w * y) * 2.0]
    }
}
