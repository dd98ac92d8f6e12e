//! Planned paths against plain geometry on dense samples.

use crate::*;

pub fn rectangle(x: f64, y: f64, width: f64, height: f64) -> Vec<DVec2> {
    [[x, y], [x + width, y], [x + width, y + height], [x, y + height]].map(DVec2::from).to_vec()
}

/// The distance to the nearest polygon, negative inside one by the even-odd rule.
pub fn signed_distance(obstacles: &Obstacles, point: DVec2) -> f64 {
    let to_polygon = |rings: &[Vec<DVec2>]| {
        let (mut least, mut sign) = (f64::INFINITY, 1.0);
        for ring in rings {
            for (&a, &b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                let share = ((point - a).dot(b - a) / (b - a).length_squared()).clamp(0.0, 1.0);
                least = least.min(point.distance(a.lerp(b, share)));
                let x = a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x);
                if (a.y > point.y) != (b.y > point.y) && x > point.x {
                    sign = -sign;
                }
            }
        }
        least * sign
    };
    obstacles.polygons().map(to_polygon).fold(f64::INFINITY, f64::min)
}

/// Returns the greatest curvature of a circle through three neighbouring samples.
#[track_caller]
pub fn check(plan: &Plan, obstacles: &Obstacles, radius: f64, clearance: f64) -> f64 {
    let points: Vec<DVec2> = plan.path.evenly(3000).map(|sample| sample.position).collect();
    for &point in &points {
        assert!(signed_distance(obstacles, point) >= clearance - 1e-10, "{point}");
    }
    let bend = |p: &[DVec2]| {
        let (a, b) = (p[1] - p[0], p[2] - p[1]);
        2.0 * a.perp_dot(b).abs() / (a.length() * b.length() * (a + b).length())
    };
    let peak = points.windows(3).map(bend).fold(0.0, f64::max);
    assert!(peak * radius <= 1.0 + 1e-4, "{peak}");
    let polyline: f64 = plan.waypoints.windows(2).map(|leg| leg[0].distance(leg[1])).sum();
    assert!(plan.path.length() <= polyline * (1.0 + 1e-14));
    assert!(
        (1..plan.path.segment_count())
            .all(|k| plan.path.continuity(k).unwrap().geometric_order() >= 2)
    );
    peak
}

#[track_caller]
fn planned(obstacles: &Obstacles, ends: [[f64; 2]; 2], radius: f64, clearance: f64) -> Plan {
    let plan = Planner::new(radius).clearance(clearance).plan(obstacles, ends[0], ends[1]).unwrap();
    assert_eq!([plan.path.start(), plan.path.end()], ends.map(DVec2::from));
    check(&plan, obstacles, radius, clearance);
    plan
}

#[test]
fn a_nimble_vehicle_takes_nearly_the_taut_string() {
    let block = Obstacles::from_rings([rectangle(4.0, -9.0, 2.0, 12.0)]).unwrap();
    for radius in [1e-3, 1e-30] {
        let length = planned(&block, [[0.0, 0.0], [10.0, 0.0]], radius, 0.0).path.length();
        assert!((12.0..12.001).contains(&length), "{length}");
    }
    // Two tangents to circles of radius 1, two arcs and the top.
    let taut = 2.0 * (24f64.sqrt() + 0.75f64.atan() + 0.2f64.asin()) + 2.0;
    let length = planned(&block, [[0.0, 0.0], [10.0, 0.0]], 0.05, 1.0).path.length();
    assert!((taut..1.01 * taut).contains(&length), "{length} {taut}");
}

#[test]
fn smallest_blends_reach_the_limit_and_largest_are_shorter() {
    let block = Obstacles::from_rings([rectangle(8.0, -19.0, 6.0, 25.0)]).unwrap();
    for construction in [Construction::Arcs, Construction::UniformMitre] {
        let planner = Planner::new(0.8).construction(construction);
        let plan = |blends| planner.blends(blends).plan(&block, [0.0, 0.0], [22.0, 0.0]);
        let (small, large) = (plan(Blends::Smallest).unwrap(), plan(Blends::Largest).unwrap());
        assert!(check(&small, &block, 0.8, 0.0) > 0.99 / 0.8);
        for blend in small.path.segments().filter(|curve| curve.degree() == 5) {
            assert!((blend.curvature(0.5).abs() * 0.8 - 1.0).abs() < 1e-9);
        }
        check(&large, &block, 0.8, 0.0);
        assert!(large.path.length() < small.path.length());
    }
}

#[test]
fn pockets_walls_discs_and_holes_are_got_round() {
    let ends = [[0.0, 0.0], [30.0, 0.0]];
    let pocket = "POLYGON ((-9 8, 6 8, 6 -8, -9 -8, -9 -7, 5 -7, 5 7, -9 7, -9 8))";
    planned(&Obstacles::from_wkt(pocket).unwrap(), ends, 1.0, 0.3);
    let wall = Obstacles::from_rings([rectangle(1.0, -40.0, 0.01, 80.0)]).unwrap();
    planned(&wall, [[0.0, 0.0], [2.0, 0.0]], 2.0, 0.0);
    let disc = (0..200).map(|k| DVec2::from_angle(f64::from(k) * 0.0314) * 5.0 + 15.0 * DVec2::X);
    let disc = Obstacles::from_rings([disc]).unwrap();
    for radius in [0.1, 3.0, 8.0] {
        planned(&disc, ends, radius, 0.5);
    }
    let room = "POLYGON ((-5 -5, 35 -5, 35 35, -5 35, -5 -5), (-1 -1, 31 -1, 31 31, 29 31, 29 1, -1 1, -1 -1))";
    planned(&Obstacles::from_wkt(room).unwrap(), [[0.0, 0.0], [30.0, 30.0]], 1.5, 0.5);
}

#[test]
fn a_start_may_lie_exactly_at_the_clearance() {
    let block = Obstacles::from_rings([rectangle(1.0, -3.0, 2.0, 6.0)]).unwrap();
    planned(&block, [[0.0, 0.0], [9.0, 0.0]], 0.2, 1.0);
}

#[test]
fn each_failure_says_which() {
    let text = "POLYGON ((-5 -5, 35 -5, 35 35, -5 35, -5 -5), (-1 -1, 31 -1, 31 31, 29 31, 29 1, -1 1, -1 -1))";
    let room = Obstacles::from_wkt(text).unwrap();
    let fail =
        |planner: Planner, goal: [f64; 2]| planner.plan(&room, [0.0, 0.0], goal).unwrap_err();
    let planner = Planner::new(1.0);
    assert_eq!(
        fail(planner, [9.0, 9.0]),
        Error::InsideObstacle { endpoint: Endpoint::Goal, obstacle: 0 }
    );
    assert_eq!(fail(planner, [50.0, 0.0]), Error::NoRoute { clearance: 0.0 });
    assert_eq!(fail(Planner::new(30.0), [30.0, 30.0]), Error::TooTight { radius: 30.0 });
    let near = fail(planner.clearance(1.5), [30.0, 30.0]);
    assert!(matches!(near, Error::TooNearObstacle { endpoint: Endpoint::Start, .. }));
    assert!(matches!(
        fail(planner.clearance(-1.0), [1.0, 0.0]),
        Error::Argument(InvalidArgument { requirement: Requirement::Range { .. }, .. })
    ));
    assert!(matches!(
        fail(Planner::new(0.0), [1.0, 0.0]),
        Error::Argument(InvalidArgument { requirement: Requirement::Positive, .. })
    ));
    assert!(matches!(fail(planner, [0.0, 0.0]), Error::Coincident { .. }));
    // Beside so distant an obstacle, the near one is within rounding of the start.
    let vast = [rectangle(3.0, -1.0, 1.0, 2.0), rectangle(1e15, 0.0, 1e14, 1e14)];
    let lost = planner.plan(&Obstacles::from_rings(vast).unwrap(), [0.0, 0.0], [9.0, 0.0]);
    assert!(matches!(lost, Err(Error::OutOfProportion { .. })));
    // Beside so distant an end, too.
    let near = Obstacles::from_rings([rectangle(3.0, -1.0, 1.0, 2.0)]).unwrap();
    for far in [[1e16, 0.0], [1e150, 0.0]] {
        for lost in [planner.plan(&near, [0.0, 0.0], far), planner.plan(&near, far, [0.0, 0.0])] {
            assert!(matches!(lost, Err(Error::OutOfProportion { .. })), "{lost:?}");
        }
    }
}

#[test]
fn every_geometry_of_a_text_is_read() {
    let text = "\u{feff}# yard\r\npolygon((0 0,1 0,0 1,0 0))\r\nPOLYGON EMPTY\n\
        MULTIPOLYGON (((0 0, 1 0, 0 1, 0 0)),\n((5 5, 6 5, 5 6, 5 5)));\n\
        GEOMETRYCOLLECTION (POLYGON Z ((0 0 1, 1e1 0 1, 0 1 1, 0 0 1)))";
    assert_eq!(
        Obstacles::from_wkt(text).unwrap().rings().map(<[_]>::len).collect::<Vec<_>>(),
        [3; 4]
    );
    let deep = "GEOMETRYCOLLECTION(".repeat(100_000);
    let infinite = "POLYGON ((0 0, 1e999 0, 0 1))";
    for bad in
        ["POINT (1 2)", "POLYGON ((0 0, 1 0", "POLYGON ((0 0, 1 1))", ")", "x", infinite, &deep]
    {
        let error = Obstacles::from_wkt(&format!("POLYGON EMPTY\n{bad}")).unwrap_err();
        assert!(matches!(error, Error::Wkt { line: 2, .. }), "{error}");
    }
}

#[test]
fn obstacles_read_the_same_however_they_are_saved() {
    let walls = [[[4.0, -9.0], [6.0, -9.0], [6.0, 3.0]], [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]]];
    let expected = Obstacles::from_rings(walls);
    let (first, second) = ("((4 -9~, 6 -9~, 6 3~, 4 -9~))", "((0 0~,1 0~,0 1~,0 0~))");
    for form in [
        format!("# yard|POLYGON {first} # a 5\" wall|POLYGON{second}"),
        format!("```wkt|% yard|POLYGON {first}|// shed|/* old|shed */ polygon{second}|```"),
        format!("SRID=3857;POLYGON{first}|srid=3857; POLYGON {second}"),
        format!("SRID=0;MULTIPOLYGON ({first},|{second})"),
        format!("GEOMETRYCOLLECTION (POLYGON {first}, MULTIPOLYGON ({second}))"),
    ] {
        for end in ["\n", "\r\n", "\r", "\u{85}", "\u{2028}"] {
            for height in ["", " 2", " 2 7"] {
                let text = form.replace('|', end).replace('~', height);
                assert_eq!(Obstacles::from_wkt(&text), expected, "{text:?}");
            }
        }
    }
    for bad in ["POLYGON ((0 0, 1 0 1 1, 0 1))", "POLYGON ((0 0 1 0, 1 1, 0 1))", "SRID=1;", "/* a"]
    {
        let error = Obstacles::from_wkt(&format!("# a\r# b\r\n{bad}")).unwrap_err();
        assert!(matches!(error, Error::Wkt { line: 3, .. }), "{error}");
    }
}

/// Stars with three to eight points, which are concave and may overlap.
fn stars() -> impl Strategy<Value = Vec<Vec<DVec2>>> {
    let star = (6.0..44.0, -15.0..15.0, 0.0..7.0, prop::collection::vec(0.7..5.0f64, 3..9));
    let ring = |(x, y, phase, radii): (f64, f64, f64, Vec<f64>)| {
        let step = std::f64::consts::TAU / radii.len() as f64;
        let point = |(k, r): (usize, &f64)| DVec2::from_angle(phase + step * k as f64) * *r;
        radii.iter().enumerate().map(point).map(|p| p + DVec2::new(x, y)).collect()
    };
    prop::collection::vec(star.prop_map(ring), 1..25)
}

proptest! {
    #![proptest_config(seeded(4))]

    #[test]
    fn open_ground_always_has_a_sound_plan(
        rings in stars(), radius in 0.05..3.0, clearance in prop_oneof![Just(0.0), 0.0..1.0],
        blends in prop::sample::select(vec![Blends::Smallest, Blends::Largest]),
    ) {
        let obstacles = Obstacles::from_rings(rings).unwrap();
        let planner = Planner::new(radius).clearance(clearance).blends(blends);
        check(&planner.plan(&obstacles, [-5.0, 0.0], [55.0, 0.0]).unwrap(), &obstacles, radius, clearance);
    }

    #[test]
    fn plans_commute_with_similarities(rings in stars(), exponent in -140..140, angle in 0.0..6.0) {
        let size = 10f64.powi(exponent);
        let length = |map: &dyn Fn(DVec2) -> DVec2, size: f64| {
            let obstacles = Obstacles::from_rings(rings.iter().map(|ring| ring.iter().map(|&p| map(p)))).unwrap();
            let planner = Planner::new(size).clearance(0.3 * size).blends(Blends::Smallest);
            planner.plan(&obstacles, map(-5.0 * DVec2::X), map(55.0 * DVec2::X)).unwrap().path.length() / size
        };
        let moved = length(&|p| (DVec2::from_angle(angle).rotate(p) + 1e5) * size, size);
        prop_assert!((moved - length(&|p| p, 1.0)).abs() < 1e-6);
    }

    #[test]
    fn hostile_scenes_give_a_plan_or_an_error(
        rings in prop::collection::vec(prop::collection::vec(prop::array::uniform2((-3..=3).prop_map(f64::from)), 3..6), 0..4),
        ends in prop::array::uniform4((-9..=9).prop_map(|k| 0.5 * f64::from(k))), radius in hardening::factor(), clearance in hardening::factor(),
    ) {
        let Ok(obstacles) = Obstacles::from_rings(rings) else { return Ok(()) };
        for clearance in [0.0, 0.1 * clearance] {
            if let Ok(plan) = Planner::new(radius).clearance(clearance).plan(&obstacles, [ends[0], ends[1]], [ends[2], ends[3]]) {
                check(&plan, &obstacles, radius.min(1e3), clearance);
            }
        }
    }
}
