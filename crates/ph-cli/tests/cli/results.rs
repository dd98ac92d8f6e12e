use std::f64::consts::PI;

use ph_spline::{DQuat, DVec3};
use serde_json::json;

use crate::output::{empty_folder, write_to};
use crate::run::{ph, piped};

const PLANAR: &str = "s,x,y,tx,ty,curvature";
const SPATIAL: &str = "s,x,y,z,tx,ty,tz,curvature";
const FRAMED: &str = "s,x,y,z,tx,ty,tz,curvature,qx,qy,qz,qw";
const LOOP: &str = "0 0 0\n4 1 0.5\n6 5 2\n3 8 3\n-1 6 -1\n";

#[track_caller]
fn assert_near(got: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(got.len(), expected.len());
    assert!(
        got.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance),
        "{got:?} is not {expected:?}"
    );
}

#[test]
fn two_points_give_a_line() {
    let mut info = ph("info two-points.csv --json").json();
    assert_near(&[info["length"].take().as_f64().unwrap()], &[13.0], 1e-13);
    for (corner, expected) in [("min", [1.0, 2.0, 3.0]), ("max", [4.0, 6.0, 15.0])] {
        let got: Vec<f64> = serde_json::from_value(info["bounds"][corner].take()).unwrap();
        assert_near(&got, &expected, 1e-13);
    }
    assert_eq!(
        json!([info["dimension"], info["closed"], info["segments"], info["degree"]]),
        json!([3, false, 1, 5])
    );
    assert!(
        ph("info two-points.csv")
            .text()
            .starts_with("dimension: 3\nclosed: false\nsegments: 1\nlength: 1")
    );

    let rows = ph("sample two-points.csv --count 3").rows(SPATIAL);
    assert_near(&rows[1], &[6.5, 2.5, 4.0, 9.0, 3.0 / 13.0, 4.0 / 13.0, 12.0 / 13.0, 0.0], 1e-13);
}

#[test]
fn repeated_points_are_merged_and_reported() {
    let run = ph("fit repeated-points.csv");
    assert_eq!(run.stderr, "note: merged 4 repeated points, on lines 3, 6, 7, 10\n");
    assert_eq!(run.text(), piped("fit -", "0,0\n2,1\n4,0\n6,-1\n8,0\n").text());
    let many = piped("fit -", &format!("{}1,1\n", "0,0\n".repeat(100)));
    assert!(
        many.stderr.ends_with("99 repeated points, on lines 2, 3, 4, 5, 6, 7, 8, 9 and 91 more\n")
    );
}

#[test]
fn a_path_is_closed_only_when_asked() {
    let info = ph("info closed-repeated-end.csv --closed --json").json();
    assert_eq!(json!([info["closed"], info["segments"]]), json!([true, 16]));
    assert_near(&[info["length"].as_f64().unwrap()], &[10.0 * PI], 0.03);
    assert_eq!(ph("info closed-repeated-end.csv --json").json()["closed"], false);
}

#[test]
fn a_step_that_divides_the_length_gives_the_end_once() {
    let rows = ph("sample step-count.csv --step 0.1").rows(PLANAR);
    assert_eq!(rows.len(), 8);
    for (index, row) in rows.iter().enumerate() {
        let s = 0.1 * index as f64;
        assert_near(row, &[s, s, 0.0, 1.0, 0.0, 0.0], 1e-14);
    }
}

#[test]
fn output_keeps_the_digits_of_map_coordinates() {
    let near = "0,0\n2.125,1.25\n4.5,1.5\n6.75,0.375\n8.25,-1.625\n10.5,-2.25\n";
    let near = piped("sample - --count 50", near).rows(PLANAR);
    let far = ph("sample far-from-origin.csv --count 50").rows(PLANAR);
    assert_eq!((near.len(), far.len()), (50, 50));
    for (near, far) in near.iter().zip(far) {
        assert_near(&[far[1] - 600_000.0, far[2] - 5_300_000.0], &near[1..3], 1e-8);
    }
}

#[test]
fn a_stored_path_gives_the_same_results_as_its_points() {
    let stored = piped("fit - --closed --columns 3,1,2", LOOP);
    assert_eq!(stored.json()["segments"][1]["start"], json!([0.5, 4.0, 1.0]));
    for command in [
        "fit -",
        "info - --closed",
        "sample - --step 0.7 --frame closed",
        "export - --format nurbs",
    ] {
        let flags = if command.contains("--closed") { "" } else { "--closed" };
        let direct = piped(&format!("{command} {flags} --columns 3,1,2"), LOOP);
        assert_eq!(piped(command, stored.text()).text(), direct.text(), "{command}");
    }
}

#[test]
fn frames_follow_the_tangent_and_only_the_closed_one_meets_itself() {
    let seam_angle = |kind: &str| {
        let rows =
            piped(&format!("sample - --closed --count 40 --frame {kind}"), LOOP).rows(FRAMED);
        let rotation = |row: &[f64]| DQuat::from_slice(&row[8..]);
        for row in &rows {
            assert_near(&(rotation(row) * DVec3::X).to_array(), &row[4..7], 1e-13);
        }
        (rotation(&rows[0]) * DVec3::Y).distance(rotation(&rows[39]) * DVec3::Y)
    };
    assert!(seam_angle("closed") < 1e-12);
    assert!(seam_angle("rmf") > 0.01);
}

#[test]
fn each_kind_of_frame_takes_its_directions() {
    let normals = |flags: &str| -> Vec<DVec3> {
        let rows = piped(&format!("sample - --count 9 --frame {flags}"), LOOP).rows(FRAMED);
        rows.iter().map(|row| DQuat::from_slice(&row[8..]) * DVec3::Y).collect()
    };
    assert!(normals("upright").iter().all(|normal| normal.z.abs() < 1e-14));
    assert!(normals("upright --up -1,0,0").iter().all(|normal| normal.x.abs() < 1e-14));
    let twisted = normals("minimal-twist --start-normal 0,0,1 --end-normal 0,0,-1");
    assert!(twisted[0].z > 0.5 && twisted[8].z < -0.5);
    assert!(normals("minimal-twist")[8].z.abs() < 1e-12);
    assert!(normals("erf --start-normal 0,0,1")[0].distance(twisted[0]) < 1e-14);
    // The loop turns left about the middle of its points.
    assert!(normals("frenet")[4].x < 0.0);

    let line = "0 0 0\n1 0 0\n";
    let run = |flags: &str| piped(&format!("sample - --count 2 {flags}"), line);
    run("--frame minimal-twist --end-normal 1,0,0").assert_fails(1, "end normal");
    run("--frame rmf --start-normal -2,0,0").assert_fails(1, "start normal");
    run("--frame rmf --end-normal 0,1,0").assert_fails(2, "minimal-twist");
    run("--start-normal 0,1,0").assert_fails(2, "--frame");
    run("--frame upright --up 0,0,0").assert_fails(2, "not all zero");
}

#[test]
fn the_exported_nurbs_meets_the_points_at_its_knots() {
    let nurbs = piped("export - --format nurbs", "0,0\n3,4\n8,-8\n8,-7\n").json();
    let knots: Vec<f64> = serde_json::from_value(nurbs["knots"].clone()).unwrap();
    let points: Vec<[f64; 2]> = serde_json::from_value(nurbs["points"].clone()).unwrap();
    assert_eq!(nurbs["degree"], 5);
    assert_eq!(knots, [&[0.0; 6][..], &[5.0; 3], &[18.0; 3], &[19.0; 6]].concat());
    assert_eq!(nurbs["weights"], json!(vec![1.0; 12]));

    // De Boor's algorithm, on the knot interval that starts at `knots[span]`.
    let evaluate = |span: usize, t: f64| {
        let mut d = points[span - 5..=span].to_vec();
        for level in 1..=5 {
            for j in (level..=5).rev() {
                let (low, high) = (knots[span - 5 + j], knots[span + 1 + j - level]);
                let share = (t - low) / (high - low);
                d[j] = [0, 1].map(|axis| (1.0 - share) * d[j - 1][axis] + share * d[j][axis]);
            }
        }
        d[5]
    };
    let got = [evaluate(5, 0.0), evaluate(8, 5.0), evaluate(11, 18.0), evaluate(11, 19.0)];
    assert_near(&got.concat(), &[0.0, 0.0, 3.0, 4.0, 8.0, -8.0, 8.0, -7.0], 1e-12);
}

#[test]
fn the_demo_shows_a_length_samples_and_what_to_try() {
    let run = write_to(&empty_folder("demo-text").join("demo.svg"), "demo");
    let numbers = |line: &str| {
        line.split_whitespace().map(|word| word.parse().ok()).collect::<Option<Vec<f64>>>()
    };
    let rows: Vec<_> =
        run.text().lines().filter_map(numbers).filter(|row| row.len() == 8).collect();
    let length = run.text().split_once("length is ").unwrap().1.split_once(',').unwrap().0;
    assert_near(&rows[5][..4], &[length.parse().unwrap(), 5.0, 0.0, 5.0], 1e-4);
    assert!(run.text().contains("ph sample points.csv"));
}

#[test]
fn the_help_of_every_command_has_an_example() {
    let help = ph("--help");
    let listed = help.text().lines().skip_while(|&line| line != "Commands:").skip(1);
    let names: Vec<&str> = listed.map_while(|line| line.split_whitespace().next()).collect();
    assert!(names.contains(&"fit"));
    for name in names.into_iter().filter(|&name| name != "help") {
        assert!(
            ph(&format!("{name} --help")).text().contains(&format!("Example:\n  ph {name}")),
            "{name}"
        );
    }
}
