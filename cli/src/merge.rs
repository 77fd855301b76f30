//! `looprank merge`: joins the JSON reports of a build.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use looprank_report::{FileReport, ReadError, Report};
use walkdir::WalkDir;

use crate::Status;
use crate::arguments::Merge;
use crate::io::{self, limit};
use crate::paths::{self, Folders, Spellings};
use crate::publish::Publisher;
use crate::repeats::without_repeats;

/// The plugin cannot see the compiler's search path, so `merge` goes by the usual places.
const SYSTEM_FOLDERS: [&str; 4] = [
    "/usr/include",
    "/usr/local/include",
    "/usr/lib",
    "/usr/lib64",
];

pub fn run(arguments: &Merge) -> Result<Status> {
    let output = &arguments.output;
    let publisher = Publisher::new(output)?;
    // A folder may also hold what an earlier `merge` wrote.
    let skipped: Vec<_> = [&output.output, &output.baseline]
        .into_iter()
        .flatten()
        .map(paths::absolute)
        .collect();
    let mut files = Vec::new();
    for path in &arguments.reports {
        if path.is_dir() {
            files.extend(read_folder(path, &skipped)?);
        } else {
            files.extend(read(path).unwrap_or_else(|error| failure(path, &error)));
        }
    }
    files.iter_mut().for_each(rebase);
    // The plugin's file names, and so the order in a folder, mean nothing to a reader.
    files.sort_by(|a, b| a.path.cmp(&b.path));
    publisher.publish(without_repeats(files), None)
}

/// The files of a JSON report. The error does not name it.
pub fn read(path: &Path) -> Result<Vec<FileReport>> {
    Ok(Report::from_json(&io::read_json(path, limit::REPORT)?)?.files)
}

fn failure(path: &Path, error: &anyhow::Error) -> Vec<FileReport> {
    vec![FileReport::failed(
        path.to_string_lossy(),
        format!("{error:#}"),
    )]
}

fn read_folder(folder: &Path, skipped: &[PathBuf]) -> Result<Vec<FileReport>> {
    let mut files = Vec::new();
    for entry in WalkDir::new(folder).sort_by_file_name() {
        let path = entry.context("cannot list the reports")?.into_path();
        let is_json = path.is_file() && path.extension().is_some_and(|e| e == "json");
        if !is_json || skipped.contains(&paths::absolute(&path)) {
            continue;
        }
        match read(&path) {
            Ok(report) => files.extend(report),
            Err(error) if matches!(error.downcast_ref(), Some(ReadError::Foreign)) => {}
            Err(error) => files.extend(failure(&path, &error)),
        }
    }
    if files.is_empty() {
        bail!("{} holds no looprank report", folder.display());
    }
    Ok(files)
}

/// Makes a plugin's paths start from this working directory, not from the compiler's.
fn rebase(file: &mut FileReport) {
    let Some(directory) = file.directory.take().map(PathBuf::from) else {
        return;
    };
    let unit = paths::resolve(&directory, Path::new(&file.path));
    file.path = paths::shown(&unit);
    let folders = Folders {
        system: SYSTEM_FOLDERS.map(PathBuf::from).into(),
        user: vec![unit.with_file_name("")],
    };
    let mut spellings = Spellings::new(&directory, &[&file.path], &folders);
    file.functions
        .retain_mut(|function| spellings.settle(function));
}
