//! Finding the unknown coefficients of forms that must be non-negative on polyhedra.

mod candidates;
mod float;
mod premise;
mod simplify;
mod template;

use crate::{Affine, Budget, Constraint, Exhausted, Rational, Var};
use candidates::{Candidates, Condition};
pub use premise::{Generator, Premise};
use premise::{Region, value_at};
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
///
/// The exact method is the faster on sparse systems, and good_lp on dense ones, where exact numbers grow long. So
/// the exact method gets a head start of a quarter of the work that good_lp is expected to take.
#[derive(Clone, Debug, Default)]
pub struct FarkasSystem {
    /// What each unit of an unknown's size costs.
    weights: Vec<Rational>,
    implications: Vec<Implication>,
    /// The implication to check first: the newest, or the last to fail.
    suspect: usize,
    candidates: Candidates,
    method: Method,
    /// Work done where no budget was at hand.
    unpaid: u64,
}

/// Who looks for a solution first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// The exact method while it is quick, then good_lp.
    #[default]
    Automatic,
    Exact,
    FloatingPoint,
}

#[derive(Clone, Debug)]
struct Implication {
    region: Region,
    template: Template,
    tag: usize,
    /// The last instance of the template that was found to hold.
    verified: Affine,
}

#[derive(Clone, Debug)]
enum Site {
    At(Generator),
    /// The template has one value on the whole premise.
    Anywhere,
    /// The premise does not constrain this variable.
    Along(Var),
}

/// One term of a [`conflict`](FarkasSystem::conflict): a requirement at one point or ray of its premise.
#[derive(Clone, Debug)]
pub struct Cause {
    pub tag: usize,
    weight: Rational,
    site: Site,
}

impl Cause {
    /// The point or ray, and its positive weight. `premise` is the one of the requirement with this tag.
    pub fn generator(self, premise: &Premise) -> (Generator, Rational) {
        let generator = match self.site {
            Site::At(generator) => premise.lift(generator),
            Site::Anywhere => {
                Generator::Point(premise.point().expect("an empty premise requires nothing"))
            }
            Site::Along(var) => premise.lift(Generator::Ray(
                [(var, &self.weight / self.weight.abs())].into(),
            )),
        };
        (generator, self.weight.abs())
    }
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
    implications: usize,
    candidates: candidates::Mark,
}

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
        self.weights.push(weight.into());
        self.candidates.unknown()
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
        self.add_condition(constraint, None, None);
    }

    /// Requires `template >= 0` at every point of `premise`.
    pub fn require_non_negative(&mut self, premise: &Premise, template: &Template) {
        self.require_tagged(premise, template, 0);
    }

    /// Like [`require_non_negative`](Self::require_non_negative), with a tag to know it by in a conflict.
    pub fn require_tagged(&mut self, premise: &Premise, template: &Template, tag: usize) {
        if premise.is_empty() {
            return;
        }
        self.unpaid += 16 * (1 + template.coefficients.len() as u64);
        let mut template = template.substitute(|var| premise.solved.get(&var).cloned());
        template.coefficients.retain(|var, coefficient| {
            let constrained = premise.vars.binary_search(var).is_ok();
            if !constrained {
                self.add_condition(
                    Constraint::zero(std::mem::take(coefficient)),
                    Some((tag, Site::Along(*var))),
                    None,
                );
            }
            constrained
        });
        if template.coefficients.is_empty() {
            return self.add_condition(
                Constraint::non_negative(template.constant),
                Some((tag, Site::Anywhere)),
                None,
            );
        }
        self.suspect = self.implications.len();
        self.implications.push(Implication {
            region: premise.rest.clone(),
            template,
            tag,
            verified: Affine::ZERO,
        });
    }

    fn add_condition(
        &mut self,
        constraint: Constraint,
        origin: Option<(usize, Site)>,
        learned_from: Option<usize>,
    ) {
        self.candidates.add(Condition {
            constraint,
            origin,
            learned_from,
        });
    }

    /// The conditions that are not consequences of an implication.
    fn required(&self) -> impl Iterator<Item = &Constraint> {
        self.candidates
            .conditions
            .iter()
            .filter(|condition| condition.learned_from.is_none())
            .map(|condition| &condition.constraint)
    }

    pub fn mark(&self) -> Mark {
        Mark {
            unknowns: self.weights.len(),
            implications: self.implications.len(),
            candidates: self.candidates.mark(),
        }
    }

    /// Drops the unknowns and requirements added since `mark`, but keeps what was learned about the others.
    pub fn rollback(&mut self, mark: Mark) {
        self.weights.truncate(mark.unknowns);
        self.implications.truncate(mark.implications);
        for condition in self.candidates.rollback(mark.candidates) {
            if condition
                .learned_from
                .is_some_and(|implication| implication < mark.implications)
            {
                self.candidates.add(condition);
            }
        }
    }

    /// After [`solve`](Self::solve) found no solution, the reason: the weighted templates at these points and
    /// rays add up to -1, with multiples of the constraints given to [`require`](Self::require).
    pub fn conflict(&mut self) -> Vec<Cause> {
        let cause = |(condition, weight): (&Condition, Rational)| {
            let (tag, site) = condition.origin.clone()?;
            Some(Cause { tag, weight, site })
        };
        self.candidates
            .conflict()
            .into_iter()
            .filter_map(cause)
            .collect()
    }

    /// A solution with small unknowns, or `None` if there is provably none.
    pub fn solve(&mut self, budget: &Budget) -> Result<Option<Solution>, Exhausted> {
        budget.spend(std::mem::take(&mut self.unpaid))?;
        let size = candidates::size(&self.weights);
        let head_start = match self.method {
            Method::Automatic => float::expected_work(self) / 4,
            Method::Exact => u64::MAX,
            Method::FloatingPoint => 0,
        };
        let smallest =
            match budget.with_share(head_start, |share| self.minimize_exactly(&size, share)) {
                Ok(smallest) => smallest,
                Err(Exhausted) => match self.checked_proposal(budget)? {
                    None => self.minimize_exactly(&size, budget)?,
                    proposal => proposal,
                },
            };
        smallest
            .map(|solution| self.simplify(solution, budget))
            .transpose()
    }

    fn checked_proposal(&mut self, budget: &Budget) -> Result<Option<Solution>, Exhausted> {
        let Some(proposal) = float::propose(self, budget) else {
            return Ok(None);
        };
        let meets = |c: &Constraint| c.holds_at(|unknown| proposal.value(unknown));
        let holds = self.required().all(meets) && !self.refute(&proposal, budget)?;
        log::trace!(
            "good_lp's proposal for {} unknowns holds: {holds}",
            self.weights.len()
        );
        Ok(holds.then_some(proposal))
    }

    /// Among the solutions that maximise `objective`, one with small unknowns. The objective is a form over the
    /// unknowns, and must be bounded by the constraints given to [`require`](Self::require).
    pub fn maximize(
        &mut self,
        objective: &Affine,
        budget: &Budget,
    ) -> Result<Option<Solution>, Exhausted> {
        let loss = candidates::over_parts(&-objective);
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
        while let Some(candidate) = self.candidates.best(loss, budget)? {
            if !self.refute(&candidate, budget)? {
                return Ok(Some(candidate));
            }
        }
        Ok(None)
    }

    /// Checks the implications exactly, and learns a condition from the first that fails. Says whether one did.
    fn refute(&mut self, candidate: &Solution, budget: &Budget) -> Result<bool, Exhausted> {
        let count = self.implications.len();
        let first = count.min(self.suspect + 1);
        for index in (0..first).rev().chain((first..count).rev()) {
            let Implication {
                region,
                template,
                tag,
                verified,
            } = &mut self.implications[index];
            budget.spend(2 * template.coefficients.len() as u64)?;
            let form = candidate.instantiate(template);
            if form == *verified {
                continue;
            }
            let Some(generator) = region.counterexample(&form, budget)? else {
                *verified = form;
                continue;
            };
            let lesson = match &generator {
                Generator::Point(point) => template.at(value_at(point)),
                Generator::Ray(ray) => template.along(value_at(ray)),
            };
            let origin = (*tag, Site::At(generator));
            self.add_condition(Constraint::non_negative(lesson), Some(origin), Some(index));
            self.suspect = index;
            return Ok(true);
        }
        Ok(false)
    }
}
