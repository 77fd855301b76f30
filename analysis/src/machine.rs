//! The values of one run, and what each operation makes of them.
//!
//! A value is the integer that its reading gives, or is unknown. Each object lies at an address
//! of its own, far from all others.

use looprank_cfg::Cfg;
use looprank_cfg::numbers::{Interval, Ranges, constant_as};
use looprank_cfg::program::Signedness::{Signed, Unsigned};
use looprank_cfg::program::{
    CastKind, Definition, Flags, IndexVec, Operator, Predicate, Signedness, Type, ValueId,
};

/// Exact results beyond this are unknown, so that no sum or comparison leaves an `i128`.
const LARGEST: u128 = 1 << 100;
const DEEPEST_ADDRESS: u32 = 6;

/// The run has undefined behaviour, other than signed overflow.
pub(crate) struct Trap;

#[derive(Clone)]
pub(crate) struct Machine<'a> {
    cfg: &'a Cfg,
    unbounded_signed: bool,
    pub values: IndexVec<ValueId, Option<i128>>,
    /// A signed result has left its type. The run goes on with the exact value.
    pub has_overflowed: bool,
}

impl<'a> Machine<'a> {
    pub fn new(cfg: &'a Cfg, unbounded_signed: bool) -> Self {
        let initial = |value: ValueId| {
            let bits = cfg.body.values[value].ty.bits()?;
            match *cfg.definition(value) {
                Definition::Constant(constant) => {
                    Some(constant_as(constant, bits, cfg.numbers.reading[value]))
                }
                Definition::Address(_) => address_of(value, bits),
                _ => None,
            }
        };
        let values = cfg.body.values.indices().map(initial).collect();
        Self {
            cfg,
            unbounded_signed,
            values,
            has_overflowed: false,
        }
    }

    fn bits(&self, value: ValueId) -> u32 {
        self.cfg.body.values[value].ty.bits().unwrap_or(64)
    }

    fn is_pointer(&self, value: ValueId) -> bool {
        matches!(self.cfg.body.values[value].ty, Type::Pointer(_))
    }

    /// A chosen pointer is null, or points to an object of its own.
    pub fn choose(&mut self, value: ValueId, answer: Option<i128>) {
        let range = self.cfg.numbers.range(value, Ranges::Machine);
        self.values[value] = match answer {
            Some(1..) if self.is_pointer(value) => address_of(value, self.bits(value)),
            _ => answer.filter(|&answer| {
                answer.unsigned_abs() < LARGEST && Interval::point(answer).is_within(range)
            }),
        };
    }

    /// The value that made the object near a pointer, and the offset into it.
    pub fn object_at(&self, pointer: ValueId) -> Option<(ValueId, i128)> {
        let (address, shift) = (self.values[pointer]?, self.bits(pointer) / 2);
        let number = (address + (1 << shift) / 2) >> shift;
        let index = usize::try_from(number - 1)
            .ok()
            .filter(|&index| index < self.values.len())?;
        Some((ValueId::new(index), address - (number << shift)))
    }

    pub fn read(&self, value: ValueId, reading: Signedness) -> Option<i128> {
        let own = self.values[value]?;
        if self.cfg.numbers.reading[value] == reading {
            return Some(own);
        }
        let bits = self.bits(value);
        (wrapped(own, bits, self.cfg.numbers.reading[value]) == own)
            .then(|| wrapped(own, bits, reading))
    }

    /// Computes a value that is neither a phi nor arbitrary.
    pub fn define(&mut self, value: ValueId) -> Result<(), Trap> {
        let own = self.cfg.numbers.reading[value];
        self.values[value] = match *self.cfg.definition(value) {
            _ if self.cfg.body.values[value].ty.bits().is_none() => None,
            Definition::Binary {
                operator,
                left,
                right,
                flags,
            } => self.binary(value, operator, [left, right], flags)?,
            Definition::Compare {
                predicate,
                left,
                right,
            } => self
                .compare(predicate, left, right)
                .or_else(|| decided_by_ranges(self.cfg, value))
                .map(i128::from),
            Definition::Cast { kind, operand, .. } => self.cast(value, kind, operand),
            Definition::Select {
                condition,
                if_true,
                if_false,
            } => self.values[condition]
                .and_then(|bit| self.read(if bit != 0 { if_true } else { if_false }, own)),
            Definition::Offset {
                base,
                constant,
                ref indices,
                ..
            } => self.offset(base, constant, indices),
            _ => None,
        };
        Ok(())
    }

    /// Whether two inputs may be the same memory, as `a[i]` and `a[j]` can be, with different values.
    pub fn overlaps(&mut self, inputs: &[ValueId]) -> bool {
        let mut cells = Vec::new();
        for &input in inputs {
            if let Definition::InitialMemory { address } = *self.cfg.definition(input) {
                self.catch_up(address, DEEPEST_ADDRESS);
                let bytes = self.values[address]
                    .map(|start| start..start + i128::from(self.bits(input).div_ceil(8)));
                cells.push((self.cfg.root_pointer(address), bytes, self.values[input]));
            }
        }
        cells.iter().enumerate().any(|(index, cell)| {
            cells[..index]
                .iter()
                .any(|other| match (&cell.1, &other.1) {
                    (Some(a), Some(b)) => {
                        a.start < b.end && b.start < a.end && (a != b || cell.2 != other.2)
                    }
                    _ => cell.0 == other.0,
                })
        })
    }

    /// Computes a value over the inputs whose statement the run may not have passed.
    fn catch_up(&mut self, value: ValueId, depth: u32) {
        let definition = self.cfg.definition(value);
        if self.values[value].is_none() && depth > 0 && definition.incoming().is_none() {
            definition
                .operands()
                .into_iter()
                .for_each(|operand| self.catch_up(operand, depth - 1));
            // A value that would trap stays unknown.
            let _ = self.define(value);
        }
    }

    fn binary(
        &mut self,
        value: ValueId,
        operator: Operator,
        [left, right]: [ValueId; 2],
        flags: Flags,
    ) -> Result<Option<i128>, Trap> {
        let (bits, own) = (self.bits(value), self.cfg.numbers.reading[value]);
        let (reading, is_exact) = match operator {
            Operator::Divide(reading)
            | Operator::Remainder(reading)
            | Operator::ShiftRight(reading)
            | Operator::Min(reading)
            | Operator::Max(reading) => (reading, true),
            _ if flags.no_signed_wrap => (Signed, true),
            _ if flags.no_unsigned_wrap => (Unsigned, true),
            _ => (own, false),
        };
        let (a, b) = (self.read(left, reading), self.read(right, reading));
        match (operator, b) {
            (Operator::Divide(_) | Operator::Remainder(_), Some(0)) => return Err(Trap),
            (Operator::ShiftLeft | Operator::ShiftRight(_), Some(places))
                if !(0..bits.into()).contains(&places) =>
            {
                return Err(Trap);
            }
            _ => {}
        }
        let (Some(a), Some(b)) = (a, b) else {
            return Ok(None);
        };
        let times = |factor: i128| match is_exact {
            true => a.checked_mul(factor).unwrap_or(i128::MAX),
            false => a.wrapping_mul(factor),
        };
        let result = match operator {
            Operator::Add => a + b,
            Operator::Subtract => a - b,
            Operator::Multiply => times(b),
            Operator::ShiftLeft => times(1 << b),
            Operator::Divide(_) => a / b,
            Operator::Remainder(_) => a % b,
            Operator::ShiftRight(_) => a >> b,
            Operator::And => a & b,
            Operator::Or => a | b,
            Operator::Xor => a ^ b,
            Operator::Min(_) => a.min(b),
            Operator::Max(_) => a.max(b),
        };
        let fits = |result| wrapped(result, bits, reading) == result;
        let is_unbounded = reading == Signed && self.unbounded_signed && bits >= 32;
        let is_bitwise = matches!(operator, Operator::And | Operator::Or | Operator::Xor);
        if operator == Operator::Remainder(Signed) && !is_unbounded && !fits(a / b) {
            return Err(Trap);
        }
        if fits(result) || !is_exact && !is_bitwise {
            return Ok(Some(wrapped(result, bits, own)));
        }
        if reading == Unsigned {
            return Err(Trap);
        }
        self.has_overflowed |= !is_unbounded;
        Ok((own == Signed && result.unsigned_abs() < LARGEST).then_some(result))
    }

    fn compare(&self, predicate: Predicate, left: ValueId, right: ValueId) -> Option<bool> {
        let both = |reading| Some((self.read(left, reading)?, self.read(right, reading)?));
        let object = |pointer| self.object_at(pointer).map(|object| object.0);
        match predicate {
            Predicate::Equal => both(Signed).map(|(a, b)| a == b),
            Predicate::NotEqual => both(Signed).map(|(a, b)| a != b),
            _ if self.is_pointer(left) && object(left) != object(right) => None,
            Predicate::Less(reading) => both(reading).map(|(a, b)| a < b),
            Predicate::LessOrEqual(reading) => both(reading).map(|(a, b)| a <= b),
        }
    }

    fn cast(&self, value: ValueId, kind: CastKind, operand: ValueId) -> Option<i128> {
        let (bits, own) = (self.bits(value), self.cfg.numbers.reading[value]);
        let number = match kind {
            // An object's address is made up, so nothing may be computed from it.
            CastKind::Reinterpret if self.is_pointer(operand) => return None,
            CastKind::Extend(reading) => self.read(operand, reading)?,
            CastKind::Truncate | CastKind::Reinterpret => self.values[operand]?,
        };
        let stays_signed = own == Signed && self.cfg.numbers.reading[operand] == Signed;
        let is_exact = kind == CastKind::Extend(Signed) || self.unbounded_signed && bits >= 32;
        Some(if stays_signed && is_exact {
            number
        } else {
            wrapped(number, bits, own)
        })
    }

    fn offset(&self, base: ValueId, constant: i64, indices: &[(ValueId, i64)]) -> Option<i128> {
        let mut distance = i128::from(constant);
        for &(index, scale) in indices {
            distance =
                distance.checked_add(self.read(index, Signed)?.checked_mul(scale.into())?)?;
        }
        let is_near = distance.unsigned_abs() < 1 << (self.bits(base) / 2).saturating_sub(4);
        is_near.then(|| Some(self.values[base]? + distance))?
    }
}

fn address_of(object: ValueId, bits: u32) -> Option<i128> {
    let address = (object.index() as i128 + 1) << (bits / 2);
    (bits >= 32 && address < 1 << (bits - 1)).then_some(address)
}

fn wrapped(number: i128, bits: u32, reading: Signedness) -> i128 {
    let unused = 128 - bits;
    match reading {
        Signed => number << unused >> unused,
        Unsigned => number & ((1 << bits) - 1),
    }
}

/// The outcome of a comparison that the types alone decide, as that of `i >= 0` on an unsigned `i`.
pub(crate) fn decided_by_ranges(cfg: &Cfg, value: ValueId) -> Option<bool> {
    let Definition::Compare {
        predicate,
        left,
        right,
    } = *cfg.definition(value)
    else {
        return None;
    };
    let (reading, gap) = match predicate {
        Predicate::Less(reading) => (reading, 1),
        Predicate::LessOrEqual(reading) => (reading, 0),
        Predicate::Equal | Predicate::NotEqual => (Signed, 1),
    };
    let [a, b] = [left, right].map(|side| {
        cfg.numbers
            .range_as(&cfg.body, side, reading, Ranges::Machine)
    });
    let is_below = |a: Interval, b: Interval, gap: i128| {
        a.high()
            .zip(b.low())
            .is_some_and(|(high, low)| high + gap <= low)
    };
    match predicate {
        Predicate::Equal | Predicate::NotEqual => {
            (is_below(a, b, 1) || is_below(b, a, 1)).then_some(predicate == Predicate::NotEqual)
        }
        _ if is_below(a, b, gap) => Some(true),
        _ => is_below(b, a, 1 - gap).then_some(false),
    }
}
