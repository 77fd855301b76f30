//! Finding the derivations that a checker's obligation asks for.

use std::collections::BTreeMap;

use looprank_checker::{Derivation, Domain, Form, Number, Obligation, Step};
use looprank_linear::{
    Affine, Budget, Case, Constraint, IntegerPoint, Minimum, Rational, Relation, Simplex, Var,
    integer_point,
};

use super::{Unproven, form, number};

pub(super) fn derivations(
    obligation: Obligation,
    domain: Domain,
    budget: &Budget,
) -> Result<Vec<Derivation>, Unproven> {
    let Obligation {
        subject,
        premises,
        goals,
    } = obligation;
    let forms = premises
        .iter()
        .map(|c| &c.form)
        .chain(goals.iter().map(|(_, goal)| goal));
    let mut names: Vec<_> = forms.flat_map(|form| form.terms().keys()).collect();
    names.sort_unstable();
    names.dedup();
    let mut prover = Prover {
        names,
        facts: Vec::new(),
        simplex: Simplex::new(),
        budget,
    };
    for premise in &premises {
        let relation = if premise.is_equality {
            Relation::Zero
        } else {
            Relation::NonNegative
        };
        prover.assume(Constraint {
            form: prover.affine(&premise.form),
            relation,
        });
    }
    let mut derivations = Vec::new();
    for (purpose, goal) in &goals {
        let target = prover.affine(goal);
        let steps = match prover.by_farkas(&target)? {
            Some(step) => Some(vec![step]),
            None if domain == Domain::Integers => prover.clone().over_integers(&target)?,
            None => None,
        };
        let steps = steps.ok_or_else(|| Unproven::False(format!("{subject}, {purpose}")))?;
        derivations.push(Derivation {
            goal: goal.clone(),
            steps,
        });
    }
    Ok(derivations)
}

#[derive(Clone)]
struct Prover<'a> {
    /// Sorted; a name's position is its `Var`.
    names: Vec<&'a String>,
    facts: Vec<Constraint>,
    simplex: Simplex,
    budget: &'a Budget,
}

fn rational(number: &Number) -> Rational {
    number.to_i128().map_or_else(
        || number.to_string().parse().expect("both are written alike"),
        Rational::from,
    )
}

fn multipliers(
    factors: impl IntoIterator<Item = (usize, Rational)>,
) -> Result<BTreeMap<usize, Number>, Unproven> {
    let mut sums: BTreeMap<usize, Rational> = BTreeMap::new();
    for (index, factor) in factors {
        *sums.entry(index + 1).or_default() += factor;
    }
    sums.into_iter()
        .map(|(fact, factor)| Ok((fact, number(&factor)?)))
        .collect()
}

impl Prover<'_> {
    fn affine(&self, form: &Form) -> Affine {
        let var = |name| Var(self.names.partition_point(|other| *other < name) as u32);
        Affine::from_terms(
            form.terms()
                .iter()
                .map(|(name, factor)| (var(name), rational(factor))),
            rational(form.constant()),
        )
    }

    fn split(&self, affine: &Affine) -> Result<Step, Unproven> {
        Ok(Step::Split(form(affine, |var| {
            self.names[var.0 as usize].clone()
        })?))
    }

    fn assume(&mut self, fact: Constraint) {
        self.simplex.add(&fact);
        self.facts.push(fact);
    }

    fn by_farkas(&mut self, goal: &Affine) -> Result<Option<Step>, Unproven> {
        Ok(match self.simplex.explain_minimum(goal, self.budget)? {
            Minimum::Finite(least, factors) if !least.is_negative() => {
                Some(Step::Sum(multipliers(factors)?))
            }
            Minimum::Infeasible(factors) => Some(Step::Sum(multipliers(factors)?)),
            _ => None,
        })
    }

    /// Tries rounding each fact, then rounding a sum of them, and at last refutes the opposite of the goal by cases.
    fn over_integers(mut self, goal: &Affine) -> Result<Option<Vec<Step>>, Unproven> {
        let mut steps = self.round_facts()?;
        if let Some(step) = self.by_farkas(goal)? {
            steps.push(step);
            return Ok(Some(steps));
        }
        if !goal.is_constant() {
            let (unit, whole) = (
                goal.content(),
                Constraint::non_negative(goal.clone()).tightened(),
            );
            let from_new_fact = Step::Sum(multipliers([(self.facts.len(), unit)])?);
            if let Minimum::Finite(least, factors) =
                self.simplex.explain_minimum(&whole.form, self.budget)?
                && !least.ceil().is_negative()
            {
                steps.extend([Step::Cut(multipliers(factors)?), from_new_fact]);
                return Ok(Some(steps));
            }
            steps.extend([self.split(&whole.form)?, from_new_fact]);
            self.facts.push(whole.negated_over_integers());
        }
        let refutation = match integer_point(&self.facts, self.budget) {
            IntegerPoint::Infeasible(refutation) => refutation,
            IntegerPoint::Feasible(_) => return Ok(None),
            IntegerPoint::Unknown => return Err(Unproven::OutOfBudget),
        };
        for case in refutation {
            steps.push(match case {
                Case::Split(form) => self.split(&form)?,
                Case::Contradiction(factors) => Step::Sum(multipliers(factors)?),
            });
        }
        Ok(Some(steps))
    }

    fn round_facts(&mut self) -> Result<Vec<Step>, Unproven> {
        let mut cuts = Vec::new();
        for index in 0..self.facts.len() {
            let fact = self.facts[index].clone();
            if fact.normalized().form.is_integral() {
                continue;
            }
            for (half, sign) in fact.inequalities().zip([1, -1]) {
                cuts.push(Step::Cut(multipliers([(
                    index,
                    Rational::new(sign, fact.form.content()),
                )])?));
                self.assume(half.tightened());
            }
        }
        Ok(cuts)
    }
}
