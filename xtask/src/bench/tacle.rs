//! TACLeBench's whole programs: each proven constant against its authors' `loopbound` annotation.

use std::cmp::Ordering;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use rayon::prelude::*;

use crate::Tools;
use crate::corpus::{entries, files_in};
use crate::report::{Loop, Report};
use crate::table::{Groups, print_table, share};

const SUITES: [&str; 4] = ["kernel", "sequential", "app", "test"];

#[derive(clap::Args)]
pub struct Arguments {
    /// A checkout of github.com/tacle/tacle-bench
    path: PathBuf,
    /// Only programs whose path contains this
    #[arg(long, value_name = "TEXT", default_value = "")]
    filter: String,
    /// Give a row to each program, and list each loop that misses its annotation
    #[arg(long)]
    list: bool,
    #[arg(long, default_value = "deep")]
    effort: String,
}

#[derive(Debug, PartialEq)]
struct Annotation {
    /// That of the loop which follows.
    line: u32,
    max: u128,
}

/// How one annotated loop came out.
struct Outcome {
    /// Our constant beside the annotation, if there is one.
    order: Option<Ordering>,
    group: String,
    finding: String,
}

struct Program {
    name: String,
    outcomes: Vec<Outcome>,
    seconds: f64,
    failed: bool,
}

pub fn run(arguments: &Arguments, tools: &Tools) -> Result<bool> {
    let mut folders = Vec::new();
    for suite in SUITES {
        folders.extend(entries(&arguments.path.join("bench").join(suite))?);
    }
    folders.retain(|path| path.is_dir() && path.to_string_lossy().contains(&arguments.filter));
    let programs = (folders.par_iter().with_max_len(1))
        .map(|folder| measure(folder, arguments, tools))
        .collect::<Result<Vec<_>>>()?;

    let listed = programs.iter().filter(|_| arguments.list);
    let mut rows: Vec<_> = listed
        .map(|program| row(&program.name, std::slice::from_ref(program)))
        .collect();
    rows.push(row("all", &programs));
    let heading = ["program", "loops", "constant", "equal", "below", "CPU s"];
    print_table(&heading, &rows);
    for (title, order, list) in [
        ("No constant", None, arguments.list),
        (
            "Above the annotation",
            Some(Ordering::Greater),
            arguments.list,
        ),
        ("Below the annotation", Some(Ordering::Less), true),
    ] {
        let mut groups = Groups::default();
        let outcomes = programs.iter().flat_map(|program| &program.outcomes);
        for outcome in outcomes.filter(|outcome| outcome.order == order) {
            groups.add(&outcome.group, outcome.finding.clone());
        }
        groups.print(title, list);
    }
    Ok(programs.iter().all(|program| !program.failed))
}

fn row(name: &str, programs: &[Program]) -> Vec<String> {
    let outcomes = programs.iter().flat_map(|program| &program.outcomes);
    let orders: Vec<_> = outcomes.map(|outcome| outcome.order).collect();
    let share_of = |holds: fn(Ordering) -> bool| {
        let count = orders.iter().filter(|order| order.is_some_and(holds));
        share(count.count(), orders.len())
    };
    let seconds: f64 = programs.iter().map(|program| program.seconds).sum();
    vec![
        name.into(),
        orders.len().to_string(),
        share_of(|_| true),
        share_of(Ordering::is_eq),
        share_of(Ordering::is_lt),
        format!("{seconds:.2}"),
    ]
}

fn measure(folder: &Path, arguments: &Arguments, tools: &Tools) -> Result<Program> {
    let name = folder.file_name().unwrap_or_default().display().to_string();
    let mut command = tools.looprank();
    command.args(["-j", "1", "--entry", "main", "--effort", &arguments.effort]);
    let analysed = Report::from_command(command.args(files_in(folder, &["c"])?))
        .inspect_err(|error| eprintln!("FAILED: {error:#}"))
        .ok();
    let mut outcomes = Vec::new();
    for file in files_in(folder, &["c", "h"])? {
        let file_name = file.file_name().unwrap_or_default().to_string_lossy();
        let reported = analysed.iter().flat_map(|(report, _)| report.loops());
        let reported: Vec<_> = reported
            .map(|(_, each)| each)
            .filter(|each| each.file_name() == file_name)
            .collect();
        for annotation in annotations(&String::from_utf8_lossy(&fs::read(&file)?)) {
            let place = format!("{name}/{file_name}:{}", annotation.line);
            outcomes.push(judge(&annotation, &place, &reported));
        }
    }
    Ok(Program {
        name,
        outcomes,
        seconds: analysed.as_ref().map_or(0.0, |run| run.1),
        failed: analysed.is_none(),
    })
}

fn judge(annotation: &Annotation, place: &str, reported: &[&Loop]) -> Outcome {
    let on_line = (reported.iter()).filter(|each| each.line == Some(annotation.line));
    let (max, group, detail) = match on_line.min_by_key(|each| each.column) {
        None => (None, "not reported".into(), String::new()),
        Some(each) if !each.terminates() => {
            let cause = each.cause.as_deref().unwrap_or("no cause given");
            let reason = each.reason.clone().unwrap_or_default();
            (None, format!("unproven: {cause}"), reason)
        }
        Some(each) => match &each.per_entry {
            None => (None, "no bound over the inputs".into(), String::new()),
            Some(bound) if bound.type_limit => (None, "type limit".into(), bound.expr.clone()),
            Some(bound) => match bound.max {
                None => (None, "symbolic".into(), bound.expr.clone()),
                Some(max) => {
                    let group = [&["constant".into()], &each.assumptions[..]].concat();
                    (Some(max), group.join(", "), format!("proven {max}"))
                }
            },
        },
    };
    Outcome {
        order: max.map(|max| max.cmp(&annotation.max)),
        group,
        finding: format!("{place}: annotated {}: {detail}", annotation.max),
    }
}

fn annotations(source: &str) -> Vec<Annotation> {
    let starts_loop = |line: &str| {
        let mut words = line.split(|c: char| !c.is_alphanumeric() && c != '_');
        words.any(|word| matches!(word, "for" | "while" | "do"))
    };
    let mut found = Vec::new();
    let mut pending = None;
    for (text, line) in source.lines().zip(1..) {
        if let Some((_, bounds)) = text.split_once("\"loopbound ") {
            let last_word = bounds.split('"').next().and_then(|b| b.rsplit(' ').next());
            pending = last_word.and_then(|max| max.parse().ok());
        } else if let Some(max) = pending.take_if(|_| starts_loop(text)) {
            found.push(Annotation { line, max });
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_annotation_belongs_to_the_next_loop() {
        let source = "while (a) ;\n_Pragma( \"loopbound min 1 max 9\" ) // max 3\n\nfor (;;) ;\ndo";
        assert_eq!(annotations(source), [Annotation { line: 4, max: 9 }]);
    }
}
