//! The algebra against its definitions, and against glam's rotations.

use crate::*;

fn quaternion() -> impl Strategy<Value = Quaternion> {
    prop::array::uniform4(-2.0..2.0).prop_map(|[w, x, y, z]| Quaternion::from_wxyz(w, x, y, z))
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn products_and_squares_agree_with_glam(a in quaternion(), b in quaternion()) {
        let (p, q) = (DQuat::from(a).normalize(), DQuat::from(b).normalize());
        let scale = a.magnitude() * b.magnitude();
        prop_assert!((a * b - Quaternion::from(p * q) * scale).magnitude() < 1e-13);
        prop_assert!(a.square().distance(p * DVec3::X * a.dot(a)) < 1e-13);
        prop_assert!((a * b).square().distance(a.transform(b.square())) < 1e-12);
        prop_assert!((a * a.inverse() - Quaternion::ONE).magnitude() < 1e-14);
    }

    #[test]
    fn star_is_the_symmetric_product(a in quaternion(), b in quaternion()) {
        let i = Quaternion::I;
        let defined = (a * i * b.conjugate() + b * i * a.conjugate()) / 2.0;
        prop_assert!((Quaternion::from_vector(a.star(b)) - defined).magnitude() < 1e-14);
        prop_assert_eq!(Quaternion::from_star_factor(a.to_star_factor()), a);
    }

    #[test]
    fn hopf_pairs_match_their_definition(a in quaternion()) {
        let pair = HopfPair::from(a);
        let HopfPair { alpha, beta } = pair;
        prop_assert_eq!(Quaternion::from(pair), a);
        prop_assert_eq!(Quaternion::from(alpha) + Quaternion::K * Quaternion::from(beta), a);
        let cross = 2.0 * alpha * beta.conj();
        let defined = DVec3::new(alpha.norm_sqr() - beta.norm_sqr(), cross.re, cross.im);
        prop_assert!(pair.hopf_map().distance(defined) < 1e-14);
    }

    #[test]
    fn roots_are_accurate_at_any_scale_and_near_minus_x(
        a in quaternion(), scale in -150..150, narrow in 0..40i32,
    ) {
        let thin = 10f64.powi(-narrow);
        let v = DVec3::new(a.x, a.y * thin, a.z * thin) * 10f64.powi(scale);
        let spatial = Quaternion::root_with_phase(v, 3.0 * a.w).square();
        prop_assert!((spatial - v).magnitude() <= 2e-15 * v.magnitude());
        // Without a phase, even the tiny components keep their digits.
        let across = |v: DVec3| v.with_x(0.0);
        let error = across(Quaternion::root(v).square() - v);
        prop_assert!(error.magnitude() <= 2e-15 * across(v).magnitude());
        let v = v.truncate();
        let error = Complex64::root(v).square() - v;
        prop_assert!(error.magnitude() <= 2e-15 * v.magnitude());
        prop_assert!(error.y.abs() <= 2e-15 * v.y.abs());
    }

    #[test]
    fn alignment_finds_the_nearest_root(a in quaternion(), b in quaternion(), phase in -4.0..4.0) {
        let aligned = a.aligned_with(b);
        prop_assert!(aligned.square().distance(a.square()) < 1e-13);
        let other = a * Quaternion::from_phase(phase);
        prop_assert!((aligned - b).magnitude() <= (other - b).magnitude() + 1e-14);
    }

    #[test]
    fn reversal_mirroring_and_lifting_act_on_the_square(a in quaternion()) {
        prop_assert!((a * Quaternion::REVERSAL).square().distance(-a.square()) < 1e-14);
        let flip = DVec3::new(1.0, -1.0, 1.0);
        prop_assert!(a.mirrored().square().distance(a.square() * flip) < 1e-14);
        let w = Complex64::new(a.w, a.x);
        prop_assert!(w.to_spatial().square().distance(w.square().extend(0.0)) < 1e-14);
    }
}

#[test]
fn roots_of_zero_and_of_minus_x() {
    assert_eq!(Quaternion::root(DVec3::ZERO), Quaternion::ZERO);
    assert_eq!(Quaternion::root(DVec3::NEG_X * 4.0), Quaternion::K * 2.0);
    assert_eq!(Complex64::root(DVec2::new(-4.0, -0.0)), Complex64::new(0.0, 2.0));
}
