//! Point files as spreadsheets, loggers and people save them.

use ph_io::{
    AnyPoints, DVec2, DVec3, DecimalMark, Error, MAX_LINE_BYTES, Note, ReadOptions, RowLayout,
    read_points,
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
