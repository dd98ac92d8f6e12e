//! Frames whose normal depends on their own place alone, in vector lanes.
//!
//! In the axes of the Euler-Rodrigues frame, the normal points along a complex number `c`. So the
//! frame is `A √c` over its norm, which takes no angle and no sine.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f64x8};
use ph_bezier::Preimage;
use ph_bezier::internal::{Batch, CurveView, LANES, bernstein, load_padded};

use crate::lanes::{horner, store_frames, times};
use crate::rmf::MAX_COEFFICIENTS;
use crate::{Complex64, DVec3, Frame, Quaternion};

/// Below this share of the mean speed, the power basis loses digits of the tangent.
const LEAST_SPEED: f64 = 1e-3;
/// Below this `|c|`, near an inflection or the vertical, the normal may need a limit.
const LEAST_LEAN: f64 = 1e-4;

/// Where the normal points.
#[derive(Clone, Copy, Debug)]
pub enum Facing {
    /// At this angle from that of the Euler-Rodrigues frame.
    Fixed(f64),
    /// To the centre of curvature.
    Centre,
    /// Level and to the left, for this unit up direction.
    Level(DVec3),
}

impl Facing {
    /// The frame at each parameter, turned by `turn`. The slices have one length. `singly` gives
    /// those that are not safe in the lanes, and all above degree 9.
    pub fn fill<P: Preimage>(
        self,
        batch: Batch,
        curve: CurveView<'_, P>,
        turn: f64,
        parameters: &[f64],
        frames: &mut [Frame],
        singly: impl Fn(f64) -> Frame,
    ) {
        let mut power = [Quaternion::ZERO; MAX_COEFFICIENTS];
        let Some(power) = power.get_mut(..curve.preimage.len()) else {
            return frames.iter_mut().zip(parameters).for_each(|(slot, &t)| *slot = singly(t));
        };
        let scale = curve.length().sqrt().recip();
        power.iter_mut().zip(curve.preimage).for_each(|(term, c)| *term = c.to_spatial() * scale);
        bernstein::to_centred_power(power);
        self.fill_from_power(batch, power, turn, parameters, frames, &singly);
    }

    /// It is not generic, so each instruction set is compiled once, here.
    fn fill_from_power(
        self,
        batch: Batch,
        power: &[Quaternion],
        turn: f64,
        parameters: &[f64],
        frames: &mut [Frame],
        singly: &dyn Fn(f64) -> Frame,
    ) {
        let angle = turn + if let Self::Fixed(angle) = self { angle } else { 0.0 };
        let phase = if angle == 0.0 { Complex64::ONE } else { Complex64::cis(0.5 * angle) };
        let mut slopes = [Quaternion::ZERO; MAX_COEFFICIENTS];
        (1..power.len()).for_each(|k| slopes[k - 1] = power[k] * k as f64);
        let slopes = &slopes[..power.len().max(2) - 1];
        dispatch!(batch.level, simd => {
            for (given, out) in parameters.chunks(LANES).zip(frames.chunks_mut(LANES)) {
                let u = load_padded(simd, given).mul_add(2.0, -1.0);
                match self.in_lanes(simd, power, slopes, u) {
                    Some(frame) => store_frames(times(frame, horner(simd, &[phase], u)), out),
                    None => out.iter_mut().zip(given).for_each(|(slot, &t)| *slot = singly(t)),
                }
            }
        });
    }

    #[inline(always)]
    fn in_lanes<S: Simd>(
        self,
        simd: S,
        power: &[Quaternion],
        slopes: &[Quaternion],
        u: f64x8<S>,
    ) -> Option<[f64x8<S>; 4]> {
        let value @ [w, x, y, z] = horner(simd, power, u);
        let lean = match self {
            Self::Fixed(_) => horner(simd, &[Complex64::ONE], u),
            // The tangent moves towards (n, −m), where A* A′ = σ′/2 + h i + m j + n k.
            Self::Centre => {
                let [dw, dx, dy, dz] = horner(simd, slopes, u);
                [w * dz - z * dw + (y * dx - x * dy), y * dw - w * dy + (z * dx - x * dz)]
            }
            Self::Level(up) => level_lean(value, up),
        };
        faced(value, lean)
    }
}

/// The `c` of a normal that is level and to the left. That is up × tangent, which is
/// (up · binormal, −up · normal).
#[inline(always)]
pub fn level_lean<S: Simd>([w, x, y, z]: [f64x8<S>; 4], up: DVec3) -> [f64x8<S>; 2] {
    let (outer, inner) = (w * w - x * x, z * z - y * y);
    let normal = ((x * y - w * z) * up.x + (y * z + w * x) * up.z) * 2.0;
    let binormal = ((x * z + w * y) * up.x + (y * z - w * x) * up.y) * 2.0;
    [binormal + (outer + inner) * up.z, (inner - outer) * up.y - normal]
}

/// The frames `A √c` over their norms, unless an `A` or a `c` is too small to be trusted.
#[inline(always)]
pub fn faced<S: Simd>(value: [f64x8<S>; 4], [re, im]: [f64x8<S>; 2]) -> Option<[f64x8<S>; 4]> {
    let [w, x, y, z] = value;
    let (speed, size) = (w * w + x * x + (y * y + z * z), (re * re + im * im).sqrt());
    if !(speed.simd_gt(LEAST_SPEED) & size.simd_gt(LEAST_LEAN)).all_true() {
        return None;
    }
    // Of the two forms of the root, each lane takes that which has no cancellation.
    let (larger, is_ahead) = (size + re.abs(), re.simd_ge(0.0));
    let scale = (speed * size * (larger + larger)).sqrt().recip();
    let root = [is_ahead.select(larger, im.abs()), is_ahead.select(im, larger.copysign(im))];
    Some(times(value, [root[0] * scale, root[1] * scale]))
}
