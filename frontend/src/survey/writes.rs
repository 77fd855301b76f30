//! What an instruction, or a whole call, may write.

use super::{Object, Pointers, Survey, returns_twice};
use crate::{
    flow::Flow,
    library::{self, Memory, State},
    llvm::{Metadata, Opcode::*, Value, shim::looprank_memory_effects},
};
use looprank_cfg::program::{FunctionId, IndexVec};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Write {
    pub object: Object,
    /// An offset into the object and a length.
    pub extent: Option<(i64, u64)>,
    /// For type-based alias analysis.
    pub tag: Option<Metadata>,
}

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Writes {
    /// Unknown code runs: it may write every global, and all memory whose address has escaped.
    pub everything: bool,
    pub library_state: State,
    pub places: Vec<Write>,
}

impl Writes {
    pub fn is_empty(&self) -> bool {
        !self.everything && self.library_state == State::Untouched && self.places.is_empty()
    }

    fn everything() -> Self {
        Self {
            everything: true,
            ..Self::default()
        }
    }
}

/// Collects the writes of one instruction.
struct Collector<'a> {
    survey: &'a Survey,
    pointers: &'a mut Pointers,
    writes: Writes,
}

impl Collector<'_> {
    fn through(&mut self, pointer: Value, extent: Option<(i64, u64)>, tag: Option<Metadata>) {
        let target = self.pointers.target(self.survey, pointer);
        let extent = extent
            .zip(target.offset)
            .and_then(|((start, length), base)| Some((base.checked_add(start)?, length)));
        self.writes
            .places
            .extend(target.objects.iter().map(|&object| Write {
                object,
                extent,
                tag,
            }));
    }

    fn access(&mut self, instruction: Value, pointer: Value, stored: Value) {
        let size = self.survey.layout.access_size(stored.ty());
        self.through(
            pointer,
            size.map(|size| (0, size)),
            instruction.access_tag(),
        );
    }

    /// Whatever the arguments point into may be written, as far as the callee writes through them.
    fn arguments(&mut self, call: Value) {
        for (index, argument) in (0..).zip(call.arguments()) {
            if argument.ty().is_pointer() && self.survey.argument_use(call, index).written {
                self.through(argument, None, None);
            }
        }
    }

    fn call(&mut self, call: Value) {
        if library::is_annotation(call) {
            return;
        }
        // A summary leaves out the paths that throw or jump, and control comes back from those here.
        let resumes =
            returns_twice(call) || (call.is(LLVMInvoke) && !call.has_attribute("nounwind"));
        if let Some(routine) = self.survey.routine_called(call) {
            self.writes.library_state = routine.state;
            let Memory::Writes {
                argument,
                length: Some(length),
            } = routine.memory
            else {
                return self.arguments(call);
            };
            let length = call
                .operand(length)
                .integer()
                .and_then(|length| u64::try_from(length).ok());
            let (pointer, extent) = (call.operand(argument), length.map(|length| (0, length)));
            match call.field_tags() {
                Some(tags) => tags.for_each(|tag| self.through(pointer, extent, Some(tag))),
                None => self.through(pointer, extent, call.access_tag()),
            }
        } else if let Some(callee) = self.survey.body_called(call) {
            if resumes || callee.writes.everything {
                self.writes.everything = true;
                return self.arguments(call);
            }
            self.writes.library_state = callee.writes.library_state;
            for write in &callee.writes.places {
                match write.object {
                    Object::Argument(parameter) => {
                        let pairs = callee.original.parameters().zip(call.arguments());
                        for (_, argument) in pairs.filter(|pair| pair.0 == parameter) {
                            self.through(argument, write.extent, write.tag);
                        }
                    }
                    _ => self.writes.places.push(*write),
                }
            }
        } else {
            let effects = unsafe { looprank_memory_effects(call.0) };
            // Vectors of pointers, as a scatter has, are not followed.
            let scatters = call
                .intrinsic()
                .is_some_and(|name| name.contains("scatter"));
            self.writes.everything = effects & 8 != 0 || scatters || returns_twice(call);
            if effects & 2 != 0 {
                self.arguments(call);
            }
        }
    }
}

impl Survey {
    pub fn writes(&self, instruction: Value, pointers: &mut Pointers) -> Writes {
        let mut collector = Collector {
            survey: self,
            pointers,
            writes: Writes::default(),
        };
        let operand = |index| instruction.operand(index);
        match instruction.opcode() {
            Some(LLVMStore) => {
                collector.access(instruction, operand(1), operand(0));
                collector.writes.everything = instruction.synchronises();
            }
            Some(LLVMAtomicRMW | LLVMAtomicCmpXchg) => {
                collector.access(instruction, operand(0), operand(1));
                collector.writes.everything = true;
            }
            Some(LLVMLoad) => collector.writes.everything = instruction.synchronises(),
            Some(LLVMFence | LLVMCatchPad | LLVMCleanupPad) => collector.writes.everything = true,
            Some(LLVMVAArg) => collector.through(operand(0), None, None),
            Some(LLVMCall | LLVMInvoke | LLVMCallBr) => collector.call(instruction),
            _ => {}
        }
        collector.writes
    }

    /// A recursion starts from "writes nothing" and grows until it is stable.
    pub(super) fn summarise_writes(
        &mut self,
        group: &[FunctionId],
        flows: &IndexVec<FunctionId, Option<Flow>>,
        pointers: &mut Pointers,
    ) {
        const MOST_ROUNDS: usize = 6;
        for _ in 0..MOST_ROUNDS {
            let mut changed = false;
            for &id in group {
                if let Some(flow) = flows[id]
                    .as_ref()
                    .filter(|_| !self.functions[id].writes.everything)
                {
                    let writes = self.summary(flow, self.functions[id].recursive, pointers);
                    let before = &self.functions[id].writes;
                    // Summaries only grow, but their order may differ.
                    changed |= (writes.everything, writes.library_state)
                        != (before.everything, before.library_state)
                        || writes
                            .places
                            .iter()
                            .any(|write| !before.places.contains(write));
                    self.functions[id].writes = writes;
                }
            }
            if !changed || !self.functions[group[0]].recursive {
                return;
            }
        }
        for &id in group {
            self.functions[id].writes = Writes::everything();
        }
    }

    fn summary(&self, flow: &Flow, recursive: bool, pointers: &mut Pointers) -> Writes {
        const MOST_PLACES: usize = 192;
        let returning = flow.leading_to(|block| flow.blocks[block].terminator().is(LLVMRet));
        let blocks = flow.blocks.iter_enumerated();
        let (mut summary, mut seen) = (Writes::default(), FxHashSet::default());
        for instruction in blocks
            .filter(|pair| returning[pair.0])
            .flat_map(|pair| pair.1.instructions())
        {
            if instruction.is(LLVMStore) && instruction.operand(1).is(LLVMAlloca) {
                continue;
            }
            let writes = self.writes(instruction, pointers);
            summary.library_state = summary.library_state.max(writes.library_state);
            for mut write in writes.places {
                match write.object {
                    Object::Local(_) => continue,
                    Object::Anything => return Writes::everything(),
                    // A recursion may move its argument without end.
                    Object::Argument(_) if recursive => write.extent = None,
                    _ => {}
                }
                summary.places.extend(seen.insert(write).then_some(write));
            }
            if writes.everything || summary.places.len() > MOST_PLACES {
                return Writes::everything();
            }
        }
        summary
    }
}
