use std::f64::consts::PI;
use std::ops::ControlFlow;

use crate::*;

const MEASURES: [Fairness; 7] = [
    Fairness::Bending,
    Fairness::BendingAndTorsion,
    Fairness::CurvatureVariation,
    Fairness::CurvatureVectorVariation,
    Fairness::Twist,
    Fairness::BendingAndTwist { weight: 0.5 },
    Fairness::Length,
];

proptest! {
    #![proptest_config(ProptestConfig { cases: seeded().cases / 4, ..seeded() })]

    #[test]
    fn the_measure_never_rises_and_the_points_are_kept(points in stroll::<DVec3>(4..7), closure in closure(), kind in 0..7usize, exponent in -100..100) {
        let points: Vec<DVec3> = points.iter().map(|&point| point * 10f64.powi(exponent)).collect();
        let (fairness, mut seen) = (MEASURES[kind], Vec::new());
        let options = SplineOptions::new().closure(closure).fair(fairness).max_iterations(8);
        let faired = options.fit_with_progress(&points, |progress| { seen.push(progress.measure); ControlFlow::Continue(()) }).unwrap();
        // The measures with torsion in them are not smooth at an inflection, and may stall at once.
        let excused = matches!(kind, 1 | 2) && faired.fairing.unwrap().stop == Stop::Stalled;
        prop_assert!(seen.is_sorted_by(|a, b| a >= b) && (seen[seen.len() - 1] < seen[0] || excused), "{:?}: {:?} on {:?}", fairness, faired.fairing, points);
        prop_assert!((fairness.measure(&fit(&points, closure)).unwrap() / seen[0] - 1.0).abs() < 1e-6);
        prop_assert!((fairness.measure(&faired.path).unwrap() - seen[seen.len() - 1]).abs() < 1e-6 * seen[0]);
        // Rebuilding checks the ends of every segment, and the joins.
        prop_assert!(PhPath::from_paths([&faired.path], closure).is_ok());
        prop_assert_eq!(&faired.path.vertices()[..points.len()], points);
    }
}

#[test]
fn energies_agree_with_cross_products() {
    let points: Vec<DVec3> =
        (0..4).map(|k| DVec2::from_angle(f64::from(k)).extend(0.2 * f64::from(k * k))).collect();
    let path = interpolate(&points).unwrap();
    let mut expected = [0.0; 4];
    for curve in path.segments() {
        let densities = |t: f64| {
            let [a, b, c] = [1, 2, 3].map(|order| curve.nth_derivative(order, t));
            let (speed, cross) = (a.length(), a.cross(b));
            let (curvature, torsion) =
                (cross.length() / speed.powi(3), cross.dot(c) / cross.length_squared());
            let slope = curvature
                * (cross.dot(a.cross(c)) / cross.length_squared() - 3.0 * a.dot(b) / a.dot(a))
                / speed;
            let squares = [
                curvature.powi(2),
                curvature.powi(2) + torsion.powi(2),
                slope.powi(2),
                slope.powi(2) + (curvature * torsion).powi(2),
            ];
            squares.map(|square| square * speed)
        };
        (0..4).for_each(|k| {
            expected[k] += ph_numerics::integrate(|t| densities(t)[k], 0.0, 1.0, 0.0, 1e-11).value
        });
    }
    for (fairness, expected) in MEASURES.iter().zip(expected) {
        assert!((fairness.energy(&path).unwrap() / expected - 1.0).abs() < 1e-9, "{fairness:?}");
    }
    assert!((path.bending_energy() / expected[0] - 1.0).abs() < 1e-11);
}

/// The data and minima of Albrecht, Beccari and Romani (2022, Figure 1; 2020, Figures 3 to 5).
#[test]
fn the_published_examples_reach_their_minima() {
    let sampled = |count: u32, first: f64, step: f64, f: fn(f64) -> [f64; 3]| -> Vec<[f64; 3]> {
        (0..count).map(|k| f(first + step * f64::from(k))).collect()
    };
    let viviani = |t: f64| [t.cos().powi(2), t.cos() * t.sin(), t.sin()];
    let (open, closed) = (SplineOptions::new(), SplineOptions::new().closure(Closure::Closed));
    let cases = [
        (
            open,
            vec![
                [-2.0, 0.0, -2.4],
                [2.0, -3.0, 1.8],
                [0.0; 3],
                [-2.0, -3.0, -1.8],
                [2.0, 0.0, 2.4],
            ],
            95.5152,
        ),
        (
            open,
            vec![
                [0.0; 3],
                [-5.0, 5.0, 2.0],
                [0.0, 10.0, -2.0],
                [8.0, 12.0, 5.0],
                [15.0, 2.0, 3.0],
                [2.0, 0.0, 7.0],
            ],
            82.6685,
        ),
        (open, sampled(7, -PI / 2.0, PI / 6.0, |t| [(t * t).sin(), t + 1.0, t * t]), 33.5735),
        (
            closed.degree(3),
            sampled(8, 0.0, PI / 4.0, |t| [3.0 * t.cos(), 3.0 * t.sin(), (2.0 * t).sin()]),
            64.2828,
        ),
        (closed, sampled(10, 0.0, PI / 5.0, viviani), 132.719),
        (open, sampled(5, PI / 3.0, PI / 3.0, viviani), 47.4573),
    ];
    for ((options, points, _), shortest) in cases.iter().zip([22.463_960_7, 54.259_346_7]) {
        assert!(
            (options.fair(Fairness::Length).fit(points).unwrap().path.length() - shortest).abs()
                < 1e-5
        );
    }
    for (options, points, minimum) in cases {
        let fit = options.fair(Fairness::Bending).fit(&points).unwrap();
        let measure = fit.path.length() * fit.path.bending_energy();
        assert!((measure / minimum - 1.0).abs() < 0.005, "{measure} against {minimum}");
        assert_eq!(fit.fairing.unwrap().stop, Stop::Converged);
    }
}

#[test]
fn fairing_can_be_stopped_and_keeps_tangents_and_lines() {
    let points = [[0.0, 0.0], [1.0, 2.0], [2.0, 0.0], [5.0, 1.0]];
    let options = SplineOptions::new().fair(Fairness::Bending).start_tangent([-1.0, 0.0]);
    let stop_at_two = |progress: Progress| {
        if progress.iterations == 2 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let (cancelled, limited) = (
        options.fit_with_progress(&points, stop_at_two).unwrap(),
        options.max_iterations(2).fit(&points).unwrap(),
    );
    assert_eq!(
        [cancelled.fairing, limited.fairing].map(|fairing| fairing.unwrap().stop),
        [Stop::Cancelled, Stop::IterationLimit]
    );
    assert_eq!(cancelled.path, limited.path);
    assert!(options.fit(&points).unwrap().path.tangent_at(0.0).distance(DVec2::NEG_X) < 1e-13);

    for fairness in MEASURES {
        let line =
            SplineOptions::new().fair(fairness).fit(&load::<DVec3>("collinear-uneven")).unwrap();
        assert!(
            (line.path.length() - 100.0).abs() < 1e-12
                && line.fairing.unwrap().stop == Stop::Converged,
            "{fairness:?}"
        );
    }
    assert!(matches!(
        options.fair(Fairness::BendingAndTwist { weight: -1.0 }).fit(&points),
        Err(Error::Argument(InvalidArgument { requirement: Requirement::Positive, .. }))
    ));
}

#[test]
fn a_tiny_segment_keeps_its_share_of_the_energy() {
    let bend =
        PlanarCurve::new(DVec2::ZERO, [Complex64::ONE * 1e-80, Complex64::new(1e-80, 1e-80)])
            .unwrap();
    let line = PlanarCurve::line(bend.end(), DVec2::Y * 1e145).unwrap();
    let path = PhPath::from_curves([bend, line], Closure::Open).unwrap();
    // With w = 1 + i t the energy is the integral of 4 / (1 + t²)³, which is 1 + 3π/8.
    let expected = (1.0 + 3.0 * std::f64::consts::FRAC_PI_8) * 1e160;
    assert!((Fairness::Bending.energy(&path).unwrap() / expected - 1.0).abs() < 1e-9);
    for weight in [f64::NAN, f64::MAX] {
        assert!(Fairness::BendingAndTwist { weight }.measure(&path).is_err());
    }
}
