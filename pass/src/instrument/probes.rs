//! Finds where the program itself has the value that a bound's variable had on a loop's entry.

use std::collections::BTreeMap;

use looprank_cfg::program::{Body, Signedness, ValueId};
use looprank_cfg::{Cfg, Loop};
use looprank_frontend::FunctionMap;
use looprank_frontend::llvm_sys::{LLVMTypeKind, core::*, prelude::*};
use looprank_linear::Var;

use crate::llvm::{Loops, accesses};

pub struct Probe {
    pub value: LLVMValueRef,
    pub signedness: Signedness,
    /// An instruction of the loop; `None` if the value is there at the header already.
    pub after: Option<LLVMValueRef>,
}

pub struct Probes<'a> {
    cfg: &'a Cfg,
    map: &'a FunctionMap,
    pub loops: Loops,
    /// The loads that yield a value and the stores that write it.
    accesses: BTreeMap<ValueId, Vec<LLVMValueRef>>,
}

impl<'a> Probes<'a> {
    pub fn new(body: &Body, cfg: &'a Cfg, map: &'a FunctionMap) -> Self {
        let mut by_value = BTreeMap::<_, Vec<_>>::new();
        for (access, instruction) in accesses(body, map) {
            by_value.entry(access.value).or_default().push(instruction);
        }
        Self {
            cfg,
            map,
            loops: Loops::of(map),
            accesses: by_value,
        }
    }

    /// One probe at the header if there is one, or else all those inside the loop.
    pub fn of(&self, var: Var, shape: &Loop, header: LLVMBasicBlockRef) -> Vec<Probe> {
        let Some(wanted) = self.cfg.numbers.value_of(var) else {
            return Vec::new();
        };
        let signedness = self.cfg.numbers.reading[wanted];
        let mut probes = Vec::new();
        for equal in self.equals(wanted, shape) {
            let own = self.map.values.get(equal).copied().flatten();
            let accesses = self.accesses.get(&equal).into_iter().flatten();
            let sightings = own.map(|value| (value, value)).into_iter();
            for (value, site) in sightings.chain(accesses.map(|&access| (moved_by(access), access)))
            {
                let position = self.position(site, header);
                let Some(after) = position.filter(|_| self.has_type_of(value, wanted)) else {
                    continue;
                };
                let probe = Probe {
                    value,
                    signedness,
                    after,
                };
                if after.is_none() {
                    return vec![probe];
                }
                probes.push(probe);
            }
        }
        probes
    }

    /// The values that equal `value` during the loop's first pass.
    fn equals(&self, value: ValueId, shape: &Loop) -> Vec<ValueId> {
        let sole_source = |&phi: &ValueId| match self.cfg.definition(phi).incoming()? {
            [(_, source)] => Some(*source),
            _ => None,
        };
        let sources = |value| std::iter::successors(Some(value), sole_source);
        let mut equals: Vec<_> = sources(value).collect();
        for variable in &shape.variables {
            if variable.current == value {
                equals.extend(sources(variable.initial));
            } else if sources(variable.initial).any(|source| source == value) {
                equals.push(variable.current);
            }
        }
        equals
    }

    /// [`Probe::after`] for a value that `site` shows, if the loop can see it at all.
    fn position(
        &self,
        site: LLVMValueRef,
        header: LLVMBasicBlockRef,
    ) -> Option<Option<LLVMValueRef>> {
        if unsafe { LLVMIsAInstruction(site) }.is_null() {
            return Some(None);
        }
        // The result of an `invoke` exists on only one of its edges.
        if !unsafe { LLVMIsATerminatorInst(site) }.is_null() {
            return None;
        }
        let block = unsafe { LLVMGetInstructionParent(site) };
        let is_phi = !unsafe { LLVMIsAPHINode(site) }.is_null();
        if self.loops.contains(header, block) && !is_phi {
            Some(Some(site))
        } else {
            self.loops.dominates(block, header).then_some(None)
        }
    }

    fn has_type_of(&self, value: LLVMValueRef, wanted: ValueId) -> bool {
        let bits = self.cfg.body.values[wanted].ty.bits();
        unsafe {
            let ty = LLVMTypeOf(value);
            match LLVMGetTypeKind(ty) {
                LLVMTypeKind::LLVMIntegerTypeKind => bits == Some(LLVMGetIntTypeWidth(ty)),
                kind => kind == LLVMTypeKind::LLVMPointerTypeKind,
            }
        }
    }
}

/// What a load yields, or a store writes.
fn moved_by(access: LLVMValueRef) -> LLVMValueRef {
    unsafe {
        match LLVMIsAStoreInst(access).is_null() {
            true => access,
            false => LLVMGetOperand(access, 0),
        }
    }
}
