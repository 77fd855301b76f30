//! Puts the statements in order and removes the phis that choose between one value.

use super::{Translated, Translator};
use looprank_cfg::program::*;

/// Replaces every value that a definition mentions.
pub fn map_values(definition: &mut Definition, mut map: impl FnMut(ValueId) -> ValueId) {
    let mut replace = |value: &mut ValueId| *value = map(*value);
    match definition {
        Definition::Constant(_) | Definition::Parameter { .. } | Definition::Address(_) => {}
        Definition::InitialMemory { address } => replace(address),
        Definition::Phi(incoming) => incoming.iter_mut().for_each(|entry| replace(&mut entry.1)),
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

fn map_statement(statement: &mut Statement, map: impl Fn(ValueId) -> ValueId) {
    let replace = |value: &mut ValueId| *value = map(*value);
    match statement {
        Statement::Define(_) => {}
        Statement::Access(access) => [&mut access.address, &mut access.value]
            .into_iter()
            .for_each(replace),
        Statement::Call(call) => {
            let contents = call.memory_arguments.iter_mut().map(|pair| &mut pair.1);
            call.arguments
                .iter_mut()
                .chain(&mut call.result)
                .chain(contents)
                .for_each(replace);
        }
        Statement::Assume(value) => replace(value),
        Statement::Bind(_, value) => value.iter_mut().for_each(replace),
    }
}

/// For each value, the one that takes its place: itself, unless it is a trivial phi.
fn replacements(body: &Body) -> IndexVec<ValueId, ValueId> {
    /// Each round resolves at least one more level of nested loops.
    const MOST_ROUNDS: usize = 16;
    fn find(leader: &mut IndexVec<ValueId, ValueId>, mut value: ValueId) -> ValueId {
        while leader[value] != value {
            leader[value] = leader[leader[value]];
            value = leader[value];
        }
        value
    }
    let mut leader: IndexVec<ValueId, ValueId> = body.values.indices().collect();
    let phis: Vec<_> = body
        .values
        .iter_enumerated()
        .filter_map(|(id, value)| Some((id, value.definition.incoming()?)))
        .collect();
    for _ in 0..MOST_ROUNDS {
        let mut changed = false;
        for &(phi, incoming) in phis.iter().chain(phis.iter().rev()) {
            if leader[phi] != phi {
                continue;
            }
            let mut others = incoming
                .iter()
                .map(|entry| find(&mut leader, entry.1))
                .filter(|&value| value != phi);
            if let Some(only) = others.next()
                && others.all(|other| other == only)
            {
                leader[phi] = only;
                changed = true;
            }
        }
        if !changed {
            break;
        }
    }
    body.values
        .indices()
        .map(|value| find(&mut leader, value))
        .collect()
}

impl Translator<'_, '_> {
    pub(super) fn finish(mut self) -> Translated {
        let leader = replacements(&self.builder.body);
        let body = &mut self.builder.body;
        for (id, value) in body.values.iter_mut_enumerated() {
            if leader[id] == id {
                map_values(&mut value.definition, |operand| leader[operand]);
            } else {
                // Nothing mentions it any more; a constant needs no statement.
                (value.ty, value.definition, value.block) =
                    (Type::Integer(1), Definition::Constant(0), Body::ENTRY);
            }
        }
        let mut statements = IndexVec::new();
        for (block, mut emitted) in body
            .blocks
            .iter_mut()
            .zip(std::mem::take(&mut self.builder.emitted))
        {
            emitted.retain(|entry| !matches!(entry.statement, Statement::Define(value) if leader[value] != value));
            emitted.sort_by_key(|entry| {
                let is_phi = matches!(entry.statement, Statement::Define(value) if body.values[value].definition.incoming().is_some());
                (entry.position, !is_phi)
            });
            statements.push(emitted.iter().map(|entry| entry.instruction).collect());
            block.statements = emitted.into_iter().map(|entry| entry.statement).collect();
            for statement in &mut block.statements {
                map_statement(statement, |value| leader[value]);
            }
            if let Terminator::Branch {
                condition: value, ..
            }
            | Terminator::Switch { value, .. }
            | Terminator::Return(Some(value)) = &mut block.terminator
            {
                *value = leader[*value];
            }
        }
        for value in self.values.values_mut() {
            *value = leader[*value];
        }
        self.counterparts.retain(|pair| leader[pair.0] == pair.0);
        for (input, definition) in self.name_values() {
            self.builder.body.values[input].definition = definition;
            self.builder.body.blocks[Body::ENTRY]
                .statements
                .insert(0, Statement::Define(input));
            Vec::insert(&mut statements[Body::ENTRY], 0, None);
        }
        self.publish_memory_inputs();
        let mut values: IndexVec<ValueId, _> = leader.iter().map(|_| None).collect();
        for (id, counterpart) in self.counterparts {
            values[id] = Some(counterpart);
        }
        Translated {
            body: self.builder.body,
            blocks: self.structure.flow.blocks.clone(),
            statements,
            values,
        }
    }
}
