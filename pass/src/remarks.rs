//! Results as optimization remarks.

use looprank_analysis::FunctionAnalysis;
use looprank_frontend::FunctionMap;
use looprank_report::{LoopReport, Verdict, printable};

use crate::annotate::facts;
use crate::llvm::{Module, RemarkKind, RemarkSite, block_of};

/// One remark for each loop, and one for each of its notes.
pub fn describe_loops(module: &Module, function: &FunctionAnalysis, map: &FunctionMap) {
    for (each, report) in function.loops.iter().zip(&function.report.loops) {
        let (kind, name) = match report.verdict {
            Verdict::Terminates => (RemarkKind::Analysis, "Terminates"),
            Verdict::Nonterminating => (RemarkKind::Missed, "Nonterminating"),
            Verdict::Unknown => (RemarkKind::Missed, "Unknown"),
        };
        let site = RemarkSite::new(map, block_of(map, each.header), report);
        module.remark(
            &site,
            kind,
            name,
            &about(report, &report.message()),
            &facts(report),
        );
        for note in report.notes() {
            module.remark(&site, kind, "Note", &about(report, &note), &[]);
        }
    }
}

/// Without debug information a remark has no place, so it names its loop.
pub fn about(report: &LoopReport, message: &str) -> String {
    let message = match report.line {
        Some(_) => message.to_owned(),
        None => format!("{}: {message}", report.id),
    };
    printable(&message).into_owned()
}
