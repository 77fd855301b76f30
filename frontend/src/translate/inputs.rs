//! The memory that a function's results depend on, and what its callers have there.

use super::{Translator, loads::Read};
use crate::{llvm, survey::Typing};
use looprank_cfg::program::*;

/// Callers look up at most so many locations for a call.
const MOST_INPUTS: usize = 24;

/// An `InitialMemory` value, described in terms that a caller has too.
pub struct MemoryInput {
    value: ValueId,
    root: Root,
    offset: i64,
    ty: llvm::Type,
    typing: Typing,
}

#[derive(Clone, Copy)]
enum Root {
    Parameter(u32),
    Global(GlobalId),
    /// The pointer that an earlier input of the list holds.
    Input(usize),
}

impl Translator<'_, '_> {
    pub(super) fn memory_arguments(
        &mut self,
        call: llvm::Value,
        callee: Option<FunctionId>,
        arguments: &[ValueId],
    ) -> Vec<(ValueId, ValueId)> {
        let Some(inputs) = callee
            .and_then(|callee| self.shared.memory_inputs.get(&callee))
            .cloned()
        else {
            return Vec::new();
        };
        // Just before the call, and so before what it writes.
        self.builder.at.position -= 1;
        let mut pairs: Vec<(ValueId, ValueId)> = Vec::new();
        for input in inputs.iter() {
            let (base, relative) = match input.root {
                Root::Parameter(index) => (arguments[index as usize], Some(call.operand(index))),
                Root::Global(global) => (self.operand(self.survey.globals[global].original), None),
                Root::Input(index) => (pairs[index].1, None),
            };
            let address = self
                .builder
                .offset(base, input.offset, Vec::new(), Flags::default());
            let value = self.read(&Read {
                address,
                ty: input.ty,
                typing: input.typing,
                pointer: None,
                relative,
            });
            pairs.push((input.value, value));
        }
        self.builder.at.position += 1;
        pairs
    }

    /// Needs the finished body.
    pub(super) fn publish_memory_inputs(&mut self) {
        if self.facts.interposable || self.memory.inputs.is_empty() {
            return;
        }
        let (body, relevant) = (&self.builder.body, self.relevant_values());
        let mut inputs: Vec<MemoryInput> = Vec::new();
        for (value, _) in relevant.iter_enumerated().filter(|pair| *pair.1) {
            let Definition::InitialMemory { address } = body.values[value].definition else {
                continue;
            };
            let shape = self.builder.shapes[address];
            let root = match body.values[shape.root].definition {
                _ if shape.base != shape.root || inputs.len() == MOST_INPUTS => None,
                Definition::Parameter { index, .. } => Some(Root::Parameter(index)),
                Definition::Address(Object::Global(global)) => Some(Root::Global(global)),
                _ => inputs
                    .iter()
                    .position(|input| input.value == shape.root)
                    .map(Root::Input),
            };
            let (ty, typing) = self.memory.inputs[&value];
            inputs.extend(root.map(|root| MemoryInput {
                value,
                root,
                offset: shape.offset,
                ty,
                typing,
            }));
        }
        self.shared.memory_inputs.insert(self.id, inputs.into());
    }

    /// What the loops' branches, the result, and the arguments of callees with loops depend on.
    fn relevant_values(&self) -> IndexVec<ValueId, bool> {
        let body = &self.builder.body;
        let mut pending = Vec::new();
        for (id, block) in body.blocks.iter_enumerated() {
            match block.terminator {
                Terminator::Return(Some(result))
                    if matches!(body.values[result].ty, Type::Integer(_)) =>
                {
                    pending.push(result)
                }
                _ if self.structure.is_in_loop(id) || self.facts.recursive => {
                    pending.extend(block.terminator.condition())
                }
                _ => {}
            }
            for statement in &block.statements {
                if let Statement::Call(call) = statement {
                    let repeats = call
                        .callee
                        .and_then(|callee| self.survey.functions.get(callee))
                        .is_some_and(|callee| callee.repeats);
                    let counts = call.arguments.iter().filter(|&&argument| {
                        repeats && matches!(body.values[argument].ty, Type::Integer(_))
                    });
                    pending.extend(counts.chain(call.memory_arguments.iter().map(|pair| &pair.1)));
                }
            }
        }
        let mut relevant: IndexVec<ValueId, bool> = body.values.iter().map(|_| false).collect();
        while let Some(value) = pending.pop() {
            if !std::mem::replace(&mut relevant[value], true) {
                match &body.values[value].definition {
                    Definition::InitialMemory { address } => pending.push(*address),
                    other => pending.extend(other.operands()),
                }
            }
        }
        relevant
    }
}
