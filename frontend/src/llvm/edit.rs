//! The few changes that the clean-up makes to IR.

use super::{BasicBlock, Module, Type, Value, shim::*};
use inkwell::llvm_sys::{core::*, prelude::*};

pub struct Editor {
    builder: LLVMBuilderRef,
    module: Module,
}

impl Editor {
    pub fn new(module: Module) -> Self {
        let builder = unsafe { LLVMCreateBuilderInContext(LLVMGetModuleContext(module.0)) };
        Self { builder, module }
    }

    fn before(&self, instruction: Value) -> LLVMBuilderRef {
        unsafe { LLVMPositionBuilderBefore(self.builder, instruction.0) };
        self.builder
    }

    /// An external array of bytes.
    pub fn declare_bytes(&self, name: &std::ffi::CStr) -> Value {
        unsafe {
            let byte = LLVMInt8TypeInContext(LLVMGetModuleContext(self.module.0));
            Value(LLVMAddGlobal(
                self.module.0,
                LLVMArrayType2(byte, 0),
                name.as_ptr(),
            ))
        }
    }

    /// `freeze poison`: some fixed value of the type.
    pub fn arbitrary(&self, ty: Type, before: Value) -> Value {
        Value(unsafe { LLVMBuildFreeze(self.before(before), LLVMGetPoison(ty.0), c"".as_ptr()) })
    }

    pub fn store(&self, value: Value, address: Value, before: Value) {
        unsafe { LLVMSetAlignment(LLVMBuildStore(self.before(before), value.0, address.0), 1) };
    }

    pub fn copy(&self, to: Value, from: Value, size: u64, before: Value) {
        unsafe {
            let word = LLVMInt64TypeInContext(LLVMGetModuleContext(self.module.0));
            LLVMBuildMemCpy(
                self.before(before),
                to.0,
                1,
                from.0,
                1,
                LLVMConstInt(word, size, 0),
            );
        }
    }

    /// Replaces a terminator by a conditional branch, which has the place and loop of `like`.
    pub fn branch_instead(
        &self,
        old: Value,
        condition: Value,
        targets: [BasicBlock; 2],
        like: Value,
    ) {
        unsafe {
            let new = LLVMBuildCondBr(self.before(old), condition.0, targets[0].0, targets[1].0);
            for kind in [super::metadata::DEBUG, super::metadata::LOOP] {
                LLVMSetMetadata(new, kind, LLVMGetMetadata(like.0, kind));
            }
        }
        old.erase();
    }

    /// Empties a block that nothing leads to. The block stays, so that its handle does.
    pub fn clear(&self, block: BasicBlock) {
        let instructions: Vec<_> = block.instructions().collect();
        unsafe { LLVMBuildUnreachable(self.before(block.first())) };
        instructions.into_iter().rev().for_each(Value::erase);
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        unsafe { LLVMDisposeBuilder(self.builder) }
    }
}

impl Value {
    /// Of an unused instruction.
    pub fn erase(self) {
        unsafe { LLVMInstructionEraseFromParent(self.0) }
    }

    pub fn replace_with(self, other: Value) {
        unsafe { LLVMReplaceAllUsesWith(self.0, other.0) }
    }

    /// Of a global variable: its remaining uses become null.
    pub fn erase_global(self) {
        unsafe {
            LLVMReplaceAllUsesWith(self.0, LLVMConstNull(self.ty().0));
            LLVMDeleteGlobal(self.0);
        }
    }

    /// Of a function, which becomes a declaration.
    pub fn erase_body(self) {
        unsafe { looprank_delete_body(self.0) }
    }

    /// Of an unused function.
    pub fn erase_function(self) {
        unsafe { LLVMDeleteFunction(self.0) }
    }

    /// Of a terminator: each edge to `old` goes to `new`.
    pub fn redirect(self, old: BasicBlock, new: BasicBlock) {
        for (index, successor) in self.successors().enumerate() {
            if successor == old {
                unsafe { LLVMSetSuccessor(self.0, index as u32, new.0) }
            }
        }
    }

    /// Of a function: SROA.
    pub fn promote_locals(self) {
        unsafe { looprank_promote_locals(self.0) }
    }

    /// Of a call, which is erased if this succeeds. The caller keeps all its blocks.
    pub fn inline(self) -> bool {
        unsafe { looprank_inline(self.0) }
    }
}
