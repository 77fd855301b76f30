//! The analysis of one function's loops, whatever its callees do.

mod deep;
mod endless;
mod facts;
mod lift;
mod nests;

pub use facts::{LoopFacts, Outcome, RankingFacts, Reason};

use crate::{Effort, Integers, Options};
use looprank_cfg::numbers::{KnownRanges, var};
use looprank_cfg::program::{Body, FunctionId, IndexVec, Program, Type, ValueId};
use looprank_cfg::{Cfg, LoopId, Summaries, Summary, Walker};
use looprank_linear::Budget;

/// A function with all that is known of its loops.
pub struct FunctionProof<'a> {
    pub program: &'a Program,
    pub options: &'a Options,
    pub id: FunctionId,
    pub cfg: Cfg,
    pub summaries: Summaries,
    pub loops: IndexVec<LoopId, LoopFacts>,
}

impl<'a> FunctionProof<'a> {
    pub fn new(
        program: &'a Program,
        options: &'a Options,
        id: FunctionId,
        body: &Body,
        known: &KnownRanges,
        callee_ends: &dyn Fn(FunctionId) -> bool,
    ) -> Self {
        let cfg = crate::timing::phase("graph", || {
            Cfg::new(body, options.integers == Integers::Unbounded, known)
        });
        let mut proof = Self {
            program,
            options,
            id,
            summaries: cfg
                .forest
                .loops
                .iter()
                .map(|_| Summary::default())
                .collect(),
            loops: cfg
                .forest
                .loops
                .iter()
                .map(|_| LoopFacts::default())
                .collect(),
            cfg,
        };
        proof.prove_nests();
        // The cheap search goes first, since it spares the deep prover a hopeless one.
        crate::timing::phase("non-termination", || {
            proof.find_endless_loops(Effort::Normal, callee_ends)
        });
        crate::timing::phase("bounds", || proof.lift_counts());
        crate::timing::phase("deep", || proof.prove_deeply());
        if options.effort == Effort::Deep {
            crate::timing::phase("non-termination", || {
                proof.find_endless_loops(Effort::Deep, callee_ends)
            });
        }
        proof
    }

    /// The integer parameters from which a counter of a loop that is not proven outright starts,
    /// or that its guards mention.
    pub fn parameters_of_open_loops(&self) -> Vec<ValueId> {
        let open = self.loops.iter().filter(|facts| facts.strength() < 2);
        let systems: Vec<_> = open
            .filter_map(|facts| facts.attempt.system.as_ref())
            .collect();
        let matters = |parameter: &ValueId| {
            matches!(self.cfg.body.values[*parameter].ty, Type::Integer(_))
                && systems
                    .iter()
                    .any(|system| system.depends_on(var(*parameter)))
        };
        self.cfg
            .body
            .parameters
            .iter()
            .copied()
            .filter(matters)
            .collect()
    }

    /// Runs one search on a budget of its own.
    pub fn with_walker<T>(&self, search: impl FnOnce(Walker) -> T) -> T {
        let (units, most_paths) = match self.options.effort {
            Effort::Normal => (800_000, 12),
            Effort::Deep => (30_000_000, 24),
        };
        search(Walker {
            cfg: &self.cfg,
            summaries: &self.summaries,
            budget: &Budget::new(units),
            most_paths,
        })
    }
}
