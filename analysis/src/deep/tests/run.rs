//! Holds results against runs of the system.

use super::text::{self, FRESH};
use crate::deep::Proofs;
use crate::formula::Formula;
use looprank_cfg::transition_system::{LocationId, Transition, TransitionSystem};
use looprank_linear::{Affine, Rational, Var};
use std::collections::BTreeMap;

const MOST_STEPS: usize = 400;

type State = BTreeMap<Var, Rational>;

/// Panics if a run on small inputs breaks an invariant or exceeds a bound, or if a loop that is
/// said to end comes back to the same state within one entry.
pub fn hold_against_runs(system: &TransitionSystem, proofs: &Proofs, text: &str) {
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..40 {
        let letters = ('a'..='z').map(text::var);
        let mut state: State = letters
            .map(|var| (var, random.i64(-4..=7).into()))
            .collect();
        let start = state.clone();
        let inputs: State = system
            .inputs
            .iter()
            .map(|&var| (var, state[&var].clone()))
            .collect();
        let mut at_entry = vec![start.clone(); system.locations.len()];
        let exceeds = |count: u64, bound: &Option<Formula>, start: &State| {
            let at_start = |bound: &Formula| {
                bound.range(&mut |var| (Some(start[&var].clone()), Some(start[&var].clone())))
            };
            bound
                .iter()
                .filter_map(|bound| at_start(bound).1)
                .any(|most| most < count.into())
        };
        let mut per_call = vec![0; system.locations.len()];
        let mut per_entry = per_call.clone();
        let mut seen: Vec<Vec<Vec<Rational>>> = vec![Vec::new(); system.locations.len()];
        let mut at = TransitionSystem::ENTRY;
        for _ in 0..MOST_STEPS {
            let Some(transition) = step(system, at, &mut state, &mut random) else {
                break;
            };
            let context = || format!("{text}\nat {at:?} from {start:?}: {:?}", proofs.loops[at]);
            for counts in [&mut per_call, &mut per_entry] {
                counts[at.index()] += u64::from(transition.starts_iteration);
            }
            assert!(
                !exceeds(per_call[at.index()], &proofs.loops[at].per_call, &inputs),
                "{}",
                context()
            );
            assert!(
                !exceeds(per_entry[at.index()], &proofs.loops[at].per_entry, &inputs),
                "{}",
                context()
            );
            let (count, local) = (per_entry[at.index()], &proofs.loops[at].local);
            assert!(
                !exceeds(count, local, &at_entry[at.index()]),
                "{}",
                context()
            );
            let to = transition.to;
            if !std::iter::successors(Some(at), |&l| system.locations[l].parent).any(|l| l == to) {
                per_entry[to.index()] = 0;
                at_entry[to.index()] = state.clone();
                seen[to.index()].clear();
            }
            let values: Vec<_> = system.locations[to]
                .live
                .iter()
                .map(|v| state[v].clone())
                .collect();
            let proof = &proofs.loops[to];
            assert!(
                proof
                    .invariant
                    .iter()
                    .all(|c| c.holds_at(|v| state[&v].clone())),
                "{}",
                context()
            );
            assert!(
                !proof.terminates || !seen[to.index()].contains(&values),
                "{}",
                context()
            );
            if values.iter().any(|value| value.bits() > 100) {
                break;
            }
            seen[to.index()].push(values);
            at = to;
        }
    }
}

fn step<'a>(
    system: &'a TransitionSystem,
    at: LocationId,
    state: &mut State,
    random: &mut fastrand::Rng,
) -> Option<&'a Transition> {
    let value = |form: &Affine, state: &State| form.evaluate(|var| state[&var].clone());
    let choices: Vec<_> = system.transitions.iter().filter(|t| t.from == at).collect();
    for _ in 0..8 * choices.len() {
        let transition = choices[random.usize(..choices.len())];
        state.extend(FRESH.map(|name| (text::var(name), random.i64(-4..=7).into())));
        for product in &transition.products {
            state.insert(
                product.result,
                value(&product.left, state) * value(&product.right, state),
            );
        }
        if transition
            .guard
            .iter()
            .all(|c| c.holds_at(|var| state[&var].clone()))
        {
            let new: Vec<_> = transition
                .update
                .iter()
                .map(|(var, form)| (*var, value(form, state)))
                .collect();
            state.extend(new);
            return Some(transition);
        }
    }
    None
}
