//! `looprank rank`: ranking functions for a loop given as constraints.

mod answer;

use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, ensure};
use clap::ValueEnum;
use looprank_checker::{Certificate, Proof};
use looprank_linear::{Budget, Polyhedron};
use looprank_ranking::proof::{self, Unproven};
use looprank_ranking::{ConstraintLoop, Outcome, Search, mlc, synthesize};

use crate::{Status, io};
use answer::Answer;

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// The loop; `-` reads standard input
    #[arg(value_name = "LOOP.mlc")]
    file: PathBuf,

    /// The definition of ranking function
    #[arg(long, default_value = "bms")]
    class: Class,

    /// What the variables range over
    #[arg(long, default_value = "int")]
    domain: Domain,

    /// Find the least dimension; for BMS that can take exponential time
    #[arg(long)]
    minimize: bool,

    /// Accept only a function with at most D components
    #[arg(long, value_name = "D")]
    max_dimension: Option<usize>,

    /// Write the proof of the answer, for `looprank check`
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,

    /// Give up after this many million steps
    #[arg(long, value_name = "MILLIONS", default_value_t = 1000)]
    budget: u64,

    /// Print the loop with each path replaced by its integer hull, in place of ranking it
    #[arg(long, conflicts_with_all = ["class", "domain", "minimize", "max_dimension", "format"])]
    hulls: bool,

    /// What to write
    #[arg(long, default_value = "text")]
    format: Format,

    /// Write to FILE, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Class {
    /// Bradley, Manna and Sipma: each path is ranked by one component
    Bms,
    /// Alias, Darte, Feautrier and Gonnord: every component is also non-negative on every path
    Adfg,
    /// Ben-Amram and Genaim: each transition is ranked by its own component
    Bg,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Domain {
    Int,
    Rat,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Format {
    Text,
    Json,
}

/// What is spent on the least BMS dimension when that was not asked for.
const FREE_MINIMALITY: u64 = 1_000_000;

/// A loop that has been read.
struct Problem {
    label: String,
    the_loop: ConstraintLoop,
    names: Vec<String>,
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    let problem = arguments.read()?;
    let (text, proofs) = if arguments.hulls {
        arguments.integer_hulls(&problem)?
    } else {
        arguments.rank(&problem)
    };
    io::emit(arguments.output.as_deref(), text)?;
    if let Some(path) = &arguments.certificate {
        let proofs =
            proofs.with_context(|| format!("{}: cannot make a certificate", problem.label))?;
        io::emit(Some(path), Certificate::new(proofs).to_json())?;
    }
    Ok(Status::Success)
}

/// What to print, and its proofs if a certificate was asked for.
type Results = (String, Result<Vec<Proof>, Unproven>);

impl Arguments {
    fn read(&self) -> Result<Problem> {
        let label = self.file.display().to_string();
        for output in self.output.iter().chain(&self.certificate) {
            let is_input = output
                .canonicalize()
                .is_ok_and(|output| self.file.canonicalize().is_ok_and(|input| input == output));
            ensure!(!is_input, "{label}: the output would overwrite the loop");
        }
        let domain = match self.domain {
            Domain::Int => looprank_linear::Domain::Integers,
            Domain::Rat => looprank_linear::Domain::Rationals,
        };
        let text = io::read_text(&self.file, mlc::MOST_BYTES as u64)?;
        let (the_loop, names) =
            mlc::read(&text, domain).map_err(|error| anyhow!("{label}:{error}"))?;
        Ok(Problem {
            label,
            the_loop,
            names,
        })
    }

    fn budget(&self) -> Budget {
        Budget::new(self.budget.saturating_mul(1_000_000))
    }

    fn search(&self) -> Search {
        let class = match self.class {
            Class::Bms => looprank_ranking::Class::Bms,
            Class::Adfg => looprank_ranking::Class::Adfg,
            Class::Bg => looprank_ranking::Class::Bg,
        };
        Search {
            minimize: self.minimize || self.class != Class::Bms,
            max_dimension: self.max_dimension,
            ..Search::complete(class)
        }
    }

    fn rank(&self, problem: &Problem) -> Results {
        let (search, budget) = (self.search(), self.budget());
        let mut outcome = synthesize(&problem.the_loop, &search, &budget);
        if let Outcome::Found { function, .. } = &outcome
            && !search.minimize
        {
            // Up to dimension 2 the proof is as cheap as the search was.
            let repeat = if function.dimension() <= 2 {
                self.budget().remaining() - budget.remaining()
            } else {
                0
            };
            let least = Search {
                minimize: true,
                ..search
            };
            let least = budget.with_share(FREE_MINIMALITY + 2 * repeat, |share| {
                synthesize(&problem.the_loop, &least, share)
            });
            if least.is_minimal() {
                outcome = least;
            }
        }
        let answer = Answer::new(problem, &search, &outcome);
        let text = match self.format {
            Format::Text => answer.to_text(),
            Format::Json => answer.to_json(),
        };
        (
            text,
            if self.certificate.is_some() {
                self.proofs(problem, &outcome)
            } else {
                Ok(Vec::new())
            },
        )
    }

    fn proofs(&self, problem: &Problem, outcome: &Outcome) -> Result<Vec<Proof>, Unproven> {
        let (label, the_loop, names) = (&problem.label, &problem.the_loop, &problem.names);
        let (function, obstacle) = match outcome {
            Outcome::Found {
                function,
                lower_bound,
            } => (Some(function), lower_bound.as_ref()),
            Outcome::Impossible(obstacle) => (None, Some(obstacle)),
            Outcome::Unranked(_) | Outcome::OutOfBudget => (None, None),
        };
        let exists = function
            .map(|function| proof::ranking(label, the_loop, names, function, &self.budget()));
        let none = obstacle.map(|obstacle| proof::impossibility(label, the_loop, names, obstacle));
        exists.into_iter().chain(none).collect()
    }

    fn integer_hulls(&self, problem: &Problem) -> Result<Results> {
        let (label, the_loop, names) = (&problem.label, &problem.the_loop, &problem.names);
        let (mut hulls, mut proofs, budget) = (the_loop.clone(), Vec::new(), self.budget());
        let name = |var: looprank_linear::Var| match names.get(var.0 as usize) {
            Some(name) => name.clone(),
            None => format!("{}_next", names[var.0 as usize - names.len()]),
        };
        for (number, path) in (1..).zip(&mut hulls.paths) {
            let label = format!("{label}: path {number}");
            let hull = Polyhedron::new(path.clone())
                .integer_hull(&budget)
                .with_context(|| label.clone())?;
            if self.certificate.is_some() {
                proofs.push(proof::implication(
                    &label,
                    &name,
                    path,
                    hull.constraints(),
                    &budget,
                ));
            }
            *path = hull.into_constraints();
        }
        Ok((mlc::write(&hulls, names), proofs.into_iter().collect()))
    }
}
