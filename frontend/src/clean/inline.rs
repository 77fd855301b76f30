//! Inlines small loop-free callees, so that what they compute and write is seen exactly.

use super::Cleaner;
use crate::{
    flow::{Flow, Structure},
    llvm::{Opcode::*, Value},
    survey::FunctionFacts,
};
use looprank_cfg::program::{Effects, FunctionId};

/// In instructions before the clean-up.
pub(super) const LARGEST_CANDIDATE: usize = 300;
/// The largest [`weight`] for any call, for one in a loop, and for one that a loop's branch tests.
const LIMITS: [usize; 3] = [24, 40, 80];

pub fn is_candidate(facts: &FunctionFacts) -> bool {
    facts.defined
        && !(facts.interposable || facts.has_loop || facts.recursive || facts.calls_setjmp)
        && facts.size <= LARGEST_CANDIDATE
}

/// The instructions that add to the analysis's work, unless they are too many for any call.
pub fn weight(function: Value) -> Option<usize> {
    let flow = Flow::new(function);
    let instructions = flow.blocks.iter().flat_map(|block| block.instructions());
    let is_free = |instruction: Value| {
        instruction.jump_target().is_some()
            || matches!(
                instruction.opcode(),
                Some(LLVMRet | LLVMGetElementPtr | LLVMZExt | LLVMSExt)
            )
    };
    let weight = instructions
        .filter(|&instruction| !is_free(instruction))
        .count();
    (weight <= LIMITS[2]).then_some(weight)
}

/// The callee's flags and types must not come to be trusted more than they were.
pub fn keeps_meaning(caller: &FunctionFacts, callee: &FunctionFacts) -> bool {
    (callee.from_source || !caller.from_source)
        && (callee.is_typed_c || !caller.is_typed_c || callee.effects == Effects::None)
}

/// Whether a branch depends on the value within a few steps.
fn is_tested(value: Value, steps: u32) -> bool {
    const MOST_USERS: usize = 4;
    value
        .users()
        .take(MOST_USERS)
        .any(|user| match user.opcode() {
            Some(LLVMBr | LLVMSwitch) => true,
            Some(LLVMCall | LLVMInvoke | LLVMLoad) => false,
            _ => steps > 0 && is_tested(user, steps - 1),
        })
}

impl Cleaner<'_> {
    /// Whether anything was inlined.
    pub(super) fn inline_calls(&self, id: FunctionId, function: Value) -> bool {
        let caller = &self.survey.functions[id];
        let is_inlinable = |callee: &FunctionId| is_candidate(&self.survey.functions[*callee]);
        if !caller.calls_indirectly && !caller.callees.iter().any(is_inlinable) {
            return false;
        }
        let structure = Structure::new(function);
        let mut calls = Vec::new();
        for (number, block) in structure.flow.blocks.iter_enumerated() {
            for call in block
                .instructions()
                .filter(|instruction| instruction.is_call())
            {
                let (Some(&size), Some(callee)) = (
                    self.inlinable.get(&call.called()),
                    self.survey.body_called(call),
                ) else {
                    continue;
                };
                let tells_something = call.is_used()
                    || !(callee.writes.everything || callee.writes.is_empty())
                    || !callee.repeats;
                let urgency = match structure.is_in_loop(number) {
                    true => 1 + usize::from(is_tested(call, 3)),
                    false => 0,
                };
                // What a whole program's calls show of a function must be true of all its calls.
                let is_followed =
                    self.survey.is_whole_program && (callee.repeats || callee.writes.everything);
                if size <= LIMITS[urgency]
                    && !is_followed
                    && tells_something
                    && keeps_meaning(caller, callee)
                {
                    calls.push((urgency, size, call));
                }
            }
        }
        calls.sort_by_key(|call| std::cmp::Reverse(call.0));
        let mut allowance = 400 + caller.size;
        let mut inlined = false;
        // Each inlining moves the rest of its block, so the last call of a block goes first.
        let chosen: Vec<_> = calls
            .into_iter()
            .filter(|call| {
                allowance
                    .checked_sub(call.1)
                    .map(|rest| allowance = rest)
                    .is_some()
            })
            .collect();
        for (_, _, call) in chosen.into_iter().rev() {
            inlined |= call.inline();
        }
        inlined
    }
}
