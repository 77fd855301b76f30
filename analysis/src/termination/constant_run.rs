//! Loops with a test that depends on constants alone, which can simply be run: a mask that is
//! shifted out, `h = 3*h + 1`, a scan of a constant table up to its sentinel.

use crate::machine::Machine;
use looprank_cfg::program::{
    BlockId, Definition, Object, Origin, Program, Terminator, Type, ValueId,
};
use looprank_cfg::{Cfg, LoopId, LoopVariable};
use rustc_hash::FxHashSet;

pub const REASONING: &str =
    "A test that every iteration makes depends on constants alone, and was run until it failed.";

const MOST_PASSES: u32 = 1100;
const MOST_VALUES: usize = 48;

/// The most iterations of any entry.
pub fn iterations(program: &Program, cfg: &Cfg, id: LoopId) -> Option<u32> {
    cfg.exits_of_every_pass(id)
        .filter_map(|exit| Test::at(cfg, id, exit)?.run(program))
        .min()
}

struct Test<'a> {
    cfg: &'a Cfg,
    id: LoopId,
    exit: BlockId,
    condition: ValueId,
    leaves_if: bool,
    variables: Vec<LoopVariable>,
    /// What the test and those variables are computed from.
    values: FxHashSet<ValueId>,
}

impl<'a> Test<'a> {
    fn at(cfg: &'a Cfg, id: LoopId, exit: BlockId) -> Option<Self> {
        let Terminator::Branch {
            condition, if_true, ..
        } = cfg.body.blocks[exit].terminator
        else {
            return None;
        };
        let mut values = FxHashSet::default();
        let mut pending = vec![condition];
        while let Some(value) = pending.pop() {
            if values.insert(value) {
                pending.extend(inputs_of(cfg, id, value).filter(|_| values.len() <= MOST_VALUES)?);
            }
        }
        // Of a pointer in a table, only whether it is null is known.
        let is_pointer = |value: ValueId| matches!(cfg.body.values[value].ty, Type::Pointer(_));
        let loads_a_pointer = values.iter().any(|&value| {
            is_pointer(value) && matches!(cfg.definition(value), Definition::Arbitrary { .. })
        });
        let compares_pointers = |value: &ValueId| matches!(*cfg.definition(*value), Definition::Compare { left, right, .. } if is_pointer(left) && cfg.body.constant(right) != Some(0));
        let variables: Vec<LoopVariable> = cfg
            .loop_at(id)
            .variables
            .iter()
            .copied()
            .filter(|v| values.contains(&v.current))
            .collect();
        if variables.is_empty() || loads_a_pointer && values.iter().any(compares_pointers) {
            return None;
        }
        Some(Self {
            cfg,
            id,
            exit,
            condition,
            leaves_if: !cfg.forest.contains(id, if_true),
            variables,
            values,
        })
    }

    fn run(&self, program: &Program) -> Option<u32> {
        let mut machine = Machine::new(self.cfg, false);
        let mut computed: Vec<ValueId> = Vec::with_capacity(self.values.len());
        for pass in 0..MOST_PASSES {
            let mut state = Vec::new();
            for variable in &self.variables {
                let source = if pass == 0 {
                    variable.initial
                } else {
                    variable.next
                };
                self.evaluate(program, &mut machine, &mut computed, source)?;
                state.push(machine.read(source, self.cfg.numbers.reading[variable.current]));
            }
            computed.retain(|&value| !self.cfg.is_inside(value, self.id));
            for (variable, value) in self.variables.iter().zip(state) {
                machine.values[variable.current] = value;
                computed.push(variable.current);
            }
            let truth = self.evaluate(program, &mut machine, &mut computed, self.condition)? != 0;
            // An exit that is reached by overflow is none.
            if machine.has_overflowed {
                return None;
            }
            if truth == self.leaves_if {
                return Some(
                    pass + u32::from(
                        self.cfg
                            .flow
                            .dominates(self.cfg.loop_at(self.id).body_start, self.exit),
                    ),
                );
            }
        }
        None
    }

    /// The depth is at most `MOST_VALUES`: every cycle passes a loop variable, which is computed.
    fn evaluate(
        &self,
        program: &Program,
        machine: &mut Machine,
        computed: &mut Vec<ValueId>,
        value: ValueId,
    ) -> Option<i128> {
        if !computed.contains(&value) {
            let inputs = inputs_of(self.cfg, self.id, value)?;
            for &input in &inputs {
                self.evaluate(program, machine, computed, input)?;
            }
            match self.cfg.definition(value) {
                Definition::Constant(_) | Definition::Address(_) => {}
                Definition::Phi(_) | Definition::MemoryPhi { .. } => {
                    machine.values[value] =
                        machine.read(inputs[0], self.cfg.numbers.reading[value]);
                }
                Definition::Arbitrary { .. } => {
                    machine.choose(value, self.table_entry(program, machine, value, inputs[0]))
                }
                _ => machine.define(value).ok()?,
            }
            computed.push(value);
        }
        machine.values[value]
    }

    fn table_entry(
        &self,
        program: &Program,
        machine: &Machine,
        load: ValueId,
        address: ValueId,
    ) -> Option<i128> {
        let (object, offset) = machine.object_at(address)?;
        let Definition::Address(Object::Global(global)) = *self.cfg.definition(object) else {
            return None;
        };
        let ty = self.cfg.body.values[load].ty;
        let entry = program.globals[global]
            .tables
            .iter()
            .find(|table| table.ty == ty)?
            .at(offset)?;
        Some(looprank_cfg::numbers::constant_as(
            entry,
            ty.bits()?,
            self.cfg.numbers.reading[load],
        ))
    }
}

/// The values that fix a value; `None` if it depends on anything else.
fn inputs_of(cfg: &Cfg, id: LoopId, value: ValueId) -> Option<Vec<ValueId>> {
    match cfg.definition(value) {
        Definition::Parameter { .. } | Definition::InitialMemory { .. } => None,
        // The address of a load outside the loop may be that of an earlier pass of another loop.
        Definition::Arbitrary {
            origin: Origin::Load { address, .. },
            ..
        } => cfg.is_inside(value, id).then(|| vec![*address]),
        Definition::Arbitrary { .. } => None,
        definition => {
            let operands = definition.operands();
            let is_fixed_choice = match cfg.loop_of_variable(value) {
                Some(owner) => owner == id,
                None => {
                    definition.incoming().is_none()
                        || operands.iter().all(|&operand| operand == operands[0])
                }
            };
            is_fixed_choice.then_some(operands)
        }
    }
}
