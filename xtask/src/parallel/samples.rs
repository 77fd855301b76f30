//! The sample kernels, with and without their OpenMP lines.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::openmp::{build, paste, run};
use crate::Tools;
use crate::report::{Loop, Report};

/// A sample kernel, run as it is and with the lines of its outermost parallel loops.
pub struct Sample {
    pub name: String,
    pub lines: Vec<String>,
    pub is_same: bool,
    pub serial_seconds: f64,
    pub parallel_seconds: f64,
}

/// Runs each kernel in `llvm-samples/kernels` on two threads, at a percentage of its full size.
pub fn samples(percent: u32, tools: &Tools) -> Result<Vec<Sample>> {
    let kernels = Path::new(env!("CARGO_MANIFEST_DIR")).join("../llvm-samples/kernels");
    let mut sources = crate::corpus::entries(&kernels)?;
    sources.retain(|path| path.extension().is_some_and(|extension| extension == "c"));
    let include = format!("-I{}", kernels.display());
    let measure = |source: &PathBuf| {
        let (report, _) = Report::from_command(
            tools
                .looprank()
                .args(["--schedule", "--function", "kernel"])
                .arg(source),
        )?;
        let line_of = |each: &Loop| each.schedule.as_ref()?.openmp.clone();
        let parallel: Vec<&Loop> = report
            .loops()
            .map(|pair| pair.1)
            .filter(|each| line_of(each).is_some())
            .collect();
        let is_outermost = |each: &&Loop| {
            !parallel
                .iter()
                .any(|outer| outer.line < each.line && each.line <= outer.last_line)
        };
        let chosen: Vec<&Loop> = parallel.iter().copied().filter(is_outermost).collect();
        ensure!(!chosen.is_empty(), "{}: no OpenMP line", source.display());
        let (folder, text) = (tempfile::tempdir()?, fs::read_to_string(source)?);
        let timed = |text: &str| {
            run(
                &build(folder.path(), text, &["-O2", "-fopenmp", &include])?,
                2,
                &[&percent.to_string()],
            )
        };
        let (serial, threaded) = (
            timed(&text)?,
            timed(&paste(&text, chosen.iter().copied()).0)?,
        );
        Ok(Sample {
            name: source
                .file_stem()
                .context("a kernel has no name")?
                .to_string_lossy()
                .into_owned(),
            lines: chosen.into_iter().filter_map(line_of).collect(),
            is_same: serial.stdout == threaded.stdout,
            serial_seconds: serial.wall_seconds,
            parallel_seconds: threaded.wall_seconds,
        })
    };
    sources.iter().map(measure).collect()
}
