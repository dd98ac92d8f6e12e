use super::shapes::factor;
use super::*;

fn trig() -> impl Strategy<Value = TrigCurve> {
    (vector(), prop::array::uniform3(quaternion()), 0.0..3.1)
        .prop_map(|(start, preimage, shape)| TrigCurve::new(start, preimage, shape).unwrap())
}

fn options(shape: f64) -> TrigOptions {
    TrigOptions::new().shape(shape)
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_bases_are_symmetric_partitions_of_one(shape in 0.0..3.1_f64, t in 0.0..1.0_f64) {
        let basis = TrigBasis::new(shape).unwrap();
        let all = |t| [basis.quadratic(t).to_vec(), basis.quartic(t).to_vec(), basis.mixed(t).to_vec()];
        for (here, mirrored) in all(t).into_iter().zip(all(1.0 - t)) {
            prop_assert!(here.iter().all(|&value| value >= 0.0) && (here.iter().sum::<f64>() - 1.0).abs() < 1e-14);
            prop_assert!(here.iter().zip(mirrored.iter().rev()).all(|(a, b)| (a - b).abs() < 1e-14));
        }
    }

    #[test]
    fn the_peak_curvature_tops_every_sample(curve in trig()) {
        let peak = curve.peak_curvature();
        prop_assert_eq!(peak.curvature, curve.curvature(peak.t));
        prop_assert!((0..=500).all(|k| curve.curvature(f64::from(k) / 500.0) <= peak.curvature * (1.0 + 1e-12)));
    }

    #[test]
    fn the_bases_agree_with_the_closed_forms_of_the_paper(alpha in 1.0..3.1_f64, t in 0.0..1.0_f64) {
        let (basis, x) = (TrigBasis::new(alpha).unwrap(), alpha * t);
        let (s1, (s2, c2)) = ((alpha / 2.0).sin(), alpha.sin_cos());
        let (n0, n2) = (6.0 * alpha + 2.0 * s2 * (c2 - 4.0), (2.0 + c2) * alpha - 3.0 * s2);
        let n1 = (alpha / 2.0).cos() * (s2 - 3.0 * alpha) + 4.0 * s1;
        let rise = 3.0 * x + x.sin() * (x.cos() - 4.0);
        let fourth = 4.0 * s1 / (n0 * n1) * (n0 * (x / 2.0).sin().powi(4) - 2.0 * s1.powi(4) * rise);
        let BasisIntegrals { end, neighbours, opposite, middle, .. } = basis.integrals();
        let scale = 16.0 * s1.powi(4) * alpha;
        let pairs = [
            (basis.quadratic(t)[2], (x.cos() - 1.0) / (c2 - 1.0)),
            (basis.mixed(t)[4], fourth),
            (basis.mixed(t)[5], 2.0 * rise / n0),
            (end * scale, n0),
            (neighbours * scale, n0 - 6.0 * n2),
            (opposite * scale, 2.0 * n2),
            (middle * scale, 4.0 * (c2 + 1.0) * n2),
        ];
        prop_assert!(pairs.iter().all(|(ours, theirs)| (ours - theirs).abs() < 1e-12), "{pairs:?}");
    }

    #[test]
    fn the_curve_is_the_integral_of_its_derivative(curve in trig(), t in 0.01..0.99_f64) {
        let integral = |f: &dyn Fn(f64) -> f64| simpson(|u| f(u * t)) * t;
        let moved = DVec3::from([0, 1, 2].map(|axis| integral(&|u| curve.derivative(u)[axis])));
        let combined = curve.control_points().iter().zip(curve.basis().mixed(t)).map(|(p, w)| *p * w).sum();
        prop_assert!(gap([curve.start() + moved, combined, curve.to_bezier().point(t)], [curve.point(t); 3]) < 1e-11);
        prop_assert!((integral(&|u| curve.derivative(u).length()) - curve.length_to(t)).abs() < 1e-11);
        prop_assert!((curve.parameter_at(curve.length_to(t)) - t).abs() < 1e-12);
        prop_assert!(curve.to_bezier().derivative(t).distance(curve.derivative(t)) < 1e-12);
        for order in 1..6 {
            let slope = (curve.nth_derivative(order - 1, t + 1e-6) - curve.nth_derivative(order - 1, t - 1e-6)) / 2e-6;
            prop_assert!(slope.distance(curve.nth_derivative(order, t)) < 1e-5);
        }
        let mut even = [DVec3::ZERO; 3];
        curve.fill_evenly(&mut even);
        prop_assert!(gap(even, [curve.start(), curve.point_at(curve.length() / 2.0), curve.end()]) < 1e-14);
    }

    #[test]
    fn the_frenet_quantities_agree_with_the_textbook(curve in trig(), t in 0.0..1.0_f64) {
        let [a, b, c] = [1, 2, 3].map(|order| curve.nth_derivative(order, t));
        let [curvature, torsion, _] = textbook([a, b, c]);
        let (tangent, binormal) = (a.normalize(), a.cross(b).normalize());
        let expected = [tangent * torsion + binormal * curvature, binormal.cross(tangent) * curvature, DVec3::new(curvature, torsion, 0.0)];
        let found = [curve.darboux_vector(t), curve.curvature_vector(t), DVec3::new(curve.curvature(t), curve.torsion(t), 0.0)];
        prop_assert!(gap(found, expected) < 1e-9 * curve.total_curvature(t) && curve.tangent(t).distance(tangent) < 1e-12);
    }

    #[test]
    fn edits_keep_the_points(curve in trig(), t in 0.0..1.0_f64, turn in rotation()) {
        let (point, [before, after]) = (curve.point(t), curve.split(0.3).unwrap());
        prop_assert!(gap([before.point(t), after.point(t)], [curve.point(0.3 * t), curve.point(0.3 + 0.7 * t)]) < 1e-13);
        let turned = curve.transformed(Similarity::from_rotation(turn).unwrap()).unwrap();
        let edited = [curve.reversed().point(1.0 - t), curve.mirrored().point(t), turned.point(t)];
        prop_assert!(gap(edited, [point, point.with_y(-point.y), turn * point]) < 1e-13);
        let regauged = curve.with_start_angle(0.7).unwrap();
        let miss = regauged.preimage()[0] - Quaternion::root_with_phase(curve.derivative(0.0), 0.7);
        prop_assert!(regauged.point(t).distance(point) < 1e-13 && miss.dot(miss) < 1e-26);

        let scan = (0..=200).map(|k| curve.point(f64::from(k) / 200.0));
        let (scanned, bounds) = (scan.fold(Bounds::from_point(point), Bounds::including), curve.bounds());
        prop_assert!(gap([scanned.min, scanned.max], [bounds.min, bounds.max]) < 1e-4 && bounds.distance_to(point) < 1e-14);
    }

    #[test]
    fn every_choice_interpolates(data in hermite(), shape in 0.001..3.1_f64, a in angle(), b in angle()) {
        let options = options(shape).axis(PhaseAxis::X);
        let curve = data.trig_with(options.angles(a, b)).unwrap();
        prop_assert!(miss(&data, |t| curve.point(t), |t| curve.derivative(t)) < 1e-12);
        prop_assert!((data.trig_with(options.angles(a + 1.0, b + 1.0)).unwrap().length() - curve.length()).abs() < 1e-12);
        let lengths = data.trig_lengths(options).unwrap();
        prop_assert!(*lengths.start() - 1e-12 <= curve.length() && curve.length() <= *lengths.end() + 1e-12);
        let by_angle = data.trig_with(options.parameter(TrigParameter::Angle)).unwrap();
        prop_assert!(miss(&data, |t| by_angle.point(t), |t| by_angle.derivative(t) / shape) < 1e-11);
    }

    #[test]
    fn a_small_shape_parameter_gives_the_quintic(data in hermite(), power in -20.0..-2.0_f64) {
        let quintic = data.quintic_family(PhaseAxis::Data).unwrap().curve(0.0, 0.0).unwrap();
        for shape in [0.0, 10_f64.powf(power)] {
            let curve = data.trig(shape).unwrap();
            prop_assert!(gap(curve.control_points(), quintic.control_points()) < 1e-13 + 10.0 * shape * shape);
        }
    }

    #[test]
    fn reverse_engineering_has_no_special_cases(curve in trig(), w in factor(3..4), turn in rotation()) {
        let ([first, middle, _], shape) = (*curve.preimage(), curve.basis().shape());
        let w: [Complex64; 3] = w.coefficients().try_into().unwrap();
        let cosine = (shape / 2.0).cos();
        let preimages = [
            *curve.preimage(),
            w.map(|w| Quaternion::from(turn) * w.to_spatial()), // planar
            w.map(|w| first * Quaternion::from(w)),             // straight
            [first, middle, first * Quaternion::from(w[0])],    // equal end tangents
            [Quaternion::J, middle, first],                     // starting along -x
            [first, (first + middle) / (2.0 * cosine), middle], // with the factor a + b
        ];
        for preimage in preimages {
            let points = TrigCurve::new(DVec3::ZERO, preimage, shape).unwrap().control_points();
            let found = TrigBezier::new(points, shape).unwrap().recognize(1e-10).unwrap();
            prop_assert!(gap(found.control_points(), points) < 1e-9);
        }
        let mut points = curve.control_points();
        points[3] += turn * DVec3::X * 1e-4;
        let refused = matches!(TrigBezier::new(points, shape).unwrap().recognize(1e-10), Err(Error::NotPh { defect, .. }) if defect < 0.01);
        prop_assert!(refused);
    }
}

#[test]
fn a_circular_arc_is_reproduced() {
    let point = |t: f64| DVec3::new((4.0 * t).cos(), 0.0, (4.0 * t).sin());
    for turn in [0.1, 1.0, 3.0] {
        let h = turn / 4.0;
        let derivative = |t: f64| DVec3::Y.cross(point(t)) * -turn;
        let curve = SpatialHermite::new(point(0.0), derivative(0.0), point(h), derivative(h))
            .unwrap()
            .trig(turn / 2.0)
            .unwrap();
        assert!(parametric_distance(|t| point(h * t), |t| curve.point(t), 16).unwrap() < 1e-14);
        assert!((curve.bending_energy() - turn).abs() < 1e-10);
    }
}

#[test]
fn the_default_has_order_four_when_the_shape_shrinks_with_the_span() {
    let order = order(0.1, |data| {
        let data = data.first_order();
        let curve = data.trig(data.start().distance(data.end())).unwrap();
        move |t| curve.point(t)
    });
    assert!((order - 4.0).abs() < 0.1, "{order}");
}

#[test]
fn energies_and_their_minima_agree_with_an_independent_program() {
    use std::f64::consts::{FRAC_PI_2, PI, TAU};
    let data =
        SpatialHermite::new([0.0; 3], [-0.8, 0.3, 1.2], [1.0; 3], [0.5, -1.3, -1.0]).unwrap();
    let paper = |shape: f64| options(shape).axis(PhaseAxis::X).parameter(TrigParameter::Angle);
    let example = data.trig_with(paper(0.6 * PI).angles(0.1 * PI, 0.95 * PI)).unwrap();
    assert!((example.length() - 2.435815889717813).abs() < 1e-14);
    assert!((example.bending_energy() - 83.1370243).abs() < 1e-7);

    let best =
        &data.best_trigs(Search::new(Measure::BendingEnergy).free_angles(), paper(1.0)).unwrap()[0];
    assert!((best.value - 8.022).abs() < 5e-4 && !best.on_boundary);
    assert!((best.start_angle - FRAC_PI_2 + 0.985).abs() < 1e-3);
    assert!((best.end_angle - TAU - FRAC_PI_2 + 1.755).abs() < 1e-3);
    let shortest =
        &data.best_trigs(Search::new(Measure::Length).range(0.05..=2.0), paper(1.0)).unwrap()[0];
    assert!(shortest.on_boundary && shortest.parameter == 0.05);
}
