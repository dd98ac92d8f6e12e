//! Separation, corridors and simultaneous arrival.

use crate::*;

fn sampled(count: u32, end: f64, gap: impl Fn(f64) -> f64) -> f64 {
    (0..=count).map(|k| gap(end * f64::from(k) / f64::from(count))).fold(f64::INFINITY, f64::min)
}

#[test]
fn a_swarm_arrives_together_and_names_its_nearest_pair() {
    let ends = [0.0, 3.0, 4.0, 9.0]
        .map(|y| PlanarHermite::new([0.1 * y, y], [1.0, 0.7], [10.0, y], [1.0, -0.5]).unwrap());
    let arrival = Arrival::with_length(&ends, 11.25).unwrap();
    for path in &arrival.paths {
        let speed = |t: f64| path.segment(0).unwrap().to_bezier().derivative(t).length();
        assert!((ph_numerics::integrate(speed, 0.0, 1.0, 0.0, 1e-13).value - 11.25).abs() < 1e-11);
    }
    assert_eq!(Separation::of_swarm(&arrival.paths, 1e-8).unwrap().vehicles, [1, 2]);
    assert!(matches!(Arrival::with_length(&ends, 9.9), Err(Error::Vehicle { index: 0, .. })));
    let gentlest = Arrival::gentlest(&ends, 14.0).unwrap().peak_curvature;
    let peak = |more: f64| Arrival::with_length(&ends, 10.01 + more).unwrap().peak_curvature;
    assert!(gentlest <= sampled(100, 3.99, peak) * (1.0 + 1e-9));
}

#[test]
fn vehicles_in_formation_are_certified_finely() {
    let lane = |y: f64| ph_spline::interpolate(&[[0.0, y], [5.0, y + 2.0], [9.0, y]]).unwrap();
    let separation = Separation::of_paths(&lane(0.0), &lane(1.0), 1e-7).unwrap();
    assert!((separation.least - 1.0).abs() < 1e-12 && separation.bound >= 1.0 - 1.1e-7);
    for bad in [0.0, f64::NAN, 1e-300] {
        assert!(Separation::of_paths(&lane(0.0), &lane(1.0), bad).is_err());
    }
    assert!(matches!(
        Separation::of_swarm([&lane(0.0)], 1.0),
        Err(Error::Argument(InvalidArgument { requirement: Requirement::Count { .. }, .. }))
    ));
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn separation_brackets_dense_samples(a in walk::<DVec3>(2..8), b in walk::<DVec3>(2..8)) {
        let paths = [a, b].map(|points| Rounding::within(0.2).apply(&points).unwrap().path);
        let [a, b] = &paths;
        let found = Separation::of_paths(a, b, 1e-7).unwrap();
        let gap = |s: f64| a.point_at(s).distance(b.point_at(s));
        let end = a.length().max(b.length());
        let dense = sampled(5000, end, gap);
        prop_assert!(found.bound <= dense + 1e-12 && found.least <= found.bound + 1.01e-7);
        prop_assert!((gap(found.when) - found.least).abs() < 1e-12);
        prop_assert!((Separation::of_paths(b, a, 1e-7).unwrap().least - found.least).abs() <= 1e-7);
        let profile = Separation::profile(a, b, end / 5000.0).unwrap().fold(f64::INFINITY, f64::min);
        prop_assert!((profile - dense).abs() < 1e-9);

        let [a, b] = paths.map(|path| Trajectory::new(path, Limits::new(3.0, 2.0)).unwrap());
        let found = Separation::of_trajectories([&a, &b], 1e-4).unwrap();
        let gap = |time: f64| a.state(time).position.distance(b.state(time).position);
        prop_assert!(found.bound <= sampled(5000, a.duration().max(b.duration()), gap) + 1e-12);
        prop_assert!(gap(found.when) <= found.bound + 1.01e-4);
    }

    #[test]
    fn corridors_are_apart_when_their_paths_are(a in walk::<DVec2>(2..6), b in walk::<DVec2>(2..6), width in 0.05..1.0) {
        let [a, b] = [a, b].map(|points| Rounding::within(0.2).apply(&points).unwrap().path);
        let others: Vec<DVec2> = b.evenly(301).map(|sample| sample.position).collect();
        let least = a.evenly(301).flat_map(|sample| others.iter().map(move |&other| sample.position.distance(other))).fold(f64::INFINITY, f64::min);
        let (ours, theirs) = (Corridor::new(&a, width).unwrap(), Corridor::new(&b, width).unwrap());
        if ours.is_apart_from(&theirs) {
            prop_assert!(least > 2.0 * width);
        } else {
            prop_assert!(least < 2.01 * width + (a.length() + b.length()) / 600.0);
        }
        let middle = ours.left().point_beside(0.1).lerp(ours.right().point_beside(0.1), 0.01);
        prop_assert!(ours.contains(middle) && !ours.contains([1e3, 0.0]));
    }
}
