use std::fs;

use crate::output::{empty_folder, write_to};
use crate::run::{command, finish, ph, piped};

#[test]
fn an_ambiguous_file_names_the_flag_that_settles_it() {
    let text = "0;0\n1,234;0\n";
    piped("info -", text).assert_fails(1, "--decimal comma");
    assert_eq!(piped("fit - --decimal point", text).json()["end"][0], 1234.0);
    assert_eq!(piped("fit - --decimal comma", text).json()["end"][0], 1.234);
    let text = "9 9\n1 0\n0.5 0.1\n0 0\n0.5 -0.1\n1 0\n";
    piped("info -", text).assert_fails(1, "--layout points");
    assert_eq!(piped("info - --json --layout points", text).json()["segments"], 5);
}

#[test]
fn the_extension_chooses_the_format() {
    let folder = empty_folder("extensions");
    for (name, arguments, expected) in [
        ("a.DXF", "export two-points.csv", "AcDbSpline"),
        ("a.obj", "export two-points.csv --radius 1", "\nvn "),
        ("a.json", "export two-points.csv", "\"knots\""),
        ("b.json", "info two-points.csv", "\"length\":"),
        ("a.svg", "plot two-points.csv", "<svg"),
    ] {
        assert_eq!(write_to(&folder.join(name), arguments).text(), "");
        assert!(fs::read_to_string(folder.join(name)).unwrap().contains(expected), "{name}");
    }
    write_to(&folder.join("c.dxf"), "fit two-points.csv").assert_fails(2, "ph export");
    write_to(&folder.join("c.png"), "plot two-points.csv").assert_fails(2, ".svg");
    write_to(&folder.join("c.obj"), "export two-points.csv").assert_fails(2, "--radius");
    ph("export two-points.csv").assert_fails(2, "--format");
    ph("export two-points.csv --format dxf --radius 1").assert_fails(2, "obj");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 5);
}

#[test]
fn a_profile_is_read_like_any_point_file() {
    let arguments = "export two-points.csv --format obj --profile -";
    let run = piped(arguments, "x;y\n0;0\n0,5;0\n0;0,5\n");
    assert_eq!(run.text().lines().filter(|line| line.starts_with("v ")).count(), 6);
    piped(arguments, "0 0 0\n1 0 0\n0 1 0\n").assert_fails(1, "planar points");
}

#[test]
fn a_plot_holds_what_was_asked_for() {
    let points = "0,0\n3,2\n6,-1\n9,1\n";
    let plain = piped("plot -", points);
    let full = piped("plot - --comb --offset -0.2 --frames 5 --speed 2 --accel 1", points);
    for class in ["path", "points", "curvature", "comb", "offset", "frame", "speed", "acceleration"]
    {
        let attribute = format!("class=\"{class}\"");
        assert!(full.text().contains(&attribute), "{class}");
        assert_eq!(
            plain.text().contains(&attribute),
            ["path", "points", "curvature"].contains(&class)
        );
    }
    assert!(piped("plot -", "0,0,0\n1,2,3\n4,4,4\n").text().contains("class=\"frame\""));
    piped("plot - --offset 1", "0,0,0\n1,2,3\n").assert_fails(1, "planar");
    ph("plot two-points.csv --speed 2").assert_fails(2, "--accel");
}

#[test]
fn an_obstacle_is_drawn_with_its_hole() {
    let polygon = "POLYGON ((6 0, 9 0, 9 3, 6 3, 6 0), (7 1, 8 1, 8 2, 7 1))";
    let run = piped("plot two-points.csv --obstacles -", polygon);
    let element = run.text().lines().find(|line| line.contains("class=\"obstacle\"")).unwrap();
    assert_eq!((element.matches('M').count(), element.matches('L').count()), (2, 7));
}

#[test]
fn the_demo_says_where_its_picture_is() {
    let folder = empty_folder("demo");
    assert!(finish(command("demo").current_dir(&folder), "").text().contains("ph-demo.svg"));
    assert!(fs::read_to_string(folder.join("ph-demo.svg")).unwrap().ends_with("</svg>\n"));
}

#[test]
fn too_many_rows_are_refused_at_once() {
    for arguments in [
        "sample two-points.csv --step 1e-300",
        "sample two-points.csv --step 1e-9 --frame rmf",
        "sample two-points.csv --count 1000000001",
        "time two-points.csv --speed 1 --accel 1 --dt 1e-300",
        "pick --from 0,0,0 --to 3,0,0 --height 1 --accel 1 --dt 1e-300",
        "camera two-points.csv --target 9,0,9 --count 1000000001",
    ] {
        ph(arguments).assert_fails(1, "limit of 1000000000 rows");
    }
}

#[test]
fn obstacles_may_be_saved_in_utf_16() {
    let file = empty_folder("wide").join("yard.wkt");
    let text = "\u{feff}POLYGON ((6 0, 9 0, 9 3, 6 0))\r\n";
    fs::write(&file, text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>()).unwrap();
    let run = finish(command("plot two-points.csv --obstacles").arg(file), "");
    assert!(run.text().contains("class=\"obstacle\""));
}

#[test]
fn an_offset_may_be_negative_in_any_spelling() {
    for command in ["export - --format nurbs", "plot -"] {
        let with = |offset: &str| piped(&format!("{command} --offset {offset}"), "0,0\n1,1\n");
        assert_eq!(with("-5e-1").text(), with("-.5").text());
    }
}

#[test]
fn a_plan_sees_a_wall_below_a_comment_and_notes_an_empty_yard() {
    let plan = |yard| piped("plan - --from -5,0 --to 15,0 --radius 1 --clearance 0.5", yard);
    let walled = plan("# yard\rPOLYGON ((4 -9, 6 -9, 6 3, 4 3, 4 -9))\r");
    assert_eq!(walled.stderr, "");
    assert!(piped("info - --json", walled.text()).json()["length"].as_f64().unwrap() > 21.0);
    assert!(plan("# yard\n").stderr.contains("note: standard input holds no obstacle"));
    assert!(plan("SRID=4326;POLYGON((4 1,6 1,6 3,4 1))").stderr.contains("projected"));
}

#[test]
fn doubtful_columns_are_explained_by_name() {
    let notes = |table| piped("info -", table).stderr;
    assert!(notes("X,Y,Elevation\n0,0,0\n1,1,1\n").contains("--columns X,Y,Elevation reads"));
    assert!(notes("Height (m),x,y\n0,0,0\n1,1,1\n").contains("--columns x,y,1 reads"));
    let times = notes("1700000000 0 0\n1700000001 1 1\n");
    assert!(times.contains("Unix times") && times.contains("--columns"));
    for table in ["t,u,v,w\n0,0,0,0\n", "%t,u,v,w\n0,0,0,0\n", r#"[{"t":0,"u":0,"v":0,"w":0}]"#] {
        piped("info -", table).assert_fails(1, r#"--columns, from ["t", "u", "v", "w"]"#);
    }
    piped("info -", "0 0 0 0\n").assert_fails(1, "--columns, by number from 1\n");
}
