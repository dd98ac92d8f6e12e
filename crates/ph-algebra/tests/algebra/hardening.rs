//! Arithmetic may pass a NaN through, but what promises a unit, a root or a gauge gives one.

use crate::*;

fn number() -> impl Strategy<Value = f64> {
    let special = vec![0.0, 0.0, -0.0, 1.0, -1.0, 1.0 + 1e-15, 1e-17, 1e-150, 1e150, -1e150];
    let extreme = vec![f64::NAN, f64::INFINITY, f64::MAX, -f64::MAX, 5e-324, -1e-320];
    prop_oneof![
        10 => prop::sample::select(special),
        4 => -2.0..2.0,
        3 => prop::sample::select(extreme),
    ]
}

/// Three in four are scaled as a whole, so that every component is extreme.
fn components() -> impl Strategy<Value = [f64; 4]> {
    let scale = prop::sample::select(vec![1.0, 1e-150, 1e150, 1e-320]);
    (prop::array::uniform4(number()), scale).prop_map(|(all, scale)| all.map(|x| x * scale))
}

fn is_usable<T: Coefficient>(value: T) -> bool {
    value.is_finite() && value != T::ZERO
}

fn assert_unit<T: Coefficient>(value: T) {
    assert!((value.dot(value) - 1.0).abs() < 1e-15, "{value:?}");
}

fn check_coefficient<T: Coefficient>(components: [f64; 4]) {
    let value = T::from_components(|k| components[k]);
    assert_eq!(value.component(usize::MAX), 0.0);
    assert_eq!(value.unit().is_some(), is_usable(value), "{value:?}");
    value.unit().into_iter().for_each(assert_unit);
    assert!(!is_usable(value) || value.magnitude() > 0.0, "{value:?}");
}

fn check_preimage<P: Preimage>(first: [f64; 4], second: [f64; 4]) {
    let [a, b] = [first, second].map(|all| P::from_components(|k| all[k]));
    assert_unit(a.gauge_towards(b));
    if (1e-153..1e153).contains(&a.magnitude()) {
        assert!((a * a.inverse() - P::ONE).magnitude() < 1e-15, "{a:?}");
    }
    let vector = P::Vector::from_components(|k| first[k]);
    let root = P::root(vector);
    assert!(root.is_finite() || !vector.is_finite(), "{vector:?}");
    if let Some(direction) = vector.unit().filter(|_| vector.magnitude() > 1e-300) {
        assert!((root.unit().unwrap().square() - direction).magnitude() < 2e-15, "{vector:?}");
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn units_and_norms(all in components()) {
        check_coefficient::<f64>(all);
        check_coefficient::<Complex64>(all);
        check_coefficient::<DVec2>(all);
        check_coefficient::<DVec3>(all);
        check_coefficient::<Quaternion>(all);
    }

    #[test]
    fn roots_gauges_and_inverses(first in components(), second in components()) {
        check_preimage::<Complex64>(first, second);
        check_preimage::<Quaternion>(first, second);
    }

    #[test]
    fn rotations_and_conversions([w, x, y, z] in components(), angle in number()) {
        let q = Quaternion::from_parts(w, DVec3::new(x, y, z));
        let (spatial, planar) = (Quaternion::from_rotation(q.into()), Complex64::from_rotation(angle));
        prop_assert_eq!((spatial.is_some(), planar.is_some()), (is_usable(q), angle.is_finite()));
        spatial.into_iter().chain(planar.map(Preimage::to_spatial)).for_each(assert_unit);
        let root = Quaternion::root_with_phase(q.vector(), angle);
        prop_assert_eq!(root.is_finite(), q.vector().is_finite() && angle.is_finite());
        let pair = HopfPair::from(q);
        prop_assert!(!q.is_finite() || Quaternion::from(pair) == q);
        prop_assert!(pair.hopf_map().is_finite() || !q.is_finite() || q.magnitude() > 1e153);
    }
}

#[test]
fn the_largest_and_least_vectors_have_a_direction_and_a_root() {
    for size in [f64::MAX, 5e-324] {
        assert!(DVec2::splat(size).unit().unwrap().distance(DVec2::splat(0.5f64.sqrt())) < 1e-15);
    }
    let root = Complex64::root(DVec2::splat(f64::MAX)) / f64::MAX.sqrt();
    assert!(root.square().distance(DVec2::ONE) < 1e-15);
}
