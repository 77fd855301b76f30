//! A whole function as an integer transition system, cut at its loop headers.

use crate::program::BlockId;
use index_vec::IndexVec;
use looprank_linear::{Affine, Constraint, Var};

index_vec::define_index_type! { pub struct LocationId = u32; }

/// Every run of the function follows these transitions from [`TransitionSystem::ENTRY`].
/// All variables are integers, and `Var(k)` is the value `ValueId(k)` where the body has one.
#[derive(Clone, Debug)]
pub struct TransitionSystem {
    pub locations: IndexVec<LocationId, Location>,
    pub transitions: Vec<Transition>,
    /// The function's inputs that matter. They never change, and are live at every location.
    pub inputs: Vec<Var>,
}

#[derive(Clone, Debug)]
pub struct Location {
    /// The loop header; `None` at the entry and the exit.
    pub header: Option<BlockId>,
    /// The header of the enclosing loop.
    pub parent: Option<LocationId>,
    /// The variables that make up the state here.
    pub live: Vec<Var>,
}

#[derive(Clone, Debug)]
pub struct Transition {
    pub from: LocationId,
    pub to: LocationId,
    /// Over the variables live at `from`; any other variable is chosen afresh on each step.
    pub guard: Vec<Constraint>,
    /// The new value of each variable live at `to`, in the guard's terms, all assigned at once.
    pub update: Vec<(Var, Affine)>,
    /// Fresh variables that are known to be products, which the guard cannot say.
    pub products: Vec<Product>,
    /// Taking it starts the body of the loop at `from`: it counts as one iteration.
    pub starts_iteration: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Product {
    pub result: Var,
    pub left: Affine,
    pub right: Affine,
}

impl TransitionSystem {
    pub const ENTRY: LocationId = LocationId::from_raw_unchecked(0);
    /// Where the function has returned or stopped.
    pub const EXIT: LocationId = LocationId::from_raw_unchecked(1);
}
