//! Which values a witness may choose, and how it chooses them.

use super::Search;
use crate::machine::decided_by_ranges;
use looprank_cfg::Cfg;
use looprank_cfg::numbers::{Ranges, constant_as};
use looprank_cfg::program::{
    Body, Call, Definition, Effects, IndexVec, Object, Origin, Statement, Type, ValueId,
};
use looprank_linear::Affine;
use std::collections::BTreeMap;

/// A value for every choice of a run.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Plan {
    /// The first answers of choices outside the loop, in order.
    pub script: Vec<(ValueId, i128)>,
    /// The other answers, over the loop's state. Its iterations use these maps in turn, and the
    /// code outside it uses the first.
    pub turns: Vec<BTreeMap<ValueId, Affine>>,
}

impl Default for Plan {
    fn default() -> Self {
        Self {
            script: Vec::new(),
            turns: vec![BTreeMap::new()],
        }
    }
}

impl Plan {
    /// A choice that the plan leaves open is 1, which neither divides by zero nor is null.
    pub fn answer(&self, cfg: &Cfg, choice: ValueId, iteration: usize) -> Affine {
        let planned = self.turns[iteration % self.turns.len()].get(&choice);
        planned
            .cloned()
            .unwrap_or_else(|| Affine::constant(nearest_allowed(cfg, choice, 1)))
    }
}

pub(super) fn nearest_allowed(cfg: &Cfg, choice: ValueId, wanted: i128) -> i128 {
    let range = cfg.numbers.range(choice, Ranges::Machine);
    wanted
        .max(range.low().unwrap_or(wanted))
        .min(range.high().unwrap_or(i128::MAX))
}

/// `None` if the choice can be anything in its range.
pub(super) fn possible_values(cfg: &Cfg, choice: ValueId) -> Option<Vec<i128>> {
    let constants = cfg.body.possible_values.get(&choice)?.iter();
    let bits = cfg.body.values[choice].ty.bits()?;
    let read = |&constant: &i128| constant_as(constant, bits, cfg.numbers.reading[choice]);
    Some(constants.map(read).collect())
}

pub(super) fn nearest_possible(cfg: &Cfg, choice: ValueId, wanted: i128) -> Option<i128> {
    match possible_values(cfg, choice) {
        Some(values) => values
            .into_iter()
            .min_by_key(|value| value.abs_diff(wanted)),
        None => Some(wanted),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Source {
    /// The function's surroundings can make it anything in its range.
    Choice,
    Computed,
    /// No run that the interpreter makes is likely to know it.
    Opaque,
}

/// Where each value of a function comes from.
pub(super) struct Sources(IndexVec<ValueId, Source>);

impl Sources {
    pub fn of(search: &Search) -> Self {
        let cfg = search.cfg;
        let of_leaf = |value: ValueId| match cfg.definition(value) {
            Definition::Parameter { .. }
            | Definition::InitialMemory { .. }
            | Definition::Arbitrary { .. }
                if !search.is_choice(value) =>
            {
                Source::Opaque
            }
            Definition::Parameter { .. }
            | Definition::InitialMemory { .. }
            | Definition::Arbitrary { .. } => Source::Choice,
            _ => Source::Computed,
        };
        let mut sources = Self(cfg.body.values.indices().map(of_leaf).collect());
        // The second round carries what the first found at the latches into the loops.
        for &block in cfg.flow.order.iter().chain(&cfg.flow.order) {
            for value in cfg.values_defined_in(block) {
                if sources.inherits_opacity(cfg, value) {
                    sources.0[value] = Source::Opaque;
                }
            }
        }
        sources
    }

    fn inherits_opacity(&self, cfg: &Cfg, value: ValueId) -> bool {
        let definition = cfg.definition(value);
        match definition.incoming() {
            _ if is_moving_pointer(cfg, value) => true,
            Some(incoming) if cfg.loop_of_variable(value).is_none() => {
                incoming.iter().all(|entry| self.is_opaque(entry.1))
            }
            _ => {
                definition
                    .operands()
                    .into_iter()
                    .any(|operand| self.is_opaque(operand))
                    && decided_by_ranges(cfg, value).is_none()
            }
        }
    }

    pub fn is_choice(&self, value: ValueId) -> bool {
        self.0[value] == Source::Choice
    }

    pub fn is_opaque(&self, value: ValueId) -> bool {
        self.0[value] == Source::Opaque
    }
}

/// A pointer that a loop moves for ever leaves its object, so no witness may rest on one.
pub(super) fn is_moving_pointer(cfg: &Cfg, value: ValueId) -> bool {
    match cfg.definition(value) {
        Definition::Offset { .. } => cfg.forest.innermost[cfg.block_of(value)].is_some(),
        _ => {
            matches!(cfg.body.values[value].ty, Type::Pointer(_))
                && cfg.loop_of_variable(value).is_some()
        }
    }
}

impl Search<'_> {
    fn is_choice(&self, value: ValueId) -> bool {
        let is_integer = matches!(self.cfg.body.values[value].ty, Type::Integer(_));
        let possible = self.cfg.body.possible_values.get(&value);
        match *self.cfg.definition(value) {
            _ if self.cfg.body.values[value].ty.bits().is_none() => false,
            _ if possible.is_some_and(Vec::is_empty) => false,
            Definition::Parameter { .. } => self.is_called_from_outside(),
            Definition::InitialMemory { address } => {
                self.options.entry.is_none() && self.is_foreign(address)
            }
            Definition::Arbitrary { ref origin, .. } => match *origin {
                Origin::Uninitialised => is_integer,
                Origin::Allocation { .. } => true,
                Origin::Call(_) => {
                    is_integer && (self.is_oracle(value) || self.is_length_of_input(value))
                }
                Origin::Volatile { address } => is_integer && self.is_polled(value, address),
                _ => false,
            },
            _ => false,
        }
    }

    /// In a whole program, only the entry's parameters are free.
    fn is_called_from_outside(&self) -> bool {
        let function = &self.program.functions[self.function];
        let entry = self.options.entry.as_ref();
        entry.is_none_or(|entry| *entry == function.name || *entry == function.symbol)
    }

    /// Whether memory is the surroundings' to fill.
    fn is_foreign(&self, address: ValueId) -> bool {
        self.cfg
            .root_pointer(address)
            .is_some_and(|root| match *self.cfg.definition(root) {
                Definition::Address(Object::Global(global)) => {
                    !self.program.globals[global].constant && self.options.entry.is_none()
                }
                Definition::Address(_) | Definition::Arbitrary { .. } => false,
                Definition::Parameter { .. } | Definition::InitialMemory { .. } => {
                    self.options.entry.is_none()
                }
                _ => true,
            })
    }

    /// Whether a value comes from a function like `nondet()` or `read_port(3)`. One that is handed
    /// an object, as an iterator is, or that has no effects, is bound by what it was given.
    fn is_oracle(&self, result: ValueId) -> bool {
        self.cfg.body.blocks[self.cfg.block_of(result)]
            .calls()
            .any(|call| {
                call.result == Some(result)
                    && call.effects == Effects::Any
                    && self.callees.is_bodiless(call)
                    && self.has_constant_arguments(call)
            })
    }

    /// Whether a value is the length that a parameter's string has on entry, and nothing else that
    /// can be chosen says anything of that string.
    fn is_length_of_input(&self, result: ValueId) -> bool {
        let cfg = self.cfg;
        if cfg.block_of(result) != Body::ENTRY || self.options.entry.is_some() {
            return false;
        }
        let is_strlen = |call: &&Call| {
            call.callee
                .is_some_and(|callee| self.program.functions[callee].symbol == "strlen")
        };
        let calls = || {
            cfg.body
                .blocks
                .iter()
                .flat_map(|block| block.calls())
                .filter(is_strlen)
        };
        let Some(&string) = calls()
            .find(|call| call.result == Some(result))
            .and_then(|call| call.arguments.first())
        else {
            return false;
        };
        let is_in_string = |address: ValueId| cfg.root_pointer(address) == Some(string);
        let is_changed_first = |statement: &Statement| match statement {
            Statement::Access(access) => access.writes,
            Statement::Call(call) => call.effects >= Effects::WritesArguments,
            _ => false,
        };
        let is_before = |statement: &&Statement| !matches!(statement, Statement::Define(value) if *value == result);
        matches!(cfg.definition(string), Definition::Parameter { .. })
            && !cfg.body.blocks[Body::ENTRY].statements.iter().take_while(is_before).any(is_changed_first)
            && !cfg.body.values.iter().any(|value| matches!(value.definition, Definition::InitialMemory { address } if is_in_string(address)))
    }

    /// Whether only the world outside changes a volatile location while the function reads it.
    fn is_polled(&self, value: ValueId, address: ValueId) -> bool {
        let cfg = self.cfg;
        if !self.is_foreign(address) {
            return false;
        }
        let around = cfg.forest.around(cfg.block_of(value)).last();
        let root = cfg.root_pointer(address);
        cfg.body.blocks.iter_enumerated().all(|(id, block)| {
            let repeats = around.is_some_and(|around| cfg.forest.contains(around, id));
            block.statements.iter().all(|statement| match statement {
                Statement::Access(access) if access.writes && access.ordered => {
                    !repeats && cfg.root_pointer(access.address) != root
                }
                Statement::Call(call) => !repeats || call.effects < Effects::WritesArguments,
                _ => true,
            })
        })
    }

    fn has_constant_arguments(&self, call: &Call) -> bool {
        call.arguments
            .iter()
            .all(|&argument| self.cfg.body.constant(argument).is_some())
    }
}
