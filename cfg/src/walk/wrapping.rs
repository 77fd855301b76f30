//! Reading a value in the other signedness, and arithmetic that wraps around.

use super::Semantics;
use super::state::State;
use crate::numbers::{Interval, var};
use crate::program::{Signedness, ValueId};
use looprank_linear::Affine;

impl Semantics<'_> {
    /// A value over free atoms, in each case of its sign bit that matters.
    pub(super) fn read(
        self,
        state: State,
        value: ValueId,
        reading: Signedness,
    ) -> Vec<(State, Affine)> {
        let (body, numbers) = (&self.cfg.body, &self.cfg.numbers);
        if let Some(form) = numbers.form_as(body, value, reading) {
            let form = state.resolve(&form);
            return vec![(state, form)];
        }
        let own = state.resolve(&numbers.form[value]);
        let Some(bits) = body.values[value].ty.bits() else {
            return vec![(state, own)];
        };
        let modulus = 1_i128 << bits;
        let (kept, changed, shift) = match reading {
            Signedness::Unsigned => {
                let negative = self.solver.assume(state.clone(), (-&own).plus(-1));
                (self.solver.assume(state, own.clone()), negative, modulus)
            }
            Signedness::Signed => {
                let large = self.solver.assume(state.clone(), own.plus(-modulus / 2));
                let small = match large {
                    Some(_) => self
                        .solver
                        .assume_limit(state, (-&own).plus(modulus / 2 - 1)),
                    None => Some(state),
                };
                (small, large, -modulus)
            }
        };
        let changed = changed.map(|state| (state.wrapped(bits), own.plus(shift)));
        kept.map(|state| (state, own))
            .into_iter()
            .chain(changed)
            .collect()
    }

    pub(super) fn read_pair(
        self,
        state: State,
        operands: [(ValueId, Signedness); 2],
    ) -> Vec<(State, [Affine; 2])> {
        let mut cases = Vec::new();
        for (state, first) in self.read(state, operands[0].0, operands[0].1) {
            let seconds = self.read(state, operands[1].0, operands[1].1);
            cases.extend(
                seconds
                    .into_iter()
                    .map(|(state, second)| (state, [first.clone(), second])),
            );
        }
        cases
    }

    /// Defines `value` as `sum` modulo 2^bits: the sum fits, or lies below or above the type.
    /// Where it may wrap more than once, all that is kept is which way it went.
    pub(super) fn wrap(self, state: State, value: ValueId, sum: Affine) -> Vec<State> {
        let bits = self.cfg.body.values[value].ty.bits().unwrap_or(64);
        let reading = self.cfg.numbers.reading[value];
        let modulus = 1_i128 << bits;
        let low = Interval::of_type(bits, reading).low().unwrap_or(0);
        if let Some(constant) = sum.as_constant().and_then(|constant| constant.to_i128()) {
            let wrapped = (constant % modulus - low).rem_euclid(modulus) + low;
            return vec![state.bound(var(value), Affine::constant(wrapped))];
        }
        let above_low = sum.plus(-low);
        let below_high = (-&sum).plus(low + modulus - 1);

        let mut cases = Vec::new();
        let mut fitting = Some(state.clone());
        for (room, direction) in [(above_low, 1), (below_high, -1)] {
            let outside = self.solver.assume(state.clone(), (-&room).plus(-1));
            fitting = match fitting {
                Some(fitting) if reading == Signedness::Unsigned && direction == 1 => {
                    self.solver.assume(fitting, room.clone())
                }
                Some(fitting) if outside.is_some() => {
                    self.solver.assume_limit(fitting, room.clone())
                }
                unchanged => unchanged,
            };
            let Some(mut outside) = outside else { continue };
            let once = sum.plus(direction * modulus);
            if self.solver.implies(&mut outside, &room.plus(modulus)) {
                cases.push(outside.wrapped(bits).bound(var(value), once));
            } else {
                let further = (&Affine::var(var(value)) - &once).scaled(&direction.into());
                cases.extend(self.solver.assume(outside.wrapped(bits), further));
            }
        }
        cases.extend(fitting.map(|state| state.bound(var(value), sum)));
        cases.reverse();
        cases
    }
}
