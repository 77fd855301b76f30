//! One spelling for each file.

use std::collections::HashMap;
use std::env;
use std::path::{Component, Path, PathBuf};

use looprank_report::FunctionReport;

/// The absolute form of `path`, read from `directory`, without `.` and `..`.
///
/// Symbolic links stay, except before a `..`, whose meaning depends on them.
pub fn resolve(directory: &Path, path: &Path) -> PathBuf {
    let joined = directory.join(path);
    let absolute = std::path::absolute(&joined).unwrap_or(joined);
    let mut resolved = PathBuf::new();
    for component in absolute.components() {
        if component == Component::ParentDir {
            if resolved.is_symlink() {
                resolved = resolved.canonicalize().unwrap_or(resolved);
            }
            resolved.pop();
        } else {
            resolved.push(component);
        }
    }
    resolved
}

/// The absolute form of a path that starts from the working directory.
pub fn absolute(path: impl AsRef<Path>) -> PathBuf {
    resolve(Path::new("."), path.as_ref())
}

/// How a report names an absolute path: from the working directory where it lies below it, so
/// that reports from two checkouts agree.
pub fn shown(path: &Path) -> String {
    let here = env::current_dir().unwrap_or_default();
    let path = path.strip_prefix(here).unwrap_or(path);
    path.to_string_lossy().into_owned()
}

/// Tells the system's headers, whose loops are left out, from the user's files.
#[derive(Clone, Debug, Default)]
pub struct Folders {
    pub system: Vec<PathBuf>,
    pub user: Vec<PathBuf>,
}

impl Folders {
    /// The innermost folder around an absolute path decides.
    pub fn is_system(&self, file: &Path) -> bool {
        let innermost = |folders: &[PathBuf]| {
            let around = folders.iter().filter(|folder| file.starts_with(folder));
            around.map(|folder| folder.components().count()).max()
        };
        innermost(&self.system) > innermost(&self.user)
    }

    /// The system folders that have no folder of the user's inside.
    pub fn wholly_system(&self) -> Vec<PathBuf> {
        let is_mixed = |folder| self.user.iter().any(|user| user.starts_with(folder));
        let folders = self.system.iter().filter(|&folder| !is_mixed(folder));
        folders.cloned().collect()
    }
}

/// Turns the file names of debug information into those of the report.
pub struct Spellings<'a> {
    directory: &'a Path,
    folders: &'a Folders,
    /// A translation unit keeps the name that the user gave it.
    units: HashMap<PathBuf, &'a str>,
    /// The report's name for each name seen, and whether that file is the user's.
    known: HashMap<String, (String, bool)>,
}

impl<'a> Spellings<'a> {
    /// `directory` is where the compiler ran.
    pub fn new(directory: &'a Path, units: &[&'a str], folders: &'a Folders) -> Self {
        Self {
            directory,
            folders,
            units: units.iter().map(|&unit| (absolute(unit), unit)).collect(),
            known: HashMap::new(),
        }
    }

    /// Renames the function's files, and says whether any of them is the user's.
    pub fn settle(&mut self, function: &mut FunctionReport) -> bool {
        let mut is_users = function.file.is_none();
        let of_loops = function.loops.iter_mut().flat_map(|l| &mut l.file);
        for name in of_loops.chain(&mut function.file) {
            let known = self.known.entry(name.clone()).or_insert_with(|| {
                let path = resolve(self.directory, Path::new(name));
                match self.units.get(&path) {
                    Some(&unit) => (unit.to_owned(), true),
                    None => (shown(&path), !self.folders.is_system(&path)),
                }
            });
            name.clone_from(&known.0);
            is_users |= known.1;
        }
        is_users
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dots_are_resolved() {
        let resolved = resolve(Path::new("/no/build"), Path::new("./../src/./a.c"));
        assert_eq!(resolved, Path::new("/no/src/a.c"));
    }

    #[test]
    fn the_innermost_folder_decides() {
        let folders = Folders {
            system: vec!["/usr/include".into(), "/app/vendor".into()],
            user: vec!["/app".into(), "/usr/include/mine".into()],
        };
        let is_system = |file| folders.is_system(Path::new(file));
        assert!(is_system("/usr/include/stdio.h") && is_system("/app/vendor/a.h"));
        assert!(!is_system("/app/a.h") && !is_system("/usr/include/mine/a.h"));
        assert!(!is_system("/elsewhere/parser.y"));
    }
}
