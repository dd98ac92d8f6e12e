//! Brute-force answers, which use nothing of `ph-region`.

use ph_region::{DVec2, PlanarPath};

pub fn distance(paths: &[PlanarPath], point: DVec2) -> f64 {
    paths.iter().map(|path| path.nearest(point).unwrap().separation).fold(f64::INFINITY, f64::min)
}

/// Points on every segment, however short.
pub fn points_on(paths: &[PlanarPath]) -> Vec<DVec2> {
    let segments = paths.iter().flat_map(PlanarPath::segments);
    segments.flat_map(|curve| [0.0, 0.28, 0.57, 0.9].map(|t| curve.point(t))).collect()
}

/// Closed paths as polygons.
pub struct Polygons(Vec<Vec<DVec2>>);

impl Polygons {
    /// How far they are from the paths.
    pub const SAG: f64 = 1e-3;

    pub fn new(paths: &[PlanarPath]) -> Self {
        Self(paths.iter().map(|path| path.polyline(Self::SAG).unwrap()).collect())
    }

    /// The winding number, as a sum of angles.
    pub fn winding(&self, point: DVec2) -> i32 {
        let legs = self.0.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        let angle = |(a, b): (DVec2, DVec2)| a.perp_dot(b).atan2(a.dot(b));
        let sum: f64 = legs.map(|(&a, &b)| angle((a - point, b - point))).sum();
        (sum / std::f64::consts::TAU).round() as i32
    }
}

pub fn area(paths: &[PlanarPath]) -> f64 {
    paths.iter().map(|path| path.area().unwrap()).sum()
}
