use ph_planar::{Bernstein, Error, InvalidArgument, Offset, Requirement};

use super::*;

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_rational_form_is_the_offset(curve in curve(1..7), distance in -2.0..2.0) {
        let offset = Offset::new(&curve, distance).unwrap();
        let (rational, bezier) = (offset.to_rational(), curve.to_bezier());
        assert_eq!(rational.degree(), 2 * curve.degree() - 1);
        for t in grid(16) {
            let expected = bezier.point(t) + distance * bezier.derivative(t).normalize().perp();
            near(rational.point(t), expected, 1e-11);
            near(offset.point(t), expected, 1e-11);
        }
        let measured = quadrature(|t| rational.derivative(t).length());
        close(offset.length(), measured, 1e-6 * measured);
        offset.cusps().iter().for_each(|&t| close(distance * curve.curvature(t), 1.0, 1e-8));
    }

    #[test]
    fn cusps_begin_at_the_ends_of_the_free_range(curve in curve(2..6)) {
        let range = Offset::cusp_free_range(&curve);
        let cusps = |distance: f64| Offset::new(&curve, distance).unwrap().cusps().len();
        for (limit, side) in [(range.start, -1.0), (range.end, 1.0)] {
            if limit.is_finite() {
                assert!(cusps(limit * (1.0 - 1e-6)) == 0 && cusps(limit * (1.0 + 1e-6)) > 0);
            } else {
                assert_eq!(cusps(side * 1e6), 0);
            }
        }
    }

    #[test]
    fn a_stop_is_cancelled(
        moving in curve(1..4),
        stop in prop_oneof![Just(0.0), Just(0.5), Just(1.0), 0.0..1.0],
    ) {
        let preimage = &moving.preimage_polynomial() * &Bernstein::new([-stop, 1.0 - stop]);
        let curve = PlanarCurve::new(DVec2::ZERO, preimage.coefficients()).unwrap();
        let offset = Offset::new(&curve, 0.2).unwrap();
        for t in grid(8).chain([stop]) {
            let expected = curve.point(t) + 0.2 * moving.tangent(t).perp();
            near(offset.to_rational().point(t), expected, 1e-11);
            near(offset.point(t), expected, 1e-11);
        }
        let rational = offset.to_rational();
        close(offset.length(), quadrature(|t| rational.derivative(t).length()), 1e-6);
    }
}

#[test]
fn a_line_has_no_limit_and_a_lost_loop_is_refused() {
    let line = PlanarCurve::line([0.0, 0.0], [-0.3, 0.7]).unwrap().elevated(5).unwrap();
    assert_eq!(Offset::cusp_free_range(&line), f64::NEG_INFINITY..f64::INFINITY);
    let pinched = from_preimage([[-0.5, 1e-9], [0.5, 1e-9]]);
    assert!(matches!(Offset::new(&pinched, 0.1), Err(Error::NearCusp { .. })));
    assert!(matches!(
        Offset::new(&line, f64::NAN),
        Err(Error::Argument(InvalidArgument { requirement: Requirement::Range { .. }, .. }))
    ));
}
