use ph_io::{AnyPath, AnyPoints, Closure, Input, ReadOptions, read};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::stored::{FIXTURES, stored};

const PIECES: &[&str] = &[
    "0",
    "1",
    "-2.5",
    "1e150",
    "1e-150",
    "1e308",
    "255",
    "NaN",
    "x",
    "y",
    "Z",
    "(m)",
    ",",
    ";",
    " ",
    "\t",
    "\n",
    "\r",
    "\"",
    "#",
    "é",
    "İ",
    "\u{a0}",
    "\u{feff}",
    "[",
    "]",
    "}",
    "null",
    "1,2\n",
    "3 4 5\n",
    "",
    "1,234",
    "\u{2212}",
    "D",
    "lat",
    "[[1,2]",
    "3 3\n",
    "|",
    " # ",
    "--",
    "{\"points\":",
    "(1, 2)",
    "(",
    ")",
    "{",
    "LINESTRING (",
    "SRID=1;",
    "v 1 2 3\n",
    "l 1 -1\n",
    "/*",
    "*/",
    "```\n",
    "=",
    "\u{2028}",
    "loc_",
    "_vel",
];

pub fn seeded() -> ProptestConfig {
    ph_testing::seeded(2)
}

fn assert_valid_or_refused(text: &str) {
    match read(text.as_bytes(), &ReadOptions::new()) {
        Err(error) => assert!(!error.to_string().contains(char::is_control)),
        Ok(Input::Points(file)) => {
            let finite = match file.points() {
                AnyPoints::Planar(points) => points.iter().filter(|p| p.is_finite()).count(),
                AnyPoints::Spatial(points) => points.iter().filter(|p| p.is_finite()).count(),
            };
            assert!(finite > 0 && finite == file.lines().len());
        }
        Ok(other) => {
            let path = other.into_path(Closure::Open).unwrap();
            assert!(match &path {
                AnyPath::Planar(path) => path.evenly(9).all(|sample| sample.position.is_finite()),
                AnyPath::Spatial(path) => path.evenly(9).all(|sample| sample.position.is_finite()),
            });
            assert_eq!(ph_io::read_path(stored(&path).as_bytes()), Ok(path));
        }
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn jumbled_text_gives_finite_points_or_an_error(
        above in prop::collection::vec(select(PIECES), 0..12),
        rows in select(&["", "\n1,2\n3,4\n", "\n1 2 3\n"][..]),
        below in prop::collection::vec(select(PIECES), 0..4),
    ) {
        assert_valid_or_refused(&format!("{}{rows}{}", above.concat(), below.concat()));
    }

    #[test]
    fn a_damaged_stored_path_is_valid_or_an_error(
        fixture in select(&FIXTURES[..]),
        place: Index,
        removed in 0..4_usize,
        piece in select(PIECES),
    ) {
        let start = place.index(fixture.len() - removed);
        assert_valid_or_refused(&format!("{}{piece}{}", &fixture[..start], &fixture[start + removed..]));
    }
}
