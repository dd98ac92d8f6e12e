//! The flags that choose a spline.

use crate::run::{ph, piped};

const ZIGZAG: &str = "-2,0,-2.4\n2,-3,1.8\n0,0,0\n-2,-3,-1.8\n2,0,2.4\n";

#[test]
fn every_degree_measures_a_circle() {
    for degree in [3, 5, 7, 9] {
        let info = ph(&format!(
            "info closed-repeated-end.csv --closed --json --knots uniform --degree {degree}"
        ))
        .json();
        assert_eq!((&info["degree"], &info["corners"]), (&degree.into(), &0.into()));
        assert!(
            (info["area"].as_f64().unwrap() / (25.0 * std::f64::consts::PI) - 1.0).abs() < 1e-3
        );
        assert!((info["peak_curvature"].as_f64().unwrap() - 0.2).abs() < 2e-3);
    }
    ph("fit two-points.csv --degree 4").assert_fails(2, "3, 5, 7 or 9");
}

#[test]
fn fairing_reports_its_gain_and_needs_points() {
    let faired = piped("fit - --fair bending", ZIGZAG);
    assert!(
        faired.stderr.contains(" to 9.5") && !faired.stderr.contains("early"),
        "{}",
        faired.stderr
    );
    piped("info - --fair bending", faired.text()).assert_fails(2, "--fair applies to points");
}

#[test]
fn an_offset_is_exported_with_a_warning_of_its_cusps() {
    let parabola = "-1.5,2.25\n-1,1\n-0.5,0.25\n0,0\n0.5,0.25\n1,1\n1.5,2.25\n";
    let (outside, inside) = (
        piped("export - --format nurbs --offset -1", parabola),
        piped("export - --format nurbs --offset=1", parabola),
    );
    assert_eq!((&outside.json()["degree"], outside.stderr.as_str()), (&9.into(), ""));
    assert!(
        inside.stderr.contains("warning: the offset has 2 cusps") && inside.json()["degree"] == 9,
        "{}",
        inside.stderr
    );
    piped("export - --format nurbs --offset 1", ZIGZAG).assert_fails(1, "planar");
}
