//! Intrinsics that only compute, spelled out in the model's operations where that is possible.

use super::{Translator, simplify::BIT};
use crate::llvm;
use looprank_cfg::program::{Signedness::*, *};

/// The operation and signedness in a name such as `sadd.sat.i32`.
fn arithmetic(name: &str) -> Option<(Operator, Signedness)> {
    let signedness = if name.starts_with('s') {
        Signed
    } else {
        Unsigned
    };
    let operator = match name.get(1..5)? {
        "add." => Operator::Add,
        "sub." => Operator::Subtract,
        "mul." => Operator::Multiply,
        _ => return None,
    };
    Some((operator, signedness))
}

impl Translator<'_, '_> {
    pub(super) fn pure_intrinsic(&mut self, call: llvm::Value, name: &str) -> ValueId {
        let ty = self.ty(call);
        let operands: Vec<_> = call
            .arguments()
            .map(|argument| self.operand(argument))
            .collect();
        let family = name.split('.').next().unwrap_or_default();
        if ty == Type::Float {
            let operator = match family {
                "fmuladd" | "fma" => FloatOperator::MultiplyAdd,
                "minnum" | "minimum" => FloatOperator::Min,
                "maxnum" | "maximum" => FloatOperator::Max,
                _ => FloatOperator::Other,
            };
            let id = self.float(ty, operator, operands);
            return self.note_float(id, call);
        }
        let modelled = ty
            .bits()
            .and_then(|bits| self.integer_intrinsic(call, name, bits, &operands));
        modelled.unwrap_or_else(|| self.unmodelled(ty, "a built-in function", operands))
    }

    fn integer_intrinsic(
        &mut self,
        call: llvm::Value,
        name: &str,
        bits: u32,
        operands: &[ValueId],
    ) -> Option<ValueId> {
        let ty = self.ty(call);
        let signedness = if name.starts_with('s') {
            Signed
        } else {
            Unsigned
        };
        let is_set = |index: usize| {
            self.builder.body.constant(operands[index]) == Some(-1) && self.promises_hold(call)
        };
        Some(match (name.split_once('.')?, operands) {
            (("expect" | "threadlocal" | "annotation", _), &[value, ..]) => value,
            (("smin" | "umin", _), &[a, b]) => {
                self.builder.wrapping(Operator::Min(signedness), a, b)
            }
            (("smax" | "umax", _), &[a, b]) => {
                self.builder.wrapping(Operator::Max(signedness), a, b)
            }
            (("abs", _), &[value, _]) => self.magnitude(value, is_set(1)),
            ((family @ ("ctpop" | "ctlz" | "cttz"), _), _) => {
                let most = bits - u32::from(family != "ctpop" && is_set(1));
                let origin = Origin::Unmodelled {
                    operation: "a count of bits",
                    operands: operands[..1].to_vec(),
                };
                self.builder
                    .arbitrary(ty, origin, Some((Unsigned, 0, most.into())))
            }
            (("scmp" | "ucmp", _), &[a, b]) if self.builder.ty(a).bits().is_some() => {
                let [minus, zero, plus] = [-1, 0, 1].map(|sign| self.builder.constant(ty, sign));
                let less = self.builder.compare(Predicate::Less(signedness), a, b);
                let greater = self.builder.compare(Predicate::Less(signedness), b, a);
                let rest = self.builder.select(greater, plus, zero);
                self.builder.select(less, minus, rest)
            }
            ((_, rest), &[a, b]) if rest.starts_with("sat.") => {
                self.saturated(arithmetic(name)?, a, b, bits)?
            }
            _ => return None,
        })
    }

    pub(super) fn magnitude(&mut self, value: ValueId, no_signed_wrap: bool) -> ValueId {
        let zero = self.builder.constant(self.builder.ty(value), 0);
        let negated = self.builder.binary(
            Operator::Subtract,
            zero,
            value,
            Flags {
                no_signed_wrap,
                ..Flags::default()
            },
        );
        self.builder.wrapping(Operator::Max(Signed), value, negated)
    }

    fn saturated(
        &mut self,
        (operator, signedness): (Operator, Signedness),
        a: ValueId,
        b: ValueId,
        bits: u32,
    ) -> Option<ValueId> {
        let ty = self.builder.ty(a);
        let overflows = self.overflows(operator, signedness, a, b)?;
        let limit = match signedness {
            Unsigned => self
                .builder
                .constant(ty, if operator == Operator::Add { -1 } else { 0 }),
            // Only an operand on the limit's side of zero can be pushed past it.
            Signed => {
                let half = 1i128 << (bits - 1);
                let [least, zero, most] =
                    [-half, 0, half - 1].map(|limit| self.builder.constant(ty, limit));
                let negative = self.builder.compare(Predicate::Less(Signed), a, zero);
                self.builder.select(negative, least, most)
            }
        };
        let wrapped = self.builder.wrapping(operator, a, b);
        Some(self.builder.select(overflows, limit, wrapped))
    }

    /// The result or the overflow bit of a call such as `llvm.sadd.with.overflow`.
    pub(super) fn checked_arithmetic(&mut self, call: llvm::Value, part: u32) -> Option<ValueId> {
        let (operator, signedness) = arithmetic(
            call.intrinsic()
                .filter(|name| name.contains(".with.overflow."))?,
        )?;
        self.ty(call.operand(0)).bits()?;
        let (a, b) = (self.operand(call.operand(0)), self.operand(call.operand(1)));
        if part == 0 {
            return Some(self.builder.wrapping(operator, a, b));
        }
        let exact = self.overflows(operator, signedness, a, b);
        Some(exact.unwrap_or_else(|| self.unmodelled(BIT, "a test for overflow", vec![a, b])))
    }

    /// For addition and subtraction: the wrapped result lies on the wrong side of `a`.
    fn overflows(
        &mut self,
        operator: Operator,
        signedness: Signedness,
        a: ValueId,
        b: ValueId,
    ) -> Option<ValueId> {
        let less = Predicate::Less(signedness);
        match (operator, signedness) {
            (Operator::Multiply, _) => None,
            (Operator::Subtract, Unsigned) => Some(self.builder.compare(less, a, b)),
            _ => {
                let wrapped = self.builder.wrapping(operator, a, b);
                let (low, high) = if operator == Operator::Add {
                    (a, wrapped)
                } else {
                    (wrapped, a)
                };
                let reversed = self.builder.compare(less, high, low);
                if signedness == Unsigned {
                    return Some(reversed);
                }
                let zero = self.builder.constant(self.builder.ty(b), 0);
                let negative = self.builder.compare(less, b, zero);
                let in_order = self.builder.not(reversed);
                Some(self.builder.select(negative, in_order, reversed))
            }
        }
    }
}
