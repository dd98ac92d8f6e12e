//! Random regions and paths against brute-force distances, both ways.
//!
//! Most shapes and distances lie on a lattice, so that edges coincide, circles touch, and slots and
//! arcs fit the distance exactly.

use ph_region::{Closure, Corners, DVec2, Fill, OffsetOptions, PlanarPath, Region};
use ph_spline::{Bezier, Conversion, Similarity};
use ph_testing::seeded;
use proptest::prelude::*;

use crate::oracle::{Polygons, distance, points_on};
use crate::shapes::{ARC_TOLERANCE, circle, rectangle, rounded};

const TOLERANCE: f64 = 1e-5;

#[derive(Clone, Debug)]
enum Shape {
    Rectangle([f64; 2], [f64; 2]),
    Circle([f64; 2], f64, f64),
    Rounded([f64; 2], [f64; 2], f64),
    Polygon(Vec<[f64; 2]>),
    Spline(Vec<[f64; 2]>),
    /// A cubic and its chord. Its control points may coincide, so that it stops.
    Cubic([[f64; 2]; 4]),
}

impl Shape {
    fn path(&self, closure: Closure) -> Option<PlanarPath> {
        match self {
            Self::Rectangle(corner, size) => Some(rectangle(*corner, *size)),
            Self::Circle(centre, radius, phase) => Some(circle(*centre, *radius, *phase)),
            Self::Rounded(corner, size, radius) => Some(rounded(*corner, *size, *radius)),
            Self::Polygon(points) => PlanarPath::from_polyline(points, closure).ok(),
            Self::Spline(points) if closure == Closure::Open => ph_spline::interpolate(points).ok(),
            Self::Spline(points) => ph_spline::interpolate_closed(points).ok(),
            Self::Cubic(points) => {
                let curve =
                    Conversion::within(ARC_TOLERANCE).bezier(&Bezier::new(*points).ok()?).ok()?;
                let chord =
                    PlanarPath::from_polyline(&[points[3], points[0]], Closure::Open).ok()?;
                PlanarPath::from_paths(&[curve.path, chord], closure).ok()
            }
        }
    }
}

fn whole(range: std::ops::Range<i32>) -> impl Strategy<Value = f64> + Clone {
    range.prop_map(f64::from)
}

fn shape() -> impl Strategy<Value = Shape> {
    let (node, free) = (|| [whole(0..7), whole(0..7)], || [0.0..7.0, 0.0..7.0]);
    prop_oneof![
        (node(), [whole(1..5), whole(1..5)])
            .prop_map(|(corner, size)| Shape::Rectangle(corner, size)),
        (node(), whole(1..4), prop_oneof![Just(0.0), 0.0..1.0])
            .prop_map(|(centre, radius, phase)| Shape::Circle(centre, radius, phase)),
        (node(), [whole(0..4), whole(0..4)], whole(1..3))
            .prop_map(|(corner, size, radius)| Shape::Rounded(corner, size, radius)),
        prop::collection::vec(node(), 3..8).prop_map(Shape::Polygon),
        prop::collection::vec(free(), 3..8).prop_map(Shape::Polygon),
        prop::collection::vec(free(), 3..7).prop_map(Shape::Spline),
        [node(), node(), node(), node()].prop_map(Shape::Cubic),
    ]
}

fn signed_distance() -> impl Strategy<Value = f64> {
    let size = prop_oneof![
        whole(1..5).prop_map(|halves| 0.5 * halves),
        (-3.0..1.0).prop_map(|power| 10f64.powf(power))
    ];
    (size, any::<bool>()).prop_map(|(size, grows)| if grows { size } else { -size })
}

/// An angle and a shift.
fn placement() -> impl Strategy<Value = (f64, f64)> {
    (prop_oneof![Just(0.0), 0.0..6.0], prop_oneof![Just(0.0), Just(1e5)])
}

fn similarity((angle, shift): (f64, f64)) -> Similarity<ph_spline::Complex64> {
    Similarity::new(1.0, angle, [shift, -shift]).unwrap()
}

fn placed(shapes: &[(Shape, bool)], closure: Closure, placement: (f64, f64)) -> Vec<PlanarPath> {
    let path = |(shape, reversed): &(Shape, bool)| {
        let path = shape.path(closure)?.transformed(similarity(placement)).unwrap();
        Some(if *reversed { path.reversed() } else { path })
    };
    shapes.iter().filter_map(path).collect()
}

/// Points that spread evenly over the shapes and `beyond` them.
fn probes(placement: (f64, f64), beyond: f64) -> impl Iterator<Item = DVec2> {
    (1..60).map(move |k| {
        let unit = (DVec2::new(0.754_877_666, 0.569_840_291) * f64::from(k)).fract();
        similarity(placement).transform_point(unit * (12.0 + 2.0 * beyond) - 2.0 - beyond)
    })
}

/// Each point at `left` beside the paths that keeps its distance well is on the offset.
fn misses_nothing(
    paths: &[PlanarPath],
    left: f64,
    offset: &[PlanarPath],
) -> Result<(), TestCaseError> {
    for curve in paths.iter().flat_map(PlanarPath::segments).filter(|curve| curve.length() > 0.01) {
        let (foot, normal) = (curve.point(0.41), curve.tangent(0.41).perp());
        let farther = left + 0.01f64.copysign(left);
        if distance(paths, foot + normal * farther) > farther.abs() - 1e-10 {
            let gap = distance(offset, foot + normal * left);
            prop_assert!(gap <= TOLERANCE, "{} is missed by {gap}", foot + normal * left);
        }
    }
    Ok(())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: seeded(19).cases / 2, ..seeded(19) })]

    #[test]
    fn a_region_is_what_its_paths_enclose(
        shapes in prop::collection::vec((shape(), any::<bool>()), 1..6),
        fill in prop_oneof![Just(Fill::EvenOdd), Just(Fill::NonZero)],
        placement in placement(),
    ) {
        let paths = placed(&shapes, Closure::Closed, placement);
        let region = Region::new(&paths, fill)?;
        let (given, found) = (Polygons::new(&paths), Polygons::new(region.boundary()));
        for point in probes(placement, 0.0).filter(|&point| distance(&paths, point) > 2.0 * Polygons::SAG) {
            let winding = given.winding(point);
            let inside = if fill == Fill::EvenOdd { winding % 2 != 0 } else { winding != 0 };
            prop_assert_eq!(region.contains(point), inside);
            prop_assert_eq!(found.winding(point), i32::from(inside));
        }
        for point in points_on(region.boundary()) {
            prop_assert!(distance(&paths, point) < 10.0 * TOLERANCE);
        }
    }

    #[test]
    fn a_grown_region_is_the_points_within_the_distance(
        shapes in prop::collection::vec((shape(), any::<bool>()), 1..5),
        fill in prop_oneof![Just(Fill::EvenOdd), Just(Fill::NonZero)],
        placement in placement(),
        by in signed_distance(),
    ) {
        let region = Region::new(&placed(&shapes, Closure::Closed, placement), fill)?;
        let offset = OffsetOptions::new().tolerance(TOLERANCE).grow(&region, by)?.to_paths();
        for point in points_on(&offset) {
            let error = distance(region.boundary(), point) - by.abs();
            prop_assert!(error.abs() <= TOLERANCE, "{point} is off by {error}");
            prop_assert_eq!(region.contains(point), by < 0.0);
        }
        misses_nothing(region.boundary(), -by, &offset)?;
        let polygons = Polygons::new(&offset);
        for point in probes(placement, by.max(0.0)) {
            let outside = distance(region.boundary(), point) * if region.contains(point) { -1.0 } else { 1.0 };
            if (outside - by).abs() > 2.0 * Polygons::SAG {
                prop_assert_eq!(polygons.winding(point), i32::from(outside < by), "at {}", point);
            }
        }
    }

    #[test]
    fn mitres_add_to_the_round_offset_and_bevels_take_from_it(
        shapes in prop::collection::vec((shape(), any::<bool>()), 1..5),
        placement in placement(),
        by in signed_distance(),
    ) {
        let region = Region::new(&placed(&shapes, Closure::Closed, placement), Fill::EvenOdd)?;
        let with = |corners| OffsetOptions::new().tolerance(TOLERANCE).corners(corners).grow(&region, by);
        let (mitred, bevelled) = (with(Corners::Mitre)?.to_paths(), with(Corners::Bevel)?.to_paths());
        for point in points_on(&mitred) {
            let away = distance(region.boundary(), point);
            prop_assert!(by.abs() - TOLERANCE <= away && away <= 5.2 * by.abs(), "{point} is {away} away");
        }
        for point in points_on(&bevelled) {
            prop_assert!(distance(region.boundary(), point) <= by.abs() + TOLERANCE);
        }
        let polygons = Polygons::new(&mitred);
        for point in probes(placement, by.max(0.0)).filter(|&point| distance(&mitred, point) > 2.0 * Polygons::SAG) {
            let (winding, away) = (polygons.winding(point), distance(region.boundary(), point));
            prop_assert!(winding == 0 || winding == 1);
            if away < by.abs() {
                prop_assert_eq!(winding == 1, by > 0.0);
            } else if away > 5.2 * by.abs() {
                prop_assert_eq!(winding == 1, region.contains(point));
            }
        }
    }

    #[test]
    fn one_side_of_a_path_keeps_its_distance_and_misses_nothing(
        shape in (shape(), any::<bool>()),
        closure in prop_oneof![Just(Closure::Open), Just(Closure::Closed)],
        placement in placement(),
        left in signed_distance(),
    ) {
        let paths = placed(&[shape], closure, placement);
        prop_assume!(!paths.is_empty());
        let offset = OffsetOptions::new().tolerance(TOLERANCE).left(&paths[0], left)?.to_paths();
        for point in points_on(&offset) {
            let error = distance(&paths, point) - left.abs();
            prop_assert!(error.abs() <= TOLERANCE, "{point} is off by {error}");
        }
        misses_nothing(&paths, left, &offset)?;
    }
}
