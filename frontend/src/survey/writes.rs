//! What an instruction, or a whole call, may write.

use super::{FunctionFacts, Member, Object, Pointers, Survey, Typing, returns_twice};
use crate::{
    library::{self, Memory, State},
    llvm::{Opcode::*, Value, shim::looprank_memory_effects},
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Write {
    pub object: Object,
    /// An offset into the object and a length.
    pub extent: Option<(i64, u64)>,
    pub typing: Typing,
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

    pub(super) fn everything() -> Self {
        Self {
            everything: true,
            ..Self::default()
        }
    }
}

/// Collects the writes of one instruction.
struct Collector<'a> {
    survey: &'a Survey,
    function: &'a FunctionFacts,
    /// A parameter of the function that is known to be zero.
    zero: Option<Value>,
    pointers: &'a mut Pointers,
    writes: Writes,
}

impl Collector<'_> {
    fn through(&mut self, pointer: Value, extent: Option<(i64, u64)>, typing: Typing) {
        let target = self.pointers.target(self.survey, pointer);
        let extent = extent
            .zip(target.offset)
            .and_then(|((start, length), base)| Some((base.checked_add(start)?, length)));
        self.writes
            .places
            .extend(target.objects.iter().map(|&object| Write {
                object,
                extent,
                typing,
            }));
    }

    fn access(&mut self, instruction: Value, pointer: Value, stored: Value) {
        let size = self.survey.layout.access_size(stored.ty());
        let typing = self
            .survey
            .typing(self.function, instruction, pointer, size);
        self.through(pointer, size.map(|size| (0, size)), typing);
    }

    /// Whatever the arguments point into may be written, as far as the callee writes through them.
    fn arguments(&mut self, call: Value) {
        for (index, argument) in (0..).zip(call.arguments()) {
            if argument.ty().is_pointer() && self.survey.argument_use(call, index).written {
                self.through(argument, None, Typing::default());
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
            let tagged = |tag| Typing { tag, member: None };
            match call.field_tags() {
                Some(tags) => tags.for_each(|tag| self.through(pointer, extent, tagged(Some(tag)))),
                None => self.through(pointer, extent, tagged(call.access_tag())),
            }
        } else if let Some(callee) = self.survey.body_called(call) {
            let cases = if callee.writes.everything {
                self.survey.cases_of(call, self.zero, self.pointers)
            } else {
                Vec::new()
            };
            let special = cases
                .iter()
                .filter_map(|case| self.survey.cases.get(case))
                .find(|writes| !writes.everything);
            let summary = special.unwrap_or(&callee.writes);
            if resumes || summary.everything {
                self.writes.everything = true;
                return self.arguments(call);
            }
            self.writes.library_state = summary.library_state;
            for write in &summary.places {
                match write.object {
                    Object::Argument(parameter) => {
                        let pairs = callee.original.parameters().zip(call.arguments());
                        for (_, argument) in pairs.filter(|pair| pair.0 == parameter) {
                            self.through(argument, write.extent, write.typing);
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
    /// Of a load or store in this function.
    pub fn typing(
        &self,
        function: &FunctionFacts,
        access: Value,
        pointer: Value,
        size: Option<u64>,
    ) -> Typing {
        let tag = access.access_tag();
        let size = size.filter(|_| function.from_source && function.is_typed_c);
        Typing {
            tag,
            member: size.and_then(|size| Member::of(self.layout, pointer, size, tag)),
        }
    }

    pub fn writes(
        &self,
        function: &FunctionFacts,
        instruction: Value,
        pointers: &mut Pointers,
    ) -> Writes {
        self.writes_given(function, instruction, None, pointers)
    }

    pub(super) fn writes_given(
        &self,
        function: &FunctionFacts,
        instruction: Value,
        zero: Option<Value>,
        pointers: &mut Pointers,
    ) -> Writes {
        let mut collector = Collector {
            survey: self,
            function,
            zero,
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
            Some(LLVMVAArg) => collector.through(operand(0), None, Typing::default()),
            Some(LLVMCall | LLVMInvoke | LLVMCallBr) => collector.call(instruction),
            _ => {}
        }
        collector.writes
    }
}
