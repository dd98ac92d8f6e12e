//! Sharing short legs between blends.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ph_planar::QuinticCorner;

use crate::Preimage;

/// The least weight of a blend when legs are shared, that of a turn of about 0.6°. It keeps a sharp
/// neighbour from squeezing a slight turn to nothing.
const LEAST_WEIGHT: f64 = 0.02;

/// The weight of a blend that is sized by a tolerance: the size that gives it unit curvature.
pub fn blend_weight<P: Preimage>(corner: &QuinticCorner<P>) -> f64 {
    corner.leg_for_curvature(1.0).max(LEAST_WEIGHT)
}

/// Shrinks the blends of `sizes` until none overlap, keeping the least of `size / weight` as high as
/// possible, then the next least, and so on.
///
/// With each weight the size that gives unit curvature, that minimises the peak curvature. All
/// blends grow together, and each stops at its own size or when one of its legs is full.
///
/// Leg `k` starts at vertex `k`. A loop has as many `lengths` as vertices.
pub fn share_legs(lengths: &[f64], sizes: &mut [f64], weights: &[f64]) {
    let ends = |leg: usize| [leg, (leg + 1) % weights.len()];
    // The level at which a leg fills, if it ever does. Positive floats order as their bits do.
    let level = |sizes: &[f64], leg: usize| {
        let ([a, b], length) = (ends(leg), lengths[leg]);
        let alone = |end: usize, other: usize| {
            if weights[end] > 0.0 { (length - sizes[other]) / weights[end] } else { 0.0 }
        };
        let level = (length / (weights[a] + weights[b])).max(alone(a, b)).max(alone(b, a));
        (sizes[a] + sizes[b] > length).then_some(level.to_bits())
    };
    let crowded = (0..lengths.len()).filter_map(|leg| Some(Reverse((level(sizes, leg)?, leg))));
    let mut queue: BinaryHeap<Reverse<(u64, usize)>> = crowded.collect();
    while let Some(Reverse((queued, leg))) = queue.pop() {
        // A neighbour that stopped growing can only have raised the level.
        match level(sizes, leg) {
            Some(now) if now > queued => queue.push(Reverse((now, leg))),
            Some(now) => {
                for end in ends(leg) {
                    sizes[end] = sizes[end].min(f64::from_bits(now) * weights[end]);
                }
            }
            None => {}
        }
    }
}
