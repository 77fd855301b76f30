//! Verdicts and costs of whole functions, callees first.

use crate::bounds::Limit;
use crate::describe::{Described, Names, bound, describe_loops, give_reason, unknown_loop};
use crate::function::{FunctionProof, Reason};
use crate::{Analysis, FunctionAnalysis, Options};
use looprank_cfg::numbers::KnownRanges;
use looprank_cfg::program::{FunctionId, Implementation, Program};
use looprank_report::{Assumption, FunctionReport, Verdict};
use rayon::prelude::*;

pub fn analyse_program(program: &Program, options: &Options) -> Analysis {
    let is_wanted = |id: &FunctionId| {
        let function = &program.functions[*id];
        !matches!(
            function.implementation,
            Implementation::External | Implementation::Library
        ) && options
            .function
            .as_ref()
            .is_none_or(|name| *name == function.name || *name == function.symbol)
    };
    let wanted: Vec<FunctionId> = program.functions.indices().filter(is_wanted).collect();
    let analyse = |&id: &FunctionId| analyse_function(program, options, id);
    let functions = match options.parallel {
        true => wanted.par_iter().with_max_len(1).map(analyse).collect(),
        false => wanted.iter().map(analyse).collect(),
    };
    Analysis { functions }
}

fn analyse_function(program: &Program, options: &Options, id: FunctionId) -> FunctionAnalysis {
    let function = &program.functions[id];
    let mut analysis = FunctionAnalysis {
        id,
        report: FunctionReport::default(),
        loops: Vec::new(),
        certificates: Vec::new(),
        readings: Vec::new(),
    };
    let mut cost = None;
    let mut described = Described::default();
    match &function.implementation {
        Implementation::Body(body) => {
            let proof = FunctionProof::new(program, options, id, body, &KnownRanges::default());
            described = crate::timing::phase("wording", || describe_loops(&proof));
            let total = proof
                .loops
                .iter()
                .try_fold(Limit::constant(0.into()), |sum, each| {
                    sum.plus(each.per_call.as_ref()?)
                });
            let names = Names::of(&proof.cfg);
            cost = total.map(|total| bound(&total, &|input| names.plain(input)));
            analysis.readings = proof.cfg.numbers.reading.raw.clone();
        }
        Implementation::Refused { reason, loops } => {
            for (number, place) in loops.iter().enumerate() {
                let mut report = unknown_loop(&function.name, number, place.as_ref());
                give_reason(&mut report, Reason::new("limit", reason));
                described.reports.push(report);
                described.loops.push(Default::default());
            }
        }
        _ => {}
    }
    let implementations = || {
        function
            .callees
            .iter()
            .map(|&callee| &program.functions[callee].implementation)
    };
    let is_leaf = !function.calls_indirectly
        && implementations()
            .all(|callee| matches!(callee, Implementation::External | Implementation::Library));
    let verdicts = || described.reports.iter().map(|report| report.verdict);
    let verdict = match () {
        () if verdicts().any(|verdict| verdict == Verdict::Nonterminating) => {
            Verdict::Nonterminating
        }
        () if is_leaf && verdicts().all(|verdict| verdict == Verdict::Terminates) => {
            Verdict::Terminates
        }
        () => Verdict::Unknown,
    };
    let mut assumptions: Vec<Assumption> = described
        .reports
        .iter()
        .flat_map(|report| report.assumptions.clone())
        .take(1)
        .collect();
    assumptions.extend(
        implementations()
            .any(|callee| matches!(callee, Implementation::External))
            .then_some(Assumption::CallsReturn),
    );
    analysis.report = FunctionReport {
        name: function.name.clone(),
        symbol: function.symbol.clone(),
        file: function.place.as_ref().map(|place| place.file.to_string()),
        line: function.place.as_ref().map(|place| place.line),
        verdict,
        assumptions,
        reason: None,
        cost: cost.filter(|_| is_leaf),
        loops: described.reports,
    };
    (analysis.loops, analysis.certificates) = (described.loops, described.certificates);
    analysis
}
