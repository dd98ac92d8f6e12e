//! Rounding and timing.

use crate::run::{ph, piped};

const STEP: &str = "x,y\n0,0\n10,0\n10,0.5\n20,0.5\n";

#[test]
fn rounding_names_the_lines_that_lack_room() {
    let rounded = piped("round - --tolerance 0.5", STEP);
    assert!(
        rounded.stderr.contains("shrank to fit short legs, on lines 3, 4"),
        "{}",
        rounded.stderr
    );
    assert_eq!(piped("info - --json", rounded.text()).json()["segments"], 4);
    piped("round - --radius 0.1", STEP).assert_fails(1, "from line 3 to line 4");
    piped("round - --tolerance 1", rounded.text()).assert_fails(2, "applies to points");
    piped("round -", "").assert_fails(2, "--tolerance");
}

#[test]
fn a_line_is_timed_as_an_s_curve() {
    let rows = ph("time two-points.csv --speed 4 --accel 4 --jerk 8 --dt 0.25")
        .rows("t,s,x,y,z,vx,vy,vz,ax,ay,az");
    // 13 / 4 at full speed, and 4 / 4 + 4 / 8 lost in getting there and back.
    assert_eq!(rows.len(), 20);
    assert!((rows[19][0] - 4.75).abs() < 1e-12 && (rows[1][1] - 8.0 / 6.0 / 64.0).abs() < 1e-14);
    ph("time two-points.csv --speed -4 --accel 4 --dt 0.25").assert_fails(2, "positive");
}
