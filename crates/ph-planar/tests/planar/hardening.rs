//! Awkward numbers give a valid result or an error, never a NaN, a panic or a hang.

use std::f64::consts::PI;

use ph_planar::{
    Basis, ComplexPolynomial, Corner, CornerShape, CornerSize, Curvature, EndSteps, LegendreBasis,
    Modified, Modifier, Offset, OrthogonalBasis, PlanarHermite, QuinticCorner, is_ph_cubic,
};
use ph_testing::{counted, finite, no_nan, ok};

use super::corners::SHAPES;
use super::*;

fn tame() -> impl Strategy<Value = f64> {
    let special = vec![0.0, 0.0, -0.0, 1.0, 1.0, -1.0, 2.0, 1e-9, -1e-17, 1.0 + 1e-15, PI];
    prop_oneof![3 => prop::sample::select(special), 1 => -3.0..3.0]
}

fn wild() -> impl Strategy<Value = f64> {
    let extreme = vec![1e150, -1e150, 1e-150, 1e300, f64::MAX, 5e-324, f64::INFINITY, f64::NAN];
    prop_oneof![10 => tame(), 1 => prop::sample::select(extreme)]
}

fn scale() -> impl Strategy<Value = f64> {
    prop::sample::select(vec![1.0, 1.0, 1e-150, 1e150])
}

fn vectors(count: Range<usize>) -> impl Strategy<Value = Vec<DVec2>> {
    prop::collection::vec([wild(), wild()].prop_map(DVec2::from), count)
}

fn awkward_curve() -> impl Strategy<Value = PlanarCurve> {
    (vectors(2..7), scale()).prop_filter_map("valid", |(all, scale)| {
        let preimage: Vec<_> =
            all[1..].iter().map(|v| Complex64::new(v.x, v.y) * scale.sqrt()).collect();
        PlanarCurve::new(all[0], preimage).ok()
    })
}

#[track_caller]
fn ends_at(curve: &PlanarCurve, end: DVec2, size: f64) {
    let size = size.max(curve.length()).max(curve.start().abs().max_element());
    assert!((curve.end() - end).abs().max_element() <= 1e-11 * size, "{curve:?} misses {end}");
}

ph_testing::hostile! {
    #![proptest_config(seeded())]

    #[test]
    fn hermite(data in vectors(4..5), scale in scale(), length in wild(), searches in 0..16) {
        let [a, da, b, db] = [0, 1, 2, 3].map(|k| data[k] * scale);
        assert!(!is_ph_cubic([a, da, b, db], 9.0) || [a, da, b, db].iter().all(|p| p.is_finite()));
        let Some(ends) = counted(PlanarHermite::new(a, da, b, db)) else { return Ok(()) };
        let length = length * scale;
        let mut curves: Vec<PlanarCurve> = ends.cubics().unwrap_or_default();
        curves.extend(
            [ends.quintics(), ends.quintics_with_length(length)].into_iter().flatten().flatten(),
        );
        curves.extend([ends.quintic(), ends.quintic_with_length(length)].into_iter().filter_map(ok));
        prop_assert_eq!([ends.start(), ends.start_derivative(), ends.end(), ends.end_derivative()], [a, da, b, db]);
        prop_assert_eq!(Ok(ends.reversed()), PlanarHermite::new(b, -db, a, -da));
        if searches == 0 {
            let best = [
                ends.least_curvature_by_length(length),
                ends.least_curvature_by_speed(length..=scale),
                ends.least_curvature_by_both_speeds(scale..=length),
            ];
            curves.extend(
                best.into_iter().flatten().inspect(|best| no_nan(best.peak)).map(|best| best.curve),
            );
        }
        for curve in &curves {
            ends_at(curve, b, 0.0);
            no_nan(ends.length_residuals(curve, length).ok());
        }
        finite(ends.ordinary_cubic().ok());
    }

    #[test]
    fn corners(data in vectors(3..4), scale in scale(), [x, y, size] in [wild(), wild(), wild()]) {
        let ([a, b, c], size) = ([0, 1, 2].map(|k| data[k] * scale), size * scale);
        if let Some(corner) = counted(QuinticCorner::from_directions(a, b, c)) {
            no_nan([
                corner.leg_for_clearance(scale),
                corner.least_clearance(scale),
                corner.peak_curvature(scale),
            ]);
            finite(corner.curve(size).ok());
        }
        let free = [
            CornerShape::Septic { ratio: x },
            CornerShape::on_ellipse(y),
            CornerShape::on_hyperbola(x),
            CornerShape::Spliced { lambda: x, mu: y },
            CornerShape::SplicedG3 { ratio: y },
        ];
        let corners = [Corner::new(a, b, c), Corner::from_directions(a, b, c), Corner::from_turn(b, c, y)];
        for corner in corners.into_iter().filter_map(ok) {
            finite(corner.transition(size, x * scale).ok());
            for shape in SHAPES.into_iter().chain(free) {
                for size in [
                    CornerSize::Leg(size),
                    CornerSize::Curvature(size.recip()),
                    CornerSize::Deviation(size),
                ] {
                    for rounded in [corner.round(shape, size), corner.round_looped(shape, size)]
                        .into_iter()
                        .flatten()
                    {
                        finite((
                            &rounded,
                            rounded.point_at(x),
                            rounded.middle_circle(),
                            rounded.distance_from_arc(),
                        ));
                        no_nan((rounded.peak_curvature(), rounded.curvature_at(y)));
                    }
                }
            }
        }
    }

    #[test]
    fn curvature_and_offsets(curve in awkward_curve(), t in wild(), distance in wild()) {
        let curvature = Curvature::new(&curve);
        finite((
            curvature.inflections(),
            curvature.circle(t),
            curvature.evolute(t),
            curvature.turning_angle(),
            curvature.absolute_rotation_index(),
        ));
        no_nan((
            curvature.extrema(),
            curvature.range(),
            curvature.rate(t),
            curvature.parametric_rate(t),
            curvature.bending_energy(),
        ));
        no_nan(Offset::cusp_free_range(&curve));
        if let Some(offset) = counted(Offset::new(&curve, distance)) {
            finite((offset.point(t), offset.cusps(), offset.length()));
            grid(4).for_each(|t| finite(offset.to_rational().point(t)));
        }
    }

    #[test]
    fn metric(data in [vectors(0..5), vectors(0..5)], speed in [wild(), wild(), wild()]) {
        let build = |basis, all: &[DVec2]| {
            ComplexPolynomial::new(
                basis,
                all.iter().map(|v| Complex64::new(v.x, v.y)).collect::<Vec<_>>(),
            )
        };
        let (Some(u), Some(v)) = (counted(build(Basis::Bernstein, &data[0])), counted(build(Basis::Legendre, &data[1])))
        else {
            return Ok(());
        };
        no_nan(u.inner_product(&v));
        finite((
            u.distance(&v),
            u.centred_distance(&v),
            counted(u.shape_distance(&v)),
            counted(u.angle(&v)),
        ));
        finite((
            u.orthogonal_cubics(speed).ok(),
            ComplexPolynomial::from_polar(Basis::Legendre, &speed, &speed).ok(),
        ));
        finite(
            OrthogonalBasis::new(&u)
                .ok()
                .map(|basis| (basis.weights(&v), basis.combination(&speed).ok())),
        );
    }

    #[test]
    fn modification(curve in awkward_curve(), [x, y] in [wild(), wild()]) {
        let (modifier, count) = (Modifier::new(&curve), curve.preimage().len());
        let (norm, length) = (x * curve.length().sqrt(), x * curve.length());
        let (phases, mut weights) =
            (vec![y; count.saturating_sub(2)], vec![Some(0.0); 2 * count - 1]);
        weights.iter_mut().take(3).for_each(|weight| *weight = None);
        finite((
            counted(modifier.canonical_form()),
            modifier.norm_for_tolerance(x).ok(),
            modifier.step_range(norm, EndSteps::Alike).ok(),
        ));

        let mut all: Vec<Modified> = counted(modifier.with_length(length)).into_iter().collect();
        all.extend(counted(modifier.keeping_ends(norm, y)).unwrap_or_default());
        all.extend(modifier.keeping_ends_towards(norm, 1.0, &vec![y; count]).unwrap_or_default());
        all.extend(
            modifier.keeping_ends_and_tangents(norm, EndSteps::Opposed).into_iter().flatten(),
        );
        all.extend(modifier.lengthened_between_ends(length, &weights).unwrap_or_default());
        all.iter().for_each(|modified| ends_at(modified.curve(), curve.end(), curve.length()));
        all.extend(modifier.keeping_tangents(norm, &phases));
        all.extend(modifier.keeping_tangents_legendre(norm, &phases).unwrap_or_default());
        all.extend(modifier.lengthened(length, &vec![y; 2 * count - 1]));
        all.iter().for_each(|modified| finite((modified, modified.end_shift(), modified.bounds())));
    }
}

ph_testing::hostile! {
    #![proptest_config(seeded())]

    #[test]
    fn closed_form_corners(data in vectors(5..6), scale in scale(), x in wild()) {
        let [a, b, c] = [0, 1, 2].map(|k| data[k].extend(data[3 + k / 2][k % 2]) * scale);
        for corner in [QuinticCorner::new(a, b, c), QuinticCorner::from_directions(a, b, c)].into_iter().filter_map(ok) {
            prop_assert!((0.0..=PI).contains(&corner.angle()));
            finite(ok(corner.curve(x)));
            let measures = [corner.length(x), corner.peak_curvature(x), corner.deviation(x), corner.least_clearance(x)];
            let legs = [corner.leg_for_deviation(x), corner.leg_for_curvature(x), corner.leg_for_clearance(x)];
            if !x.is_nan() {
                no_nan((measures, legs));
            }
        }
    }

    #[test]
    fn polynomials_of_curves(first in awkward_curve(), second in awkward_curve(), x in wild()) {
        finite(ComplexPolynomial::preimage_distance(&first, &second));
        let preimage = ComplexPolynomial::of_preimage(&second);
        for polynomial in ok(ComplexPolynomial::of_bezier(&first.to_bezier())).iter().chain([&preimage]) {
            finite((polynomial.norm(), polynomial.coefficients(Basis::Legendre)));
            prop_assert!(!polynomial.is_orthogonal_to(polynomial, x) || x > 1.5 || polynomial.norm() == 0.0);
            if let Some(modified) = ok(Modifier::new(&first).apply(polynomial)) {
                finite((modified.displacement(), modified.end_shift(), modified.bounds()));
            }
        }
    }

    #[test]
    fn lists_of_any_length(curve in awkward_curve(), list in prop::collection::vec(wild(), 0..10)) {
        let (modifier, count) = (Modifier::new(&curve), curve.preimage().len());
        let (norm, extra) = (0.1 * curve.length().sqrt(), 0.1 * curve.length());
        let free: Vec<_> = list.iter().map(|&x| (x != 0.0).then_some(0.1 * x * norm)).collect();
        let results = [
            (count, ok(modifier.keeping_ends_towards(norm, 1.0, &list)).map(Vec::from_iter)),
            (count.wrapping_sub(2), ok(modifier.keeping_tangents(norm, &list)).map(|one| vec![one])),
            (count.wrapping_sub(2), ok(modifier.keeping_tangents_legendre(norm, &list))),
            (2 * count - 1, ok(modifier.lengthened(extra, &list)).map(|one| vec![one])),
            (2 * count - 1, ok(modifier.lengthened_between_ends(extra, &free))),
        ];
        for (needed, found) in results {
            prop_assert!(list.len() == needed || found.is_none());
            finite(found);
        }
        finite(ok(modifier.orthogonal_basis().and_then(|basis| basis.combination(&list))));
        finite(ok(ComplexPolynomial::from_polar(Basis::Bernstein, &list, &vec![1.0; count])));
    }
}

#[test]
fn bases_of_any_degree() {
    for basis in [0, 1, 127].map(|degree| LegendreBasis::new(degree).unwrap()) {
        finite((basis.condition_number(), basis.to_legendre_matrix(), basis.gram_matrix()));
    }
    assert!(LegendreBasis::new(128).is_err() && LegendreBasis::new(usize::MAX).is_err());
    assert!(ComplexPolynomial::new(Basis::Legendre, [Complex64::ONE; 129]).is_err());
}

#[test]
fn a_corner_with_no_turn_has_no_bend_at_any_size() {
    let straight = QuinticCorner::new(-DVec2::X, DVec2::ZERO, DVec2::X).unwrap();
    assert_eq!(straight.deviation(straight.leg_for_deviation(1.0)), 0.0);
    assert_eq!(straight.peak_curvature(straight.leg_for_curvature(1.0)), 0.0);
}

#[test]
fn both_kinds_of_corner_read_their_arguments_alike() {
    let [a, b, c] = [[1.0, 2.0], [4.0, 2.0], [4.0, 7.0]].map(DVec2::from);
    let quintics = [QuinticCorner::new(a, b, c), QuinticCorner::from_directions(b, b - a, c - b)];
    let corners = [Corner::new(a, b, c), Corner::from_directions(b, b - a, c - b)];
    for (quintic, corner) in quintics.into_iter().zip(corners) {
        let rounded = corner.unwrap().round(CornerShape::Quintic, CornerSize::Leg(2.0)).unwrap();
        assert!(gap(&quintic.unwrap().curve(2.0).unwrap(), &rounded.curves()[0]) < 1e-14);
        near(rounded.curves()[0].end(), DVec2::new(4.0, 4.0), 1e-14);
    }
}
