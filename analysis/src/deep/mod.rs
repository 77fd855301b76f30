//! The prover behind `--effort deep`: termination and bounds for all loops of a function at once.
//!
//! It reads a [`TransitionSystem`] and nothing else. `strategy` lists the order in which the
//! techniques are tried.

mod context;
mod counts;
mod descent;
mod entry;
mod graph;
mod invariants;
mod monomials;
mod nests;
mod products;
mod refine;
mod sizes;
mod strategy;
mod system;
mod termination;
#[cfg(test)]
mod tests;

use crate::formula::Formula;
use index_vec::IndexVec;
use looprank_cfg::transition_system::{LocationId, TransitionSystem};
use looprank_checker::Proof;
use looprank_linear::{Budget, Constraint, Rational, Var};

/// The work that one function is worth.
pub const BUDGET: u64 = 80_000_000;

pub struct Goals<'a> {
    pub loops: IndexVec<LocationId, Known>,
    /// Keep the checked proofs, with these names for the variables.
    pub certificates: Option<&'a dyn Fn(Var) -> String>,
}

/// What a cheaper analysis has already proved of a loop.
#[derive(Clone, Debug, Default)]
pub struct Known {
    pub terminates: bool,
    /// It is endless, or for another reason not worth a search.
    pub skip: bool,
    pub wants_local: bool,
    /// Over the inputs, and never negative.
    pub per_call: Option<Formula>,
    pub per_entry: Option<Formula>,
}

impl Known {
    /// Whether the prover might do better.
    pub fn leaves_work(&self) -> bool {
        !self.skip && (self.wants_local || self.per_call.as_ref().is_none_or(|b| level(b) > 0))
    }
}

pub struct Proofs {
    pub loops: IndexVec<LocationId, LoopProof>,
    /// Each implication that an invariant, a ranking function or a size rests on.
    pub certificates: Vec<Proof>,
}

/// What is new about a loop: a bound is here only if it beats the known one.
#[derive(Clone, Debug, Default)]
pub struct LoopProof {
    /// No entry runs infinitely many of the loop's own iterations.
    pub terminates: bool,
    pub ranking: Option<Ranking>,
    pub per_call: Option<Formula>,
    pub per_entry: Option<Formula>,
    /// Over the inputs, and the values that the header's variables have at the entry.
    pub local: Option<Formula>,
    /// Holds whenever the header is reached.
    pub invariant: Vec<Constraint>,
    pub steps: Vec<Step>,
}

/// A ranking function, over the values at the loop's header.
#[derive(Clone, Debug)]
pub struct Ranking {
    /// `bms`, `multiphase`, `ratio`, or `piecewise` for the parts of a refined loop.
    pub class: &'static str,
    pub components: Vec<Formula>,
}

/// A sentence of a proof, with a formula for each `{}`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    text: String,
    formulas: Vec<Formula>,
}

impl Step {
    fn new(text: impl Into<String>, formulas: impl IntoIterator<Item = Formula>) -> Step {
        Step {
            text: text.into(),
            formulas: formulas.into_iter().collect(),
        }
    }

    pub fn display(&self, name: &dyn Fn(Var) -> String) -> String {
        let mut formulas = self.formulas.iter().map(|formula| formula.display(name));
        let pieces = self.text.split("{}");
        pieces
            .flat_map(|piece| [piece.to_owned(), formulas.next().unwrap_or_default()])
            .collect()
    }
}

pub fn prove(source: &TransitionSystem, goals: &Goals, budget: &Budget) -> Proofs {
    nests::prove(&context::Context::new(source, goals), budget)
}

/// Whether the bound rests on a constant so large that it must come from the range of a type.
pub fn is_type_limit(bound: &Formula) -> bool {
    bound.terms().any(|(coefficient, factors)| {
        let mut arguments = factors.iter().flat_map(|(atom, _)| atom.arguments());
        is_huge(coefficient) || arguments.any(is_type_limit)
    })
}

/// Whether some transition has a constant as large as the range of a type.
pub fn has_type_limits(source: &TransitionSystem) -> bool {
    source.transitions.iter().any(|transition| {
        let tests = transition.guard.iter().map(|constraint| &constraint.form);
        let mut forms = tests.chain(transition.update.iter().map(|(_, value)| value));
        forms.any(|form| is_type_limit(&form.into()))
    })
}

fn is_huge(number: &Rational) -> bool {
    number.abs() >= Rational::from(1_i64 << 30)
}

/// The level of exponential bounds and of type limits, above every degree that is searched for.
const LAST_LEVEL: u32 = 24;

/// How bad a bound is: its degree, as a rule.
fn level(bound: &Formula) -> u32 {
    match bound.degree() {
        Some(degree) if !is_type_limit(bound) => degree.min(LAST_LEVEL),
        _ => LAST_LEVEL,
    }
}

fn beats(bound: &Formula, other: &Formula) -> bool {
    let order = level(bound).cmp(&level(other));
    order.is_lt() || order.is_eq() && bound.is_better_than(other)
}

fn best(bounds: impl IntoIterator<Item = Formula>) -> Option<Formula> {
    let bounds = bounds.into_iter();
    bounds.reduce(|best, bound| if beats(&bound, &best) { bound } else { best })
}
