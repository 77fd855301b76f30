//! A loop's proof as claims for the independent checker.

use super::names::Names;
use crate::system::{Encoding, LoopSystem};
use crate::termination::{Proof, Ranked, guard_at};
use looprank_cfg::Walker;
use looprank_cfg::numbers::Ranges;
use looprank_linear::{Affine, Constraint, Rational, Var};
use looprank_ranking::RankingFunction;
use looprank_ranking::proof::{self, Unproven};

/// The invariant, the order of the phases, and the function of each phase.
pub fn certify(
    walker: Walker,
    names: &Names,
    label: &str,
    system: &LoopSystem,
    found: &Proof,
) -> Result<Vec<looprank_checker::Proof>, Unproven> {
    let encoding = Encoding::of(walker.cfg, system);
    let state: Vec<String> = encoding
        .state
        .iter()
        .map(|&atom| names.inside(system.id, atom))
        .collect();
    let mut proofs = Vec::new();
    if !system.summary.invariant.is_empty() {
        let all: Vec<usize> = (0..system.paths.len()).collect();
        let given: Vec<Constraint> = system.given.believed(Ranges::Machine).cloned().collect();
        let the_loop = encoding.constraint_loop(&all, &given, Ranges::Machine);
        let entries: Vec<_> = system
            .entries
            .iter()
            .map(|entry| encoding.entry(entry))
            .collect();
        let invariant = encoding.encode_all(&system.summary.invariant);
        proofs.push(proof::invariant(
            &format!("{label}: invariant"),
            &the_loop,
            &state,
            &entries,
            &invariant,
            walker.budget,
        )?);
    }
    for (description, premises) in impossible_sequences(walker, system, found) {
        let name = |atom: Var| names.inside(system.id, atom);
        proofs.push(proof::implication(
            &format!("{label}: {description}"),
            &name,
            &premises,
            &[Constraint::contradiction()],
            walker.budget,
        )?);
    }
    for (number, (phase, ranked)) in found.parts.iter().enumerate() {
        let Some(ranked) = ranked else { continue };
        let label = if found.parts.len() == 1 {
            label.to_owned()
        } else {
            format!("{label}: phase {}", number + 1)
        };
        let the_loop = encoding.with_facts(&phase.paths, found.ranges);
        proofs.push(proof::ranking(
            &label,
            &the_loop,
            &state,
            &encoded(&encoding, &phase.paths, ranked),
            walker.budget,
        )?);
    }
    Ok(proofs)
}

fn encoded(encoding: &Encoding, paths: &[usize], ranked: &Ranked) -> RankingFunction {
    let component_of = |path: &usize| {
        ranked
            .paths
            .iter()
            .find(|entry| entry.0 == *path)
            .map(|entry| entry.1)
    };
    RankingFunction {
        class: ranked.class,
        components: ranked
            .components
            .iter()
            .map(|component| encoding.encode(component))
            .collect(),
        ranked_by: paths.iter().map(component_of).collect(),
        drops: vec![Rational::ONE; paths.len()],
    }
}

/// Each pair of steps that the order of the phases rules out, as constraints with no solution.
fn impossible_sequences(
    walker: Walker,
    system: &LoopSystem,
    found: &Proof,
) -> Vec<(String, Vec<Constraint>)> {
    if found.whole.is_none() && found.parts.is_empty() {
        // The loop was run, not ranked.
        return Vec::new();
    }
    let phase_of = |path: usize| {
        found
            .parts
            .iter()
            .position(|part| part.0.paths.contains(&path))
    };
    let initial: Vec<Affine> = system
        .variables
        .iter()
        .map(|variable| variable.initial.clone())
        .collect();
    let mut sequences = Vec::new();
    let mut add = |description: String, before: Vec<Constraint>, values: &[Affine], path: usize| {
        let mut premises = before;
        premises.extend(guard_at(walker, system, &system.paths[path], values));
        sequences.push((
            description,
            walker
                .cfg
                .numbers
                .with_limits(premises, [], Ranges::Machine),
        ));
    };
    for second in 0..system.paths.len() {
        for entry in system.entries.iter().filter(|_| phase_of(second).is_none()) {
            add(
                format!("path {} cannot come first", second + 1),
                entry.believed(Ranges::Machine).cloned().collect(),
                &initial,
                second,
            );
        }
        for (first, path) in system.paths.iter().enumerate() {
            let Some(from) = phase_of(first) else {
                continue;
            };
            if phase_of(second)
                .is_none_or(|to| to < from || to == from && !found.parts[to].0.repeats)
            {
                let before = path
                    .guard
                    .believed(Ranges::Machine)
                    .chain(system.facts(Ranges::Machine))
                    .cloned()
                    .collect();
                add(
                    format!("path {} cannot follow path {}", second + 1, first + 1),
                    before,
                    &path.next,
                    second,
                );
            }
        }
    }
    sequences
}
