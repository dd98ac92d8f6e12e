use crate::*;

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_spline_is_rebuilt_from_its_parts(points in walk::<DVec3>(3..9), closure in closure()) {
        let path = fit(&points, closure);
        let mut builder = PathBuilder::new();
        for (curve, &span) in path.segments().zip(path.spans()) {
            builder.push(&curve).span(span).join(Continuity::C2);
        }
        builder.end(path.end());
        prop_assert_eq!(&builder.build(closure).unwrap(), &path);
        let measured = PhPath::from_curves(path.segments(), closure).unwrap();
        prop_assert!(measured.continuity(1).unwrap().geometric_order() >= 1);
        assert_nurbs_matches(&measured, &measured.to_nurbs());
    }
}

fn line(start: [f64; 3], end: [f64; 3]) -> SpatialCurve {
    PhCurve::line(start, end).unwrap()
}

#[test]
fn mixed_degrees_and_a_corner() {
    let curves = [
        line([0.0; 3], [1.0, 0.0, 0.0]),
        line([1.0, 0.0, 0.0], [3.0, 0.0, 0.0]).elevated(11).unwrap(),
        line([3.0, 0.0, 0.0], [3.0, 0.0, 4.0]),
    ];
    let path = PhPath::from_curves(curves, Closure::Open).unwrap();
    assert_eq!(
        [0, 1, 2, 3].map(|k| path.continuity(k)),
        [None, Some(Continuity::C2), Some(Continuity::CORNER), None]
    );
    assert!(path.point_at(5.0).distance(DVec3::new(3.0, 0.0, 2.0)) < 1e-14);
    // The least rotation at the corner is about the normal.
    assert!(
        path.rotation_minimizing_frames().evenly(15).all(|pose| pose
            .frame
            .normal()
            .distance(DVec3::Y)
            < 1e-14)
    );
    assert_nurbs_matches(&path, &path.to_nurbs());
}

#[test]
fn gaps_and_false_claims_are_refused() {
    let (first, second) = (line([0.0; 3], [1.0, 0.0, 0.0]), line([1.0, 0.0, 0.0], [1.0, 1.0, 0.0]));
    assert_eq!(SpatialPath::from_curves([], Closure::Open), Err(Error::NoSegments));
    let unclosed = PhPath::from_curves([first.clone(), second.clone()], Closure::Closed);
    assert!(matches!(unclosed, Err(Error::Gap { segment: 1, .. })));
    let mut builder = PathBuilder::new();
    builder.push(&first).push(&second).join(Continuity::G1);
    assert_eq!(
        builder.build(Closure::Open),
        Err(Error::RoughJoin { segment: 1, declared: Continuity::G1 })
    );
}

#[cfg(feature = "serde")]
#[test]
fn a_path_reads_back_bit_for_bit() {
    let path = interpolate_closed(&load::<DVec3>("closed-trefoil")).unwrap();
    assert_eq!(
        serde_json::from_str::<SpatialPath>(&serde_json::to_string(&path).unwrap()).unwrap(),
        path
    );
}

/// Users store these, so every later version must read them.
#[cfg(feature = "serde")]
#[test]
fn the_serde_forms_of_the_first_release_open() {
    let planar: PlanarPath = serde_json::from_str(
        r#"{"closed":false,"end":[7.0,11.0],"segments":[{"curve":{"start":[1.0,2.0],
        "preimage":[[3.0,0.0],[3.0,3.0]]},"span":0.5,"parametric_order":0,"geometric_order":0}]}"#,
    )
    .unwrap();
    assert!((planar.length() - 12.0).abs() < 1e-14 && planar.spans() == [0.5]);
    let spatial: SpatialPath = serde_json::from_str(
        r#"{"closed":false,"end":[0.0,2.0,0.0],"segments":[{"curve":{"start":[0.0,0.0,0.0],
        "preimage":[{"w":1.0,"x":0.0,"y":0.0,"z":1.0}]},"span":1.0,"parametric_order":0,"geometric_order":0}]}"#,
    )
    .unwrap();
    assert!(spatial.point_at(1.0).distance(DVec3::Y) < 1e-15);
}
