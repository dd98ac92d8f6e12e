//! Routes for a forklift between the bays of a warehouse, all from one prepared map.

use ph_motion::{DVec2, Error, Obstacles, Plan, Planner, Trip};

const TURNING_RADIUS: f64 = 2.0;
/// Half the truck's width, and a little room.
const CLEARANCE: f64 = 0.8;
/// The least and greatest corners of each rack.
const RACKS: [[[f64; 2]; 2]; 3] =
    [[[6.0, 0.0], [8.0, 14.0]], [[13.0, 4.0], [15.0, 18.0]], [[20.0, 0.0], [22.0, 14.0]]];
const BAYS: [[f64; 2]; 3] = [[10.5, 8.0], [17.5, 10.0], [25.0, 6.0]];

fn main() -> Result<(), Error> {
    for (bay, plan) in BAYS.iter().zip(routes()?) {
        let (length, peak) = (plan.path.length(), plan.path.peak_curvature().curvature);
        println!("to {bay:?}: {length:.2} m, with a least radius of {:.2} m", peak.recip());
    }
    Ok(())
}

/// From the dock, facing east, to each bay, facing south.
fn routes() -> Result<Vec<Plan>, Error> {
    let racks = RACKS.map(|[[x0, y0], [x1, y1]]| [[x0, y0], [x1, y0], [x1, y1], [x0, y1]]);
    let planner = Planner::new(TURNING_RADIUS).clearance(CLEARANCE);
    let roadmap = planner.prepare(&Obstacles::from_rings(racks)?)?;
    let trip = |bay| Trip::new([0.0, 9.0], bay).start_direction(DVec2::X).end_direction(-DVec2::Y);
    BAYS.into_iter().map(|bay| roadmap.plan(trip(bay))).collect()
}

#[test]
fn every_route_clears_the_racks_and_arrives_facing_south() {
    for (bay, plan) in BAYS.into_iter().zip(routes().unwrap()) {
        for (sample, [low, high]) in plan.path.evenly(2000).flat_map(|s| RACKS.map(|r| (s, r))) {
            let nearest = sample.position.clamp(low.into(), high.into());
            assert!(nearest.distance(sample.position) >= CLEARANCE);
            assert!(sample.curvature.abs() * TURNING_RADIUS <= 1.0);
        }
        assert_eq!(plan.path.end(), DVec2::from(bay));
        assert!(plan.path.tangent_at(plan.path.length()).distance(-DVec2::Y) < 1e-9);
    }
}
