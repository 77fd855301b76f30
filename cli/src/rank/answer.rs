//! The answer of `looprank rank`, as text and as JSON.

use looprank_linear::Domain;
use looprank_ranking::{Class, Outcome, Search};
use looprank_report::printable;
use serde::Serialize;

use super::Problem;

/// Paths and components are numbered from 1.
#[derive(Serialize)]
pub struct Answer<'a> {
    /// Null if the budget ran out.
    exists: Option<bool>,
    dimension: Option<usize>,
    minimal: bool,
    components: Vec<String>,
    ranked_by: Vec<Option<usize>>,
    offending_paths: Vec<usize>,
    #[serde(skip)]
    problem: &'a Problem,
    #[serde(skip)]
    search: &'a Search,
    #[serde(skip)]
    outcome: &'a Outcome,
}

impl<'a> Answer<'a> {
    pub fn new(problem: &'a Problem, search: &'a Search, outcome: &'a Outcome) -> Answer<'a> {
        let mut answer = Answer {
            exists: None,
            dimension: None,
            minimal: outcome.is_minimal(),
            components: Vec::new(),
            ranked_by: Vec::new(),
            offending_paths: Vec::new(),
            problem,
            search,
            outcome,
        };
        match outcome {
            Outcome::Found { function, .. } => {
                let name = |var: looprank_linear::Var| problem.names[var.0 as usize].clone();
                // Any component ranks a path that has no transition.
                let first = (function.dimension() > 0).then_some(0);
                answer.exists = Some(true);
                answer.dimension = Some(function.dimension());
                answer.components = function
                    .components
                    .iter()
                    .map(|form| form.display(name))
                    .collect();
                answer.ranked_by = function
                    .ranked_by
                    .iter()
                    .map(|index| Some(index.or(first)? + 1))
                    .collect();
            }
            Outcome::Impossible(obstacle) => {
                answer.exists = Some(false);
                answer.offending_paths = obstacle.paths().iter().map(|path| path + 1).collect();
            }
            Outcome::Unranked(_) | Outcome::OutOfBudget => {}
        }
        answer
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("it has no map") + "\n"
    }

    pub fn to_text(&self) -> String {
        let (label, class) = (printable(&self.problem.label), self.search.class);
        let over = match self.problem.the_loop.domain {
            Domain::Integers => "over the integers",
            Domain::Rationals => "over the rationals",
        };
        match self.outcome {
            Outcome::Found { function, .. } => {
                let least = match (self.minimal, self.search.minimize) {
                    (true, _) => ", the least possible",
                    (false, true) => ", not proven least before the budget ran out",
                    (false, false) => "",
                };
                let dimension = function.dimension();
                let mut text = format!(
                    "{label}: {class} ranking function {over}, dimension {dimension}{least}\n"
                );
                let ranked_by = |index| {
                    (1..)
                        .zip(&function.ranked_by)
                        .filter(move |(_, by)| **by == index)
                        .map(|(path, _)| path)
                };
                let width = self
                    .components
                    .iter()
                    .map(|form| form.chars().count().min(40))
                    .max()
                    .unwrap_or(0);
                for (index, component) in self.components.iter().enumerate() {
                    let verb = if class == Class::Bg {
                        "completes"
                    } else {
                        "ranks"
                    };
                    let line = match list_paths(ranked_by(Some(index))) {
                        Some(paths) => format!("{component:width$}  {verb} {paths}"),
                        None => component.clone(),
                    };
                    text += &format!("  {}: {line}\n", index + 1);
                }
                text.extend(
                    list_paths(ranked_by(None))
                        .map(|paths| format!("  {paths} can never be taken\n")),
                );
                text
            }
            Outcome::Impossible(obstacle) => {
                let size = obstacle
                    .max_dimension()
                    .map(|most| format!(" of dimension {most} or less"))
                    .unwrap_or_default();
                let paths = list_paths(self.offending_paths.iter().copied()).unwrap_or_default();
                format!("{label}: no {class} ranking function{size} {over}, because of {paths}\n")
            }
            Outcome::Unranked(_) | Outcome::OutOfBudget => {
                format!("{label}: unknown: the budget ran out; raise --budget\n")
            }
        }
    }
}

fn list_paths(numbers: impl Iterator<Item = usize>) -> Option<String> {
    let numbers: Vec<_> = numbers.map(|number| number.to_string()).collect();
    match &numbers[..] {
        [] => None,
        [one] => Some(format!("path {one}")),
        [most @ .., last] => Some(format!("paths {} and {last}", most.join(", "))),
    }
}
