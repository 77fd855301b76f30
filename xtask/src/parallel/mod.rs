//! Holds `--schedule` against running programs.
//!
//! Generated nests are run with every access recorded: no `yes` loop may have a conflict between
//! iterations, and every `time` must order every dependence seen. Then the OpenMP lines are pasted
//! into them, one depth at a time, and the results must stay the same.

mod generator;
mod openmp;
mod samples;
mod trace;

pub use samples::{Sample, samples};

use std::collections::BTreeMap;
use std::fs;

use anyhow::Result;
use rayon::prelude::*;

use crate::Tools;
use crate::report::{Loop, Report};
use openmp::{build, paste, run};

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
