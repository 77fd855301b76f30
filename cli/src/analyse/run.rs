//! Takes the units through clang, the frontend and the analysis, on rayon's current pool.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::fs;
use std::io::IsTerminal;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;

use anyhow::Result;
use indicatif::{ProgressBar, ProgressStyle};
use looprank_analysis::{Analysis, Options};
use looprank_checker::Proof;
use looprank_frontend::{Error, Input, Settings, Translation};
use looprank_report::FileReport;
use rayon::prelude::*;

use crate::arguments::{Analyse, Effort, Format, Integers};
use crate::compile::{Clang, Module, Unit};
use crate::io;
use crate::paths::{Folders, Spellings};

#[derive(Default)]
pub struct Found {
    pub files: Vec<FileReport>,
    pub proofs: Vec<Proof>,
}

impl FromIterator<Found> for Found {
    fn from_iter<I: IntoIterator<Item = Found>>(parts: I) -> Self {
        let mut all = Self::default();
        for part in parts {
            all.files.extend(part.files);
            all.proofs.extend(part.proofs);
        }
        all
    }
}

pub struct Run<'a> {
    arguments: &'a Analyse,
    clang: Clang,
    progress: ProgressBar,
    dropped_flags: Mutex<BTreeSet<String>>,
}

impl<'a> Run<'a> {
    pub fn new(arguments: &'a Analyse, units: usize) -> Self {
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

    pub fn finish(self) {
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

    pub fn separately(&self, units: &[Unit]) -> Found {
        Found::from_iter(self.each(units, |unit| self.alone(unit, self.load(unit))))
    }

    fn alone(&self, unit: &Unit, module: Result<Module>) -> Found {
        let found = match module {
            Ok(module) => self
                .together(&[(unit, &module)], None)
                .map_err(|e| e.message),
            Err(error) => Err(format!("{error:#}")),
        };
        found.unwrap_or_else(|error| Found {
            files: vec![FileReport::failed(&unit.name, error)],
            proofs: Vec::new(),
        })
    }

    pub fn whole_program(&self, units: &[Unit]) -> Result<Found> {
        let modules = self.each(units, |unit| self.load(unit));
        let loaded = units.iter().zip(&modules);
        let loaded: Option<Vec<_>> = loaded.map(|(u, m)| Some((u, m.as_ref().ok()?))).collect();
        if let Some(loaded) = loaded {
            self.progress.set_message("analysing the whole program");
            return Ok(self.together(&loaded, self.arguments.entry.clone())?);
        }
        // The missing file could call any function with any argument.
        self.progress.finish_and_clear();
        io::complain("looprank: note: the program is incomplete, so --entry is not used");
        let pairs = units.par_iter().zip(modules);
        let parts: Vec<_> = pairs
            .map(|(unit, module)| self.alone(unit, module))
            .collect();
        Ok(Found::from_iter(parts))
    }

    /// Links and analyses the modules, and keeps the functions that are the user's own.
    fn together(
        &self,
        modules: &[(&Unit, &Module)],
        entry: Option<String>,
    ) -> Result<Found, Error> {
        let mut folders = Folders::default();
        let mut inputs = Vec::new();
        for (unit, module) in modules {
            folders.system.extend_from_slice(&module.folders.system);
            folders.user.extend_from_slice(&module.folders.user);
            inputs.push(Input {
                name: &unit.name,
                bytes: &module.ir,
            });
        }
        let work = AssertUnwindSafe(|| self.analyse(&inputs, &folders, entry));
        let analysis = catch_unwind(work).unwrap_or_else(|_| {
            Err(Error {
                file: inputs[0].name.to_owned(),
                message: "looprank failed on this file, which is a bug in looprank".to_owned(),
            })
        })?;

        let names: Vec<_> = inputs.iter().map(|input| input.name).collect();
        let mut spellings = Spellings::new(modules[0].0.directory(), &names, &folders);
        let mut found = Found::default();
        let files = names.iter().map(|&name| FileReport::new(name, Vec::new()));
        found.files.extend(files);
        for mut function in analysis.functions {
            if !spellings.settle(&mut function.report) {
                continue;
            }
            let file = function.report.file.as_deref();
            let home = names
                .iter()
                .position(|&name| Some(name) == file)
                .unwrap_or(0);
            found
                .proofs
                .extend(function.certificates.into_iter().map(|proof| Proof {
                    label: format!("{}: {}", file.unwrap_or(names[home]), proof.label),
                    ..proof
                }));
            found.files[home].functions.push(function.report);
        }
        Ok(found)
    }

    fn analyse(
        &self,
        inputs: &[Input],
        folders: &Folders,
        entry: Option<String>,
    ) -> Result<Analysis, Error> {
        let settings = Settings {
            entry: entry.clone(),
            schedule: self.arguments.schedule,
            system_directories: folders.wholly_system(),
            ..Settings::default()
        };
        let Translation { program, times } = looprank_frontend::read(inputs, &settings)?;
        for (phase, time) in [
            ("reading", times.reading),
            ("clean-up", times.clean_up),
            ("translation", times.translation),
        ] {
            log::info!(target: "looprank::time", "phase {phase} {}", time.as_secs_f64());
        }
        Ok(looprank_analysis::analyse(&program, &self.options(entry)))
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
            certificates: arguments.certificate.is_some(),
            parallel: true,
        }
    }
}
