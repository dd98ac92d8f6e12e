//! Sharing short legs between blends.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ph_bezier::Coefficient;

use super::polyline::Polyline;
use crate::Preimage;

/// Shrinks the blends of `sizes` until none overlap, keeping the least of `size / weight` as high as
/// possible, then the next least, and so on.
///
/// With each weight the size that gives unit curvature, that minimises the peak curvature. All
/// blends grow together, and each stops at its own size or when one of its legs is full.
pub fn share_legs<P: Preimage>(polyline: &Polyline<P>, sizes: &mut [f64], weights: &[f64]) {
    // The level at which a leg fills, if it ever does. Positive floats order as their bits do.
    let level = |sizes: &[f64], leg: usize| {
        let ([a, b], length) = (polyline.ends(leg), polyline.leg(leg).magnitude());
        let alone = |end: usize, other: usize| {
            if weights[end] > 0.0 { (length - sizes[other]) / weights[end] } else { 0.0 }
        };
        let level = (length / (weights[a] + weights[b])).max(alone(a, b)).max(alone(b, a));
        (sizes[a] + sizes[b] > length).then_some(level.to_bits())
    };
    let crowded =
        (0..polyline.leg_count()).filter_map(|leg| Some(Reverse((level(sizes, leg)?, leg))));
    let mut queue: BinaryHeap<Reverse<(u64, usize)>> = crowded.collect();
    while let Some(Reverse((queued, leg))) = queue.pop() {
        // A neighbour that stopped growing can only have raised the level.
        match level(sizes, leg) {
            Some(now) if now > queued => queue.push(Reverse((now, leg))),
            Some(now) => {
                for end in polyline.ends(leg) {
                    sizes[end] = sizes[end].min(f64::from_bits(now) * weights[end]);
                }
            }
            None => {}
        }
    }
}
