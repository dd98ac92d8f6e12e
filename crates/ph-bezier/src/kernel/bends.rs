//! Tangents and curvatures in vector lanes.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};

use super::lanes::LANES;
use crate::Quaternion;

/// The most samples in one call.
pub const MAX_BENDS: usize = 64;

/// The tangent's coordinates and the curvature, each for many samples.
#[derive(Clone, Debug)]
pub struct Bends {
    /// The x, y and z of each unit tangent.
    pub tangents: [[f64; MAX_BENDS]; 3],
    /// Each curvature.
    pub curvatures: [f64; MAX_BENDS],
}

impl Default for Bends {
    fn default() -> Self {
        Self { tangents: [[0.0; MAX_BENDS]; 3], curvatures: [0.0; MAX_BENDS] }
    }
}

/// Evaluates a curve of length 1, given the powers of `u = 2t − 1` in its pre-image, and multiplies
/// the curvature by `scale`. Returns `false` if a sample is too near a cusp for this basis.
pub fn evaluate(
    level: Level,
    dimension: usize,
    preimage: &[Quaternion],
    scale: f64,
    parameters: &[f64],
    bends: &mut Bends,
) -> bool {
    match dimension {
        2 => {
            dispatch!(level, simd => evaluate_as::<_, 2>(simd, preimage, scale, parameters, bends))
        }
        _ => {
            dispatch!(level, simd => evaluate_as::<_, 3>(simd, preimage, scale, parameters, bends))
        }
    }
}

#[inline(always)]
fn evaluate_as<S: Simd, const D: usize>(
    simd: S,
    preimage: &[Quaternion],
    scale: f64,
    parameters: &[f64],
    bends: &mut Bends,
) -> bool {
    let mut slowest = f64x8::splat(simd, 1.0);
    for (vector, chunk) in parameters.chunks(LANES).enumerate() {
        let t = chunk
            .try_into()
            .unwrap_or_else(|_| std::array::from_fn(|lane| chunk[lane.min(chunk.len() - 1)]));
        let u = f64x8::load_array(simd, t).mul_add(2.0, -1.0);
        let (mut value, mut slope) = ([f64x8::splat(simd, 0.0); 4], [f64x8::splat(simd, 0.0); 4]);
        for term in preimage.iter().rev() {
            // A planar pre-image has only its first and last components.
            for (k, part) in
                [term.w, term.z, term.x, term.y].into_iter().enumerate().take(2 * D - 2)
            {
                slope[k] = slope[k].mul_add(u, value[k]);
                value[k] = value[k].mul_add(u, part);
            }
        }
        let ([w, z, x, y], [dw, dz, dx, dy]) = (value, slope);
        let (speed, tangent, turning) = if D == 2 {
            (w * w + z * z, [w * w - z * z, w * z * 2.0, x], w * dz - z * dw)
        } else {
            let (along, across) = (w * w + x * x, y * y + z * z);
            let (j, k) = (w * dy - y * dw + (x * dz - z * dx), w * dz - z * dw + (y * dx - x * dy));
            (
                along + across,
                [along - across, (x * y + w * z) * 2.0, (x * z - w * y) * 2.0],
                (j * j + k * k).sqrt(),
            )
        };
        let inverse = speed.recip();
        for (coordinate, column) in tangent.into_iter().zip(&mut bends.tangents).take(D) {
            (coordinate * inverse).store_slice(&mut column[vector * LANES..][..LANES]);
        }
        (turning * inverse * inverse * (4.0 * scale))
            .store_slice(&mut bends.curvatures[vector * LANES..][..LANES]);
        slowest = slowest.min(speed);
    }
    slowest.simd_gt(1e-3).all_true()
}
