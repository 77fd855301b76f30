//! How much of real C is proven, beside ScalarEvolution.

use std::collections::BTreeSet;

use anyhow::Result;
use rayon::prelude::*;

use super::scalar_evolution;
use crate::corpus::{self, PROJECTS, Unit};
use crate::report::{Loop, Report, Verdict};
use crate::table::{Groups, print_table, share};
use crate::{Tools, process};

#[derive(clap::Args)]
pub struct Arguments {
    /// Only these of zlib, bzip2, lua and sqlite
    projects: Vec<String>,
    /// List each loop under its cause
    #[arg(long)]
    list: bool,
    /// Measure ScalarEvolution and clang again, though they are cached
    #[arg(long)]
    fresh: bool,
    /// Give the command the C files, not their cached bitcode
    #[arg(long)]
    from_source: bool,
    #[arg(long, default_value = "normal")]
    effort: String,
}

struct Measured<'a> {
    unit: &'a Unit,
    report: Report,
    seconds: f64,
    baseline: Vec<scalar_evolution::Loop>,
    clang_seconds: f64,
}

pub fn run(arguments: &Arguments, tools: &Tools) -> Result<bool> {
    let units = corpus::units(tools, &arguments.projects)?;
    // The largest file comes last in the corpus, and should start first.
    let mut results: Vec<_> = (units.par_iter().rev().with_max_len(1))
        .map(|unit| measure(unit, arguments, tools))
        .collect();
    results.reverse();
    let mut files = Vec::new();
    for result in results {
        match result {
            Ok(file) => files.push(file),
            Err(error) => eprintln!("FAILED: {error:#}"),
        }
    }
    print_totals(&files);
    print_shortfalls(&files, arguments.list);
    Ok(files.len() == units.len())
}

fn measure<'a>(unit: &'a Unit, arguments: &Arguments, tools: &Tools) -> Result<Measured<'a>> {
    let baseline = unit.cached("scev", arguments.fresh, || scalar_evolution::measure(unit))?;
    let clang_seconds = unit.cached("clang", arguments.fresh, || {
        let flags = ["-O2", "-g", "-c", "-o", "/dev/null"];
        Ok(process::succeed(unit.clang().args(flags))?.cpu_seconds)
    })?;
    let mut command = tools.looprank();
    command.args(["--format", "json", "--effort", &arguments.effort]);
    if arguments.from_source {
        command.arg(&unit.source).arg("--").args(unit.project.flags);
    } else {
        command.arg(unit.bitcode()?);
    }
    let run = process::succeed(&mut command)?;
    Ok(Measured {
        unit,
        report: Report::parse(&run.stdout)?,
        seconds: run.cpu_seconds,
        baseline,
        clang_seconds,
    })
}

fn proven_outright(each: &Loop) -> bool {
    each.terminates() && each.assumptions.is_empty()
}

fn proven_in_bounds(each: &Loop) -> bool {
    each.terminates() && each.assumptions.iter().all(|name| name == "in-bounds")
}

fn has_real_bound(each: &Loop) -> bool {
    each.terminates() && each.local.as_ref().is_some_and(|bound| !bound.type_limit)
}

fn print_totals(files: &[Measured]) {
    let mut rows = Vec::new();
    for name in PROJECTS.iter().map(|project| project.name).chain(["all"]) {
        let files = (files.iter()).filter(|file| name == "all" || name == file.unit.project.name);
        let ours: Vec<_> = files.clone().flat_map(|file| file.report.loops()).collect();
        let theirs: Vec<_> = files.clone().flat_map(|file| &file.baseline).collect();
        if theirs.is_empty() {
            continue;
        }
        let our_share = |holds: fn(&Loop) -> bool| {
            share(ours.iter().filter(|each| holds(each.1)).count(), ours.len())
        };
        let their_share = |holds: fn(&scalar_evolution::Loop) -> bool| {
            let count = theirs.iter().filter(|each| holds(each)).count();
            share(count, theirs.len())
        };
        let seconds: f64 = files.clone().map(|file| file.seconds).sum();
        let clang_seconds: f64 = files.map(|file| file.clang_seconds).sum();
        rows.push(vec![
            name.into(),
            ours.len().to_string(),
            our_share(proven_outright),
            our_share(proven_in_bounds),
            our_share(has_real_bound),
            theirs.len().to_string(),
            their_share(|each| each.count.is_some()),
            their_share(scalar_evolution::Loop::has_real_bound),
            format!("{seconds:.2}"),
            format!("{clang_seconds:.2}"),
        ]);
    }
    let heading = [
        "project",
        "loops",
        "proven",
        "with in-bounds",
        "bounded",
        "SCEV loops",
        "SCEV proven",
        "SCEV bounded",
        "CPU s",
        "clang -O2 -g",
    ];
    print_table(&heading, &rows);
}

fn cause(each: &Loop) -> String {
    match each.verdict {
        Verdict::Terminates => format!("assumes {}", each.assumptions.join(", ")),
        Verdict::Nonterminating => "nonterminating".into(),
        Verdict::Unknown => each.cause.clone().unwrap_or("no cause given".into()),
    }
}

fn print_shortfalls(files: &[Measured], list: bool) {
    let (mut unproven, mut unbounded, mut behind) = <(Groups, Groups, Groups)>::default();
    for file in files {
        let describe = |function: &str, each: &Loop| {
            let (project, place) = (file.unit.project.name, each.place());
            let bound = each.local.as_ref().map(|bound| &bound.expr);
            let detail = each.reason.as_ref().or(bound).map_or("", String::as_str);
            format!("{project}/{place}: in {function}: {detail}")
        };
        for (function, each) in file.report.loops() {
            if !proven_in_bounds(each) {
                unproven.add(&cause(each), describe(&function.name, each));
            } else if !has_real_bound(each) {
                let group = match (&each.local, proven_outright(each)) {
                    (_, false) => cause(each),
                    (Some(_), true) => "type limit".into(),
                    (None, true) => "no bound".into(),
                };
                unbounded.add(&group, describe(&function.name, each));
            }
        }
        for (theirs, ours) in match_bounded(file) {
            let count = theirs.count.as_deref().unwrap_or("");
            match ours {
                Some(each) if proven_outright(each) => {}
                Some(each) => {
                    let finding = format!("{} [{count}]", describe(&theirs.function, each));
                    behind.add(&cause(each), finding);
                }
                None => behind.add("not reported", format!("{theirs:?}")),
            }
        }
    }
    unproven.print("Unproven loops", list);
    unbounded.print("Proven loops with no bound but a type's range", list);
    behind.print("Bounded by ScalarEvolution, and not proven outright", list);
    let loops = files.iter().flat_map(|file| file.report.loops()).count();
    let percent = 100.0 * behind.total() as f64 / loops as f64;
    println!("That is {percent:.2}% of all loops.");
}

/// Pairs each loop that ScalarEvolution bounds with a reported one, proven if there is a choice:
/// a macro puts several loops at one place, and a loop with no place can be any that is left over.
fn match_bounded<'a>(file: &'a Measured) -> Vec<(&'a scalar_evolution::Loop, Option<&'a Loop>)> {
    let mut ours: Vec<_> = file.report.loops().collect();
    ours.sort_by_key(|each| !proven_outright(each.1));
    let mut theirs: Vec<_> = file.baseline.iter().collect();
    theirs.sort_by_key(|each| (each.place.is_none(), each.count.is_none()));
    let mut taken = BTreeSet::new();
    let mut pairs = Vec::new();
    for wanted in theirs {
        let candidates: Vec<_> = (0..ours.len())
            .filter(|&index| {
                let (function, each) = ours[index];
                function.name == wanted.function
                    && (wanted.place.is_none() || wanted.place == each.line.zip(each.column))
            })
            .collect();
        // LLVM splits a loop with several back edges into a nest, so one of ours may serve twice.
        // It bounds that loop only if it bounds every part.
        let free = candidates.iter().find(|&&index| taken.insert(index));
        let is_part = candidates.len() == 1
            && file.baseline.iter().any(|other| {
                other.count.is_none()
                    && other.place.is_some()
                    && (&other.function, other.place) == (&wanted.function, wanted.place)
            });
        if wanted.count.is_some() && !is_part {
            let chosen = free.or(candidates.first());
            pairs.push((wanted, chosen.map(|&index| ours[index].1)));
        }
    }
    pairs
}
