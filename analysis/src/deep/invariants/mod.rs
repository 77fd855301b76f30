//! Invariants. Candidates are guessed or come from abstract interpretation; only those that
//! survive an inductive check are kept, so nothing here but that check must be right.

mod inductive;
mod polyhedra;

use super::context::Context;
use super::products;
use super::system::{NodeId, Signed, System};
use index_vec::IndexVec;
use looprank_linear::{Budget, Constraint, Var};
use std::collections::BTreeSet;

/// The most work for one projection or hull.
const OPERATION: u64 = 60_000;

/// The order of each two variables is guessed where there are at most this many.
const MOST_COMPARED: usize = 8;

/// Inequalities for each node.
type Candidates = IndexVec<NodeId, BTreeSet<Constraint>>;

/// Adds to the invariants, and drops the edges that they rule out.
pub fn strengthen(system: &mut System, context: &Context, budget: &Budget) {
    products::add_lemmas(system, budget);
    let guesses = guess(system, context, budget);
    inductive::keep(system, guesses.clone(), context, budget);
    products::add_lemmas(system, budget);
    let mut candidates = budget.with_share(budget.remaining() / 3, |share| {
        polyhedra::interpret(system, &guesses, context, share)
    });
    for (candidates, guesses) in candidates.iter_mut().zip(guess(system, context, budget)) {
        candidates.extend(guesses);
    }
    inductive::keep(system, candidates, context, budget);
    products::add_lemmas(system, budget);
}

/// Signs, orders, and what any one edge establishes.
fn guess(system: &System, context: &Context, budget: &Budget) -> Candidates {
    let mut own: Candidates = system.nodes.iter().map(|_| BTreeSet::new()).collect();
    for edge in system.edges.iter().filter(|e| system.nodes[e.to].inside) {
        let image = budget.with_share(OPERATION, |share| {
            system.image(edge, &system.premise(edge), context, share)
        });
        let halves = image
            .constraints()
            .iter()
            .flat_map(Constraint::inequalities);
        own[edge.to].extend(halves.filter(is_plain));
    }
    let mut candidates = own.clone();
    for node in system.inside() {
        let signs = system.nodes[node]
            .vars
            .iter()
            .copied()
            .flat_map(Signed::both);
        let signs = signs.flat_map(|signed| [0, -1].map(|least| signed.form().plus(least)));
        candidates[node].extend(signs.map(Constraint::non_negative));
        let vars = &system.nodes[node].vars;
        for &larger in vars.iter().filter(|_| vars.len() <= MOST_COMPARED) {
            let others = vars.iter().filter(|&&smaller| smaller != larger);
            let order = |&smaller: &Var| Constraint::at_least(&larger.into(), &smaller.into());
            candidates[node].extend(others.map(order));
        }
        // What holds on entering an outer loop often still holds in its inner loops.
        let origin = system.nodes[node].origin;
        for outer in system.inside() {
            let header = system.nodes[outer].origin;
            if header != origin && context.is_within(origin, header) {
                let fits = |c: &&Constraint| c.vars().all(|var| system.is_state(node, var));
                candidates[node].extend(own[outer].iter().filter(fits).cloned());
            }
        }
    }
    candidates
}

/// Steep constraints are an accident of the hull, and make every later step slow.
fn is_plain(constraint: &Constraint) -> bool {
    constraint.form.terms().iter().all(|(_, c)| c.bits() <= 11)
}
