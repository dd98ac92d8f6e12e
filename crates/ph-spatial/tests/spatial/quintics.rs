use std::f64::consts::{PI, TAU};

use super::*;

const RULES: [QuinticRule; 4] = [
    QuinticRule::CubicCubic,
    QuinticRule::NearestCubic,
    QuinticRule::HelicalCubic,
    QuinticRule::Helical,
];

fn distance_from_cubic(curve: &SpatialCurve) -> f64 {
    let [a, b, c] = curve.preimage().try_into().unwrap();
    let miss: Quaternion = b - (a + c) * 0.5;
    miss.dot(miss)
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn every_pair_of_angles_interpolates(data in hermite(), axis in vector(), alpha in angle(), beta in angle()) {
        for axis in [PhaseAxis::Data, PhaseAxis::Fixed(axis), PhaseAxis::Fixed(-data.start_derivative())] {
            let family = data.quintic_family(axis).unwrap();
            let curve = family.curve(alpha, beta).unwrap();
            prop_assert!(curve_miss(&data, &curve) < 1e-13);
            let (bezier, length) = (curve.to_bezier(), family.length(beta).unwrap());
            prop_assert!((simpson(|t| bezier.derivative(t).length()) - length).abs() < 1e-11);
            let (least, greatest) = data.quintic_lengths().into_inner();
            prop_assert!(least - 1e-13 <= length && length <= greatest + 1e-13);
            let [a, b] = [family.curve(alpha, beta + TAU), family.curve(alpha + PI, beta)].map(Result::unwrap);
            prop_assert!(gap(a.control_points(), b.control_points()) < 1e-11);
        }
    }

    #[test]
    fn roots_about_any_axis_follow_the_formula(axis in vector(), d in vector(), phi in angle()) {
        let u = axis.normalize();
        let bisector = Quaternion::from_parts(0.0, (d.normalize() + u).normalize() * d.length().sqrt());
        let miss = root_about(axis, d, phi).unwrap() - bisector * Quaternion::from_parts(phi.cos(), u * phi.sin());
        prop_assert!(miss.dot(miss) < 1e-24);
        for d in [-axis, d * 1e-12 - axis, DVec3::ZERO] {
            prop_assert!(root_about(axis, d, phi).unwrap().transform(u).distance(d) < 1e-13);
        }
    }

    #[test]
    fn the_gradient_agrees_with_differences(data in hermite(), alpha in angle(), beta in angle()) {
        let family = data.quintic_family(PhaseAxis::X).unwrap();
        let value = |alpha, beta| distance_from_cubic(&family.curve(alpha, beta).unwrap());
        let (found, h) = (family.cubic_distance(alpha, beta).unwrap(), 1e-6);
        prop_assert!((found.value - value(alpha, beta)).abs() < 1e-12);
        prop_assert!((found.by_alpha - (value(alpha + h, beta) - value(alpha - h, beta)) / (2.0 * h)).abs() < 1e-6);
        prop_assert!((found.by_beta - (value(alpha, beta + h) - value(alpha, beta - h)) / (2.0 * h)).abs() < 1e-6);
    }

    #[test]
    fn the_rules_interpolate_and_commute_with_similarities(data in hermite(), turn in rotation(), planar in any::<bool>()) {
        let data = if planar { mapped(&data, flat) } else { data };
        let map = |v: DVec3| turn * v * 1e-40;
        for rule in RULES {
            let (curve, moved) = (data.quintic_by(rule).unwrap(), mapped(&data, map).quintic_by(rule).unwrap());
            prop_assert!(curve_miss(&data, &curve) < 1e-13);
            prop_assert!(gap(curve.control_points().into_iter().map(map), moved.control_points()) < 1e-49, "{rule:?}");
            let stays = !planar || rule == QuinticRule::NearestCubic;
            prop_assert!(stays || curve.control_points().iter().all(|point| point.z == 0.0));
        }
    }

    #[test]
    fn the_nearest_cubic_beats_a_grid_and_the_other_rules(data in hermite()) {
        let least = distance_from_cubic(&data.quintic_by(QuinticRule::NearestCubic).unwrap()) - 1e-12;
        prop_assert!(RULES.iter().all(|&rule| distance_from_cubic(&data.quintic_by(rule).unwrap()) >= least));
        let family = data.quintic_family(PhaseAxis::X).unwrap();
        for index in 0..900 {
            let [alpha, beta] = [index / 30, index % 30].map(|k| f64::from(k) * TAU / 30.0);
            prop_assert!(family.cubic_distance(alpha, beta).unwrap().value >= least);
        }
    }

    #[test]
    fn the_four_helices_keep_their_slope_and_have_extreme_lengths(data in hermite()) {
        let (helices, lengths) = (data.helical_quintics().unwrap(), data.quintic_lengths());
        let count = |length: f64| helices.iter().filter(|h| (h.length() - length).abs() < 1e-13).count();
        prop_assert_eq!([count(*lengths.start()), count(*lengths.end())], [2, 2]);
        prop_assert!(helices.is_sorted_by_key(SpatialCurve::bending_energy));
        for curve in &helices {
            prop_assert!(curve_miss(&data, curve) < 1e-13);
            let helix = Shape::new(curve).helix(1e-9).unwrap();
            prop_assert_eq!(Shape::new(curve).helix_kind(1e-9), Some(HelixKind::General));
            for t in [0.0, 0.2, 0.7, 1.0] {
                prop_assert!((curve.tangent(t).dot(helix.axis) - helix.pitch_angle.cos()).abs() < 1e-9);
            }
        }
        prop_assert!((data.quintic_by(QuinticRule::HelicalCubic).unwrap().length() - *lengths.end()).abs() < 1e-13);
    }

    #[test]
    fn any_length_in_the_range_is_met(data in hermite(), share in 0.0..1.0_f64, planar in any::<bool>()) {
        let data = if planar { mapped(&data, flat) } else { data };
        let (least, greatest) = data.quintic_lengths().into_inner();
        for length in [least, least + share * (greatest - least), greatest] {
            let curves = data.quintics_with_length(length).unwrap();
            prop_assert!(distance_from_cubic(&curves[0]) <= distance_from_cubic(&curves[1]) + 1e-8);
            for curve in curves {
                prop_assert!((curve.length() - length).abs() < 1e-12 && curve_miss(&data, &curve) < 1e-13);
            }
        }
        for length in [least - 1e-9, greatest + 1e-9] {
            prop_assert_eq!(data.quintics_with_length(length), Err(Error::InfeasibleLength { length, least, greatest }));
        }
    }

    #[test]
    fn the_data_of_a_cubic_give_it_back(cubic in curve(2..3), nudge in rotation()) {
        let data = data_of(&cubic);
        prop_assert!(gap(data.cubic(1e-12).unwrap().control_points(), cubic.control_points()) < 1e-12);
        let residuals = data.cubic_residuals().unwrap();
        prop_assert!(residuals.off_plane.abs() < 1e-13 && residuals.off_ellipse.abs() < 1e-10);
        for rule in &RULES[..3] {
            let quintic = data.quintic_by(*rule).unwrap();
            prop_assert!(gap(quintic.control_points(), cubic.elevated(5).unwrap().control_points()) < 1e-9, "{rule:?}");
        }
        let end = data.end() + nudge * DVec3::X * 1e-3;
        let other = SpatialHermite::new(data.start(), data.start_derivative(), end, data.end_derivative()).unwrap();
        let refused = matches!(other.cubic(1e-8), Err(Error::NotPh { defect, .. }) if defect < 0.1);
        prop_assert!(refused);
    }
}

#[test]
fn cubics_with_parallel_tangents_are_found() {
    let first = Quaternion::from_wxyz(0.3, -1.0, 0.2, 0.6);
    for factor in [[0.5, 0.7, 0.0, 0.0], [-2.0, 0.0, 0.0, 0.0], [0.0, 0.0, 0.4, 0.9]] {
        let last = first * Quaternion::from_wxyz(factor[0], factor[1], factor[2], factor[3]);
        let cubic = SpatialCurve::new(DVec3::ZERO, [first, last]).unwrap();
        assert!(
            gap(data_of(&cubic).cubic(1e-12).unwrap().control_points(), cubic.control_points())
                < 1e-12
        );
    }
}

#[test]
fn equal_tangents_give_a_fair_planar_curve() {
    let data =
        SpatialHermite::new([0.0; 3], [1.0, 0.0, 0.0], [1.0, 1.0, 0.3], [2.0, 0.0, 0.0]).unwrap();
    let [default, nearest, helical, _] = RULES.map(|rule| data.quintic_by(rule).unwrap());
    assert!(default.bending_energy() < nearest.bending_energy());
    assert!(Shape::new(&default).plane_normal(1e-14).is_some());
    assert!((nearest.bending_energy() - 6.14).abs() < 0.005);
    assert!((helical.bending_energy() - 374.0).abs() < 1.0);
    assert_eq!(data.cubic_residuals(), None);
}

#[test]
fn fixed_angles_follow_the_convention_of_the_paper() {
    let data =
        SpatialHermite::new([0.0; 3], [0.4, -1.5, -1.2], [1.0; 3], [-1.2, -0.6, -1.2]).unwrap();
    let curve = data.quintic_family(PhaseAxis::X).unwrap().curve(0.0, 0.0).unwrap();
    assert!(
        (curve.length() - 2.318086).abs() < 1e-6
            && (curve.bending_energy() - 50.454274).abs() < 1e-6
    );
    let surveyed = data.quintic_family(PhaseAxis::X).unwrap().survey(Measure::Length, 126).unwrap();
    assert!((*surveyed.end() - *data.quintic_lengths().end()).abs() < 1e-3);
}

#[test]
fn the_rules_have_order_four() {
    for rule in &RULES[..3] {
        let order = order(0.1, |data| {
            let curve = data.first_order().quintic_by(*rule).unwrap();
            move |t| curve.point(t)
        });
        assert!((order - 4.0).abs() < 0.1, "{rule:?} has order {order}");
    }
}
