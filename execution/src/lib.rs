//! Runs a whole program on ranges of values, and counts its iterations.
//!
//! This is abstract execution (Gustafsson et al., "Automatic Derivation of Loop Bounds and
//! Infeasible Paths for WCET Analysis Using Abstract Execution"). One abstract run covers every
//! real one, whatever volatile reads and functions without a body yield. `docs/whole-program.md`
//! says what is followed.

mod arithmetic;
mod code;
mod datum;
mod floats;
mod frame;
mod library;
mod loops;
mod machine;
mod memory;
mod objects;
mod page;
mod state;

use datum::Datum;
use looprank_cfg::LoopId;
use looprank_cfg::program::{BlockId, FunctionId, IndexVec, Program, Signedness, ValueId};

/// `None` for a function that no run calls.
pub type Seen = IndexVec<FunctionId, Option<FunctionSeen>>;

/// What holds for all the calls of a function, in every run of the program.
pub struct FunctionSeen {
    /// The most iterations and recursive calls of one call, those of callees included. If there is
    /// a count, every call ends.
    pub iterations: Option<u64>,
    pub calls_without_body: bool,
    /// Each call was run to its end, so the loops' counts are complete.
    is_covered: bool,
    inputs: Option<Vec<(ValueId, Datum)>>,
    loops: IndexVec<LoopId, LoopSeen>,
    innermost: IndexVec<BlockId, Option<LoopId>>,
}

/// The most iterations, where they could be counted.
#[derive(Clone, Copy, Debug, Default)]
pub struct LoopSeen {
    pub per_entry: Option<u64>,
    pub per_call: Option<u64>,
}

/// Takes a small multiple of `budget` steps, each about one statement. `None` unless the program
/// is whole.
pub fn run(program: &Program, budget: u64) -> Option<Seen> {
    Some(machine::run(program, program.start.as_ref()?, budget))
}

impl Default for FunctionSeen {
    fn default() -> Self {
        Self {
            iterations: Some(0),
            calls_without_body: false,
            is_covered: true,
            inputs: None,
            loops: IndexVec::new(),
            innermost: IndexVec::new(),
        }
    }
}

impl FunctionSeen {
    /// Of the innermost loop around a block.
    pub fn loop_around(&self, block: BlockId) -> LoopSeen {
        let id = self.innermost.get(block).copied().flatten();
        let id = id.filter(|_| self.is_covered);
        id.map_or_else(LoopSeen::default, |id| self.loops[id])
    }

    /// The least and greatest value of the integer inputs, where each is read as `reading` says.
    pub fn inputs(
        &self,
        reading: impl Fn(ValueId) -> Signedness,
    ) -> impl Iterator<Item = (ValueId, (i128, i128))> {
        let inputs = self.inputs.iter().flatten();
        let known = inputs.filter(|(_, datum)| !datum.is_any() && !datum.is_pointer());
        known.map(move |(value, datum)| (*value, datum.range(reading(*value))))
    }
}

impl LoopSeen {
    pub const NEVER: Self = Self {
        per_entry: Some(0),
        per_call: Some(0),
    };
}
