//! Locals start with an arbitrary value, so that SROA cannot fold `phi(undef, x)` to `x`.

use super::Cleaner;
use crate::llvm::{Opcode, RecordKind, Value};
use looprank_cfg::program::Type;
use rustc_hash::FxHashSet;

fn points_into(mut pointer: Value, global: Value) -> bool {
    while pointer.is(Opcode::LLVMGetElementPtr) && !pointer.is_instruction() {
        pointer = pointer.operand(0);
    }
    pointer == global
}

/// Whether this is one of the copies that mark an aggregate as uninitialised.
pub fn copies_from(instruction: Value, junk: Value) -> bool {
    instruction
        .intrinsic()
        .is_some_and(|name| name.starts_with("memcpy"))
        && points_into(instruction.operand(1), junk)
}

impl Cleaner<'_> {
    /// A life starts at the `alloca`, at each lifetime marker, and, since `-O0` has no markers, at
    /// a declaration that comes before every use. The markers are removed.
    pub(super) fn start_lives(&self, function: Value, in_source_order: bool) {
        let mut starts = Vec::new();
        let mut markers = Vec::new();
        let mut mentioned = FxHashSet::default();
        for instruction in function.instructions() {
            for record in instruction.records().iter().filter(|_| in_source_order) {
                let declared = record.value().filter(|local| {
                    record.kind == RecordKind::Declare && local.is(Opcode::LLVMAlloca)
                });
                if let Some(local) = declared.filter(|&local| {
                    instruction.block() != function.entry() && !mentioned.contains(&local)
                }) {
                    starts.push((local, instruction));
                }
            }
            mentioned.extend(
                instruction
                    .operands()
                    .filter(|operand| operand.is(Opcode::LLVMAlloca)),
            );
            if instruction.is(Opcode::LLVMAlloca) && instruction.block() == function.entry() {
                starts.extend(instruction.next().map(|next| (instruction, next)));
            } else if let Some(name) = instruction
                .intrinsic()
                .filter(|name| name.starts_with("lifetime."))
            {
                let local = instruction
                    .arguments()
                    .next_back()
                    .filter(|local| local.is(Opcode::LLVMAlloca));
                starts.extend(
                    local
                        .filter(|_| name.starts_with("lifetime.start"))
                        .map(|local| (local, instruction)),
                );
                markers.push(instruction);
            }
        }
        // The allocas stay together, as inlining expects.
        let first_statement = function
            .entry()
            .instructions()
            .find(|instruction| !instruction.is(Opcode::LLVMAlloca));
        let leading: FxHashSet<_> = function
            .entry()
            .instructions()
            .take_while(|&local| Some(local) != first_statement)
            .collect();
        for (local, before) in starts {
            let before = first_statement
                .filter(|_| leading.contains(&before))
                .unwrap_or(before);
            self.forget(local, before);
        }
        markers.into_iter().for_each(Value::erase);
    }

    fn forget(&self, local: Value, before: Value) {
        let (layout, ty) = (self.survey.layout, local.allocated_type());
        if matches!(
            before.opcode(),
            Some(Opcode::LLVMPHI | Opcode::LLVMLandingPad)
        ) {
            return;
        }
        match layout.allocation_size(local) {
            Some(size)
                if layout.model_type(ty) == Type::Other || Some(size) != layout.padded_size(ty) =>
            {
                self.editor.copy(local, self.junk, size, before);
            }
            Some(_) => self
                .editor
                .store(self.editor.arbitrary(ty, before), local, before),
            None => {}
        }
    }

    /// SROA splits the copies of junk into loads, which become arbitrary values here.
    pub(super) fn promote(&self, function: Value) {
        function.promote_locals();
        for instruction in function.instructions() {
            let is_junk =
                instruction.is(Opcode::LLVMLoad) && points_into(instruction.operand(0), self.junk);
            if is_junk && instruction.is_used() {
                instruction.replace_with(self.editor.arbitrary(instruction.ty(), instruction));
            }
            if is_junk || (instruction.is(Opcode::LLVMFreeze) && !instruction.is_used()) {
                instruction.erase();
            }
        }
    }
}
