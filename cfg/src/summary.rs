//! What a walk may believe when it passes a loop's header without following the loop.

use crate::forest::LoopId;
use crate::program::IndexVec;
use looprank_linear::Constraint;

/// Facts about a loop's variables and the atoms that are fixed in it. The initial values are among
/// those, so the facts relate what comes out of the loop to what went in.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    /// True at every pass through the header.
    pub invariant: Vec<Constraint>,
    /// Also true at every pass but the first.
    pub after_first: Vec<Constraint>,
}

pub type Summaries = IndexVec<LoopId, Summary>;

impl Summary {
    pub fn constraints(&self) -> impl Iterator<Item = &Constraint> {
        self.invariant.iter().chain(&self.after_first)
    }
}
