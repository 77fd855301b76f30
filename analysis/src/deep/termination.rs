//! Termination of one loop, in the manner of Bradley, Manna and Sipma: find a function that no
//! edge of a cycle raises, remove the edges that it shows to be finite, and go on with what is left.

use super::descent::{self, Shape};
use super::graph::Graph;
use super::system::EdgeId;
use super::{Ranking, Step};
use looprank_cfg::transition_system::LocationId;

pub struct Termination {
    pub ranking: Ranking,
    pub steps: Vec<Step>,
}

/// The error is a cycle through the header on which no function was found.
pub fn prove(graph: &Graph, header: LocationId) -> Result<Termination, Vec<EdgeId>> {
    let system = graph.system;
    let within = |location| graph.context.is_within(location, header);
    let body = system.edges.indices().filter(|&edge| {
        let edge = &system.edges[edge];
        within(system.nodes[edge.to].origin) && edge.visits.iter().all(|visit| within(visit.0))
    });
    let passes_header = |edge: &EdgeId| system.edges[*edge].visits.iter().any(|v| v.0 == header);
    let mut pending = system.cycles(&body.collect::<Vec<_>>());
    pending.reverse();
    let mut proof = Termination {
        ranking: Ranking {
            class: "bms",
            components: Vec::new(),
        },
        steps: Vec::new(),
    };
    while let Some(mut cycle) = pending.pop() {
        // A cycle that avoids the header belongs to an inner loop.
        cycle.sort_by_key(|edge| !passes_header(edge));
        if !passes_header(&cycle[0]) {
            continue;
        }
        let shapes = [Shape::LINEAR].into_iter();
        let shapes = shapes.chain(Shape::multiphase(graph, &cycle));
        let found = shapes
            .chain(Shape::ratios(graph, &cycle))
            .find_map(|shape| {
                let descent = descent::find(graph, &cycle, &cycle, &shape)?;
                Some((descent.strict_edges(graph, &cycle)?, descent))
            });
        let Some((strict, descent)) = found else {
            return Err(cycle);
        };
        let node = system.edges[cycle[0]].from;
        let components = descent.components_at(graph, node);
        let step = descent.explained_at(graph, node);
        if system.nodes[node].origin == header && !proof.steps.contains(&step) {
            proof.ranking.components.extend(components);
            proof.steps.push(step);
        }
        match descent.shape {
            Shape::Phases(1) => {}
            Shape::Phases(_) => proof.ranking.class = "multiphase",
            Shape::Ratio { .. } => proof.ranking.class = "ratio",
        }
        cycle.retain(|edge| !strict.contains(edge));
        pending.extend(system.cycles(&cycle).into_iter().rev());
    }
    Ok(proof)
}
