//! Points that are no table: JSON among other text, tuples, well-known text and OBJ.

use ph_io::{AnyPoints, DVec3, Input, Note, PointFile, ReadOptions};

use crate::points::{assert_refused, clean, read, read_columns};
use crate::stored::FIXTURES;

const LINE_ENDS: [&str; 5] = ["\n", "\r\n", "\r", "\u{85}", "\u{2028}"];

/// Each of these puts a file on line 2.
const WRAPPERS: [&str; 5] =
    ["\n@", "// a \"b\n@\n# c", "% a\n@ // b", "/* a\nb */@", "```json\n@\n```\n"];

/// Through the reader that must tell points from a stored path.
#[track_caller]
fn points_of(text: &str) -> PointFile {
    match ph_io::read(text.as_bytes(), &ReadOptions::new()) {
        Ok(Input::Points(file)) => file,
        other => panic!("{text:?}: {other:?}"),
    }
}

#[test]
fn every_form_is_read_among_comments_with_any_line_ends() {
    for form in [
        "[[0, 0], // start\n[1.5, 2.25],\n[4, -3.5]]",
        "{\"points\": [[0, 0],\n[1.5, 2.25],\n[4, -3.5]]}",
        "{\"x\":0,\"y\":0}\n{\"x\":1.5,\"y\":2.25}\n{\"x\":4,\"y\":-3.5}",
        "(0, 0)\n(1.5, 2.25)\n(4, -3.5)",
        "(0 0),\n(1.5 2.25),\n(4; -3.5),",
        "route = [(0, 0),\n(1.5, 2.25), # gate\n(4, -3.5)]",
        "{{0, 0},\n{1.5, 2.25},\n{4, -3.5}};",
        "{0, 0}\n{1.5, 2.25}\n{4, -3.5}",
        "[{0, 0},\n{1.5, 2.25},\n{4, -3.5}]",
        "[[0. 0.]\n [1.5 2.25]\n [4. -3.5]]",
        "LINESTRING (0 0,\n1.5 2.25,\n4 -3.5)",
        "SRID=3857;linestringm(0 0 9,\n1.5 2.25 9,\n4 -3.5 9)",
        "MULTILINESTRING ((0 0,\n1.5 2.25,\n4 -3.5))",
        "v 0 0\nv 1.5 2.25\nv 4 -3.5\nl 1 2 3",
    ] {
        assert_eq!(points_of(form).points(), &clean(), "{form:?}");
        for wrapper in WRAPPERS {
            for end in LINE_ENDS {
                let text = wrapper.replace('@', form).replace('\n', end);
                let file = points_of(&text);
                assert_eq!((file.points(), file.lines()), (&clean(), &[2, 3, 4][..]), "{text:?}");
                assert_eq!(file.notes(), [], "{text:?}");
            }
        }
    }
}

#[test]
fn a_stored_path_may_stand_among_comments() {
    let expected = ph_io::read_path(FIXTURES[0].as_bytes()).unwrap();
    for text in WRAPPERS.map(|wrapper| wrapper.replace('@', FIXTURES[0])) {
        assert_eq!(ph_io::read_path(text.as_bytes()).as_ref(), Ok(&expected));
        assert_eq!(
            ph_io::read(text.as_bytes(), &ReadOptions::new()),
            Ok(Input::Path(expected.clone()))
        );
    }
}

#[test]
fn a_string_in_json_is_only_text() {
    for value in [
        r#""graph-path""#,
        r#""ph-path""#,
        r#"{"format": "ph-path"}"#,
        "\"a\u{2028}b\u{85}\"",
        r#""\" # 5% /* http://a ``` \\""#,
    ] {
        let text = format!(r#"{{"name": {value}, "points": [[0, 0], [1.5, 2.25], [4, -3.5]]}}"#);
        let file = points_of(&text);
        assert_eq!((file.points(), file.lines()), (&clean(), &[1, 1, 1][..]));
    }
}

#[test]
fn words_around_a_list_are_noted_and_a_list_above_a_table_is_a_title() {
    let file = points_of("Here it is:\n```\n[[0,0],[1.5,2.25],[4,-3.5]]\n```\nGood luck\n");
    let title = |line, text: &str| Note::SkippedTitle { line, text: text.into() };
    assert_eq!(file.notes(), [title(1, "Here it is:"), title(5, "Good luck")]);
    assert_eq!(file.points(), &clean());
    for above in ["# log\n{\"unit\": \"m\"}", "origin = (5 5)\nx y", "[mm]"] {
        assert_eq!(points_of(&format!("{above}\n0 0\n1.5 2.25\n4 -3.5\n")).points(), &clean());
    }
}

#[test]
fn heights_are_kept() {
    let spatial = AnyPoints::Spatial(vec![DVec3::new(1.0, 2.0, 3.0), DVec3::new(4.0, 5.0, 6.0)]);
    for text in [
        "((1, 2, 3), (4, 5, 6))",
        "LINESTRING (1 2 3, 4 5 6)",
        "geom\n\"LINESTRING Z (1 2 3, 4 5 6)\"",
        "LINESTRING ZM (1 2 3 0, 4 5 6 0)",
        "o Curve\nv 1 2 3 1\nvn 0 0 1\nv 4 5 6 1\nl 1//1 2//1",
    ] {
        assert_eq!(points_of(text).points(), &spatial, "{text}");
    }
    assert_eq!(read_columns("(0,1,2,3) (1,4,5,6)", "2,3,4").unwrap().into_points(), spatial);
    assert_eq!(points_of("SRID=4326;LINESTRING(8 47,9 48)").notes(), [Note::Geographic]);
}

#[test]
fn an_obj_polyline_runs_as_its_records_say() {
    let model = |records: &str| format!("v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 1\n{records}");
    for (records, order) in [
        ("l 4 2 1 3", &[4, 2, 1, 3][..]),
        ("l 1 2\nl 2 3\nl 3 4\nl 4 1", &[1, 2, 3, 4, 1]),
        ("l 2 3\nl 4 3\nl 1 2", &[1, 2, 3, 4]),
        ("l 1 2\nl 3 4\nl 1 4\nl 3 2", &[1, 2, 3, 4, 1]),
        ("l -1 -2 -3 -4", &[4, 3, 2, 1]),
    ] {
        assert_eq!(points_of(&model(records)).lines(), order, "{records}");
    }
    assert_eq!(points_of(&model("l 1 2 3")).notes(), [Note::UnusedVertices { count: 1 }]);
    for (records, expected) in [
        ("l 1 2 9", "line 5: there is no vertex 9"),
        ("l 0 1", "\"0\" is no vertex"),
        ("l 1 2\nl 3 4", "line 6: this polyline"),
        ("l 1 2\nl 2 3\nl 2 4", "line 6: this polyline"),
        ("f 1 2 3", "a mesh"),
    ] {
        assert_refused(read(&model(records)), expected);
    }
}

#[test]
fn a_broken_list_is_named_and_never_cut_short() {
    for (text, expected) in [
        ("(0, 0)\n(1, one)", "line 2, column 2: \"one\""),
        ("(0, 0)\n(1)", "line 2, column 2: the value is missing"),
        ("(0, 0)\n(1, 1, 1)", "line 2, column 3"),
        ("(0, 0)\n1, 1", "line 2: \"1, 1\" is not part"),
        ("[(0, 0),\n(1, 1)", "line 2: the list breaks off"),
        ("[(0, 0), (1, 1)]\n[(2, 2)]", "line 2: a second list"),
        ("(1,5; 2)", "decimal comma"),
        ("// a\n[[0, 0],\n[1, null]]", "line 3, point 2"),
        ("```\n[[0, 0], [1, 1]]\n```\n```\n[[2, 2]]\n```", "line 5"),
        ("LINESTRING (0 0,\n1 1 2 2)", "line 2, column 3"),
        ("LINESTRING (0 0, 1 1", "breaks off"),
        ("LINESTRING (0 0, 1 1)\nLINESTRING (2 2, 3 3)", "line 2: more follows"),
        ("MULTILINESTRING ((0 0, 1 1), (2 2, 3 3))", "more follows"),
        ("LINESTRING EMPTY", "no rows"),
    ] {
        assert_refused(read(text), expected);
    }
}
