//! Counters that hold each loop's real iterations against its bounds while the program runs.
//!
//! The run time (`runtime.ll`), and a record and a compiled bound for each loop, are linked in as
//! IR text. Each loop then gets a frame on its function's stack, which makes recursion and
//! `longjmp` harmless, and three kinds of call: one at its header, one wherever the program has a
//! value that a bound names, and one at the start of its body. No load is added.

mod calls;
mod evaluator;
mod probes;

use std::collections::BTreeSet;
use std::fmt::Write;

use looprank_analysis::{FunctionAnalysis, LoopAnalysis};
use looprank_cfg::numbers::KnownRanges;
use looprank_cfg::{Cfg, Loop};
use looprank_frontend::FunctionMap;
use looprank_frontend::llvm_sys::prelude::LLVMBasicBlockRef;
use looprank_linear::Var;
use looprank_report::{Bound, LoopReport, printable};

use crate::llvm::{Module, block_of};
use crate::run::Analysed;
use calls::Inserter;
use evaluator::{Limits, UNKNOWN};
use probes::Probes;

const RUNTIME: &str = include_str!("runtime.ll");
const AT_EXIT: &str = "looprank.report";

/// A loop that gets counters.
struct Counted {
    /// Names its record and its compiled bounds.
    number: usize,
    shape: Loop,
    header: LLVMBasicBlockRef,
    body_start: LLVMBasicBlockRef,
    /// The variables of its bounds.
    slots: Vec<Var>,
}

pub fn is_instrumented(module: &Module) -> bool {
    calls::global(module, AT_EXIT).is_some()
}

pub fn add_counters(module: &Module, analysed: &Analysed) {
    let mut text = RUNTIME.replace("UNKNOWN", &UNKNOWN.to_string());
    let mut count = 0;
    let mut functions = Vec::new();
    for (function, map) in analysed.functions() {
        let Some(body) = analysed.program.functions[function.id].body() else {
            continue;
        };
        // This numbers the blocks and values just as the analysis's own did.
        let cfg = Cfg::new(body, false, &KnownRanges::default());
        let mut loops = Vec::new();
        for (each, report) in function.loops.iter().zip(&function.report.loops) {
            if let Some(counted) = Counted::new(count, &cfg, map, each) {
                text += &counted.definitions(&place(module, function, report), each, report);
                loops.push(counted);
                count += 1;
            }
        }
        functions.push((body, cfg, map, loops));
    }
    if count == 0 {
        return;
    }
    let _ = writeln!(text, "define void @{AT_EXIT}() nounwind {{");
    for number in 0..count {
        let _ = writeln!(
            text,
            "  call void @looprank.summarise(ptr @looprank.record.{number})"
        );
    }
    text += "  ret void\n}\n";
    if !calls::link(module, &text, AT_EXIT) {
        return module.error("cannot link the counters into this module");
    }
    for (body, cfg, map, loops) in functions {
        let probes = Probes::new(body, &cfg, map);
        let inserter = Inserter::new(module, map);
        for counted in &loops {
            inserter.count(counted, &probes);
        }
    }
}

fn place(module: &Module, function: &FunctionAnalysis, report: &LoopReport) -> String {
    let file = report.file.clone().unwrap_or_else(|| module.source_name());
    match report.line.zip(report.column) {
        Some((line, column)) => format!("{file}:{line}:{column}: in {}", function.report.name),
        None => format!("{file}: in {}", report.id),
    }
}

impl Counted {
    /// `None` for a loop with several entries, whose header exists only in the analysis.
    fn new(number: usize, cfg: &Cfg, map: &FunctionMap, each: &LoopAnalysis) -> Option<Self> {
        let shape = cfg.loop_at(cfg.forest.headed_by(each.header?)?);
        let formulas = [&each.local, &each.per_entry, &each.per_call]
            .into_iter()
            .flatten();
        let slots: BTreeSet<_> = formulas.flat_map(|formula| formula.vars()).collect();
        Some(Self {
            number,
            shape: shape.clone(),
            header: block_of(map, Some(shape.header))?,
            body_start: block_of(map, Some(shape.body_start))?,
            slots: slots.into_iter().collect(),
        })
    }

    /// Its record and its compiled bounds, as IR text.
    fn definitions(&self, place: &str, each: &LoopAnalysis, report: &LoopReport) -> String {
        let max = |bound: &Option<Bound>| bound.as_ref()?.max;
        let entry = Limits {
            formulas: each.local.iter().chain(&each.per_entry).collect(),
            max: max(&report.local)
                .into_iter()
                .chain(max(&report.per_entry))
                .min(),
        };
        let call = Limits {
            formulas: each.per_call.iter().collect(),
            max: max(&report.per_call),
        };
        let number = self.number;
        let bound = report.entry_bound().map_or("none", |bound| &bound.expr);
        let name = format!("looprank.limits.{number}");
        format!(
            "@looprank.place.{number} = private constant {}\n\
             @looprank.bound.{number} = private constant {}\n\
             @looprank.record.{number} = global %looprank.record {{ ptr @looprank.place.{number}, \
             ptr @looprank.bound.{number}, i64 0, i64 0, i64 0, i64 0, i64 0 }}\n{}",
            c_string(place),
            c_string(bound),
            evaluator::define(&name, &self.slots, &entry, &call)
        )
    }
}

/// A typed constant in IR text.
fn c_string(text: &str) -> String {
    let text = printable(text);
    let escaped: String = text.bytes().map(|byte| format!("\\{byte:02X}")).collect();
    format!("[{} x i8] c\"{escaped}\\00\"", text.len() + 1)
}
