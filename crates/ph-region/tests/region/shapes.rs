//! Shapes as a drawing brings them: exact lines, and arcs to a tolerance.

use std::f64::consts::{FRAC_PI_2, TAU};

use ph_region::{Closure, DVec2, PlanarPath};
use ph_spline::Conversion;

/// About a millionth of the size of these shapes.
pub const ARC_TOLERANCE: f64 = 1e-5;

pub fn polygon(points: &[[f64; 2]]) -> PlanarPath {
    PlanarPath::from_polyline(points, Closure::Closed).unwrap()
}

pub fn polyline(points: &[[f64; 2]]) -> PlanarPath {
    PlanarPath::from_polyline(points, Closure::Open).unwrap()
}

pub fn rectangle([x, y]: [f64; 2], [width, height]: [f64; 2]) -> PlanarPath {
    polygon(&[[x, y], [x + width, y], [x + width, y + height], [x, y + height]])
}

pub fn circle(centre: [f64; 2], radius: f64, phase: f64) -> PlanarPath {
    let start = DVec2::from(centre) + DVec2::from_angle(phase) * radius;
    Conversion::within(ARC_TOLERANCE).closure(Closure::Closed).arc(centre, start, TAU).unwrap().path
}

/// The points within `radius` of a rectangle, whose sides may be zero.
pub fn rounded([x, y]: [f64; 2], [width, height]: [f64; 2], radius: f64) -> PlanarPath {
    let centres =
        [[x + width, y], [x + width, y + height], [x, y + height], [x, y]].map(DVec2::from);
    let spokes = [DVec2::NEG_Y, DVec2::X, DVec2::Y, DVec2::NEG_X].map(|spoke| spoke * radius);
    let mut parts = Vec::new();
    for k in 0..4 {
        let (from, to) = (centres[(k + 3) % 4] + spokes[k], centres[k] + spokes[k]);
        if from != to {
            parts.push(polyline(&[from.into(), to.into()]));
        }
        parts.push(Conversion::within(ARC_TOLERANCE).arc(centres[k], to, FRAC_PI_2).unwrap().path);
    }
    PlanarPath::from_paths(&parts, Closure::Closed).unwrap()
}
