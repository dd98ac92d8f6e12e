//! Small systems of nonlinear equations, by the method of Levenberg and Marquardt.

use crate::dense::solve_dense;
use crate::minimize::Minimum;

/// A point near `start` where the `M` residuals have the least norm, which is the value returned.
///
/// The unknowns should be about one in size. Derivatives are taken by differences, and there may
/// be more or fewer equations than unknowns. It stops at rounding, or after `max_steps`.
pub fn least_squares<const N: usize, const M: usize>(
    mut residuals: impl FnMut([f64; N]) -> [f64; M],
    start: [f64; N],
    max_steps: usize,
) -> Minimum<[f64; N]> {
    let dot = |a: &[f64; M], b: &[f64; M]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let (mut x, mut misses) = (start, residuals(start));
    // From a start that nearly solves them, a well-damped step would gain less than rounding.
    let mut damping = dot(&misses, &misses).sqrt().clamp(1e-15, 1e-3);
    for _ in 0..max_steps {
        let columns: [[f64; M]; N] = std::array::from_fn(|axis| {
            let mut moved = x;
            moved[axis] += 1.5e-8 * x[axis].abs().max(1.0);
            let there = residuals(moved);
            std::array::from_fn(|k| (there[k] - misses[k]) / (moved[axis] - x[axis]))
        });
        let normal = columns.map(|a| columns.map(|b| dot(&a, &b)));
        let scale = (0..N).map(|k| normal[k][k]).fold(0.0, f64::max);
        let accepted = (0..14).find_map(|_| {
            let (mut matrix, mut step) = (normal, columns.map(|column| dot(&column, &misses)));
            (0..N).for_each(|k| matrix[k][k] += damping * scale);
            damping *= 8.0;
            solve_dense(matrix.as_flattened_mut(), &mut step)?;
            let trial = std::array::from_fn(|k| x[k] - step[k]);
            let there = residuals(trial);
            (dot(&there, &there) < dot(&misses, &misses)).then_some((trial, there))
        });
        let Some(better) = accepted else { break };
        (x, misses) = better;
        damping = (damping / 64.0).max(1e-15);
    }
    let norm = dot(&misses, &misses).sqrt();
    Minimum { at: x, value: if norm.is_nan() { f64::INFINITY } else { norm } }
}
