//! Which blocks a walk visits, and in what order.

use crate::graph::Cfg;
use crate::program::BlockId;
use rustc_hash::{FxHashMap, FxHashSet};

/// Blocks in reverse postorder. Back edges are never taken, so each block is visited once.
#[derive(Clone, Debug)]
pub(crate) struct Route {
    pub blocks: Vec<BlockId>,
    pub index: FxHashMap<BlockId, usize>,
    /// For each stop, the later ones that it dominates and passes its states straight to.
    pub jumps: Vec<Vec<usize>>,
    /// The stops that are reached so, and not along their edges.
    pub is_jumped_to: Vec<bool>,
}

impl Route {
    /// Every block but the first is reached along its edges.
    pub fn dense(cfg: &Cfg, mut blocks: Vec<BlockId>) -> Self {
        blocks.sort_unstable_by_key(|&block| cfg.flow.position[block]);
        blocks.dedup();
        let index = blocks
            .iter()
            .enumerate()
            .map(|(index, &block)| (block, index))
            .collect();
        Self {
            jumps: vec![Vec::new(); blocks.len()],
            is_jumped_to: vec![false; blocks.len()],
            blocks,
            index,
        }
    }

    /// Starts at the function's entry. The predecessors of each `followed` block must be stops.
    pub fn sparse(cfg: &Cfg, mut stops: Vec<BlockId>, followed: &FxHashSet<BlockId>) -> Self {
        stops.push(crate::program::Body::ENTRY);
        let mut route = Self::dense(cfg, stops);
        for (index, &block) in route
            .blocks
            .iter()
            .enumerate()
            .filter(|stop| !followed.contains(stop.1))
        {
            if let Some(above) = route.blocks[..index]
                .iter()
                .rposition(|&above| cfg.flow.dominates(above, block))
            {
                route.jumps[above].push(index);
                route.is_jumped_to[index] = true;
            }
        }
        route
    }
}
