//! The walk over a function's loop nests, each of which starts where earlier ones end.

use super::context::Context;
use super::entry::{one_entry, with_entry_values};
use super::system::{self, Edge, Node, NodeId, System};
use super::{Known, LoopProof, Proofs, strategy};
use crate::formula::Formula;
use index_vec::IndexVec;
use looprank_cfg::transition_system::{LocationId, TransitionSystem};
use looprank_linear::Budget;
use std::collections::{BTreeMap, BTreeSet};

/// An edge out of a finished nest, with its source.
type Arrival = (Node, Edge);

pub fn prove(context: &Context, budget: &Budget) -> Proofs {
    let source = context.source;
    let mut proofs: IndexVec<LocationId, LoopProof> = source
        .locations
        .iter()
        .map(|_| LoopProof::default())
        .collect();
    let arcs = source
        .transitions
        .iter()
        .map(|t| (t.from.index(), t.to.index()));
    let mut nests: Vec<Vec<LocationId>> = system::components(source.locations.len(), arcs)
        .into_iter()
        .map(|nest| nest.into_iter().map(LocationId::new).collect())
        .collect();
    nests.retain(|nest| ![TransitionSystem::ENTRY, TransitionSystem::EXIT].contains(&nest[0]));
    let needs_work =
        |nest: &Vec<LocationId>| nest.iter().any(|&l| context.goals.loops[l].leaves_work());
    nests.truncate(
        nests
            .iter()
            .rposition(needs_work)
            .map_or(0, |last| last + 1),
    );
    let mut arrivals: BTreeMap<LocationId, Vec<Arrival>> = BTreeMap::new();
    for transition in source
        .transitions
        .iter()
        .filter(|t| t.from == TransitionSystem::ENTRY)
    {
        let edge = Edge::of(transition, NodeId::new(0), NodeId::new(0), context);
        let entry = Node::at(TransitionSystem::ENTRY, false, source);
        arrivals
            .entry(transition.to)
            .or_default()
            .push((entry, edge));
    }
    for (done, headers) in nests.iter().enumerate() {
        let system = nest_system(headers, &mut arrivals, context);
        // A nest may take twice its even share, since most need far less.
        let share = 2 * (budget.remaining() / (nests.len() - done + 1) as u64);
        let known = &context.goals.loops;
        let (system, finished) = budget.with_share(share - share / 8, |share| {
            strategy::solve(system, headers, known, &mut proofs, context, share)
        });
        for &header in headers.iter().filter(|&&header| known[header].wants_local) {
            proofs[header].local = budget.with_share(share / 8, |share| {
                local(&system, header, &proofs, context, share)
            });
        }
        for edge in &finished.edges {
            let (from, to) = (&finished.nodes[edge.from], &finished.nodes[edge.to]);
            if !to.inside && to.origin != TransitionSystem::EXIT {
                let from = Node {
                    inside: false,
                    ..from.clone()
                };
                arrivals
                    .entry(to.origin)
                    .or_default()
                    .push((from, edge.clone()));
            }
        }
    }
    Proofs {
        loops: proofs,
        certificates: context.certificates.take(),
    }
}

fn nest_system(
    headers: &[LocationId],
    arrivals: &mut BTreeMap<LocationId, Vec<Arrival>>,
    context: &Context,
) -> System {
    let source = context.source;
    let mut system = System::default();
    let mut nodes: BTreeMap<LocationId, NodeId> = BTreeMap::new();
    let mut node_at = |location, system: &mut System| {
        let new = || {
            system
                .nodes
                .push(Node::at(location, headers.contains(&location), source))
        };
        *nodes.entry(location).or_insert_with(new)
    };
    let mut mentioned = BTreeSet::new();
    for &header in headers {
        let to = node_at(header, &mut system);
        for (node, edge) in arrivals.remove(&header).unwrap_or_default() {
            mentioned.extend(node.invariant.vars());
            let from = system.nodes.push(node);
            let visits = Vec::new();
            system.edges.push(Edge {
                from,
                to,
                visits,
                ..edge
            });
        }
    }
    for transition in source
        .transitions
        .iter()
        .filter(|t| headers.contains(&t.from))
    {
        if transition.starts_iteration || transition.to != TransitionSystem::EXIT {
            let [from, to] = [transition.from, transition.to].map(|l| node_at(l, &mut system));
            system.edges.push(Edge::of(transition, from, to, context));
        }
    }
    mentioned.extend(system.edges.iter().flat_map(Edge::vars));
    system.inputs = source
        .inputs
        .iter()
        .copied()
        .filter(|v| mentioned.contains(v))
        .collect();
    system.drop_unreachable();
    system
}

/// A bound on one entry over the values at that entry: the count of a run that starts there.
fn local(
    system: &System,
    header: LocationId,
    proofs: &IndexVec<LocationId, LoopProof>,
    context: &Context,
    budget: &Budget,
) -> Option<Formula> {
    let (entry, values) = with_entry_values(one_entry(system, header, context), header, context)?;
    let known = proofs.iter_enumerated().map(|(location, proof)| Known {
        terminates: proof.terminates || context.goals.loops[location].terminates,
        skip: location != header,
        ..Known::default()
    });
    let known: IndexVec<LocationId, Known> = known.collect();
    if !known[header].terminates {
        return None;
    }
    let mut found = proofs.iter().map(|_| LoopProof::default()).collect();
    let headers: Vec<_> = known
        .indices()
        .filter(|&l| context.is_within(l, header))
        .collect();
    strategy::solve(entry, &headers, &known, &mut found, context, budget);
    let bound = found[header].per_call.take()?;
    Some(bound.substitute(&mut |input| values.get(&input).map(|&var| Formula::var(var))))
}
