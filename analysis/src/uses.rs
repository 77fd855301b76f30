//! Where each value is used. Computations that nothing observes do not count.

use index_vec::index_vec;
use looprank_cfg::Cfg;
use looprank_cfg::program::{
    BlockId, Definition, IndexVec, Origin, Statement, Terminator, ValueId,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Use {
    Operand(ValueId),
    /// It is stored by the statement with this index in the block.
    Stored(BlockId, usize),
    Address(BlockId),
    Branch(BlockId),
    /// It is passed, returned or assumed.
    Other(BlockId),
}

pub type Uses = IndexVec<ValueId, Vec<Use>>;

impl Use {
    pub fn block(self, cfg: &Cfg) -> BlockId {
        match self {
            Self::Operand(user) => cfg.block_of(user),
            Self::Stored(block, _)
            | Self::Address(block)
            | Self::Branch(block)
            | Self::Other(block) => block,
        }
    }
}

/// The values that a definition computes with, whether or not its result is modelled.
pub fn inputs(definition: &Definition) -> Vec<ValueId> {
    match definition {
        Definition::Arbitrary {
            origin: Origin::Float { operands, .. } | Origin::Unmodelled { operands, .. },
            ..
        } => operands.clone(),
        Definition::Arbitrary {
            origin: Origin::Allocation { size },
            ..
        } => size.iter().copied().collect(),
        _ => definition.operands(),
    }
}

pub fn find(cfg: &Cfg) -> Uses {
    let mut pending = Vec::new();
    for &id in &cfg.flow.order {
        let block = &cfg.body.blocks[id];
        for (index, statement) in block.statements.iter().enumerate() {
            match statement {
                Statement::Access(access) => {
                    pending.push((access.address, Use::Address(id)));
                    pending.extend(
                        access
                            .writes
                            .then_some((access.value, Use::Stored(id, index))),
                    );
                }
                Statement::Call(call) => pending.extend(
                    call.arguments
                        .iter()
                        .map(|&argument| (argument, Use::Other(id))),
                ),
                Statement::Assume(condition) => pending.push((*condition, Use::Other(id))),
                Statement::Define(_) | Statement::Bind(..) => {}
            }
        }
        pending.extend(
            block
                .terminator
                .condition()
                .map(|condition| (condition, Use::Branch(id))),
        );
        if let Terminator::Return(Some(result)) = block.terminator {
            pending.push((result, Use::Other(id)));
        }
    }
    let mut uses: Uses = index_vec![Vec::new(); cfg.body.values.len()];
    while let Some((value, how)) = pending.pop() {
        if uses[value].is_empty() {
            pending.extend(
                inputs(cfg.definition(value))
                    .into_iter()
                    .map(|input| (input, Use::Operand(value))),
            );
        }
        uses[value].push(how);
    }
    uses
}
