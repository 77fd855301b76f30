//! Proofs that some constraints imply another.

use std::collections::BTreeMap;

use dashu_ratio::RBig;
use serde::{Deserialize, Serialize};

use crate::{Constraint, Domain, Form, Number, Rejection, ensure, nth};

/// A proof by cases that `goal >= 0`, with its tree written out in preorder.
///
/// The steps work on a numbered list of facts, which starts as the premises. From `1: 2*x - 1 >= 0` over the
/// integers, `cut {1: 1/2}` adds `2: x - 1 >= 0`, and `sum {2: 3}` then proves `3*x - 2 >= 0`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Derivation {
    pub goal: Form,
    pub steps: Vec<Step>,
}

/// A step of a [`Derivation`]. Multipliers go with the numbers of facts, and only an equality's may be negative.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Step {
    /// Ends the case, by Farkas' lemma: the sum is a negative constant, or the goal less a constant `>= 0`.
    Sum(BTreeMap<usize, Number>),
    /// Integers only. The sum has integer coefficients, so it is a new fact with its constant rounded down.
    Cut(BTreeMap<usize, Number>),
    /// Integers only. This integer form is `>= 0`, a new fact. When that case ends, the facts since the split
    /// are dropped, and the next case starts with the fact that the form is `<= -1`.
    Split(Form),
}

impl Derivation {
    pub(crate) fn check(
        &self,
        domain: Domain,
        premises: &[Constraint],
        goal: &Form,
    ) -> Result<(), Rejection> {
        ensure!(
            self.goal == *goal,
            "the derivation is of `{} >= 0`, not of `{goal} >= 0`",
            self.goal
        );
        let mut state = State {
            premises,
            derived: Vec::new(),
            waiting: Vec::new(),
            finished: false,
        };
        for (number, step) in (1..).zip(&self.steps) {
            state
                .apply(step, domain, goal)
                .map_err(|why| why.at(format_args!("step {number}")))?;
        }
        ensure!(state.finished, "the derivation leaves a case open");
        Ok(())
    }
}

struct State<'a> {
    premises: &'a [Constraint],
    derived: Vec<Constraint>,
    /// The second case of each open split: how many derived facts it keeps, and its assumption.
    waiting: Vec<(usize, Form)>,
    finished: bool,
}

impl State<'_> {
    fn apply(&mut self, step: &Step, domain: Domain, goal: &Form) -> Result<(), Rejection> {
        ensure!(!self.finished, "every case has already ended");
        ensure!(
            domain == Domain::Integers || matches!(step, Step::Sum(_)),
            "it holds only over the integers"
        );
        let fact = match step {
            Step::Sum(multipliers) => {
                let sum = self.sum(multipliers)?;
                let is_absurd = sum.as_constant().is_some_and(|value| *value < RBig::ZERO);
                let gives_goal = goal
                    .clone()
                    .minus(&sum)
                    .as_constant()
                    .is_some_and(|slack| *slack >= RBig::ZERO);
                ensure!(
                    is_absurd || gives_goal,
                    "the multipliers give `{sum} >= 0`, not `{goal} >= 0`"
                );
                let Some((kept, assumption)) = self.waiting.pop() else {
                    self.finished = true;
                    return Ok(());
                };
                self.derived.truncate(kept);
                assumption
            }
            Step::Cut(multipliers) => {
                let sum = self.sum(multipliers)?;
                ensure!(
                    sum.has_integer_coefficients(),
                    "`{sum}` cannot be rounded: a coefficient is a fraction"
                );
                let rounding = RBig::from(sum.constant().0.floor()) - &sum.constant().0;
                sum.plus(rounding)
            }
            Step::Split(form) => {
                ensure!(form.is_integral(), "`{form}` is not an integer form");
                self.waiting
                    .push((self.derived.len(), form.negated().plus(-1)));
                form.clone()
            }
        };
        self.derived.push(Constraint::non_negative(fact));
        Ok(())
    }

    fn sum(&self, multipliers: &BTreeMap<usize, Number>) -> Result<Form, Rejection> {
        let mut sum = Form::default();
        for (&number, factor) in multipliers {
            let derived = number
                .checked_sub(self.premises.len() + 1)
                .and_then(|index| self.derived.get(index));
            let fact = derived.map_or_else(|| nth(self.premises, number, "fact"), Ok)?;
            ensure!(
                fact.is_equality || factor.0 >= RBig::ZERO,
                "`{fact}` has the negative multiplier {factor}"
            );
            sum = sum.plus_multiple(&factor.0, &fact.form);
        }
        Ok(sum)
    }
}
