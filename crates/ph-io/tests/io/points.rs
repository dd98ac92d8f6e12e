use ph_io::{AnyPoints, DVec2, DVec3, Error, Note, PointFile, ReadOptions, read_points};

const ROWS: &str = "0,0\n1.5,2.25\n4,-3.5\n";

pub fn read(text: &str) -> Result<PointFile, Error> {
    read_points(text.as_bytes(), &ReadOptions::new())
}

pub fn read_columns(text: &str, columns: &str) -> Result<PointFile, Error> {
    read_points(text.as_bytes(), &ReadOptions::new().columns(columns.parse()?))
}

pub fn clean() -> AnyPoints {
    AnyPoints::Planar(vec![DVec2::ZERO, DVec2::new(1.5, 2.25), DVec2::new(4.0, -3.5)])
}

#[track_caller]
pub fn assert_clean(text: &str) {
    assert_eq!(read(text).map(PointFile::into_points), Ok(clean()), "{text:?}");
}

#[track_caller]
pub fn assert_refused(result: Result<PointFile, Error>, expected: &str) {
    let message = result.expect_err(expected).to_string();
    assert!(message.contains(expected), "{message:?} lacks {expected:?}");
}

#[test]
fn separators_line_ends_and_preambles_combine() {
    let preambles = [
        "",
        "x,y\n",
        "\u{feff}X,Y\n",
        "E387\n",
        "NACA 0012\n",
        "CLARK Y AIRFOIL\n",
        "Plot of x and y\n",
        "# made in 2020; by 3 people\n\n% more\n// x_m,y_m\n",
        "Run 3 of 5\n\n\"X (mm)\",\"Y (mm)\"\n",
        "x [m],y [m]\n# between\n",
        "pos_x,pos_y\n",
        "east,north\n",
    ];
    for preamble in preambles {
        for separator in [",", ", ", ",\t", ";", "; ", "\t", " ", "   "] {
            for end in ["\n", "\r\n", "\r"] {
                let text = format!("{preamble}{ROWS}").replace(',', separator).replace('\n', end);
                assert_clean(&text);
                assert_clean(text.trim_end());
            }
        }
    }
}

#[test]
fn columns_are_found_by_name_among_others() {
    assert_clean("name,Y (m),X (m)\n\"a, \"\"b\"\", c\",0,0\nb,2.25,1.5\n,-3.5,4\n");
    assert_clean("# s_m; x_m; y_m; vx_mps\n9; 0; 0; 1\n9; 1.5; 2.25; 1\n9; 4; -3.5; 1\n");
    assert_clean("# columns: y x\n0 0\n2.25 1.5\n-3.5 4\n");
    assert_clean(",x,y\n0,0,0\n1,1.5,2.25\n2,4,-3.5\n");
    assert_clean("x_err,x,y,yaw\n1,0,0,NaN\n1,1.5,2.25,\n1,4,-3.5,1\n");
    assert_clean("x\ty\tlabel\n0\t0\t1\n1.5\t2.25\tsharp turn\n4\t-3.5\t\n");
    let spatial = AnyPoints::Spatial(vec![DVec3::new(3.0, 2.0, 1.0)]);
    assert_eq!(read("z,y,x\n1,2,3").unwrap().into_points(), spatial);
    assert_eq!(read("3 2 1").unwrap().into_points(), spatial);
}

#[test]
fn ragged_blanks_and_trailing_separators_are_harmless() {
    assert_clean("  0\t0\n 1.5   2.25 \n4\t\t-3.5\n");
    assert_clean("x,y,\n0,0,\n,,\n+1.5,225e-2,\n4.,-3.5,\n\n");
}

#[test]
fn columns_are_chosen_by_name_or_number() {
    let text = "t,north_m,East\n7,0,0\n8,2.25,1.5\n9,-3.5,4\n";
    for columns in ["3,2", "east,north", "East, north_m", "3,north"] {
        assert_eq!(read_columns(text, columns).unwrap().into_points(), clean(), "{columns}");
    }
    assert_refused(read_columns(text, "east,up"), "no column is named \"up\"");
    assert_refused(read_columns(ROWS, "x,y"), "no header");
    assert_refused(read_columns(text, "2,4"), "no column 4");
    assert_refused(read_columns(text, "east,3"), "column 3 (East) is chosen twice");
    for columns in ["", "1", "0,1", "-1,2", "1,1", "1,,2", "1,2,3,4"] {
        assert_refused(read_columns(text, columns), "two or three different columns");
    }
}

#[test]
fn each_point_keeps_its_line() {
    let file = read("title\r\n# note\r\nx,y\r\n0,0\r\n\r\n# gap\r\n1,1\r\n").unwrap();
    assert_eq!(file.lines(), [4, 7]);
    assert_eq!(file.notes(), []);
}

#[test]
fn guesses_are_noted() {
    let title = Note::SkippedTitle { line: 1, text: "O 0".into() };
    assert_eq!(read("O 0\n1 1\n2 0\n").unwrap().notes(), [title]);
    assert_eq!(read("b,a\n1,1\n2,0\n").unwrap().notes(), [Note::ColumnsInOrder { line: 1 }]);
}

#[test]
fn a_broken_row_is_named_and_never_dropped() {
    for (text, expected) in [
        ("x,y\n0,0\n2,NaN\n", "line 3, column 2 (y): \"NaN\""),
        ("0,0\n-inf,1\n", "line 2, column 1: \"-inf\""),
        ("0,0\n1e999,1\n", "line 2, column 1: \"1e999\""),
        ("0,0\n1,two\n", "line 2, column 2: \"two\""),
        ("one,0\n1,1\n2,2\n", "line 1, column 1: \"one\""),
        ("0 one\n1 1\n2 2\n", "line 1, column 2: \"one\""),
        ("nan nan\n1 1\n2 2\n", "line 1, column 1: \"nan\""),
        ("1.2.3 4..5\n1 1\n2 2\n", "line 1, column 1: \"1.2.3\""),
        ("x,y\none,two\n1,1\n2,2\n", "line 2, column 1 (x): \"one\""),
        ("0,0\n#N/A,1\n2,2\n", "line 2, column 1: \"#N/A\""),
        ("0,0\n1,1\nend\n", "line 3, column 1: \"end\""),
        ("x,y\n0,0\n1,\n", "line 3, column 2 (y): the value is missing"),
        ("x,y,z\n0,0\n1,1\n", "line 2, column 3 (z): the value is missing"),
        ("x\ty\tz\n0\t\t0\n", "line 2, column 2 (y): the value is missing"),
        ("t x y v\n0 0 0 0\n1 1 1\n", "line 3, column 4 (v): the value is missing"),
        ("0,0\n1,1,1\n", "line 2, column 3: the table ends at column 2"),
        ("x,y\n0,5,1,5\n", "line 2, column 3: the table ends at column 2"),
    ] {
        assert_refused(read(text), expected);
    }
}

#[test]
fn doubtful_columns_are_refused() {
    for (text, expected) in [
        ("", "no rows"),
        ("x,y\n", "no rows"),
        ("1\n2\n", "line 1 has one column"),
        ("1 2 3 4\n", "line 1 has 4 columns"),
        ("time,left,ahead\n0,0,0\n", "no header names x and y"),
        ("x_left,y_left,x_right,y_right\n0,0,0,0\n", "which column is \"x\""),
        ("x,y,z_score\n0,0,0\n", "which column is \"z\""),
    ] {
        assert_refused(read(text), expected);
    }
}
