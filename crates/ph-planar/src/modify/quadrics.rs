//! All real points of the unit sphere at which some quadratic equations hold.
//!
//! Newton's method from one start misses solutions. So boxes that provably hold none are dropped
//! and the rest halved, and only what survives is refined.

use ph_numerics::least_squares;

const LEVELS: usize = 24;
/// Halving stops at this many boxes, which only tangencies and continua of solutions reach.
const MAX_BOXES: usize = 2000;
const SAME_POINT: f64 = 1e-6;

/// The function `xᵀ matrix x + linear · x + constant`, with a symmetric matrix.
#[derive(Clone, Copy, Debug)]
pub(super) struct Quadric<const N: usize> {
    pub matrix: [[f64; N]; N],
    pub linear: [f64; N],
    pub constant: f64,
}

impl<const N: usize> Quadric<N> {
    pub fn unit_sphere() -> Self {
        let matrix = std::array::from_fn(|j| std::array::from_fn(|k| f64::from(j == k)));
        Self { matrix, linear: [0.0; N], constant: -1.0 }
    }

    fn value(&self, x: [f64; N]) -> f64 {
        (0..N).map(|j| x[j] * (dot(self.matrix[j], x) + self.linear[j])).sum::<f64>()
            + self.constant
    }

    /// The most by which the value changes within `radius` of `x` along each axis.
    fn reach(&self, x: [f64; N], radius: f64) -> f64 {
        let slope = (0..N).map(|j| (2.0 * dot(self.matrix[j], x) + self.linear[j]).abs());
        let bend = self.matrix.as_flattened().iter().map(|entry| entry.abs());
        radius * (slope.sum::<f64>() + radius * bend.sum::<f64>())
    }
}

fn dot<const N: usize>(a: [f64; N], b: [f64; N]) -> f64 {
    (0..N).map(|k| a[k] * b[k]).sum()
}

/// The common zeros of `N` quadrics, one of which confines them to the unit ball. Of a continuum
/// of zeros, `2ᴺ` are returned, which is the most that can be isolated.
pub(super) fn common_zeros<const N: usize>(quadrics: [Quadric<N>; N]) -> Vec<[f64; N]> {
    let sizes = quadrics.map(|q| (q.reach([0.0; N], 1.0) + q.constant.abs()).max(1e-300));
    let (mut centres, mut radius) = (vec![[0.0; N]], 1.0);
    for _ in 0..LEVELS {
        if centres.len() > MAX_BOXES {
            break;
        }
        radius *= 0.5;
        let part = |centre: [f64; N], corner: usize| -> [f64; N] {
            std::array::from_fn(|k| centre[k] + if corner >> k & 1 == 1 { radius } else { -radius })
        };
        let may_hold = |&x: &[f64; N]| {
            let mut pairs = quadrics.iter().zip(sizes);
            pairs.all(|(q, size)| q.value(x).abs() <= q.reach(x, radius) + 1e-14 * size)
        };
        let parts = centres.iter().flat_map(|&centre| (0..1 << N).map(move |k| part(centre, k)));
        centres = parts.filter(may_hold).collect();
    }

    let residuals =
        |x: [f64; N]| -> [f64; N] { std::array::from_fn(|k| quadrics[k].value(x) / sizes[k]) };
    let mut zeros: Vec<[f64; N]> = Vec::new();
    for centre in centres {
        let is_new = |x: [f64; N]| {
            zeros.iter().all(|zero| (0..N).any(|k| (zero[k] - x[k]).abs() > SAME_POINT))
        };
        if zeros.len() < 1 << N && is_new(centre) {
            let refined = least_squares(residuals, centre, 60);
            if refined.value <= 1e-14 && is_new(refined.at) {
                zeros.push(refined.at);
            }
        }
    }
    zeros
}
