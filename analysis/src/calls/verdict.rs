//! A function ends if its loops, its callees and its recursion do.

use super::graph::Group;
use looprank_cfg::program::{FunctionId, Implementation, Program};
use looprank_report::{Assumption, FunctionReport, LoopReport, Verdict};
use std::collections::BTreeSet;

#[derive(Clone, Debug, Default)]
pub struct Ending {
    pub verdict: Verdict,
    pub assumptions: BTreeSet<Assumption>,
    pub reason: Option<String>,
}

impl Ending {
    pub fn unknown(reason: impl Into<String>) -> Self {
        Self {
            reason: Some(reason.into()),
            ..Self::default()
        }
    }

    pub fn assuming(assumptions: impl IntoIterator<Item = Assumption>) -> Self {
        Self {
            verdict: Verdict::Terminates,
            assumptions: assumptions.into_iter().collect(),
            reason: None,
        }
    }

    pub fn ends(&self) -> bool {
        self.verdict == Verdict::Terminates
    }

    pub fn of_report(report: &FunctionReport) -> Self {
        Self {
            verdict: report.verdict,
            assumptions: report.assumptions.iter().copied().collect(),
            reason: report.reason.clone(),
        }
    }

    pub fn write_to(self, report: &mut FunctionReport) {
        (report.verdict, report.reason) = (self.verdict, self.reason);
        report.assumptions = self.assumptions.into_iter().collect();
    }
}

/// The endings of a group's members, given each one's loops. `recursion` says whether the calls
/// inside the group come to an end, and `outside` speaks for the defined functions below it.
pub fn of_group(
    program: &Program,
    group: &Group,
    loops: &[&[LoopReport]],
    recursion: impl FnOnce() -> Ending,
    outside: &dyn Fn(FunctionId) -> Ending,
) -> Vec<Ending> {
    let members = group.members.iter().zip(loops);
    let own: Vec<Ending> = members
        .map(|(&id, loops)| without_recursion(program, group, id, loops, outside))
        .collect();
    let together = match own.iter().position(|ending| !ending.ends()) {
        Some(index) => unproven_callee(program, group.members[index], &own[index]),
        None => match recursion() {
            failure if !failure.ends() => failure,
            _ => Ending::assuming(own.iter().flat_map(|ending| ending.assumptions.clone())),
        },
    };
    own.into_iter()
        .map(|own| if own.ends() { together.clone() } else { own })
        .collect()
}

fn without_recursion(
    program: &Program,
    group: &Group,
    id: FunctionId,
    loops: &[LoopReport],
    outside: &dyn Fn(FunctionId) -> Ending,
) -> Ending {
    let function = &program.functions[id];
    let with_verdict = |verdict| loops.iter().find(|each| each.verdict == verdict);
    if let Some(endless) = with_verdict(Verdict::Nonterminating) {
        return Ending {
            verdict: Verdict::Nonterminating,
            assumptions: endless.assumptions.iter().copied().collect(),
            reason: Some(format!("{} never ends for some input", name_of(endless))),
        };
    }
    if let Implementation::Refused { reason, .. } = &function.implementation {
        return Ending::unknown(reason);
    }
    if let Some(open) = with_verdict(Verdict::Unknown) {
        return Ending::unknown(format!("{} is not proven to end", name_of(open)));
    }
    let mut blocks = function.body().into_iter().flat_map(|body| &body.blocks);
    if blocks.any(|block| block.returns_twice()) {
        return Ending::unknown("it calls `setjmp`, so a `longjmp` can repeat any part of it");
    }
    if function.calls_indirectly {
        return Ending::unknown("it calls through a pointer, or runs assembly code");
    }
    let mut ending = Ending::assuming(loops.iter().flat_map(|each| each.assumptions.clone()));
    for &callee in &function.callees {
        let called = &program.functions[callee];
        // What the linker puts in place of a definition has no body here.
        if called.interposable || matches!(called.implementation, Implementation::External) {
            ending.assumptions.insert(Assumption::CallsReturn);
        }
        if super::graph::is_defined(program, callee) && !group.contains(callee) {
            let below = outside(callee);
            if !below.ends() {
                return unproven_callee(program, callee, &below);
            }
            ending.assumptions.extend(below.assumptions);
        }
    }
    ending
}

/// The input for which a callee never ends may be one that this caller never passes.
fn unproven_callee(program: &Program, callee: FunctionId, ending: &Ending) -> Ending {
    let name = &program.functions[callee].name;
    Ending::unknown(match ending.verdict {
        Verdict::Nonterminating => format!("it calls `{name}`, which never ends for some input"),
        _ => format!("it calls `{name}`, which is not proven to end"),
    })
}

fn name_of(report: &LoopReport) -> String {
    match report.line {
        Some(line) => format!("its loop at line {line}"),
        None => format!("its loop {}", report.id),
    }
}
