//! One loop nest, in a form that can be refined.

use super::context::Context;
use crate::formula::Formula;
use index_vec::IndexVec;
use looprank_cfg::transition_system::{LocationId, Product, Transition, TransitionSystem};
use looprank_linear::{Affine, Budget, Constraint, Domain, Polyhedron, Var};
use petgraph::graph::{DiGraph, NodeIndex};
use std::collections::{BTreeMap, BTreeSet};

index_vec::define_index_type! { pub struct NodeId = u32; }
index_vec::define_index_type! { pub struct EdgeId = u32; }

/// A run takes one edge from an outside node, then edges between inside nodes, and may leave for
/// another outside node. Refinement makes several nodes of one location, and keeps a run for each
/// run of the source, with the same visits.
#[derive(Clone, Debug, Default)]
pub struct System {
    pub nodes: IndexVec<NodeId, Node>,
    pub edges: IndexVec<EdgeId, Edge>,
    /// The inputs that the nest mentions. They are part of every state and no update names them.
    pub inputs: Vec<Var>,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub origin: LocationId,
    pub inside: bool,
    pub vars: Vec<Var>,
    pub invariant: Polyhedron,
    /// At a node before the nest: bounds over the inputs that the invariant cannot express.
    pub sizes: BTreeMap<Signed, Formula>,
}

/// A variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Signed {
    pub var: Var,
    pub negated: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edge {
    pub from: NodeId,
    pub to: NodeId,
    pub guard: Polyhedron,
    pub update: BTreeMap<Var, Affine>,
    pub products: Vec<Product>,
    /// The source's locations that it leaves, and whether that starts an iteration there.
    pub visits: Vec<(LocationId, bool)>,
}

impl Signed {
    pub fn both(var: Var) -> [Signed; 2] {
        [false, true].map(|negated| Signed { var, negated })
    }

    pub fn form(self) -> Affine {
        let form = Affine::var(self.var);
        if self.negated { -form } else { form }
    }
}

impl Node {
    pub fn at(origin: LocationId, inside: bool, source: &TransitionSystem) -> Node {
        let live = source.locations[origin].live.iter().copied();
        Node {
            origin,
            inside,
            vars: live.filter(|var| !source.inputs.contains(var)).collect(),
            invariant: Polyhedron::universe(),
            sizes: BTreeMap::new(),
        }
    }
}

impl Edge {
    pub fn of(transition: &Transition, from: NodeId, to: NodeId, context: &Context) -> Edge {
        let given = |var| transition.update.iter().find(|(other, _)| *other == var);
        let value = |var| given(var).map_or_else(|| context.fresh().into(), |u| u.1.clone());
        let vars = Node::at(transition.to, false, context.source).vars;
        let mut edge = Edge {
            from,
            to,
            guard: Polyhedron::over(Domain::Integers, transition.guard.iter().cloned()),
            update: vars.into_iter().map(|var| (var, value(var))).collect(),
            products: transition.products.clone(),
            visits: vec![(transition.from, transition.starts_iteration)],
        };
        super::products::recall(&mut edge, &context.products_of_inputs);
        edge
    }

    /// The value that a form over the target's state has after the step.
    pub fn after(&self, form: &Affine) -> Affine {
        form.substitute(|var| self.update.get(&var).cloned())
    }

    pub fn iterations_of(&self, header: LocationId) -> usize {
        self.visits.iter().filter(|v| **v == (header, true)).count()
    }

    pub fn vars(&self) -> BTreeSet<Var> {
        let factors = self.products.iter().flat_map(|p| [&p.left, &p.right]);
        let forms = self.update.values().chain(factors);
        let results = self.products.iter().map(|p| p.result);
        let vars = forms.flat_map(Affine::vars).chain(results);
        vars.chain(self.guard.vars()).collect()
    }
}

impl System {
    /// Whether `var` belongs to the state at `node`, and so is not chosen afresh by an edge.
    pub fn is_state(&self, node: NodeId, var: Var) -> bool {
        self.nodes[node].vars.contains(&var) || self.inputs.contains(&var)
    }

    pub fn state(&self, node: NodeId) -> impl Iterator<Item = Var> {
        self.nodes[node].vars.iter().chain(&self.inputs).copied()
    }

    pub fn inside(&self) -> impl Iterator<Item = NodeId> {
        self.nodes.indices().filter(|&node| self.nodes[node].inside)
    }

    pub fn edges_into(&self, node: NodeId) -> impl Iterator<Item = EdgeId> {
        self.edges
            .indices()
            .filter(move |&e| self.edges[e].to == node)
    }

    pub fn sources(&self, edges: &[EdgeId]) -> BTreeSet<NodeId> {
        edges.iter().map(|&edge| self.edges[edge].from).collect()
    }

    /// All that is known when `edge` is taken.
    pub fn premise(&self, edge: &Edge) -> Polyhedron {
        edge.guard.intersection(&self.nodes[edge.from].invariant)
    }

    /// Whether `edge` can lead from a state to the same one. Then the loop ends only if that state
    /// is never reached, which is rarely so.
    pub fn may_stutter(&self, edge: EdgeId, budget: &Budget) -> bool {
        let edge = &self.edges[edge];
        let same = edge
            .update
            .iter()
            .map(|(&var, value)| Constraint::equal(&var.into(), value));
        edge.from == edge.to && !self.premise(edge).with(same).tightened().is_empty(budget)
    }

    /// The states that `edge` reaches from those that satisfy `premise`.
    pub fn image(
        &self,
        edge: &Edge,
        premise: &Polyhedron,
        context: &Context,
        budget: &Budget,
    ) -> Polyhedron {
        let mut targets: BTreeMap<Var, Var> = self.inputs.iter().map(|&v| (v, v)).collect();
        let mut equations = Vec::new();
        for (&var, value) in &edge.update {
            if value.as_var() == Some(var) {
                targets.insert(var, var);
            } else {
                let primed = context.fresh();
                targets.insert(primed, var);
                equations.push(Constraint::equal(&primed.into(), value));
            }
        }
        let relation = premise.with(equations);
        let image = relation.project(|var| targets.contains_key(&var), Domain::Integers, budget);
        image.rename(|var| targets[&var])
    }

    /// The strongly connected sets of nodes under `edges`, earliest first.
    pub fn components(&self, edges: &[EdgeId]) -> Vec<Vec<NodeId>> {
        let ends = |&e: &EdgeId| (self.edges[e].from.index(), self.edges[e].to.index());
        let components = components(self.nodes.len(), edges.iter().map(ends)).into_iter();
        components
            .map(|nodes| nodes.into_iter().map(NodeId::new).collect())
            .collect()
    }

    /// The edges of each component that has any.
    pub fn cycles(&self, edges: &[EdgeId]) -> Vec<Vec<EdgeId>> {
        let within = |nodes: Vec<NodeId>| -> Vec<EdgeId> {
            let joins = |edge: &Edge| nodes.contains(&edge.from) && nodes.contains(&edge.to);
            edges
                .iter()
                .copied()
                .filter(|&e| joins(&self.edges[e]))
                .collect()
        };
        let cycles = self.components(edges).into_iter().map(within);
        cycles.filter(|cycle| !cycle.is_empty()).collect()
    }

    /// Drops the edges that no run reaches.
    pub fn drop_unreachable(&mut self) {
        let mut reached: IndexVec<NodeId, bool> = self.nodes.iter().map(|n| !n.inside).collect();
        while let Some(edge) = self
            .edges
            .iter()
            .find(|e| reached[e.from] && !reached[e.to])
        {
            reached[edge.to] = true;
        }
        self.edges.retain(|edge| reached[edge.from]);
        for (node, reached) in self.nodes.iter_mut().zip(reached) {
            node.inside &= reached;
        }
    }
}

/// The strongly connected components of a graph on `0..count`, earliest first.
pub fn components(count: usize, arcs: impl Iterator<Item = (usize, usize)>) -> Vec<Vec<usize>> {
    let mut graph = DiGraph::<(), ()>::new();
    (0..count).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(arcs.map(|(from, to)| (NodeIndex::new(from), NodeIndex::new(to))));
    let components = petgraph::algo::kosaraju_scc(&graph).into_iter().rev();
    let indices = |nodes: Vec<NodeIndex>| {
        let mut nodes: Vec<usize> = nodes.into_iter().map(NodeIndex::index).collect();
        nodes.sort_unstable();
        nodes
    };
    components.map(indices).collect()
}
