//! Shifts, masks and the other operations on bits, as far as linear constraints can follow them.

use super::Semantics;
use super::state::State;
use crate::numbers::{Companion, Interval, var};
use crate::program::{Operator, ValueId};
use looprank_linear::{Affine, Rational};

impl Semantics<'_> {
    pub(super) fn bitwise(
        self,
        state: State,
        atom: ValueId,
        operator: Operator,
        a: Affine,
        b: Affine,
    ) -> Vec<State> {
        let bits = self.cfg.body.values[atom].ty.bits().unwrap_or(64);
        let constant = |form: &Affine| form.as_constant().and_then(Rational::to_i128);
        let places = constant(&b).filter(|&places| 0 <= places && places < bits.into());
        match (operator, constant(&a), constant(&b), places) {
            (Operator::ShiftLeft, _, _, Some(places)) => self.finish(
                state,
                atom,
                a.scaled(&(1_i128 << places).into()),
                self.cfg.cannot_wrap(atom),
            ),
            (Operator::ShiftRight(_), _, _, Some(places)) => {
                let parts = self.split_low_bits(state, atom, &a, 1 << places);
                parts
                    .map(|(state, high, _)| state.bound(var(atom), high))
                    .into_iter()
                    .collect()
            }
            (Operator::And, Some(a), Some(b), _) => {
                vec![state.bound(var(atom), Affine::constant(a & b))]
            }
            (Operator::Or, Some(a), Some(b), _) => {
                vec![state.bound(var(atom), Affine::constant(a | b))]
            }
            (Operator::Xor, Some(a), Some(b), _) => {
                vec![state.bound(var(atom), Affine::constant(a ^ b))]
            }
            (Operator::And, _, Some(mask), _) => self.mask(state, atom, a, mask),
            (Operator::And, Some(mask), _, _) => self.mask(state, atom, b, mask),
            (Operator::And, ..) if (&a + &b).is_zero() => {
                let signs = vec![
                    vec![a.plus(-1)],
                    vec![b.plus(-1)],
                    vec![a.clone(), b.clone()],
                ];
                let parts = self.split(state, signs).into_iter();
                parts
                    .flat_map(|part| self.order_only(part, atom, operator, &a, &b))
                    .collect()
            }
            _ => self.order_only(state, atom, operator, &a, &b),
        }
    }

    /// Writes `form` as `unit * high + low` with `0 <= low < unit`.
    fn split_low_bits(
        self,
        mut state: State,
        atom: ValueId,
        form: &Affine,
        unit: i128,
    ) -> Option<(State, Affine, Affine)> {
        let unit = Rational::from(unit);
        let whole = form.linear_part().scaled(&unit.reciprocal());
        let high = match whole.is_integral() {
            true => whole.plus((form.constant_term() / &unit).floor()),
            false => self.known_lap(&mut state, form, &unit).unwrap_or_else(|| {
                Affine::var(self.cfg.numbers.companion(atom, Companion::Quotient))
            }),
        };
        let low = form - &high.scaled(&unit);
        let mut state = self
            .solver
            .assume_all(state, [low.clone(), (-&low).plus(unit - Rational::ONE)])?;
        // The rational relaxation does not see that the high part keeps the sign.
        if self.solver.implies(&mut state, form) {
            state = self.solver.assume(state, high.clone())?;
        }
        Some((state, high, low))
    }

    fn mask(self, state: State, atom: ValueId, form: Affine, mask: i128) -> Vec<State> {
        let bits = self.cfg.body.values[atom].ty.bits().unwrap_or(64);
        let all_ones = match Interval::of_type(bits, self.cfg.numbers.reading[atom]).low() {
            Some(0) => (1 << bits) - 1,
            _ => -1,
        };
        let is_low_mask = |mask: i128| mask >= 0 && mask & (mask + 1) == 0;
        let result: Vec<(State, Affine)> = if is_low_mask(mask) {
            let laps = self.by_lap(state, &form, &(mask + 1).into()).into_iter();
            laps.filter_map(|state| self.split_low_bits(state, atom, &form, mask + 1))
                .map(|(state, _, low)| (state, low))
                .collect()
        } else if is_low_mask(all_ones ^ mask) {
            let parts = self.split_low_bits(state, atom, &form, (all_ones ^ mask) + 1);
            Vec::from_iter(parts.map(|(state, _, low)| (state, &form - &low)))
        } else {
            return self.order_only(state, atom, Operator::And, &form, &Affine::constant(mask));
        };
        result
            .into_iter()
            .map(|(state, form)| state.bound(var(atom), form))
            .collect()
    }

    /// The limits of `a << b`, where `a` is not negative and no bit can reach the sign.
    fn shifted_without_loss(
        self,
        state: &mut State,
        atom: ValueId,
        a: &Affine,
        b: &Affine,
    ) -> Option<[Affine; 2]> {
        let bits = i128::from(self.cfg.body.values[atom].ty.bits()?);
        let mut least = |form: &Affine| self.solver.least(state, form)?.to_i128();
        let (fewest, most) = (least(b)?, -least(&-b)?);
        let fits =
            0 <= fewest && fewest <= most && most < bits && -least(&-a)? < 1 << (bits - 1 - most);
        let result = Affine::var(var(atom));
        let times = |places: i128| a.scaled(&(1_i128 << places).into());
        fits.then(|| [&result - &times(fewest), &times(most) - &result])
    }

    /// How the result compares with operands that are not negative.
    fn order_only(
        self,
        mut state: State,
        atom: ValueId,
        operator: Operator,
        a: &Affine,
        b: &Affine,
    ) -> Vec<State> {
        let result = Affine::var(var(atom));
        let [a_counts, b_counts] = [a, b].map(|operand| self.solver.implies(&mut state, operand));
        let mut facts = Vec::new();
        match operator {
            Operator::And => {
                for (operand, _) in [(a, a_counts), (b, b_counts)]
                    .into_iter()
                    .filter(|operand| operand.1)
                {
                    facts.extend([result.clone(), operand - &result]);
                }
                // `x & -x` is the lowest bit that is set.
                let modulus =
                    Rational::from(1_i128 << self.cfg.body.values[atom].ty.bits().unwrap_or(64));
                let are_opposite = (a + b)
                    .as_constant()
                    .is_some_and(|sum| sum.is_zero() || *sum == modulus);
                if are_opposite
                    && [a, b]
                        .into_iter()
                        .any(|x| self.solver.implies(&mut state, &x.plus(-1)))
                {
                    facts.push(result.plus(-1));
                }
            }
            Operator::Or if a_counts && b_counts => {
                facts.extend([&result - a, &result - b, &(a + b) - &result])
            }
            Operator::Xor if a_counts && b_counts => facts.extend([&(a + b) - &result, result]),
            Operator::ShiftRight(_) if a_counts => {
                let halves = self.solver.implies(&mut state, &b.plus(-1));
                facts.extend([
                    a - &result.scaled(&if halves { 2 } else { 1 }.into()),
                    result,
                ]);
            }
            Operator::ShiftLeft if a_counts && self.cfg.cannot_wrap(atom) => {
                facts.push(&result - a)
            }
            _ => {}
        }
        // A hoisted operand may lie outside its type, where these facts can contradict the range.
        if self.cfg.numbers.speculated[atom]
            && matches!(operator, Operator::Or | Operator::ShiftLeft)
        {
            facts.clear();
        }
        if operator == Operator::ShiftLeft && a_counts {
            facts.extend(
                self.shifted_without_loss(&mut state, atom, a, b)
                    .into_iter()
                    .flatten(),
            );
        }
        self.solver.assume_all(state, facts).into_iter().collect()
    }
}
