use std::f64::consts::{PI, TAU};

use ph_numerics::least_squares;
use ph_planar::{
    Basis, ComplexPolynomial, EndSteps, Error, InvalidArgument, Modified, Modifier, PlanarHermite,
    Requirement,
};

use super::*;

#[track_caller]
fn keeps_tangents(modified: &Modified, curve: &PlanarCurve) {
    grid(1).for_each(|t| near(modified.curve().tangent(t), curve.tangent(t), 1e-10));
}

#[track_caller]
fn keeps_ends(modified: &Modified, curve: &PlanarCurve) {
    assert_eq!(modified.curve().start(), curve.start());
    near(modified.curve().end(), curve.end(), 1e-12);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn displacement_stays_within_its_bounds(
        curve in curve(1..6),
        change in complex_numbers(1..6),
        size in 0.001..1.0,
    ) {
        let change: Vec<Complex64> = change.iter().map(|c| c * size).collect();
        let modifier = Modifier::new(&curve);
        let modified =
            modifier.apply(&ComplexPolynomial::new(Basis::Bernstein, change).unwrap()).unwrap();
        let bounds = modified.bounds();
        assert!(bounds.by_length <= bounds.by_coefficients.min(bounds.by_norm) * (1.0 + 1e-14));
        for t in grid(16) {
            let (moved, stated) = (
                modified.curve().point(t) - curve.point(t),
                modified.displacement().polynomial().evaluate(t),
            );
            near(DVec2::new(stated.re, stated.im), moved, 1e-13);
            assert!(moved.length() <= bounds.by_length);
        }
        near(modified.end_shift(), modified.curve().end() - curve.end(), 1e-13);
        close(
            modifier.norm_for_tolerance(bounds.by_length).unwrap(),
            modified.perturbation().norm(),
            1e-14,
        );

        let canonical = modifier.canonical_form().unwrap();
        near(canonical.curve.end(), DVec2::X, 1e-12);
        close(gap(&canonical.curve.transformed(canonical.placement).unwrap(), &curve), 0.0, 1e-13);
    }

    #[test]
    fn tangents_are_kept(
        curve in curve(2..6),
        norm in 0.001..0.02,
        phases in prop::collection::vec(-PI..PI, 3),
    ) {
        let (modifier, phases) = (Modifier::new(&curve), &phases[..curve.preimage().len() - 2]);
        let mut all = modifier.keeping_tangents_legendre(norm, phases).unwrap();
        all.push(modifier.keeping_tangents(norm, phases).unwrap());
        for modified in all {
            close(modified.perturbation().norm(), norm, 1e-14);
            keeps_tangents(&modified, &curve);
        }
    }

    #[test]
    fn ends_are_kept_where_a_common_phase_allows(
        curve in curve(3..6),
        norm in 0.01..3.0,
        phase in -PI..PI,
    ) {
        let curve = Modifier::new(&curve).canonical_form().unwrap().curve;
        let (modifier, count, length) =
            (Modifier::new(&curve), curve.preimage().len(), curve.length());
        let mut all = modifier.keeping_ends(norm, phase).unwrap();
        let need = norm
            * norm
            * (f64::cos(phase).powi(2) / (length + 1.0) + f64::sin(phase).powi(2) / (length - 1.0));
        assert_eq!(all.len(), if need <= 2.0 { 2 * (count - 2) } else { 0 });
        if let Some(farthest) =
            modifier.keeping_ends_towards(norm, phase, &vec![1.0; count]).unwrap()
        {
            let reach = |m: &Modified| {
                (m.perturbation().coefficients(Basis::Legendre).iter().sum::<Complex64>()
                    * Complex64::cis(-phase))
                .re
            };
            assert!(all.iter().all(|other| reach(other) <= reach(&farthest) + 1e-12));
            all.push(farthest);
        }
        for modified in all {
            close(modified.perturbation().norm(), norm, 1e-13);
            keeps_ends(&modified, &curve);
        }
    }

    #[test]
    fn ends_and_tangents_are_kept_up_to_the_bound(
        curve in curve(3..6),
        bound in 0.001..0.05,
        is_opposed: bool,
    ) {
        let (modifier, ends) =
            (Modifier::new(&curve), if is_opposed { EndSteps::Opposed } else { EndSteps::Alike });
        let steps = modifier.step_range(bound, ends).unwrap();
        for step in [*steps.start(), *steps.end()] {
            let both = modifier.keeping_ends_and_tangents(step, ends).unwrap();
            close(both[0].perturbation().norm(), bound, 1e-13);
            for modified in both {
                keeps_ends(&modified, &curve);
                keeps_tangents(&modified, &curve);
            }
        }
    }

    #[test]
    fn any_length_is_met_with_the_least_change(curve in curve(2..6), share in 0.0..3.0) {
        let (modifier, chord) = (Modifier::new(&curve), curve.end().distance(curve.start()));
        let length = chord + share * (curve.length() - chord);
        let modified = modifier.with_length(length).unwrap();
        keeps_ends(&modified, &curve);
        close(measured_length(modified.curve()), length, 1e-12);
        // Each of the two orthogonal parts must change its norm by this much.
        let least = |sign: f64| {
            (0.5 * (length + sign * chord)).sqrt() - (0.5 * (curve.length() + sign * chord)).sqrt()
        };
        close(modified.perturbation().norm(), least(1.0).hypot(least(-1.0)), 1e-10);

        let weights: Vec<f64> = (0..curve.degree()).map(|k| share - k as f64).collect();
        close(
            measured_length(modifier.lengthened(0.3, &weights).unwrap().curve()),
            curve.length() + 0.3,
            1e-12,
        );
    }

    #[test]
    fn lengthening_finds_all_that_many_starts_find(
        curve in curve(3..4),
        exponent in -8.0..1.0,
        skipped in 0..4_usize,
    ) {
        let (modifier, extra) = (Modifier::new(&curve), f64::powf(10.0, exponent));
        let (basis, norm) = (modifier.orthogonal_basis().unwrap(), extra.sqrt());
        let mut weights = [None; 5];
        (weights[skipped], weights[skipped + 1]) = (Some(0.0), Some(0.1 * norm));
        let all = modifier.lengthened_between_ends(extra, &weights).unwrap();
        for modified in &all {
            keeps_ends(modified, &curve);
            close(modified.curve().length(), curve.length() + extra, 1e-12);
        }
        let change = |x: [f64; 3]| {
            let mut free = x.into_iter();
            basis
                .combination(&weights.map(|w| w.unwrap_or_else(|| norm * free.next().unwrap())))
                .unwrap()
        };
        let misses = |x: [f64; 3]| {
            let modified = modifier.apply(&change(x)).unwrap();
            let shift = modified.end_shift() / norm;
            [shift.x, shift.y, modified.perturbation().norm() / norm - 1.0]
        };
        for k in 0..4 {
            let start =
                [1, 2, 3].map(|j| (TAU * 0.38 * f64::from(j * (k + 1)) + f64::from(j)).cos());
            let found = least_squares(misses, start, 25);
            assert!(
                found.value > 1e-13
                    || all
                        .iter()
                        .any(|m| m.perturbation().distance(&change(found.at)) < 1e-6 * norm)
            );
        }
    }
}

#[test]
fn straight_nearly_straight_and_closed_curves_change_length() {
    let along = DVec2::from_angle(2.0);
    let ends =
        |bend: f64| PlanarHermite::new(DVec2::ZERO, along + bend * along.perp(), along, along);
    let slight = ends(1e-11).unwrap().quintic().unwrap();
    let closed = PlanarHermite::new(along, along, along, along.perp()).unwrap().quintic().unwrap();
    for curve in [slight, closed.clone()] {
        let modified = Modifier::new(&curve).with_length(2.0).unwrap();
        keeps_ends(&modified, &curve);
        close(modified.curve().length(), 2.0, 1e-14);
    }
    assert_eq!(Modifier::new(&closed).canonical_form(), Err(Error::Closed));

    let line = ends(0.0).unwrap().quintic().unwrap();
    let modifier = Modifier::new(&line);
    assert!(matches!(modifier.with_length(2.0), Err(Error::Straight { .. })));
    assert!(matches!(modifier.with_length(0.9), Err(Error::LengthTooShort { .. })));
    assert!(modifier.keeping_ends(0.1, 0.0).unwrap().is_empty());
    keeps_ends(&modifier.keeping_ends(0.1, 1.0).unwrap()[0], &line);
    let lost = modifier.keeping_ends_and_tangents(-1.0, EndSteps::Alike);
    assert!(matches!(
        lost,
        Err(Error::Argument(InvalidArgument { requirement: Requirement::NonZero, .. }))
    ));
}
