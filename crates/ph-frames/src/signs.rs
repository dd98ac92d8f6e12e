//! Giving a list of frames quaternions that never flip sign.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x4};

use crate::{Frame, Quaternion};

/// Unit quaternions agree in sign if the square of their difference is under 2. This leaves room
/// for any rounding.
const CLEARLY_NEAR: f64 = 1.0;

/// Makes each of `frames` agree in sign with the one before, and the first with `previous`.
pub fn carry_signs(level: Level, mut previous: Frame, frames: &mut [Frame]) {
    dispatch!(level, simd => {
        // Nearly always the frames agree among themselves, which can be seen with no serial chain.
        if squared_steps(simd, frames) >= CLEARLY_NEAR {
            for frame in frames {
                previous = frame.with_sign_of(previous);
                *frame = previous;
            }
        } else if frames.first().is_some_and(|&first| first.with_sign_of(previous) != first) {
            for frame in frames {
                *frame = Frame::from_unit(-Quaternion::from(*frame));
            }
        }
    });
}

/// The sum of the squares of the differences between neighbours.
#[inline(always)]
fn squared_steps<S: Simd>(simd: S, frames: &[Frame]) -> f64 {
    const ABREAST: usize = 4;
    let Some((&first, others)) = frames.split_first() else { return 0.0 };
    let (whole, rest) = others.as_chunks::<ABREAST>();
    let (mut last, mut sums) = (load(simd, first), [f64x4::splat(simd, 0.0); ABREAST]);
    for group in whole {
        add_steps(simd, group, &mut last, &mut sums);
    }
    add_steps(simd, rest, &mut last, &mut sums);
    ((sums[0] + sums[1]) + (sums[2] + sums[3])).to_array().iter().sum()
}

#[inline(always)]
fn add_steps<S: Simd>(simd: S, frames: &[Frame], last: &mut f64x4<S>, sums: &mut [f64x4<S>]) {
    for (&frame, sum) in frames.iter().zip(sums) {
        let next = load(simd, frame);
        let step = next - *last;
        (*last, *sum) = (next, step.mul_add(step, *sum));
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, frame: Frame) -> f64x4<S> {
    let Quaternion { w, x, y, z } = frame.into();
    f64x4::load_array(simd, [w, x, y, z])
}
