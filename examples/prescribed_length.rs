//! Curves of a given length between two points and tangents, as for a cable between two plugs:
//! the closed form of Farouki (2016), "Construction of G¹ planar Hermite interpolants with
//! prescribed arc lengths". It prints each curve's exact length beside that of a fine polyline.
//!
//! Needs `ph-planar` alone.

use ph_planar::{DVec2, Error, PlanarCurve, PlanarHermite};

const START: DVec2 = DVec2::new(0.0, 0.0);
const END: DVec2 = DVec2::new(1.0, 0.2);
/// Only the directions count: the construction chooses the speeds.
const START_TANGENT: DVec2 = DVec2::new(1.0, -1.0);
const END_TANGENT: DVec2 = DVec2::new(0.0, 1.0);
const LENGTHS: [f64; 4] = [1.1, 1.3, 1.6, 2.0];

fn cable(length: f64) -> Result<PlanarCurve, Error> {
    PlanarHermite::new(START, START_TANGENT, END, END_TANGENT)?.quintic_with_length(length)
}

fn polyline_length(curve: &PlanarCurve) -> f64 {
    let point = |i: i32| curve.point(f64::from(i) / 1e5);
    (0..100_000).map(|i| point(i).distance(point(i + 1))).sum()
}

fn main() -> Result<(), Error> {
    println!("asked,exact,polyline,least_radius");
    for length in LENGTHS {
        let curve = cable(length)?;
        let least_radius = curve.peak_curvature().curvature.recip();
        println!(
            "{length},{:.15},{:.10},{least_radius:.4}",
            curve.length(),
            polyline_length(&curve)
        );
    }
    Ok(())
}

#[test]
fn each_curve_meets_its_ends_and_has_the_length_asked() {
    for length in LENGTHS {
        let curve = cable(length).unwrap();
        assert!((polyline_length(&curve) - length).abs() < 1e-8);
        let points = curve.control_points();
        assert!(points[0].distance(START) < 1e-14 && points[5].distance(END) < 1e-14);
        assert!((points[1] - points[0]).angle_to(START_TANGENT).abs() < 1e-7);
        assert!((points[5] - points[4]).angle_to(END_TANGENT).abs() < 1e-7);
    }
    assert!(cable(0.99 * START.distance(END)).is_err());
}
