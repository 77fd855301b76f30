//! One entry of a loop, as a system of its own.

use super::context::Context;
use super::system::System;
use looprank_cfg::transition_system::LocationId;
use looprank_linear::{Constraint, Polyhedron, Var};
use std::collections::BTreeMap;

/// The runs from an entry of the loop at `header` until it is left. No edge may be composed.
pub fn one_entry(system: &System, header: LocationId, context: &Context) -> System {
    let mut entry = system.clone();
    for node in &mut entry.nodes {
        node.inside &= context.is_within(node.origin, header);
    }
    entry
        .edges
        .retain(|edge| entry.nodes[edge.from].inside || entry.nodes[edge.to].inside);
    for edge in &mut entry.edges {
        if !entry.nodes[edge.from].inside {
            edge.from = entry.nodes.push(entry.nodes[edge.from].clone());
            edge.visits.clear();
        }
    }
    entry
}

/// Adds an input for each variable of the header, which holds its value at the entry. The map
/// leads from those inputs to the variables. `None` if the loop is also entered elsewhere.
pub fn with_entry_values(
    mut entry: System,
    header: LocationId,
    context: &Context,
) -> Option<(System, BTreeMap<Var, Var>)> {
    let vars = entry
        .inside()
        .map(|node| &entry.nodes[node])
        .find(|node| node.origin == header)?;
    let values: BTreeMap<Var, Var> = vars
        .vars
        .iter()
        .map(|&var| (context.fresh(), var))
        .collect();
    for edge in entry
        .edges
        .iter_mut()
        .filter(|edge| !entry.nodes[edge.from].inside)
    {
        if entry.nodes[edge.to].origin != header {
            return None;
        }
        let equal =
            |(&input, var): (&Var, &Var)| Constraint::equal(&input.into(), &edge.update[var]);
        edge.guard = edge
            .guard
            .intersection(&values.iter().map(equal).collect::<Polyhedron>());
    }
    entry.inputs.extend(values.keys());
    Some((entry, values))
}
