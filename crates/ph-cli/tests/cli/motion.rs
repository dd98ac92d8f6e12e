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

const JOB: &str = "G21 G90\nG0 X100\nG4 P1.5\nG1 Y30 F600\nY60 F1200\nM2\n";

#[test]
fn each_axis_has_its_limits() {
    let line = "x,y\n0,0\n6,8\n";
    let summary = piped("time - --axis-speed 1.2,9 --axis-accel 9,0.8 --summary", line);
    let totals =
        summary.text().lines().map(|line| line.split_once(": ").unwrap().1.parse::<f64>().unwrap());
    assert!(
        totals.zip([7.0, 10.0, 2.0, 1.0]).all(|(total, expected)| (total - expected).abs() < 1e-12)
    );
    piped("time - --axis-speed 1,1 --dt 1", line).assert_fails(2, "--accel or --axis-accel");
    ph("time two-points.csv --speed 1 --axis-accel 1,1 --dt 1").assert_fails(1, "third number");
    let bend = "G1 X5 F60\nG3 X10 Y5 J5";
    let stopping = piped("time - --path 1 --speed 1 --accel 1 --axis-jerk 1,1,1 --dt 1", bend);
    assert!(
        stopping.stderr.contains("distance 5,") && stopping.stderr.contains("ph smooth"),
        "{}",
        stopping.stderr
    );
}

#[test]
fn a_program_is_timed_as_a_whole() {
    let flags = "- --speed 100 --accel 500 --tolerance 0.01";
    let rows = piped(&format!("time {flags} --dt 1"), JOB).rows("t,s,x,y,z,vx,vy,vz,ax,ay,az,line");
    assert_eq!(
        rows.iter().map(|row| row[11]).collect::<Vec<_>>(),
        [2.0, 2.0, 3.0, 4.0, 4.0, 4.0, 5.0, 5.0, 5.0]
    );
    assert_eq!(
        piped(&format!("time {flags} --summary"), JOB).text(),
        "cycle time: 7.235 s (7.000 s at the programmed feeds)\ncutting: 4.535 s (4.500 s at the programmed feeds)\n\
         rapids: 1.200 s (1.000 s at the programmed feeds)\ndwells: 1.500 s\n"
    );
    assert!(piped(&format!("plot {flags}"), JOB).text().contains("class=\"pace\""));
    piped("time - --speed 100 --accel 500 --dt 1", JOB).assert_fails(2, "needs --tolerance");
    piped(&format!("time {flags} --dt 1"), STEP).assert_fails(2, "ph smooth");
}

#[test]
fn absolute_centres_are_suggested_and_read() {
    let job = "G0 X20 Y20\nG2 X30 I25 J20 F600\n";
    for command in ["import -", "time - --speed 9 --accel 9 --tolerance 0.1 --summary"] {
        piped(command, job).assert_fails(1, "line 2: the arc's two radii differ");
        piped(command, job).assert_fails(1, "--centres absolute");
        assert!(!piped(&format!("{command} --centres absolute"), job).text().is_empty());
    }
}
