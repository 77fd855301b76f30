//! Pastes OpenMP lines into a program, builds it and runs it.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::process;
use crate::report::Loop;
use crate::tools::clang;

/// The text with the OpenMP line of each of these loops above it, and how many there were.
pub fn paste<'a>(text: &str, loops: impl Iterator<Item = &'a Loop>) -> (String, usize) {
    let lines: BTreeMap<u32, &str> = loops
        .filter_map(|each| Some((each.line?, each.schedule.as_ref()?.openmp.as_deref()?)))
        .collect();
    let pasted = text
        .lines()
        .zip(1..)
        .map(|(line, number)| match lines.get(&number) {
            Some(pragma) => format!("#pragma omp {pragma}\n{line}\n"),
            None => format!("{line}\n"),
        });
    (pasted.collect(), lines.len())
}

pub fn build(folder: &Path, text: &str, flags: &[&str]) -> Result<PathBuf> {
    let (source, program) = (folder.join("built.c"), folder.join("built"));
    fs::write(&source, text)?;
    process::succeed(
        clang()
            .arg(&source)
            .args(flags)
            .args(["-w", "-o"])
            .arg(&program),
    )?;
    Ok(program)
}

/// Idle threads sleep, because there may be more of them than cores.
pub fn run(program: &Path, threads: u32, arguments: &[&str]) -> Result<process::Finished> {
    let mut command = Command::new(program);
    process::succeed(
        command
            .args(arguments)
            .env("OMP_NUM_THREADS", threads.to_string())
            .env("OMP_WAIT_POLICY", "passive"),
    )
}
