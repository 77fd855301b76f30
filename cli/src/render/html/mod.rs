//! One self-contained page. The results and sources go in as JSON, and `page.js` draws them.
//!
//! Nothing from the input is ever markup: the script sets only text, and the JSON has no `<` that
//! could close its element.

use std::collections::BTreeMap;

use looprank_report::{Bound, LoopEntry, Report, printable};
use serde_json::{Value, json};

use crate::source::{Source, Sources};

pub fn html(report: &Report, sources: &Sources) -> String {
    let texts: BTreeMap<_, _> = sources.iter().map(|(name, s)| (name, text(s))).collect();
    let errors = report.files.iter();
    let errors = errors.filter_map(|file| Some(json!([file.path, file.error.as_ref()?])));
    let data = json!({
        "version": env!("CARGO_PKG_VERSION"),
        "units": report.files.iter().map(|file| &file.path).collect::<Vec<_>>(),
        "errors": errors.collect::<Vec<_>>(),
        "loops": report.loops().map(row).collect::<Vec<_>>(),
        "sources": Vec::from_iter(texts),
    });
    let scripts = [
        include_str!("widgets.js"),
        include_str!("graph.js"),
        include_str!("source.js"),
        include_str!("detail.js"),
        include_str!("page.js"),
    ];
    include_str!("page.html")
        .replace("/*STYLE*/", include_str!("page.css"))
        .replace("/*SCRIPT*/", &scripts.concat())
        .replace("/*DATA*/", &data.to_string().replace('<', "\\u003c"))
}

fn text(source: &Source) -> String {
    let lines = (1..=source.line_count()).filter_map(|number| source.line(number));
    let lines: Vec<_> = lines.map(|line| printable(&line).into_owned()).collect();
    lines.join("\n")
}

fn row(entry: LoopEntry) -> Value {
    let report = entry.report;
    // JavaScript's numbers cannot hold every constant, so they go in as text.
    let bound = |bound: Option<&Bound>| {
        bound.map(|bound| {
            json!({
                "expr": bound.expr,
                "order": bound.order,
                "degree": bound.degree,
                "max": bound.max.map(|max| max.to_string()),
                "typeLimit": bound.type_limit,
            })
        })
    };
    json!({
        "id": report.id,
        "function": entry.function.name,
        "file": entry.file(),
        "line": report.line,
        "lastLine": report.last_line,
        "verdict": report.verdict,
        "message": report.message(),
        "reason": report.reason,
        "cause": report.cause,
        "notes": report.notes(),
        "gate": report.gate,
        "parallel": report.schedule.as_ref().map(|schedule| schedule.parallel),
        "ranking": report.ranking,
        "entry": bound(report.entry_bound()),
        "local": bound(report.local.as_ref()),
        "perEntry": bound(report.per_entry.as_ref()),
        "perCall": bound(report.per_call.as_ref()),
        "recurrent": report.witness.as_ref().map(|witness| &witness.condition),
        "proof": report.explanation.as_ref().map(|explanation| json!({
            "invariants": explanation.invariants,
            "paths": explanation.paths,
            "steps": explanation.steps,
            "graph": explanation.graph,
        })),
    })
}
