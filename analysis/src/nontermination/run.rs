//! Runs a function on a plan, to see whether it comes to the loop and stays there for a while.
//!
//! Whatever is not chosen or computed is unknown. A branch on an unknown value is passed only by a
//! [`Detour`], so what the run knows is true of every real run with the same choices.

use super::choices::{Plan, is_moving_pointer, nearest_possible};
use super::scope::{Detour, Scope};
use crate::Integers;
use crate::machine::{Machine, Trap};
use looprank_cfg::numbers::{constant_as, var};
use looprank_cfg::program::{
    Access, BlockId, Body, Definition, Object, Statement, Terminator, ValueId,
};
use looprank_cfg::{Cfg, LoopId};
use looprank_linear::{Affine, Budget, Point, Rational};
use rustc_hash::FxHashMap;

/// A run must pass the header this often before a signed overflow, to count as staying.
const FEWEST_PASSES: usize = 3;
/// Another loop is passed by a detour, if there is one, after this many passes.
const PATIENCE: usize = 200;
/// No object lies below this address.
const NULL_PAGE: i128 = 4096;

type State = Vec<Option<i128>>;

/// The last entry of the loop in a run that had not left it when it was stopped.
#[derive(Default)]
pub(super) struct Trace {
    /// The values of the loop's inner slice that are live at the header.
    pub atoms: Vec<ValueId>,
    /// Their values at each pass through the header.
    pub states: Vec<State>,
    /// How many of the states come before any signed overflow.
    pub real: usize,
    /// The number of iterations after which the last state comes again.
    pub period: Option<usize>,
    /// The inputs, and the choices made before this entry, in order.
    pub chosen: Vec<(ValueId, i128)>,
    pub assumes_calls_return: bool,
}

impl Trace {
    /// Whether a value that is fixed in the loop is known not to be zero.
    pub fn is_nonzero(&self, cfg: &Cfg, value: ValueId) -> bool {
        let point = self.point(0);
        let form =
            cfg.numbers.form[value].substitute(|atom| point.get(&atom).map(Affine::constant));
        form.as_constant().is_some_and(|value| !value.is_zero())
    }

    /// The last real pass whose values are known and of a size that is cheap to compute with.
    pub fn last_pass(&self) -> Option<usize> {
        let is_handy = |value: &&i128| value.unsigned_abs() <= u64::MAX.into();
        (0..self.real)
            .max_by_key(|&pass| self.states[pass].iter().flatten().filter(is_handy).count())
    }

    pub fn point(&self, pass: usize) -> Point {
        let known = self.atoms.iter().zip(&self.states[pass]);
        known
            .filter_map(|(&atom, value)| Some((var(atom), Rational::from((*value)?))))
            .collect()
    }
}

pub(super) struct Interpreter<'a> {
    scope: &'a Scope<'a>,
    start: Machine<'a>,
    inputs: Vec<ValueId>,
    atoms: Vec<ValueId>,
}

struct Run<'a> {
    scope: &'a Scope<'a>,
    plan: &'a Plan,
    script: Vec<(ValueId, i128)>,
    machine: Machine<'a>,
    trace: Trace,
    /// The pass at which each state was seen, in each turn of the plan.
    seen: FxHashMap<(State, usize), usize>,
    passes: FxHashMap<LoopId, usize>,
    steps: u64,
}

/// Why a run stopped.
enum End {
    /// It left for good, or did something undefined.
    Failed,
    /// It is not followed any further.
    Paused,
}

impl From<Trap> for End {
    fn from(_: Trap) -> Self {
        Self::Failed
    }
}

impl<'a> Interpreter<'a> {
    pub fn new(scope: &'a Scope<'a>) -> Self {
        let cfg = scope.cfg;
        let is_input = |&value: &ValueId| match cfg.definition(value) {
            Definition::Parameter { .. } => scope.sources.is_choice(value),
            Definition::InitialMemory { .. } => {
                scope.sources.is_choice(value) && scope.whole.atoms.contains(&value)
            }
            _ => false,
        };
        let is_state = |&atom: &ValueId| {
            !cfg.is_inside(atom, scope.target) || cfg.loop_of_variable(atom) == Some(scope.target)
        };
        Self {
            scope,
            start: Machine::new(cfg, scope.search.options.integers == Integers::Unbounded),
            inputs: cfg.body.values.indices().filter(is_input).collect(),
            atoms: scope.inner.atoms.iter().copied().filter(is_state).collect(),
        }
    }

    pub fn run(&self, plan: &Plan, budget: &Budget) -> Option<Trace> {
        let mut run = Run {
            scope: self.scope,
            plan,
            script: plan.script.clone(),
            machine: self.start.clone(),
            trace: Trace {
                atoms: self.atoms.clone(),
                ..Trace::default()
            },
            seen: FxHashMap::default(),
            passes: FxHashMap::default(),
            steps: self.start.values.len() as u64 / 16,
        };
        self.inputs.iter().for_each(|&input| run.choose(input));
        let (mut from, mut block) = (None, Body::ENTRY);
        let end = loop {
            match run.advance(from, block) {
                Ok(next) => (from, block) = next,
                Err(end) => break end,
            }
        };
        budget.spend(run.steps).ok()?;
        let has_stayed = run.trace.period.is_some() || run.trace.real >= FEWEST_PASSES;
        (matches!(end, End::Paused) && has_stayed && !run.machine.overlaps(&self.inputs))
            .then_some(run.trace)
    }
}

impl Run<'_> {
    /// Executes a block, and returns the next edge. An edge without a source ends a detour.
    fn advance(
        &mut self,
        from: Option<BlockId>,
        block: BlockId,
    ) -> Result<(Option<BlockId>, BlockId), End> {
        let (scope, cfg) = (self.scope, self.scope.cfg);
        if !scope.is_open(block) {
            return Err(End::Failed);
        }
        if !scope.is_inside(block) {
            if self.machine.has_overflowed {
                return Err(End::Failed);
            }
            if !self.trace.states.is_empty() {
                self.trace.states.clear();
                self.seen.clear();
                self.trace.real = 0;
            }
        }
        self.steps += 1 + cfg.body.blocks[block].statements.len() as u64;
        if self.steps > scope.limits.steps {
            return Err(End::Paused);
        }
        self.assign_phis(from, block);
        match cfg.forest.headed_by(block) {
            Some(id) if id == scope.target => self.record()?,
            Some(id) => {
                let passes = self.passes.entry(id).or_default();
                *passes = if from == Some(cfg.loop_at(id).latch) {
                    *passes + 1
                } else {
                    0
                };
                if *passes == PATIENCE.max(scope.limits.iterations)
                    && let Some(detour) = scope.detour_round(id)
                {
                    return Ok(self.take(detour));
                }
            }
            None => {}
        }
        self.execute(block)?;
        match self.successor(block) {
            Some(next) => Ok((Some(block), next)),
            None => scope
                .detour_from(block)
                .map(|detour| self.take(detour))
                .ok_or(End::Paused),
        }
    }

    fn assign_phis(&mut self, from: Option<BlockId>, block: BlockId) {
        let cfg = self.scope.cfg;
        let new_value = |phi: ValueId| {
            let entry = cfg
                .definition(phi)
                .incoming()?
                .iter()
                .find(|entry| Some(entry.0) == from);
            let source = entry.filter(|_| !is_moving_pointer(cfg, phi));
            Some((
                phi,
                source.and_then(|entry| self.machine.read(entry.1, cfg.numbers.reading[phi])),
            ))
        };
        let mut assigned: Vec<_> = cfg.values_defined_in(block).filter_map(new_value).collect();
        if from.is_none() {
            for (phi, value) in &mut assigned {
                *value = self.common_value(*phi);
            }
        }
        for (phi, value) in assigned {
            self.machine.values[phi] = value;
        }
    }

    /// What a phi yields if it is the same along every edge.
    fn common_value(&self, phi: ValueId) -> Option<i128> {
        let cfg = self.scope.cfg;
        let (first, rest) = cfg.definition(phi).incoming()?.split_first()?;
        let is_common = rest.iter().all(|entry| entry.1 == first.1);
        self.machine
            .read(first.1, cfg.numbers.reading[phi])
            .filter(|_| is_common)
    }

    fn record(&mut self) -> Result<(), End> {
        let trace = &mut self.trace;
        let state: State = trace
            .atoms
            .iter()
            .map(|&atom| self.machine.values[atom])
            .collect();
        let pass = trace.states.len();
        if let Some(earlier) = self
            .seen
            .insert((state.clone(), pass % self.plan.turns.len()), pass)
        {
            trace.period = Some(pass - earlier);
            return Err(End::Paused);
        }
        trace.states.push(state);
        trace.real += usize::from(!self.machine.has_overflowed);
        if pass < self.scope.limits.iterations {
            Ok(())
        } else {
            Err(End::Paused)
        }
    }

    fn execute(&mut self, block: BlockId) -> Result<(), End> {
        let (scope, cfg) = (self.scope, self.scope.cfg);
        for statement in &cfg.body.blocks[block].statements {
            match *statement {
                Statement::Define(value) if scope.sources.is_choice(value) => self.choose(value),
                Statement::Define(value) if cfg.definition(value).incoming().is_none() => {
                    self.machine.define(value)?
                }
                Statement::Access(ref access) if !self.is_valid(access) => return Err(End::Failed),
                Statement::Call(_) if !self.trace.assumes_calls_return => {
                    self.trace.assumes_calls_return = scope.assumes_calls_return(block);
                }
                _ => {}
            }
        }
        let is_safe = |hazard: ValueId| self.machine.values[hazard].is_some_and(|value| value != 0);
        if scope.hazards(block).all(is_safe) {
            Ok(())
        } else {
            Err(End::Failed)
        }
    }

    fn choose(&mut self, choice: ValueId) {
        let (scope, cfg) = (self.scope, self.scope.cfg);
        let is_inside = cfg.is_inside(choice, scope.target);
        let scripted = self.script.iter().position(|entry| entry.0 == choice);
        let answer = scripted
            .map(|index| self.script.remove(index).1)
            .or_else(|| {
                let form = self
                    .plan
                    .answer(cfg, choice, self.trace.states.len().saturating_sub(1));
                let value = |atom| {
                    Some(Rational::from(
                        self.machine.values[cfg.numbers.value_of(atom)?]?,
                    ))
                };
                let values: Option<Point> =
                    form.vars().map(|atom| Some((atom, value(atom)?))).collect();
                let values = values?;
                form.evaluate(|atom| values[&atom].clone()).to_i128()
            })
            .and_then(|answer| nearest_possible(cfg, choice, answer));
        self.machine.choose(choice, answer);
        if !is_inside {
            self.trace
                .chosen
                .extend(answer.map(|answer| (choice, answer)));
        }
    }

    /// An endless loop that runs off its array is still to be reported, but on the way to it
    /// every access must be in bounds.
    fn is_valid(&self, access: &Access) -> bool {
        let cfg = self.scope.cfg;
        let base = match *cfg.definition(access.address) {
            Definition::Offset { base, .. } => base,
            _ => access.address,
        };
        if self.machine.values[base].is_some_and(|address| address < NULL_PAGE) {
            return false;
        }
        if !self.trace.states.is_empty() {
            return true;
        }
        let Some((object, offset)) = self.machine.object_at(access.address) else {
            // An address of which every part is known is unknown only if it is far from its object.
            let parts = cfg.definition(access.address).operands();
            return base == access.address
                || self.machine.values[access.address].is_some()
                || parts
                    .iter()
                    .any(|&part| self.machine.values[part].is_none());
        };
        let size = match *cfg.definition(object) {
            Definition::Address(Object::Stack(size)) => size,
            Definition::Address(Object::Global(global)) => {
                self.scope.search.program.globals[global].size
            }
            _ => None,
        };
        size.is_none_or(|size| offset >= 0 && offset + i128::from(access.size) <= size.into())
    }

    fn successor(&self, block: BlockId) -> Option<BlockId> {
        let cfg = self.scope.cfg;
        match cfg.body.blocks[block].terminator {
            Terminator::Jump(target) => Some(target),
            Terminator::Branch {
                condition,
                if_true,
                if_false,
            } => {
                self.machine.values[condition].map(|bit| if bit != 0 { if_true } else { if_false })
            }
            Terminator::Switch {
                value,
                ref cases,
                default,
            } => {
                let (known, bits) = (
                    self.machine.values[value]?,
                    cfg.body.values[value].ty.bits()?,
                );
                let case = cases
                    .iter()
                    .find(|case| constant_as(case.0, bits, cfg.numbers.reading[value]) == known);
                Some(case.map_or(default, |case| case.1))
            }
            Terminator::Any(_) | Terminator::Return(_) | Terminator::Stop => None,
        }
    }

    fn take(&mut self, detour: Detour) -> (Option<BlockId>, BlockId) {
        for &block in &detour.blocks {
            for value in self.scope.cfg.values_defined_in(block) {
                self.machine.values[value] = None;
            }
            self.trace.assumes_calls_return |= self.scope.assumes_calls_return(block);
        }
        self.steps += 4 * detour.blocks.len() as u64;
        (None, detour.end)
    }
}
