//! Hands a function to the deep prover, and keeps what improves on the per-loop results.

use super::{FunctionProof, LoopFacts, Outcome, RankingFacts};
use crate::Effort;
use crate::bounds::Limit;
use crate::deep::{self, Goals, Known, LoopProof};
use crate::describe::Names;
use crate::formula::Formula;
use crate::guard::guarded;
use crate::system::{LoopSystem, has_type_range};
use looprank_cfg::numbers::Ranges;
use looprank_cfg::transition_system::TransitionSystem;
use looprank_linear::{Budget, Var};

impl FunctionProof<'_> {
    pub(super) fn prove_deeply(&mut self) {
        if self.options.effort != Effort::Deep || self.cfg.returns_twice {
            return;
        }
        // A bound that assumes accesses to be in bounds must not end up in one that does not say so.
        let is_assumed = self.loops.iter().any(assumes_in_bounds);
        let known: Vec<Known> = self
            .loops
            .iter()
            .map(|facts| known(facts, is_assumed))
            .collect();
        if !known.iter().any(Known::leaves_work) {
            return;
        }
        let names = Names::of(&self.cfg);
        let name = |atom: Var| names.plain(atom);
        let search = || {
            let system = self.with_walker(|walker| TransitionSystem::of(walker, Ranges::Natural));
            let system = system.ok()?;
            let ends = [Known::default(), Known::default()];
            let goals = Goals {
                loops: ends.into_iter().chain(known).collect(),
                certificates: self.options.certificates.then_some(&name),
            };
            let proofs = deep::prove(&system, &goals, &Budget::new(deep::BUDGET));
            Some((proofs, deep::has_type_limits(&system)))
        };
        // A panic costs only the improvements.
        let Some(Some((proofs, has_type_limits))) = guarded(search) else {
            return;
        };
        // A count can rest on any earlier loop, so the narrowest wrap of them all decides.
        let systems = self
            .loops
            .iter()
            .filter_map(|facts| facts.attempt.system.as_ref());
        let wrapped_bits = systems.filter_map(LoopSystem::wrapped_bits).min();
        let limit = |formula: Formula| {
            let is_wide = has_type_limits && deep::is_type_limit(&formula);
            match is_wide || has_type_range(&formula, wrapped_bits) {
                true => Limit {
                    formula,
                    ceiling: None,
                    type_limit: true,
                },
                false => Limit::of_formula(formula),
            }
        };
        let mut certificates = proofs.certificates;
        for (id, facts) in self.loops.iter_mut_enumerated() {
            let mut proof = proofs.loops[TransitionSystem::location_of(id)].clone();
            let mut initial = |atom: Var| self.cfg.initial_form(id, atom).map(Formula::from);
            proof.local = proof.local.map(|local| local.substitute(&mut initial));
            if improve(facts, proof, &limit, &|atom| names.inside(id, atom)) {
                let function = &self.program.functions[self.id].name;
                for certificate in &mut certificates {
                    certificate.label = format!("{function}: {}", certificate.label);
                }
                facts.certificates.append(&mut certificates);
            }
        }
    }
}

fn assumes_in_bounds(facts: &LoopFacts) -> bool {
    matches!(facts.outcome, Outcome::Terminates { in_bounds: true })
}

fn known(facts: &LoopFacts, is_assumed: bool) -> Known {
    let usable = |limit: &Option<Limit>| {
        let limit = limit
            .as_ref()
            .filter(|limit| !limit.type_limit && !is_assumed);
        limit.map(|limit| limit.formula.clone())
    };
    let is_open = matches!(facts.outcome, Outcome::Unknown);
    let terminates = facts.terminates() && !assumes_in_bounds(facts);
    Known {
        terminates,
        skip: !terminates && !is_open,
        per_call: usable(&facts.per_call),
        per_entry: usable(&facts.per_entry),
        wants_local: facts.counted().is_none_or(|(_, count)| count.type_limit),
    }
}

/// Says whether anything got better.
fn improve(
    facts: &mut LoopFacts,
    proof: LoopProof,
    limit: &dyn Fn(Formula) -> Limit,
    name: &dyn Fn(Var) -> String,
) -> bool {
    let mut is_better = proof.terminates && matches!(facts.outcome, Outcome::Unknown);
    if is_better {
        facts.outcome = Outcome::Terminates { in_bounds: false };
        facts.ranking = proof.ranking.map(|ranking| RankingFacts {
            class: ranking.class,
            components: ranking.components,
        });
    }
    if !facts.terminates() {
        return false;
    }
    let per_entry = proof.per_entry.into_iter().chain(proof.per_call.clone());
    let offers = [
        (&mut facts.per_entry, per_entry.collect()),
        (&mut facts.per_call, Vec::from_iter(proof.per_call)),
        (&mut facts.local, Vec::from_iter(proof.local)),
    ];
    for (known, offers) in offers {
        for offer in offers.into_iter().map(limit) {
            // One type's range is no better than another.
            if offer.type_limit && known.is_some() {
                continue;
            }
            let before = known.as_ref().map(|limit| limit.formula.clone());
            *known = Limit::best(known.take(), Some(offer));
            is_better |= known.as_ref().map(|limit| &limit.formula) != before.as_ref();
        }
    }
    if is_better {
        let invariant: Vec<String> = proof.invariant.iter().map(|c| c.display(name)).collect();
        if !invariant.is_empty() {
            facts.steps.push(format!(
                "Whenever the loop's test is reached, {}.",
                invariant.join(", ")
            ));
        }
        facts
            .steps
            .extend(proof.steps.iter().map(|step| step.display(name) + "."));
    }
    is_better
}
