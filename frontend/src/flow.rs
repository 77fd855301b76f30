//! A function's reachable blocks, numbered as the model numbers them, with dominators and loops.

use crate::llvm::{BasicBlock, Value};
use looprank_cfg::program::{BlockId, Body, IndexVec};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::ops::Index;

type PerBlock<T> = IndexVec<BlockId, T>;

/// Blocks are in reverse postorder, so an edge that does not lead to a later block closes a cycle.
pub struct Flow {
    pub blocks: PerBlock<BasicBlock>,
    /// Each once, in ascending order.
    pub predecessors: Lists,
    numbers: FxHashMap<BasicBlock, BlockId>,
}

/// The only target of a branch that is unconditional, or whose condition is a literal.
pub fn certain_target(terminator: Value) -> Option<BasicBlock> {
    match terminator.condition() {
        Some(condition) => Some(terminator.successor(u32::from(condition.integer()? == 0))),
        None => terminator.jump_target(),
    }
}

/// A list of blocks for each block, all in one allocation.
pub struct Lists {
    starts: Vec<usize>,
    items: Vec<BlockId>,
}

impl Index<BlockId> for Lists {
    type Output = [BlockId];

    fn index(&self, block: BlockId) -> &[BlockId] {
        &self.items[self.starts[block.index()]..self.starts[block.index() + 1]]
    }
}

impl Lists {
    fn of_pairs(count: usize, mut pairs: Vec<(BlockId, BlockId)>) -> Self {
        pairs.sort_unstable();
        pairs.dedup();
        let mut starts = vec![0; count + 1];
        for (owner, _) in &pairs {
            starts[owner.index() + 1] += 1;
        }
        for index in 0..count {
            starts[index + 1] += starts[index];
        }
        let items = pairs.iter().map(|pair| pair.1).collect();
        Self { starts, items }
    }
}

impl Flow {
    pub fn new(function: Value) -> Self {
        enum Step {
            Follow(BlockId, BasicBlock),
            Leave(BlockId, BasicBlock),
        }
        // Until the order is known, blocks are numbered as they are found.
        let count = function.blocks().count();
        let mut numbers = FxHashMap::with_capacity_and_hasher(count, FxBuildHasher);
        let (mut edges, mut postorder) = (Vec::with_capacity(2 * count), Vec::with_capacity(count));
        let mut steps = vec![Step::Follow(Body::ENTRY, function.entry())];
        while let Some(step) = steps.pop() {
            match step {
                Step::Leave(id, block) => postorder.push((id, block)),
                Step::Follow(source, block) => {
                    let next = BlockId::new(numbers.len());
                    let id = *numbers.entry(block).or_insert(next);
                    edges.extend((next != Body::ENTRY).then_some((id, source)));
                    if id == next {
                        steps.push(Step::Leave(id, block));
                        let (terminator, follow) = (block.terminator(), |to| Step::Follow(id, to));
                        match certain_target(terminator) {
                            Some(only) => steps.push(follow(only)),
                            None => steps.extend(terminator.successors().map(follow)),
                        }
                    }
                }
            }
        }
        let mut place: PerBlock<_> = postorder.iter().map(|_| Body::ENTRY).collect();
        let mut blocks = PerBlock::with_capacity(postorder.len());
        for &(found, block) in postorder.iter().rev() {
            place[found] = blocks.push(block);
        }
        numbers.values_mut().for_each(|id| *id = place[*id]);
        for (target, source) in &mut edges {
            (*target, *source) = (place[*target], place[*source]);
        }
        Self {
            predecessors: Lists::of_pairs(blocks.len(), edges),
            blocks,
            numbers,
        }
    }

    /// `None` for an unreachable block.
    pub fn number(&self, block: BasicBlock) -> Option<BlockId> {
        self.numbers.get(&block).copied()
    }

    pub fn table<T: Clone>(&self, fill: T) -> PerBlock<T> {
        IndexVec::from_vec(vec![fill; self.blocks.len()])
    }

    /// The predecessors whose edge to this block closes a cycle.
    pub fn latches(&self, block: BlockId) -> &[BlockId] {
        let sources = &self.predecessors[block];
        &sources[sources.partition_point(|&source| source < block)..]
    }

    pub fn has_cycle(&self) -> bool {
        self.blocks
            .indices()
            .any(|block| !self.latches(block).is_empty())
    }

    /// Which blocks are, or lead to, one that meets the goal.
    pub fn leading_to(&self, goal: impl Fn(BlockId) -> bool) -> PerBlock<bool> {
        let mut marked = self.table(false);
        let mut pending: Vec<_> = self.blocks.indices().filter(|&block| goal(block)).collect();
        while let Some(block) = pending.pop() {
            if !std::mem::replace(&mut marked[block], true) {
                pending.extend(&self.predecessors[block]);
            }
        }
        marked
    }
}

/// A tree over the blocks in which parents have smaller numbers, with a constant-time ancestor test.
pub struct Tree {
    /// A root is its own parent.
    parents: PerBlock<BlockId>,
    /// Where each subtree lies in `preorder`.
    spans: PerBlock<std::ops::Range<usize>>,
    preorder: Vec<BlockId>,
}

impl Tree {
    fn new(parents: PerBlock<BlockId>) -> Self {
        let mut sizes: PerBlock<usize> = parents.iter().map(|_| 1).collect();
        for block in parents.indices().skip(1).rev() {
            sizes[parents[block]] += sizes[block];
        }
        let mut spans: PerBlock<_> = sizes.iter().map(|&size| 0..size).collect();
        let mut free: PerBlock<usize> = parents.iter().map(|_| 1).collect();
        let mut preorder = vec![Body::ENTRY; parents.len()];
        for block in parents.indices().skip(1) {
            let start = free[parents[block]];
            free[parents[block]] += sizes[block];
            free[block] = start + 1;
            spans[block] = start..start + sizes[block];
            preorder[start] = block;
        }
        Self {
            parents,
            spans,
            preorder,
        }
    }

    /// The dominator tree, by Cooper, Harvey and Kennedy's iteration.
    pub fn dominators(flow: &Flow) -> Self {
        let mut parents: PerBlock<Option<BlockId>> = flow.table(None);
        parents[Body::ENTRY] = Some(Body::ENTRY);
        for round in 0.. {
            let mut changed = false;
            for block in flow.blocks.indices().skip(1) {
                let up = |block: BlockId| parents[block].unwrap_or(Body::ENTRY);
                // Latest first, so that a long chain of tests is climbed once.
                let known = flow.predecessors[block]
                    .iter()
                    .rev()
                    .filter(|&&source| parents[source].is_some());
                let common = known.copied().reduce(|mut a, mut b| {
                    while a != b {
                        (a, b) = (up(a.max(b)), a.min(b));
                    }
                    a
                });
                changed |= std::mem::replace(&mut parents[block], common) != common;
            }

            if !changed {
                break;
            }
            // One round is enough if each cycle closes at a dominator, as is usual.
            if round == 0 {
                let tree = Self::of_known(&parents);
                let closes_at_dominator = |block| {
                    flow.latches(block)
                        .iter()
                        .all(|&latch| tree.contains(block, latch))
                };
                if flow.blocks.indices().all(closes_at_dominator) {
                    return tree;
                }
            }
        }
        Self::of_known(&parents)
    }

    fn of_known(parents: &PerBlock<Option<BlockId>>) -> Self {
        Self::new(
            parents
                .iter()
                .map(|parent| parent.unwrap_or(Body::ENTRY))
                .collect(),
        )
    }

    /// Each block hangs below the header of the innermost natural loop around it, or the entry.
    pub fn loops(flow: &Flow, dominators: &Tree) -> Self {
        let mut parents = flow.table(Body::ENTRY);
        // The outermost header found so far around each block, as a union-find forest.
        let mut outer: PerBlock<BlockId> = flow.blocks.indices().collect();
        for header in flow.blocks.indices().rev() {
            let latches = flow.latches(header).iter().copied();
            let mut pending: Vec<_> = latches
                .filter(|&latch| dominators.contains(header, latch))
                .collect();
            while let Some(mut block) = pending.pop() {
                while outer[block] != block {
                    outer[block] = outer[outer[block]];
                    block = outer[block];
                }
                if block != header {
                    (parents[block], outer[block]) = (header, header);
                    pending.extend(&flow.predecessors[block]);
                }
            }
        }
        Self::new(parents)
    }

    pub fn parent(&self, block: BlockId) -> BlockId {
        self.parents[block]
    }

    /// Whether `block` is `top` or lies below it.
    pub fn contains(&self, top: BlockId, block: BlockId) -> bool {
        self.spans[top].contains(&self.spans[block].start)
    }

    pub fn subtree(&self, top: BlockId) -> &[BlockId] {
        &self.preorder[self.spans[top].clone()]
    }
}

/// A function's control flow with both its trees.
pub struct Structure {
    pub flow: Flow,
    pub dominators: Tree,
    pub loops: Tree,
}

impl Structure {
    pub fn new(function: Value) -> Self {
        let flow = Flow::new(function);
        let dominators = Tree::dominators(&flow);
        let loops = Tree::loops(&flow, &dominators);
        Self {
            flow,
            dominators,
            loops,
        }
    }

    /// The block heads a loop that has no other way in.
    pub fn is_natural_header(&self, block: BlockId) -> bool {
        let latches = self.flow.latches(block);
        !latches.is_empty()
            && latches
                .iter()
                .all(|&latch| self.dominators.contains(block, latch))
    }

    pub fn is_in_loop(&self, block: BlockId) -> bool {
        self.loops.parent(block) != Body::ENTRY || !self.flow.latches(block).is_empty()
    }
}
