use super::shapes::{factor, tilted_planar, times};
use super::*;

fn recognized(curve: &SpatialCurve) -> SpatialCurve {
    let curve = SpatialCurve::new(DVec3::ZERO, curve.preimage()).unwrap();
    let found = recognize(curve.control_points(), 1e-11).unwrap();
    let points = found.elevated(curve.degree()).unwrap().control_points();
    assert!(gap(points, curve.control_points()) < 1e-10 * curve.length());
    found
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_preimage_returns_up_to_a_phase(curve in curve(1..9), power in -120..120) {
        let scale = 10_f64.powi(power);
        let found = recognized(&curve.transformed(Similarity::from_scale(scale).unwrap()).unwrap());
        let gauge = found.preimage()[0].gauge_towards(curve.preimage()[0]) / scale.sqrt();
        let misses = &found.preimage_polynomial().map(|c| c * gauge) - &curve.preimage_polynomial();
        prop_assert!(misses.max_magnitude() < 1e-8);
    }

    #[test]
    fn planar_curves_are_recognised(preimage in factor(2..6), turn in rotation()) {
        recognized(&tilted_planar(&preimage, turn));
        let planar = PlanarCurve::new([0.0; 2], preimage.coefficients()).unwrap();
        prop_assert!((recognize(planar.control_points(), 1e-12).unwrap().length() - planar.length()).abs() < 1e-11);
    }

    #[test]
    fn lines_and_other_curves_with_a_factor_are_recognised(primitive in curve(1..4), w in factor(2..4)) {
        recognized(&times(&primitive, &w));
    }

    #[test]
    fn curves_that_stop_are_recognised(primitive in curve(1..4), at in 0.0..1.0_f64) {
        recognized(&times(&primitive, &Bernstein::new([-at, 1.0 - at].map(Complex64::from))));
    }

    #[test]
    fn short_pieces_are_recognised(curve in curve(2..6), power in -6.0..0.0_f64) {
        recognized(&curve.between(0.0, 10_f64.powf(power)).unwrap());
    }

    #[test]
    fn a_raised_degree_is_lowered(curve in curve(1..4), raise in 1..4_usize) {
        let raised = curve.to_bezier().polynomial().elevated(curve.degree() + raise);
        let found = recognize(raised.coefficients().iter().copied(), 1e-11).unwrap();
        prop_assert!(gap(found.control_points(), curve.control_points()) < 1e-10);
    }

    #[test]
    fn the_defect_measures_a_disturbance(curve in curve(2..5), turn in rotation()) {
        let mut points = curve.control_points();
        points[2] += turn * DVec3::X * 1e-6 * curve.length();
        let Err(Error::NotPh { defect, .. }) = recognize(points.clone(), 1e-12) else { panic!("accepted") };
        prop_assert!(defect < 2e-6);
        let near = recognize(points.clone(), 2e-6).unwrap();
        let polygon: f64 = points.windows(2).map(|leg| leg[0].distance(leg[1])).sum();
        prop_assert!(gap(near.control_points(), points) <= 2e-6 * polygon);
    }

    #[test]
    fn ordinary_curves_are_refused(points in prop::collection::vec(vector(), 3..8)) {
        let refused = matches!(recognize(points, 1e-6), Err(Error::NotPh { defect, .. }) if defect.is_finite());
        prop_assert!(refused);
    }

    #[test]
    fn a_cusp_is_reported(curve in curve(1..4), at in -1.0..2.0_f64) {
        let legs = &curve.hodograph() * &Bernstein::new([-at, 1.0 - at]);
        let result = recognize(legs.antiderivative().coefficients().iter().copied(), 1e-9);
        let reported = matches!(result, Err(Error::Cusp { t }) if (t - at).abs() < 1e-6);
        prop_assert!(reported, "{result:?}");
    }
}

#[test]
fn lines_on_which_newtons_method_overshoots_are_recognised() {
    for ([w, x, y, z], factors) in [
        ([0.15, 0.06, -0.93, -0.62], [[0.99, -0.02], [0.13, 0.81]]),
        ([0.96, 0.87, 0.96, 0.25], [[-0.04, 0.9], [0.78, 0.72]]),
        ([0.06, -0.02, -0.85, -0.28], [[0.49, -0.37], [-0.13, -0.99]]),
    ] {
        let direction = Quaternion::from_wxyz(w, x, y, z);
        let preimage = factors.map(|[re, im]| direction * Quaternion::from(Complex64::new(re, im)));
        recognized(&SpatialCurve::new(DVec3::ZERO, preimage).unwrap());
    }
}

#[test]
fn a_short_piece_on_which_newtons_method_stalls_is_recognised() {
    let preimage = [
        [-0.7202403887052012, 0.3414496494754504, -0.20883937692842156, 0.3034230245579697],
        [-0.7224091146114737, -0.4301476671948481, 0.6914323236925753, -0.3279052053350062],
        [0.09924621479102819, -0.18016036638176233, 0.5553964243346473, -0.1250427512075002],
        [0.3227082289423418, 0.6398640785868175, 0.6428122067243938, -0.8589311159437099],
        [-0.6718247872475792, -0.025133760058291113, -0.9883754206430139, -0.7053035457347318],
    ];
    let preimage = preimage.map(|[w, x, y, z]| Quaternion::from_wxyz(w, x, y, z));
    let whole = SpatialCurve::new(DVec3::ZERO, preimage).unwrap();
    for step in -10..=10 {
        let power = -1.5654394872561839 + 0.03 * f64::from(step);
        recognized(&whole.between(0.0, 10_f64.powf(power)).unwrap());
    }
}
