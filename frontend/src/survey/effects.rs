//! The coarse [`Effects`] of calls, which tell whether they can run in parallel.

use super::{Object, Pointers, Survey};
use crate::{
    library::{self, Memory, State},
    llvm::{Opcode::*, Value, shim::looprank_memory_effects},
};
use looprank_cfg::program::{Effects, FunctionId};

/// The least effects that cover both.
fn join(first: Effects, second: Effects) -> Effects {
    match (first.min(second), first.max(second)) {
        (low, high) if low == high || low == Effects::None => high,
        (Effects::ReadsArguments, high) => high,
        _ => Effects::Any,
    }
}

impl Survey {
    pub fn effects(&self, call: Value) -> Effects {
        if library::is_annotation(call) {
            return Effects::None;
        }
        if let Some(callee) = self.body_called(call) {
            return callee.effects;
        }
        // Volatile copies name their volatility in a fourth argument.
        let routine = self.routine_called(call);
        let volatile =
            routine.is_some() && call.intrinsic().is_some() && call.operand(3).integer() != Some(0);
        if volatile || call.has_attribute("noreturn") || call.assembly().is_some() {
            return Effects::Any;
        }
        let declared = match unsafe { looprank_memory_effects(call.0) } {
            0 => Effects::None,
            1 => Effects::ReadsArguments,
            2 | 3 => Effects::WritesArguments,
            bits if bits & 0b10_1010 == 0 => Effects::Reads,
            _ => Effects::Any,
        };
        let Some(routine) = routine.filter(|_| declared != Effects::None) else {
            return declared;
        };
        let memory = match routine.memory {
            Memory::Untouched => Effects::None,
            Memory::Reads => Effects::ReadsArguments,
            _ => Effects::WritesArguments,
        };
        match routine.state {
            State::Untouched => memory,
            State::Errno => join(memory, Effects::Errno),
            State::Hidden | State::Streams => Effects::Any,
        }
    }

    pub(super) fn summarise_effects(&mut self, group: &[FunctionId], pointers: &mut Pointers) {
        const MOST_ROUNDS: usize = 4;
        for _ in 0..MOST_ROUNDS {
            let mut changed = false;
            for &id in group {
                let mut effects = self.functions[id].effects;
                for instruction in self.functions[id].original.instructions() {
                    if effects == Effects::Any {
                        break;
                    }
                    effects = join(effects, self.seen_by_caller(instruction, pointers));
                }
                changed |= std::mem::replace(&mut self.functions[id].effects, effects) != effects;
            }
            if !changed || !self.functions[group[0]].recursive {
                return;
            }
        }
        for &id in group {
            self.functions[id].effects = Effects::Any;
        }
    }

    fn seen_by_caller(&self, instruction: Value, pointers: &mut Pointers) -> Effects {
        let mut through = |pointer: Value, writes: bool| {
            if pointer.is(LLVMAlloca) {
                return Effects::None;
            }
            let target = pointers.target(self, pointer);
            let each = target.objects.iter().map(|object| match (object, writes) {
                (Object::Local(_), _) => Effects::None,
                (Object::Global(global), false) if self.globals[*global].constant => Effects::None,
                (Object::Argument(_), false) => Effects::ReadsArguments,
                (Object::Argument(_), true) => Effects::WritesArguments,
                (_, false) => Effects::Reads,
                (_, true) => Effects::Any,
            });
            each.fold(Effects::None, join)
        };
        match instruction.opcode() {
            Some(LLVMLoad | LLVMStore) if instruction.is_ordered() => Effects::Any,
            Some(LLVMLoad) => through(instruction.operand(0), false),
            Some(LLVMStore) => through(instruction.operand(1), true),
            Some(LLVMAtomicRMW | LLVMAtomicCmpXchg | LLVMFence | LLVMVAArg | LLVMResume) => {
                Effects::Any
            }
            Some(LLVMCall | LLVMInvoke | LLVMCallBr) => match self.effects(instruction) {
                effects @ (Effects::ReadsArguments | Effects::WritesArguments) => {
                    let followed =
                        (0..)
                            .zip(instruction.arguments())
                            .map(|(index, argument)| match argument.ty().is_pointer() {
                                true => through(
                                    argument,
                                    effects == Effects::WritesArguments
                                        && self.argument_use(instruction, index).written,
                                ),
                                false => Effects::None,
                            });
                    followed.fold(Effects::None, join)
                }
                effects => effects,
            },
            _ => Effects::None,
        }
    }
}
