use super::*;

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn every_sextic_meets_the_data(data in hermite(), [a, b, c] in prop::array::uniform3(angle()), turn in rotation()) {
        let options = SexticOptions::new().angle(a).twists(b, c);
        for options in [options, options.axis(PhaseAxis::X)] {
            let curve = PCurve::sextic_with(&data, options).unwrap();
            let bezier = curve.to_bezier();
            prop_assert!(curve.degree() == 6 && miss(&data, |t| bezier.point(t), |t| curve.derivative(t)) < 1e-12);
            prop_assert!((bezier.point(0.3).length() - curve.polar_distance_polynomial().evaluate(0.3)).abs() < 1e-12);
        }
        let [curve, turned] = [data, mapped(&data, |v| turn * v)].map(|d| PCurve::sextic_with(&d, options).unwrap());
        prop_assert!(gap(curve.control_points().into_iter().map(|v| turn * v), turned.control_points()) < 1e-9);
        let planar = PCurve::sextic(&mapped(&data, flat)).unwrap();
        prop_assert!(planar.control_points().iter().all(|point| point.z == 0.0));
    }

    #[test]
    fn every_quartic_meets_the_points(points in prop::array::uniform3(vector()), a in angle(), b in angle(), turn in rotation()) {
        let options = QuarticOptions::new().angles(a, b);
        let through = |[p, q, r]: [DVec3; 3], options| PCurve::quartic_with(p, q, r, options).unwrap();
        for options in [options, options.axis(PhaseAxis::X)] {
            let bezier = through(points, options).to_bezier();
            prop_assert!(gap([0.0, 0.5, 1.0].map(|t| bezier.point(t)), points) < 1e-13);
        }
        let [curve, turned] = [points, points.map(|v| turn * v)].map(|points| through(points, options));
        prop_assert!(gap(curve.control_points().into_iter().map(|v| turn * v), turned.control_points()) < 1e-10);

        let least = curve.least_polar_distance();
        let scanned = (0..=1000).map(|k| curve.point(f64::from(k) / 1000.0).length()).fold(f64::MAX, f64::min);
        prop_assert!(least.value <= scanned + 1e-14 && scanned - least.value < 1e-4);
        prop_assert!((curve.point(least.t).length() - least.value).abs() < 1e-14);
    }
}

#[test]
fn fixed_angles_follow_the_convention_of_the_thesis() {
    // The middle control points of examples 7.1 and 7.2, from an independent program.
    let eighth = std::f64::consts::FRAC_PI_8;
    let data =
        SpatialHermite::new([0.5, 0.25, 0.5], [1.0, 0.0, 1.0], [1.0; 3], [0.0, 1.0, 1.0]).unwrap();
    let options = SexticOptions::new().angle(eighth).axis(PhaseAxis::X);
    let middle = PCurve::sextic_with(&data, options).unwrap().control_points()[3];
    assert!(
        middle.distance(DVec3::new(0.90835488853768, 0.37939175993045, 0.65866185958360)) < 1e-13
    );
    let options = QuarticOptions::new().angles(eighth, 2.0 * eighth).axis(PhaseAxis::X);
    let middle = PCurve::quartic_with([0.1; 3], [0.3, 0.7, 0.6], [1.0; 3], options)
        .unwrap()
        .control_points()[2];
    assert!(
        middle.distance(DVec3::new(0.19785176071458, 0.84858902219201, 0.60600036981767)) < 1e-13
    );
}

#[test]
fn half_an_orbit_goes_the_way_of_its_derivatives() {
    let data = SpatialHermite::new(DVec3::X, DVec3::Z * -3.0, -DVec3::X, DVec3::Z * 3.0).unwrap();
    let curve = PCurve::sextic(&data).unwrap();
    assert!(curve.point(0.5).distance(-DVec3::Z) < 0.1 && curve.least_polar_distance().value > 0.9);
    let error = PCurve::quartic(DVec3::X, DVec3::Y, DVec3::ZERO).unwrap_err();
    assert!(error.to_string().contains("end point must not be zero"));
}
