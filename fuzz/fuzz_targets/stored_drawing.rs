//! The reader of stored drawings. The target `stored` tries the paths in them with extreme numbers.

#![no_main]

mod drawings;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| drawings::check(ph_io::read_drawing(bytes)));
