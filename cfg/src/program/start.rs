//! The state in which a whole program starts.

use super::{FunctionId, GlobalId, IndexVec, Object};

#[derive(Clone, Debug)]
pub struct Start {
    pub entry: FunctionId,
    /// Nothing runs before the entry, so every global still has its initial content then.
    pub is_fresh: bool,
    pub is_big_endian: bool,
    /// It has atomics, fences or barriers, at which another thread's writes may become visible.
    pub synchronises: bool,
    /// Each global's initial content, by offset; what no piece covers is unknown. `None` where
    /// code outside the program may change the global.
    pub contents: IndexVec<GlobalId, Option<Vec<(u64, Piece)>>>,
    /// The pointer parameters that point to the callee's own copy of what the caller passes.
    pub copied_parameters: Vec<(FunctionId, u32)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    Zeros { bytes: u64 },
    Integer { bits: u32, value: i64 },
    Pointer { bits: u32, to: Object, offset: i64 },
}
