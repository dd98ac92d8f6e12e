//! Mills round the outside of an L-shaped plate: rounds its corners, offsets it by the tool's
//! radius and times the cut. It prints the tool's centre at each tick of the servo, as CSV.
//!
//! Needs `ph-motion` alone.

use ph_motion::{Closure, Limits, PlanarPath, Rounding, Trajectory};
use std::error::Error;

/// Millimetres and seconds. The outline runs anticlockwise, so its outside is on the right.
const OUTLINE: [[f64; 2]; 6] =
    [[0.0, 0.0], [90.0, 0.0], [90.0, 40.0], [50.0, 40.0], [50.0, 80.0], [0.0, 80.0]];
const CORNER_RADIUS: f64 = 4.0;
const TOOL_RADIUS: f64 = 3.0;
const FEED: f64 = 50.0;
const ACCELERATION: f64 = 400.0;
const TICK: f64 = 0.002;

fn contour() -> Result<PlanarPath, Box<dyn Error>> {
    Ok(Rounding::with_min_radius(CORNER_RADIUS).closure(Closure::Closed).apply(&OUTLINE)?.path)
}

fn toolpath(contour: &PlanarPath, tool_radius: f64) -> Result<PlanarPath, Box<dyn Error>> {
    // This fails if the tool is too wide for a bend. The path is true to 0.1 µm.
    Ok(contour.offset(-tool_radius)?.to_path(1e-4)?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let cut =
        Trajectory::new(toolpath(&contour()?, TOOL_RADIUS)?, Limits::new(FEED, ACCELERATION))?;
    println!("time,x,y,feed");
    for state in cut.every(TICK)? {
        let [x, y] = state.position.to_array();
        println!("{:.4},{x:.4},{y:.4},{:.2}", state.time, state.velocity.length());
    }
    Ok(())
}

#[test]
fn the_tool_touches_the_contour_within_the_limits() {
    let contour = contour().unwrap();
    assert!(toolpath(&contour, 1.1 * CORNER_RADIUS).is_err());
    let path = toolpath(&contour, TOOL_RADIUS).unwrap();
    // Steiner's formula: the outer offset of a simple loop is longer by one circle.
    let gain = path.length() - contour.length();
    assert!((gain - std::f64::consts::TAU * TOOL_RADIUS).abs() < 1e-3);

    let cut = Trajectory::new(path, Limits::new(FEED, ACCELERATION)).unwrap();
    for state in cut.every(TICK).unwrap() {
        let [before, after] = [-TICK, TICK].map(|dt| cut.state(state.time + dt).position);
        assert!((contour.nearest(state.position).unwrap().lateral() + TOOL_RADIUS).abs() <= 1e-4);
        assert!(after.distance(state.position) / TICK <= FEED + 1e-6);
        assert!(
            (before - 2.0 * state.position + after).length() / (TICK * TICK) <= ACCELERATION + 1e-6
        );
    }
}
