//! What looprank costs, as ratios of CPU time from one run.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fs;
use std::process::Command;
use std::time::Duration;

use anyhow::Result;
use clap::ValueEnum;

use crate::Tools;
use crate::corpus::{self, PROJECTS, Unit};
use crate::process::{self, Finished};
use crate::table::print_table;

const COMPILE: [&str; 5] = ["-O2", "-g", "-c", "-o", "/dev/null"];

#[derive(clap::Args)]
pub struct Arguments {
    /// Only these parts
    parts: Vec<Part>,
    /// Only this project of the corpus; may be repeated
    #[arg(long, value_name = "NAME")]
    project: Vec<String>,
    /// Take the fastest of so many runs
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    repeat: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Part {
    /// clang -O2 -g with the plugin and without it, and the command beside them
    Compile,
    /// Two threads against one
    Threads,
    /// Ten times the loops, branches or functions
    Scaling,
    /// Where the time goes, and the slowest loops
    Profile,
}

/// What grows, its smaller size, and the C text for a size.
type Family = (&'static str, usize, fn(usize) -> String);

struct Bench<'a> {
    tools: &'a Tools,
    units: Vec<Unit>,
    repeat: u32,
}

pub fn run(arguments: &Arguments, tools: &Tools) -> Result<bool> {
    let bench = Bench {
        tools,
        units: corpus::units(tools, &arguments.project)?,
        repeat: arguments.repeat,
    };
    let mut sound = true;
    for part in Part::value_variants() {
        if arguments.parts.is_empty() || arguments.parts.contains(part) {
            match part {
                Part::Compile => bench.compile()?,
                Part::Threads => sound &= bench.threads()?,
                Part::Scaling => bench.scaling()?,
                Part::Profile => bench.profile()?,
            }
            println!();
        }
    }
    Ok(sound)
}

fn megabytes(bytes: u64) -> String {
    format!("{} MB", bytes >> 20)
}

fn by_seconds(seconds: f64) -> Duration {
    Duration::from_secs_f64(seconds)
}

impl Bench<'_> {
    fn fastest(&self, command: &mut Command) -> Result<Finished> {
        let [best] = self.fastest_of_each([command])?;
        Ok(best)
    }

    /// The commands take turns, so that a slow spell of the machine does not fall on one alone.
    fn fastest_of_each<const N: usize>(
        &self,
        mut commands: [&mut Command; N],
    ) -> Result<[Finished; N]> {
        let mut best: [Option<Finished>; N] = [const { None }; N];
        for _ in 0..self.repeat {
            for (command, best) in commands.iter_mut().zip(&mut best) {
                let runs = best.take().into_iter().chain([process::succeed(command)?]);
                *best = runs.min_by_key(|run| by_seconds(run.cpu_seconds));
            }
        }
        Ok(best.map(|run| run.expect("there is at least one round")))
    }

    fn compile(&self) -> Result<()> {
        let reports = tempfile::tempdir()?;
        let mut measured = Vec::new();
        for unit in &self.units {
            let mut with_plugin = unit.clang();
            let parameters = format!("json={}", reports.path().display());
            self.tools
                .load_plugin(with_plugin.args(COMPILE), &parameters);
            let mut command = self.tools.looprank();
            command.arg(&unit.source).arg("--").args(unit.project.flags);
            let runs =
                self.fastest_of_each([unit.clang().args(COMPILE), &mut with_plugin, &mut command])?;
            measured.push((unit.project.name, runs));
        }
        let mut rows = Vec::new();
        for name in PROJECTS.iter().map(|project| project.name).chain(["all"]) {
            let files = (measured.iter()).filter(|file| name == "all" || name == file.0);
            let Some(peak) = files.clone().map(|file| file.1[2].peak_bytes).max() else {
                continue;
            };
            let [clang, plugin, command] =
                [0, 1, 2].map(|k| files.clone().map(|file| file.1[k].cpu_seconds).sum::<f64>());
            rows.push(vec![
                name.into(),
                format!("{clang:.2} s"),
                format!("{:.3}", plugin / clang),
                format!("{:.3}", command / clang),
                megabytes(peak),
            ]);
        }
        let heading = [
            "project",
            "clang -O2 -g",
            "with the plugin",
            "the command",
            "its peak memory",
        ];
        print_table(&heading, &rows);
        Ok(())
    }

    /// False if the outputs differ. SQLite is one file, so it is left out.
    fn threads(&self) -> Result<bool> {
        let units = || (self.units.iter()).filter(|unit| unit.project.name != "sqlite");
        let run = |threads: &str| {
            let mut command = self.tools.looprank();
            command.args(["--format", "json", "-j", threads]);
            command.args(units().map(|unit| &unit.source)).arg("--");
            self.fastest(command.args(PROJECTS.iter().flat_map(|project| project.flags)))
        };
        let (one, two) = (run("1")?, run("2")?);
        let same = one.stdout == two.stdout;
        println!(
            "{} files take {:.2} s of wall time on one thread and {:.2} s on two: {:.2} times as fast, with {} output.",
            units().count(),
            one.wall_seconds,
            two.wall_seconds,
            one.wall_seconds / two.wall_seconds,
            if same { "identical" } else { "DIFFERENT" },
        );
        Ok(same)
    }

    /// The inputs are bitcode, and the cost of starting is taken off, so that the growth is looprank's own.
    fn scaling(&self) -> Result<()> {
        let folder = tempfile::tempdir()?;
        let measure = |text: String| {
            let unit = Unit {
                project: &PROJECTS[0],
                source: folder.path().join(format!("{}.c", text.len())),
            };
            fs::write(&unit.source, text)?;
            self.fastest(self.tools.looprank().args(["-j", "1"]).arg(unit.bitcode()?))
        };
        let idle = measure(many_loops(1))?;
        let families: [Family; 3] = [
            ("loops in a function", 300, many_loops),
            ("branches in a loop", 300, many_branches),
            ("functions in a module", 500, many_functions),
        ];
        let mut rows = Vec::new();
        for (name, size, text) in families {
            let runs = [measure(text(size))?, measure(text(10 * size))?];
            let times = runs
                .each_ref()
                .map(|run| (run.cpu_seconds - idle.cpu_seconds).max(0.001));
            let bytes = runs.map(|run| run.peak_bytes.saturating_sub(idle.peak_bytes).max(1 << 20));
            rows.push(vec![
                format!("{size} to {} {name}", 10 * size),
                format!("{:.2} to {:.2} s", times[0], times[1]),
                format!("{:.1}", times[1] / times[0]),
                format!("{} to {}", bytes[0] >> 20, megabytes(bytes[1])),
                format!("{:.1}", bytes[1] as f64 / bytes[0] as f64),
            ]);
        }
        print_table(&["input", "CPU time", "ratio", "memory", "ratio"], &rows);
        Ok(())
    }

    /// From the lines `phase NAME SECONDS` and `loop ID SECONDS` that the command logs. What
    /// happens outside its own code is timed in runs that do only that.
    fn profile(&self) -> Result<()> {
        let (mut phases, mut loops) = (BTreeMap::<String, f64>::new(), Vec::new());
        let mut total = 0.0;
        for unit in &self.units {
            let mut command = self.tools.looprank();
            command.env("RUST_LOG", "looprank::time=info");
            let run = self.fastest(command.args(["-j", "1"]).arg(unit.bitcode()?))?;
            total += run.wall_seconds;
            let (mut verifier, looprank) = (Command::new("sh"), self.tools.looprank());
            verifier.args(["-c", r#"exec "$@" verify-ir < "$0""#]);
            verifier.arg(unit.bitcode()?).arg(looprank.get_program());
            verifier.args(looprank.get_args());
            for (name, part) in [
                ("starting", self.tools.looprank().arg("--version")),
                ("verifying in a child process", &mut verifier),
            ] {
                *phases.entry(name.into()).or_default() += self.fastest(part)?.wall_seconds;
            }
            for line in run.stderr.lines() {
                let words: Vec<_> = line
                    .rsplit("] ")
                    .next()
                    .unwrap_or(line)
                    .split(' ')
                    .collect();
                match words[..] {
                    ["phase", name, time] => {
                        *phases.entry(name.into()).or_default() += time.parse::<f64>()?
                    }
                    ["loop", id, time] => {
                        loops.push((format!("{}: {id}", unit.project.name), time.parse()?))
                    }
                    _ => {}
                }
            }
        }
        let rows = |mut parts: Vec<(String, f64)>, most: usize| {
            parts.sort_by_key(|part| Reverse(by_seconds(part.1)));
            let row = |(name, time): (String, f64)| {
                vec![
                    name,
                    format!("{time:.3}"),
                    format!("{:.1}%", 100.0 * time / total),
                ]
            };
            parts.into_iter().take(most).map(row).collect::<Vec<_>>()
        };
        let rest = (total - phases.values().sum::<f64>()).max(0.0);
        let phases = phases.into_iter().chain([
            ("the rest".into(), rest),
            ("the whole command, from bitcode".into(), total),
        ]);
        print_table(
            &["phase", "wall seconds", "share"],
            &rows(phases.collect(), usize::MAX),
        );
        println!();
        print_table(
            &["slowest loops", "wall seconds", "share"],
            &rows(loops, 10),
        );
        Ok(())
    }
}

fn many_loops(count: usize) -> String {
    let line = |k| format!("  for (int i = {k}; i < n; i += 2) if (a[i] > sum) sum = a[i] / 2;\n");
    let body: String = (0..count).map(line).collect();
    format!("int f(int *a, int n) {{\n  int sum = 0;\n{body}  return sum;\n}}\n")
}

/// Every other branch bears on the counter.
fn many_branches(count: usize) -> String {
    let line = |k: usize| format!("    if (a[{k}]) {};\n", ["i++", "sum ^= i"][k % 2]);
    let body: String = (0..count).map(line).collect();
    format!(
        "int f(int *a, int n) {{\n  int sum = 0;\n  for (int i = 0; i < n; i++) {{\n{body}  }}\n  return sum;\n}}\n"
    )
}

/// Each calls an earlier one.
fn many_functions(count: usize) -> String {
    let function = |k: usize| {
        format!(
            "void f{k}(int *a, int n) {{\n  for (int i = 0; i < n; i++)\n    \
             for (int j = {k}; j < i; j++) a[j] += i;\n  f{}(a, n);\n}}\n",
            k / 2
        )
    };
    "void f0(int *a, int n) {}\n".to_owned() + &(1..=count).map(function).collect::<String>()
}
