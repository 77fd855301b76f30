//! The order in which a function's loops are tried.
//!
//! An outer loop needs the summaries of its inner loops, and an inner loop is best understood with
//! the invariants of those around it. So each nest is first summarised from the inside out, then
//! proven from the outside in; an outer loop that failed is tried again with the better summaries.

use super::{FunctionProof, LoopFacts, Outcome, Reason};
use crate::Effort;
use crate::guard::guarded;
use crate::termination::Search;
use index_vec::index_vec;
use looprank_cfg::program::{Definition, IndexVec, ValueId};
use looprank_cfg::{Cfg, LoopId, Slice};

/// Each level walks all the levels inside it, so the cost grows with the square of the depth.
const DEEPEST_NEST: u32 = 64;
/// In blocks, at normal effort.
const LARGEST_LOOP_RETRIED: usize = 40;

impl FunctionProof<'_> {
    pub(super) fn prove_nests(&mut self) {
        if self.loops.is_empty() {
            return;
        }
        let needed = Slice::of_all_exits(
            &self.cfg,
            call_arguments(&self.cfg).filter(|_| self.options.entry.is_some()),
        );
        let escapes = escaping_loops(&self.cfg, &needed);
        let wanted: IndexVec<LoopId, Vec<ValueId>> = (self.cfg.forest.loops.iter_enumerated())
            .map(|(id, each)| {
                each.variables
                    .iter()
                    .map(|variable| variable.current)
                    .filter(|value| {
                        needed.atoms.contains(value)
                            && (escapes[id]
                                || !each.children.is_empty()
                                || self.options.effort == Effort::Deep)
                    })
                    .take(8)
                    .collect()
            })
            .collect();
        for outermost in self
            .cfg
            .forest
            .loops
            .indices()
            .filter(|&id| self.cfg.loop_at(id).parent.is_none())
            .collect::<Vec<_>>()
        {
            let nest = self.cfg.forest.nest(outermost);
            if nest
                .iter()
                .any(|&id| self.cfg.loop_at(id).depth >= DEEPEST_NEST)
            {
                let reason = Reason::new(
                    "limit",
                    format!("it is part of a nest more than {DEEPEST_NEST} loops deep"),
                );
                nest.iter()
                    .for_each(|&id| self.loops[id].outcome = Outcome::Refused(reason.clone()));
                continue;
            }
            for &id in nest[1..].iter().rev().filter(|&&id| escapes[id]) {
                let summary = self.search(id, |search| search.summarise(id, &wanted[id]));
                self.summaries[id] = summary.and_then(Result::ok).unwrap_or_default();
            }
            let first_summaries: Vec<usize> = nest
                .iter()
                .map(|&id| self.summaries[id].constraints().count())
                .collect();
            for &id in &nest {
                self.prove_loop(id, &wanted[id]);
            }
            for &id in nest.iter().rev() {
                let has_improved = |child: &LoopId| {
                    nest.iter().zip(&first_summaries).any(|(id, &before)| {
                        id == child && self.summaries[*id].constraints().count() > before
                    })
                };
                let is_open = matches!(self.loops[id].outcome, Outcome::Unknown)
                    && !self.loops[id].attempt.ran_out_of_budget;
                let is_small = self.options.effort == Effort::Deep
                    || self.cfg.loop_at(id).blocks.len() <= LARGEST_LOOP_RETRIED;
                if is_open && is_small && self.cfg.loop_at(id).children.iter().any(has_improved) {
                    self.prove_loop(id, &wanted[id]);
                }
            }
            nest.iter().rev().for_each(|&id| self.measure_scan(id));
        }
    }

    fn measure_scan(&mut self, id: LoopId) {
        let facts = &self.loops[id];
        let has_count = facts.counted().is_some_and(|(_, count)| !count.type_limit);
        if facts.attempt.assumes_in_bounds && !has_count {
            let nest = self.cfg.forest.nest(id).into_iter();
            let inner: Vec<_> = nest
                .filter_map(|inner| Some((inner, self.loops[inner].scan.as_ref()?)))
                .collect();
            let scan = self.search(id, |search| search.scan(self.program, id, &inner));
            self.loops[id].scan = scan.and_then(Result::ok).flatten();
        }
    }

    fn prove_loop(&mut self, id: LoopId, wanted: &[ValueId]) {
        let refused = |reason| LoopFacts {
            outcome: Outcome::Refused(reason),
            ..LoopFacts::default()
        };
        if self
            .cfg
            .loop_at(id)
            .blocks
            .iter()
            .any(|&block| self.cfg.body.blocks[block].returns_twice())
        {
            self.loops[id] = refused(Reason::new(
                "setjmp",
                "it calls `setjmp`, so a `longjmp` can repeat any part of it",
            ));
            return;
        }
        self.loops[id] = match self.search(id, |search| search.attempt(self.program, id, wanted)) {
            Some(attempt) => {
                self.summaries[id] = attempt.summary.clone();
                LoopFacts::of_attempt(attempt)
            }
            None => refused(Reason::internal_error()),
        };
    }

    /// A panic costs one loop its result, and nothing else.
    fn search<T>(&self, id: LoopId, work: impl FnOnce(Search) -> T) -> Option<T> {
        let label = || {
            format!(
                "loop {}.{}",
                self.program.functions[self.id].symbol,
                id.index()
            )
        };
        let search = || {
            self.with_walker(|walker| {
                work(Search {
                    walker,
                    effort: self.options.effort,
                })
            })
        };
        crate::timing::timed(label, || guarded(search))
    }
}

impl Reason {
    pub fn internal_error() -> Self {
        Self::new(
            "internal-error",
            "the analysis failed here, which is a bug in looprank",
        )
    }
}

fn call_arguments(cfg: &Cfg) -> impl Iterator<Item = ValueId> + '_ {
    let calls = cfg.body.blocks.iter().flat_map(|block| block.calls());
    calls
        .flat_map(|call| &call.arguments)
        .flat_map(|&argument| cfg.numbers.atoms(argument))
}

/// The loops that compute something which an exit of another loop depends on.
fn escaping_loops(cfg: &Cfg, needed: &Slice) -> IndexVec<LoopId, bool> {
    let mut escapes = index_vec![false; cfg.forest.loops.len()];
    let mut mark = |used: ValueId, user: Option<LoopId>| {
        let is_left = |id: &LoopId| {
            user.is_none_or(|user| !cfg.forest.contains(*id, cfg.loop_at(user).header))
        };
        cfg.forest
            .around(cfg.block_of(used))
            .take_while(is_left)
            .for_each(|id| escapes[id] = true);
    };
    for &atom in &needed.atoms {
        let mut sources = cfg.sources(atom);
        if let Definition::Arbitrary {
            origin: looprank_cfg::program::Origin::Load { address, .. },
            ..
        } = cfg.definition(atom)
        {
            sources.extend(cfg.numbers.atoms(*address));
        }
        sources
            .into_iter()
            .for_each(|source| mark(source, cfg.forest.innermost[cfg.block_of(atom)]));
    }
    for (id, each) in cfg.forest.loops.iter_enumerated() {
        each.exiting
            .iter()
            .flat_map(|&block| cfg.branch_atoms(block))
            .for_each(|atom| mark(atom, Some(id)));
    }
    escapes
}
