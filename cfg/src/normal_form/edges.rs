//! Edits of edges that keep the phis right.

use crate::program::{Block, BlockId, Body, Definition, Statement, Terminator, Value, ValueId};

/// Sends the edges from `sources` to `target` through one new block. Each phi of the target gets
/// a phi of its own there, even for a single source.
pub(super) fn funnel(body: &mut Body, sources: &[BlockId], target: BlockId) -> BlockId {
    let funnel = body.blocks.push(Block {
        terminator: Terminator::Jump(target),
        ..Block::default()
    });
    for &source in sources {
        retarget(&mut body.blocks[source].terminator, target, funnel);
    }
    for phi in phis(body, target) {
        let incoming = incoming_mut(body, phi);
        let (moved, kept) = incoming
            .drain(..)
            .partition(|entry| sources.contains(&entry.0));
        *incoming = kept;
        let gathered = add_phi_like(body, phi, funnel, moved);
        incoming_mut(body, phi).push((funnel, gathered));
    }
    funnel
}

pub(super) fn phis(body: &Body, block: BlockId) -> Vec<ValueId> {
    let phi = |statement: &Statement| match statement {
        Statement::Define(value) => body.values[*value].definition.incoming().map(|_| *value),
        _ => None,
    };
    body.blocks[block]
        .statements
        .iter()
        .filter_map(phi)
        .collect()
}

pub(super) fn add_phi_like(
    body: &mut Body,
    model: ValueId,
    block: BlockId,
    incoming: Vec<(BlockId, ValueId)>,
) -> ValueId {
    let mut phi = Value {
        block,
        ..body.values[model].clone()
    };
    phi.definition = match phi.definition {
        Definition::MemoryPhi { address, .. } => Definition::MemoryPhi { address, incoming },
        _ => Definition::Phi(incoming),
    };
    define(body, phi)
}

pub(super) fn define(body: &mut Body, value: Value) -> ValueId {
    let block = value.block;
    let id = body.values.push(value);
    body.blocks[block].statements.push(Statement::Define(id));
    id
}

pub(super) fn incoming_mut(body: &mut Body, phi: ValueId) -> &mut Vec<(BlockId, ValueId)> {
    match &mut body.values[phi].definition {
        Definition::Phi(incoming) | Definition::MemoryPhi { incoming, .. } => incoming,
        _ => unreachable!("only phis have incoming values"),
    }
}

pub(super) fn retarget(terminator: &mut Terminator, old: BlockId, new: BlockId) {
    let targets = terminator.targets_mut();
    for target in targets.into_iter().filter(|target| **target == old) {
        *target = new;
    }
}
