//! Values as polynomials.

use super::{Kind, Operation, Space};
use crate::schedule::choice::Choice;
use looprank_cfg::numbers::{Interval, Ranges, constant_as};
use looprank_cfg::program::{
    BlockId, Definition, Operator, Origin, Predicate, Signedness, Type, ValueId,
};
use looprank_linear::{Affine, Constraint, Rational, Var};

/// A longer chain of definitions ends in an opaque symbol.
const MOST_DEPTH: u32 = 48;
/// A subscript with a larger factor is a hash, which is meant to wrap around.
const LARGEST_STRIDE: i128 = 1 << 44;

pub(super) fn within(form: &Affine, range: Interval) -> Vec<Constraint> {
    let low = range.low().map(|low| form.plus(-low));
    let high = range.high().map(|high| (-form).plus(high));
    low.into_iter()
        .chain(high)
        .map(Constraint::non_negative)
        .collect()
}

impl Space<'_> {
    /// An integer or a pointer, in its own reading.
    pub fn number(&mut self, value: ValueId) -> Affine {
        if let Some(known) = self.numbers.get(&value) {
            return known.clone();
        }
        self.depth += 1;
        let form = (self.depth < MOST_DEPTH)
            .then(|| self.evaluate(value))
            .flatten();
        self.depth -= 1;
        let form = form.unwrap_or_else(|| {
            let is_given = self.cfg.definition(value).operands().is_empty();
            let loops = self.cfg.forest.around(self.cfg.block_of(value)).collect();
            self.symbol_for(
                value,
                if is_given { Kind::Given } else { Kind::Opaque },
                loops,
            )
            .into()
        });
        self.numbers.entry(value).or_insert(form).clone()
    }

    /// A value in the given reading, at a block that uses it.
    pub fn read(&mut self, value: ValueId, reading: Signedness, at: BlockId) -> Affine {
        let bits = self.bits(value);
        if let Some(constant) = self.cfg.body.constant(value) {
            return Affine::constant(constant_as(constant, bits, reading));
        }
        let form = self.number(value);
        if self
            .cfg
            .numbers
            .form_as(&self.cfg.body, value, reading)
            .is_some()
        {
            return form;
        }
        let sign_is_clear = match reading {
            Signedness::Unsigned => form.clone(),
            Signedness::Signed => (-&form).plus((1i128 << (bits - 1)) - 1),
        };
        match self.proves(at, &[Constraint::non_negative(sign_is_clear)]) {
            true => form,
            false => self.wrapped(form, bits, reading),
        }
    }

    /// An address, or a number that is added to one.
    ///
    /// Arithmetic as wide as a pointer is taken as exact on signed numbers. It is so modulo the
    /// size of the address space, and no offset within an object comes near that.
    pub fn offset(&mut self, value: ValueId, pointer_bits: u32) -> Affine {
        if let Some(known) = self.offsets.get(&value) {
            return known.clone();
        }
        self.depth += 1;
        let is_wide = self.bits(value) == pointer_bits && self.depth < MOST_DEPTH;
        let form = is_wide
            .then(|| self.wide_offset(value, pointer_bits))
            .flatten();
        self.depth -= 1;
        let is_modest = |form: &Affine| {
            form.terms()
                .iter()
                .all(|term| term.1.abs() < LARGEST_STRIDE.into())
        };
        let form = form
            .filter(is_modest)
            .unwrap_or_else(|| match self.cfg.body.values[value].ty {
                Type::Pointer(_) => self.number(value),
                _ => self.read(value, Signedness::Signed, self.cfg.block_of(value)),
            });
        self.offsets.insert(value, form.clone());
        form
    }

    fn wide_offset(&mut self, value: ValueId, bits: u32) -> Option<Affine> {
        let cfg = self.cfg;
        if let Some(induction) = self.induction(value) {
            let advance = self.advance(&induction)?;
            return Some(self.offset(induction.initial, bits) + advance);
        }
        if let Some(view) = cfg.numbers.linear_view(&cfg.body, value) {
            let is_cast = matches!(cfg.definition(value), Definition::Cast { .. });
            if is_cast && self.bits(view.terms[0].0) != bits {
                return None;
            }
            let signed = |number: i128| number << (128 - bits) >> (128 - bits);
            let mut sum = Affine::constant(signed(view.constant));
            for (operand, _, factor) in view.terms {
                sum.add_scaled(&self.offset(operand, bits), &signed(factor).into());
            }
            return Some(sum);
        }
        let Definition::Binary {
            operator: Operator::Multiply,
            left,
            right,
            ..
        } = *cfg.definition(value)
        else {
            return None;
        };
        let (left, right) = (self.offset(left, bits), self.offset(right, bits));
        self.symbols.multiply(&left, &right)
    }

    fn evaluate(&mut self, value: ValueId) -> Option<Affine> {
        let cfg = self.cfg;
        let block = cfg.block_of(value);
        if cfg.body.constant(value).is_some() {
            return Some(self.read(value, cfg.numbers.reading[value], block));
        }
        if let Some(induction) = self.induction(value) {
            let advance = self.advance(&induction)?;
            return Some(self.read(induction.initial, cfg.numbers.reading[value], block) + advance);
        }
        if let Some(view) = cfg.numbers.linear_view(&cfg.body, value) {
            let mut sum = Affine::constant(view.constant);
            for (operand, reading, factor) in view.terms {
                sum.add_scaled(&self.read(operand, reading, block), &factor.into());
            }
            return Some(self.fitted(value, sum, view.exact));
        }
        match *cfg.definition(value) {
            Definition::Binary {
                operator,
                left,
                right,
                ..
            } => self.nonlinear(value, operator, left, right),
            Definition::Arbitrary {
                origin: Origin::Load { address, .. },
                ..
            }
            | Definition::MemoryPhi { address, .. } => self.pinned_content(value, address),
            _ => self.least_or_greatest(value),
        }
    }

    /// The value of an operation whose result would be `exact` if types had no end.
    fn fitted(&mut self, value: ValueId, exact: Affine, is_promised: bool) -> Affine {
        let (bits, reading) = (self.bits(value), self.cfg.numbers.reading[value]);
        let block = self.cfg.block_of(value);
        if is_promised || self.proves(block, &within(&exact, Interval::of_type(bits, reading))) {
            return exact;
        }
        let is_arithmetic = matches!(self.cfg.definition(value), Definition::Binary { .. });
        if is_arithmetic && self.supposes_no_wrap(value) {
            return exact;
        }
        self.wrapped(exact, bits, reading)
    }

    pub(super) fn supposes_no_wrap(&mut self, value: ValueId) -> bool {
        let is_candidate = self.bits(value) >= 32 && self.cfg.is_inside(value, self.id);
        self.may_wrap |= is_candidate;
        is_candidate && self.suppositions.nothing_wraps
    }

    fn wrapped(&mut self, exact: Affine, bits: u32, reading: Signedness) -> Affine {
        self.once(
            Operation::Wrap(bits, reading),
            vec![exact.clone()],
            |space| {
                let result = space.derived(&exact);
                let wraps = space
                    .symbols
                    .add(Kind::Wraps, space.symbols[result].loops.clone());
                let shortened = &exact - Affine::var(wraps).scaled(&(1i128 << bits).into());
                let mut definition = within(&result.into(), Interval::of_type(bits, reading));
                definition.push(Constraint::equal(&result.into(), &shortened));
                let symbol = space.symbols.edit(result);
                (symbol.definition, symbol.unwrapped) = (definition, Some(exact));
                result.into()
            },
        )
    }

    fn nonlinear(
        &mut self,
        value: ValueId,
        operator: Operator,
        left: ValueId,
        right: ValueId,
    ) -> Option<Affine> {
        let cfg = self.cfg;
        let (block, reading) = (cfg.block_of(value), cfg.numbers.reading[value]);
        if operator == Operator::Multiply {
            let ([first, second], is_promised) = cfg.numbers.operand_readings(&cfg.body, value);
            let (left, right) = (
                self.read(left, first, block),
                self.read(right, second, block),
            );
            let product = self.symbols.multiply(&left, &right)?;
            return Some(self.fitted(value, product, is_promised));
        }
        let (left, right) = (
            self.read(left, reading, block),
            self.read(right, reading, block),
        );
        let constant = right
            .as_constant()
            .and_then(Rational::to_i128)
            .filter(|&number| number > 0);
        let is_natural =
            |space: &mut Self| space.proves(block, &[Constraint::non_negative(left.clone())]);
        let remainder = |space: &mut Self, divisor: i128| {
            &left - space.floor(&left, divisor).scaled(&divisor.into())
        };
        match (operator, constant) {
            (Operator::Divide(_), Some(divisor)) if is_natural(self) => {
                Some(self.floor(&left, divisor))
            }
            (Operator::Remainder(_), Some(divisor)) if is_natural(self) => {
                Some(remainder(self, divisor))
            }
            (Operator::ShiftRight(_), Some(places)) if places < self.bits(value).into() => {
                Some(self.floor(&left, 1 << places))
            }
            (Operator::And, Some(mask)) if mask & (mask + 1) == 0 => {
                Some(remainder(self, mask + 1))
            }
            _ => Some(self.enclosed(value, operator, left, right)),
        }
    }

    fn floor(&mut self, dividend: &Affine, divisor: i128) -> Affine {
        self.once(
            Operation::Floor,
            vec![dividend.clone(), Affine::constant(divisor)],
            |space| {
                let quotient = space.derived(dividend);
                let remainder = dividend - Affine::var(quotient).scaled(&divisor.into());
                space.symbols.edit(quotient).definition =
                    within(&remainder, Interval::new(0, divisor - 1));
                quotient.into()
            },
        )
    }

    /// A symbol for an operation that linear constraints can at best enclose.
    fn enclosed(
        &mut self,
        value: ValueId,
        operator: Operator,
        left: Affine,
        right: Affine,
    ) -> Affine {
        let operation =
            Operation::Binary(self.bits(value), self.cfg.numbers.reading[value], operator);
        self.once(operation, vec![left.clone(), right.clone()], |space| {
            let loops = space.symbols.loops_of(left.vars().chain(right.vars()));
            let symbol = space.symbol_for(value, Kind::Opaque, loops);
            let result = Affine::var(symbol);
            let divisor = right
                .as_constant()
                .and_then(Rational::to_i128)
                .filter(|&divisor| divisor > 0);
            let known = match (operator, divisor) {
                (Operator::Min(_), _) => vec![
                    Constraint::at_most(&result, &left),
                    Constraint::at_most(&result, &right),
                ],
                (Operator::Max(_), _) => vec![
                    Constraint::at_least(&result, &left),
                    Constraint::at_least(&result, &right),
                ],
                (Operator::Divide(_), Some(divisor)) => within(
                    &(&left - result.scaled(&divisor.into())),
                    Interval::new(1 - divisor, divisor - 1),
                ),
                _ => Vec::new(),
            };
            space.symbols.edit(symbol).definition.extend(known);
            result
        })
    }

    /// `a < b ? a : b` and its kin.
    fn least_or_greatest(&mut self, value: ValueId) -> Option<Affine> {
        let cfg = self.cfg;
        let choice = Choice::of(cfg, value)?;
        let Definition::Compare {
            predicate: Predicate::Less(reading) | Predicate::LessOrEqual(reading),
            left,
            right,
        } = *cfg.definition(choice.condition)
        else {
            return None;
        };
        (reading == cfg.numbers.reading[value]).then_some(())?;
        let [left, right, if_true, if_false] = [left, right, choice.if_true, choice.if_false]
            .map(|operand| self.read(operand, reading, cfg.block_of(operand)));
        let operator = match () {
            _ if (&if_true, &if_false) == (&left, &right) => Operator::Min(reading),
            _ if (&if_true, &if_false) == (&right, &left) => Operator::Max(reading),
            _ => return None,
        };
        Some(self.enclosed(value, operator, left, right))
    }

    /// What the loop reads at a fixed address, supposing that it does not write there.
    fn pinned_content(&mut self, value: ValueId, pointer: ValueId) -> Option<Affine> {
        let cfg = self.cfg;
        if !cfg.is_inside(value, self.id) || self.subject.objects.may_be_born_in(pointer, self.id) {
            return None;
        }
        // A load may be defined before its address, whose facts may in turn mention the load.
        (!self.open_loads.contains(&value)).then_some(())?;
        self.open_loads.push(value);
        let address = self.offset(pointer, self.bits(pointer));
        self.open_loads.pop();
        self.is_fixed(&address).then_some(())?;
        let operation = Operation::Load(self.bits(value), cfg.numbers.reading[value]);
        Some(self.once(operation, vec![address.clone()], |space| {
            space.pinned.push(address);
            let loops = cfg.forest.around(cfg.loop_at(space.id).preheader).collect();
            let symbol = space.symbol_for(value, Kind::Given, loops);
            // The range of one load says nothing of another at the same address.
            if !space.symbols[symbol].is_pointer {
                let range = Interval::of_type(space.bits(value), cfg.numbers.reading[value]);
                space.symbols.edit(symbol).definition = within(&symbol.into(), range);
            }
            symbol.into()
        }))
    }

    fn once(
        &mut self,
        operation: Operation,
        operands: Vec<Affine>,
        make: impl FnOnce(&mut Self) -> Affine,
    ) -> Affine {
        let key = (operation, operands);
        self.computed.get(&key).cloned().unwrap_or_else(|| {
            let result = make(self);
            self.computed.insert(key, result.clone());
            result
        })
    }

    /// A symbol that will be defined as a function of this form.
    fn derived(&mut self, from: &Affine) -> Var {
        let kind = if self.symbols.is_exact(from, self.id) {
            Kind::Defined
        } else {
            Kind::Opaque
        };
        self.symbols.add(kind, self.symbols.loops_of(from.vars()))
    }

    fn symbol_for(&mut self, value: ValueId, kind: Kind, loops: Vec<looprank_cfg::LoopId>) -> Var {
        let var = self.symbols.add(kind, loops);
        let symbol = self.symbols.edit(var);
        symbol.value = Some(value);
        symbol.is_pointer = matches!(self.cfg.body.values[value].ty, Type::Pointer(_));
        if !symbol.is_pointer {
            symbol.definition = within(&var.into(), self.cfg.numbers.range(value, Ranges::Machine));
        }
        var
    }
}
