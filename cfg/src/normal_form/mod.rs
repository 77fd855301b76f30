//! Rewrites a body so that every loop has one entry, a preheader and one latch, and computes
//! nothing that it could have computed before it started.
//!
//! Blocks and values are only added, so the frontend's numbers stay valid.

mod edges;
mod hoist;
mod irreducible;

use crate::flow::Flow;
use crate::program::Body;

pub(crate) use hoist::hoist_invariants;

/// Gives each loop its single entry, preheader and latch, and returns the new graph.
pub(crate) fn shape_loops(body: &mut Body) -> Flow {
    let mut flow = Flow::of(body);
    if !flow.is_reducible() {
        irreducible::give_cycles_one_entry(body, &flow);
        flow = Flow::of(body);
    }
    let mut changed = false;
    for &header in flow.order.iter().filter(|&&block| flow.is_header(block)) {
        let (inside, outside): (Vec<_>, Vec<_>) = flow.predecessors[header]
            .iter()
            .partition(|&&from| flow.is_back_edge(from, header));
        edges::funnel(body, &outside, header);
        edges::funnel(body, &inside, header);
        changed = true;
    }
    if changed { Flow::of(body) } else { flow }
}
