//! Puts the statements in order and removes the phis that choose between one value.

use super::{Translated, Translator};
use looprank_cfg::program::*;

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
                value.definition.map_values(|operand| leader[operand]);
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
            block.map_values(|value| leader[value]);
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
        self.record_details();
        let mut values: IndexVec<ValueId, _> = leader.iter().map(|_| None).collect();
        for (id, counterpart) in self.counterparts {
            values[id] = Some(counterpart);
        }
        self.builder.body.values.shrink_to_fit();
        Translated {
            body: self.builder.body,
            blocks: self.structure.flow.blocks.clone(),
            statements,
            values,
        }
    }
}
