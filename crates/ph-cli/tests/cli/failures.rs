use crate::run::{ph, piped};

#[test]
fn bad_data_gives_status_1_and_names_the_place() {
    ph("fit not-a-number.csv").assert_fails(1, "not-a-number.csv: line 4, column 2 (y)");
    ph("fit one-distinct-point.csv").assert_fails(1, "two distinct points, but line 2 to line 4");
    piped("info -", "x,y\n1,2\n").assert_fails(1, "two distinct points, but line 2 holds");
    piped("sample - --count 5", "0 0\n1 one\n").assert_fails(1, "standard input: line 2, column 2");
    piped("fit -", "0 0 0 0\n1 1 1 1\n").assert_fails(1, "--columns");
    piped("fit -", "0,0\n1e300,0\n").assert_fails(1, "the points span");
    ph("fit -").assert_fails(1, "no rows");
    ph("fit absent.csv").assert_fails(1, "absent.csv");
}

#[test]
fn samples_that_cannot_be_had_leave_no_header() {
    ph("sample two-points.csv --count 5 --frame closed").assert_fails(1, "--closed");
    ph("sample two-points.csv --step 1e-300").assert_fails(1, "samples");
}

#[test]
fn a_bad_stored_path_gives_status_1() {
    let stored = ph("fit two-points.csv");
    piped("info -", &stored.text()[..100]).assert_fails(1, "truncated");
    let newer = stored.text().replace("\"version\":1", "\"version\":99");
    piped("info -", &newer).assert_fails(1, "version 99");
}

#[test]
fn fit_flags_are_not_ignored_on_a_stored_path() {
    let stored = ph("fit two-points.csv");
    piped("info - --closed", stored.text()).assert_fails(2, "--closed applies to points");
    piped("fit - --columns 1,2", stored.text()).assert_fails(2, "--columns applies to points");
}

#[test]
fn bad_usage_gives_status_2() {
    for (arguments, expected) in [
        ("", "Usage"),
        ("fit", "INPUT"),
        ("fit two-points.csv --columns 0,1", "by number from 1"),
        ("sample two-points.csv", "--count"),
        ("sample two-points.csv --count 5 --step 1", "cannot be used with"),
        ("sample two-points.csv --count 1", "at least 2"),
        ("sample two-points.csv --step -1", "positive"),
        ("sample two-points.csv --step NaN", "positive"),
        ("sample two-points.csv --count 5 --frame sideways", "rmf"),
        ("camera two-points.csv --count 5 --target 9,0,9 --up 0,0,0", "not all zero"),
        ("export two-points.csv --format doc", "nurbs"),
    ] {
        ph(arguments).assert_fails(2, expected);
    }
}
