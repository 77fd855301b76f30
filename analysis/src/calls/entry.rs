//! Adds to the reports what holds in runs of the whole program.
//!
//! Formulas and verdicts are first found for every input, and never use anything from here. A
//! constant for the whole program lowers a bound's `max`. Where there was no bound it becomes one,
//! and the result then says that it holds only `from-entry`.

use super::Driver;
use super::graph::CallGraph;
use super::member::Member;
use super::verdict::{self, Ending};
use crate::bounds::Limit;
use crate::describe::bound;
use crate::formula::Formula;
use crate::function::Outcome;
use crate::guard::guarded;
use crate::{Effort, FunctionAnalysis, Integers, Options};
use looprank_cfg::numbers::{Interval, KnownRanges};
use looprank_cfg::program::{FunctionId, Program, Signedness, ValueId};
use looprank_execution::{FunctionSeen, LoopSeen, Seen};
use looprank_linear::Rational;
use looprank_report::{Assumption, Bound, LoopReport, Verdict};
use rayon::prelude::*;

/// An end of a range that is this far out probably comes from a type, not from the program.
const FARTHEST_END: i128 = 1 << 27;

/// `None` unless the program is whole, and has machine integers.
pub fn execute(program: &Program, options: &Options) -> Option<Seen> {
    let steps = match options.effort {
        Effort::Normal => 10_000_000,
        Effort::Deep => 400_000_000,
    };
    (options.entry.is_some() && options.integers == Integers::Machine).then_some(())?;
    crate::timing::phase("execution", || {
        guarded(|| looprank_execution::run(program, steps))?
    })
}

/// What the whole program adds to one loop.
#[derive(Clone, Copy, Default)]
struct Finding {
    ends: bool,
    in_bounds: bool,
    per_entry: Option<u128>,
    per_call: Option<u128>,
}

impl From<LoopSeen> for Finding {
    fn from(seen: LoopSeen) -> Self {
        Self {
            ends: seen.per_entry.is_some(),
            in_bounds: false,
            per_entry: seen.per_entry.map(u128::from),
            per_call: seen.per_call.map(u128::from),
        }
    }
}

impl Driver<'_> {
    pub(super) fn add_whole_program(&mut self, graph: &CallGraph, seen: &Seen) {
        let program = self.program;
        let is_root = |id: &FunctionId| program.functions[*id].has_unknown_callers;
        let roots: Vec<FunctionId> = program.functions.indices().filter(is_root).collect();
        let reachable = CallGraph::below(program, &roots);
        let members: Vec<&Member> = self
            .finished
            .indices()
            .filter_map(|id| self.member(id))
            .collect();
        let find = |member: &&Member| {
            let id = member.analysis.id;
            let never = || vec![LoopSeen::NEVER.into(); member.analysis.loops.len()];
            let findings = seen[id]
                .as_ref()
                .map(|seen| self.findings(&member.analysis, seen));
            (id, findings.or_else(|| reachable.contains(id).then(never)))
        };
        let found: Vec<_> = match self.options.parallel {
            true => members.par_iter().with_max_len(1).map(find).collect(),
            false => members.iter().map(find).collect(),
        };
        for (id, findings) in found {
            let Some(member) = self.finished[id].get_mut() else {
                continue;
            };
            let loops = &mut member.analysis.report.loops;
            match findings {
                Some(findings) => loops.iter_mut().zip(findings).for_each(add_to_loop),
                None => loops.iter_mut().for_each(|report| report.unreached = true),
            }
        }
        self.revise_functions(graph, seen);
    }

    fn revise_functions(&mut self, graph: &CallGraph, seen: &Seen) {
        let program = self.program;
        let mut repeats = index_vec::index_vec![false; program.functions.len()];
        for group in &graph.groups {
            for &id in &group.members {
                let mut callees = program.functions[id].callees.iter();
                repeats[id] = group.is_recursive
                    || self
                        .member(id)
                        .is_some_and(|member| !member.analysis.loops.is_empty())
                    || callees.any(|&callee| repeats[callee]);
                // Any other function may have been inlined, so that some of its calls are not seen.
                if !repeats[id] {
                    continue;
                }
                let Some((seen, member)) = seen[id].as_ref().zip(self.member(id)) else {
                    continue;
                };
                let report = &member.analysis.report;
                let ending = match seen.iterations {
                    _ if report.verdict == Verdict::Terminates => Ending::of_report(report),
                    Some(_) => {
                        let calls = seen.calls_without_body.then_some(Assumption::CallsReturn);
                        Ending::assuming(calls.into_iter().chain([Assumption::FromEntry]))
                    }
                    None if group.is_recursive => Ending::of_report(report),
                    None => {
                        let (no_recursion, outside) =
                            (|| Ending::assuming([]), |id| self.ending(id));
                        verdict::of_group(program, group, &[&report.loops], no_recursion, &outside)
                            .remove(0)
                    }
                };
                if let Some(member) = self.finished[id].get_mut() {
                    add_to_function(member, ending, seen);
                }
            }
        }
    }

    fn findings(&self, analysis: &FunctionAnalysis, seen: &FunctionSeen) -> Vec<Finding> {
        let ranges = input_ranges(analysis, seen);
        let counted = analysis.loops.iter().map(|each| {
            let counts = each.header.map(|header| seen.loop_around(header));
            Finding::from(counts.unwrap_or_default())
        });
        let mut findings: Vec<Finding> = counted.collect();
        let is_open = |(finding, report): (&Finding, &LoopReport)| {
            let degree = report.per_entry.as_ref().and_then(|bound| bound.degree);
            finding.per_entry.is_none() && degree != Some(0)
        };
        if !ranges.is_empty() && findings.iter().zip(&analysis.report.loops).any(is_open) {
            guarded(|| self.prove_again(analysis, &ranges, &mut findings));
        }
        let loops = analysis.loops.iter().zip(&analysis.report.loops);
        for (finding, (each, report)) in findings.iter_mut().zip(loops) {
            let at_most = |formula: &Option<Formula>, bound: &Option<Bound>| {
                bound.as_ref().filter(|bound| !bound.type_limit)?;
                greatest(formula.as_ref()?, &ranges)
            };
            finding.per_call = least(finding.per_call, at_most(&each.per_call, &report.per_call));
            finding.per_entry = least(
                finding.per_entry,
                at_most(&each.per_entry, &report.per_entry),
            );
        }
        findings
    }

    /// For loops that could not be unrolled: a proof for just the inputs that occur.
    fn prove_again(
        &self,
        analysis: &FunctionAnalysis,
        ranges: &KnownRanges,
        findings: &mut [Finding],
    ) {
        let Some(body) = self.program.functions[analysis.id].body() else {
            return;
        };
        let proof = self.prove(analysis.id, body, ranges);
        for (finding, each) in findings.iter_mut().zip(&analysis.loops) {
            let id = each
                .header
                .and_then(|header| proof.cfg.forest.innermost[header]);
            let Some(facts) = id.map(|id| &proof.loops[id]).filter(|_| !finding.ends) else {
                continue;
            };
            let ceiling = |limit: &Option<Limit>| {
                let limit = limit.as_ref().filter(|limit| !limit.type_limit)?;
                least(
                    limit.ceiling.as_ref().and_then(whole_number),
                    greatest(&limit.formula, ranges),
                )
            };
            if let Outcome::Terminates { in_bounds } = facts.outcome {
                *finding = Finding {
                    ends: true,
                    in_bounds,
                    per_entry: ceiling(&facts.per_entry),
                    per_call: ceiling(&facts.per_call),
                };
            }
        }
    }
}

fn input_ranges(analysis: &FunctionAnalysis, seen: &FunctionSeen) -> KnownRanges {
    let reading = |value: ValueId| {
        let known = analysis.readings.get(value.index());
        known.copied().unwrap_or(Signedness::Signed)
    };
    let ranges = seen.inputs(reading).map(|(value, (low, high))| {
        let end = |end: i128| Some(end).filter(|end| low == high || end.abs() < FARTHEST_END);
        (
            value,
            (reading(value), Interval::between(end(low), end(high))),
        )
    });
    ranges.filter(|range| range.1.1 != Interval::ALL).collect()
}

fn greatest(formula: &Formula, ranges: &KnownRanges) -> Option<u128> {
    let (_, high) = formula.range(&mut |input| {
        let range = ranges.get(&ValueId::from_raw(input.0));
        let range = range.map_or(Interval::ALL, |range| range.1);
        (
            range.low().map(Rational::from),
            range.high().map(Rational::from),
        )
    });
    whole_number(&high?)
}

fn whole_number(ceiling: &Rational) -> Option<u128> {
    ceiling.floor().to_i128()?.max(0).try_into().ok()
}

fn least(first: Option<u128>, second: Option<u128>) -> Option<u128> {
    first.into_iter().chain(second).min()
}

fn is_missing(bound: &Option<Bound>) -> bool {
    bound.as_ref().is_none_or(|bound| bound.type_limit)
}

/// Lowers a bound's `max`, or with `may_replace` puts the constant where there is no bound.
fn lower(old: &mut Option<Bound>, ceiling: Option<u128>, may_replace: bool) {
    if let Some(old) = old.as_mut().filter(|old| !old.type_limit) {
        old.max = least(old.max, ceiling);
    } else if let Some(ceiling) = ceiling
        .and_then(|it| i128::try_from(it).ok())
        .filter(|_| may_replace)
    {
        *old = Some(bound(&Limit::constant(ceiling.into()), &|_| String::new()));
    }
}

fn add_to_loop((report, finding): (&mut LoopReport, Finding)) {
    // The cycles that were counted are not this loop's own.
    if report.cause.as_deref() == Some("tangled") {
        return;
    }
    let per_entry = least(finding.per_entry, finding.per_call);
    let is_newly_proven = finding.ends && report.verdict != Verdict::Terminates;
    if is_newly_proven {
        report.verdict = Verdict::Terminates;
        (report.reason, report.cause, report.witness) = (None, None, None);
        report.terminates_if = None;
        report.assumptions.clear();
    }
    let is_new = is_newly_proven || (per_entry.is_some() && is_missing(&report.per_entry));
    if finding.in_bounds && (is_new || per_entry.is_some()) {
        report.assumptions.push(Assumption::InBounds);
    }
    report
        .assumptions
        .extend(is_new.then_some(Assumption::FromEntry));
    report.assumptions.sort_unstable();
    report.assumptions.dedup();
    lower(&mut report.local, per_entry, is_new);
    lower(&mut report.per_entry, per_entry, is_new);
    lower(&mut report.per_call, finding.per_call, is_new);
}

fn add_to_function(member: &mut Member, mut ending: Ending, seen: &FunctionSeen) {
    let ranges = input_ranges(&member.analysis, seen);
    let cost = member.cost.as_ref().filter(|cost| !cost.limit.type_limit);
    let from_formula = cost.and_then(|cost| greatest(&cost.limit.formula, &ranges));
    let ceiling = least(seen.iterations.map(u128::from), from_formula);
    let report = &mut member.analysis.report;
    if ceiling.is_some() && is_missing(&report.cost) {
        ending.assumptions.insert(Assumption::FromEntry);
    }
    lower(&mut report.cost, ceiling, true);
    ending.write_to(report);
}
