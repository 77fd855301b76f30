//! The part of a function that an endless run of one loop may use.

use super::choices::Sources;
use super::returning::Returns;
use super::{Limits, Search};
use crate::Effort;
use crate::machine::decided_by_ranges;
use index_vec::index_vec;
use looprank_cfg::numbers::Ranges;
use looprank_cfg::program::{
    BlockId, Body, Definition, IndexVec, Operator, Terminator, Type, ValueId,
};
use looprank_cfg::{Cfg, LoopId, Slice};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// A detour through more blocks is not taken.
const LONGEST_DETOUR: usize = 400;

pub(super) struct Scope<'a> {
    pub search: &'a Search<'a>,
    pub cfg: &'a Cfg,
    pub sources: &'a Sources,
    pub target: LoopId,
    pub limits: Limits,
    /// The blocks that lead to the loop's header, and whose calls return.
    is_open: IndexVec<BlockId, bool>,
    /// What the branches inside the loop depend on, up to the values that are fixed in it.
    pub inner: Slice,
    /// The same with the way to the loop.
    pub whole: Slice,
}

/// Blocks through which every run comes to `end`, whatever values it has.
pub(super) struct Detour {
    pub blocks: Vec<BlockId>,
    pub end: BlockId,
}

impl<'a> Scope<'a> {
    /// `None` where it is plain that no witness will be found. That is most loops of real code,
    /// so the cheapest tests come first.
    pub fn of(search: &'a Search<'a>, target: LoopId, effort: Effort) -> Option<Self> {
        let cfg = search.cfg;
        let this = cfg.loop_at(target);
        let unavoidable = || cfg.flow.dominators(this.latch);
        if !unavoidable().all(|block| search.calls_return(block, target)) {
            return None;
        }
        let limits = Limits::of(effort);
        if this.blocks.len() > limits.blocks && !this.exiting.is_empty() {
            return None;
        }
        let sources = search.sources();
        let is_opaque = |block: BlockId| match &cfg.body.blocks[block].terminator {
            Terminator::Any(_) => true,
            terminator => terminator
                .condition()
                .is_some_and(|condition| sources.is_opaque(condition)),
        };
        if this
            .exiting
            .iter()
            .any(|&block| is_opaque(block) && cfg.flow.dominates(block, this.latch))
        {
            return None;
        }
        let mut scope = Self {
            search,
            cfg,
            sources,
            target,
            limits,
            is_open: search.blocks_leading_to(target),
            inner: Slice::default(),
            whole: Slice::default(),
        };
        let is_passable = |block| !is_opaque(block) || scope.detour_from(block).is_some();
        if !unavoidable().all(is_passable) || !scope.has_way(&is_passable) {
            return None;
        }
        scope.inner = scope.slice(&|block| scope.is_inside(block));
        scope.whole = scope.slice(&|_| true);
        Some(scope)
    }

    pub fn is_open(&self, block: BlockId) -> bool {
        self.is_open[block]
    }

    pub fn open_blocks(&self) -> usize {
        self.is_open.iter().filter(|&&is_open| is_open).count()
    }

    /// Whether passable blocks lead from the entry to the loop, and round it.
    fn has_way(&self, is_passable: &dyn Fn(BlockId) -> bool) -> bool {
        let mut seen = FxHashSet::default();
        let mut pending = vec![self.cfg.loop_at(self.target).latch];
        while let Some(block) = pending.pop() {
            if seen.insert(block) && self.is_open(block) && is_passable(block) {
                if block == Body::ENTRY {
                    return true;
                }
                let predecessors = self.cfg.flow.predecessors[block].iter();
                pending
                    .extend(predecessors.filter(|&&from| !self.cfg.flow.is_back_edge(from, block)));
            }
        }
        false
    }

    pub fn is_inside(&self, block: BlockId) -> bool {
        self.cfg.forest.contains(self.target, block)
    }

    /// The open blocks of the loop.
    pub fn blocks(&self) -> impl Iterator<Item = BlockId> {
        self.cfg
            .loop_at(self.target)
            .blocks
            .iter()
            .copied()
            .filter(|&block| self.is_open(block))
    }

    /// The choices that matter.
    pub fn choices(&self) -> impl Iterator<Item = ValueId> {
        self.whole
            .atoms
            .iter()
            .copied()
            .filter(|&atom| self.sources.is_choice(atom))
    }

    /// Whether a choice is of a number, and is made anew inside the loop.
    pub fn is_answer(&self, choice: ValueId) -> bool {
        self.cfg.is_inside(choice, self.target) && self.is_integer(choice)
    }

    pub fn is_integer(&self, value: ValueId) -> bool {
        matches!(self.cfg.body.values[value].ty, Type::Integer(_))
    }

    pub fn assumes_calls_return(&self, block: BlockId) -> bool {
        self.cfg.body.blocks[block]
            .calls()
            .any(|call| self.search.callees.returns(call) != Returns::Surely)
    }

    /// The divisors and assumed conditions of a block that would stop the run if they were zero.
    pub fn hazards(&self, block: BlockId) -> impl Iterator<Item = ValueId> {
        let cfg = self.cfg;
        let divisors =
            cfg.values_defined_in(block)
                .filter_map(|value| match *cfg.definition(value) {
                    Definition::Binary {
                        operator: Operator::Divide(_) | Operator::Remainder(_),
                        right,
                        ..
                    } => Some(right),
                    _ => None,
                });
        divisors
            .chain(cfg.body.blocks[block].assumptions())
            .filter(|&value| {
                let range = cfg.numbers.range(value, Ranges::Machine);
                range.low().is_none_or(|low| low <= 0) && range.high().is_none_or(|high| high >= 0)
            })
    }

    fn slice(&self, includes: &dyn Fn(BlockId) -> bool) -> Slice {
        let cfg = self.cfg;
        let mut slice = Slice::default();
        let mut pending = Vec::new();
        for &block in cfg
            .flow
            .order
            .iter()
            .filter(|&&block| self.is_open(block) && includes(block))
        {
            let condition = cfg.body.blocks[block].terminator.condition();
            let condition = condition.filter(|&condition| !self.sources.is_opaque(condition));
            slice.branches.extend(condition.map(|_| block));
            let tested = condition.into_iter().chain(self.hazards(block));
            pending.extend(tested.flat_map(|value| cfg.condition_atoms(value)));
        }
        while let Some(atom) = pending.pop() {
            if slice.atoms.insert(atom)
                && includes(cfg.block_of(atom))
                && !self.sources.is_opaque(atom)
            {
                match cfg
                    .loop_at(self.target)
                    .variables
                    .iter()
                    .find(|variable| variable.current == atom)
                {
                    Some(variable) if !includes(Body::ENTRY) => {
                        pending.extend(cfg.numbers.atoms(variable.next))
                    }
                    _ => pending.extend(cfg.sources(atom)),
                }
            }
        }
        slice
    }

    /// The way past a branch whose outcome is not known: on to where its sides meet, or past the
    /// whole of a loop that one of them leaves.
    pub fn detour_from(&self, branch: BlockId) -> Option<Detour> {
        let innermost = self.cfg.forest.innermost[branch];
        self.converge(
            self.cfg.flow.successors[branch].clone(),
            Vec::new(),
            innermost,
        )
        .or_else(|| self.detour_round(innermost?))
    }

    /// The way past the rest of a loop that ends, or past one around it.
    pub fn detour_round(&self, id: LoopId) -> Option<Detour> {
        let mut blocks = Vec::new();
        for id in self.cfg.forest.around(self.cfg.loop_at(id).header) {
            blocks.clear();
            let exits = self.pass_loop(id, &mut blocks)?;
            if let Some(detour) = self.converge(exits, blocks.clone(), self.cfg.loop_at(id).parent)
            {
                return Some(detour);
            }
        }
        None
    }

    /// Follows all ways at once, earliest block first, until one is left. All stay in one pass
    /// of the loop `within`.
    fn converge(
        &self,
        mut reached: Vec<BlockId>,
        mut blocks: Vec<BlockId>,
        within: Option<LoopId>,
    ) -> Option<Detour> {
        let Cfg { flow, forest, .. } = self.cfg;
        let mut frontier = BTreeSet::new();
        loop {
            if within.is_some_and(|id| reached.iter().any(|&block| !forest.contains(id, block))) {
                return None;
            }
            frontier.extend(reached.iter().map(|&block| (flow.position[block], block)));
            let (_, block) = frontier.pop_first()?;
            if frontier.is_empty() {
                return Some(Detour { blocks, end: block });
            }
            reached = match forest.headed_by(block) {
                Some(id) => self.pass_loop(id, &mut blocks)?,
                None if self.is_harmless(block) && blocks.len() < LONGEST_DETOUR => {
                    blocks.push(block);
                    flow.successors[block].clone()
                }
                None => return None,
            };
        }
    }

    /// Adds the blocks of a loop that surely comes to one of its exits, and returns those.
    fn pass_loop(&self, id: LoopId, blocks: &mut Vec<BlockId>) -> Option<Vec<BlockId>> {
        let Cfg { flow, forest, .. } = self.cfg;
        let this = self.cfg.loop_at(id);
        let ends = |id| id != self.target && (self.search.loop_ends)(id);
        let is_passed =
            |&block: &BlockId| self.is_harmless(block) && forest.headed_by(block).is_none_or(ends);
        if blocks.len() + this.blocks.len() > LONGEST_DETOUR || !this.blocks.iter().all(is_passed) {
            return None;
        }
        blocks.extend(&this.blocks);
        let onward = this
            .exiting
            .iter()
            .flat_map(|&block| &flow.successors[block]);
        Some(
            onward
                .copied()
                .filter(|&block| !forest.contains(id, block))
                .collect(),
        )
    }

    fn is_harmless(&self, block: BlockId) -> bool {
        self.is_open(block) && self.hazards(block).next().is_none()
    }
}

/// Whether the types alone keep every exit test of a loop from succeeding.
pub fn has_no_live_exit(cfg: &Cfg, id: LoopId) -> bool {
    cfg.loop_at(id).exiting.iter().all(|&block| {
        let Terminator::Branch {
            condition,
            if_true,
            if_false,
        } = cfg.body.blocks[block].terminator
        else {
            return false;
        };
        let truth = cfg
            .body
            .constant(condition)
            .map(|bit| bit != 0)
            .or_else(|| decided_by_ranges(cfg, condition));
        truth.is_some_and(|truth| {
            cfg.forest
                .contains(id, if truth { if_true } else { if_false })
        })
    })
}

impl Search<'_> {
    /// A function without a body is taken to return, except where a witness could steer the run
    /// into an error handler on its way to the loop: into a call that has arguments and either
    /// can be avoided or hides such calls.
    fn calls_return(&self, block: BlockId, target: LoopId) -> bool {
        let header = self.cfg.loop_at(target).header;
        self.cfg.body.blocks[block]
            .calls()
            .all(|call| match self.callees.returns(call) {
                Returns::Surely => true,
                Returns::IfBodilessFunctionsDo => {
                    let is_plain = self.callees.is_bodiless(call);
                    self.cfg.loop_at(target).exiting.is_empty()
                        && self.cfg.forest.contains(target, block)
                        || call.arguments.is_empty()
                        || is_plain
                            && (self.cfg.forest.contains(target, block)
                                || self.cfg.flow.dominates(block, header))
                }
                Returns::Doubtfully => false,
            })
    }

    fn blocks_leading_to(&self, target: LoopId) -> IndexVec<BlockId, bool> {
        let mut is_open = index_vec![false; self.cfg.body.blocks.len()];
        let mut pending = vec![self.cfg.loop_at(target).header];
        while let Some(block) = pending.pop() {
            if !is_open[block] && self.calls_return(block, target) {
                is_open[block] = true;
                pending.extend(&self.cfg.flow.predecessors[block]);
            }
        }
        is_open
    }
}
