//! The pass's parameters, which come from a command line or the environment.
#![no_main]
#![allow(dead_code)]

#[path = "../../pass/src/parameters.rs"]
mod parameters;

use parameters::Parameters;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let padded = format!(" ;{text}; ");
    assert_eq!(Parameters::parse(&padded), Parameters::parse(text));
});
