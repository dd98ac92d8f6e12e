//! The frames of one step of a march, in vector lanes.
//!
//! The entry point is not generic, so each instruction set is compiled once, here.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};
use ph_bezier::Coefficient;

use super::step::Step;
use crate::{Frame, Quaternion};

const LANES: usize = 8;

/// The frame at each parameter, all of which lie in the step. The slices have one length.
pub fn evaluate(level: Level, step: &Step, parameters: &[f64], frames: &mut [Frame]) {
    dispatch!(level, simd => evaluate_all(simd, step, parameters, frames));
}

#[inline(always)]
fn evaluate_all<S: Simd>(simd: S, step: &Step, parameters: &[f64], frames: &mut [Frame]) {
    let (whole, rest) = parameters.as_chunks::<LANES>();
    let (whole_frames, rest_frames) = frames.as_chunks_mut::<LANES>();
    for (&t, out) in whole.iter().zip(whole_frames) {
        evaluate_lanes(simd, step, t, out);
    }
    if !rest.is_empty() {
        let (mut t, mut out) = ([step.start; LANES], [Frame::IDENTITY; LANES]);
        t[..rest.len()].copy_from_slice(rest);
        evaluate_lanes(simd, step, t, &mut out);
        rest_frames.copy_from_slice(&out[..rest.len()]);
    }
}

#[inline(always)]
fn evaluate_lanes<S: Simd>(simd: S, step: &Step, t: [f64; LANES], out: &mut [Frame; LANES]) {
    let offset = f64x8::load_array(simd, t) - step.start;
    let [re, im] = horner(simd, &step.factor, offset);
    let [w, x, y, z] = horner(simd, &step.preimage, offset);
    let product = [w * re - x * im, x * re + w * im, y * re + z * im, z * re - y * im];
    // Two rounds of interleaving turn four vectors of components into eight quaternions.
    let ((wy_low, wy_high), (xz_low, xz_high)) =
        (product[0].interleave(product[2]), product[1].interleave(product[3]));
    let ((first, second), (third, fourth)) =
        (wy_low.interleave(xz_low), wy_high.interleave(xz_high));
    let pairs = [first.to_array(), second.to_array(), third.to_array(), fourth.to_array()];
    for (frame, &[w, x, y, z]) in out.iter_mut().zip(pairs.as_flattened().as_chunks::<4>().0) {
        *frame = Frame::from_unit(Quaternion::from_wxyz(w, x, y, z));
    }
}

/// Each of the `D` components of a power series.
#[inline(always)]
fn horner<S: Simd, T: Coefficient, const N: usize, const D: usize>(
    simd: S,
    terms: &[T; N],
    x: f64x8<S>,
) -> [f64x8<S>; D] {
    let mut sums = [f64x8::splat(simd, 0.0); D];
    for term in terms.iter().rev() {
        for (axis, sum) in sums.iter_mut().enumerate() {
            *sum = sum.mul_add(x, term.component(axis));
        }
    }
    sums
}
