//! The linear program over the unknowns of a Farkas system.

use super::{Site, Solution};
use crate::{
    Affine, Budget, Checkpoint, Constraint, Exhausted, Minimum, Optimum, Rational, Simplex, Var,
};

/// How many violated conditions enter the simplex at once.
const BATCH: usize = 4;

/// A constraint on the unknowns.
#[derive(Clone, Debug)]
pub(super) struct Condition {
    pub constraint: Constraint,
    /// The tag of the requirement that it comes from, and where in the premise.
    pub origin: Option<(usize, Site)>,
    /// The implication that it was learned from.
    pub learned_from: Option<usize>,
}

/// The values of the unknowns that meet the conditions known so far.
///
/// The simplex has two non-negative variables for each unknown, its positive and negative part, whose sum is its
/// size at an optimum. Most conditions never matter, and every row makes pivots slower and numbers longer. So a
/// condition becomes a row only once a candidate violates it, and one on an unknown's sign is a bound on a part.
#[derive(Clone, Debug, Default)]
pub(super) struct Candidates {
    simplex: Simplex,
    unknowns: u32,
    pub conditions: Vec<Condition>,
    /// The conditions that are rows: each one's number in the simplex, and its index.
    rows: Vec<(usize, usize)>,
}

#[derive(Debug)]
pub(super) struct Mark {
    simplex: Checkpoint,
    unknowns: u32,
    conditions: usize,
    rows: usize,
}

fn parts(unknown: Var) -> [Var; 2] {
    [Var(2 * unknown.0), Var(2 * unknown.0 + 1)]
}

pub(super) fn over_parts(form: &Affine) -> Affine {
    let terms = form
        .terms()
        .iter()
        .flat_map(|(unknown, factor)| parts(*unknown).into_iter().zip([factor.clone(), -factor]));
    Affine::from_terms(terms, form.constant_term())
}

/// The sum of `weights[u] * |u|`, over the parts.
pub(super) fn size(weights: &[Rational]) -> Affine {
    let weighted = |(unknown, weight): (u32, &Rational)| {
        parts(Var(unknown)).map(|part| (part, weight.clone()))
    };
    Affine::from_terms((0..).zip(weights).flat_map(weighted), 0)
}

impl Condition {
    /// The only term, if the condition is just about an unknown's sign.
    fn as_sign(&self) -> Option<&(Var, Rational)> {
        match self.constraint.form.terms() {
            [term] if self.constraint.form.constant_term().is_zero() => Some(term),
            _ => None,
        }
    }
}

impl Candidates {
    pub fn unknown(&mut self) -> Var {
        let unknown = Var(self.unknowns);
        self.unknowns += 1;
        for part in parts(unknown) {
            self.simplex
                .add(&Constraint::non_negative(Affine::var(part)));
        }
        unknown
    }

    pub fn add(&mut self, condition: Condition) {
        if condition.constraint.truth() == Some(true) {
            return;
        }
        if let Some((unknown, factor)) = condition.as_sign() {
            let [positive, negative] = parts(*unknown);
            let excluded = [
                (positive, factor.is_negative()),
                (negative, factor.is_positive()),
            ];
            let excluded = excluded
                .into_iter()
                .filter(|(_, is_wrong)| *is_wrong || condition.constraint.is_equality());
            // Every part is at least 0 already, so the sign is new just if one of these changes a bound.
            if excluded
                .filter(|(part, _)| self.simplex.cap_at_zero(*part))
                .count()
                == 0
            {
                return;
            }
        }
        self.conditions.push(condition);
    }

    pub fn mark(&self) -> Mark {
        Mark {
            simplex: self.simplex.checkpoint(),
            unknowns: self.unknowns,
            conditions: self.conditions.len(),
            rows: self.rows.len(),
        }
    }

    /// Returns to `mark`, and gives the conditions that were added since.
    pub fn rollback(&mut self, mark: Mark) -> Vec<Condition> {
        self.simplex.rollback(mark.simplex);
        self.unknowns = mark.unknowns;
        self.rows.truncate(mark.rows);
        self.conditions.split_off(mark.conditions)
    }

    /// The candidate with the least `loss`, a form over the parts.
    pub fn best(&mut self, loss: &Affine, budget: &Budget) -> Result<Option<Solution>, Exhausted> {
        loop {
            let optimum = self.simplex.minimize_within(loss, budget)?;
            if optimum == Optimum::Infeasible {
                return Ok(None);
            }
            let value = |[positive, negative]: [Var; 2]| {
                self.simplex.value(positive) - self.simplex.value(negative)
            };
            let candidate = Solution((0..self.unknowns).map(Var).map(parts).map(value).collect());
            let cost = candidate.0.iter().map(Rational::cost).max().unwrap_or(1);
            let mut work = 0;
            let is_needed = |index: &usize| {
                let condition = &self.conditions[*index];
                work += condition.constraint.vars().len() as u64;
                match optimum {
                    Optimum::Unbounded => {
                        condition.as_sign().is_none() && self.rows.iter().all(|row| row.1 != *index)
                    }
                    _ => !condition
                        .constraint
                        .holds_at(|unknown| candidate.value(unknown)),
                }
            };
            let needed: Vec<_> = (0..self.conditions.len())
                .rev()
                .filter(is_needed)
                .take(BATCH)
                .collect();
            budget.spend(work * cost / 2)?;
            if needed.is_empty() {
                return Ok(Some(candidate));
            }
            for index in needed {
                let Constraint { form, relation } = &self.conditions[index].constraint;
                self.rows.push((self.simplex.constraint_count(), index));
                self.simplex.add(&Constraint {
                    form: over_parts(form),
                    relation: *relation,
                });
            }
        }
    }

    /// When there is no candidate: multiples of conditions that add up to -1.
    pub fn conflict(&mut self) -> Vec<(&Condition, Rational)> {
        let Ok(Minimum::Infeasible(multipliers)) = self
            .simplex
            .explain_minimum(&Affine::ZERO, &Budget::unlimited())
        else {
            return Vec::new();
        };
        let row = |(position, weight)| {
            let row = self
                .rows
                .binary_search_by_key(&position, |row| row.0)
                .ok()?;
            Some((&self.conditions[self.rows[row].1], weight))
        };
        let mut terms: Vec<(&Condition, Rational)> =
            multipliers.into_iter().filter_map(row).collect();
        let sum: Affine = terms
            .iter()
            .map(|(condition, weight)| condition.constraint.form.scaled(weight))
            .sum();
        // The bounds on parts cancelled what the rows leave over, so the conditions on signs do too.
        for (unknown, leftover) in sum.terms() {
            terms.extend(self.conditions.iter().find_map(|condition| {
                let weight = -leftover / &condition.as_sign().filter(|term| term.0 == *unknown)?.1;
                (weight.is_positive() || condition.constraint.is_equality())
                    .then_some((condition, weight))
            }));
        }
        terms
            .into_iter()
            .map(|(condition, weight)| (condition, -weight / sum.constant_term()))
            .collect()
    }
}
