//! The one construction behind every split: copy the nodes, once for each label that is reached.

use super::MOST_EDGES;
use crate::deep::context::Context;
use crate::deep::graph::Given;
use crate::deep::system::{Edge, EdgeId, NodeId, System};
use looprank_linear::{Affine, Budget, Constraint, Polyhedron};
use std::collections::{BTreeMap, VecDeque};

/// The cycles to refine.
pub struct Focus<'a> {
    pub system: &'a System,
    pub cycles: &'a [EdgeId],
    pub context: &'a Context<'a>,
    pub budget: &'a Budget,
}

/// A copy of an edge's target.
#[derive(Default)]
pub struct Case {
    /// Copies with the same label are the same, and must have the same constraints.
    pub label: Vec<usize>,
    /// The edge leads to this copy only if these hold afterwards.
    pub assumed: Vec<Constraint>,
    /// These are never negative afterwards.
    pub implied: Vec<Affine>,
}

impl Focus<'_> {
    /// `cases` gives the copies that an edge leads to under a premise, and `leaves` whether an edge
    /// can leave the copy with some label. Together they must keep a way on for every run.
    pub fn unfold(
        &self,
        cases: &dyn Fn(EdgeId, &Given) -> Vec<Case>,
        leaves: &dyn Fn(&[usize], EdgeId) -> bool,
    ) -> Option<System> {
        let Focus {
            system,
            context,
            budget,
            ..
        } = *self;
        let split = system.sources(self.cycles);
        let mut refined = system.clone();
        refined.edges.clear();
        let mut copies: BTreeMap<(NodeId, Vec<usize>), NodeId> = BTreeMap::new();
        let whole = system
            .edges
            .iter_enumerated()
            .filter(|(_, e)| !split.contains(&e.from));
        let mut pending: VecDeque<(EdgeId, Edge)> = whole.map(|(id, e)| (id, e.clone())).collect();
        while let Some((id, edge)) = pending.pop_front() {
            if refined.edges.len() > MOST_EDGES.max(system.edges.len() + 40) {
                return None;
            }
            let given = Given::new(refined.premise(&edge), budget)?;
            let impossible =
                |premise: &Polyhedron| premise.is_empty(budget) && context.refutes(premise, budget);
            if impossible(&given.constraints) {
                continue;
            }
            if !split.contains(&edge.to) {
                refined.edges.push(edge);
                continue;
            }
            for case in cases(id, &given) {
                let after = |c: &Constraint| c.substitute(|var| edge.update.get(&var).cloned());
                let mut copy = edge.clone();
                copy.guard = edge
                    .guard
                    .with(case.assumed.iter().map(|c| after(c).tightened()));
                if !case.assumed.is_empty() && impossible(&refined.premise(&copy)) {
                    continue;
                }
                let implied: Vec<_> = case.implied.iter().map(|form| edge.after(form)).collect();
                if !given.proves("invariant", &implied, context, budget) {
                    return None;
                }
                copy.to = *copies
                    .entry((edge.to, case.label.clone()))
                    .or_insert_with(|| {
                        let mut node = system.nodes[edge.to].clone();
                        let implied = case.implied.iter().cloned().map(Constraint::non_negative);
                        let known = case.assumed.iter().cloned().chain(implied);
                        node.invariant = node.invariant.with(known);
                        let from = refined.nodes.push(node);
                        for (next, out) in system.edges.iter_enumerated() {
                            if out.from == edge.to && leaves(&case.label, next) {
                                let guard = out.guard.with(case.assumed.iter().cloned());
                                pending.push_back((
                                    next,
                                    Edge {
                                        from,
                                        guard,
                                        ..out.clone()
                                    },
                                ));
                            }
                        }
                        from
                    });
                refined.edges.push(copy);
            }
        }
        refined.drop_unreachable();
        (copies.len() > split.len()).then_some(refined)
    }

    pub fn edges_from(&self, node: NodeId) -> impl Iterator<Item = (EdgeId, &Edge)> {
        let edges = self.cycles.iter().map(|&id| (id, &self.system.edges[id]));
        edges.filter(move |(_, edge)| edge.from == node)
    }

    pub fn per_node<T>(&self, make: impl Fn(NodeId) -> T) -> BTreeMap<NodeId, T> {
        let nodes = self.system.sources(self.cycles).into_iter();
        nodes.map(|node| (node, make(node))).collect()
    }
}
