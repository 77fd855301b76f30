//! Proofs that a run never ends. The types mirror those of the checker, and count from zero.

use std::collections::BTreeMap;

use looprank_checker::{Claim, Proof, recurrence as checker};
use looprank_linear::{Affine, Budget, Constraint, Domain, Point, Rational, Var};

use super::{Unproven, number};
use crate::names::Names;

#[derive(Clone, Debug)]
pub struct Transition {
    pub from: usize,
    /// None where it leaves the loop.
    pub to: Option<usize>,
    pub guard: Vec<Constraint>,
    /// The first form is the product of the other two.
    pub products: Vec<[Affine; 3]>,
    pub update: BTreeMap<Var, Affine>,
}

#[derive(Clone, Debug)]
pub struct Region {
    pub location: usize,
    pub constraints: Vec<Constraint>,
    /// Each form is a multiple of its number.
    pub multiples: Vec<(Affine, Rational)>,
    /// One for each transition from the location, in order.
    pub moves: Vec<Move>,
}

#[derive(Clone, Debug, Default)]
pub struct Move {
    /// A product, and a non-negative form that limits each of its factors.
    pub lemmas: Vec<(usize, [Affine; 2])>,
    /// The region that it leads into; none if it cannot be taken.
    pub target: Option<usize>,
}

/// Proves that the first region has the point, and that no transition leaves the regions.
pub fn prove(
    label: &str,
    name: &dyn Fn(Var) -> String,
    transitions: &[Transition],
    regions: &[Region],
    point: &Point,
    budget: &Budget,
) -> Result<Proof, Unproven> {
    let mut vars: Vec<Var> = point.keys().copied().collect();
    for step in transitions {
        let forms = step.products.iter().flatten().chain(step.update.values());
        vars.extend(
            forms
                .flat_map(Affine::vars)
                .chain(step.update.keys().copied()),
        );
        vars.extend(step.guard.iter().flat_map(Constraint::vars));
    }
    let names = Names::of_vars(vars, name);
    let claim = Claim::Recurrence(checker::Recurrence {
        transitions: each(transitions, |step| names.transition(step))?,
        regions: each(regions, |region| names.region(region))?,
        point: names.values(point)?,
    });
    super::prove(label, Domain::Integers, claim, budget)
}

fn each<T, U, C: FromIterator<U>>(
    items: impl IntoIterator<Item = T>,
    translate: impl Fn(T) -> Result<U, Unproven>,
) -> Result<C, Unproven> {
    items.into_iter().map(translate).collect()
}

impl Names {
    fn transition(&self, step: &Transition) -> Result<checker::Transition, Unproven> {
        Ok(checker::Transition {
            from: step.from + 1,
            to: step.to.map(|to| to + 1),
            guard: self.constraints(&step.guard)?,
            products: each(&step.products, |[result, left, right]| {
                Ok([self.form(result)?, self.form(left)?, self.form(right)?])
            })?,
            update: each(&step.update, |(var, next)| {
                Ok((self.get(*var), self.form(next)?))
            })?,
        })
    }

    fn region(&self, region: &Region) -> Result<checker::Region, Unproven> {
        let translate_move = |the_move: &Move| {
            Ok(checker::Move {
                lemmas: each(&the_move.lemmas, |(product, [left, right])| {
                    Ok((product + 1, [self.form(left)?, self.form(right)?]))
                })?,
                target: the_move.target.map(|target| target + 1),
            })
        };
        Ok(checker::Region {
            location: region.location + 1,
            constraints: self.constraints(&region.constraints)?,
            multiples: each(&region.multiples, |(form, modulus)| {
                Ok((self.form(form)?, number(modulus)?))
            })?,
            moves: each(&region.moves, translate_move)?,
        })
    }
}
