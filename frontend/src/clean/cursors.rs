//! Inlines small callees with a loop where they move their caller's loop on: `p = skip(p)`,
//! `i += width(s + i)`, `c = next(&p)`. The caller then sees how far they move, and what they read.

use super::{Cleaner, inline};
use crate::{
    flow::Structure,
    llvm::{BasicBlock, Opcode::*, Value},
    survey::{FunctionFacts, Survey},
};
use looprank_cfg::program::{Body, FunctionId};
use rustc_hash::FxHashSet;

const MOST_CALLS: usize = 8;
const MOST_STEPS: usize = 48;

/// What a function has taken in of other functions' loops.
#[derive(Default)]
pub struct Borrowed {
    callees: Vec<FunctionId>,
    /// The blocks that it had before.
    own_blocks: FxHashSet<BasicBlock>,
}

impl Borrowed {
    pub(super) fn is_empty(&self) -> bool {
        self.callees.is_empty()
    }

    /// `blocks` are those from which the body's came.
    pub fn mark(self, body: &mut Body, blocks: &[BasicBlock]) {
        for (block, original) in body.blocks.iter_mut().zip(blocks) {
            if let Some(source) = block
                .source_loop
                .as_mut()
                .filter(|_| !self.callees.is_empty())
            {
                source.is_borrowed = !self.own_blocks.contains(original);
            }
        }
        body.borrowed_from = self.callees;
    }
}

/// Of a cleaned function. A cycle with several entries could not be told from the caller's loops.
pub fn may_be_borrowed(survey: &Survey, facts: &FunctionFacts, function: Value) -> bool {
    let mut callees = facts.callees.iter();
    let is_reducible = || {
        let structure = Structure::new(function);
        let mut blocks = structure.flow.blocks.indices();
        blocks.all(|id| structure.flow.latches(id).is_empty() || structure.is_natural_header(id))
    };
    facts.has_loop
        && facts.size <= inline::LARGEST_CANDIDATE
        && !(survey.is_whole_program || facts.interposable || facts.writes.everything)
        && !callees.any(|&callee| survey.functions[callee].repeats)
        && inline::weight(function).is_some()
        && is_reducible()
}

/// Whether the call's result is among what its arguments are computed from, on a later pass.
fn feeds_itself(call: Value) -> bool {
    let mut pending: Vec<Value> = call.arguments().collect();
    let mut seen = FxHashSet::default();
    while let Some(value) = pending.pop().filter(|_| seen.len() < MOST_STEPS) {
        if value == call {
            return true;
        }
        let moves = matches!(
            value.opcode(),
            Some(
                LLVMPHI
                    | LLVMGetElementPtr
                    | LLVMAdd
                    | LLVMSub
                    | LLVMSExt
                    | LLVMZExt
                    | LLVMTrunc
                    | LLVMPtrToInt
            )
        );
        if moves && seen.insert(value) {
            pending.extend(value.operands());
        }
    }
    false
}

impl Cleaner<'_> {
    pub(super) fn borrow_loops(&self, id: FunctionId, function: Value) -> Borrowed {
        let (survey, caller) = (self.survey, &self.survey.functions[id]);
        let may_borrow = |&callee: &FunctionId| self.borrowable.contains(&callee);
        if !caller.has_loop || !caller.callees.iter().any(may_borrow) {
            return Borrowed::default();
        }
        let moves_a_local_pointer = |call: Value| {
            (0..).zip(call.arguments()).any(|(index, argument)| {
                argument.is(LLVMAlloca)
                    && argument.allocated_type().is_pointer()
                    && survey.argument_use(call, index).written
            })
        };
        let chosen = |call: Value| {
            let callee = survey.body_called(call)?;
            let id = survey.function_id(callee.original).filter(may_borrow)?;
            let is_wanted = feeds_itself(call) || moves_a_local_pointer(call);
            (is_wanted && inline::keeps_meaning(caller, callee)).then_some((call, id))
        };
        let structure = Structure::new(function);
        let blocks = structure.flow.blocks.iter_enumerated();
        let calls: Vec<_> = (blocks.filter(|block| structure.is_in_loop(block.0)))
            .flat_map(|block| block.1.instructions())
            .filter(|instruction| instruction.is(LLVMCall))
            .filter_map(chosen)
            .take(MOST_CALLS)
            .collect();
        if calls.is_empty() {
            return Borrowed::default();
        }
        let own_blocks = function.blocks().collect();
        let inlined = calls.into_iter().rev().filter(|call| call.0.inline());
        Borrowed {
            callees: inlined.map(|call| call.1).collect(),
            own_blocks,
        }
    }
}
