//! Invariants, termination, bounds, non-termination and schedules.

mod bounds;
mod calls;
mod deep;
mod describe;
pub mod formula;
mod function;
mod guard;
mod machine;
mod nontermination;
mod objects;
mod options;
mod schedule;
mod system;
mod termination;
mod timing;
mod uses;

pub use formula::Formula;
pub use options::{Effort, Integers, Options};

use looprank_cfg::program::{BlockId, FunctionId, Program, Signedness};
use looprank_linear::Var;
use looprank_report::FunctionReport;

pub struct Analysis {
    /// The defined functions that were asked for, in the program's order.
    pub functions: Vec<FunctionAnalysis>,
}

pub struct FunctionAnalysis {
    pub id: FunctionId,
    pub report: FunctionReport,
    /// One for each loop of the report.
    pub loops: Vec<LoopAnalysis>,
    pub certificates: Vec<looprank_checker::Proof>,
    readings: Vec<Signedness>,
}

/// A loop's bounds over the program's values: `Var(k)` is `ValueId(k)`.
#[derive(Clone, Debug, Default)]
pub struct LoopAnalysis {
    /// The block at which each pass of the source loop starts.
    pub header: Option<BlockId>,
    /// Here a phi of the header stands for its value on entry.
    pub local: Option<Formula>,
    pub per_entry: Option<Formula>,
    pub per_call: Option<Formula>,
    /// Under `schedule`: no two iterations touch the same memory, with no condition, no `errno`,
    /// and no variable or object in memory of which each would need a copy.
    pub independent: bool,
}

impl FunctionAnalysis {
    /// How the bits of a formula's variable are read.
    pub fn signedness(&self, var: Var) -> Signedness {
        self.readings[var.0 as usize]
    }
}

pub fn analyse(program: &Program, options: &Options) -> Analysis {
    calls::analyse_program(program, options)
}
