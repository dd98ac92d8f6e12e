//! Crossings of two paths.

use ph_region::{DVec2, PlanarPath, crossings};
use ph_testing::seeded;
use proptest::prelude::*;

use crate::shapes::{circle, polyline, rectangle};

fn positions(first: &PlanarPath, second: &PlanarPath) -> Vec<DVec2> {
    crossings(first, second).unwrap().iter().map(|crossing| crossing.position).collect()
}

#[test]
fn two_circles_cross_where_their_radii_say() {
    let found = positions(&circle([0.0, 0.0], 5.0, 0.0), &circle([8.0, 0.0], 5.0, 0.3));
    assert_eq!(found.len(), 2);
    assert!(
        found[0].distance([4.0, 3.0].into()) < 1e-4 && found[1].distance([4.0, -3.0].into()) < 1e-4
    );
}

#[test]
fn a_touch_or_a_crossing_at_a_vertex_is_given_once() {
    let round = circle([0.0, 0.0], 1.0, 0.0);
    assert_eq!(positions(&round, &polyline(&[[1.0, -2.0], [1.0, 2.0]])).len(), 1);
    assert_eq!(positions(&round, &polyline(&[[-2.0, 0.0], [2.0, 0.0]])).len(), 2);
    assert_eq!(positions(&round, &polyline(&[[1.001, -2.0], [1.001, 2.0]])).len(), 0);
}

#[test]
fn a_shared_stretch_is_given_by_its_ends() {
    let found = positions(
        &polyline(&[[-1.0, 0.0], [1.0, 0.0], [5.0, 0.0]]),
        &rectangle([0.0, 0.0], [3.0, 1.0]),
    );
    assert_eq!(found, [DVec2::ZERO, DVec2::new(3.0, 0.0)]);
    let round = circle([0.0, 0.0], 1.0, 0.0);
    assert_eq!(positions(&round.between_distances(1.0, 4.0).unwrap(), &round).len(), 2);
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn every_change_of_side_is_a_crossing(points in prop::collection::vec([0.0..7.0, 0.0..7.0], 3..9), level in 1.0..6.0) {
        let (path, line) = (ph_spline::interpolate(&points)?, polyline(&[[-1e3, level], [1e3, level]]));
        let found = crossings(&path, &line)?;
        let roots = path.segments().map(|curve| curve.to_bezier().polynomial().map(|point| point.y - level).roots().len());
        prop_assert_eq!(found.len(), roots.sum::<usize>());
        for crossing in found {
            prop_assert!(path.point_at(crossing.along_first).distance(crossing.position) < 1e-10);
            prop_assert!(line.point_at(crossing.along_second).distance(crossing.position) < 1e-10);
        }
    }
}
