//! Verdicts, costs and results of whole functions, callees first.

mod cost;
mod graph;
mod member;
mod results;
mod verdict;

use crate::{Analysis, Options};
use graph::{CallGraph, Group, is_defined};
use looprank_cfg::program::{FunctionId, IndexVec, Program};
use member::Member;
use rayon::prelude::*;
use std::sync::OnceLock;
use verdict::Ending;

struct Driver<'a> {
    program: &'a Program,
    options: &'a Options,
    results_needed: IndexVec<FunctionId, bool>,
    /// Set for a whole group at once, so that no result depends on the order of the threads.
    finished: IndexVec<FunctionId, OnceLock<Member>>,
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
    graph.bottom_up(program, options.parallel, &|group| driver.finish(group));
    let functions = wanted.iter().filter_map(|&id| driver.finished[id].take());
    Analysis {
        functions: functions.map(|member| member.analysis).collect(),
    }
}

impl Driver<'_> {
    fn may_rank(&self, _group: &Group) -> bool {
        false
    }

    fn finish(&self, group: &Group) {
        let examine = |&id: &FunctionId| self.examine(group, id);
        let (mut members, _proofs): (Vec<_>, Vec<_>) = match self.options.parallel {
            true => (group.members.par_iter().with_max_len(1).map(examine)).unzip(),
            false => group.members.iter().map(examine).unzip(),
        };
        let recursion = match group.is_recursive {
            true => Ending::unknown("its recursion is not proven to end"),
            false => Ending::assuming([]),
        };
        let reports = members.iter().map(|member| &member.analysis.report);
        let loops: Vec<_> = reports.map(|report| &report.loops[..]).collect();
        let endings = verdict::of_group(self.program, group, &loops, &recursion, &|callee| {
            let finished = self.finished[callee].get();
            finished.map_or_else(Ending::default, |it| Ending::of_report(&it.analysis.report))
        });
        for (member, ending) in members.iter_mut().zip(endings) {
            if !ending.ends() {
                member.forget_cost();
            }
            ending.write_to(&mut member.analysis.report);
        }
        for member in members {
            self.finished[member.analysis.id].get_or_init(|| member);
        }
    }
}
