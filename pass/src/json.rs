//! Where a module's JSON report goes.

use std::ffi::OsString;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::{env, fs};

use looprank_report::{FileReport, Report, write_atomically};

/// `path` is a folder if it ends in a slash or is one already.
pub fn write(report: &Report, path: &Path) -> Result<(), String> {
    let is_folder = path.as_os_str().as_bytes().ends_with(b"/") || path.is_dir();
    let mut file = path.to_owned();
    if is_folder {
        fs::create_dir_all(path)
            .map_err(|error| format!("cannot create {}: {error}", path.display()))?;
        file.push(name_in_folder(&report.files[0]));
    }
    write_atomically(&file, report.to_json().as_bytes())
        .map_err(|error| format!("cannot write {}: {error}", file.display()))
}

/// The same for each rebuild of one object, so that no stale report stays behind, and different
/// for sources of one name, or for one source that is built twice.
fn name_in_folder(file: &FileReport) -> String {
    let output = host_output().unwrap_or_default();
    let identity = [
        file.directory.as_deref().unwrap_or("").as_bytes(),
        file.path.as_bytes(),
        output.as_os_str().as_bytes(),
    ];
    // FNV-1a, since the standard hasher may change between releases.
    let hash = identity
        .join(&0)
        .iter()
        .fold(0xcbf2_9ce4_8422_2325_u64, |hash, &byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
        });
    let name = file
        .path
        .rsplit('/')
        .next()
        .unwrap_or("")
        .trim_start_matches('.');
    let plain = |c: char| {
        if c.is_ascii_alphanumeric() || c == '.' {
            c
        } else {
            '_'
        }
    };
    let name: String = name.chars().map(plain).take(100).collect();
    format!("{name}-{hash:016x}.json")
}

/// The `-o` of the host's command line, unless the driver made it up for this one run.
fn host_output() -> Option<PathBuf> {
    let arguments: Vec<OsString> = env::args_os().collect();
    let output = PathBuf::from(&arguments.windows(2).rfind(|pair| pair[0] == "-o")?[1]);
    let is_temporary = arguments[1] == "-cc1" && output.parent() == Some(&env::temp_dir());
    (!is_temporary).then_some(output)
}
