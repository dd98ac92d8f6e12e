use super::*;

fn options(joint: f64, start: f64, end: f64) -> BiarcOptions {
    BiarcOptions::new().joint(joint).angles(start, end)
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn every_biarc_interpolates_and_is_c1(data in hermite(), joint in 0.01..0.99_f64, alpha in angle(), beta in angle()) {
        let biarc = data.biarc_with(options(joint, alpha, beta)).unwrap();
        prop_assert!(miss(&data, |t| biarc.point(t), |t| biarc.derivative(t)) < 1e-13);
        let [b, c] = biarc.arcs().clone().map(|arc| arc.control_points());
        prop_assert!(gap([b[3], (b[3] - b[2]) / joint], [c[0], (c[1] - c[0]) / (1.0 - joint)]) < 1e-12);
        prop_assert!(biarc.point_at(biarc.arcs()[0].length() + 1e-13).distance(biarc.point(joint)) < 1e-12);

        let shifted = data.biarc_with(options(joint, alpha + 1.0, beta + 1.0)).unwrap();
        prop_assert!((shifted.length() - biarc.length()).abs() < 1e-13);
        let reversed = data.reversed().biarc_with(options(1.0 - joint, -beta, -alpha)).unwrap();
        prop_assert!(gap(biarc_points(&reversed).into_iter().rev(), biarc_points(&biarc)) < 1e-11);
        let mirrored = mapped(&data, |v| -v).biarc_with(options(joint, -alpha, -beta)).unwrap();
        prop_assert!(gap(biarc_points(&mirrored).into_iter().map(|v| -v), biarc_points(&biarc)) < 1e-11);
    }

    #[test]
    fn the_closed_form_of_the_energy_agrees_with_quadrature(cubic in curve(2..3), power in -3..=3) {
        let [first, last] = cubic.preimage().try_into().unwrap();
        let uneven = SpatialCurve::new(DVec3::ZERO, [first, last * 10_f64.powi(power)]).unwrap();
        prop_assert!((Shape::new(&uneven).bending_energy() / uneven.bending_energy() - 1.0).abs() < 1e-9);

        let bezier = cubic.to_bezier();
        let density = |t| {
            let [curvature, _, speed] = textbook([1, 2, 3].map(|order| bezier.nth_derivative(order, t)));
            curvature * curvature * speed
        };
        prop_assert!((Shape::new(&cubic).bending_energy() / simpson(density) - 1.0).abs() < 1e-8);
    }

    #[test]
    fn planar_data_have_four_planar_biarcs(data in hermite(), turn in rotation(), joint in 0.1..0.9_f64) {
        let biarcs = mapped(&data, |v| turn * flat(v)).planar_biarcs(joint).unwrap().map(|b| biarc_points(&b));
        prop_assert!(biarcs.concat().iter().all(|point| point.dot(turn * DVec3::Z).abs() < 1e-11));
        prop_assert!((0..4).all(|i| (0..i).all(|j| gap(biarcs[i].clone(), biarcs[j].clone()) > 1e-6)));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: seeded().cases / 16, ..seeded() })]

    #[test]
    fn a_search_beats_any_choice_that_it_covers(data in hermite(), others in prop::collection::vec((0.05..0.95, angle(), angle()), 200)) {
        for measure in [Measure::Length, Measure::BendingEnergy] {
            let search = Search::new(measure).range(0.05..=0.95);
            let [fixed, free] = [search, search.free_angles()].map(|s| data.best_biarcs(s, BiarcOptions::default()).unwrap());
            let value = |options| data.biarc_with(options).unwrap().measure(measure).unwrap();
            for &(joint, alpha, beta) in &others {
                prop_assert!(fixed[0].value <= value(options(joint, 0.0, 0.0)) + 1e-12);
                prop_assert!(free[0].value <= value(options(joint, alpha, beta)) + 1e-12);
            }
            for found in fixed.iter().chain(&free) {
                prop_assert_eq!(found.value, value(BiarcOptions::new().joint(found.parameter).angles(found.start_angle, found.end_angle)));
                prop_assert_eq!(found.on_boundary, (found.parameter - 0.5).abs() > 0.45 - 1e-7, "{}", found.parameter);
            }
        }
    }
}

#[test]
fn a_minimum_just_inside_the_range_is_found() {
    let data = SpatialHermite::new(
        [-0.07250775025728406, -0.9589927198106714, 0.646450146307274],
        [0.44579049932416526, 0.8821033937303321, 0.5494767098401055],
        [-0.45237712650223694, 0.29035175938315694, -0.1390460162415672],
        [0.4036311946319899, -0.009907692237781218, -0.8810419479990617],
    );
    let search = Search::new(Measure::Length).range(0.05..=0.95).free_angles();
    let best = &data.unwrap().best_biarcs(search, BiarcOptions::default()).unwrap()[0];
    // From SciPy's minimiser, on a separate implementation of the biarc.
    assert!((best.value - 1.69718056).abs() < 1e-7 && (best.parameter - 0.0746).abs() < 1e-3);
}

#[test]
fn only_the_default_angles_have_order_three() {
    let order_at = |options: BiarcOptions| {
        order(0.02, |data| {
            let biarc = data.first_order().biarc_with(options).unwrap();
            move |t| biarc.point(t)
        })
    };
    assert!((order_at(BiarcOptions::default()) - 3.0).abs() < 0.02);
    assert!((order_at(options(0.3, 0.0, 0.0)) - 3.0).abs() < 0.02);
    assert!((order_at(options(0.5, 1.5, 0.0)) - 1.0).abs() < 0.02);
}

#[test]
fn the_leading_error_term_holds_on_a_helix() {
    // At unit speed, with curvature 0.6 and torsion 0.8.
    let point = |s: f64| DVec3::new(0.6 * s.cos(), 0.6 * s.sin(), 0.8 * s);
    let tangent = |s: f64| DVec3::new(-0.6 * s.sin(), 0.6 * s.cos(), 0.8);
    let h = 0.005;
    let data = SpatialHermite::new(point(0.0), h * tangent(0.0), point(h), h * tangent(h)).unwrap();
    for joint in [0.1, 0.2, 0.4, 0.5, 0.85] {
        let biarc = data.biarc_with(options(joint, 0.0, 0.0)).unwrap();
        let error = parametric_distance(|t| point(h * t), |t| biarc.point(t), 64).unwrap();
        let predicted = biarc_error_coefficient(joint, 0.6, 0.0, 0.8).unwrap() * h.powi(3);
        assert!((error / predicted - 1.0).abs() < 1e-3, "{joint}: {error} against {predicted}");
    }
}

#[test]
fn the_hausdorff_distance_looks_both_ways() {
    let arc = |t: f64| DVec3::new((2.0 * t - 1.0).cos(), (2.0 * t - 1.0).sin(), 0.0);
    let chord = |t: f64| arc(0.0).lerp(arc(1.0), t * t);
    assert!((hausdorff_distance(arc, chord, 7).unwrap() - (1.0 - 1_f64.cos())).abs() < 1e-12);
    let part = |t: f64| arc(0.5 * t);
    for distance in [hausdorff_distance(arc, part, 9), hausdorff_distance(part, arc, 9)] {
        assert!((distance.unwrap() - 2.0 * 0.5_f64.sin()).abs() < 1e-12);
    }
}
