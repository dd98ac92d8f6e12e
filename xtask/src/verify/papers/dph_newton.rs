//! Newton's method on eqs. 53 and 54 of Knez and Praprotnik, which tells which of the many
//! interpolants their table 4 prints. It supplies no reported value.

use ph_numerics::solve_dense;

/// Six unknowns, or the misses of six equations.
pub type Six = [f64; 6];

/// The root that `start` leads to, unless the method stalls.
///
/// The paper does not give its solver's step control. Here a step is cut to a tenth until the
/// misses shrink, which was chosen because it reaches the printed roots; halving does not.
pub fn root_from(start: Six, misses: impl Fn(Six) -> Option<Six>) -> Option<Six> {
    const DIFFERENCE: f64 = 1e-6;
    let norm = |misses: Six| misses.iter().map(|miss| miss * miss).sum::<f64>().sqrt();
    let mut x = start;
    for _ in 0..100 {
        let here = misses(x)?;
        if norm(here) < 1e-10 {
            return Some(x);
        }
        let mut jacobian = [[0.0; 6]; 6];
        for column in 0..6 {
            let [ahead, behind] = [DIFFERENCE, -DIFFERENCE].map(|shift| {
                let mut moved = x;
                moved[column] += shift;
                misses(moved)
            });
            for (row, entries) in jacobian.iter_mut().enumerate() {
                entries[column] = (ahead?[row] - behind?[row]) / (2.0 * DIFFERENCE);
            }
        }
        let mut step = here;
        solve_dense(jacobian.as_flattened_mut(), &mut step)?;
        x = (0..9)
            .map(|cuts| std::array::from_fn(|k| x[k] - step[k] * 0.1_f64.powi(cuts)))
            .find(|&trial| misses(trial).is_some_and(|there| norm(there) < norm(here)))?;
    }
    None
}
