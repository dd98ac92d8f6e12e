use std::f64::consts::{FRAC_PI_2, PI};

use ph_bezier::DVec3;
use ph_planar::{
    Corner, CornerShape, CornerSize, Curvature, Error, InvalidArgument, QuinticCorner, Requirement,
    RoundedCorner,
};

use super::*;

pub const SHAPES: [CornerShape; 5] = [
    CornerShape::Cubic,
    CornerShape::Quintic,
    CornerShape::SEPTIC,
    CornerShape::SepticG3,
    CornerShape::SPLICED_G3,
];

fn unit(angle: f64) -> Corner {
    Corner::from_turn(DVec2::X, DVec2::X, angle).unwrap()
}

fn right_angle(shape: CornerShape) -> Result<RoundedCorner, Error> {
    unit(FRAC_PI_2).round(shape, CornerSize::Leg(1.0))
}

#[track_caller]
fn joins_legs(curves: &[PlanarCurve], vertex: DVec2, legs: [DVec2; 2], is_g2: bool) {
    let (first, last) = (&curves[0], &curves[curves.len() - 1]);
    near(first.start(), vertex - legs[0], 1e-13);
    near(last.end(), vertex + legs[1], 1e-13 * last.length().max(1.0));
    near(first.tangent(0.0), legs[0].normalize(), 1e-14);
    near(last.tangent(1.0), legs[1].normalize(), 1e-14);
    if is_g2 {
        close(first.curvature(0.0) * first.speed(0.0), 0.0, 1e-11);
        close(last.curvature(1.0) * last.speed(1.0), 0.0, 1e-11);
    }
    if let [first, second] = curves {
        near(first.end(), second.start(), 1e-13);
        near(first.derivative(1.0), second.derivative(0.0), 1e-12);
        close(first.curvature(1.0), second.curvature(0.0), 1e-10 * first.curvature(1.0).abs());
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn every_shape_rounds_every_angle(
        vertex in point(),
        heading in -PI..PI,
        angle in -3.1..3.1,
        leg in 0.1..3.0,
    ) {
        let [incoming, outgoing] = [heading, heading + angle].map(DVec2::from_angle);
        let corner = Corner::new(vertex - 4.0 * incoming, vertex, vertex + 5.0 * outgoing).unwrap();
        close(corner.angle(), angle, 1e-14);
        for shape in SHAPES {
            let rounded = corner.round(shape, CornerSize::Leg(leg)).unwrap();
            joins_legs(
                rounded.curves(),
                vertex,
                [leg * incoming, leg * outgoing],
                shape != CornerShape::Cubic,
            );
            let length = rounded.length();
            close(rounded.curves().iter().map(measured_length).sum(), length, 1e-12);
            assert!(leg * (incoming + outgoing).length() <= length && length <= 2.0 * leg);

            let (along, peak) = ((incoming + outgoing).normalize(), rounded.peak_curvature());
            for s in grid(10).map(|share| share * length) {
                let mirrored = vertex + (rounded.point_at(s) - vertex).reflect(along);
                near(rounded.point_at(length - s), mirrored, 1e-11);
                let curvature = rounded.curvature_at(s) * f64::signum(angle) / peak;
                assert!((-1e-10..=1.0 + 1e-10).contains(&curvature));
            }
            close(rounded.point_at(0.5 * length).distance(vertex), rounded.deviation(), 1e-12);
            close(rounded.middle_circle().unwrap().radius * peak, 1.0, 1e-10);
            for size in [CornerSize::Curvature(peak), CornerSize::Deviation(rounded.deviation())] {
                close(corner.round(shape, size).unwrap().leg(), leg, 1e-10);
            }
        }
    }

    #[test]
    fn closed_forms_match_the_curve_in_space(
        [a, b, c] in [point(), point(), point()],
        leg in 0.1..3.0,
    ) {
        let (incoming, outgoing, vertex) =
            (a.extend(c.x), b.extend(c.y), DVec3::new(1.0, 2.0, 3.0));
        let corner = QuinticCorner::from_directions(vertex, incoming, outgoing).unwrap();
        let curve = corner.curve(leg).unwrap();
        close(corner.angle(), incoming.angle_between(outgoing), 1e-9);
        close(curve.end().distance(vertex + leg * outgoing.normalize()), 0.0, 1e-13);
        close(curve.tangent(1.0).distance(outgoing.normalize()), 0.0, 1e-14);
        close((curve.point(0.3) - vertex).dot(incoming.cross(outgoing)), 0.0, 1e-12);
        close(corner.length(leg), curve.length(), 1e-13);
        close(corner.peak_curvature(leg) / curve.peak_curvature().curvature, 1.0, 1e-11);
        close(corner.deviation(leg), curve.point(0.5).distance(vertex), 1e-13);
        close(corner.leg_for_deviation(corner.deviation(leg)), leg, 1e-14);
        close(
            corner.leg_for_clearance(corner.least_clearance(0.3)) / corner.leg_for_curvature(0.3),
            1.0,
            1e-14,
        );
    }

    #[test]
    fn transitions_join_unequal_legs(angle in -3.1..3.1, before in 0.01..3.0, after in 0.01..3.0) {
        let curve = unit(angle).transition(before, after).unwrap();
        let legs = [before * DVec2::X, after * DVec2::from_angle(angle)];
        joins_legs(&[curve], DVec2::X, legs, true);
        let equal = unit(angle).round(CornerShape::Quintic, CornerSize::Leg(before)).unwrap();
        close(
            gap(&unit(angle).transition(before, before).unwrap(), &equal.curves()[0]),
            0.0,
            1e-13,
        );
    }

    #[test]
    fn formal_solutions_meet_the_legs(phi in -1.5..1.5) {
        // One rounding of the coefficients turns the ends at 7e-16 times the ratio, which has poles.
        let is_clear = |shape| matches!(shape, CornerShape::Septic { ratio } if ratio.abs() < 1e3);
        prop_assume!(is_clear(CornerShape::on_ellipse(phi)) && is_clear(CornerShape::on_hyperbola(phi)));
        let (corner, size) = (unit(FRAC_PI_2), CornerSize::Leg(1.0));
        for rounded in [
            corner.round(CornerShape::on_ellipse(phi), size),
            corner.round_looped(CornerShape::on_hyperbola(phi), size),
            corner.round_looped(CornerShape::Quintic, size),
            corner.round_looped(CornerShape::Spliced { lambda: 0.99, mu: 0.91 + 0.1 * phi }, size),
        ] {
            joins_legs(rounded.unwrap().curves(), DVec2::X, [DVec2::X, DVec2::Y], true);
        }
        let [a, b] = [phi, phi + PI].map(|phi| right_angle(CornerShape::on_ellipse(phi)).unwrap());
        close(gap(&a.curves()[0], &b.curves()[0]), 0.0, 1e-11);
    }
}

#[test]
fn right_angles_match_an_independent_calculation() {
    let septic = right_angle(CornerShape::SEPTIC).unwrap();
    close(septic.curves()[0].preimage()[0].re, 1.27028658, 1e-8);
    close(septic.curves()[0].preimage()[1].re, 1.41180488, 1e-8);
    close(septic.length(), 1.65756294, 1e-8);
    close(right_angle(CornerShape::SepticG3).unwrap().peak_curvature(), 14.2518, 1e-4);
    close(right_angle(CornerShape::on_ellipse(0.6 * PI)).unwrap().peak_curvature(), 9.35, 0.01);

    let spliced = right_angle(CornerShape::Spliced { lambda: 0.99, mu: 0.91 }).unwrap();
    close(spliced.curves()[0].preimage()[1].re, 0.88675243, 1e-8);
    close(spliced.curves()[0].end().x, 0.79814413, 1e-8);
    let smooth = right_angle(CornerShape::SplicedG3 { ratio: 1.0 / 0.90912791 }).unwrap();
    close(smooth.curves()[0].speed(0.0), 1.0, 1e-7);
    close(smooth.peak_curvature(), 1.78883633, 1e-7);
}

#[test]
fn g3_shapes_have_a_level_curvature() {
    for angle in [0.01, -1.0, 2.0, 3.0] {
        let rate = |shape: CornerShape, t: f64| {
            let rounded = unit(angle).round(shape, CornerSize::Leg(1.0)).unwrap();
            Curvature::new(&rounded.curves()[0]).parametric_rate(t) / rounded.peak_curvature()
        };
        close(rate(CornerShape::SepticG3, 0.0), 0.0, 1e-13);
        close(rate(CornerShape::SepticG3, 1.0), 0.0, 1e-13);
        close(rate(CornerShape::SPLICED_G3, 1.0), 0.0, 1e-11);
        assert!(rate(CornerShape::SEPTIC, 0.0).abs() > 1e-3);
    }
}

#[test]
fn the_transition_matches_su_and_stays_accurate_for_very_unequal_legs() {
    let corner = Corner::from_turn(DVec2::ZERO, DVec2::Y, -FRAC_PI_2).unwrap();
    let adept = corner.transition(25.0, 152.5).unwrap();
    close(adept.speed(0.0).sqrt(), 8.473850919, 1e-9);
    close(adept.length(), 166.861229881, 1e-9);
    let lopsided = corner.transition(1e-6, 250.0).unwrap();
    close(lopsided.end().y, 0.0, 1e-12);
    close(lopsided.speed(0.0) / (90e-12 / 250.0), 1.0, 1e-6);
}

#[test]
fn no_turn_is_a_segment_and_a_slight_one_keeps_its_digits() {
    let straight = Corner::new([0.0, 0.0], [0.3, 0.4], [0.9, 1.2]).unwrap();
    for shape in SHAPES {
        for size in [CornerSize::Leg(0.5), CornerSize::Curvature(2.0), CornerSize::Deviation(0.5)] {
            for corner in [straight, unit(0.0)] {
                let rounded = corner.round(shape, size).unwrap();
                close(rounded.length(), 1.0, 1e-15);
                close(rounded.peak_curvature(), 0.0, 1e-13);
            }
        }
        let [slight, slighter] =
            [1e-6, 1e-13].map(|angle| unit(angle).round(shape, CornerSize::Leg(1.0)).unwrap());
        close(slighter.deviation() / slight.deviation(), 1e-7, 1e-17);
        close(slighter.peak_curvature() / slight.peak_curvature(), 1e-7, 1e-17);
        close(slighter.distance_from_arc() / slight.distance_from_arc().max(1e-12), 0.0, 2e-7);
    }
}

#[test]
fn bad_input_is_named() {
    let back = Corner::new([0.0, 0.0], [0.3, 0.7], [0.15, 0.35]).unwrap_err();
    assert!(back.to_string().contains("less than 180°"));
    assert!(matches!(Corner::from_turn(DVec2::X, DVec2::X, -PI), Err(Error::Reversal { .. })));
    assert!(matches!(
        QuinticCorner::from_directions(DVec3::X, DVec3::Z, -DVec3::Z),
        Err(Error::Reversal { .. })
    ));
    let short = Corner::new([0.0, 0.0], [1.0, 0.0], [1.0, 2.0]).unwrap();
    for size in [CornerSize::Leg(1.5), CornerSize::Curvature(1.0)] {
        let error = short.round(CornerShape::Quintic, size).unwrap_err();
        assert!(matches!(
            error,
            Error::Argument(InvalidArgument {
                requirement: Requirement::Range { high: std::ops::Bound::Included(1.0), .. },
                ..
            })
        ));
    }
    assert_eq!(short.round(CornerShape::Quintic, CornerSize::Deviation(9.0)).unwrap().leg(), 1.0);
    for [lambda, mu] in [[2.5, 1.5], [9.0, 1.0]] {
        let result = right_angle(CornerShape::Spliced { lambda, mu });
        assert!(matches!(result, Err(Error::InfeasibleShape { .. })));
    }
}
