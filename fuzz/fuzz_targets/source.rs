//! The scanner for pragmas and accepting comments, on any bytes.
#![no_main]
#![allow(dead_code)]

#[path = "../../cli/src/io.rs"]
mod io;
#[path = "../../cli/src/source/marks.rs"]
mod marks;

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    for (target, _) in marks::Marks::of(text) {
        assert!(!text[target].is_ascii_whitespace());
    }
});
