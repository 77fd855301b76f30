//! Gives a cycle with several entries a single one.
//!
//! One entry is chosen as the head. Every edge into the cycle from outside, and every edge to the
//! head, goes through a new block that switches to where the edge was going. That block dominates
//! the cycle; the cycles that avoid the head are then treated in the same way. In Duff's device
//! the head is the `do`, and each pass through the switch is one iteration.

use super::edges::{add_phi_like, define, funnel, incoming_mut, phis};
use crate::flow::Flow;
use crate::program::{Block, BlockId, Body, Definition, Origin, Terminator, Type, Value, ValueId};
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::FxHashSet;

pub(super) fn give_cycles_one_entry(body: &mut Body, flow: &Flow) {
    let mut predecessors = flow.predecessors.clone();
    let mut regions = vec![flow.order.clone()];
    while let Some(region) = regions.pop() {
        for mut cycle in cycles(body, &region) {
            cycle.sort_by_key(|&block| flow.position[block]);
            let members: FxHashSet<BlockId> = cycle.iter().copied().collect();
            let is_entry =
                |block: &BlockId| predecessors[*block].iter().any(|p| !members.contains(p));
            let entries: Vec<BlockId> = cycle.iter().copied().filter(is_entry).collect();
            let marked = entries
                .iter()
                .find(|&&entry| body.blocks[entry].source_loop.is_some());
            let head = *marked.unwrap_or(&entries[0]);
            if entries.len() > 1 {
                let mut routes = Vec::new();
                for &entry in &entries {
                    let (inside, outside): (Vec<_>, Vec<_>) = predecessors[entry]
                        .iter()
                        .partition(|from| members.contains(from));
                    routes.push((funnel(body, &outside, entry), entry));
                    if entry == head {
                        routes.push((funnel(body, &inside, entry), entry));
                    }
                    predecessors[entry] = inside;
                }
                let dispatcher = dispatch(body, &routes, &entries, head);
                for &entry in &entries {
                    predecessors[entry].push(dispatcher);
                }
            }
            cycle.retain(|&block| block != head);
            regions.push(cycle);
        }
    }
}

/// The strongly connected parts of a region that have more than one block.
fn cycles(body: &Body, region: &[BlockId]) -> Vec<Vec<BlockId>> {
    let mut graph: DiGraphMap<BlockId, ()> = DiGraphMap::new();
    for &block in region {
        graph.add_node(block);
    }
    for &block in region {
        for target in body.blocks[block].terminator.successors() {
            if graph.contains_node(target) {
                graph.add_edge(block, target, ());
            }
        }
    }
    kosaraju_scc(&graph)
        .into_iter()
        .filter(|part| part.len() > 1)
        .collect()
}

/// Each route is a block that jumps to an entry; it now does so by way of one new switch.
fn dispatch(
    body: &mut Body,
    routes: &[(BlockId, BlockId)],
    entries: &[BlockId],
    head: BlockId,
) -> BlockId {
    let dispatcher = body.blocks.push(Block::default());
    let unnamed = |ty, definition, block| Value {
        ty,
        definition,
        block,
        name: None,
        signedness: None,
    };
    let number = |entry: BlockId| entries.iter().position(|&e| e == entry).unwrap_or(0) as i128;
    let mut choices = Vec::new();
    for &(route, entry) in routes {
        body.blocks[route].terminator = Terminator::Jump(dispatcher);
        let constant = unnamed(
            Type::Integer(32),
            Definition::Constant(number(entry)),
            Body::ENTRY,
        );
        choices.push((route, body.values.push(constant)));
    }
    let selector = define(
        body,
        unnamed(Type::Integer(32), Definition::Phi(choices), dispatcher),
    );
    for group in phis_by_variable(body, entries) {
        let mut gathered: Vec<(BlockId, ValueId)> = Vec::new();
        for &(route, entry) in routes {
            let phi = group
                .iter()
                .copied()
                .find(|&phi| body.values[phi].block == entry);
            let passed = phi.and_then(|phi| {
                let incoming = incoming_mut(body, phi);
                Some(
                    incoming
                        .remove(incoming.iter().position(|from| from.0 == route)?)
                        .1,
                )
            });
            let unused = Definition::Arbitrary {
                origin: Origin::Uninitialised,
                range: None,
            };
            let ty = body.values[group[0]].ty;
            gathered.push((
                route,
                passed.unwrap_or_else(|| define(body, unnamed(ty, unused, route))),
            ));
        }
        let carried = add_phi_like(body, group[0], dispatcher, gathered);
        for phi in group {
            incoming_mut(body, phi).push((dispatcher, carried));
        }
    }
    let others = entries.iter().filter(|&&entry| entry != head);
    body.blocks[dispatcher].terminator = Terminator::Switch {
        value: selector,
        cases: others.map(|&entry| (number(entry), entry)).collect(),
        default: head,
    };
    dispatcher
}

/// Only one entry's phis matter on any route, so phis of different entries can share a carrier.
/// Those of one source variable do, which keeps it one loop variable.
fn phis_by_variable(body: &Body, entries: &[BlockId]) -> Vec<Vec<ValueId>> {
    let mut groups: Vec<Vec<ValueId>> = Vec::new();
    for phi in entries.iter().flat_map(|&entry| phis(body, entry)) {
        let own = &body.values[phi];
        let fits = |group: &&mut Vec<ValueId>| {
            let last = &body.values[group[group.len() - 1]];
            last.block != own.block && last.ty == own.ty && last.name == own.name
        };
        match groups.iter_mut().find(fits) {
            Some(group) => group.push(phi),
            None => groups.push(vec![phi]),
        }
    }
    groups
}
