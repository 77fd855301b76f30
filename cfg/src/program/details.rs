//! What only schedules need to know of the source. The frontend records it on request.

use super::{BlockId, Place, ValueId, VariableId};
use rustc_hash::FxHashMap;

#[derive(Clone, Debug, Default)]
pub struct Details {
    /// The function's own parameters and local variables, as they were before any clean-up.
    pub locals: Vec<Local>,
    /// The blocks that hand on the address of a compound literal or a temporary.
    pub unnamed_objects: Vec<BlockId>,
    /// For the address of a stack object, a block at which its content becomes indeterminate.
    pub births: FxHashMap<ValueId, BlockId>,
    /// For an accessed address, how the source would refer to what is there: `a[i - 1]`.
    pub contents: FxHashMap<ValueId, String>,
    /// A parameter points to the function's own copy of an argument.
    pub copies_arguments: bool,
}

#[derive(Clone, Debug)]
pub struct Local {
    pub name: String,
    pub declared: BlockId,
    /// Each assignment to it or to a part of it, and each read, that names it.
    pub writes: Vec<(BlockId, Option<Place>)>,
    pub reads: Vec<(BlockId, Option<Place>)>,
    /// It may also be reached through a pointer.
    pub address_taken: bool,
    /// A structure, a union or an array.
    pub is_aggregate: bool,
    /// Some of it has stayed in memory, and shows in accesses.
    pub in_memory: bool,
    /// The variables that stand for it, or for its parts.
    pub variables: Vec<VariableId>,
    /// For a pointer, the size of what it points to.
    pub element_size: Option<u64>,
}
