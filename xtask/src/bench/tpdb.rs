//! The Termination Competition's C problems, against the best answers that any tool has given.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use rayon::prelude::*;

use crate::table::{Groups, print_table};
use crate::{Tools, process};

#[derive(clap::Args)]
pub struct Arguments {
    /// A checkout of github.com/TermCOMP/TPDB
    path: PathBuf,
    /// Lines of a problem's path, a tab, and YES, NO, a degree or ?
    #[arg(long, value_name = "FILE")]
    best_known: PathBuf,
    /// Only problems whose path contains this; with a leading ^, starts with it
    #[arg(long, value_name = "TEXT", default_value = "")]
    filter: String,
    /// List the misses
    #[arg(long)]
    list: bool,
    /// CPU seconds for one problem
    #[arg(long, value_name = "SECONDS", default_value_t = 60)]
    limit: u32,
    #[arg(long, default_value = "deep")]
    effort: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Answer {
    Yes,
    No,
    Degree(u32),
    Open,
    Failed,
}

impl Answer {
    /// Reads the table's spelling and the competition's.
    fn parse(text: &str) -> Self {
        let order = text
            .strip_prefix("WORST_CASE(")
            .and_then(|rest| rest.split_once("O("))
            .map(|(_, order)| order.trim_end_matches(')'));
        let degree = match order {
            Some("1") => "0",
            Some("n") => "1",
            Some(order) => order.strip_prefix("n^").unwrap_or("?"),
            None => text,
        };
        match text {
            "YES" => Self::Yes,
            "NO" => Self::No,
            _ => degree.parse().map_or(Self::Open, Self::Degree),
        }
    }
}

struct Problem<'a> {
    name: &'a str,
    best: Answer,
    ours: Answer,
    seconds: f64,
}

fn asks_complexity(name: &str) -> bool {
    name.starts_with("Complexity")
}

pub fn run(arguments: &Arguments, tools: &Tools) -> Result<bool> {
    let table = fs::read_to_string(&arguments.best_known)
        .with_context(|| arguments.best_known.display().to_string())?;
    let rows: Vec<_> = table
        .lines()
        .filter(|line| !line.starts_with('#'))
        .filter_map(|line| line.split_once('\t'))
        .filter(|row| format!("^{}", row.0).contains(&arguments.filter))
        .collect();
    let problems = (rows.par_iter().with_max_len(1))
        .map(|&(name, best)| {
            let (ours, seconds) = solve(&arguments.path, name, arguments, tools)?;
            Ok(Problem {
                name,
                best: Answer::parse(best),
                ours,
                seconds,
            })
        })
        .collect::<Result<Vec<_>>>()?;
    print_scores(&problems);
    Ok(print_differences(&problems, arguments.list))
}

fn solve(root: &Path, name: &str, arguments: &Arguments, tools: &Tools) -> Result<(Answer, f64)> {
    let mut command = tools.looprank_within(arguments.limit);
    command.args("-j 1 --integers unbounded --format termcomp --effort".split(' '));
    command.arg(&arguments.effort).arg(root.join(name));
    if asks_complexity(name) {
        command.args(["--goal", "complexity"]);
    }
    let run = process::run(&mut command)?;
    let answer = match run.stdout.lines().next() {
        Some(line) if run.status.success() => Answer::parse(line),
        _ => Answer::Failed,
    };
    Ok((answer, run.cpu_seconds))
}

fn print_scores(problems: &[Problem]) {
    let row = |name: &str, holds: fn(Answer, Answer) -> bool| {
        let count = |answer: fn(&Problem) -> Answer| {
            let solved = |problem: &&Problem| holds(answer(problem), problem.best);
            problems.iter().filter(solved).count().to_string()
        };
        vec![name.into(), count(|p| p.ours), count(|p| p.best)]
    };
    let rows = [
        row("YES", |answer, _| answer == Answer::Yes),
        row("NO", |answer, _| answer == Answer::No),
        row("polynomial bound", |answer, _| {
            matches!(answer, Answer::Degree(_))
        }),
        row("best known degree or better", |answer, best| {
            match (answer, best) {
                (Answer::Degree(degree), Answer::Degree(best)) => degree <= best,
                (answer, _) => matches!(answer, Answer::Degree(_)),
            }
        }),
    ];
    print_table(&["answer", "looprank", "all tools together"], &rows);
    let mut slowest: Vec<_> = problems.iter().collect();
    slowest.sort_by(|a, b| b.seconds.total_cmp(&a.seconds));
    let total: f64 = problems.iter().map(|problem| problem.seconds).sum();
    let (count, mean) = (problems.len(), total / problems.len().max(1) as f64);
    println!("\nCPU time: {mean:.3} s on average over {count} problems. The slowest:");
    for problem in slowest.iter().take(5) {
        println!("{:8.2} s  {}", problem.seconds, problem.name);
    }
}

/// False if a run failed or an answer contradicts the table.
fn print_differences(problems: &[Problem], list: bool) -> bool {
    use Answer::*;
    let (mut faults, mut better, mut missed) = <(Groups, Groups, Groups)>::default();
    for problem in problems {
        let (groups, group) = match (problem.ours, problem.best) {
            (Failed, _) => (&mut faults, "error, crash or time-out"),
            (Yes, No) | (No, Yes) => (&mut faults, "contradiction"),
            (ours, best) if ours == best => continue,
            (_, Open) => (&mut better, "no tool has an answer"),
            (Degree(ours), Degree(best)) if ours < best => (&mut better, "lower degree"),
            (Degree(_), _) => (&mut missed, "higher degree"),
            (_, Yes) => (&mut missed, "YES"),
            (_, No) => (&mut missed, "NO"),
            _ => (&mut missed, "polynomial bound"),
        };
        let (name, ours, best) = (problem.name, problem.ours, problem.best);
        groups.add(group, format!("{name}: {ours:?}, best known {best:?}"));
    }
    missed.print("Misses", list);
    better.print("Better than the table, to be confirmed by running", true);
    faults.print("Faults", true);
    faults.total() == 0
}

#[cfg(test)]
mod tests {
    use super::Answer;

    #[test]
    fn answers_read_in_both_spellings() {
        for (text, answer) in [
            ("WORST_CASE(?, O(1))", Answer::Degree(0)),
            ("WORST_CASE(?, O(n^12))", Answer::Degree(12)),
            ("WORST_CASE(?, ?)", Answer::Open),
            ("2", Answer::Degree(2)),
            ("MAYBE", Answer::Open),
            ("NO", Answer::No),
        ] {
            assert_eq!(Answer::parse(text), answer);
        }
    }
}
