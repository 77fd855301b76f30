//! Notes which floating-point operations a run of the whole program can compute.

use super::Translator;
use crate::llvm::{self, Opcode::*};
use inkwell::llvm_sys::LLVMRealPredicate::*;
use looprank_cfg::program::{FloatOperation, Precision, Signedness::*, ValueId};

impl Translator<'_, '_> {
    /// `id` is the model's value for this constant, instruction or call.
    pub(super) fn note_float(&mut self, id: ValueId, value: llvm::Value) -> ValueId {
        if self.survey.computes_floats
            && let Some((operation, precision)) = exact_operation(value)
        {
            let floats = &mut self.builder.body.float_operations;
            floats.push((id, operation, precision));
        }
        id
    }
}

fn exact_operation(value: llvm::Value) -> Option<(FloatOperation, Precision)> {
    let own = value.ty().precision();
    if let Some(constant) = value.real() {
        let bits = match own? {
            Precision::Single => (constant as f32).to_bits().into(),
            Precision::Double => constant.to_bits(),
        };
        return (!constant.is_nan()).then_some((FloatOperation::Constant(bits), own?));
    }
    if !value.is_instruction() || value.has_fast_math_flags() {
        return None;
    }
    let given = || value.operand(0).ty().precision();
    let is_integer = |it: llvm::Value| it.ty().integer_bits().is_some();
    let (operation, precision) = match value.opcode()? {
        LLVMFAdd => (FloatOperation::Add, own),
        LLVMFSub => (FloatOperation::Subtract, own),
        LLVMFMul => (FloatOperation::Multiply, own),
        LLVMFDiv => (FloatOperation::Divide, own),
        LLVMFNeg => (FloatOperation::Negate, own),
        LLVMCall if value.intrinsic()?.starts_with("fmuladd.") => {
            (FloatOperation::MultiplyAdd, own)
        }
        LLVMFCmp => (FloatOperation::Compare(outcomes(value)?), given()),
        LLVMSIToFP => (FloatOperation::FromInteger(Signed), own),
        LLVMUIToFP => (FloatOperation::FromInteger(Unsigned), own),
        LLVMFPToSI => (FloatOperation::ToInteger(Signed), given()),
        LLVMFPToUI => (FloatOperation::ToInteger(Unsigned), given()),
        LLVMFPExt | LLVMFPTrunc => (FloatOperation::Convert, given().and(own)),
        LLVMBitCast if is_integer(value) => (FloatOperation::Reinterpret, given()),
        LLVMBitCast if is_integer(value.operand(0)) => (FloatOperation::Reinterpret, own),
        _ => return None,
    };
    Some((operation, precision?))
}

/// For operands that are numbers.
fn outcomes(comparison: llvm::Value) -> Option<[bool; 3]> {
    Some(match comparison.float_predicate() {
        LLVMRealOLT | LLVMRealULT => [true, false, false],
        LLVMRealOLE | LLVMRealULE => [true, true, false],
        LLVMRealOEQ | LLVMRealUEQ => [false, true, false],
        LLVMRealONE | LLVMRealUNE => [true, false, true],
        LLVMRealOGE | LLVMRealUGE => [false, true, true],
        LLVMRealOGT | LLVMRealUGT => [false, false, true],
        _ => return None,
    })
}
