use std::f64::consts::{FRAC_PI_2, TAU};

use ph_planar::{Corner, CornerShape, CornerSize, Curvature, Similarity};

use super::*;

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn integrals_match_quadrature(curve in curve(1..7)) {
        let curvature = Curvature::new(&curve);
        let turning = |t: f64| curve.curvature(t) * curve.speed(t);
        close(curvature.turning_angle(), quadrature(turning), 1e-10);
        // Quadrature can miss a kink beyond its outermost node, so it is cut at each change of sign.
        let kinks = grid(1000).zip(grid(1000).skip(1)).filter_map(|(a, b)| root_in_bracket(turning, a, b));
        let cuts: Vec<f64> = [0.0].into_iter().chain(kinks).chain([1.0]).collect();
        let unsigned = |span: &[f64]| integrate(turning, span[0], span[1], 1e-14, 1e-12).value.abs();
        close(curvature.absolute_rotation_index(), cuts.windows(2).map(unsigned).sum(), 1e-6);
        let energy = quadrature(|t| turning(t) * curve.curvature(t));
        close(curvature.bending_energy(), energy, 1e-10 * energy);
    }

    #[test]
    fn every_sampled_inflection_and_extremum_is_found(curve in curve(2..6)) {
        let curvature = Curvature::new(&curve);
        let (inflections, extrema, range) =
            (curvature.inflections(), curvature.extrema(), curvature.range());
        let values: Vec<f64> = grid(1000).map(|t| curve.curvature(t)).collect();
        for (k, around) in values.windows(3).enumerate() {
            let is_here = |t: f64| (t - (k + 1) as f64 / 1000.0).abs() <= 1e-3;
            assert!(around[0] * around[1] > 0.0 || inflections.iter().any(|&t| is_here(t)));
            assert!(
                (around[1] - around[0]) * (around[2] - around[1]) > 0.0
                    || extrema.iter().any(|e| is_here(e.t))
            );
            assert!(range.contains(&around[1]));
        }
        let peak = range.end().max(-range.start());
        close(peak, curve.peak_curvature().curvature, 1e-12 * peak);
        inflections.iter().for_each(|&t| close(curve.curvature(t), 0.0, 1e-11 * peak));
        extrema.iter().for_each(|e| close(curvature.parametric_rate(e.t), 0.0, 1e-9 * peak));
    }

    #[test]
    fn rates_and_centres_match_differences(curve in curve(2..6), t in 0.1..0.9) {
        let curvature = Curvature::new(&curve);
        let [before, after] = [t - 1e-6, t + 1e-6];
        let rise = curve.curvature(after) - curve.curvature(before);
        let tolerance = 1e-11 * curve.peak_curvature().curvature;
        close(curvature.parametric_rate(t) * 2e-6, rise, tolerance);
        close(
            curvature.rate(t) * (curve.length_to(after) - curve.length_to(before)),
            rise,
            tolerance,
        );
        let bend = curve.curvature_vector(t);
        near(
            curvature.evolute(t).unwrap(),
            curve.point(t) + bend / bend.length_squared(),
            1e-9 / bend.length(),
        );
    }
}

#[test]
fn rounding_makes_no_inflections() {
    for angle in grid(17).map(|share| share * TAU) {
        let turn = Similarity::from_rotation(angle).unwrap();
        // The second line stops twice on its way.
        for middle in [0.3, -4.0] {
            let line = from_preimage([[1.0, 0.0], [middle, 0.0], [0.7, 0.0]]);
            let curvature = Curvature::new(&line.transformed(turn).unwrap());
            assert!(curvature.inflections().is_empty() && curvature.extrema().is_empty());
            assert_eq!((curvature.range(), curvature.bending_energy()), (0.0..=0.0, 0.0));
            close(curvature.absolute_rotation_index(), 0.0, 1e-13);
        }
        let corner = Corner::from_turn(DVec2::ONE, DVec2::from_angle(angle), FRAC_PI_2).unwrap();
        for shape in [CornerShape::Quintic, CornerShape::SEPTIC, CornerShape::SepticG3] {
            let rounded = corner.round(shape, CornerSize::Leg(1.0)).unwrap();
            let curvature = Curvature::new(&rounded.curves()[0]);
            assert_eq!((curvature.inflections().len(), curvature.extrema().len()), (0, 1));
            assert_eq!([curvature.evolute(0.0), curvature.evolute(1.0)], [None; 2]);
        }
    }
}

#[test]
fn a_tight_loop_has_its_known_energy_and_peak() {
    // For w = t − 1/2 + i h, the integral over the whole line is 3π / (2 h³).
    for height in [1e-3, 1e-6, 1e-10] {
        let curvature = Curvature::new(&from_preimage([[-0.5, height], [0.5, height]]));
        close(curvature.bending_energy() * height.powi(3), 0.75 * TAU, 1e-12);
        close(curvature.turning_angle(), -4.0 * (0.5 / height).atan(), 1e-14);
        close(curvature.range().start() * height.powi(3), -2.0, 1e-9);
        assert_eq!(curvature.extrema().len(), 1);
    }
}

#[test]
fn the_energy_survives_double_roots_and_nearly_straight_curves() {
    let double = from_preimage([[1.0, 0.0], [1.0, 1.0], [0.0, 2.0]]);
    let slight = from_preimage([[1.0, 1e-9], [1.3, 0.0], [0.9, -1e-9]]);
    let elevated = from_preimage([[1.0, 0.0], [0.3, 1.0]]).elevated(9).unwrap();
    for curve in [double, slight, elevated] {
        let scale = curve.peak_curvature().curvature;
        let expected = quadrature(|t| (curve.curvature(t) / scale).powi(2) * curve.speed(t));
        close(Curvature::new(&curve).bending_energy() / (scale * scale), expected, 1e-12);
    }
}
