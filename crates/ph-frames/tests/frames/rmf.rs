use ph_bezier::{Complex64, Number};

use crate::*;

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn it_solves_the_differential_equation(curve in regular_curve(), t in 0.0..1.0) {
        let normal = curve.tangent(0.0).any_orthonormal_vector();
        let frame = Rmf::new(&curve, normal).unwrap().frame(t);
        prop_assert!(frame.normal().distance(transport(&curve, normal, t)) < 1e-12);
        prop_assert!(frame.tangent().distance(curve.tangent(t)) < 1e-14);
        prop_assert!(frame.tangent().cross(frame.normal()).distance(frame.binormal()) < 1e-14);
    }

    #[test]
    fn the_euler_rodrigues_frame_is_that_of_the_preimage(curve in regular_curve(), t in 0.0..1.0) {
        let a = curve.preimage_polynomial().evaluate(t);
        let frame = RationalFrame::euler_rodrigues(&curve).unwrap().frame(t);
        prop_assert!(frame.normal().distance((a * Quaternion::J * a.inverse()).vector()) < 1e-14);
    }
}

#[test]
fn it_is_regular_on_a_line_and_at_an_inflection() {
    // The pre-image spins about the line, and its Euler-Rodrigues frame with it.
    let line =
        SpatialCurve::new(DVec3::ZERO, [Quaternion::J, Quaternion::K, -Quaternion::J]).unwrap();
    let c = Complex64::new;
    let s_bend = PlanarCurve::new([0.0, 0.0], [c(1.0, 0.5), c(1.0, -1.0), c(1.0, 0.5)])
        .unwrap()
        .to_spatial();
    for curve in [line, s_bend] {
        let rmf = Rmf::new(&curve, DVec3::Z).unwrap();
        assert!((0..=8).all(|k| rmf.frame(f64::from(k) / 8.0).normal().distance(DVec3::Z) < 1e-13));
    }
}

#[test]
fn level_frames() {
    assert!(Frame::level([-3.0, 4.0, 0.0]).unwrap().binormal().distance(DVec3::Z) < 1e-15);
    assert!(Frame::level(DVec3::NEG_Z).unwrap().normal().distance(DVec3::Y) < 1e-15);
    let frame = Frame::new(DVec3::NEG_X, DVec3::ONE).unwrap();
    assert!((frame.twist_to(frame.turned(4.0)) - (4.0 - std::f64::consts::TAU)).abs() < 1e-14);
}

#[test]
fn bad_input_is_named() {
    let line = SpatialCurve::line(DVec3::ZERO, DVec3::Y).unwrap();
    assert!(matches!(Rmf::new(&line, DVec3::NEG_Y), Err(Error::NormalAlongTangent { .. })));
    assert!(matches!(Rmf::new(&line, DVec3::NAN), Err(Error::InvalidDirection { .. })));
    let stopping = SpatialCurve::new(DVec3::ZERO, [Quaternion::J, Quaternion::J * -3.0]).unwrap();
    assert_eq!(Rmf::new(&stopping, DVec3::Z), Err(Error::Cusp { t: 0.25 }));
}
