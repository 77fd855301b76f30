//! Results as entries of each loop's `!llvm.loop`.

use looprank_analysis::FunctionAnalysis;
use looprank_frontend::FunctionMap;
use looprank_report::{Bound, LoopReport, Parallel};

use crate::llvm::{Loops, Module, block_of};

pub fn add_results(module: &Module, function: &FunctionAnalysis, map: &FunctionMap) {
    let loops = Loops::of(map);
    for (each, report) in function.loops.iter().zip(&function.report.loops) {
        let Some(header) = block_of(map, each.header) else {
            continue;
        };
        let text = |(key, value): (_, String)| (key, module.string(&value));
        let mut values: Vec<_> = facts(report).into_iter().map(text).collect();
        let dimension = report
            .ranking
            .as_ref()
            .map(|ranking| ranking.dimension as u64);
        let max = report.constant().and_then(|max| u64::try_from(max).ok());
        for (key, number) in [("dimension", dimension), ("max", max)] {
            values.extend(number.map(|number| (key, module.number(number))));
        }
        let entries = values.into_iter();
        let entries =
            entries.map(|(key, value)| module.property(&format!("looprank.{key}"), value));
        loops.replace_results(header, &entries.collect::<Vec<_>>());
    }
}

/// A loop's results as keys and texts, named as in the JSON report.
pub fn facts(report: &LoopReport) -> Vec<(&'static str, String)> {
    let expr = |bound: &Option<Bound>| bound.as_ref().map(|bound| bound.expr.clone());
    let assumptions: Vec<_> = report.assumptions.iter().map(|a| a.as_str()).collect();
    let parallel = report
        .schedule
        .as_ref()
        .map(|schedule| match schedule.parallel {
            Parallel::Yes => "yes",
            Parallel::If => "if",
            Parallel::No => "no",
            Parallel::Unknown => "unknown",
        });
    let facts = [
        ("id", Some(report.id.clone())),
        ("verdict", Some(report.verdict.as_str().into())),
        (
            "assumptions",
            (!assumptions.is_empty()).then(|| assumptions.join(", ")),
        ),
        ("cause", report.cause.clone()),
        (
            "terminates_if",
            report.terminates_if.as_ref().map(|t| t.condition.clone()),
        ),
        (
            "ranking",
            report.ranking.as_ref().map(|r| r.components.join(", ")),
        ),
        ("local", expr(&report.local)),
        ("per_entry", expr(&report.per_entry)),
        ("per_call", expr(&report.per_call)),
        ("parallel", parallel.map(String::from)),
    ];
    let known = facts
        .into_iter()
        .filter_map(|(key, value)| Some((key, value?)));
    known.collect()
}
