//! Inserts the calls of the counters' run time.

use std::collections::HashMap;
use std::ffi::{CStr, CString, c_char};

use looprank_cfg::program::Signedness;
use looprank_frontend::FunctionMap;
use looprank_frontend::llvm_sys::{core::*, prelude::*, *};

use super::Counted;
use super::evaluator::UNKNOWN;
use super::probes::{Probe, Probes};
use crate::llvm::Module;

/// The words of `%looprank.frame` before its values, and the one that counts a call's iterations.
const FRAME_WORDS: u64 = 7;
const TOTAL_WORD: u64 = 2;
const UNNAMED: *const c_char = c"".as_ptr();

unsafe extern "C" {
    fn looprank_link_counters(
        module: LLVMModuleRef,
        text: *const c_char,
        at_exit: *const c_char,
    ) -> bool;
    fn looprank_first_insertion_point(block: LLVMBasicBlockRef) -> LLVMValueRef;
}

fn c_text(text: &str) -> CString {
    CString::new(text).expect("names are fixed and strings are escaped")
}

pub fn link(module: &Module, text: &str, at_exit: &str) -> bool {
    unsafe {
        looprank_link_counters(
            module.raw(),
            c_text(text).as_ptr(),
            c_text(at_exit).as_ptr(),
        )
    }
}

/// The module's function or variable of this name.
pub fn global(module: &Module, name: &str) -> Option<LLVMValueRef> {
    let name = c_text(name);
    let found = [LLVMGetNamedFunction, LLVMGetNamedGlobal]
        .map(|look_up| unsafe { look_up(module.raw(), name.as_ptr()) });
    found.into_iter().find(|value| !value.is_null())
}

/// Works on one function.
pub struct Inserter<'a> {
    module: &'a Module,
    builder: LLVMBuilderRef,
    function: LLVMValueRef,
    /// A block appears once for each edge from it.
    predecessors: HashMap<LLVMBasicBlockRef, Vec<LLVMBasicBlockRef>>,
}

impl<'a> Inserter<'a> {
    pub fn new(module: &'a Module, map: &FunctionMap) -> Self {
        let mut predecessors = HashMap::<_, Vec<_>>::new();
        unsafe {
            let mut block = LLVMGetFirstBasicBlock(map.function);
            while !block.is_null() {
                let branch = LLVMGetBasicBlockTerminator(block);
                for index in 0..LLVMGetNumSuccessors(branch) {
                    let target = LLVMGetSuccessor(branch, index);
                    predecessors.entry(target).or_default().push(block);
                }
                block = LLVMGetNextBasicBlock(block);
            }
            // A `pure` function writes to its records from now on.
            let memory: &CStr = c"memory";
            let kind = LLVMGetEnumAttributeKindForName(memory.as_ptr(), memory.count_bytes());
            LLVMRemoveEnumAttributeAtIndex(map.function, LLVMAttributeFunctionIndex, kind);
        }
        Self {
            module,
            builder: unsafe { LLVMCreateBuilderInContext(module.context()) },
            function: map.function,
            predecessors,
        }
    }

    pub fn count(&self, counted: &Counted, probes: &Probes) {
        let start = |block| unsafe { looprank_first_insertion_point(block) };
        let (header, body) = (start(counted.header), start(counted.body_start));
        if header.is_null() || body.is_null() {
            return;
        }
        let slots = counted.slots.len() as u64;
        let frame = self.new_frame(slots);
        let entering = self.entering(counted.header, probes);
        self.go_before(header);
        self.call("pass", &mut [frame, entering, self.integer(32, slots)]);
        for (slot, &var) in (0..).zip(&counted.slots) {
            for probe in probes.of(var, &counted.shape, counted.header) {
                let next = |after| unsafe { LLVMGetNextInstruction(after) };
                self.go_before(probe.after.map_or(header, next));
                let value = self.widened(&probe);
                self.call("observe", &mut [frame, self.integer(32, slot), value]);
            }
        }
        self.go_before(body);
        let own = |kind| self.linked(&format!("{kind}.{}", counted.number));
        self.call("iterate", &mut [frame, own("record"), own("limits")]);
    }

    fn new_frame(&self, slots: u64) -> LLVMValueRef {
        let word = self.integer_type(64);
        unsafe {
            self.go_before(LLVMGetFirstInstruction(LLVMGetEntryBasicBlock(
                self.function,
            )));
            let words = LLVMArrayType2(word, FRAME_WORDS + slots);
            let frame = LLVMBuildAlloca(self.builder, words, UNNAMED);
            let mut index = self.integer(32, TOTAL_WORD);
            let total = LLVMBuildGEP2(self.builder, word, frame, &mut index, 1, UNNAMED);
            LLVMBuildStore(self.builder, self.integer(64, 0), total);
            frame
        }
    }

    /// A phi that is true when control reaches the header from outside its loop.
    fn entering(&self, header: LLVMBasicBlockRef, probes: &Probes) -> LLVMValueRef {
        unsafe {
            self.go_before(LLVMGetFirstInstruction(header));
            let phi = LLVMBuildPhi(self.builder, self.integer_type(1), UNNAMED);
            for mut source in self.predecessors[&header].iter().copied() {
                let mut value = self.integer(1, (!probes.loops.dominates(header, source)).into());
                LLVMAddIncoming(phi, &mut value, &mut source, 1);
            }
            phi
        }
    }

    /// The value in 64 signed bits, or unknown if it does not fit.
    fn widened(&self, probe: &Probe) -> LLVMValueRef {
        let (builder, word) = (self.builder, self.integer_type(64));
        unsafe {
            // The program may have computed poison without ever using it.
            let mut value = LLVMBuildFreeze(builder, probe.value, UNNAMED);
            if LLVMGetTypeKind(LLVMTypeOf(value)) == LLVMTypeKind::LLVMPointerTypeKind {
                value = LLVMBuildPtrToInt(builder, value, word, UNNAMED);
            }
            let is_signed = probe.signedness == Signedness::Signed;
            let value = LLVMBuildIntCast2(builder, value, word, is_signed.into(), UNNAMED);
            if is_signed {
                return value;
            }
            let zero = self.integer(64, 0);
            let too_big =
                LLVMBuildICmp(builder, LLVMIntPredicate::LLVMIntSLT, value, zero, UNNAMED);
            LLVMBuildSelect(
                builder,
                too_big,
                self.integer(64, UNKNOWN as u64),
                value,
                UNNAMED,
            )
        }
    }

    fn linked(&self, name: &str) -> LLVMValueRef {
        global(self.module, &format!("looprank.{name}")).expect("the counters are linked in")
    }

    fn call(&self, name: &str, arguments: &mut [LLVMValueRef]) {
        let (callee, count) = (self.linked(name), arguments.len() as u32);
        unsafe {
            let ty = LLVMGlobalGetValueType(callee);
            LLVMBuildCall2(
                self.builder,
                ty,
                callee,
                arguments.as_mut_ptr(),
                count,
                UNNAMED,
            );
        }
    }

    fn go_before(&self, instruction: LLVMValueRef) {
        unsafe { LLVMPositionBuilderBefore(self.builder, instruction) }
    }

    fn integer_type(&self, bits: u32) -> LLVMTypeRef {
        unsafe { LLVMIntTypeInContext(self.module.context(), bits) }
    }

    fn integer(&self, bits: u32, value: u64) -> LLVMValueRef {
        unsafe { LLVMConstInt(self.integer_type(bits), value, 0) }
    }
}

impl Drop for Inserter<'_> {
    fn drop(&mut self) {
        unsafe { LLVMDisposeBuilder(self.builder) }
    }
}
