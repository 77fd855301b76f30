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
    /// Each limits one variable, unless that still has its initial value.
    pub once_set: Vec<Constraint>,
}

pub type Summaries = IndexVec<LoopId, Summary>;

impl Summary {
    /// Takes in the facts of another summary of the same loop.
    pub fn absorb(&mut self, other: Summary) {
        for (own, more) in [
            (&mut self.invariant, other.invariant),
            (&mut self.after_first, other.after_first),
            (&mut self.once_set, other.once_set),
        ] {
            let new: Vec<Constraint> = more
                .into_iter()
                .filter(|fact| !own.contains(fact))
                .collect();
            own.extend(new);
        }
    }

    pub fn constraints(&self) -> impl Iterator<Item = &Constraint> {
        self.invariant.iter().chain(&self.after_first)
    }
}
