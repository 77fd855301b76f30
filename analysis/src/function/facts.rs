//! What is known of one loop, before it is put into words.

use crate::bounds::Limit;
use crate::formula::Formula;
use crate::termination::{Attempt, Scan};

#[derive(Default)]
pub struct LoopFacts {
    pub outcome: Outcome,
    /// The per-loop search: its system, proof and count.
    pub attempt: Attempt,
    pub ranking: Option<RankingFacts>,
    /// From the deep prover, over the values at the loop's entry.
    pub local: Option<Limit>,
    /// For a loop that has no other count.
    pub scan: Option<Scan>,
    /// Over the function's inputs.
    pub per_entry: Option<Limit>,
    pub per_call: Option<Limit>,
    /// How the whole-function provers reasoned, for `--explain`.
    pub steps: Vec<String>,
    /// Their proofs, if certificates are wanted.
    pub certificates: Vec<looprank_checker::Proof>,
}

#[derive(Clone, Debug, Default)]
pub enum Outcome {
    Terminates {
        in_bounds: bool,
    },
    Nonterminating {
        reason: Reason,
        witness: looprank_report::Witness,
        calls_return: bool,
    },
    /// Not tried, for this reason.
    Refused(Reason),
    #[default]
    Unknown,
}

#[derive(Clone, Debug)]
pub struct RankingFacts {
    pub class: &'static str,
    /// Over the loop's variables and the atoms fixed in it.
    pub components: Vec<Formula>,
}

#[derive(Clone, Debug)]
pub struct Reason {
    /// A stable category, in kebab case.
    pub cause: &'static str,
    pub text: String,
}

impl Reason {
    pub fn new(cause: &'static str, text: impl Into<String>) -> Self {
        Self {
            cause,
            text: text.into(),
        }
    }
}

impl LoopFacts {
    pub fn of_attempt(attempt: Attempt) -> Self {
        let Some(proof) = &attempt.proof else {
            return Self {
                attempt,
                ..Self::default()
            };
        };
        let ranking = RankingFacts {
            class: match &proof.whole {
                Some(whole) if whole.class == looprank_ranking::Class::Bg => "bg",
                Some(_) => "bms",
                None => "phases",
            },
            components: proof
                .functions()
                .into_iter()
                .flat_map(|ranked| ranked.components.iter().map(Formula::from))
                .collect(),
        };
        let outcome = Outcome::Terminates {
            in_bounds: attempt.assumes_in_bounds,
        };
        Self {
            outcome,
            ranking: (!proof.functions().is_empty()).then_some(ranking),
            attempt,
            ..Self::default()
        }
    }

    /// Orders verdicts: unproven, proven with an assumption, proven outright.
    pub fn strength(&self) -> u8 {
        match self.outcome {
            Outcome::Terminates { in_bounds } => 2 - u8::from(in_bounds),
            _ => 0,
        }
    }

    pub fn terminates(&self) -> bool {
        matches!(self.outcome, Outcome::Terminates { .. })
    }
}
