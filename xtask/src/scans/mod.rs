//! Holds verdicts and `strlen` bounds against generated scans. A bound is pasted into its loop as C,
//! and the loop then runs on random text.

mod generator;

use std::collections::BTreeMap;
use std::fs;
use std::process::Command;

use anyhow::{Context, Result};
use rayon::prelude::*;

use crate::report::{Bound, Function, Loop, Report};
use crate::tools::clang;
use crate::{Tools, process};

const SCANS_PER_FILE: usize = 200;

#[derive(clap::Args)]
pub struct Arguments {
    #[arg(long, value_name = "N", default_value_t = 10_000)]
    pub scans: u64,
    /// The first function's seed; the others follow it
    #[arg(long, default_value_t = 0)]
    pub seed: u64,
}

#[derive(Default)]
pub struct Summary {
    pub verdicts: usize,
    pub bounds: usize,
    pub violations: Vec<String>,
}

pub fn check(arguments: &Arguments, tools: &Tools) -> Result<Summary> {
    let seeds: Vec<u64> = (arguments.seed..).take(arguments.scans as usize).collect();
    let batches = seeds.par_chunks(SCANS_PER_FILE).with_max_len(1);
    let batches = batches.map(|seeds| check_batch(seeds, tools));
    let mut summary = Summary::default();
    for batch in batches.collect::<Result<Vec<_>>>()? {
        summary.verdicts += batch.verdicts;
        summary.bounds += batch.bounds;
        summary.violations.extend(batch.violations);
    }
    Ok(summary)
}

fn check_batch(seeds: &[u64], tools: &Tools) -> Result<Summary> {
    let folder = tempfile::tempdir()?;
    let [source, program] = ["scans.c", "scans"].map(|name| folder.path().join(name));
    fs::write(folder.path().join("scans.h"), include_str!("scans.h"))?;
    let functions: String = seeds
        .iter()
        .map(|&seed| generator::function(seed))
        .collect();
    let text = format!("#include \"scans.h\"\n{functions}");
    fs::write(&source, &text)?;
    let marks = ["-DBEGIN=", "-DENTER=", "-DSTEP="];
    let mut command = tools.looprank();
    command
        .args(["--format", "json"])
        .arg(&source)
        .arg("--")
        .args(marks);
    let report = Report::parse(&process::succeed(&mut command)?.stdout)?;
    let own = report
        .loops()
        .filter(|pair| pair.0.name.starts_with("scan_"));
    let loops: BTreeMap<u32, (&Function, &Loop)> =
        own.filter_map(|pair| Some((pair.1.line?, pair))).collect();

    let runs: String = seeds
        .iter()
        .map(|seed| format!("run(scan_{seed}); "))
        .collect();
    fs::write(
        &source,
        format!("{}int main(void) {{ {runs}}}\n", with_checks(&text, &loops)),
    )?;
    process::succeed(
        clang()
            .args(["-w", "-DRUN"])
            .arg(&source)
            .args(["-lm", "-o"])
            .arg(&program),
    )?;
    let violation = |line: &str| {
        let (line, count) = line.split_once(' ')?;
        let (function, each) = loops.get(&line.parse().ok()?)?;
        let seed = function.name.strip_prefix("scan_")?.parse().ok()?;
        let bounds = [&each.local, &each.per_entry].map(as_c).join(" and ");
        Some(format!(
            "the loop in line {}, said to end within {bounds}, ran {count} times:\n{}",
            each.line? - function.line? + 1,
            generator::function(seed)
        ))
    };
    let output = process::succeed(&mut Command::new(&program))?.stdout;
    let bounds = loops
        .values()
        .flat_map(|pair| [&pair.1.local, &pair.1.per_entry]);
    Ok(Summary {
        verdicts: loops.values().filter(|pair| pair.1.terminates()).count(),
        bounds: bounds.filter(|bound| as_c(bound) != UNLIMITED).count(),
        violations: output
            .lines()
            .map(violation)
            .collect::<Option<_>>()
            .context("a run's output is malformed")?,
    })
}

const UNLIMITED: &str = "INFINITY";

fn as_c(bound: &Option<Bound>) -> String {
    match bound.as_ref().filter(|bound| bound.expr.contains("strlen")) {
        Some(bound) => (bound.expr.replace("strlen", "length"))
            .replace("max(", "fmax(")
            .replace("min(", "fmin("),
        None => UNLIMITED.to_owned(),
    }
}

/// The text with each mark replaced by what it has to check, on the same line.
fn with_checks(text: &str, loops: &BTreeMap<u32, (&Function, &Loop)>) -> String {
    let checked = |(line, number): (&str, u32)| {
        let own = loops
            .iter()
            .filter(|entry| line.contains(&format!(" {}(", entry.1.0.name)));
        let begin: String = own
            .map(|(line, pair)| format!("loops[{line}].each = {}; ", as_c(&pair.1.per_entry)))
            .collect();
        let (enter, step) = match loops.get(&number) {
            Some((_, each)) => (
                format!(
                    "enter({number}, {}, {});",
                    as_c(&each.local),
                    u8::from(each.terminates())
                ),
                format!("step({number});"),
            ),
            None => Default::default(),
        };
        line.replace("BEGIN", &begin)
            .replace("ENTER", &enter)
            .replace("STEP", &step)
            + "\n"
    };
    text.lines().zip(1..).map(checked).collect()
}
