use crate::*;

fn with_roots(roots: &[f64]) -> Bernstein<f64> {
    roots.iter().fold(Bernstein::new([1.0]), |p, &r| &p * &Bernstein::new([-r, 1.0 - r]))
}

fn assert_roots(found: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(found.len(), expected.len(), "{found:?} against {expected:?}");
    assert!(
        found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance),
        "{found:?} against {expected:?}"
    );
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn arithmetic_is_pointwise(a in values::<Quaternion>(1..9), b in values::<Quaternion>(1..30), t in 0.0..1.0, u in 0.0..1.0) {
        let (p, q) = (Bernstein::new(a), Bernstein::new(b));
        let close = |x: Quaternion, y: Quaternion| (x - y).magnitude() < 1e-13;
        prop_assert!(close(q.evaluate(t), q.blossom(|_| t)));
        prop_assert!(close((&p * &q).evaluate(t), p.evaluate(t) * q.evaluate(t)));
        prop_assert!(close((&p + &q).evaluate(t), p.evaluate(t) + q.evaluate(t)));
        prop_assert!(close((&p - &q).evaluate(t), p.evaluate(t) - q.evaluate(t)));
        prop_assert!(close(p.elevated(40).evaluate(t), p.evaluate(t)));
        prop_assert!(close(p.reversed().evaluate(t), p.evaluate(1.0 - t)));
        prop_assert!(close(p.split(u)[0].evaluate(t), p.evaluate(u * t)));
        prop_assert!(close(p.split(u)[1].evaluate(t), p.evaluate(u + (1.0 - u) * t)));
        prop_assert!(close(p.between(u, 0.25).evaluate(t), p.evaluate(u + (0.25 - u) * t)));
    }

    #[test]
    fn calculus_agrees_with_the_power_basis(power in values::<f64>(1..9), t in 0.0..1.0f64) {
        let p = Bernstein::from_power(power.clone());
        let sum = |term: &dyn Fn(i32) -> f64| (0..).zip(&power).map(|(k, c)| c * term(k)).sum::<f64>();
        prop_assert!((p.evaluate(t) - sum(&|k| t.powi(k))).abs() < 1e-14);
        prop_assert!((p.derivative().evaluate(t) - sum(&|k| k as f64 * t.powi((k - 1).max(0)))).abs() < 1e-13);
        prop_assert!((p.antiderivative().evaluate(t) - sum(&|k| t.powi(k + 1) / (k + 1) as f64)).abs() < 1e-14);
        prop_assert!((p.integral() - sum(&|k| 1.0 / (k + 1) as f64)).abs() < 1e-14);
        prop_assert!(p.to_power().iter().zip(&power).all(|(a, b)| (a - b).abs() < 1e-11));
    }

    #[test]
    fn real_roots_are_all_found(cells in prop::collection::btree_set(-10..30, 1..9), shift in 0.1..0.9, scale in -150..150) {
        let roots: Vec<f64> = cells.iter().map(|&k| (k as f64 + shift) / 20.0).collect();
        let inside: Vec<f64> = roots.iter().copied().filter(|r| (0.0..=1.0).contains(r)).collect();
        assert_roots(&(&with_roots(&roots) * 10f64.powi(scale)).roots(), &inside, 1e-10);
    }

    #[test]
    fn a_touching_root_is_found_once(double in 0.05..0.45, simple in 0.55..0.95) {
        assert_roots(&with_roots(&[double, double, simple]).roots(), &[double, simple], 1e-7);
        assert_roots(&with_roots(&[double, double, double, simple]).roots(), &[double, simple], 1e-4);
    }

    #[test]
    fn complex_roots_rebuild_the_polynomial(roots in values::<Complex64>(1..9)) {
        let one = Complex64::ONE;
        let p = roots.iter().fold(Bernstein::new([one]), |p, &r| &p * &Bernstein::new([-r, one - r]));
        let found = p.elevated(p.degree() + 2).complex_roots();
        prop_assert_eq!(found.len(), roots.len());
        for root in roots {
            prop_assert!(found.iter().any(|z| (z - root).norm() < 1e-6), "{} in {:?}", root, found);
        }
    }
}

#[test]
fn awkward_real_roots() {
    assert_roots(
        &with_roots(&[0.0, 0.25, 0.5, 0.75, 1.0]).roots(),
        &[0.0, 0.25, 0.5, 0.75, 1.0],
        1e-15,
    );
    assert_roots(&with_roots(&[0.0, 0.0, 0.5, 0.5, 1.0, 1.0]).roots(), &[0.0, 0.5, 1.0], 1e-8);
    assert_roots(&with_roots(&[0.2, 0.6, 0.9, 1e9]).roots(), &[0.2, 0.6, 0.9], 1e-14);
    assert_roots(&with_roots(&[0.3, 0.3001, 0.3002]).roots(), &[0.3, 0.3001, 0.3002], 1e-8);
    assert_roots(&with_roots(&[1e-12, 0.5]).roots(), &[1e-12, 0.5], 1e-16);
    assert_roots(&with_roots(&[0.4; 12]).roots(), &[0.4], 0.02);
    assert_roots(&with_roots(&[-3.0, 0.5, 7.0]).roots_between(-5.0, 5.0), &[-3.0, 0.5], 1e-13);
    for none in [[0.0, 0.0], [1.0, 1.0], [f64::NAN, -1.0], [f64::INFINITY, -1.0]] {
        assert!(Bernstein::new(none).roots().is_empty());
    }
}
