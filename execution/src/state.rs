//! One function's values and the whole memory, at one point of a run.

use crate::arithmetic::{binary, cast, compare, given, offset};
use crate::datum::{Datum, UNTRACKED};
use crate::memory::Memory;
use looprank_cfg::program::{Body, CastKind, Definition, Flags, Operator, Origin, Type, ValueId};
use std::rc::Rc;

const CHUNK: usize = 8;
/// What a test says of a value is passed on to so many levels of its operands.
const NARROWING_DEPTH: u32 = 5;

/// In chunks, which copies share until they differ.
#[derive(Clone)]
pub struct Registers(Vec<Rc<[Datum; CHUNK]>>);

#[derive(Clone)]
pub struct State {
    pub registers: Registers,
    pub memory: Memory,
}

impl Registers {
    pub fn new(data: &[Datum]) -> Self {
        let padded = |chunk: &[Datum]| std::array::from_fn(|at| chunk[at.min(chunk.len() - 1)]);
        Self(data.chunks(CHUNK).map(padded).map(Rc::new).collect())
    }

    /// The price of a copy, in steps.
    pub fn cost(&self) -> u64 {
        4 + self.0.len() as u64 / 8
    }

    #[inline]
    pub fn get(&self, value: ValueId) -> &Datum {
        &self.0[value.index() / CHUNK][value.index() % CHUNK]
    }

    #[inline]
    pub fn set(&mut self, value: ValueId, datum: Datum) {
        if *self.get(value) != datum {
            Rc::make_mut(&mut self.0[value.index() / CHUNK])[value.index() % CHUNK] = datum;
        }
    }

    /// What a definition yields from these operands.
    #[inline]
    pub fn evaluate(&self, definition: &Definition, bits: u32) -> Datum {
        match *definition {
            Definition::Binary {
                operator,
                left,
                right,
                flags,
            } => binary(operator, self.get(left), self.get(right), flags),
            Definition::Compare {
                predicate,
                left,
                right,
            } => compare(predicate, self.get(left), self.get(right))
                .map_or(Datum::any(1), |outcome| Datum::exactly(1, outcome.into())),
            Definition::Constant(constant) => Datum::exactly(bits, constant),
            Definition::Cast { kind, operand, .. } => cast(kind, self.get(operand), bits),
            Definition::Select {
                condition,
                if_true,
                if_false,
            } => match self.get(condition).known() {
                Some(0) => *self.get(if_false),
                Some(_) => *self.get(if_true),
                None => self.get(if_true).join(self.get(if_false)),
            },
            Definition::Offset {
                base,
                constant,
                ref indices,
                ..
            } => {
                let indices = indices.iter().map(|index| (*self.get(index.0), index.1));
                offset(self.get(base), constant, indices)
            }
            Definition::Arbitrary {
                origin: Origin::Allocation { .. },
                ..
            } => Datum::pointer(bits, UNTRACKED).or_null(true),
            Definition::Arbitrary {
                range: Some((_, low, high)),
                ..
            } => Datum::between(bits, (low, high)),
            _ => Datum::any(bits),
        }
    }

    /// Keeps the runs in which a value is within a datum; `None` if there are none.
    pub fn narrow(&mut self, body: &Body, value: ValueId, to: Datum) -> Option<()> {
        self.narrow_within(body, value, to, NARROWING_DEPTH)
    }

    fn narrow_within(&mut self, body: &Body, value: ValueId, to: Datum, depth: u32) -> Option<()> {
        let old = *self.get(value);
        let new = old.meet(&to)?;
        self.set(value, new);
        if new == old || depth == 0 || new.is_pointer() {
            return Some(());
        }
        let is_bit = body.values[value].ty == Type::Integer(1);
        let operands = match body.values[value].definition {
            Definition::Compare {
                predicate,
                left,
                right,
            } => {
                let (a, b) = given(
                    predicate,
                    new.known() == Some(1),
                    self.get(left),
                    self.get(right),
                )?;
                [Some((left, a)), Some((right, b))]
            }
            Definition::Cast {
                kind: CastKind::Extend(reading),
                operand,
                ..
            } => {
                let narrowed = self.get(operand).within(reading, new.range(reading))?;
                [Some((operand, narrowed)), None]
            }
            Definition::Binary {
                operator,
                left,
                right,
                flags,
            } => {
                let (a, b) = (self.get(left), self.get(right));
                // An overflow may have yielded anything, which says nothing of the operands.
                let is_wrapped_sum = || binary(operator, a, b, flags) != Datum::any(new.bits());
                let undone = |inverse| Some((left, binary(inverse, &new, b, Flags::default())));
                match (operator, new.known()) {
                    (Operator::And, Some(1)) | (Operator::Or, Some(0)) if is_bit => {
                        [Some((left, new)), Some((right, new))]
                    }
                    _ if b.known().is_none() || a.is_pointer() => [None, None],
                    (Operator::Xor, _) if is_bit => [undone(Operator::Xor), None],
                    (Operator::Add, _) if is_wrapped_sum() => [undone(Operator::Subtract), None],
                    (Operator::Subtract, _) if is_wrapped_sum() => [undone(Operator::Add), None],
                    _ => [None, None],
                }
            }
            _ => [None, None],
        };
        let mut operands = operands.into_iter().flatten();
        operands.try_for_each(|(operand, to)| self.narrow_within(body, operand, to, depth - 1))
    }
}

impl State {
    pub fn join(&mut self, other: &Self, work: &mut u64) {
        *work += self.registers.cost();
        for (own, other) in self.registers.0.iter_mut().zip(&other.registers.0) {
            if !Rc::ptr_eq(own, other) && **own != **other {
                *work += 4;
                for (own, other) in Rc::make_mut(own).iter_mut().zip(&**other) {
                    *own = own.join(other);
                }
            }
        }
        self.memory.join(&other.memory, Datum::join, work);
    }
}
