//! What one look at a function and its users shows.

use super::{
    PointerUse, Survey, Writes, calls::fits, is_barrier, members, optimisation::is_from_source,
    returns_twice,
};
use crate::{
    flow::Flow,
    library,
    llvm::{Opcode::*, Value, ValueKind},
};
use looprank_cfg::program::{Effects, FunctionId};

#[derive(Clone)]
pub struct FunctionFacts {
    pub original: Value,
    pub defined: bool,
    pub interposable: bool,
    pub has_unknown_callers: bool,
    /// No optimiser has seen it, so its flags stand for undefined behaviour in the source.
    pub from_source: bool,
    /// It is C, compiled with strict aliasing.
    pub is_typed_c: bool,
    /// The parameters for which some call passes a literal zero.
    pub(super) zero_arguments: Vec<u32>,
    /// In instructions.
    pub size: usize,
    pub has_loop: bool,
    pub calls_setjmp: bool,
    pub recursive: bool,
    /// It, or something that it calls, has a loop or recurses.
    pub repeats: bool,
    pub callees: Vec<FunctionId>,
    /// The callees whose result it uses.
    pub consulted: Vec<FunctionId>,
    pub calls_indirectly: bool,
    pub may_stop: bool,
    /// Empty until known.
    pub parameters: Vec<PointerUse>,
    /// What it may have written when it returns.
    pub writes: Writes,
    pub effects: Effects,
}

impl FunctionFacts {
    pub(super) fn new(function: Value, whole: bool) -> Self {
        let defined = !function.is_declaration();
        let is_direct_call = |user: Value| {
            user.is_call()
                && user.called() == function
                && fits(user, function)
                && user.arguments().all(|argument| argument != function)
        };
        let is_label = |user: Value| user.kind() == ValueKind::LLVMBlockAddressValueKind;
        let address_taken = || {
            !function
                .users()
                .all(|user| is_direct_call(user) || is_label(user))
        };
        Self {
            original: function,
            defined,
            interposable: defined && !whole && function.is_interposable(),
            has_unknown_callers: !(defined && (whole || function.is_internal()))
                || function.has_section()
                || address_taken()
                || library::may_be_called_by_the_compiler(&function.name()),
            from_source: defined && is_from_source(function),
            is_typed_c: function
                .instructions()
                .find_map(Value::access_tag)
                .is_some_and(members::is_c_tag),
            zero_arguments: zero_arguments(function),
            size: 0,
            has_loop: false,
            calls_setjmp: false,
            recursive: false,
            repeats: false,
            callees: Vec::new(),
            consulted: Vec::new(),
            calls_indirectly: false,
            may_stop: function.has_attribute("noreturn"),
            parameters: Vec::new(),
            writes: Writes::default(),
            effects: Effects::None,
        }
    }
}

impl Survey {
    /// Fills in what the reachable instructions show.
    pub(super) fn scan(&mut self, id: FunctionId) -> Option<Flow> {
        let function = self.functions[id].original;
        if function.is_declaration() {
            return None;
        }
        let flow = Flow::new(function);
        let mut facts = self.functions[id].clone();
        for instruction in flow.blocks.iter().flat_map(|block| block.instructions()) {
            facts.size += 1;
            facts.may_stop |= may_stop(instruction);
            if !instruction.is_call() || library::is_annotation(instruction) {
                continue;
            }
            facts.calls_setjmp |= returns_twice(instruction);
            match self
                .callee(instruction)
                .and_then(|callee| self.function_ids.get(&callee))
            {
                Some(&callee) => {
                    facts.callees.push(callee);
                    facts
                        .consulted
                        .extend(instruction.is_used().then_some(callee));
                }
                None => facts.calls_indirectly |= !is_barrier(instruction),
            }
        }
        facts.callees.sort_unstable();
        facts.callees.dedup();
        facts.has_loop = flow.has_cycle();
        self.functions[id] = facts;
        Some(flow)
    }
}

fn zero_arguments(function: Value) -> Vec<u32> {
    let calls = function
        .users()
        .filter(|user| !function.is_declaration() && user.is_call() && user.called() == function);
    let mut indices: Vec<_> = calls
        .flat_map(|call| (0..).zip(call.arguments()))
        .filter(|pair| pair.1.is_zero())
        .map(|pair| pair.0)
        .collect();
    indices.sort_unstable();
    indices.dedup();
    indices
}

fn may_stop(instruction: Value) -> bool {
    match instruction.opcode() {
        Some(LLVMUnreachable | LLVMResume) => true,
        Some(LLVMSDiv | LLVMUDiv | LLVMSRem | LLVMURem) => {
            instruction.operand(1).integer().is_none()
        }
        _ => false,
    }
}
