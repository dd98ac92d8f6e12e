//! The choice among interpolants, by absolute rotation index.

use std::f64::consts::TAU;

use ph_bezier::Complex64;
use ph_bezier::internal::bernstein;

use crate::heading::Heading;

/// Indices this close are a tie, which the earlier candidate wins whatever the rounding.
const TIE: f64 = 1e-9;

/// The candidate with the least index. There must be at least one.
pub(super) fn best<const N: usize>(candidates: &[[Complex64; N]]) -> [Complex64; N] {
    candidates[best_position(candidates)]
}

/// Orders a few candidates by rising index.
pub(super) fn sort<const N: usize>(candidates: &mut [[Complex64; N]]) {
    for done in 0..candidates.len().saturating_sub(1) {
        let next = done + best_position(&candidates[done..]);
        candidates[done..=next].rotate_right(1);
    }
}

fn best_position<const N: usize>(candidates: &[[Complex64; N]]) -> usize {
    let (mut best, mut least) = (0, index(&candidates[0]));
    for (position, candidate) in candidates.iter().enumerate().skip(1) {
        if lower_bound(candidate) < least - TIE {
            let index = index(candidate);
            if index < least - TIE {
                (best, least) = (position, index);
            }
        }
    }
    best
}

/// A stop is the limit of a small loop and counts as one, so that a line at an even pace beats one
/// that halts on the way.
fn index(preimage: &[Complex64]) -> f64 {
    let heading = Heading::new(preimage);
    heading.absolute_rotation() + TAU * heading.stops as f64
}

/// The turning that three values already show, which rules out most rivals cheaply.
fn lower_bound(preimage: &[Complex64]) -> f64 {
    let middle = bernstein::evaluate(preimage, 0.5).conj();
    let angle = |end: Complex64| (end * middle).arg().abs();
    2.0 * (angle(preimage[0]) + angle(preimage[preimage.len() - 1]))
}
