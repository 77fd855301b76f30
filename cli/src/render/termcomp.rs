//! The Termination Competition's format: the answer on the first line, and then the proof.

use anyhow::{Result, bail};
use looprank_report::{FunctionReport, Report, Verdict};

use crate::arguments::Goal;

/// The answer is about the function `subject`, or else `main`, or else the only one.
pub fn termcomp(report: &Report, subject: Option<&str>, goal: Goal) -> Result<String> {
    let all: Vec<_> = report.files.iter().flat_map(|f| &f.functions).collect();
    let name = subject.unwrap_or("main");
    let is_named = |function: &&&FunctionReport| function.name == name || function.symbol == name;
    let named: Vec<_> = all.iter().filter(is_named).collect();
    let answer = match (&named[..], &all[..]) {
        _ if report.summary().failed_files > 0 => "MAYBE".to_owned(),
        (&[function], _) | ([], [function]) => answer(function, goal),
        _ => bail!("--format termcomp answers for one function: name it with --function"),
    };
    Ok(format!("{answer}\n{}", report.to_text()))
}

fn answer(function: &FunctionReport, goal: Goal) -> String {
    let degree = function.cost.as_ref().and_then(|cost| cost.degree);
    match (goal, function.verdict, degree) {
        (Goal::Termination, Verdict::Terminates, _) => "YES".to_owned(),
        (Goal::Termination, Verdict::Nonterminating, _) => "NO".to_owned(),
        (Goal::Complexity, Verdict::Terminates, Some(0)) => "WORST_CASE(?, O(1))".to_owned(),
        (Goal::Complexity, Verdict::Terminates, Some(d)) => format!("WORST_CASE(?, O(n^{d}))"),
        _ => "MAYBE".to_owned(),
    }
}
