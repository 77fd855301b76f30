//! What the definition of an atom says, case by case.

use super::Semantics;
use super::state::State;
use crate::numbers::{Companion, var};
use crate::program::{Definition, Operator, Signedness, Type, ValueId};
use crate::transition_system::Product;
use looprank_linear::{Affine, Rational};

/// A factor's limit beyond this is taken to come from its type, and is not used.
const LARGEST_FACTOR_LIMIT: i64 = 30_000;

impl Semantics<'_> {
    /// The cases of a state after an atom that is not a phi is computed.
    pub(super) fn define(self, state: State, atom: ValueId) -> Vec<State> {
        let (body, numbers) = (&self.cfg.body, &self.cfg.numbers);
        let own = numbers.reading[atom];
        let is_bit = body.values[atom].ty == Type::Integer(1);
        if body.values[atom].ty.bits().is_none() {
            return vec![state];
        }
        if self.cfg.is_logic(atom)
            || matches!(self.cfg.definition(atom), Definition::Compare { .. })
        {
            let cases = |truth: bool| {
                let parts = self.where_condition(state.clone(), atom, truth);
                parts
                    .into_iter()
                    .map(move |part| part.bound(var(atom), Affine::constant(i32::from(truth))))
            };
            return cases(true).chain(cases(false)).collect();
        }
        if numbers.linear_view(body, atom).is_some() {
            return self.define_linear(state, atom);
        }
        match *self.cfg.definition(atom) {
            Definition::Select {
                condition,
                if_true,
                if_false,
            } => [(true, if_true), (false, if_false)]
                .into_iter()
                .flat_map(|(truth, arm)| {
                    let parts = self.where_condition(state.clone(), condition, truth);
                    parts
                        .into_iter()
                        .flat_map(move |part| self.copy(part, atom, arm))
                })
                .collect(),
            Definition::Binary {
                operator,
                left,
                right,
                flags,
            } if !is_bit => {
                let readings = match operator {
                    Operator::Multiply | Operator::ShiftLeft => {
                        numbers.operand_readings(body, atom).0
                    }
                    _ => [own; 2],
                };
                let cases = self.read_pair(state, [(left, readings[0]), (right, readings[1])]);
                let apply = |(state, [a, b]): (State, [Affine; 2])| match operator {
                    Operator::Multiply => self.multiply(state, atom, a, b),
                    Operator::Divide(_) => self.divide(state, atom, a, b, flags.exact),
                    Operator::Remainder(_) => self.remainder(state, atom, a, b),
                    Operator::Min(_) => self.smaller(state, atom, [&a, &b], [&a, &b]),
                    Operator::Max(_) => self.smaller(state, atom, [&b, &a], [&a, &b]),
                    _ => self.bitwise(state, atom, operator, a, b),
                };
                cases.into_iter().flat_map(apply).collect()
            }
            _ => vec![state],
        }
    }

    pub(super) fn copy(self, state: State, atom: ValueId, source: ValueId) -> Vec<State> {
        let cases = self.read(state, source, self.cfg.numbers.reading[atom]);
        cases
            .into_iter()
            .map(|(state, form)| state.bound(var(atom), form))
            .collect()
    }

    fn define_linear(self, state: State, atom: ValueId) -> Vec<State> {
        let Some(view) = self.cfg.numbers.linear_view(&self.cfg.body, atom) else {
            return vec![state];
        };
        let mut sums = vec![(state, Affine::constant(view.constant))];
        for &(operand, reading, factor) in &view.terms {
            let add = |(state, sum): (State, Affine)| {
                let cases = self.read(state, operand, reading).into_iter();
                cases.map(move |(state, form)| (state, &sum + &form.scaled(&factor.into())))
            };
            sums = sums.into_iter().flat_map(add).collect();
        }
        sums.into_iter()
            .flat_map(|(state, sum)| self.finish(state, atom, sum, view.exact))
            .collect()
    }

    pub(super) fn finish(
        self,
        state: State,
        atom: ValueId,
        sum: Affine,
        exact: bool,
    ) -> Vec<State> {
        if exact {
            vec![state.bound(var(atom), sum)]
        } else {
            self.wrap(state, atom, sum)
        }
    }

    /// `results[0]` where `tested[0] <= tested[1]`, and `results[1]` elsewhere.
    fn smaller(
        self,
        state: State,
        atom: ValueId,
        tested: [&Affine; 2],
        results: [&Affine; 2],
    ) -> Vec<State> {
        let gap = tested[1] - tested[0];
        let second = self.solver.assume(state.clone(), (-&gap).plus(-1));
        let cases = [self.solver.assume(state, gap), second]
            .into_iter()
            .zip(results);
        cases
            .filter_map(|(state, result)| Some(state?.bound(var(atom), result.clone())))
            .collect()
    }

    fn multiply(self, mut state: State, atom: ValueId, a: Affine, b: Affine) -> Vec<State> {
        for (factor, other) in [(&a, &b), (&b, &a)] {
            if let Some(factor) = factor.as_constant() {
                return self.finish(
                    state,
                    atom,
                    other.scaled(factor),
                    self.cfg.cannot_wrap(atom),
                );
            }
        }
        if !self.cfg.cannot_wrap(atom) {
            return vec![state];
        }
        let product = Affine::var(var(atom));
        // From (a - p)*(b - q) >= 0, for limits p and q on the same side; the reverse otherwise.
        let lemma =
            |p: &Rational, q: &Rational| (&(&product - &a.scaled(q)) - &b.scaled(p)).plus(p * q);
        let mut lemmas = Vec::new();
        if a == b {
            lemmas.extend((-2..2).map(|k| lemma(&k.into(), &(k + 1).into())));
        }
        let [limits_of_a, limits_of_b] =
            [&a, &b].map(|factor| self.small_limits(&mut state, factor));
        for (p, p_is_lower) in &limits_of_a {
            for (q, q_is_lower) in &limits_of_b {
                lemmas.push(if p_is_lower == q_is_lower {
                    lemma(p, q)
                } else {
                    -lemma(p, q)
                });
            }
        }
        state.products.push(Product {
            result: var(atom),
            left: a,
            right: b,
        });
        self.solver.assume_all(state, lemmas).into_iter().collect()
    }

    /// A form's least and greatest value, where they are small, each with whether it is the least.
    fn small_limits(self, state: &mut State, form: &Affine) -> Vec<(Rational, bool)> {
        let least = self.solver.least(state, form).map(|least| (least, true));
        let greatest = self
            .solver
            .least(state, &-form)
            .map(|negated| (-negated, false));
        least
            .into_iter()
            .chain(greatest)
            .filter(|limit| limit.0.abs() <= LARGEST_FACTOR_LIMIT.into())
            .collect()
    }

    /// The parts of a state in which a form is not negative, with 1, and negative, with -1.
    pub(super) fn by_sign(
        self,
        state: State,
        form: &Affine,
    ) -> impl Iterator<Item = (State, Rational)> + use<> {
        let negative = self.solver.assume(state.clone(), (-form).plus(-1));
        let signed = [(self.solver.assume(state, form.clone()), 1), (negative, -1)];
        signed
            .into_iter()
            .filter_map(|(state, sign)| Some((state?, sign.into())))
    }

    /// An index that goes round a ring, `(i + 1) % n`, either wraps or does not. Without these two
    /// cases the constraints would let it go back by any amount.
    pub(super) fn by_lap(self, mut state: State, index: &Affine, size: &Rational) -> Vec<State> {
        let is_stepped = matches!(index.terms(), [(var, _)] if self.cfg.numbers.value_of(*var).and_then(|v| self.cfg.loop_of_variable(v)).is_some());
        let within_two_laps = (-index).plus(size + size - Rational::ONE);
        if !is_stepped
            || index.constant_term().is_zero()
            || !self.solver.implies(&mut state, index)
            || !self.solver.implies(&mut state, &within_two_laps)
        {
            return vec![state];
        }
        self.split(
            state,
            vec![
                vec![(-index).plus(size - &Rational::ONE)],
                vec![index.plus(-size)],
            ],
        )
    }

    /// The quotient of a form that is known to lie in the first or the second lap.
    pub(super) fn known_lap(
        self,
        state: &mut State,
        index: &Affine,
        size: &Rational,
    ) -> Option<Affine> {
        let lap = (&self
            .solver
            .least(state, index)
            .filter(|least| !least.is_negative())?
            / size)
            .floor();
        let end = &(&lap * size) + size - Rational::ONE;
        (lap <= Rational::ONE && self.solver.implies(state, &(-index).plus(end)))
            .then(|| Affine::constant(lap))
    }

    /// Division by a constant rounds towards zero: the remainder has the dividend's sign.
    fn divide_by_constant(
        self,
        mut state: State,
        atom: ValueId,
        a: &Affine,
        divisor: &Rational,
    ) -> Vec<(State, Affine)> {
        if let Some(dividend) = a.as_constant() {
            let ratio = dividend / divisor;
            return vec![(
                state,
                Affine::constant(if ratio.is_negative() {
                    ratio.ceil()
                } else {
                    ratio.floor()
                }),
            )];
        }
        let whole = a.scaled(&divisor.reciprocal());
        if whole.is_integral() {
            return vec![(state, whole)];
        }
        if divisor.is_positive()
            && let Some(lap) = self.known_lap(&mut state, a, divisor)
        {
            return vec![(state, lap)];
        }
        let quotient = Affine::var(self.cfg.numbers.companion(atom, Companion::Quotient));
        let rest = a - &quotient.scaled(divisor);
        let case = |(state, sign): (State, Rational)| {
            let size = rest.scaled(&sign);
            let same_side = quotient.scaled(&if divisor.is_negative() { -&sign } else { sign });
            let forms = [
                (-&size).plus(divisor.abs() - Rational::ONE),
                size,
                same_side,
            ];
            Some((self.solver.assume_all(state, forms)?, quotient.clone()))
        };
        self.by_sign(state, a).filter_map(case).collect()
    }

    fn divide(self, state: State, atom: ValueId, a: Affine, b: Affine, exact: bool) -> Vec<State> {
        let Some(divisor) = b.as_constant().filter(|divisor| !divisor.is_zero()) else {
            let quotient = Affine::var(var(atom));
            return self.by_variable_divisor(
                state,
                atom,
                &a,
                &b,
                |state, [size, by], sign_of_a, sign_of_b| {
                    let result = quotient.scaled(&(sign_of_a * sign_of_b));
                    let least = self
                        .solver
                        .least(state, by)
                        .filter(|least| *least <= LARGEST_FACTOR_LIMIT.into());
                    vec![
                        size - &result.scaled(&least.unwrap_or(Rational::ONE)),
                        result,
                    ]
                },
            );
        };
        let finish = |(state, quotient): (State, Affine)| {
            let rest = &a - &quotient.scaled(divisor);
            let no_rest = if exact {
                vec![-&rest, rest]
            } else {
                Vec::new()
            };
            Some(
                self.solver
                    .assume_all(state, no_rest)?
                    .bound(var(atom), quotient),
            )
        };
        self.divide_by_constant(state, atom, &a, divisor)
            .into_iter()
            .filter_map(finish)
            .collect()
    }

    fn remainder(self, state: State, atom: ValueId, a: Affine, b: Affine) -> Vec<State> {
        let Some(divisor) = b.as_constant().filter(|divisor| !divisor.is_zero()) else {
            let rest = Affine::var(var(atom));
            return self.by_variable_divisor(
                state,
                atom,
                &a,
                &b,
                |state, [size, by], sign_of_a, _| {
                    let result = rest.scaled(sign_of_a);
                    let taken = if self.solver.implies(state, &(size - by)) {
                        size - by
                    } else {
                        size.clone()
                    };
                    let all_kept = self
                        .solver
                        .implies(state, &(by - size).plus(-1))
                        .then(|| &result - size);
                    [(by - &result).plus(-1), &taken - &result, result]
                        .into_iter()
                        .chain(all_kept)
                        .collect()
                },
            );
        };
        let parts = self.by_lap(state, &a, &divisor.abs()).into_iter();
        let cases = parts.flat_map(|state| self.divide_by_constant(state, atom, &a, divisor));
        cases
            .map(|(state, quotient)| state.bound(var(atom), &a - &quotient.scaled(divisor)))
            .collect()
    }

    /// Splits by the signs of both operands. `facts` gets their magnitudes and signs.
    fn by_variable_divisor(
        self,
        state: State,
        atom: ValueId,
        a: &Affine,
        b: &Affine,
        facts: impl Fn(&mut State, [&Affine; 2], &Rational, &Rational) -> Vec<Affine>,
    ) -> Vec<State> {
        let mut cases = Vec::new();
        let signed = self.cfg.numbers.reading[atom] == Signedness::Signed;
        let may_be_zero = self.cfg.numbers.speculated[atom];
        if may_be_zero {
            cases.extend(self.solver.assume_all(
                state.clone(),
                [Some(-b), signed.then(|| b.clone())].into_iter().flatten(),
            ));
        }
        for sign_of_b in
            [Rational::ONE, -Rational::ONE]
                .into_iter()
                .take(if signed { 2 } else { 1 })
        {
            let by = b.scaled(&sign_of_b);
            let Some(state) = self.solver.assume(state.clone(), by.plus(-1)) else {
                continue;
            };
            for (mut state, sign_of_a) in self.by_sign(state, a) {
                let forms = facts(
                    &mut state,
                    [&a.scaled(&sign_of_a), &by],
                    &sign_of_a,
                    &sign_of_b,
                );
                cases.extend(self.solver.assume_all(state, forms));
            }
        }
        cases
    }
}
