//! A root of a function between two points of opposite sign.

use roots::{Convergency, find_root_brent};

struct ToRounding {
    /// Ends the search for a root at zero, where a relative test never would.
    floor: f64,
}

impl Convergency<f64> for ToRounding {
    fn is_root_found(&mut self, value: f64) -> bool {
        value == 0.0
    }

    fn is_converged(&mut self, a: f64, b: f64) -> bool {
        (a - b).abs() <= f64::EPSILON * a.abs().max(b.abs()) + self.floor
    }

    fn is_iteration_limit_reached(&mut self, iteration: usize) -> bool {
        iteration >= 400
    }
}

/// A root of `f` between `low` and `high`, to rounding, by Brent's method.
///
/// `None` if the ends have the same sign or are not finite.
pub fn root_in_bracket(mut f: impl FnMut(f64) -> f64, low: f64, high: f64) -> Option<f64> {
    let (at_low, at_high) = (f(low), f(high));
    if at_low == 0.0 || at_high == 0.0 {
        return Some(if at_low == 0.0 { low } else { high });
    }
    if !(at_low.is_finite() && at_high.is_finite()) || (at_low < 0.0) == (at_high < 0.0) {
        return None;
    }
    // The solver multiplies values to compare their signs, so they must not underflow.
    let scale = at_low.abs().max(at_high.abs());
    let (mut best, mut least) = (low, at_low.abs());
    let scaled = |x: f64| {
        let value = f(x);
        if value.abs() <= least {
            (best, least) = (x, value.abs());
        }
        value / scale
    };
    let mut stop = ToRounding { floor: 1e-30 * (high - low).abs() };
    // Its own answer can be the worse end of the last bracket; the least value seen is kept.
    let _ = find_root_brent(low, high, scaled, &mut stop);
    Some(best)
}
