//! What every default interpolant promises.

use super::*;

/// The control points of each default, after checking that it meets the data.
fn defaults(data: &SpatialHermite, [a, b]: [DVec3; 2]) -> [Vec<DVec3>; 4] {
    let (quintic, biarc, trig) =
        (data.quintic().unwrap(), data.biarc().unwrap(), data.trig(1.3).unwrap());
    let nonic = data.with_second_derivatives(a, b).unwrap().nonic().unwrap();
    let allowed = 1e-12 * (quintic.length() + nonic.length() + data.start().length());
    assert!(curve_miss(data, &quintic) < allowed && curve_miss(data, &nonic) < allowed);
    assert!(miss(data, |t| biarc.point(t), |t| biarc.derivative(t)) < allowed);
    assert!(miss(data, |t| trig.point(t), |t| trig.derivative(t)) < allowed);
    [
        quintic.control_points(),
        biarc_points(&biarc),
        nonic.control_points(),
        trig.control_points().to_vec(),
    ]
}

/// Planar data on a small grid, which is full of collinear, equal, opposite and symmetric cases.
fn lattice_vector() -> impl Strategy<Value = DVec3> {
    (-2..=2_i32, -1..=1_i32).prop_map(|(x, y)| DVec3::new(x.into(), f64::from(y), 0.0))
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn commute_with_similarities(data in hermite(), a in [vector(), vector()], turn in rotation(), power in -100..100) {
        let scale = 10_f64.powi(power);
        let map = |v: DVec3| turn * v * scale;
        for (before, after) in defaults(&data, a).into_iter().zip(defaults(&mapped(&data, map), a.map(map))) {
            prop_assert!(gap(before.into_iter().map(map), after) < 1e-10 * scale);
        }
    }

    #[test]
    fn commute_with_reflection_and_reversal(data in hermite(), [a, b] in [vector(), vector()]) {
        let mirror = |v: DVec3| v.with_y(-v.y);
        let mirrored = defaults(&mapped(&data, mirror), [a, b].map(mirror));
        let reversed = defaults(&data.reversed(), [b, a]);
        for ((points, mirrored), reversed) in defaults(&data, [a, b]).into_iter().zip(mirrored).zip(reversed) {
            prop_assert!(gap(points.iter().copied().map(mirror), mirrored) < 1e-10);
            prop_assert!(gap(points.into_iter().rev(), reversed) < 1e-10);
        }
    }

    #[test]
    fn keep_planar_data_planar(data in hermite(), a in [vector(), vector()], turn in rotation()) {
        let (data, a) = (mapped(&data, flat), a.map(flat));
        prop_assert!(defaults(&data, a).concat().iter().all(|point| point.z == 0.0));
        let tilted = defaults(&mapped(&data, |v| turn * v), a.map(|v| turn * v)).concat();
        prop_assert!(tilted.iter().all(|point| point.dot(turn * DVec3::Z).abs() < 1e-10));

        let nonic = data.with_second_derivatives(a[0], a[1]).unwrap().nonic().unwrap();
        for curve in [data.quintic().unwrap(), nonic] {
            let planar = Shape::new(&curve).to_planar(1e-14).unwrap();
            prop_assert!(gap(planar.to_spatial().control_points(), curve.control_points()) < 1e-12);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 16 * seeded().cases, ..seeded() })]

    #[test]
    fn treat_degenerate_data_alike_in_every_position(
        [chord, first, last, a] in prop::array::uniform4(lattice_vector()),
        accelerated in any::<bool>(),
        turn in rotation(),
    ) {
        let Ok(data) = SpatialHermite::new(DVec3::ZERO, first, chord, last) else { return Ok(()) };
        let a = [if accelerated { a } else { DVec3::ZERO }, DVec3::ZERO];
        let turned = defaults(&mapped(&data, |v| turn * v), a.map(|v| turn * v));
        // Data on one line have no plane to keep.
        let collinear = [chord, last].iter().all(|v| v.cross(first) == DVec3::ZERO);
        for (scheme, (before, after)) in defaults(&data, a).into_iter().zip(turned).enumerate() {
            prop_assert!(before.iter().all(|point| point.z == 0.0), "scheme {scheme}");
            // A root of zero has only half the digits.
            let moved = gap(before.into_iter().map(|v| turn * v), after);
            prop_assert!(collinear || moved < 1e-6, "scheme {scheme} moved by {moved}");
        }
    }
}

#[test]
fn a_steady_line_stays_a_steady_line() {
    for direction in DVec3::AXES.into_iter().flat_map(|axis| [axis, -axis]) {
        let data = SpatialHermite::new(DVec3::ZERO, direction, direction, direction).unwrap();
        let [quintic, _, nonic, _] = defaults(&data, [DVec3::ZERO; 2]);
        assert!(gap(quintic, (0..=5).map(|k| direction * f64::from(k) / 5.0)) < 1e-15);
        assert!(gap(nonic, (0..=9).map(|k| direction * f64::from(k) / 9.0)) < 1e-14);
    }
}

#[test]
fn bad_data_are_named() {
    let message = |end: DVec3, first: DVec3, last: DVec3| {
        SpatialHermite::new(DVec3::ZERO, first, end, last).unwrap_err().to_string()
    };
    assert!(message(DVec3::X, DVec3::ZERO, DVec3::X).contains("start derivative must not be zero"));
    assert!(message(DVec3::X, DVec3::X, DVec3::ZERO).contains("end derivative must not be zero"));
    assert!(message(DVec3::NAN, DVec3::X, DVec3::X).contains("end point must be finite, not NaN"));
    assert!(
        message(DVec3::X, DVec3::X, DVec3::INFINITY)
            .contains("end derivative must be finite, not inf")
    );
    let data = SpatialHermite::new(DVec3::ZERO, DVec3::X, DVec3::X, DVec3::X).unwrap();
    let error = data.with_second_derivatives(DVec3::NAN, DVec3::X).unwrap_err();
    assert!(error.to_string().contains("start second derivative"));
}
