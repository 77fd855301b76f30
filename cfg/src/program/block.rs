//! Basic blocks: what they do and where they go.

use super::{BlockId, FunctionId, Place, ValueId, VariableId};

#[derive(Clone, Debug, Default)]
pub struct Block {
    /// In execution order, phis first.
    pub statements: Vec<Statement>,
    pub terminator: Terminator,
    /// The terminator's place.
    pub place: Option<Place>,
    /// Set on the block at which a source loop starts each pass.
    pub source_loop: Option<SourceLoop>,
}

#[derive(Clone, Debug, Default)]
pub struct SourceLoop {
    /// The `for`, `while` or `do`; the label, for a loop made with `goto`.
    pub place: Option<Place>,
    pub last_line: Option<u32>,
    /// The block that starts the body, only where a leading test certainly precedes it.
    /// Otherwise each pass through the header is an iteration.
    pub body_start: Option<BlockId>,
    /// The blocks that go on to the next pass of this `for`, `while` or `do`; none for `goto`.
    pub latches: Vec<BlockId>,
    /// It came with an inlined callee, whose own report has it.
    pub is_borrowed: bool,
}

#[derive(Clone, Debug)]
pub enum Statement {
    /// Computes a value. Constants, inputs and addresses have no such statement.
    Define(ValueId),
    Access(Access),
    Call(Call),
    /// The one-bit value is true here, or the behaviour is undefined.
    Assume(ValueId),
    /// From here on the variable holds this value; `None` where it is not known.
    Bind(VariableId, Option<ValueId>),
}

/// A read or write of `size` bytes that happens whenever the statement runs.
#[derive(Clone, Debug)]
pub struct Access {
    pub address: ValueId,
    pub size: u64,
    pub writes: bool,
    /// Volatile or atomic.
    pub ordered: bool,
    /// What is stored, or what the load yields.
    pub value: ValueId,
    /// Accesses of different classes never overlap, by the rules of strict aliasing.
    pub type_class: Option<u32>,
    /// Subscripts of the address that C keeps below these lengths. One of the [`Details`](super::Details).
    pub subscripts: Vec<(ValueId, u64)>,
    pub place: Option<Place>,
}

#[derive(Clone, Debug)]
pub struct Call {
    /// `None` for a call through a pointer, or inline assembly.
    pub callee: Option<FunctionId>,
    pub arguments: Vec<ValueId>,
    pub result: Option<ValueId>,
    /// For each [`Definition::InitialMemory`](super::Definition) value of the callee that the
    /// caller tracks too: that value, and the caller's value for it at this call.
    pub memory_arguments: Vec<(ValueId, ValueId)>,
    pub effects: Effects,
    /// `setjmp` and its kin.
    pub returns_twice: bool,
    pub place: Option<Place>,
}

/// What a call may do to memory, and to the world.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effects {
    None,
    /// Sets `errno` and nothing else, as `sqrt` does.
    Errno,
    ReadsArguments,
    Reads,
    /// Reads and writes only through its pointer arguments.
    WritesArguments,
    Any,
}

#[derive(Clone, Debug, Default)]
pub enum Terminator {
    Jump(BlockId),
    Branch {
        condition: ValueId,
        if_true: BlockId,
        if_false: BlockId,
    },
    Switch {
        value: ValueId,
        /// Each constant is sign-extended.
        cases: Vec<(i128, BlockId)>,
        default: BlockId,
    },
    /// Goes to one of these for reasons that are not modelled: computed `goto`, exceptions.
    Any(Vec<BlockId>),
    Return(Option<ValueId>),
    /// Control goes no further: after `abort`, a throw, or undefined behaviour.
    #[default]
    Stop,
}

impl Block {
    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.statements
            .iter()
            .filter_map(|statement| match statement {
                Statement::Call(call) => Some(call),
                _ => None,
            })
    }

    pub fn returns_twice(&self) -> bool {
        self.calls().any(|call| call.returns_twice)
    }

    /// The conditions of its [`Statement::Assume`]s.
    pub fn assumptions(&self) -> impl Iterator<Item = ValueId> + '_ {
        self.statements
            .iter()
            .filter_map(|statement| match statement {
                Statement::Assume(condition) => Some(*condition),
                _ => None,
            })
    }
}

impl Terminator {
    /// A target appears once for each edge to it.
    pub fn successors(&self) -> Vec<BlockId> {
        match self {
            Self::Jump(target) => vec![*target],
            Self::Branch {
                if_true, if_false, ..
            } => vec![*if_true, *if_false],
            Self::Switch { cases, default, .. } => {
                cases.iter().map(|case| case.1).chain([*default]).collect()
            }
            Self::Any(targets) => targets.clone(),
            Self::Return(_) | Self::Stop => Vec::new(),
        }
    }

    /// The value that chooses the successor.
    pub fn condition(&self) -> Option<ValueId> {
        match self {
            Self::Branch { condition, .. } => Some(*condition),
            Self::Switch { value, .. } => Some(*value),
            _ => None,
        }
    }
}
