//! Removes two kinds of join after which clang tests again what each predecessor knew.
//!
//! Both run before SROA, when no value lives across these blocks and so no phi needs mending.

use crate::llvm::{BasicBlock, Editor, IntPredicate, Opcode::*, Value};
use crate::{source_loops::MarkedLoops, survey::is_slot};
use rustc_hash::FxHashSet;

/// To leave a scope, clang stores a number for the destination, ends the variables' lives in a
/// shared block, and switches on the number. Without the lifetime markers that block does nothing
/// else, so each jump can go straight to its destination.
pub fn thread_cleanups(function: Value, loops: &MarkedLoops) {
    const LONGEST_CHAIN: usize = 64;
    let dispatched = function
        .blocks()
        .filter_map(dispatched_slot)
        .collect::<FxHashSet<_>>();
    let holds_numbers = |slot: Value| {
        slot.users().all(|user| match user.opcode() {
            Some(LLVMStore) => {
                user.operand(0).integer().is_some() || user.operand(0).is(LLVMFreeze)
            }
            _ => user.users().all(|test| test.is(LLVMSwitch)),
        })
    };
    let slots: FxHashSet<_> = dispatched
        .into_iter()
        .filter(|&slot| is_slot(slot) && holds_numbers(slot))
        .collect();
    if slots.is_empty() {
        return;
    }
    for block in function.blocks() {
        let jump = block.terminator();
        let store = jump
            .previous()
            .filter(|store| store.is(LLVMStore) && slots.contains(&store.operand(1)));
        let (Some(first), Some(store)) = (jump.jump_target(), store) else {
            continue;
        };
        let Some(number) = store.operand(0).integer() else {
            continue;
        };
        let (mut next, mut destination) = (first, first);
        for _ in 0..LONGEST_CHAIN {
            let terminator = next.terminator();
            if loops.contains_key(&next) {
                break;
            } else if dispatched_slot(next) == Some(store.operand(1)) {
                let case = terminator
                    .cases()
                    .find(|case| case.0.integer() == Some(number));
                next = case.map_or(terminator.successor(0), |case| case.1);
                destination = next;
            } else if let Some(target) = next
                .first()
                .jump_target()
                .filter(|_| terminator.loop_metadata().is_none())
            {
                next = target;
            } else {
                break;
            }
        }
        if !destination.first().is(LLVMPHI) {
            jump.redirect(first, destination);
        }
    }
}

/// The local on which a block switches, if it does nothing else. A `switch` in the source, which
/// must stay, has a name, a type tag or a location on its load.
fn dispatched_slot(block: BasicBlock) -> Option<Value> {
    let (load, switch) = (block.first(), block.terminator());
    let only_dispatches = switch.is(LLVMSwitch)
        && load.is(LLVMLoad)
        && load.next() == Some(switch)
        && switch.operand(0) == load;
    if !only_dispatches || load.access_tag().is_some() || load.users().nth(1).is_some() {
        return None;
    }
    let slot = load.operand(0);
    let unnamed = slot.name().is_empty() && load.debug_info().is_none();
    (slot.is(LLVMAlloca) && (unnamed || slot.name().starts_with("cleanup.dest"))).then_some(slot)
}

/// `&&` and `||` join in a one-bit phi, which a branch then tests. Each predecessor can branch itself.
pub fn thread_conditions(function: Value, editor: &Editor) {
    // Later blocks first: threading an outer operator leaves the inner one in the same shape.
    let blocks: Vec<_> = function.blocks().collect();
    for &block in blocks.iter().rev() {
        let Some((phi, targets)) = tested_phi(block) else {
            continue;
        };
        let incoming: Vec<_> = phi.incoming().collect();
        let can_branch = |&(source, value): &(BasicBlock, Value)| {
            let terminator = source.terminator();
            terminator.jump_target().is_some()
                || (terminator.is(LLVMBr) && value.integer().is_some())
        };
        let is_simple = |target: &BasicBlock| *target != block && !target.first().is(LLVMPHI);
        if !incoming.iter().all(can_branch) || !targets.iter().all(is_simple) {
            continue;
        }
        for (source, value) in incoming {
            match value.integer() {
                Some(truth) => source
                    .terminator()
                    .redirect(block, targets[usize::from(truth == 0)]),
                None => {
                    editor.branch_instead(source.terminator(), value, targets, block.terminator())
                }
            }
        }
        editor.clear(block);
    }
}

/// For a block that only tests its one-bit phi: the phi, and the targets if it is true and false.
fn tested_phi(block: BasicBlock) -> Option<(Value, [BasicBlock; 2])> {
    let (phi, branch) = (block.first(), block.terminator());
    if !phi.is(LLVMPHI) || phi.ty().integer_bits() != Some(1) {
        return None;
    }
    let mut value = branch.condition()?;
    let mut targets = [branch.successor(0), branch.successor(1)];
    let mut user = branch;
    loop {
        if user.previous() != Some(value) || value.users().nth(1).is_some() {
            return None;
        }
        if value == phi {
            return Some((phi, targets));
        }
        // Each wrapper keeps, or flips, whether its operand is zero.
        let constant = || value.operand(1).integer();
        match value.opcode()? {
            LLVMZExt | LLVMSExt => {}
            LLVMICmp
                if constant() == Some(0)
                    && value.integer_predicate() == IntPredicate::LLVMIntNE => {}
            LLVMICmp
                if constant() == Some(0)
                    && value.integer_predicate() == IntPredicate::LLVMIntEQ =>
            {
                targets.reverse()
            }
            LLVMXor if constant() == Some(-1) && value.ty().integer_bits() == Some(1) => {
                targets.reverse()
            }
            LLVMCall
                if value
                    .intrinsic()
                    .is_some_and(|name| name.starts_with("expect.")) => {}
            _ => return None,
        }
        (user, value) = (value, value.operand(0));
    }
}
