//! The length of planned paths, against planted routes and Dubins' formulas.

use std::f64::consts::{PI, TAU};
use std::ops::ControlFlow;

use crate::planning::{check, rectangle, signed_distance};
use crate::*;

/// The length of the shortest path of unit radius in an open field, the least of Dubins' six
/// forms, from headings `a` and `b` measured from a chord of length `d`.
fn dubins(d: f64, a: f64, b: f64) -> f64 {
    let wrap = |angle: f64| angle.rem_euclid(TAU);
    let left_first = |a: f64, b: f64| {
        let (x, y) = (d + a.sin() - b.sin(), b.cos() - a.cos());
        let (between, heading) = (x.hypot(y), y.atan2(x));
        let same = wrap(heading - a) + between + wrap(b - heading);
        let middle = TAU - 2.0 * (0.25 * between).asin();
        let first = wrap(heading + 0.5 * middle - a);
        let three_arcs = first + middle + wrap(b - a - first + middle);
        let (x, y) = (d + a.sin() + b.sin(), -a.cos() - b.cos());
        let line = (x * x + y * y - 4.0).sqrt();
        let heading = y.atan2(x) + 2f64.atan2(line);
        same.min(three_arcs).min(wrap(heading - a) + line + wrap(heading - b))
    };
    left_first(a, b).min(left_first(-a, -b))
}

/// Points 0.02 apart along arcs and lines, each a curvature and a length.
fn drive(pieces: &[(f64, f64)]) -> Vec<DVec2> {
    let (mut points, mut heading) = (vec![DVec2::ZERO], 0.0);
    for &(curvature, length) in pieces {
        for _ in 0..(length / 0.02) as usize {
            points.push(
                points[points.len() - 1] + DVec2::from_angle(heading + 0.01 * curvature) * 0.02,
            );
            heading += 0.02 * curvature;
        }
    }
    points
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn a_planted_route_is_matched(
        pieces in prop::collection::vec((prop_oneof![Just(0.0), Just(0.9), Just(-0.9), -0.9..0.9], 0.5..3.0), 3..12),
        rocks in prop::collection::vec((0.0..1.0, -1.0..1.0f64, 0.0..TAU, 0.05..0.8, 3..7u32), 20..300),
        clearance in 0.05..0.6, has_directions: bool,
    ) {
        let route = drive(&pieces);
        let (last, length) = (route.len() - 1, 0.02 * (route.len() - 1) as f64);
        // Most rocks are pushed up against the route, so that it is a lane with little to spare.
        let place = |&(share, side, phase, size, sides): &(f64, f64, f64, f64, u32)| {
            let index = (share * last as f64) as usize;
            let across = (route[index + 1] - route[index]).normalize().perp() * side.signum();
            let centre = route[index] + across * (1.1 * clearance + 0.8 * size + 2.0 * side.powi(4));
            let corner = |k: u32| centre + DVec2::from_angle(phase + TAU * f64::from(k) / f64::from(sides)) * size;
            let ring: Vec<DVec2> = (0..sides).map(corner).collect();
            let rock = Obstacles::from_rings([ring.clone()]).unwrap();
            let mut near = route.iter().filter(|point| point.distance(centre) < size + 2.0 * clearance);
            near.all(|&point| signed_distance(&rock, point) > 1.1 * clearance + 0.001).then_some(ring)
        };
        let obstacles = Obstacles::from_rings(rocks.iter().filter_map(place)).unwrap();
        let mut trip = Trip::new(route[0], route[last]);
        if has_directions {
            trip = trip.start_direction(route[1] - route[0]).end_direction(route[last] - route[last - 1]);
        }
        let plan = Planner::new(1.0).clearance(clearance).prepare(&obstacles).unwrap().plan(trip).unwrap();
        check(&plan, &obstacles, 1.0, clearance);
        prop_assert!(plan.path.length() <= 1.05 * length, "{} for {length}", plan.path.length());
    }

    #[test]
    fn an_open_field_gives_nearly_dubins_path(distance in 0.1..8.0, a in -PI..PI, b in -PI..PI) {
        let field = Obstacles::default();
        let [leaving, arriving] = [a, b].map(DVec2::from_angle);
        let trip = Trip::new([0.0, 0.0], [distance, 0.0]).start_direction(leaving).end_direction(arriving);
        let plan = Planner::new(1.0).prepare(&field).unwrap().plan(trip).unwrap();
        check(&plan, &field, 1.0, 0.0);
        let (length, least) = (plan.path.length(), dubins(distance, a, b));
        prop_assert!(least <= length && length <= 1.1 * least, "{length} for {least}");
        prop_assert!(plan.path.tangent_at(0.0).distance(leaving) < 1e-9);
        prop_assert!(plan.path.tangent_at(length).distance(arriving) < 1e-9);
    }
}

#[test]
fn one_box_takes_one_arc_and_a_lane_is_followed() {
    for (text, start, goal, radius, clearance, longest) in [
        (include_str!("../data/plan-detour.wkt"), [-6.0, 0.0], [10.0, 0.0], 5.0, 1.2, 17.9),
        (include_str!("../data/plan-no-route.wkt"), [30.0, 0.0], [0.0, 30.0], 10.0, 1.0, 48.5),
    ] {
        let obstacles = Obstacles::from_wkt(text).unwrap();
        let plan = Planner::new(radius).clearance(clearance).plan(&obstacles, start, goal).unwrap();
        check(&plan, &obstacles, radius, clearance);
        assert!(plan.path.length() <= longest);
    }
}

#[test]
fn a_vehicle_turns_round_in_a_bay() {
    let text = "POLYGON ((-31 -11, 31 -11, 31 11, -31 11), (-30 -1, 10 -1, 10 -10, 30 -10, 30 10, 10 10, 10 1, -30 1))";
    let yard = Obstacles::from_wkt(text).unwrap();
    let trip =
        Trip::new([-25.0, 0.0], [-20.0, 0.0]).start_direction(DVec2::X).end_direction(-DVec2::X);
    let plan = Planner::new(4.0).clearance(0.5).prepare(&yard).unwrap().plan(trip).unwrap();
    check(&plan, &yard, 4.0, 0.5);
    // Out to the bay and back, and the three arcs that turn round on a line.
    assert!(plan.path.length() < 35.0 + 30.0 + 4.0 * 7.0 * PI / 3.0);
}

#[test]
fn a_route_may_end_on_an_arc_with_little_clearance() {
    let wall = Obstacles::from_rings([rectangle(50.0, -9.0, 0.1, 10.0)]).unwrap();
    for blends in [Blends::Smallest, Blends::Largest] {
        let planner = Planner::new(2.0).clearance(0.001).blends(blends);
        let plan = planner.plan(&wall, [0.0, 0.0], [51.0, 0.5]).unwrap();
        check(&plan, &wall, 2.0, 0.001);
        assert!(plan.path.length() < 51.5);
    }
}

#[test]
fn a_fence_of_posts_shuts_the_goal_off_only_for_a_wide_vehicle() {
    let post = |k: i32| {
        let centre = DVec2::from_angle(TAU * f64::from(k) / 24.0) * 8.0;
        rectangle(centre.x, centre.y, 0.1, 0.1)
    };
    let fence = Obstacles::from_rings((0..24).map(post)).unwrap();
    let plan =
        |clearance| Planner::new(1.0).clearance(clearance).plan(&fence, [20.0, 0.0], [0.0, 0.0]);
    check(&plan(0.9).unwrap(), &fence, 1.0, 0.9);
    assert_eq!(plan(1.05), Err(Error::NoRoute { clearance: 1.05 }));
}

#[test]
fn a_direction_into_a_wall_has_its_own_error() {
    let wall = Obstacles::from_rings([rectangle(1.0, -9.0, 1.0, 18.0)]).unwrap();
    let roadmap = Planner::new(2.0).clearance(0.2).prepare(&wall).unwrap();
    let (near, far) = ([0.0, 0.0], [-9.0, 0.0]);
    let blocked = |endpoint| Err(Error::DirectionBlocked { endpoint });
    assert_eq!(
        roadmap.plan(Trip::new(near, far).start_direction([1.0, 0.0])),
        blocked(Endpoint::Start)
    );
    assert_eq!(
        roadmap.plan(Trip::new(far, near).end_direction([-1.0, 0.0])),
        blocked(Endpoint::Goal)
    );
    check(&roadmap.plan(Trip::new(far, near).end_direction([1.0, 0.0])).unwrap(), &wall, 2.0, 0.2);
    let zero = roadmap.plan(Trip::new(near, far).start_direction([0.0, 0.0]));
    assert!(matches!(zero, Err(Error::Argument(_))));
}

#[test]
fn a_long_search_reports_and_can_be_cancelled() {
    let trees =
        (0..900).map(|k| rectangle(f64::from(k % 30) * 5.0, f64::from(k / 30) * 5.0, 2.0, 2.0));
    let roadmap =
        Planner::new(1.0).clearance(0.4).prepare(&Obstacles::from_rings(trees).unwrap()).unwrap();
    let (trip, mut shares) = (Trip::new([-4.0, -9.0], [155.0, 120.0]), Vec::new());
    assert_eq!(roadmap.plan_with_progress(trip, |_| ControlFlow::Break(())), Err(Error::Cancelled));
    let plan = roadmap.plan_with_progress(trip, |share| {
        shares.push(share);
        ControlFlow::Continue(())
    });
    assert!(!plan.unwrap().is_cut_short && shares.is_sorted() && shares[shares.len() - 1] <= 1.0);
}

#[test]
fn uniform_mitres_lie_at_the_offset_of_the_sharpest_turn() {
    let block = Obstacles::from_rings([rectangle(8.0, -19.0, 14.0, 25.0)]).unwrap();
    let planner = Planner::new(1.0).clearance(0.5).construction(Construction::UniformMitre);
    let plan = planner.plan(&block, [0.0, 0.0], [34.0, 0.0]).unwrap();
    let [start, first, second, _] = plan.waypoints[..] else { panic!("{:?}", plan.waypoints) };
    // Farouki et al. 2018, eq. 21.
    let half = 0.5 * (first - start).to_angle();
    let needed =
        4.0 * (3.0 * half.cos() + 8.0) * half.sin().powi(2) / (15.0 * (half.cos() + 1.0).powi(2));
    for offset in [8.0 - first.x, first.y - 6.0, second.x - 22.0, second.y - 6.0] {
        assert!((offset - 0.5 - needed).abs() < 2e-3 * needed, "{offset} for {needed}");
    }
}

#[test]
fn the_closed_paths_of_a_drawing_are_obstacles_with_holes() {
    let circle = |radius: f64| {
        let conversion = ph_spline::Conversion::within(1e-6).closure(Closure::Closed);
        conversion.arc([0.0, 0.0], [radius, 0.0], TAU).unwrap().path
    };
    let track = ph_spline::Drawing::new([circle(4.0), circle(12.0), circle(10.0)], None);
    let obstacles = Obstacles::from_drawing(&track, 0.01).unwrap();
    assert_eq!(obstacles.polygons().map(<[_]>::len).collect::<Vec<_>>(), [1, 2]);
    let plan = Planner::new(1.0).clearance(0.5).plan(&obstacles, [-7.0, 0.0], [7.0, 0.0]).unwrap();
    assert!((4.5..4.55).contains(&plan.path.nearest([0.0, 0.0]).unwrap().separation));
}
