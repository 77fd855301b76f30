//! Writing a file so that readers see the old content or the new, never a part.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

/// Writes to a temporary file beside `path`, then renames it into place.
///
/// A symbolic link is followed. What is not a regular file, such as `/dev/stdout` or a pipe,
/// cannot be replaced and is written directly.
pub fn write_atomically(path: &Path, content: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|file| !file.is_file()) {
        return fs::write(path, content);
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    // `File::create_new` leaves the permissions to the umask, as for any other output.
    let mut temporary = tempfile::Builder::new()
        .prefix(".looprank-")
        .suffix(".tmp")
        .make_in(folder, |name| fs::File::create_new(name))?;
    if let Some(existing) = existing {
        temporary
            .as_file()
            .set_permissions(existing.permissions())?;
    }
    temporary.as_file_mut().write_all(content)?;
    temporary.persist(&path).map_err(|failed| failed.error)?;
    Ok(())
}
