//! One spelling for each file.

use std::env;
use std::path::{Component, Path, PathBuf};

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
