//! The barrier method on chains whose optimum has a closed form.

use ph_numerics::{Centring, Chain, Dual, Real, Terms, centre, is_strictly_feasible};

/// Minimises the sum of `1 / x`, with the ends fixed and each step from one to the next below 1.
/// With a `bend`, each step and `bend · x` share a disc.
struct Tent {
    count: usize,
    bend: f64,
}

impl Chain for Tent {
    fn link<T: Terms>(&self, index: usize, [before, x, _]: [T::Number; 3], terms: &mut T) {
        let inverse = if x.value() > 0.0 { x.value().recip() } else { f64::NAN };
        terms.add_cost(x, [inverse, -inverse.powi(2), 2.0 * inverse.powi(3)]);
        if index > 0 && self.bend > 0.0 {
            terms.keep_in_disc(x - before, x * self.bend);
        } else if index > self.count / 2 {
            terms.keep_within_one(x - before);
        } else if index > 0 {
            terms.keep_positive(x - before + 1.0);
            terms.keep_positive(before - x + 1.0);
        }
    }

    fn is_fixed(&self, index: usize) -> bool {
        index == 0 || index + 1 == self.count
    }
}

fn solve(tent: &Tent) -> Vec<f64> {
    let mut unknowns = vec![1.0; tent.count];
    for power in 1..=7 {
        assert_eq!(centre(tent, &mut unknowns, 0.1f64.powi(power)), Centring::Centred);
        assert!(is_strictly_feasible(tent, &unknowns));
    }
    unknowns
}

#[test]
fn bounded_steps_make_a_tent() {
    for (k, x) in solve(&Tent { count: 41, bend: 0.0 }).into_iter().enumerate() {
        assert!((x - (1 + k.min(40 - k)) as f64).abs() < 1e-3, "{k} {x}");
    }
}

#[test]
fn a_disc_caps_a_long_chain_at_its_radius() {
    let unknowns = solve(&Tent { count: 2000, bend: 0.1 });
    assert!((unknowns[1000] - 10.0).abs() < 1e-4 && unknowns[0] == 1.0);
    // The first step solves (x − 1)² + (x / 10)² = 1.
    assert!((unknowns[1] - 2.0 / 1.01).abs() < 1e-4);
}

#[test]
fn a_start_out_of_bounds_is_refused() {
    for start in [[1.0, 2.5, 1.0], [0.4, -0.1, 0.4], [1.0, f64::NAN, 1.0]] {
        let mut unknowns = start;
        assert_eq!(centre(&Tent { count: 3, bend: 0.0 }, &mut unknowns, 0.1), Centring::Infeasible);
        assert_eq!(unknowns.map(f64::to_bits), start.map(f64::to_bits));
    }
}

#[test]
fn a_gradient_matches_differences() {
    fn formula<N: Real>([x, y, z]: [N; 3]) -> N {
        (x * y - z * 3.0).abs() * (z + 2.0).sqrt() + -y.recip()
    }
    let point = [0.3, 0.7, 1.1];
    for (k, slope) in formula(Dual::unknowns(point)).gradient.into_iter().enumerate() {
        let moved = |by: f64| formula(std::array::from_fn(|j| point[j] + f64::from(j == k) * by));
        assert!(((moved(1e-6) - moved(-1e-6)) / 2e-6 - slope).abs() < 1e-8);
    }
}
