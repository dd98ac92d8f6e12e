use std::collections::HashSet;

use crate::*;

/// Checks that the mesh is closed and shaded outwards, and returns its volume.
fn volume(mesh: &Mesh) -> f64 {
    let edges: HashSet<[u32; 2]> =
        mesh.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
    assert!(
        edges.len() == 3 * mesh.triangles.len()
            && edges.iter().all(|&[a, b]| edges.contains(&[b, a]))
    );
    let cone = |(triangle, normals): (&[u32; 3], &[u32; 3])| {
        let [a, b, c] = triangle.map(|k| mesh.positions[k as usize]);
        let face = (b - a).cross(c - a);
        assert!(normals.iter().all(|&k| mesh.normals[k as usize].dot(face.normalize()) > 0.9));
        a.dot(face) / 6.0
    };
    mesh.triangles.iter().zip(&mesh.triangle_normals).map(cone).sum()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_exact_pipe_keeps_its_radius(points in stroll::<DVec3>(3..6), n in 1..4usize, arcs in 2..6usize, t in 0.0..1.0, u in 0.0..1.0) {
        let path = SplineOptions::new().degree(2 * n + 1).fit(&points).unwrap().path;
        let pipe = PipeSurface::new(&path, 0.1, arcs).unwrap();
        prop_assert_eq!(pipe.rings().len(), (3 * n + 2) * (points.len() - 2) + 4 * n + 2);
        prop_assert_eq!(pipe.knots_along().len(), pipe.rings().len() + pipe.degree_along() + 1);
        prop_assert!(pipe.rings().all(|ring| pipe.knots_around().len() == ring.len() + pipe.degree_around() + 1));
        let (curve, overall) = (path.segment(1).unwrap(), path.spans()[0] + t * path.spans()[1]);
        let spoke = |u: f64| pipe.point(overall, u) - curve.point(t);
        prop_assert!((spoke(u).length() - 0.1).abs() < 1e-10 && spoke(u).dot(curve.tangent(t)).abs() < 1e-10);
        let turned = DQuat::from_axis_angle(curve.tangent(t), std::f64::consts::TAU / arcs as f64) * spoke(0.0);
        prop_assert!(spoke(1.0).distance(spoke(0.0)) + spoke(1.0 / arcs as f64).distance(turned) < 1e-10);
    }
}

/// By Pappus's rule, the volume is the area times the length for a profile centred on the path.
#[test]
fn meshes_are_watertight_with_the_right_volume() {
    let cross = [
        [1, 1],
        [1, 3],
        [0, 3],
        [-1, 3],
        [-1, 1],
        [-3, 1],
        [-3, -1],
        [-1, -1],
        [-1, -3],
        [1, -3],
        [1, -1],
        [3, -1],
        [3, 1],
    ];
    let mut cross = cross.map(|point| point.map(|x| 0.05 * f64::from(x)));
    let corners = [[0.0, 0.0, 0.0], [4.0, 0.0, 0.0], [4.0, 3.0, 0.0], [0.0, 3.0, 0.0]];
    let legs = (0..4).map(|k| PhCurve::line(corners[k], corners[(k + 1) % 4]).unwrap());
    let paths = [
        interpolate_closed(&load::<DVec3>("closed-trefoil")).unwrap(),
        interpolate(&load::<DVec3>("helix")).unwrap(),
        PhPath::from_curves(legs, Closure::Closed).unwrap(),
    ];
    for path in &paths {
        cross.reverse();
        for (sweep, area) in [(Sweep::profile(&cross), 0.05), (Sweep::pipe(0.2, 12), 0.12)] {
            let found = volume(&sweep.unwrap().tolerance(1e-3).mesh(path).unwrap());
            assert!((found / (area * path.length()) - 1.0).abs() < 2e-3, "{found}");
        }
    }
    assert_eq!(paths[2].pipe_surface(0.1), Err(Error::Corner { distance: 0.0 }));
}

#[test]
fn bad_profiles_are_named() {
    assert_eq!(
        Sweep::profile(&[[0.0, 0.0], [1.0, 1.0], [1.0, 0.0], [0.0, 1.0]]),
        Err(Error::InvalidProfile { index: 0 })
    );
    assert!(matches!(
        Sweep::profile(&[[0.0, 0.0], [1.0, 1.0], [2.0, 2.0]]),
        Err(Error::InvalidProfile { .. })
    ));
    assert!(matches!(
        Sweep::pipe(1.0, 2),
        Err(Error::Argument(InvalidArgument { requirement: Requirement::Count { .. }, .. }))
    ));
    assert!(matches!(
        Sweep::pipe(f64::NAN, 8),
        Err(Error::Argument(InvalidArgument { requirement: Requirement::Positive, .. }))
    ));
}
