//! The C++ functions of `shim/copy.cpp`, `shim/module.cpp` and `shim/query.cpp`.

use inkwell::llvm_sys::{prelude::*, target::LLVMTargetDataRef};
use std::ffi::{c_char, c_void};

unsafe extern "C" {
    /// Runs `work`; false if LLVM crashed or gave up in it.
    pub fn looprank_run_guarded(work: extern "C" fn(*mut c_void), data: *mut c_void) -> bool;
    /// Declares the original's globals and functions in a new module, which goes to `out`.
    pub fn looprank_copy_new(original: LLVMModuleRef, out: *mut LLVMModuleRef) -> *mut c_void;
    pub fn looprank_copy_body(copy: *mut c_void, original: LLVMValueRef);
    pub fn looprank_copy_delete(copy: *mut c_void);
    pub fn looprank_delete_body(function: LLVMValueRef);
    /// SROA, with the control flow kept as it is.
    pub fn looprank_promote_locals(function: LLVMValueRef);
    /// False, with nothing changed, where the call cannot be inlined.
    pub fn looprank_inline(call: LLVMValueRef) -> bool;
    pub fn looprank_watch(value: LLVMValueRef) -> *mut c_void;
    /// Frees the watch; null if the value has been deleted.
    pub fn looprank_unwatch(watch: *mut c_void) -> LLVMValueRef;

    /// From bit 0: `nsw` or `inbounds`, `nuw`, `exact`, `disjoint`, `nneg` or `samesign`.
    pub fn looprank_flags(value: LLVMValueRef) -> u32;
    /// Of a function, a parameter, or a call and its result.
    pub fn looprank_has_attribute(value: LLVMValueRef, name: *const u8, length: usize) -> bool;
    /// A read bit and a write bit for each of: arguments, other memory, inaccessible memory.
    pub fn looprank_memory_effects(call: LLVMValueRef) -> u32;
    /// Bit 0: the pointer may be captured. Bit 1: it may be written through.
    pub fn looprank_argument_use(call: LLVMValueRef, index: u32) -> u32;
    pub fn looprank_is_interposable(global: LLVMValueRef) -> bool;
    /// A poison result is certain to lead to undefined behaviour.
    pub fn looprank_poison_is_undefined(instruction: LLVMValueRef) -> bool;
    /// The value is certainly neither undef nor poison.
    pub fn looprank_is_well_defined(value: LLVMValueRef) -> bool;
    /// The inclusive ends of `!range` or a `range` attribute, sign-extended. It may wrap around.
    pub fn looprank_range(instruction: LLVMValueRef, low: *mut i64, high: *mut i64) -> bool;
    /// Negative where the size is not a constant.
    pub fn looprank_size(layout: LLVMTargetDataRef, ty: LLVMTypeRef, padded: bool) -> i64;
    /// What a load at this offset into a constant yields, or null.
    pub fn looprank_read_constant(
        layout: LLVMTargetDataRef,
        whole: LLVMValueRef,
        ty: LLVMTypeRef,
        offset: u64,
    ) -> LLVMValueRef;
    /// Type-based alias analysis of two access tags.
    pub fn looprank_tags_may_alias(first: LLVMMetadataRef, second: LLVMMetadataRef) -> bool;
    pub fn looprank_aliases_new(function: LLVMValueRef) -> *mut c_void;
    pub fn looprank_aliases_delete(aliases: *mut c_void);
    /// Basic alias analysis of two accesses, which may be in different iterations of a loop.
    pub fn looprank_may_alias(
        aliases: *mut c_void,
        first: LLVMValueRef,
        first_size: u64,
        second: LLVMValueRef,
        second_size: u64,
    ) -> bool;
    /// To be freed with `LLVMDisposeMessage`.
    pub fn looprank_demangle(symbol: *const u8, length: usize) -> *mut c_char;
}
