use crate::*;

fn bezier() -> impl Strategy<Value = Bezier<DVec3>> {
    prop::collection::vec(vector(), 3..7).prop_map(|points| Bezier::new(points).unwrap())
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_frenet_frame_follows_the_curvature(curve in regular_curve(), t in 0.01..0.99) {
        let frenet = Frenet::new(&curve).unwrap();
        let (frame, bend) = (frenet.frame(t).unwrap(), curve.curvature_vector(t));
        prop_assert!((frame.normal() * frenet.curvature(t)).distance(bend) < 1e-12 * (1.0 + bend.length()));
        let darboux = DVec3::new(frenet.torsion(t).unwrap(), 0.0, frenet.curvature(t));
        prop_assert!(frame.to_local(frenet.darboux_vector(t).unwrap()).distance(darboux) < 1e-12 * darboux.length());
        assert_turns_as_stated(&frenet, t);
    }

    #[test]
    fn any_curve_has_a_rotation_minimizing_frame(curve in bezier(), t in 0.01..0.99) {
        let rmf = IntegratedRmf::new(&curve, DVec3::ONE).unwrap();
        let carried = transport_along(&curve.polynomial().derivative(), rmf.frame(0.0).normal(), t);
        prop_assert!(rmf.frame(t).normal().distance(carried) < 1e-12);
        assert_turns_as_stated(&rmf, t);
    }

    #[test]
    fn the_directed_frame_solves_its_differential_equation(curve in wild_curve(1..5), target in vector(), t in 0.01..0.99) {
        let rmdf = Rmdf::with_start_up(&curve, target, DVec3::Z).unwrap();
        let sight = curve.to_bezier().polynomial().map(|point| point - target);
        prop_assert!(rmdf.frame(t).normal().distance(transport_along(&sight, rmdf.frame(0.0).normal(), t)) < 1e-12);
        assert_turns_as_stated(&rmdf, t);
        let (start, camera) = (rmdf.camera_pose(0.0), rmdf.camera_pose(t));
        prop_assert!(start.right().z.abs() < 1e-14 && start.up().z > 0.0);
        prop_assert!((camera.rotation() * DVec3::NEG_Z).distance((target - curve.point(t)).normalize()) < 1e-13);
        prop_assert!((camera.rotation() * DVec3::Y).distance(camera.up()) < 1e-14);
    }

    #[test]
    fn directed_frames_are_those_of_the_anti_hodograph(curve in bezier(), target in vector(), t in 0.01..0.99) {
        let directed = DirectedFrenet::new(&curve, target).unwrap();
        let frenet = Frenet::new(&anti_hodograph(&curve, target).unwrap()).unwrap();
        prop_assert!(gap(directed.frame(t).unwrap(), frenet.frame(t).unwrap()) < 1e-11);
        prop_assert!((directed.polar_curvature(t) / frenet.curvature(t) - 1.0).abs() < 1e-11);
        prop_assert!((directed.polar_torsion(t).unwrap() / frenet.torsion(t).unwrap() - 1.0).abs() < 1e-8);
        assert_turns_as_stated(&directed, t);
    }

    #[test]
    fn the_upright_frame_stays_level(curve in regular_curve(), up in vector(), t in 0.01..0.99) {
        let upright = Upright::new(&curve, up).unwrap();
        let frame = upright.frame(t);
        prop_assert!(frame.normal().dot(up).abs() < 1e-14 && frame.binormal().dot(up) > 0.0);
        prop_assert!(frame.tangent().distance(curve.tangent(t)) < 1e-14);
        assert_turns_as_stated(&upright, t);
    }
}

#[test]
fn a_vertical_tangent_takes_the_limit() {
    let arch = Bezier::new([[0.0, 0.0, 0.0], [0.0, 0.0, 1.0], [1.0, 2.0, 1.0], [1.0, 2.0, 0.0]]);
    let upright = Upright::new(&arch.unwrap(), DVec3::Z).unwrap();
    assert!(gap(upright.frame(0.0), upright.frame(1e-6)) < 1e-5);
    assert!(gap(upright.frame(1.0), upright.frame(1.0 - 1e-6)) < 1e-5);
    let mast = SpatialCurve::line(DVec3::ZERO, DVec3::Z).unwrap();
    assert!(Upright::new(&mast, DVec3::Z).unwrap().frame(0.5).normal().distance(DVec3::Y) < 1e-15);
}

#[test]
fn a_line_has_no_frenet_frame_and_an_inflection_has_a_limit() {
    let line = SpatialCurve::line([1.0, 2.0, 3.0], [-4.0, 0.1, 7.0]).unwrap().elevated(7).unwrap();
    assert!(grid(9).all(|t| Frenet::new(&line).unwrap().frame(t).is_none()));
    let cubic = Bezier::new([[0.0, 0.0], [1.0, 0.0], [2.0, 0.0], [3.0, 1.0]]).unwrap();
    for (curve, t, near) in [(cubic.clone(), 0.0, 1e-6), (cubic.reversed(), 1.0, 1.0 - 1e-6)] {
        let frenet = Frenet::new(&curve).unwrap();
        assert_eq!(frenet.frame(t), None);
        assert!(gap(frenet.state(t).frame, frenet.frame(near).unwrap()) < 1e-5);
    }
}

#[test]
fn the_directed_frame_passes_near_the_target_but_not_through_it() {
    let line = SpatialCurve::line([-3.0, 0.0, 0.0], [7.0, 0.0, 0.0]).unwrap();
    assert_eq!(Rmdf::new(&line, DVec3::ZERO, DVec3::Z), Err(Error::ThroughTarget { t: 0.3 }));
    assert!(matches!(Rmdf::new(&line, [9.0, 0.0, 0.0], DVec3::X), Err(Error::AlongSight { .. })));
    for target in [[0.0, 1e-7, 0.0], [9.0, 0.0, 0.0]] {
        let rmdf = Rmdf::new(&line, target, DVec3::Z).unwrap();
        assert!(grid(10).all(|t| rmdf.frame(t).normal().distance(DVec3::Z) < 1e-12));
    }
    assert_eq!(DirectedFrenet::new(&line, [9.0, 0.0, 0.0]).unwrap().frame(0.5), None);
}
