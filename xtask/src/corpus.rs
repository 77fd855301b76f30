//! The real-code corpus: four C projects, taken from pinned crates, and what is cached about them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::process;
use crate::tools::{Tools, cargo, clang};

pub struct Project {
    pub name: &'static str,
    package: &'static str,
    version: &'static str,
    folder: &'static str,
    /// The files that are measured; all C files where this is empty.
    only: &'static [&'static str],
    pub flags: &'static [&'static str],
}

pub const PROJECTS: [Project; 4] = [
    Project {
        name: "zlib",
        package: "libz-sys",
        version: "1.1.33",
        folder: "src/zlib",
        only: &[],
        flags: &["-DHAVE_UNISTD_H"],
    },
    Project {
        name: "bzip2",
        package: "bzip2-sys",
        version: "0.1.13",
        folder: "bzip2-1.0.8",
        only: &["blocksort", "bzlib", "compress", "decompress", "huffman"],
        flags: &[],
    },
    Project {
        name: "lua",
        package: "lua-src",
        version: "551.1.1",
        folder: "lua-5.4.9",
        only: &[],
        flags: &[],
    },
    Project {
        name: "sqlite",
        package: "libsqlite3-sys",
        version: "0.41.0",
        folder: "sqlite3",
        only: &["sqlite3"],
        flags: &[],
    },
];

/// How the command runs clang, except that unused static functions are left out.
const IR_FLAGS: &str = "-c -emit-llvm -g -O1 -Xclang -disable-llvm-passes -fno-finite-loops \
                        -Xclang -disable-lifetime-markers -fno-discard-value-names";

/// One C file of the corpus.
pub struct Unit {
    pub project: &'static Project,
    pub source: PathBuf,
}

/// The files of the named projects, or of all; fetched on first use.
pub fn units(tools: &Tools, names: &[String]) -> Result<Vec<Unit>> {
    for name in names {
        let known = PROJECTS.iter().any(|project| project.name == name);
        ensure!(known, "the corpus has no project `{name}`");
    }
    let mut units = Vec::new();
    for project in &PROJECTS {
        if !names.is_empty() && !names.iter().any(|name| name == project.name) {
            continue;
        }
        let folder = tools.cache.join(project.name);
        if !folder.exists() {
            project.fetch(&folder)?;
        }
        let measured = |file: &PathBuf| {
            let is_named = |stem: &&str| file.file_stem() == Some(stem.as_ref());
            project.only.is_empty() || project.only.iter().any(is_named)
        };
        let sources = files_in(&folder, &["c"])?.into_iter().filter(measured);
        units.extend(sources.map(|source| Unit { project, source }));
    }
    Ok(units)
}

impl Project {
    /// Has cargo download the crate, for a package that only depends on it.
    fn fetch(&self, destination: &Path) -> Result<()> {
        let (package, version) = (self.package, self.version);
        let scratch = tempfile::tempdir()?;
        let manifest = format!(
            "[package]\nname = 'corpus'\nedition = '2024'\n[lib]\npath = 'lib.rs'\n\
             [dependencies]\n{package} = '={version}'\n[workspace]\n"
        );
        fs::write(scratch.path().join("Cargo.toml"), manifest)?;
        process::succeed(cargo().current_dir(&scratch).arg("vendor"))?;
        let sources = scratch.path().join("vendor").join(package);
        let partial = destination.with_extension("partial");
        fs::create_dir_all(&partial)?;
        for file in files_in(&sources.join(self.folder), &["c", "h"])? {
            fs::copy(&file, partial.join(file.file_name().unwrap_or_default()))?;
        }
        fs::write(partial.join("compile_flags.txt"), self.flags.join("\n"))?;
        Ok(fs::rename(partial, destination)?)
    }
}

impl Unit {
    /// Clang, given this file and its flags.
    pub fn clang(&self) -> Command {
        let mut command = clang();
        command.arg("-w").args(self.project.flags).arg(&self.source);
        command
    }

    /// Its bitcode, as the command would compile it.
    pub fn bitcode(&self) -> Result<PathBuf> {
        let path = self.source.with_extension("bc");
        if !path.exists() {
            process::succeed(self.clang().args(IR_FLAGS.split(' ')).arg("-o").arg(&path))?;
        }
        Ok(path)
    }

    /// What `measure` gave when it last ran for this file under this name.
    pub fn cached<T: Serialize + DeserializeOwned>(
        &self,
        name: &str,
        fresh: bool,
        measure: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        let path = self.source.with_extension(format!("{name}.json"));
        let stored = fs::read(&path).ok().filter(|_| !fresh);
        if let Some(value) = stored.and_then(|bytes| serde_json::from_slice(&bytes).ok()) {
            return Ok(value);
        }
        let value = measure()?;
        fs::write(path, serde_json::to_vec(&value)?)?;
        Ok(value)
    }
}

/// A folder's entries, sorted.
pub fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let listing = fs::read_dir(folder).with_context(|| folder.display().to_string())?;
    let paths = listing.map(|entry| Ok(entry?.path()));
    let mut paths = paths.collect::<Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

pub fn files_in(folder: &Path, extensions: &[&str]) -> Result<Vec<PathBuf>> {
    let mut files = entries(folder)?;
    files.retain(|file| {
        let extension = file.extension().and_then(|extension| extension.to_str());
        extension.is_some_and(|extension| extensions.contains(&extension))
    });
    Ok(files)
}
