//! What the definition of an atom says, case by case.

use super::Semantics;
use super::state::State;
use crate::numbers::var;
use crate::program::{Definition, Operator, Type, ValueId};
use crate::transition_system::Product;
use looprank_linear::{Affine, Rational};

/// A factor's limit beyond this is taken to come from its type, and is not used.
pub(super) const LARGEST_FACTOR_LIMIT: i64 = 30_000;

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
}
