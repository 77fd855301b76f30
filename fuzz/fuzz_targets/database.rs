//! A compilation database, with response files, down to the flags for clang.
#![no_main]
#![allow(dead_code)]

#[path = "../../cli/src/compile/database.rs"]
mod database;
#[path = "../../cli/src/compile/flags.rs"]
mod flags;
#[path = "../../cli/src/paths.rs"]
mod paths;

libfuzzer_sys::fuzz_target!(|input: &str| {
    // What follows a form feed is the content of every response file.
    let (json, response) = input.split_once('\x0c').unwrap_or((input, ""));
    for entry in database::parse(json).unwrap_or_default() {
        let expand = |words| database::expand_response_files(words, |_| Ok(response.to_owned()));
        if let Ok(words) = entry.words().and_then(expand) {
            for flag in flags::of_command(&words, &entry.directory) {
                assert!(!flags::is_refused(&flag, ""));
                flags::is_refused(&flag, response);
            }
        }
    }
});
