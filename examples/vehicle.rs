//! A car that starts beside a figure of eight, steers onto it and drives one lap, keeping to its
//! own branch at the crossing. It prints the car's track as CSV.
//!
//! Needs `ph-spline` alone.

use ph_spline::{DVec2, Error};

/// Metres, seconds and radians.
const WAYPOINTS: [[f64; 2]; 8] = [
    [60.0, 0.0],
    [40.0, 20.0],
    [0.0, 0.0],
    [-40.0, -20.0],
    [-60.0, 0.0],
    [-40.0, 20.0],
    [0.0, 0.0],
    [40.0, -20.0],
];
const WHEELBASE: f64 = 2.7;
const MAX_STEERING: f64 = 0.6;
const SPEED: f64 = 8.0;
const TICK: f64 = 0.02;
/// The distance over which an error dies away.
const SETTLING: f64 = 4.0;

struct Record {
    position: DVec2,
    lateral_error: f64,
    steering: f64,
}

fn drive() -> Result<Vec<Record>, Error> {
    let road = ph_spline::interpolate_closed(&WAYPOINTS)?;
    // A bicycle model: the middle of the rear axle, and a unit vector.
    let (mut position, mut heading) = (DVec2::new(61.5, 0.0), DVec2::Y);
    let mut s = road.nearest(position)?.distance_along;
    let stride = SPEED * TICK;
    let mut log = Vec::new();
    for _ in 0..(road.length() / stride) as usize {
        // Searching only near the last distance keeps the other branch out of reach.
        let nearest = road.nearest_around(position, s, 5.0)?;
        s = nearest.distance_along;
        let lateral_error = nearest.lateral();
        let heading_error = nearest.tangent.angle_to(heading);
        let correction = (lateral_error / SETTLING + 2.0 * heading_error) / SETTLING;
        let curvature = nearest.curvature - correction;
        let steering = (WHEELBASE * curvature).atan().clamp(-MAX_STEERING, MAX_STEERING);
        log.push(Record { position, lateral_error, steering });

        let turn = stride * steering.tan() / WHEELBASE;
        position += stride * heading.rotate_angle(turn / 2.0);
        heading = heading.rotate_angle(turn);
    }
    Ok(log)
}

fn main() -> Result<(), Error> {
    println!("x,y,lateral_error,steering");
    for Record { position, lateral_error, steering } in drive()? {
        println!("{:.3},{:.3},{lateral_error:.4},{steering:.4}", position.x, position.y);
    }
    Ok(())
}

#[test]
fn the_car_settles_and_passes_the_waypoints_in_order() {
    let log = drive().unwrap();
    assert!(log[0].lateral_error < -1.4);
    assert!(log[log.len() / 8..].iter().all(|record| record.lateral_error.abs() < 0.02));
    let mut rest = log.iter();
    for &waypoint in &WAYPOINTS[1..] {
        assert!(rest.any(|record| record.position.distance(waypoint.into()) < 0.1), "{waypoint:?}");
    }
}
