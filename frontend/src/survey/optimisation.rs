//! Whether an optimiser has seen a function, which decides what its flags mean.

use super::is_slot;
use crate::llvm::{Opcode, Value};

/// A frontend spills parameters and keeps locals in slots; any optimiser removes those first, and
/// leaves traces of its own: `local_unnamed_addr`, and inferred attributes.
pub fn is_from_source(function: Value) -> bool {
    if function.has_attribute("optnone") {
        return true;
    }
    let is_optimisers = |instruction: Value| {
        matches!(
            instruction.opcode(),
            Some(Opcode::LLVMPHI | Opcode::LLVMSelect | Opcode::LLVMFreeze)
        )
    };
    let has_nothing_to_keep = || {
        function.parameters().next().is_none()
            && !has_inferred_attributes(function)
            && !function.instructions().any(is_optimisers)
    };
    !function.is_locally_unnamed() && (has_slot(function) || has_nothing_to_keep())
}

pub fn has_slot(function: Value) -> bool {
    let mut instructions = function.entry().instructions();
    instructions.any(|local| local.is(Opcode::LLVMAlloca) && local.is_used() && is_slot(local))
}

pub fn has_inferred_attributes(function: Value) -> bool {
    ["nofree", "nosync"]
        .iter()
        .any(|name| function.has_attribute(name))
}
