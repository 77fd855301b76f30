//! Verdicts, costs and results of whole functions, callees first.

mod arguments;
mod call_tree;
mod cost;
mod entry;
mod graph;
mod member;
mod recursion;
mod results;
mod verdict;

use crate::function::FunctionProof;
use crate::guard::guarded;
use crate::{Analysis, Options, timing};
use graph::{CallGraph, Group, is_defined};
use looprank_cfg::program::{FunctionId, IndexVec, Program};
use member::Member;
use rayon::prelude::*;
use recursion::Recursion;
use std::sync::OnceLock;
use verdict::Ending;

struct Driver<'a> {
    program: &'a Program,
    options: &'a Options,
    results_needed: IndexVec<FunctionId, bool>,
    /// Set for a whole group at once, so that no result depends on the order of the threads.
    finished: IndexVec<FunctionId, OnceLock<Box<Member>>>,
}

pub fn analyse_program(program: &Program, options: &Options) -> Analysis {
    let is_wanted = |id: &FunctionId| {
        let function = &program.functions[*id];
        let is_named = |name: &String| *name == function.name || *name == function.symbol;
        is_defined(program, *id) && options.function.as_ref().is_none_or(is_named)
    };
    let wanted: Vec<FunctionId> = program.functions.indices().filter(is_wanted).collect();
    let graph = CallGraph::below(program, &wanted);
    let mut driver = Driver {
        program,
        options,
        results_needed: results::needed(program, &graph),
        finished: program.functions.iter().map(|_| OnceLock::new()).collect(),
    };
    let prove = || graph.bottom_up(program, options.parallel, &|group| driver.finish(group));
    let execute = || entry::execute(program, options);
    let ((), seen) = match options.parallel {
        true => rayon::join(prove, execute),
        false => (prove(), execute()),
    };
    if let Some(seen) = seen {
        driver.add_whole_program(&graph, &seen);
    }
    let functions = wanted.iter().filter_map(|&id| driver.finished[id].take());
    Analysis {
        functions: functions.map(|member| member.analysis).collect(),
    }
}

impl Driver<'_> {
    fn member(&self, id: FunctionId) -> Option<&Member> {
        self.finished[id].get().map(Box::as_ref)
    }

    /// Unknown for a function that is not finished.
    fn ending(&self, id: FunctionId) -> Ending {
        let report = self.member(id).map(|member| &member.analysis.report);
        report.map(Ending::of_report).unwrap_or_default()
    }

    fn finish(&self, group: &Group) {
        let may_rank = self.may_rank(group);
        let examine = |&id: &FunctionId| self.examine(group, may_rank, id);
        let (mut members, proofs): (Vec<_>, Vec<_>) = match self.options.parallel {
            true => (group.members.par_iter().with_max_len(1).map(examine)).unzip(),
            false => group.members.iter().map(examine).unzip(),
        };
        let proofs: Option<Vec<FunctionProof>> = proofs.into_iter().collect();
        let mut ranked = None;
        let recursion = || {
            if let Some(proofs) = &proofs {
                ranked = timing::phase("recursion", || self.rank(group, proofs));
            }
            match group.members.len() {
                _ if !group.is_recursive || ranked.is_some() => Ending::assuming([]),
                1 => Ending::unknown(
                    "it calls itself, and nothing was found that falls with each call",
                ),
                size if recursion::is_small(group, self.options.effort) => {
                    Ending::unknown(format!(
                        "it is one of {size} functions that call each other, and nothing was found that falls with each call"
                    ))
                }
                size => Ending::unknown(format!(
                    "it is one of {size} functions that call each other, too many to rank"
                )),
            }
        };
        let reports = members.iter().map(|member| &member.analysis.report);
        let loops: Vec<_> = reports.map(|report| &report.loops[..]).collect();
        let endings = verdict::of_group(self.program, group, &loops, recursion, &|id| {
            self.ending(id)
        });

        if let Some(((recursion, ranking), proofs)) = ranked.zip(proofs) {
            let own = members
                .iter()
                .map(|member| Some(member.cost.as_ref()?.limit.clone()));
            let costs = own.collect::<Option<Vec<_>>>().and_then(|own| {
                guarded(|| call_tree::costs(group, &proofs, &recursion, &ranking, &own))?
            });
            let mut costs = costs.into_iter().flatten();
            for (member, proof) in members.iter_mut().zip(&proofs) {
                member.set_limit(proof, costs.next());
            }
        }
        for (mut member, ending) in members.into_iter().zip(endings) {
            if !ending.ends() {
                member.forget_cost();
            }
            ending.write_to(&mut member.analysis.report);
            self.finished[member.analysis.id].get_or_init(|| Box::new(member));
        }
    }

    /// Whether ranking a recursion could settle the group's verdict.
    fn may_rank(&self, group: &Group) -> bool {
        let is_settled = |&callee: &FunctionId| {
            group.contains(callee)
                || !is_defined(self.program, callee)
                || self.ending(callee).ends()
        };
        let mut functions = group.members.iter().map(|&id| &self.program.functions[id]);
        group.is_recursive
            && recursion::is_small(group, self.options.effort)
            && functions.all(|it| !it.calls_indirectly && it.callees.iter().all(is_settled))
    }

    fn rank(
        &self,
        group: &Group,
        proofs: &[FunctionProof],
    ) -> Option<(Recursion, looprank_ranking::RankingFunction)> {
        guarded(|| {
            let recursion = Recursion::of(group, proofs)?;
            let ranking = recursion.ranking_function(self.options.effort)?;
            Some((recursion, ranking))
        })?
    }
}
