//! Proves that one loop ends, and counts its iterations. The cheap techniques go first.

mod conditional;
mod constant_run;
mod descent;
mod geometric;
mod in_bounds;
mod lexicographic;
mod phases;
mod ranking;
mod residues;
mod set_bits;
mod strategy;
mod strings;

pub use conditional::Conditional;
pub use phases::{Phase, guard_at};
pub use strategy::Attempt;
pub use strings::Scan;

use crate::Effort;
use crate::bounds::Count;
use looprank_cfg::Walker;
use looprank_cfg::numbers::Ranges;
use looprank_linear::Affine;
use looprank_ranking::Class;

#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub walker: Walker<'a>,
    pub effort: Effort,
}

#[derive(Clone, Debug)]
pub struct Proof {
    /// Each phase, with the function that ranks it if it repeats.
    pub parts: Vec<(Phase, Option<Ranked>)>,
    /// One function for the whole loop, where there is one.
    pub whole: Option<Ranked>,
    /// Iterations of one entry, over the atoms that are fixed in the loop.
    pub count: Option<Count>,
    /// The ranges that the proof believes.
    pub ranges: Ranges,
}

/// A lexicographic ranking function for some of a loop's paths.
#[derive(Clone, Debug)]
pub struct Ranked {
    pub class: Class,
    pub components: Vec<Affine>,
    /// Each path, with the index of the component that ranks it.
    pub paths: Vec<(usize, usize)>,
}

impl Proof {
    /// Proofs compare by what they tell a user; less is better.
    fn weakness(&self) -> u8 {
        match &self.count {
            Some(count) if !count.type_limit => 0,
            Some(_) => 1,
            None => 2,
        }
    }

    /// The function for the whole loop, or else those of its phases.
    pub fn functions(&self) -> Vec<&Ranked> {
        match &self.whole {
            Some(whole) => vec![whole],
            None => self
                .parts
                .iter()
                .filter_map(|part| part.1.as_ref())
                .collect(),
        }
    }
}
