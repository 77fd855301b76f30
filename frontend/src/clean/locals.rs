//! Locals start with an arbitrary value, so that SROA cannot fold `phi(undef, x)` to `x`.

use super::Cleaner;
use crate::llvm::{Opcode, RecordKind, Value};
use looprank_cfg::program::Type;
use rustc_hash::{FxHashMap, FxHashSet};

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

/// Where the lives of a function's locals start.
#[derive(Default)]
struct Lives {
    /// A local, and the instruction before which it starts.
    starts: Vec<Option<(Value, Value)>>,
    /// The starts in the current block whose local has not been mentioned since.
    fresh: FxHashMap<Value, usize>,
    mentioned: FxHashSet<Value>,
}

impl Lives {
    fn start(&mut self, local: Value, before: Value) {
        if let Some(earlier) = self.fresh.insert(local, self.starts.len()) {
            self.starts[earlier] = None;
        }
        self.starts.push(Some((local, before)));
    }

    /// A local that is assigned at once, as most are, needs no arbitrary value.
    fn mention(&mut self, local: Value, user: Value) {
        self.mentioned.insert(local);
        let assigns = || {
            let is_whole = user.operand(0).ty() == local.allocated_type()
                && local.operand(0).integer() == Some(1);
            user.operand(1) == local && is_whole
        };
        if let Some(start) = self
            .fresh
            .remove(&local)
            .filter(|_| user.is(Opcode::LLVMStore) && assigns())
        {
            self.starts[start] = None;
        }
    }
}

impl Cleaner<'_> {
    /// A life starts at the `alloca`, at each lifetime marker, and, since `-O0` has no markers, at
    /// a declaration that comes before every use. The markers are removed.
    pub(super) fn start_lives(&self, function: Value, in_source_order: bool) {
        let is_local = |value: &Value| value.is(Opcode::LLVMAlloca);
        let (mut lives, mut markers) = (Lives::default(), Vec::new());
        for block in function.blocks() {
            let is_entry = block == function.entry();
            let mut unplaced = Vec::new();
            lives.fresh.clear();
            for instruction in block.instructions() {
                if is_local(&instruction) {
                    unplaced.extend(is_entry.then_some(instruction));
                    continue;
                }
                unplaced
                    .drain(..)
                    .for_each(|local| lives.start(local, instruction));
                if in_source_order && !is_entry {
                    let declarations = instruction
                        .records()
                        .into_iter()
                        .filter(|record| record.kind == RecordKind::Declare);
                    for local in declarations
                        .filter_map(|record| record.value())
                        .filter(is_local)
                    {
                        if !lives.mentioned.contains(&local) {
                            lives.start(local, instruction);
                        }
                    }
                }
                let marker = instruction
                    .intrinsic()
                    .filter(|name| name.starts_with("lifetime."));
                markers.extend(marker.map(|_| instruction));
                for local in instruction.operands().filter(is_local) {
                    match marker {
                        Some(name) if name.starts_with("lifetime.start") => {
                            lives.start(local, instruction)
                        }
                        _ => lives.mention(local, instruction),
                    }
                }
            }
        }
        for (local, before) in lives.starts.into_iter().flatten() {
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
        let mut unused = Vec::new();
        for instruction in function.instructions() {
            let is_junk =
                instruction.is(Opcode::LLVMLoad) && points_into(instruction.operand(0), self.junk);
            if is_junk && instruction.is_used() {
                instruction.replace_with(self.editor.arbitrary(instruction.ty(), instruction));
            }
            if is_junk || (instruction.is(Opcode::LLVMFreeze) && !instruction.is_used()) {
                unused.push(instruction);
            }
        }
        // Debug records move on to the next instruction, and would do so again and again.
        unused.into_iter().rev().for_each(Value::erase);
    }
}
