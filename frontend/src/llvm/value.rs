//! Reading values, instructions and blocks.

use super::{IntPredicate, Opcode, Type, linked, shim::*, text};
use inkwell::llvm_sys::{
    LLVMAtomicOrdering, LLVMLinkage, LLVMRealPredicate, LLVMUnnamedAddr, core::*, prelude::*,
};
use looprank_cfg::program::Flags;
use std::borrow::Cow;

pub use inkwell::llvm_sys::LLVMValueKind as ValueKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Value(pub LLVMValueRef);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BasicBlock(pub LLVMBasicBlockRef);

/// Any value.
impl Value {
    pub fn new(raw: LLVMValueRef) -> Option<Self> {
        (!raw.is_null()).then_some(Self(raw))
    }

    pub fn kind(self) -> ValueKind {
        unsafe { LLVMGetValueKind(self.0) }
    }

    pub fn ty(self) -> Type {
        Type(unsafe { LLVMTypeOf(self.0) })
    }

    pub fn name(&self) -> Cow<'_, str> {
        let mut length = 0;
        unsafe { text(LLVMGetValueName2(self.0, &mut length), length) }
    }

    /// That of an instruction or a constant expression.
    pub fn opcode(self) -> Option<Opcode> {
        match self.kind() {
            ValueKind::LLVMInstructionValueKind => {
                Some(unsafe { LLVMGetInstructionOpcode(self.0) })
            }
            ValueKind::LLVMConstantExprValueKind => Some(unsafe { LLVMGetConstOpcode(self.0) }),
            _ => None,
        }
    }

    pub fn is(self, opcode: Opcode) -> bool {
        self.opcode() == Some(opcode)
    }

    pub fn is_instruction(self) -> bool {
        self.kind() == ValueKind::LLVMInstructionValueKind
    }

    pub fn is_function(self) -> bool {
        self.kind() == ValueKind::LLVMFunctionValueKind
    }

    pub fn is_call(self) -> bool {
        use Opcode::*;
        matches!(self.opcode(), Some(LLVMCall | LLVMInvoke | LLVMCallBr))
    }

    /// Undef or poison.
    pub fn is_undefined(self) -> bool {
        unsafe { LLVMIsUndef(self.0) != 0 }
    }

    /// A constant `float` or `double`.
    pub fn real(self) -> Option<f64> {
        let is_real = self.kind() == ValueKind::LLVMConstantFPValueKind;
        self.ty().precision().filter(|_| is_real)?;
        Some(unsafe { LLVMConstRealGetDouble(self.0, &mut 0) })
    }

    /// Of an instruction.
    pub fn has_fast_math_flags(self) -> bool {
        unsafe { LLVMCanValueUseFastMathFlags(self.0) != 0 && LLVMGetFastMathFlags(self.0) != 0 }
    }

    pub fn is_well_defined(self) -> bool {
        unsafe { looprank_is_well_defined(self.0) }
    }

    /// An integer constant of at most 64 bits, sign-extended.
    pub fn integer(self) -> Option<i64> {
        let fits = self.kind() == ValueKind::LLVMConstantIntValueKind
            && self.ty().integer_bits().is_some_and(|bits| bits <= 64);
        fits.then(|| unsafe { LLVMConstIntGetSExtValue(self.0) })
    }

    /// The integer 0 or the null pointer.
    pub fn is_zero(self) -> bool {
        self.kind() == ValueKind::LLVMConstantPointerNullValueKind || self.integer() == Some(0)
    }

    /// A user appears once for each use.
    pub fn users(self) -> impl Iterator<Item = Value> {
        linked(unsafe { LLVMGetFirstUse(self.0) }, LLVMGetNextUse)
            .map(|usage| Value(unsafe { LLVMGetUser(usage) }))
    }

    pub fn is_used(self) -> bool {
        unsafe { !LLVMGetFirstUse(self.0).is_null() }
    }

    /// What an alias stands for, if the linker cannot change that.
    pub fn without_alias(self) -> Value {
        if self.kind() == ValueKind::LLVMGlobalAliasValueKind && !self.is_interposable() {
            return Value(unsafe { LLVMAliasGetAliasee(self.0) });
        }
        self
    }

    /// Of a function, a parameter or a call.
    pub fn has_attribute(self, name: &str) -> bool {
        unsafe { looprank_has_attribute(self.0, name.as_ptr(), name.len()) }
    }
}

/// Instructions and constant expressions.
impl Value {
    pub fn operand(self, index: u32) -> Value {
        Value(unsafe { LLVMGetOperand(self.0, index) })
    }

    pub fn operands(self) -> impl DoubleEndedIterator<Item = Value> {
        (0..unsafe { LLVMGetNumOperands(self.0) } as u32).map(move |index| self.operand(index))
    }

    pub fn flags(self) -> Flags {
        let bits = unsafe { looprank_flags(self.0) };
        Flags {
            no_signed_wrap: bits & 1 != 0,
            no_unsigned_wrap: bits & 2 != 0,
            exact: bits & 4 != 0,
        }
    }

    /// Of a `getelementptr`.
    pub fn indexed_type(self) -> Type {
        Type(unsafe { LLVMGetGEPSourceElementType(self.0) })
    }

    pub fn is_disjoint(self) -> bool {
        unsafe { looprank_flags(self.0) & 8 != 0 }
    }

    /// `nneg` or `samesign`: the signed operation gives the same result.
    pub fn ignores_sign(self) -> bool {
        unsafe { looprank_flags(self.0) & 16 != 0 }
    }
}

/// Instructions.
impl Value {
    pub fn block(self) -> BasicBlock {
        BasicBlock(unsafe { LLVMGetInstructionParent(self.0) })
    }

    pub fn next(self) -> Option<Value> {
        Value::new(unsafe { LLVMGetNextInstruction(self.0) })
    }

    pub fn previous(self) -> Option<Value> {
        Value::new(unsafe { LLVMGetPreviousInstruction(self.0) })
    }

    pub fn poison_is_undefined(self) -> bool {
        unsafe { looprank_poison_is_undefined(self.0) }
    }

    /// The promised range of the result, inclusive and sign-extended. It may wrap around.
    pub fn range(self) -> Option<(i64, i64)> {
        let (mut low, mut high) = (0, 0);
        unsafe { looprank_range(self.0, &mut low, &mut high) }.then_some((low, high))
    }

    pub fn integer_predicate(self) -> IntPredicate {
        unsafe { LLVMGetICmpPredicate(self.0) }
    }

    pub fn float_predicate(self) -> LLVMRealPredicate {
        unsafe { LLVMGetFCmpPredicate(self.0) }
    }

    pub fn allocated_type(self) -> Type {
        Type(unsafe { LLVMGetAllocatedType(self.0) })
    }

    /// Of a phi.
    pub fn incoming(self) -> impl Iterator<Item = (BasicBlock, Value)> {
        (0..unsafe { LLVMCountIncoming(self.0) }).map(move |index| unsafe {
            let block = BasicBlock(LLVMGetIncomingBlock(self.0, index));
            (block, Value(LLVMGetIncomingValue(self.0, index)))
        })
    }

    /// Of `extractvalue` and `insertvalue`.
    pub fn member_path(&self) -> &[u32] {
        unsafe {
            std::slice::from_raw_parts(LLVMGetIndices(self.0), LLVMGetNumIndices(self.0) as usize)
        }
    }

    /// Of a load or store: it is volatile or atomic.
    pub fn is_ordered(self) -> bool {
        unsafe {
            LLVMGetVolatile(self.0) != 0
                || LLVMGetOrdering(self.0) != LLVMAtomicOrdering::LLVMAtomicOrderingNotAtomic
        }
    }

    /// Of a load, store or `atomicrmw`: other threads' writes may become visible here.
    pub fn synchronises(self) -> bool {
        use LLVMAtomicOrdering::*;
        !matches!(
            unsafe { LLVMGetOrdering(self.0) },
            LLVMAtomicOrderingNotAtomic | LLVMAtomicOrderingUnordered
        )
    }

    /// Of a terminator.
    pub fn successors(self) -> impl DoubleEndedIterator<Item = BasicBlock> {
        (0..unsafe { LLVMGetNumSuccessors(self.0) }).map(move |index| self.successor(index))
    }

    pub fn successor(self, index: u32) -> BasicBlock {
        BasicBlock(unsafe { LLVMGetSuccessor(self.0, index) })
    }

    /// The condition, if this is a conditional branch.
    pub fn condition(self) -> Option<Value> {
        let conditional = self.is(Opcode::LLVMBr) && unsafe { LLVMIsConditional(self.0) != 0 };
        conditional.then(|| Value(unsafe { LLVMGetCondition(self.0) }))
    }

    /// The target, if this is an unconditional branch.
    pub fn jump_target(self) -> Option<BasicBlock> {
        (self.is(Opcode::LLVMBr) && self.condition().is_none()).then(|| self.successor(0))
    }

    /// Of a switch, whose default is successor 0.
    pub fn cases(self) -> impl Iterator<Item = (Value, BasicBlock)> {
        (1..unsafe { LLVMGetNumSuccessors(self.0) }).map(move |index| {
            #[cfg(feature = "llvm19")]
            let constant = self.operand(2 * index);
            #[cfg(not(feature = "llvm19"))]
            let constant = Value(unsafe { LLVMGetSwitchCaseValue(self.0, index) });
            (constant, self.successor(index))
        })
    }
}

/// Calls.
impl Value {
    pub fn called(self) -> Value {
        Value(unsafe { LLVMGetCalledValue(self.0) })
    }

    pub fn arguments(self) -> impl DoubleEndedIterator<Item = Value> + ExactSizeIterator {
        (0..unsafe { LLVMGetNumArgOperands(self.0) }).map(move |index| self.operand(index))
    }

    /// If this is a call to `llvm.NAME.TYPES`, then `NAME.TYPES`.
    pub fn intrinsic(self) -> Option<&'static str> {
        if !self.is_call() || !self.called().is_function() {
            return None;
        }
        let id = unsafe { LLVMGetIntrinsicID(self.called().0) };
        if id == 0 {
            return None;
        }
        let mut length = 0;
        // The name lives as long as the declaration, which nothing here erases.
        match unsafe { text(LLVMGetValueName2(self.called().0, &mut length), length) } {
            Cow::Borrowed(name) => name.strip_prefix("llvm."),
            Cow::Owned(_) => Some(""),
        }
    }

    /// The template, if this calls inline assembly.
    pub fn assembly(&self) -> Option<Cow<'_, str>> {
        let called = self.called();
        let mut length = 0;
        (called.kind() == ValueKind::LLVMInlineAsmValueKind)
            .then(|| unsafe { text(LLVMGetInlineAsmAsmString(called.0, &mut length), length) })
    }
}

/// Functions and global variables.
impl Value {
    pub fn is_declaration(self) -> bool {
        unsafe { LLVMIsDeclaration(self.0) != 0 }
    }

    pub fn is_interposable(self) -> bool {
        unsafe { looprank_is_interposable(self.0) }
    }

    pub fn is_internal(self) -> bool {
        use LLVMLinkage::*;
        matches!(
            unsafe { LLVMGetLinkage(self.0) },
            LLVMInternalLinkage | LLVMPrivateLinkage
        )
    }

    /// A definition that need not be emitted if nothing in the module uses it.
    pub fn is_discardable(self) -> bool {
        use LLVMLinkage::*;
        let linkage = unsafe { LLVMGetLinkage(self.0) };
        self.is_internal()
            || matches!(
                linkage,
                LLVMLinkOnceAnyLinkage | LLVMLinkOnceODRLinkage | LLVMAvailableExternallyLinkage
            )
    }

    /// An undefined weak symbol, whose address may be null.
    pub fn may_be_absent(self) -> bool {
        unsafe { LLVMGetLinkage(self.0) == LLVMLinkage::LLVMExternalWeakLinkage }
    }

    /// `local_unnamed_addr`, which only the optimiser adds.
    pub fn is_locally_unnamed(self) -> bool {
        unsafe { LLVMGetUnnamedAddress(self.0) == LLVMUnnamedAddr::LLVMLocalUnnamedAddr }
    }

    pub fn content_type(self) -> Type {
        Type(unsafe { LLVMGlobalGetValueType(self.0) })
    }

    pub fn initialiser(self) -> Option<Value> {
        let external = unsafe { LLVMIsExternallyInitialized(self.0) != 0 };
        Value::new(unsafe { LLVMGetInitializer(self.0) }).filter(|_| !external)
    }

    pub fn is_read_only(self) -> bool {
        unsafe { LLVMIsGlobalConstant(self.0) != 0 }
    }

    pub fn is_thread_local(self) -> bool {
        unsafe { LLVMIsThreadLocal(self.0) != 0 }
    }

    pub fn has_section(self) -> bool {
        let section = unsafe { LLVMGetSection(self.0) };
        !section.is_null() && unsafe { *section != 0 }
    }

    /// The text of a constant array of bytes.
    pub fn string(&self) -> Option<Cow<'_, str>> {
        let array = self.kind() == ValueKind::LLVMConstantDataArrayValueKind;
        let mut length = 0;
        (array && unsafe { LLVMIsConstantString(self.0) != 0 })
            .then(|| unsafe { text(LLVMGetAsString(self.0, &mut length), length) })
    }

    pub fn parameters(self) -> impl Iterator<Item = Value> {
        linked(unsafe { LLVMGetFirstParam(self.0) }, LLVMGetNextParam).map(Value)
    }

    pub fn blocks(self) -> impl Iterator<Item = BasicBlock> {
        linked(
            unsafe { LLVMGetFirstBasicBlock(self.0) },
            LLVMGetNextBasicBlock,
        )
        .map(BasicBlock)
    }

    pub fn entry(self) -> BasicBlock {
        BasicBlock(unsafe { LLVMGetEntryBasicBlock(self.0) })
    }

    pub fn instructions(self) -> impl Iterator<Item = Value> {
        self.blocks().flat_map(BasicBlock::instructions)
    }
}

impl BasicBlock {
    pub fn instructions(self) -> impl Iterator<Item = Value> {
        linked(
            unsafe { LLVMGetFirstInstruction(self.0) },
            LLVMGetNextInstruction,
        )
        .map(Value)
    }

    pub fn first(self) -> Value {
        Value(unsafe { LLVMGetFirstInstruction(self.0) })
    }

    pub fn terminator(self) -> Value {
        Value(unsafe { LLVMGetBasicBlockTerminator(self.0) })
    }

    pub fn as_value(self) -> Value {
        Value(unsafe { LLVMBasicBlockAsValue(self.0) })
    }
}
