//! The main command: files in, one report out.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::io::IsTerminal;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::Mutex;

use anyhow::{Context, Result, anyhow, bail};
use indicatif::{ProgressBar, ProgressStyle};
use looprank_analysis::Options;
use looprank_frontend::{Input, Settings};
use looprank_report::{FileReport, FunctionReport, Report};
use rayon::prelude::*;

use crate::arguments::{Analyse, Effort, Format, Integers};
use crate::compile::{self, Clang, Module, Unit};
use crate::publish::Publisher;
use crate::{Status, io, merge, paths};

/// LLVM recurses on types and expressions, and an idle thread stacks one job on another.
const STACK_SIZE: usize = 64 << 20;
const MAX_THREADS: usize = 1024;

pub fn run(arguments: &Analyse) -> Result<Status> {
    let publisher = Publisher::new(&arguments.output)?;
    let units = compile::units(arguments)?;
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(arguments.jobs.map_or(0, |jobs| jobs.get().min(MAX_THREADS)))
        .stack_size(STACK_SIZE)
        .build()
        .context("cannot start the threads")?;
    let run = Run::new(arguments, units.len());
    let files = pool.install(|| match arguments.entry {
        Some(_) => run.whole_program(&units),
        None => Ok(run.each(&units, |unit| run.alone(unit, run.load(unit)))),
    });
    run.finish();

    let mut report = merge::without_repeats(files?);
    if let Some(name) = arguments.function.as_ref().or(arguments.entry.as_ref()) {
        let mut functions = report.files.iter().flat_map(|file| &file.functions);
        let is_known = functions.any(|f| f.name == *name || f.symbol == *name);
        if !is_known && report.summary().failed_files == 0 {
            bail!("the input defines no function named `{name}`");
        }
    }
    if let Some(folder) = &arguments.dump_mlc {
        dump_mlc(&report, folder)?;
    }
    if !arguments.explain && arguments.output.format != Format::Html {
        let functions = report.files.iter_mut().flat_map(|file| &mut file.functions);
        for report in functions.flat_map(|function| &mut function.loops) {
            report.explanation = None;
        }
    }
    let subject = arguments.function.as_ref().or(arguments.entry.as_ref());
    publisher.publish(report, subject.map(String::as_str))
}

struct Run<'a> {
    arguments: &'a Analyse,
    clang: Clang,
    progress: ProgressBar,
    dropped_flags: Mutex<BTreeSet<String>>,
}

impl<'a> Run<'a> {
    fn new(arguments: &'a Analyse, units: usize) -> Self {
        let progress = match units > 1 && std::io::stderr().is_terminal() {
            true => ProgressBar::new(units as u64),
            false => ProgressBar::hidden(),
        };
        let style = ProgressStyle::with_template("[{bar:30}] {pos}/{len} {wide_msg}");
        progress.set_style(style.expect("a valid template").progress_chars("=> "));
        Self {
            arguments,
            clang: Clang::find(arguments.clang.as_deref()),
            progress,
            dropped_flags: Mutex::default(),
        }
    }

    fn finish(self) {
        self.progress.finish_and_clear();
        let flags = Vec::from_iter(self.dropped_flags.into_inner().unwrap_or_default());
        if !flags.is_empty() {
            let flags = flags.join(" ");
            io::complain(&format!(
                "looprank: note: left out what clang lacks: {flags}"
            ));
        }
    }

    /// The job's result for each unit. Large files start first, so that no thread ends up alone.
    fn each<T: Send>(&self, units: &[Unit], job: impl Fn(&Unit) -> T + Sync) -> Vec<T> {
        let mut queue: Vec<_> = units.iter().enumerate().collect();
        queue.sort_by_cached_key(|(_, unit)| {
            Reverse(fs::metadata(&unit.path).map(|m| m.len()).ok())
        });
        let work = |(index, unit): (usize, &Unit)| {
            let name = looprank_report::printable(&unit.name);
            self.progress.set_message(name.into_owned());
            let result = job(unit);
            self.progress.inc(1);
            (index, result)
        };
        let mut results: Vec<_> = queue.into_iter().par_bridge().map(work).collect();
        results.sort_by_key(|&(index, _)| index);
        results.into_iter().map(|(_, result)| result).collect()
    }

    fn load(&self, unit: &Unit) -> Result<Module> {
        let mut module = unit.load(&self.clang, self.arguments)?;
        if let Ok(mut flags) = self.dropped_flags.lock() {
            flags.extend(module.dropped_flags.drain(..));
        }
        Ok(module)
    }

    fn alone(&self, unit: &Unit, module: Result<Module>) -> FileReport {
        let functions = module.and_then(|module| {
            let analysed = self.analyse(&[(unit, &module)], None);
            analysed.map_err(|error| anyhow!(error.message))
        });
        match functions {
            Ok(functions) => FileReport::new(&unit.name, functions),
            Err(error) => FileReport::failed(&unit.name, format!("{error:#}")),
        }
    }

    fn whole_program(&self, units: &[Unit]) -> Result<Vec<FileReport>> {
        let modules = self.each(units, |unit| self.load(unit));
        let loaded = units.iter().zip(&modules);
        let loaded: Option<Vec<_>> = loaded.map(|(u, m)| Some((u, m.as_ref().ok()?))).collect();
        let Some(loaded) = loaded else {
            // The missing file could call any function with any argument.
            self.progress.finish_and_clear();
            io::complain("looprank: note: the program is incomplete, so --entry is not used");
            let pairs = units.par_iter().zip(modules);
            return Ok(pairs
                .map(|(unit, module)| self.alone(unit, module))
                .collect());
        };
        self.progress.set_message("analysing the whole program");
        let mut files: Vec<_> = units
            .iter()
            .map(|unit| FileReport::new(&unit.name, Vec::new()))
            .collect();
        for function in self.analyse(&loaded, self.arguments.entry.clone())? {
            let home = files
                .iter()
                .position(|f| Some(&f.path) == function.file.as_ref());
            files[home.unwrap_or(0)].functions.push(function);
        }
        Ok(files)
    }

    /// Links and analyses the modules, and keeps the functions that are the user's own.
    fn analyse(
        &self,
        modules: &[(&Unit, &Module)],
        entry: Option<String>,
    ) -> Result<Vec<FunctionReport>, looprank_frontend::Error> {
        let inputs: Vec<_> = modules
            .iter()
            .map(|(unit, module)| Input {
                name: &unit.name,
                bytes: &module.ir,
            })
            .collect();
        let mut folders = paths::Folders::default();
        for (_, module) in modules {
            folders.system.extend_from_slice(&module.folders.system);
            folders.user.extend_from_slice(&module.folders.user);
        }
        let settings = Settings {
            entry: entry.clone(),
            ..Settings::default()
        };
        let work = AssertUnwindSafe(|| {
            let translation = looprank_frontend::read(&inputs, &settings)?;
            let times = translation.times;
            for (phase, time) in [
                ("reading", times.reading),
                ("clean-up", times.clean_up),
                ("translation", times.translation),
            ] {
                log::info!(target: "looprank::time", "phase {phase} {}", time.as_secs_f64());
            }
            Ok(looprank_analysis::analyse(
                &translation.program,
                &self.options(entry),
            ))
        });
        let analysis = catch_unwind(work).unwrap_or_else(|_| {
            Err(looprank_frontend::Error {
                file: inputs[0].name.to_owned(),
                message: "looprank failed on this file, which is a bug in looprank".to_owned(),
            })
        })?;
        let mut functions = analysis.functions.into_iter().map(|f| f.report).collect();
        let units: Vec<_> = modules.iter().map(|(unit, _)| unit.name.as_str()).collect();
        merge::settle_paths(&mut functions, Path::new("."), &units, &folders);
        Ok(functions)
    }

    fn options(&self, entry: Option<String>) -> Options {
        let arguments = self.arguments;
        Options {
            effort: match arguments.effort {
                Effort::Normal => looprank_analysis::Effort::Normal,
                Effort::Deep => looprank_analysis::Effort::Deep,
            },
            integers: match arguments.integers {
                Integers::Machine => looprank_analysis::Integers::Machine,
                Integers::Unbounded => looprank_analysis::Integers::Unbounded,
            },
            function: arguments.function.clone(),
            entry,
            schedule: arguments.schedule,
            explain: arguments.explain
                || arguments.dump_mlc.is_some()
                || arguments.output.format == Format::Html,
            parallel: true,
            ..Options::default()
        }
    }
}

/// Writes `ID.mlc` for each loop that has paths; a second loop of one name gets `ID-2.mlc`.
fn dump_mlc(report: &Report, folder: &Path) -> Result<()> {
    fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))?;
    let mut taken = HashSet::new();
    for entry in report.loops() {
        let explanation = entry.report.explanation.as_ref();
        let Some(explanation) = explanation.filter(|explanation| !explanation.mlc.is_empty())
        else {
            continue;
        };
        let safe = |c: char| {
            if c.is_ascii_alphanumeric() || c == '.' {
                c
            } else {
                '_'
            }
        };
        let stem: String = entry.report.id.chars().map(safe).take(200).collect();
        let mut name = format!("{stem}.mlc");
        for number in 2.. {
            if taken.insert(name.clone()) {
                break;
            }
            name = format!("{stem}-{number}.mlc");
        }
        let origin = format!("{}, in {}", entry.place(), entry.function.name);
        let text = format!(
            "# {}\n{}",
            looprank_report::printable(&origin),
            explanation.mlc
        );
        io::emit(Some(&folder.join(name)), text)?;
    }
    Ok(())
}
