//! Proofs for certificates.
//!
//! Each function states a claim, finds the derivations that the checker asks for, and has the checker check the
//! result. So a claim that is false gives an error, never a proof. Names need not be identifiers, nor distinct.

mod derive;
pub mod recurrence;

use std::collections::BTreeMap;
use std::fmt;

use looprank_checker::{self as checker, Claim, Form, Number, Proof, Rejection};
use looprank_linear::{
    Affine, Budget, Constraint, Domain, Exhausted, Generator, Point, Rational, Var,
};

use crate::names::Names;
use crate::obstacle::PathGenerator;
use crate::{ConstraintLoop, MultiphaseFunction, Obstacle, RankingFunction};

/// Why there is no proof.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unproven {
    /// The claim fails at this step.
    False(String),
    OutOfBudget,
}

/// Proves that `function` ranks the loop, whose variables have these names.
pub fn ranking(
    label: &str,
    the_loop: &ConstraintLoop,
    names: &[String],
    function: &RankingFunction,
    budget: &Budget,
) -> Result<Proof, Unproven> {
    let names = Names::of_loop(the_loop, names, &[]);
    let claim = Claim::Ranking {
        r#loop: names.the_loop(the_loop)?,
        class: function.class,
        components: names.forms(&function.components)?,
        ranked_by: numbered(&function.ranked_by),
    };
    prove(label, the_loop.domain, claim, budget)
}

pub fn multiphase(
    label: &str,
    the_loop: &ConstraintLoop,
    names: &[String],
    function: &MultiphaseFunction,
    budget: &Budget,
) -> Result<Proof, Unproven> {
    let names = Names::of_loop(the_loop, names, &[]);
    let claim = Claim::Multiphase {
        r#loop: names.the_loop(the_loop)?,
        components: function
            .components
            .iter()
            .map(|phases| names.forms(phases))
            .collect::<Result<_, _>>()?,
        ranked_by: numbered(&function.ranked_by),
    };
    prove(label, the_loop.domain, claim, budget)
}

/// Proves that the loop has no function of the kind that `obstacle` rules out.
pub fn impossibility(
    label: &str,
    the_loop: &ConstraintLoop,
    names: &[String],
    obstacle: &Obstacle,
) -> Result<Proof, Unproven> {
    let names = Names::of_loop(the_loop, names, &[]);
    let numbers: BTreeMap<_, _> = obstacle.generators.iter().zip(1..).collect();
    let weights = |weights: &BTreeMap<PathGenerator, Rational>| {
        weights
            .iter()
            .map(|(generator, weight)| Ok((numbers[generator], number(weight)?)))
            .collect::<Result<_, Unproven>>()
    };
    let mut witness = checker::Witness {
        lemmas: obstacle.lemmas.clone(),
        ..Default::default()
    };
    for (path, generator @ (Generator::Point(values) | Generator::Ray(values))) in
        &obstacle.generators
    {
        let is_ray = matches!(generator, Generator::Ray(_));
        witness.generators.push(checker::Generator {
            path: path + 1,
            is_ray,
            values: names.values(values)?,
        });
    }
    for balance in &obstacle.balances {
        witness.balances.push(checker::Balance {
            values: weights(&balance.values)?,
            drops: weights(&balance.drops)?,
        });
    }
    let claim = Claim::NoRanking {
        r#loop: names.the_loop(the_loop)?,
        class: obstacle.class,
        max_dimension: obstacle.max_dimension,
        witness,
    };
    prove(label, the_loop.domain, claim, &Budget::unlimited())
}

/// Proves that each of `entries` implies `invariant`, and that each path keeps it. The invariant is over the
/// loop's variables, `Var(0..n)`; an entry may also have locals, from `Var(2n)` on.
pub fn invariant(
    label: &str,
    the_loop: &ConstraintLoop,
    names: &[String],
    entries: &[Vec<Constraint>],
    invariant: &[Constraint],
    budget: &Budget,
) -> Result<Proof, Unproven> {
    let names = Names::of_loop(the_loop, names, entries);
    let claim = Claim::Invariant {
        r#loop: names.the_loop(the_loop)?,
        entries: entries
            .iter()
            .map(|entry| names.constraints(entry))
            .collect::<Result<_, _>>()?,
        invariant: names.constraints(invariant)?,
    };
    prove(label, the_loop.domain, claim, budget)
}

/// Proves that every integer solution of `premises` satisfies `conclusions`. The variables are arbitrary.
pub fn implication(
    label: &str,
    name: &dyn Fn(Var) -> String,
    premises: &[Constraint],
    conclusions: &[Constraint],
    budget: &Budget,
) -> Result<Proof, Unproven> {
    let names = Names::of_vars(
        premises
            .iter()
            .chain(conclusions)
            .flat_map(Constraint::vars),
        name,
    );
    let claim = Claim::Implication {
        premises: names.constraints(premises)?,
        conclusions: names.constraints(conclusions)?,
    };
    prove(label, Domain::Integers, claim, budget)
}

fn prove(label: &str, domain: Domain, claim: Claim, budget: &Budget) -> Result<Proof, Unproven> {
    let domain = match domain {
        Domain::Integers => checker::Domain::Integers,
        Domain::Rationals => checker::Domain::Rationals,
    };
    let mut derivations = Vec::new();
    for obligation in claim.obligations(domain)? {
        derivations.extend(derive::derivations(obligation, domain, budget)?);
    }
    let proof = Proof {
        label: label.into(),
        domain,
        claim,
        derivations,
    };
    proof.check()?;
    Ok(proof)
}

fn numbered(ranked_by: &[Option<usize>]) -> Vec<Option<usize>> {
    ranked_by
        .iter()
        .map(|index| index.map(|index| index + 1))
        .collect()
}

/// Fails on a number that is too long for a certificate.
fn number(value: &Rational) -> Result<Number, Unproven> {
    match value.to_i128() {
        Some(integer) => Ok(integer.into()),
        None => value.to_string().parse().map_err(|_| Unproven::OutOfBudget),
    }
}

fn form(form: &Affine, name: impl Fn(Var) -> String) -> Result<Form, Unproven> {
    let terms = form
        .terms()
        .iter()
        .map(|(var, factor)| Ok((name(*var), number(factor)?)));
    Ok(Form::new(
        terms.collect::<Result<Vec<_>, Unproven>>()?,
        number(form.constant_term())?,
    ))
}

/// Translations into the checker's types.
impl Names {
    fn form(&self, affine: &Affine) -> Result<Form, Unproven> {
        form(affine, |var| self.get(var))
    }

    fn forms(&self, forms: &[Affine]) -> Result<Vec<Form>, Unproven> {
        forms.iter().map(|form| self.form(form)).collect()
    }

    fn constraints(
        &self,
        constraints: &[Constraint],
    ) -> Result<Vec<checker::Constraint>, Unproven> {
        let translate = |c: &Constraint| {
            Ok(checker::Constraint {
                form: self.form(&c.form)?,
                is_equality: c.is_equality(),
            })
        };
        constraints.iter().map(translate).collect()
    }

    fn values(&self, point: &Point) -> Result<checker::Values, Unproven> {
        point
            .iter()
            .map(|(var, value)| Ok((self.get(*var), number(value)?)))
            .collect()
    }

    fn the_loop(&self, the_loop: &ConstraintLoop) -> Result<checker::Loop, Unproven> {
        Ok(checker::Loop {
            variables: the_loop.state().map(|var| self.get(var)).collect(),
            paths: the_loop
                .paths
                .iter()
                .map(|path| self.constraints(path))
                .collect::<Result<_, _>>()?,
        })
    }
}

impl From<Rejection> for Unproven {
    fn from(rejection: Rejection) -> Unproven {
        Unproven::False(rejection.to_string())
    }
}

impl From<Exhausted> for Unproven {
    fn from(_: Exhausted) -> Unproven {
        Unproven::OutOfBudget
    }
}

impl fmt::Display for Unproven {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Unproven::False(step) => write!(out, "the claim does not hold: {step}"),
            Unproven::OutOfBudget => Exhausted.fmt(out),
        }
    }
}

impl std::error::Error for Unproven {}
