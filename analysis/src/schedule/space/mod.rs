//! The iteration space of one loop: each value as a polynomial in iteration numbers, and what
//! holds of those at each block.
//!
//! Every loop has a *counter*, the number of iterations that it has completed, and an induction
//! variable is `initial + step*counter`. Two things are supposed first and checked afterwards:
//! that an induction variable does not wrap around (see [`Space::wrapping_variable`]), and that
//! memory which the loop reads at a fixed address stays the same (see [`Space::pinned`]).

mod facts;
mod induction;
mod numbers;
mod symbols;
mod trips;

pub use symbols::{Kind, Symbols};
pub use trips::Trip;

use super::Subject;
use facts::Facts;
use induction::Induction;
use looprank_cfg::program::{BlockId, Operator, Signedness, ValueId};
use looprank_cfg::{Cfg, LoopId};
use looprank_linear::{Affine, Budget, Var};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::rc::Rc;

/// Branches before the loop are heeded as far back as this many dominators.
const MOST_DOMINATORS: usize = 60;

pub struct Space<'a> {
    pub subject: &'a Subject<'a>,
    pub cfg: &'a Cfg,
    /// The loop in question.
    pub id: LoopId,
    pub budget: &'a Budget,
    pub symbols: Symbols,
    /// Addresses whose content is supposed fixed. No write of the loop may touch a read of one.
    pub pinned: Vec<Affine>,
    /// Some arithmetic in the loop could not be shown not to wrap around.
    pub may_wrap: bool,
    suppositions: Suppositions,
    top: BlockId,
    depth: u32,
    /// Loads whose addresses are being worked out.
    open_loads: Vec<ValueId>,
    counters: FxHashMap<LoopId, Var>,
    numbers: FxHashMap<ValueId, Affine>,
    offsets: FxHashMap<ValueId, Affine>,
    /// So that what is computed twice has one symbol.
    computed: FxHashMap<(Operation, Vec<Affine>), Affine>,
    inductions: BTreeMap<ValueId, Option<Induction>>,
    facts: FxHashMap<BlockId, Rc<Facts>>,
    trips: FxHashMap<LoopId, Option<Rc<Trip>>>,
}

#[derive(Clone, Default)]
pub struct Suppositions {
    /// Loop variables that step evenly, but are not inductions since they may wrap around.
    pub wrapping: Vec<ValueId>,
    /// The loop's arithmetic on `int` and wider types does not wrap around.
    pub nothing_wraps: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operation {
    Load(u32, Signedness),
    Wrap(u32, Signedness),
    Binary(u32, Signedness, Operator),
    /// Rounding down, of a dividend that is not negative or in a shift.
    Floor,
}

impl<'a> Space<'a> {
    pub fn new(
        subject: &'a Subject<'a>,
        id: LoopId,
        suppositions: Suppositions,
        budget: &'a Budget,
    ) -> Self {
        let cfg = subject.cfg;
        let header = cfg.loop_at(id).header;
        Self {
            subject,
            cfg,
            id,
            budget,
            symbols: Symbols::default(),
            pinned: Vec::new(),
            may_wrap: false,
            suppositions,
            top: cfg
                .flow
                .dominators(header)
                .take(MOST_DOMINATORS)
                .last()
                .unwrap_or(header),
            depth: 0,
            open_loads: Vec::new(),
            counters: FxHashMap::default(),
            numbers: FxHashMap::default(),
            offsets: FxHashMap::default(),
            computed: FxHashMap::default(),
            inductions: BTreeMap::new(),
            facts: FxHashMap::default(),
            trips: FxHashMap::default(),
        }
    }

    pub fn counter(&mut self, id: LoopId) -> Var {
        *self.counters.entry(id).or_insert_with(|| {
            let loops = self
                .cfg
                .forest
                .around(self.cfg.loop_at(id).header)
                .collect();
            let counter = self.symbols.add(Kind::Counter, loops);
            self.symbols.edit(counter).definition =
                vec![looprank_linear::Constraint::non_negative(counter.into())];
            counter
        })
    }

    pub fn is_fixed(&self, form: &Affine) -> bool {
        self.symbols.is_fixed(form, self.id)
    }

    pub fn contains(&self, block: BlockId) -> bool {
        self.cfg.forest.contains(self.id, block)
    }

    /// The loops around a block, from the innermost to the loop in question.
    pub fn loops_around(&self, block: BlockId) -> Vec<LoopId> {
        self.cfg
            .forest
            .around(block)
            .take_while(|&id| id >= self.id)
            .collect()
    }

    fn bits(&self, value: ValueId) -> u32 {
        self.cfg.body.values[value].ty.bits().unwrap_or(64)
    }
}
