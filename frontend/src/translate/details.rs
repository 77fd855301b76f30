//! What schedules need to know of the source: see [`Details`].

use super::Translator;
use crate::{
    clean::copies_from,
    llvm::{self, BasicBlock, Metadata, Opcode::*, Position, RecordKind, TypeKind},
};
use looprank_cfg::program::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// A function's locals, looked at before the clean-up turns them into values.
pub struct Declarations {
    named: Vec<Declaration>,
    unnamed: Vec<BasicBlock>,
}

struct Declaration {
    entity: Metadata,
    home: llvm::Value,
    block: BasicBlock,
    /// Each mention, and whether it writes.
    mentions: Vec<(BasicBlock, Option<Position>, bool)>,
    address_taken: bool,
}

impl Declarations {
    pub fn of(function: llvm::Value) -> Self {
        let order: FxHashMap<_, _> = function.instructions().zip(0..).collect();
        let records = function.instructions().flat_map(|instruction| {
            instruction
                .records()
                .into_iter()
                .map(move |record| (instruction.block(), record))
        });
        let declarations = records
            .filter(|(_, record)| record.kind == RecordKind::Declare)
            .filter_map(|(block, record)| {
                let home = record.value().filter(|home| home.is(LLVMAlloca))?;
                let (mut mentions, address_taken) = mentions(home);
                mentions.sort_by_key(|mention| order.get(&mention.0));
                let mentions = mentions
                    .into_iter()
                    .map(|(user, writes)| (user.block(), user.position(), writes))
                    .collect();
                Some(Declaration {
                    entity: record.entity,
                    home,
                    block,
                    mentions,
                    address_taken,
                })
            });
        let named: Vec<Declaration> = declarations.collect();
        let homes: FxHashSet<_> = named.iter().map(|declaration| declaration.home).collect();
        let is_unnamed =
            |home: &llvm::Value| home.is(LLVMAlloca) && !homes.contains(home) && mentions(*home).1;
        let users = function
            .instructions()
            .filter(is_unnamed)
            .flat_map(llvm::Value::users);
        Self {
            named,
            unnamed: users.map(llvm::Value::block).collect(),
        }
    }
}

/// The instructions that read or write a local by name, and whether its address goes elsewhere.
fn mentions(home: llvm::Value) -> (Vec<(llvm::Value, bool)>, bool) {
    let (mut found, mut address_taken, mut pending) = (Vec::new(), false, vec![home]);
    while let Some(address) = pending.pop() {
        for user in address.users() {
            match (user.opcode(), user.intrinsic()) {
                (Some(LLVMLoad), _) => found.push((user, false)),
                (Some(LLVMStore), _) if user.operand(0) != address => found.push((user, true)),
                (Some(LLVMGetElementPtr), _) => pending.push(user),
                (_, Some(name)) if name.starts_with("mem") => {
                    found.push((user, user.operand(0) == address))
                }
                (_, Some(name)) if name.starts_with("lifetime.") => {}
                _ => address_taken = true,
            }
        }
    }
    (found, address_taken)
}

impl Translator<'_, '_> {
    pub(super) fn subscripts(&mut self, access: llvm::Value) -> Vec<(ValueId, u64)> {
        if self.declarations.is_none() || !self.facts.from_source {
            return Vec::new();
        }
        let subscripts = self
            .survey
            .layout
            .subscripts(access.operand(u32::from(access.is(LLVMStore))));
        subscripts
            .into_iter()
            .map(|(index, length)| (self.operand(index), length))
            .collect()
    }

    /// Needs the finished body.
    pub(super) fn record_details(&mut self) {
        let Some(Declarations {
            named: declarations,
            unnamed,
        }) = self.declarations.take()
        else {
            return;
        };
        let in_memory = self.record_births();
        self.builder.body.details.unnamed_objects = unnamed
            .into_iter()
            .filter_map(|block| self.structure.flow.number(block))
            .collect();
        self.builder.body.details.copies_arguments = self
            .function
            .parameters()
            .any(|parameter| parameter.has_attribute("byval"));
        let mut parts: FxHashMap<Metadata, Vec<VariableId>> = FxHashMap::default();
        for (&(entity, _), &variable) in &self.variables.ids {
            parts.entry(entity).or_default().push(variable);
        }
        // An optimiser has left no trace of most assignments.
        for declaration in declarations.iter().filter(|_| self.facts.from_source) {
            let entity = declaration.entity.entity();
            let name = entity.name.get().into_owned();
            let flow = &self.structure.flow;
            // The compiler's own variables, such as the length of an array, have reserved names.
            let Some(declared) = flow
                .number(declaration.block)
                .filter(|_| !name.is_empty() && !name.starts_with("__vla_expr"))
            else {
                continue;
            };
            let [writes, reads] = [true, false].map(|wanted| {
                let own = declaration
                    .mentions
                    .iter()
                    .filter(|mention| mention.2 == wanted);
                own.filter_map(|&(block, position, _)| {
                    Some((
                        flow.number(block)?,
                        position.and_then(|position| self.shared.place(position)),
                    ))
                })
                .collect()
            });
            let ty = entity.ty.map(Metadata::type_info);
            let pointer = ty.as_ref().filter(|ty| ty.kind == TypeKind::Pointer);
            self.builder.body.details.locals.push(Local {
                name,
                declared,
                writes,
                reads,
                address_taken: declaration.address_taken,
                is_aggregate: ty
                    .as_ref()
                    .is_none_or(|ty| matches!(ty.kind, TypeKind::Record | TypeKind::Array)),
                in_memory: in_memory.contains(&declaration.entity),
                variables: parts.remove(&declaration.entity).unwrap_or_default(),
                element_size: pointer.and_then(|pointer| Some(pointer.base?.type_info().size)),
            });
        }
    }

    /// Returns the variables that are still in memory.
    fn record_births(&mut self) -> FxHashSet<Metadata> {
        let mut in_memory = FxHashSet::default();
        for (id, block) in self.structure.flow.blocks.iter_enumerated() {
            for instruction in block.instructions() {
                let records = instruction
                    .records()
                    .into_iter()
                    .filter(|record| record.kind == RecordKind::Declare);
                let declared = records.filter_map(|record| {
                    in_memory.insert(record.entity);
                    record.value()
                });
                let forgotten =
                    copies_from(instruction, self.shared.junk).then(|| instruction.operand(0));
                for home in declared.chain(forgotten).filter(|home| home.is(LLVMAlloca)) {
                    self.builder
                        .body
                        .details
                        .births
                        .extend(self.values.get(&home).map(|&address| (address, id)));
                }
            }
        }
        in_memory
    }
}
