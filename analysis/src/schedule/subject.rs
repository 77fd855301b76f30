//! The function under study, and the shape of its nests.

use crate::describe::Names;
use crate::objects::Objects;
use looprank_cfg::program::{BlockId, Effects, Statement, ValueId};
use looprank_cfg::{Cfg, LoopId};

/// A function, with the callees in its loops spliced in.
pub struct Subject<'a> {
    pub(super) cfg: &'a Cfg,
    pub(super) objects: Objects<'a>,
    pub(super) names: Names<'a>,
    /// The work that one loop may take.
    pub(super) units: u64,
}

impl Subject<'_> {
    /// Whether the function's own source has this loop.
    pub(super) fn is_own(&self, id: LoopId) -> bool {
        self.cfg.body.blocks[self.cfg.loop_at(id).header]
            .source_loop
            .is_some()
    }

    pub(super) fn own_children(&self, id: LoopId) -> impl Iterator<Item = LoopId> + '_ {
        self.cfg
            .loop_at(id)
            .children
            .iter()
            .copied()
            .filter(|&child| self.is_own(child))
    }

    /// The blocks of a loop that are in none of its inner loops.
    pub(super) fn own_blocks(&self, id: LoopId) -> impl Iterator<Item = BlockId> + '_ {
        self.cfg
            .loop_at(id)
            .blocks
            .iter()
            .copied()
            .filter(move |&block| self.cfg.forest.innermost[block] == Some(id))
    }

    /// The variable that a loop's test looks at, if there is just one.
    pub(super) fn counter_of(&self, id: LoopId) -> Option<ValueId> {
        let this = self.cfg.loop_at(id);
        let mut tested: Vec<ValueId> = this
            .exiting
            .iter()
            .flat_map(|&block| self.cfg.branch_atoms(block))
            .collect();
        tested.extend(
            tested
                .clone()
                .into_iter()
                .filter(|&atom| self.cfg.definition(atom).incoming().is_none())
                .flat_map(|atom| self.cfg.sources(atom)),
        );
        let mut counters = this
            .variables
            .iter()
            .map(|variable| variable.current)
            .filter(|current| tested.contains(current));
        counters.next().filter(|_| counters.next().is_none())
    }

    /// The only loop in a loop, if nothing else there changes memory.
    pub(super) fn only_child(&self, id: LoopId) -> Option<LoopId> {
        let &[child] = &self.cfg.loop_at(id).children[..] else {
            return None;
        };
        let is_quiet = |statement: &Statement| match statement {
            Statement::Access(access) => !access.writes,
            Statement::Call(call) => call.effects <= Effects::Errno,
            _ => true,
        };
        let mut between = self
            .own_blocks(id)
            .flat_map(|block| &self.cfg.body.blocks[block].statements);
        (self.is_own(child) && between.all(is_quiet)).then_some(child)
    }

    pub(super) fn perfect_nest(&self, id: LoopId) -> Vec<LoopId> {
        std::iter::successors(Some(id), |&outer| self.only_child(outer)).collect()
    }

    pub(super) fn heads_a_nest(&self, id: LoopId) -> bool {
        let this = self.cfg.loop_at(id);
        this.parent
            .is_none_or(|parent| self.only_child(parent).is_none() && self.only_child(id).is_some())
    }
}
