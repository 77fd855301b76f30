//! The interval of each value, from those of its operands.

use super::{Interval, Numbers, constant_as};
use crate::program::{Body, Definition, Operator, Signedness, Type, ValueId};

/// Which limits of a value to believe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ranges {
    /// Those that the program's own constants give, and that unsigned values are not negative.
    Natural,
    /// Also the type's range, except for results that may not overflow: to argue from their range
    /// would prove that `while (x > 0) x++` ends.
    Typed,
    /// All that hold in a run without undefined behaviour. For deciding what can happen.
    Machine,
}

impl Numbers {
    /// The interval of a value when its bits are read in the given way.
    pub fn range_as(
        &self,
        body: &Body,
        value: ValueId,
        reading: Signedness,
        ranges: Ranges,
    ) -> Interval {
        let bits = body.values[value].ty.bits().unwrap_or(64);
        if let Some(constant) = body.constant(value) {
            return Interval::point(constant_as(constant, bits, reading));
        }
        let whole = self.whole_type(bits, reading, ranges);
        if self.reading[value] == reading {
            self.range(value, ranges)
        } else if self.has_no_sign_bit(value, bits) {
            self.range(value, ranges).meet(Interval::NON_NEGATIVE)
        } else if self.may_leave_its_type(value, bits) {
            Interval::ALL
        } else {
            whole
        }
    }

    /// A hoisted value is exact even where the program, which did not compute it, would overflow.
    fn may_leave_its_type(&self, value: ValueId, bits: u32) -> bool {
        let own = self.whole_type(bits, self.reading[value], Ranges::Machine);
        self.speculated[value] && !self.machine[value].is_within(own)
    }

    pub(super) fn has_no_sign_bit(&self, value: ValueId, bits: u32) -> bool {
        let signed = self.whole_type(bits, Signedness::Signed, Ranges::Machine);
        self.machine[value].is_within(signed.meet(Interval::NON_NEGATIVE))
    }

    pub(crate) fn whole_type(&self, bits: u32, reading: Signedness, ranges: Ranges) -> Interval {
        match (reading, ranges) {
            _ if bits == 1 => Interval::of_type(bits, reading),
            (Signedness::Signed, _) if self.unbounded_signed && bits >= 32 => Interval::ALL,
            (Signedness::Signed, Ranges::Natural) => Interval::ALL,
            (Signedness::Unsigned, Ranges::Natural) => Interval::NON_NEGATIVE,
            _ => Interval::of_type(bits, reading),
        }
    }

    /// The interval of an addition, product, shift, cast or offset before it wraps, and whether
    /// it is known not to wrap.
    pub(crate) fn unwrapped(
        &self,
        body: &Body,
        value: ValueId,
        ranges: Ranges,
    ) -> Option<(Interval, bool)> {
        let range = |operand, reading| self.range_as(body, operand, reading, ranges);
        if let Some(view) = self.linear_view(body, value) {
            let terms = view
                .terms
                .iter()
                .map(|term| range(term.0, term.1).times(Interval::point(term.2)));
            return Some((
                terms.fold(Interval::point(view.constant), Interval::plus),
                view.exact,
            ));
        }
        let Definition::Binary {
            operator,
            left,
            right,
            ..
        } = body.values[value].definition
        else {
            return None;
        };
        let ([first, second], exact) = self.operand_readings(body, value);
        let factor = match operator {
            Operator::Multiply => range(right, second),
            Operator::ShiftLeft => {
                let most = i128::from(body.values[value].ty.bits()?) - 1;
                range(right, Signedness::Unsigned).map(|places| 1 << places.clamp(0, most))
            }
            _ => return None,
        };
        Some((range(left, first).times(factor), exact))
    }

    /// Whether an operation that may wrap never does.
    pub(super) fn always_fits(&self, body: &Body, value: ValueId) -> bool {
        let whole = body.values[value]
            .ty
            .bits()
            .map(|bits| Interval::of_type(bits, self.reading[value]));
        let machine = self.unwrapped(body, value, Ranges::Machine).zip(whole);
        machine.is_some_and(|((machine, _), whole)| machine.is_within(whole))
    }

    pub(super) fn compute_range(&self, body: &Body, value: ValueId, ranges: Ranges) -> Interval {
        let Some(bits) = body.values[value].ty.bits() else {
            return Interval::ALL;
        };
        let own = self.reading[value];
        let whole = self.whole_type(bits, own, ranges);
        let range = |operand| self.range_as(body, operand, own, ranges);
        if let Some((unwrapped, exact)) = self.unwrapped(body, value, ranges) {
            return match exact {
                true if self.speculated[value] => unwrapped,
                _ if exact || self.always_fits(body, value) => unwrapped.meet(whole),
                _ => self.multiples_within(body, value, whole),
            };
        }
        match body.values[value].definition {
            Definition::Constant(_) => range(value),
            Definition::Phi(ref incoming) | Definition::MemoryPhi { ref incoming, .. } => {
                let each = incoming.iter().map(|entry| range(entry.1));
                each.reduce(Interval::join).unwrap_or(whole).meet(whole)
            }
            Definition::Select {
                if_true, if_false, ..
            } => range(if_true).join(range(if_false)),
            Definition::Binary {
                operator,
                left,
                right,
                ..
            } if body.values[value].ty != Type::Integer(1) => {
                let places = self.range_as(body, right, Signedness::Unsigned, ranges);
                let result = nonlinear(operator, range(left), range(right), places);
                // A mask such as `~3` gives no limit that the type does not.
                let result = self
                    .stated_range(bits, own, (own, result), ranges)
                    .join(result);
                let operands_fit = range(left).join(range(right)).is_within(whole);
                if operands_fit {
                    result.meet(whole)
                } else {
                    result
                }
            }
            Definition::Arbitrary {
                range: Some((reading, low, high)),
                ..
            } => self.stated_range(bits, own, (reading, Interval::new(low, high)), ranges),
            _ => whole,
        }
    }

    /// A multiple of a power of two is still one after it wraps, so it stops short of the type's end.
    fn multiples_within(&self, body: &Body, value: ValueId, whole: Interval) -> Interval {
        let view = self
            .linear_view(body, value)
            .filter(|view| view.constant == 0);
        let zeros =
            view.and_then(|view| view.terms.iter().map(|term| term.2.trailing_zeros()).min());
        let zeros = zeros.unwrap_or(0).min(64);
        Interval::between(whole.low(), whole.high().map(|high| high >> zeros << zeros))
    }

    /// A range that the frontend or the caller states. An end at the edge of the type is not natural.
    pub(super) fn stated_range(
        &self,
        bits: u32,
        own: Signedness,
        (reading, stated): (Signedness, Interval),
        ranges: Ranges,
    ) -> Interval {
        let whole = self.whole_type(bits, own, ranges);
        let shared = Interval::of_type(bits, Signedness::Signed).meet(Interval::NON_NEGATIVE);
        if reading != own && !stated.is_within(shared) {
            return whole;
        }
        let edge = if bits >= 16 {
            (1 << (bits.min(32) - 1)) - (1 << (bits.min(32) / 2))
        } else {
            i128::MAX
        };
        let believed = |end: &i128| ranges != Ranges::Natural || end.abs() < edge;
        Interval::between(
            stated.low().filter(believed),
            stated.high().filter(believed),
        )
        .meet(whole)
    }
}

fn nonlinear(operator: Operator, left: Interval, right: Interval, places: Interval) -> Interval {
    let both_non_negative = left.low >= 0 && right.low >= 0;
    let towards_zero = left.join(Interval::point(0));
    match operator {
        Operator::Divide(_) if right.low >= 1 && right.low == right.high => {
            left.map(|end| end / right.low)
        }
        Operator::Divide(_) if right.low >= 0 => towards_zero.map(|end| end / right.low.max(1)),
        Operator::Divide(_) => towards_zero.join(towards_zero.negated()),
        Operator::Remainder(_) => {
            let most = (right.magnitude() - 1).max(0);
            Interval::new(-most, most).meet(towards_zero)
        }
        Operator::ShiftRight(_) => {
            let shifted = |places: i128| left.map(|end| end >> places.clamp(0, 99));
            shifted(places.low).join(shifted(places.high))
        }
        Operator::And => [left, right]
            .into_iter()
            .filter(|operand| operand.low >= 0)
            .fold(Interval::ALL, |range, operand| {
                range.meet(Interval::new(0, operand.high))
            }),
        Operator::Or | Operator::Xor if both_non_negative => {
            let low = if operator == Operator::Or {
                left.low.max(right.low)
            } else {
                0
            };
            let ones = (left.high.max(right.high) as u128 + 1).next_power_of_two() - 1;
            Interval::new(low, ones as i128)
        }
        Operator::Min(_) => Interval::new(left.low.min(right.low), left.high.min(right.high)),
        Operator::Max(_) => Interval::new(left.low.max(right.low), left.high.max(right.high)),
        _ => Interval::ALL,
    }
}
