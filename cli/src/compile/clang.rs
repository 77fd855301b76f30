//! Running clang, for IR whose loops still match the source.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use anyhow::{Result, anyhow, bail};
use looprank_frontend::LLVM_MAJOR;

use super::{Module, flags};
use crate::io;
use crate::paths::{self, Folders};

/// These come last, and so override the user's.
#[rustfmt::skip]
const FIXED_FLAGS: &[&str] = &[
    // Type-based alias information, which -O0 lacks, but no optimisation.
    "-O1", "-Xclang", "-disable-llvm-passes", "-Xclang", "-disable-lifetime-markers",
    "-fno-finite-loops",
    "-g", "-fno-discard-value-names", "-fdebug-compilation-dir=.",
    // Unlike -w, this also silences what clang rejects only by default: old C.
    "-Wno-everything",
    "-fno-crash-diagnostics", "-fno-color-diagnostics", "-fno-caret-diagnostics", "-ferror-limit=5",
    // Lists the include folders.
    "-Xclang", "-v",
    "-emit-llvm", "-c", "-o", "-",
];

/// Keeps unused static functions.
const EMIT_ALL: &str = "-femit-all-decls";

#[derive(Debug)]
pub struct Clang {
    program: PathBuf,
}

impl Clang {
    /// The chosen program, or else the clang of the LLVM that reads its output.
    pub fn find(chosen: Option<&Path>) -> Self {
        let search_path = env::var_os("PATH").unwrap_or_default();
        let on_path = |name: &str| {
            let mut candidates = env::split_paths(&search_path).map(|folder| folder.join(name));
            candidates.find(|candidate| candidate.is_file())
        };
        let versioned = format!("clang-{LLVM_MAJOR}");
        let program = match chosen {
            // It runs in other folders than this one.
            Some(path) if path.components().count() > 1 => paths::absolute(path),
            Some(name) => name.to_owned(),
            None => (on_path(&versioned).or_else(|| on_path("clang")))
                .map_or(versioned.into(), paths::absolute),
        };
        Self { program }
    }

    /// Compiles `file` in `directory`. Of the `recorded` flags, those that clang lacks are dropped.
    pub fn compile(
        &self,
        file: &Path,
        directory: &Path,
        mut recorded: Vec<String>,
        extra: &[String],
    ) -> Result<Module> {
        let mut dropped_flags = Vec::new();
        let mut emit_all = Some(EMIT_ALL);
        loop {
            let chosen = recorded.iter().chain(extra).map(String::as_str);
            let output = self.run(file, directory, chosen.chain(emit_all))?;
            let log = io::decode(&output.stderr);
            let (searched, messages) = split_log(&log);
            if output.status.success() {
                let mut user = flags::user_folders(recorded.iter().chain(extra), directory);
                let mut system: Vec<_> = searched.map(|f| paths::resolve(directory, f)).collect();
                system.retain(|folder| !user.contains(folder));
                user.push(paths::absolute(file).with_file_name(""));
                return Ok(Module {
                    ir: output.stdout,
                    folders: Folders { system, user },
                    dropped_flags,
                });
            }
            let known = dropped_flags.len();
            dropped_flags.extend(recorded.extract_if(.., |flag| flags::is_refused(flag, messages)));
            // An unused function may be one that cannot be compiled for this target.
            if dropped_flags.len() == known && emit_all.take().is_none() {
                match messages.trim() {
                    "" => bail!("{} failed with {}", self.program.display(), output.status),
                    messages => bail!("it does not compile:\n{messages}"),
                }
            }
        }
    }

    fn run<'a>(
        &self,
        file: &Path,
        directory: &Path,
        flags: impl Iterator<Item = &'a str>,
    ) -> Result<Output> {
        if !directory.is_dir() {
            bail!("its build folder {} is missing", directory.display());
        }
        let mut command = Command::new(&self.program);
        command.current_dir(directory).stdin(Stdio::null());
        if file.extension().is_some_and(|extension| extension == "h") {
            command.arg("-xc");
        } else if file
            .extension()
            .is_some_and(|e| e.as_encoded_bytes().starts_with(b"h"))
        {
            command.arg("-xc++");
        }
        command.args(flags).args(FIXED_FLAGS);
        match file.to_string_lossy().starts_with(['-', '@']) {
            true => command.arg(Path::new(".").join(file)),
            false => command.arg(file),
        };
        log::debug!("{command:?}");
        command.output().map_err(|error| {
            anyhow!(
                "cannot run {}: {error}; install clang-{LLVM_MAJOR}, or name a clang with --clang",
                self.program.display()
            )
        })
    }
}

/// Parts what `-v` printed into the folders searched for headers and the messages after them.
fn split_log(log: &str) -> (impl Iterator<Item = &Path>, &str) {
    let (list, messages) = log.split_once("End of search list.\n").unwrap_or(("", log));
    let folders = list.lines().filter_map(|line| line.strip_prefix(' '));
    (folders.map(Path::new), messages)
}
