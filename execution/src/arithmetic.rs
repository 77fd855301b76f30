//! The model's operations on ranges.

use crate::datum::{Datum, Range, common_divisor, whole};
use looprank_cfg::program::Signedness::{self, Signed, Unsigned};
use looprank_cfg::program::{CastKind, Flags, Operator, Predicate};

/// Addresses within one object are in the order of their offsets, if these are of a sane size.
const ORDERED_OFFSETS: Range = (-4096, 1 << 30);

fn corners(a: Range, b: Range, operation: impl Fn(i128, i128) -> i128) -> Range {
    let all = [(a.0, b.0), (a.0, b.1), (a.1, b.0), (a.1, b.1)].map(|(a, b)| operation(a, b));
    let [first, second, third, fourth] = all;
    (
        first.min(second).min(third).min(fourth),
        first.max(second).max(third).max(fourth),
    )
}

pub fn binary(operator: Operator, a: &Datum, b: &Datum, flags: Flags) -> Datum {
    let bits = a.bits();
    let result = match a.is_pointer() || b.is_pointer() {
        true => on_addresses(operator, a, b),
        false => on_numbers(operator, a, b, flags).map(|range| Datum::between(bits, range)),
    };
    result.unwrap_or(Datum::any(bits))
}

fn on_numbers(operator: Operator, a: &Datum, b: &Datum, flags: Flags) -> Option<Range> {
    let bits = a.bits();
    let read = |reading| (a.range(reading), b.range(reading));
    let places = || Some(b.range(Unsigned)).filter(|places| places.1 < bits.into());
    Some(match operator {
        Operator::Add | Operator::Subtract | Operator::Multiply => {
            let (x, y) = match flags.no_signed_wrap {
                true => read(Signed),
                false => (a.narrowest_range(), b.narrowest_range()),
            };
            let (low, high) = match operator {
                Operator::Add => (x.0 + y.0, x.1 + y.1),
                Operator::Subtract => (x.0 - y.1, x.1 - y.0),
                _ => corners(x, y, i128::saturating_mul),
            };
            if flags.no_signed_wrap {
                // A certain overflow yields anything, so that no loop ends by it.
                let all = whole(bits, Signed);
                return Some((low.max(all.0), high.min(all.1))).filter(|it| it.0 <= it.1);
            }
            (high < i128::MAX).then_some((low, high))?
        }
        Operator::Divide(reading) => {
            let (x, y) = read(reading);
            let magnitude = x.0.abs().max(x.1.abs());
            match y {
                (0, 0) => return None,
                (0.., _) => corners(x, (y.0.max(1), y.1), |x, y| x / y),
                (_, ..0) => corners(x, y, |x, y| x / y),
                _ => (-magnitude, magnitude),
            }
        }
        Operator::Remainder(reading) => {
            let (x, y) = read(reading);
            let most = y.0.abs().max(y.1.abs()) - 1;
            match y {
                (0, 0) => return None,
                _ if y.0 == y.1 && x.0 / y.0 == x.1 / y.0 => (x.0 % y.0, x.1 % y.0),
                _ => (x.0.min(0).max(-most), x.1.max(0).min(most)),
            }
        }
        Operator::ShiftLeft => corners(a.narrowest_range(), places()?, |x, by| x << by),
        Operator::ShiftRight(reading) => corners(a.range(reading), places()?, |x, by| x >> by),
        Operator::And | Operator::Or | Operator::Xor => {
            let [(x_ones, x_open), (y_ones, y_open)] = [a, b].map(fixed_bits);
            let (x_most, y_most) = (x_ones | x_open, y_ones | y_open);
            let (x, y) = read(Unsigned);
            match operator {
                Operator::And => (x_ones & y_ones, (x_most & y_most).min(x.1).min(y.1)),
                Operator::Or => ((x_ones | y_ones).max(x.0).max(y.0), x_most | y_most),
                _ => {
                    let open = x_open | y_open;
                    ((x_ones ^ y_ones) & !open, (x_ones ^ y_ones) | open)
                }
            }
        }
        Operator::Min(reading) => {
            let (x, y) = read(reading);
            (x.0.min(y.0), x.1.min(y.1))
        }
        Operator::Max(reading) => {
            let (x, y) = read(reading);
            (x.0.max(y.0), x.1.max(y.1))
        }
    })
}

/// The bits that are certainly set, and the low bits that vary.
fn fixed_bits(datum: &Datum) -> (i128, i128) {
    let (low, high) = datum.range(Unsigned);
    let open = (1 << (128 - (low ^ high).leading_zeros())) - 1;
    (low & !open, open)
}

/// Arithmetic on pointers that were cast to integers. A large step may lead to another object.
fn on_addresses(operator: Operator, a: &Datum, b: &Datum) -> Option<Datum> {
    let moved = |pointer: &Datum, step: &Datum, sign: i64| {
        let (low, high) = step.range(Signed);
        let is_small = low.abs().max(high.abs()) < 1 << (a.bits() / 2);
        (is_small && !pointer.may_be_null())
            .then(|| offset(pointer, 0, [(*step, sign)].into_iter()))
    };
    match (operator, b.is_pointer()) {
        (Operator::Add, false) => moved(a, b, 1),
        (Operator::Add, true) => moved(b, a, 1),
        (Operator::Subtract, false) => moved(a, b, -1),
        (Operator::Subtract, true) if share_an_object(a, b) => {
            let (x, y) = (a.offsets(), b.offsets());
            Some(Datum::between(a.bits(), (x.0 - y.1, x.1 - y.0)))
        }
        _ => None,
    }
}

fn share_an_object(a: &Datum, b: &Datum) -> bool {
    a.only_target().is_some()
        && a.only_target() == b.only_target()
        && !a.may_be_null()
        && !b.may_be_null()
}

/// `base + constant + sum(index * scale)`.
pub fn offset(base: &Datum, constant: i64, indices: impl Iterator<Item = (Datum, i64)>) -> Datum {
    let ((mut low, mut high), mut stride) = (base.offsets(), base.stride());
    (low, high) = (low + i128::from(constant), high + i128::from(constant));
    for (index, scale) in indices {
        let range = index.range(Signed);
        let ends = (range.0 * i128::from(scale), range.1 * i128::from(scale));
        low = low.saturating_add(ends.0.min(ends.1));
        high = high.saturating_add(ends.0.max(ends.1));
        if range.0 != range.1 {
            stride = common_divisor(stride, scale.unsigned_abs());
        }
    }
    match base.is_pointer() {
        _ if low == i128::MIN || high == i128::MAX => Datum::any(base.bits()),
        // A step from null is undefined, but one of no length is not.
        true => base.at_offsets((low, high), stride),
        false => Datum::between(base.bits(), (low, high)),
    }
}

pub fn cast(kind: CastKind, operand: &Datum, bits: u32) -> Datum {
    match kind {
        CastKind::Extend(_) | CastKind::Truncate if operand.is_pointer() => Datum::any(bits),
        CastKind::Extend(reading) => Datum::between(bits, operand.range(reading)),
        CastKind::Truncate => Datum::between(bits, operand.narrowest_range()),
        CastKind::Reinterpret => *operand,
    }
}

/// Ranges that are ordered as the two values are.
fn comparable(a: &Datum, b: &Datum, reading: Signedness) -> (Range, Range) {
    let is_sane = |it: Range| it.0 >= ORDERED_OFFSETS.0 && it.1 <= ORDERED_OFFSETS.1;
    if share_an_object(a, b) && reading == Unsigned && is_sane(a.offsets()) && is_sane(b.offsets())
    {
        return (a.offsets(), b.offsets());
    }
    (a.range(reading), b.range(reading))
}

pub fn compare(predicate: Predicate, a: &Datum, b: &Datum) -> Option<bool> {
    let (reading, gap) = match predicate {
        Predicate::Equal => return are_equal(a, b),
        Predicate::NotEqual => return are_equal(a, b).map(|equal| !equal),
        Predicate::Less(reading) => (reading, 1),
        Predicate::LessOrEqual(reading) => (reading, 0),
    };
    let (x, y) = comparable(a, b, reading);
    match x.1 + gap <= y.0 {
        true => Some(true),
        false => (x.0 + gap > y.1).then_some(false),
    }
}

/// Pointers into different objects may be equal: one can be just past its end.
fn are_equal(a: &Datum, b: &Datum) -> Option<bool> {
    let is_not_null = |it: &Datum| {
        let (low, high) = it.offsets();
        it.is_pointer() && !it.may_be_null() && low >= 0 && high <= ORDERED_OFFSETS.1
    };
    match (a.known(), b.known()) {
        (Some(a), Some(b)) => Some(a == b),
        (Some(0), _) if is_not_null(b) => Some(false),
        (_, Some(0)) if is_not_null(a) => Some(false),
        (Some(known), _) => (!b.may_be(known)).then_some(false),
        (_, Some(known)) => (!a.may_be(known)).then_some(false),
        _ => match comparable(a, b, Unsigned) {
            (x, y) if x.0 == x.1 && x == y => Some(true),
            (x, y) => (x.1 < y.0 || y.1 < x.0).then_some(false),
        },
    }
}

/// What is left of two values if a comparison of them has this outcome; `None` if it cannot.
pub fn given(predicate: Predicate, outcome: bool, a: &Datum, b: &Datum) -> Option<(Datum, Datum)> {
    let differing = |it: &Datum, other: &Datum| match other.known() {
        Some(0) if it.is_pointer() => Some(it.or_null(false)),
        Some(known) => it.without(known),
        None => Some(*it),
    };
    let (reading, gap) = match (predicate, outcome) {
        _ if compare(predicate, a, b) == Some(!outcome) => return None,
        // Equal addresses need not belong to the same object.
        (Predicate::Equal, true) | (Predicate::NotEqual, false) => {
            return match a.is_pointer() || b.is_pointer() {
                true => Some((*a, *b)),
                false => a.meet(b).map(|both| (both, both)),
            };
        }
        (Predicate::Equal, false) | (Predicate::NotEqual, true) => {
            return Some((differing(a, b)?, differing(b, a)?));
        }
        (Predicate::Less(reading), _) => (reading, i128::from(outcome)),
        (Predicate::LessOrEqual(reading), _) => (reading, i128::from(!outcome)),
    };
    let (lesser, greater) = if outcome { (a, b) } else { (b, a) };
    let (x, y) = (lesser.range(reading), greater.range(reading));
    let lesser = lesser.within(reading, (x.0, y.1 - gap))?;
    let greater = greater.within(reading, (x.0 + gap, y.1))?;
    Some(if outcome {
        (lesser, greater)
    } else {
        (greater, lesser)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::datum::all_small;

    fn read(pattern: u64, reading: Signedness) -> i128 {
        i128::from(pattern)
            - if reading == Signed && pattern >= 8 {
                16
            } else {
                0
            }
    }

    /// Calls the check for each two members of a sample of pairs of ranges.
    fn for_all(check: impl Fn(&Datum, &Datum, u64, u64)) {
        let all = all_small();
        let pairs = all.iter().flat_map(|a| all.iter().map(move |b| (a, b)));
        for ((a, in_a), (b, in_b)) in pairs.step_by(13) {
            for &x in in_a {
                in_b.iter().for_each(|&y| check(a, b, x, y));
            }
        }
    }

    #[test]
    fn every_result_is_in_the_computed_range() {
        for_all(|a, b, x, y| {
            for reading in [Signed, Unsigned] {
                let (p, q) = (read(x, reading), read(y, reading));
                for (operator, result) in [
                    (Operator::Add, Some(p + q)),
                    (Operator::Subtract, Some(p - q)),
                    (Operator::Multiply, Some(p * q)),
                    (Operator::Divide(reading), p.checked_div(q)),
                    (Operator::Remainder(reading), p.checked_rem(q)),
                    (Operator::ShiftLeft, Some(p << y)),
                    (Operator::ShiftRight(reading), Some(p >> y)),
                    (Operator::And, Some(p & q)),
                    (Operator::Or, Some(p | q)),
                    (Operator::Xor, Some(p ^ q)),
                    (Operator::Min(reading), Some(p.min(q))),
                    (Operator::Max(reading), Some(p.max(q))),
                ] {
                    let Some(result) = result else { continue };
                    let flags = Flags {
                        no_signed_wrap: reading == Signed && (-8..8).contains(&result),
                        ..Flags::default()
                    };
                    let range = binary(operator, a, b, flags);
                    assert!(range.may_be(result as u64 % 16), "{operator:?} {a:?} {b:?}");
                }
            }
        });
    }

    #[test]
    fn a_comparison_keeps_the_values_that_give_its_outcome() {
        for_all(|a, b, x, y| {
            for reading in [Signed, Unsigned] {
                let (p, q) = (read(x, reading), read(y, reading));
                for (predicate, outcome) in [
                    (Predicate::Equal, p == q),
                    (Predicate::NotEqual, p != q),
                    (Predicate::Less(reading), p < q),
                    (Predicate::LessOrEqual(reading), p <= q),
                ] {
                    let left = given(predicate, outcome, a, b);
                    assert!(left.is_some_and(|(a, b)| a.may_be(x) && b.may_be(y)));
                }
            }
        });
    }
}
