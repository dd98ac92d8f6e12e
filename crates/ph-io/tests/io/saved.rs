//! Point files as spreadsheets, loggers and people save them.

use ph_io::{
    AnyPoints, DVec2, DVec3, DecimalMark, Error, Input, MAX_LINE_BYTES, Note, ReadOptions,
    RowLayout, read_points,
};

use crate::points::{assert_clean, assert_refused, clean, read, read_columns};

fn planar(points: &[[f64; 2]]) -> AnyPoints {
    AnyPoints::Planar(points.iter().map(|&point| DVec2::from(point)).collect())
}

#[test]
fn every_encoding_gives_the_same_points() {
    let text = "Tracé d'été\r\nx\ty\r\n0\t0\r\n1.5\t2.25\r\n4\t-3.5\r\n";
    let mut files =
        vec![text.chars().map(|c| c as u8).collect(), format!("{text}\x1a").into_bytes()];
    for text in [text.to_owned(), format!("\u{feff}{text}"), format!("\u{feff}\u{feff}{text}")] {
        files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        files.push(text.into_bytes());
    }
    // A title in Windows-1251, and an en dash for a minus.
    files.push(b"\xd2\xf0\xe0\xf1\xf1\xe0\n0 0\n1.5 2.25\n4 \x963.5".to_vec());
    for bytes in files {
        assert_eq!(read_points(&bytes, &ReadOptions::new()).unwrap().into_points(), clean());
    }
    assert_eq!(
        read_points(b"PK\x03\x04\x14\0\x06\0\x08\0", &ReadOptions::new()),
        Err(Error::NotText)
    );
    assert_clean("0,0\u{2028}1.5,2.25\u{85}4,-3.5");
}

#[test]
fn numbers_may_be_spelled_in_many_ways() {
    for separator in [";", "\t", " "] {
        assert_clean(&"x|y\n0|0\n1,5|2,25\n4|\u{2212}3,5\n".replace('|', separator));
        assert_clean(&"0,0|0,0\n1,500|2,250\n4,0|-0,35E+01\n".replace('|', separator));
    }
    assert_clean("\"0\",\"0\"\n\"1,5\",\"2,25\"\n\"4\",\"-3,5\"\n");
    assert_clean("0.0D+00 0d0\n0.15D+01 225.0d-2\n4Q0 -3.5E\u{2212}0\n");
    assert_eq!(read("0.5-100 0.25+101").unwrap().into_points(), planar(&[[0.5e-100, 0.25e101]]));
    for text in ["1.234;2,5", "1,234;2.5", "1\u{a0}234;2,5", "1'234;2.5", "1.234,0;2,5"] {
        assert_eq!(read(text).unwrap().into_points(), planar(&[[1234.0, 2.5]]), "{text}");
    }
}

#[test]
fn a_doubtful_decimal_mark_is_asked_for() {
    let text = "1,234;5\n";
    assert_refused(read(text), "line 1, column 1: \"1,234\" may have a decimal comma");
    for (mark, x) in [(DecimalMark::Comma, 1.234), (DecimalMark::Point, 1234.0)] {
        let file = read_points(text.as_bytes(), &ReadOptions::new().decimal_mark(mark));
        assert_eq!(file.unwrap().into_points(), planar(&[[x, 5.0]]));
    }
    assert_refused(read("1,5;0\n2.5;1\n"), "line 2, column 1: \"2.5\" does not have");
    assert_refused(read("1.5;0\n2,5;1\n"), "line 2, column 1: \"2,5\" does not have");
    assert_refused(read("0;0\n1,2,3;1\n"), "\"1,2,3\" is not a finite number");
}

#[test]
fn text_and_indices_are_left_out() {
    assert_clean("A,0,0\nB,1.5,2.25\nC,4,-3.5\n");
    assert_clean("name,east,north\nA,0,0\nB,1.5,2.25\nC,4,-3.5\n");
    assert_clean(",0,1\n0,0,0\n1,1.5,2.25\n2,4,-3.5\n");
    assert_clean(",east,north\n0,0,0\n1,1.5,2.25\n2,4,-3.5\n");
    assert_refused(read(",0,1\n1.5,2,2\n4,3,3\n"), "line 1, column 1: the value is missing");
    assert_clean("```csv\nname,x,y\na;\tb,0,0\nb,1.5,2.25\nc,4,-3.5\n```\n");
    assert_clean("Unnamed: 0,x,y\n0,0,0\n1,1.5,2.25\n2,4,-3.5\n");
    assert_clean("sep=;\nx;y\n[mm];[mm]\n0;0\n1,5;2,25\n4;-3,5\n");
    assert_clean("Eppler 387, 9.06% thick\n0 0\n1.5 2.25\n4 -3.5\n");
    assert_eq!(read("0,5,5\n1,6,2\n2,7,1\n3,8,0\n").unwrap().notes(), [Note::CountingColumn]);
    assert_eq!(read("0,1\n0.5,2.0\n1.5,3.0\n").unwrap().notes(), [Note::CountingRow { line: 1 }]);
}

#[test]
fn quotes_may_hold_line_ends_but_not_rows() {
    let file =
        read("name,x,y\r\n\"two\r\nlines\",0,0\r\n5\" pipe,1.5,2.25\r\n6\",4,-3.5\r\n").unwrap();
    assert_eq!((file.points(), file.lines()), (&clean(), &[2, 4, 5][..]));
    assert_refused(read("x,y,note\n0,0,\"\n1,1,\"\n2,2,a\n"), "line 2 opens a quote");
}

#[test]
fn a_summary_is_no_point() {
    assert_refused(read("name,x,y\na,0,0\nb,1,2\nTOTAL:,1,2\n"), "line 4, column 1 (name)");
    assert_refused(read("0,0,a\n1,2,b\n0.5,1,Mean\n"), "marks a summary");
    assert_clean("x,y,filter\n0,0,mean\n1.5,2.25,mean\n4,-3.5,median\n");
}

#[test]
fn latitudes_and_longitudes_must_be_projected() {
    for header in ["lat,lon", "Longitude (°),Latitude (°)", "# gps_lat,gps_lng", "x (lon),y (lat)"]
    {
        assert_refused(read(&format!("{header}\n47.1,8.5\n47.2,8.6\n")), "projected first");
    }
    assert_refused(read(r#"[{"lat": 47.1, "lng": 8.5}]"#), "projected first");
    assert_eq!(read_columns("lat,lon\n47.1,8.5\n", "lon,lat").unwrap().notes(), [Note::Geographic]);
    assert_clean("lat,lon,x,y\n1,1,0,0\n1,1,1.5,2.25\n1,1,4,-3.5\n");
}

#[test]
fn a_lednicer_airfoil_gives_the_points_of_its_selig_form() {
    let selig = read("THIN 10\n1 0.01\n0.5 0.06\n0 0\n0.3 -0.04\n0.6 -0.03\n1 -0.01\n").unwrap();
    let sides = "0 0\n0.5 0.06\n1 0.01\n\n0 0\n0.3 -.04\n0.6 -.03\n1 -.01\n";
    for (counts, is_wrong) in [("3. 4.", false), ("4.0 3.0", true), ("61 61", true)] {
        let file = read(&format!("THIN AIRFOIL\n{counts}\n\n{sides}")).unwrap();
        assert_eq!((file.points(), file.lines()), (selig.points(), &[6, 5, 4, 9, 10, 11][..]));
        let wrong = Note::WrongCounts { line: 2, upper: 3, lower: 4 };
        assert_eq!(file.notes().contains(&wrong), is_wrong);
    }
    let as_points = ReadOptions::new().layout(RowLayout::Points);
    assert_eq!(
        read_points(format!("3 4\n{sides}").as_bytes(), &as_points).unwrap().lines().len(),
        8
    );
    assert_refused(read("CUT\n61 61\n0 0\n0.5 0.06\n1 0\n0 0\n0.1 -0.02\n"), "line 2 looks like");
    assert_eq!(read("3 3\n0 0\n5 1\n9 4\n2 7\n1 2\n").unwrap().lines(), [1, 2, 3, 4, 5, 6]);
    let forced = ReadOptions::new().layout(RowLayout::Lednicer);
    assert_eq!(read_points(sides.as_bytes(), &forced), Err(Error::NotLednicer { line: 1 }));
}

#[test]
fn json_arrays_hold_points() {
    assert_clean("[[0, 0], [1.5, 2.25], [4, -3.5]]");
    assert_clean(r#"[{"x":0,"y":0}, {"id":"a","Y":2.25,"X":1.5}, {"y":-3.5,"x":"4"}]"#);
    let file = read("[\n[1,2,3],\n\n[4,5,6]]").unwrap();
    let spatial = vec![DVec3::new(1.0, 2.0, 3.0), DVec3::new(4.0, 5.0, 6.0)];
    assert_eq!((file.points(), file.lines()), (&AnyPoints::Spatial(spatial), &[2, 4][..]));
    assert_eq!(
        read_columns("[[9,0,0,9],[9,1.5,2.25,9],[9,4,-3.5,9]]", "2,3").unwrap().into_points(),
        clean()
    );
    for (text, expected) in [
        ("[]", "no rows"),
        ("[[0,0],\n[1,null]]", "line 2, point 2, column 2: \"null\""),
        ("[[0,0],[1]]", "point 2: it has 1 values"),
        ("[[0,0],[1,1,1]]", "point 2: it has 3 values"),
        ("[[0,0],7]", "point 2: 7 is no array"),
        (r#"[{"x":0,"y":0},{"x":1,"y":1,"z":1}]"#, "point 2: it has 3 coordinates"),
        ("[[0,0],[1,", "line 1 column 10"),
    ] {
        assert_refused(read(text), expected);
    }
}

#[test]
fn an_endless_line_is_refused() {
    let text = format!("0,0\n{}", "1,".repeat(MAX_LINE_BYTES));
    assert_eq!(read(&text), Err(Error::LongLine { line: 2 }));
}

#[test]
fn a_title_about_latitudes_is_no_header() {
    for header in ["", "east,north\n", "x,y\n"] {
        let file = read(&format!("Lat Long survey\n{header}0,0\n1.5,2.25\n4,-3.5\n")).unwrap();
        assert_eq!(file.points(), &clean());
        assert_eq!(file.notes()[0], Note::SkippedTitle { line: 1, text: "Lat Long survey".into() });
    }
    for text in [
        "lat lon\n1,2\n",
        "lat lon\ndeg deg\n1 2\n",
        "Lat (deg N) Lon (deg E)\n1 2\n",
        "lat lon alt\n1 2 3\n",
        "lat lon\n1 2 3\n",
        "lat,lon,h\n1,2\n",
    ] {
        assert_refused(read(text), "projected first");
    }
}

#[test]
fn a_comment_may_follow_a_row() {
    for header in ["", "x,y\n", "x,y # in metres; east, north\n"] {
        for separator in [",", ", ", ";", "\t", " ", " | "] {
            let rows = "0~0 # gate 1, or 2; no 3\n1.5~2.25\n4~-3.5\t#4\n".replace('~', separator);
            assert_clean(&(header.replacen(',', separator, 1) + &rows));
        }
    }
    assert_clean("0 0 # point 1\n1.5 2.25 # point 2\n4 -3.5 # point 3\n");
}

#[test]
fn a_hash_within_the_table_is_no_comment() {
    assert_clean("t v colour x y\n1 1 #f00 0 0\n1 1 #0f0 1.5 2.25 # b\n1 1 #00f 4 -3.5\n");
    assert_clean("# y x colour\n0 0 #f00\n2.25 1.5 #0f0\n-3.5 4 #00f\n");
    assert_clean("Gate # ,x,y\nGate #1,0,0\nGate #2,1.5,2.25\nGate #3,4,-3.5\n");
    assert_clean("x, y, # of hits\n0, 0, 1\n1.5, 2.25, 1\n4, -3.5, 1\n");
    assert_clean("t,v,name,x,y\n1,1,\"a #1\",0,0\n1,1,b #2,1.5,2.25\n1,1,c,4,-3.5\n");
    assert_refused(read("0 0 0\n1 1 #NV\n"), "line 2, column 3: \"#NV\"");
    assert_refused(read("0 0 #N/A\n1 1 1\n"), "line 1, column 3: \"#N/A\"");
}

#[test]
fn bars_separate_cells_but_may_lie_in_labels() {
    assert_clean("0|0\n1,5|2,25\n4|-3,5\n");
    assert_clean("X (mm)|Y (mm)\n0|0\n1.5|2.25\n4|-3.5\n");
    assert_clean(
        "| name | y | x |\n|:-|--:|:-:|\n| a, b | 0 | 0 |\n| | 2.25 | 1.5 |\n|c|-3.5|4|\n",
    );
    assert_clean("east | north\n--- | ---\n0 | 0\n1.5 | 2.25\n4 | -3.5\n");
    assert_clean("0,0,a|3|4\n1.5,2.25,b\n4,-3.5,c\n");
    assert_clean("a|b,0,0\nc|d,1.5,2.25\ne,4,-3.5\n");
    assert_clean("x |v| y\n0 1 0\n1.5 1 2.25\n4 1 -3.5\n");
    assert_refused(read("|x|y|\n|0|0|\n|1||\n"), "line 3, column 2 (y): the value is missing");
}

#[test]
fn rules_set_a_header_off_but_are_no_rows() {
    for rule in ["--- ---", "=======", "[-] [-]", "- -", "(mm) (mm)\n---- ----"] {
        assert_clean(&format!("y x\n{rule}\n0 0\n2.25 1.5\n-3.5 4\n"));
    }
    assert_clean("+--+--+\n| x | y |\n+--+--+\n| 0 | 0 |\n| 1.5 | 2.25 |\n| 4 | -3.5 |\n+--+--+\n");
    let dashes = Note::SkippedTitle { line: 2, text: "-,-".into() };
    assert_eq!(read("x,y\n-,-\n0,0\n").unwrap().notes(), [dashes]);
    assert_refused(read("x,y\n---,---\n0,0\n---,---\n"), "line 4, column 1");
    assert_refused(read("x y\n--- ---\n0 0\n--- ---\n1 1\n"), "line 4, column 1");
}

#[test]
fn json_points_may_be_a_field_but_not_of_a_nurbs() {
    let text = "{\"closed\": true, \"points\": [\n[0, 0], [1.5, 2.25],\n[4, -3.5]]}";
    let Ok(Input::Points(file)) = ph_io::read(text.as_bytes(), &ReadOptions::new()) else {
        panic!("not points")
    };
    assert_eq!((file.points(), file.lines()), (&clean(), &[2, 2, 3][..]));
    assert_eq!(file.notes(), [Note::UnusedFields { names: vec!["closed".into()] }]);
    assert_refused(read(r#"{"knots": [0, 1], "points": [[0, 0]]}"#), "control points");
    assert_refused(read(r#"{"points": 3}"#), "no array");
}

#[test]
fn json_lines_hold_points() {
    let text = "{\"x\":0,\"y\":0}\r\n\r\n{\"t\":1,\"x\":1.5,\"y\":2.25}\r\n{\"y\":-3.5,\"x\":4}";
    let Ok(Input::Points(file)) = ph_io::read(text.as_bytes(), &ReadOptions::new()) else {
        panic!("not points")
    };
    assert_eq!((file.points(), file.lines()), (&clean(), &[1, 3, 4][..]));
    assert_refused(read(&text[..text.len() - 2]), "line 4");
}
