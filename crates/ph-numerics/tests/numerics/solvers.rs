use crate::*;

#[test]
fn gauss_rules_are_exact_to_their_degree() {
    for count in 1..=GaussRule::MAX_POINTS {
        let power = 2 * count as i32 - 1;
        let value = GaussRule::get(count).integrate(|t| t.powi(power), 0.0, 1.0);
        assert!((value * f64::from(power + 1) - 1.0).abs() < 1e-13, "{count} points");
    }
}

#[test]
fn adaptive_quadrature_finds_a_spike_and_admits_a_pole() {
    let spike = integrate(|t| 1e-6 / ((t - 0.3) * (t - 0.3) + 1e-12), 0.0, 1.0, 1e-12, 0.0);
    assert!(spike.converged && (spike.value - 0.7e6f64.atan() - 0.3e6f64.atan()).abs() < 1e-10);
    assert!(!integrate(|t| (t - 0.3).powi(-2), 0.0, 1.0, 0.0, 1e-10).converged);
    assert!(!integrate(|_| f64::NAN, 0.0, 1.0, 0.0, 1e-10).converged);
}

#[test]
fn bracketed_roots() {
    assert!(
        (root_in_bracket(|x| 1e-200 * x.cos(), 3.0, 0.0).unwrap() - std::f64::consts::FRAC_PI_2)
            .abs()
            < 1e-15
    );
    assert_eq!(root_in_bracket(f64::exp, 0.0, 1.0), None);
}

#[test]
fn complex_roots_of_very_different_sizes() {
    let power = [-1.0, 1e30, -1e30, 1.0].map(Complex64::from);
    for (root, expected) in complex_roots(&power).iter().zip([1e-30, 1.0, 1e30]) {
        assert!((root / expected - 1.0).norm() < 1e-14, "{root}");
    }
}

#[test]
fn minimisers_find_known_minima() {
    let kinked = minimize_scalar(|x| (x - 2.0).abs().min(1.0 + x * x), -3.0, 3.0, 12);
    assert!((kinked.at - 2.0).abs() < 1e-11);
    assert_eq!(minimize_scalar(|x| -x.sqrt(), -1.0, 0.7, 5).at, 0.7);
    let valley = |[x, y]: [f64; 2]| [10.0 * (y - x * x), 1.0 - x];
    let simplex = minimize(|p| valley(p).iter().map(|r| r * r).sum(), [-1.2, 1.0], 0.5);
    assert!(simplex.at.iter().all(|x| (x - 1.0).abs() < 1e-7));
    assert!(least_squares(valley, [-1.2, 1.0], 100).at.iter().all(|x| (x - 1.0).abs() < 1e-14));
}

#[test]
fn every_local_minimum_is_listed() {
    let found: Vec<f64> = local_minima(f64::cos, 1.0, 11.0, 20).map(|least| least.at).collect();
    let pi = std::f64::consts::PI;
    assert!(found.len() == 2 && (found[0] - pi).abs() + (found[1] - 3.0 * pi).abs() < 1e-7);
}

#[test]
fn least_norm_steps_reach_the_nearest_point_of_a_circle() {
    let rated = |[x, y]: [f64; 2]| Minimum { at: [x, y], value: (x * x + y * y - 1.0).abs() };
    let patience = Patience { goal: 1e-15, max_steps: 20, max_idle_steps: 1 };
    let [x, y] = gauss_newton(rated([3.0, 4.0]), patience, |&[x, y]| {
        let slope = LeastNorm::new([vec![2.0 * x], vec![2.0 * y]]);
        assert!((slope.null_vector()[0] * x + slope.null_vector()[1] * y).abs() < 1e-14);
        let step = slope.solve(&[1.0 - x * x - y * y], 1e-14);
        rated([x + step[0], y + step[1]])
    })
    .at;
    assert!((x - 0.6).hypot(y - 0.8) < 1e-14);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn linear_solvers_recover_the_unknowns(entries in values::<Quaternion>(60..61), x in values::<Quaternion>(1..12)) {
        let size = x.len();
        let entry = |i: usize, k: usize| entries[5 * i + k] + Quaternion::ONE * if k == 2 { 12.0 } else { 0.0 };
        for cyclic in [false, true] {
            let mut matrix = vec![Quaternion::ZERO; size * size];
            for (i, k) in (0..size).flat_map(|i| (0..5).map(move |k| (i, k))) {
                if cyclic || (2..size + 2).contains(&(i + k)) {
                    let slot = &mut matrix[i * size + (i + k + 2 * size - 2) % size];
                    *slot = *slot + entry(i, k);
                }
            }
            let mut values: Vec<_> = matrix.chunks(size).map(|row| row.iter().zip(&x).fold(Quaternion::ZERO, |sum, (&a, &x)| sum + a * x)).collect();
            let equation = |i: usize, row: &mut [Quaternion]| {
                (0..5).for_each(|k| row[k] = entry(i, k));
                values[i]
            };
            let (mut solver, mut found) = (BandedSolver::default(), x.clone());
            found.fill(Quaternion::ZERO);
            if cyclic {
                solver.solve_cyclic(size, &mut [Quaternion::ZERO; 5], &mut [Quaternion::ZERO; 9], equation, |k, x| found[k] = x);
            } else {
                found = solver.solve(size, &mut [Quaternion::ZERO; 5], equation).to_vec();
            }
            solve_dense(&mut matrix, &mut values).unwrap();
            prop_assert!(found.iter().chain(&values).zip(x.iter().cycle()).all(|(&a, &b)| (a - b).magnitude() < 1e-13));
        }
    }

    #[test]
    fn singular_values_rebuild_the_matrix(entries in values::<f64>(30..31), rows in 2..7usize) {
        let mut columns: Vec<Vec<f64>> = entries.chunks(rows).take(4).map(<[f64]>::to_vec).collect();
        columns.push((0..rows).map(|i| columns[0][i] - 2.0 * columns[1][i]).collect());
        let terms = singular_values(columns.clone());
        prop_assert!(terms[4].value < 1e-14 && terms.is_sorted_by(|a, b| a.value >= b.value));
        for (i, j) in (0..rows).flat_map(|i| (0..5).map(move |j| (i, j))) {
            let entry: f64 = terms.iter().map(|term| term.value * term.left[i] * term.right[j]).sum();
            prop_assert!((entry - columns[j][i]).abs() < 1e-13);
        }
    }
}
