//! The readers of SVG and DXF. The files that it is seeded with decide which of them is tried.

#![no_main]

mod drawings;

use ph_io::{DrawingFile, ImportOptions, import};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // A low limit keeps each run short.
    let options = ImportOptions::new().max_curves(200);
    let options = match bytes.len() % 4 {
        0 => options.join(0.5).tolerance(0.01),
        1 => options.layer("cut"),
        _ => options,
    };
    let read = import(bytes, &options);
    for note in read.iter().flat_map(DrawingFile::notes) {
        assert!(!note.to_string().contains(char::is_control), "{note:?}");
    }
    drawings::check(read.map(DrawingFile::into_drawing));
});
