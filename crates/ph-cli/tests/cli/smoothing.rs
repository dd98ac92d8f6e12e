//! `--within`, `ph smooth`, and the note that leads to them.

use crate::run::piped;

const STANDSTILL: &str = "x,y\n0,0\n10,0\n20,0\n19.999,0\n30,0\n40,0\n";

fn length(stored: &str) -> f64 {
    piped("info - --json", stored).json()["length"].as_f64().unwrap()
}

#[test]
fn a_step_backwards_is_named_and_within_ignores_it() {
    let plain = piped("fit -", STANDSTILL);
    assert!(length(plain.text()) > 41.0);
    assert!(plain.stderr.contains("lines 4 to 5") && plain.stderr.contains("--within"));
    for command in ["fit - --within 0.05", "smooth - --tolerance 0.05"] {
        let run = piped(command, STANDSTILL);
        assert!((length(run.text()) - 40.0).abs() < 1e-9 && run.stderr.is_empty(), "{command}");
    }
}

#[test]
fn a_plot_marks_every_input_point() {
    let marks = |command: &str| piped(command, STANDSTILL).text().matches("<circle").count();
    assert_eq!(marks("plot - --within 0.05"), marks("plot -"));
    assert!(marks("plot -") > 2);
}

#[test]
fn a_reversal_and_bad_tolerances_are_reported() {
    let run = piped("smooth - --tolerance 0.1", "0,0\n5,0\n2,0\n");
    assert!(run.stderr.contains("sharp tip at distance 5.0"), "{}", run.stderr);
    piped("fit - --within 0", STANDSTILL).assert_fails(2, "positive");
    piped("fit - --within 1 --degree 7", STANDSTILL).assert_fails(2, "--degree");
    piped("smooth - --tolerance 1e-15", STANDSTILL).assert_fails(1, "rounding allows no less");
}
