//! A program in SSA form, as owned data that knows nothing of LLVM.
//!
//! The frontend has already turned tracked memory into values: a load whose content is known is
//! replaced by that content, with phis where needed, and stays only as an [`Access`].

mod block;
mod details;
mod display;
mod float;
mod renumber;
mod start;
mod value;

pub use block::*;
pub use details::{Details, Local};
pub use float::*;
pub use index_vec::IndexVec;
pub use start::*;
pub use value::*;

use rustc_hash::FxHashMap;

index_vec::define_index_type! { pub struct FunctionId = u32; }
index_vec::define_index_type! { pub struct GlobalId = u32; }
index_vec::define_index_type! { pub struct BlockId = u32; }
index_vec::define_index_type! { pub struct ValueId = u32; }
index_vec::define_index_type! { pub struct VariableId = u32; }

/// One module, or several linked into one.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub functions: IndexVec<FunctionId, Function>,
    pub globals: IndexVec<GlobalId, Global>,
    /// Present if the program is whole.
    pub start: Option<Start>,
}

#[derive(Clone, Debug, Default)]
pub struct Global {
    pub name: String,
    /// In bytes, where the definition is the final one.
    pub size: Option<u64>,
    pub constant: bool,
    pub thread_local: bool,
    /// The content of a small constant, once for each type at which it is read with a varying offset.
    pub tables: Vec<Table>,
}

/// A constant global read as an array of one type.
#[derive(Clone, Debug)]
pub struct Table {
    pub ty: Type,
    /// Integers are sign-extended. A pointer is 0 if it is null, and 1 if it certainly is not.
    pub entries: Vec<Option<i64>>,
}

impl Table {
    pub fn at(&self, byte_offset: i128) -> Option<i128> {
        let size = i128::from(self.ty.bits()?.div_ceil(8));
        let index = usize::try_from(byte_offset / size)
            .ok()
            .filter(|_| byte_offset % size == 0)?;
        self.entries.get(index).copied()?.map(i128::from)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Function {
    /// As the source spells it, demangled.
    pub name: String,
    /// As the linker spells it.
    pub symbol: String,
    pub place: Option<Place>,
    pub implementation: Implementation,
    /// The functions that it calls directly, each once.
    pub callees: Vec<FunctionId>,
    /// It calls through a pointer, or runs inline assembly that may not return.
    pub calls_indirectly: bool,
    /// Its own code may end the program, divide by zero or unwind, or it is declared not to return.
    pub may_stop: bool,
    /// The linker may put another definition in its place.
    pub interposable: bool,
    /// It may be called from outside the program or through a pointer.
    pub has_unknown_callers: bool,
}

#[derive(Clone, Debug, Default)]
pub enum Implementation {
    /// Defined elsewhere, and nothing is known of it.
    #[default]
    External,
    /// Defined elsewhere, and known to return or to end the program: the C library, intrinsics.
    Library,
    /// Defined here without a loop, and left untranslated because no result depends on its values.
    LoopFree,
    Body(Box<Body>),
    /// Defined here, but refused for this reason. Its loops, at these places, are `unknown`.
    Refused {
        reason: String,
        loops: Vec<Option<Place>>,
    },
}

#[derive(Clone, Debug, Default)]
pub struct Body {
    /// The first block is the entry. It has no predecessor, and every block is reachable from it.
    pub blocks: IndexVec<BlockId, Block>,
    pub values: IndexVec<ValueId, Value>,
    pub parameters: Vec<ValueId>,
    pub variables: IndexVec<VariableId, Variable>,
    /// Inputs and allocations that are not free: each is known to take these values, and may take
    /// no others. Integers are sign-extended, and a pointer is 0 if null and 1 if to its own object.
    pub possible_values: FxHashMap<ValueId, Vec<i128>>,
    pub details: Details,
    /// The callees that were inlined with their loops.
    pub borrowed_from: Vec<FunctionId>,
    /// In a whole program: what some of the values of [`Origin::Float`] are exactly.
    pub float_operations: Vec<(ValueId, FloatOperation, Precision)>,
}

/// A source variable, or a tracked location such as `v->length`.
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub signedness: Option<Signedness>,
    /// It is a pointer whose arithmetic counts bytes.
    pub points_to_bytes: bool,
    /// Where it is declared.
    pub place: Option<Place>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub file: std::sync::Arc<str>,
    pub line: u32,
    pub column: u32,
}

impl Function {
    pub fn body(&self) -> Option<&Body> {
        match &self.implementation {
            Implementation::Body(body) => Some(body),
            _ => None,
        }
    }
}

impl Body {
    pub const ENTRY: BlockId = BlockId::from_raw_unchecked(0);

    pub fn constant(&self, value: ValueId) -> Option<i128> {
        match self.values[value].definition {
            Definition::Constant(constant) => Some(constant),
            _ => None,
        }
    }
}
