//! The point reader, without options and with those that the file's last byte chooses.

#![no_main]

use ph_io::{AnyPoints, DVec3, DecimalMark, Note, PointFile, ReadOptions, RowLayout, read_points};

const COLUMNS: [&str; 7] = ["1,2", "2,1", "2,3,4", "x,y", "z,1,y", "lon,lat", "east,north"];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check(bytes, &ReadOptions::new());
    if let Some((&choice, bytes)) = bytes.split_last() {
        check(bytes, &options(choice.into()));
    }
});

fn options(choice: usize) -> ReadOptions {
    let columns = COLUMNS.get(choice % 8).map(|text| text.parse().unwrap());
    let mark = [DecimalMark::Point, DecimalMark::Comma].get(choice / 8 % 4).copied();
    let layout = [RowLayout::Points, RowLayout::Lednicer].get(choice / 32 % 4).copied();
    let options = columns.into_iter().fold(ReadOptions::new(), ReadOptions::columns);
    let options = mark.into_iter().fold(options, ReadOptions::decimal_mark);
    layout.into_iter().fold(options, ReadOptions::layout)
}

fn check(bytes: &[u8], options: &ReadOptions) {
    let file = match read_points(bytes, options) {
        Ok(file) => file,
        Err(error) => return assert_printable(&error.to_string()),
    };
    file.notes().iter().for_each(|note| assert_printable(&note.to_string()));
    let points = spatial(&file);
    assert!(!points.is_empty() && points.iter().all(|point| point.is_finite()));
    assert_eq!(points.len(), file.lines().len());
    check_lines(bytes, &file);

    let clean: String = points.iter().map(|p| format!("{:e},{:e},{:e}\n", p.x, p.y, p.z)).collect();
    let again = read_points(clean.as_bytes(), &ReadOptions::new()).unwrap();
    assert_eq!(spatial(&again), points);
}

/// Lines are in order and, where this can tell, exist and hold a digit.
fn check_lines(bytes: &[u8], file: &PointFile) {
    let is_airfoil = file.notes().iter().any(|note| matches!(note, Note::Lednicer { .. }));
    assert!(is_airfoil || file.lines().is_sorted());
    // Quoted cells and JSON may carry a point on to later lines.
    if !bytes.iter().all(|byte| byte.is_ascii() && !b"\0\"[".contains(byte)) {
        return;
    }
    let text = str::from_utf8(bytes).unwrap().replace("\r\n", "\n");
    let lines: Vec<&str> = text.split(['\n', '\r']).collect();
    assert!(file.lines().iter().all(|line| lines[line - 1].contains(|c: char| c.is_ascii_digit())));
    if !is_airfoil {
        let is_plain_row = |line: &&str| line.starts_with(|c: char| c.is_ascii_digit());
        let rows = (file.lines()[0]..=lines.len()).filter(|line| is_plain_row(&lines[line - 1]));
        rows.for_each(|row| assert!(file.lines().binary_search(&row).is_ok(), "{row} is dropped"));
    }
}

/// A message is one line, and carries no control character from the file to the terminal.
fn assert_printable(message: &str) {
    assert!(!message.is_empty() && !message.contains(char::is_control), "{message:?}");
}

fn spatial(file: &PointFile) -> Vec<DVec3> {
    match file.points() {
        AnyPoints::Planar(points) => points.iter().map(|point| point.extend(0.0)).collect(),
        AnyPoints::Spatial(points) => points.clone(),
    }
}
