//! Pure operations, with constants folded and the wrappers around conditions removed.

use super::builder::Builder;
use looprank_cfg::program::{Signedness::*, *};

pub const BIT: Type = Type::Integer(1);

impl Builder<'_> {
    fn read(&self, value: ValueId, signedness: Signedness) -> Option<i128> {
        let constant = self.body.constant(value)?;
        Some(match signedness {
            Signed => constant,
            Unsigned => constant.rem_euclid(1 << self.ty(value).bits()?),
        })
    }

    pub fn binary(
        &mut self,
        operator: Operator,
        left: ValueId,
        right: ValueId,
        flags: Flags,
    ) -> ValueId {
        let ty = self.ty(left);
        if let Some(result) = self.fold(operator, left, right) {
            return self.constant(ty, result);
        }
        if operator == Operator::Xor && ty == BIT && self.body.constant(right) == Some(-1) {
            return self.not(left);
        }
        self.pure(
            ty,
            Definition::Binary {
                operator,
                left,
                right,
                flags,
            },
        )
    }

    pub fn wrapping(&mut self, operator: Operator, left: ValueId, right: ValueId) -> ValueId {
        self.binary(operator, left, right, Flags::default())
    }

    /// Only results that fit the type are folded: what an overflow means is the analysis's affair.
    fn fold(&self, operator: Operator, left: ValueId, right: ValueId) -> Option<i128> {
        let bits = self.ty(left).bits()?;
        let signedness = match operator {
            Operator::Divide(sign)
            | Operator::Remainder(sign)
            | Operator::ShiftRight(sign)
            | Operator::Min(sign)
            | Operator::Max(sign) => sign,
            _ => Signed,
        };
        let (a, b) = (self.read(left, signedness)?, self.read(right, signedness)?);
        let places = || u32::try_from(b).ok().filter(|&places| places < bits);
        let result = match operator {
            Operator::Add => a + b,
            Operator::Subtract => a - b,
            Operator::Multiply => a.checked_mul(b)?,
            Operator::Divide(_) => a.checked_div(b)?,
            Operator::Remainder(_) => a.checked_rem(b)?,
            Operator::ShiftLeft => a << places()?,
            Operator::ShiftRight(_) => a >> places()?,
            Operator::And => a & b,
            Operator::Or => a | b,
            Operator::Xor => a ^ b,
            Operator::Min(_) => a.min(b),
            Operator::Max(_) => a.max(b),
        };
        let half = 1i128 << (bits - 1);
        (signedness == Unsigned || (-half..half).contains(&result)).then_some(result)
    }

    pub fn not(&mut self, bit: ValueId) -> ValueId {
        match *self.definition(bit) {
            Definition::Constant(truth) => self.constant(BIT, !truth),
            Definition::Compare {
                predicate,
                left,
                right,
            } => match predicate {
                Predicate::Equal => self.compare(Predicate::NotEqual, left, right),
                Predicate::NotEqual => self.compare(Predicate::Equal, left, right),
                Predicate::Less(sign) => self.compare(Predicate::LessOrEqual(sign), right, left),
                Predicate::LessOrEqual(sign) => self.compare(Predicate::Less(sign), right, left),
            },
            _ => self.negation_of(bit).unwrap_or_else(|| {
                let (right, flags) = (self.constant(BIT, -1), Flags::default());
                self.pure(
                    BIT,
                    Definition::Binary {
                        operator: Operator::Xor,
                        left: bit,
                        right,
                        flags,
                    },
                )
            }),
        }
    }

    /// `x`, if the bit is `not x`.
    pub fn negation_of(&self, bit: ValueId) -> Option<ValueId> {
        match *self.definition(bit) {
            Definition::Binary {
                operator: Operator::Xor,
                left,
                right,
                ..
            } if self.body.constant(right) == Some(-1) => Some(left),
            _ => None,
        }
    }

    /// What a value is an extension of, at any number of removes: it is zero exactly if that is.
    fn unextended(&self, mut value: ValueId) -> ValueId {
        while let Definition::Cast {
            kind: CastKind::Extend(_),
            operand,
            ..
        } = *self.definition(value)
        {
            value = operand;
        }
        value
    }

    pub fn compare(&mut self, predicate: Predicate, left: ValueId, right: ValueId) -> ValueId {
        let signedness = match predicate {
            Predicate::Less(sign) | Predicate::LessOrEqual(sign) => sign,
            _ => Signed,
        };
        if let (Some(a), Some(b)) = (self.read(left, signedness), self.read(right, signedness)) {
            let truth = match predicate {
                Predicate::Equal => a == b,
                Predicate::NotEqual => a != b,
                Predicate::Less(_) => a < b,
                Predicate::LessOrEqual(_) => a <= b,
            };
            return self.constant(BIT, i128::from(truth));
        }
        let bit = self.unextended(left);
        match predicate {
            _ if self.ty(bit) != BIT || self.body.constant(right) != Some(0) => {}
            Predicate::NotEqual => return bit,
            Predicate::Equal => return self.not(bit),
            _ => {}
        }
        self.pure(
            BIT,
            Definition::Compare {
                predicate,
                left,
                right,
            },
        )
    }

    pub fn cast(&mut self, kind: CastKind, operand: ValueId, ty: Type, flags: Flags) -> ValueId {
        let signedness = if kind == CastKind::Extend(Unsigned) {
            Unsigned
        } else {
            Signed
        };
        if let Some(constant) = self.read(operand, signedness) {
            return self.constant(ty, constant);
        }
        match (kind, self.definition(operand)) {
            (
                CastKind::Truncate,
                &Definition::Cast {
                    kind: CastKind::Extend(_),
                    operand: inner,
                    ..
                },
            ) if self.ty(inner) == ty => inner,
            _ => self.pure(
                ty,
                Definition::Cast {
                    kind,
                    operand,
                    flags,
                },
            ),
        }
    }

    /// Truncates or zero-extends an integer.
    pub fn resize(&mut self, value: ValueId, bits: u32) -> ValueId {
        let kind = match self.ty(value).bits().cmp(&Some(bits)) {
            std::cmp::Ordering::Equal => return value,
            std::cmp::Ordering::Less => CastKind::Extend(Unsigned),
            std::cmp::Ordering::Greater => CastKind::Truncate,
        };
        self.cast(kind, value, Type::Integer(bits), Flags::default())
    }

    pub fn select(&mut self, condition: ValueId, if_true: ValueId, if_false: ValueId) -> ValueId {
        match self.body.constant(condition) {
            Some(0) => if_false,
            Some(_) => if_true,
            None if if_true == if_false => if_true,
            None => self.pure(
                self.ty(if_true),
                Definition::Select {
                    condition,
                    if_true,
                    if_false,
                },
            ),
        }
    }

    pub fn offset(
        &mut self,
        base: ValueId,
        mut constant: i64,
        mut indices: Vec<(ValueId, i64)>,
        flags: Flags,
    ) -> ValueId {
        indices.retain(|&(index, scale)| {
            let folded = self
                .body
                .constant(index)
                .and_then(|index| constant.checked_add(scale.checked_mul(index as i64)?));
            constant = folded.unwrap_or(constant);
            folded.is_none()
        });
        if constant == 0 && indices.is_empty() {
            return base;
        }
        self.pure(
            self.ty(base),
            Definition::Offset {
                base,
                constant,
                indices,
                flags,
            },
        )
    }

    pub fn assume_within(&mut self, value: ValueId, (signedness, low, high): crate::survey::Range) {
        let (low, high) = (
            self.constant(self.ty(value), low),
            self.constant(self.ty(value), high),
        );
        for (left, right) in [(low, value), (value, high)] {
            let holds = self.compare(Predicate::LessOrEqual(signedness), left, right);
            self.emit(Statement::Assume(holds), None);
        }
    }
}
