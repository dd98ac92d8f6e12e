use crate::*;

fn profile() -> Profile {
    Profile::from(&Bezier::new([[0.03, 0.0], [0.02, 0.04], [-0.01, 0.02]]).unwrap())
}

fn assert_normal_is_across<F: MovingFrame>(curve: &SpatialCurve, frame: &F, t: f64, u: f64) {
    let surface = SweptSurface::new(curve, frame, profile());
    let along = surface.point(t + 1e-6, u) - surface.point(t - 1e-6, u);
    let around = surface.point(t, u + 1e-5) - surface.point(t, u - 1e-5);
    assert!(around.cross(along).normalize().distance(surface.normal(t, u)) < 1e-6);
}

proptest! {
    #![proptest_config(seeded_few())]

    #[test]
    fn normals_are_across_the_surface(curve in regular_curve(), t in 0.01..0.99, u in 0.01..0.99) {
        assert_normal_is_across(&curve, &Frenet::new(&curve).unwrap(), t, u);
        assert_normal_is_across(&curve, &MinimalTwist::from_angles(&curve, 0.0, 2.0).unwrap(), t, u);
        assert_normal_is_across(&curve, &Rmdf::new(&curve, [9.0; 3], DVec3::Z).unwrap(), t, u);
        let rmf = Rmf::new(&curve, DVec3::ONE).unwrap();
        let pipe = SweptSurface::pipe(&curve, &rmf, 1e-3).unwrap();
        prop_assert!((pipe.point(t, u) - 1e-3 * pipe.normal(t, u)).distance(curve.point(t)) < 1e-14);
    }

    #[test]
    fn patches_are_exact(curve in regular_curve(), t in 0.0..1.0, u in 0.0..1.0) {
        let erf = RationalFrame::euler_rodrigues(&curve).unwrap();
        let pipe = SweptSurface::pipe(&curve, &erf, 0.1).unwrap();
        for (patch, quarter) in pipe.patches().iter().zip(grid(4)) {
            prop_assert!(patch.point(t, u).distance(pipe.point(t, quarter + u / 4.0)) < 1e-13);
            prop_assert_eq!([patch.degree_along(), patch.degree_around()], [2 * curve.degree() - 1, 2]);
            let corner = patch.control_net()[0][2];
            prop_assert!((corner.weighted / corner.weight).distance(patch.point(0.0, 1.0)) < 1e-14);
        }
        let frames = MinimalTwist::from_angles(&curve, 0.0, 2.0).unwrap().rational_within(0.1).unwrap();
        let ribbon = SweptSurface::new(&curve, &frames, Profile::polyline([[-0.1, 0.0], [0.1, 0.0]]).unwrap());
        for (patch, piece) in ribbon.patches().iter().zip(frames.pieces()) {
            let whole = piece.start() + t * (piece.end() - piece.start());
            prop_assert!(patch.point(t, u).distance(ribbon.point(whole, u)) < 1e-13);
        }
    }
}
