//! Generated C programs, run to see whether what looprank says about them is true.
//!
//! Each seed gives a program. Its runs record how often every loop went round and from which
//! values, and notice when a state repeats, which proves a loop endless. Every reported verdict,
//! bound, precondition and witness is held against them. A program that shows a violation is then
//! cut down, a statement at a time, for as long as it still shows one.

mod batch;
mod expression;
mod generator;
mod grammar;
mod inputs;
mod judge;
mod program;

use std::collections::{BTreeMap, BTreeSet};
use std::{fmt, fs};

use anyhow::Result;
use rayon::prelude::*;

use crate::Tools;
use crate::report::Report;
use batch::{Batch, End, Runtime};
use judge::{Findings, Judge, Violation};
use program::Program;

const PROGRAMS_PER_FILE: usize = 100;

#[derive(clap::Args)]
pub struct Arguments {
    #[arg(long, value_name = "N", default_value_t = 2000)]
    pub programs: u64,
    /// The first program's seed; the others follow it
    #[arg(long, default_value_t = 0)]
    pub seed: u64,
    #[arg(long, default_value = "normal")]
    pub effort: String,
    /// Call each program on constants, and analyse the whole with --entry
    #[arg(long)]
    pub entry: bool,
    /// How many of the violations to cut down and show
    #[arg(long, value_name = "N", default_value_t = 5)]
    pub show: usize,
}

#[derive(Default)]
pub struct Summary {
    programs: u64,
    runs: BTreeMap<&'static str, usize>,
    /// For each field of the report, how many claims met a run.
    pub checked: BTreeMap<&'static str, usize>,
    unreadable: BTreeSet<String>,
    /// Seeds, with the field that is wrong.
    pub violations: Vec<(u64, &'static str)>,
    examples: Vec<String>,
}

/// What became of one program.
#[derive(Default)]
struct Outcome {
    findings: Findings,
    ends: Vec<End>,
}

struct Campaign<'a> {
    arguments: &'a Arguments,
    tools: &'a Tools,
    runtime: Runtime,
}

pub fn check(arguments: &Arguments, tools: &Tools) -> Result<Summary> {
    let campaign = Campaign {
        arguments,
        tools,
        runtime: Runtime::build()?,
    };
    let seeds: Vec<_> = (arguments.seed..)
        .take(arguments.programs as usize)
        .collect();
    let batches = seeds
        .par_chunks(PROGRAMS_PER_FILE)
        .with_max_len(1)
        .map(|seeds| {
            let programs: Vec<_> = seeds
                .iter()
                .map(|&seed| generator::generate(seed))
                .collect();
            campaign.test(&programs)
        });
    let outcomes = batches.collect::<Result<Vec<_>>>()?;
    let mut summary = Summary::default();
    for (seed, outcome) in seeds.into_iter().zip(outcomes.into_iter().flatten()) {
        if let Some(violation) = &outcome.findings.violation
            && summary.examples.len() < arguments.show
        {
            let example = campaign.example(generator::generate(seed), violation.clone())?;
            summary.examples.push(example);
        }
        summary.add(seed, outcome);
    }
    Ok(summary)
}

impl Campaign<'_> {
    fn test(&self, programs: &[Program]) -> Result<Vec<Outcome>> {
        let batch = Batch::new(programs, self.arguments.entry);
        let folder = tempfile::tempdir()?;
        let source = folder.path().join("generated.c");
        fs::write(&source, &batch.text)?;
        let mut command = self.tools.looprank_within(60 + 5 * programs.len() as u32);
        command.args(["-j", "1", "--effort", &self.arguments.effort]);
        if self.arguments.entry {
            command.args(["--entry", "root"]);
        }
        let report = match Report::from_command(command.arg(&source)) {
            Ok((report, _)) => report,
            Err(error) => return self.blame(programs, &error),
        };

        let mut judges: Vec<_> = (programs.iter().zip(&batch.placed))
            .map(|(program, placed)| Judge::new(program, placed, &report))
            .collect();
        let mut inputs = Vec::new();
        for (slot, judge) in judges.iter().enumerate() {
            let mut own = batch.inputs(slot);
            if !self.arguments.entry {
                own.extend(judge.witnesses());
            }
            inputs.extend(own.into_iter().map(|input| (slot, input)));
        }
        let mut ends = vec![Vec::new(); programs.len()];
        for ((slot, input), run) in inputs
            .iter()
            .zip(batch.run(&source, &self.runtime, &inputs)?)
        {
            judges[*slot].hold_against(input, &run);
            ends[*slot].push(run.end);
        }
        let outcomes = judges.into_iter().zip(ends).map(|(judge, ends)| Outcome {
            findings: judge.findings,
            ends,
        });
        Ok(outcomes.collect())
    }

    /// Finds, by halving, the programs on which the command fails.
    fn blame(&self, programs: &[Program], error: &anyhow::Error) -> Result<Vec<Outcome>> {
        if programs.len() > 1 {
            let (first, second) = programs.split_at(programs.len() / 2);
            let mut outcomes = self.test(first)?;
            outcomes.extend(self.test(second)?);
            return Ok(outcomes);
        }
        let mut outcome = Outcome::default();
        outcome.findings.violation = Some(Violation {
            claim: "error",
            line: 0,
            detail: format!("{error:#}"),
        });
        Ok(vec![outcome])
    }

    /// The program, cut down as far as the same kind of violation stays, with that violation.
    fn example(&self, mut program: Program, mut violation: Violation) -> Result<String> {
        loop {
            let variants = program.smaller();
            if variants.is_empty() {
                break;
            }
            let outcomes = self.test(&variants)?;
            let violating = (variants.into_iter().zip(outcomes))
                .filter_map(|(variant, outcome)| Some((variant, outcome.findings.violation?)))
                .filter(|(_, found)| found.claim == violation.claim);
            match violating.min_by_key(|(variant, _)| variant.size()) {
                Some(smaller) => (program, violation) = smaller,
                None => break,
            }
        }
        let (text, placed) = program.text(0, 0);
        let mut example = format!(
            "seed {}, {}: {}\n",
            program.seed, violation.claim, violation.detail
        );
        if self.arguments.entry {
            example += &inputs::Input::of_whole_program(&program)[0].as_call(0, &program);
            example += "\n";
        }
        for (line, number) in text.lines().zip(0..) {
            let line = line.split(" VARIABLES").next().unwrap_or(line);
            example += &line.replace("ENTER ", "").replace(" STEP", "");
            let is_blamed = number == placed[0].line + violation.line;
            example += if is_blamed { " // <--\n" } else { "\n" };
        }
        Ok(example)
    }
}

impl Summary {
    fn add(&mut self, seed: u64, outcome: Outcome) {
        self.programs += 1;
        for end in outcome.ends {
            let name = match end {
                End::Returned => "returned",
                End::Cut => "cut short",
                End::Undefined => "discarded for undefined behaviour",
            };
            *self.runs.entry(name).or_default() += 1;
        }
        let findings = outcome.findings;
        for (claim, _) in findings.checked {
            *self.checked.entry(claim).or_default() += 1;
        }
        self.unreadable.extend(findings.unreadable);
        let violation = findings.violation.map(|violation| (seed, violation.claim));
        self.violations.extend(violation);
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counts = |counts: &BTreeMap<&str, usize>| {
            let counts: Vec<_> = counts
                .iter()
                .map(|(name, n)| format!("{n} {name}"))
                .collect();
            counts.join(", ")
        };
        for example in &self.examples {
            writeln!(f, "{example}")?;
        }
        writeln!(
            f,
            "{} programs; runs: {}",
            self.programs,
            counts(&self.runs)
        )?;
        writeln!(f, "Claims held against runs: {}", counts(&self.checked))?;
        let mut unreadable: Vec<_> = self.unreadable.iter().collect();
        unreadable.sort_by_key(|text| text.len());
        let (count, some) = (unreadable.len(), &unreadable[..unreadable.len().min(12)]);
        writeln!(
            f,
            "Expressions that a run gives no value to: {count} {some:?}"
        )?;
        let some = &self.violations[..self.violations.len().min(40)];
        writeln!(f, "Violations: {} {some:?}", self.violations.len())
    }
}
