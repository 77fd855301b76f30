//! The slice of a loop's body that decides when the loop ends.

use super::{Slice, summarised_sources};
use crate::forest::LoopId;
use crate::graph::Cfg;
use crate::program::{BlockId, Definition, Origin, ValueId};
use crate::summary::Summaries;
use rustc_hash::FxHashSet;

const MOST_ATOMS: usize = 400;
/// A wide slice stops taking in branches at this many atoms.
const MOST_ATOMS_FOR_BRANCHES: usize = 60;
const MOST_DECIDING_BLOCKS: usize = 4000;
const WIDENING_ROUNDS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breadth {
    /// One test that every pass makes, and the data that it depends on.
    Exit(BlockId),
    /// The tests that every pass makes, and the data that they depend on.
    Narrow,
    /// Every exit, and the branches that choose between updates too.
    Wide,
}

impl Slice {
    /// `also` are further atoms of the loop whose changes are of interest.
    pub fn of_loop(
        cfg: &Cfg,
        id: LoopId,
        summaries: &Summaries,
        breadth: Breadth,
        also: &[ValueId],
    ) -> Self {
        let this = cfg.loop_at(id);
        let varying = cfg.varying_atoms(id);
        let sources = |atom: ValueId| match cfg.loop_of_variable(atom) {
            _ if !cfg.is_inside(atom, id) => Vec::new(),
            Some(owner) if owner == id => cfg.sources(atom),
            _ => summarised_sources(cfg, summaries, atom),
        };
        let mut slice = Self::default();
        slice.close(also.iter().copied(), MOST_ATOMS, sources);
        for &block in this
            .exiting
            .iter()
            .filter(|&&block| cfg.flow.dominates(block, this.latch))
        {
            let atoms = cfg.branch_atoms(block);
            let is_chosen = !matches!(breadth, Breadth::Exit(only) if only != block);
            if is_chosen && atoms.iter().any(|atom| varying.contains(atom)) {
                slice.branches.insert(block);
                slice.close(atoms, MOST_ATOMS, sources);
            }
        }
        for _ in 0..WIDENING_ROUNDS {
            let before = slice.atoms.len();
            for block in slice.deciding_blocks(cfg, id, breadth) {
                let atoms = cfg.branch_atoms(block);
                let (own, fixed): (Vec<ValueId>, Vec<ValueId>) =
                    atoms.iter().partition(|&&atom| cfg.is_inside(atom, id));
                let known = |atom: &ValueId| slice.atoms.contains(atom);
                let is_free = own.iter().all(known) && (!own.is_empty() || fixed.iter().all(known));
                let is_telling = || {
                    own.is_empty()
                        || own.iter().any(|atom| {
                            known(atom) || varying.contains(atom) || is_choice(cfg, *atom)
                        })
                };
                let has_room = slice.atoms.len() < MOST_ATOMS_FOR_BRANCHES;
                if is_free || breadth == Breadth::Wide && has_room && is_telling() {
                    slice.branches.insert(block);
                    slice.close(atoms, MOST_ATOMS, sources);
                }
            }
            if slice.atoms.len() == before {
                break;
            }
        }
        slice
    }

    /// The blocks whose branch leaves the loop, or chooses the value of an atom of the slice.
    fn deciding_blocks(&self, cfg: &Cfg, id: LoopId, breadth: Breadth) -> Vec<BlockId> {
        let this = cfg.loop_at(id);
        let mut blocks = this.exiting.clone();
        let mut joins: Vec<BlockId> = Vec::new();
        for &atom in self.atoms.iter().filter(|&&atom| cfg.is_inside(atom, id)) {
            match cfg.loop_of_variable(atom) {
                Some(inner) => blocks.extend(&cfg.loop_at(inner).exiting),
                None if cfg.definition(atom).incoming().is_some() => joins.push(cfg.block_of(atom)),
                None => {}
            }
        }
        joins.sort_unstable();
        joins.dedup();
        for join in joins {
            blocks.extend(
                cfg.flow
                    .blocks_deciding(join, MOST_DECIDING_BLOCKS)
                    .into_iter()
                    .flatten(),
            );
        }
        if breadth == Breadth::Wide {
            let mut seen = FxHashSet::default();
            for &exit in &this.exiting {
                let above = cfg
                    .flow
                    .dominators(exit)
                    .take_while(|&block| seen.insert(block) && block != this.preheader);
                blocks.extend(above);
            }
        }
        blocks.retain(|&block| cfg.body.blocks[block].terminator.condition().is_some());
        blocks.sort_unstable_by_key(|&block| cfg.flow.position[block]);
        blocks.dedup();
        blocks
    }

    /// The atoms that the exits of any loop depend on, through the addresses of loads too.
    pub fn of_all_exits(cfg: &Cfg, also: impl IntoIterator<Item = ValueId>) -> Self {
        let exits = cfg.forest.loops.iter().flat_map(|each| &each.exiting);
        let seeds = exits.flat_map(|&block| cfg.branch_atoms(block)).chain(also);
        let mut slice = Self::default();
        slice.close(seeds, usize::MAX, |atom| match cfg.definition(atom) {
            Definition::Arbitrary {
                origin: Origin::Load { address, .. },
                ..
            } => cfg.numbers.atoms(*address).collect(),
            _ => cfg.sources(atom),
        });
        slice
    }
}

/// A flag or a result that earlier branches chose.
fn is_choice(cfg: &Cfg, atom: ValueId) -> bool {
    matches!(
        cfg.definition(atom),
        Definition::Phi(_) | Definition::Select { .. }
    )
}
