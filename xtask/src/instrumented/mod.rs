//! Builds the real-code corpus with `looprank<instrument>` and runs it, to see a bound exceeded.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use rayon::prelude::*;

use crate::corpus::{self, PROJECTS, Project, Unit};
use crate::report::Report;
use crate::table::{print_table, share};
use crate::tools::clang;
use crate::{Tools, process};

/// For each project, a C program that drives it and the script that this program is given.
/// Compressors get their project's own sources as data.
const WORKLOADS: [(&str, &str, &str); 4] = [
    ("zlib", include_str!("zlib.c"), ""),
    ("bzip2", include_str!("bzip2.c"), ""),
    ("lua", include_str!("lua.c"), include_str!("workload.lua")),
    (
        "sqlite",
        include_str!("sqlite.c"),
        include_str!("workload.sql"),
    ),
];

#[derive(clap::Args)]
pub struct Arguments {
    /// Only these of zlib, bzip2, lua and sqlite
    projects: Vec<String>,
    /// Check the bounds of the deep effort
    #[arg(long)]
    deep: bool,
    /// Print the counters of each loop that ran
    #[arg(long)]
    list: bool,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    loops: usize,
    exercised: usize,
    bounded: usize,
    checked: usize,
    exceeded: usize,
    iterations: u64,
}

pub fn run(arguments: &Arguments, tools: &Tools) -> Result<bool> {
    let units = corpus::units(tools, &arguments.projects)?;
    let (mut rows, mut all) = (Vec::new(), Tally::default());
    for project in &PROJECTS {
        let own = |unit: &&Unit| unit.project.name == project.name;
        let units: Vec<_> = units.iter().filter(own).collect();
        if units.is_empty() {
            continue;
        }
        let folder = tempfile::tempdir()?;
        let compile = |unit: &&Unit| instrument(unit, folder.path(), arguments, tools);
        let compiled = units.par_iter().map(compile).collect::<Result<Vec<_>>>()?;
        let (objects, loops): (Vec<_>, Vec<_>) = compiled.into_iter().unzip();
        let printed = run_workload(project, &objects, folder.path(), tools)?;
        let mut tally = Tally::default();
        for tally in [&mut tally, &mut all] {
            tally.loops += loops.iter().sum::<usize>();
            for line in printed.lines().filter(|line| line.ends_with(" exceeded")) {
                tally
                    .add(line)
                    .with_context(|| format!("cannot read `{line}`"))?;
            }
        }
        for line in printed.lines() {
            if arguments.list || !line.ends_with(" 0 exceeded") {
                println!("{line}");
            }
        }
        rows.push(tally.row(project.name));
    }
    rows.push(all.row("all"));
    let heading = [
        "project",
        "loops",
        "exercised",
        "of those, with a bound",
        "checked",
        "exceeded",
        "iterations",
    ];
    print_table(&heading, &rows);
    Ok(all.exceeded == 0)
}

/// Gives the object file, and how many loops it has.
fn instrument(
    unit: &Unit,
    folder: &Path,
    arguments: &Arguments,
    tools: &Tools,
) -> Result<(PathBuf, usize)> {
    let stem = folder.join(unit.source.file_name().unwrap_or_default());
    let (object, report) = (stem.with_extension("o"), stem.with_extension("json"));
    let effort = if arguments.deep { "deep;" } else { "" };
    let mut command = unit.clang();
    command.args(["-O1", "-g", "-c", "-o"]).arg(&object);
    tools.load_plugin(
        &mut command,
        &format!("{effort}instrument;json={}", report.display()),
    );
    process::succeed(&mut command)?;
    let loops = Report::parse(&fs::read_to_string(report)?)?.loops().count();
    Ok((object, loops))
}

/// Gives what the counters printed.
fn run_workload(
    project: &Project,
    objects: &[PathBuf],
    folder: &Path,
    tools: &Tools,
) -> Result<String> {
    let workload = WORKLOADS.iter().find(|workload| workload.0 == project.name);
    let &(_, driver, script) = workload.context("the project has no workload")?;
    let sources = tools.cache.join(project.name);
    let mut input = script.as_bytes().to_vec();
    if script.is_empty() {
        for file in corpus::files_in(&sources, &["c", "h"])? {
            input.extend(fs::read(file)?);
        }
    }
    fs::write(folder.join("input"), input)?;
    fs::write(folder.join("driver.c"), driver)?;
    fs::write(folder.join("driver.h"), include_str!("driver.h"))?;
    let mut link = clang();
    link.current_dir(folder)
        .args(project.flags)
        .arg("-I")
        .arg(sources);
    process::succeed(
        link.arg("driver.c")
            .args(objects)
            .args(["-lm", "-o", "driver"]),
    )?;
    let run = process::succeed(Command::new(folder.join("driver")).current_dir(folder))?;
    Ok(run.stderr)
}

impl Tally {
    /// Reads `PLACE: 2 entries, 9 iterations, at most 5; bound n: 2 checked, 0 exceeded`.
    fn add(&mut self, line: &str) -> Option<()> {
        let before = |word| {
            line.rsplit_once(word)?
                .0
                .rsplit(' ')
                .next()?
                .parse::<u64>()
                .ok()
        };
        self.exercised += 1;
        self.bounded += usize::from(!line.contains("; bound none:"));
        self.checked += usize::from(before(" checked")? > 0);
        self.exceeded += usize::from(before(" exceeded")? > 0);
        self.iterations += before(" iterations")?;
        Some(())
    }

    fn row(&self, name: &str) -> Vec<String> {
        vec![
            name.into(),
            self.loops.to_string(),
            share(self.exercised, self.loops),
            self.bounded.to_string(),
            self.checked.to_string(),
            self.exceeded.to_string(),
            self.iterations.to_string(),
        ]
    }
}
