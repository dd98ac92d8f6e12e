//! Results that are valid but surely not meant, and usage that is checked before any work.

use crate::run::{Run, ph, piped};

#[track_caller]
fn assert_says(run: &Run, expected: &[&str]) {
    assert!(!run.text().is_empty());
    for words in expected {
        assert!(run.stderr.contains(words), "{:?} lacks {words:?}", run.stderr);
    }
}

#[track_caller]
fn assert_quiet(run: &Run) {
    assert!(!run.text().is_empty() && run.stderr.is_empty(), "{}", run.stderr);
}

#[test]
fn round_names_stray_points_and_points_that_want_smoothing() {
    let square = ph("round round-stray.csv --closed --tolerance 0.5");
    assert_says(&square, &["off by rounding, by up to 1.4e-4", "on line 6"]);
    assert!(!square.stderr.contains("smooth"));
    assert_says(&ph("round circle72.csv --closed --tolerance 0.1"), &["72 of the 72", "ph smooth"]);
    ph("round circle72.csv --closed --radius 3").assert_fails(1, "ph smooth");
}

#[test]
fn an_offset_that_is_inside_out_gets_a_warning() {
    let export = "export offset-inside-out.csv --closed --format nurbs --offset";
    assert_says(&ph(&format!("{export} 3")), &["warning: the offset is inside out"]);
    assert_quiet(&ph(&format!("{export} -3")));
}

#[test]
fn a_mesh_that_crosses_itself_gets_a_warning() {
    let bend = ph("round sweep-path.csv --radius 1");
    let export =
        |section: &str, path: &str| piped(&format!("export - --format obj {section}"), path);
    let wide = export("--profile sweep-profile.csv", bend.text());
    assert_says(&wide, &["warning: the mesh crosses itself near distance 19.6"]);
    assert_quiet(&export("--profile sweep-strip.csv", bend.text()));
    let eight = export("--closed --radius 0.5", "9,4\n9,-4\n-9,4\n-9,-4\n");
    assert_says(&eight, &["warning: the tube crosses itself where the parts near distances"]);
    export("--radius 1 --tolerance 1e-20", bend.text()).assert_fails(1, "a tolerance of 1e-20");
}

#[test]
fn a_camera_that_rolls_or_spins_says_so() {
    let orbit = "camera camera-orbit.csv --target 0,0,0 --count 121";
    assert_says(
        &ph(&format!("{orbit} --closed")),
        &["rolled by 17", "--frame upright", "--frame closed"],
    );
    assert_quiet(&ph(&format!("{orbit} --closed --frame upright")));
    ph(&format!("{orbit} --frame closed")).assert_fails(1, "--closed");
    let closed = ph(&format!("{orbit} --closed --frame closed"));
    assert_quiet(&closed);
    let rows = closed.rows("s,x,y,z,qx,qy,qz,qw");
    let agreement: f64 = (4..8).map(|k| rows[0][k] * rows[120][k]).sum();
    assert!((agreement.abs() - 1.0).abs() < 1e-14);

    let overhead = "camera camera-overhead.csv --target 0,0,0 --count 240";
    assert_says(&ph(&format!("{overhead} --frame upright")), &["warning", "distance 20.000000"]);
    assert_quiet(&ph(overhead));
}

#[test]
fn a_wrong_extension_is_refused_before_the_input_is_read() {
    for arguments in [
        "info absent.csv",
        "fit absent.csv --fair bending",
        "smooth absent.csv --tolerance 1",
        "sample absent.csv --count 5",
        "export absent.csv --format dxf",
        "round absent.csv --radius 1",
        "time absent.csv --speed 1 --accel 1 --dt 1",
        "camera absent.csv --target 0,0,0 --count 5",
        "pick --from 0,0,0 --to 0,0,1 --height 1 --accel 1 --dt 1",
    ] {
        ph(&format!("{arguments} -o absent.png")).assert_fails(2, "-o names another kind");
    }
}
