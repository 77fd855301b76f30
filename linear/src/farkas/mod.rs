//! Finding the unknown coefficients of forms that must be non-negative on polyhedra.

mod float;
mod premise;
mod template;

use crate::{
    Affine, Budget, Checkpoint, Constraint, Exhausted, Minimum, Optimum, Polyhedron, Rational,
    Simplex, Var,
};
pub use premise::Premise;
pub use template::Template;

/// Requirements of the form "this polyhedron implies `template >= 0`", and a search for small unknowns that meet
/// them all.
///
/// By Farkas' lemma, an implication holds just when the template is a non-negative combination of the premise's
/// constraints plus a non-negative constant. That makes the whole system one linear program, which good_lp solves
/// in floating point. Its proposal is rounded to fractions, and accepted only after an exact check.
///
/// The exact method uses the same lemma from the other side: an implication holds just when the template is
/// non-negative at the premise's vertices and along its rays. It keeps an exact simplex over the unknowns alone,
/// takes its best candidate, and adds the vertex or ray that refutes it, until none does or no candidate is left.
/// What it learns is kept between calls. It decides whenever a proposal fails, and alone says "no solution".
#[derive(Clone, Debug, Default)]
pub struct FarkasSystem {
    /// What each unit of an unknown's size costs.
    weights: Vec<Rational>,
    /// Constraints on the unknowns that were asked for.
    required: Vec<Constraint>,
    implications: Vec<Implication>,
    /// Constraints on the unknowns that follow from an implication, with its index.
    learned: Vec<(usize, Constraint)>,
    /// Both kinds of constraint, over the positive and negative part of each unknown.
    candidates: Simplex,
    method: Method,
}

/// Who looks for a solution first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// Whichever is expected to be faster.
    #[default]
    Automatic,
    Exact,
    FloatingPoint,
}

#[derive(Clone, Debug)]
struct Implication {
    premise: Polyhedron,
    simplex: Simplex,
    template: Template,
    /// The last instance of the template that was found to hold.
    verified: Affine,
}

/// Values of the unknowns that meet every requirement.
#[derive(Clone, Debug)]
pub struct Solution(Vec<Rational>);

impl Solution {
    pub fn value(&self, unknown: Var) -> Rational {
        self.0[unknown.0 as usize].clone()
    }

    pub fn instantiate(&self, template: &Template) -> Affine {
        template.instantiate(|unknown| self.value(unknown))
    }

    fn evaluate(&self, form: &Affine) -> Rational {
        form.evaluate(|unknown| self.value(unknown))
    }
}

/// A state of a [`FarkasSystem`] to return to, in the order of a stack.
#[derive(Debug)]
pub struct Mark {
    unknowns: usize,
    required: usize,
    implications: usize,
    learned: usize,
    candidates: Checkpoint,
}

/// From this many Farkas multipliers on, good_lp goes first.
const FLOATING_POINT_FROM: usize = 200;

impl FarkasSystem {
    pub fn new() -> FarkasSystem {
        FarkasSystem::default()
    }

    pub fn with_method(method: Method) -> FarkasSystem {
        FarkasSystem {
            method,
            ..FarkasSystem::default()
        }
    }

    /// A new unknown of either sign. Solutions minimise the sum of `weight * |unknown|`.
    pub fn unknown(&mut self, weight: impl Into<Rational>) -> Var {
        let unknown = Var(self.weights.len() as u32);
        self.weights.push(weight.into());
        for part in parts(unknown) {
            self.candidates
                .add(&Constraint::non_negative(Affine::var(part)));
        }
        unknown
    }

    /// A form over `vars` with new unknown coefficients. Its constant costs less than a variable does, so that
    /// `9 - i` is preferred to `n - i`, but that to `2147483647 - i`.
    pub fn template(&mut self, vars: impl IntoIterator<Item = Var>) -> Template {
        let coefficients = vars
            .into_iter()
            .map(|var| (var, Affine::var(self.unknown(1024))))
            .collect();
        Template {
            coefficients,
            constant: Affine::var(self.unknown(1)),
        }
    }

    /// Adds a constraint over the unknowns.
    pub fn require(&mut self, constraint: Constraint) {
        if constraint.truth() != Some(true) {
            self.candidates.add(&over_parts(&constraint));
            self.required.push(constraint);
        }
    }

    /// Requires `template >= 0` at every rational point of `premise`.
    pub fn require_non_negative(&mut self, premise: &Premise, template: &Template) {
        if premise.is_empty() {
            return;
        }
        let mut template = template.substitute(|var| premise.solved.get(&var).cloned());
        template.coefficients.retain(|var, coefficient| {
            let constrained = premise.vars.binary_search(var).is_ok();
            if !constrained {
                self.require_once(Constraint::zero(std::mem::take(coefficient)));
            }
            constrained
        });
        if template.coefficients.is_empty() {
            return self.require_once(Constraint::non_negative(template.constant));
        }
        self.implications.push(Implication {
            premise: premise.inequalities.clone(),
            simplex: premise.simplex.clone(),
            template,
            verified: Affine::ZERO,
        });
    }

    /// Paths often share updates, and a repeated constraint would be one more row to pivot.
    fn require_once(&mut self, constraint: Constraint) {
        let constraint = constraint.normalized();
        if !self.required.contains(&constraint) {
            self.require(constraint);
        }
    }

    pub fn mark(&self) -> Mark {
        Mark {
            unknowns: self.weights.len(),
            required: self.required.len(),
            implications: self.implications.len(),
            learned: self.learned.len(),
            candidates: self.candidates.checkpoint(),
        }
    }

    /// Drops the unknowns and requirements added since `mark`, but keeps what was learned about the others.
    pub fn rollback(&mut self, mark: Mark) {
        self.weights.truncate(mark.unknowns);
        self.required.truncate(mark.required);
        self.implications.truncate(mark.implications);
        self.candidates.rollback(mark.candidates);
        for (implication, constraint) in self.learned.split_off(mark.learned) {
            if implication < mark.implications {
                self.learn(implication, constraint);
            }
        }
    }

    /// A solution with small unknowns, or `None` if there is provably none.
    pub fn solve(&mut self, budget: &Budget) -> Result<Option<Solution>, Exhausted> {
        if !self.candidates.is_feasible_within(budget)? {
            return Ok(None);
        }
        let multipliers: usize = self
            .implications
            .iter()
            .map(|i| i.premise.constraints().len())
            .sum();
        let propose = match self.method {
            Method::Automatic => multipliers >= FLOATING_POINT_FROM && self.learned.is_empty(),
            method => method == Method::FloatingPoint,
        };
        if propose && let Some(proposal) = float::propose(self, budget) {
            let meets = |c: &Constraint| c.holds_at(|unknown| proposal.value(unknown));
            if self.required.iter().all(meets) && !self.refute(&proposal, budget)? {
                return Ok(Some(proposal));
            }
        }
        let weighted = |(unknown, weight): (u32, &Rational)| {
            parts(Var(unknown)).map(|part| (part, weight.clone()))
        };
        let size = Affine::from_terms((0..).zip(&self.weights).flat_map(weighted), 0);
        self.minimize_exactly(&size, budget)
    }

    /// Among the solutions that maximise `objective`, one with small unknowns. The objective is a form over the
    /// unknowns, and must be bounded by the constraints given to [`require`](Self::require).
    pub fn maximize(
        &mut self,
        objective: &Affine,
        budget: &Budget,
    ) -> Result<Option<Solution>, Exhausted> {
        let loss = over_parts(&Constraint::non_negative(-objective)).form;
        let Some(best) = self.minimize_exactly(&loss, budget)? else {
            return Ok(None);
        };
        let mark = self.mark();
        self.require(Constraint::non_negative(
            objective.plus(-best.evaluate(objective)),
        ));
        let smallest = self.solve(budget);
        self.rollback(mark);
        smallest
    }

    fn minimize_exactly(
        &mut self,
        loss: &Affine,
        budget: &Budget,
    ) -> Result<Option<Solution>, Exhausted> {
        loop {
            if self.candidates.minimize_within(loss, budget)? == Optimum::Infeasible {
                return Ok(None);
            }
            let value = |unknown| {
                let [positive, negative] = parts(Var(unknown));
                self.candidates.value(positive) - self.candidates.value(negative)
            };
            let candidate = Solution((0..self.weights.len() as u32).map(value).collect());
            if !self.refute(&candidate, budget)? {
                return Ok(Some(candidate));
            }
        }
    }

    /// Checks every implication exactly, and learns a constraint from each that fails. Says whether any did.
    fn refute(&mut self, candidate: &Solution, budget: &Budget) -> Result<bool, Exhausted> {
        let known = self.learned.len();
        for index in 0..self.implications.len() {
            let Implication {
                simplex,
                template,
                verified,
                ..
            } = &mut self.implications[index];
            budget.spend(2 * template.coefficients.len() as u64)?;
            let form = candidate.instantiate(template);
            if form == *verified {
                continue;
            }
            let lesson = match simplex.explain_minimum(&form, budget)? {
                Minimum::Unbounded(ray) => {
                    template.along(|var| ray.get(&var).cloned().unwrap_or_default())
                }
                Minimum::Finite(least, _) if least.is_negative() => {
                    template.at(|var| simplex.value(var))
                }
                _ => {
                    *verified = form;
                    continue;
                }
            };
            let lesson = Constraint::non_negative(lesson.primitive());
            if !self.learned[known..]
                .iter()
                .any(|(_, other)| *other == lesson)
            {
                self.learn(index, lesson);
            }
        }
        Ok(self.learned.len() > known)
    }

    fn learn(&mut self, implication: usize, constraint: Constraint) {
        self.candidates.add(&over_parts(&constraint));
        self.learned.push((implication, constraint));
    }
}

/// The two non-negative variables whose difference is `unknown`. At an optimum their sum is its size.
fn parts(unknown: Var) -> [Var; 2] {
    [Var(2 * unknown.0), Var(2 * unknown.0 + 1)]
}

fn over_parts(constraint: &Constraint) -> Constraint {
    let terms = constraint
        .form
        .terms()
        .iter()
        .flat_map(|(unknown, factor)| {
            let [positive, negative] = parts(*unknown);
            [(positive, factor.clone()), (negative, -factor)]
        });
    Constraint {
        form: Affine::from_terms(terms, constraint.form.constant_term()),
        relation: constraint.relation,
    }
}
