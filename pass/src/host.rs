//! What the compiler was told, where that leaves no trace in the IR.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::{env, fs};

/// Response files may name each other, and themselves.
const MOST_RESPONSE_FILES: usize = 64;

/// Whether the flag is on the host's command line, or in a response file that it names.
pub fn has_flag(flag: &str) -> bool {
    let mut words: Vec<Vec<u8>> = env::args_os().map(|word| word.as_bytes().into()).collect();
    let mut files = 0;
    while let Some(word) = words.pop() {
        if word == flag.as_bytes() {
            return true;
        }
        // A pipe has been read already, and would block.
        if let Some(name) = word.strip_prefix(b"@")
            && let path = Path::new(OsStr::from_bytes(name))
            && path.is_file()
            && files < MOST_RESPONSE_FILES
        {
            files += 1;
            let text = fs::read(path).unwrap_or_default();
            let ends_word = |byte: &u8| byte.is_ascii_whitespace() || b"\"'".contains(byte);
            words.extend(text.split(ends_word).map(Vec::from));
        }
    }
    false
}
