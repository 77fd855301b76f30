//! Machine values as mathematical integers.
//!
//! Each value has a *reading*, signed or unsigned, and stands for the integer that its bits mean
//! in that reading. A value that is always the same affine form of others is replaced by that
//! form. The rest are *atoms*: `Var(k)` is the atom `ValueId(k)`, and what is known of it depends
//! on the path taken.

mod interval;
mod linear_view;
mod ranges;
mod reading;

pub use interval::Interval;
pub use linear_view::LinearView;
pub use ranges::Ranges;

use crate::flow::Flow;
use crate::forest::Forest;
use crate::program::{
    Body, CastKind, Definition, IndexVec, Operator, Signedness, Statement, Type, ValueId,
};
use index_vec::index_vec;
use looprank_linear::{Affine, Constraint, Rational, Var};
use rustc_hash::FxHashMap;

/// A longer form becomes an atom, so that long sums do not cost quadratic time.
const MOST_TERMS: usize = 8;
/// A form with a larger coefficient becomes an atom, so that chains of products stay small.
const LARGEST_COEFFICIENT: i128 = 1 << 80;

/// Ranges that hold for some inputs or call results, for reasons outside the function.
pub type KnownRanges = FxHashMap<ValueId, (Signedness, Interval)>;

#[derive(Clone, Debug)]
pub struct Numbers {
    pub reading: IndexVec<ValueId, Signedness>,
    /// Each value over atoms. An atom's form is itself.
    pub form: IndexVec<ValueId, Affine>,
    pub(crate) speculated: IndexVec<ValueId, bool>,
    pub(crate) unbounded_signed: bool,
    machine: IndexVec<ValueId, Interval>,
    natural: IndexVec<ValueId, Interval>,
    /// It comes from arithmetic whose overflow would be undefined.
    never_wraps: IndexVec<ValueId, bool>,
    /// The first division, remainder, shift or mask of a loop that has the same quotient.
    first_division: FxHashMap<ValueId, ValueId>,
}

/// Variables that belong to a value without being it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Companion {
    /// The quotient in a division, remainder or mask.
    Quotient = 1,
    /// The first address of the object that a pointer points into.
    ObjectStart,
    /// The address just past that object.
    ObjectEnd,
    /// The length of a string in that object.
    StringLength,
}

pub fn var(value: ValueId) -> Var {
    Var(value.raw())
}

/// The integer that a sign-extended constant means in a reading.
pub fn constant_as(constant: i128, bits: u32, reading: Signedness) -> i128 {
    match reading {
        Signedness::Unsigned if constant < 0 => constant + (1 << bits),
        _ => constant,
    }
}

impl Numbers {
    pub(crate) fn of(
        body: &Body,
        flow: &Flow,
        forest: &Forest,
        speculated: IndexVec<ValueId, bool>,
        unbounded_signed: bool,
        known: &KnownRanges,
    ) -> Self {
        let count = body.values.len();
        let mut numbers = Self {
            reading: reading::choose(body),
            form: body
                .values
                .indices()
                .map(|value| Affine::var(var(value)))
                .collect(),
            speculated,
            unbounded_signed,
            machine: index_vec![Interval::ALL; count],
            natural: index_vec![Interval::ALL; count],
            never_wraps: index_vec![false; count],
            first_division: FxHashMap::default(),
        };
        let leaves = body.values.iter_enumerated().filter(|(_, value)| {
            value.definition.is_input()
                || matches!(
                    value.definition,
                    Definition::Constant(_) | Definition::Address(_)
                )
        });
        let statements = flow
            .order
            .iter()
            .flat_map(|&block| &body.blocks[block].statements);
        let defined = statements.filter_map(|statement| match statement {
            Statement::Define(value) => Some(*value),
            _ => None,
        });
        let order: Vec<ValueId> = leaves.map(|(id, _)| id).chain(defined).collect();
        for &value in &order {
            numbers.describe(body, value, known);
        }
        numbers.mark_never_wrapping(body, &order);
        numbers.pair_divisions(body, forest, &order);
        numbers
    }

    fn describe(&mut self, body: &Body, value: ValueId, known: &KnownRanges) {
        let Some(bits) = body.values[value].ty.bits() else {
            return;
        };
        let own = self.reading[value];
        [self.machine[value], self.natural[value]] =
            [Ranges::Machine, Ranges::Natural].map(|ranges| {
                let range = self.compute_range(body, value, ranges);
                known.get(&value).map_or(range, |&stated| {
                    self.stated_range(bits, own, stated, ranges).meet(range)
                })
            });
        if let Some(point) = self.natural[value]
            .low()
            .filter(|&low| Some(low) == self.natural[value].high())
        {
            self.form[value] = Affine::constant(point);
        } else if let Some(form) = self.fixed_form(body, value, bits) {
            self.form[value] = form;
        }
    }

    fn fixed_form(&self, body: &Body, value: ValueId, bits: u32) -> Option<Affine> {
        let view = self.linear_view(body, value)?;
        let (unwrapped, _) = self.unwrapped(body, value, Ranges::Machine)?;
        if !view.exact && !unwrapped.is_within(Interval::of_type(bits, self.reading[value])) {
            return None;
        }
        let mut form = Affine::constant(view.constant);
        for (operand, reading, factor) in view.terms {
            form.add_scaled(&self.form_as(body, operand, reading)?, &factor.into());
        }
        let largest = Rational::from(LARGEST_COEFFICIENT);
        let mut numbers = form
            .terms()
            .iter()
            .map(|term| &term.1)
            .chain([form.constant_term()]);
        (form.terms().len() <= MOST_TERMS && numbers.all(|number| number.abs() <= largest))
            .then_some(form.clone())
    }

    /// The form of a value in a reading, unless that depends on the value's sign.
    pub fn form_as(&self, body: &Body, value: ValueId, reading: Signedness) -> Option<Affine> {
        let bits = body.values[value].ty.bits()?;
        match body.constant(value) {
            Some(constant) => Some(Affine::constant(constant_as(constant, bits, reading))),
            None => (self.reading[value] == reading || self.has_no_sign_bit(value, bits))
                .then(|| self.form[value].clone()),
        }
    }

    fn mark_never_wrapping(&mut self, body: &Body, order: &[ValueId]) {
        let mut users: IndexVec<ValueId, Vec<ValueId>> = index_vec![Vec::new(); body.values.len()];
        let mut pending = Vec::new();
        for &value in order {
            let definition = &body.values[value].definition;
            let wraps = match definition {
                Definition::Binary {
                    operator:
                        Operator::Add | Operator::Subtract | Operator::Multiply | Operator::ShiftLeft,
                    flags,
                    ..
                }
                | Definition::Offset { flags, .. } => {
                    // Where it fits only because an operand may not overflow, its range is that operand's.
                    let is_promised = flags.no_signed_wrap || flags.no_unsigned_wrap;
                    (is_promised || !self.always_fits(body, value)).then_some(!is_promised)
                }
                Definition::Compare { .. } => Some(true),
                Definition::Cast {
                    kind: CastKind::Truncate,
                    ..
                } => {
                    let is_exact = self.linear_view(body, value).is_none_or(|view| view.exact);
                    (!is_exact && !self.always_fits(body, value)).then_some(true)
                }
                _ => None,
            };
            if wraps == Some(false) {
                pending.push(value);
            } else if wraps.is_none() {
                definition
                    .operands()
                    .into_iter()
                    .for_each(|operand| users[operand].push(value));
            }
        }
        while let Some(value) = pending.pop() {
            if !std::mem::replace(&mut self.never_wraps[value], true) {
                pending.extend(&users[value]);
                // Only undefined arithmetic would take such a pointer below 0, so 0 ends no loop.
                if matches!(body.values[value].ty, Type::Pointer(_)) {
                    self.natural[value] = Interval::ALL;
                }
            }
        }
    }

    fn pair_divisions(&mut self, body: &Body, forest: &Forest, order: &[ValueId]) {
        let mut first = FxHashMap::default();
        for &value in order {
            let Definition::Binary {
                operator,
                left,
                right,
                ..
            } = body.values[value].definition
            else {
                continue;
            };
            let (Some(operand), Some(bits)) = (body.constant(right), body.values[value].ty.bits())
            else {
                continue;
            };
            let reading = self.reading[value];
            // Shifts and masks round down, which is towards zero only for unsigned numbers.
            let (divisor, rounds_down) = match operator {
                Operator::Divide(_) | Operator::Remainder(_) => (
                    constant_as(operand, bits, reading),
                    reading == Signedness::Unsigned,
                ),
                Operator::ShiftRight(_) if (0..bits.into()).contains(&operand) => {
                    (1 << operand, true)
                }
                Operator::And if operand > 0 && operand & (operand + 1) == 0 => (operand + 1, true),
                _ => continue,
            };
            let key = (
                left,
                divisor,
                rounds_down,
                reading,
                forest.innermost[body.values[value].block],
            );
            self.first_division
                .insert(value, *first.entry(key).or_insert(value));
        }
    }

    pub fn is_atom(&self, value: ValueId) -> bool {
        self.form[value].mentions(var(value))
    }

    /// The atoms that a value is made of.
    pub fn atoms(&self, value: ValueId) -> impl Iterator<Item = ValueId> + '_ {
        self.form[value]
            .vars()
            .map(|atom| ValueId::from_raw(atom.0))
    }

    /// The value that a variable is, if it is one.
    pub fn value_of(&self, var: Var) -> Option<ValueId> {
        ((var.0 as usize) < self.form.len()).then(|| ValueId::from_raw(var.0))
    }

    /// The value that a variable is or accompanies.
    pub fn owner_of(&self, var: Var) -> Option<ValueId> {
        (var < self.spare_var(0)).then(|| ValueId::new(var.0 as usize % self.form.len()))
    }

    pub fn companion(&self, value: ValueId, kind: Companion) -> Var {
        let shared = self
            .first_division
            .get(&value)
            .filter(|_| kind == Companion::Quotient);
        Var(kind as u32 * self.form.len() as u32 + shared.unwrap_or(&value).raw())
    }

    /// Variables that mean nothing here, for a caller's own use.
    pub fn spare_var(&self, index: u32) -> Var {
        Var((Companion::StringLength as u32 + 1) * self.form.len() as u32 + index)
    }

    pub fn range(&self, value: ValueId, ranges: Ranges) -> Interval {
        match ranges {
            Ranges::Machine => self.machine[value],
            Ranges::Typed if !self.never_wraps[value] => self.machine[value],
            Ranges::Typed | Ranges::Natural => self.natural[value],
        }
    }

    /// A variable's range as constraints.
    pub fn limits(&self, var: Var, ranges: Ranges) -> impl Iterator<Item = Constraint> + use<> {
        let is_object_end = |owner: &ValueId| var == self.companion(*owner, Companion::ObjectEnd);
        let range = match (self.value_of(var), self.owner_of(var).filter(is_object_end)) {
            (Some(value), _) => self.range(value, ranges),
            (_, Some(_)) if ranges == Ranges::Machine => {
                Interval::of_type(64, Signedness::Unsigned)
            }
            _ => Interval::ALL,
        };
        let low = range.low().map(|low| Affine::var(var).plus(-low));
        let high = range.high().map(|high| (-Affine::var(var)).plus(high));
        low.into_iter().chain(high).map(Constraint::non_negative)
    }

    /// The constraints, and the ranges of the variables that they and `also` mention.
    pub fn with_limits(
        &self,
        mut constraints: Vec<Constraint>,
        also: impl IntoIterator<Item = Var>,
        ranges: Ranges,
    ) -> Vec<Constraint> {
        let mut vars: Vec<Var> = constraints
            .iter()
            .flat_map(|c| c.form.vars())
            .chain(also)
            .collect();
        vars.sort_unstable();
        vars.dedup();
        constraints.extend(vars.into_iter().flat_map(|var| self.limits(var, ranges)));
        constraints
    }
}
