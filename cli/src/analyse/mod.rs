//! The main command: files in, one report out.

mod dump;
mod run;

use anyhow::{Context, Result, bail};
use looprank_checker::Certificate;

use crate::arguments::{Analyse, Format};
use crate::publish::Publisher;
use crate::repeats::without_repeats;
use crate::{Status, compile, io};
use dump::dump_mlc;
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
    let mut report = without_repeats(files);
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
