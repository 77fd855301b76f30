//! Constants, and the instructions that only compute.

use super::{Translator, builder::Point};
use crate::{
    llvm::{self, IntPredicate::*, Opcode::*, ValueKind},
    survey,
};
use inkwell::llvm_sys::LLVMRealPredicate::*;
use looprank_cfg::program::{Signedness::*, *};

/// Deeper constant expressions are arbitrary.
const DEEPEST_CONSTANT: u32 = 16;

impl Translator<'_, '_> {
    pub(super) fn operand(&mut self, value: llvm::Value) -> ValueId {
        self.nested_operand(value, 0)
    }

    fn nested_operand(&mut self, value: llvm::Value, depth: u32) -> ValueId {
        if let Some(&known) = self.values.get(&value) {
            return known;
        }
        // Each use of undef may see another value.
        if value.is_undefined() || value.is_instruction() {
            return self
                .builder
                .arbitrary(self.ty(value), Origin::Uninitialised, None);
        }
        let here = std::mem::replace(&mut self.builder.at, Point::ENTRY);
        let id = self.constant(value, depth);
        self.builder.at = here;
        self.values.insert(value, id);
        id
    }

    fn constant(&mut self, value: llvm::Value, depth: u32) -> ValueId {
        let ty = self.ty(value);
        if let Some(integer) = value.integer() {
            return self.builder.constant(ty, integer.into());
        }
        match value.kind() {
            _ if ty == Type::Float => {
                let id = self.float(ty, FloatOperator::Other, Vec::new());
                return self.note_float(id, value);
            }
            _ if ty == Type::Other || depth > DEEPEST_CONSTANT => {}
            ValueKind::LLVMConstantPointerNullValueKind => return self.builder.constant(ty, 0),
            ValueKind::LLVMConstantExprValueKind => return self.operation(value, depth + 1),
            ValueKind::LLVMGlobalAliasValueKind if !value.is_interposable() => {
                return self.nested_operand(value.without_alias(), depth + 1);
            }
            ValueKind::LLVMFunctionValueKind if !value.may_be_absent() => {
                let function = Object::Function(self.shared.function_id(value));
                return self.builder.literal(ty, Definition::Address(function));
            }
            ValueKind::LLVMGlobalVariableValueKind if !value.may_be_absent() => {
                if let Some(global) = self.survey.global_id(value) {
                    let id = self
                        .builder
                        .literal(ty, Definition::Address(Object::Global(global)));
                    self.objects.insert(id, survey::Object::Global(global));
                    self.counterparts.push((id, value));
                    return id;
                }
            }
            _ => {}
        }
        self.unmodelled(ty, "a constant", Vec::new())
    }

    pub(super) fn unmodelled(
        &mut self,
        ty: Type,
        operation: &'static str,
        operands: Vec<ValueId>,
    ) -> ValueId {
        self.builder.arbitrary(
            ty,
            Origin::Unmodelled {
                operation,
                operands,
            },
            None,
        )
    }

    pub(super) fn float(
        &mut self,
        ty: Type,
        operator: FloatOperator,
        operands: Vec<ValueId>,
    ) -> ValueId {
        self.builder
            .arbitrary(ty, Origin::Float { operator, operands }, None)
    }

    /// An instruction without side effects, or a constant expression.
    pub(super) fn operation(&mut self, operation: llvm::Value, depth: u32) -> ValueId {
        let ty = self.ty(operation);
        let special = match operation.opcode() {
            Some(LLVMGetElementPtr) => self.address(operation, depth),
            Some(LLVMExtractValue) => self.member(operation),
            // What stands for poison in the model need not be what freezing it gives.
            Some(LLVMFreeze) if operation.operand(0).is_well_defined() => {
                Some(self.operand(operation.operand(0)))
            }
            Some(LLVMFreeze) if operation.operand(0).is_undefined() => {
                Some(self.builder.arbitrary(ty, Origin::Uninitialised, None))
            }
            // It may still be its operand, so it is no free choice, and a pointer flows through it.
            Some(LLVMFreeze) => {
                let operands = vec![self.nested_operand(operation.operand(0), depth)];
                Some(self.builder.arbitrary(
                    ty,
                    Origin::Unmodelled {
                        operation: "freeze",
                        operands,
                    },
                    None,
                ))
            }
            Some(LLVMLandingPad | LLVMCatchPad | LLVMCleanupPad | LLVMCatchSwitch) => {
                Some(self.builder.arbitrary(ty, Origin::Call(None), None))
            }
            _ => None,
        };
        if let Some(result) = special {
            return result;
        }
        let operands: Vec<_> = operation
            .operands()
            .map(|operand| self.nested_operand(operand, depth))
            .collect();
        let types = || {
            operands
                .iter()
                .map(|&operand| self.builder.ty(operand))
                .chain([ty])
        };
        if operation.is(LLVMSelect) && self.builder.ty(operands[0]) != Type::Other {
            self.builder.select(operands[0], operands[1], operands[2])
        } else if types().any(|ty| ty == Type::Other) {
            self.unmodelled(ty, "a vector, aggregate or wide integer", operands)
        } else if types().any(|ty| ty == Type::Float) {
            let id = self.float(ty, float_operator(operation), operands);
            self.note_float(id, operation)
        } else {
            let result = self.integer_operation(operation, ty, &operands);
            result.unwrap_or_else(|| self.unmodelled(ty, "a conversion", operands))
        }
    }

    fn flags(&self, operation: llvm::Value) -> Flags {
        let mut flags = operation.flags();
        if operation.is_disjoint() {
            (flags.no_signed_wrap, flags.no_unsigned_wrap) = (true, true);
        }
        if flags != Flags::default() && self.promises_hold(operation) {
            flags
        } else {
            Flags::default()
        }
    }

    /// Where `disjoint`, `nneg` or `samesign` does not hold the result is poison, which any value
    /// may stand for. So they choose the operation whether or not they can be believed.
    fn integer_operation(
        &mut self,
        operation: llvm::Value,
        ty: Type,
        operands: &[ValueId],
    ) -> Option<ValueId> {
        let flags = self.flags(operation);
        let unsigned = if operation.ignores_sign() {
            Signed
        } else {
            Unsigned
        };
        let (&first, plain) = (operands.first()?, Flags::default());
        let builder = &mut self.builder;
        let operator = match operation.opcode()? {
            LLVMAdd => Operator::Add,
            LLVMOr if operation.is_disjoint() => Operator::Add,
            LLVMSub => Operator::Subtract,
            LLVMMul => Operator::Multiply,
            LLVMSDiv => Operator::Divide(Signed),
            LLVMUDiv => Operator::Divide(Unsigned),
            LLVMSRem => Operator::Remainder(Signed),
            LLVMURem => Operator::Remainder(Unsigned),
            LLVMShl => Operator::ShiftLeft,
            LLVMAShr => Operator::ShiftRight(Signed),
            LLVMLShr => Operator::ShiftRight(Unsigned),
            LLVMAnd => Operator::And,
            LLVMOr => Operator::Or,
            LLVMXor => Operator::Xor,
            LLVMSExt => return Some(builder.cast(CastKind::Extend(Signed), first, ty, plain)),
            LLVMZExt => return Some(builder.cast(CastKind::Extend(unsigned), first, ty, plain)),
            LLVMTrunc => return Some(builder.cast(CastKind::Truncate, first, ty, flags)),
            LLVMBitCast if builder.ty(first) == ty => return Some(first),
            LLVMPtrToInt => {
                let whole = Type::Integer(builder.ty(first).bits()?);
                let whole = builder.cast(CastKind::Reinterpret, first, whole, plain);
                return Some(builder.resize(whole, ty.bits()?));
            }
            LLVMIntToPtr => {
                let whole = builder.resize(first, ty.bits()?);
                return Some(builder.cast(CastKind::Reinterpret, whole, ty, plain));
            }
            LLVMICmp => {
                let second = operands[1];
                let (predicate, left, right) = match operation.integer_predicate() {
                    LLVMIntEQ => (Predicate::Equal, first, second),
                    LLVMIntNE => (Predicate::NotEqual, first, second),
                    LLVMIntSLT => (Predicate::Less(Signed), first, second),
                    LLVMIntSLE => (Predicate::LessOrEqual(Signed), first, second),
                    LLVMIntSGT => (Predicate::Less(Signed), second, first),
                    LLVMIntSGE => (Predicate::LessOrEqual(Signed), second, first),
                    LLVMIntULT => (Predicate::Less(unsigned), first, second),
                    LLVMIntULE => (Predicate::LessOrEqual(unsigned), first, second),
                    LLVMIntUGT => (Predicate::Less(unsigned), second, first),
                    LLVMIntUGE => (Predicate::LessOrEqual(unsigned), second, first),
                };
                return Some(builder.compare(predicate, left, right));
            }
            _ => return None,
        };
        Some(builder.binary(operator, first, operands[1], flags))
    }

    fn address(&mut self, address: llvm::Value, depth: u32) -> Option<ValueId> {
        let step = self.survey.layout.displacement(address)?;
        let bits = self.ty(address).bits()?;
        let base = self.nested_operand(address.operand(0), depth);
        let mut indices = Vec::new();
        for (index, scale) in step.indices {
            let index = self.nested_operand(index, depth);
            let index = if self.builder.ty(index).bits()? > bits {
                self.builder.resize(index, bits)
            } else {
                index
            };
            indices.push((index, scale));
        }
        let mut flags = self.flags(address);
        // A constant address is computed on entry, where only its being inside the object counts.
        if let (false, &Definition::Address(Object::Global(global))) =
            (address.is_instruction(), self.builder.definition(base))
        {
            let size = self.survey.globals[global].size;
            let inside = indices.is_empty()
                && u64::try_from(step.constant).is_ok_and(|offset| Some(offset) <= size);
            (flags.no_signed_wrap, flags.no_unsigned_wrap) = (inside, inside);
        }
        let result = self.builder.offset(base, step.constant, indices, flags);
        if address
            .operands()
            .nth(1)
            .is_some_and(|first| !first.is_zero())
        {
            self.variables.steps.insert(result);
        }
        Some(result)
    }

    /// `extractvalue`, of an aggregate that was put together in sight.
    fn member(&mut self, extract: llvm::Value) -> Option<ValueId> {
        const LONGEST_CHAIN: usize = 32;
        let path = extract.member_path();
        let mut aggregate = extract.operand(0);
        for _ in 0..LONGEST_CHAIN {
            if !aggregate.is(LLVMInsertValue) {
                break;
            }
            if aggregate.member_path() == path {
                return Some(self.operand(aggregate.operand(1)));
            }
            if aggregate.member_path()[0] == path[0] {
                return None;
            }
            aggregate = aggregate.operand(0);
        }
        match *path {
            [index] if aggregate.kind() == ValueKind::LLVMConstantStructValueKind => {
                Some(self.operand(aggregate.operand(index)))
            }
            [index] => self.checked_arithmetic(aggregate, index),
            _ => None,
        }
    }
}

fn float_operator(operation: llvm::Value) -> FloatOperator {
    match operation.opcode() {
        Some(LLVMFAdd) => FloatOperator::Add,
        Some(LLVMFSub) => FloatOperator::Subtract,
        Some(LLVMFPExt | LLVMFPTrunc) => FloatOperator::Resize,
        Some(LLVMFMul) => FloatOperator::Multiply,
        Some(LLVMFCmp) => match operation.float_predicate() {
            LLVMRealOLT | LLVMRealOLE | LLVMRealULT | LLVMRealULE => FloatOperator::Less,
            LLVMRealOGT | LLVMRealOGE | LLVMRealUGT | LLVMRealUGE => FloatOperator::Greater,
            _ => FloatOperator::Other,
        },
        _ => FloatOperator::Other,
    }
}
