//! Runs the command on IR that is unlike its own clang's, to see it crash, panic or hang.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use rayon::prelude::*;

use crate::corpus::{self, Unit};
use crate::report::Report;
use crate::table::print_table;
use crate::tools::llvm_tool;
use crate::{Tools, process};

#[derive(clap::Args)]
pub struct Arguments {
    /// Only these of zlib, bzip2, lua and sqlite
    projects: Vec<String>,
    /// The targets to compile the corpus for
    #[arg(long, value_delimiter = ',', default_value = "host,arm,avr")]
    targets: Vec<Target>,
    /// The optimisation levels to compile it at
    #[arg(long, value_delimiter = ',', default_value = "0,1,2,3")]
    levels: Vec<String>,
    /// How many modules of llvm-stress to try
    #[arg(long, default_value_t = 300, value_name = "N")]
    stress: u32,
    /// Further options for the command
    #[arg(last = true)]
    options: Vec<String>,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Target {
    Host,
    /// 32-bit pointers
    Arm,
    /// 16-bit `int` and pointers
    Avr,
}

#[derive(Default)]
struct Outcome {
    loops: usize,
    terminating: usize,
    cpu_seconds: f64,
    peak_bytes: u64,
    fault: Option<String>,
}

pub fn run(arguments: &Arguments, tools: &Tools) -> Result<bool> {
    let units = corpus::units(tools, &arguments.projects)?;
    let (mut rows, mut is_sound) = (Vec::new(), true);
    let mut try_all = |label: String, files: Vec<PathBuf>| {
        let outcomes = files.par_iter().map(|file| analyse(file, arguments, tools));
        let outcomes = outcomes.collect::<Result<Vec<_>>>()?;
        for (file, outcome) in files.iter().zip(&outcomes) {
            if let Some(fault) = &outcome.fault {
                println!("{}: {fault}", file.display());
                is_sound = false;
            }
        }
        rows.push(row(label, &outcomes));
        anyhow::Ok(())
    };
    for &target in &arguments.targets {
        for level in &arguments.levels {
            let form = format!("{target:?}-O{level}");
            let compile = |unit: &Unit| {
                let mut clang = unit.clang();
                target.select(&mut clang, tools)?;
                clang.args(["-c", "-emit-llvm", "-g", &format!("-O{level}")]);
                made_once(unit.source.with_extension(format!("{form}.bc")), clang)
            };
            let files = units.par_iter().map(compile).collect::<Result<_>>()?;
            try_all(form, files)?;
        }
    }
    let modules = (0..arguments.stress).map(|seed| stress_module(seed, tools));
    try_all("llvm-stress".into(), modules.collect::<Result<_>>()?)?;
    let heading = "input,files,loops,terminate,CPU s,slowest s,peak MB,faults";
    print_table(&Vec::from_iter(heading.split(',')), &rows);
    Ok(is_sound)
}

impl Target {
    /// The result never runs, so the host's glibc headers can stand in for the target's.
    fn select(self, clang: &mut Command, tools: &Tools) -> Result<()> {
        clang.arg(match self {
            Self::Host => return Ok(()),
            Self::Arm => "--target=armv7-linux-gnueabihf",
            Self::Avr => "--target=avr",
        });
        let missing = tools.cache.join("include");
        fs::create_dir_all(missing.join("gnu"))?;
        fs::write(missing.join("gnu/stubs-32.h"), "")?;
        let own = format!("/usr/include/{}-linux-gnu", std::env::consts::ARCH);
        for folder in [Path::new("/usr/include"), Path::new(&own), &missing] {
            clang.arg("-idirafter").arg(folder);
        }
        // The one is an attribute of x86, and the other a header with 32-bit fields of `int`.
        clang.args(["-nostdlibinc", "-D__regparm__(n)=", "-D_BITS_TIMEX_H"]);
        Ok(())
    }
}

fn stress_module(seed: u32, tools: &Tools) -> Result<PathBuf> {
    let folder = tools.cache.join("stress");
    fs::create_dir_all(&folder)?;
    let mut stress = llvm_tool("llvm-stress");
    let size = 100 << (seed % 6);
    stress.args([format!("--seed={seed}"), format!("--size={size}")]);
    made_once(folder.join(format!("{seed}.ll")), stress)
}

fn made_once(path: PathBuf, mut command: Command) -> Result<PathBuf> {
    if !path.exists() {
        process::succeed(command.arg("-o").arg(&path))?;
    }
    Ok(path)
}

fn analyse(file: &Path, arguments: &Arguments, tools: &Tools) -> Result<Outcome> {
    let mut command = tools.looprank();
    command.args(["--format", "json", "--schedule", "--explain", "-j1"]);
    command.env("RUST_LOG", "warn");
    let run = process::run(command.args(&arguments.options).arg(file))?;
    let mut outcome = Outcome {
        cpu_seconds: run.cpu_seconds,
        peak_bytes: run.peak_bytes,
        ..Outcome::default()
    };
    // A panic that costs only an improvement shows nowhere but on standard error.
    if !run.status.success() || !run.stderr.is_empty() {
        outcome.fault = Some(format!("{}\n{}", run.status, run.stderr));
    }
    if run.status.success() {
        for (_, each) in Report::parse(&run.stdout)?.loops() {
            outcome.loops += 1;
            outcome.terminating += usize::from(each.terminates());
        }
    }
    Ok(outcome)
}

fn row(label: String, outcomes: &[Outcome]) -> Vec<String> {
    let total = |count: fn(&Outcome) -> usize| outcomes.iter().map(count).sum::<usize>();
    let seconds = || outcomes.iter().map(|outcome| outcome.cpu_seconds);
    let peak = outcomes.iter().map(|outcome| outcome.peak_bytes).max();
    vec![
        label,
        outcomes.len().to_string(),
        total(|outcome| outcome.loops).to_string(),
        total(|outcome| outcome.terminating).to_string(),
        format!("{:.1}", seconds().sum::<f64>()),
        format!("{:.1}", seconds().fold(0.0, f64::max)),
        (peak.unwrap_or(0) >> 20).to_string(),
        total(|outcome| outcome.fault.is_some().into()).to_string(),
    ]
}
