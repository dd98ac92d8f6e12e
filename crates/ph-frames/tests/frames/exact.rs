use ph_numerics::integrate;

use crate::*;

/// Returns whether the closed form was kept.
fn assert_agrees_with_quadrature(curve: &SpatialCurve) -> bool {
    let normal = curve.tangent(0.0).any_orthonormal_vector();
    let (exact, rmf) = (ExactRmf::new(curve, normal).unwrap(), Rmf::new(curve, normal).unwrap());
    for t in grid(11) {
        assert!(gap(exact.frame(t), rmf.frame(t)) < 1e-12, "at {t}");
    }
    exact.erf_twist().poles().is_some()
}

/// Curves whose speed has a row of roots `10^−digits` apart, or from 17 digits a repeated one.
fn merging_roots(digits: std::ops::Range<i32>) -> impl Strategy<Value = SpatialCurve> {
    let parts = (prop::collection::vec(any_frame(), 2..5), -0.5..1.5, 0.2..1.0, digits);
    parts.prop_map(|(turns, re, im, digits): (Vec<Frame>, f64, f64, i32)| {
        // The speed of a product of factors t − q has the roots Re q ± i |Im q|.
        let spread = if digits < 17 { 10f64.powi(-digits) } else { 0.0 };
        let one = Bernstein::new([Quaternion::ONE]);
        let preimage = turns.iter().enumerate().fold(one, |product, (k, turn)| {
            let root = Quaternion::from_parts(re + spread * k as f64, turn.tangent() * im);
            &product * &Bernstein::new([-root, Quaternion::ONE - root])
        });
        curve_of(preimage.coefficients())
    })
}

/// Rounding alone can reach the guard's 4e-13, so a few are left to quadrature.
#[test]
fn merged_roots_nearly_always_keep_the_closed_form() {
    let curves = draws(merging_roots(3..18), 400);
    let kept = curves.iter().filter(|curve| assert_agrees_with_quadrature(curve)).count();
    assert!(kept >= 396, "{kept}");
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_closed_form_solves_the_differential_equation(curve in regular_curve(), t in 0.01..0.99) {
        let normal = curve.tangent(0.0).any_orthonormal_vector();
        let exact = ExactRmf::new(&curve, normal).unwrap();
        prop_assert!(exact.frame(t).normal().distance(transport(&curve, normal, t)) < 1e-12);
        assert_turns_as_stated(&exact, t);
    }

    #[test]
    fn it_agrees_with_quadrature_at_any_degree(curve in wild_curve(1..9), raise in 0..3usize) {
        prop_assert!(assert_agrees_with_quadrature(&curve.elevated(curve.degree() + 2 * raise).unwrap()));
    }

    #[test]
    fn roots_of_the_speed_may_merge(curve in merging_roots(0..18)) {
        assert_agrees_with_quadrature(&curve);
    }

    #[test]
    fn the_turn_from_the_frenet_frame_undoes_the_torsion(curve in regular_curve(), t in 0.0..1.0) {
        let frenet = Frenet::new(&curve).unwrap();
        let torsion = integrate(|t| frenet.torsion(t).unwrap() * curve.speed(t), 0.0, t, 1e-11, 0.0);
        let turn = ExactRmf::new(&curve, DVec3::ONE).unwrap().turn_from_frenet(t).unwrap();
        prop_assert!((turn + torsion.value).abs() < 1e-9);
    }

    #[test]
    fn the_torsion_splits(curve in wild_curve(2..6), t in 0.0..1.0) {
        let split = TorsionSplit::new(&curve).unwrap();
        let [first, second, third] = [1, 2, 3].map(|order| curve.to_bezier().nth_derivative(order, t));
        let cross = first.cross(second);
        prop_assert!((cross.length_squared() - curve.speed(t).powi(2) * split.rho.evaluate(t)).abs() < 1e-9);
        prop_assert!((cross.dot(third) - split.triple_product.evaluate(t)).abs() < 1e-9);
        prop_assert_eq!(split.rho.degree(), 2 * curve.degree() - 6);
        prop_assert!(curve.degree() == 3 || split.triple_product.degree() == 3 * curve.degree() - 9);
    }

    #[test]
    fn inflections_and_extrema_match_a_scan(curve in regular_curve()) {
        let twist = ErfTwist::new(&curve).unwrap();
        let rates: Vec<f64> = grid(4000).map(|t| twist.rate(t)).collect();
        let slopes: Vec<f64> = rates.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let flips = |values: &[f64]| values.windows(2).filter(|pair| pair[0] * pair[1] < 0.0).count();
        prop_assert_eq!(twist.inflections().len(), flips(&rates));
        let inner = twist.extrema().into_iter().filter(|t| (1.25e-4..1.0 - 1.25e-4).contains(t));
        prop_assert_eq!(inner.count(), flips(&slopes));
    }
}

#[test]
fn the_published_quintic_turns_as_recomputed() {
    let q = Quaternion::from_wxyz;
    let curve = curve_of(&[q(2.0, 1.0, 0.0, 1.0), q(0.0, 1.0, -2.0, 2.0), q(2.0, 0.0, 0.0, 1.0)]);
    let exact = ExactRmf::new(&curve, DVec3::Z).unwrap();
    assert!((exact.turn_from_frenet(0.5).unwrap() - 1.581603493078).abs() < 1e-12);
    assert!((exact.turn_from_frenet(1.0).unwrap() - 2.995041408118).abs() < 1e-12);
}

#[test]
fn planar_curves_have_no_twist_and_no_turn_past_an_inflection() {
    let c = Complex64::new;
    let s_bend = PlanarCurve::new([0.0, 0.0], [c(1.0, 0.5), c(1.0, -1.0), c(1.0, 0.5)]).unwrap();
    let exact = ExactRmf::new(&s_bend, DVec3::Z).unwrap();
    assert!(exact.erf_twist().is_zero() && exact.erf_twist().is_monotone());
    assert!(exact.turn_from_frenet(0.4).unwrap().abs() < 1e-14);
    assert_eq!(exact.turn_from_frenet(0.6), None);
    let line = SpatialCurve::line(DVec3::ZERO, DVec3::X).unwrap();
    assert_eq!(ExactRmf::new(&line, DVec3::Z).unwrap().turn_from_frenet(0.5), None);
}
