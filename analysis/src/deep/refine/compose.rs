//! Two iterations as one. A value that changes sign on each iteration keeps it over two, and the
//! two guards together say more than either.

use super::unfold::Focus;
use crate::deep::system::{Edge, System};
use looprank_cfg::transition_system::Product;
use looprank_linear::{Affine, Var};
use std::collections::BTreeMap;

/// A node with more loops than this is left alone.
const MOST_LOOPS: usize = 4;

pub fn square(focus: &Focus) -> Option<System> {
    let system = focus.system;
    let mut refined = system.clone();
    let mut changed = false;
    for node in system.sources(focus.cycles) {
        let leaving = refined
            .edges
            .iter()
            .filter(|edge| edge.from == node)
            .cloned();
        let (loops, others): (Vec<Edge>, Vec<Edge>) = leaving.partition(|edge| edge.to == node);
        if loops.is_empty() || loops.len() > MOST_LOOPS {
            continue;
        }
        changed = true;
        refined
            .edges
            .retain(|edge| edge.from != node || edge.to != node);
        // An odd number of iterations ends in a copy that has only the other edges.
        let odd = refined.nodes.push(system.nodes[node].clone());
        for first in &loops {
            refined
                .edges
                .extend(loops.iter().map(|second| compose(focus, first, second)));
            refined.edges.push(Edge {
                to: odd,
                ..first.clone()
            });
        }
        refined
            .edges
            .extend(others.into_iter().map(|edge| Edge { from: odd, ..edge }));
    }
    (changed && refined.edges.len() <= super::MOST_EDGES).then_some(refined)
}

fn compose(focus: &Focus, first: &Edge, second: &Edge) -> Edge {
    let system = focus.system;
    let is_fresh = |var: &Var| !system.is_state(second.from, *var);
    let mut values: BTreeMap<Var, Affine> = first.update.clone();
    let fresh = second.vars().into_iter().filter(is_fresh);
    values.extend(fresh.map(|var| (var, focus.context.fresh().into())));
    let then = |form: &Affine| form.substitute(|var| values.get(&var).cloned());
    let products = second.products.iter().filter(|p| is_fresh(&p.result));
    let products = products.filter_map(|product| {
        Some(Product {
            result: values[&product.result].as_var()?,
            left: then(&product.left),
            right: then(&product.right),
        })
    });
    let guard = second.guard.substitute(|var| values.get(&var).cloned());
    Edge {
        from: first.from,
        to: second.to,
        guard: first.guard.intersection(&guard).tightened(),
        update: second
            .update
            .iter()
            .map(|(&var, value)| (var, then(value)))
            .collect(),
        products: first.products.iter().cloned().chain(products).collect(),
        visits: [&first.visits[..], &second.visits[..]].concat(),
    }
}
