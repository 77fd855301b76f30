//! Abstract interpretation over convex polyhedra (Cousot and Halbwachs), with widening up to
//! the guessed constraints, and narrowing. The inputs are among the variables, so the results
//! also say how large values get.

use super::{Candidates, OPERATION, is_plain};
use crate::deep::context::Context;
use crate::deep::system::{EdgeId, NodeId, System};
use index_vec::IndexVec;
use looprank_linear::{Budget, Constraint, Polyhedron};
use std::collections::BTreeSet;

/// A node on a cycle is joined this often before it is widened.
const JOINS: u32 = 2;
/// From this many changes on, a node only loses constraints.
const WIDENINGS: u32 = 7;
const MOST_CONSTRAINTS: usize = 24;

pub fn interpret(
    system: &System,
    thresholds: &Candidates,
    context: &Context,
    budget: &Budget,
) -> Candidates {
    let start = |inside| match inside {
        true => Polyhedron::empty(),
        false => Polyhedron::universe(),
    };
    let mut run = Interpreter {
        values: system.nodes.iter().map(|node| start(node.inside)).collect(),
        images: system.edges.iter().map(|_| None).collect(),
        found: system.nodes.iter().map(|_| BTreeSet::new()).collect(),
        system,
        context,
        budget,
    };
    let all: Vec<EdgeId> = system.edges.indices().collect();
    for mut nodes in system.components(&all) {
        nodes.retain(|&node| system.nodes[node].inside);
        run.ascend(&nodes, thresholds);
        for &node in &nodes {
            run.record(node);
        }
        for &node in nodes.iter().chain(&nodes) {
            let narrowed = run.incoming(node, Polyhedron::empty());
            let narrowed = narrowed.intersection(&run.values[node]);
            run.set(node, narrowed);
            run.record(node);
        }
    }
    run.found
}

struct Interpreter<'a> {
    system: &'a System,
    values: IndexVec<NodeId, Polyhedron>,
    images: IndexVec<EdgeId, Option<Polyhedron>>,
    found: Candidates,
    context: &'a Context<'a>,
    budget: &'a Budget,
}

impl Interpreter<'_> {
    fn ascend(&mut self, nodes: &[NodeId], thresholds: &Candidates) {
        let mut changes = vec![0; nodes.len()];
        let mut stable = false;
        while !stable && !self.budget.is_spent() {
            stable = true;
            for (&node, changes) in nodes.iter().zip(&mut changes) {
                let old = self.values[node].clone();
                let mut new = self.incoming(node, old.clone());
                if new == old || old.includes(&new, self.budget) {
                    continue;
                }
                if *changes == 0 {
                    self.values[node] = new.clone();
                    self.record(node);
                } else if *changes >= JOINS {
                    let mut simplex = new.simplex();
                    let mut limits: BTreeSet<_> = &thresholds[node] | &self.found[node];
                    if *changes < WIDENINGS {
                        new = old.widen(&new, self.budget);
                    } else {
                        new = Polyhedron::universe();
                        limits = halves(&old).collect();
                    }
                    limits.retain(|c| simplex.implies_within(c, self.budget) == Ok(true));
                    new = new.with(limits);
                }
                *changes += 1;
                stable = false;
                self.set(node, new);
            }
        }
    }

    /// The join of `value` with the images of all edges into `node`.
    fn incoming(&mut self, node: NodeId, mut value: Polyhedron) -> Polyhedron {
        let (system, budget) = (self.system, self.budget);
        for id in system.edges_into(node) {
            let edge = &system.edges[id];
            let image = self.images[id].get_or_insert_with(|| {
                let premise = system.premise(edge).intersection(&self.values[edge.from]);
                budget.with_share(OPERATION, |share| match premise.is_empty(share) {
                    true => Polyhedron::empty(),
                    false => system
                        .image(edge, &premise, self.context, share)
                        .minimized(share),
                })
            });
            if !value.includes(image, budget) {
                value = budget.with_share(2 * OPERATION, |share| value.join(image, share));
                value = simplified(value);
            }
        }
        value
    }

    fn set(&mut self, node: NodeId, value: Polyhedron) {
        let value = self
            .budget
            .with_share(OPERATION, |share| value.minimized(share));
        if value != self.values[node] {
            self.values[node] = value;
            for (edge, image) in self.system.edges.iter().zip(&mut self.images) {
                image.take_if(|_| edge.from == node);
            }
        }
    }

    fn record(&mut self, node: NodeId) {
        self.found[node].extend(halves(&self.values[node]).filter(is_plain));
    }
}

fn halves(polyhedron: &Polyhedron) -> impl Iterator<Item = Constraint> {
    let halves = polyhedron
        .constraints()
        .iter()
        .flat_map(Constraint::inequalities);
    halves.map(|half| half.tightened())
}

/// Keeps the shortest and flattest constraints.
fn simplified(polyhedron: Polyhedron) -> Polyhedron {
    let mut constraints = polyhedron.into_constraints();
    constraints.retain(is_plain);
    constraints.sort_by_key(|c| c.form.terms().iter().map(|t| t.1.bits()).sum::<u64>());
    constraints.truncate(MOST_CONSTRAINTS);
    Polyhedron::new(constraints)
}
