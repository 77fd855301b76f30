//! Source variables, from debug records.

use super::{
    Translator,
    source_types::{Expression, Scalar},
};
use crate::llvm::{self, Metadata, Opcode, RecordKind, ValueKind};
use looprank_cfg::program::*;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct Variables {
    /// By description, and the offset of the part if SROA split the variable.
    pub ids: FxHashMap<(Metadata, Option<u64>), VariableId>,
    pub types: IndexVec<VariableId, Option<Metadata>>,
    /// The variable of each parameter.
    pub parameters: FxHashMap<ValueId, VariableId>,
    /// The addresses that come from pointer arithmetic, not from choosing a member.
    pub steps: FxHashSet<ValueId>,
    /// The first local that each pointer is assigned to.
    pub views: FxHashMap<ValueId, VariableId>,
    /// The variable that lives at each of these addresses.
    pub homes: FxHashMap<ValueId, VariableId>,
}

impl Translator<'_, '_> {
    pub(super) fn debug_records(&mut self, instruction: llvm::Value) {
        for record in instruction.records() {
            // The loops of a function that an optimiser inlined still need their variables.
            let inlined = record.position().is_some_and(|position| position.inlined);
            if record.kind == RecordKind::Label || (inlined && self.facts.from_source) {
                continue;
            }
            let value = record.value().and_then(|value| {
                match value.is_instruction() || value.is_undefined() {
                    true => self
                        .values
                        .get(&value)
                        .copied()
                        .filter(|&id| self.builder.is_available(id)),
                    false => Some(self.operand(value)),
                }
            });
            // Every variable starts out unknown.
            if value.is_none()
                && !self
                    .variables
                    .ids
                    .contains_key(&(record.entity, record.fragment()))
                && self.builder.at.block == Body::ENTRY
            {
                continue;
            }
            // Assigning to a piece changes the whole, too.
            if record.kind == RecordKind::Value
                && record.fragment().is_some()
                && let Some(whole) = self.variable(record.entity, None, None)
            {
                self.builder.emit(Statement::Bind(whole, None), None);
            }
            let Some(variable) = self.variable(record.entity, record.fragment(), value) else {
                continue;
            };
            let is_parameter = record.entity.entity().parameter != 0 && !inlined;
            let mut first_value = value;
            if record.kind == RecordKind::Value {
                self.builder.emit(Statement::Bind(variable, value), None);
                if let Some(pointer) = value.filter(|&value| {
                    !is_parameter && matches!(self.builder.ty(value), Type::Pointer(_))
                }) {
                    self.variables.views.entry(pointer).or_insert(variable);
                }
            } else if let (Some(home), Some(address)) = (value, record.value()) {
                self.variables.homes.entry(home).or_insert(variable);
                let spills = |store: &llvm::Value| {
                    store.is(Opcode::LLVMStore)
                        && store.operand(0).kind() == ValueKind::LLVMArgumentValueKind
                };
                let spill = (is_parameter && address.is_instruction())
                    .then(|| address.users().filter(spills).last())
                    .flatten();
                first_value = spill.map(|store| self.operand(store.operand(0)));
            }
            if let Some(mut value) = first_value.filter(|_| is_parameter) {
                // A `bool` is widened first.
                if let Definition::Cast {
                    operand,
                    kind: CastKind::Extend(_),
                    ..
                } = *self.builder.definition(value)
                {
                    value = operand;
                }
                // A small structure comes packed into one integer.
                let mut variable = variable;
                if let (
                    Some(0),
                    &Definition::Cast {
                        operand,
                        kind: CastKind::Truncate,
                        ..
                    },
                ) = (record.fragment(), self.builder.definition(value))
                    && let Some(whole) = self.variable(record.entity, None, None)
                {
                    (value, variable) = (operand, whole);
                }
                let is_taken = self
                    .variables
                    .parameters
                    .values()
                    .any(|&taken| taken == variable);
                if matches!(self.builder.definition(value), Definition::Parameter { .. })
                    && !is_taken
                    && self.builder.at.block == Body::ENTRY
                {
                    self.variables.parameters.entry(value).or_insert(variable);
                }
            }
        }
    }

    fn variable(
        &mut self,
        description: Metadata,
        fragment: Option<u64>,
        value: Option<ValueId>,
    ) -> Option<VariableId> {
        let key = (description, fragment);
        if let Some(&known) = self.variables.ids.get(&key) {
            return Some(known);
        }
        let entity = description.entity();
        let mut whole = Expression::new(entity.name.get().into_owned(), entity.ty);
        if whole.text.is_empty() || whole.text.starts_with("__vla_expr") {
            return None;
        }
        let size = value
            .and_then(|value| self.builder.ty(value).bits())
            .map(|bits| u64::from(bits.div_ceil(8)));
        if let Some(offset) = fragment {
            whole = whole.part(
                &self.survey.records,
                i64::try_from(offset).ok()?,
                Vec::new(),
                Scalar {
                    ty: self.builder.ty(value?),
                    size: size?,
                },
            )?;
        }
        let place = self.shared.declaration(description);
        let id = self.builder.body.variables.push(Variable {
            signedness: whole.signedness(),
            points_to_bytes: whole.points_to_bytes(),
            name: whole.text,
            place,
        });
        self.variables.types.push(whole.ty);
        self.variables.ids.insert(key, id);
        Some(id)
    }
}
