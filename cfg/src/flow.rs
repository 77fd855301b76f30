//! The control-flow graph of a body: predecessors, reverse postorder and dominance.

use crate::program::{BlockId, Body, IndexVec};
use index_vec::index_vec;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::DfsPostOrder;
use rustc_hash::{FxBuildHasher, FxHashSet};

#[derive(Clone, Debug)]
pub struct Flow {
    /// Each once, however many edges there are.
    pub predecessors: IndexVec<BlockId, Vec<BlockId>>,
    pub successors: IndexVec<BlockId, Vec<BlockId>>,
    /// Reverse postorder: only back edges go against it.
    pub order: Vec<BlockId>,
    pub position: IndexVec<BlockId, u32>,
    pub dominator: IndexVec<BlockId, Option<BlockId>>,
    /// A block's first and one-past-last number in a preorder of the dominator tree.
    subtree: IndexVec<BlockId, (u32, u32)>,
}

impl Flow {
    pub fn of(body: &Body) -> Self {
        let count = body.blocks.len();
        let mut graph: DiGraph<(), ()> = DiGraph::with_capacity(count, 2 * count);
        for _ in 0..count {
            graph.add_node(());
        }
        let node = |block: BlockId| NodeIndex::new(block.index());
        let mut successors = IndexVec::with_capacity(count);
        for (id, block) in body.blocks.iter_enumerated() {
            let mut targets = block.terminator.successors();
            targets.sort_unstable();
            targets.dedup();
            for &target in targets.iter().rev() {
                graph.add_edge(node(id), node(target), ());
            }
            successors.push(targets);
        }

        let mut order = Vec::with_capacity(count);
        let mut search = DfsPostOrder::new(&graph, node(Body::ENTRY));
        while let Some(visited) = search.next(&graph) {
            order.push(BlockId::new(visited.index()));
        }
        order.reverse();

        let mut flow = Self {
            predecessors: index_vec![Vec::new(); count],
            successors,
            position: index_vec![u32::MAX; count],
            dominator: index_vec![None; count],
            subtree: index_vec![(0, 0); count],
            order,
        };
        for (position, &block) in flow.order.iter().enumerate() {
            flow.position[block] = position as u32;
            for &target in &flow.successors[block] {
                flow.predecessors[target].push(block);
            }
        }
        // One round is enough if each cycle closes at a dominator, as is usual.
        flow.improve_dominators();
        flow.number_dominator_tree();
        if !flow.is_reducible() {
            while flow.improve_dominators() {}
            flow.number_dominator_tree();
        }
        flow
    }

    /// One round of Cooper, Harvey and Kennedy's iteration. Says whether anything changed.
    fn improve_dominators(&mut self) -> bool {
        let mut changed = false;
        for &block in &self.order[1..] {
            let up = |block: BlockId| self.dominator[block].unwrap_or(Body::ENTRY);
            let is_known = |&from: &BlockId| from == Body::ENTRY || self.dominator[from].is_some();
            // Latest first, so that a long chain of tests is climbed once.
            let sources = self.predecessors[block].iter().rev().copied();
            let common = sources.filter(is_known).reduce(|mut a, mut b| {
                while a != b {
                    match self.position[a] > self.position[b] {
                        true => a = up(a),
                        false => b = up(b),
                    }
                }
                a
            });
            changed |= std::mem::replace(&mut self.dominator[block], common) != common;
        }
        changed
    }

    fn number_dominator_tree(&mut self) {
        let mut size: IndexVec<BlockId, u32> = index_vec![1; self.position.len()];
        for &block in self.order.iter().rev() {
            if let Some(parent) = self.dominator[block] {
                size[parent] += size[block];
            }
        }
        let mut next_free: IndexVec<BlockId, u32> = index_vec![0; size.len()];
        for &block in &self.order {
            let first = self.dominator[block].map_or(0, |parent| {
                next_free[parent] += size[block];
                next_free[parent] - size[block]
            });
            self.subtree[block] = (first, first + size[block]);
            next_free[block] = first + 1;
        }
    }

    /// A block dominates itself.
    pub fn dominates(&self, above: BlockId, below: BlockId) -> bool {
        let (first, end) = self.subtree[above];
        (first..end).contains(&self.subtree[below].0)
    }

    /// The block, then its dominators up to the entry.
    pub fn dominators(&self, block: BlockId) -> impl Iterator<Item = BlockId> + '_ {
        std::iter::successors(Some(block), |&below| self.dominator[below])
    }

    pub fn is_back_edge(&self, from: BlockId, to: BlockId) -> bool {
        self.position[to] <= self.position[from]
    }

    pub fn is_header(&self, block: BlockId) -> bool {
        self.predecessors[block]
            .iter()
            .any(|&from| self.is_back_edge(from, block))
    }

    /// Whether every cycle has a single entry.
    pub fn is_reducible(&self) -> bool {
        self.order.iter().all(|&to| {
            self.predecessors[to]
                .iter()
                .all(|&from| !self.is_back_edge(from, to) || self.dominates(to, from))
        })
    }

    /// The blocks on forward paths from the immediate dominator of `join` to `join`, the
    /// dominator included: their branches choose what the phis of `join` yield.
    /// `None` if there are more than `limit`.
    pub fn blocks_deciding(&self, join: BlockId, limit: usize) -> Option<Vec<BlockId>> {
        let top = self.dominator[join]?;
        let room = limit.min((self.position[join] - self.position[top]) as usize);
        let mut seen = FxHashSet::with_capacity_and_hasher(room, FxBuildHasher);
        let (mut found, mut pending) = (Vec::with_capacity(room), vec![join]);
        seen.insert(top);
        found.push(top);
        while let Some(block) = pending.pop() {
            for &from in &self.predecessors[block] {
                if !self.is_back_edge(from, block) && seen.insert(from) {
                    found.push(from);
                    pending.push(from);
                }
            }
            if found.len() > limit {
                return None;
            }
        }
        Some(found)
    }
}
