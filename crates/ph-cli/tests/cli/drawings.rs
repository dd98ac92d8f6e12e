//! Drawings in, and files for a shop out.

use crate::run::{ph, piped};

/// A plate of 40 by 20 with a hole of radius 3, and a label.
const PLATE: &str = r#"<svg width="40mm" height="20mm" viewBox="0 0 40 20">
<g id="edge"><rect width="40" height="20"/></g><circle cx="10" cy="5" r="3"/><text>7</text></svg>"#;

#[test]
fn a_drawing_is_input_as_it_stands_or_stored() {
    let imported = piped("import -", PLATE);
    assert_eq!(imported.stderr, "note: skipped 1 <text>\n");
    let info = piped("info - --json", imported.text()).json();
    assert_eq!(info, piped("info - --json", PLATE).json());
    assert!(info["paths"] == 2 && info["closed_paths"] == 2 && info["unit"] == "mm");
    assert!((info["length"].as_f64().unwrap() - 120.0 - 6.0 * std::f64::consts::PI).abs() < 1e-4);
    assert_eq!(piped("import - --layer edge", PLATE).json()["paths"].as_array().unwrap().len(), 1);
    assert_eq!(
        piped("smooth - --tolerance 0.5", PLATE).json()["paths"].as_array().unwrap().len(),
        2
    );
    ph("import two-points.csv").assert_fails(1, "not SVG, DXF or G-code");
}

#[test]
fn one_path_is_picked_by_its_number() {
    piped("sample - --count 3", PLATE).assert_fails(1, "has 2; pick one with --path");
    assert_eq!(piped("info - --path 1 --json", PLATE).json()["corners"], 4);
    piped("info - --path 3", PLATE).assert_fails(1, "no path 3");
    piped("info - --path 0", PLATE).assert_fails(2, "from 1");
    piped("info - --within 1", PLATE).assert_fails(2, "--within applies to points");
}

#[test]
fn the_hint_for_a_gap_closes_it() {
    let open = "<svg><path d='M0 0H96V96H0V.96'/></svg>";
    let note = piped("info -", open).stderr;
    assert!(note.contains("gap of 0.254") && note.contains("--join 0.28`"), "{note}");
    assert_eq!(piped("import - --join 0.28", open).json()["paths"][0]["closed"], true);
}

#[test]
fn a_cutters_offset_of_a_hole_is_one_arc() {
    let cutter = piped("offset - --grow 1", PLATE);
    let program = piped("export - --format gcode --feed 600 --tolerance 0.01", cutter.text());
    let arcs: Vec<&str> = program.text().lines().filter(|block| block.contains(" I")).collect();
    assert_eq!(arcs.len(), 5, "{arcs:?}");
    assert_eq!(program.stderr, "");
}

#[test]
fn exports_say_what_they_assume_and_refuse_idle_flags() {
    assert!(piped("export - --format dxf", PLATE).stderr.contains("need --as"));
    assert!(piped("export - --format dxf --as arcs", PLATE).text().contains("CIRCLE"));
    assert!(piped("export - --format step --path 2 --unit in", PLATE).text().contains("INCH"));
    let guessed = ph("export circle72.csv --format gcode");
    assert!(guessed.stderr.contains("no unit") && guessed.stderr.contains("no --feed"));
    piped("export - --format gcode --safe-height -1", PLATE)
        .assert_fails(1, "error: the safe height");
    piped("export - --format svg --offset=-4", PLATE).assert_fails(1, "`ph offset` trims it");
    ph("export absent.svg --format svg --feed 1").assert_fails(2, "gcode");
    ph("export absent.svg --format step --as arcs").assert_fails(2, "--as needs");
    ph("export absent.svg --format gcode --as cubics").assert_fails(2, "lines");
}

#[test]
fn a_plot_trims_the_offsets_of_a_drawing_and_warns_of_those_of_a_path() {
    let loops = |flags: &str| {
        let plot = piped(&format!("plot - {flags}"), PLATE);
        let offsets = plot.text().lines().find(|line| line.contains(r#"class="offset""#)).unwrap();
        offsets.matches('M').count()
    };
    assert_eq!([loops("--grow 1,2"), loops("--grow 4"), loops("--offset 4")], [4, 1, 2]);
    assert!(ph("plot offset-inside-out.csv --closed --offset 3").stderr.contains("inside out"));
    piped("plot - --comb", PLATE).assert_fails(1, "--path");
}
