//! Where a pointer comes from, and where it goes.
//!
//! Both walks see through slots (locals that are only loaded and stored), so they work before SROA
//! as well as after it. They must agree: every step by which [`Pointers::uses`] follows a pointer
//! without calling it escaped, [`Pointers::target`] must be able to take backwards.

use super::Survey;
use crate::{
    library::{self, Yield},
    llvm::{Opcode::*, Value, ValueKind, shim::looprank_argument_use},
};
use looprank_cfg::program::GlobalId;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// What a pointer may point into, as seen from one function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Object {
    /// Made by this `alloca` or allocating call.
    Local(Value),
    /// Whatever this parameter points into.
    Argument(Value),
    Global(GlobalId),
    /// Any object whose address has escaped.
    Shared,
    Anything,
}

#[derive(Clone)]
pub struct Target {
    pub objects: Rc<[Object]>,
    /// From the start of the only object, or from where the parameter points.
    pub offset: Option<i64>,
}

#[derive(Clone, Copy, Default)]
pub struct PointerUse {
    /// It is stored, returned, or otherwise goes where it cannot be followed.
    pub escapes: bool,
    /// Something writes through it, or takes the memory to be volatile.
    pub written: bool,
    /// A function of the program receives it.
    pub passed: bool,
}

const LOST: PointerUse = PointerUse {
    escapes: true,
    written: true,
    passed: true,
};

/// Caches the answers for IR that does not change meanwhile.
#[derive(Default)]
pub struct Pointers {
    slots: FxHashMap<Value, Option<Rc<[Value]>>>,
    targets: FxHashMap<Value, Target>,
    uses: FxHashMap<Value, PointerUse>,
}

/// An `alloca` that is only loaded and stored whole.
pub fn is_slot(local: Value) -> bool {
    let ty = local.allocated_type();
    local.users().all(|user| match user.opcode() {
        Some(LLVMLoad) => user.ty() == ty && !user.is_ordered(),
        Some(LLVMStore) => {
            user.operand(0) != local && user.operand(0).ty() == ty && !user.is_ordered()
        }
        _ => user
            .intrinsic()
            .is_some_and(|name| name.starts_with("lifetime.")),
    })
}

impl Pointers {
    /// All that is ever stored in the slot at this address.
    fn slot(&mut self, address: Value) -> Option<Rc<[Value]>> {
        if !address.is(LLVMAlloca) {
            return None;
        }
        let stored = || {
            address
                .users()
                .filter(|user| user.is(LLVMStore))
                .map(|store| store.operand(0))
                .collect()
        };
        self.slots
            .entry(address)
            .or_insert_with(|| is_slot(address).then(stored))
            .clone()
    }

    /// What a load yields if it reads a slot that is assigned once; otherwise the value itself.
    pub fn only_value(&mut self, value: Value) -> Value {
        match value
            .is(LLVMLoad)
            .then(|| self.slot(value.operand(0)))
            .flatten()
            .as_deref()
        {
            Some(&[only]) => only,
            _ => value,
        }
    }

    pub fn target(&mut self, survey: &Survey, pointer: Value) -> Target {
        const LONGEST_CHAIN: usize = 64;
        let (mut base, mut offset) = (pointer, Some(0i64));
        for _ in 0..LONGEST_CHAIN {
            if base.is(LLVMGetElementPtr) {
                let step = survey
                    .layout
                    .displacement(base)
                    .filter(|step| step.indices.is_empty());
                offset = offset
                    .zip(step)
                    .and_then(|(offset, step)| offset.checked_add(step.constant));
                base = base.operand(0);
            } else if self.only_value(base) != base {
                base = self.only_value(base);
            } else {
                break;
            }
        }
        // All loads of a slot have the same answer.
        let key = match base.is(LLVMLoad) && self.slot(base.operand(0)).is_some() {
            true => base
                .operand(0)
                .users()
                .find(|user| user.is(LLVMLoad))
                .unwrap_or(base),
            false => base,
        };
        if !self.targets.contains_key(&key) {
            let target = self.sources(survey, base);
            self.targets.insert(key, target);
        }
        let mut target = self.targets[&key].clone();
        target.offset = target.offset.and(offset);
        target
    }

    fn sources(&mut self, survey: &Survey, base: Value) -> Target {
        const MOST_STEPS: usize = 256;
        const MOST_OBJECTS: usize = 8;
        let (mut pending, mut seen, mut objects) = (vec![base], FxHashSet::default(), Vec::new());
        while let Some(value) = pending.pop() {
            if !seen.insert(value) {
                continue;
            }
            if seen.len() + pending.len() > MOST_STEPS || objects.len() > MOST_OBJECTS {
                return Target {
                    objects: Rc::new([Object::Anything]),
                    offset: None,
                };
            }
            match value.opcode() {
                Some(LLVMGetElementPtr | LLVMBitCast | LLVMAddrSpaceCast | LLVMFreeze) => {
                    pending.push(value.operand(0))
                }
                Some(LLVMPHI) => pending.extend(value.operands()),
                Some(LLVMSelect) => pending.extend(value.operands().skip(1)),
                _ if value.is_undefined()
                    || value.kind() == ValueKind::LLVMConstantPointerNullValueKind => {}
                _ => match value
                    .is(LLVMLoad)
                    .then(|| self.slot(value.operand(0)))
                    .flatten()
                {
                    Some(stored) => pending.extend(stored.iter()),
                    None if objects.contains(&object(survey, value)) => {}
                    None => objects.push(object(survey, value)),
                },
            }
        }
        if objects.is_empty() {
            objects.push(Object::Shared);
        }
        let exact = seen.len() == 1 && objects[0] != Object::Shared;
        Target {
            objects: objects.into(),
            offset: exact.then_some(0),
        }
    }

    /// What becomes of a pointer and of all that are derived from it.
    pub fn uses(&mut self, survey: &Survey, pointer: Value) -> PointerUse {
        if let Some(&known) = self.uses.get(&pointer) {
            return known;
        }
        let uses = if pointer.ty().is_pointer() {
            self.follow(survey, pointer)
        } else {
            LOST
        };
        self.uses.insert(pointer, uses);
        uses
    }

    fn follow(&mut self, survey: &Survey, pointer: Value) -> PointerUse {
        // Many pointers may flow into one variable, whose uses would be visited for each.
        let mut steps = 1000 + 50 * pointer.users().count();
        let (mut pending, mut seen) = (vec![pointer], FxHashSet::default());
        let mut result = PointerUse::default();
        while let Some(value) = pending.pop() {
            for user in value.users() {
                steps -= 1;
                match user.opcode() {
                    _ if steps == 0 => return LOST,
                    Some(
                        LLVMGetElementPtr | LLVMBitCast | LLVMAddrSpaceCast | LLVMFreeze | LLVMPHI
                        | LLVMSelect,
                    ) if user.ty().is_pointer() => {
                        pending.extend(seen.insert(user).then_some(user));
                    }
                    Some(LLVMICmp) => {}
                    Some(LLVMLoad) => result.written |= user.is_ordered(),
                    Some(LLVMStore) if user.operand(0) != value => result.written = true,
                    Some(LLVMStore) if self.slot(user.operand(1)).is_some() => {
                        if seen.insert(user.operand(1)) {
                            pending
                                .extend(user.operand(1).users().filter(|user| user.is(LLVMLoad)));
                        }
                    }
                    _ if user.is_call() && user.arguments().any(|argument| argument == value) => {
                        for (index, _) in (0..).zip(user.arguments()).filter(|pair| pair.1 == value)
                        {
                            let here = survey.argument_use(user, index);
                            if here.escapes {
                                return LOST;
                            }
                            result.written |= here.written;
                            result.passed |= here.passed;
                        }
                    }
                    _ => return LOST,
                }
            }
        }
        result
    }
}

/// What a pointer that is not derived from another points into.
fn object(survey: &Survey, value: Value) -> Object {
    let allocates = || {
        survey
            .routine_called(value)
            .is_some_and(|routine| matches!(routine.result, Yield::Allocation(_)))
    };
    match value.kind() {
        ValueKind::LLVMArgumentValueKind => Object::Argument(value),
        ValueKind::LLVMGlobalVariableValueKind => survey
            .global_id(value)
            .map_or(Object::Shared, Object::Global),
        _ if value.is(LLVMAlloca) || (value.is_call() && allocates()) => Object::Local(value),
        _ => Object::Shared,
    }
}

impl Survey {
    /// What a call does with a pointer among its arguments.
    pub fn argument_use(&self, call: Value, index: u32) -> PointerUse {
        if library::is_annotation(call) {
            return PointerUse::default();
        }
        if let Some(routine) = self.routine_called(call) {
            let (escapes, written) = (
                routine.captures(call, index),
                routine.writes_through(call, index),
            );
            return PointerUse {
                escapes,
                written,
                passed: false,
            };
        }
        if let Some(callee) = self.body_called(call) {
            let known = callee.parameters.get(index as usize);
            return known.map_or(LOST, |&uses| PointerUse {
                passed: true,
                ..uses
            });
        }
        let bits = unsafe { looprank_argument_use(call.0, index) };
        match bits & 1 {
            0 => PointerUse {
                escapes: false,
                written: bits & 2 != 0,
                passed: true,
            },
            _ => LOST,
        }
    }
}
