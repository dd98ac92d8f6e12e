use std::f64::consts::TAU;

use crate::*;

const SCHEMES: [Scheme; 3] = [Scheme::Biarc, Scheme::Quintic, Scheme::Nonic];

fn spiral<V: Vector>(t: f64) -> Node<V> {
    let vector = |c: [f64; 3]| V::from_components(|axis| c[axis]);
    let (sin, cos) = t.sin_cos();
    Node::new(vector([2.0 * cos, sin + t, t * t]), vector([-2.0 * sin, cos + 1.0, 2.0 * t]))
        .with_second_derivative(vector([-2.0 * cos, -sin, 2.0]))
}

fn check_nodes<V: Vector>(values: &[V], scheme: Scheme, closure: Closure) {
    let nodes: Vec<Node<V>> = values
        .chunks_exact(3)
        .map(|v| Node::new(v[0], v[1]).with_second_derivative(v[2]))
        .collect();
    let spans: Vec<f64> = (usize::from(closure == Closure::Open)..nodes.len())
        .map(|k| 0.5 + 0.25 * k as f64)
        .collect();
    let path = HermiteOptions::new()
        .scheme(scheme)
        .closure(closure)
        .spans(spans.clone())
        .fit(&nodes)
        .unwrap()
        .path;
    let each = path.segment_count() / spans.len();
    for (k, given) in values.chunks_exact(3).take(spans.len()).enumerate() {
        let (curve, width) = (path.segment(k * each).unwrap(), spans[k] / each as f64);
        for (order, &expected) in
            given.iter().enumerate().take(if scheme == Scheme::Nonic { 3 } else { 2 })
        {
            assert!(
                (curve.nth_derivative(order, 0.0) / width.powi(order as i32) - expected)
                    .magnitude()
                    < 1e-11
            );
        }
    }
    assert_nurbs_matches(&path, &path.to_nurbs());
}

fn check_bezier<V: Vector>(points: &[V], scheme: Scheme) {
    let bezier = Bezier::new(points.iter().copied()).unwrap();
    let converted = Conversion::within(1e-5).scheme(scheme).bezier(&bezier).unwrap();
    let nurbs = converted.path.to_nurbs();
    let worst = (0..=500)
        .map(|k| f64::from(k) / 500.0)
        .map(|t| (evaluate(&nurbs, t) - bezier.point(t)).magnitude())
        .fold(0.0, f64::max);
    assert!(
        worst <= converted.error + 1e-12 && converted.error <= 1e-5,
        "{worst} against {}",
        converted.error
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: seeded().cases / 2, ..seeded() })]

    #[test]
    fn hermite_splines_meet_their_nodes(flat in stroll::<DVec2>(6..13), values in stroll::<DVec3>(6..13), scheme in 0..3usize, closure in closure()) {
        check_nodes(&flat, SCHEMES[scheme], closure);
        check_nodes(&values, SCHEMES[scheme], closure);
    }

    #[test]
    fn beziers_are_converted_within_the_tolerance(points in stroll::<DVec3>(2..7), scheme in 0..3usize) {
        check_bezier(&points, SCHEMES[scheme]);
    }

    /// Lattice points give repeated control points, cusps, and curves that double back on a line.
    #[test]
    fn degenerate_beziers_are_converted_too(cells in prop::array::uniform4(prop::array::uniform2(-1..=1)), scheme in 0..3usize) {
        prop_assume!(cells.iter().any(|cell| *cell != cells[0]));
        check_bezier(&cells.map(|cell| DVec2::from(cell.map(f64::from))), SCHEMES[scheme]);
    }
}

#[test]
fn errors_fall_with_the_order_of_the_scheme() {
    for (scheme, order) in SCHEMES.into_iter().zip([3.0, 4.0, 6.0]) {
        let conversion = |spans: usize| Conversion::uniform(spans).scheme(scheme);
        let planar = [16, 32]
            .map(|spans| conversion(spans).function(0.0..=2.0, spiral::<DVec2>).unwrap().error);
        let spatial = [16, 32]
            .map(|spans| conversion(spans).function(0.0..=2.0, spiral::<DVec3>).unwrap().error);
        for [coarse, fine] in [planar, spatial] {
            assert!(
                ((coarse / fine).log2() - order).abs() < 0.3,
                "{scheme:?}: {coarse} then {fine}"
            );
        }
    }
}

#[test]
fn arcs_keep_their_radius() {
    let conversion = Conversion::within(1e-9);
    let circle =
        conversion.closure(Closure::Closed).arc([1.0, 2.0], [4.0, 2.0], -TAU).unwrap().path;
    assert!(
        (circle.area().unwrap() + 4.5 * TAU).abs() < 1e-7
            && !circle.continuity(0).unwrap().is_corner()
    );
    assert!(
        circle
            .evenly(999)
            .all(|sample| (sample.position.distance(DVec2::new(1.0, 2.0)) - 3.0).abs() <= 1e-9)
    );
    let quarter = conversion
        .arc_about(DVec3::ZERO, [2.0, 0.0, 0.0], [5.0, 1.0, 0.0], TAU / 4.0)
        .unwrap()
        .path;
    assert!(
        quarter.end().distance(DVec3::new(5.0, 0.0, 1.0)) < 1e-15
            && (quarter.length() - TAU / 4.0).abs() < 1e-8
    );
}

#[test]
fn corners_between_beziers_stay_sharp() {
    let curves = [vec![[0.0, 0.0], [1.0, 1.0], [2.0, 0.0]], vec![[2.0, 0.0], [0.0, 0.0]]]
        .map(|points| Bezier::new(points).unwrap());
    let path = Conversion::within(1e-8).closure(Closure::Closed).beziers(&curves).unwrap().path;
    assert_eq!(
        (0..path.segment_count()).filter(|&k| path.continuity(k).unwrap().is_corner()).count(),
        2
    );
    assert!((path.area().unwrap() + 2.0 / 3.0).abs() < 1e-7);
}

#[test]
fn what_cannot_be_converted_is_named() {
    let convert = |tolerance: f64, y: fn(f64) -> f64| {
        Conversion::within(tolerance)
            .function(1.0..=2.0, |t| Node::new([t, y(t)], [1.0, 0.0]))
            .unwrap_err()
    };
    assert!(
        matches!(convert(1e-3, |t| f64::from(t > 1.3)), Error::ToleranceNotMet { t, .. } if (t - 1.3).abs() < 1e-9)
    );
    assert!(matches!(convert(1e-20, f64::sin), Error::ToleranceTooSmall { .. }));
    assert!(matches!(convert(1e-3, |t| (1.5 - t).sqrt()), Error::NonFiniteCurve { .. }));
    assert!(matches!(
        convert(0.0, f64::sin),
        Error::Argument(InvalidArgument { requirement: Requirement::Positive, .. })
    ));
    let nodes = [Node::new(DVec2::ZERO, DVec2::X), Node::new(DVec2::ONE, DVec2::ZERO)];
    assert_eq!(HermiteOptions::new().fit(&nodes), Err(Error::ZeroDerivative { index: 1 }));
    assert_eq!(
        HermiteOptions::new().scheme(Scheme::Nonic).fit(&[nodes[0]; 2]),
        Err(Error::NoSecondDerivative)
    );
}
