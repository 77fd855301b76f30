//! Slices: the atoms and branches that a question depends on.
//!
//! A walk evaluates only the atoms of its slice and heeds only its branches. Leaving something out
//! makes a value or a choice arbitrary, so every slice is sound, and a small one has few paths.

mod context;
mod exits;

pub use exits::Breadth;

use crate::graph::Cfg;
use crate::program::{BlockId, ValueId};
use crate::summary::Summaries;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Slice {
    pub atoms: BTreeSet<ValueId>,
    pub branches: FxHashSet<BlockId>,
}

impl Slice {
    /// Adds the seeds and what they are computed from, nearest first, until there are `limit` atoms.
    /// `sources` says what an atom needs.
    fn close(
        &mut self,
        seeds: impl IntoIterator<Item = ValueId>,
        limit: usize,
        mut sources: impl FnMut(ValueId) -> Vec<ValueId>,
    ) {
        let mut pending: std::collections::VecDeque<ValueId> = seeds
            .into_iter()
            .filter(|&seed| self.atoms.insert(seed))
            .collect();
        while let Some(atom) = pending.pop_front() {
            if self.atoms.len() >= limit {
                return;
            }
            pending.extend(
                sources(atom)
                    .into_iter()
                    .filter(|&source| self.atoms.insert(source)),
            );
        }
    }

    /// Everything that any branch of the function depends on.
    pub(crate) fn of_all_branches(cfg: &Cfg) -> Self {
        let mut slice = Self::default();
        for (id, block) in cfg.body.blocks.iter_enumerated() {
            slice.branches.insert(id);
            let assumed = block
                .assumptions()
                .flat_map(|condition| cfg.condition_atoms(condition));
            slice.close(
                cfg.branch_atoms(id).into_iter().chain(assumed),
                usize::MAX,
                |atom| cfg.sources(atom),
            );
        }
        slice
    }
}

/// What an atom needs when the loop that it may be a variable of is summarised and not followed.
fn summarised_sources(cfg: &Cfg, summaries: &Summaries, atom: ValueId) -> Vec<ValueId> {
    let Some(id) = cfg.loop_of_variable(atom) else {
        return cfg.sources(atom);
    };
    let own = cfg
        .loop_at(id)
        .variables
        .iter()
        .filter(|variable| variable.current == atom);
    let facts = summaries[id]
        .constraints()
        .filter(|fact| fact.mentions(crate::numbers::var(atom)));
    own.flat_map(|variable| cfg.numbers.atoms(variable.initial))
        .chain(
            facts
                .flat_map(|fact| fact.vars())
                .filter_map(|var| cfg.numbers.value_of(var)),
        )
        .collect()
}
