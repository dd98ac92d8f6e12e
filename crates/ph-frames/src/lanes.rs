//! Quaternions in vector lanes, as their w, x, y and z.

use fearless_simd::f64x8;
use fearless_simd::prelude::*;
use ph_bezier::Coefficient;
use ph_bezier::internal::LANES;

use crate::{Frame, Quaternion};

/// Each of the `D` components of a power series.
#[inline(always)]
pub fn horner<S: Simd, V: SimdFloat<S, Element = f64>, T: Coefficient, const D: usize>(
    simd: S,
    terms: &[T],
    x: V,
) -> [V; D] {
    let (mut sums, last) = ([x; D], terms.len() - 1);
    for (axis, sum) in sums.iter_mut().enumerate() {
        *sum = V::splat(simd, terms[last].component(axis));
    }
    for term in terms[..last].iter().rev() {
        for (axis, sum) in sums.iter_mut().enumerate() {
            *sum = sum.mul_add(x, term.component(axis));
        }
    }
    sums
}

/// A quaternion times a complex number, which turns it about its tangent.
#[inline(always)]
pub fn times<S: Simd>([w, x, y, z]: [f64x8<S>; 4], [re, im]: [f64x8<S>; 2]) -> [f64x8<S>; 4] {
    [w.mul_sub(re, x * im), x.mul_add(re, w * im), y.mul_add(re, z * im), z.mul_sub(re, y * im)]
}

/// Stores as many of the unit quaternions as `out` has room for.
#[inline(always)]
pub fn store_frames<S: Simd>([w, x, y, z]: [f64x8<S>; 4], out: &mut [Frame]) {
    // Two rounds of interleaving turn four vectors of components into eight quaternions.
    let ((wy_low, wy_high), (xz_low, xz_high)) = (w.interleave(y), x.interleave(z));
    let ((first, second), (third, fourth)) =
        (wy_low.interleave(xz_low), wy_high.interleave(xz_high));
    match out.first_chunk_mut::<LANES>() {
        Some(whole) => {
            for (pair, two) in
                [first, second, third, fourth].iter().zip(whole.as_chunks_mut::<2>().0)
            {
                unpack(pair.as_slice(), two);
            }
        }
        None => unpack_leading([*first, *second, *third, *fourth], out),
    }
}

/// Kept apart, so that the stores of whole vectors are not split to share its code.
#[cold]
#[inline(never)]
fn unpack_leading(pairs: [[f64; LANES]; 4], out: &mut [Frame]) {
    unpack(pairs.as_flattened(), out);
}

#[inline(always)]
fn unpack(components: &[f64], out: &mut [Frame]) {
    for (frame, &[w, x, y, z]) in out.iter_mut().zip(components.as_chunks::<4>().0) {
        *frame = Frame::from_unit(Quaternion::from_wxyz(w, x, y, z));
    }
}
