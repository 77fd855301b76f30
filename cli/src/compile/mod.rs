//! From the files on the command line or in a compilation database to IR.

mod clang;
mod database;
mod flags;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use crate::arguments::Analyse;
use crate::io::{self, limit};
use crate::paths::{self, Folders};
pub use clang::Clang;

const SOURCE_EXTENSIONS: &[&str] = &[
    "c", "i", "h", "cpp", "cc", "cxx", "c++", "C", "ii", "hpp", "hh", "hxx",
];

/// One file to analyse.
#[derive(Debug)]
pub struct Unit {
    /// As the report names it.
    pub name: String,
    pub path: PathBuf,
    /// Its entry in a compilation database.
    command: Option<database::Entry>,
}

/// A unit's IR, and what compiling it has shown.
#[derive(Debug, Default)]
pub struct Module {
    pub ir: Vec<u8>,
    pub folders: Folders,
    /// The database's flags that clang does not know.
    pub dropped_flags: Vec<String>,
}

/// The units that the arguments name, each once, in their order.
pub fn units(arguments: &Analyse) -> Result<Vec<Unit>> {
    if let Some(directory) = &arguments.build_directory {
        return units_of_database(directory, &arguments.files);
    }
    if arguments.files.is_empty() {
        bail!("no input: name some files, or a build folder with -p");
    }
    let mut seen = HashSet::new();
    let files = arguments.files.iter();
    let files = files.filter(|file| seen.insert(paths::absolute(file)));
    Ok(files.map(|file| Unit::plain(file)).collect())
}

fn units_of_database(directory: &Path, selection: &[PathBuf]) -> Result<Vec<Unit>> {
    let path = match directory.is_file() {
        true => directory.to_owned(),
        false => directory.join("compile_commands.json"),
    };
    if !path.exists() {
        bail!(
            "{} does not exist: CMake writes it with -DCMAKE_EXPORT_COMPILE_COMMANDS=ON, \
             and `bear -- make` for other builds",
            path.display()
        );
    }
    let entries = io::read_json(&path, limit::DATABASE)
        .and_then(|json| database::parse(&json))
        .with_context(|| path.display().to_string())?;
    let home = paths::absolute(&path).with_file_name("");
    let mut units: Vec<_> = entries
        .into_iter()
        .map(|entry| Unit::from_entry(&home, entry))
        .filter(Unit::is_source)
        .collect();
    if units.is_empty() {
        bail!("{} lists no C or C++ file", path.display());
    }
    if !selection.is_empty() {
        let identity = |path: &Path| path.canonicalize().unwrap_or(paths::absolute(path));
        let wanted: Vec<_> = selection.iter().map(|path| identity(path)).collect();
        let mut found = vec![false; wanted.len()];
        units.retain(|unit| {
            let file = identity(&unit.path);
            let matches = (0..wanted.len()).filter(|&index| file.starts_with(&wanted[index]));
            matches.map(|index| found[index] = true).count() > 0
        });
        let missing = selection.iter().zip(found).filter(|(_, found)| !found);
        units.extend(missing.map(|(file, _)| Unit::plain(file)));
    }
    // Build systems list their files in no fixed order.
    units.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(units)
}

impl Unit {
    fn plain(path: &Path) -> Self {
        let name = match path.to_string_lossy() {
            name if name == "-" => "<stdin>".to_owned(),
            name => name.into_owned(),
        };
        Self {
            name,
            path: path.to_owned(),
            command: None,
        }
    }

    fn from_entry(home: &Path, mut entry: database::Entry) -> Self {
        entry.directory = paths::resolve(home, &entry.directory);
        let path = paths::resolve(&entry.directory, &entry.file);
        Self {
            name: paths::shown(&path),
            path,
            command: Some(entry),
        }
    }

    /// Where clang runs, and so where the relative names in its debug information start.
    pub fn directory(&self) -> &Path {
        let entry = self.command.as_ref();
        entry.map_or(Path::new("."), |entry| &entry.directory)
    }

    fn has_extension(&self, extensions: &[&str]) -> bool {
        let extension = self.path.extension();
        extension.is_some_and(|found| extensions.iter().any(|&known| found == known))
    }

    fn is_source(&self) -> bool {
        self.has_extension(SOURCE_EXTENSIONS)
    }

    /// Compiles or reads the unit. The error does not repeat its name.
    pub fn load(&self, clang: &Clang, arguments: &Analyse) -> Result<Module> {
        if self.command.is_none() && arguments.build_directory.is_some() {
            bail!("the compilation database has no entry for this file");
        }
        if self.path.is_dir() {
            bail!("this is a folder: name its files, or give a build folder with -p");
        }
        if self.path == Path::new("-") || self.has_extension(&["ll", "bc", "LL", "BC"]) {
            let ir = crate::ir::read(&self.path)?;
            return Ok(Module {
                ir,
                ..Module::default()
            });
        }
        let text = io::read_bytes(&self.path, limit::SOURCE)?;
        let extra = flags::of_user(&arguments.clang_arguments);
        if !self.is_source() && !extra.iter().any(|flag| flag.starts_with("-x")) {
            bail!("not a .c, .cpp, .ll or .bc file: add `-- -x c` if it holds C");
        }
        let directory = self.directory();
        let recorded = match &self.command {
            // A build may well hold an empty file, but nobody names one on purpose.
            None if io::decode(&text).trim().is_empty() => bail!("the file is empty"),
            None => Vec::new(),
            Some(entry) => {
                let read = |name: &str| io::read_text(&directory.join(name), limit::RESPONSE_FILE);
                let words = database::expand_response_files(entry.words()?, read)?;
                flags::of_command(&words, directory)
            }
        };
        clang.compile(&self.path, directory, recorded, &extra)
    }
}
