//! Holds `--schedule` against running programs.
//!
//! Generated nests are run with every access recorded: no `yes` loop may have a conflict between
//! iterations, and every `time` must order every dependence seen. Then the OpenMP lines are pasted
//! into them, one depth at a time, and the results must stay the same.

mod generator;
mod trace;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;

use crate::report::{Loop, Report};
use crate::tools::clang;
use crate::{Tools, process};

const NESTS_PER_FILE: usize = 50;

#[derive(clap::Args)]
pub struct Arguments {
    #[arg(long, value_name = "N", default_value_t = 1000)]
    pub nests: u64,
    /// The first nest's seed; the others follow it
    #[arg(long, default_value_t = 0)]
    pub seed: u64,
}

#[derive(Default)]
pub struct Summary {
    /// How many claims of each kind met a run.
    pub checked: BTreeMap<String, usize>,
    pub violations: Vec<String>,
}

impl Summary {
    fn count(&mut self, claim: &str, number: usize) {
        *self.checked.entry(claim.to_owned()).or_default() += number;
    }
}

pub fn check(arguments: &Arguments, tools: &Tools) -> Result<Summary> {
    let seeds: Vec<u64> = (arguments.seed..).take(arguments.nests as usize).collect();
    let batches = seeds
        .par_chunks(NESTS_PER_FILE)
        .with_max_len(1)
        .map(|seeds| check_batch(seeds, tools));
    let mut summary = Summary::default();
    for batch in batches.collect::<Result<Vec<_>>>()? {
        batch
            .checked
            .iter()
            .for_each(|(claim, &number)| summary.count(claim, number));
        summary.violations.extend(batch.violations);
    }
    Ok(summary)
}

fn check_batch(seeds: &[u64], tools: &Tools) -> Result<Summary> {
    let folder = tempfile::tempdir()?;
    let source = folder.path().join("nests.c");
    let text = generator::file(seeds);
    fs::write(&source, &text)?;
    fs::write(folder.path().join("nests.h"), include_str!("nests.h"))?;
    let (report, _) = Report::from_command(tools.looprank().arg("--schedule").arg(&source))?;
    let is_nest = |name: &str| name.starts_with("nest_");
    let loops: Vec<&Loop> = report
        .loops()
        .filter(|(function, _)| is_nest(&function.name))
        .map(|pair| pair.1)
        .collect();
    let output = |text: &str, flags: &[&str]| {
        Ok::<_, anyhow::Error>(run(&build(folder.path(), text, flags)?, 3, &[])?.stdout)
    };

    let mut summary = Summary::default();
    let mut faults = trace::judge(&output(&text, &["-DTRACE"])?, &loops, &mut summary)?;
    let expected = output(&text, &[])?;
    for depth in 0..generator::DEEPEST {
        let at_depth = loops
            .iter()
            .copied()
            .filter(|each| each.column == Some(3 + 2 * depth as u32));
        let (pasted, count) = paste(&text, at_depth);
        summary.count("OpenMP line", count);
        let found = output(&pasted, &["-fopenmp"])?;
        for (seed, _) in seeds
            .iter()
            .zip(expected.lines().zip(found.lines()))
            .filter(|(_, (a, b))| a != b)
        {
            faults.push((
                *seed,
                format!("the OpenMP lines at depth {depth} change the result"),
            ));
        }
    }
    faults.dedup_by_key(|fault| fault.0);
    summary.violations = faults
        .iter()
        .map(|(seed, fault)| format!("seed {seed}: {fault}\n{}", generator::nest(*seed)))
        .collect();
    Ok(summary)
}

/// The text with the OpenMP line of each of these loops above it, and how many there were.
fn paste<'a>(text: &str, loops: impl Iterator<Item = &'a Loop>) -> (String, usize) {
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

fn build(folder: &Path, text: &str, flags: &[&str]) -> Result<PathBuf> {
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
fn run(program: &Path, threads: u32, arguments: &[&str]) -> Result<process::Finished> {
    let mut command = Command::new(program);
    process::succeed(
        command
            .args(arguments)
            .env("OMP_NUM_THREADS", threads.to_string())
            .env("OMP_WAIT_POLICY", "passive"),
    )
}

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
