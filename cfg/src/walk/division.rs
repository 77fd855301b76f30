//! Quotients and remainders.

use super::Semantics;
use super::arithmetic::LARGEST_FACTOR_LIMIT;
use super::state::State;
use crate::numbers::{Companion, var};
use crate::program::{Signedness, ValueId};
use looprank_linear::{Affine, Rational};

impl Semantics<'_> {
    /// The parts of a state in which a form is not negative, with 1, and negative, with -1.
    fn by_sign(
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

    fn is_a_counter(self, form: &Affine) -> bool {
        let value = |var| self.cfg.numbers.value_of(var);
        matches!(form.terms(), [(var, _)] if value(*var).and_then(|v| self.cfg.loop_of_variable(v)).is_some())
    }

    /// An index that goes round a ring, `(i + 1) % n`, either wraps or does not. Without these two
    /// cases the constraints would let it go back by any amount.
    pub(super) fn by_lap(self, mut state: State, index: &Affine, size: &Rational) -> Vec<State> {
        let within_two_laps = (-index).plus(size + size - Rational::ONE);
        if !self.is_a_counter(index)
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

    pub(super) fn divide(
        self,
        state: State,
        atom: ValueId,
        a: Affine,
        b: Affine,
        exact: bool,
    ) -> Vec<State> {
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
                    let fits_once = self.solver.implies(state, &(size - by));
                    vec![
                        size - &result.scaled(&least.unwrap_or(Rational::ONE)),
                        result.plus(-i32::from(fits_once)),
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

    pub(super) fn remainder(self, state: State, atom: ValueId, a: Affine, b: Affine) -> Vec<State> {
        let Some(divisor) = b.as_constant().filter(|divisor| !divisor.is_zero()) else {
            // A counter is either its own remainder, or has gone round.
            let parts = match self.is_a_counter(&a) {
                true => self.split(state, vec![vec![(&b - &a).plus(-1)], vec![&a - &b]]),
                false => vec![state],
            };
            let each = |part| self.variable_remainder(part, atom, &a, &b);
            return parts.into_iter().flat_map(each).collect();
        };
        let parts = self.by_lap(state, &a, &divisor.abs()).into_iter();
        let cases = parts.flat_map(|state| self.divide_by_constant(state, atom, &a, divisor));
        cases
            .map(|(state, quotient)| state.bound(var(atom), &a - &quotient.scaled(divisor)))
            .collect()
    }

    fn variable_remainder(self, state: State, atom: ValueId, a: &Affine, b: &Affine) -> Vec<State> {
        let rest = Affine::var(var(atom));
        self.by_variable_divisor(state, atom, a, b, |state, [size, by], sign_of_a, _| {
            let result = rest.scaled(sign_of_a);
            let taken = match self.solver.implies(state, &(size - by)) {
                true => size - by,
                false => size.clone(),
            };
            let all_kept = self
                .solver
                .implies(state, &(by - size).plus(-1))
                .then(|| &result - size);
            [(by - &result).plus(-1), &taken - &result, result]
                .into_iter()
                .chain(all_kept)
                .collect()
        })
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
