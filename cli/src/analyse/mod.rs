//! The main command: files in, one report out.

mod run;

use std::collections::HashSet;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};
use looprank_checker::Certificate;
use looprank_report::Report;

use crate::arguments::{Analyse, Format};
use crate::publish::Publisher;
use crate::{Status, compile, io, merge};
use run::{Found, Run};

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
    let found = pool.install(|| match arguments.entry {
        Some(_) => run.whole_program(&units),
        None => Ok(run.separately(&units)),
    });
    run.finish();

    let Found { files, proofs } = found?;
    let mut report = merge::without_repeats(files);
    let subject = arguments.function.as_ref().or(arguments.entry.as_ref());
    if let Some(name) = subject {
        let mut functions = report.files.iter().flat_map(|file| &file.functions);
        let is_known = functions.any(|f| f.name == *name || f.symbol == *name);
        if !is_known && report.summary().failed_files == 0 {
            bail!("the input defines no function named `{name}`");
        }
    }
    if let Some(path) = &arguments.certificate {
        io::emit(Some(path), Certificate::new(proofs).to_json())?;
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
    publisher.publish(report, subject.map(String::as_str))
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
