//! Replaces the values and blocks that parts of a body refer to.

use super::{Block, BlockId, Definition, Origin, Statement, Terminator, ValueId};

impl Definition {
    /// Replaces every value that it mentions.
    pub fn map_values(&mut self, mut map: impl FnMut(ValueId) -> ValueId) {
        let mut replace = |value: &mut ValueId| *value = map(*value);
        match self {
            Definition::Constant(_) | Definition::Parameter { .. } | Definition::Address(_) => {}
            Definition::InitialMemory { address } => replace(address),
            Definition::Phi(incoming) => {
                incoming.iter_mut().for_each(|entry| replace(&mut entry.1))
            }
            Definition::MemoryPhi { address, incoming } => {
                replace(address);
                incoming.iter_mut().for_each(|entry| replace(&mut entry.1));
            }
            Definition::Binary { left, right, .. } | Definition::Compare { left, right, .. } => {
                [left, right].into_iter().for_each(replace)
            }
            Definition::Cast { operand, .. } => replace(operand),
            Definition::Select {
                condition,
                if_true,
                if_false,
            } => [condition, if_true, if_false].into_iter().for_each(replace),
            Definition::Offset { base, indices, .. } => {
                replace(base);
                indices.iter_mut().for_each(|index| replace(&mut index.0));
            }
            Definition::Arbitrary { origin, .. } => match origin {
                Origin::Load { address, .. } | Origin::Volatile { address } => replace(address),
                Origin::Allocation { size } => size.iter_mut().for_each(replace),
                Origin::Float { operands, .. } | Origin::Unmodelled { operands, .. } => {
                    operands.iter_mut().for_each(replace)
                }
                Origin::Call(_) | Origin::Uninitialised => {}
            },
        }
    }
}

impl Block {
    /// Replaces every value that its statements and its terminator mention.
    pub fn map_values(&mut self, map: impl Fn(ValueId) -> ValueId) {
        let replace = |value: &mut ValueId| *value = map(*value);
        for statement in &mut self.statements {
            match statement {
                Statement::Define(value) | Statement::Assume(value) => replace(value),
                Statement::Access(access) => {
                    let subscripts = access.subscripts.iter_mut().map(|pair| &mut pair.0);
                    subscripts
                        .chain([&mut access.address, &mut access.value])
                        .for_each(replace);
                }
                Statement::Call(call) => {
                    let contents = call.memory_arguments.iter_mut().map(|pair| &mut pair.1);
                    call.arguments
                        .iter_mut()
                        .chain(&mut call.result)
                        .chain(contents)
                        .for_each(replace);
                }
                Statement::Bind(_, value) => value.iter_mut().for_each(replace),
            }
        }
        if let Terminator::Branch {
            condition: value, ..
        }
        | Terminator::Switch { value, .. }
        | Terminator::Return(Some(value)) = &mut self.terminator
        {
            replace(value);
        }
    }
}

impl Terminator {
    pub fn targets_mut(&mut self) -> Vec<&mut BlockId> {
        match self {
            Self::Jump(target) => vec![target],
            Self::Branch {
                if_true, if_false, ..
            } => vec![if_true, if_false],
            Self::Switch { cases, default, .. } => cases
                .iter_mut()
                .map(|case| &mut case.1)
                .chain([default])
                .collect(),
            Self::Any(targets) => targets.iter_mut().collect(),
            Self::Return(_) | Self::Stop => Vec::new(),
        }
    }
}
