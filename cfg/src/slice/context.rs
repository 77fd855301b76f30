//! The slice of the code before a block that tells something of given atoms there.

use super::{Slice, summarised_sources};
use crate::graph::Cfg;
use crate::program::{BlockId, ValueId};
use crate::summary::Summaries;
use crate::walk::Route;
use rustc_hash::FxHashSet;

/// These limits keep the cost of one context independent of the size of the function.
const MOST_ATOMS: usize = 48;
const MOST_DOMINATORS: usize = 200;
const MOST_GUARDS: usize = 20;
const MOST_BLOCKS_IN_A_JOIN: usize = 60;

impl Slice {
    /// The slice, and a route to the end of `target` that skips the blocks which add nothing to it.
    pub(crate) fn before(
        cfg: &Cfg,
        target: BlockId,
        seeds: &[ValueId],
        summaries: &Summaries,
    ) -> (Self, Route) {
        let mut builder = Builder {
            cfg,
            summaries,
            slice: Self::default(),
            followed: FxHashSet::default(),
        };
        builder.add(seeds.to_vec());
        let dominators: Vec<BlockId> = cfg.flow.dominators(target).take(MOST_DOMINATORS).collect();
        let mut stops = vec![target];
        for _ in 0..2 {
            for &block in &dominators {
                builder.follow_guard_of(block);
                for atoms in cfg.body.blocks[block]
                    .assumptions()
                    .map(|condition| cfg.condition_atoms(condition))
                {
                    if builder.concerns(&atoms) {
                        builder.add(atoms);
                        stops.push(block);
                    }
                }
            }
        }
        let Builder {
            mut slice,
            followed,
            ..
        } = builder;
        for &from in followed
            .iter()
            .flat_map(|&block| &cfg.flow.predecessors[block])
        {
            stops.push(from);
            if cfg
                .branch_atoms(from)
                .iter()
                .all(|atom| slice.atoms.contains(atom))
            {
                slice.branches.insert(from);
            }
        }
        stops.extend(
            slice
                .atoms
                .iter()
                .map(|&atom| cfg.block_of(atom))
                .chain(followed.iter().copied()),
        );
        (slice, Route::sparse(cfg, stops, &followed))
    }
}

struct Builder<'a> {
    cfg: &'a Cfg,
    summaries: &'a Summaries,
    slice: Slice,
    /// The blocks that are reached along their incoming edges, not by a jump from a dominator.
    followed: FxHashSet<BlockId>,
}

impl Builder<'_> {
    fn add(&mut self, atoms: Vec<ValueId>) {
        let Self {
            cfg,
            summaries,
            slice,
            followed,
        } = self;
        slice.close(atoms, MOST_ATOMS, |atom| {
            let block = cfg.block_of(atom);
            if cfg.definition(atom).incoming().is_some() && cfg.loop_of_variable(atom).is_none() {
                let Some(region) = cfg.flow.blocks_deciding(block, MOST_BLOCKS_IN_A_JOIN) else {
                    return Vec::new();
                };
                followed.extend(region[1..].iter().copied().chain([block]));
            }
            summarised_sources(cfg, summaries, atom)
        });
    }

    fn concerns(&self, atoms: &[ValueId]) -> bool {
        self.slice.atoms.len() < MOST_ATOMS
            && atoms.iter().any(|atom| self.slice.atoms.contains(atom))
    }

    /// Takes in the branches that lead to a dominator, if each of them concerns the slice.
    fn follow_guard_of(&mut self, block: BlockId) {
        let cfg = self.cfg;
        if self.slice.branches.len() >= MOST_GUARDS || cfg.forest.headed_by(block).is_some() {
            return;
        }
        let is_telling = |from: &BlockId| {
            let atoms = cfg.branch_atoms(*from);
            let counts_another_loop = |atom: &ValueId| {
                let owner = cfg.loop_of_variable(*atom);
                !self.slice.atoms.contains(atom)
                    && owner.is_some_and(|id| !cfg.forest.contains(id, block))
            };
            self.concerns(&atoms) && !atoms.iter().any(counts_another_loop)
        };
        if cfg.flow.predecessors[block].iter().all(is_telling)
            && let Some(region) = cfg.flow.blocks_deciding(block, 3)
        {
            self.followed
                .extend(region[1..].iter().copied().chain([block]));
            for &from in &cfg.flow.predecessors[block] {
                self.slice.branches.insert(from);
                self.add(cfg.branch_atoms(from));
            }
        }
    }
}
