//! Sees a definition as a linear combination of its operands, where it is one.

use super::reading::{exact_reading, is_pointer_difference};
use super::{Numbers, constant_as};
use crate::program::{Body, CastKind, Definition, Operator, Signedness, ValueId};

/// `constant + sum(factor * operand)`, each operand in the given reading.
pub struct LinearView {
    pub terms: Vec<(ValueId, Signedness, i128)>,
    pub constant: i128,
    /// Otherwise the value only equals the sum modulo 2^bits.
    pub exact: bool,
}

impl Numbers {
    /// How an arithmetic operation reads its two operands, and whether its result is exact.
    pub fn operand_readings(&self, body: &Body, value: ValueId) -> ([Signedness; 2], bool) {
        let Definition::Binary {
            left, right, flags, ..
        } = body.values[value].definition
        else {
            unreachable!("only binary operations have two operands");
        };
        if is_pointer_difference(body, value) {
            return ([Signedness::Unsigned; 2], true);
        }
        match exact_reading(flags).filter(|&reading| reading == self.reading[value]) {
            Some(reading) => ([reading; 2], true),
            None => (
                [left, right].map(|operand| self.cheapest_reading(body, operand)),
                false,
            ),
        }
    }

    /// Where only the bits matter: an operand's own reading, and `-1` and not `4294967295`.
    fn cheapest_reading(&self, body: &Body, operand: ValueId) -> Signedness {
        if body.constant(operand).is_some() {
            Signedness::Signed
        } else {
            self.reading[operand]
        }
    }

    pub fn linear_view(&self, body: &Body, value: ValueId) -> Option<LinearView> {
        let view = |terms, exact| {
            Some(LinearView {
                terms,
                constant: 0,
                exact,
            })
        };
        let bits = body.values[value].ty.bits()?;
        let own = self.reading[value];
        match body.values[value].definition {
            Definition::Binary {
                operator,
                left,
                right,
                ..
            } => {
                let ([first, second], exact) = self.operand_readings(body, value);
                let factor =
                    |operand, reading| Some(constant_as(body.constant(operand)?, bits, reading));
                match operator {
                    Operator::Add => view(vec![(left, first, 1), (right, second, 1)], exact),
                    Operator::Subtract => view(vec![(left, first, 1), (right, second, -1)], exact),
                    Operator::Multiply => match factor(right, second) {
                        Some(factor) => view(vec![(left, first, factor)], exact),
                        None => view(vec![(right, second, factor(left, first)?)], exact),
                    },
                    Operator::ShiftLeft => {
                        let places = body
                            .constant(right)
                            .filter(|&k| 0 <= k && k < bits.into())?;
                        view(vec![(left, first, 1 << places)], exact)
                    }
                    Operator::Xor if body.constant(right) == Some(-1) => Some(LinearView {
                        terms: vec![(left, own, -1)],
                        constant: constant_as(-1, bits, own),
                        exact: true,
                    }),
                    _ => None,
                }
            }
            Definition::Cast {
                kind,
                operand,
                flags,
            } => {
                body.values[operand].ty.bits()?;
                let cheapest = self.cheapest_reading(body, operand);
                match kind {
                    CastKind::Extend(reading) => view(vec![(operand, reading, 1)], true),
                    CastKind::Reinterpret => view(vec![(operand, own, 1)], true),
                    CastKind::Truncate => {
                        let both_signed = own == Signedness::Signed && cheapest == own;
                        let unbounded = self.unbounded_signed && both_signed && bits >= 32;
                        match exact_reading(flags) == Some(own) || unbounded {
                            true => view(vec![(operand, own, 1)], true),
                            false => view(vec![(operand, cheapest, 1)], false),
                        }
                    }
                }
            }
            Definition::Offset {
                base,
                constant,
                ref indices,
                flags,
            } => {
                let scaled = indices
                    .iter()
                    .map(|&(index, scale)| (index, Signedness::Signed, scale.into()));
                let terms: Vec<_> = [(base, own, 1)].into_iter().chain(scaled).collect();
                terms
                    .iter()
                    .all(|term| body.values[term.0].ty.bits().is_some())
                    .then_some(())?;
                let mut view = LinearView {
                    terms,
                    constant: constant.into(),
                    exact: flags.no_signed_wrap,
                };
                if flags.no_unsigned_wrap && flags.no_signed_wrap {
                    // Such an index has no sign bit, so either reading is right.
                    for term in view.terms.iter_mut().skip(1).filter(|term| term.2 > 0) {
                        term.1 = self.cheapest_reading(body, term.0);
                    }
                }
                Some(view)
            }
            Definition::Phi(ref incoming) | Definition::MemoryPhi { ref incoming, .. } => {
                let (first, rest) = incoming.split_first()?;
                rest.iter().all(|entry| entry.1 == first.1).then_some(())?;
                view(vec![(first.1, own, 1)], true)
            }
            _ => None,
        }
    }
}
