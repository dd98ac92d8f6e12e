use super::*;

fn c2_data() -> impl Strategy<Value = SpatialHermiteC2> {
    (hermite(), vector(), vector())
        .prop_map(|(data, a, b)| data.with_second_derivatives(a, b).unwrap())
}

fn mapped_c2(data: &SpatialHermiteC2, f: impl Fn(DVec3) -> DVec3 + Copy) -> SpatialHermiteC2 {
    let accelerations = [data.start_second_derivative(), data.end_second_derivative()].map(f);
    mapped(&data.first_order(), f)
        .with_second_derivatives(accelerations[0], accelerations[1])
        .unwrap()
}

fn points(data: &SpatialHermiteC2, [a, b, c, d]: [f64; 4]) -> Vec<DVec3> {
    data.nonic_with(NonicOptions::new().angles(a, d).twists(b, c)).unwrap().control_points()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn every_choice_meets_all_six_vectors(data in c2_data(), free in prop::array::uniform4(angle())) {
        let bezier = Bezier::new(points(&data, free)).unwrap();
        prop_assert!(miss(&data.first_order(), |t| bezier.point(t), |t| bezier.derivative(t)) < 1e-10);
        let accelerations = [0.0, 1.0].map(|t| bezier.nth_derivative(2, t));
        prop_assert!(gap(accelerations, [data.start_second_derivative(), data.end_second_derivative()]) < 1e-9);
    }

    #[test]
    fn the_family_has_the_symmetries_of_the_data(data in c2_data(), [a, b, c, d] in prop::array::uniform4(angle()), turn in rotation()) {
        let original = points(&data, [a, b, c, d]);
        let similar = points(&mapped_c2(&data, |v| turn * v * 3.0), [a, 3.0 * b, 3.0 * c, d]);
        prop_assert!(gap(original.iter().map(|&v| turn * v * 3.0), similar) < 1e-8);
        let mirrored = points(&mapped_c2(&data, |v| -v), [-a, -b, -c, -d]);
        prop_assert!(gap(original.iter().map(|&v| -v), mirrored) < 1e-8);
        prop_assert!(gap(original.into_iter().rev(), points(&data.reversed(), [-d, -c, -b, -a])) < 1e-8);
    }

    #[test]
    fn planar_data_have_four_planar_curves_and_two_ends_of_degree_seven(data in c2_data(), turn in rotation()) {
        let data = mapped_c2(&data, |v| turn * flat(v));
        for curve in data.planar_nonics().unwrap() {
            prop_assert!(curve.control_points().iter().all(|point| point.dot(turn * DVec3::Z).abs() < 1e-10));
            prop_assert!(Shape::new(&curve).lowered(1e-9).is_none());
        }
        for end in data.degree_seven_ends().unwrap() {
            let given = data.first_order();
            let moved = SpatialHermite::new(given.start(), given.start_derivative(), end, given.end_derivative()).unwrap();
            let curves = moved.with_second_derivatives(data.start_second_derivative(), data.end_second_derivative()).unwrap().planar_nonics().unwrap();
            let lowered: Vec<_> = curves.iter().filter_map(|curve| Shape::new(curve).lowered(1e-9)).collect();
            prop_assert_eq!(lowered.len(), 1);
            prop_assert!(lowered[0].degree() == 7 && curve_miss(&moved, &lowered[0]) < 1e-9);
        }
    }
}

#[test]
fn only_the_preferred_interpolant_has_order_six() {
    let order_at = |options: NonicOptions| {
        order(0.16, |data| {
            let curve = data.nonic_with(options).unwrap();
            move |t| curve.point(t)
        })
    };
    assert!((order_at(NonicOptions::default()) - 6.0).abs() < 0.05);
    assert!(order_at(NonicOptions::new().angles(0.5, 0.0)) < 2.0);
}

#[test]
fn lengths_agree_with_an_independent_program() {
    let length = |end: [f64; 3], v: [[f64; 3]; 2], a: [[f64; 3]; 2]| {
        let data = SpatialHermite::new([0.0; 3], v[0], end, v[1]).unwrap();
        data.with_second_derivatives(a[0], a[1]).unwrap().nonic().unwrap().length()
    };
    // Šír and Jüttler 2007, example 3.5.
    let example = length(
        [89.0 / 126.0, -68.0 / 63.0, 5.0 / 126.0],
        [[10.0 / 9.0, 0.0, 0.0], [-20.0 / 9.0, -40.0 / 9.0, 40.0 / 9.0]],
        [[25.0 / 6.0, -10.0 / 3.0, 0.0], [-65.0 / 3.0, -10.0, 170.0 / 3.0]],
    );
    assert!((example - 1.784755060706).abs() < 1e-12);
    let slow =
        length([1.0, 0.0, 0.0], [[1e-4, 0.0, 0.0], [1.0, 0.0, 0.0]], [[0.0, 1.0, 0.0], [0.0; 3]]);
    assert!((slow - 8.49).abs() < 0.005);
}
