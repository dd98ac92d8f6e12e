use std::f64::consts::{FRAC_PI_3, FRAC_PI_4, FRAC_PI_6, PI, TAU};

use ph_planar::{Curvature, Error, PlanarHermite, Similarity, is_ph_cubic};

use super::*;

fn canonical(start: f64, end: f64) -> PlanarHermite {
    PlanarHermite::new(DVec2::ZERO, DVec2::from_angle(start), DVec2::X, DVec2::from_angle(end))
        .unwrap()
}

fn index(curve: &PlanarCurve) -> f64 {
    Curvature::new(curve).absolute_rotation_index()
}

#[track_caller]
fn meets(curve: &PlanarCurve, start: f64, end: f64, length: f64) {
    near(curve.end(), DVec2::X, 1e-14 * length);
    near(curve.tangent(0.0), DVec2::from_angle(start), 2e-15);
    near(curve.tangent(1.0), DVec2::from_angle(end), 2e-15);
    close(measured_length(curve), length, 1e-13 * length);
    close(curve.speed(0.0) / curve.speed(1.0), 1.0, 1e-14);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn four_quintics_interpolate_in_order_of_index(
        [a, da, b, db] in [point(), point(), point(), point()],
    ) {
        let ends = PlanarHermite::new(a, da, b, db).unwrap();
        let all = ends.quintics().unwrap();
        for (k, curve) in all.iter().enumerate() {
            near(curve.end(), b, 1e-13);
            near(curve.derivative(0.0), da, 1e-14);
            near(curve.derivative(1.0), db, 1e-14);
            assert!(
                all[..k].iter().all(|e| gap(e, curve) > 1e-6 && index(e) <= index(curve) + 1e-9)
            );
        }
        assert_eq!(ends.quintic().unwrap(), all[0]);
        let cubic = ends.ordinary_cubic().unwrap();
        near(cubic.point(1.0), b, 1e-14);
        near(cubic.derivative(0.0), da, 1e-13);
        near(cubic.derivative(1.0), db, 1e-13);
    }

    #[test]
    fn constructions_commute_with_similarity_mirror_and_reversal(
        [a, da, b, db] in [point(), point(), point(), point()],
        angle in -PI..PI,
        scale in 0.1..10.0,
        stretch in 1.01..3.0,
    ) {
        let map = Similarity::new(scale, angle, [2.0, -1.0]).unwrap();
        let flip = |v: DVec2| DVec2::new(v.x, -v.y);
        let builders: [&dyn Fn([DVec2; 4]) -> PlanarCurve; 2] = [
            &|[a, da, b, db]| PlanarHermite::new(a, da, b, db).unwrap().quintic().unwrap(),
            &|[a, da, b, db]| {
                PlanarHermite::new(a, da, b, db)
                    .unwrap()
                    .quintic_with_length(stretch * a.distance(b))
                    .unwrap()
            },
        ];
        for build in builders {
            let curve = build([a, da, b, db]);
            let moved = [
                map.transform_point(a),
                map.transform_vector(da),
                map.transform_point(b),
                map.transform_vector(db),
            ];
            close(gap(&build(moved), &curve.transformed(map).unwrap()), 0.0, 1e-10);
            close(gap(&build([a, da, b, db].map(flip)), &curve.mirrored()), 0.0, 1e-11);
            close(gap(&build([b, -db, a, -da]), &curve.reversed()), 0.0, 1e-11);
        }
    }

    #[test]
    fn all_quintics_have_the_length(start in -PI..PI, end in -PI..PI, length in 1.001..5.0) {
        // General, parallel, nearly parallel and symmetric tangents, and cos δθ = 1/3.
        for end in [end, start, start + 1e-9, -start, start + 2.0 * (1.0_f64 / 3.0).acos()] {
            let ends = canonical(start, end);
            let all = ends.quintics_with_length(length).unwrap();
            all.iter().for_each(|curve| meets(curve, start, end, length));
            assert!(
                index(&all[0]) <= index(&all[1]) + 1e-9 && index(&all[2]) <= index(&all[3]) + 1e-9
            );
            assert_eq!(ends.quintic_with_length(length).unwrap(), all[0]);
        }
    }

    #[test]
    fn closed_loops_have_the_length(start in -PI..PI, end in -PI..PI, length in 0.1..5.0) {
        let [leave, arrive] = [start, end].map(DVec2::from_angle);
        let all = PlanarHermite::new(DVec2::ONE, leave, DVec2::ONE, arrive)
            .unwrap()
            .quintics_with_length(length)
            .unwrap();
        for curve in &all {
            near(curve.end(), DVec2::ONE, 1e-13);
            near(curve.tangent(0.0), leave, 1e-14);
            near(curve.tangent(1.0), arrive, 1e-14);
            close(measured_length(curve), length, 1e-12);
            assert!(index(&all[0]) <= index(curve) + 1e-9);
        }
    }

    #[test]
    fn every_cubic_is_found_from_its_ends(cubic in curve(2..3)) {
        let ends = PlanarHermite::new(cubic.start(), cubic.tangent(0.0), cubic.end(), cubic.tangent(1.0))
            .unwrap();
        let found = ends.cubics().unwrap();
        assert!(found.iter().any(|other| gap(other, &cubic) < 1e-8));
        assert!(found.is_sorted_by(|a, b| index(a) <= index(b) + 1e-9));
        for other in found {
            near(other.end(), cubic.end(), 1e-12 * other.length());
            near(other.tangent(1.0), cubic.tangent(1.0), 1e-14);
            let mut points: [DVec2; 4] = other.control_points().try_into().unwrap();
            assert!(is_ph_cubic(points, 1e-12));
            points[3] += points[3] - points[2] + points[1] - points[0];
            assert!(!is_ph_cubic(points, 1e-12));
        }
    }
}

#[test]
fn straight_data_gives_an_even_segment_in_every_direction() {
    for along in grid(24).map(|share| DVec2::from_angle(TAU * share)).chain([-DVec2::X]) {
        let ends = PlanarHermite::new(DVec2::ZERO, 3.0 * along, 3.0 * along, 3.0 * along).unwrap();
        let cubic = ends.cubics().unwrap().remove(0);
        for curve in [ends.quintic().unwrap(), ends.quintic_with_length(3.0).unwrap(), cubic] {
            grid(4).for_each(|t| near(curve.point(t), 3.0 * t * along, 1e-14));
        }
    }
}

#[test]
fn slight_bends_keep_their_digits() {
    // In the limit of small angles, each construction has the height of a parabola.
    for angle in [1e-6, 1e-12, 1e-14] {
        let ends = canonical(angle, -angle);
        for curve in [ends.quintic().unwrap(), ends.cubics().unwrap().remove(0)] {
            close(curve.point(0.5).y / angle, 0.25, 1e-10);
        }
    }
    for excess in [1e-4, 1e-9, 1e-14_f64] {
        let angle = 2.0 * excess.sqrt();
        let curve = canonical(angle, -0.5 * angle).quintic_with_length(1.0 + excess).unwrap();
        meets(&curve, angle, -0.5 * angle, 1.0 + excess);
    }
}

#[test]
fn a_tangent_against_the_chord_picks_one_side_in_every_direction() {
    let build = |along: DVec2| {
        let ends = PlanarHermite::new(DVec2::ZERO, -0.7 * along, along, along.perp()).unwrap();
        ends.quintic_with_length(2.0).unwrap().point(0.5)
    };
    for along in grid(50).map(|share| DVec2::from_angle(TAU * share)) {
        near(build(along), along.rotate(build(DVec2::X)), 1e-13);
    }
}

#[test]
fn solutions_are_continuous_through_the_special_cases() {
    for [start, end] in [[0.7, 0.7], [0.7, -0.7], [-1.0, 2.0 * (1.0_f64 / 3.0).acos() - 1.0]] {
        let build = |step: f64| canonical(start, end + step).quintic_with_length(1.3).unwrap();
        close(gap(&build(-1e-9), &build(0.0)).max(gap(&build(1e-9), &build(0.0))), 0.0, 1e-8);
    }
    let arch = canonical(1.0, -1.0).quintic_with_length(1.35).unwrap();
    near(arch.point(0.2), DVec2::new(1.0 - arch.point(0.8).x, arch.point(0.8).y), 1e-14);
    for angle in [0.0, PI] {
        let all = canonical(angle, angle).quintics_with_length(1.2).unwrap();
        all.iter().for_each(|curve| meets(curve, angle, angle, 1.2));
        close(gap(&all[0], &all[1].mirrored()), 0.0, 1e-14);
    }
    // The double root of Farouki 2016, Lemma 3.
    meets(&canonical(0.0, 0.0).quintic_with_length(1.0 + 1e-12).unwrap(), 0.0, 0.0, 1.0 + 1e-12);
}

#[test]
fn indices_match_an_independent_calculation() {
    for (ends, expected) in [
        (canonical(FRAC_PI_3, -3.0 * FRAC_PI_4), [3.403392, 9.162979]),
        (canonical(FRAC_PI_4, FRAC_PI_4), [5.261204, 10.241656]),
    ] {
        let all = ends.quintics_with_length(1.5).unwrap();
        (0..2).for_each(|k| close(index(&all[k]), expected[k], 1e-6));
    }
}

#[test]
fn residuals_show_a_miss() {
    let curve = PlanarCurve::line([0.0, 0.0], [3.0, 4.0]).unwrap();
    let residuals = canonical(0.0, 0.0).length_residuals(&curve, 4.0).unwrap();
    (0..3).for_each(|k| close(residuals[k], [45.0, 60.0, -15.0][k], 1e-13));
}

#[test]
fn least_curvature_matches_an_independent_search() {
    let best = canonical(FRAC_PI_6, FRAC_PI_4).least_curvature_by_speed(1.0..=4.0).unwrap();
    close(best.peak.curvature, 3.121026, 1e-6);
    close(best.curve.speed(0.0), 1.41326, 1e-5);
    let free = canonical(FRAC_PI_6, FRAC_PI_4).least_curvature_by_both_speeds(0.5..=4.0).unwrap();
    assert!(free.peak.curvature < best.peak.curvature - 0.01);
    assert!(
        canonical(FRAC_PI_6, FRAC_PI_4).least_curvature_by_speed(2.0..=4.0).unwrap().on_boundary
    );

    let capped = canonical(FRAC_PI_3, -3.0 * FRAC_PI_4).least_curvature_by_length(1.6).unwrap();
    assert!(capped.on_boundary);
    close(capped.peak.curvature, 4.337433, 1e-6);
    // A circular arc is hard to beat, however generous the limit on the length.
    for angle in [1.0, 1e-3] {
        let arc = canonical(angle, -angle).least_curvature_by_length(100.0).unwrap();
        assert!(!arc.on_boundary || angle == 1.0);
        assert!(arc.peak.curvature < 2.02 * f64::sin(angle));
    }
}

#[test]
fn bad_input_is_named() {
    let zero = PlanarHermite::new([0.0, 0.0], [1.0, 0.0], [1.0, 0.0], [0.0, 0.0]).unwrap_err();
    assert!(zero.to_string().contains("end derivative must not be zero"));
    for (angle, length) in [(0.0, 0.9), (0.0, -1.0), (0.5, 1.0), (PI, 1.0)] {
        let error = canonical(angle, angle).quintic_with_length(length).unwrap_err();
        assert_eq!(error, Error::LengthTooShort { length, chord: 1.0 });
    }
    assert!(canonical(0.5, 0.5).cubics().unwrap().is_empty());
}
