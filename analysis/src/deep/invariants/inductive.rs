//! The largest inductive subset of some candidates (Flanagan and Leino's Houdini): assume them
//! all, and drop each one that some edge fails to establish, until none does.

use super::{Candidates, OPERATION};
use crate::deep::context::Context;
use crate::deep::system::{Edge, EdgeId, System};
use looprank_linear::{Affine, Budget, Constraint, Polyhedron, Rational};
use std::collections::BTreeSet;

pub fn keep(system: &mut System, mut candidates: Candidates, context: &Context, budget: &Budget) {
    for node in system.inside() {
        let known = &system.nodes[node].invariant;
        for half in known
            .constraints()
            .iter()
            .flat_map(Constraint::inequalities)
        {
            candidates[node].remove(&half);
        }
        candidates[node].insert(Constraint::contradiction());
    }
    if sift(system, &mut candidates, budget).is_none() {
        return;
    }
    let mut stronger = system.clone();
    for node in system.inside() {
        let invariant = &mut stronger.nodes[node].invariant;
        let all = invariant.with(std::mem::take(&mut candidates[node]));
        *invariant = budget.with_share(4 * OPERATION, |share| all.minimized(share));
    }
    let possible = |edge: &Edge| !context.refutes(&stronger.premise(edge), budget);
    stronger.edges = system
        .edges
        .iter()
        .filter(|e| possible(e))
        .cloned()
        .collect();
    let mut edges = stronger.edges.iter();
    if edges.all(|edge| is_checked(edge, system, &stronger, context, budget)) {
        stronger.drop_unreachable();
        *system = stronger;
    }
}

fn sift(system: &System, candidates: &mut Candidates, budget: &Budget) -> Option<()> {
    let mut pending: BTreeSet<EdgeId> = system.edges.indices().collect();
    while let Some(id) = pending.pop_first() {
        let edge = &system.edges[id];
        let assumed = candidates[edge.from].clone();
        if candidates[edge.to].is_empty() || assumed.contains(&Constraint::contradiction()) {
            continue;
        }
        budget.spend(20 * assumed.len() as u64).ok()?;
        let premise = system.premise(edge).with(assumed.iter().cloned());
        let mut simplex = premise.simplex();
        if !simplex.is_feasible_within(budget).ok()? {
            continue;
        }
        let before = candidates[edge.to].len();
        candidates[edge.to].retain(|candidate| {
            let needed = Constraint::non_negative(edge.after(&candidate.form)).tightened();
            // The form is an integer, so it is at least 0 if it is above -1.
            let passes = |least: Rational| least > Rational::from(-1);
            assumed.contains(&needed)
                || passes(needed.form.evaluate(|var| simplex.value(var)))
                    && (simplex.minimize_within(&needed.form, budget).ok())
                        .and_then(|least| least.finite())
                        .is_some_and(passes)
        });
        if candidates[edge.to].len() < before {
            pending.extend(
                system
                    .edges
                    .indices()
                    .filter(|&e| system.edges[e].from == edge.to),
            );
        }
    }
    (!budget.is_spent()).then_some(())
}

/// Whether the checker accepts that `edge` establishes what is new at its target.
fn is_checked(edge: &Edge, old: &System, new: &System, context: &Context, budget: &Budget) -> bool {
    let halves = |invariant: &Polyhedron| -> BTreeSet<Constraint> {
        let constraints = invariant.constraints().iter();
        constraints.flat_map(Constraint::inequalities).collect()
    };
    let [known, claimed] = [old, new].map(|system| halves(&system.nodes[edge.to].invariant));
    let premise = new.premise(edge);
    let assumed = halves(&premise);
    let needed = claimed
        .difference(&known)
        .map(|claim| edge.after(&claim.form));
    let open = |form: &Affine| !assumed.contains(&Constraint::non_negative(form.clone()));
    context.checks(
        "invariant",
        &premise,
        &needed.filter(open).collect::<Vec<_>>(),
        budget,
    )
}
