//! A seamless, watertight tube round a trefoil knot. It prints the mesh as OBJ.
//!
//! Needs `ph-spline` for the knot and the mesh, and `ph-io` for the file.

use ph_spline::{DVec3, Mesh, SpatialPath, Sweep};
use std::error::Error;
use std::f64::consts::TAU;
use std::io::{BufWriter, Write, stdout};

const RADIUS: f64 = 0.35;
const SIDES: usize = 24;

fn trefoil(angle: f64) -> DVec3 {
    let reach = 2.0 + (3.0 * angle).cos();
    DVec3::new(reach * (2.0 * angle).cos(), reach * (2.0 * angle).sin(), (3.0 * angle).sin())
}

fn knot() -> Result<SpatialPath, Box<dyn Error>> {
    let points: Vec<DVec3> = (0..36).map(|i| trefoil(TAU * f64::from(i) / 36.0)).collect();
    Ok(ph_spline::interpolate_closed(&points)?)
}

fn tube(path: &SpatialPath) -> Result<Mesh, Box<dyn Error>> {
    if RADIUS * path.peak_curvature().curvature >= 1.0 {
        return Err("the tube would fold in the tightest bend".into());
    }
    Ok(Sweep::pipe(RADIUS, SIDES)?.tolerance(0.002).mesh(path)?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut out = BufWriter::new(stdout().lock());
    ph_io::write_obj(&mut out, &tube(&knot()?)?)?;
    Ok(out.flush()?)
}

#[test]
fn the_tube_is_watertight_and_has_the_volume_of_a_prism() {
    let mesh = tube(&knot().unwrap()).unwrap();
    let edges: std::collections::HashSet<[u32; 2]> =
        mesh.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
    assert_eq!(edges.len(), 3 * mesh.triangles.len());
    assert!(edges.iter().all(|&[a, b]| edges.contains(&[b, a])));

    // Pappus: the volume is the section's area times the length, here that of the true trefoil.
    let corners = mesh.triangles.iter().map(|t| t.map(|i| mesh.positions[i as usize]));
    let volume: f64 = corners.map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum();
    let at = |i: i32| trefoil(TAU * f64::from(i) / 1e4);
    let length: f64 = (0..10_000).map(|i| at(i).distance(at(i + 1))).sum();
    let area = SIDES as f64 / 2.0 * RADIUS * RADIUS * (TAU / SIDES as f64).sin();
    assert!((volume / (area * length) - 1.0).abs() < 0.005, "{volume} {}", area * length);
}
