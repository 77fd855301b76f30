//! SSA values and their definitions.

use super::{BlockId, FunctionId, GlobalId, ValueId};

#[derive(Clone, Debug)]
pub struct Value {
    pub ty: Type,
    pub definition: Definition,
    /// The entry block for constants, inputs and addresses.
    pub block: BlockId,
    /// How the source would refer to it: `n`, `v->length`, `strlen(s)`. The name of an input is
    /// true on entry to the function, and no other input has it.
    pub name: Option<String>,
    /// That of its source type, where debug information gives one.
    pub signedness: Option<Signedness>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// Of 1 to 64 bits. Wider integers are `Other`.
    Integer(u32),
    /// An address of so many bits.
    Pointer(u32),
    Float,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Signedness {
    Signed,
    Unsigned,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Definition {
    /// Sign-extended, so a true bit is -1. The null pointer is 0.
    Constant(i128),
    /// An input.
    Parameter {
        index: u32,
        restrict: bool,
    },
    /// An input: what tracked memory at this address holds on entry to the function. Here, in
    /// `MemoryPhi` and in `Origin::Load`, the address only describes the location: it is a
    /// function of earlier values, but its own statement may come later or on another path.
    InitialMemory {
        address: ValueId,
    },
    Address(Object),
    /// One entry for each predecessor.
    Phi(Vec<(BlockId, ValueId)>),
    /// A phi that the frontend made for the content of tracked memory at this address.
    MemoryPhi {
        address: ValueId,
        incoming: Vec<(BlockId, ValueId)>,
    },
    Binary {
        operator: Operator,
        left: ValueId,
        right: ValueId,
        flags: Flags,
    },
    /// Of integers or pointers; yields one bit.
    Compare {
        predicate: Predicate,
        left: ValueId,
        right: ValueId,
    },
    Cast {
        kind: CastKind,
        operand: ValueId,
        flags: Flags,
    },
    Select {
        condition: ValueId,
        if_true: ValueId,
        if_false: ValueId,
    },
    /// `base + constant + sum(index * scale)` in bytes, each index read as signed.
    /// `flags.no_signed_wrap` is `inbounds`; `flags.no_unsigned_wrap` is `nuw`.
    Offset {
        base: ValueId,
        constant: i64,
        indices: Vec<(ValueId, i64)>,
        flags: Flags,
    },
    /// Any value of its type, within `range` (inclusive, read as `range.0` says) if there is one.
    /// It may differ each time its statement runs.
    Arbitrary {
        origin: Origin,
        range: Option<(Signedness, i128, i128)>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Object {
    Global(GlobalId),
    Function(FunctionId),
    /// A local that stays in memory, with its size in bytes. Each such value is its own object.
    Stack(Option<u64>),
}

/// Why a value is arbitrary.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    /// Memory whose content is not known here. `clobbered_by` says what may have changed it
    /// last, for messages: "the call to `f`".
    Load {
        address: ValueId,
        clobbered_by: Option<String>,
    },
    /// A volatile or atomic load.
    Volatile {
        address: ValueId,
    },
    /// What a call returns; `None` through a pointer.
    Call(Option<FunctionId>),
    /// A new object, from `malloc` or a variable-length array, of `size` bytes.
    Allocation {
        size: Option<ValueId>,
    },
    Uninitialised,
    /// Floating-point arithmetic, comparisons and conversions.
    Float {
        operator: FloatOperator,
        operands: Vec<ValueId>,
    },
    /// A function of its operands that is not modelled, named for messages.
    Unmodelled {
        operation: &'static str,
        operands: Vec<ValueId>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide(Signedness),
    Remainder(Signedness),
    ShiftLeft,
    ShiftRight(Signedness),
    And,
    Or,
    Xor,
    Min(Signedness),
    Max(Signedness),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FloatOperator {
    Add,
    Subtract,
    Multiply,
    /// `a * b + c`.
    MultiplyAdd,
    Min,
    Max,
    Less,
    Greater,
    /// To another floating-point type.
    Resize,
    Other,
}

/// Promises that may be believed: breaking one is undefined behaviour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Flags {
    pub no_signed_wrap: bool,
    pub no_unsigned_wrap: bool,
    /// A division or right shift leaves no remainder.
    pub exact: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Predicate {
    Equal,
    NotEqual,
    Less(Signedness),
    LessOrEqual(Signedness),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CastKind {
    Extend(Signedness),
    Truncate,
    /// Between a pointer and an integer of the same width.
    Reinterpret,
}

impl Type {
    pub fn bits(self) -> Option<u32> {
        match self {
            Self::Integer(bits) | Self::Pointer(bits) => Some(bits),
            Self::Float | Self::Other => None,
        }
    }
}

impl Definition {
    pub fn is_input(&self) -> bool {
        matches!(self, Self::Parameter { .. } | Self::InitialMemory { .. })
    }

    /// The entries of either kind of phi.
    pub fn incoming(&self) -> Option<&[(BlockId, ValueId)]> {
        match self {
            Self::Phi(incoming) | Self::MemoryPhi { incoming, .. } => Some(incoming),
            _ => None,
        }
    }

    /// The values that determine this one. An arbitrary value has none.
    pub fn operands(&self) -> Vec<ValueId> {
        match self {
            Self::Phi(incoming) | Self::MemoryPhi { incoming, .. } => {
                incoming.iter().map(|entry| entry.1).collect()
            }
            Self::Binary { left, right, .. } | Self::Compare { left, right, .. } => {
                vec![*left, *right]
            }
            Self::Cast { operand, .. } => vec![*operand],
            Self::Select {
                condition,
                if_true,
                if_false,
            } => vec![*condition, *if_true, *if_false],
            Self::Offset { base, indices, .. } => [*base]
                .into_iter()
                .chain(indices.iter().map(|index| index.0))
                .collect(),
            _ => Vec::new(),
        }
    }
}
