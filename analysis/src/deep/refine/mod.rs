//! Control-flow refinement: the same runs over more nodes, each with a stronger invariant and a
//! ranking function of its own.

mod compose;
mod splits;
mod unfold;

use super::context::Context;
use super::monomials;
use super::system::{EdgeId, System};
use looprank_linear::Budget;

/// A refined nest has at most this many edges.
const MOST_EDGES: usize = 120;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refinement {
    /// A node for each edge that can come next.
    NextEdge,
    /// A node for each edge that can have come last, which also peels the first iteration.
    LastEdge,
    /// A node for each set of tests whose outcome is known (partial evaluation).
    Tests,
    /// Splits on whether a tested form moves towards its limit.
    Direction,
    /// Splits on the signs of factors and of variables that alternate.
    Signs,
    /// Two iterations as one.
    Square,
    Monomials,
}

impl Refinement {
    /// Refines the nodes of `cycles`. `None` if it does not apply, or the result is too large.
    pub fn apply(
        self,
        system: &System,
        cycles: &[EdgeId],
        context: &Context,
        budget: &Budget,
    ) -> Option<System> {
        let focus = unfold::Focus {
            system,
            cycles,
            context,
            budget,
        };
        match self {
            Refinement::NextEdge => splits::by_next_edge(&focus),
            Refinement::LastEdge => splits::by_last_edge(&focus),
            Refinement::Tests => splits::by_known_tests(&focus),
            Refinement::Direction => splits::by_direction(&focus),
            Refinement::Signs => splits::by_signs(&focus),
            Refinement::Square => compose::square(&focus),
            Refinement::Monomials => monomials::lift(system, context, budget),
        }
    }

    pub fn description(self) -> &'static str {
        match self {
            Refinement::NextEdge => "The states are split by the path that comes next",
            Refinement::LastEdge => "The states are split by the path that came last",
            Refinement::Tests => "The states are split by the tests whose outcome is known",
            Refinement::Direction => "The states are split by which way the tested values move",
            Refinement::Signs => "The states are split by sign",
            Refinement::Square => "Two iterations are taken as one",
            Refinement::Monomials => "Each product of variables is tracked as one more variable",
        }
    }
}
