//! Splits a state by a condition, or by the edges of a terminator.

use super::Semantics;
use super::state::State;
use crate::graph::CONDITION_DEPTH;
use crate::numbers::constant_as;
use crate::program::{BlockId, Definition, Operator, Predicate, Signedness, Terminator, ValueId};
use looprank_linear::Affine;

/// An edge of a switch that covers more separate runs of values is given their hull.
const MOST_RUNS: usize = 4;

impl Semantics<'_> {
    /// The parts of a state that go along the edges from a terminator to `target`.
    pub(super) fn along_edge(
        self,
        state: State,
        terminator: &Terminator,
        target: BlockId,
    ) -> Vec<State> {
        match *terminator {
            Terminator::Branch {
                condition,
                if_true,
                if_false,
            } if if_true != if_false => self.where_condition(state, condition, target == if_true),
            Terminator::Switch {
                value,
                ref cases,
                default,
            } => self.along_switch(state, value, cases, default, target),

            _ => vec![state],
        }
    }

    /// The parts of a state in which a bit has the given truth.
    pub(super) fn where_condition(
        self,
        state: State,
        condition: ValueId,
        truth: bool,
    ) -> Vec<State> {
        self.where_bit(state, condition, truth, 0)
    }

    fn where_bit(self, state: State, bit: ValueId, truth: bool, depth: u32) -> Vec<State> {
        let test = |state, operand, truth| self.where_bit(state, operand, truth, depth + 1);
        // `first ? (second is a) : (third is b)`, where `None` asks nothing more.
        let choose = |state: State, first, branches: [Option<Option<(ValueId, bool)>>; 2]| {
            let mut parts = Vec::new();
            for (side, branch) in [true, false].into_iter().zip(branches) {
                let Some(further) = branch else { continue };
                for part in test(state.clone(), first, side) {
                    match further {
                        Some((operand, truth)) => parts.extend(test(part, operand, truth)),
                        None => parts.push(part),
                    }
                }
            }
            parts
        };
        let is_logic = depth < CONDITION_DEPTH && self.cfg.is_logic(bit);
        match *self.cfg.definition(bit) {
            Definition::Compare {
                predicate,
                left,
                right,
            } => self.where_compared(state, predicate, left, right, truth),
            Definition::Select {
                condition,
                if_true,
                if_false,
            } if is_logic => choose(
                state,
                condition,
                [if_true, if_false].map(|arm| Some(Some((arm, truth)))),
            ),
            Definition::Binary {
                operator,
                left,
                right,
                ..
            } if is_logic => {
                let same = Some(Some((right, truth)));
                let branches = match operator {
                    Operator::And => [same, (!truth).then_some(None)],
                    Operator::Or => [truth.then_some(None), same],
                    _ => [Some(Some((right, !truth))), same],
                };
                choose(state, left, branches)
            }
            _ => {
                let value = state.resolve(&self.cfg.numbers.form[bit]);
                let form = if truth { value.plus(-1) } else { -value };
                self.solver.assume(state, form).into_iter().collect()
            }
        }
    }

    fn where_compared(
        self,
        state: State,
        predicate: Predicate,
        left: ValueId,
        right: ValueId,
        truth: bool,
    ) -> Vec<State> {
        if self.cfg.body.values[left].ty.bits().is_none() {
            return vec![state];
        }
        let reading = match predicate {
            Predicate::Less(reading) | Predicate::LessOrEqual(reading) => reading,
            Predicate::Equal | Predicate::NotEqual => self.common_reading(left, right),
        };
        let mut parts = Vec::new();
        for (state, [a, b]) in self.read_pair(state, [(left, reading), (right, reading)]) {
            let gap = &b - &a;
            let alternatives = match (predicate, truth) {
                (Predicate::Less(_), true) => vec![vec![gap.plus(-1)]],
                (Predicate::Less(_), false) => vec![vec![-gap]],
                (Predicate::LessOrEqual(_), true) => vec![vec![gap]],
                (Predicate::LessOrEqual(_), false) => vec![vec![(-gap).plus(-1)]],
                (Predicate::Equal, true) | (Predicate::NotEqual, false) => vec![vec![-&gap, gap]],
                _ => vec![vec![gap.plus(-1)], vec![(-gap).plus(-1)]],
            };
            parts.extend(self.split(state, alternatives));
        }
        parts
    }

    /// One state for each alternative, a conjunction of forms that are not negative, that can hold.
    pub(super) fn split(self, state: State, alternatives: Vec<Vec<Affine>>) -> Vec<State> {
        let copies = std::iter::repeat_n(state, alternatives.len());
        copies
            .zip(alternatives)
            .filter_map(|(state, forms)| self.solver.assume_all(state, forms))
            .collect()
    }

    /// Equality is the same in either reading, so take one that needs no conversion.
    fn common_reading(self, left: ValueId, right: ValueId) -> Signedness {
        let numbers = &self.cfg.numbers;
        let [first, second] = [numbers.reading[left], numbers.reading[right]];
        let converts = |value, reading| numbers.form_as(&self.cfg.body, value, reading).is_some();
        if self.cfg.body.constant(left).is_some()
            || !converts(right, first) && converts(left, second)
        {
            second
        } else {
            first
        }
    }

    fn along_switch(
        self,
        state: State,
        value: ValueId,
        cases: &[(i128, BlockId)],
        default: BlockId,
        target: BlockId,
    ) -> Vec<State> {
        let Some(bits) = self.cfg.body.values[value].ty.bits() else {
            return vec![state];
        };
        let reading = self.cfg.numbers.reading[value];
        let form = state.resolve(&self.cfg.numbers.form[value]);
        if let Some(known) = form.as_constant() {
            let case = cases
                .iter()
                .find(|case| *known == constant_as(case.0, bits, reading).into());
            return Vec::from_iter(
                (case.map_or(default, |case| case.1) == target).then_some(state),
            );
        }
        // The default's values are the gaps between the cases that go elsewhere.
        let listed = cases
            .iter()
            .filter(|case| (case.1 == target) != (default == target));
        let mut constants: Vec<i128> = listed
            .map(|case| constant_as(case.0, bits, reading))
            .collect();
        constants.sort_unstable();
        let mut runs: Vec<(Option<i128>, Option<i128>)> = constants
            .chunk_by(|a, b| a + 1 == *b)
            .map(|run| (run.first().copied(), run.last().copied()))
            .collect();
        if default == target {
            let lows = [None]
                .into_iter()
                .chain(runs.iter().map(|run| run.1.map(|high| high + 1)));
            let highs = runs
                .iter()
                .map(|run| run.0.map(|low| low - 1))
                .chain([None]);
            runs = lows.zip(highs).collect();
        }
        if let [first, .., last] = runs[..]
            && runs.len() > MOST_RUNS
        {
            runs = vec![(first.0, last.1)];
        }
        let within = |(low, high): (Option<i128>, Option<i128>)| {
            low.map(|low| form.plus(-low))
                .into_iter()
                .chain(high.map(|high| (-&form).plus(high)))
                .collect()
        };
        self.split(state, runs.into_iter().map(within).collect())
    }
}
